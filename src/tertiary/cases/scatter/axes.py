"""Which of a matrix's axes is Hs, and which period is on the other."""

import re
from dataclasses import dataclass

from tertiary.arrays import Floats
from tertiary.cases.periods import PERIOD_TYPES
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.matrix_layout import MatrixLayout
from tertiary.cases.scatter.notes import OTHER_UNIT, Notes
from tertiary.cases.scatter.states import ReadingKeys
from tertiary.climate.laws import is_mostly_too_steep
from tertiary.errors import InputError, ParameterError
from tertiary.files.grid import GridLine

_BOUND_WORD = re.compile(r"upper|lower|limits?\b|bound|edge|up to|less than|[<>≤≥]\W*$", re.IGNORECASE)
_KEY = 'add matrix_rows = "hs" or matrix_rows = "period" to the [[waves]] table'


@dataclass(frozen=True)
class _Name:
    """A quantity named near the column labels, and where it stands."""

    quantity: str
    line: int
    beside_rows: bool
    arrow: str


class MatrixAxes:
    """What the words round a matrix say of its axes. Those next to it count for more than its titles."""

    def __init__(self, matrix: MatrixLayout) -> None:
        self._matrix, self._place = matrix, matrix.place(matrix.header)
        above = [line for line in matrix.head if line.number < matrix.header.number]
        self._near = [line for line in matrix.head if line not in above[:-1]]
        self._titles = [quantity for line in above[:-1] for quantity, _ in headings.mentions(line.text)]
        self._names = [name for line in self._near for name in self._names_in(line)]
        self._texts = [line.text for line in self._near]
        for line in matrix.body if not matrix.by_blanks else ():  # a heading turned on its side, left of the labels
            for cell in line.cells[: matrix.columns.start]:
                if not self._is_footer(line):
                    self._names += [_Name(name, line.number, True, "") for name, _ in headings.mentions(cell)]
                    self._texts.append(cell if headings.mentions(cell) and not re.search(r"\d\W*$", cell) else "")
        self._check_quantities()

    def _is_footer(self, line: GridLine) -> bool:
        return not any(re.match(r"[<>≤≥\[( ]*\d", cell) for cell in line.cells[: self._matrix.columns.start])

    def _names_in(self, line: GridLine) -> list[_Name]:
        matrix = self._matrix
        if matrix.by_blanks:
            first_label = matrix.header.spans[0][1]
            parts = [(line.text[:first_label], True), (line.text[first_label:], False)]
            if line.text[first_label - 1 : first_label + 1].isalpha():
                parts = [(line.text, True)]
        else:
            parts = [
                (cell, index < matrix.columns.start) for index, cell in enumerate(line.cells[: matrix.columns.stop])
            ]
        names = []
        for text, beside_rows in parts:
            found = headings.mentions(text)
            ends = [match.start() for _, match in found[1:]] + [len(text)]
            for (quantity, match), end in zip(found, ends, strict=False):
                arrow = re.search(r"[↓→]|->", text[match.end() : end])
                names.append(_Name(quantity, line.number, beside_rows, arrow[0] if arrow else ""))
        return names

    def _named(self, *quantities: str) -> set[str]:
        """Which of these the nearest words that name any of them name."""
        in_corner = {name.quantity for name in self._names if name.line >= self._matrix.header.number}
        near = {name.quantity for name in self._names}
        return next(filter(None, (set(quantities) & found for found in (in_corner, near, set(self._titles)))), set())

    def _check_quantities(self) -> None:
        for line in self._near:
            if headings.mentions(line.text) and (unit := OTHER_UNIT.search(line.text)):
                raise InputError(
                    f"{self._matrix.place(line)}: the matrix is in {unit[0]}. Convert its heights to m and its periods "
                    "to s, and say so in the header."
                )
        if unit := OTHER_UNIT.search(" ".join(self._texts)):
            raise InputError(f"{self._place}: the rows are in {unit[0]}. Convert them to m or s, and say so.")
        near = {name.quantity for name in self._names}
        if "other_height" in near or ("other_height" in self._titles and "hs" not in near):
            raise InputError(
                f"{self._place}: the matrix counts single or highest waves. Give one that counts sea states by their "
                "significant height, Hs."
            )
        if "direction" in near and ("hs" not in near or not near & set(headings.PERIODS)):
            raise InputError(
                f"{self._place}: one axis of the matrix seems to be direction. Give a matrix of Hs against Tp or Tz, "
                "with both in its corner, or a table with a row for each sea state."
            )

    def period(self, reading: ReadingKeys) -> str:
        named = self._named(*PERIOD_TYPES, "other_period")
        if named == {"other_period"}:
            raise InputError(f"{self._place}: the periods are of single waves. {headings.PERIOD_ADVICE}")
        return reading.period(named - {"other_period"}, self._place)

    def check_single_labels(self, reading: ReadingKeys, notes: Notes) -> None:
        """Refuse to take lone numbers for centres where the header calls them bounds."""
        texts = [*self._texts, *(line.text for line in self._matrix.head)]
        corner = " ".join(self._matrix.header.cells[: self._matrix.columns.start])
        speaks_of_bounds = any(map(_BOUND_WORD.search, [*texts, corner])) or notes.on_bounds()
        if speaks_of_bounds and not reading.matrix_labels:
            raise ParameterError(
                f"{self._place}: the header or a note speaks of the bins' bounds, and each label is one number. Say "
                'what it is: add matrix_labels = "upper", "lower" or "centres" to the [[waves]] table.',
                "path",
            )

    def rows_are_heights(self, rows: Floats, columns: Floats, counts: Floats, reading: ReadingKeys) -> bool:
        """By the key, or else by the header if the seas are possible that way round, or else by the seas alone."""
        if reading.matrix_rows:
            return reading.matrix_rows == "hs"
        seas_by_way = {True: (rows[:, None], columns), False: (columns, rows[:, None])}
        possible = {way for way, (hs, period) in seas_by_way.items() if not is_mostly_too_steep(hs, period, counts)}
        stated = self._stated()
        if stated in possible or (stated is None and len(possible) == 1):
            return possible.pop() if stated is None else stated
        if stated is None:
            cause = "nothing says whether the rows or the columns are Hs"
        else:
            cause = (
                f"by its header the {'rows' if stated else 'columns'} are Hs, but then much of the diagram is steeper "
                "than waves can be. Check that the heights are in m and the periods in s"
            )
        raise ParameterError(f"{self._place}: {cause}. To say what the rows are, {_KEY}.", "path")

    def _stated(self) -> bool | None:
        """Whether the header puts Hs on the rows, if it says."""
        names = [name for name in self._names if name.quantity in ("hs", *headings.PERIODS)]
        lines = {name.line for name in names}
        header = self._matrix.header.number
        if len({name.quantity == "hs" for name in names if name.line >= header}) == 2:
            names = [name for name in names if name.line >= header]  # the line above is a title, then
        elif lines and max(lines) < header and all(name.beside_rows for name in names):
            return None  # only a title
        for name in names:
            if name.arrow:
                return (name.quantity == "hs") == (name.arrow == "↓")
        over_columns = {name.quantity == "hs" for name in names if not name.beside_rows}
        if len(over_columns) == 1:
            return not over_columns.pop()
        beside_rows = [name for name in names if name.beside_rows]
        if len({name.quantity == "hs" for name in beside_rows}) < 2:
            return None  # one name in a corner may head its row or its column
        # In a corner the rows are named first, or lowest.
        return max(beside_rows, key=lambda name: name.line).quantity == "hs"
