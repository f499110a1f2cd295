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
    exceedances: Floats
    """Expected number of crests above the level."""


def of_spectrum(frequency_hz: Floats, amplitudes: Floats, duration: float, level: float) -> Statistics:
    """From the response's amplitudes (N, P) in m, over `duration` seconds.

    With n = duration / T_z crests, the most probable maximum is √(2 m₀ ln n), and n exp(−level² / 2m₀) exceed `level`.
    """
    m0 = np.sum(amplitudes**2, axis=0) / 2
    m2 = frequency_hz**2 @ amplitudes**2 / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        period = np.sqrt(m0 / m2)
        crests = duration / period
        # With under two crests or so the formula drops below the mode of a single one, √m₀.
        maximum = np.sqrt(m0 * np.maximum(2 * np.log(crests), 1))
        return Statistics(4 * np.sqrt(m0), period, maximum, crests * np.exp(-(level**2) / (2 * m0)))


def of_components(amplitudes: Floats) -> Statistics:
    """For a regular wave or a few components, the maximum is where all their crests meet. Nothing is random."""
    unknown = np.full(amplitudes.shape[1], np.nan)
    return Statistics(unknown, unknown, amplitudes.sum(axis=0), unknown)
