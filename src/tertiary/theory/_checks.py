"""Checks of numerical arguments, each returning a float array."""

import numpy as np
from numpy.typing import ArrayLike

from tertiary._arrays import Booleans, Floats
from tertiary.errors import InputError


def _as_floats(name: str, value: ArrayLike) -> Floats:
    try:
        if not np.iscomplexobj(value):
            return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a real number or an array of real numbers, not {value!r:.60}.")


def _require(name: str, values: Floats, good: Booleans, wanted: str) -> Floats:
    if not good.all():
        raise InputError(f"{name} must be {wanted}, not {values[~good].flat[0]:g}.")
    return values


def finite(name: str, value: ArrayLike) -> Floats:
    values = _as_floats(name, value)
    return _require(name, values, np.isfinite(values), "finite")


def positive(name: str, value: ArrayLike) -> Floats:
    values = _as_floats(name, value)
    return _require(name, values, np.isfinite(values) & (values > 0), "positive and finite")


def not_negative(name: str, value: ArrayLike) -> Floats:
    values = _as_floats(name, value)
    return _require(name, values, np.isfinite(values) & (values >= 0), "finite and not negative")


def depth(value: ArrayLike) -> Floats:
    values = _as_floats("water_depth", value)
    return _require("water_depth", values, values > 0, "positive (math.inf for deep water)")
