"""One wave's result, and the height at which its least design margin is zero."""

import logging
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.bem.cache import ResponseCache
from tertiary.design.assessment import Assessment
from tertiary.design.dataset import dataset_of
from tertiary.design.limiting import FOUND, Limit, Trial, judge_trial, with_limit
from tertiary.results.theories import ByTheory, Theory
from tertiary.sea import Sea, discretize_together
from tertiary.sea.binning import in_bins
from tertiary.sea.heights import greatest_height, shape_follows_height, with_height
from tertiary.solver.coupled import Coupled
from tertiary.solver.height_search import HeightSearch
from tertiary.solver.hydrodynamics import Hydrodynamics
from tertiary.solver.problem import Problem
from tertiary.solver.record_builder import record_of, whole_record
from tertiary.solver.responses import ResponsePool

_STEEPEST = 1 / 7  # height over peak wavelength
_ACCURACY = 0.002  # of the freeboard
# A sea whose shape follows its height is posed again near its limit. Half of the accuracy is left for what the bins
# of a height this near still differ by.
_NEAR_ENOUGH = 0.02
_MOST_POSINGS = 4


def solve_problem(
    problem: Problem,
    rows: Sequence[Complexes],
    on_pass: Callable[[int, float], None] | None = None,
    cache: ResponseCache | None = None,
) -> xr.Dataset:
    """`rows` holds `response_rows` for each of the problem's `omegas`. Any further ones may be kept in the `cache`."""
    hydrodynamics = Hydrodynamics(problem, rows, cache)
    assessment = _solved(problem, hydrodynamics, on_pass)
    result = dataset_of(assessment)
    if problem.limit_of is None:
        return result
    return with_limit(result, _limit(_Posed(problem, hydrodynamics), assessment))


def _solved(problem: Problem, hydrodynamics: Hydrodynamics, on_pass: Callable[[int, float], None] | None) -> Assessment:
    coupled = Coupled(problem, hydrodynamics)
    coupled.iterate(on_pass)
    return Assessment(whole_record(coupled))


@dataclass(frozen=True)
class _Posed:
    """A problem whose frequencies and grids serve for trials at other heights."""

    problem: Problem
    hydrodynamics: Hydrodynamics

    @property
    def highest(self) -> float:
        """The steepest sea that can stand, or the highest for which the spectrum is defined."""
        return min(_STEEPEST * self.problem.peak_wavelength, greatest_height(self.problem.limit_of))

    def sea_at(self, height: float) -> Sea:
        wave, sea = self.problem.limit_of, self.problem.sea
        if shape_follows_height(wave):
            return in_bins(with_height(wave, height), np.asarray(sea.bin_edges_hz))
        factor = height / sea.height
        variance = sea.variance and partial(_scaled_variance, sea.variance, factor)
        return replace(sea, amplitude=factor * sea.amplitude, hs=factor * sea.hs, variance=variance)

    def trial(self, height: float, theory: Theory) -> Trial:
        coupled = Coupled(replace(self.problem, sea=self.sea_at(height)), self.hydrodynamics)
        if theory is Theory.TERTIARY:
            coupled.iterate()
        return judge_trial(Assessment(record_of(coupled)), theory)

    def suits(self, height: float) -> bool:
        """Whether a run at this height would have much the same frequencies and grids."""
        near = abs(math.log(height / self.problem.sea.height)) < _NEAR_ENOUGH
        return near or not shape_follows_height(self.problem.limit_of)

    def posed_at(self, height: float) -> "_Posed":
        """As a run at this height would be. It takes new responses of the hull."""
        old, cache = self.problem, self.hydrodynamics.cache
        wave = with_height(old.limit_of, height)
        (sea,) = discretize_together([wave], old.settings.water_depth, old.settings.gravity)
        problem = replace(Problem.pose(old.vessel, sea, old.settings, old.name, old.group), limit_of=wave)
        rows = ResponsePool([problem], cache).rows_for(problem, logging.getLogger("tertiary").warning)
        return _Posed(problem, Hydrodynamics(problem, rows, cache))


def _scaled_variance(variance: Callable[[Floats], Floats], factor: float, edges_hz: Floats) -> Floats:
    return factor**2 * variance(edges_hz)


@dataclass(frozen=True)
class _Found:
    height: float
    status: str
    trial: Trial
    posed: _Posed


def _limit(posed: _Posed, start: Assessment) -> Limit:
    """The linear limit takes no iteration, and is the first guess of the tertiary one."""
    height = posed.problem.sea.height
    linear = _search(posed, Theory.LINEAR, {height: judge_trial(start, Theory.LINEAR)}, guess=None)
    known = {height: judge_trial(start, Theory.TERTIARY)} if linear.posed is posed else {}
    tertiary = _search(linear.posed, Theory.TERTIARY, known, guess=linear.height)

    heights = ByTheory(linear.height, tertiary.height)
    if tertiary.status != FOUND:
        return Limit(heights, tertiary.status, period=posed.problem.sea.peak_period)
    trial, period = tertiary.trial, tertiary.posed.sea_at(tertiary.height).peak_period
    return Limit(heights, trial.out_of_range or FOUND, trial.body, trial.point, trial.flags, period)


def _search(posed: _Posed, theory: Theory, known: dict[float, Trial], guess: float | None) -> _Found:
    """Search on the frequencies at hand. If those of the limit's own sea differ, search again on those."""
    found = _search_as_posed(posed, theory, known, guess)
    for _ in range(_MOST_POSINGS):
        # Where the limit was not reached, the highest sea may yet reach it on its own frequencies.
        height = found.height if found.status == FOUND else found.posed.highest
        if found.status == HeightSearch.NOT_CONVERGED or found.posed.suits(height):
            break
        found = _search_as_posed(found.posed.posed_at(height), theory, {}, height)
    return found


def _search_as_posed(posed: _Posed, theory: Theory, known: dict[float, Trial], guess: float | None) -> _Found:
    trials = dict(known)

    def use(height: float) -> float:
        trials[height] = posed.trial(height, theory)
        return trials[height].use

    accuracy = _ACCURACY / 2 if shape_follows_height(posed.problem.limit_of) else _ACCURACY
    search = HeightSearch(use, posed.highest, accuracy, {height: trial.use for height, trial in known.items()})
    if not known and (guess is None or math.isnan(guess)):
        guess = posed.problem.sea.height
    height, status = search.run(guess)
    return _Found(height, status, trials.get(height, Trial(math.nan)), posed)
