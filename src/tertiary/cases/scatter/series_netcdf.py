"""A series in time in a NetCDF file, at one place."""

import contextlib
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter.series import MAX_RECORDS, SeriesFile, too_many_records
from tertiary.cases.scatter.series_columns import Heading, choose_columns
from tertiary.cases.scatter.states import ReadingKeys
from tertiary.files.cells import quote
from tertiary.sea.formats.netcdf_file import ENGINES, NetcdfFile, Variable

_VERSIONS = "expver"  # ERA5 gives each record under one of two versions, final and recent
_MOST_VERSIONS = 4


def netcdf_engine(path: Path) -> str | None:
    """None for any other file. A pipe is not looked into, because that would lose its start."""
    with contextlib.suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return ENGINES.get(file.read(4))
    return None


def read_netcdf_series(path: Path, engine: str, reading: ReadingKeys) -> SeriesFile:
    file = NetcdfFile(path, engine)
    clocks = [each for each in file.variables.values() if " since " in each.unit and _long_dimensions(each)]
    if not clocks:
        raise file.error(
            "no variable gives the times of a series. Give one, with units such as 'hours since 1990-01-01'. For a "
            'spectrum, write kind = "file".'
        )
    # A direction along another dimension than time is a spectrum's axis.
    along_time = {dimension for clock in clocks for dimension in _long_dimensions(clock)}
    variables = [each for each in file.variables.values() if along_time & set(each.sizes) and each not in clocks]
    found = [Heading(each.name, each.unit, (each.text("standard_name"), each.text("long_name"))) for each in variables]
    columns = choose_columns(found, reading, str(path))
    hs = variables[columns.hs]
    clock = next(each for each in clocks if set(_long_dimensions(each)) & set(hs.sizes))
    time = _times(file, clock)
    return SeriesFile(
        path=path,
        place=str(path),
        headings=found,
        columns=columns,
        values=lambda index: _at_one_place(file, variables[index], clock),
        time=time,
        is_dated=True,
        is_in_seconds=True,
        notes=[f"directions: {value}" for key, value in file.attributes.items() if "convention" in key],
    )


def _long_dimensions(variable: Variable) -> dict[str, int]:
    return {name: size for name, size in variable.sizes.items() if size > 1}


def _times(file: NetcdfFile, clock: Variable) -> Floats:
    if (count := int(np.prod(list(clock.sizes.values()), dtype=float))) > MAX_RECORDS:
        raise too_many_records(file.path, count)
    times = file.times(clock)
    if times is None:
        raise file.error(
            f"{quote(clock.name)}, in {quote(clock.unit)}, does not hold dates of the usual calendar. Convert them, "
            "and fill any that are missing."
        )
    return times.astype(float)


def _at_one_place(file: NetcdfFile, variable: Variable, clock: Variable) -> Floats:
    dimensions, of_clock = _long_dimensions(variable), _long_dimensions(clock)
    versions = 1 if _VERSIONS in of_clock else dimensions.pop(_VERSIONS, 1)
    if list(dimensions) != list(of_clock) or versions > _MOST_VERSIONS:
        others = [f"{size:,} along {name}" for name, size in _long_dimensions(variable).items() if name not in of_clock]
        cause = f"has several values at each time ({', '.join(others)})" if others else "has other times than Hs"
        raise file.error(
            f"{quote(variable.name)} {cause}. Cut out the series of one place, for example with xarray: "
            "dataset.sel(latitude=..., longitude=..., method='nearest').to_netcdf(...)."
        )
    if versions == 1:
        return file.values(variable).ravel()
    first, *later = (file.values(variable, {_VERSIONS: version}).ravel() for version in range(versions))
    for values in later:
        first = np.where(np.isnan(first), values, first)
    return first
