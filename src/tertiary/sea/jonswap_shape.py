"""The JONSWAP shape, in x = f / f_peak and with unit area.

S(x) ∝ x⁻⁵ exp(−1.25 x⁻⁴) γ^r, with r = exp(−(x − 1)² / 2σ²), σ = 0.07 below the peak and 0.09 above it
(Hasselmann et al. 1973). The Pierson–Moskowitz part integrates in closed form, and the peak's excess by quadrature.
With `tail` = 4 the first factors are x⁻⁴ exp(−x⁻⁴), as in Torsethaugen's spectrum.
"""

import math
from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaincc

from tertiary.arrays import Floats

_WIDTHS = (0.07, 0.09)
_REACH = 8  # widths from the peak, beyond which the excess is below rounding


def fraction_below(x: Floats, gamma: float, tail: int = 5) -> Floats:
    """The fraction of the energy below each x."""
    x = np.clip(x, 0.1, 1e6)  # the exponential is 0 and 1 here already
    # The plain shape x⁻ⁿ exp(−(n/4) x⁻⁴) has Q((n − 1)/4, (n/4) x⁻⁴) of its area below x, with Q the upper gamma ratio.
    plain = np.exp(-1.25 / x**4) if tail == 5 else gammaincc((tail - 1) / 4, tail / 4 / x**4)
    return (plain + _excess_below(x, gamma, tail)) / _area(gamma, tail)


@lru_cache(maxsize=1024)
def quantile(fraction: float, gamma: float) -> float:
    """The x with this fraction of the energy below it, for fractions from 0.0001 to 0.99."""
    x = np.geomspace(0.55, 3.5, 200)
    return float(np.interp(fraction, fraction_below(x, gamma), x))


@lru_cache(maxsize=1024)
def _area(gamma: float, tail: int) -> float:
    return 1 + float(_excess_below(np.array([np.inf]), gamma, tail)[0])


def _excess_below(x: Floats, gamma: float, tail: int) -> Floats:
    """The integral up to x of the plain shape times γ^r − 1, by Gauss's rule on each side of the peak."""
    nodes, weights = _quadrature()
    below, above = _WIDTHS
    scale = 4 * (tail / 4) ** ((tail - 1) / 4) / math.gamma((tail - 1) / 4)  # gives the plain shape unit area
    total = np.zeros(np.shape(x))
    for start, stop, width in ((1 - _REACH * below, 1.0, below), (1.0, 1 + _REACH * above, above)):
        half_length = (np.clip(x, start, stop) - start) / 2
        t = start + half_length[..., None] * (nodes + 1)
        enhancement = np.expm1(np.log(gamma) * np.exp(-((t - 1) ** 2) / (2 * width**2)))
        total += half_length * np.sum(weights * scale / t**tail * np.exp(-tail / 4 / t**4) * enhancement, axis=-1)
    return total


@cache
def _quadrature() -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(32)
