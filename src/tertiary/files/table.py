"""Tables of numbers as people, spreadsheets and loggers save them."""

import math
import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.files.cells import BLANKS, VALUE_MISSING, quote, split, to_number, why_not_a_number
from tertiary.files.grid import grid_of
from tertiary.files.layout import TextLayout, find_layout
from tertiary.files.text import read_text

__all__ = ["TextTable", "parse_table", "read_table"]

_COMMA_TO_POINT = str.maketrans(",.", ".?")


@dataclass(frozen=True, eq=False)
class TextTable:
    """A table's columns, by position. A bad cell is an error only when its column is asked for.

    `names` and `units` are as written, "Hs (m)" giving "Hs" and "m", and are empty strings where the file has none.
    `lines` holds each row's line in the file, and `preamble` the lines above the first row, the header's included.
    `numeric` is false for a column of labels, dates or nothing.
    """

    path: Path
    names: tuple[str, ...]
    units: tuple[str, ...]
    numeric: tuple[bool, ...]
    header_line: int | None
    preamble: tuple[str, ...]
    lines: Integers
    _values: Floats = field(repr=False)
    _bad_cells: dict[int, tuple[int, str]] = field(repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int, *, allow_missing: bool = False) -> Floats:
        """A column's finite numbers. Empty and NaN cells are refused or, with `allow_missing`, given as NaN."""
        index = range(len(self.names))[index]
        if index in self._bad_cells:
            line, cell = self._bad_cells[index]
            raise InputError(f"{self.path}, line {line}, {self.label(index)}: {why_not_a_number(cell)}")
        values = self._values[:, index].copy()
        if not allow_missing and (missing := np.isnan(values)).any():
            raise InputError(f"{self.place(int(missing.argmax()), index)}: {VALUE_MISSING}")
        return values

    def label(self, index: int) -> str:
        """A column as messages name it."""
        return f"column {quote(self.names[index]) if self.names[index] else index + 1}"

    def place(self, row: int, index: int | None = None) -> str:
        """The file, line and column of a cell, as messages begin."""
        return f"{self.path}, line {self.lines[row]}" + ("" if index is None else f", {self.label(index)}")


def read_table(path: str | os.PathLike[str], *, max_bytes: int) -> TextTable:
    """Read a table of two or more columns, with or without a header.

    The separator and the decimal mark are told from the content. Titles, comments and empty rows are passed over.
    """
    return parse_table(read_text(path, max_bytes=max_bytes), path)


def parse_table(text: str, path: str | os.PathLike[str]) -> TextTable:
    """Read a table from text whose lines end in line feeds. `path` names it in messages."""
    grid = grid_of(text, path)
    layout = find_layout(grid)
    bad_cells: dict[int, tuple[int, str]] = {}
    blocks: list[Floats] = []
    numbers: list[Integers] = []
    # One odd cell sends only its own block down the slow path.
    for lines, rows in grid.blocks(layout.first_line, layout.last_line):
        # The first block goes the slow way if there are labels, to note one for the message about their column.
        quick = _read_quickly(rows, layout) if blocks or all(layout.numeric) else None
        blocks.append(_read_by_cell(lines, rows, layout, bad_cells, grid.path) if quick is None else quick)
        numbers.append(np.array(lines))
    values = np.concatenate(blocks)
    kept = [
        index
        for index, name in enumerate(layout.names)
        if name or layout.numeric[index] or index in bad_cells or not np.isnan(values[:, index]).all()
    ]
    return TextTable(
        path=grid.path,
        names=tuple(layout.names[index] for index in kept),
        units=tuple(layout.units[index] for index in kept),
        numeric=tuple(layout.numeric[index] for index in kept),
        header_line=layout.header_line,
        preamble=layout.preamble,
        lines=np.concatenate(numbers),
        _values=values if len(kept) == values.shape[1] else values[:, kept],
        _bad_cells={new: bad_cells[old] for new, old in enumerate(kept) if old in bad_cells},
    )


def _read_quickly(rows: list[str], layout: TextLayout) -> Floats | None:
    """Read plain, full rows with NumPy's parser. None if any is not."""
    separator, width = layout.separator, len(layout.numeric)
    columns = None if all(layout.numeric) else np.flatnonzero(layout.numeric).tolist()
    if layout.decimal_mark == ",":
        if separator == ",":
            return None
        rows = "\n".join(rows).translate(_COMMA_TO_POINT).split("\n")
    if rows[0].endswith(separator):
        rows = [row.rstrip(separator) for row in rows]
    delimiter = None if separator == BLANKS else separator
    if columns is not None and any(len(row.split(delimiter)) > width for row in rows):
        return None
    try:
        found = np.loadtxt(rows, delimiter=delimiter, comments=None, quotechar='"', usecols=columns, ndmin=2)
    except ValueError:
        return None
    if found.shape != (len(rows), sum(layout.numeric)) or np.isinf(found).any():
        return None
    if columns is None:
        return found
    values = np.full((len(rows), width), np.nan)
    values[:, columns] = found
    return values


def _read_by_cell(
    lines: list[int], rows: list[str], layout: TextLayout, bad_cells: dict[int, tuple[int, str]], path: Path
) -> Floats:
    """Read any rows, and note each column's first bad cell in `bad_cells`."""
    width = len(layout.numeric)
    values = np.full((len(rows), width), np.nan)
    for position, (line, row) in enumerate(zip(lines, rows, strict=True)):
        cells = split(row, layout.separator)
        if not layout.has_room_for(cells):
            raise layout.wrong_width(f"{path}, line {line}", row)
        for index, cell in enumerate(cells):
            value = to_number(cell, layout.decimal_mark)
            if value is None:
                bad_cells.setdefault(index, (line, cell))
            values[position, index] = math.nan if value is None else value
    return values
