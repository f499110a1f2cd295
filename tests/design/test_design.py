"""The design run-up, the deck line, breaking, and the limiting sea state."""

from dataclasses import replace

import numpy as np
import pytest
from small import AFLOAT, CASE, MOTION, STORM, barge, codes, solve, write_case

import tertiary
from tertiary.results.waves import each_wave

SEA = tertiary.Jonswap(3, 7, direction_deg=90, band_hz=(0.1, 0.18), components=4)
DEEP = tertiary.box_hull(100, 30, 15, wavelength=76, panel_size=12)
SIDE = {"gauges": {"side": (0, -15)}, "upwave": 200}


def simulated_over_computed_level(sea, fractile, **options):
    result = solve(barge(), sea, storm_duration=1800, fractile=fractile, **SIDE, **options)
    series = tertiary.time_series(result, duration=1800 * 400, seed=2, time_step=0.3)
    maxima = series.relative.values[: 400 * 6000].reshape(400, -1).max(axis=1)
    return np.quantile(maxima, fractile) / result.fractile_level.item()


@pytest.mark.parametrize("fractile", [0.5, 0.9])
def test_the_fractile_is_that_of_simulated_storms(fractile):
    assert simulated_over_computed_level(replace(SEA, tp=9, gamma=1, band_hz=(0.06, 0.3)), fractile) == pytest.approx(
        1, abs=0.025
    )


def test_a_resonance_groups_the_crests_and_leaves_the_fractile_on_the_safe_side():
    assert 0.94 < simulated_over_computed_level(SEA, 0.9, motion=tertiary.Motion(**AFLOAT, roll_damping=0.1)) < 1


def test_in_a_regular_wave_on_a_fixed_wall_it_is_the_crest():
    result = solve(DEEP, tertiary.RegularWave(6, 1.5, 90), **SIDE)
    assert result.design_runup.item() > 1.03 * result.maximum.item()
    assert result.design_runup.item() == pytest.approx(result.crest.item())


def test_an_asymmetry_takes_the_place_of_the_second_order_waves():
    plain, scaled = (solve(barge(), SEA, asymmetry=factor, **SIDE) for factor in (1, 1.2))
    np.testing.assert_allclose(plain.waterline_design_runup, plain.waterline_fractile_level)
    np.testing.assert_allclose(scaled.waterline_design_runup, 1.2 * plain.waterline_fractile_level, rtol=1e-6)
    assert scaled.design_method.item() == "asymmetry"


def test_an_asymmetry_scales_the_water_and_not_the_hulls_motion():
    result = solve(barge(), tertiary.RegularWave(9, 2, 90), motion=tertiary.Motion(**AFLOAT), asymmetry=1.3, **SIDE)
    water = result.rao * np.exp(1j * np.radians(result.phase_deg))
    relative = result.relative_rao * np.exp(1j * np.radians(result.relative_phase_deg))
    assert result.design_runup.item() == pytest.approx(abs(0.3 * water + relative).item(), rel=1e-5)


def test_every_station_has_a_design_value_and_the_worst_has_the_least_margin():
    result = solve(DEEP, SEA, freeboard=[(-50, 12), (30, 12), (50, 2)], **SIDE)
    assert set(result.waterline_design_method.values) == {"wall", "open_water"}
    assert not result.waterline_design_valid[result.waterline_design_method == "open_water"].any()
    assert np.all(result.waterline_design_runup >= result.waterline_fractile_level * 0.999)
    deck = np.interp(result.waterline_x, [30, 50], [12, 2])
    np.testing.assert_allclose(result.waterline_design_margin, deck - result.waterline_design_runup, atol=1e-5)
    assert result.worst_design_margin == pytest.approx(result.waterline_design_margin.min().item())
    assert result.worst_design_x > 45
    assert result.worst_design_runup < 0.9 * result.waterline_design_runup.max()


@pytest.mark.parametrize(
    ("deck", "expected"),
    [
        ([(-50, 6), (20.3, 6), (20.3, 8), (50, 8)], set()),
        ([(-50, 6), (20.2, 6), (20.3, 4), (20.4, 6), (50, 6)], {"deck_between_stations"}),
        ([(0, 6), (100, 8)], {"short_deck_line"}),
    ],
)
def test_a_deck_line_that_does_not_fit_the_stations_is_warned_of(deck, expected):
    assert {code for code in codes(solve(DEEP, SEA, freeboard=deck, **SIDE)) if "deck" in code} == expected


def test_breaking_is_judged_by_the_slope_which_short_waves_govern():
    mild, steep = (solve(DEEP, replace(SEA, hs=hs, tp=6), **SIDE) for hs in (2, 4.5))
    assert "breaking" in codes(steep) - codes(mild)
    assert mild.design_valid
    assert not steep.design_valid
    slopes = (steep.wavenumber * steep.amplitude * steep.waterline_rao) ** 2
    assert steep.breaking_share == pytest.approx(np.exp(-(0.45**2) / slopes.sum("frequency").max().item()), rel=0.02)


@pytest.mark.parametrize(("steepness", "breaks"), [(0.04, False), (0.058, True)])
def test_a_regular_wave_is_flagged_from_the_same_slope(steepness, breaks):
    result = solve(DEEP, tertiary.RegularWave(7, steepness=steepness, direction_deg=90), **SIDE | {"upwave": 30})
    slope = (result.wavenumber * result.amplitude * result.waterline_rao).max()
    assert slope < 0.6
    assert (slope > 0.45) == ("breaking" in codes(result)) == (not result.design_valid) == breaks


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
@pytest.mark.parametrize("motion", ["", MOTION])
def test_a_run_at_the_limiting_height_has_no_margin(tmp_path, motion):
    criteria = "\n[statistics]\nfreeboard = 4\nlimiting_hs = true\n"
    text = CASE + STORM + "spreading_n = 10\n" + motion + criteria
    wave, storm = each_wave(tertiary.run_case(write_case(tmp_path, text), report=False))
    assert storm.limiting_status == "found"
    assert wave.limiting_hs != wave.limiting_hs_linear
    text = text.replace("hs = 3.0", f"hs = {storm.limiting_hs.item()}").replace("true", "false")
    text = text.replace("steepness = 0.03", f"height = {wave.limiting_hs.item()}")
    np.testing.assert_allclose(tertiary.run_case(write_case(tmp_path, text)).worst_design_margin, 0, atol=0.04)
