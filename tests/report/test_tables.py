"""One table, as the terminal and a page render it."""

import math

import pytest
from small import solve

import tertiary
from tertiary.cli.terminal import show
from tertiary.design.outcome import outcomes_of
from tertiary.design.tables import wave_table
from tertiary.report.digits import cell_texts
from tertiary.report.html_table import laid_out
from tertiary.results.table import Cell, Column, Emphasis, Flag, Kind, ResultTable
from tertiary.results.theories import Theory

LEE = Flag("lee", "lee", "In the hull's lee.")


def margins(*rows, **options):
    columns = [Column("wave", "sea state"), Column("probability", "occurs", Kind.SHARE)]
    columns += [Column(theory.value, "margin", Kind.MARGIN, "m", theory) for theory in Theory]
    cells = [[each if isinstance(each, Cell) else Cell(each) for each in row] for row in rows]
    return ResultTable("margins", "Margins", columns, cells, **options)


@pytest.mark.parametrize(
    ("linear", "tertiary", "texts"),
    [
        (12.3456, 0.0123, ["+12.35", "+0.01"]),
        (1.2, -0.001, ["+1.20", "-0.00"]),
        (0.1234, 0.0123, ["+0.1234", "+0.0123"]),
        (0.0123, math.nan, ["+0.0123", "–"]),
        (2.0, "not converged", ["+2.00", "not converged"]),
    ],
)
def test_heights_are_in_centimetres_at_full_scale_and_finer_in_a_basin(linear, tertiary, texts):
    assert cell_texts(margins(["a", 0.00125, linear, tertiary])) == [["a", "0.125", *texts]]


def test_both_renderers_give_the_figures_the_flags_and_what_is_left_out(capsys):
    table = margins(["[/bold]", 0.5, 1.0, Cell(-0.25, Emphasis.BAD, (LEE,))], ["b", 0.5, 2.0, 1.5], rows_left_out=3)
    show(table)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[-5:-3] == ["[/bold] 50 +1.00 -0.25 lee", "b 50 +2.00 +1.50"]
    assert "2 of 5 rows" in lines[-3]
    assert lines[-1] == "lee: In the hull's lee."

    page = laid_out(table)
    assert [(head.text[:6], head.span) for head in page.upper_heads] == [("", 1), ("occurs", 1), ("margin", 2)]
    assert [(cell.text, cell.style, cell.marks) for cell in page.rows[0][2:]] == [
        ("+1.00", "", ""),
        ("-0.25", "bad", "†"),
    ]
    assert page.notes == ["† In the hull's lee.", lines[-3]]


def test_an_empty_tertiary_column_stays_only_beside_its_own_linear_one():
    columns = [Column(key + theory.value, "maximum", Kind.LENGTH, "m", theory) for key in "ab" for theory in Theory]
    table = ResultTable("twins", "Twins", columns, [[Cell(value) for value in (math.nan, math.nan, 1.0, math.nan)]])
    for kept in (table.without_empty_columns(), table.without("atertiary")):
        assert [column.key for column in kept.columns] == ["blinear", "btertiary"]


@pytest.mark.parametrize(("size", "height", "decimals"), [(100, 0.02, 2), (3, 0.02, 4), (10, 0.5, 3)])
def test_the_hulls_size_and_not_the_waves_tells_the_scale(size, height, decimals):
    hull = tertiary.box_hull(size, size / 3, size / 15, wavelength=size, panel_size=size / 5)
    wave = tertiary.RegularWave(period=0.8 * math.sqrt(size), height=height)
    table = wave_table(outcomes_of(solve(hull, wave, upwave=size, freeboard=0.6)))
    (texts,) = cell_texts(table.select("worst_design_runup", "worst_design_margin"))
    assert [len(text.partition(".")[2]) for text in texts] == [decimals] * 2
