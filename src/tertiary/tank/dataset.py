"""The tank's and the model's values as one dataset, whose variables are named as the columns of the tables."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr

from tertiary.results.tables import warning_codes
from tertiary.results.waves import select_wave
from tertiary.tank.analysis import CREST_SHARES, sea_rao
from tertiary.tank.model_values import model_values
from tertiary.tank.outcome import TankResult
from tertiary.tank.planning import TankPlan
from tertiary.version import __version__

REGULAR = ("rao_linear", "rao", "lag_deg", "lag_origin_deg", "crest_m")
SEA = (
    *(f"significant_height{kind}{error}_m" for kind in ("_linear", "") for error in ("", "_error")),
    "ratio",
    "ratio_error",
    *(f"{name}{error}_m" for name in CREST_SHARES for error in ("", "_error")),
    "highest_crest_m",
    "waves",
)
MODEL = tuple(
    f"model_{name}"
    for name in (
        *("rao_linear", "rao", "lag_deg", "crest_m", "significant_height_linear_m", "significant_height_m", "ratio"),
        *(f"{name}_m" for name in CREST_SHARES),
        "design_runup_m",
    )
)
BY_FREQUENCY = ("sea_rao_linear", "sea_rao", "model_sea_rao_linear", "model_sea_rao")


def simulation_dataset(plan: TankPlan, outcomes: Sequence[TankResult], result: xr.Dataset) -> xr.Dataset:
    """What does not apply to a wave is NaN, and so is the padding along `sample` and `component`."""
    waves = [_one_wave(outcome, select_wave(result, outcome.trial.name)) for outcome in outcomes]
    sizes = {dim: max(wave.sizes[dim] for wave in waves) for dim in ("sample", "component")}
    padded = [wave.pad({dim: (0, size - wave.sizes[dim]) for dim, size in sizes.items()}) for wave in waves]
    case = plan.model.case
    return xr.concat(padded, "wave", data_vars="all", coords="different", compat="equals", join="exact").assign_attrs(
        case.attributes, seed=plan.seed, refinement=plan.refinement, tertiary_version=__version__
    )


def _one_wave(outcome: TankResult, model: xr.Dataset) -> xr.Dataset:
    trial, layout = outcome.trial, outcome.trial.layout
    unknown = np.full(len(trial.gauges), np.nan)
    known = outcome.values | {f"model_{name}": values for name, values in model_values(model).items()}
    variables: dict[str, Any] = {
        name: ("gauge", np.asarray(known.get(name, unknown), dtype=float)) for name in (*REGULAR, *SEA, *MODEL, "drift")
    }
    variables |= {name: known.get(name, unknown)[0] for name in ("incident_height_m", "breaking_share")}
    variables |= {
        "x_m": ("gauge", model["gauge_x"].values),
        "y_m": ("gauge", model["gauge_y"].values),
        "kind": layout.sea.kind,
        "status": outcome.status,
        "settled": ("gauge", known.get("settled", np.zeros(len(unknown), dtype=bool))),
        "warnings": json.dumps([asdict(notice) for notice in outcome.notices], ensure_ascii=False),
        "model_converged": model["converged"].item(),
        "model_warnings": warning_codes(model),
        "upwave_m": model["upwave"].item(),
        "cells": layout.cells.count,
        "cell_size_m": max(layout.cells.along.size, layout.cells.across.size),
        "time_step_s": layout.time_step,
        "analysed_from_s": layout.settling_periods * layout.sea.peak_period,
    }
    coordinates = {"wave": trial.name, "gauge": list(trial.gauges)}
    return xr.Dataset(variables | _records(outcome) | _by_frequency(outcome, model), coordinates)


def _records(outcome: TankResult) -> dict[str, Any]:
    """A regular wave's linear run is the shorter, and ends in NaN."""
    layout = outcome.trial.layout
    count = max(layout.steps, layout.linear.steps) if outcome.runs else 1
    incident, gauges = np.full(count, np.nan, "f4"), np.full((2, count, len(outcome.trial.gauges)), np.nan, "f4")
    if outcome.runs:
        incident[: layout.steps] = outcome.runs[0].incident
        for record, run in zip(gauges, outcome.runs, strict=True):
            record[: len(run.time)] = run.gauges
    return {
        "time_s": ("sample", layout.time_step * np.arange(1, count + 1)),
        "incident_m": ("sample", incident),
        "elevation_m": (("sample", "gauge"), gauges[0]),
        "elevation_linear_m": (("sample", "gauge"), gauges[1]),
    }


def _by_frequency(outcome: TankResult, model: xr.Dataset) -> dict[str, Any]:
    layout = outcome.trial.layout
    frequency = layout.sea.frequency_hz if layout.sea.is_spectrum else np.array([np.nan])
    raos = np.full((len(BY_FREQUENCY), len(frequency), len(outcome.trial.gauges)), np.nan)
    if layout.sea.is_spectrum:
        raos[2:] = model["rao_linear"].values, model["rao"].values
        if outcome.runs:
            raos[:2] = [sea_rao(layout, run) for run in outcome.runs[::-1]]
    variables = {name: (("component", "gauge"), rao) for name, rao in zip(BY_FREQUENCY, raos, strict=True)}
    return {"frequency_hz": ("component", frequency), **variables}
