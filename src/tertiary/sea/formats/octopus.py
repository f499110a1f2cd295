"""Octopus files: the variance in each bin of frequency and of the bearing that waves come from.

wavespectra reads only the first place in a file, so it is given one record at a time.
"""

import re
from itertools import islice
from pathlib import Path

import numpy as np

from tertiary.errors import InputError
from tertiary.sea.distributions import direction_widths
from tertiary.sea.formats.library import read_with
from tertiary.sea.formats.lines import MAX_VALUES, Line, ends_before, filled_lines, parsed_times, positions
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r"^nfreqs\s*,"
_MARK = re.compile(r"\n(?i:nfreqs|CCYYMM)\s*,")
_HEADER = ("frequencies", "directions", "records")


def read(path: Path, text: str, start: int) -> SpectrumFile:
    records: list[tuple[Line, int, int]] = []  # the line with the time, and the numbers of frequencies and directions
    promised = frequencies = directions = 0
    for position in (start, *positions(_MARK, path, text, start)):
        lines = list(islice(filled_lines(path, text, position), 3))
        if len(lines) < 3:
            raise ends_before(text, path, "its last record")
        if lines[0].content[0] in "Nn":
            frequencies, directions, count = (
                line.count([*_cells(line), ""][1], what) for line, what in zip(lines, _HEADER, strict=True)
            )
            if frequencies * directions > MAX_VALUES or min(frequencies, directions) < 2:
                raise lines[0].error(f"a spectrum must have from 2 by 2 to {MAX_VALUES:,} bins. Correct the counts.")
            promised += count
        else:
            records.append((lines[1], frequencies, directions))
    if not records:
        raise InputError(f"{path}: no line begins with CCYYMM, as each Octopus record does. Give the whole file.")
    if len(records) < promised:
        raise ends_before(text, path, f"the last of its {promised} records")
    _checked_lines(*records[-1])
    stamps = ("".join(cell.strip(" '").zfill(6) for cell in _cells(line)[:2]) for line, _, _ in records)
    return SpectrumFile(path, len(records), lambda index: _entry(*records[index]), parsed_times(stamps, "%Y%m%d%H%M"))


def _cells(line: Line) -> list[str]:
    return line.content.split(",")


def _checked_lines(stamp: Line, frequencies: int, directions: int) -> list[str]:
    """The row of frequencies and one for each direction. Each has a label before its values, and a sum after."""
    lines = list(islice(filled_lines(stamp.path, stamp.text, stamp.end), directions + 2))
    if len(lines) < directions + 2:
        raise ends_before(stamp.text, stamp.path, "the end of its last record")
    *rows, after = lines
    for row in rows:
        if len(cells := _cells(row)) != frequencies + 2:
            raise row.wrong_length(len(cells), frequencies + 2)
        if not np.isfinite(row.numbers(cells[row is rows[0] : -1])).all():
            raise row.error("a value is not a finite number. Choose another record.")
    if after.content[0].isdigit():
        raise after.error(f"there are more rows than the {directions} directions that ndir gives. Correct it.")
    return [",".join(_cells(row)) for row in rows]


def _entry(stamp: Line, frequencies: int, directions: int) -> Entry:
    header = ["", f"nfreqs,{frequencies}", f"ndir,{directions}", "nrecs,1", "lat,0", "lon,0", "depth,0", "", ""]
    lines = [*header, "200001,010000,,0,0", *_checked_lines(stamp, frequencies, directions), "", ""]
    spectrum = read_with("octopus", stamp.path, lines)["efth"].isel(time=0, site=0)
    from_deg = spectrum["dir"].values
    # The library takes the step between the first two directions for the width of all.
    widths = direction_widths(from_deg)
    density = spectrum.values * spectrum.spec.dd / np.where(widths > 0, widths, np.inf)
    return Entry.from_bins(spectrum["freq"].values, from_deg, density)
