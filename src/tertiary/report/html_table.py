"""A table of results, laid out for the macro `table` in templates/parts.html."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from tertiary.report.digits import cell_texts, heading, rows_left_out
from tertiary.results.table import Column, Flag, Kind, ResultTable

MOST_ROWS = 1000
_MARKS = "†‡§¶"


@dataclass(frozen=True)
class HtmlCell:
    key: str
    text: str
    style: str
    """Its classes in style.css."""
    marks: str = ""
    span: int = 1


@dataclass(frozen=True)
class HtmlTable:
    upper_heads: Sequence[HtmlCell]
    lower_heads: Sequence[HtmlCell]
    rows: Sequence[Sequence[HtmlCell]]
    notes: Sequence[str]


def laid_out(table: ResultTable) -> HtmlTable:
    """Each flag becomes a mark on its cells, and a note that explains the mark."""
    marks = {flag: _mark(place) for place, flag in enumerate(table.flags)}
    rows = [
        [
            HtmlCell(column.key, text, _style(column, cell.emphasis.value), _marks_of(cell.flags, marks))
            for column, cell, text in zip(table.columns, row, texts, strict=True)
        ]
        for row, texts in zip(table.rows, cell_texts(table), strict=True)
    ]
    upper = [
        HtmlCell("", text, "", span=len(list(sharing)))
        for text, sharing in groupby(heading(column)[0] for column in table.columns)
    ]
    lower = [
        HtmlCell(column.key, heading(column)[1], _style(column, column.theory.value if column.theory else ""))
        for column in table.columns
    ]
    legend = [f"{mark} {flag.meaning}" for flag, mark in marks.items()]
    return HtmlTable(upper, lower, rows, [*legend, *table.notes, *rows_left_out(table)])


def _mark(place: int) -> str:
    """The printer's marks in turn, and then letters."""
    return _MARKS[place] if place < len(_MARKS) else chr(ord("a") + place - len(_MARKS))


def _marks_of(flags: Sequence[Flag], marks: dict[Flag, str]) -> str:
    return "".join(marks[flag] for flag in flags)


def _style(column: Column, other: str) -> str:
    return f"text {other}".strip() if column.kind is Kind.TEXT else other
