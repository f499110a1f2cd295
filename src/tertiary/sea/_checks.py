"""Checks of the numbers that describe a wave."""

import math
from numbers import Real
from typing import Any

import numpy as np

from tertiary._arrays import Floats
from tertiary.errors import InputError

MAX_COMPONENTS = 400
# Far outside any basin or ocean: these catch a wrong unit, and keep the arithmetic finite.
PERIOD_RANGE = (1e-3, 1e4)
FREQUENCY_RANGE = (1e-4, 1e3)
MAX_HEIGHT = 1000.0


class ParameterError(InputError):
    """A bad value. `key` names the argument, so that a case file can point at its line."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


def store(instance: object, **checked: object) -> None:
    """Put checked values into a frozen dataclass."""
    for name, value in checked.items():
        object.__setattr__(instance, name, value)


def finite(key: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ParameterError(f"{key} must be a number, not {value!r:.60}.", key)
    number = math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value)
    if not math.isfinite(number):
        raise ParameterError(f"{key} must be a finite number, not {number}.", key)
    return number


def positive(key: str, value: Any) -> float:
    number = finite(key, value)
    if number <= 0:
        raise ParameterError(f"{key} must be greater than 0, not {number:g}.", key)
    return number


def within(key: str, value: Any, limits: tuple[float, float], advice: str) -> float:
    number = positive(key, value)
    if not limits[0] <= number <= limits[1]:
        raise ParameterError(f"{key} must be from {limits[0]:g} to {limits[1]:g}, not {number:g}. {advice}", key)
    return number


def period(key: str, value: Any) -> float:
    return within(key, value, PERIOD_RANGE, "Give it in seconds.")


def height(key: str, value: Any) -> float:
    return within(key, value, (1e-30, MAX_HEIGHT), "Give it in metres.")


def direction(value: Any) -> float:
    number = finite("direction_deg", value)
    if abs(number) > 360:
        raise ParameterError(f"direction_deg must be from -360 to 360, not {number:g}.", "direction_deg")
    return number


def depth(value: Any) -> float:
    return math.inf if isinstance(value, float) and value == math.inf else positive("water_depth", value)


def not_negative_list(key: str, values: Any) -> Floats:
    """A flat list of finite numbers, none negative."""
    try:
        array = np.atleast_1d(values)
    except ValueError:
        array = np.empty(0)
    if array.ndim != 1 or array.size == 0 or array.dtype.kind not in "iuf":
        raise ParameterError(f"{key} must be a list of numbers, not {values!r:.60}.", key)
    bad = np.flatnonzero(~np.isfinite(array) | (array < 0))
    if bad.size:
        raise ParameterError(f"{key} must be finite and not negative, but item {bad[0] + 1} is {array[bad[0]]:g}.", key)
    return array.astype(float)


def band(value: Any) -> tuple[float, float]:
    edges = not_negative_list("band_hz", value)
    if edges.size != 2 or not edges[0] * (1 + 1e-6) < edges[1]:
        raise ParameterError(
            f"band_hz must be two frequencies, the lower first, such as [0.08, 0.3], not {edges.tolist()!s:.60}.",
            "band_hz",
        )
    return float(edges[0]), within("band_hz", edges[1], FREQUENCY_RANGE, "Give it in hertz.")


def component_count(value: Any) -> int | None:
    if value is None:
        return None
    number = finite("components", value)
    if not number.is_integer() or not 1 <= number <= MAX_COMPONENTS:
        raise ParameterError(
            f"components must be a whole number from 1 to {MAX_COMPONENTS}, not {number:g}.", "components"
        )
    return int(number)
