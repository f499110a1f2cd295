"""A scatter diagram as a matrix of counts, with Hs on one axis and a period on the other."""

import math
import re

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.axes import MatrixAxes
from tertiary.cases.scatter.bins import Label, adjoin, are_limits, bins_of, from_bounds, parse_label
from tertiary.cases.scatter.matrix_counts import Counts
from tertiary.cases.scatter.matrix_layout import MAX_BINS, SUMMARY, MatrixLayout, too_large, unreadable_label
from tertiary.cases.scatter.notes import Notes
from tertiary.cases.scatter.states import Diagram, ReadingKeys, TableSea
from tertiary.climate import SiteClimate
from tertiary.errors import InputError
from tertiary.files.cells import is_number, quote
from tertiary.files.grid import GridLine

_FEWEST_STEPS = 3  # that tell counts which only grow or fall from chance


def read_matrix(matrix: MatrixLayout, reading: ReadingKeys) -> Diagram:
    """A sea state for each cell that is neither empty nor zero, in order of Hs and then of period."""
    axes = MatrixAxes(matrix)
    rows, labels, footer = _split_body(matrix)
    counts = Counts(matrix, rows, labels, footer)
    notes = _notes(matrix, rows + footer)
    notes.refuse_other_units()
    notes.refuse_other_quantities()
    counts.check_totals()
    for along, axis in ((labels, 0), (matrix.labels, 1)):
        if all(label.single is not None for label in along):
            axes.check_single_labels(reading, notes)
        if are_limits(along) or reading.matrix_labels in ("lower", "upper"):
            _refuse_cumulative(counts.values, axis, matrix)
        if _only_grow_or_fall(counts.values, axis):
            notes.refuse_cumulative()
    down = bins_of(labels, [matrix.place(line) for line in rows], reading.matrix_labels)
    across = bins_of(matrix.labels, [matrix.place(matrix.header)] * len(matrix.labels), reading.matrix_labels)
    period = axes.period(reading)
    notes.refuse_other_period(period)
    row_centres, column_centres = (np.array([each.centre for each in bins]) for bins in (down, across))
    rows_are_heights = axes.rows_are_heights(row_centres, column_centres, counts.values, reading)
    notices = counts.check_rare_seas(rows_are_heights, row_centres if rows_are_heights else column_centres)
    states = []
    for row, column in np.argwhere(counts.values):
        hs, seconds = (down[row], across[column]) if rows_are_heights else (across[column], down[row])
        place = f"{matrix.place(rows[row])}, column {quote(matrix.labels[column].text)}"
        parameters = {"hs": hs.centre, period: seconds.centre}
        states.append(TableSea(place, parameters, float(counts.values[row, column]), hs.lower))
    states.sort(key=lambda state: tuple(state.parameters.values()))
    return Diagram(states, SiteClimate(notices=notices))


def _notes(matrix: MatrixLayout, rows: list[GridLine]) -> Notes:
    """The titles, the corner, and all that stands among or below the rows of counts."""
    taken = {line.number for line in (matrix.header, *rows)}
    notes = {line.number: line.text for line in matrix.grid.lines if line.number not in taken}
    header = matrix.header
    corner = header.text[: header.spans[0][1]] if matrix.by_blanks else " ".join(header.cells[: matrix.columns.start])
    return Notes(matrix.grid.path, notes | {header.number: corner})


def _split_body(matrix: MatrixLayout) -> tuple[list[GridLine], list[Label], list[GridLine]]:
    """The rows of counts, their labels, and the lines of totals. Notes are passed over."""
    rows, footer = [], []
    for line in matrix.body:
        beside = line.cells[: matrix.columns.start]
        words = " ".join(beside).strip()
        if any(map(parse_label, beside)):
            rows.append(line)
        elif not words or SUMMARY.match(words):
            footer.append(line)
        elif any(map(is_number, line.cells[matrix.columns.start :])) and not _is_note(words, matrix):
            raise unreadable_label(words, matrix.place(line))
    if not rows:
        raise InputError(
            f"{matrix.place(matrix.header)}: the matrix has no rows. Check that the file was not cut short."
        )
    if max(len(rows), len(matrix.labels)) > MAX_BINS:
        raise too_large(matrix.grid.path)
    return rows, _row_labels(matrix, rows), footer


def _is_note(words: str, matrix: MatrixLayout) -> bool:
    return words[0].isalpha() and (":" in words or (matrix.by_blanks and " " in words))


def _row_labels(matrix: MatrixLayout, rows: list[GridLine]) -> list[Label]:
    beside = [[line.cell(index) for line in rows] for index in range(matrix.columns.start)]
    _check_first_column(matrix, beside)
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
                _check_bounds_read(matrix, rows)
                return labels
    raise InputError(
        f"{matrix.place(rows[0])}: {len(columns)} columns of numbers stand left of the first column label, "
        f"{quote(matrix.labels[0].text)}, and they are not the bounds of bins. Check the labels on line "
        f"{matrix.header.number}, and keep one column for the rows' labels or two for their bounds."
    )


def _check_first_column(matrix: MatrixLayout, beside: list[list[str]]) -> None:
    """Counts under a mistyped first label must not pass for the rows' labels."""
    heading = matrix.header.cell(len(beside) - 1)
    is_second = sum(any(map(parse_label, cells)) for cells in beside[:-1]) > 0
    if is_second and re.search(r"\d", heading) and not headings.mentions(heading):
        raise unreadable_label(heading, matrix.place(matrix.header))


def _are_within(columns: list[list[Label | None]], ranges: list[Label | None]) -> bool:
    """Whether the columns only repeat the ranges, by their centres or bounds."""
    return all(
        label and bounds and (bounds.lower or 0) <= label.numbers[0] <= (bounds.upper or math.inf)
        for column in columns
        for label, bounds in zip(column, ranges, strict=True)
    )


def _check_bounds_read(matrix: MatrixLayout, rows: list[GridLine]) -> None:
    """A mistyped bound must not pass for an open end."""
    for line in rows:
        for cell in line.cells[: matrix.columns.start]:
            if re.search(r"\d", cell) and not parse_label(cell) and not re.search(r"(?i)hm0|tm02", cell):
                raise unreadable_label(cell, matrix.place(line))


def _only_grow_or_fall(counts: Floats, axis: int) -> bool:
    steps = np.diff(counts, axis=axis)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _refuse_cumulative(counts: Floats, axis: int, matrix: MatrixLayout) -> None:
    if counts.shape[axis] > _FEWEST_STEPS and _only_grow_or_fall(counts, axis):
        trend = "grow" if (np.diff(counts, axis=axis) >= 0).all() else "fall"
        raise InputError(
            f"{matrix.place(matrix.header)}: the labels are bounds, and the counts only ever {trend} from one "
            f"{'column' if axis else 'row'} to the next, so they seem to be cumulative. Give the count within each "
            "bin, and write the labels as ranges."
        )
