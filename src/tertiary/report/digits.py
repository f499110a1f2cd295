"""Numbers as text, to the digits that the model supports. The terminal and the pages share these."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from tertiary.results.table import Cell, Column, Kind, ResultTable

UNKNOWN = "–"
_HEIGHTS = (Kind.LENGTH, Kind.MARGIN)
_FULL_SCALE_M = 0.5  # no basin's wave climbs this high, and any ship's deck is higher
_LARGE_MODEL_M = 0.05


def number(value: float) -> str:
    """Three significant digits."""
    if not math.isfinite(value):
        return UNKNOWN
    return format(value, ".0f" if abs(value) >= 999.5 else "#.3g").rstrip(".")


def given(value: float) -> str:
    """An input or a place: up to four significant digits, with no zeros added and no round-off."""
    if not math.isfinite(value):
        return UNKNOWN
    rounded = float(f"{round(value, 6):.4g}")
    return f"{rounded + 0.0:g}"  # adding zero turns −0 into 0


def percent(share: float, digits: int = 3) -> str:
    """A fraction of 1 in per cent, without the sign %."""
    if not math.isfinite(share):
        return UNKNOWN
    rounded = float(f"{100 * share:.{digits}g}")
    return f"{rounded:g}"


def counted(count: float, noun: str) -> str:
    """As in "1 year" and "100 years"."""
    return f"{count:g} {noun}" if count == 1 else f"{count:g} {noun}s"


@dataclass(frozen=True)
class Heights:
    """Writes heights that are read together: in centimetres at full scale, and finer in a basin."""

    decimals: int

    @classmethod
    def like(cls, values: Iterable[float]) -> "Heights":
        largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
        if largest >= _FULL_SCALE_M:
            return cls(2)
        return cls(3 if largest >= _LARGE_MODEL_M else 4)

    def length(self, value: float) -> str:
        return f"{value:.{self.decimals}f}" if math.isfinite(value) else UNKNOWN

    def margin(self, value: float) -> str:
        return f"{value:+.{self.decimals}f}" if math.isfinite(value) else UNKNOWN


def cell_texts(table: ResultTable) -> list[list[str]]:
    """The text of each cell, row by row. All the heights of a table have the same decimals."""
    heights = Heights.like(
        cell.value
        for row in table.rows
        for column, cell in zip(table.columns, row, strict=True)
        if column.kind in _HEIGHTS and not isinstance(cell.value, str)
    )
    return [[_text(*pair, heights) for pair in zip(table.columns, row, strict=True)] for row in table.rows]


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
    under = column.theory.value if column.theory else getattr(column, "under", "")
    unit = "%" if column.kind is Kind.SHARE else column.unit
    if under:
        return (f"{column.head},\N{NO-BREAK SPACE}{unit}" if unit else column.head), under
    return (column.head, unit) if unit else ("", column.head)


def rows_left_out(table: ResultTable) -> list[str]:
    """A note, if the table is cut short."""
    if not table.rows_left_out:
        return []
    return [f"These are {len(table.rows):,} of {len(table.rows) + table.rows_left_out:,} rows. The CSV files hold all."]
