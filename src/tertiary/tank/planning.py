"""A case turned into a tank for each wave, with every check that needs no run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.convergence.selection import named_waves
from tertiary.errors import InputError, naming
from tertiary.machine import available_bytes
from tertiary.runs.plan import Plan
from tertiary.runs.solving import checked_plan
from tertiary.solver.problem import Problem
from tertiary.tank.cells import REACH
from tertiary.tank.curtain import curtain_bytes
from tertiary.tank.layout import Basin, Block, lay_out
from tertiary.tank.running import seconds_per_step, work_of
from tertiary.tank.vertical_velocity import MOST_POLES

MAX_CELLS, MAX_WALL_CELLS, MAX_CELL_STEPS = 4_000_000, 1_500, 2e11
PERIODS, REFINEMENTS = (20, 10_000), (0.5, 4.0)
_SQUARE_DEG, _SPREAD_SQUARE_DEG = 0.5, 30
_PROGRAM_BYTES, _BYTES_PER_CELL, _BYTES_PER_SAMPLE = 350e6, 250, 100


@dataclass(frozen=True, eq=False)
class TankTrial:
    """One wave in its tank. `points` (G, 2) are the gauges in the tank's axes."""

    name: str
    layout: Basin
    gauges: tuple[str, ...]
    points: Floats


@dataclass(frozen=True, eq=False)
class TankPlan:
    model: Plan
    trials: tuple[TankTrial, ...]
    seed: int
    refinement: float


def plan_tank(
    path: Path, waves: Sequence[str] = (), seed: int = 0, periods: int | None = None, refinement: float = 1.0
) -> TankPlan:
    seed = checks.whole("seed", seed, 0, 2**32 - 1)
    periods = None if periods is None else checks.whole("periods", periods, *PERIODS)
    refinement = checks.within("refinement", refinement, REFINEMENTS)
    model = checked_plan(path)
    with naming(path):
        _require_box(model)
        problems = named_waves(model.problems, waves) if waves else model.problems
    trials = []
    for problem in problems:
        with naming(f"{path}, wave {problem.name!r}"):
            trials.append(_trial(model, problem, periods, refinement))
            _require_room(trials[-1], sum(_record_bytes(trial) for trial in trials))
    return TankPlan(model, tuple(trials), seed, refinement)


def expected_seconds(plan: TankPlan) -> list[float]:
    """For each wave. A few steps of the smallest tank are timed, and the others go by their cells."""
    layouts = [trial.layout for trial in plan.trials]
    smallest = min(layouts, key=lambda layout: layout.cells.count)
    per_cell = seconds_per_step(smallest) / smallest.cells.count
    return [per_cell * layout.cells.count * work_of(layout) for layout in layouts]


def _require_box(model: Plan) -> None:
    case, hull = model.case, model.vessel.hull
    if case.lists_bodies:
        raise InputError(
            "the tank holds only one fixed box, and this case has [[bodies]]. To check the model on one of them, give "
            "it as a `box` under [hull] in a copy of the case."
        )
    if case.motion is None and case.hull.box is not None:
        return
    west, south, east, north = hull.waterline.shape.bounds
    length, beam = east - west, north - south
    changes = []
    if case.motion is not None:
        changes.append("Take out [motion].")
    if case.hull.box is None and case.gauges:
        changes.append(
            f"The box is centred on the origin and this hull on [{(west + east) / 2:.6g}, {(south + north) / 2:.6g}], "
            f"so put the gauges on the box's walls, at x = ±{length / 2:.6g} or y = ±{beam / 2:.6g}."
        )
    cause = "is not given as a box" if case.motion is None else "floats"
    raise InputError(
        f"the tank holds only a fixed box, and this hull {cause}. To check the model on the nearest such box, put this "
        f"in a copy of the case:\n\n"
        f"[hull]\nbox = {{ length = {length:.6g}, beam = {beam:.6g}, draught = {hull.draught:.10g} }}\n\n"
        f"{' '.join(changes)}".rstrip()
    )


def _trial(model: Plan, problem: Problem, periods: int | None, refinement: float) -> TankTrial:
    sea, box, water = problem.sea, model.case.hull.box, model.case.water
    assert box is not None
    if not sea.is_spectrum and len(sea.frequency_hz) > 1:
        raise InputError(
            "the tank makes regular waves and spectra, and this is a list of components. Give it as a spectrum, or "
            "choose other waves with the option `wave`."
        )
    quarter = round(sea.direction_deg / 90)
    off = abs(sea.direction_deg - 90 * quarter)
    if off > (_SQUARE_DEG if sea.long_crested else _SPREAD_SQUARE_DEG):
        raise InputError(
            f"the waves travel towards {sea.direction_deg:g}°, and the tank's must meet a face of the box squarely "
            f"(a spread sea's within {_SPREAD_SQUARE_DEG}°). Try `direction_deg = {90 * quarter}`, or choose other "
            "waves with the option `wave`."
        )
    length, face = (box.beam, box.length) if quarter % 2 else (box.length, box.beam)
    draught = math.inf if model.vessel.hull.bottom_mounted else box.draught
    block = Block(length, face, water.depth, water.gravity, 90 * quarter, draught)
    x, y = model.vessel.setup.points[list(problem.gauges.values()), :2].T
    turned = (x + 1j * y) * (-1j) ** quarter
    points = np.column_stack([turned.real, turned.imag])
    layout = lay_out(block, sea, problem.upwave * math.cos(math.radians(off)), points, refinement, periods)
    return TankTrial(problem.name, layout, tuple(problem.gauges), points)


def _record_bytes(trial: TankTrial) -> float:
    return _BYTES_PER_SAMPLE * trial.layout.steps * (len(trial.gauges) + 1)


def _require_room(trial: TankTrial, record_bytes: float) -> None:
    layout, cells = trial.layout, trial.layout.cells
    smaller = "Shorten `upwave` or take a smaller box"
    if layout.sea.is_spectrum:
        smaller = "Shorten `upwave`, lower the top of `band_hz` or take a smaller box"
    if min(cells.along.size, cells.across.size) < layout.wavelength / 200:
        smaller = (
            f"Each side of the box needs several cells, and its draught one, so make a thin box thicker. {smaller}"
        )
    for what, count, limit, remedy in (
        ("cells", cells.count, MAX_CELLS, smaller),
        ("cells along the box's walls", cells.wall_cells, MAX_WALL_CELLS, "Take a smaller box, or longer waves"),
        ("cells × steps", cells.count * layout.steps, MAX_CELL_STEPS, f"Give fewer `periods`. {smaller}"),
    ):
        if count > limit:
            raise InputError(f"the tank would have {count:.3g} {what}, and the limit is {limit:.3g}. {remedy}.")
    walls = (4 * MOST_POLES + 40) * (REACH * cells.wall_cells) ** 2  # a matrix for each pole, and one being inverted
    if layout.block.draught < layout.block.depth:
        walls += curtain_bytes(cells, layout.block.depth, layout.block.draught)
    needed, free = _PROGRAM_BYTES + _BYTES_PER_CELL * cells.count + walls + record_bytes, available_bytes()
    if needed > free:
        raise InputError(f"the tank needs about {needed / 1e9:.2g} GB, and {free / 1e9:.2g} GB are free. {smaller}.")
