"""The model against what the tank gave, so that the figures in the README cannot go stale.

benchmarks/tank_runs.py stores the tank's values, and benchmarks/validation.py makes the whole comparison.
"""

import csv
from pathlib import Path

import numpy as np
import pytest

import tertiary
from tertiary.tank.model_values import model_values

FOLDER = Path(__file__).parents[2] / "benchmarks" / "tank"

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")


def model_over_tank(case, wave, folder, change=("", "")):
    """For each quantity that both give, by gauge. `change` replaces a piece of the case's text."""
    text = (FOLDER / f"{case}.toml").read_text(encoding="utf-8").replace(*change)
    (folder / "case.toml").write_text(text + '\n[statistics]\ncrest = "diffraction"\n', encoding="utf-8")
    model = model_values(tertiary.select_wave(tertiary.run_case(folder / "case.toml"), wave))
    with (FOLDER / "values.csv").open(encoding="utf-8", newline="") as file:
        rows = [
            row for row in csv.DictReader(file) if (row["case"], row["wave"], row["refinement"]) == (case, wave, "1")
        ]
    return {name: model[name] / [float(row[name]) for row in rows] for name in model if rows[0].get(name)}


def off_by_percent(ratios):
    return np.round(100 * (ratios - 1))


@pytest.mark.parametrize("steepness", [0.0199, 0.0393])
def test_regular_waves_on_a_block(steepness, tmp_path):
    only = "[0.01, 0.0199, 0.0297, 0.035, 0.0393, 0.045, 0.05]", f"[{steepness}]"
    off = off_by_percent(model_over_tank("steepness", f"regular[steepness={steepness}]", tmp_path, only)["rao"])
    assert np.all((off >= -4) & (off <= 0))


@pytest.mark.parametrize(("case", "steepness"), [("barge-short-wave", 0.0296), ("barge-long-wave", 0.0345)])
def test_regular_waves_on_a_barge(case, steepness, tmp_path):
    ratios = model_over_tank(case, f"regular[steepness={steepness}]", tmp_path)
    np.testing.assert_allclose(ratios["rao"], 1, atol=0.04)
    np.testing.assert_allclose(ratios["crest_m"], 1, atol=0.06)
