"""The manual's examples run, and give the figures that it prints."""

import csv
import re
import shutil
import tomllib

import matplotlib as mpl
import pytest
from manual_pages import PAGES, README, ROOT, blocks, names_in, text_of

from tertiary.cases.load import load_case
from tertiary.solver.settings import DEFAULT_CREST

NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?")
TUTORIAL_CASES = ("cases/cargo-barge.toml", "cases/cargo-barge-site.toml")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("cases", "meshes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    mpl.use("Agg")
    return tmp_path


@pytest.fixture
def default_crest(monkeypatch):
    """The other tests use the local one."""
    monkeypatch.setattr("tertiary.solver.settings.DEFAULT_CREST", DEFAULT_CREST)


def numbers_in(line):
    return [float(number) for number in NUMBER.findall(line)]


def assert_printed(shown, printed):
    """Each line that is shown begins a printed one, with the same words and the same numbers but for the last digit."""

    def words(line):
        return NUMBER.sub("0", line).replace("─", "").split()

    for line in shown.splitlines():
        start, numbers = words(line), numbers_in(line)
        alike = [
            numbers_in(each)[: len(numbers)] for each in printed.splitlines() if words(each)[: len(start)] == start
        ]
        assert pytest.approx(numbers, abs=0.011) in alike, f"{line}\nis not in\n{printed}"


def shown_after(page, command_line):
    """The blocks of text between that command and the next."""
    following = text_of(page).split(f"{command_line}\n")[1].split("```sh")[0]
    shown = re.findall(r"^```text\n(.*?)^```", following, re.DOTALL | re.MULTILINE)
    assert shown
    return "".join(shown)


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples_run_and_print_what_their_comments_say(page, scratch, capsys):
    namespace = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), namespace)
        assert_printed("\n".join(re.findall(r"^print\(.*\)  # (.*)", block, re.MULTILINE)), capsys.readouterr().out)
    assert len(namespace) > 1


@pytest.mark.parametrize("page", ["hulls.md", "seas.md"])
def test_the_guides_pieces_of_cases_load(page, scratch):
    """Each is made whole with a barge and a wave. The files that they name stand for the reader's own."""
    files = {
        "barge.gdf": "meshes/barge.gdf",
        "hindcast.csv": "cases/site/synthetic-hindcast.csv",
    }
    needs_a_file = ("hull.stl", "site.nc")
    barge = "[hull]\nbarge = { length = 91.4, beam = 27.4, depth = 6.1, draught = 3.5 }\nheading_deg = 0\n"
    wave = '[[waves]]\nkind = "jonswap"\nhs = 1\ntp = 8\n'
    for name, source in files.items():
        shutil.copy(source, name)
    for piece in blocks(page, "toml"):
        given = tomllib.loads(piece)
        if not any(name in piece for name in needs_a_file):
            rest = ["" if {"hull", "bodies"} & set(given) else barge, "" if "waves" in given else wave]
            (scratch / "case.toml").write_text("\n".join([piece, *rest]), encoding="utf-8")
            assert load_case("case.toml").waves


def test_the_tables_of_a_site_load(scratch):
    counts = []
    for table in blocks("formats.md", "csv"):
        (scratch / "site.csv").write_text(table, encoding="utf-8")
        hull = "[hull]\nbox = { length = 60, beam = 20, draught = 4 }\nheading_deg = 0\n"
        (scratch / "case.toml").write_text(f'{hull}[[waves]]\nkind = "scatter"\npath = "site.csv"\n')
        counts.append(len(load_case("case.toml").waves))
    assert counts == [8, 2, 3]


def is_part_of(piece, whole):
    if isinstance(piece, dict):
        return isinstance(whole, dict) and all(is_part_of(value, whole.get(key)) for key, value in piece.items())
    return piece == whole


def test_the_tutorial_quotes_the_shipped_cases():
    cases = [tomllib.loads((ROOT / name).read_text(encoding="utf-8")) for name in TUTORIAL_CASES]
    for piece in blocks("tutorial.md", "toml"):
        assert any(is_part_of(tomllib.loads(piece), case) for case in cases), piece


@pytest.mark.parametrize("case", TUTORIAL_CASES)
def test_the_tutorials_checks_print_what_it_shows(case, scratch, command, default_crest):
    status, printed = command("check", case)
    assert status == 0
    assert_printed(shown_after("tutorial.md", f"tertiary check {case}"), printed)


def unlisted_columns(folder):
    """A linear twin, and a column of the worst place, are listed by the name that they derive from."""
    listed, unlisted = names_in(text_of("outputs.md")), set()
    for path in folder.glob("*.csv"):
        with path.open(encoding="utf-8-sig", newline="") as file:
            for column in next(csv.reader(file)):
                plain = column.replace("_linear", "")
                if not {plain, plain.removeprefix("worst_")} & listed:
                    unlisted.add(f"{path.name}: {column}")
    return unlisted | ({path.name for path in folder.glob("[!.]*")} - listed)


@pytest.mark.parametrize(
    ("page", "case"),
    [
        (README, "cases/first-case.toml"),
        *(pytest.param("tutorial.md", case, marks=pytest.mark.slow) for case in TUTORIAL_CASES),
    ],
    ids=["README", "tutorial-seas", "tutorial-site"],
)
def test_a_run_prints_what_the_page_shows(page, case, scratch, command, default_crest, browser):
    status, printed = command("run", case, "--out", "out")
    assert status == 0
    assert_printed(shown_after(page, f"tertiary run {case}"), printed)
    assert unlisted_columns(scratch / "out") == set()

    report = browser.new_page()
    report.goto((scratch / "out/report.html").as_uri())
    margin = re.search(r"margin[^:\n]*: (\S+) m", printed)[1]
    assert report.inner_text("#margin").split() == [margin, "m"]
