"""Return values and limiting heights, from a case file to the tables, the terminal and the report."""

import html
import json
import re
import shutil
import warnings
from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest
from matplotlib.figure import Figure
from small import read_csv

import tertiary
from tertiary import plots
from tertiary.batch import tasks
from tertiary.design.long_term import long_term_of
from tertiary.design.outcome import outcomes_of
from tertiary.results.theories import ByTheory
from tertiary.results.vtu import write_surface

SITE = """
[hull]
box = { length = 20, beam = 30, draught = 5 }
panel_size = 8
[gauges]
front = [-10, 0]
[[waves]]
name = "site"
kind = "scatter"
path = "seas.csv"
spreading_n = 10
band_hz = [0.09, 0.2]
components = 3
[domain]
upwave = 100
[statistics]
freeboard = [[-10, 9], [0, 2], [10, 2]]
return_periods = [1, 100]
limiting_hs = true
"""
SEAS = "Hs,Tp,direction,count\n1.2,8,0,900\n1.4,8,0,90\n1.5,8,45,10\n2.5,8,45,0\n"
NAMES = [f"site[hs={hs},tp=8,direction_deg={to}]" for hs, to in ((1.2, 0), (1.4, 0), (1.5, 45), (2.5, 45))]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, private_cache):
    folder = tmp_path_factory.mktemp("site")
    (folder / "seas.csv").write_text(SEAS)
    (folder / "site.toml").write_text(SITE)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        tertiary.run_case(folder / "site.toml", folder / "run", report=False)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return tertiary.open_result(folder / "run")


def text_of(folder, section):
    page = (folder / "report.html").read_text(encoding="utf-8").split(f'id="{section}">')[1].split("</section")[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())


def polar():
    return Figure().subplots(subplot_kw={"projection": "polar"})


def without_tertiary(result, *lost):
    waves = outcomes_of(result)
    for at in lost:
        linear = waves[at].levels.linear
        unknown = replace(linear, **{name: np.nan * values for name, values in vars(linear).items()})
        waves[at] = replace(waves[at], status="not_converged", converged=False, levels=ByTheory(linear, unknown))
    return waves


@pytest.mark.parametrize("theory", ["", "_linear"])
def test_one_crest_passes_the_return_value_by_the_other_tables(folder, theory):
    probability = dict(zip(NAMES, (0.9, 0.09, 0.01, 0), strict=True))
    for short, long, place in (("runup", "long_term", "gauge"), ("waterline", "long_term_waterline", "distance_m")):
        states = read_csv(folder / "run" / f"{short}.csv")
        for row in read_csv(folder / "run" / f"{long}.csv")[::7]:
            level, seconds = float(row[f"runup{theory}_m"]), float(row["return_period_years"]) * 31_557_600
            crests = sum(
                probability[state["wave"]]
                * seconds
                / float(state[f"relative_zero_crossing_period{theory}_s"])
                * np.exp(-8 * (level / float(state[f"relative_significant_height{theory}_m"])) ** 2)
                for state in states
                if state[place] == row[place]
            )
            assert crests == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("rule", [{}, {"asymmetry": 1.2}])
def test_the_crest_of_a_return_value_is_that_of_a_storm_with_the_same_level(rule, tmp_path):
    """One sea state all year, and the same sea as a storm whose fractile gives that first harmonic."""
    (tmp_path / "seas.csv").write_text("Hs,Tp,count\n1.5,8,1\n")
    text = SITE.replace("limiting_hs = true", "".join(f"{key} = {value}" for key, value in rule.items()))
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        for storm in ("", f"\nduration = 864000\nfractile = {np.exp(-10 / 365.25)}"):
            (tmp_path / "one.toml").write_text(text.replace("spreading_n = 10", "") + storm)
            found.append(tertiary.run_case(tmp_path / "one.toml"))
        year = tertiary.return_values(found[0], 1).squeeze()
    np.testing.assert_allclose(year["waterline_runup"], found[1]["waterline_fractile_level"][0], rtol=1e-4)
    np.testing.assert_allclose(year["waterline_design_runup"], found[1]["waterline_design_runup"][0], rtol=0.002)
    assert year["design_runup"] > 1.05 * year["runup"]


def test_the_worst_point_has_the_least_margin_and_not_the_highest_water(folder):
    row = read_csv(folder / "run" / "long_term.csv")[-1]
    stations = [
        each for each in read_csv(folder / "run" / "long_term_waterline.csv") if each["return_period_years"] == "100"
    ]
    least = min(float(each["design_margin_m"]) for each in stations)
    assert float(row["worst_design_margin_m"]) == pytest.approx(least, abs=1e-4)
    assert float(row["worst_design_runup_m"]) < max(float(each["design_runup_m"]) for each in stations) - 0.1
    assert NAMES[3] not in row.values()
    summary = json.loads((folder / "run" / "summary.json").read_text(encoding="utf-8"))
    assert summary["long_term"][-1]["worst"]["design_margin_m"] == pytest.approx(least, abs=1e-4)
    assert "short_climate" in [each["code"] for each in summary["warnings"]]


def test_a_sea_state_without_a_tertiary_result_is_kept_and_named(result):
    whole = long_term_of(outcomes_of(result)).values[-1]
    partial = long_term_of(without_tertiary(result, 2))
    assert partial.values[-1].worst.tertiary.runup == pytest.approx(whole.worst.tertiary.runup, rel=0.05)
    assert not partial.values[-1].complete[whole.worst.tertiary.row]
    assert "too_low" in [flag.code for flag in partial.values[-1].flags_at(whole.worst.tertiary.row)]
    assert ["Hs 1.5 m" in each.message for each in partial.notices if each.code == "long_term_incomplete"] == [True]

    none = long_term_of(without_tertiary(result, 0, 1, 2))
    assert np.isnan(none.values[-1].levels.tertiary.design_runup).all()
    assert none.values[-1].worst.linear.runup == whole.worst.linear.runup
    assert "linear only" in none.notices[0].message
    assert long_term_of(without_tertiary(result, 3)).values[-1].complete.all()


def test_a_mild_sea_without_a_tertiary_result_leaves_the_value_complete(result):
    waves = without_tertiary(result, 0)
    linear = waves[0].levels.linear
    mild = replace(linear, relative_significant_height=linear.relative_significant_height / 3)
    waves[0] = replace(waves[0], levels=replace(waves[0].levels, linear=mild))
    found = long_term_of(waves)
    assert {each.code for each in found.notices} == {"long_term_stand_in", "short_climate"}
    assert found.values[-1].complete.all()


def test_a_diagram_that_reaches_into_its_tail_gives_no_warning(result):
    waves = zip(outcomes_of(result)[:2], (1, 1e-12), strict=True)
    assert long_term_of([replace(each, facts=replace(each.facts, probability=p)) for each, p in waves]).notices == []


def test_a_script_gets_other_return_periods_or_a_reason(result, folder):
    with pytest.warns(tertiary.TertiaryWarning, match="highest Hs"):
        values = tertiary.return_values(result, [100, 25])
    level = values["design_runup"].sel(group="site", gauge="front")
    assert level[0] == pytest.approx(float(read_csv(folder / "run" / "long_term.csv")[-1]["design_runup_m"]))
    assert level[1] < level[0]
    for arguments, cause in (
        ((result.isel(wave=[0, 1]),), "add up to 0.99"),
        ((result, -1), "return_periods"),
        ((result, "ten"), "return_periods"),
        ((tertiary.open_result(Path(__file__).parents[1] / "stored/1"),), "scatter diagram with counts"),
    ):
        with pytest.raises(tertiary.InputError, match=cause):
            tertiary.return_values(*arguments)


def test_the_limits_are_tabulated_and_drawn_once_for_each_direction(folder, result):
    rows = read_csv(folder / "run" / "limiting.csv")
    assert [row["direction_deg"] for row in rows] == ["0", "45"]
    limits = result["limiting_hs"].values[[0, 2]]
    assert [float(row["limiting_hs_m"]) for row in rows] == pytest.approx(limits)
    curve = next(line for line in plots.plot_limiting(result, polar()).lines if line.get_label() == "Tp 8 s")
    angle, height = curve.get_xydata()[np.isfinite(curve.get_ydata())].T
    assert (np.degrees(angle[[0, -1]]), height[[0, -1]]) == (pytest.approx([0, 45]), pytest.approx(limits))

    lost = result.assign(limiting_hs=result["limiting_hs"] * np.nan, limiting_status=("wave", ["not_converged"] * 4))
    assert "unknown" in plots.plot_limiting(lost, Figure().subplots(), against="period").get_legend_handles_labels()[1]
    with pytest.raises(tertiary.InputError, match="must be polar"):
        plots.plot_limiting(result, Figure().subplots())


def test_the_polar_plot_holds_the_seas_energy_in_its_direction(result):
    wave = tertiary.select_wave(result, NAMES[2])
    mesh = plots.plot_sea(result, polar(), wave=NAMES[2]).collections[0]
    angle, frequency = np.array(mesh.get_coordinates()[0, :, 0]), np.array(mesh.get_coordinates()[:, 0, 1])
    variance = np.diff(frequency) @ mesh.get_array().data * np.degrees(np.diff(angle))
    assert frequency[[0, -1]].tolist() == pytest.approx([0.09, 0.2])
    assert variance.sum() == pytest.approx((wave["amplitude"] ** 2).sum().item() / 2)
    moment = variance @ np.exp(0.5j * (angle[1:] + angle[:-1])) / variance.sum()
    assert np.angle(moment, deg=True) == pytest.approx(45, abs=0.1)
    assert np.degrees(np.sqrt(2 - 2 * abs(moment))) == pytest.approx(wave["spreading_deg"].item(), abs=0.5)


def test_the_side_view_shows_the_worse_side_and_the_deck(result):
    wave = tertiary.select_wave(result, NAMES[2])
    lines = {line.get_label(): line.get_xydata().T for line in plots.plot_deck(result, Figure().subplots()).lines}
    x, height = lines["tertiary"]
    np.testing.assert_allclose(lines["deck"][1], np.interp(x, [-10, 0], [9, 2]), atol=1e-5)
    assert (np.interp(wave["waterline_x"], x, height) >= wave["waterline_design_runup"] - 1e-5).all()
    assert np.min(lines["deck"][1] - height) == pytest.approx(wave["worst_design_margin"].item(), abs=1e-4)


def test_a_spread_sea_has_no_phase_to_draw(result, tmp_path):
    for draw, options in ((plots.plot_lag, {}), (plots.plot_field, {"quantity": "lag"})):
        with pytest.raises(tertiary.InputError, match="its own lag"):
            draw(result, Figure().subplots(), **options)
    write_surface(tertiary.select_wave(result, NAMES[0]), tmp_path / "surface.vtu")
    arrays = meshio.read(tmp_path / "surface.vtu").point_data
    assert "height_ratio" in arrays
    assert all(np.isfinite(values).all() for values in arrays.values())


def test_a_batch_says_why_it_has_no_return_values_and_then_gives_those_of_a_run(
    study, inline, no_files, folder, result
):
    study.write("seas.csv", SEAS)
    cases = [study.write("site.toml", SITE)]
    inline.intercept = lambda task: (
        tasks.Failure("out of memory") if isinstance(task, tasks.WaveTask) and task.problem.name == NAMES[1] else None
    )
    ended = study.run(cases=cases)
    assert "site / site has no return values, because 1 of its 3 sea states" in ended.err
    assert not (study.out / "long_term.csv").exists()

    inline.intercept = lambda task: None
    ended = study.run(cases=cases, report=True)
    for name in ("long_term.csv", "limiting.csv"):
        for ours, theirs in zip(read_csv(study.out / name), read_csv(folder / "run" / name), strict=True):
            assert ours.pop("case") == "site"
            for key, text in ours.items():
                assert text == theirs[key] or float(text) == pytest.approx(float(theirs[key]), rel=1e-4)

    assert result["worst_design_margin"].idxmin() == NAMES[3]
    margin = float(read_csv(study.out / "long_term.csv")[-1]["worst_design_margin_m"])
    answer, leading = text_of(study.out, "answer"), "Hs 1.5 m, Tp 8 s, towards 45°"
    assert ended.out.startswith(f"\n100-year design margin: {margin:.2f} m")
    assert f"{-margin:.2f} m above the deck" in answer
    assert leading in ended.out
    assert leading in answer
    assert NAMES[2] in text_of(study.out, "long-term")
    assert f"{result['limiting_hs'].min().item():.2f}" in text_of(study.out, "limiting")


def test_a_batch_of_the_first_release_resumes(study, inline):
    shutil.copytree(Path(__file__).parents[1] / "stored/1/batch", study.out)
    then, before = tertiary.open_result(study.out / "site"), study.rows()
    assert study.run(cases=[study.write("site.toml", then.attrs["case_text"])]).status == 0
    assert inline.waves == then["wave"].values.tolist()  # its numbers may since have been corrected
    for old, new in zip(before[:2], study.rows(), strict=True):
        assert float(new["worst_runup_m"]) == pytest.approx(float(old["worst_runup_m"]), rel=0.05)
        assert float(new["worst_design_runup_m"]) > float(new["worst_runup_m"])
    assert "design_runup" in tertiary.open_result(study.out / "site")
