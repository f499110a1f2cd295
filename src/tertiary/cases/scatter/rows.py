"""A scatter diagram with a row for each sea state."""

import math
import re

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases import conventions
from tertiary.cases.periods import MOMENT_ORDERS, PERIOD_TYPES
from tertiary.cases.scatter import counts, directions, headings
from tertiary.cases.scatter.bins import Bin, Label, bins_of, parse_label, position
from tertiary.cases.scatter.notes import Notes
from tertiary.cases.scatter.sheet import MAX_ROWS, SUMMARY_LABEL, Sheet, SheetCells
from tertiary.cases.scatter.states import Diagram, ReadingKeys, TableSea
from tertiary.cases.scatter.summary_rows import without_summaries
from tertiary.cases.values import nearest
from tertiary.climate import SiteClimate
from tertiary.climate.records import HIGHEST_HS, MISSING_MARKS
from tertiary.errors import InputError, Notice
from tertiary.files.cells import VALUE_MISSING, is_missing, is_number, quote

_OPTIONAL = ("direction_deg", "gamma", "spreading_n", "spreading_s", "spreading_deg")
_MAY_REPEAT = ("label", "other_period", *MOMENT_ORDERS)
_UNNAMED_COUNT = "0"  # pandas heads the sizes of groups so
_FORM = (
    "Give a header such as `Hs, Tp, direction, gamma, count` (the last three optional), then a row for each sea "
    "state. Or give a series under `time, Hs, Tp`, or a matrix of counts, with `Hs \\ Tp` in its corner, the periods "
    'beside it and the heights below. For a spectrum, write kind = "file".'
)
_IF_A_SERIES = (
    "If the rows are records in time, give a column of their dates, at most two days apart, and they will be counted "
    "into bins."
)


def read_rows(sheet: Sheet, reading: ReadingKeys) -> Diagram:
    found = _find_columns(sheet, reading)
    if (count := sheet.count_rows()) > MAX_ROWS:
        raise InputError(
            f"{sheet.grid.path}: the table has {count:,} rows, and the limit is {MAX_ROWS:,}. {_IF_A_SERIES}"
        )
    period = next(key for key in found if key in PERIOD_TYPES)
    weight = found.pop("weight", None)
    cells = sheet.cells(list(range(len(sheet.layout.names))))
    _refuse_subheadings(sheet, cells)
    cells, summaries, notices = without_summaries(sheet, cells, found["hs"], found[period], weight)
    notes = _with_remarks(sheet, cells)
    _check_notes(notes, found, weight is not None, reading)
    notes.refuse_other_period(period)
    bins = {key: _bins(sheet, cells, key, index) for key, index in found.items()}
    values = {key: np.array([each.centre for each in column]) for key, column in bins.items()}
    _refuse_missing_marks(sheet, cells, found, values)
    if "direction_deg" in found and reading.directions in directions.MEANING_OF:
        place = f"{sheet.header}, {sheet.label(found['direction_deg'])}"
        values["direction_deg"] = directions.in_hull_axes(values["direction_deg"], reading.directions, reading, place)
    weights: list[float | None] = [None] * len(cells.lines)
    if weight is not None:
        counted = _weights(sheet, cells, weight, values["hs"], values[period])
        weights = counted.tolist()
        name, unit = sheet.layout.names[weight], sheet.layout.units[weight]
        notices += counts.doubts(name, unit, f"{sheet.header}: {sheet.label(weight)}", counted, values["hs"])
        notices += _rounded_to_zero(sheet, cells, weight, values["hs"])
    states = []
    for row, (line, hs) in enumerate(zip(cells.lines, bins["hs"], strict=True)):
        parameters = {key: float(column[row]) for key, column in values.items() if not math.isnan(column[row])}
        is_empty_bin = hs.lower is not None and weights[row] == 0  # as in a matrix, it is no sea state
        if not is_empty_bin:
            states.append((line, TableSea(sheet.place(line), parameters, weights[row], hs.lower)))
    _refuse_repeats(states)
    facts = {"summaries": f"passed over, on line {', '.join(map(str, summaries))}"} if summaries else {}
    return Diagram([state for _, state in states], SiteClimate(facts=facts, notices=tuple(notices)))


def _find_columns(sheet: Sheet, reading: ReadingKeys) -> dict[str, int]:
    """The column of each quantity that is used, in the order of a wave's name."""
    header, layout = sheet.header, sheet.layout
    found: dict[str, int] = {}
    unknown = []
    for index, (name, unit) in enumerate(zip(layout.names, layout.units, strict=True)):
        key = "direction_deg" if directions.is_bearing(name) else headings.meaning(name, unit)
        if name == _UNNAMED_COUNT and index == len(layout.names) - 1:
            key = "weight"
        if key in found and key not in _MAY_REPEAT:
            raise InputError(f"{header}: {sheet.label(found[key])} and {sheet.label(index)} mean the same. Keep one.")
        if key:
            found.setdefault(key, index)
        elif layout.numeric[index] and (re.search(r"[^\W_]", name) or index):
            unknown.append(index)
    needed = {"Hs": "hs" in found, "Tp": bool(found.keys() & headings.PERIODS)}
    if missing := [name for name, is_there in needed.items() if not is_there]:
        raise InputError(f"{header}: no column is headed {' or '.join(missing)}. {_FORM}")
    _check_directions(sheet, found, reading)
    if "spreading" in found:
        raise InputError(
            f"{header}: {sheet.label(found['spreading'])} does not say which measure of spreading it holds. "
            f"{conventions.SPREADING_ADVICE} Head it with one of them."
        )
    if unknown:
        raise _unknown_column(sheet, unknown[0])
    used = {"hs": found["hs"]} | _period_column(sheet, found, reading)
    used |= {key: found[key] for key in (*_OPTIONAL, "weight") if key in found}
    if reading.directions == "none":
        used.pop("direction_deg", None)
    _check_units(sheet, used, reading)
    return used


def _unknown_column(sheet: Sheet, index: int) -> InputError:
    name, column = sheet.layout.names[index], f"{sheet.header}: {sheet.label(index)}"
    if counts.is_cumulative(name):
        return counts.cumulative(f"{column} is cumulative")
    near = nearest(name, ("direction", "gamma", "count", "probability", *_OPTIONAL[2:]))
    hint = f"Did you mean {near}?" if near else "Head it direction, gamma or count, or remove it."
    advice = f" {conventions.DIRECTION_ADVICE}" if near == "direction" else ""
    return InputError(f"{column} has no meaning in a scatter diagram. {hint}{advice}")


def _check_units(sheet: Sheet, used: dict[str, int], reading: ReadingKeys) -> None:
    for key, index in used.items():
        name, unit = sheet.layout.names[index], sheet.layout.units[index]
        column = f"{sheet.header}: {sheet.label(index)}"
        if key == "weight":
            counts.refuse_other_heading(name, unit, column)
        is_explained = key == "direction_deg" and reading.directions and "rad" not in unit.lower()
        if key in headings.UNITS and unit.lower().strip(".-") not in ("", *headings.UNITS[key]) and not is_explained:
            advice = f" {conventions.DIRECTION_ADVICE}" if key == "direction_deg" else ""
            remedy = f"Convert it to {headings.UNITS[key][0]}, and say so in the header."
            raise InputError(f"{column} is in {quote(unit)}. {remedy}{advice}")


def _period_column(sheet: Sheet, found: dict[str, int], reading: ReadingKeys) -> dict[str, int]:
    if not found.keys() & {*PERIOD_TYPES, "period"}:
        column = sheet.label(found["other_period"])
        raise InputError(f"{sheet.header}: {column} is a period of single waves. {headings.PERIOD_ADVICE}")
    kind, key = reading.period_among(set(found), sheet.header)
    return {kind: found[key]}


def _check_directions(sheet: Sheet, found: dict[str, int], reading: ReadingKeys) -> None:
    if "direction_deg" not in found:
        reading.refuse_directions(sheet.grid.path)
    for name, unit in zip(sheet.layout.names, sheet.layout.units, strict=True):
        written = f"{name} ({unit})" if unit else name
        is_compass = conventions.is_compass_direction(written) or directions.is_bearing(name)
        if is_compass and reading.directions in (None, "file"):
            raise InputError(
                f"{sheet.header}: column {quote(written)} holds compass directions, or says where the waves come from. "
                f"{conventions.DIRECTION_ADVICE} Then head the column `direction (deg)`. {conventions.KEY_ADVICE}"
            )
    if "direction_deg" in found and reading.directions != "none":
        index = found["direction_deg"]
        if not sheet.layout.numeric[index] and not all(is_missing(line.cell(index)) for line in sheet.sample):
            raise InputError(
                f"{sheet.header}: {sheet.label(index)} holds words. Give degrees. {conventions.DIRECTION_ADVICE}"
            )


def _refuse_subheadings(sheet: Sheet, cells: SheetCells) -> None:
    """A line of text among the rows may begin another season or direction, which must not be mixed in unseen."""
    if not cells.lines:
        raise InputError(f"{sheet.header}: there are no sea states below the header. {_FORM}")
    for line in sheet.sample:
        is_among_rows = line.number in cells.notes.texts and cells.lines[0] < line.number < cells.lines[-1]
        if is_among_rows and not SUMMARY_LABEL.fullmatch(line.cell(0)):
            raise InputError(
                f"{sheet.place(line.number)}: {quote(line.text)} stands among the sea states. Give one table a file, "
                "and put a # in front of a remark."
            )


def _with_remarks(sheet: Sheet, cells: SheetCells) -> Notes:
    """The notes, with those that stand in a column of text."""
    texts = dict(cells.notes.texts)
    remarks = [column for index, column in cells.columns.items() if not sheet.layout.numeric[index]]
    for row, line in enumerate(cells.lines):
        # A name such as "ft-3" is no sentence.
        sentences = [column[row] for column in remarks if " " in column[row]]
        if remark := "; ".join(cell for cell in sentences if not SUMMARY_LABEL.fullmatch(cell)):
            texts[line] = remark
    return Notes(cells.notes.path, texts)


def _check_notes(notes: Notes, found: dict[str, int], has_counts: bool, reading: ReadingKeys) -> None:
    notes.refuse_other_units()
    notes.refuse_other_quantities()
    notes.refuse_lower_bounds()
    if has_counts:
        notes.refuse_cumulative()
    if "direction_deg" in found:
        notes.refuse_radians()
        if reading.directions in (None, "file") and (on_compass := notes.on_compass()):
            raise InputError(
                f"{notes.quoted(min(on_compass))} says that the directions are by the compass, or where the waves come "
                f"from. {conventions.DIRECTION_ADVICE} Then remove the note. {conventions.KEY_ADVICE}"
            )


def _bins(sheet: Sheet, cells: SheetCells, key: str, index: int) -> list[Bin]:
    """A column's values. A range stands for its centre, and an empty cell of an optional column is NaN."""
    column = cells.columns[index]
    labels = {cell: label for cell in column if not is_number(cell) and (label := parse_label(cell))}
    ranges = {cell: label for cell, label in labels.items() if label.single is None}
    places = {cell: sheet.place(cells.lines[column.index(cell)], index) for cell in ranges}
    of_range = _sectors(ranges, places) if key == "direction_deg" else _ranges(ranges, places)
    plain = ["" if cell in ranges else cell for cell in column]
    values = sheet.numbers(SheetCells({index: plain}, cells.lines, cells.notes), index)
    bins = [of_range.get(cell) or Bin(value) for cell, value in zip(column, values.tolist(), strict=True)]
    for line, each in zip(cells.lines, bins, strict=True):
        if math.isnan(each.centre) and key not in _OPTIONAL:
            raise InputError(f"{sheet.place(line, index)}: {VALUE_MISSING}")
    return bins


def _ranges(labels: dict[str, Label], places: dict[str, str]) -> dict[str, Bin]:
    if all(len(label.numbers) == 2 for label in labels.values()):  # each row may then have bins of its own
        return {cell: bins_of([label], [places[cell]])[0] for cell, label in labels.items()}
    in_order = sorted(labels, key=lambda cell: position(labels[cell]))
    bins = bins_of([labels[cell] for cell in in_order], [places[cell] for cell in in_order])
    return dict(zip(in_order, bins, strict=True))


def _sectors(labels: dict[str, Label], places: dict[str, str]) -> dict[str, Bin]:
    """A sector may pass through zero, as 345-15 does."""
    sectors = {}
    for cell, label in labels.items():
        if label.lower is None or label.upper is None:
            raise InputError(f"{places[cell]}: the sector {quote(cell)} is open. Give both its bounds, or its centre.")
        width = label.upper - label.lower if label.upper > label.lower else (label.upper - label.lower) % 360
        sectors[cell] = Bin((label.lower + width / 2) % 360)
    return sectors


def _refuse_missing_marks(sheet: Sheet, cells: SheetCells, found: dict[str, int], values: dict[str, Floats]) -> None:
    for key, column in values.items():
        is_mark = np.isin(column, MISSING_MARKS)
        if key == "hs":
            is_mark |= column > HIGHEST_HS
        elif key not in PERIOD_TYPES:
            is_mark &= abs(column) > 360
        if is_mark.any():
            row = int(is_mark.argmax())
            raise InputError(
                f"{sheet.place(cells.lines[row], found[key])}: no sea has the value {column[row]:g}. If it marks a "
                "missing value, remove the row. Otherwise check its unit."
            )


def _weights(sheet: Sheet, cells: SheetCells, index: int, hs: Floats, period: Floats) -> Floats:
    written = [(sheet.place(line, index), cell) for line, cell in zip(cells.lines, cells.columns[index], strict=True)]
    for place, cell in written:
        if counts.RARE_MARK.fullmatch(cell):
            raise InputError(f"{place}: {quote(cell)} {counts.RARE_MARK_CAUSE}.")
        if is_missing(cell):
            raise InputError(f"{place}: {VALUE_MISSING}")
    weights = sheet.numbers(cells, index)
    counts.refuse_grouped_counts(written)
    if not weights.min() >= 0 or not weights.any():
        row = int(weights.argmin())
        raise InputError(f"{written[row][0]}: counts cannot be negative or all zero, and this is {weights[row]:g}.")
    name, unit = sheet.layout.names[index], sheet.layout.units[index]
    in_percent = 100 * weights if written[0][1].endswith("%") else weights
    counts.refuse_other_values(name, unit, f"{sheet.header}: {sheet.label(index)}", in_percent, hs, period)
    return weights


def _rounded_to_zero(sheet: Sheet, cells: SheetCells, index: int, hs: Floats) -> list[Notice]:
    column = cells.columns[index]
    highest = hs[sheet.numbers(cells, index) > 0].max()
    rows = [row for row, cell in enumerate(column) if hs[row] > highest and counts.is_rounded_to_zero(cell)]
    if not rows:
        return []
    message = (
        f"{sheet.place(cells.lines[rows[0]])}: Hs {hs[rows[0]]:g} m is higher than any sea that occurs, and has the "
        f"count {column[rows[0]]}. If that is rounded, return values are too low. Give it with more digits, or as 0."
    )
    return [Notice("rare_seas_rounded", message)]


def _refuse_repeats(states: list[tuple[int, TableSea]]) -> None:
    first_lines: dict[tuple[tuple[str, float], ...], int] = {}
    for line, state in states:
        first = first_lines.setdefault(tuple(state.parameters.items()), line)
        if first != line:
            remedy = f"Remove one. {_IF_A_SERIES}" if state.weight is None else "Merge the rows."
            raise InputError(f"{state.place}: this sea state is on line {first} too. {remedy}")
