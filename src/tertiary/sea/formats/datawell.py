"""Datawell's .spt files: twelve lines about the buoy, then a row for each of 64 frequencies.

A row has the frequency, the density over its peak, the bearing that waves come from, the spread, skewness and kurtosis.
"""

from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from tertiary.errors import InputError
from tertiary.files.cells import is_number
from tertiary.sea.distributions import from_spread
from tertiary.sea.formats import notices
from tertiary.sea.formats.library import read_with
from tertiary.sea.formats.lines import ends_before, filled_lines
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r"^[ \t]*+(?:[-+]?\.?\d[-+.\dE]*+[ \t,]*+\n\s*+){12}[.\d][-+.\dE]*+ *+, *+[-+.\w#,]"
_HEADER, _ROWS, _MOST_ROWS, _COLUMNS = 12, 64, 1000, 6
_HS_TOLERANCE = 0.2  # far more than rounding and the rule of integration explain
_HS_ROUNDING = 0.01  # m; the file gives it in centimetres


def read(path: Path, text: str, start: int) -> SpectrumFile:
    lines = list(islice(filled_lines(path, text, start), _HEADER + _MOST_ROWS))
    numbers = []
    for index, line in enumerate(lines):
        words = line.content.split(",")
        if index >= _HEADER + _ROWS and len(words) == 1 and is_number(words[0]):
            raise line.error("a second Datawell file seems to begin here. Give one file at a time.")
        if len(words) != (expected := 1 if index < _HEADER else _COLUMNS):
            raise line.wrong_length(len(words), expected)
        numbers.append(",".join(f"{number:.12g}" for number in line.numbers(words)))
    if len(lines) < _HEADER + _ROWS:
        raise ends_before(text, path, f"the last of its {_ROWS} frequencies")
    # The library insists on a time in the file's name. A file holds one record, so none is needed.
    dataset = read_with("datawell", path, numbers, "buoy}2000-01-01T00h00Z.spt", dd=None).isel(time=0)
    frequency, density, bearing, spread = (
        dataset[name].values.astype(float) for name in ("freq", "efth", "dmf", "dsprf")
    )
    with np.errstate(all="ignore"):
        hs, stated = 4 * np.sqrt(np.abs(np.trapezoid(density, frequency))), float(dataset["hs"])
    if abs(hs - stated) > _HS_TOLERANCE * stated + _HS_ROUNDING:
        raise InputError(
            f"{path}: the second line gives an Hs of {stated:.3g} m, and the spectrum {hs:.3g} m. The densities must "
            "be fractions of the peak density on the fourth line. Give the file as the buoy's program wrote it."
        )
    entry = Entry(frequency, density, partial(from_spread, bearing, spread))
    return SpectrumFile(path, 1, lambda _: entry, direction_notices=(notices.magnetic_north(path),))
