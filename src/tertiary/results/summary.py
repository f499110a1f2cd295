"""A result in brief, fit for JSON."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import xarray as xr

from tertiary.results.design_tables import limiting_row, worst_row
from tertiary.results.limiting import limits_of
from tertiary.results.long_term import LongTerm
from tertiary.results.outcomes import Outcome
from tertiary.results.quantities import columns_of
from tertiary.results.waves import each_wave, grouped_notices, notices_of

ASSUMPTION = (
    "In a sea state the run-up is a stationary, narrow-banded Gaussian process with Rayleigh crests. Maxima, their "
    "margins and exceedances are of the first harmonic. Only the crest estimate and the design values add the crest."
)


def _plain(value: Any) -> Any:
    """JSON has no NaN or infinity."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _pick(wave: xr.Dataset, names: dict[str, str], *index: int) -> dict[str, Any]:
    return {key: _plain(wave.variables[name].values.item(*index)) for key, name in names.items()}


def _wave_summary(wave: xr.Dataset) -> dict[str, Any]:
    columns = {"x_m": "gauge_x", "y_m": "gauge_y"} | columns_of("statistics")
    return {
        **_pick(wave, {"name": "wave", "kind": "kind", "direction_deg": "direction_deg", "height_m": "wave_height"}),
        **_pick(wave, {"period_s": "peak_period", "energy_left_out": "energy_left_out"}),
        "components": wave.sizes["frequency"],
        "inputs": json.loads(wave["description"].item()),
        "settings": _pick(wave, columns_of("settings")),
        **_pick(wave, {"converged": "converged", "iterations": "iterations"}),
        "residual": _plain(wave["residual"].values.item(-1)),
        "statistics": {str(name): _pick(wave, columns, index) for index, name in enumerate(wave["gauge"].values)},
        "worst": _pick(wave, columns_of("worst")),
        "warnings": [asdict(notice) for notice in notices_of(wave)],
    }


def _plain_row(row: dict[str, Any]) -> dict[str, Any]:
    return {key: _plain(value) for key, value in row.items()}


def summarize(result: xr.Dataset, outcomes: Sequence[Outcome], long_term: LongTerm) -> dict[str, Any]:
    """The content of `summary.json`. What is unknown or does not apply is None, as is the depth of deep water."""
    waves = list(each_wave(result))
    summaries = [_wave_summary(wave) for wave in waves]
    versions = {
        key.removesuffix("_version"): str(value) for key, value in result.attrs.items() if key.endswith("_version")
    }
    notices = grouped_notices(result) | long_term.grouped_notices
    return {
        "format_version": int(versions.pop("format")),
        "versions": versions,
        "case": result.attrs.get("case"),
        "title": result.attrs.get("title"),
        "converged": all(wave["converged"] for wave in summaries),
        "water": _pick(waves[0], {"depth_m": "water_depth", "density": "density", "gravity": "gravity"}),
        "hull": {"name": result.attrs["hull"], "panels": result.sizes["panel"], "floating": "dof" in result.dims},
        "assumption": ASSUMPTION,
        "warnings": [asdict(notice) | {"waves": names} for notice, names in notices.items()],
        "long_term": [
            {"group": value.name, "return_period_years": value.years, "worst": _plain_row(worst_row(value))}
            for value in long_term.values
        ],
        "limiting": [_plain_row(limiting_row(each)) for each in limits_of(outcomes)],
        "waves": summaries,
    }
