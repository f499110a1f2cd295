"""Read a spectrum from a table, a buoy's file or a wave model's."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tertiary import checks
from tertiary.errors import ParameterError
from tertiary.sea.directional import refuse_other_directions
from tertiary.sea.formats import DIRECTIONS, read_records
from tertiary.sea.records import Record
from tertiary.sea.spectra import TabulatedSpectrum

__all__ = ["DIRECTIONS", "read_records", "read_spectrum"]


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
    directions : {"file", "from", "to", "cartesian"}, optional
        Keep the file's own directions and spreading instead. The last three say how a NetCDF file measures them,
        whatever its labels say: as compass bearings that waves come from or go to, or as where they travel,
        anticlockwise from east.
    heading_deg : float, optional
        The compass bearing of the hull's +x, which `directions` needs. +y is 90° anticlockwise of it.

    Returns
    -------
    TabulatedSpectrum
        A spectrum for `solve`, or a part for a `CombinedSea`.
    """
    given = {
        "direction_deg": direction_deg,
        "spreading_n": spreading_n,
        "spreading_s": spreading_s,
        "spreading_deg": spreading_deg,
    }
    if directions is not None:
        checks.one_of("directions", directions, DIRECTIONS)
        refuse_other_directions(given)
        if heading_deg is None:
            raise ParameterError(
                f'directions = "{directions}" needs heading_deg, the compass bearing of the hull\'s +x axis.',
                "heading_deg",
            )
    elif heading_deg is not None:
        raise ParameterError(
            'heading_deg serves only the file\'s own directions. Add directions = "file", or leave it out.',
            "heading_deg",
        )
    records = read_records(path, file_format=file_format, unit=unit, directions=directions)
    spectrum = records.spectrum(record, heading_deg=heading_deg)
    chosen: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    return replace(spectrum, band_hz=band_hz, components=components, **chosen)
