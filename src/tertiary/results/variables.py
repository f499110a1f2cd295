"""Declared quantities as the variables of a dataset."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import xarray as xr

from tertiary.arrays import Integers
from tertiary.results.quantities import DIMENSION_AT, QUANTITIES, At, Dims, Quantity
from tertiary.results.theories import Theory
from tertiary.version import __version__

FORMAT_VERSION = 1

Variables = dict[str, tuple[Dims, Any]]

CONVENTIONS = (
    "SI units, z up from the still water. Time factor exp(-i omega t). A wave's direction is where it travels, 0 "
    "being +x. Phases are against the undisturbed incident wave at the origin; a larger phase is a later crest. "
    "'along' and 'across' are wave axes, from (origin_x, origin_y). Names with '_linear' hold linear theory; "
    "their tertiary twins are NaN where the iteration did not converge."
)

# Besides those that name a dimension. All the waves of a case share them, but for "wave" itself.
_COORDINATES = (
    *("wave", "waterline_x", "waterline_y", "waterline_ring", "waterline_distance", "waterline_body"),
    *("point_x", "point_y", "point_z", "point_body", "gap_outline_x", "gap_outline_y"),
    *("dof_unit", "dof_name", "dof_body", "motion_unit", "force_dof_name", "force_dof_body"),
)


@dataclass(frozen=True)
class _Declaration:
    quantity: Quantity
    theory: Theory | None
    at: At


def _declarations() -> Iterator[_Declaration]:
    for quantity in QUANTITIES.values():
        places: list[At] = list(DIMENSION_AT) if quantity.everywhere else ["gauge"]
        theories = list(Theory) if quantity.linear else [None]
        yield from (_Declaration(quantity, theory, at) for theory in theories for at in places)


_DECLARED = {each.quantity.variable(each.theory, each.at): each for each in _declarations()}


def variable(result: xr.Dataset, name: str, theory: Theory | None = None, at: At = "gauge") -> xr.DataArray:
    """A quantity of a result, in one theory and at one kind of place. A name that is not declared is a KeyError."""
    return result[QUANTITIES[name].variable(theory, at)]


def attributes_of(name: str) -> dict[str, str]:
    declared = _DECLARED[name]
    attributes = {"long_name": declared.quantity.meaning}
    if declared.theory is Theory.LINEAR:
        attributes["long_name"] += " (linear theory)"
    if declared.quantity.unit:
        attributes["units"] = declared.quantity.unit
    return attributes


def declared(values: Mapping[str, Any], theory: Theory | None = None) -> Variables:
    """The values of quantities, under the names that they have in this theory."""
    return {QUANTITIES[name].variable(theory): (QUANTITIES[name].dims, value) for name, value in values.items()}


def at_places(values: Mapping[str, Any], rows: Mapping[At, Integers], theory: Theory | None = None) -> Variables:
    """Values whose last axis runs over all the places, as a variable for each kind of place that has `rows`."""
    variables = {}
    for name, value in values.items():
        quantity = QUANTITIES[name]
        for at, own in rows.items():
            if at == "gauge" or (quantity.everywhere and len(own)):
                variables[quantity.variable(theory, at)] = (quantity.dims_at(at), value[..., own])
    return variables


def build_dataset(variables: Variables, hull_name: str) -> xr.Dataset:
    """A result, with units, conventions and versions."""
    attrs = {
        "format_version": FORMAT_VERSION,
        "conventions": CONVENTIONS,
        "hull": hull_name,
        "solved_on": datetime.date.today().isoformat(),
        "tertiary_version": __version__,
    }
    attrs |= {f"{package}_version": version(package) for package in ("capytaine", "numpy", "scipy")}
    described = _described(variables)
    coordinates = {name: described.pop(name) for name in _COORDINATES if name in described}
    return xr.Dataset(described, coordinates, attrs)


def with_variables(result: xr.Dataset, variables: Variables) -> xr.Dataset:
    return result.assign(_described(variables)).set_coords([name for name in _COORDINATES if name in variables])


def _described(variables: Variables) -> dict[str, tuple[Dims, Any, dict[str, str]]]:
    return {name: (dims, values, attributes_of(name)) for name, (dims, values) in variables.items()}
