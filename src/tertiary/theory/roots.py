"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Floats

_HALVINGS = 55


def bisect(function: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike) -> Floats:
    """A root of each element of `function` between `low` and `high`; NaN where the ends have the same sign."""
    low, high = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    low_sign = np.sign(function(low))
    bracketed = low_sign * function(high) <= 0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        above = np.sign(function(middle)) == low_sign
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return np.where(bracketed, (low + high) / 2, np.nan)[()]
