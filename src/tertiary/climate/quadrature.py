"""A few sea states that stand for the fitted laws: the recorded ones, and as many more as a return value needs."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree
from scipy.special import ndtr

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.climate.laws import HeightLaw, PeriodLaw, shortest_peak_period
from tertiary.files.times import HOUR, YEAR

# The ratio from one added sea to the next. Distances between seas are counted in these steps.
_HS_STEP, _PERIOD_STEP = 1.1, 1.12
_NEAREST_TO_A_RECORD = 0.6  # steps
_NO_WIDTH = 1e-6
_FINE_STEPS = 8  # to each step, in the integral over the laws
_FINE_PERIODS = 80  # at each Hs
_RAREST = 1e-4  # the least expected time in a sea in the return period, in hours
_PERIOD_DEVIATIONS = 4.5
_LARGEST_HS_RATIO = 100.0

# Which seas matter is judged before any is solved, by responses of the size Hs T^power. A fixed wall's has the power 0,
# and a floating hull's relative motion falls in long waves.
_RESPONSE_POWERS = (-1.5, 0.0, 1.0)
_LEAST_SHARE = 0.02
_BISECTIONS = 30


@dataclass(frozen=True)
class Seas:
    hs: Floats
    period: Floats

    def __len__(self) -> int:
        return len(self.hs)

    def keeping(self, rows: Booleans) -> Self:
        return type(self)(self.hs[rows], self.period[rows])

    def joined(self, others: Self) -> Self:
        return type(self)(np.append(self.hs, others.hs), np.append(self.period, others.period))

    @property
    def values(self) -> Floats:
        return np.column_stack([self.hs, self.period])

    @property
    def bin_widths(self) -> Floats:
        """The least steps in Hs and in period."""
        steps = [np.diff(np.unique(values)) for values in (self.hs, self.period)]
        return np.array([each.min() if len(each) else _NO_WIDTH for each in steps])

    @property
    def steps(self) -> Floats:
        return np.log(self.values) / np.log([_HS_STEP, _PERIOD_STEP])

    def nearest_to(self, others: Self) -> tuple[Floats, Integers]:
        """For each of the others, the distance to the nearest of these seas and its position."""
        distance, which = KDTree(self.steps).query(others.steps)
        return np.asarray(distance), np.asarray(which)


class Quadrature:
    """The joint law above the Hs `start`, for return periods up to `years`."""

    def __init__(self, heights: HeightLaw, periods: PeriodLaw, peak_over_period: float, start: float, years: float):
        self._heights, self._periods, self._peak_over_period = heights, periods, peak_over_period
        self._start, self._years = start, years
        rarest = min(_RAREST * HOUR / (years * YEAR), _RAREST * float(heights.exceedance(np.array(start))))
        top = min(float(heights.height(np.array(max(rarest, np.finfo(float).tiny)))), _LARGEST_HS_RATIO * start)
        self._steps = int(np.ceil(np.log(top / start) / np.log(_HS_STEP)))
        self._fine, self._probability = self._fine_grid()
        self._lattice = self._candidates()

    def seas(self, recorded: Seas, bin_widths: Floats, share: float) -> tuple[Seas, Floats]:
        """The seas to add to those recorded in one direction, and the probabilities of both, which sum to `share`.

        None is added within a recorded bin, whose widths in Hs and period are given. Each point of the laws gives its
        probability to the nearest sea.
        """
        distance, _ = recorded.nearest_to(self._lattice)
        in_widths, _ = KDTree(recorded.values / bin_widths).query(self._lattice.values / bin_widths, p=np.inf)
        candidates = self._lattice.keeping((distance > _NEAREST_TO_A_RECORD) & (in_widths > 0.5))
        seas = recorded.joined(candidates)
        matters = _matter(seas, share * self._shared_among(seas), self._years)
        added = candidates.keeping(matters[len(recorded) :])
        return added, share * self._shared_among(recorded.joined(added))

    def _shared_among(self, seas: Seas) -> Floats:
        _, nearest = seas.nearest_to(self._fine)
        return np.bincount(nearest, self._probability, minlength=len(seas))

    def _shortest(self, hs: Floats) -> Floats:
        return shortest_peak_period(hs) / self._peak_over_period

    def _fine_grid(self) -> tuple[Seas, Floats]:
        """What the law of periods puts beyond the limit of steepness is put on that limit."""
        bounds = self._start * _HS_STEP ** (np.arange(self._steps * _FINE_STEPS + 1) / _FINE_STEPS)
        hs = np.sqrt(bounds[:-1] * bounds[1:])[:, None]
        of_height = -np.diff(self._heights.exceedance(bounds))
        deviations = np.linspace(-_PERIOD_DEVIATIONS, _PERIOD_DEVIATIONS, _FINE_PERIODS + 1)
        middles = (deviations[:-1] + deviations[1:]) / 2
        # Moving each period to its nearest sea adds a step² / 12 to the variance of ln T, so that is taken off first.
        variance = self._periods.deviation(hs) ** 2
        deviation = np.sqrt(np.maximum(variance - np.log(_PERIOD_STEP) ** 2 / 12, variance / 2))
        period = np.maximum(self._periods.median(hs) * np.exp(deviation * middles), self._shortest(hs))
        probability = np.outer(of_height, np.diff(ndtr(deviations))).ravel()
        return Seas(np.broadcast_to(hs, period.shape).ravel(), period.ravel()), probability / probability.sum()

    def _candidates(self) -> Seas:
        """For each Hs, the median period and steps to either side of it, in round figures."""
        seas = []
        for hs in _rounded_up(self._start * _HS_STEP ** (np.arange(self._steps) + 0.5)):
            reach = int(np.ceil(_PERIOD_DEVIATIONS * self._periods.deviation(hs) / np.log(_PERIOD_STEP)))
            shortest = self._shortest(hs)
            periods = self._periods.median(hs) * _PERIOD_STEP ** np.arange(-reach, reach + 1)
            if periods[0] < shortest:  # the steps then start from the limit, which holds much of the probability
                periods = shortest * _PERIOD_STEP ** np.arange(2 * reach + 1)
            seas += [(hs, period) for period in _rounded_up(periods)]
        return Seas(*np.array(seas).T)


def _rounded_up(values: Floats) -> Floats:
    """To three digits."""
    scale = 10 ** (2 - np.floor(np.log10(values)))
    return np.round(np.ceil(values * scale) / scale, 9)


def _matter(seas: Seas, probability: Floats, years: float) -> Booleans:
    """Whether each sea has a telling share in the return value of some response, in `years` or a shorter period."""
    matters = np.zeros(len(seas), bool)
    for return_period in np.geomspace(1, years, int(np.ceil(np.log10(years))) + 1):
        crests = probability * return_period * YEAR / seas.period
        for power in _RESPONSE_POWERS:
            matters |= _shares(seas.hs * seas.period**power, crests) > _LEAST_SHARE
    return matters


def _shares(sigma: Floats, crests: Floats) -> Floats:
    """The terms of Σᵢ Nᵢ exp(−r² / 2σᵢ²) = 1, at the level r that solves it."""
    log_crests = np.log(np.maximum(crests, np.finfo(float).tiny))
    low, high = 0.0, float(sigma.max() * np.sqrt(2 * np.log(max(crests.sum(), 1))))
    for _ in range(_BISECTIONS):
        level = (low + high) / 2
        terms = np.exp(log_crests - level**2 / (2 * sigma**2))
        low, high = (level, high) if terms.sum() > 1 else (low, level)
    return np.asarray(terms)
