"""One wave's result as a NumPy archive: no pickle, a checksum on each array, and far quicker than NetCDF."""

import io
import json
import zipfile
import zlib

import numpy as np
import xarray as xr

from tertiary.results.migration import migrated

_LAYOUT = "layout.json"


def pack(wave: xr.Dataset, fingerprint: str) -> bytes:
    layout = {
        "fingerprint": fingerprint,
        "attrs": wave.attrs,
        "coords": list(wave.coords),
        "variables": {name: (variable.dims, variable.attrs) for name, variable in wave.variables.items()},
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(_LAYOUT, json.dumps(layout))
        for name, variable in wave.variables.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, variable.values, allow_pickle=False)
    return content.getvalue()


def unpack(content: bytes, fingerprint: str) -> xr.Dataset | None:
    """None if the archive is damaged, or is another wave's."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            layout = json.loads(archive.read(_LAYOUT))
            if layout["fingerprint"] != fingerprint:
                return None
            variables = {
                name: (dims, np.load(io.BytesIO(archive.read(f"{name}.npy")), allow_pickle=False), attrs)
                for name, (dims, attrs) in layout["variables"].items()
            }
    # Damage shows as any of these, depending on where it lies.
    except (OSError, EOFError, LookupError, ValueError, OverflowError, RuntimeError, zipfile.BadZipFile, zlib.error):
        return None
    return migrated(xr.Dataset(variables, attrs=layout["attrs"]).set_coords(layout["coords"]))
