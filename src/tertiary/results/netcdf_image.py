"""A dataset as the bytes of a NetCDF-4 file.

xarray writes the same file through h5netcdf, which looks up every dimension anew for each variable. A result has over
200 variables, and that took a tenth of a small run. In HDF5, a NetCDF dimension is a dimension scale, and each
variable is attached to the scales of its axes. The tests hold the file to xarray's own.
"""

import io
from collections.abc import Hashable, Mapping
from typing import Any

import h5py
import numpy as np
import xarray as xr
from xarray import conventions

from tertiary.errors import InputError

_COMPRESS_FROM = 100_000  # bytes
_BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable."  # the format's own words
_NOT_A_COORDINATE = "_nc4_non_coord_"  # goes before a variable that only shares its name with a dimension


def netcdf_image(dataset: xr.Dataset) -> bytes:
    variables, attributes = conventions.cf_encoder(*conventions.encode_dataset_coordinates(dataset.drop_encoding()))
    if unfit := [name for name in (*variables, *dataset.sizes) if "/" in str(name)]:  # HDF5 would make a group of it
        raise InputError(f"NetCDF allows no slash in a name, such as {unfit[0]!r}. Rename it.")
    numbers = {dim: number for number, dim in enumerate(dataset.sizes)}
    image = io.BytesIO()
    with h5py.File(image, "w", track_order=True) as file:
        _describe(file, attributes)
        scales = {dim: _add_dimension(file, dim, size, variables.get(dim)) for dim, size in dataset.sizes.items()}
        for dim, scale in scales.items():
            scale.attrs["_Netcdf4Dimid"] = np.int32(numbers[dim])

        for name, variable in variables.items():
            if variable.dims == (name,):
                stored = scales[name]
            else:
                stored = _add_variable(file, f"{_NOT_A_COORDINATE}{name}" if name in scales else str(name), variable)
                for axis, dim in enumerate(variable.dims):
                    h5py.h5ds.attach_scale(stored.id, scales[dim].id, axis)
            if variable.dims:
                stored.attrs["_Netcdf4Coordinates"] = np.array([numbers[dim] for dim in variable.dims], np.int32)
    return image.getvalue()


def _add_dimension(file: h5py.File, dim: Hashable, size: int, namesake: xr.Variable | None) -> h5py.Dataset:
    """Its scale is its coordinate variable, or else a dataset with no values."""
    if namesake is not None and namesake.dims == (dim,):
        scale = _add_variable(file, str(dim), namesake)
        scale.make_scale(str(dim))
    else:
        scale = file.create_dataset(str(dim), (size,), ">f4", maxshape=(size or None,), track_order=True)
        scale.make_scale(f"{_BARE_DIMENSION}{size:10}")
    return scale


def _add_variable(file: h5py.File, name: str, variable: xr.Variable) -> h5py.Dataset:
    values, attributes = variable.values, dict(variable.attrs)
    options: dict[str, Any] = {}
    if values.dtype.kind in "UOT":
        values = values.astype(h5py.string_dtype())
    if "_FillValue" in attributes:
        options["fillvalue"] = attributes["_FillValue"] = values.dtype.type(attributes["_FillValue"])
    if values.size == 0:  # only an unlimited dimension can be empty
        options["maxshape"] = tuple(size or None for size in values.shape)
    if values.nbytes > _COMPRESS_FROM and values.dtype.kind == "f" and variable.dims[0] == "wave":
        options |= {"compression": "gzip", "compression_opts": 1, "shuffle": True, "chunks": (1, *values.shape[1:])}
    stored = file.create_dataset(name, data=values, track_order=True, **options)
    _describe(stored, attributes)
    return stored


def _describe(target: h5py.File | h5py.Dataset, attributes: Mapping[Hashable, Any]) -> None:
    stored = target.attrs
    for name, value in attributes.items():
        stored[name] = value if isinstance(value, str | list) else np.atleast_1d(value)  # NetCDF has no scalar numbers
