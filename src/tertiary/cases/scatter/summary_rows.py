"""Rows of totals and means in a table of sea states, which must not pass for seas."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.cases.scatter import counts
from tertiary.cases.scatter.sheet import SUMMARY_LABEL, Sheet, SheetCells
from tertiary.errors import InputError, Notice
from tertiary.files.cells import quote, to_number

_HS, _PERIOD, _COUNT = range(3)  # the columns of a `_Table`
_MOST_SUMMARIES = 5  # rows, at the end of a table


@dataclass(frozen=True)
class _Table:
    """Hs, the period and the count of each row, NaN where a cell is no number, and half of each one's last digit."""

    values: Floats
    rounding: Floats

    def agrees(self, row: int, column: int, expected: float) -> bool:
        slack = self.rounding[row, column] + counts.TOTALS_AGREE_WITHIN * abs(expected)
        return bool(abs(self.values[row, column] - expected) <= slack)

    def sums_counts(self, row: int, others: Booleans) -> bool:
        return self.agrees(row, _COUNT, self.values[others, _COUNT].sum())

    def sums_seas(self, row: int, others: Booleans) -> bool:
        return all(self.agrees(row, column, self.values[others, column].sum()) for column in (_HS, _PERIOD))

    def averages_seas(self, row: int, others: Booleans) -> bool:
        weights = self.values[others, _COUNT]
        for weighting in (None, weights) if weights.sum() > 0 else (None,):
            means = np.average(self.values[others, :_COUNT], axis=0, weights=weighting)
            if self.agrees(row, _HS, means[_HS]) and self.agrees(row, _PERIOD, means[_PERIOD]):
                return True
        return False

    def describes_seas(self, row: int, others: Booleans) -> bool:
        seas = self.values[others, :_COUNT]
        spreads = [seas.std(axis=0, ddof=ddof) for ddof in (0, 1) if len(seas) > ddof]
        statistics = [seas.min(axis=0), seas.max(axis=0), np.median(seas, axis=0), np.full(2, len(seas)), *spreads]
        is_statistic = any(self.agrees(row, _HS, hs) and self.agrees(row, _PERIOD, period) for hs, period in statistics)
        return is_statistic or self.sums_seas(row, others) or self.averages_seas(row, others)


def without_summaries(
    sheet: Sheet, cells: SheetCells, hs: int, period: int, weight: int | None
) -> tuple[SheetCells, list[int], list[Notice]]:
    """The rows that are sea states, the lines of the others, and any doubts. The arguments are columns' positions."""
    table = _table(sheet, cells, [hs, period, weight])
    labels = [next(filter(SUMMARY_LABEL.fullmatch, row), "") for row in zip(*cells.columns.values(), strict=True)]
    is_unlabelled = np.array([not label for label in labels])
    is_sea = np.ones(len(labels), bool)
    notices = []
    block_start = 0
    for row in np.flatnonzero(~is_unlabelled).tolist() if is_unlabelled.any() else ():
        block = is_unlabelled & (block_start <= np.arange(len(labels))) & (np.arange(len(labels)) < row)
        groups = [others for others in (is_unlabelled, block) if others.any()]
        block_start = row
        place, match = sheet.place(cells.lines[row]), SUMMARY_LABEL.fullmatch(labels[row])
        is_total = bool(match and match["sum"])
        sums_counts = any(table.sums_counts(row, others) for others in groups)
        has_no_sea = np.isnan(table.values[row, :_COUNT]).any()
        if has_no_sea or (is_total and sums_counts) or any(table.describes_seas(row, others) for others in groups):
            is_sea[row] = False
            if is_total and not sums_counts:
                notices += _lost_counts(place, table.values[row, _COUNT], table.values[is_unlabelled, _COUNT].sum())
        elif is_total and weight is not None:
            raise InputError(
                f"{place}: the row is labelled {quote(labels[row])}, but is not the total of the others. Remove it, "
                "or give it another label if it is a sea state."
            )
        else:
            message = f"{place}: the row labelled {quote(labels[row])} is taken for a sea state. If it is a summary"
            notices.append(Notice("summary_row", f"{message} of the other rows, remove it."))
    for row in _unlabelled_summaries(table, is_sea, has_counts=weight is not None):
        is_sea[row] = False
        message = "the row sums or averages the others, so it is taken for no sea state. Label it Total or Mean."
        notices.append(Notice("summary_row", f"{sheet.place(cells.lines[row])}: {message}"))
    if is_sea[-1] and weight is not None and _could_be_the_mean(table, is_sea):
        message = "the last row has the means of the others, and is taken for a sea state. If it is none, remove it."
        notices.append(Notice("summary_row", f"{sheet.place(cells.lines[-1])}: {message}"))
    passed_over = [cells.lines[row] for row in np.flatnonzero(~is_sea)]
    return cells.keeping(np.flatnonzero(is_sea).tolist()), passed_over, notices


def _table(sheet: Sheet, cells: SheetCells, positions: list[int | None]) -> _Table:
    columns = [[""] * len(cells.lines) if index is None else cells.columns[index] for index in positions]
    values = [[to_number(cell, sheet.layout.decimal_mark) for cell in column] for column in columns]
    rounding = [[counts.rounding(cell) for cell in column] for column in columns]
    return _Table(np.array(values, dtype=float).T, np.array(rounding).T)


def _unlabelled_summaries(table: _Table, is_sea: Booleans, has_counts: bool) -> list[int]:
    """A total near the end with the statistics below it, or a total in the first row."""
    rows, positions = np.flatnonzero(is_sea).tolist(), np.arange(len(is_sea))
    for total in rows[-_MOST_SUMMARIES:]:
        above, below = is_sea & (positions < total), [row for row in rows if row > total]
        if _is_total(table, total, above, has_counts) and all(table.describes_seas(row, above) for row in below):
            return [total, *below]
    first, below_first = rows[0], is_sea & (positions > rows[0])
    is_first_a_total = _is_total(table, first, below_first, has_counts) and table.sums_seas(first, below_first)
    return [first] if is_first_a_total else []


def _is_total(table: _Table, row: int, others: Booleans, has_counts: bool) -> bool:
    """With no label to say so, chance must be ruled out: by the count, or by three other rows."""
    if others.sum() < (2 if has_counts else 3):
        return False
    if not has_counts:
        return table.sums_seas(row, others)
    if not table.sums_counts(row, others):
        return False
    has_no_sea = np.isnan(table.values[row, :_COUNT]).all() and not np.isnan(table.values[others, :_COUNT]).any()
    return bool(has_no_sea) or table.sums_seas(row, others) or (others.sum() > 2 and table.averages_seas(row, others))


def _could_be_the_mean(table: _Table, is_sea: Booleans) -> bool:
    last = len(is_sea) - 1
    others = is_sea & (np.arange(len(is_sea)) < last)
    if others.sum() < 2:
        return False
    return table.agrees(last, _COUNT, table.values[others, _COUNT].mean()) and table.averages_seas(last, others)


def _lost_counts(place: str, total: float, summed: float) -> list[Notice]:
    if math.isnan(total) or math.isnan(summed) or total < summed or not summed:
        return []
    return [
        Notice(
            "summary_row",
            f"{place}: the total is {total:g}, and the counts add up to {summed:g}. Check that no rows are missing.",
        )
    ]
