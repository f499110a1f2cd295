"""What an earlier release stored, and the names that it gave, keep working. Never change the files in stored/."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure
from small import read_csv

import tertiary
from tertiary.batch.table import stored_outcomes, write_table
from tertiary.design.answer import answer_of
from tertiary.design.files import write_answer_tables
from tertiary.design.outcome import outcomes_of

STORED = sorted((Path(__file__).parent / "stored").iterdir())
CORRECTED = {
    "rao": 1.0049, "rao_linear": 1.0047, "lag_deg": 1.0037, "crest": 1.0053, "height_ratio": 1.0018, "pair": 1.0020,
    "envelope": 1.0044, "outgoing": 1.0163, "stepped": 1.0150,
    "significant_height": 1.0016, "directional_rao": 1.0025, "swell_maximum": 1.0019,
}  # fmt: skip
"""The releases took Capytaine's inexact Green function between points on the surface.

These are the ratios by which the values of dd8cfdc itself change when it takes the exact one.
"""
SECOND = STORED[1]
"""It has return values, limiting heights and a whole batch folder."""


def assert_same_columns(then, now):
    """The old columns keep their places and their text."""
    assert [list(row.items()) for row in then] == [list(row.items())[: len(then[0])] for row in now]


def key_paths(value, path=()):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    if isinstance(value, dict):
        return {found for key, item in value.items() for found in key_paths(item, (*path, key))}
    return {path}


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_result_opens_and_is_drawn(folder, tmp_path, command):
    shutil.copy(folder / "result.nc", tmp_path)
    storm = tertiary.select_wave(tertiary.open_result(tmp_path), "storm")
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    assert storm.significant_height.item() == summary["waves"][1]["statistics"]["side"]["significant_height_m"]
    assert tertiary.time_series(storm, duration=60).elevation.notnull().all()
    assert command("report", tmp_path)[0] == 0
    assert "storm" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [name for name in tertiary.plots.__all__ if name != "plot_focusing"])
def test_a_result_of_the_first_release_is_plotted_or_says_what_it_lacks(name):
    lacks = {"deck": "earlier release", "limiting": "no limiting Hs", "sea": "no spread sea"}
    draw, result = getattr(tertiary.plots, name), tertiary.open_result(STORED[0])
    if cause := lacks.get(name.removeprefix("plot_")):
        with pytest.raises(tertiary.InputError, match=cause):
            draw(result, Figure().subplots())
    else:
        assert draw(result, Figure().subplots()).has_data()


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_case_gives_the_same_variables_keys_and_columns(folder, tmp_path, command):
    assert command("run", folder / "case.toml", "--out", tmp_path, "--no-report")[0] == 0
    then, now = tertiary.open_result(folder), tertiary.open_result(tmp_path)
    for name, variable in then.variables.items():
        assert (now[name].dims, now[name].attrs.get("units")) == (variable.dims, variable.attrs.get("units"))
    np.testing.assert_allclose(now.rao, then.rao, rtol=0.01)
    keys = [key_paths(json.loads((place / "summary.json").read_text(encoding="utf-8"))) for place in (folder, tmp_path)]
    assert keys[0] <= keys[1]
    for name, columns in json.loads((folder / "columns.json").read_text()).items():
        assert list(read_csv(tmp_path / name)[0])[: len(columns)] == columns


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_script_runs_and_finds_what_it_found(folder, tmp_path, monkeypatch):
    """With the local crest, which was the releases' only one."""
    monkeypatch.chdir(tmp_path)
    found = runpy.run_path(str(folder / "script.py"))["FOUND"]
    then = json.loads((folder / "script.json").read_text())
    assert found == pytest.approx({key: value * CORRECTED.get(key, 1) for key, value in then.items()}, rel=0.002)


def test_the_return_values_and_limits_of_a_stored_result_are_those_that_its_release_wrote(tmp_path):
    write_answer_tables(answer_of(outcomes_of(tertiary.open_result(SECOND))), tmp_path)
    for name in ("long_term.csv", "limiting.csv"):
        assert_same_columns(read_csv(SECOND / name), read_csv(tmp_path / name))


def test_opening_a_stored_result_changes_none_of_its_variables():
    for folder in STORED:
        then, now = xr.load_dataset(folder / "result.nc", engine="h5netcdf"), tertiary.open_result(folder)
        assert [name for name, variable in then.variables.items() if not variable.identical(now.variables[name])] == []


@pytest.mark.parametrize("lost", ["nothing", "site/result.nc"])
def test_a_finished_batch_is_read_back_from_its_result_or_its_single_waves(lost, tmp_path):
    shutil.copytree(SECOND / "batch", tmp_path, dirs_exist_ok=True)
    (tmp_path / lost).unlink(missing_ok=True)
    write_table(stored_outcomes(tmp_path), tmp_path)
    assert_same_columns(read_csv(SECOND / "batch/batch.csv"), read_csv(tmp_path / "batch.csv"))


def test_a_finished_batch_is_reported_and_keeps_its_files(tmp_path, command):
    shutil.copytree(SECOND / "batch", tmp_path, dirs_exist_ok=True)
    assert command("report", tmp_path)[0] == 0
    assert "100 years" in (tmp_path / "report.html").read_text(encoding="utf-8")
    for path in filter(Path.is_file, (SECOND / "batch").rglob("*")):
        assert (tmp_path / path.relative_to(SECOND / "batch")).read_bytes() == path.read_bytes()


def test_every_public_name_can_be_imported():
    for package in (tertiary, tertiary.theory, tertiary.plots, tertiary.measurements):
        assert [name for name in package.__all__ if not hasattr(package, name)] == []
