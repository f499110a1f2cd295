"""Short-term statistics of a response.

A sea state's response is taken as a stationary, narrow-banded Gaussian process, so that its crests follow Rayleigh's
law (Longuet-Higgins 1952), and the tertiary RAO as fixed throughout that sea state.
"""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats


@dataclass(frozen=True)
class Statistics:
    """One value for each point. What does not apply is NaN."""

    significant_height: Floats
    """4 √m₀, m."""
    zero_crossing_period: Floats
    """√(m₀/m₂), s."""
    maximum: Floats
    """Height above the still water, m."""
    fractile_level: Floats
    """The height (m) that the chosen share of storms stay below."""
    exceedances: Floats
    """Expected number of crests above the level."""


def of_spectrum(frequency_hz: Floats, variance: Floats, duration: float, fractile: float, level: Floats) -> Statistics:
    """From the response's variance (N, P) in m², over `duration` seconds.

    With n = duration / T_z crests, the most probable maximum is √(2 m₀ ln n), and n exp(−level² / 2m₀) exceed `level`.
    The level r of the `fractile` p has (1 − exp(−r² / 2m₀))ⁿ = p.
    """
    m0, m2 = variance.sum(axis=0), frequency_hz**2 @ variance
    with np.errstate(divide="ignore", invalid="ignore"):
        period = np.sqrt(m0 / m2)
        crests = np.where(m0 == 0, 1, duration / period)
        # With under two crests or so the formula drops below the mode of a single one, √m₀.
        maximum = np.sqrt(m0 * np.maximum(2 * np.log(crests), 1))
        chosen = np.sqrt(-2 * m0 * np.log(-np.expm1(np.log(fractile) / crests)))
        return Statistics(4 * np.sqrt(m0), period, maximum, chosen, crests * np.exp(-(level**2) / (2 * m0)))


def of_components(variance: Floats) -> Statistics:
    """For a regular wave or a few components, the maximum is where all their crests meet. Nothing is random."""
    unknown, maximum = np.full(variance.shape[1], np.nan), np.sqrt(2 * variance).sum(axis=0)
    return Statistics(unknown, unknown, maximum, maximum, unknown)
