import dataclasses
import errno
import os
import random
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tertiary
from tertiary.batch import driver, fingerprint
from tertiary.batch.archive import pack, unpack
from tertiary.batch.tasks import Failure
from tertiary.cases.load import load_case
from tertiary.files import atomic
from tertiary.runs.contents import LIST_FILE
from tertiary.runs.folder import claimed, replacing
from tertiary.runs.origin import Origin
from tertiary.runs.plan import plan_case

MESH = """box
1 9.81
1 1
3
0 0 -{0}  0 15 -{0}  10 15 -{0}  10 0 -{0}
10 0 0  10 0 -{0}  10 15 -{0}  10 15 0
10 15 0  10 15 -{0}  0 15 -{0}  0 15 0
"""


def test_a_second_run_does_nothing_whatever_the_dates_and_the_working_folder(finished, inline, monkeypatch):
    table = finished.rows()
    os.utime(finished.case, (0, 0))
    monkeypatch.chdir(finished.folder)
    run = finished.run(cases=["box.toml"])
    assert (run.status, inline.waves, inline.written) == (0, [], [])
    assert "0 solved, 3 kept" in run.out
    assert finished.rows() == table


def test_only_the_wave_that_changed_is_solved_again(finished, inline):
    (finished.out / "report.html").write_text("of the old numbers")
    finished.edit("height = 1.5", "height = 1.2")
    assert finished.run().status == 0
    assert inline.waves == ["short"]
    with pytest.warns(tertiary.TertiaryWarning):
        plain = tertiary.run_case(finished.case)
    xr.testing.assert_identical(tertiary.open_result(finished.out / "box"), plain)
    assert len(list(finished.out.rglob("*.npz"))) == 3
    assert not (finished.out / "report.html").exists()


def test_reports_can_be_added_later_with_no_solve(finished, inline):
    assert finished.run(report=True).status == 0
    assert all(
        "oblique" in (folder / "report.html").read_text("utf-8") for folder in (finished.out, finished.out / "box")
    )
    assert finished.run().status == 0
    assert (inline.waves, inline.written) == ([], ["box"])
    assert (finished.out / "report.html").exists()


def test_a_new_title_rewrites_the_files_with_no_solve(finished, inline, no_files):
    finished.edit("[hull]", 'title = "New"\n[hull]')
    assert finished.run().status == 0
    assert (inline.waves, inline.written) == ([], ["box"])


def test_a_case_that_has_gone_bad_keeps_its_work_and_says_its_files_are_old(finished, inline):
    finished.edit("upwave", "upwav")
    assert "may be from an earlier run" in finished.run().err
    finished.edit("upwav", "upwave")
    assert finished.run().status == 0
    assert (inline.waves, inline.written) == ([], [])


def test_the_fingerprint_follows_the_content_of_every_input(study, monkeypatch):
    def prints():
        return fingerprint.wave_fingerprints(plan_case(load_case(study.case)))

    def changed(change):
        before = prints()
        change()
        return [old != new for old, new in zip(before, prints(), strict=True)]

    spectrum = "frequency (Hz),density (m2/Hz)\n0.05,0\n0.1,{}\n0.14,0\n"
    study.write("hull.gdf", MESH.format(5))
    study.write("sea.csv", spectrum.format(1))
    study.edit("box = { length = 20, beam = 30, draught = 5 }", 'mesh = "hull.gdf"')
    study.edit("[gauges]", "[motion]\ncenter_of_mass = [0, 0, -1]\nradii_of_gyration = [9, 6, 9]\n[gauges]")
    study.write("box.toml", study.case.read_text() + '[[waves]]\nkind = "file"\npath = "sea.csv"\n')

    assert not any(changed(lambda: study.edit("[hull]", "[hull]  # a comment")))
    assert changed(lambda: study.write("sea.csv", spectrum.format(2))) == [False, False, False, True]
    assert changed(lambda: study.edit("direction_deg = 30", "direction_deg = 31")) == [False, True, False, False]
    assert all(changed(lambda: study.write("hull.gdf", MESH.format(4))))
    for old, new in (("[9, 6, 9]", "[8, 6, 9]"), ("freeboard = 3", "freeboard = 4"), ("front", "bow")):
        assert all(changed(lambda old=old, new=new: study.edit(old, new)))
    assert all(changed(lambda: monkeypatch.setitem(fingerprint.versions(), "numpy", "0")))


def test_changed_code_is_noticed_but_not_its_place_or_its_line_ends(finished, inline, monkeypatch, no_files):
    before = fingerprint.versions()
    copy = shutil.copytree(fingerprint._PACKAGE, finished.folder / "code", ignore=shutil.ignore_patterns("*.pyc"))
    monkeypatch.setattr(fingerprint, "_PACKAGE", copy)
    monkeypatch.setattr(fingerprint, "versions", fingerprint.versions.__wrapped__)
    module = copy / "theory/dispersion.py"
    module.write_text(module.read_text("utf-8"), "utf-8", newline="\r\n")
    assert fingerprint.versions() == before
    module.write_text(module.read_text("utf-8") + "corrected = True\n", "utf-8")
    assert finished.run().status == 0
    assert len(inline.waves) == 3


def test_the_fingerprint_takes_every_setting_and_all_of_the_sea(study):
    problem = plan_case(load_case(study.case)).problems[0]
    sea = dataclasses.replace(problem.sea, rays_deg=[0, 9], shares=np.array([[0.5, 0.5]]), variance=np.diff)
    changes = {"rays_deg": [0, 8], "shares": [[0.4, 0.6]], "description": {"a": 1}, "variance": np.sqrt}
    seas = [sea, *(dataclasses.replace(sea, **{name: value}) for name, value in changes.items())]
    prints = [fingerprint._digest(dataclasses.replace(problem, sea=each)) for each in seas]
    for field in dataclasses.fields(problem.settings):
        object.__setattr__(problem.settings, field.name, "changed")
        prints.append(fingerprint._digest(problem))
    assert len(set(prints)) == len(prints)


def test_damaged_and_deleted_files_are_made_again(finished, inline):
    stored = next(finished.out.rglob("*.npz"))
    stored.write_bytes(stored.read_bytes()[:-50])
    table = finished.out / "box/rao.csv"
    table.write_bytes(table.read_bytes().replace(b"1", b"2"))
    (finished.out / "batch.csv").unlink()
    (finished.out / "box/.partial-left-by-a-kill").mkdir()
    assert finished.run().status == 0
    assert len(inline.waves) == 1
    finished.assert_serial()


@pytest.mark.parametrize("name", ["box/result.nc", ".batch/box/files.json"])
def test_a_deleted_file_needs_no_solve(finished, inline, no_files, name):
    (finished.out / name).unlink()
    assert finished.run().status == 0
    assert (inline.waves, inline.written) == ([], ["box"])


def test_a_stored_wave_is_whole_or_missing_wherever_it_is_damaged(serial):
    wave = tertiary.select_wave(serial.result, "long")[["rao", "warnings", "converged", "design_runup", "crest_factor"]]
    content = pack(wave, "key")
    xr.testing.assert_identical(unpack(content, "key"), wave)
    assert unpack(content, "another") is None
    generator = random.Random(1)
    for _ in range(200):
        damaged = bytearray(content)
        damaged[generator.randrange(len(damaged))] ^= generator.randrange(1, 256)
        read = unpack(bytes(damaged), "key")
        assert read is None or read.identical(wave)


@pytest.mark.parametrize(("room", "kept"), [(3, 1), (5, 3)], ids=["among the waves", "in the case's files"])
def test_finished_waves_survive_a_full_disk(study, inline, monkeypatch, room, kept):
    files = iter(range(room))

    def fsync(descriptor):
        if next(files, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr("tertiary.batch.driver._TABLE_EVERY", float("inf"))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        run = study.run()
    assert run.status == 1
    assert "No space left on device. Finished waves are kept" in run.err
    inline.waves.clear()
    assert study.run().status == 0
    assert len(inline.waves) == 3 - kept
    study.assert_serial()


def test_a_table_open_in_excel_holds_up_no_wave(study, inline, no_files, monkeypatch):
    real = Path.replace

    def guarded(source, target):
        if target.name == "batch.csv" and inline.waves:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(source, target)

    monkeypatch.setattr(atomic, "_PAUSES", ())
    monkeypatch.setattr(driver._Table, "refresh", driver._Table.write)
    with monkeypatch.context() as excel:
        excel.setattr(Path, "replace", guarded)
        run = study.run()
    assert (run.status, "batch.csv: it cannot be replaced, as happens while Excel" in run.err) == (1, True)
    assert study.run().status == 0
    assert (sorted(inline.waves), inline.written) == (["long", "oblique", "short"], ["box"])


def test_a_batch_and_a_run_keep_out_of_each_other_s_case_folder(study, inline, no_files):
    with claimed(study.out / "box"):
        (writing := study.out / "box/.partial-of-the-run").touch()
        run = study.run()
        assert (run.status, inline.waves, writing.exists()) == (2, [], True)
        assert "is writing there" in run.err

    def run_there(task):
        with pytest.raises(tertiary.InputError, match="is writing there"):
            tertiary.run_case(study.case, study.out / "box")

    inline.intercept = run_there
    assert study.run().status == 0
    assert {path.name for path in study.out.rglob(".tertiary-*")} == {LIST_FILE}


def test_a_batch_and_a_run_in_one_folder_set_each_other_s_files_aside(finished):
    with pytest.warns(tertiary.TertiaryWarning):
        tertiary.run_case(finished.case, finished.out, report=False)
    assert [path.parent.name[:8] for path in finished.out.rglob("batch.csv")] == ["outdated"]
    assert finished.run().status == 0
    assert {path.name for path in finished.out.iterdir() if path.is_file()} == {"batch.csv", LIST_FILE}
    assert len(list(finished.out.glob("outdated-*/result.nc"))) == 1


def test_nothing_of_an_earlier_form_of_a_case_stands_beside_its_failure(finished, inline):
    with replacing(finished.out, Origin.of("another case")) as staging:
        (staging / "convergence.csv").write_text("wave,gauge,status\n")
    with replacing(finished.out, None) as staging:
        (staging / "report.html").write_text("of the earlier table")
    (finished.out / "batch.csv").write_text("my own list\n")
    finished.edit("upwave = ", "upwave = 1")
    inline.intercept = lambda task: Failure("No luck.")
    assert finished.run().status == 1
    assert {path.name for path in finished.out.iterdir() if path.is_file()} == {"batch.csv", LIST_FILE}
    assert sorted(path.name for path in finished.out.glob("outdated-*/*")) == ["batch.csv", "convergence.csv"]
    assert [path.parent.name[:8] for path in finished.out.rglob("result.nc")] == ["outdated"]


def test_the_record_of_a_release_that_kept_no_list_proves_a_case_s_files_to_be_ours(finished):
    (finished.out / "box" / LIST_FILE).unlink()
    finished.edit("[hull]", "# a comment\n[hull]")
    assert finished.run().status == 0
    assert not list(finished.out.rglob("outdated-*"))


def test_new_counts_in_a_scatter_diagram_outdate_the_case_s_files(tmp_path):
    case, found = tmp_path / "site.toml", set()
    case.write_text(
        '[hull]\nbox = { length = 100, beam = 30, draught = 6 }\n[[waves]]\nkind = "scatter"\npath = "site.csv"\n'
        "direction_deg = 90\n"
    )
    for count in (1, 1, 2):
        (tmp_path / "site.csv").write_text(f"hs,tp,count\n2,9,5\n3,10,{count}\n")
        found.add(fingerprint.case_fingerprint(load_case(case), ["the same waves"]))
    assert len(found) == 2
