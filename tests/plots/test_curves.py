import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from small import barge, solve

import tertiary
from tertiary import plots

STORM = "storm[hs=3,tp=8]"


def lines(ax):
    return {line.get_label(): line for line in ax.lines}


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.fixture(scope="module")
def unconverged():
    sea = tertiary.Jonswap(hs=3, tp=9, band_hz=(0.08, 0.16), components=3, direction_deg=90)
    motion = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=(10, 27, 28))
    return solve(barge(), sea, motion=motion, max_iterations=1, upwave=300, fields="peak", freeboard=5)


@pytest.mark.parametrize(
    ("draw", "options", "name"),
    [
        (plots.plot_rao, {}, "rao"),
        (plots.plot_rao, {"relative": True}, "relative_rao"),
        (plots.plot_spectra, {}, "rao"),
        (plots.plot_spectra, {"relative": True}, "relative_rao"),
    ],
)
def test_a_sea_state_is_drawn_linear_beside_tertiary(study, ax, draw, options, name):
    drawn = lines(draw(study, ax, wave=STORM, **options))
    own = tertiary.select_wave(study, STORM).sel(gauge="side")
    linear, third = drawn["linear"], drawn["tertiary, 300 m upwave"]
    for line, theory in ((linear, "_linear"), (third, "")):
        frequency, values = line.get_xydata().T
        if draw is plots.plot_rao:
            np.testing.assert_array_equal(values, own[f"fine_{name}{theory}"].sel(fine_frequency=frequency))
        else:
            height = own[name.replace("rao", "significant_height") + theory].item()
            assert 4 * np.sqrt(values @ np.gradient(frequency)) == pytest.approx(height, rel=0.01)
    assert [(line.get_color(), line.get_linestyle()) for line in (linear, third)] == [
        ("#0072B2", "--"),
        ("#D55E00", "-"),
    ]
    assert ax.get_xlabel() == "frequency (Hz)"


def test_the_default_is_the_worst_wave_at_its_worst_gauge(study, ax):
    worst = study["wave"].values[study["worst_design_margin"].values.argmin()]
    assert plots.plot_rao(study, ax).get_title("left") == f"side: {worst}"


def test_a_gauge_in_the_lee_says_so(study, ax):
    assert "back (lee)" in plots.plot_rao(study, ax, gauge="back").get_title("left")


def test_regular_waves_make_a_curve_for_each_steepness(study, ax):
    drawn = lines(plots.plot_rao(study, ax, wave="swell[period=7,steepness=0.01]"))
    assert list(drawn) == ["linear", *(f"tertiary, H/L = {percent} %" for percent in (4, 2, 1))]
    waves = [f"swell[period={period},steepness=0.02]" for period in (9, 7)]
    expected = [[1 / 9, 1 / 7], study["rao"].sel(wave=waves, gauge="side")[:, 0]]
    np.testing.assert_allclose(drawn["tertiary, H/L = 2 %"].get_xydata().T, expected)


def test_steepness_takes_the_waves_of_one_period_in_order(study, ax):
    line = lines(plots.plot_steepness(study, ax, wave="swell[period=7,steepness=0.04]"))["tertiary, 300 m upwave"]
    waves = [f"swell[period=7,steepness={steepness}]" for steepness in (0.01, 0.02, 0.04)]
    np.testing.assert_allclose(line.get_xydata().T, [[1, 2, 4], study["rao"].sel(wave=waves, gauge="side")[:, 0]])


def test_steepness_of_sea_states_is_a_ratio_of_significant_heights(study, ax):
    line = lines(plots.plot_steepness(study, ax, wave=STORM))["tertiary, 300 m upwave"]
    own = tertiary.select_wave(study, STORM)
    incident = 4 * np.sqrt(np.sum(own["amplitude"].values ** 2) / 2)
    assert line.get_ydata()[1] == pytest.approx(own["significant_height"].sel(gauge="side").item() / incident)


def test_a_list_of_solves_is_a_sweep_and_an_unconverged_one_is_no_point_on_it(ax):
    results = [
        solve(barge(), tertiary.RegularWave(period=7, steepness=steepness, direction_deg=90), upwave=300, **options)
        for steepness, options in ((0.01, {}), (0.05, {"max_iterations": 1}), (0.02, {"fields": "all"}))
    ]
    drawn = lines(plots.plot_steepness(results, ax))
    expected = [results[0]["rao"].item(), results[2]["rao"].item(), np.nan]
    np.testing.assert_allclose(drawn["tertiary, 300 m upwave"].get_ydata(), expected)
    assert drawn["tertiary: not converged"].get_xdata() == pytest.approx([5])


def test_solves_with_different_stations_make_one_map(ax):
    waves = {12: tertiary.RegularWave(period=9, height=1), 8: tertiary.RegularWave(period=7, height=1)}
    results = [solve(barge(panel_size=size), wave, upwave=100, freeboard=3) for size, wave in waves.items()]
    results[1] = results[1].isel(station=np.arange(-1, results[1].sizes["station"]))  # as a finer mesh has more
    cells = plots.plot_sea_states(results, ax, quantity="design_margin").collections[0].get_array()
    # The worst station is the first of those that are equal to 1e-5 of the run-up.
    np.testing.assert_allclose(cells[0], [result["worst_design_margin"].item() for result in results[::-1]], atol=2e-5)


def test_a_lag_past_half_a_turn_is_unbroken(study, ax):
    own = tertiary.select_wave(study, STORM)
    own = own.assign(lag_deg=own["lag_deg"].copy(data=np.repeat([[20.0], [150], [-100]], 2, axis=1)))
    assert lines(plots.plot_lag(own, ax))["tertiary, 300 m upwave"].get_ydata() == pytest.approx([20, 150, 260])


def test_rotations_are_in_degrees(study, ax):
    line = lines(plots.plot_motion(study, ax, wave=STORM, dof="Roll"))["linear"]
    expected = np.degrees(tertiary.select_wave(study, STORM)["motion_rao_linear"].sel(dof="Roll"))
    np.testing.assert_allclose(line.get_ydata(), expected)
    assert "(°/m)" in ax.get_ylabel()


def test_convergence_shows_every_pass_of_every_wave(study, ax):
    histories = plots.plot_convergence(study, ax).collections[0].get_segments()
    assert [len(history) for history in histories] == study["iterations"].values.tolist()
    assert 10 ** histories[0][0, 1] == pytest.approx(study["residual"].values[0, 0])


@pytest.mark.parametrize("name", ["rao", "lag", "spectra", "motion", "steepness", "waterline", "convergence"])
def test_an_unconverged_wave_is_flagged_and_has_no_tertiary_curve(unconverged, ax, name):
    getattr(plots, f"plot_{name}")(unconverged, ax)
    assert any("not converged" in label for label in legend(ax))
    assert not [line for line in ax.lines if line.get_color() == "#D55E00" and np.isfinite(line.get_ydata()).any()]


def test_an_unconverged_wave_has_no_tertiary_field(unconverged):
    linear, third = plots.plot_focusing(unconverged, Figure().subplots(1, 2))
    assert (len(linear.images), len(third.images)) == (1, 0)
    assert any("Not converged" in text.get_text() for text in third.texts)


@pytest.mark.parametrize("name", ["rao", "plan", "waterline", "convergence"])
def test_names_are_not_read_as_formulas(study, ax, name):
    own = tertiary.select_wave(study, STORM).assign_coords(wave=r"_$\b{$" + "\0", gauge=["x" * 500, r"_$\b{$"])
    getattr(plots, f"plot_{name}")(own, ax).figure.savefig(io.BytesIO(), format="svg")
    texts = [ax.get_title("left"), *(text.get_text() for text in ax.texts)]
    assert any(r"_$\b{$" in text for text in texts)
    assert all(len(text) < 60 and text.isprintable() for text in texts)


@pytest.mark.parametrize(
    ("draw", "options", "message"),
    [
        (plots.plot_rao, {"wave": "storm[hs=3,tp=8.5]"}, r"no wave named .* nearest is 'storm\[hs=3,tp=8\]'"),
        (plots.plot_rao, {"gauge": "sid"}, "no gauge named 'sid'. The nearest is 'side'"),
        (plots.plot_motion, {"dof": "roll"}, "nearest is 'Roll'"),
        (plots.plot_spectra, {"wave": "swell[period=7,steepness=0.01]"}, "not a sea state"),
        (plots.plot_field, {"quantity": "height"}, "`quantity` must be one of"),
        (plots.plot_focusing, {}, "must be two axes"),
        (plots.plot_sea_states, {"direction_deg": 45}, "may be 90"),
    ],
)
def test_wrong_choices_are_named(study, ax, draw, options, message):
    with pytest.raises(tertiary.InputError, match=message):
        draw(study, ax, **options)


def test_what_a_result_lacks_is_named(ax):
    bare = solve(barge(), upwave=300)
    for draw, message in ((plots.plot_field, "no fields"), (plots.plot_motion, "fixed")):
        with pytest.raises(tertiary.InputError, match=message):
            draw(bare, ax)
    with pytest.raises(tertiary.InputError, match="freeboard"):
        plots.plot_sea_states(bare, ax, quantity="margin")
    with pytest.raises(tertiary.InputError, match="not a result"):
        plots.plot_rao("result.nc", ax)
