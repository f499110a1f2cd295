"""Results of earlier releases, brought to today's variables. What they lacked is known here alone.

Nothing stored is changed. What follows from the stored values is added, and the rest is added as unknown, which the
tables and pages then show as such.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from tertiary.results.crest_law import CrestLaw
from tertiary.results.quantities import QUANTITIES, At
from tertiary.results.theories import Theory
from tertiary.results.variables import Variables, variable, with_variables

_PLACES: tuple[At, ...] = ("gauge", "waterline")
_ONE_BODY = "hull"
_UNKNOWN_MOTIONS = ("motion_rms", "motion_velocity_rms", "motion_maximum", "added_damping", "added_damping_fraction")


def migrated(result: xr.Dataset) -> xr.Dataset:
    """`result` holds one wave or several. One of today's comes back as it is."""
    if "design_runup" not in result:
        result = with_variables(result, _added_with_the_design_runup(result))
    if "crest_factor" not in result:
        result = with_variables(result, _added_with_bodies(result) | _crest_laws(result) | _design_flags(result))
        bodies = [{"name": _ONE_BODY, "moves": "dof" in result.dims, "particulars": {}}]
        result = result.assign_attrs(bodies=json.dumps(bodies), solved_on="")
    return result


def _filled(result: xr.Dataset, values: Mapping[str, Any], theory: Theory | None = None, at: At = "gauge") -> Variables:
    """Each quantity with its one value in every wave and place."""
    variables = {}
    for name, value in values.items():
        dims = tuple(dim for dim in ("wave", *QUANTITIES[name].dims_at(at)) if dim in result.dims)
        variables[QUANTITIES[name].variable(theory, at)] = (dims, np.full([result.sizes[dim] for dim in dims], value))
    return variables


def _like(array: xr.DataArray, values: Any) -> tuple[tuple[str, ...], Any]:
    return tuple(map(str, array.dims)), values


def _added_with_the_design_runup(result: xr.Dataset) -> Variables:
    """The first release had long-crested waves, one freeboard and no design values: its `design_method` is empty."""
    unknown = ("fractile", "asymmetry", "breaking_share", "probability")
    of_wave: dict[str, Any] = dict.fromkeys(unknown, math.nan)
    of_wave |= dict.fromkeys(("climate", "limiting_status", "limiting_family"), "")
    of_wave |= {"return_periods": "[]", "spreading_deg": 0.0, "directions": 1, "worst_design_valid": False}
    variables = _filled(result, of_wave)
    for theory in Theory:
        worst: dict[str, Any] = {f"worst_design_{name}": math.nan for name in ("runup", "margin", "x", "y")}
        worst |= {"worst_design_lee": False, "worst_design_station": -1, "limiting_hs": math.nan}
        variables |= _filled(result, worst, theory)
        for at in _PLACES:
            levels = dict.fromkeys(("design_runup", "design_margin", "fractile_level"), math.nan)
            variables |= _filled(result, levels, theory, at)
    for at in _PLACES:
        variables |= _filled(result, {"design_method": "", "design_valid": False}, at=at)
        lee = variable(result, "lee", at=at)
        freeboard = result["freeboard"].values[..., None] + np.zeros(lee.shape)
        variables[QUANTITIES["local_freeboard"].variable(at=at)] = _like(lee, freeboard)
    return variables


def _added_with_bodies(result: xr.Dataset) -> Variables:
    """Before there were bodies, all of a result was one, and the motions had no statistics."""
    of_wave: dict[str, Any] = {"body": _ONE_BODY, "worst_design_body": _ONE_BODY, "added_sea": False}
    of_wave |= dict.fromkeys(("limiting_body", "limiting_point", "limiting_flags", "climate_fit"), "")
    of_wave |= {"limiting_period": math.nan, "gap_damping": 0.0}
    variables = _filled(result, of_wave)
    variables["waterline_body"] = (("station",), np.full(result.sizes["station"], _ONE_BODY))
    for at in _PLACES:
        variables |= _filled(result, {"emergences": math.nan}, at=at)
    for theory in Theory:
        margin = variable(result, "worst_design_margin", theory)
        variables[QUANTITIES["least_margin"].variable(theory)] = _like(margin, margin.values)
    for dim in ("dof", "force_dof"):
        if dim in result.dims:
            variables[f"{dim}_name"] = ((dim,), result[dim].values)
            variables[f"{dim}_body"] = ((dim,), np.full(result.sizes[dim], _ONE_BODY))
    if "dof" in result.dims:
        variables["motion_unit"] = (("dof",), [unit.removesuffix("/m") for unit in result["dof_unit"].values])
        variables |= _filled(result, {"natural_period": math.nan})
        for theory in Theory:
            variables |= _filled(result, dict.fromkeys(_UNKNOWN_MOTIONS, math.nan), theory)
    return variables


def _crest_laws(result: xr.Dataset) -> Variables:
    """The law was not stored, but the design run-up and its first harmonic fix it."""
    variables = {}
    in_proportion = np.isfinite(result["asymmetry"].values)[..., None]
    for theory in Theory:
        for at in _PLACES:
            level, crest = (variable(result, name, theory, at) for name in ("fractile_level", "design_runup"))
            law = CrestLaw.through(level.values, crest.values, in_proportion)
            variables[QUANTITIES["crest_factor"].variable(theory, at)] = _like(level, law.factor)
            variables[QUANTITIES["crest_curvature"].variable(theory, at)] = _like(level, law.curvature)
    return variables


def _design_flags(result: xr.Dataset) -> Variables:
    """Only whether the crest was valid was stored. Two of the causes can still be told."""
    variables = {}
    for at in _PLACES:
        lee, method, valid = (variable(result, name, at=at) for name in ("lee", "design_method", "design_valid"))
        causes = [lee.values, method.values == "open_water", ~valid.values & (method.values != "")]
        flags = np.select(causes, ["lee", "no_wall", "out_of_range"], "")
        variables[QUANTITIES["design_flags"].variable(at=at)] = _like(lee, flags)
    return variables
