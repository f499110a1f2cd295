"""One model of a table, which the terminal, the report and the CSV files all render."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from tertiary.results.theories import Theory


class Kind(Enum):
    """What a column holds, from which a renderer chooses the alignment and the digits."""

    TEXT = auto()
    GIVEN = auto()
    """An input or a place, to be shown with no zeros added."""
    LENGTH = auto()
    """A computed height in m."""
    MARGIN = auto()
    """The same, with its sign."""
    NUMBER = auto()
    """Any other computed value."""
    RATIO = auto()
    SHARE = auto()
    """A fraction of 1, to be shown as a percentage."""


class Emphasis(Enum):
    NONE = ""
    BAD = "bad"
    """What must not be missed."""
    WEAK = "weak"
    """What must not be relied on."""


@dataclass(frozen=True)
class Flag:
    """A doubt about a figure."""

    code: str
    words: str
    """Two or three, for a narrow column."""
    meaning: str
    """A whole sentence."""


@dataclass(frozen=True)
class Cell:
    value: float | str | bool
    """NaN where it is unknown. Text may stand in for a number, as "not converged" does."""
    emphasis: Emphasis = Emphasis.NONE
    flags: tuple[Flag, ...] = ()
    """The gravest first."""

    @property
    def is_empty(self) -> bool:
        return self.value == "" or (isinstance(self.value, float) and math.isnan(self.value))


@dataclass(frozen=True)
class Column:
    key: str
    """Its name in a CSV file."""
    head: str
    """Its name for a reader. The two theories' columns share one."""
    kind: Kind = Kind.TEXT
    unit: str = ""
    theory: Theory | None = None
    under: str = ""
    """What stands under a shared head in place of a theory's name, such as "x" and "y"."""


@dataclass(frozen=True)
class ResultTable:
    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    rows_left_out: int = 0
    """How many more there are in the CSV files."""
    decimals: int | None = None
    """Of its heights. By default a renderer judges the scale from the heights themselves."""

    @property
    def flags(self) -> list[Flag]:
        """Those that its cells carry, each once, for a legend."""
        return list(dict.fromkeys(flag for row in self.rows for cell in row for flag in cell.flags))

    def select(self, *keys: str) -> "ResultTable":
        """These columns, in this order. A key that the table lacks is a KeyError."""
        places = {column.key: place for place, column in enumerate(self.columns)}
        return self._with_columns([places[key] for key in keys])

    def without(self, *keys: str) -> "ResultTable":
        """All but these columns, if it has them. A linear column goes with the tertiary one that follows it."""
        dropped = {place for place, column in enumerate(self.columns) if column.key in keys}
        dropped |= {place - 1 for place in dropped if self._follows_its_twin(place)}
        return self._with_columns([place for place in range(len(self.columns)) if place not in dropped])

    def without_empty_columns(self) -> "ResultTable":
        """A tertiary column stays beside its linear one even if it is empty, so that the gap is seen."""
        filled = [any(not row[place].is_empty for row in self.rows) for place in range(len(self.columns))]
        return self._with_columns(
            [
                place
                for place, used in enumerate(filled)
                if used or (self._follows_its_twin(place) and filled[place - 1])
            ]
        )

    def _follows_its_twin(self, place: int) -> bool:
        theories = [column.theory for column in self.columns[max(place - 1, 0) : place + 1]]
        return theories == [Theory.LINEAR, Theory.TERTIARY]

    def _with_columns(self, places: Sequence[int]) -> "ResultTable":
        rows = [[row[place] for place in places] for row in self.rows]
        return replace(self, columns=[self.columns[place] for place in places], rows=rows)
