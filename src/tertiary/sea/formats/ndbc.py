"""The National Data Buoy Center's text files, in real time and from its archive.

The density and each of the four directional moments have a file of their own, with a row for each time.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, ParameterError
from tertiary.files.text import read_text
from tertiary.sea.distributions import Distribution, from_polar_moments
from tertiary.sea.formats.lines import (
    MAX_RECORDS,
    MAX_TEXT_BYTES,
    Line,
    ends_before,
    filled_lines,
    parsed_times,
    refuse_too_many,
)
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r"^[ \t]*#?[ \t]*YY(?:YY)?[ \t]+MM[ \t]+DD[ \t]+hh"
_HEADER = re.compile(SIGNATURE + r"([ \t]+mm\b)?", re.IGNORECASE)
_MISSING = 999.0
_FREQUENCY_ROUNDING_HZ = 6e-4  # some files print three decimals, and others four
_LARGEST_FRACTION = 1.5  # r₁ and r₂ are at most 1, so larger values are hundredths
# α₁, r₁, α₂ and r₂: the word for each in a file's name, and its letter in the archive's names, as in 41010d2019.txt.
_MOMENTS = {"swdir": "d", "swr1": "j", "swdir2": "i", "swr2": "k"}


@dataclass(frozen=True)
class _Row:
    line: Line
    columns: list[str]
    """The header's words after the date."""
    date_length: int

    @property
    def stamp(self) -> str:
        cells = self.line.content.split(maxsplit=self.date_length)[: self.date_length]
        year, month, day, hour, minute, *_ = (cell.zfill(2) for cell in (*cells, "", "", "", ""))
        if len(year) == 2:  # as until 1998
            year = f"19{year}"
        return f"{year}-{month}-{day}T{hour}:{minute}"

    @property
    def cells(self) -> list[str]:
        return self.line.content.upper().replace("MM", "nan").split()[self.date_length :]

    @property
    def is_real_time(self) -> bool:
        return self._first_pair is not None

    @property
    def _first_pair(self) -> int | None:
        """How many columns stand before the pairs, which the header begins as "spec_1 (freq_1)" or "r1_1 (freq_1)"."""
        return next((place for place, word in enumerate(self.columns) if word.endswith("_1")), None)

    def values(self) -> tuple[Floats, Floats]:
        """The frequencies, and the value at each."""
        cells = self.cells
        if self.is_real_time:  # pairs such as 0.218 (0.068), after the columns that the header names
            cells = cells[self._first_pair :]
            if not cells or len(cells) % 2 or not all(cell[0] + cell[-1] == "()" for cell in cells[1::2]):
                raise self.line.error("the row is not pairs of value and (frequency). It is cut short or changed.")
            names, cells = [cell[1:-1] for cell in cells[1::2]], cells[::2]
        elif len(cells) != len(names := self.columns):
            raise self.line.wrong_length(len(cells), len(names))
        values = self.line.numbers(cells)
        return self.line.numbers(names), np.where(values == _MISSING, np.nan, values)


def read(path: Path, text: str, start: int) -> SpectrumFile:
    rows = list(_rows(path, text, start))
    if not rows:
        raise ends_before(text, path, "its first row")
    first, last = rows[0], rows[-1]
    if first.is_real_time:
        is_density = "spec_1" in first.columns
    else:  # the archive's moments are whole numbers
        is_density = "".join(first.columns).replace(".", "").isdigit() and (
            not first.cells or "." in first.line.content
        )
    if not is_density:
        raise InputError(f"{path}: this NDBC file holds no spectral density. Give the .data_spec or swden file.")
    last.values()
    if last.is_real_time and len(last.cells) < len(first.cells) and not text.endswith("\n"):
        raise last.line.wrong_length(len(last.cells), len(first.cells))

    def entry(index: int) -> Entry:
        frequency, density = rows[index].values()
        return Entry(frequency, density, partial(_directions, path, rows[index].stamp, frequency))

    return SpectrumFile(path, len(rows), entry, parsed_times(row.stamp for row in rows), directional=False)


def _rows(path: Path, text: str, start: int) -> Iterator[_Row]:
    """Each under the last header above it, since joined years may differ in their frequencies."""
    refuse_too_many(text.count("\n"), MAX_RECORDS, "lines", path)
    columns, date_length = None, 0
    for line in filled_lines(path, text, start):
        if not line.content[0].isdigit() and (header := _HEADER.match(line.content)):
            columns, date_length = line.content[header.end() :].lower().replace("<", " ").split(), 5 if header[1] else 4
        elif columns is not None and line.content[0] not in "#`":
            yield _Row(line, columns, date_length)


def _directions(path: Path, stamp: str, frequency: Floats) -> Distribution:
    paths = [_beside(path, word, letter) for word, letter in _MOMENTS.items()]
    if lacking := [other.name for other in paths if not other.is_file()]:
        raise ParameterError(
            f'directions is "file", but NDBC keeps the directions of {path} in other files. Put {", ".join(lacking)} '
            "beside it, or leave directions out and give direction_deg and a spreading.",
            "directions",
        )
    return from_polar_moments(
        *(_moment(other, word, stamp, frequency) for other, word in zip(paths, _MOMENTS, strict=True))
    )


def _beside(path: Path, word: str, letter: str) -> Path:
    for pattern, other in ((r"data_spec|swden", word), (r"(?<=^\w{5})w(?=b?\d{4})", letter)):
        if match := re.search(pattern, path.name, re.IGNORECASE):
            other = other.upper() if match[0].isupper() else other
            return path.with_name(path.name[: match.start()] + other + path.name[match.end() :])
    return path.with_suffix(f".{word}")


def _moment(path: Path, word: str, stamp: str, frequency: Floats) -> Floats:
    text = read_text(path, max_bytes=MAX_TEXT_BYTES).replace("\N{NO-BREAK SPACE}", " ")
    row = next((row for row in _rows(path, text, 0) if row.stamp == stamp), None)
    if row is None:
        raise InputError(f"{path}: there is no NDBC row for {stamp}. Fetch the five files together.")
    name = word.replace("swdir2", "alpha2").replace("swdir", "alpha1").removeprefix("sw")
    if row.is_real_time and f"{name}_1" not in row.columns:
        raise InputError(f"{path}: the header does not name {name}, which a {word} file holds. Check the file's name.")
    own_frequency, values = row.values()
    if own_frequency.shape != frequency.shape or not np.all(abs(own_frequency - frequency) <= _FREQUENCY_ROUNDING_HZ):
        raise row.line.error("the frequencies differ from those of the density. Fetch the five files together.")
    # The archive gives r₁ and r₂ in hundredths.
    is_hundredths = "." not in row.line.content or np.nanmax(values, initial=0) > _LARGEST_FRACTION
    return values / 100 if name in ("r1", "r2") and is_hundredths else values
