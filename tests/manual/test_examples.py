"""The manual's examples run, and its links lead somewhere."""

import ast
import re
import shutil
import tomllib
from pathlib import Path

import matplotlib as mpl
import pytest

from tertiary.results.quantities import _ADDED, QUANTITIES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("cases", "meshes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    mpl.use("Agg")
    return tmp_path


@pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_python_examples_run(page, scratch):
    namespace = {}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), namespace)
    assert len(namespace) > 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


TUTORIAL = ROOT / "docs/tutorial.md"


def assert_printed(table, printed):
    def numbers(rows):
        return [float(number) for row in rows for number in re.findall(r"-?[\d.]+", row)]

    shown, lines = table.splitlines(), [line.rstrip() for line in printed.splitlines()]
    found, rule = lines[lines.index(shown[0]) :][: len(shown)], [line[0] for line in shown].index("─")
    assert [line.split() for line in found[:rule]] == [line.split() for line in shown[:rule]]
    assert numbers(found[rule:]) == pytest.approx(numbers(shown[rule:]), abs=0.011)


def test_the_tutorials_storm_gives_the_table_that_it_shows(scratch, command):
    (scratch / "barge.toml").write_text(blocks(TUTORIAL, "toml")[0], encoding="utf-8")
    status, printed = command("run", "barge.toml", "--no-report")
    assert status == 0
    assert_printed(blocks(TUTORIAL, "text")[0], printed)


def test_the_tutorials_site_gives_its_tables_and_a_report_that_leads_with_them(scratch, command, browser):
    case = tomllib.loads((scratch / "cases/long-term.toml").read_text(encoding="utf-8"))
    assert case | tomllib.loads(blocks(TUTORIAL, "toml")[1]) == case
    assert blocks(TUTORIAL, "csv") == [(scratch / "cases/long-term.csv").read_text(encoding="utf-8")]
    status, printed = command("run", "cases/long-term.toml")
    assert status == 0
    for table in blocks(TUTORIAL, "text")[1:]:
        assert_printed(table, printed)

    page, faults = browser.new_page(), []
    page.on("pageerror", lambda fault: faults.append(fault))
    page.goto((scratch / "results/long-term/report.html").as_uri())
    margin = re.search(r"Once in 100 years.*?margin (\S+) m", printed, re.DOTALL)[1]
    limit = re.search(r"Lowest limiting Hs: (\S+) m", printed)[1]
    assert all(f"{figure}\N{NO-BREAK SPACE}m" in page.inner_text("#answer") for figure in (margin, limit))
    assert min(page.eval_on_selector_all("#answer img", "all => all.map(image => image.naturalWidth)")) > 0
    assert faults == []


def test_the_manual_names_every_column_and_added_quantity():
    manual = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    tables = ("rao", "statistics", "motions", "forces")
    names = [each.columns[table] for each in QUANTITIES.values() for table in tables if table in each.columns]
    names += [each.name for each in _ADDED]
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def codes_in(source):
    """The codes given to `Notice`, or to `counted`, which hands its own `code` on."""
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("Notice", "counted"):
            for given in call.args[:1] + [keyword.value for keyword in call.keywords if keyword.arg == "code"]:
                for code in (given.body, given.orelse) if isinstance(given, ast.IfExp) else (given,):
                    if ast.unparse(code) != "code":
                        yield ast.literal_eval(code)


def test_the_page_of_warnings_lists_exactly_the_codes_in_the_source():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py")]
    given = {code for source in sources if "Notice" in source or "counted" in source for code in codes_in(source)}
    page = (ROOT / "docs/warnings.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(\w+)` \| .+ \| .+ \|$", page, re.MULTILINE)) == given
