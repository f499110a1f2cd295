"""Run a case in the tank and in the model."""

import os
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path

import xarray as xr

from tertiary.bem.cache import ResponseCache
from tertiary.results.waves import warn_of
from tertiary.runs.folder import claimed, write_outputs
from tertiary.runs.solving import Progress, solve_plan
from tertiary.tank.dataset import simulation_dataset
from tertiary.tank.files import write_simulation
from tertiary.tank.outcome import TankResult, run_trial
from tertiary.tank.planning import TankPlan, plan_tank


class TankProgress(Progress):
    def tank(self, index: int, share: float) -> None:
        """This share of one of the plan's trials is done."""


def simulate(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    waves: Sequence[str] | str = (),
    seed: int = 0,
    periods: int | None = None,
    refinement: float = 1.0,
    cache: bool = True,
    report: bool = True,
) -> xr.Dataset:
    """Run a case file in a third-order, time-domain wave tank, beside the model, as `tertiary simulate` does.

    Parameters
    ----------
    path
        A case whose hull is a fixed box, of any draught.
    out
        A folder for the files of the tank and of the model. Without it nothing is written.
    waves
        The names of the waves or sweeps to run in the tank. By default, all.
    seed
        Chooses a sea's random phases.
    periods
        The length of a regular wave's run after it arrives, or of a sea's analysed record, in peak periods.
    refinement
        Divides the cells' size and the time step.
    cache, report
        Whether to keep the hull's responses on disk, and to write the pages.

    Returns
    -------
    xarray.Dataset
        The columns of `simulation.csv` by `wave` and `gauge`, a sea's RAOs by `component`, and the records by
        `sample`. A wave that blew up has that `status`, and NaN for the tank's values.
    """
    plan = plan_tank(Path(path), [waves] if isinstance(waves, str) else waves, seed, periods, refinement)
    folder = None if out is None else Path(out)
    with nullcontext() if folder is None else claimed(folder):
        responses = ResponseCache.from_environment() if cache else None
        simulation, result = simulate_plan(plan, responses, TankProgress(), folder, report)
    warn_of(result.sel(wave=simulation["wave"]), stacklevel=2)
    warn_of(simulation, stacklevel=2)
    return simulation


def simulate_plan(
    plan: TankPlan, cache: ResponseCache | None, progress: TankProgress, folder: Path | None, report: bool
) -> tuple[xr.Dataset, xr.Dataset]:
    """The simulation and the model's result. The model goes first, as it is quick to fail."""
    result = solve_plan(plan.model, cache, progress)
    outcomes: list[TankResult] = [
        run_trial(trial, plan.seed, partial(progress.tank, index)) for index, trial in enumerate(plan.trials)
    ]
    simulation = simulation_dataset(plan, outcomes, result)
    if folder is not None:
        write_simulation(simulation, outcomes, folder)
        write_outputs(plan.model.case, result, folder, report=report)
        if report:
            from tertiary.tank.page import write_simulation_page

            write_simulation_page(simulation, outcomes, result, folder)
    return simulation, result
