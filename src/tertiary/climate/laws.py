"""The laws of a site's high seas: Weibull's for Hs, and a lognormal one for the period at a given Hs."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.files.times import YEAR

_SEA_STATE = 3 * 3600.0  # s
_WAVELENGTH_OVER_PERIOD_SQUARED = 9.81 / (2 * np.pi)  # m/s², in deep water
_BREAKING_STEEPNESS = 1 / 7
_MOST_TOO_STEEP = 0.25  # of the time
# The steepest sea states, 2π Hs / (g Tp²) at Tp in s, as DNV-RP-C205 has them. The limit is linear in between.
_STEEPNESS_LIMITS = {8.0: 1 / 15, 15.0: 1 / 25}
_PEAK_PERIODS = np.geomspace(0.1, 60, 1000)  # s


@dataclass(frozen=True)
class HeightLaw:
    """P(Hs > h) = factor × exp(−((h − location) / scale)^shape), with lengths in m.

    With a factor other than 1 it is a truncated law, which holds only for the high seas that it was fitted to.
    """

    scale: float
    shape: float
    location: float = 0.0
    factor: float = 1.0

    def exceedance(self, hs: Floats) -> Floats:
        return self.factor * np.exp(-((np.maximum(hs - self.location, 0) / self.scale) ** self.shape))

    def height(self, exceedance: Floats) -> Floats:
        """The Hs that is passed for this share of the time."""
        return self.location + self.scale * np.log(self.factor / exceedance) ** (1 / self.shape)

    def return_value(self, years: float) -> float:
        """The Hs that is passed for three hours in so many years."""
        return float(self.height(np.array(_SEA_STATE / (years * YEAR))))


@dataclass(frozen=True)
class PeriodLaw:
    """ln T is normal, with the mean offset + slope Hs^power and the standard deviation scatter / Hs^narrowing.

    Hs is in m, and T in s.
    """

    offset: float
    slope: float
    power: float
    scatter: float
    narrowing: float

    def median(self, hs: Floats) -> Floats:
        return np.exp(self.offset + self.slope * hs**self.power)

    def deviation(self, hs: Floats) -> Floats:
        return self.scatter / hs**self.narrowing


def shortest_peak_period(hs: Floats) -> Floats:
    """The Tp in s of the steepest sea state that has this Hs."""
    steepness = np.interp(_PEAK_PERIODS, list(_STEEPNESS_LIMITS), list(_STEEPNESS_LIMITS.values()))
    highest = steepness * _WAVELENGTH_OVER_PERIOD_SQUARED * _PEAK_PERIODS**2
    return np.interp(hs, highest, _PEAK_PERIODS)


def is_mostly_too_steep(hs: Floats, period: Floats, weights: Floats) -> bool:
    """Whether so many seas would break at once that the numbers must mean something else."""
    would_break = hs > _BREAKING_STEEPNESS * _WAVELENGTH_OVER_PERIOD_SQUARED * period**2
    return bool(weights[would_break].sum() >= _MOST_TOO_STEEP * weights.sum())
