"""A scatter diagram as a matrix of counts, with Hs on one axis and a period on the other."""

import math
import re
from decimal import Decimal

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.axes import Axes
from tertiary.cases.scatter.bins import Label, adjoin, are_limits, centres, from_bounds, parse_label
from tertiary.cases.scatter.grid import MAX_BINS, SUMMARY, Grid, Line, unreadable_label
from tertiary.cases.scatter.states import Reading, SeaState, refuse_grouped_counts
from tertiary.errors import InputError
from tertiary.files.cells import is_missing, is_number, quote, to_number
from tertiary.files.layout import decimal_mark

_TOTAL = re.compile(r"(?:(?:grand|row|col|column) )?(?:totals?|tot\.?|sum|all|[σ∑])?\W*", re.IGNORECASE)
_EMPTY = frozenset("–—−.·")
_LARGEST_COUNT = 1e100


def read_matrix(grid: Grid, reading: Reading) -> list[SeaState]:
    """A sea state for each cell that is neither empty nor zero, in order of Hs and then of period."""
    axes = Axes(grid)
    rows, labels, footer = _split_body(grid)
    counts = _Counts(grid, rows)
    counts.check_totals(footer)
    for along, axis in ((labels, 0), (grid.labels, 1)):
        if all(label.single is not None for label in along):
            axes.check_single_labels(reading)
        if are_limits(along) or reading.matrix_labels in ("lower", "upper"):
            _refuse_cumulative(counts.values, axis, grid)
    down = centres(labels, [grid.place(line) for line in rows], reading.matrix_labels)
    across = centres(grid.labels, [grid.place(grid.header)] * len(grid.labels), reading.matrix_labels)
    period = axes.period(reading)
    rows_are_heights = axes.rows_are_heights(np.array(down), np.array(across), counts.values, reading)
    states = []
    for row, column in np.argwhere(counts.values):
        hs, seconds = (down[row], across[column]) if rows_are_heights else (across[column], down[row])
        place = f"{grid.place(rows[row])}, column {quote(grid.labels[column].text)}"
        states.append(SeaState(place, {"hs": hs, period: seconds}, float(counts.values[row, column])))
    return sorted(states, key=lambda state: tuple(state.parameters.values()))


def _split_body(grid: Grid) -> tuple[list[Line], list[Label], list[Line]]:
    """The rows of counts, their labels, and the lines of totals. Notes are passed over."""
    rows, footer = [], []
    for line in grid.body:
        beside = line.cells[: grid.columns.start]
        words = " ".join(beside).strip()
        if any(map(parse_label, beside)):
            rows.append(line)
        elif not words or SUMMARY.match(words):
            footer.append(line)
        elif any(map(is_number, line.cells[grid.columns.start :])) and not _is_note(words, grid):
            raise unreadable_label(words, grid.place(line))
    if not rows:
        raise InputError(f"{grid.place(grid.header)}: the matrix has no rows. Check that the file was not cut short.")
    if max(len(rows), len(grid.labels)) > MAX_BINS:
        raise InputError(
            f"{grid.path}: the matrix is too large. The limit is {MAX_BINS} bins each way: use wider bins."
        )
    return rows, _row_labels(grid, rows), footer


def _is_note(words: str, grid: Grid) -> bool:
    return words[0].isalpha() and (":" in words or (grid.separator == " " and " " in words))


def _row_labels(grid: Grid, rows: list[Line]) -> list[Label]:
    beside = [[_cell(line, index) for line in rows] for index in range(grid.columns.start)]
    _check_first_column(grid, beside)
    columns = [column for column in ([parse_label(cell) for cell in cells] for cells in beside) if any(column)]
    ranges = [column for column in columns if all(label and label.single is None for label in column)]
    if len(columns) == 1 or (ranges and _are_within(columns[columns.index(ranges[0]) + 1 :], ranges[0])):
        return [label for label in (ranges or columns)[0] if label]
    for lower in range(len(columns)):
        for upper in range(len(columns) - 1, lower, -1):
            labels = [
                label for pair in zip(columns[lower], columns[upper], strict=True) if (label := from_bounds(*pair))
            ]
            if len(labels) == len(rows) and adjoin(labels):
                _check_bounds_read(grid, rows)
                return labels
    raise InputError(
        f"{grid.place(rows[0])}: {len(columns)} columns of numbers stand left of the first column label, "
        f"{quote(grid.labels[0].text)}, and they are not the bounds of bins. Check the labels on line "
        f"{grid.header.number}, and keep one column for the rows' labels or two for their bounds."
    )


def _check_first_column(grid: Grid, beside: list[list[str]]) -> None:
    """Counts under a mistyped first label must not pass for the rows' labels."""
    heading = _cell(grid.header, len(beside) - 1)
    is_second = sum(any(map(parse_label, cells)) for cells in beside[:-1]) > 0
    if is_second and re.search(r"\d", heading) and not headings.mentions(heading):
        raise unreadable_label(heading, grid.place(grid.header))


def _are_within(columns: list[list[Label | None]], ranges: list[Label | None]) -> bool:
    """Whether the columns only repeat the ranges, by their centres or bounds."""
    return all(
        label and bounds and (bounds.lower or 0) <= label.numbers[0] <= (bounds.upper or math.inf)
        for column in columns
        for label, bounds in zip(column, ranges, strict=True)
    )


def _check_bounds_read(grid: Grid, rows: list[Line]) -> None:
    """A mistyped bound must not pass for an open end."""
    for line in rows:
        for cell in line.cells[: grid.columns.start]:
            if re.search(r"\d", cell) and not parse_label(cell) and not re.search(r"(?i)hm0|tm02", cell):
                raise unreadable_label(cell, grid.place(line))


def _cell(line: Line, index: int) -> str:
    return line.cells[index] if index < len(line.cells) else ""


def _refuse_cumulative(counts: Floats, axis: int, grid: Grid) -> None:
    steps = np.diff(counts, axis=axis)
    if len(steps.T if axis else steps) > 2 and ((steps >= 0).all() or (steps <= 0).all()):
        raise InputError(
            f"{grid.place(grid.header)}: the labels are bounds, and the counts only ever "
            f"{'grow' if (steps >= 0).all() else 'fall'} from one {'column' if axis else 'row'} to the next, so they "
            "seem to be cumulative. Give the count within each bin, and write the labels as ranges."
        )


class _Counts:
    """The cells of a matrix as numbers."""

    def __init__(self, grid: Grid, rows: list[Line]) -> None:
        self._grid, self._rows = grid, rows
        written = [(line.number, _cell(line, index)) for line in rows for index in grid.columns]
        numbers = [(number, cell) for number, cell in written if is_number(cell)]
        labels = [(line.number, cell) for line in (grid.header, *rows) for cell in line.cells[: grid.columns.stop]]
        self._mark = decimal_mark([pair for pair in labels if is_number(pair[1])], grid.separator, grid.path)
        self.values = np.array([[self._value(line, index) for index in grid.columns] for line in rows])
        refuse_grouped_counts((f"{grid.path}, line {number}", cell) for number, cell in numbers)
        if not self.values.any():
            raise InputError(f"{grid.place(grid.header)}: every cell of the matrix is empty or zero. Give the counts.")
        if len({cell.endswith("%") for _, cell in numbers if re.search("[1-9]", cell)}) > 1:
            raise InputError(f"{grid.place(grid.header)}: some cells have a % sign and some do not. Write all alike.")
        self._rounding = np.array([[_rounding(_cell(line, index)) for index in grid.columns] for line in rows])
        # An empty cell may hide a count that rounds to nothing.
        self._rounding[self.values == 0] = self._rounding[self.values > 0].min()
        if all(re.fullmatch(r"\d+", cell) for _, cell in numbers) and not _is_share(self.values.sum()):
            self._rounding[:] = 0

    def _value(self, line: Line, index: int) -> float:
        cell = _cell(line, index)
        if is_missing(cell) or cell in _EMPTY:
            return 0.0
        value = to_number(cell, self._mark)
        if value is not None and 0 <= value < _LARGEST_COUNT:
            return value
        if re.fullmatch(r"[*+]|<.*", cell):
            cause = "marks a rare sea state without its count, and rare ones decide return values. Give a number"
        elif value is None and is_number(cell):
            cause = "has another decimal mark than the other numbers. Use one mark, and no thousands separators"
        else:
            cause = (
                "is not a count. Give a number that is not negative, with no thousands separators, or leave it empty"
            )
        column = quote(_cell(self._grid.header, index)) if _cell(self._grid.header, index) else index + 1
        raise InputError(f"{self._grid.place(line)}, column {column}: {quote(cell)} {cause}.")

    def check_totals(self, footer: list[Line]) -> None:
        """Whatever stands beside or below the counts is a summary, and totals agree with the cells."""
        grid = self._grid
        for index in range(grid.columns.stop, max(len(line.cells) for line in self._rows)):
            heading = " ".join(_cell(line, index) for line in grid.head[-3:] if grid.separator != " ").strip()
            heading = _cell(grid.header, index) or heading
            cells = [(line, index) for line in self._rows]
            if _TOTAL.fullmatch(heading) and "%" not in heading:
                if any(_cell(*cell) for cell in cells):
                    self._compare(cells, 1, bool(heading))
            elif not SUMMARY.match(heading) and any(is_number(_cell(*cell)) for cell in cells):
                raise unreadable_label(heading, grid.place(grid.header))
        for line in footer:
            heading = " ".join(line.cells[: grid.columns.start]).strip()
            filled = sum(is_number(_cell(line, index)) for index in grid.columns)
            is_aligned = grid.separator != " " or len(line.cells) >= grid.columns.stop
            if _TOTAL.fullmatch(heading) and "%" not in heading and filled > bool(heading) and is_aligned:
                self._compare([(line, index) for index in grid.columns], 0, bool(heading))

    def _compare(self, cells: list[tuple[Line, int]], axis: int, is_headed: bool) -> None:
        sums, slack = self.values.sum(axis), self._rounding.sum(axis)
        is_given = np.array([is_number(_cell(*cell)) for cell in cells])
        totals = np.array([self._value(*cell) if given else 0.0 for cell, given in zip(cells, is_given, strict=True)])
        rounding = np.array([_rounding(_cell(*cell)) for cell in cells])
        # Totals may be shares of the whole where the cells are counts.
        scales = [1.0, totals.sum() / sums.sum()] if is_headed and _is_share(totals.sum()) else [1.0]
        wrong = [is_given & (abs(totals - k * sums) > k * (slack + 0.01 * sums) + rounding) for k in scales]
        if not is_headed and (sums > 0)[~is_given].any():  # a few stray cells are no totals, even if they add up
            wrong = [is_given]
        if all(flags.any() for flags in wrong):
            line, index = cells[first := int(wrong[0].argmax())]
            if is_headed:
                which = "this row" if axis else f"column {quote(self._grid.labels[first].text)}"
                cause = f"the total of {which} is {_cell(line, index)}, and its cells add up to {sums[first]:g}"
                remedy = "Check for a shifted, mistyped or missing cell, or remove the totals"
            else:
                which = "column" if axis else "row"
                cause = f"{quote(_cell(line, index))} stands in a {which} with no label, which is not one of totals"
                remedy = "Give it a label, and check for a decimal comma or a stray separator"
            raise InputError(f"{self._grid.place(line)}: {cause}. {remedy}.")


def _is_share(total: float) -> bool:
    """Whether a sum is about 1, or 100 per cent, or 1,000 parts in a thousand, and so on."""
    return total > 0 and abs(math.log10(total) - round(math.log10(total))) < 0.03


def _rounding(cell: str) -> float:
    """Half of a number's last printed digit."""
    if not is_number(cell) or len(cell) > 40 or re.search(r"[eEdD][-+−]?\d{3}", cell):
        return 0.0
    plain = re.sub("[dD]", "e", cell.rstrip("% \xa0\u202f").replace(",", ".").replace("−", "-"))
    return 0.5 * 10.0 ** int(Decimal(plain).as_tuple().exponent) / (100 if cell.endswith("%") else 1)
