"""Arithmetic on truncated power series whose coefficients are arrays. The first axis is the power."""

import numpy as np

from tertiary.arrays import Floats


def product(first: Floats, second: Floats) -> Floats:
    """The product of two series of one length, truncated to that length."""
    result = first[0] * second
    for power in range(1, len(first)):
        result[power:] += first[power] * second[:-power]
    return result


def binomial(series: Floats, exponent: float) -> Floats:
    """(1 + series)^exponent, for a series with no constant term."""
    result = np.zeros_like(series)
    result[0] = 1
    for power in range(1, len(series)):
        for lower in range(1, power + 1):
            result[power] += ((exponent + 1) * lower / power - 1) * series[lower] * result[power - lower]
    return result
