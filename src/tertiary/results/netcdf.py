"""Results on disk."""

import os
from pathlib import Path

import xarray as xr

from tertiary.errors import InputError
from tertiary.files.atomic import atomic_path
from tertiary.results.migration import migrated
from tertiary.results.netcdf_image import netcdf_image
from tertiary.results.variables import FORMAT_VERSION
from tertiary.results.waves import stack_waves

RESULT_FILE = "result.nc"


def save_result(result: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Write a result as NetCDF, atomically, for `open_result` and `tertiary report`.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    path
        The file to write.
    """
    # Made in memory, because HDF5 does not survive a full disk cleanly.
    image = netcdf_image(result if "wave" in result.dims else stack_waves([result]))
    with atomic_path(Path(path)) as partial:
        partial.write_bytes(image)


def open_result(path: str | os.PathLike[str]) -> xr.Dataset:
    """Read a stored result into memory.

    Parameters
    ----------
    path
        A `result.nc` or a file from `save_result`, or the folder of a run.

    Returns
    -------
    xarray.Dataset
        All its waves, along the dimension `wave`. `select_wave` takes one out.
    """
    file = Path(path) / RESULT_FILE if Path(path).is_dir() else Path(path)
    if not file.is_file():
        raise InputError(
            f"{file}: there is no such result. Give the {RESULT_FILE} that `tertiary run` wrote, or its folder."
        )
    try:
        result = xr.load_dataset(file, engine="h5netcdf", decode_timedelta=False, decode_times=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        raise InputError(
            f"{file}: this is not a whole NetCDF file ({error}). Give the {RESULT_FILE} of a run, or run the case "
            "again."
        ) from None
    version = result.attrs.get("format_version")
    if version is None or "tertiary_version" not in result.attrs or "rao" not in result:
        raise InputError(f"{file}: this NetCDF file is not a result of tertiary. Give the {RESULT_FILE} of a run.")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{file}: its format is version {version}, and this release reads up to {FORMAT_VERSION}. Upgrade "
            "tertiary-runup."
        )
    result = result.drop_encoding()
    return migrated(result if "wave" in result.dims else stack_waves([result]))
