"""One wave's result, and the search for the height at which its design margin is zero."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes
from tertiary.description.dataset import describe, worst_point
from tertiary.description.design import design_runup, statistics_of
from tertiary.description.record import Record
from tertiary.description.spectra import responses
from tertiary.results.variables import with_values
from tertiary.results.waves import notices_of
from tertiary.solver.coupled import Coupled
from tertiary.solver.problem import Problem

LIMITS = ("limiting_hs", "limiting_hs_linear", "limiting_status")
_ACCURACY = 0.002  # of the freeboard
_MOST_TRIALS = 14
_STEEPEST = 1 / 7  # height over peak wavelength
_OUT_OF_RANGE = ("breaking", "shallow_water")


def solve_problem(
    problem: Problem, rows: Sequence[Complexes], on_pass: Callable[[int, float], None] | None = None
) -> xr.Dataset:
    coupled = Coupled(problem, rows)
    coupled.iterate(on_pass)
    result = describe(coupled.record())
    if problem.sea_of_height is None:
        return result
    del coupled
    return with_values(result, _limits(problem, rows, result))


def _limits(problem: Problem, rows: Sequence[Complexes], result: xr.Dataset) -> dict[str, float | str]:
    last = result

    def at(height: float) -> Coupled:
        assert problem.sea_of_height is not None
        trial = replace(problem, sea=problem.sea_of_height(height), settings=replace(problem.settings, fields="none"))
        return Coupled(trial, rows)

    def linear(height: float) -> float:
        return _use_of_freeboard(at(height).record())

    def tertiary(height: float) -> float:
        nonlocal last
        coupled = at(height)
        coupled.iterate()
        last = describe(coupled.record())
        return _use(last["worst_design_runup"].item(), last["worst_design_margin"].item())

    def start(suffix: str) -> tuple[float, float]:
        return problem.sea.height, _use(*(result[f"worst_design_{n}{suffix}"].item() for n in ("runup", "margin")))

    highest = _STEEPEST * problem.peak_wavelength
    first, _ = _search(linear, [start("_linear")], highest, None)
    height, status = _search(tertiary, [start("")], highest, first)
    if status == "found":
        status = next((notice.code for notice in notices_of(last) if notice.code in _OUT_OF_RANGE), status)
    return dict(zip(LIMITS, (height, first, status), strict=True))


def _use(runup: float, margin: float) -> float:
    """The logarithm of the run-up over the freeboard, which is nearly linear in that of the height."""
    return math.log(max(runup, 1e-12) / (runup + margin)) if math.isfinite(runup) else math.nan


def _use_of_freeboard(record: Record) -> float:
    response = responses(record)[0]
    level = statistics_of(record, response, response.cells.relative).fractile_level
    worst = worst_point(record, design_runup(record, response, level))
    return _use(worst["runup"], worst["margin"])


def _search(
    use: Callable[[float], float], known: list[tuple[float, float]], highest: float, guess: float | None
) -> tuple[float, str]:
    """The height at which `use` is 0, by secants kept inside a bracket. No result (NaN) counts as too high."""
    for _ in range(_MOST_TRIALS):
        solved = sorted((trial for trial in known if math.isfinite(trial[1])), key=lambda trial: abs(trial[1]))
        if solved and abs(solved[0][1]) < _ACCURACY and solved[0] == known[-1]:
            return solved[0][0], "found"
        low = max((height for height, value in known if value < 0), default=0.0)
        high = min((height for height, value in known if not value < 0 and height > low), default=math.inf)
        if low >= highest:
            return math.nan, "not_reached"
        if high < 1.02 * low and not any(height == high for height, _ in solved):
            break
        if guess is None or not math.isfinite(guess):
            slope = 1.15
            if len(solved) > 1:
                (first, here), (second, there) = solved[:2]
                slope = float(np.clip((there - here) / math.log(second / first), 0.5, 5))
            guess = solved[0][0] * math.exp(-solved[0][1] / slope) if solved else high / 2
        if not low < guess < high:
            guess = (low + min(high, 3 * low or high)) / 2
        known.append((height := min(guess, highest), use(height)))
        guess = None
    return math.nan, "not_converged"
