"""Work out how a text table is laid out: separator, decimal mark, header and first row."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tertiary.errors import InputError
from tertiary.files.cells import COMMENT, NOT_A_ROW, SEPARATORS, is_missing, is_number, quote, split

MAX_COLUMNS = 2000
_HEAD_LINES = 2000
_SAMPLE_ROWS = 200
_MAX_LINE_LENGTH = 100_000

_WORD = re.compile(r"[\[(]|[^\W\d](?![\d.,]*[.,]\d+$)")  # "O.15" is a mistyped number, and "WG1" a name
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_UNIT = re.compile(
    r"\[.*\]|\(.*\)|[-%°]?|(?:(?:[mck]?m|ft|m?s|secs?|seconds?|min|h|hz|rad|deg|degrees?|met(?:er|re)s?|v|k?n|1)"
    r"(?![a-z])[-\d²⁻¹^*/.·() ]*|m2s[-/a-z]*)+|(?:deg(?:rees?)?|°)\W*(?:[nt]|true|north|from|to|towards?)\W*",
    re.IGNORECASE,
)

Row = tuple[int, list[str]]  # a line's number, and its cells


@dataclass(frozen=True)
class TextLayout:
    separator: str
    decimal_mark: str
    first_line: int
    last_line: int
    numeric: tuple[bool, ...]
    names: tuple[str, ...]
    units: tuple[str, ...]
    header_line: int | None
    preamble: tuple[str, ...]


def find_layout(text: str, path: Path) -> TextLayout:
    head = text[: _end_of_head(text)].split("\n")
    lines = {number: line for number, line in _head_and_tail(text, head).items() if not NOT_A_ROW.match(line)}
    for number, line in lines.items():
        if len(line) > _MAX_LINE_LENGTH:
            raise InputError(f"{path}, line {number}: the line is too long for a table. Give one row a line.")
    sample = list(lines.items())[-_SAMPLE_ROWS:]
    separator = max(SEPARATORS, key=lambda separator: _score([split(line, separator) for _, line in sample]))
    rows = [(number, split(line, separator)) for number, line in lines.items()]
    numeric = _numeric_columns([cells for _, cells in rows[-_SAMPLE_ROWS:]])
    start = next((index for index, (_, cells) in enumerate(rows) if _is_clean(cells, numeric)), None)
    if len(numeric) < 2 or start is None or rows[start][0] > len(head):
        example = f" Line {sample[-1][0]} reads {quote(sample[-1][1])}." if sample else ""
        raise InputError(
            f"{path}: no table of numbers was found.{example} "
            "Give two or more columns, separated by commas, semicolons, tabs or spaces."
        )
    if len(numeric) > MAX_COLUMNS:
        raise InputError(f"{path}: there are {len(numeric):,} columns, and the limit is {MAX_COLUMNS:,}. Keep fewer.")
    while start and _is_damaged(rows[max(start - 2, 0) : start], numeric):
        start -= 1
    stop = len(rows)
    while numeric[0] and _is_footnote(rows[stop - 1][1], len(numeric)):
        stop -= 1
    body, above = rows[start:stop], head[: rows[start][0] - 1]
    header_line, names, units = _header(above, separator, len(numeric))
    if separator == "," and start and header_line != rows[start - 1][0]:
        _refuse_split_numbers(rows[start - 1], body, path)
    numeric += (False,) * (len(names) - len(numeric))
    return TextLayout(
        separator=separator,
        decimal_mark=decimal_mark(_numbers(body, numeric), separator, path),
        first_line=body[0][0],
        last_line=body[-1][0],
        numeric=numeric,
        names=names,
        units=units,
        header_line=header_line,
        preamble=tuple(line.strip() for line in above if line.strip()),
    )


def _end_of_head(text: str) -> int:
    end = 0
    for _ in range(_HEAD_LINES):
        end = text.find("\n", end) + 1
        if not end:
            return len(text)
    return end - 1


def _head_and_tail(text: str, head: list[str]) -> dict[int, str]:
    """The first and last lines by their numbers. The last reach back past any number of empty rows."""
    lines = dict(enumerate(head, 1))
    number, end, found = text.count("\n") + 1, len(text), 0
    while number > len(head) and found < _SAMPLE_ROWS:
        start = text.rfind("\n", 0, end) + 1
        if not NOT_A_ROW.match(line := text[start:end]):
            lines[number] = line
            found += 1
        number, end = number - 1, start - 1
    return dict(sorted(lines.items()))


def _score(rows: list[list[str]]) -> float:
    """How much like a table of numbers the rows are: each row of the usual width counts by its share of numbers."""
    shares: Counter[int] = Counter()
    for cells in rows:
        if len(filled := [cell for cell in cells if cell]) >= 2:
            shares[len(cells)] += 1000 * sum(map(is_number, filled)) // len(filled)
    return max(shares.values(), default=0)


def _numeric_columns(rows: list[list[str]]) -> tuple[bool, ...]:
    """For each column, whether it holds numbers rather than labels or nothing."""
    rows = [cells for cells in rows if any(map(is_number, cells))]
    widths: Counter[int] = Counter()
    for cells in rows:
        widths[len(cells)] += sum(map(is_number, cells))
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    columns = zip(*(cells for cells in rows if len(cells) == width), strict=True)
    filled = ([cell for cell in column if not is_missing(cell)] for column in columns)
    return tuple(bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells) for cells in filled)


def _is_clean(cells: list[str], numeric: tuple[bool, ...]) -> bool:
    own = [cell for cell, holds_numbers in zip(cells, numeric, strict=False) if holds_numbers]
    enough = sum(map(is_number, own)) >= min(2, sum(numeric))
    return enough and all(is_number(cell) or is_missing(cell) for cell in own)


def _is_damaged(rows: list[Row], numeric: tuple[bool, ...]) -> bool:
    """Whether the last row, which stands just above the table's clean rows, is a faulty row and not a title."""
    cells = rows[-1][1]
    own = [cell for cell, holds_numbers in zip(cells, numeric, strict=False) if holds_numbers]
    if not own or all(_UNIT.fullmatch(cell) and not is_number(cell) for cell in own):
        return False
    if all(map(is_missing, own)):
        return True
    if not any(map(is_number, own)):
        return False
    under_header = len(rows) == 2 and len(rows[0][1]) == len(cells) and not any(map(is_number, rows[0][1]))
    return under_header or is_missing(own[0]) or not _WORD.match(own[0])


def _is_footnote(cells: list[str], width: int) -> bool:
    if not cells or is_missing(cells[0]) or not _WORD.match(cells[0]):
        return False
    return cells[0].endswith(":") or (len(cells) != width and not any(map(is_number, cells)))


def _header(above: list[str], separator: str, width: int) -> tuple[int | None, tuple[str, ...], tuple[str, ...]]:
    """The header's line, names and units. It may be a comment, and the units may have a row of their own."""
    numbered = [(number, line) for number, line in enumerate(above, 1) if re.search(r"[^-=_*\s,;|+\"#%!/]", line)]
    plain = [(number, line) for number, line in numbered if not COMMENT.match(line)]
    for lines in (plain[-2:], numbered[-2:]):
        rows = [(number, _header_cells(line, separator, width)) for number, line in lines]
        if not rows:
            continue
        (line, names), units = rows[-1], []
        if len(rows) == 2 and len(rows[0][1]) >= width and all(_UNIT.fullmatch(cell) for cell in names):
            (line, names), units = rows[0], names
        if len(names) == width or (len(names) > width and separator != " "):
            pairs = [_name_and_unit(name) for name in names]
            units = [_name_and_unit(unit)[1] or unit.strip("[]()") for unit in units] + [""] * len(names)
            return (
                line,
                tuple(name for name, _ in pairs),
                tuple(below or beside for (_, beside), below in zip(pairs, units, strict=False)),
            )
    return None, ("",) * width, ("",) * width


def _header_cells(line: str, separator: str, width: int) -> list[str]:
    if comment := COMMENT.match(line):
        line = line[comment.end() :]
    if separator != " " and len(cells := split(line, separator)) > 1:
        return cells
    # Names may hold spaces, and a header written by hand may have another separator than its rows.
    readings = [
        *(split(line, other) for other in "\t;,"),
        re.split(r"\s{2,}", line.strip()),
        split(line, " "),
        re.split(r"\s+(?![\[(])(?![^\[(]*[\])])", line.strip()),
        re.split(r"(?<=[\])])\s+(?![\[(])", line.strip()),
    ]
    return next((cells for cells in readings if len(cells) == width), [line.strip()])


def _name_and_unit(cell: str) -> tuple[str, str]:
    match = _NAME_AND_UNIT.fullmatch(cell.translate(_WIDE_BRACKETS)) if len(cell) < 200 else None
    if not match:
        return cell, ""
    return match[1].strip(), (match[2] or match[3] or "").strip()


def _refuse_split_numbers(above: Row, body: list[Row], path: Path) -> None:
    header, (line, cells) = above[1], max(body, key=lambda row: len(row[1]))
    if 2 <= len(header) < len(cells) and not any("." in cell for _, cells in body for cell in cells):
        raise InputError(
            f"{path}, line {line}: {quote(','.join(cells))} has {len(cells)} cells under a header of {len(header)}. "
            "If commas are both decimal marks and separators, save the table with decimal points or semicolons."
        )


def _numbers(body: list[Row], numeric: tuple[bool, ...]) -> Iterator[tuple[int, str]]:
    for line, cells in body:
        yield from ((line, cell) for cell, own in zip(cells, numeric, strict=False) if own and is_number(cell))


def decimal_mark(numbers: Iterable[tuple[int, str]], separator: str, path: Path) -> str:
    """The mark that most of the numbers, each given with its line, leave no doubt about."""
    marked: dict[str, list[tuple[int, str]]] = {".": [], ",": []}
    for line, cell in numbers:
        if (mark := "," if "," in cell else ".") in cell:
            marked[mark].append((line, cell))
    # A cell with the other mark is refused when its column is used.
    certain = {mark: sum(not _GROUPED.fullmatch(cell) for _, cell in cells) for mark, cells in marked.items()}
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
