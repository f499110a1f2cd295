"""How a table lies in a grid of cells: its header, its first and last rows, and its decimal mark."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tertiary.errors import InputError
from tertiary.files.cells import BLANKS, COMMENT, is_missing, is_number, quote, split
from tertiary.files.grid import HEAD_LINES, SAMPLE_ROWS, CellGrid, GridLine
from tertiary.files.times import is_clock, is_date

MAX_COLUMNS = 2000
_LONGEST_HEADING = 200

_WORD = re.compile(r"[\[(]|[^\W\d](?![\d.,]*[.,]\d+$)")  # "O.15" is a mistyped number, and "WG1" a name
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_NOT_PUNCTUATION = re.compile(r"[^-=_*\s,;|+\"#%!/]")

_SIMPLE_UNIT = r"(?:[mck]?m|ft|m?s|secs?|seconds?|min|h|hz|rad|deg|degrees?|met(?:er|re)s?|v|k?n|1)(?![a-z])"
_UNIT_FORMS = (
    r"\[.*\]|\(.*\)|[-%°]?",
    rf"(?:{_SIMPLE_UNIT}[-\d²⁻¹^*/.·() ]*|m2s[-/a-z]*)+",
    r"(?:deg(?:rees?)?|°)[\W_]*(?:[ntc]|true|north|east|from|to|towards?)\W*",
    r"yr|mo|dy|hr|mn|utc|gmt|y{4}\W?mm\W?dd.*|dd\Wmm\Wyy.*|hh:mm.*|hpa|n?mi",  # as buoys' tables have them
)
_UNIT = re.compile("|".join(_UNIT_FORMS), re.IGNORECASE)
_WIDE_TABLE, _KNOWN_UNITS = 6, 2 / 3  # from this many columns, a row is one of units if this share are known ones


@dataclass(frozen=True)
class TextLayout:
    """`names`, `units` and `numeric` have an item for each position in a line."""

    separator: str
    decimal_mark: str
    first_line: int
    last_line: int
    numeric: tuple[bool, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]
    header_line: int | None
    units_line: int | None
    preamble: tuple[str, ...]

    def has_room_for(self, cells: list[str]) -> bool:
        # Without separators to mark an empty cell, a short row does not say which of its cells is missing.
        width = len(self.names)
        return len(cells) == width or (len(cells) < width and self.separator != BLANKS)

    def wrong_width(self, place: str, row: str) -> InputError:
        count, width = len(split(row, self.separator)), len(self.names)
        remedy = "Check it for a decimal comma or a stray separator" if count > width else "Complete it"
        cells = "1 cell" if count == 1 else f"{count} cells"
        return InputError(
            f"{place}: {quote(row.strip())} has {cells}, and the table has {width} columns. {remedy}, or remove it."
        )


@dataclass(frozen=True)
class _Header:
    names: list[str]
    units: list[str]
    line: int | None = None
    units_line: int | None = None


def find_layout(grid: CellGrid) -> TextLayout:
    rows = [line for line in grid.lines if line.is_row]
    numeric = _numeric_columns([line.cells for line in rows])
    start, stop = _extent(grid, rows, numeric)
    body = rows[start:stop]
    header = _header(grid, body[0], len(numeric))
    if grid.separator == "," and start and rows[start - 1].number not in (header.line, header.units_line):
        _refuse_split_numbers(grid, rows[start - 1], body)
    numeric += (False,) * (len(header.names) - len(numeric))
    return TextLayout(
        separator=grid.separator,
        decimal_mark=decimal_mark(_numbers(body, numeric), grid.separator, grid.path),
        first_line=body[0].number,
        last_line=body[-1].number,
        numeric=numeric,
        names=tuple(header.names),
        units=tuple(header.units),
        header_line=header.line,
        units_line=header.units_line,
        preamble=tuple(line.text.strip() for line in grid.lines if line.number < body[0].number),
    )


def _numeric_columns(rows: list[list[str]]) -> tuple[bool, ...]:
    """For each column, whether it holds numbers rather than labels or nothing."""
    sample = [cells for cells in rows if any(map(is_number, cells))][-SAMPLE_ROWS:]
    numbers_by_width: Counter[int] = Counter()
    for cells in sample:
        numbers_by_width[len(cells)] += sum(map(is_number, cells))
    width = max(numbers_by_width, key=lambda width: (numbers_by_width[width], width), default=0)
    columns = zip(*(cells for cells in sample if len(cells) == width), strict=True)
    filled = ([cell for cell in column if not is_missing(cell)] for column in columns)
    return tuple(bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells) for cells in filled)


def _extent(grid: CellGrid, rows: list[GridLine], numeric: tuple[bool, ...]) -> tuple[int, int]:
    """Which of the rows are the table's, as the bounds of a slice."""
    clean = [index for index, line in enumerate(rows) if _is_clean(line.cells, numeric)]
    if len(numeric) < 2 or not clean or rows[clean[0]].number > HEAD_LINES:
        example = f" Line {rows[-1].number} reads {quote(rows[-1].text)}." if rows else ""
        raise InputError(
            f"{grid.path}: no table of numbers was found.{example} "
            "Give two or more columns, separated by commas, semicolons, tabs or spaces."
        )
    if len(numeric) > MAX_COLUMNS:
        raise InputError(
            f"{grid.path}: there are {len(numeric):,} columns, and the limit is {MAX_COLUMNS:,}. Keep fewer."
        )
    start, stop = clean[0], len(rows)
    if not numeric[0] and is_date(rows[clean[len(clean) // 2]].cell(0)):
        # Above rows that begin with dates, "Position, 61.2, 3.4" is a title if a header follows it.
        first_dated = next(index for index, line in enumerate(rows) if is_date(line.cell(0)))
        if first_dated and not any(map(is_number, rows[first_dated - 1].cells)):
            start = first_dated
    while start and _is_damaged(rows[max(start - 2, 0) : start], numeric):
        start -= 1
    while numeric[0] and _is_footnote(rows[stop - 1].cells, len(numeric)):
        stop -= 1
    return start, stop


def _in_numeric_columns(cells: list[str], numeric: tuple[bool, ...]) -> list[str]:
    return [cell for cell, holds_numbers in zip(cells, numeric, strict=False) if holds_numbers]


def _is_clean(cells: list[str], numeric: tuple[bool, ...]) -> bool:
    values = _in_numeric_columns(cells, numeric)
    enough = sum(map(is_number, values)) >= min(2, sum(numeric))
    return enough and all(is_number(cell) or is_missing(cell) for cell in values)


def _is_damaged(rows: list[GridLine], numeric: tuple[bool, ...]) -> bool:
    """Whether the last row, which stands just above the table's clean rows, is a faulty row and not a title."""
    cells = rows[-1].cells
    values = _in_numeric_columns(cells, numeric)
    if cells and is_date(cells[0]) and len(rows) == 2 and len(rows[0].cells) > 1:
        return len(cells) <= len(rows[0].cells) or is_date(rows[0].cells[0])  # a record that lacks its values
    if not values or all(_UNIT.fullmatch(cell) and not is_number(cell) for cell in values):
        return False
    if all(map(is_missing, values)):
        return True
    if not any(map(is_number, values)):
        return False
    under_header = len(rows) == 2 and len(rows[0].cells) == len(cells) and not any(map(is_number, rows[0].cells))
    return under_header or is_missing(values[0]) or not _WORD.match(values[0])


def _is_footnote(cells: list[str], width: int) -> bool:
    if not cells or is_missing(cells[0]) or not _WORD.match(cells[0]):
        return False
    return cells[0].endswith(":") or (len(cells) != width and not any(map(is_number, cells)))


def _header(grid: CellGrid, first_row: GridLine, width: int) -> _Header:
    """The header may be a comment, and the units may have a row of their own."""
    above = [line for line in grid.lines if line.number < first_row.number and _NOT_PUNCTUATION.search(line.text)]
    plain = [line for line in above if not COMMENT.match(line.text)]
    for lines in filter(None, (plain[-2:], above[-2:])):
        rows = [_header_cells(line, first_row, grid.separator, width) for line in lines]
        has_units = len(rows) == 2 and len(rows[0]) >= width and _are_units(rows[1])
        headings, units_below = rows if has_units else (rows[-1], [])
        if len(headings) == width or (len(headings) > width and grid.separator != BLANKS):
            names, units = map(list, zip(*map(_name_and_unit, headings), strict=True))
            for index, written in enumerate(units_below[: len(names)]):
                units[index] = _name_and_unit(written)[1] or written.strip("[]()") or units[index]
            if has_units:
                return _Header(names, units, lines[0].number, lines[1].number)
            return _Header(names, units, lines[-1].number)
    return _Header([""] * width, [""] * width)


def _are_units(cells: list[str]) -> bool:
    known = [cell for cell in cells if _UNIT.fullmatch(cell)]
    written = [cell for cell in cells if cell]
    if len(written) >= _WIDE_TABLE:
        return sum(map(bool, known)) >= _KNOWN_UNITS * len(written)
    return len(known) == len(cells)


def _header_cells(line: GridLine, first_row: GridLine, separator: str, width: int) -> list[str]:
    if separator != BLANKS and len(line.cells) > 1:
        return line.cells
    comment = COMMENT.match(line.text)
    text = line.text[comment.end() if comment else 0 :].strip()
    # Names may hold spaces, and a header written by hand may have another separator than its rows.
    readings = [
        *(split(text, other) for other in "\t;,"),
        re.split(r"\s{2,}", text),
        split(text, BLANKS),
        re.split(r"\s+(?![\[(])(?![^\[(]*[\])])", text),  # at blanks, but not before or within brackets
        re.split(r"(?<=[\])])\s+(?![\[(])", text),  # after each bracketed unit
    ]
    if separator == BLANKS and is_date(first_row.cell(0)) and is_clock(first_row.cell(1)):
        # One heading may stand for both the date and the time of day. That comes first, unless both are named.
        shared = [[cells[0], "", *cells[1:]] for cells in readings if cells]
        is_clock_named = re.match(r"(?i)\S+\s+(?:time|hour|hh|clock|utc)", text)
        readings = readings + shared if is_clock_named else shared + readings
    return next((cells for cells in readings if len(cells) == width), [text])


def _name_and_unit(cell: str) -> tuple[str, str]:
    match = _NAME_AND_UNIT.fullmatch(cell.translate(_WIDE_BRACKETS)) if len(cell) < _LONGEST_HEADING else None
    if not match:
        return cell, ""
    return match[1].strip(), (match[2] or match[3] or "").strip()


def _refuse_split_numbers(grid: CellGrid, header: GridLine, body: list[GridLine]) -> None:
    widest = max(body, key=lambda line: len(line.cells))
    has_points = any("." in cell for line in body for cell in line.cells)
    if 2 <= len(header.cells) < len(widest.cells) and not has_points:
        raise InputError(
            f"{grid.place(widest)}: {quote(','.join(widest.cells))} has {len(widest.cells)} cells under a header of "
            f"{len(header.cells)}. If commas are both decimal marks and separators, save the table with decimal points "
            "or semicolons."
        )


def _numbers(body: list[GridLine], numeric: tuple[bool, ...]) -> Iterator[tuple[int, str]]:
    for line in body:
        yield from ((line.number, cell) for cell in _in_numeric_columns(line.cells, numeric) if is_number(cell))


def decimal_mark(numbers: Iterable[tuple[int, str]], separator: str, path: Path) -> str:
    """The mark that most of the numbers, each given with its line, leave no doubt about."""
    marked: dict[str, list[tuple[int, str]]] = {".": [], ",": []}
    for line, cell in numbers:
        if (mark := "," if "," in cell else ".") in cell:
            marked[mark].append((line, cell))
    # A cell with the other mark is refused when its column is used.
    certain = {mark: sum(not _MAYBE_THOUSANDS.fullmatch(cell) for _, cell in cells) for mark, cells in marked.items()}
    if any(certain.values()):
        return max(certain, key=lambda mark: certain[mark])
    usual, other = ",." if separator == ";" else ".,"
    if marked[other]:
        line, cell = marked[other][0]
        raise InputError(
            f"{path}, line {line}: {quote(cell)} could be {cell.replace(',', '.')} or {cell.replace(other, '')}. "
            "Save the table with decimal points, commas between the columns, and no thousands separators."
        )
    return usual
