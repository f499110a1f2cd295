"""Checks of the arguments that describe a wave at a wall."""

import math
from collections.abc import Callable
from numbers import Integral

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError

MAX_ORDER = 25  # the work grows as the sixth power of the order


def one_number(check: Callable[[str, float], Floats], name: str, value: float) -> float:
    checked = check(name, value)
    if checked.ndim:
        raise InputError(f"{name} must be one number, not an array. Loop over the values.")
    return float(checked)


def depth(name: str, value: float) -> float:
    try:
        return one_number(lambda _, number: checks.depth(number), name, value)
    except InputError:
        raise InputError(f"{name} must be one positive number (math.inf for deep water), not {value!r:.60}.") from None


def angle(name: str, value: float) -> float:
    radians = one_number(checks.finite, name, value)
    if not 0 <= radians <= math.pi / 2:
        raise InputError(
            f"{name} must lie between 0 (head on) and π/2 (along the wall), not {radians:g}. Give it in radians."
        )
    return radians


def order(value: int) -> int:
    if not isinstance(value, Integral) or not 1 <= value <= MAX_ORDER:
        raise InputError(f"order must be a whole number from 1 to {MAX_ORDER}, not {value!r:.60}.")
    return int(value)
