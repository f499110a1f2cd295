"""What a reader meets first, on the terminal and in the report."""

import contextlib
import html
import io
import re
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure
from small import read_csv, write_case

import tertiary
from tertiary import plots
from tertiary.cli import main

# A rolling barge with a load over its side, 3 m off a fixed ship, at a site with a 100-year level.
ALONGSIDE = """
[water]
depth = 30
gap_damping = 0.1

[[bodies]]
name = "barge"
position = [0, -21]
freeboard = 4
hull = { box = { length = 40, beam = 16, draught = 3 }, panel_size = 8 }
motion = { kg = 4, radii_of_gyration = [7, 11, 12], roll_damping = 0.08 }
points = { overhang = [0, -11, 3.5] }

[[bodies]]
name = "ship"
freeboard = 9
hull = { box = { length = 60, beam = 20, draught = 6 }, panel_size = 10 }

[gauges]
side = [0, -29]
probe = [0, -60]

[[waves]]
name = "site"
kind = "scatter"
path = "site.csv"
direction_deg = 90
band_hz = [0.1, 0.16]
components = 3

[domain]
upwave = 150

[statistics]
return_periods = [1, 100]

[output]
fields = "none"
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alongside")
    (folder / "site.csv").write_text("hs,tp,count\n0.5,8,990\n1,8,10\n")
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), pytest.raises(SystemExit) as stop:
        main(["run", str(write_case(folder, ALONGSIDE)), "--out", str(folder)])
    assert not stop.value.code
    page = (folder / "report.html").read_text(encoding="utf-8")
    first = page.partition("<body>")[2].partition("<footer>")[0]
    return SimpleNamespace(folder=folder, printed=printed.getvalue(), page=page, first=first, text=text_of(first))


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def test_the_hundred_year_margin_leads(run):
    result = tertiary.open_result(run.folder)
    with pytest.warns(tertiary.TertiaryWarning):
        lasting = tertiary.return_values(result).sel(return_period=100)
    least = min(lasting[f"{at}_design_margin"].min().item() for at in ("waterline", "point"))
    assert least < result["least_margin"].min().item() - 0.05
    assert run.printed.strip().startswith(f"100-year design margin: {least:+.2f} m")
    assert re.search(r'<dd [^>]*id="(\w+)">([^<]*)', run.first).groups() == ("margin", f"{least:+.2f} m")
    assert run.text.index("Once in 100 years") < run.text.index("In the worst of 2 sea states")
    assert "at the point overhang on barge" in run.text


def test_the_first_page_says_what_was_solved_and_when(run):
    assert re.search(rf"Solved on \d{{4}}-\d\d-\d\d with tertiary {re.escape(tertiary.__version__)}", run.text)
    for fact in ("40 x 16 x 3 m", "KG 4.00 m", "8 % of critical", "30 m deep", "ε = 0.1", "Particulars of ship"):
        assert fact in run.text


def test_the_first_page_is_in_an_engineers_words_and_in_centimetres(run):
    assert not re.search(r"\w\[\w+=", run.text + run.printed.partition("By body")[0])
    assert not re.search(r"\d\.\d{3,} m\b", run.text.partition("What bears")[0])


def test_each_body_and_point_and_half_the_damping_have_their_margin(run):
    rows = {
        key: [text_of(row).split() for row in re.findall(r"<tr>(<td.*?)</tr>", table, re.S)]
        for key, table in re.findall(r'<table id="(bodies|points)">(.*?)</table>', run.first, re.S)
    }
    assert [row[0] for row in rows["bodies"]] == ["barge", "ship"]
    assert [row[:2] for row in rows["points"]] == [["overhang", "barge"]]
    margin, half = (float(re.search(f'id="{key}">(\\S+)', run.first)[1]) for key in ("margin", "half-damping"))
    assert half < margin
    assert f"Margin with half the roll damping: {half:+.2f} m" in run.printed
    assert 'alt="Side view of ship"' in run.page


def test_an_absolute_figure_says_so_beside_a_relative_one(run):
    heads = [text_of(head) for head in re.findall(r"<th[^>]*>(.*?)</th>", run.page.partition('id="gauges"')[2])]
    levels = [head for head in heads[: heads.index("gauge")] if re.search("maximum|height|run.up|RAO", head)]
    assert len(levels) == 4
    assert all("absolute" in head or "relative" in head for head in levels)

    written = {row["gauge"]: row for row in read_csv(run.folder / "runup.csv") if "hs=1" in row["wave"]}
    table = run.printed.partition("At the gauges")[2]
    assert "absolute" in table and "relative" in table
    side, probe = (re.search(rf"hs=1.* {gauge} (.*)", table)[1].split() for gauge in ("side", "probe"))
    assert f"{float(written['side']['relative_maximum_m']):.2f}" in side
    assert f"{float(written['side']['maximum_m']):.2f}" not in side
    assert f"{float(written['probe']['maximum_m']):.2f}" in probe


def test_only_what_bears_on_the_figure_is_highlighted(run):
    styles = {kind: style for style, kind in re.findall(r'class="(warning.*?)" id=.*\s*<strong>\d+\. (.*?)<', run.page)}
    assert (styles["Gauge off hull"], styles["Short climate"]) == ("warning minor", "warning")
    assert "the level is too low" in run.text
    assert "probe" not in run.text


def test_the_plan_hatches_the_gap_and_the_side_view_shows_the_point(run):
    result = tertiary.open_result(run.folder)
    plan = plots.plot_plan(result, Figure().subplots())
    (gap,) = (patch for patch in plan.patches if patch.get_hatch())
    assert gap.get_path().contains_points([(0, -11.5), (0, -20), (0, 0)]).tolist() == [True, False, False]
    assert {"barge", "ship", "overhang"} <= {text.get_text() for text in plan.texts}
    (weather,) = (line.get_xydata() for line in plan.lines if line.get_label() == "weather side")
    assert -29 in weather[:, 1] and not ((np.abs(weather[:, 0]) < 15) & (np.abs(weather[:, 1] + 11.5) < 2)).any()

    def drawn(**options):
        lines = plots.plot_deck(result, Figure().subplots(), **options).lines
        return {line.get_label().partition(",")[0]: line.get_xydata() for line in lines}

    barge, ship = drawn(), drawn(body="ship")
    assert barge["point"].tolist() == [[0, 3.5]]
    assert (np.ptp(barge["deck"][:, 0]), np.ptp(ship["deck"][:, 0])) == pytest.approx((40, 60))
    assert "point" not in ship and set(ship["deck"][:, 1]) == {9}
    with pytest.raises(tertiary.InputError, match="no body named 'shp'"):
        drawn(body="shp")


def test_a_motion_needs_no_bodys_name(run):
    result = tertiary.open_result(run.folder)
    plain, named = (plots.plot_motion(result, Figure().subplots(), dof=dof) for dof in ("Roll", "barge__Roll"))
    assert plain.get_title("left").startswith("Roll of barge")
    np.testing.assert_array_equal(plain.lines[0].get_ydata(), named.lines[0].get_ydata())


def test_the_first_page_is_printed_on_one_sheet(run, browser):
    page = browser.new_page(viewport={"width": 688, "height": 1047})  # A4 within its margins
    page.emulate_media(media="print")
    page.goto((run.folder / "report.html").as_uri())
    footer = page.locator("footer").bounding_box()
    assert footer["y"] + footer["height"] < 1047
