"""Both reports as a browser shows them."""

import base64
import json
import math
import shutil
from decimal import Decimal
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from small import read_csv

SCRIPT, FORMULA, SYMBOLS = "<script>alert(1)</script>", "=1+1", "_$\\x$ 波高計"
MARKS = "†‡§¶"
ROWS = (
    """rows => rows.map(row => Object.fromEntries([...row.cells].map(cell => [cell.dataset.key, cell.textContent])))"""
)
PICTURES = """images => images.map(image => {
    const canvas = Object.assign(document.createElement("canvas"), {width: 200, height: 120});
    const context = canvas.getContext("2d");
    context.drawImage(image, 0, 0, 200, 120);
    const data = context.getImageData(0, 0, 200, 120).data;
    let coloured = 0;
    for (let at = 0; at < data.length; at += 4) coloured += Math.abs(data[at] - data[at + 2]) > 20;
    return {description: image.alt, source: image.src, width: image.clientWidth, coloured};
})"""


@pytest.fixture(scope="module")
def opened(browser, batch, tmp_path_factory):
    """Each report alone in a folder, as its reader gets it."""
    reports = {}
    for name, folder in (("run", batch / "study"), ("batch", batch)):
        alone = tmp_path_factory.mktemp(name) / "report.html"
        shutil.copy(folder / "report.html", alone)
        page = browser.new_page()
        seen = reports[name] = SimpleNamespace(page=page, url=alone.as_uri(), requests=[], faults=[])
        page.on("request", lambda request, seen=seen: seen.requests.append(request.url))
        for event in ("console", "pageerror", "dialog", "requestfailed"):
            page.on(event, lambda fault, seen=seen: seen.faults.append(fault))
        page.goto(seen.url)
    return reports


def table(report, name):
    return report.page.eval_on_selector_all(f"#{name} tbody tr", ROWS)


def assert_rounds_to(shown, written):
    """Equal to the last digit shown."""
    text, value = shown.lstrip(MARKS), float(written or "nan")
    if not math.isfinite(value):
        assert text in ("–", "not converged", "bad input")
    elif text == "< 0.01":
        assert value < 0.01
    else:
        assert float(text) == pytest.approx(value, abs=0.5001 * 10 ** Decimal(text).as_tuple().exponent)
        assert float(text) == pytest.approx(value, rel=0.005, abs=0.0501)  # places are to the decimetre


@pytest.mark.parametrize("name", ["run", "batch"])
def test_nothing_is_fetched_and_nothing_goes_wrong(opened, name):
    assert [url for url in opened[name].requests if not url.startswith("data:")] == [opened[name].url]
    assert opened[name].faults == []


@pytest.mark.parametrize(
    ("name", "more"),
    [("run", ["Phase lag", "RAO against steepness", "Roll RAO", "Convergence history", "Its focusing"]), ("batch", [])],
)
def test_the_figures_are_drawn(opened, name, more):
    pictures = opened[name].page.eval_on_selector_all("img", PICTURES)
    common = ["Wave height round the hull, linear and tertiary", "Run-up round the waterline", "RAO", "Spectra"]
    common.append("Side view of the deck and the design run-up")
    maps = [f"Map of {what} over height and period" for what in ("amplification", "design margin")]
    assert {picture["description"] for picture in pictures} >= {*common, *maps, *more}
    assert [picture["description"] for picture in pictures if picture["width"] < 400 or picture["coloured"] < 5] == []


def test_the_runs_numbers_are_those_of_its_files(opened, batch):
    written = {(row["wave"], row["gauge"]): row for row in read_csv(batch / "study" / "runup.csv")}
    for row in read_csv(batch / "study" / "rao.csv"):
        regular = "swell" in row["wave"]
        written[row["wave"], row["gauge"]] |= {key: row[key] * regular for key in ("rao", "rao_linear")}
    written = {tuple(name.removeprefix("'") for name in names): row for names, row in written.items()}
    rows = table(opened["run"], "gauges")
    assert len(rows) == len(written) == 18
    for row in rows:
        own = written[row.pop("wave"), row.pop("gauge")]
        assert len(row) == 12
        for key, shown in row.items():
            assert_rounds_to(shown, own.get(key, own.get(f"{key}_m")))
        assert (row["relative_maximum"][0] in MARKS) == (own["lee"] == "True")
        assert (row["design_runup"][0] in MARKS) == (own["design_valid"] == "False")

    waves = json.loads((batch / "study" / "summary.json").read_text(encoding="utf-8"))["waves"]
    worst = {wave["name"]: wave["worst"] for wave in waves}
    for row in table(opened["run"], "waves"):
        design = [f"design_{name}_m" for name in ("runup_linear", "runup", "margin_linear", "margin", "x", "y")]
        for key in ("runup_linear_m", "runup_m", *design):
            assert_rounds_to(row[f"worst_{key[:-2]}"], worst[row["wave"]][key] or "0")


@pytest.mark.parametrize(("name", "names", "count"), [("waves", ["wave"], 8), ("gauges", ["wave", "gauge"], 19)])
def test_the_batchs_numbers_are_those_of_its_csv(opened, batch, name, names, count):
    names = ["case", *names]
    written = {tuple(row[key].removeprefix("'") for key in names): row for row in read_csv(batch / "batch.csv")}
    rows = table(opened["batch"], name)
    assert len(rows) == count
    for row in rows:
        own = written[tuple(row.pop(key) for key in names)]
        assert len(row) >= 8
        shared = row.keys() & (own := {key.removesuffix("_m"): text for key, text in own.items()}).keys()
        assert len(shared) >= 6
        for key in shared - {"warnings"}:
            assert_rounds_to(row[key], own[key])


@pytest.mark.parametrize("name", ["run", "batch"])
def test_the_answer_comes_first(opened, batch, name):
    page = opened[name].page
    worst = max(read_csv(batch / "batch.csv"), key=lambda row: float(row["worst_design_runup_m"] or 0))
    for element in ("runup", "runup-linear", "margin", "margin-linear"):
        assert_rounds_to(
            page.inner_text(f"#{element}").split()[0], worst[f"worst_design_{element.replace('-', '_')}_m"]
        )
        assert page.locator(f"#{element}").bounding_box()["y"] < page.viewport_size["height"]
    assert f"interact over {worst['upwave_m']} m upwave" in page.inner_text("#bearing")
    steps = [row.split("\t") for row in page.locator("#steps tbody tr").all_inner_texts()]
    assert [row[0].strip() for row in steps[1:4]] == ["Tertiary interactions", "Fractile of 90 %", "Second-order crest"]
    assert float(steps[0][2]) + sum(float(row[1]) for row in steps[1:4]) == pytest.approx(float(steps[4][2]))
    for row, key in ((1, "worst_runup_m"), (4, "worst_design_runup_m"), (6, "worst_design_margin_m")):
        assert float(steps[row][2]) == pytest.approx(float(worst[key]), abs=0.006)
    sections = page.eval_on_selector_all("section", "all => all.map(section => section.id)")
    overview = ["overview"] if name == "batch" else []
    assert sections == ["answer", *overview, "warnings", "pictures", "numbers", "inputs", "assumptions", "versions"]


def test_a_batch_lists_its_cases_with_the_worst_first(opened):
    rows = table(opened["batch"], "cases")
    assert {row["case"]: row["standing"] for row in rows[1:]} == {"stuck": "1 not converged", "broken": "1 bad input"}
    assert f"{rows[0]['worst_design_margin']} m" == opened["batch"].page.inner_text("#margin")


@pytest.mark.parametrize("name", ["run", "batch"])
def test_users_text_stays_text(opened, name):
    page = opened[name].page
    assert {row["gauge"] for row in table(opened[name], "gauges")} >= {SCRIPT, FORMULA, SYMBOLS}
    assert page.locator("script, b, i, img:not([src^='data:'])").count() == 0
    assert 'title = "<b>Barge</b> & co"' in page.text_content("#inputs")
    plan = page.locator("img[alt='Plan of the waterline']").first.get_attribute("src")
    drawn = list(ElementTree.fromstring(base64.b64decode(plan.partition(",")[2])).itertext())
    assert {FORMULA, SYMBOLS, "<script>…script>"} <= set(drawn)


@pytest.mark.parametrize("file", ["batch.csv", "study/runup.csv", "study/rao.csv"])
def test_a_spreadsheet_finds_no_formula(batch, file):
    assert {row["gauge"] for row in read_csv(batch / file)} >= {SCRIPT, f"'{FORMULA}"}
