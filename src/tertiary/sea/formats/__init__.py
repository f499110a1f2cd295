"""Spectrum files. Each format is told from its content, and read into `SpectrumFile`."""

import os
import re
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from tertiary.errors import InputError, ParameterError
from tertiary.files.text import decode_text, read_bytes
from tertiary.sea.formats import conventions, datawell, foreign, ndbc, netcdf, octopus, spotter, swan, triaxys
from tertiary.sea.formats.lines import MAX_TEXT_BYTES, refuse_cut_number, stops_early, with_commas
from tertiary.sea.formats.table import read_spectrum_table
from tertiary.sea.records import Entry, SpectrumFile, is_cut_off

_TEXT_FORMATS = {
    "swan": swan,
    "triaxys": triaxys,
    "ndbc": ndbc,
    "spotter": spotter,
    "octopus": octopus,
    "datawell": datawell,
}
FORMATS = ("table", *_TEXT_FORMATS, "netcdf")
DIRECTIONS = ("file", *conventions.MEANINGS)
"""Each keeps a file's directions. All but the first also say how they are measured."""
_HEAD = 20_000  # characters, in which a format shows itself


def read_records(
    path: str | os.PathLike[str], *, file_format: str | None, unit: str | None, directions: str | None = None
) -> SpectrumFile:
    """Open a file of spectra. `directions` is one of DIRECTIONS, or None if the file's are not wanted."""
    convention = None if directions == "file" else directions
    path = Path(path)
    file_format = None if file_format is None else _known_format(file_format)
    start = _first_bytes(path)
    foreign.refuse_binary(start, path)
    if file_format == "netcdf" or (file_format is None and netcdf.is_netcdf(start)):
        _refuse_unit(unit, path, "netcdf")
        start = start or read_bytes(path, max_bytes=MAX_TEXT_BYTES)  # which says why there are none
        return netcdf.read(path, start, convention)
    text = decode_text(read_bytes(path, max_bytes=MAX_TEXT_BYTES), path)
    starts = {
        name: match.start()
        for name, module in _TEXT_FORMATS.items()
        if (match := re.search(module.SIGNATURE, _restored(text[:_HEAD], name), re.MULTILINE | re.IGNORECASE))
    }
    if file_format is None and not starts:
        foreign.refuse_text(text[:_HEAD], path)
    file_format = file_format or next(iter(starts), "table")
    if convention and file_format != "table":
        raise ParameterError(
            f'directions = "{convention}" is for NetCDF files. {path} is in the {file_format} format, which has a '
            'convention of its own. Give directions = "file".',
            "directions",
        )
    refuse_cut_number(text, path)
    if file_format == "table":
        frequency, density = read_spectrum_table(text, path, unit)
        if text[-1].isdigit() and frequency[-1] and is_cut_off(density, -1):
            raise stops_early(text, path, "before the spectrum has died away")
        return SpectrumFile(path, 1, lambda _: Entry(frequency, density))
    _refuse_unit(unit, path, file_format)
    if file_format not in starts:
        raise InputError(f"{path}: the file does not begin as the {file_format} format does. Leave format out.")
    with np.errstate(all="ignore"):  # what overflows is refused when its record is chosen
        records: SpectrumFile = _TEXT_FORMATS[file_format].read(path, _restored(text, file_format), starts[file_format])
    return records


def _restored(text: str, file_format: str) -> str:
    """Without what a web page or a spreadsheet has done to it."""
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    return with_commas(text) if file_format in ("octopus", "datawell") else text


def _first_bytes(path: Path) -> bytes:
    """None of a pipe, which can be read only once, or of a file that cannot be opened."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(16)
    return b""


def _known_format(given: str) -> str:
    name = str(given).strip().lower()
    if name not in FORMATS:
        near = ["table"] if name in ("csv", "txt") else get_close_matches(name, FORMATS, n=1)
        hint = "".join(f' Did you mean "{match}"?' for match in near)
        raise ParameterError(f"format cannot be {given!r:.60}.{hint} The choices are {', '.join(FORMATS)}.", "format")
    return name


def _refuse_unit(unit: str | None, path: Path, file_format: str) -> None:
    if unit is not None and str(unit).lower() != "hz":
        raise ParameterError(f"unit is for tables, and {path} is in the {file_format} format. Leave it out.", "unit")
