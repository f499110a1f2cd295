"""No sea is too short for a hull."""

import numpy as np
import pytest
from small import AFLOAT, codes, solve

import tertiary
from tertiary.cases.load import load_case
from tertiary.runs.plan import plan_case
from tertiary.solver.flow import turned

DIAGRAM = """
[hull]
box = { length = 250, beam = 44, draught = 14 }
[[waves]]
kind = "scatter"
path = "site.csv"
direction_deg = 90
spreading_n = 10
"""
SIDES = {"weather": (0, -15), "lee": (0, 15)}


def test_one_short_cell_does_not_block_a_diagram(tmp_path):
    (tmp_path / "site.csv").write_text("Hs (m) \\ Tp (s),3-4,10-12\n0-1,20,500\n5-7,,30\n")
    (tmp_path / "case.toml").write_text(DIAGRAM)
    plan = plan_case(load_case(tmp_path / "case.toml"))
    panels = [[plan.vessel.setup.shape_at(omega)[1] for omega in problem.omegas] for problem in plan.problems]
    assert panels[0][-1] == 0
    assert max(panels[0]) < 5000
    assert max(panels[-1]) < 2000


@pytest.mark.parametrize(("motion", "spreading"), [(None, 10), (tertiary.Motion(**AFLOAT, roll_damping=0.05), None)])
def test_a_ripple_doubles_on_the_weather_side_and_leaves_the_lee_calm(motion, spreading):
    hull = tertiary.box_hull(100, 30, 6, wavelength=100)
    sea = tertiary.Jonswap(hs=0.03, tp=1, direction_deg=90, spreading_n=spreading, components=4)
    result = solve(hull, sea, motion=motion, gauges=SIDES, upwave=20)
    assert "short_wave_limit" in codes(result)
    for theory in ("significant_height_linear", "significant_height"):
        weather, lee = result[theory].values / 0.03
        assert weather == pytest.approx(2, rel=0.02)
        assert lee < 0.2


def test_a_phase_from_a_maps_coordinates_keeps_its_digits():
    phase = 4e5 + np.linspace(0, 3, 7)
    np.testing.assert_allclose(turned(phase), np.exp(1j * phase), atol=1e-5)


def test_double_precision_gives_what_single_does():
    hull, wave = tertiary.box_hull(100, 30, 6, wavelength=76, panel_size=12), tertiary.RegularWave(7, 2.3, 90)
    single, double = (solve(hull, wave, upwave=300, tolerance=each).rao.item() for each in (1e-4, 1e-6))
    assert double == pytest.approx(single, rel=1e-3)
