"""The tables of a report."""

import math
from collections.abc import Sequence
from typing import Any

from tertiary.report.page import MOST_ROWS, Cell, Column, Table, given, number
from tertiary.results.outcomes import OK, Outcome
from tertiary.results.quantities import QUANTITIES, columns_of

_BLANK = "–"
_LEE, _INVALID = "†", "‡"
_MARKS = {
    _LEE: "In the hull's lee, where the tertiary result means little. Use the linear one.",
    _INVALID: "The crest estimate's assumptions do not hold here. Do not design to it.",
}
_NAMES = [Column(key, key, is_text=True) for key in ("case", "wave", "gauge")]
_INPUTS = [
    Column("direction_deg", "towards", "°"),
    Column("wave_height", "height", "m"),
    Column("peak_period", "period", "s"),
    Column("upwave", "upwave", "m"),
]
_PLACE = [Column("worst_x", "at", "x, m"), Column("worst_y", "at", "y, m")]
_AS_GIVEN = {column.key for column in (*_INPUTS, *_PLACE)}


def _columns(table: str, *more: str) -> list[Column]:
    """The quantities that `table` is declared to hold in both theories, and some `more`."""
    columns = []
    for name in (*columns_of(table).values(), *more):
        if (quantity := QUANTITIES.get(name)) and quantity.linear and quantity.unit:
            words = quantity.columns.get(table, name).removeprefix("worst_").removesuffix("_m").replace("_", " ")
            head = words.replace("runup", "run-up").replace("rao", "RAO")
            head += f",\N{NO-BREAK SPACE}{quantity.unit}" * (quantity.unit != "1")
            columns += [Column(quantity.linear, head, "linear"), Column(name, head, "tertiary")]
    return columns


def wave_table(outcomes: Sequence[Outcome], codes: Sequence[str]) -> Table:
    """`outcomes` come in the order to show. Warnings go by their numbers in `codes`."""
    columns = [*_NAMES[:2], *_INPUTS, *_columns("batch_wave"), Column("amplification", "run-up", "ratio"), *_PLACE]
    cells = [
        [_cell(wave, 0, column, "worst_lee") for column in columns]
        + [Cell(" ".join(str(at) for at, code in enumerate(codes, 1) if code in wave.codes))]
        for wave in outcomes[:MOST_ROWS]
    ]
    columns.append(Column("warnings", "warnings", is_text=True))
    return _table("waves", "Highest run-up round the waterline", columns, cells, len(outcomes))


def gauge_table(outcomes: Sequence[Outcome]) -> Table:
    columns = [*_NAMES, *_columns("batch_gauge", "rao", "exceedances", "crest")]
    rows = [(wave, at) for wave in outcomes for at in range(len(wave.values.get("gauge", [])))]
    cells = [[_cell(wave, at, column, "lee") for column in columns] for wave, at in rows[:MOST_ROWS]]
    return _table("gauges", "At the gauges", columns, cells, len(rows))


def _table(key: str, title: str, columns: list[Column], cells: list[list[Cell]], count: int) -> Table:
    notes = [f"The first {MOST_ROWS:,} of {count:,} rows. All are in the CSV files."] if count > MOST_ROWS else []
    filled = [any(row[at].text not in ("", _BLANK) for row in cells) for at in range(len(columns))]
    # A tertiary column stays beside its linear one, even if it is empty.
    kept = [at for at, column in enumerate(columns) if filled[at] or (column.under == "tertiary" and filled[at - 1])]
    marks = "".join({cell.mark for row in cells for cell in row})
    notes += [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in marks]
    return Table(key, title, [columns[at] for at in kept], [[row[at] for at in kept] for row in cells], notes)


def _cell(wave: Outcome, at: int, column: Column, lee: str) -> Cell:
    key, tertiary = column.key, column.under in ("tertiary", "ratio")
    value: Any = wave.case if key == "case" else wave.at_gauge(key, at)
    if column.is_text:
        return Cell(value if isinstance(value, str) else "")
    if tertiary and wave.status != OK:
        is_answer = key in ("worst_runup", "relative_maximum")
        return Cell(wave.status.replace("_", " "), "bad") if is_answer else Cell(_BLANK)
    if not math.isfinite(value):
        return Cell(_BLANK)
    if key in _AS_GIVEN:
        return Cell(given(value))
    mark = _LEE * (tertiary and wave.at_gauge(lee, at))
    mark += _INVALID * (key.startswith("crest") and not wave.at_gauge("crest_valid", at))
    text = "< 0.01" if key.startswith("exceedances") and value < 0.01 else number(value, signed="margin" in key)
    text = f"{value:.2f}" if column.under == "ratio" else text
    return Cell(text, "bad" if "margin" in key and value < 0 else "weak" if mark else "", mark)
