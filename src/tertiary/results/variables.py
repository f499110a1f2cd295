"""Declared quantities as the variables of a dataset."""

from importlib.metadata import version
from typing import Any

import xarray as xr

from tertiary.results.quantities import QUANTITIES, Dims, Quantity
from tertiary.version import __version__

FORMAT_VERSION = 1

Variables = dict[str, tuple[Dims, Any]]

CONVENTIONS = (
    "SI units, z up from the still water. Time factor exp(-i omega t). A wave's direction is where it travels, 0 "
    "being +x. Phases are against the undisturbed incident wave at the origin; a larger phase is a later crest. "
    "'along' and 'across' are wave axes, from (origin_x, origin_y). Names with '_linear' hold linear theory; "
    "their tertiary twins are NaN where the iteration did not converge."
)

_COORDINATES = ("wave", "waterline_x", "waterline_y", "waterline_ring", "waterline_distance", "dof_unit")


_DECLARED: dict[str, Quantity] = {
    prefix + name: quantity
    for quantity in QUANTITIES.values()
    for name in filter(None, (quantity.name, quantity.linear))
    for prefix in ("", "waterline_")[: 1 + quantity.waterline]
}


def attributes_of(name: str) -> dict[str, str]:
    quantity = _DECLARED[name]
    described = {"long_name": quantity.meaning + " (linear theory)" * (not name.endswith(quantity.name))}
    return described | {"units": quantity.unit} if quantity.unit else described


def as_linear(values: dict[str, Any]) -> dict[str, Any]:
    """The values that have a linear twin, under its name."""
    return {QUANTITIES[name].linear: value for name, value in values.items() if QUANTITIES[name].linear}


def declared(values: dict[str, Any]) -> Variables:
    return {name: (_DECLARED[name].dims, value) for name, value in values.items()}


def at_points(values: dict[str, Any], gauges: list[int], stations: int) -> Variables:
    """Values whose last axis runs over the stations and then other points, as variables on `gauge` and `station`."""
    variables = declared({name: value[..., gauges] for name, value in values.items()})
    for name, value in values.items():
        if _DECLARED[name].waterline:
            variables[f"waterline_{name}"] = ((*_DECLARED[name].dims[:-1], "station"), value[..., :stations])
    return variables


def build_dataset(variables: Variables, hull_name: str) -> xr.Dataset:
    """A result, with units, conventions and versions."""
    attrs = {
        "format_version": FORMAT_VERSION,
        "conventions": CONVENTIONS,
        "hull": hull_name,
        "tertiary_version": __version__,
    }
    attrs |= {f"{package}_version": version(package) for package in ("capytaine", "numpy", "scipy")}
    described = _described(variables)
    coordinates = {name: described.pop(name) for name in _COORDINATES if name in described}
    return xr.Dataset(described, coordinates, attrs)


def with_values(result: xr.Dataset, values: dict[str, Any]) -> xr.Dataset:
    return result.assign(_described(declared(values)))


def _described(variables: Variables) -> dict[str, tuple[Dims, Any, dict[str, str]]]:
    return {name: (dims, values, attributes_of(name)) for name, (dims, values) in variables.items()}
