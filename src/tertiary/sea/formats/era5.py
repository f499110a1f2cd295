"""ECMWF's spectra, as in ERA5: the logarithm of the density, on axes that hold only the numbers of the bins."""

import numpy as np

from tertiary.arrays import Floats
from tertiary.sea.formats.netcdf_file import NetcdfFile, Variable

VERSION = "expver"  # final and preliminary data lie side by side along it, each missing where the other is not
_DIRECTION_COUNTS = (24, 36)  # in ERA5, and in the forecasts
_FIRST_FREQUENCY_HZ, _FREQUENCY_RATIO = 0.03453, 1.1  # ECMWF's wave model


def are_numbers(axis: Floats) -> bool:
    return bool(np.all((axis >= 1) & (axis == np.round(axis))))


def frequency_hz(numbers: Floats) -> Floats:
    return _FIRST_FREQUENCY_HZ * _FREQUENCY_RATIO ** (numbers - 1)


def direction_deg(file: NetcdfFile, spectra: Variable, axis: Floats) -> Floats:
    """Where the waves travel, clockwise from north. The first bin begins at north."""
    if axis.max() > max(_DIRECTION_COUNTS) or not np.all(axis == np.round(axis)):
        return axis  # somebody has put in the degrees
    stated = spectra.text("GRIB_numberOfDirections")
    whole_counts = (int(stated),) if stated.isdecimal() else _DIRECTION_COUNTS
    is_numbered_from_one = sorted(axis) == list(range(1, axis.size + 1))
    if axis.size not in whole_counts or not is_numbered_from_one:
        raise file.error(
            f"there are {axis.size} direction numbers, from {axis.min():g} to {axis.max():g}, so part of the sea is "
            "missing or the grid is not ERA5's. Ask for all directions, which in ERA5 are 1 to 24."
        )
    return (axis - 0.5) * 360 / axis.size


def density(file: NetcdfFile, logarithm: Floats) -> Floats:
    """A bin with next to no energy is left out. So are all bins on land or under ice."""
    if np.all(logarithm >= 0):
        raise file.error(
            "d2fd should be the logarithm of the density, but has no negative or missing value, so it seems decoded "
            "already. Give the file as it was downloaded."
        )
    if np.isnan(logarithm).all():
        raise file.error("d2fd is missing at this place and time, as on land or under ice. Choose another record.")
    return np.where(np.isnan(logarithm), 0.0, 10**logarithm)
