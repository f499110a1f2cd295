"""Run the tank on the cases in benchmarks/tank/, and store its values there. All take about 40 minutes on one core.

    python benchmarks/tank_runs.py [CASE ...]

values.csv gets the columns of simulation.csv that are the tank's own, with the cells, steps and seed that made them.
build-up.csv gets the RAO of each period of the case `time`. validation.py sets the model beside both.
"""

import csv
import sys
import time
from pathlib import Path

import numpy as np

from tertiary.results.csv_text import write_csv
from tertiary.tank.analysis import harmonic_by_period
from tertiary.tank.outcome import run_trial
from tertiary.tank.planning import plan_tank

FOLDER = Path(__file__).with_name("tank")
PERIODS = {"time": 80, "long-crested": 500, "spread": 300, "breaking-sea": 300, "short-record": 100}
FINER = {"steepness": ["regular[steepness=0.0393]"], "short-record": ["mild"]}  # also with 1.5 times finer cells


def stored():
    if not (FOLDER / "values.csv").exists():
        return []
    with (FOLDER / "values.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def store(rows):
    def key(row):
        return row["case"], row["wave"], float(row["refinement"])

    rows = sorted([row for row in stored() if key(row) != key(rows[0])] + rows, key=key)
    header = list(dict.fromkeys(name for row in rows for name in row))
    write_csv(FOLDER / "values.csv", header, ([_number(row.get(name)) for name in header] for row in rows))


def _number(value):
    try:
        return float(f"{float(value):.5g}") if not isinstance(value, np.bool_) else value
    except (TypeError, ValueError):
        return value


def run(case, waves=(), refinement=1.0):
    plan = plan_tank(FOLDER / f"{case}.toml", waves, periods=PERIODS.get(case), refinement=refinement)
    for trial in plan.trials:
        start, layout = time.process_time(), trial.layout
        outcome = run_trial(trial, plan.seed)
        made = {
            "refinement": refinement,
            "seed": plan.seed,
            "cells": "{} x {}".format(*layout.cells.shape[::-1]),
            "steps_per_period": layout.steps_per_period,
            "periods": layout.settling_periods + layout.analysed_periods,
            "status": outcome.status,
        }
        store(
            [
                {"case": case, "wave": trial.name, "gauge": gauge}
                | made
                | {name: values[index] for name, values in outcome.values.items()}
                for index, gauge in enumerate(trial.gauges)
            ]
        )
        if case == "time":
            rao = 2 * abs(harmonic_by_period(layout, outcome.runs[0].gauges)) / outcome.values["incident_height_m"]
            after = np.arange(len(rao)) + 0.5 - layout.arrival / layout.sea.peak_period
            rows = np.column_stack([after, rao])[after > 0].round(3)
            write_csv(FOLDER / "build-up.csv", ["periods", *trial.gauges], rows)
        print(f"{case}, {trial.name}: {outcome.status}, {time.process_time() - start:.0f} s", flush=True)


if __name__ == "__main__":
    for case in sys.argv[1:] or sorted(path.stem for path in FOLDER.glob("*.toml")):
        run(case)
        if case in FINER:
            run(case, FINER[case], 1.5)
