"""A scatter diagram: a table with a row for each sea state."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tertiary.cases.values import nearest
from tertiary.errors import InputError
from tertiary.files.table import Table, read_table

MAX_SCATTER_BYTES = 2_000_000

# Names are compared in lower case, without spaces and punctuation, and may end in their unit.
_NAMES = {
    "hs": ("hs", "hm0", "hmo", "hsig", "swh", "significantwaveheight", "significantheight"),
    "tp": ("tp", "tpeak", "peakperiod", "peakwaveperiod", "spectralpeakperiod"),
    "direction_deg": ("direction", "dir", "wavedirection", "heading", "waveheading", "beta", "β"),
    "gamma": ("gamma", "γ", "peakenhancement", "peakenhancementfactor", "peakedness"),
    "weight": (
        *("count", "counts", "probability", "prob", "p", "occurrence", "occurrences", "weight", "hours"),
        *("percent", "percentage", "fraction", "frequency"),
    ),
}
_UNITS = {
    "hs": ("m", "metre", "metres", "meter", "meters"),
    "tp": ("s", "sec", "secs", "second", "seconds"),
    "direction_deg": ("deg", "degree", "degrees", "°", "º"),
}
_PASSED_OVER = {
    *("id", "no", "nr", "index", "case", "seastate", "name", "label", "comment", "comments", "note", "notes"),
    *("tz", "te", "tm", "t1", "t2", "tm01", "tm02"),
}
_FORM = (
    "Give a header such as `Hs, Tp, direction, gamma, count` (the last three optional), then a row for each sea state."
)


@dataclass(frozen=True)
class ScatterRow:
    place: str
    parameters: dict[str, float]
    probability: float | None


def read_scatter(path: Path) -> list[ScatterRow]:
    """The rows of a scatter diagram, with their counts scaled to sum to 1."""
    table = read_table(path, max_bytes=MAX_SCATTER_BYTES)
    found = _find_columns(table)
    probabilities = _probabilities(table, found.pop("weight")) if "weight" in found else [None] * len(table)
    columns = {
        key: table.column(found[key], allow_missing=key not in ("hs", "tp")).tolist() for key in _NAMES if key in found
    }
    rows = []
    first_lines: dict[tuple[tuple[str, float], ...], int] = {}
    for row, probability in enumerate(probabilities):
        parameters = {key: column[row] for key, column in columns.items() if not math.isnan(column[row])}
        if (state := tuple(parameters.items())) in first_lines:
            raise InputError(f"{table.place(row)}: this sea state is on line {first_lines[state]} too. Merge the rows.")
        first_lines[state] = table.lines[row]
        rows.append(ScatterRow(table.place(row), parameters, probability))
    return rows


def _find_columns(table: Table) -> dict[str, int]:
    header = f"{table.path}, line {table.header_line or table.lines[0]}"
    found: dict[str, int] = {}
    unknown = []
    for index, name in enumerate(table.names):
        word = re.sub(r"[\W_]+", "", name.lower())
        key = next(
            (key for key in _NAMES if _stem(word, _UNITS.get(key, ())) in _NAMES[key] or word in _NAMES[key]), ""
        )
        if not word and "%" in name + table.units[index]:
            key = "weight"
        if key == "weight" and table.units[index].lower() in ("hz", "rad/s", "1/s"):
            key = ""  # a wave's frequency, and not how often it occurs
        if key in found:
            raise InputError(f"{header}: {table.label(found[key])} and {table.label(index)} mean the same. Keep one.")
        if key:
            found[key] = index
            if key in _UNITS and table.units[index].lower().strip(".-") not in ("", *_UNITS[key]):
                raise InputError(
                    f"{header}: {table.label(index)} is in {table.units[index]!r:.40}. "
                    f"Convert it to {_UNITS[key][0]}, and say so in the header."
                )
        elif table.numeric[index] and (word or index) and not {word, _stem(word, _UNITS["tp"])} & _PASSED_OVER:
            unknown.append(index)
    if missing := [key.capitalize() for key in ("hs", "tp") if key not in found]:
        others = " Convert other periods, such as Tz, to the peak period." if missing == ["Tp"] else ""
        raise InputError(f"{header}: no column is headed {' or '.join(missing)}. {_FORM}{others}")
    if unknown:
        near = nearest(table.names[unknown[0]], ("direction", "gamma", "count", "probability"))
        hint = f"Did you mean {near}?" if near else "Head it direction, gamma or count, or remove it."
        raise InputError(f"{header}: {table.label(unknown[0])} has no meaning in a scatter diagram. {hint}")
    return found


def _stem(word: str, units: tuple[str, ...]) -> str:
    return next((word.removesuffix(unit) for unit in sorted(units, key=len, reverse=True) if word.endswith(unit)), word)


def _probabilities(table: Table, index: int) -> list[float | None]:
    weights = table.column(index)
    if weights.min() < 0 or not weights.any():
        row = int(weights.argmin())
        raise InputError(
            f"{table.place(row, index)}: counts cannot be negative or all zero, and this is {weights[row]:g}."
        )
    weights /= weights.max()
    return list(map(float, weights / np.sum(weights)))
