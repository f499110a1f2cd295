"""A TRIAXYS buoy's reports of its spectrum. The directional one is per degree, by the bearing that waves come from."""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.sea.formats import notices, units
from tertiary.sea.formats.lines import MAX_VALUES, Line, filled_lines, parsed_times, refuse_too_many
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r"^[ \t]*TRIAXYS BUOY (?:DATA )?REPORT"
_MOST_LINES = 10_000


class _Header:
    """The lines "NAME (unit) = value"."""

    def __init__(self, path: Path, lines: list[Line]) -> None:
        self._path = path
        self.lines = {re.split(r"[(=]", line.content)[0].strip().upper(): line for line in lines if "=" in line.content}

    def text(self, name: str) -> str:
        if name not in self.lines:
            raise InputError(
                f"{self._path}: the header has no line {name}. Give the whole report, as the buoy wrote it."
            )
        return self.lines[name].content.partition("=")[2].strip().upper()

    def number(self, name: str, unit: str) -> float:
        value, line = self.text(name), self.lines[name]
        if (stated := re.search(r"\((.*)\)\s*=", line.content)) and not stated[1].upper().startswith(unit):
            raise line.error(f"{name} is in {stated[1]!r:.40}. Give it in {unit}, as the buoy does.")
        if not 0 <= (number := line.number(value)) < 1e6:
            raise line.error(f"{name} cannot be {value:.40}. Give the report as the buoy wrote it.")
        return number


def read(path: Path, text: str, start: int) -> SpectrumFile:
    lines = list(islice(filled_lines(path, text, start), _MOST_LINES))
    header, rows = _Header(path, lines), [line for line in lines if line.content[0].isdigit()]
    if (kind := header.text("TYPE")) not in ("DIRECTIONAL SPECTRUM", "NON-DIRECTIONAL SPECTRUM"):
        raise header.lines["TYPE"].error(f"the report is of {kind!r:.40}. Give the .DIRSPEC or .NONDIRSPEC file.")
    if (count := header.number("NUMBER OF FREQUENCIES", "")) != len(rows) or not rows:
        cause = "is cut short" if len(rows) < count else "is joined to another"
        raise InputError(
            f"{path}: there are {len(rows)} rows, and NUMBER OF FREQUENCIES is {count:g}. "
            f"The file {cause}: give one whole report."
        )
    entry = _directional(header, rows) if kind.startswith("DIR") else _plain(header, rows)
    date = re.fullmatch(r"([^(]*?)\s*(?:\((?:UTC|GMT)\))?", header.text("DATE") if "DATE" in header.lines else "")
    times = parsed_times([date[1]]) if date else None
    return SpectrumFile(path, 1, lambda _: entry, times, direction_notices=(notices.magnetic_north(path),))


def _table(rows: list[Line], width: int) -> Floats:
    refuse_too_many(len(rows) * width, MAX_VALUES, "values in its spectrum", rows[0].path, "Average over wider bins.")
    table = []
    for row in rows:
        if len(words := row.content.replace(",", " ").split()) != width:
            raise row.wrong_length(len(words), width, "numbers with decimal points")
        table.append(row.numbers(words))
    return np.array(table)


def _plain(header: _Header, rows: list[Line]) -> Entry:
    """Each row has its own frequency, which wavespectra passes over."""
    scale = 1.0
    for name, line in header.lines.items():
        if name.startswith("COLUMN") and (stated := re.search(r"\((.*)\)", line.content)):
            unit = units.density_unit(stated[1])
            if unit and unit.per == "Hz":
                scale = unit.scale
            elif units.axis_unit(stated[1]) != "Hz":
                raise line.error(f"the column is in {stated[1]!r:.40}. Give Hz and M^2/Hz, as the buoy does.")
    frequency, density = _table(rows, 2).T
    return Entry(frequency, scale * density)


def _directional(header: _Header, rows: list[Line]) -> Entry:
    first, step = header.number("INITIAL FREQUENCY", "HZ"), header.number("FREQUENCY SPACING", "HZ")
    spacing = header.number("DIRECTION SPACING", "DEG")
    if not 0.1 <= spacing <= 180:
        raise header.lines["DIRECTION SPACING"].error(f"a spacing of {spacing:g}° is impossible. Correct it.")
    if "COLUMNS" in header.lines and not re.match(r"0[.0]* TO 360[.0]* *DEG", header.text("COLUMNS")):
        raise header.lines["COLUMNS"].error("the columns must run from 0 TO 360 DEG, as the buoy writes them.")
    from_deg = np.arange(0, 360 + spacing / 2, spacing)
    return Entry.from_bins(first + step * np.arange(len(rows)), from_deg, _table(rows, from_deg.size))
