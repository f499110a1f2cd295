import re
from dataclasses import replace

import numpy as np
import pytest
from small import AFLOAT, BEAM_WAVE, CASE, WAVELENGTH, barge, codes, solve, write_case
from small import STORM as STORM_IN_A_CASE

import tertiary
from tertiary.batch import capacity
from tertiary.cases.load import load_case
from tertiary.results.waves import notices_of
from tertiary.runs.plan import plan_case
from tertiary.solver import memory

STORM = tertiary.Jonswap(3, 9, direction_deg=90, band_hz=(0.08, 0.16), components=4)


def test_the_result_has_units_conventions_and_fields_with_the_hull_masked():
    result = solve(barge(), motion=tertiary.Motion(**AFLOAT), fields="all")
    assert "exp(-i omega t)" in result.conventions
    for name, variable in result.variables.items():
        assert variable.attrs["long_name"]
        assert variable.dtype.kind not in "fc" or variable.attrs["units"], name
    assert result.upwave == pytest.approx(10 * WAVELENGTH)
    assert result.along[0] == pytest.approx(-15 - 10 * WAVELENGTH)
    assert result.along[-1] >= 15 + 2 * WAVELENGTH
    inside = (abs(result.along) < 14) & (abs(result.across) < 47)
    outside = (abs(result.along) > 16) | (abs(result.across) > 53)
    for name in ("elevation", "elevation_linear", "envelope", "outgoing", "height_ratio"):
        assert result[name].where(inside).count() == 0
        assert result[name].notnull().where(outside, True).all()


@pytest.mark.parametrize(("direction", "place"), [(0, (-50, 0)), (90, (0, -15)), (180, (50, 0)), (-90, (0, 15))])
def test_the_default_gauge_faces_the_waves(direction, place):
    result = solve(barge(), replace(BEAM_WAVE, direction_deg=direction), upwave=100)
    np.testing.assert_allclose([result.gauge_x.item(), result.gauge_y.item()], place, atol=1e-9)


def test_the_waterline_is_flagged_in_the_lee_and_its_maximum_is_found():
    result = solve(barge(), tertiary.RegularWave(8, steepness=0.03, direction_deg=90), freeboard=4)
    behind = (result.waterline_y > 14.9) & (abs(result.waterline_x) < 49)
    assert result.waterline_lee[behind].all()
    assert not result.waterline_lee[result.waterline_y < -14.9].any()
    there = solve(
        barge(),
        tertiary.RegularWave(8, steepness=0.03, direction_deg=90),
        gauges={"worst": (result.worst_x, result.worst_y)},
    )
    assert result.worst_y == -15
    assert result.worst_runup == pytest.approx(there.rao.item() * result.amplitude.item(), rel=1e-4)
    assert result.worst_runup == result.waterline_maximum.max()
    assert result.worst_margin == pytest.approx(4 - result.worst_runup.item())


def test_duration_is_half_the_distance_that_the_energy_travels():
    assert solve(barge(), duration=100).upwave == pytest.approx(9.81 * 7 / (4 * np.pi) * 50)


def test_one_component_is_a_regular_wave():
    components = tertiary.WaveComponents([1 / 7], [0.015 * WAVELENGTH], direction_deg=90)
    assert solve(barge(), components).rao.item() == pytest.approx(solve(barge()).rao.item(), rel=1e-6)


def test_driving_the_passes_by_hand_gives_the_same_answer():
    coupled = tertiary.CoupledSolve(barge(), BEAM_WAVE, upwave=300)
    assert np.all(coupled.envelope == 1)
    linear_wave = coupled.outgoing.elevation
    coupled.step(0.5)
    with pytest.warns(tertiary.TertiaryWarning, match="did not converge"):
        assert coupled.result().rao.isnull().all()
    while not coupled.converged:
        coupled.step(0.5)
    assert abs(coupled.envelope).max() > 1.05
    assert abs(coupled.outgoing.elevation - linear_wave).max() > 0.1
    assert abs(coupled.outgoing.direction_deg.sel(along=-200, across=0, method="nearest")) > 175
    assert coupled.result().rao.item() == pytest.approx(solve(barge(), upwave=300).rao.item(), rel=2e-4)


def test_an_unconverged_iterate_is_never_an_answer():
    result = solve(
        barge(),
        STORM,
        motion=tertiary.Motion(**AFLOAT, roll_damping=0.1),
        upwave=900,
        max_iterations=2,
        freeboard=5,
    )
    assert not result.converged
    assert not result.crest_valid.any()
    assert "after 2 passes" in result.warnings.item()
    assert "Raise `max_iterations`" in result.warnings.item()
    twins = [name for name in result.data_vars if "_linear" in name and result[name].dtype.kind == "f"]
    twins.remove("limiting_hs_linear")  # only a case file asks for it
    assert len(twins) > 30
    for name in twins:
        assert result[name].notnull().any(), name
        assert result[name.replace("_linear", "")].isnull().all(), name


def test_waves_with_no_steady_state_are_reported_as_such():
    hull = tertiary.box_hull(1.601, 3.333, 0.185, wavelength=1.56, panel_size=0.3)
    wave = tertiary.RegularWave(1, steepness=0.1)
    result = solve(hull, wave, upwave=30, half_width=8, points_per_wavelength=5, max_iterations=60)
    assert not result.converged
    assert "no steady state" in result.warnings.item()


@pytest.mark.parametrize(
    ("code", "wave", "options"),
    [
        ("default_upwave", BEAM_WAVE, {"upwave": None}),
        ("narrow_domain", BEAM_WAVE, {"half_width": 70}),
        ("coarse_grid", BEAM_WAVE, {"points_per_wavelength": 4}),
        ("lee_gauge", BEAM_WAVE, {"gauges": {"behind": (0, 15)}}),
        ("breaking", replace(BEAM_WAVE, steepness=0.065), {}),
        ("shallow_water", tertiary.RegularWave(14, 1.2, 90), {"water_depth": 8}),
        ("undamped_roll", STORM, {"motion": tertiary.Motion(**AFLOAT)}),
        ("out_of_equilibrium", BEAM_WAVE, {"motion": tertiary.Motion(**AFLOAT, mass=1e7, roll_damping=0.1)}),
        ("coarse_mesh", tertiary.RegularWave(4, 0.1, 90), {}),
    ],
)
def test_each_limit_that_a_run_meets_has_its_warning(code, wave, options):
    assert code in codes(solve(barge(), wave, **{"upwave": 300, **options}))


def test_short_waves_left_out_are_warned_of_with_about_what_they_add():
    def run(top, components):
        sea = tertiary.Jonswap(2, 9, direction_deg=90, band_hz=(0.08, top), components=components)
        return solve(tertiary.box_hull(100, 30, 6, wavelength=30, panel_size=8), sea, upwave=300)

    cut, wide = run(0.14, 3), run(0.24, 8)
    said = int(re.search(r"add about (\d+) %", cut.warnings.item())[1])
    assert 100 * (wide.worst_runup / cut.worst_runup - 1).item() == pytest.approx(said, rel=0.25)
    assert "short_waves" in codes(cut) - codes(wide)


def test_a_probe_far_from_a_rolling_hull_does_not_change_the_warnings():
    sea = tertiary.Jonswap(2, 9, direction_deg=90, band_hz=(0.08, 0.14), components=3)
    options = {"upwave": 300, "motion": tertiary.Motion(**AFLOAT, roll_damping=0.05)}
    alone, probed = (solve(barge(), sea, gauges={"gauge": (0, y)}, **options) for y in (-15, -250))
    assert "short_waves" in codes(alone)
    assert [notice for notice in notices_of(probed) if notice.code != "gauge_off_hull"] == notices_of(alone)


def test_a_maximum_in_the_lee_is_warned_of():
    result = solve(barge(), tertiary.RegularWave(10, 0.1, 90), motion=tertiary.Motion(**AFLOAT), upwave=300)
    assert result.worst_y == pytest.approx(15)
    assert "lee_maximum" in codes(result)


def test_a_run_within_the_limits_has_no_warning():
    assert codes(solve(barge(), upwave=300)) == set()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"gauges": {"deck": (0, 0)}}, "'deck'.*inside the hull"),
        ({"gauges": {"odd": (0, np.nan)}}, "two finite numbers"),
        ({"gauges": [(0, -15)]}, "names to points"),
        ({"gauges": {"far": (0, -900)}, "upwave": 300}, "outside the domain"),
        ({"points": {"far": (0, -500, 5)}, "gauges": {"far": (0, -15)}, "upwave": 300}, "Point 'far' is outside"),
        ({"half_width": 40}, "does not hold the hull"),
        ({"upwave": -1}, "greater than 0"),
        ({"upwave": 100, "duration": 100}, "Keep one"),
        ({"upwave": 1e7}, "limit is 20,000,000"),
        ({"water_depth": 5}, "draught"),
        ({"self_interaction": "half"}, "discrete"),
        ({"motion": AFLOAT}, "tertiary.Motion"),
    ],
)
def test_bad_arguments_are_refused_by_name(options, words):
    with pytest.raises(tertiary.InputError, match=words):
        solve(barge(), **options)


def test_a_hull_made_for_the_sea_bed_is_refused_in_deeper_water():
    with pytest.raises(tertiary.InputError, match="same depth"):
        solve(barge(water_depth=6))


def test_what_cannot_fit_in_memory_is_refused_before_the_solve(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**9)
    with pytest.raises(tertiary.InputError, match=r"GB is free.*components on a grid"):
        solve(barge(), STORM, upwave=20_000)


def test_the_crest_estimate_holds_only_on_the_weather_side_of_a_wide_and_deep_hull():
    gauges = {"weather": (0, -15), "lee": (0, 15), "away": (0, -60)}
    wave = tertiary.RegularWave(6, steepness=0.02, direction_deg=90)
    deep = solve(tertiary.box_hull(100, 30, 12, wavelength=56), wave, gauges=gauges, upwave=200)
    assert deep.crest_valid.values.tolist() == [True, False, False]
    # A standing wave of local amplitude a has its crest at a + k a² / 2.
    local = deep.maximum.values[0]
    assert deep.crest.values[0] - local == pytest.approx(deep.wavenumber.item() * local**2 / 2, rel=0.05)
    assert not solve(barge(), wave, gauges=gauges, upwave=200).crest_valid.any()


def test_a_refusal_for_memory_names_the_gauges_when_they_take_the_room(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 10**9)
    gauges = {f"g{number}": (number / 100, -16) for number in range(1000)}
    with pytest.raises(tertiary.InputError, match="the 1,000 gauges in 30 waves") as refusal:
        solve(barge(), [STORM] * 30, gauges=gauges, upwave=100)
    assert "fields" not in str(refusal.value)


def test_a_batch_that_cannot_hold_its_results_names_the_gauges_too(monkeypatch, tmp_path):
    gauges = "\n".join(f"g{number} = [{number / 100}, -16]" for number in range(1000))
    plan = plan_case(load_case(write_case(tmp_path, CASE.replace("side = [0, -15]", gauges) + STORM_IN_A_CASE)))
    monkeypatch.setattr(capacity, "shared_bytes", lambda: 2 * memory.BASE_BYTES + 10**7)
    with pytest.raises(tertiary.InputError, match="the 1,000 gauges in 2 waves"):
        capacity.require_room_for_results(plan)
