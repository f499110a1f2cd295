import html
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from small import read_csv

import tertiary
from tertiary.batch.table import stored_outcomes
from tertiary.design.answer import answer_of
from tertiary.design.outcome import worst_first
from tertiary.report import write_batch_report
from tertiary.results.csv_text import write_csv
from tertiary.results.theories import ByTheory

SWELL = "=swell<img src=x>[steepness=0.01]"


def text_of(folder, section="body"):
    page = (folder / "report.html").read_text(encoding="utf-8")
    part = page.partition("<body>")[2] if section == "body" else page.split(f'id="{section}">')[1].split("</section")[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", part)).split())


def write_batch(folder, rows):
    write_csv(folder / "batch.csv", list(rows[0]), [list(row.values()) for row in rows])
    path = folder / "batch.csv"
    path.write_text(path.read_text(encoding="utf-8").replace(",'-", ",-"), encoding="utf-8")


@pytest.fixture
def worst_row(batch):
    return max(read_csv(batch / "batch.csv"), key=lambda row: float(row["worst_runup_m"] or 0))


def test_a_wave_can_be_asked_for_without_changing_the_answer(batch, command, tmp_path):
    tertiary.save_result(tertiary.open_result(batch / "study").isel(wave=[0, 1]), tmp_path / "two.nc")
    assert command("report", tmp_path / "two.nc", "--wave", SWELL, "--out", tmp_path / "new")[0] == 0
    assert sorted(path.name for path in (tmp_path / "new").glob("[!.]*")) == ["hull.vtu", "report.html", "surface.vtu"]
    assert f"surface.vtu for {SWELL}" in text_of(tmp_path / "new")
    assert "(H 2.3 m, T 7 s, towards 90°), the water climbs" in text_of(tmp_path / "new", "answer")
    assert "1 of 2 regular waves" in text_of(tmp_path / "new", "pictures")


def test_redrawing_gives_the_same_file_with_no_pyplot_and_whatever_the_style(batch, tmp_path):
    shutil.copy(batch / "stuck" / "result.nc", tmp_path)
    (tmp_path / "surface.vtu").write_text("the user's own")
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nfont.size: 30\n")
    script = (
        "import sys\nfrom tertiary.cli import main\n"
        "try: main(['report', '.'])\nfinally: assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "report.html").read_bytes() == (batch / "stuck" / "report.html").read_bytes()
    assert (tmp_path / "surface.vtu").read_text() == "the user's own"


def test_an_unconverged_run_gives_no_answer(batch):
    answer = text_of(batch / "stuck", "answer")
    assert answer.startswith("There is no tertiary result.")
    assert "the water climbs" not in answer
    assert "Raise max_iterations" in text_of(batch / "stuck", "warnings")


def test_a_batch_leads_with_what_is_missing(batch):
    answer, warnings = text_of(batch, "answer"), text_of(batch, "warnings")
    assert answer.startswith('This answer is incomplete. There is no tertiary result for "stuck / swell" (H 2.3 m,')
    assert '"broken", which may be worse' in answer
    assert "is not valid TOML" in answer
    assert "stuck / swell, H 2.3 m, T 7 s, towards 90°: The iteration did not converge" in warnings
    assert "the hull shelters" in warnings


def test_a_batch_is_redrawn_as_it_was_first_drawn(batch, command, tmp_path):
    assert command("report", batch, "--out", tmp_path)[0] == 0
    assert text_of(tmp_path) == text_of(batch)


def test_a_batch_folder_of_the_first_release_is_reported(command, tmp_path):
    assert command("report", Path(__file__).parents[1] / "stored/1/batch", "--out", tmp_path)[0] == 0
    answer = text_of(tmp_path, "answer")
    assert re.search(r'"site / storm" \(Hs 2 m, .*\), the water climbs 2.31 m', answer)
    assert "0.69 m below the deck" in answer
    assert "broken.toml, line 1" in answer
    assert "of an earlier release, and has no design run-up" in answer
    assert "Run-up round the waterline" in text_of(tmp_path, "pictures")


def test_the_columns_of_the_first_release_keep_their_places(batch):
    released = list(read_csv(Path(__file__).parents[1] / "stored/1/batch/batch.csv")[0])
    assert list(read_csv(batch / "batch.csv")[0])[: len(released)] == released


def test_an_unfinished_case_is_reported_from_its_stored_waves(batch, command, tmp_path):
    shutil.copy(batch / "batch.csv", tmp_path)
    shutil.copytree(batch / ".batch", tmp_path / ".batch")
    assert command("report", tmp_path)[0] == 0
    assert text_of(tmp_path, "answer") == text_of(batch, "answer")
    assert "the worst sea state is not drawn" in text_of(tmp_path, "pictures")


@pytest.mark.parametrize("with_result", [False, True])
def test_a_missing_result_or_another_runs_gives_no_answer(batch, worst_row, command, tmp_path, with_result):
    if with_result:
        shutil.copytree(batch / "study", tmp_path / "study")
    write_batch(tmp_path, [worst_row | {"worst_runup_m": 20}])
    assert command("report", tmp_path)[0] == 0
    assert text_of(tmp_path, "answer").startswith("There is no tertiary result.")
    assert "The folder study lacks this run's result" in text_of(tmp_path, "answer")


def test_the_least_margin_leads_and_higher_figures_are_named(batch, tmp_path):
    like, nan = worst_first(stored_outcomes(batch))[0], float("nan")

    def wave(case, name, status, linear, tertiary, freeboard):
        level = np.ones(len(like.places))
        runup = ByTheory(linear * level, tertiary * level)
        levels = ByTheory.of(lambda theory: replace(like.levels[theory], design_runup=runup[theory]))
        sea, places = replace(like.sea, name=name, group=name), replace(like.places, freeboard=freeboard * level)
        return replace(like, case=case, status=status, sea=sea, places=places, levels=levels, half_damping=None)

    outcomes = [
        wave("ship", "a", "ok", 8, 9, 12),
        wave("barge", "b", "ok", 3, 4, 3),
        wave("barge", "c", "not_converged", 5, nan, 3),
        wave("barge", "d", "pending", nan, nan, 3),
    ]
    write_batch_report(answer_of(outcomes), tmp_path, tmp_path)
    answer = text_of(tmp_path, "answer")
    assert re.search(r'"barge / b" \([^)]*\), the water climbs 4.00 m', answer)
    assert "1.00 m above the deck" in answer
    assert "run-up is highest, 9.00 m" in answer
    assert 'Linear theory alone is worse, with 5.00 m and a margin of -2.00 m, in "barge / c"' in answer
    assert answer.index("Linear theory alone") < answer.index("the water climbs") < answer.index("margin, at most")
    assert "barge / d: Run the batch again" in answer


def test_a_batch_in_which_nothing_solved_has_a_report(batch, command, tmp_path):
    write_batch(tmp_path, [row for row in read_csv(batch / "batch.csv") if row["case"] == "broken"])
    assert command("report", tmp_path)[0] == 0
    assert text_of(tmp_path, "answer").startswith("There is no tertiary result. Not solved Bad input broken:")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "no column 'case'"),
        (lambda data: data.replace(b",", b";"), "no column 'case'"),
        (lambda data: data.splitlines()[0], "no rows"),
        (lambda data: data + b"study,swell", "as many cells"),
        (lambda data: data.decode().encode("utf-16"), "not a whole UTF-8 table"),
    ],
)
def test_a_damaged_table_is_refused(batch, command, tmp_path, damage, message):
    (tmp_path / "batch.csv").write_bytes(damage((batch / "batch.csv").read_bytes()))
    status, printed = command("report", tmp_path)
    assert (status, message in printed, "batch.csv" in printed) == (2, True, True)
    assert not (tmp_path / "report.html").exists()


def test_wrong_arguments_are_named(batch, command, tmp_path):
    for arguments, message in (
        ([tmp_path], "holds neither result.nc nor batch.csv"),
        ([tmp_path / "gone"], "no such result"),
        ([batch / "study" / "rao.csv"], "not a whole NetCDF file"),
        ([batch, "--wave", "storm"], "--wave is for one case"),
        ([batch / "stuck", "--wave", "swel", "--out", tmp_path / "new"], "The nearest is 'swell'"),
        ([batch / "stuck", "--out", batch / "batch.csv"], "a file is in the way"),
    ):
        status, printed = command("report", *arguments)
        assert (status, message in printed) == (2, True), printed
    assert not (tmp_path / "new").exists()
