"""A text as a grid of cells. The separator is told here, once, for every reader of tables and matrices."""

import os
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tertiary.errors import InputError
from tertiary.files.cells import COMMENT, INTERVAL, NOT_A_ROW, SEPARATORS, is_number, split, unwrap_headings
from tertiary.files.times import looks_like_time

HEAD_LINES = 2000
SAMPLE_ROWS = 200
_MAX_LINE_LENGTH = 100_000
_BLOCK_SIZE = 1 << 16  # characters

# A bin's label, such as "1 - 2", "1 < Hs ≤ 2" or "(1, 2]".
_RANGE = re.compile(rf"[\d.,]+ ?(?:[-–—]|to|[<≤]=? ?\w* ?[<≤]=?) ?[\d.,]+ ?[ms]?|{INTERVAL}")
_WORTH_OF_A_LABEL = 0.9  # just under a number's, so that "1,5 -2,5" is split into numbers


@dataclass(frozen=True)
class GridLine:
    """`cells` of a comment leave out its mark. `spans` places the cells in the text, for readers that need that."""

    number: int
    text: str
    cells: list[str]
    spans: tuple[tuple[int, int], ...] = ()

    @property
    def is_row(self) -> bool:
        """False for a comment or a rule of dashes."""
        return _is_row(self.text)

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class CellGrid:
    """`lines` are those that hold anything: all of a short text, and the first and last of a long one."""

    path: Path
    text: str
    separator: str
    lines: list[GridLine]

    def place(self, line: GridLine) -> str:
        return f"{self.path}, line {line.number}"

    def blocks(self, first_line: int, last_line: int) -> Iterator[tuple[list[int], list[str]]]:
        """The numbers and the text of all rows between two lines, a block at a time."""
        start, first = 0, 1
        while start < len(self.text):
            end = self.text.find("\n", start + _BLOCK_SIZE)
            end = len(self.text) if end < 0 else end
            block = self.text[start:end].split("\n")
            wanted = range(max(first, first_line), min(first + len(block), last_line + 1))
            numbers = [number for number in wanted if _is_row(block[number - first])]
            if numbers:
                yield numbers, [block[number - first] for number in numbers]
            start, first = end + 1, first + len(block)


def grid_of(text: str, path: str | os.PathLike[str]) -> CellGrid:
    """Split a text whose lines end in line feeds. `path` names it in messages."""
    text = unwrap_headings(text)
    written = {number: line for number, line in _head_and_tail(text).items() if line.strip(' \t,;|"')}
    rows = {number: line for number, line in written.items() if not NOT_A_ROW.match(line)}
    for number, line in rows.items():
        if len(line) > _MAX_LINE_LENGTH:
            raise InputError(f"{path}, line {number}: the line is too long for a table. Give one row a line.")
    separator = _likeliest_separator(list(rows.values())[-SAMPLE_ROWS:])
    lines = [GridLine(number, line, split(_uncommented(line), separator)) for number, line in written.items()]
    return CellGrid(Path(path), text, separator, lines)


def _likeliest_separator(rows: list[str]) -> str:
    """Titles, which score less than half of what most lines do, have no say. In a tie, blanks come last."""
    scores = [{separator: _score(split(row, separator)) for separator in SEPARATORS} for row in rows]
    usual = statistics.median(max(of_row.values()) for of_row in scores) if scores else 0
    telling = [of_row for of_row in scores if max(of_row.values()) >= usual / 2]
    return max(SEPARATORS, key=lambda separator: sum(of_row[separator] for of_row in telling))


def _is_row(line: str) -> bool:
    return line[:1].isdigit() or not NOT_A_ROW.match(line)  # the first test is quick, and settles most


def _uncommented(line: str) -> str:
    comment = COMMENT.match(line)
    return line[comment.end() : _MAX_LINE_LENGTH] if comment else line


def _head_and_tail(text: str) -> dict[int, str]:
    """The first and last lines by their numbers. The last reach back past any number of empty rows."""
    head = text[: _end_of_head(text)].split("\n")
    lines = dict(enumerate(head, 1))
    number, end, rows_found = text.count("\n") + 1, len(text), 0
    while number > len(head) and rows_found < SAMPLE_ROWS:
        start = text.rfind("\n", 0, end) + 1
        line = text[start:end]
        is_row = not NOT_A_ROW.match(line)
        if is_row or (len(lines) < HEAD_LINES + SAMPLE_ROWS and COMMENT.match(line)):
            lines[number] = line
        rows_found += is_row
        number, end = number - 1, start - 1
    return dict(sorted(lines.items()))


def _end_of_head(text: str) -> int:
    end = 0
    for _ in range(HEAD_LINES):
        end = text.find("\n", end) + 1
        if not end:
            return len(text)
    return end - 1


def _score(cells: list[str]) -> float:
    """How much like a row of values the cells are, from 0 to 1. It is squared, so that titles count for little."""
    filled = [cell for cell in cells if cell]
    if len(filled) < 2:
        return 0.0
    others = [cell for cell in filled if not is_number(cell)]
    labels = sum(bool(_RANGE.fullmatch(cell)) or looks_like_time(cell) for cell in others)
    return ((len(filled) - len(others) + _WORTH_OF_A_LABEL * labels) / len(filled)) ** 2
