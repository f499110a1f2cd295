"""The manual's links lead somewhere, and its lists of keys, columns, codes and commands are the product's."""

import ast
import re

import pytest
from manual_pages import PAGES, README, ROOT, first_column, names_in, section, text_of

from tertiary import plots
from tertiary.cases.body_schema import BargeTable, BodySection, Box, KeelTable, WeightTable
from tertiary.cases.schema import SECTIONS, TimeSeries
from tertiary.cases.wave_schema import KINDS
from tertiary.design.flags import FLAGS
from tertiary.results.quantities import QUANTITIES

TABLES_OF_KEYS = [
    *((f"[{name}]", table) for name, table in SECTIONS.items()),
    *(("[[waves]]", table) for table in KINDS.values()),
    ("[hull]", BargeTable),
    ("[hull]", Box),
    ("[motion]", WeightTable),
    ("[motion]", KeelTable),
    ("[[bodies]]", BodySection),
    ("[output]", TimeSeries),
]


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "CONTRIBUTING.md", ROOT / "benchmarks/README.md"], ids=lambda page: page.name
)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text_of(page), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_files_that_the_manual_names_exist():
    text = "\n".join(map(text_of, PAGES))
    named = set(re.findall(r"\b(?:benchmarks|cases|meshes|tests)/[\w/-]+\.\w+", text))
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_readme_and_the_site_list_every_page():
    pages = [page for page in PAGES if page.name not in ("README.md", "index.md")]
    assert [page.name for page in pages if f"(docs/{page.name})" not in text_of(README)] == []
    assert [page.name for page in pages if page.stem not in text_of("index.md").splitlines()] == []


@pytest.mark.parametrize(("heading", "table"), TABLES_OF_KEYS, ids=lambda each: getattr(each, "__name__", each))
def test_every_key_is_listed_under_its_section(heading, table):
    assert set(table.model_fields) - names_in(section("case-files.md", f"## `{heading}`")) == set()


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_lists_no_key_that_is_gone(name):
    assert first_column(section("case-files.md", f"## `[{name}]`")) == set(SECTIONS[name].model_fields)


def test_every_column_of_a_wave_is_listed():
    tables = ("rao", "statistics", "motions", "forces", "motion_statistics")
    columns = {each.columns[table] for each in QUANTITIES.values() for table in tables if table in each.columns}
    assert columns - names_in(text_of("outputs.md")) == set()


def test_every_flag_is_listed():
    assert set(FLAGS) - names_in(section("design.md", "## Flags")) == set()
    assert first_column(section("design.md", "## Flags")) <= set(FLAGS)


def test_every_plot_is_listed():
    assert first_column(section("python.md", "## Pictures")) == set(plots.__all__)


def test_every_command_is_listed(command):
    listing = command("--help")[1].split("Commands:")[1].split("\n\n")[0]
    commands = set(re.findall(r"^  (\w+)", listing, re.MULTILINE))
    assert "run" in commands
    assert commands - first_column(text_of("running.md")) == set()


def branches(value):
    return (value.body, value.orelse) if isinstance(value, ast.IfExp) else (value,)


def assignments_in(tree):
    """Each name with the values that it is given, also in `a, b = (1, 2) if c else (3, 4)`."""
    for line in ast.walk(tree):
        for value in branches(line.value) if isinstance(line, ast.Assign) else ():
            target = line.targets[0]
            is_unpacked = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
            pairs = zip(target.elts, value.elts, strict=False) if is_unpacked else [(target, value)]
            yield from ((ast.unparse(name), part) for name, part in pairs)


def warning_codes_in(source):
    """The code given to each `Notice`, and to the mesh repairs' `counted`."""
    tree = ast.parse(source)
    assignments = list(assignments_in(tree))
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("Notice", "counted"):
            for given in call.args[:1] + [keyword.value for keyword in call.keywords if keyword.arg == "code"]:
                values = [*branches(given), *(value for name, value in assignments if name == ast.unparse(given))]
                yield from (each.value for each in values if isinstance(getattr(each, "value", None), str))


def test_the_page_of_warnings_lists_exactly_the_codes_in_the_source():
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py")]
    sources = [source for source in sources if "Notice" in source or "counted" in source]
    assert first_column(text_of("warnings.md")) == {code for source in sources for code in warning_codes_in(source)}


def test_the_readmes_figures_are_those_of_the_validation():
    def figures(text):
        return set(re.findall(r"\d+(?:\.\d+)?", re.sub(r"\]\(.*?\)", "", text)))

    assert figures(section(README, "## Figures")) <= figures(text_of("validation.md"))


def test_the_validations_errors_against_the_tank_are_those_that_the_benchmark_wrote():
    errors = re.findall(r"\| the nonlinear tank \| computed \| (.*?) \|", text_of("validation.md"))
    assert errors
    assert [error for error in errors if f"| {error} |" not in text_of(ROOT / "benchmarks/README.md")] == []
