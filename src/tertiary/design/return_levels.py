"""The level that a response passes once in a return period, over all the sea states of a climate."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.files.times import YEAR
from tertiary.results.crest_law import CrestLaw

RETURN_PERIOD_YEARS = (0.001, 1e6)
_BISECTIONS = 30
_NEGLIGIBLE = 1e-12  # crests in the return period


@dataclass(frozen=True)
class Crests:
    """The crests of S sea states at P points. Each array is (S, P), or broadcasts to it.

    A crest's first harmonic follows Rayleigh's law. `factor` and `curvature` are those of its `CrestLaw`.
    """

    variance: Floats
    """m₀, m²."""
    period: Floats
    """T_z, s."""
    factor: Floats | float = 1.0
    curvature: Floats | float = 0.0


def return_level(crests: Crests, probability: Floats, years: float) -> tuple[Floats, Floats]:
    """The level (P,) in m that one crest is expected to pass in `years`, and each sea state's share (S, P) in that.

    With the return period R in s, the level c has

        Σᵢ pᵢ (R / T_zᵢ) exp(−xᵢ(c)² / 2m₀ᵢ) = 1

    where xᵢ(c) is the first harmonic of a crest of that height. A point at which a sea state that occurs is unknown
    (NaN) has no level.
    """
    arrays = np.broadcast_arrays(crests.variance, crests.period, crests.factor, crests.curvature)
    acting = (probability[:, None] > 0) & (arrays[0] != 0)
    unknown = (acting & np.isnan(arrays).any(axis=0)).any(axis=0)
    acting &= ~unknown
    variance, period, factor, curvature = (np.where(acting, array, 1.0) for array in arrays)
    count = acting * probability[:, None] * years * YEAR / period

    def highest_alone(scale: float) -> Floats:
        """The highest level that any one sea state passes once, with `scale` times its crests."""
        first_harmonic = np.sqrt(2 * variance * np.log(np.maximum(scale * count, 1)))
        return CrestLaw(factor, curvature).crest(first_harmonic).max(axis=0)

    def passing(level: Floats, rows: slice | np.ndarray = slice(None)) -> Floats:
        first_harmonic = CrestLaw(factor[rows], curvature[rows]).first_harmonic(level)
        return count[rows] * np.exp(-(first_harmonic**2) / (2 * variance[rows]))

    # The sum is at least its largest term, and at most S times that.
    low, high = highest_alone(1), highest_alone(len(count))
    telling = passing(low).max(axis=1) > _NEGLIGIBLE
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        below = passing(middle, telling).sum(axis=0) > 1
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    level = (low + high) / 2
    parts = passing(level)
    return np.where(unknown, np.nan, level), parts / np.maximum(parts.sum(axis=0), np.finfo(float).tiny)
