"""Our NetCDF-4 file is the one that xarray writes through h5netcdf."""

import io

import h5py
import numpy as np
import pytest
import xarray as xr

import tertiary
from tertiary.results.netcdf_image import netcdf_image

EVERY_KIND = xr.Dataset(
    {
        "map": (("wave", "row"), np.linspace(0, 1, 60_000, dtype="f4").reshape(2, -1), {"units": "m²"}),
        "converged": ("wave", [True, False]),
        "passes": ("wave", [3, 18]),
        "empty": (("wave", "cell"), np.zeros((2, 0))),
        "row": (("wave", "axis"), [[1, np.nan, np.inf]] * 2),
        "words": ("wave", ["", "90° ± 17°"]),
        "when": ("wave", np.array(["2020-01-01", "2021-03-04"], "datetime64[ns]")),
        "scalar": 1.5,
    },
    {"wave": ["swell", "størm"], "height": ("wave", [1.0, 2.0]), "axis": [1, 2, 3]},
    {"format_version": 1, "title": "Låring", "nothing": "", "several": [1.0, 2.0]},
)


def layout(image):
    """The attributes that only keep the format's books are left out, since they change with h5netcdf's version."""
    with h5py.File(io.BytesIO(image)) as file:
        return {name: (stored.dtype, stored.shape, stored.maxshape, stored.is_scale) for name, stored in file.items()}


def read(image, **options):
    return xr.load_dataset(io.BytesIO(image), engine="h5netcdf", **options)


def test_every_kind_of_variable_is_stored_as_xarray_stores_it():
    ours, theirs = netcdf_image(EVERY_KIND), bytes(EVERY_KIND.to_netcdf(engine="h5netcdf"))
    assert layout(ours) == layout(theirs)
    xr.testing.assert_identical(read(ours, decode_cf=False), read(theirs, decode_cf=False))
    xr.testing.assert_identical(read(ours), EVERY_KIND)


def test_a_name_with_a_slash_is_refused_and_not_lost():
    with pytest.raises(tertiary.InputError, match="no slash"):
        netcdf_image(EVERY_KIND.assign({"a/b": 1}))
