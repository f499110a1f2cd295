"""Sofar's Spotter buoy: the CSV file of its dashboard, and the JSON of its interface.

`direction` is the bearing that waves come from. The moments a₁, b₁, a₂ and b₂ are those of the direction of travel,
anticlockwise from east: in the buoy's own files, direction = 270° − atan2(b₁, a₁).
"""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.files.table import TextTable, parse_table
from tertiary.sea.distributions import Distribution, from_moments, from_spread
from tertiary.sea.formats import units
from tertiary.sea.formats.lines import MAX_RECORDS, ends_before, parsed_times, refuse_too_many
from tertiary.sea.records import Entry, SpectrumFile

SIGNATURE = r'variance[ _]?Density[ _]?0|\A\s*\{(?s:.*)"waves"|"(?:spotterId|frequencyData)"\s*:'
_MOST_JSON_LISTS, _MOST_JSON_VALUES = 500_000, 10_000_000
_MOMENTS = ("a1", "b1", "a2", "b2")
_SPREAD = ("direction", "directionalspread")


def read(path: Path, text: str, start: int) -> SpectrumFile:
    return _json(path, text) if text[start] in '{"' or text.lstrip().startswith("{") else _csv(path, text)


def _entry(frequency: Floats, density: Floats, names: set[str], values: Callable[[str], Floats]) -> Entry:
    def directions() -> Distribution:
        if not names.issuperset(_MOMENTS):
            return from_spread(*map(values, _SPREAD))
        a1, b1, a2, b2 = map(values, _MOMENTS)
        return from_moments(-1j * (a1 - 1j * b1), -(a2 - 1j * b2))  # of the bearing, which is 270° − θ

    return Entry(frequency, density, directions if names.issuperset(_MOMENTS) or names.issuperset(_SPREAD) else None)


def _json(path: Path, text: str) -> SpectrumFile:
    refuse_too_many(text.count("[") + text.count("{"), _MOST_JSON_LISTS, "lists and objects", path)
    refuse_too_many(text.count(","), _MOST_JSON_VALUES, "values", path)
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        if not any(mark in text[error.pos :] for mark in "]}"):
            raise ends_before(text, path, "its JSON is complete") from None
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: this is not valid JSON. Give the file as it was "
            "downloaded."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: the JSON has too deep a nest or too long a number. Fetch the file again.") from None
    data = content.get("data", content) if isinstance(content, dict) else None
    spectra, waves = (_objects(data, key) for key in ("frequencyData", "waves"))
    if not spectra:
        raise InputError(f"{path}: this Spotter file holds no spectra. Ask for them with includeFrequencyData=true.")

    def values(index: int, name: str) -> Floats:
        record = {key.lower(): value for key, value in spectra[index].items()}
        try:
            array = np.array(record[name.lower()], dtype=float)
            if array.shape == (len(record["frequency"]),):
                return array
        except (KeyError, TypeError, ValueError, OverflowError):
            pass
        raise InputError(
            f"{path}, record {index + 1}: {name} is not a list with a number for each frequency. "
            "Choose another record, or fetch the file again."
        )

    def entry(index: int) -> Entry:
        own, names = partial(values, index), {key.lower() for key, value in spectra[index].items() if value}
        return _entry(own("frequency"), own("varianceDensity"), names, own)

    # The buoy may send its wave parameters more often than its spectra.
    timed = waves if "timestamp" not in spectra[0] and len(waves) == len(spectra) else spectra
    return SpectrumFile(path, len(spectra), entry, parsed_times(record.get("timestamp", "") for record in timed))


def _objects(data: Any, key: str) -> list[dict[str, Any]]:
    items = data.get(key) if isinstance(data, dict) else None
    return items if isinstance(items, list) and all(isinstance(item, dict) for item in items) else []


def _csv(path: Path, text: str) -> SpectrumFile:
    """People open these in spreadsheets and save them again, so they go through our own table reader."""
    refuse_too_many(text.count("\n"), MAX_RECORDS, "lines", path)
    table = parse_table(text, path)
    column = {re.sub(r"[\s_]", "", name.lower()): position for position, name in enumerate(table.names)}
    bins = [name.removeprefix("variancedensity") for name in column if re.fullmatch(r"variancedensity\d+", name)]
    names = {name for name in ("f", *_MOMENTS, *_SPREAD) if bins and all(name + suffix in column for suffix in bins)}
    if "f" not in names or "epochtime" not in column or f"f{len(bins)}" in column:
        raise InputError(
            f"{path}: a Spotter file needs the column Epoch Time, and a varianceDensity_0, _1... for each f_0, f_1... "
            "Give the file with all its columns."
        )
    lines = text.split("\n")
    last, header = lines[table.lines[-1] - 1], lines[(table.header_line or 1) - 1]
    if max(map(last.count, ",;\t")) < max(map(header.count, ",;\t")) and not text.endswith("\n"):
        raise ends_before(text, path, "the end of its last row")

    def values(row: int, name: str) -> Floats:
        return np.array([_cell(table, row, column[name + suffix], name) for suffix in bins])

    def entry(row: int) -> Entry:
        return _entry(values(row, "f"), values(row, "variancedensity"), names, partial(values, row))

    seconds = table.column(column["epochtime"])
    return SpectrumFile(
        path, len(table), entry, seconds.astype("datetime64[s]") if np.abs(seconds).max() < 1e10 else None
    )


def _cell(table: TextTable, row: int, index: int, name: str) -> float:
    """The buoy heads these columns with no unit. One that somebody has added must be the buoy's."""
    unit = table.units[index]
    is_own = {
        "f": units.axis_unit(unit) == "Hz",
        "variancedensity": units.density_unit(unit) in (units.DensityUnit("Hz"), units.DensityUnit("either")),
    }.get(name, "rad" not in unit.lower())
    if unit and not is_own:
        raise InputError(f"{table.path}: {table.label(index)} is in {unit!r:.40}. Give Hz, m2/Hz and degrees.")
    return float(table.column(index, allow_missing=True)[row])
