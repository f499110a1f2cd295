"""Short-term statistics of a response.

A sea state's response is taken as a stationary, narrow-banded Gaussian process, so that its crests follow Rayleigh's
law (Longuet-Higgins 1952), and the tertiary RAO as fixed throughout that sea state.
"""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.design.harmonics import Response
from tertiary.design.record import Record


@dataclass(frozen=True)
class Statistics:
    """One value for each point. What does not apply is NaN."""

    significant_height: Floats
    """4 √m₀, m."""
    zero_crossing_period: Floats
    """√(m₀/m₂), s."""
    crests: Floats
    """How many the storm holds."""
    maximum: Floats
    """Height above the still water, m."""
    fractile_level: Floats
    """The height (m) that the chosen share of storms stay below."""

    def exceedances(self, level: Floats) -> Floats:
        """The expected number of crests above `level` (m), or of troughs as far below: n exp(−level² / 2m₀)."""
        variance = (self.significant_height / 4) ** 2
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.crests * np.exp(-(level**2) / (2 * variance))


def statistics_of(record: Record, response: Response, energy: Floats) -> Statistics:
    """Of the process that has this RAO² (C, P) in the response's cells."""
    criteria, variance = record.criteria, response.spectrum(energy)
    if not record.sea.is_spectrum:
        return of_components(variance)
    return of_spectrum(response.frequency_hz, variance, criteria.storm_duration, criteria.fractile)


def of_spectrum(frequency_hz: Floats, variance: Floats, duration: float, fractile: float) -> Statistics:
    """From the response's variance (N, P) in m², over `duration` seconds.

    With n = duration / T_z crests, the level r of the `fractile` p has (1 − exp(−r² / 2m₀))ⁿ = p.
    """
    m0, m2 = variance.sum(axis=0), frequency_hz**2 @ variance
    with np.errstate(divide="ignore", invalid="ignore"):
        period = np.sqrt(m0 / m2)
        crests = np.where(m0 == 0, 1, duration / period)
        chance_of_one_crest = -np.expm1(np.log(fractile) / crests)
        level = np.sqrt(-2 * m0 * np.log(chance_of_one_crest))
    return Statistics(4 * np.sqrt(m0), period, crests, most_probable_maximum(m0, crests), level)


def most_probable_maximum(variance: Floats, crests: Floats) -> Floats:
    """√(2 m₀ ln n). With under two crests or so that would drop below the mode of a single one, √m₀."""
    return np.sqrt(variance * np.maximum(2 * np.log(np.maximum(crests, 1)), 1))


def of_components(variance: Floats) -> Statistics:
    """For a regular wave or a few components, the maximum is where all their crests meet. Nothing is random."""
    unknown, maximum = np.full(variance.shape[1], np.nan), np.sqrt(2 * variance).sum(axis=0)
    return Statistics(unknown, unknown, unknown, maximum, maximum)
