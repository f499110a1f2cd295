"""Read a spectrum from a table, a buoy's file or a wave model's."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from tertiary import checks
from tertiary.errors import InputError, ParameterError
from tertiary.files.text import decode_text, read_bytes
from tertiary.sea.buoy_files import FORMATS, detect_format, read_buoy_file
from tertiary.sea.directional import refuse_other_directions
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
    direction_deg: float | None = None,
    band_hz: Sequence[float] | None = None,
    components: int | None = None,
    spreading_n: float | None = None,
    spreading_s: float | None = None,
    spreading_deg: float | None = None,
    directions: str | None = None,
    heading_deg: float | None = None,
) -> TabulatedSpectrum:
    """Read a spectrum from a table, a buoy's file or a wave model's.

    Parameters
    ----------
    path : path
        The file.
    file_format : str, optional
        Told from the content unless given: "table", "ndbc", "swan", "spotter", "triaxys", "octopus", "datawell" or
        "netcdf".
    unit : str, optional
        For a table whose header does not say: "Hz", "rad/s" or "s" (period), then if needed a comma and the density's
        unit.
    record : int, str or datetime, optional
        A position in the file, from 1, or a time in UTC. The default is the first.
    direction_deg, band_hz, components, spreading_n, spreading_s, spreading_deg : optional
        As for `Jonswap`. A directional file is summed over direction. `direction_deg` is 0 by default.
    directions : "file", optional
        Keep the file's own directions and spreading instead.
    heading_deg : float, optional
        The compass bearing of the hull's +x, which `directions="file"` needs. +y is 90° anticlockwise of it.

    Returns
    -------
    TabulatedSpectrum
    """
    given = {
        "direction_deg": direction_deg,
        "spreading_n": spreading_n,
        "spreading_s": spreading_s,
        "spreading_deg": spreading_deg,
    }
    if directions is not None:
        checks.one_of("directions", directions, ("file",))
        refuse_other_directions(given)
        if heading_deg is None:
            raise ParameterError(
                'directions = "file" needs heading_deg, the compass bearing of the hull\'s +x axis.', "heading_deg"
            )
    elif heading_deg is not None:
        raise ParameterError(
            'heading_deg serves only the file\'s own directions. Add directions = "file", or leave it out.',
            "heading_deg",
        )
    spectrum = read_records(path, file_format=file_format, unit=unit).spectrum(record, heading_deg=heading_deg)
    chosen: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    return replace(spectrum, band_hz=band_hz, components=components, **chosen)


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
