"""Read a spectrum from a table, a buoy's file or a wave model's."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from tertiary.errors import InputError, ParameterError
from tertiary.files.text import decode_text, read_bytes
from tertiary.sea.buoy_files import FORMATS, detect_format, read_buoy_file
from tertiary.sea.records import Record, Records, is_cut_off
from tertiary.sea.spectra import TabulatedSpectrum
from tertiary.sea.table_file import read_spectrum_table

MAX_SPECTRUM_BYTES = 100_000_000

_NETCDF_SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def read_spectrum(
    path: str | os.PathLike[str],
    *,
    file_format: str | None = None,
    unit: str | None = None,
    record: Record = None,
    direction_deg: float = 0.0,
    band_hz: Sequence[float] | None = None,
    components: int | None = None,
) -> TabulatedSpectrum:
    """Read a spectrum. A directional one is summed over direction, and all of it travels towards `direction_deg`.

    `file_format` is told from the content unless given: "table", "ndbc", "swan", "spotter", "triaxys", "octopus",
    "datawell" or "netcdf". `unit` is for a table whose header does not say: "Hz", "rad/s" or "s" (period), then if
    needed a comma and the density's unit. `record` is a position in the file, from 1, or a time in UTC.
    """
    spectrum = read_records(path, file_format=file_format, unit=unit).spectrum(record)
    return replace(spectrum, direction_deg=direction_deg, band_hz=band_hz, components=components)


def read_records(path: str | os.PathLike[str], *, file_format: str | None, unit: str | None) -> Records:
    """Read all the spectra in a file."""
    path = Path(path)
    file_format = None if file_format is None else _known_format(file_format)
    content = read_bytes(path, max_bytes=MAX_SPECTRUM_BYTES)
    if file_format == "netcdf" or (file_format is None and content.startswith(_NETCDF_SIGNATURES)):
        file_format, text = "netcdf", ""
    else:
        text = decode_text(content, path)
        file_format = file_format or detect_format(text) or "table"
        _refuse_cut_number(text, path)
    if file_format == "table":
        frequency, density = read_spectrum_table(text, path, unit)
        if text[-1].isdigit() and frequency[-1] and is_cut_off(density, -1):
            raise _cut_short(text, path, "before the spectrum has died away")
        return Records(path, frequency, density[None])
    if unit is not None and str(unit).lower() != "hz":
        raise ParameterError(f"unit is for tables, and {path} is in the {file_format} format. Leave it out.", "unit")
    return read_buoy_file(path, file_format, text)


def _known_format(given: str) -> str:
    known, name = ("table", *FORMATS), str(given).strip().lower()
    if name not in known:
        near = ["table"] if name in ("csv", "txt") else get_close_matches(name, known, n=1)
        hint = "".join(f' Did you mean "{match}"?' for match in near)
        raise ParameterError(f"format cannot be {given!r:.60}.{hint} The choices are {', '.join(known)}.", "format")
    return name


def _refuse_cut_number(text: str, path: Path) -> None:
    """Refuse a file that stops inside its last number: 4.476E-03 cut to 4.47 still reads as one."""
    *others, last = text[-20_000:].split("\n")[-21:]
    ending = re.compile(r"[\s,;](?P<number>[-+]?\d{1,20}(?P<rest>\.\d*(?:[eE][-+]?\d*)?)?)$")
    cut = ending.search(last[-60:])
    usual = [len(match["rest"] or "") for line in others[1:] if (match := ending.search(line[-60:]))]
    if cut and len(usual) >= 5 and len(set(usual)) == 1 and len(cut["rest"] or "") < usual[0]:
        raise _cut_short(text, path, f"at {cut['number']!r}, which is shorter than the numbers above it")


def _cut_short(text: str, path: Path, where: str) -> InputError:
    line = text.count("\n") + 1
    return InputError(
        f"{path}, line {line}: the file stops {where}, so it seems cut short. "
        "Fetch it again or, if it is whole, end it with a line break."
    )
