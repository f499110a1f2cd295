"""Rows of numbers as programs and people write them, and the numbered nodes and panels in them."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.hull.formats.source import CUT_SHORT
from tertiary.hull.size_limits import MAX_FILE_PANELS, check_file_panels

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+(?:,\d+)?(?:[eEdD][-+]?\d+)?")
# Fixed-width Fortran output leaves no space before a minus sign.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.)")
# Programs built on Windows write NaN and infinity as 1.#QNAN and the like, which would pass for 1 and a comment.
_WINDOWS_NAN = re.compile(r"1[.,]#(?:[QS]NAN|IND|INF)\w*", re.IGNORECASE)
_BAD_NUMBER = re.compile(r"[-+]?(nan|inf|infinity)\b|[-+.]?\d|\*{3,} +[-*\d]", re.IGNORECASE)
# Fortran's list-directed output writes three zeros as 3*0.0.
_REPEATED = re.compile(r"(?<![^\s,])([1-9]|1[0-2])\*([-+.\d][^\s,]*)")
_SEPARATORS = str.maketrans({";": " ", '"': " ", "\u2212": "-", "!": " !", "#": " #"})


class Row(NamedTuple):
    """A line that is not blank."""

    line: int
    numbers: list[float]
    """The finite numbers with which it starts."""
    rest: str
    """What follows them."""
    unfinished: bool = False
    """Whether the file ends in this line, with no line break."""

    @property
    def has_bad_number(self) -> bool:
        """Whether the numbers end at a NaN, an overflow or the like, and not at a remark."""
        return bool(_BAD_NUMBER.match(self.rest))

    def integers(self, count: int) -> list[int] | None:
        """The numbers, if they are just `count` whole ones."""
        whole = len(self.numbers) == count and all(number.is_integer() for number in self.numbers)
        return [int(number) for number in self.numbers] if whole else None

    def error(self, expected: str) -> InputError:
        found = " ".join([*(f"{number:.10g}" for number in self.numbers[:20]), self.rest]).strip()
        return line_error(self.line, expected, found, self.unfinished and not self.rest)


def line_error(line: int | str, expected: str, found: str, unfinished: bool = False) -> InputError:
    """The refusal of a line that does not hold what the format asks for."""
    remedy = f"It is the last, and has no end. {CUT_SHORT}" if unfinished else "Correct it, or export the mesh again."
    return InputError(f"line {line} should hold {expected}, but holds {found.strip()[:60]!r}. {remedy}")


def _untidy_row(line: int, text: str) -> Row:
    if "*" in text:
        text = _REPEATED.sub(lambda match: " ".join([match[2]] * int(match[1])), text)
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


def read_row(line: int, text: str, unfinished: bool = False) -> Row:
    """Numbers may be parted by spaces, tabs, commas or semicolons, and have decimal commas or Fortran's D exponent."""
    try:
        numbers = list(map(float, text.split()))
    except ValueError:
        numbers = [math.nan]
    if math.isfinite(sum(numbers)) and "_" not in text:
        return Row(line, numbers, "", unfinished)
    return _untidy_row(line, text)._replace(unfinished=unfinished)


def read_rows(text: str) -> Iterator[Row]:
    """The lines that are not blank."""
    lines = text.split("\n")
    for line, content in enumerate(lines, start=1):
        if content and ((row := read_row(line, content, line == len(lines))).numbers or row.rest):
            yield row


def plain_table(lines: Sequence[str]) -> Floats | None:
    """Lines that each hold as many finite numbers and nothing else, read far quicker than by rows. Else None."""
    try:
        table = np.loadtxt(lines, comments=None, ndmin=2) if any(map(str.strip, lines)) else None
    except ValueError:
        return None
    return table if table is not None and np.isfinite(table).all() else None


def data_rows(rows: Iterator[Row]) -> Iterator[Row]:
    """Without the lines of comment. A line that starts with NaN or the like is data, for the reader to refuse."""
    return (row for row in rows if row.numbers or row.has_bad_number)


def check_panel_rows(text: str) -> None:
    """Refuse a text with too many rows of whole numbers, which is far quicker than reading them."""
    if text.count("\n") > MAX_FILE_PANELS:
        check_file_panels(len(re.findall(r"\n[ \t]*+[1-9][\d \t,;]{4,}+(?=\n)", text)))


def symmetry_axes(row: Row, flags: Sequence[float]) -> tuple[int, ...]:
    """The axes whose flag is 1, given the flags for x = 0 and y = 0."""
    if -1 in flags:
        raise InputError(
            f"line {row.line} has a symmetry flag of -1, which in WAMIT makes that plane a wall. Walls are not "
            "modelled. Set the flag to 0 for the hull in open water."
        )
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
            f"line {row.line} uses node {error.args[0]:.10g}, which the file does not define. Export the mesh again."
        ) from None


def as_corners(panels: Sequence[object] | Floats) -> Floats:
    """(F, 4, 3)"""
    return np.array(panels, dtype=float).reshape(-1, 4, 3)
