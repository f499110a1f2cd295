import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from small import CASE, MOTION, STORM, barge, read_csv, solve, write_case

import tertiary
from tertiary.runs import folder as output
from tertiary.solver import responses

CASES = Path(__file__).parents[2] / "cases"


def test_a_run_writes_the_same_numbers_everywhere(tmp_path, command):
    extras = "[statistics]\nfreeboard = 5\n[output]\ntime_series = { duration = 60, seed = 2 }\n"
    status, text = command("run", write_case(tmp_path, CASE + STORM + MOTION + extras), "--out", tmp_path / "out")
    assert status == 0
    out = tmp_path / "out"
    assert {path.name for path in out.glob("[!.]*")} == {
        *(
            f"{name}.csv"
            for name in ("rao", "runup", "waterline", "forces", "motions", "motion_statistics", "time_series")
        ),
        *("summary.json", "result.nc", "report.html", "hull.vtu", "surface.vtu"),
    }
    motion = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=(10, 27, 28), roll_damping=0.05)
    expected = solve(barge(), gauges={"side": (0, -15)}, motion=motion, upwave=300)

    rao = read_csv(out / "rao.csv")
    assert [row["wave"] for row in rao] == ["swell"] + ["storm"] * 4
    assert {"direction_deg", "frequency_hz", "amplitude_m", "gauge", "x_m", "y_m", "converged"} < set(rao[0])
    for name in ("rao_linear", "rao", "lag_deg", "relative_rao"):
        assert float(rao[0][name]) == pytest.approx(expected[name].item(), rel=1e-6)
    assert f"{expected.rao_linear.item():#.3g}" in text
    assert f"{expected.rao.item():#.3g}" in text
    motions = read_csv(out / "motions.csv")[:6]
    assert [row["dof"] for row in motions] == ["Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw"]
    assert float(motions[3]["rao"]) == pytest.approx(expected.motion_rao.sel(dof="Roll").item(), rel=1e-6)

    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    storm = tertiary.select_wave(tertiary.open_result(out / "result.nc"), "storm")
    assert summary["format_version"] == 1
    assert summary["waves"][1]["settings"]["upwave_m"] == 300
    assert summary["waves"][1]["statistics"]["side"]["significant_height_m"] == storm.significant_height.item()
    assert f"{storm.significant_height.item():.2f}" in text
    assert float(read_csv(out / "runup.csv")[1]["margin_m"]) == pytest.approx(storm.margin.item(), rel=1e-6)
    record = [float(row["elevation_m"]) for row in read_csv(out / "time_series.csv") if row["wave"] == "storm"]
    assert record == pytest.approx(tertiary.time_series(storm, duration=60, seed=2).elevation.values, rel=1e-6)

    # A later run leaves none of an earlier one's files, and all of the user's.
    (out / "notes.txt").write_text("mine")
    assert command("run", write_case(tmp_path), "--out", out, "--no-report")[0] == 0
    assert {path.suffix for path in out.iterdir()} == {".csv", ".json", ".nc", ".txt"}
    assert not (out / "motions.csv").exists()


def test_an_unconverged_wave_is_flagged_everywhere_and_the_rest_is_written(tmp_path, command):
    case = CASE.replace("0.03", "[0.001, 0.05]") + "[solver]\nmax_iterations = 3\n"
    status, text = command("run", write_case(tmp_path, case), "--out", tmp_path, "--no-report")
    assert status == 3
    assert "not converged" in text
    assert "max_iterations" in text
    for name in ("rao", "runup", "waterline", "forces"):
        rows = read_csv(tmp_path / f"{name}.csv")
        assert (rows[0]["converged"], rows[-1]["converged"]) == ("True", "False")
        assert "not_converged" in rows[-1]["warnings"]
    assert [row["rao"] == "nan" for row in read_csv(tmp_path / "rao.csv")] == [False, True]
    assert json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))["converged"] is False


@pytest.mark.parametrize("verb", ["run", "check"])
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("upwave", "upwav", ["line 17", "upwave"]),
        ("period = 7", "period = -7", ["line 12", "period"]),
        ("[0, -15]", "[0, 0]", ["[gauges]", "'side'", "inside the hull"]),
        ("box = { length = 100, beam = 30, draught = 6 }", 'mesh = "gone.gdf"', ["gone.gdf"]),
        ("box = { length = 100, beam = 30, draught = 6 }", 'mesh = "empty.gdf"', ["[hull]", "empty.gdf"]),
        ("upwave = 300", "half_width = 20", ["'swell'", "does not hold the hull"]),
        ("[hull]", "[water]\ndepth = 4\n[hull]", ["draught"]),
        ("[gauges]", MOTION.replace("0, 0, 0", "0, 0, 15") + "[gauges]", ["[motion]", "unstable"]),
        ("[gauges]", "[output]\ntime_series = { duration = 1e9 }\n[gauges]", ["[output]", "limit"]),
        ("upwave = 300", "upwave = 1e9", ["limit"]),
    ],
)
def test_bad_input_gets_one_message_before_any_solve(tmp_path, command, monkeypatch, verb, old, new, words):
    monkeypatch.setattr(responses, "response_rows", None)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.gdf").write_text("")
    status, text = command(verb, write_case(tmp_path, CASE.replace(old, new)))
    assert status == 2
    assert text.count("\n") == 1
    for word in ["case.toml", *words]:
        assert word in text
    assert not (tmp_path / "results").exists()


def test_an_output_folder_that_is_a_file_is_refused(tmp_path, command):
    case = write_case(tmp_path)
    status, text = command("run", case, "--out", case)
    assert (status, "a file is in the way" in text) == (2, True)
    assert case.read_text() == CASE


def test_a_full_disk_leaves_the_earlier_results_whole(tmp_path, command, monkeypatch):
    out = tmp_path / "out"
    command("run", write_case(tmp_path), "--out", out, "--no-report")
    before = {path.name: path.read_bytes() for path in out.iterdir()}

    def full(path, text):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(output, "write_text", full)
    status, text = command("run", write_case(tmp_path, CASE.replace("0.03", "0.02")), "--out", out)
    assert (status, "No space left" in text) == (1, True)
    assert {path.name: path.read_bytes() for path in out.iterdir()} == before


def test_names_stay_text(tmp_path, command):
    case = CASE.replace("side =", '"=1+1" = [5, -15]\n"[/bold] :smile:" =')
    status, text = command("run", write_case(tmp_path, case), "--out", tmp_path, "--no-report")
    assert (status, "[/bold] :smile:" in text) == (0, True)
    assert read_csv(tmp_path / "rao.csv")[0]["gauge"] == "'=1+1"


def test_without_a_cache_the_waves_of_a_case_still_share_their_responses(tmp_path, monkeypatch):
    solved, real = [], responses.response_rows
    monkeypatch.setattr(responses, "response_rows", lambda setup, omega: solved.append(omega) or real(setup, omega))
    monkeypatch.setenv("TERTIARY_CACHE_DIR", str(tmp_path / "cache"))
    case = write_case(tmp_path, CASE.replace("= 90", "= [60, 90]").replace("period = 7", "period = [7, 8]"))
    assert tertiary.run_case(case, cache=False).sizes["wave"] == 4
    assert len(solved) == 2
    assert list(tmp_path.iterdir()) == [case]


def test_check_tells_the_facts_and_the_warnings(tmp_path, command):
    status, text = command("check", write_case(tmp_path, CASE + STORM + MOTION.replace("roll_damping = 0.05", "")))
    assert status == 0
    for fact in ("box 100 x 30 x 6 m", "6.00 m", "18,000 m³", "9.50 m transverse", "in bins", "GB", "roll_damping"):
        assert fact in text


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_shipped_cases_are_valid(case, command):
    assert command("check", case)[0] == 0


def test_the_program_runs_in_a_console_without_unicode(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "tertiary", "check", write_case(tmp_path)],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"The case is valid" in done.stdout
