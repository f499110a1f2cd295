"""The laws of a site's high seas: Weibull's for Hs, and a lognormal one for the period at a given Hs."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats


@dataclass(frozen=True)
class HeightLaw:
    """P(Hs > h) = exp(−((h − location) / scale)^shape), with lengths in m."""

    scale: float
    shape: float
    location: float

    def exceedance(self, hs: Floats) -> Floats:
        return np.exp(-((np.maximum(hs - self.location, 0) / self.scale) ** self.shape))

    def height(self, exceedance: float) -> float:
        """The Hs that is passed for this share of the time."""
        return float(self.location + self.scale * (-np.log(exceedance)) ** (1 / self.shape))


@dataclass(frozen=True)
class PeriodLaw:
    """ln T is normal, with the median T = `coefficient` Hs^`exponent` in s and the standard deviation `deviation`."""

    coefficient: float
    exponent: float
    deviation: float

    def median(self, hs: Floats) -> Floats:
        return self.coefficient * hs**self.exponent
