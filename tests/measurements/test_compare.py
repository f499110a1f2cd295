import csv
import runpy
import tomllib
from pathlib import Path

import numpy as np
import pytest
import typer
from matplotlib.figure import Figure
from typer.testing import CliRunner

import tertiary
from tertiary.cli.compare import compare
from tertiary.errors import InputError, TertiaryWarning
from tertiary.measurements import Records, compare_records, plot_comparison, read_records
from tertiary.results.netcdf import save_result
from tertiary.results.variables import build_dataset
from tertiary.results.waves import notices_of, stack_waves

EXAMPLE = Path(__file__).parents[2] / "cases" / "records" / "synthetic-white-noise.csv"
MAKER = runpy.run_path(str(EXAMPLE.with_name("make_synthetic.py")))
BINS = 0.3 + 1.4 * (np.arange(17) + 0.5) / 17


def result(frequency=BINS, gauges=("centre",), scale=1, name="white", height=0.0417, converged=True, direction=0):
    """What a solve gives, if the example's formula were the tertiary answer."""
    frequency = np.asarray(frequency)
    exact = np.outer(MAKER["response"](frequency), np.ones(len(gauges))) * (1 if converged else np.nan)
    k, table = (2 * np.pi * frequency) ** 2 / 9.81, ("frequency", "gauge")
    scalars = {"wave": name, "converged": converged, "warnings": "[]", "direction_deg": direction, "gravity": 9.81}
    scalars |= {"water_depth": np.inf, "upwave": 10.0 * scale, "wave_height": height * scale}
    scalars |= {"origin_x": 0.0, "origin_y": 0.0, "self_interaction": "continuous" if len(k) > 1 else "discrete"}
    variables = {key: ((), value) for key, value in scalars.items()} | {
        "frequency": (("frequency",), frequency / scale**0.5),
        "amplitude": (("frequency",), np.full(len(k), height * scale / (np.sqrt(8 * len(k)) if len(k) > 1 else 2))),
        "wavenumber": (("frequency",), k / scale),
        "bin_width": (("frequency",), np.full(len(k), 0.08 if len(k) > 1 else np.nan)),
        "iteration": (("iteration",), [1]),
        "gauge": (("gauge",), list(gauges)),
        "gauge_x": (("gauge",), np.full(len(gauges), -0.8005 * scale * np.cos(np.radians(direction)))),
        "gauge_y": (("gauge",), np.full(len(gauges), -0.8005 * scale * np.sin(np.radians(direction)))),
        "rao": (table, abs(exact)),
        "phase_deg": (table, np.angle(exact, deg=True)),
        "rao_linear": (table, np.full(exact.shape, 2.0)),
        "phase_linear_deg": (table, np.outer(np.angle(np.exp(-0.8005j * k), deg=True), np.ones(len(gauges)))),
    }
    # A result that lacks these is taken for one of an earlier release, and migrated.
    variables |= dict.fromkeys(("design_runup", "crest_factor"), (("gauge",), np.full(len(gauges), np.nan)))
    return build_dataset(variables, "box")


def regular_records(probe=0.0, names=("centre",)):
    time = 0.05 * np.arange(1200)
    wave = 0.02 * np.exp(-2j * np.pi * time)
    k = (2 * np.pi) ** 2 / 9.81
    incident = wave * np.exp(1j * k * (1 - (0.02 * k) ** 2) * probe)  # Stokes' wavenumber
    return Records(time, incident.real, dict.fromkeys(names, (wave * MAKER["response"](1.0)).real))


def misfit(comparison):
    turn = np.radians(comparison.phase_mean_deg - comparison.phase_deg)
    return float(abs(comparison.rao_mean / comparison.rao * np.exp(1j * turn) - 1).max(skipna=False))


def codes(comparison):
    return [notice.code for notice in notices_of(comparison)]


@pytest.fixture(scope="module")
def example():
    return read_records(EXAMPLE)


@pytest.fixture
def command(tmp_path):
    app = typer.Typer()
    app.command()(compare)

    def command(waves, *arguments):
        save_result(stack_waves(waves), tmp_path / "result.nc")
        return CliRunner().invoke(app, [str(tmp_path), *map(str, arguments)], catch_exceptions=False).output

    return command


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_example_is_labelled_and_is_what_its_script_makes():
    assert EXAMPLE.read_text(encoding="utf-8").startswith("# SYNTHETIC")
    made = np.loadtxt(MAKER["table"]().splitlines()[2:], delimiter=",")
    np.testing.assert_allclose(np.loadtxt(EXAMPLE, delimiter=",", skiprows=2), made, atol=0.11)


def test_the_example_fits_the_shipped_case(example):
    case = tomllib.loads((EXAMPLE.parents[1] / "basin-white-noise.toml").read_text(encoding="utf-8"))
    assert [case["gauges"][name] for name in example.gauges] == [[MAKER["GAUGE_X"], 0]]


def test_the_command_recovers_a_known_rao_within_two_percent(command, tmp_path):
    output = command([result(scale=60), result([1.0], name="other")], EXAMPLE, "--wave", "white", "--scale", 60)
    found = rows(tmp_path / "compare.csv")
    assert [float(row["frequency_hz"]) for row in found] == pytest.approx(BINS / 60**0.5)
    assert [float(row["records_rao_mean"]) for row in found] == pytest.approx(abs(MAKER["response"](BINS)), rel=0.02)
    assert all(float(row["coherence"]) > 0.98 and row["upwave_m"] == "600" and not row["warnings"] for row in found)
    assert len(rows(tmp_path / "compare_windows.csv")) == 17 * int(found[0]["windows"])
    assert (tmp_path / "compare.png").read_bytes().startswith(b"\x89PNG")
    assert f"{float(found[3]['records_rao_mean']):.3g}" in output


def test_names_stay_text_and_an_unconverged_result_is_flagged(command, tmp_path):
    name, records = "=1+[/b] $\\oops{$", regular_records()
    columns = np.column_stack([records.time, records.incident, records.gauges["centre"]])
    np.savetxt(tmp_path / "run.csv", np.delete(columns, [600, 601], 0), delimiter=",", header="t,WG0,WG1", comments="")
    waves = [result([1.0], [name, "back"], height=0.04, converged=False, name=name)]
    options = ["--incident", "WG0", "--gauge", f"{name}=WG1", "--start", 10, "--window", 8, "--out", tmp_path / "new"]
    output = command(waves, tmp_path / "run.csv", *options)
    (row,) = rows(tmp_path / "new" / "compare.csv")
    assert (row["gauge"], row["converged"], row["windows"], row["warnings"]) == (
        f"'{name}",
        "False",
        "5",
        "records_gap",
    )
    assert all(text in output for text in ("=1+[/b]", "converged", "line 602: a gap in time"))


def test_the_command_refuses_before_it_writes(command, tmp_path):
    with pytest.raises(InputError, match="--wave, as in 'white', 'other'"):
        command([result(), result(name="other")], EXAMPLE)
    with pytest.raises(InputError, match="--out a folder"):
        command([result()], EXAMPLE, "--out", tmp_path / "result.nc")
    (tmp_path / "compare.csv").write_bytes(EXAMPLE.read_bytes())
    with pytest.raises(InputError, match="overwrite"):
        command([result()], tmp_path / "compare.csv")
    assert not (tmp_path / "compare.png").exists()


@pytest.mark.filterwarnings("error")
def test_phases_are_against_the_incident_wave_at_the_origin(example):
    assert misfit(compare_records(result(), example)) < 0.02
    omega, others = 2 * np.pi * np.fft.rfftfreq(len(example.time), example.step), 2 * np.pi * BINS
    # Longuet-Higgins and Phillips: each other wave adds a² ω min(k, k′) to the phase speed.
    faster = 0.0417**2 / 8 / 17 * np.minimum.outer(omega, others) ** 2 / 9.81 @ others
    k = omega**2 / 9.81 * (1 - 2 * faster * omega / 9.81)
    upwave = np.fft.irfft(np.fft.rfft(example.incident) * np.exp(2j * k))
    moved = Records(example.time, upwave, example.gauges)
    assert misfit(compare_records(result(direction=90), moved, incident_at=(5, -2))) < 0.02
    assert (
        misfit(compare_records(result([1.0], scale=4, height=0.04), regular_records(-3), scale=4, incident_at=(-12, 0)))
        < 1e-4
    )


def test_a_column_goes_to_one_gauge_only():
    found = compare_records(result([1.0], ["side_m", "side"], height=0.04), regular_records(0, ["side"]))
    assert found.gauge.values.tolist() == ["side"]


def test_gauges_on_a_floating_hull_go_beside_the_relative_run_up():
    wave = result([1.0], height=0.04).assign_coords(dof=["Heave"])
    curves = ["rao", "rao_linear", "phase_deg", "phase_linear_deg"]
    wave = wave.assign({f"relative_{name}": wave[name] for name in curves}).assign(rao=wave.rao / 2)
    with pytest.warns(TertiaryWarning, match="`relative`"):
        assert misfit(compare_records(wave, regular_records())) > 0.9
    relative = compare_records(wave, regular_records(), relative=True)
    assert misfit(relative) < 1e-4
    assert not codes(relative)
    assert plot_comparison(relative, Figure().subplots()).get_ylabel() == "relative RAO (m/m)"


@pytest.mark.parametrize("slip", [10, 0.001])
def test_a_gauge_in_another_unit_is_a_warning(slip):
    records = regular_records()
    records = Records(records.time, records.incident, {"centre": slip * records.gauges["centre"]})
    with pytest.warns(TertiaryWarning, match="its unit"):
        compare_records(result([1.0], height=0.04), records)


def test_a_mean_over_the_build_up_is_a_warning():
    steady = regular_records()
    records = Records(
        steady.time, steady.incident, {"centre": steady.gauges["centre"] * np.minimum(0.7 + steady.time / 100, 1)}
    )
    with pytest.warns(TertiaryWarning, match="steady part"):
        compare_records(result([1.0], height=0.04), records)
    assert not codes(compare_records(result([1.0], height=0.04), records.between(30)))


def test_a_lag_past_half_a_turn_is_drawn_unbroken(example):
    wave, more = result(), np.linspace(0, 300, 17)
    wave["phase_linear_deg"] = wave.phase_linear_deg - more[:, None]
    ax = plot_comparison(compare_records(wave, example), Figure().subplots(), quantity="phase")
    for line in ax.lines[1:]:
        assert line.get_ydata() == pytest.approx(np.degrees(0.3 * BINS**3) + more, abs=1)


@pytest.mark.filterwarnings("ignore::tertiary.errors.TertiaryWarning")
def test_the_time_series_of_a_real_solve_gives_its_rao_back():
    hull, wave = (
        tertiary.box_hull(20, 40, 5, wavelength=60, panel_size=10),
        tertiary.RegularWave(7, 2, direction_deg=30),
    )
    motion = tertiary.Motion(center_of_mass=(0, 0, -1), radii_of_gyration=(12, 6, 12))
    solved = tertiary.solve(hull, wave, gauges={"side": (-10, 5)}, motion=motion, upwave=300, fields="none")
    series = tertiary.time_series(solved, duration=200)
    for name, relative in [("elevation", False), ("relative", True)]:
        records = Records(series.time, series.incident, {"side": series[name]})
        assert misfit(compare_records(solved, records, relative=relative)) < 1e-4


def test_refusals_speak_in_the_records_own_seconds():
    with pytest.raises(InputError, match=r"window of 0\.5 s is too short for these waves\. Give at least 1 s"):
        compare_records(result([1.0], scale=49), regular_records(), scale=49, window=0.5)


def test_gauges_pair_by_name_whatever_the_case():
    with pytest.warns(TertiaryWarning, match="no gauge for 'spare'"):
        found = compare_records(
            result([1.0], ["back", "fore_port"], height=0.04), regular_records(0, ["spare", "Fore Port"])
        )
    assert (found.gauge.item(), found.column.item()) == ("fore_port", "Fore Port")
    with pytest.warns(TertiaryWarning, match="is taken as the only gauge"):
        compare_records(result([1.0], ["weather"], height=0.04), regular_records())


@pytest.mark.parametrize(
    ("wave", "options", "code"),
    [
        ({"height": 0.06}, {}, "records_height"),
        ({}, {"window": 800}, "records_windows"),
        ({"frequency": [1, 2.5]}, {}, "records_coherence"),
        ({}, {"incident_at": (-20, 0)}, "records_travel"),
    ],
)
def test_each_doubt_is_a_warning(example, wave, options, code):
    with pytest.warns(TertiaryWarning):
        assert code in codes(compare_records(result(**wave), example, **options))


@pytest.mark.parametrize(
    ("wave", "options", "message"),
    [
        ({"scale": 25}, {}, "the scale: 25 would fit"),
        ({"gauges": ["a", "b"]}, {}, "The result has 'a', 'b', and the records 'centre'"),
        ({}, {"gauges": {"centre": "WG7"}}, "no gauge 'WG7'"),
        ({}, {"scale": 0}, "scale"),
        ({}, {"window": -1}, "window"),
        ({}, {"incident_at": (1, 2, 3)}, "two numbers"),
    ],
)
def test_a_mismatch_is_named(wave, options, message):
    with pytest.raises(InputError, match=message):
        compare_records(result([1.0], **wave), regular_records(), **options)


def test_the_plot_shows_the_records_over_both_curves(example):
    comparison = compare_records(result(), example)
    rao, lag = Figure().subplots(2)
    assert plot_comparison(comparison, rao) is rao
    for line, name in zip(rao.lines, ["rao_linear", "rao", "rao_mean"], strict=True):
        assert line.get_ydata() == pytest.approx(comparison[name].values[:, 0])
    assert (rao.get_xlabel(), rao.get_ylabel()) == ("frequency (Hz)", "RAO (m/m)")
    assert "synthetic" in rao.get_title()
    plot_comparison(comparison, lag, gauge="centre", quantity="phase")
    assert lag.lines[2].get_ydata() == pytest.approx(np.degrees(0.3 * BINS**3), abs=1)
    with pytest.raises(InputError, match="'centre'"):
        plot_comparison(comparison, rao, gauge="back")
