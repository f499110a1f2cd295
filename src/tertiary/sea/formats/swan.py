"""SWAN's spectral files in text, in one or two dimensions (SWAN user manual, appendix D).

wavespectra reads only the second kind, and takes any quantity in it for a variance density.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import gammaln

from tertiary.arrays import Floats
from tertiary.sea.distributions import Distribution, from_cartesian, from_spread
from tertiary.sea.formats import notices, units
from tertiary.sea.formats.lines import MAX_VALUES, Line, ends_before, filled_lines, parsed_times, positions
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r"^[ \t]*SWAN[ \t]+\d.*\n(?:\s*+[$!].*\n)*+\s*+(?:TIME|ITER|LONLAT|LOCATIONS)\b"
_WEIGHT_OF_WATER = 1025 * 9.81  # N/m³, SWAN's default; the file does not record it
# By the time coding option. The fourth has no date.
_TIME_FORMS = {
    1: "%Y%m%d.%H%M%S",
    2: "%d-%b-%y %H:%M:%S",
    3: "%m/%d/%y.%H:%M:%S",
    5: "%y/%m/%d %H:%M:%S",
    6: "%y%m%d%H%M",
}
_BLOCK = re.compile(r"\n[ \t]*(?=[FZNLSfznls])(?i:FACTOR|ZERO|NODATA|LOCATION|SWAN)\b")
_STAMP = re.compile(r"'?(\S+?(?: \d\d:\d\d:\d\d)?)'?(?:\s|$)")


def read(path: Path, text: str, start: int) -> SpectrumFile:
    header = _Header(path, text, start)
    starts = positions(_BLOCK, path, text, header.end)
    if not starts:
        raise ends_before(text, path, "its first spectrum")
    if joined := next((at for at in starts if text[at : at + 80].lstrip()[0] in "Ss"), None):
        raise next(filled_lines(path, text, joined)).error("a second SWAN file begins here. Give one file at a time.")
    if len(starts) % header.places:
        raise ends_before(text, path, f"the spectra of all its {header.places} locations")
    ends, stamps = [*starts[1:], len(text)], []
    if header.has_steps:
        # The line above each step's first spectrum holds its time.
        for index in range(0, len(starts), header.places):
            above = _line_above(text, starts[index])
            stamp = _STAMP.match(text[above : starts[index]].strip())
            stamps.append(stamp[1] if stamp else "")
            if index:
                ends[index - 1] = above

    def entry(index: int) -> Entry:
        return _entry(header, filled_lines(path, text, starts[index], ends[index]))

    with np.errstate(all="ignore"):
        entry(len(starts) - 1)  # a file cut short shows here
    times = parsed_times(stamps, header.time_form) if header.time_form else None
    return SpectrumFile(
        path, len(starts), entry, times, (notices.relative_frequency(path),) if header.is_relative else ()
    )


@dataclass(frozen=True)
class _Quantity:
    line: Line
    name: str
    unit: str
    exception: float


class _Header:
    def __init__(self, path: Path, text: str, start: int) -> None:
        self._path, self._text = path, text
        self._lines = (line for line in filled_lines(path, text, start) if line.content[0] not in "$!")
        self._word()
        keyword = self._keyword("TIME", "ITER", "LONLAT", "LOCATIONS")
        self.has_steps = keyword in ("TIME", "ITER")
        self.time_form = _TIME_FORMS.get(self._count("the time coding", 6)) if keyword == "TIME" else None
        if self.has_steps:
            while self._word() not in ("LONLAT", "LOCATIONS"):
                pass
        self.places = self._count("locations")
        for _ in range(self.places):
            self._word()
        self.is_relative = self._keyword("AFREQ", "RFREQ") == "RFREQ"
        self.frequency_hz = self._list("frequencies", MAX_VALUES // 10)
        self.from_deg: Floats | None = None
        if (keyword := self._keyword("NDIR", "CDIR", "QUANT")) != "QUANT":
            self.from_deg = _bearings(
                keyword, self._list("directions", min(MAX_VALUES // self.frequency_hz.size, 3600))
            )
            self._keyword("QUANT")
        count = self._count("quantities", 10 if self.from_deg is None else 1)
        self.quantities = [self._quantity() for _ in range(count)]
        self.scale = _scale(self.quantities[0], is_directional=self.from_deg is not None)
        self.end = self._line.end

    def _word(self) -> str:
        if (line := next(self._lines, None)) is None:
            raise ends_before(self._text, self._path, "the end of its header")
        self._line = line
        return line.content.split(maxsplit=1)[0].upper()

    def _keyword(self, *expected: str) -> str:
        if (word := self._word()) not in expected:
            raise self._line.error(
                f"{word!r:.40} stands where {' or '.join(expected)} belongs. Check the count of the list above it."
            )
        return word

    def _count(self, what: str, most: int = MAX_VALUES) -> int:
        word = self._word()
        return self._line.count(word, what, most)

    def _number(self) -> float:
        word = self._word()
        if not np.isfinite(value := self._line.number(word)):
            raise self._line.error(f"{word} is not a finite number. Give the file as SWAN wrote it.")
        return value

    def _list(self, what: str, most: int) -> Floats:
        return np.array([self._number() for _ in range(self._count(what, most))])

    def _quantity(self) -> _Quantity:
        name = self._word()
        return _Quantity(self._line, name, self._word().lower(), self._number())


def _line_above(text: str, position: int) -> int:
    near = max(position - 1000, 0)
    return text.rfind("\n", 0, near + len(text[near:position].rstrip()))


def _bearings(keyword: str, degrees: Floats) -> Floats:
    """Nautical directions are the bearings that waves come from, and Cartesian ones where they go."""
    return from_cartesian(degrees) if keyword == "CDIR" else degrees


def _scale(quantity: _Quantity, *, is_directional: bool) -> float:
    """What turns the first quantity into m²/Hz, or m²/Hz/degree."""
    if quantity.name not in ("VADENS", "ENDENS"):
        what = "the action density of a hotfile" if quantity.name == "ACDENS" else f"{quantity.name!r:.40}"
        raise quantity.line.error(f"the quantity is {what}, not VaDens or EnDens. Give the file that SPECOUT writes.")
    per_area = quantity.unit.removeprefix("j/")
    unit = units.directional_unit(per_area) if is_directional else units.density_unit(per_area)
    if unit is None or unit.per not in ("Hz", "either"):
        usual = "m2/Hz/degr" if is_directional else "m2/Hz"
        raise quantity.line.error(f"the density is in {quantity.unit!r:.40}. Give it in {usual} or J/{usual}.")
    return unit.scale / (1 if per_area == quantity.unit else _WEIGHT_OF_WATER)


def _entry(header: _Header, lines: Iterator[Line]) -> Entry:
    frequency, from_deg, first = header.frequency_hz, header.from_deg, next(lines)
    if (keyword := first.content[:4].upper()) in ("ZERO", "NODA"):
        if stray := next(lines, None):
            raise stray.error("no spectrum follows this line. The file is cut short or changed: fetch it again.")
        if keyword == "ZERO":
            return Entry(frequency, np.zeros(frequency.size))
        return Entry.missing("SWAN wrote NODATA, as it does for a point that is dry or outside its grid")
    if from_deg is None:
        table = _values(first, lines, frequency.size, len(header.quantities))
        # SWAN writes the exception values at a frequency that holds no energy.
        nothing = [0.0] + [np.nan] * (table.shape[1] - 1)
        table = np.where(table == [quantity.exception for quantity in header.quantities], nothing, table)
        names = [quantity.name for quantity in header.quantities[1:3]]
        has_directions = len(names) == 2 and names[0] in ("NDIR", "CDIR") and names[1].startswith("DSPR")
        return Entry(frequency, header.scale * table[:, 0], (lambda: _spread(names, table)) if has_directions else None)
    factor = next(lines, first)
    values = _values(factor, lines, frequency.size, from_deg.size)
    if exception := header.quantities[0].exception:
        values[values == exception] = np.nan
    return Entry.from_bins(frequency, from_deg, header.scale * factor.number(factor.content.split()[0]) * values)


def _values(above: Line, lines: Iterator[Line], *shape: int) -> Floats:
    """SWAN reads these in free format, so a row may run over several lines."""
    values: list[float] = []
    line, expected = above, shape[0] * shape[1]
    for line in lines:
        values += map(line.number, line.content.split())
        if len(values) > expected:
            break
    if len(values) != expected:
        raise line.wrong_length(len(values), expected, "values in the spectrum up to here")
    return np.reshape(values, shape)


def _spread(names: list[str], table: Floats) -> Distribution:
    spread = table[:, 2]
    if names[1].startswith("DSPRP"):
        # The power m of cosᵐθ, whose first moment is Γ(m/2 + 1)² / Γ(m/2 + ½) Γ(m/2 + 3/2).
        half = np.where(spread >= 0, spread / 2, np.nan)
        spread = np.degrees(np.sqrt(-2 * np.expm1(2 * gammaln(half + 1) - gammaln(half + 0.5) - gammaln(half + 1.5))))
    return from_spread(_bearings(names[0], table[:, 1]), spread)
