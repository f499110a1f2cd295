"""A few of the reference crests. benchmarks/crest.py compares with them all."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest

CASES = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "crest_cases.py"))


@pytest.mark.parametrize(
    ("kind", "hull", "period", "bound"),
    [
        ("REGULAR", "disc", 13, 0.04),
        ("REGULAR", "column", 9, 0.04),
        ("REGULAR", "floating_disc", 10, 0.05),
        ("REGULAR", "floating_resonant", 13, 0.05),
        ("SEAS", "disc", 13, 0.04),
    ],
)
def test_discs_meet_the_exact_solution_all_round(kind, hull, period, bound):
    (disc,) = (each for each in CASES[kind] if (each.name, each.period) == (hull, period))
    assert np.abs(disc.errors()).max() < bound


def test_the_crest_follows_the_random_sea_where_sums_meet_a_resonance():
    assert CASES["RESONANT_SEA"].solve().design_runup_linear.item() == pytest.approx(CASES["RESONANT_CREST"], rel=0.1)


@pytest.mark.parametrize(
    ("hs", "tp", "depth", "crest"), [(3, 12, 15, "diffraction"), (3, 12, 15, "local"), (6, 11, math.inf, "local")]
)
def test_a_spread_sea_beside_a_tiny_hull_meets_forristalls_law(hs, tp, depth, crest):
    ratios, _ = CASES["over_forristall"](hs, tp, depth, crest=crest)
    assert np.all((ratios > 0.97) & (ratios < 1.07))
