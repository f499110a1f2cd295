"""How the second order joins the tertiary result, and what its solves share."""

import math
from unittest.mock import Mock

import numpy as np
import pytest
from small import solve, write_case

import tertiary
from tertiary.second_order import shared_solves
from tertiary.solver import second_order
from tertiary.solver.arguments import problems_of
from tertiary.solver.memory import solve_bytes
from tertiary.theory import wavenumber

BOX = tertiary.box_hull(40, 20, 4)
SEARCH = """
[hull]
box = { length = 30, beam = 16, draught = 4 }
[motion]
center_of_mass = [0, 0, 0]
radii_of_gyration = [6, 9, 9]
roll_damping_quadratic = 1e8
[[waves]]
kind = "jonswap"
hs = [1.0, 1.7]
tp = 9
band_hz = [0.09, 0.14]
components = 2
direction_deg = 90
[domain]
upwave = 60
[statistics]
crest = "diffraction"
freeboard = 2
limiting_hs = true
[output]
fields = "none"
"""


def test_the_second_order_grows_as_the_square_of_the_focused_wave():
    wave = tertiary.RegularWave(6, steepness=0.035, direction_deg=90)
    result = solve(tertiary.box_hull(100, 20, 15), wave, gauges={"side": (0, -10)}, upwave=400, crest="diffraction")
    focusing = (result.fractile_level / result.fractile_level_linear).item()
    focused = (result.design_runup - result.fractile_level).item()
    plain = (result.design_runup_linear - result.fractile_level_linear).item()
    assert focusing > 1.5
    # The ratio is softened for the sake of nodes, and so the power is not exact.
    assert math.log(focused / plain, focusing) == pytest.approx(2, abs=0.15)


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
def test_heights_a_limiting_search_and_a_later_run_share_the_solves(tmp_path, monkeypatch):
    solved, solve_flows = [], shared_solves.solve_flows

    def counted(model, omega, directions):
        solved.append(omega)
        return solve_flows(model, omega, directions)

    transfers = Mock(wraps=second_order.transfer_functions)
    monkeypatch.setattr(second_order, "transfer_functions", transfers)
    monkeypatch.setattr(shared_solves, "solve_flows", counted)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")  # so that every wave is solved in this process
    first = tertiary.run_case(write_case(tmp_path, SEARCH))
    assert set(first.limiting_status.values) == {"found"}
    assert len(solved) == len(set(solved)) > 0
    assert transfers.call_count <= 4  # for all the trials, each with a roll damping of its own

    solved.clear()
    monkeypatch.setattr(second_order, "_memory", second_order._Memory())
    tertiary.run_case(write_case(tmp_path, SEARCH.replace("[1.0, 1.7]", "1.3").replace("limiting_hs = true", "")))
    assert not solved


def test_its_memory_is_counted():
    sea = tertiary.Jonswap(2, 8, spreading_n=10)
    local, solved = (solve_bytes(*problems_of(BOX, sea, crest=crest)) for crest in ("local", "diffraction"))
    assert solved > local + 20e6


def test_a_gauge_out_of_reach_gets_the_local_estimate():
    gauges = {"near": (0, -30), "far": (0, -800)}
    result = solve(BOX, tertiary.RegularWave(7, 1, 90), gauges=gauges, upwave=820, crest="diffraction")
    assert result.design_method.values.tolist() == ["diffraction", "open_water"]
    far = result.sel(gauge="far")
    stokes = wavenumber(2 * math.pi / 7) * far.fractile_level.item() ** 2 / 2
    assert (far.design_runup - far.fractile_level).item() == pytest.approx(stokes, rel=0.01)


def test_the_second_order_lowers_a_floating_hulls_crest_but_not_on_a_rake():
    raked = tertiary.barge_hull(40, 16, 6, 3, bow_rake=(10, 4.5))
    afloat = tertiary.Motion(kg=4, radii_of_gyration=(6, 11, 11), roll_damping=0.1)
    result = solve(raked, tertiary.RegularWave(6, 1.5, 135), motion=afloat, upwave=60, crest="diffraction")
    step = (result.waterline_design_runup - result.waterline_fractile_level).values
    flared = np.char.find(result.waterline_design_flags.values, "flared_waterline") >= 0
    assert step[~flared].min() < 0
    assert step[flared].min() == 0


def test_a_hull_that_is_too_large_for_its_sum_frequencies_is_warned_of():
    ship = tertiary.box_hull(280, 50, 16)
    swell, chop = (problems_of(ship, tertiary.Jonswap(2, tp), crest="diffraction")[0] for tp in (12, 6))
    assert not list(second_order.crest_notices(swell))
    assert [notice.code for notice in second_order.crest_notices(chop)] == ["coarse_crest"]


def test_a_pile_thinner_than_the_waters_excursion_draws_no_crest_down():
    pile, gauges = tertiary.box_hull(2, 2, 10, water_depth=10), {"flank": (0, -1), "face": (-1, 0), "off": (0, -20)}
    options = {"gauges": gauges, "water_depth": 10, "upwave": 60, "crest": "diffraction"}
    low, high = (solve(pile, tertiary.RegularWave(8, height), **options) for height in (1, 3))
    flank, face, off = (low.design_runup - low.fractile_level).values
    assert flank < 0.8 * off < off < face
    flank, face, off = (high.design_runup - high.fractile_level).values
    assert flank == pytest.approx(off, rel=0.05)
    assert face > 1.2 * off


def test_interpolating_between_roll_dampings_keeps_the_crest(monkeypatch):
    afloat = tertiary.Motion(kg=5, radii_of_gyration=(7, 12, 13), roll_damping_quadratic=3e8)
    sea = tertiary.Jonswap(2, 8, direction_deg=90, band_hz=(0.11, 0.15), components=2)  # narrow, and so the hardest
    options = {"motion": afloat, "upwave": 60, "crest": "diffraction"}
    shared = solve(BOX, sea, **options).waterline_design_runup.values
    monkeypatch.setattr(second_order, "_bracketing", lambda equation: [(1.0, equation)])
    own = solve(BOX, sea, **options).waterline_design_runup.values
    np.testing.assert_allclose(shared, own, atol=0.01 * own.max())
