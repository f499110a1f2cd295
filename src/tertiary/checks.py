"""Checks of numbers, from Python or from a case file. Each returns what it was given, as a number or a float array."""

import math
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Floats
from tertiary.errors import InputError, ParameterError

Choice = TypeVar("Choice")


def number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ParameterError(f"{name} must be a number, not {value!r:.60}.", name)
    return float(finite(name, math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value)))


def positive_number(name: str, value: Any, *, allow_infinite: bool = False) -> float:
    if allow_infinite and isinstance(value, Real) and value == math.inf:
        return math.inf
    if (checked := number(name, value)) <= 0:
        raise ParameterError(f"{name} must be greater than 0, not {checked:g}.", name)
    return checked


def within(name: str, value: Any, limits: tuple[float, float], advice: str = "") -> float:
    checked = positive_number(name, value) if limits[0] > 0 else number(name, value)
    if not limits[0] <= checked <= limits[1]:
        message = f"{name} must be from {limits[0]:g} to {limits[1]:g}, not {checked:g}. {advice}"
        raise ParameterError(message.rstrip(), name)
    return checked


def whole(name: str, value: Any, low: int, high: int) -> int:
    if not number(name, value).is_integer() or not low <= value <= high:
        raise ParameterError(f"{name} must be a whole number from {low} to {high:,}, not {value:g}.", name)
    return int(value)


def _as_floats(name: str, value: ArrayLike) -> Floats:
    try:
        if not np.iscomplexobj(value):
            return np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a real number or an array of real numbers, not {value!r:.60}.")


def _require(name: str, values: Floats, good: Booleans, wanted: str) -> Floats:
    if not good.all():
        raise ParameterError(f"{name} must be {wanted}, not {values[~good].flat[0]:g}.", name)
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


def depth(value: ArrayLike, name: str = "water_depth") -> Floats:
    values = _as_floats(name, value)
    return _require(name, values, values > 0, "positive (math.inf for deep water)")


def single(name: str, values: Floats) -> float:
    if values.ndim:
        raise InputError(f"{name} must be one number, not an array of shape {values.shape}.")
    return float(values)


def one_of(name: str, value: Choice, choices: tuple[Choice, ...]) -> Choice:
    if isinstance(value, np.ndarray) or value not in choices:
        raise ParameterError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r:.60}.", name)
    return value


def common_shape(arrays: dict[str, Floats]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"These shapes do not broadcast together: {shapes}.") from None


def components(arrays: dict[str, Floats], limit: int) -> list[Floats]:
    """Read-only copies with one value for each component of a sea."""
    shape = common_shape(arrays) or (1,)
    if len(shape) > 1 or shape == (0,):
        raise InputError(f"{', '.join(arrays)} must be numbers or flat, non-empty lists, not of shape {shape}.")
    if shape[0] > limit:
        raise InputError(
            f"{shape[0]} components are more than the limit of {limit}: the work grows as their cube. Use fewer."
        )
    return [np.broadcast_to(array.copy(), shape) for array in arrays.values()]
