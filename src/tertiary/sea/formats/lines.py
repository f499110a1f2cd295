"""What the readers of text formats share: numbered lines, their numbers, and the signs of a file cut short."""

import datetime
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tertiary.arrays import Floats
from tertiary.errors import InputError

MAX_TEXT_BYTES = 100_000_000
MAX_VALUES = 1_000_000  # in one spectrum
MAX_RECORDS = 500_000
MAX_LINE_LENGTH = 1_000_000
_FILLED = re.compile(r"[^\s,;].*")
_FROM_SPREADSHEET = str.maketrans({",": ".", ";": ",", "\t": ",", '"': None})


@dataclass(frozen=True)
class Line:
    """A line of a file. Its number is counted only for a message."""

    path: Path
    text: str
    start: int
    content: str

    @property
    def end(self) -> int:
        return self.start + len(self.content)

    def error(self, message: str) -> InputError:
        number = self.text.count("\n", 0, self.start) + 1
        return InputError(f"{self.path}, line {number}: {message}")

    def numbers(self, cells: Iterable[str]) -> Floats:
        """These cells of the line as numbers."""
        return np.array([self.number(cell) for cell in cells])

    def number(self, cell: str) -> float:
        try:
            return float(cell.replace("_", "?").replace("D", "E").replace("d", "e"))  # Fortran writes 1.0D-3
        except ValueError:
            raise self.error(
                f"{cell!r:.40} stands where a number belongs. Give the file as its program wrote it, with decimal "
                "points."
            ) from None

    def count(self, cell: str, what: str, most: int = MAX_VALUES) -> int:
        value = self.number(cell)
        if not (1 <= value <= most and value.is_integer()):
            raise self.error(f"the number of {what} is {cell:.20}, and must be from 1 to {most:,}. Correct the file.")
        return int(value)

    def wrong_length(self, found: int, expected: int, what: str = "values") -> InputError:
        is_cut = found < expected and not _FILLED.search(self.text, self.end)
        remedy = "The file is cut short: fetch it again." if is_cut else "Give the file as its program wrote it."
        return self.error(f"the count of {what} is {found:,}, where {expected:,} belong. {remedy}")


def filled_lines(path: Path, text: str, start: int = 0, end: int | None = None) -> Iterator[Line]:
    for match in _FILLED.finditer(text, start, len(text) if end is None else end):
        line = Line(path, text, match.start(), match[0].rstrip(",; \t"))
        if len(line.content) > MAX_LINE_LENGTH:
            raise line.error(f"the line has over {MAX_LINE_LENGTH:,} characters. Check the file's line breaks.")
        yield line


def positions(pattern: re.Pattern[str], path: Path, text: str, start: int) -> list[int]:
    """Where the file's records begin."""
    found = [match.start() for match in islice(pattern.finditer(text, start), MAX_RECORDS + 1)]
    refuse_too_many(len(found), MAX_RECORDS, "spectra", path)
    return found


def refuse_too_many(count: int, most: int, what: str, path: Path, remedy: str = "Cut out the part you need.") -> None:
    if count > most:
        raise InputError(f"{path}: the file has more than {most:,} {what}, which is the limit. {remedy}")


def with_commas(text: str) -> str:
    """Comma-separated numbers as they were before a spreadsheet added quotes, semicolons, tabs or decimal commas."""
    has_others = re.search(r'\d"?[;\t]"?[-+.\d]', text[:20_000])
    return text.translate(_FROM_SPREADSHEET) if has_others else text.replace('"', "")


def parsed_times(stamps: Iterable[str], form: str | None = None) -> NDArray[Any] | None:
    """Times in UTC, from ISO 8601 or a `strptime` form. None if one cannot be read: positions still choose records."""
    try:
        times = [datetime.datetime.strptime(s, form) if form else datetime.datetime.fromisoformat(s) for s in stamps]
        utc = [time.replace(tzinfo=None) - (time.utcoffset() or datetime.timedelta()) for time in times]
    except (ValueError, TypeError, OverflowError):
        return None
    return np.array(utc, dtype="datetime64[s]")


def refuse_cut_number(text: str, path: Path) -> None:
    """Refuse a file that stops inside its last number: 4.476E-03 cut to 4.47 still reads as one."""
    *others, last = text[-20_000:].split("\n")[-21:]
    ending = re.compile(r"[\s,;](?P<number>[-+]?\d{1,20}(?P<rest>\.\d*(?:[eE][-+]?\d*)?)?)$")
    cut = ending.search(last[-60:])
    usual = [len(match["rest"] or "") for line in others[1:] if (match := ending.search(line[-60:]))]
    if cut and len(usual) >= 5 and len(set(usual)) == 1 and len(cut["rest"] or "") < usual[0]:
        raise stops_early(text, path, f"at {cut['number']!r}, which is shorter than the numbers above it")


def stops_early(text: str, path: Path, where: str) -> InputError:
    return Line(path, text, len(text), "").error(
        f"the file stops {where}, so it seems cut short. Fetch it again or, if it is whole, end it with a line break."
    )


def ends_before(text: str, path: Path, what: str) -> InputError:
    return Line(path, text, len(text.rstrip()), "").error(
        f"the file ends before {what}. It is cut short: fetch it again."
    )
