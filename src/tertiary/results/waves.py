"""Several waves in one dataset, and one wave back out of it."""

import difflib
import json
import warnings
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr

from tertiary.errors import InputError, Notice, TertiaryWarning

# Each wave has its own values along these dimensions. Side by side they are padded, and go by position.
_PADDED = {
    "frequency": "component",
    "field_frequency": "field_component",
    "fine_frequency": "cell",
    "ray_direction_deg": "ray",
    "along": "row",
    "across": "column",
    "iteration": "pass",
}
_SHARED = ("hull_vertices", "hull_faces", "center")


def stack_waves(results: Sequence[xr.Dataset]) -> xr.Dataset:
    """The results of one vessel along a new dimension, `wave`."""
    first = results[0]
    sizes = {dim: max(result.sizes[dim] for result in results) for dim in first.dims}
    variables = {}
    for name, variable in first.variables.items():
        if name in _SHARED or (name in first.coords and name not in _PADDED and name != "wave"):
            variables[name] = variable
            continue
        parts = [result.variables[name].values for result in results]
        if any(dim in _PADDED for dim in variable.dims):
            shape = (len(parts), *(sizes[dim] for dim in variable.dims))
            values = np.full(shape, np.nan, np.result_type(variable.dtype, np.float32))
            for row, part in zip(values, parts, strict=True):
                row[tuple(slice(size) for size in part.shape)] = part
        else:
            values = np.stack(parts)
        dims = ("wave", *(_PADDED.get(str(dim), dim) for dim in variable.dims))
        variables[name] = xr.Variable(dims, values, variable.attrs)
    return xr.Dataset(variables, attrs=first.attrs).set_coords(list(first.coords))


def select_wave(result: xr.Dataset, name: str | None = None) -> xr.Dataset:
    """Take one wave out of a case's result.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    name
        The wave's name, such as "storm[tp=9]". It may be left out if there is only one.

    Returns
    -------
    xarray.Dataset
        That wave, as `solve` returns it.
    """
    names = [str(each) for each in np.atleast_1d(result["wave"].values)]
    if name is None and len(names) > 1:
        raise InputError(f"The result holds {len(names)} waves. Name one, such as {names[0]!r}.")
    if name is not None and name not in names:
        nearest = difflib.get_close_matches(name, names, n=1, cutoff=0)[0]
        raise InputError(f"The result has no wave named {name!r}. The nearest is {nearest!r}.")
    return _wave_at(result, 0 if name is None else names.index(name)) if "wave" in result.dims else result


def each_wave(result: xr.Dataset) -> Iterator[xr.Dataset]:
    """The waves of a result in turn, whether it holds one or several."""
    if "wave" not in result.dims:
        yield result
        return
    for index in range(result.sizes["wave"]):
        yield _wave_at(result, index)


def _wave_at(result: xr.Dataset, index: int) -> xr.Dataset:
    # Variable by variable: `isel` and `swap_dims` would each copy all of them.
    # Each padded dimension gets its own name back, and is cut to this wave's length.
    own = {position: dim for dim, position in _PADDED.items() if dim in result.variables}
    cuts = {at: slice(int(np.isfinite(result.variables[dim].values[index]).sum())) for at, dim in own.items()}
    variables: dict[Hashable, Any] = {}
    coordinates: dict[Hashable, Any] = {}
    for name, variable in result.variables.items():
        dims = tuple(map(str, variable.dims))
        values = variable.values[(*(index if dim == "wave" else cuts.get(dim, slice(None)) for dim in dims), ...)]
        kept = [own.get(dim, dim) for dim in dims if dim != "wave"]
        home = coordinates if name in result.coords or name in _PADDED else variables
        home[name] = (kept, values.astype(int) if name == "iteration" else values, variable.attrs)
    return xr.Dataset(variables, coordinates, result.attrs)


def notices_of(wave: xr.Dataset) -> list[Notice]:
    """The warnings of one wave's result."""
    return [Notice(**entry) for entry in json.loads(wave["warnings"].item())]


def grouped_notices(result: xr.Dataset) -> dict[Notice, list[str]]:
    """Each distinct warning of a result, with the names of the waves that have it."""
    grouped: dict[Notice, list[str]] = {}
    for name, text in zip(*(np.atleast_1d(result[key].values) for key in ("wave", "warnings")), strict=True):
        for entry in json.loads(text):
            grouped.setdefault(Notice(**entry), []).append(str(name))
    return grouped


def warn_of(result: xr.Dataset, stacklevel: int) -> None:
    """Give a `TertiaryWarning` for each of a result's warnings. `stacklevel` counts from the caller."""
    for notice, names in grouped_notices(result).items():
        where = ""
        if len(names) < result.sizes.get("wave", 1):
            where = f"{names[0]}: " if len(names) == 1 else f"{names[0]} and {len(names) - 1} more: "
        warnings.warn(where + notice.message, TertiaryWarning, stacklevel=stacklevel + 1)
