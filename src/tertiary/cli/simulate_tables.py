"""What `tertiary simulate` prints."""

import time
from dataclasses import replace

import xarray as xr

from tertiary.cli.progress import TerminalProgress
from tertiary.cli.terminal import MOST_ROWS, say, show, show_warnings
from tertiary.results.digits import counted
from tertiary.results.table import Cell, Column, Kind, ResultTable
from tertiary.results.waves import grouped_notices
from tertiary.tank.planning import TankPlan, expected_seconds
from tertiary.tank.simulation import TankProgress
from tertiary.tank.tables import comparison_tables

_PLAN_COLUMNS = (
    Column("wave", "wave"),
    Column("cells", "cells", Kind.NUMBER),
    Column("cell_size_m", "cell", Kind.NUMBER, "m"),
    Column("time_step_s", "step", Kind.NUMBER, "s"),
    Column("record_s", "record", Kind.NUMBER, "s"),
    Column("takes", "takes", Kind.NUMBER),
)


class TerminalTankProgress(TerminalProgress, TankProgress):
    """In a log, a line for each quarter of a wave."""

    def __init__(self, plan: TankPlan, seconds: list[float]) -> None:
        super().__init__()
        self._names, self._seconds = [trial.name for trial in plan.trials], seconds
        self._started, self._shown = 0.0, (-1, -1)

    def tank(self, index: int, share: float) -> None:
        if (now := (index, int(100 * share))) == self._shown:
            return
        self._started = self._started or time.monotonic()
        done, total = sum(self._seconds[:index]) + share * self._seconds[index], sum(self._seconds)
        pace = (time.monotonic() - self._started) / done if done > 0.02 * self._seconds[0] else 1
        self.show(
            f"Tank, wave {index + 1} of {len(self._names)}, {self._names[index]}: {now[1]} %, "
            f"about {_duration(pace * (total - done))} left in all",
            logged=now[1] % 25 == 0 and now[1] < 100,
        )
        self._shown = now


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def show_plan(plan: TankPlan) -> list[float]:
    """Returns the seconds that each wave is expected to take."""
    seconds, rows = expected_seconds(plan), []
    for trial, own in zip(plan.trials[:MOST_ROWS], seconds, strict=False):
        layout, along, across = trial.layout, trial.layout.cells.along, trial.layout.cells.across
        sizes = (max(along.size, across.size), layout.time_step, layout.steps * layout.time_step)
        cells = f"{along.count} × {across.count}"
        rows.append([Cell(value) for value in (trial.name, cells, *sizes, _duration(own))])
    show(ResultTable("tank", "The tank", _PLAN_COLUMNS, rows))
    waves = counted(len(plan.trials), "wave")
    say(f"\nThe tank will take about {_duration(sum(seconds))} for {waves}, after the model.")
    return seconds


def show_simulation(simulation: xr.Dataset, result: xr.Dataset) -> None:
    notices = grouped_notices(result.sel(wave=simulation["wave"])) | grouped_notices(simulation)
    show_warnings(notices, simulation.sizes["wave"])
    for table in comparison_tables(simulation):
        show(replace(table, rows=table.rows[:MOST_ROWS], rows_left_out=len(table.rows[MOST_ROWS:])))
