"""`tertiary simulate` from a case file to its outputs, on small, coarse tanks."""

import re
import warnings
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from small import CASE, MOTION, read_csv, write_case

import tertiary
from tertiary.runs.folder import write_outputs
from tertiary.tank import analysis
from tertiary.tank.cells import Cells
from tertiary.tank.incident import draw_components
from tertiary.tank.model_values import crest_level, model_values
from tertiary.tank.outcome import run_trial
from tertiary.tank.planning import plan_tank
from tertiary.tank.running import Run, run_tank

BLOCK = """
[water]
depth = 0.5

[hull]
box = { length = 0.8, beam = 1.6, draught = 0.5 }
panel_size = 0.2

[gauges]
middle = [-0.4, 0]
"a & <b>" = [-0.4, -0.2]

[domain]
upwave = 1.5
"""
REGULAR = '[[waves]]\nname = "swell"\nkind = "regular"\nperiod = 1\nsteepness = 0.03\n'
SEA = '[[waves]]\nname = "sea"\nkind = "jonswap"\nhs = 0.03\ntp = 1\nband_hz = [0.8, 1.2]\ncomponents = 2\n'
QUICK = {"periods": 20, "refinement": 0.5}
FLAGS = ("--periods", 20, "--refinement", 0.5)


def trial_of(folder, text, **options):
    return plan_tank(write_case(folder, text), **options).trials[0]


@pytest.fixture(scope="module", autouse=True)
def without_the_models_own_page():
    """It is slow, and has tests of its own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "tertiary.tank.simulation.write_outputs", lambda *given, report: write_outputs(*given, report=False)
        )
        yield


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        case = write_case(folder, BLOCK + REGULAR + SEA)
        return tertiary.simulate(case, folder / "out", **QUICK), folder / "out"


def test_the_table_has_each_wave_and_gauge_in_order_with_the_model_beside_it(simulated):
    simulation, folder = simulated
    rows, model = read_csv(folder / "simulation.csv"), tertiary.open_result(folder / "result.nc")
    assert [(row["wave"], row["gauge"]) for row in rows] == [
        (wave, gauge) for wave in ("swell", "sea") for gauge in ("middle", "a & <b>")
    ]
    swell, sea = rows[0], rows[2]
    assert float(swell["model_rao"]) == pytest.approx(tertiary.select_wave(model, "swell").rao.values[0, 0], rel=1e-5)
    assert float(swell["rao"]) == pytest.approx(float(swell["model_rao"]), rel=0.08)
    assert 0 < float(swell["lag_deg"]) < 30
    assert float(swell["crest_m"]) > float(swell["rao"]) * float(swell["incident_height_m"]) / 2
    assert float(sea["significant_height_m"]) == pytest.approx(float(sea["model_significant_height_m"]), rel=0.1)
    assert 0 < float(sea["ratio_error"]) < 0.05
    assert np.isnan([float(sea["rao"]), float(swell["ratio"]), float(sea["crest_1_percent_m"])]).all()
    with xr.open_dataset(folder / "simulation.nc") as stored:
        xr.testing.assert_equal(stored.rao, simulation.rao)


def test_the_page_holds_its_pictures_and_keeps_names_as_text(simulated):
    page = (simulated[1] / "simulation.html").read_text(encoding="utf-8")
    assert "<b>" not in page
    for picture in ("Build-up at middle", "Wave height in the tank and the model", "Crests at middle"):
        assert picture in page


def test_compare_gives_back_the_tanks_rao(simulated, command, tmp_path):
    folder = simulated[1]
    rows = read_csv(folder / "simulation.csv")[:2]
    assert command("compare", folder, folder / rows[0]["records"], "--wave", "swell", "--out", tmp_path)[0] == 0
    found = [float(row["records_rao_mean"]) for row in read_csv(tmp_path / "compare.csv")]
    assert found == pytest.approx([float(row["rao"]) for row in rows], rel=2e-3)


def test_the_models_sea_is_cut_to_the_tanks_band_and_its_crests_lead_to_the_design_runup(simulated):
    sea = tertiary.select_wave(tertiary.open_result(simulated[1] / "result.nc"), "sea")
    share = -np.expm1(np.log(sea.fractile.item()) * sea.zero_crossing_period.values / sea.storm_duration.item())
    np.testing.assert_allclose(crest_level(sea, share), sea.design_runup, rtol=1e-4)
    np.testing.assert_allclose(model_values(sea)["significant_height_m"], sea.significant_height, rtol=1e-5)
    lower_bin = model_values(sea.isel(frequency=[0]))["significant_height_m"]
    assert np.all(lower_bin < 0.8 * sea.significant_height.values)


def test_the_linear_run_meets_the_exact_solution(tmp_path):
    """From the integral equation of the block's plan, good to 0.1 %."""
    text = BLOCK.replace("0.5", "0.3").replace("1.6", "3.2").replace("0.8", "1.6").replace("-0.4", "-0.8")
    trial = trial_of(tmp_path, text.replace("-0.2]", "0.8]") + REGULAR)
    layout = trial.layout.linear
    run = run_tank(layout, draw_components(layout, 0), trial.points, nonlinear=False)
    assert analysis.regular_values(layout, run, run)["rao"] == pytest.approx([2.090, 2.015], rel=0.015)


@pytest.mark.parametrize("water", ["[water]\ndepth = 0.5\n", ""], ids=["shallow", "deep"])
def test_with_water_under_the_keel_the_linear_run_meets_the_panel_method(water, tmp_path):
    barge = BLOCK[BLOCK.index("[hull]") :].replace("draught = 0.5", "draught = 0.12").replace("0.2\n", "0.06\n")
    case = write_case(tmp_path, water + barge + REGULAR.replace("0.03", "1e-5"))
    trial = plan_tank(case).trials[0]
    layout = trial.layout.linear
    run = run_tank(layout, draw_components(layout, 0), trial.points, nonlinear=False)
    by_panels = tertiary.run_case(case).rao_linear.values.ravel()
    assert analysis.regular_values(layout, run, run)["rao"] == pytest.approx(by_panels, rel=0.015)


def test_turning_the_block_and_the_waves_together_changes_nothing(tmp_path):
    turned = BLOCK.replace("length = 0.8, beam = 1.6", "length = 1.6, beam = 0.8")
    turned = turned.replace("[-0.4, 0]", "[0, -0.4]").replace("[-0.4, -0.2]", "[0.2, -0.4]")
    first, second = trial_of(tmp_path, BLOCK + REGULAR), trial_of(tmp_path, turned + REGULAR + "direction_deg = 90")
    assert first.layout.cells == second.layout.cells
    np.testing.assert_allclose(first.points, second.points, atol=1e-9)


def test_a_spread_sea_has_its_height_and_its_spreading_and_follows_the_seed(tmp_path):
    layout = trial_of(tmp_path, BLOCK + SEA + "spreading_n = 10").layout
    waves = draw_components(layout, 1)
    energy = abs(waves.amplitude) ** 2
    assert energy.sum() == pytest.approx(np.sum(layout.sea.amplitude**2), rel=0.01)
    # The mean of cos²θ under cosⁿθ is (n + 1) / (n + 2).
    cosine = waves.along / np.hypot(waves.along, waves.across)
    assert np.average(cosine**2, weights=energy) == pytest.approx(11 / 12, abs=0.01)
    assert np.array_equal(waves.amplitude, draw_components(layout, 1).amplitude)
    assert not np.allclose(waves.amplitude, draw_components(layout, 2).amplitude)


def test_a_spread_sea_arrives_in_the_tank_as_it_was_asked_for(tmp_path):
    trial = trial_of(tmp_path, BLOCK.replace("1.6", "0.8") + SEA + "spreading_n = 10", **QUICK)
    layout = trial.layout
    waves = draw_components(layout, 0)
    empty = replace(layout, cells=Cells(*(replace(axis, solid=range(0)) for axis in vars(layout.cells).values())))
    run = run_tank(empty, waves, np.zeros((1, 2)), nonlinear=False)
    part = slice(-layout.analysed_steps, None)
    assert np.std(run.gauges[part, 0] - run.incident[part]) < 0.1 * np.std(run.incident[part])


def test_the_crests_and_their_errors_are_those_of_a_gaussian_sea(tmp_path):
    layout = trial_of(tmp_path, BLOCK + SEA, periods=400).layout
    time = layout.time_step * np.arange(1, layout.steps + 1)
    records = np.column_stack([draw_components(layout, seed).at_origin(time) for seed in range(3)])
    run = Run(time, records, records, records[:, 0], time < 0, records)
    values = analysis.sea_values(layout, run, run)
    rayleigh = values["significant_height_m"] / 4 * np.sqrt(-2 * np.log(0.1))
    assert np.all(abs(values["crest_10_percent_m"] - rayleigh) < 3 * values["crest_10_percent_error_m"])
    assert np.all(values["crest_10_percent_error_m"] < 0.08 * rayleigh)


@pytest.mark.parametrize(("sway", "creep", "settled"), [(0.03, 0, True), (0, 0.0015, False)])
def test_a_seiche_is_not_taken_for_drift_and_a_slow_creep_is(sway, creep, settled, tmp_path):
    layout = trial_of(tmp_path, BLOCK + REGULAR, periods=80).layout
    time = layout.time_step * np.arange(1, layout.steps + 1)
    incident = np.cos(2 * np.pi * time)[:, None]
    gauge = 2 * np.cos(2 * np.pi * time - sway * np.sin(2 * np.pi * (time - time[-1]) / 20) - creep * time)[:, None]
    run = Run(time, gauge, incident, incident[:, 0], time < 0, gauge)
    assert analysis.regular_values(layout, run, run)["settled"] == [settled]


def test_breaking_and_an_unsettled_record_are_reported(tmp_path):
    outcome = run_trial(trial_of(tmp_path, BLOCK + REGULAR.replace("0.03", "0.075"), **QUICK), 0)
    assert outcome.values["breaking_share"][0] > 0.05
    assert {"tank_breaking", "tank_unsettled"} <= {notice.code for notice in outcome.notices}


def test_a_tank_that_blows_up_says_so_and_gives_no_numbers(tmp_path, command):
    case = write_case(tmp_path, BLOCK.replace("0.5", "0.1") + REGULAR.replace("steepness = 0.03", "height = 0.07"))
    status, printed = command("simulate", case, "--out", tmp_path / "out", *FLAGS)
    assert status == 3
    assert "blew up" in printed
    row = read_csv(tmp_path / "out/simulation.csv")[0]
    assert (row["status"], row["rao"], row["crest_m"], row["records"]) == ("blew_up", "nan", "nan", "")


def test_a_floating_hull_is_refused_with_a_box_that_is_taken(tmp_path, command):
    status, printed = command("simulate", write_case(tmp_path, CASE + MOTION), "--out", tmp_path / "out")
    assert status == 2
    assert not (tmp_path / "out").exists()
    offered = re.search(r"\[hull\].*?\}", printed, re.DOTALL)[0]
    block = trial_of(tmp_path, offered + "\n" + CASE[CASE.index("[gauges]") :]).layout.block
    assert (block.length, block.face, block.draught) == (30, 100, 6)


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (BLOCK + REGULAR + "direction_deg = 40", (), "direction_deg = 0"),
        (BLOCK.replace("[hull]", '[[bodies]]\nname = "a"\n[bodies.hull]') + REGULAR, (), "only one fixed box"),
        (BLOCK + REGULAR, ("--wave", "storm"), "storm"),
        (BLOCK + REGULAR, ("--periods", 1), "periods"),
        (BLOCK + REGULAR, ("--seed", -1), "seed"),
        (BLOCK + REGULAR, ("--refinement", "nan"), "refinement"),
        (BLOCK.replace("upwave = 1.5", "upwave = 100") + SEA, ("--periods", 10000, "--refinement", 4), "the limit is"),
    ],
)
def test_what_cannot_run_is_refused_beforehand(text, flags, cause, tmp_path, command):
    status, printed = command("simulate", write_case(tmp_path, text), "--out", tmp_path / "out", *flags)
    assert status == 2
    assert cause in " ".join(printed.split())


def test_a_dry_run_says_how_long_and_writes_nothing(tmp_path, command):
    case = write_case(tmp_path, BLOCK + REGULAR)
    status, printed = command("simulate", case, "--out", tmp_path / "out", "--dry-run")
    assert status == 0
    assert "will take about" in printed
    assert not (tmp_path / "out").exists()
