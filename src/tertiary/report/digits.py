"""The text of a table's cells and heads, which the terminal and the pages share."""

import math
from collections.abc import Iterator

from tertiary.results.digits import UNKNOWN, Heights, given, number, percent
from tertiary.results.table import Cell, Column, Kind, ResultTable

_HEIGHTS = (Kind.LENGTH, Kind.MARGIN)


def cell_texts(table: ResultTable) -> list[list[str]]:
    """The text of each cell, row by row. All the heights of a table have the same decimals."""
    heights = Heights(table.decimals) if table.decimals else Heights.like(_heights_in(table))
    return [[_text(*pair, heights) for pair in zip(table.columns, row, strict=True)] for row in table.rows]


def _heights_in(table: ResultTable) -> Iterator[float]:
    for row in table.rows:
        for column, cell in zip(table.columns, row, strict=True):
            if column.kind in _HEIGHTS and not isinstance(cell.value, str):
                yield cell.value


def _text(column: Column, cell: Cell, heights: Heights) -> str:
    value = cell.value
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not math.isfinite(value):
        return UNKNOWN
    match column.kind:
        case Kind.LENGTH:
            return heights.length(value)
        case Kind.MARGIN:
            return heights.margin(value)
        case Kind.RATIO:
            return f"{value:.2f}"
        case Kind.SHARE:
            return percent(value)
        case Kind.NUMBER:
            return number(value)
        case _:
            return given(value)


def heading(column: Column) -> tuple[str, str]:
    """The two lines of a column's head. Neighbours that have the same upper line share it."""
    under = column.theory.value if column.theory else column.under
    unit = "%" if column.kind is Kind.SHARE else column.unit
    if under:
        return (f"{column.head},\N{NO-BREAK SPACE}{unit}" if unit else column.head), under
    return (column.head, unit) if unit else ("", column.head)


def rows_left_out(table: ResultTable) -> list[str]:
    """A note, if the table is cut short."""
    if not table.rows_left_out:
        return []
    return [f"These are {len(table.rows):,} of {len(table.rows) + table.rows_left_out:,} rows. The CSV files hold all."]
