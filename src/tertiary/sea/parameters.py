"""The ranges of the numbers that describe a wave."""

import math
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.checks import number, whole, within
from tertiary.errors import Notice, ParameterError

MAX_COMPONENTS = 400
# Far outside any basin or ocean: these catch a wrong unit, and keep the arithmetic finite.
PERIOD_RANGE = (1e-3, 1e4)
FREQUENCY_RANGE = (1e-4, 1e3)
HEIGHT_RANGE = (1e-30, 1000.0)
MAX_HEIGHT = HEIGHT_RANGE[1]
_NARROWEST_BAND = 1e-6  # relative to its frequency
# Round angles in degrees, and how near a value in radians must be: to two decimals for 15°, and to four for the rest.
_ROUND_ANGLES = {15: 7e-3, 5: 1e-4, 22.5: 1e-4}


def store(instance: object, **checked: object) -> None:
    """Put checked values into a frozen dataclass."""
    for name, value in checked.items():
        object.__setattr__(instance, name, value)


def period(key: str, value: Any) -> float:
    return within(key, value, PERIOD_RANGE, "Give it in seconds.")


def height(key: str, value: Any) -> float:
    return within(key, value, HEIGHT_RANGE, "Give it in metres.")


def direction(value: Any, key: str = "direction_deg") -> float:
    degrees = number(key, value)
    if abs(degrees) > 360:
        raise ParameterError(f"{key} must be from -360 to 360, not {degrees:g}.", key)
    return degrees


def radians_notices(key: str, degrees: float) -> tuple[Notice, ...]:
    """A hint if an angle that should be in degrees looks like a round one in radians."""
    if (4 * degrees).is_integer():  # 5.5 is near 7π/4 by chance
        return ()
    for step, tolerance in _ROUND_ANGLES.items():
        meant = step * round(math.degrees(degrees) / step)
        if 0 < abs(meant) <= 360 and abs(degrees - math.radians(meant)) < tolerance:
            message = (
                f"{key} is {degrees:g}, which looks like radians, but it was taken as {degrees:g}°. "
                f"If you meant {meant:g}°, give {meant:g}."
            )
            return (Notice("direction_in_radians", message),)
    return ()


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
    if edges.size != 2 or not edges[0] * (1 + _NARROWEST_BAND) < edges[1]:
        raise ParameterError(
            f"band_hz must be two frequencies, the lower first, such as [0.08, 0.3], not {edges.tolist()!s:.60}.",
            "band_hz",
        )
    return float(edges[0]), within("band_hz", edges[1], FREQUENCY_RANGE, "Give it in hertz.")


def component_count(value: Any) -> int | None:
    return None if value is None else whole("components", value, 1, MAX_COMPONENTS)
