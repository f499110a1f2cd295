"""A scatter diagram with a row for each sea state."""

import math
import re
from pathlib import Path

from tertiary.cases import conventions
from tertiary.cases.periods import MOMENT_ORDERS, PERIOD_TYPES
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.states import Reading, SeaState, refuse_grouped_counts
from tertiary.cases.values import nearest
from tertiary.errors import InputError
from tertiary.files.table import TextTable, parse_table

MAX_ROWS = 5000

_OPTIONAL = ("direction_deg", "gamma", "spreading_n", "spreading_s", "spreading_deg")
_TOTAL_ROW = re.compile(r'[\s"]*(?:totals?|sum)\b', re.IGNORECASE)
_FORM = (
    "Give a header such as `Hs, Tp, direction, gamma, count` (the last three optional), then a row for each sea "
    "state. Or give a matrix of counts, with `Hs \\ Tp` in its corner, the periods beside it and the heights below."
)


def read_rows(text: str, path: Path, reading: Reading) -> list[SeaState]:
    if (count := len(re.findall(r"^[^#\d\n]*\d", text, re.MULTILINE))) > 2 * MAX_ROWS:
        raise InputError(
            f"{path}: the table has about {count:,} rows, and the limit is {MAX_ROWS:,}. If it is a series in time, "
            "count its sea states into bins first."
        )
    above, _, last = text.rstrip(' \t\n,;"').rpartition("\n")
    table = parse_table(above if _is_total(last, above) else text, path)
    found = _find_columns(table, reading)
    weights = _weights(table, text, found.pop("weight")) if "weight" in found else [None] * len(table)
    columns = {key: table.column(index, allow_missing=key in _OPTIONAL).tolist() for key, index in found.items()}
    states = []
    first_lines: dict[tuple[tuple[str, float], ...], int] = {}
    for row, weight in enumerate(weights):
        parameters = {key: column[row] for key, column in columns.items() if not math.isnan(column[row])}
        if (state := tuple(parameters.items())) in first_lines:
            raise InputError(f"{table.place(row)}: this sea state is on line {first_lines[state]} too. Merge the rows.")
        first_lines[state] = table.lines[row]
        states.append(SeaState(table.place(row), parameters, weight))
    return states


def _is_total(line: str, above: str) -> bool:
    """Whether the last line is a sum of the counts, and not a sea state whose label begins like one."""
    return bool(above and _TOTAL_ROW.match(line)) and len(re.findall(r"\d[\d.]*(?:,\d+$)?", line)) < 2


def _find_columns(table: TextTable, reading: Reading) -> dict[str, int]:
    """The column of each quantity that is used, in the order of a wave's name."""
    header = f"{table.path}, line {table.header_line or table.lines[0]}"
    found: dict[str, int] = {}
    unknown = []
    for index, (name, unit) in enumerate(zip(table.names, table.units, strict=True)):
        key = headings.meaning(name, unit)
        if key in found and key not in ("label", "other_period", *MOMENT_ORDERS):
            raise InputError(f"{header}: {table.label(found[key])} and {table.label(index)} mean the same. Keep one.")
        if key:
            found.setdefault(key, index)
        elif table.numeric[index] and (re.search(r"[^\W_]", name) or index):
            unknown.append(index)
    if "hs" not in found or not found.keys() & headings.PERIODS:
        missing = ["Hs"] * ("hs" not in found) + ["Tp"] * (not found.keys() & headings.PERIODS)
        raise InputError(f"{header}: no column is headed {' or '.join(missing)}. {_FORM}")
    _check_directions(table, header, "direction_deg" in found)
    if "spreading" in found:
        raise InputError(
            f"{header}: {table.label(found['spreading'])} does not say which measure of spreading it holds. "
            f"{conventions.SPREADING_ADVICE} Head it with one of them."
        )
    if unknown:
        near = nearest(table.names[unknown[0]], ("direction", "gamma", "count", "probability", *_OPTIONAL[2:]))
        hint = f"Did you mean {near}?" if near else "Head it direction, gamma or count, or remove it."
        advice = f" {conventions.DIRECTION_ADVICE}" if near == "direction" else ""
        raise InputError(f"{header}: {table.label(unknown[0])} has no meaning in a scatter diagram. {hint}{advice}")
    used = {"hs": found["hs"]} | _period_column(table, header, found, reading)
    used |= {key: found[key] for key in (*_OPTIONAL, "weight") if key in found}
    for key, index in used.items():
        if key in headings.UNITS and table.units[index].lower().strip(".-") not in ("", *headings.UNITS[key]):
            raise InputError(
                f"{header}: {table.label(index)} is in {table.units[index]!r:.40}. "
                f"Convert it to {headings.UNITS[key][0]}, and say so in the header."
                + f" {conventions.DIRECTION_ADVICE}"
                * (key == "direction_deg")
            )
    return used


def _period_column(table: TextTable, header: str, found: dict[str, int], reading: Reading) -> dict[str, int]:
    named = [kind for kind in PERIOD_TYPES if kind in found]
    if "period" in found and (not named or reading.period_type not in (None, *named)):
        return {reading.period(set(), header): found["period"]}
    if not named:
        raise InputError(
            f"{header}: {table.label(found['other_period'])} is a period of single waves. {headings.PERIOD_ADVICE}"
        )
    kind = reading.period(set(named), header) if reading.period_type else named[0]
    return {kind: found[kind]}


def _check_directions(table: TextTable, header: str, has_directions: bool) -> None:
    for index, (name, unit) in enumerate(zip(table.names, table.units, strict=True)):
        written = f"{name} ({unit})" if unit else name
        if conventions.is_compass_direction(written):
            raise InputError(
                f"{header}: column {written!r:.60} holds compass directions, or says where the waves come from. "
                f"{conventions.DIRECTION_ADVICE} Then head the column `direction (deg)`."
            )
        if headings.meaning(name) == "direction_deg" and not table.numeric[index] and table.has_text(index):
            raise InputError(
                f"{header}: {table.label(index)} holds words. Give degrees. {conventions.DIRECTION_ADVICE}"
            )
    for note in table.preamble if has_directions else ():
        if conventions.tells_of_compass(note[:1000]):
            raise InputError(
                f"{table.path}: the note {note!r:.100} says that the directions are by the compass, or where the waves "
                f"come from. {conventions.DIRECTION_ADVICE} Then remove the note."
            )


def _weights(table: TextTable, text: str, index: int) -> list[float | None]:
    weights = table.column(index)
    refuse_grouped_counts((table.place(row, index), cell) for row, cell in enumerate(table.cells(index, text)))
    if weights.min() < 0 or not weights.any():
        row = int(weights.argmin())
        raise InputError(
            f"{table.place(row, index)}: counts cannot be negative or all zero, and this is {weights[row]:g}."
        )
    return list(map(float, weights))
