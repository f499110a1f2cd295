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
from tertiary.errors import InputError, Notice
from tertiary.results.theories import ByTheory, Theory
from tertiary.sea import Sea, discretize_together
from tertiary.sea.binning import in_bins
from tertiary.sea.heights import greatest_height, shape_follows_height, with_height
from tertiary.solver.coupled import Coupled
from tertiary.solver.height_search import HeightSearch
from tertiary.solver.hydrodynamics import Hydrodynamics
from tertiary.solver.memory import require_memory
from tertiary.solver.problem import Problem
from tertiary.solver.record_builder import record_of, whole_record
from tertiary.solver.responses import ResponsePool, keys_of

_LOG = logging.getLogger("tertiary")

_STEEPEST = 1 / 7  # height over peak wavelength
_ACCURACY = math.log1p(0.002)  # the run-up at the limit is within 0.2 % of the freeboard


def solve_problem(
    problem: Problem,
    rows: Sequence[Complexes],
    on_pass: Callable[[int, float], None] | None = None,
    cache: ResponseCache | None = None,
) -> xr.Dataset:
    """`rows` holds `response_rows` for each of the problem's `omegas`. Any further ones may be kept in the `cache`."""
    hydrodynamics = Hydrodynamics(problem, rows, cache)
    assessment = _solved(problem, hydrodynamics, on_pass)
    if problem.limit_of is None:
        return dataset_of(assessment)
    limit, notices = _limit(_Posed(problem, hydrodynamics), assessment)
    assessment.record.notices.extend(notices)
    return with_limit(dataset_of(assessment), limit)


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
            coupled.iterate(until_stalled=True)
            if not coupled.converged:
                return Trial(math.nan)
        return judge_trial(Assessment(record_of(coupled)), theory)

    def posed_at(self, height: float) -> "_Posed":
        """On the bins and grids that a run at this height would have. It may take new responses of the hull."""
        old, cache = self.problem, self.hydrodynamics.cache
        wave = with_height(old.limit_of, height)
        (sea,) = discretize_together([wave], old.settings.water_depth, old.settings.gravity)
        problem = replace(Problem.pose(old.vessel, sea, old.settings, old.name, old.group), limit_of=wave)
        require_memory([problem])
        pool = ResponsePool([problem], cache)
        pool.held.update(zip(keys_of(old), self.hydrodynamics.rows, strict=True))
        return _Posed(problem, Hydrodynamics(problem, pool.rows_for(problem, _LOG.warning), cache))


def _scaled_variance(variance: Callable[[Floats], Floats], factor: float, edges_hz: Floats) -> Floats:
    return factor**2 * variance(edges_hz)


@dataclass(frozen=True)
class _Found:
    height: float
    status: str
    trial: Trial
    posed: _Posed
    notices: tuple[Notice, ...] = ()


def _limit(posed: _Posed, start: Assessment) -> tuple[Limit, tuple[Notice, ...]]:
    """The linear limit takes no iteration, and is the first guess of the tertiary one."""
    if (awash := _awash(posed.problem)) is not None:
        return awash, ()
    height = posed.problem.sea.height
    linear = _search(posed, Theory.LINEAR, {height: judge_trial(start, Theory.LINEAR)}, guess=None)
    known = {height: judge_trial(start, Theory.TERTIARY)} if linear.posed is posed else {}
    tertiary = _search(linear.posed, Theory.TERTIARY, known, guess=linear.height)

    heights = ByTheory(linear.height, tertiary.height)
    if tertiary.status != FOUND:
        return Limit(heights, tertiary.status, period=posed.problem.sea.peak_period), tertiary.notices
    trial, period = tertiary.trial, tertiary.posed.sea_at(tertiary.height).peak_period
    return Limit(heights, trial.out_of_range or FOUND, trial.body, trial.point, trial.flags, period), tertiary.notices


def _awash(problem: Problem) -> Limit | None:
    """A deck or a point that is level with the still water has no margin in any sea."""
    vessel = problem.vessel
    decks = [(row, "") for row in range(len(vessel.setup.stations.points))]
    for row, point in decks + [(row, name) for name, row in vessel.hull_points.items()]:
        if vessel.freeboard[row] <= 0:
            body = vessel.bodies[vessel.body[row]].name
            return Limit(ByTheory(0.0, 0.0), FOUND, body, point, period=problem.sea.peak_period)
    return None


def _search(posed: _Posed, theory: Theory, known: dict[float, Trial], guess: float | None) -> _Found:
    """Search on the frequencies at hand. That is only a first guess for a sea whose bins move with its height."""
    trials = dict(known)

    def use(height: float) -> float:
        trials[height] = posed.trial(height, theory)
        return trials[height].use

    search = HeightSearch(use, posed.highest, _ACCURACY, {height: trial.use for height, trial in known.items()})
    if not known and (guess is None or math.isnan(guess)):
        guess = posed.problem.sea.height
    height, status = search.run(guess)
    found = _Found(height, status, trials.get(height, Trial(math.nan)), posed)
    if status == HeightSearch.NOT_CONVERGED or not shape_follows_height(posed.problem.limit_of):
        return found
    return _search_on_own_bins(found, theory, search.slope)


def _search_on_own_bins(rough: _Found, theory: Theory, slope: float) -> _Found:
    """Each trial is the very run that a user would make at its height. One or two are usually enough."""
    posed, trials = rough.posed, dict[float, Trial]()

    def use(height: float) -> float:
        nonlocal posed
        if height != posed.problem.sea.height:
            posed = posed.posed_at(height)
        trials[height] = posed.trial(height, theory)
        return trials[height].use

    # Where the limit was not reached, the highest sea may yet reach it on its own bins.
    guess = rough.height if rough.status == FOUND else posed.highest
    try:
        height, status = HeightSearch(use, posed.highest, _ACCURACY, {}, slope).run(guess)
    except InputError as error:
        return replace(rough, notices=(_on_other_bins(rough, guess, error),))
    return _Found(height, status, trials.get(height, Trial(math.nan)), posed)


def _on_other_bins(found: _Found, height: float, error: InputError) -> Notice:
    return Notice(
        "limit_on_other_bins",
        f"This spectrum's band moves with its height, and the limiting Hs was sought on the band of "
        f"{found.posed.problem.sea.height:.3g} m, so it may be too high. A sea near {height:.3g} m cannot be solved "
        f"on its own: {error}",
    )
