"""A table with a header, whose rows are sea states or records in time. Its cells are kept as they are written."""

import contextlib
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter.bins import parse_label
from tertiary.cases.scatter.notes import Notes
from tertiary.errors import InputError
from tertiary.files.cells import BLANKS, is_missing, is_number, quote, split, to_number, why_not_a_number
from tertiary.files.grid import CellGrid, GridLine
from tertiary.files.layout import TextLayout, find_layout
from tertiary.files.times import is_date

MAX_ROWS = 5000  # of a table of sea states

SUMMARY_LABEL = re.compile(
    r"(?:\w+ )?(?P<sum>(?:sub-?)?totals?|totaal|totalt?|totale|tot|sum|summe|somme|suma|gesamt|all|overall|[σ∑])"
    r"(?: (?:of )?(?:all |the )?\w+)?\W*"
    r"|(?:weighted )?(?:mean|average|avg|mittel\w*|moyenne|promedio|media|gemiddelde?|median|min(?:imum)?|max(?:imum)?"
    r"|std|st(?:andard|d)?\.? ?dev(?:iation)?|count"
    r"|p ?(?:75|9[059])|[\w. %]{0,7}(?:percentile|quantile)(?: [\d.]+)?)\W*",
    re.IGNORECASE,
)
_SHORTEST_SENTENCE = 3  # words
_SIGN_OF_A_RANGE = re.compile(r"[-–—<>≤≥,;+~…]|\.\.|to|above|below|over|under|more|less", re.IGNORECASE)


@dataclass(frozen=True)
class SheetCells:
    """Some columns of a sheet by their positions, each row's line, and the notes round and among the rows."""

    columns: dict[int, list[str]]
    lines: list[int]
    notes: Notes

    def keeping(self, rows: list[int]) -> Self:
        columns = {index: [column[row] for row in rows] for index, column in self.columns.items()}
        return replace(self, columns=columns, lines=[self.lines[row] for row in rows])


@dataclass(frozen=True)
class Sheet:
    grid: CellGrid
    layout: TextLayout

    @classmethod
    def of(cls, grid: CellGrid) -> Self:
        # The layout is told from where the numbers stand, and a range stands for a number.
        as_numbers = [replace(line, cells=[_as_number(cell) for cell in line.cells]) for line in grid.lines]
        return cls(grid, find_layout(replace(grid, lines=as_numbers)))

    @property
    def header(self) -> str:
        """Its place, as messages begin."""
        return f"{self.grid.path}, line {self.layout.header_line or self.layout.first_line}"

    @property
    def sample(self) -> list[GridLine]:
        """All rows of a short table, and the first and last of a long one."""
        first, last = self.layout.first_line, self.layout.last_line
        return [line for line in self.grid.lines if line.is_row and first <= line.number <= last]

    def count_rows(self) -> int:
        return sum(len(lines) for lines, _ in self.grid.blocks(self.layout.first_line, self.layout.last_line))

    def label(self, index: int) -> str:
        name = self.layout.names[index]
        return f"column {quote(name) if name else index + 1}"

    def place(self, line: int, index: int | None = None) -> str:
        return f"{self.grid.path}, line {line}" + ("" if index is None else f", {self.label(index)}")

    def cells(self, positions: list[int]) -> SheetCells:
        layout = self.layout
        width, separator = len(layout.names), layout.separator
        notes = self._notes_round_the_rows()
        header = next((line.cells for line in self.grid.lines if line.number == layout.header_line), None)
        units = next((line.cells for line in self.grid.lines if line.number == layout.units_line), None)
        columns: dict[int, list[str]] = {index: [] for index in positions}
        lines = []
        for numbers, texts in self.grid.blocks(layout.first_line, layout.last_line):
            rows = []
            for number, text in zip(numbers, texts, strict=True):
                cells = text.split(None if separator == BLANKS else separator)
                is_plain = len(cells) == width and text[0].isdigit() and '"' not in text and "#" not in text
                if not is_plain:
                    cells = split(text, separator)
                    if cells in (header, units) or self._is_note(cells):  # joined files repeat their header
                        notes[number] = text
                        continue
                    if not layout.has_room_for(cells):
                        raise layout.wrong_width(self.place(number), text)
                    cells += [""] * (width - len(cells))
                lines.append(number)
                rows.append(cells)
            for index, column in columns.items():
                column += [cells[index].strip() for cells in rows]
        return SheetCells(columns, lines, Notes(self.grid.path, notes))

    def numbers(self, cells: SheetCells, index: int) -> Floats:
        """A column's values, with NaN for a missing one."""
        column, mark = cells.columns[index], self.layout.decimal_mark
        if mark == ".":
            with contextlib.suppress(ValueError):
                values = np.array(column, dtype=float)
                if not np.isinf(values).any():
                    return values
        known = {cell: to_number(cell, mark) for cell in dict.fromkeys(column)}
        for cell, value in known.items():
            if value is None:
                raise InputError(f"{self.place(cells.lines[column.index(cell)], index)}: {why_not_a_number(cell)}")
        return np.array([known[cell] for cell in column], dtype=float)

    def _notes_round_the_rows(self) -> dict[int, str]:
        layout = self.layout
        return {
            line.number: line.text
            for line in self.grid.lines
            if line.number not in (layout.header_line, layout.units_line)
            and not (line.is_row and layout.first_line <= line.number <= layout.last_line)
            and not self._repeats_the_heading(line)
        }

    def _repeats_the_heading(self, line: GridLine) -> bool:
        """As the commented header and units of NDBC's files do, where several are joined."""
        return tuple(line.cells) in (self.layout.names, self.layout.units)

    def _is_note(self, cells: list[str]) -> bool:
        """Whether a line among the rows is a remark. A row with a mistake must not pass for one."""
        first = next(filter(None, cells), "")
        if not first[:1].isalpha() or is_missing(first) or is_date(first):
            return False
        values = sum(is_number(_as_number(cell)) for cell in cells)
        width, by_blanks = len(self.layout.names), self.layout.separator == BLANKS
        if values and len(cells) == width:
            return False
        if ":" in first or (by_blanks and SUMMARY_LABEL.fullmatch(first)):
            return by_blanks or values <= 1
        if values:
            return by_blanks and values < len(cells) / 2 and (len(cells) > width or not self._has_names)
        # Where rows begin with their names, a word or two may be all that is left of one.
        is_sentence = len(" ".join(cells).split()) >= _SHORTEST_SENTENCE
        return (by_blanks or len(cells) != width) and (is_sentence or not self._has_names)

    @cached_property
    def _has_names(self) -> bool:
        return not self.layout.numeric[0] and not any(is_date(line.cell(0)) for line in self.sample)


def _as_number(cell: str) -> str:
    is_range = not is_number(cell) and _SIGN_OF_A_RANGE.search(cell) and not is_date(cell) and parse_label(cell)
    return "1" if is_range else cell
