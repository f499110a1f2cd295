"""The field's common wave files that are not read, each with a way to convert it."""

import re
from pathlib import Path

from tertiary.errors import InputError

_TABLE = "a table of frequency and density"


def _through_wavespectra(reader: str) -> str:
    return f'Convert it in Python with wavespectra.{reader}(path).spec.to_netcdf("sea.nc")'


_BINARY = {
    rb"GRIB...[\x01\x02]": "a GRIB file. Ask for the spectra as NetCDF, or convert it with ecCodes' grib_to_netcdf",
    rb"MATLAB \d\.\d MAT-": f"a MATLAB file. Save the spectrum as {_TABLE}",
    rb"DHI_DFS": f"a MIKE dfs file. Export the spectrum as {_TABLE}",
    rb"CDF\x05": "NetCDF in its 64-bit data form. Convert it with nccopy -k nc4",
}
_TEXT = {
    r"^ *'WAVEWATCH III SPECTRA'": f"WAVEWATCH III's text output. {_through_wavespectra('read_ww3_station')}",
    r"^\$PNOR[A-Z]": f"a Nortek instrument's NMEA output. {_through_wavespectra('read_awac')}",
    r"^# *Rows \[Hz\] *=": f"an Obscape buoy's directional spectrum. {_through_wavespectra('read_obscape')}",
    r"\bNumFreq\b": f"a FUNWAVE wavemaker's amplitudes. {_through_wavespectra('read_funwave')}",
    r'\A\s*\{\s*"coords"': f"a dataset in JSON. {_through_wavespectra('read_json')}",
    r"^ *year *, *month *,.*, *dof *,": "from a Spotter's memory card. Give the CSV file of its dashboard, or "
    + _TABLE,
    r"^% *Run:.*\n(?:%.*\n)*?%.*\bHsig\b": "SWAN's table of wave parameters. Give the file that SPECOUT writes",
    r"\A\s*netcdf \S+ \{": "the text that ncdump prints. Give the NetCDF file itself",
    r"\A\s*<(?:!doctype|html|\?xml)": "a web page or XML, as a failed download leaves. Fetch the data file itself",
    r'\A\s*\{\s*"': f"JSON, but not a Spotter buoy's. Save the spectrum as {_TABLE}",
}


def refuse_binary(start: bytes, path: Path) -> None:
    for signature, what in _BINARY.items():
        if re.match(signature, start, re.DOTALL):
            raise InputError(f"{path}: the file is {what}.")


def refuse_text(head: str, path: Path) -> None:
    for signature, what in _TEXT.items():
        if re.search(signature, head, re.MULTILINE | re.IGNORECASE):
            raise InputError(f"{path}: the file is {what}.")
