"""The tables of a report."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from tertiary.report.outcomes import OK, Outcome
from tertiary.report.page import MOST_ROWS, Cell, Column, Table, given, number

Row = Mapping[str, Any]

_BLANK = "–"
_LEE, _INVALID = "†", "‡"
_MARKS = {
    _LEE: "In the hull's lee, where the tertiary result means little. Use the linear one.",
    _INVALID: "The crest estimate's assumptions do not hold here. Do not design to it.",
}
_NAMES = [Column(key, key, is_text=True) for key in ("case", "wave", "gauge")]
_INPUTS = [
    Column("direction_deg", "towards", "°"),
    Column("height_m", "height", "m"),
    Column("period_s", "period", "s"),
    Column("upwave_m", "upwave", "m"),
]
_PLACE = [Column("worst_x_m", "at", "x, m"), Column("worst_y_m", "at", "y, m")]
_AS_GIVEN = {column.key for column in (*_INPUTS, *_PLACE)}


def _pair(name: str, unit: str, head: str) -> list[Column]:
    return [Column(f"{name}_linear{unit}", head, "linear"), Column(name + unit, head, "tertiary")]


def wave_table(outcomes: Sequence[Outcome], codes: Sequence[str], source: str) -> Table:
    """`outcomes` come in the order to show. Warnings go by their numbers in `codes`."""
    columns = [
        *_NAMES[:2],
        *_INPUTS,
        *_pair("worst_runup", "_m", "run-up, m"),
        Column("amplification", "run-up, m", "ratio"),
        *_pair("worst_margin", "_m", "margin, m"),
        *_PLACE,
        Column("warnings", "warnings", is_text=True),
    ]
    rows = [vars(each) | {"amplification": each.amplification, "lee": each.worst_lee} for each in outcomes]
    for row, each in zip(rows, outcomes, strict=True):
        row["warnings"] = " ".join(str(at) for at, code in enumerate(codes, 1) if code in each.warnings.split())
    return _table("waves", "Highest run-up round the waterline", columns, rows, "worst_runup_m", source)


def gauge_table(rows: Sequence[Row], runup: str, source: str, floating: bool = False) -> Table:
    """`rows` have a status, and the columns of the file `source`, of which `runup` is the highest run-up."""
    relative = "relative " * floating
    columns = [
        *_NAMES,
        *_pair(runup, "_m", f"{relative}run-up, m"),
        *_pair("margin", "_m", "margin, m"),
        *_pair("rao", "", "RAO, m/m"),
        *_pair("significant_height", "_m", "significant height,\N{NO-BREAK SPACE}m"),
        *_pair("exceedances", "", "crests over the deck"),
        *_pair("crest", "_m", "crest estimate,\N{NO-BREAK SPACE}m"),
    ]
    return _table("gauges", "At the gauges", columns, rows, f"{runup}_m", source)


def _table(key: str, title: str, columns: list[Column], rows: Sequence[Row], answer: str, source: str) -> Table:
    notes = [f"The first {MOST_ROWS:,} of {len(rows):,} rows. All are in {source}."] if len(rows) > MOST_ROWS else []
    cells = [[_cell(row, column, answer) for column in columns] for row in rows[:MOST_ROWS]]
    filled = [any(row[at].text not in ("", _BLANK) for row in cells) for at in range(len(columns))]
    # A tertiary column stays beside its linear one, even if it is empty.
    kept = [at for at, column in enumerate(columns) if filled[at] or (column.under == "tertiary" and filled[at - 1])]
    marks = "".join({cell.mark for row in cells for cell in row})
    notes += [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in marks]
    return Table(key, title, [columns[at] for at in kept], [[row[at] for at in kept] for row in cells], notes)


def _cell(row: Row, column: Column, answer: str) -> Cell:
    key = column.key
    if column.is_text:
        return Cell(row.get(key, ""))
    value, tertiary = row.get(key, math.nan), column.under in ("tertiary", "ratio")
    if tertiary and row["status"] != OK:
        return Cell(row["status"].replace("_", " "), "bad") if key == answer else Cell(_BLANK)
    if not math.isfinite(value):
        return Cell(_BLANK)
    if key in _AS_GIVEN:
        return Cell(given(value))
    mark = _LEE * (tertiary and row["lee"]) + _INVALID * (key.startswith("crest") and not row["crest_valid"])
    text = "< 0.01" if key.startswith("exceedances") and value < 0.01 else number(value, signed="margin" in key)
    text = f"{value:.2f}" if column.under == "ratio" else text
    return Cell(text, "bad" if "margin" in key and value < 0 else "weak" if mark else "", mark)
