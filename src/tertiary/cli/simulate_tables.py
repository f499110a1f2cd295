"""What `tertiary simulate` prints."""

import time
from functools import partial

import xarray as xr

from tertiary.cli.progress import TerminalProgress
from tertiary.cli.terminal import MOST_ROWS, number, say, show_table, show_warnings
from tertiary.results.waves import grouped_notices
from tertiary.tank.files import TABLE_FILE
from tertiary.tank.planning import TankPlan, expected_seconds
from tertiary.tank.simulation import TankProgress
from tertiary.tank.tables import comparison_tables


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
        rows.append([trial.name, cells, *(number(size, "#.3g") for size in sizes), _duration(own)])
    show_table("The tank", ["wave", "cells", "cell, m", "step, s", "record, s", "takes"], rows)
    count = len(plan.trials)
    say(f"\nThe tank will take about {_duration(sum(seconds))} for {count} wave{'s' * (count > 1)}, after the model.")
    return seconds


def show_simulation(simulation: xr.Dataset, result: xr.Dataset) -> None:
    notices = grouped_notices(result.sel(wave=simulation["wave"])) | grouped_notices(simulation)
    show_warnings(notices, simulation.sizes["wave"])
    for table in comparison_tables(simulation, partial(number, form="#.3g")).values():
        header = [
            f"{head}\n{under}" if under in ("tank", "%", "% of time") else f"\n{under or head}"
            for _, head, under in table.columns
        ]
        show_table(table.title, header, table.rows[:MOST_ROWS], table.text_columns)
        if len(table.rows) > MOST_ROWS:
            say(f"The other {len(table.rows) - MOST_ROWS} rows are in {TABLE_FILE}.")
