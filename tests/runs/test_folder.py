import errno
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import filelock
import meshio
import numpy as np
import pytest
import xarray as xr
from small import CASE, write_case

import tertiary
from tertiary.cases.load import load_case
from tertiary.convergence import converge_case
from tertiary.files import atomic, lock
from tertiary.runs.contents import LIST_FILE, Contents
from tertiary.runs.folder import PICTURES, claimed, replacing, reserve
from tertiary.runs.origin import Origin

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

SMALL = CASE.replace("length = 100", "length = 24").replace("upwave = 300", 'upwave = 80\n[output]\nfields = "none"')
OTHER = SMALL.replace("0.03", "0.02")
THEIRS = {"notes.txt": "mine", "simulation.toml": "mine", "convergence.xlsx": "mine"}
TABLE = "wave,gauge,rao\nswell,side,2\n"


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file() and path.name != LIST_FILE}


def put(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text)


def put_ours(folder, files, case_text=SMALL):
    with replacing(folder, Origin.of(case_text)) as staging:
        put(staging, files)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    tertiary.run_case(write_case(folder, SMALL), folder / "out", report=False)
    return folder / "out"


@pytest.fixture(autouse=True)
def short_result_files(monkeypatch):
    """Only the attributes of a new result.nc matter here, and its variables take most of a run's time."""
    monkeypatch.setattr(
        "tertiary.runs.folder.save_result", lambda result, path: tertiary.save_result(result[["rao"]], path)
    )


@pytest.fixture
def out(first_run, tmp_path):
    """With the results of SMALL."""
    return shutil.copytree(first_run, tmp_path / "out")


@pytest.fixture
def in_excel(monkeypatch):
    """Add a path, and it can no longer be replaced, moved or removed, as on Windows."""
    opened = set()

    def guarded(real):
        def call(*paths, **options):
            if opened & {Path(path) for path in paths}:
                raise PermissionError(errno.EACCES, "Access is denied", str(paths[0]))
            return real(*paths, **options)

        return call

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr(atomic, "_PAUSES", (0,))
    return opened


@pytest.mark.parametrize("verb", ["run", "converge", "batch"])
def test_a_second_writer_is_refused_before_any_solve(tmp_path, command, monkeypatch, verb):
    monkeypatch.setenv("TERTIARY_CACHE_DIR", str(tmp_path / "cache"))
    with claimed(tmp_path / "out"):
        status, text = command(verb, write_case(tmp_path, SMALL), "--out", tmp_path / "out")
    assert (status, text.count("\n"), "is writing there" in text) == (2, 1, True)
    assert not (tmp_path / "cache").exists()
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize("write", [tertiary.run_case, converge_case])
def test_a_script_holds_its_folder_while_it_solves(tmp_path, monkeypatch, write):
    def second_writer(*arguments):
        with claimed(tmp_path / "out"):
            pytest.fail("it was let in")

    monkeypatch.setattr("tertiary.runs.solving.solve_problems", second_writer)
    monkeypatch.setattr("tertiary.convergence.solving.solve_problems", second_writer)
    with pytest.raises(tertiary.InputError, match="is writing there"):
        write(write_case(tmp_path, SMALL), tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())


def test_a_killed_run_frees_its_folder_and_its_litter_goes(tmp_path):
    script = (
        "from tertiary.files.lock import *; import sys\nwith holding(Path(sys.argv[1])): print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / ".tertiary-lock"], **pipes) as child:
        child.stdout.readline()
        (tmp_path / ".partial-1").mkdir()
        with pytest.raises(tertiary.InputError, match="is writing there"), claimed(tmp_path):
            pass
        assert (tmp_path / ".partial-1").exists()
        child.kill()
    with claimed(tmp_path):
        pass
    assert not list(tmp_path.iterdir())


def test_a_lock_that_comes_and_goes_never_has_two_holders(tmp_path):
    inside, seen = [], []

    def contend():
        for _ in range(150):
            with lock.holding(tmp_path / "lock") as ours:
                if ours:
                    inside.append(None)
                    time.sleep(1e-4)
                    seen.append(len(inside))
                    inside.pop()

    threads = [threading.Thread(target=contend) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert set(seen) == {1}


def test_a_disk_without_locks_can_still_be_used(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    with claimed(tmp_path):
        put(tmp_path, THEIRS)
    assert files_in(tmp_path).keys() == THEIRS.keys()


def test_a_batch_keeps_runs_out_of_its_own_cases_folders_only(tmp_path):
    with claimed(tmp_path):
        reserve(tmp_path, ["Box"])
        with pytest.raises(tertiary.InputError, match="is writing there"), claimed(tmp_path / "Box"):
            pass
        with claimed(tmp_path / "other"), pytest.raises(tertiary.InputError, match="other: another run"):
            reserve(tmp_path, ["other"])
    with claimed(tmp_path / "other"):
        pass
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["Box", "other"]


def test_files_of_the_same_case_stay_and_those_of_another_are_set_aside(out, tmp_path, command, caplog):
    case = write_case(tmp_path, SMALL)
    before = files_in(out)
    converge_case(case, out)
    assert files_in(out).items() > before.items()
    put(out, THEIRS)
    put_ours(out, {"simulation.csv": TABLE})
    with replacing(out, None) as staging:
        put(staging, {"compare.csv": TABLE})
    beside = {name: content for name, content in files_in(out).items() if name not in before}
    assert {"convergence.csv", "convergence.png"} < beside.keys()

    assert command("run", case, "--out", out, "--no-report")[0] == 0
    assert files_in(out).items() > beside.items()
    assert not list(out.glob("outdated-*"))

    assert command("run", write_case(tmp_path, OTHER), "--out", out, "--no-report")[0] == 0
    assert files_in(out).keys() == before.keys() | THEIRS.keys()
    (aside,) = out.glob("outdated-*")
    assert files_in(aside) == {name: content for name, content in beside.items() if name not in THEIRS}
    assert f"Moved to {aside}" in caplog.text


def test_a_run_of_another_case_is_set_aside_whole_and_the_user_s_tables_stay(out):
    before = files_in(out)
    put(out, {"compare.csv": "time,incident,side\n"})
    put_ours(out, {"simulation.csv": TABLE}, OTHER)
    assert files_in(out).keys() == {"compare.csv", "simulation.csv"}
    assert files_in(*out.glob("outdated-*")) == before


def test_a_climate_s_old_tables_go_and_the_user_s_of_our_names_are_never_lost(out, tmp_path):
    staying = {"long_term.csv": "hs,tp,probability\n", "compare.csv": "time,wave,gauge,\n", "limiting.toml": "mine"}
    staying |= dict.fromkeys(("compare.png", "simulation.nc", "hull.vtu"), "mine")
    in_the_way = {"rao.csv": "period,measured\n", "summary.json": "{}", "result.nc": "mine"}
    old = {"limiting.csv": "group,limiting_hs_linear_m\n", "long_term_waterline.csv": "runup_linear_m\n"}
    put(out, staying)
    put_ours(out, old)
    tertiary.run_case(write_case(tmp_path, OTHER), out, report=False)
    assert not files_in(out).keys() & old.keys()
    put(out, in_the_way)
    tertiary.run_case(write_case(tmp_path, OTHER), out, report=False)
    assert {name: (out / name).read_text() for name in staying} == staying
    assert files_in(*out.glob("outdated-*")) == {name: text.encode() for name, text in in_the_way.items()}


def test_a_report_replaces_our_pictures_and_sets_the_user_s_aside(out, tmp_path, command):
    put(out, {"report.html": "mine", "hull.vtu": "<!--This file was created by meshio-->", "surface.vtu": "mine"})
    with claimed(out):
        assert command("report", out)[0] == 2
    assert command("report", out)[0] == 0
    tertiary.run_case(write_case(tmp_path, OTHER), out, report=False)
    assert files_in(*out.glob("outdated-*")).keys() == set(PICTURES)
    assert not files_in(out).keys() & PICTURES


def simulate(folder, records):
    with replacing(folder, None, ["simulation_records"]) as staging:
        (staging / "simulation_records").mkdir()
        put(staging / "simulation_records", records)


def test_of_a_folder_of_records_only_those_that_we_wrote_are_deleted(tmp_path):
    simulate(tmp_path, {"1-swell.csv": "old", "2-sea.csv": "old", "3-storm.csv": "old"})
    theirs = {"1-regular-filtered.csv": "mine", "2026-06-01 basin.csv": "mine"}
    put(tmp_path / "simulation_records", theirs | {"3-storm.csv": "edited"})
    simulate(tmp_path, {"1-swell.csv": "new"})
    assert files_in(tmp_path / "simulation_records") == {"1-swell.csv": b"new"} | dict.fromkeys(theirs, b"mine")
    assert files_in(*tmp_path.glob("outdated-*/simulation_records")) == {"3-storm.csv": b"edited"}


@pytest.mark.parametrize("listed", [None, "", "[]", '{"files": {"rao.csv": 1}}'])
def test_a_folder_with_no_list_or_a_damaged_one_loses_nothing(out, listed):
    (out / LIST_FILE).unlink()
    put(out, {} if listed is None else {LIST_FILE: listed})
    before = files_in(out)
    with replacing(out, None, before.keys()) as staging:
        put(staging, {"result.nc": "new"})
    assert files_in(out) == {"result.nc": b"new"}
    assert files_in(*out.glob("outdated-*")) == before


def test_a_list_cannot_lead_out_of_its_folder(tmp_path):
    put_ours(tmp_path, {"rao.csv": TABLE})
    (inner := tmp_path / "inner").mkdir()
    put(inner, {LIST_FILE: (tmp_path / LIST_FILE).read_text().replace("rao.csv", "../rao.csv")})
    assert not Contents.read(inner).entries


def by_signal():
    signal.raise_signal(signal.SIGINT)


def by_exception():
    raise KeyboardInterrupt


@pytest.mark.parametrize(("interrupt", "survivor"), [(by_signal, b"new"), (by_exception, b"old")])
@pytest.mark.parametrize("after_move", range(1, 8))  # the new list is written, three files go and three come
def test_ctrl_c_after_any_move_leaves_one_whole_result(tmp_path, monkeypatch, interrupt, survivor, after_move):
    names = ("result.nc", "rao.csv")
    put_ours(tmp_path, dict.fromkeys(names, "old"))
    moves, move = [], Path.replace

    def interrupted(source, target):
        moves.append(move(source, target))
        if len(moves) == after_move:
            interrupt()

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        put_ours(tmp_path, dict.fromkeys(names, "new"))
    assert files_in(tmp_path) == dict.fromkeys(names, survivor)
    assert all(map(Contents.read(tmp_path).is_ours, names))
    assert not [path for path in tmp_path.iterdir() if path.is_dir()]


def test_earlier_files_that_cannot_be_moved_back_are_kept(tmp_path, monkeypatch):
    put_ours(tmp_path, {"result.nc": "old"})
    move = Path.replace

    def never_into_the_folder(source, target):
        if target.parent == tmp_path:
            raise OSError(errno.EIO, "Input/output error")
        move(source, target)

    monkeypatch.setattr(Path, "replace", never_into_the_folder)
    with pytest.raises(tertiary.TertiaryError):
        put_ours(tmp_path, {"result.nc": "new"})
    assert sorted(path.read_text() for path in tmp_path.glob("*/result.nc")) == ["new", "old"]


@pytest.mark.parametrize("name", ["long_term.csv", "batch.csv", "other/runup.csv"])
def test_a_batch_whose_files_would_replace_a_case_s_input_writes_nothing(tmp_path, command, name):
    (tmp_path / "other").mkdir()
    put(tmp_path, {name: "hs,tp,probability\n1,8,1\n", "other.toml": SMALL})
    site = SMALL.partition("[[waves]]")[0] + (f'[[waves]]\nkind = "scatter"\npath = "{name}"\ndirection_deg = 90')
    put(tmp_path, {"site.toml": site + "\n[statistics]\nreturn_periods = [10]\n"})
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.is_file()}
    status, text = command("batch", tmp_path, "--out", tmp_path)
    assert (status, "would replace it" in text) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.is_file()} == before


def mesh_case(folder, name, length=24):
    corners = [(x * length / 2, y * 6, z) for z in (-3, 0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    faces = [(3, 2, 1, 0), *((n, (n + 1) % 4, (n + 1) % 4 + 4, n + 4) for n in range(4))]
    meshio.write_points_cells(folder / name, np.array(corners, float), [("quad", np.array(faces))])
    return write_case(folder, re.sub("box = .*", f'mesh = "{name}"', SMALL))


@pytest.mark.parametrize("verb", ["run", "batch"])
def test_results_never_take_the_place_of_the_case_s_own_mesh(tmp_path, command, verb):
    (folder := tmp_path / write_case(tmp_path, SMALL).stem).mkdir()
    case, before = mesh_case(folder, "hull.vtu"), files_in(folder)
    status, text = command(verb, case, "--out", folder if verb == "run" else tmp_path, "--no-report")
    assert (status, "would replace it" in text, files_in(folder)) == (2, True, before)


@pytest.mark.parametrize(("length", "stays"), [(24, True), (25, False)])
def test_a_changed_mesh_outdates_a_study_though_the_case_s_text_is_the_same(tmp_path, length, stays):
    studied = load_case(mesh_case(tmp_path, "barge.vtu"))
    with replacing(tmp_path, Origin.of(studied.text, studied.files_digest)) as staging:
        put(staging, {"convergence.csv": TABLE})
    tertiary.run_case(mesh_case(tmp_path, "barge.vtu", length), tmp_path, report=False)
    assert (tmp_path / "convergence.csv").exists() == stays


@pytest.mark.parametrize("name", ["result.nc", "runup.csv", "summary.json", "motions.csv", "convergence.csv"])
def test_a_file_open_in_excel_leaves_the_old_results_whole_and_keeps_the_new(out, tmp_path, command, in_excel, name):
    put_ours(out, {"motions.csv": TABLE, "convergence.csv": TABLE})
    before = files_in(out)
    in_excel.add(out / name)
    status, text = command("run", write_case(tmp_path, OTHER), "--out", out, "--no-report")
    (kept,) = (path for path in out.iterdir() if path.is_dir())
    assert status == 1
    assert all(words in text for words in (f"{out / name}: ", "Excel", str(kept)))
    assert files_in(out) == before
    assert files_in(kept).keys() == before.keys() - {"motions.csv", "convergence.csv"}
    assert xr.load_dataset(kept / "result.nc", engine="h5netcdf").attrs["case_text"] == OTHER


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_replaced(tmp_path, in_excel, monkeypatch):
    in_excel.add(tmp_path / "table.csv")
    monkeypatch.setattr(atomic, "_PAUSES", (1,))
    monkeypatch.setattr(time, "sleep", lambda seconds: seconds and in_excel.clear())
    atomic.write_text(tmp_path / "table.csv", "new")
    assert files_in(tmp_path) == {"table.csv": b"new"}


def test_a_folder_in_the_place_of_a_result_is_not_removed(tmp_path):
    (tmp_path / "rao.csv").mkdir()
    put(tmp_path / "rao.csv", THEIRS)
    with pytest.raises(tertiary.TertiaryError, match="a folder is in the way"), replacing(tmp_path, None) as staging:
        put(staging, {"rao.csv": TABLE})
    assert files_in(tmp_path / "rao.csv").keys() == THEIRS.keys()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("1:60", "no ':'"),
        ("why?/a", "no '?'"),
        ("AUX", "device"),
        ("com1.a", "device"),
        ("v2.", "dot"),
        ("a ", "space"),
    ],
)
def test_a_name_that_windows_does_not_allow_is_refused_there(tmp_path, monkeypatch, name, cause):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    with pytest.raises(tertiary.InputError) as refusal, claimed(tmp_path / name):
        pass
    assert cause in str(refusal.value)
    assert not list(tmp_path.iterdir())
    with claimed(tmp_path / "auxiliary" / ".." / "Hs 3.5 m, 90°"):
        pass
