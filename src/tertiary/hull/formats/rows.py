"""What the readers share: rows of numbers as programs and people write them, and the mesh that a file holds."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.size_limits import MAX_FILE_PANELS

CUT_SHORT = "The file seems to be cut short: copy or export it again."

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(?:,\d+)?(?:[eEdD][-+]?\d+)?")
# Fixed-width Fortran output leaves no space before a minus sign.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.)")
# Programs built on Windows write NaN and infinity as 1.#QNAN and the like, which would pass for 1 and a comment.
_WINDOWS_NAN = re.compile(r"1[.,]#(?:[QS]NAN|IND|INF)\w*", re.IGNORECASE)
_BAD_NUMBER = re.compile(r"[-+]?(nan|inf|infinity)\b|[-+.]?\d|\*{3,} +[-*\d]", re.IGNORECASE)
_SEPARATORS = str.maketrans({";": " ", '"': " ", "\u2212": "-", "!": " !", "#": " #"})


@dataclass(frozen=True)
class MeshFile:
    """The panels in a file, in the file's own units and axes."""

    corners: Floats
    """(F, 4, 3)"""
    mirrored_axes: tuple[int, ...] = ()
    """0 if the file holds only one side of x = 0, and 1 likewise for y = 0."""
    gravity: float | None = None
    """As the file states it, which tells its unit of length."""
    notices: tuple[Notice, ...] = ()


class Row(NamedTuple):
    """A line that is not blank."""

    line: int
    numbers: list[float]
    """The finite numbers with which it starts."""
    rest: str
    """What follows them."""

    @property
    def has_bad_number(self) -> bool:
        """Whether the numbers end at a NaN, an overflow or the like, and not at a remark."""
        return bool(_BAD_NUMBER.match(self.rest))

    def integers(self, count: int) -> list[int] | None:
        """The numbers, if they are just `count` whole ones."""
        whole = len(self.numbers) == count and all(number.is_integer() for number in self.numbers)
        return [int(number) for number in self.numbers] if whole else None

    def error(self, expected: str) -> InputError:
        found = " ".join([*(f"{number:g}" for number in self.numbers), self.rest]).strip()
        return InputError(
            f"line {self.line} should hold {expected}, but holds {found[:60]!r}. Correct it or, if the file is damaged "
            "or cut short, export it again."
        )


def _row(line: int, text: str) -> Row:
    fields = _RUN_TOGETHER.sub(" ", _WINDOWS_NAN.sub("nan", text).translate(_SEPARATORS)).split()
    if "," in text:
        leading = fields[: next((i for i, field in enumerate(fields) if field[0] not in "+-.,0123456789"), None)]
        decimal = len(leading) > 1 and all(map(_DECIMAL_COMMA.fullmatch, leading))
        fields = " ".join(fields).replace(",", "." if decimal else " ").split()
    numbers = []
    for field in fields:
        number = float(field.lower().replace("d", "e")) if _NUMBER.fullmatch(field) else math.nan
        if not math.isfinite(number):
            break
        numbers.append(number)
    return Row(line, numbers, " ".join(fields[len(numbers) :]))


def read_rows(text: str) -> Iterator[Row]:
    """Numbers may be parted by spaces, tabs, commas or semicolons, and have decimal commas or Fortran's D exponent."""
    for line, content in enumerate(text.split("\n"), start=1):
        try:
            numbers = list(map(float, content.split()))
        except ValueError:
            numbers = [math.nan]
        row = Row(line, numbers, "") if math.isfinite(sum(numbers)) and "_" not in content else _row(line, content)
        if row.numbers or row.rest:
            yield row


def data_rows(rows: Iterator[Row]) -> Iterator[Row]:
    """Without the lines of comment. A line that starts with NaN or the like is data, for the reader to refuse."""
    return (row for row in rows if row.numbers or row.has_bad_number)


def check_file_panels(count: int) -> None:
    """Refuse a file with too many panels."""
    if count > MAX_FILE_PANELS:
        raise InputError(f"the file has {count:,} panels, and the limit is {MAX_FILE_PANELS:,}. Export a coarser mesh.")


def symmetry_axes(row: Row, flags: Sequence[float]) -> tuple[int, ...]:
    """The axes whose flag is 1, given the flags for x = 0 and y = 0."""
    if not set(flags) <= {0, 1}:
        raise row.error("symmetry flags that are 0 or 1")
    return tuple(axis for axis, flag in enumerate(flags) if flag)


def add_node(nodes: dict[float, list[float]], row: Row) -> None:
    """Take a row that holds a node's number and its x, y and z."""
    if len(row.numbers) != 4 or not row.numbers[0].is_integer():
        raise row.error("a node's number and three finite coordinates")
    if nodes.setdefault(row.numbers[0], row.numbers[1:]) != row.numbers[1:]:
        raise InputError(f"line {row.line} defines node {row.numbers[0]:.0f} a second time. Number the nodes uniquely.")


def panel_corners(nodes: dict[float, list[float]], row: Row, numbers: Sequence[float]) -> list[list[float]]:
    """The four corners of the panel that joins three or four numbered nodes."""
    if len(numbers) not in (3, 4):
        raise row.error("a panel with three or four nodes")
    if len(numbers) == 4 and numbers[3] == 0 and 0 not in nodes:  # a way of marking a triangle
        numbers = numbers[:3]
    try:
        return [nodes[number] for number in (*numbers[:3], numbers[-1])]
    except KeyError as error:
        raise InputError(
            f"line {row.line} uses node {error.args[0]:g}, which the file does not define. Export the mesh again."
        ) from None


def as_corners(panels: Sequence[object]) -> Floats:
    """(F, 4, 3)"""
    return np.array(panels, dtype=float).reshape(-1, 4, 3)
