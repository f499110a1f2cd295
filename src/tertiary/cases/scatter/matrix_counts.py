"""The cells of a matrix as numbers, checked against the totals beside and below them."""

import re
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.cases.scatter import counts
from tertiary.cases.scatter.bins import Label
from tertiary.cases.scatter.matrix_layout import SUMMARY, MatrixLayout, unreadable_label
from tertiary.errors import InputError, Notice
from tertiary.files.cells import is_missing, is_number, quote, to_number
from tertiary.files.grid import GridLine
from tertiary.files.layout import decimal_mark

_TOTAL = re.compile(r"(?:(?:grand|row|col|column) )?(?:totals?|tot\.?|sum|all|[σ∑])?\W*", re.IGNORECASE)
_OCCURRENCE = re.compile(r"tot|sum|all\b|[σ∑%]|per ?cent|marg|count|prob|gesamt|somme|^$", re.IGNORECASE)
_RUNNING = re.compile(r"cum|acc|exc|non", re.IGNORECASE)
_EMPTY = frozenset("–—−.·")
_LARGEST_COUNT = 1e100
_HEADING_LINES = 3
_ROWS, _COLUMNS = 0, 1


@dataclass(frozen=True)
class _Summary:
    """A column beside the counts, which has a cell for each row, or a row below them with one for each column."""

    heading: str
    of: int
    cells: list[tuple[GridLine, int]]

    @property
    def texts(self) -> list[str]:
        return [line.cell(index) for line, index in self.cells]

    @property
    def is_total(self) -> bool:
        return bool(_TOTAL.fullmatch(self.heading)) and "%" not in self.heading


class Counts:
    def __init__(self, matrix: MatrixLayout, rows: list[GridLine], labels: list[Label], footer: list[GridLine]) -> None:
        self._matrix, self._rows = matrix, rows
        self._labels = {_ROWS: labels, _COLUMNS: matrix.labels}
        self._texts = [[line.cell(index) for index in matrix.columns] for line in rows]
        self._mark = self._decimal_mark()
        self.values = np.array([[self._value(line, index) for index in matrix.columns] for line in rows])
        numbers = [
            (matrix.place(line), cell)
            for line, cells in zip(rows, self._texts, strict=True)
            for cell in filter(is_number, cells)
        ]
        counts.refuse_grouped_counts(numbers)
        header = matrix.place(matrix.header)
        if not self.values.any():
            raise InputError(f"{header}: every cell of the matrix is empty or zero. Give the counts.")
        if len({cell.endswith("%") for _, cell in numbers if re.search("[1-9]", cell)}) > 1:
            raise InputError(f"{header}: some cells have a % sign and some do not. Write all alike.")
        self._rounding = np.array([[counts.rounding(cell) for cell in cells] for cells in self._texts])
        # An empty cell may hide a count that rounds to nothing.
        self._rounding[self.values == 0] = self._rounding[self.values > 0].min()
        if all(cell.isdigit() for _, cell in numbers) and not counts.is_share(self.values.sum()):
            self._rounding[:] = 0
        self._summaries = self._beside() + self._below(footer)

    def _decimal_mark(self) -> str:
        matrix = self._matrix
        lines = (matrix.header, *self._rows)
        cells = ((line.number, cell) for line in lines for cell in line.cells[: matrix.columns.stop])
        return decimal_mark([pair for pair in cells if is_number(pair[1])], matrix.grid.separator, matrix.grid.path)

    def _value(self, line: GridLine, index: int) -> float:
        cell = line.cell(index)
        if is_missing(cell) or cell in _EMPTY:
            return 0.0
        value = to_number(cell, self._mark)
        if value is not None and 0 <= value < _LARGEST_COUNT:
            return value
        if counts.RARE_MARK.fullmatch(cell):
            cause = counts.RARE_MARK_CAUSE
        elif value is None and is_number(cell):
            cause = "has another decimal mark than the other numbers. Use one mark, and no thousands separators"
        else:
            cause = (
                "is not a count. Give a number that is not negative, with no thousands separators, or leave it empty"
            )
        heading = self._matrix.header.cell(index)
        column = quote(heading) if heading else index + 1
        raise InputError(f"{self._matrix.place(line)}, column {column}: {quote(cell)} {cause}.")

    def _beside(self) -> list[_Summary]:
        """Whatever stands right of the counts must be a summary."""
        matrix, summaries = self._matrix, []
        for index in range(matrix.columns.stop, max(len(line.cells) for line in self._rows)):
            above = [] if matrix.by_blanks else [line.cell(index) for line in matrix.head[-_HEADING_LINES:]]
            heading = matrix.header.cell(index) or " ".join(above).strip()
            summary = _Summary(heading, _ROWS, [(line, index) for line in self._rows])
            if not summary.is_total and not SUMMARY.match(heading):
                if any(map(is_number, summary.texts)):
                    raise unreadable_label(heading, matrix.place(matrix.header))
            elif any(summary.texts):
                summaries.append(summary)
        return summaries

    def _below(self, footer: list[GridLine]) -> list[_Summary]:
        matrix, summaries = self._matrix, []
        for line in footer:
            heading = " ".join(line.cells[: matrix.columns.start]).strip()
            summary = _Summary(heading, _COLUMNS, [(line, index) for index in matrix.columns])
            # A heading with one number is the sum of all, wherever that stands.
            fewest_numbers = 2 if heading else 1
            is_aligned = not matrix.by_blanks or len(line.cells) >= matrix.columns.stop
            if is_aligned and sum(map(is_number, summary.texts)) >= fewest_numbers:
                summaries.append(summary)
        return summaries

    def check_totals(self) -> None:
        for along in (_ROWS, _COLUMNS):
            self._refuse_summed_label(along)
        for summary in self._summaries:
            if summary.is_total:
                self._compare(summary)

    def _refuse_summed_label(self, along: int) -> None:
        """A spreadsheet's sum across a whole row adds up the labels too, and then passes for one more bin."""
        *others, last = (label.single or 0.0 for label in self._labels[along])
        values = self.values if along == _ROWS else self.values.T
        slack = self._rounding.sum(axis=along) + counts.TOTALS_AGREE_WITHIN * values[-1]
        is_sum = len(others) > 1 and (abs(values[:-1].sum(axis=0) - values[-1]) <= slack).all()
        beside = self._rows[-1].cells[: self._matrix.columns.start]
        is_called_total = along == _ROWS and any(cell and _TOTAL.fullmatch(cell) for cell in beside)
        if is_sum and last and (is_called_total or np.isclose(last, sum(others))):
            raise InputError(
                f"{self._place(along, -1)}: {self._name(along, -1)} is the sum of those before it, so it is no bin. "
                "Put the word Total in place of that label."
            )

    def _compare(self, summary: _Summary) -> None:
        across = 1 - summary.of
        sums, slack = self.values.sum(across), self._rounding.sum(across)
        texts = summary.texts
        is_given = np.array([is_number(text) for text in texts])
        totals = np.array([self._value(*summary.cells[at]) if given else 0.0 for at, given in enumerate(is_given)])
        own_rounding = np.array([counts.rounding(text) for text in texts])
        scales = [1.0]
        if summary.heading and counts.is_share(totals.sum()):  # totals may be shares where the cells are counts
            scales.append(totals.sum() / sums.sum())
        allowed = slack + counts.TOTALS_AGREE_WITHIN * sums
        wrong = [is_given & (abs(totals - scale * sums) > scale * allowed + own_rounding) for scale in scales]
        if not summary.heading and (sums > 0)[~is_given].any():  # a few stray cells are no totals, even if they add up
            wrong = [is_given]
        if not all(flags.any() for flags in wrong):
            return
        first = int(wrong[0].argmax())
        if summary.heading:
            which = "this row" if summary.of == _ROWS else f"column {quote(self._labels[_COLUMNS][first].text)}"
            cause = f"the total of {which} is {texts[first]}, and its cells add up to {sums[first]:g}"
            remedy = "Check for a shifted, mistyped or missing cell, or remove the totals"
        else:
            which = "column" if summary.of == _ROWS else "row"
            cause = f"{quote(texts[first])} stands in a {which} with no label, which is not one of totals"
            remedy = "Give it a label, and check for a decimal comma or a stray separator"
        raise InputError(f"{self._matrix.place(summary.cells[first][0])}: {cause}. {remedy}.")

    def check_rare_seas(self, rows_are_heights: bool, heights: Floats) -> tuple[Notice, ...]:
        """Find bins whose cells all round to zero, although they occur. Those above all other seas are refused."""
        heights_along = _ROWS if rows_are_heights else _COLUMNS
        is_empty = {along: self.values.sum(axis=1 - along) == 0 for along in (_ROWS, _COLUMNS)}
        is_above = heights > heights[~is_empty[heights_along]].max()
        lost = []
        for summary in self._summaries:
            for at in np.flatnonzero(is_empty[summary.of] & self._shows_seas(summary)).tolist():
                cause = (
                    f"{self._place(summary.of, at)}: the cells of {self._name(summary.of, at)} are all zero or empty, "
                    f"but by its {quote(summary.heading or 'total')} of {summary.texts[at]} such seas occur"
                )
                if summary.of == heights_along and is_above[at]:
                    raise InputError(
                        f"{cause}. They are higher than any other, and decide return values. Give the counts with "
                        "more digits, or share the total among its likeliest cells."
                    )
                lost.append(f"{cause}. They are left out")
        lost += self._zeros_among_blanks(heights_along, is_above)
        remedy = "so return values may be too low. Give the counts with more digits."
        return (Notice("rare_seas_rounded", f"{lost[0]}, {remedy}"),) if lost else ()

    def _shows_seas(self, summary: _Summary) -> list[bool]:
        values = np.array([to_number(text, self._mark) or 0.0 for text in summary.texts])
        values = np.nan_to_num(values)
        is_marked = np.array([bool(counts.RARE_MARK.fullmatch(text)) for text in summary.texts])
        if _RUNNING.search(summary.heading):
            # A running total changes at each bin that occurs, and an exceedance after it or at it.
            if not (np.diff(values) >= 0).all() or not values[0]:
                return [False] * len(values)
            return [False, *(np.diff(values) > 0).tolist()]
        is_count = bool(_OCCURRENCE.search(summary.heading))
        return [bool(shown) for shown in is_marked | (is_count & (values > 0))]

    def _zeros_among_blanks(self, heights_along: int, is_above: Booleans) -> list[str]:
        """Reports leave a cell blank where no sea occurs, and print 0.00 where a few do."""
        texts = self._texts if heights_along == _ROWS else list(map(list, zip(*self._texts, strict=True)))
        return [
            f"{self._place(heights_along, at)}: {self._name(heights_along, at)} has counts rounded to zero between "
            "empty cells, so such seas seem to occur. They are higher than any other, and are left out"
            for at in np.flatnonzero(is_above).tolist()
            if any(map(counts.is_rounded_to_zero, texts[at])) and not all(map(is_number, texts[at]))
        ]

    def _name(self, along: int, at: int) -> str:
        return f"the {'row' if along == _ROWS else 'column'} {quote(self._labels[along][at].text)}"

    def _place(self, along: int, at: int) -> str:
        return self._matrix.place(self._rows[at] if along == _ROWS else self._matrix.header)
