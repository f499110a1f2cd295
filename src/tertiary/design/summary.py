"""A result in brief, fit for JSON."""

import json
import math
from dataclasses import asdict
from typing import Any

import xarray as xr

from tertiary.design.answer import Answer
from tertiary.design.files import Row, least_margins, limiting_row, standing_at, twins, worst_row
from tertiary.design.flags import codes_of
from tertiary.design.places import best_known
from tertiary.design.return_value import ReturnValue
from tertiary.design.verdict import Verdict
from tertiary.errors import Notice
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
    columns = {"x_m": "gauge_x", "y_m": "gauge_y"} | _present(wave, columns_of("statistics"))
    return {
        **_pick(wave, {"name": "wave", "kind": "kind", "direction_deg": "direction_deg", "height_m": "wave_height"}),
        **_pick(wave, {"period_s": "peak_period", "energy_left_out": "energy_left_out"}),
        "components": wave.sizes["frequency"],
        "inputs": json.loads(wave["description"].item()),
        "settings": _pick(wave, columns_of("settings")),
        **_pick(wave, {"converged": "converged", "iterations": "iterations"}),
        "residual": _plain(wave["residual"].values.item(-1)),
        "statistics": {str(name): _pick(wave, columns, index) for index, name in enumerate(wave["gauge"].values)},
        "worst": _pick(wave, _present(wave, columns_of("worst"))),
        "warnings": [asdict(notice) for notice in notices_of(wave)],
        "points": _points(wave),
    }


def _points(wave: xr.Dataset) -> dict[str, Any]:
    if "point" not in wave.dims:
        return {}
    columns = {"x_m": "point_x", "y_m": "point_y", "z_m": "point_z"} | _present(
        wave, columns_of("statistics", at="point")
    )
    return {str(name): _pick(wave, columns, index) for index, name in enumerate(wave["point"].values)}


def _present(wave: xr.Dataset, columns: dict[str, str]) -> dict[str, str]:
    """A result lacks what does not apply to it, as a fixed hull lacks the damping."""
    return {column: name for column, name in columns.items() if name in wave.variables}


def _plain_row(row: Row) -> dict[str, Any]:
    return {key: _plain(value) for key, value in row.items()}


def _verdict(verdict: Verdict) -> dict[str, Any]:
    point, half = verdict.point, verdict.half_damping
    row: Row = {
        "wave": verdict.wave.sea.name,
        "return_period_years": verdict.years or math.nan,
        "body": point.body,
        "point": point.point,
        "x_m": point.x,
        "y_m": point.y,
        "freeboard_m": point.freeboard,
        **twins("design_runup_m", verdict.worst.map(lambda worst: worst.runup)),
        **twins("design_margin_m", verdict.worst.map(lambda worst: worst.margin)),
        "half_damping_design_margin_m": math.nan if half is None else half.margin,
        "complete": not verdict.at_least,
        "design_flags": codes_of(verdict.flags),
        "added_share": verdict.added_share,
        "warnings": " ".join(dict.fromkeys(notice.code for notice in verdict.bearing)),
    }
    return _plain_row(row)


def _return_value(value: ReturnValue) -> dict[str, Any]:
    worst = worst_row(value) | standing_at(value, best_known(value.worst_on_waterline).row) | least_margins(value)
    return {"group": value.name, "return_period_years": value.years, "worst": _plain_row(worst)}


def summarize(result: xr.Dataset, answer: Answer) -> dict[str, Any]:
    """The content of `summary.json`. What is unknown or does not apply is None, as is the depth of deep water."""
    waves = list(each_wave(result))
    summaries = [_wave_summary(wave) for wave in waves]
    versions = {
        key.removesuffix("_version"): str(value) for key, value in result.attrs.items() if key.endswith("_version")
    }
    notices: dict[Notice, list[str]] = grouped_notices(result) | {notice: [] for notice in answer.long_term.notices}
    return {
        "format_version": int(versions.pop("format")),
        "versions": versions,
        "case": result.attrs.get("case"),
        "title": result.attrs.get("title"),
        "converged": all(wave["converged"] for wave in summaries),
        "water": _pick(waves[0], {"depth_m": "water_depth", "density": "density", "gravity": "gravity"}),
        "hull": {"name": result.attrs["hull"], "panels": result.sizes["panel"], "floating": "dof" in result.dims},
        "governing": answer.governing and _verdict(answer.governing),
        "bodies": [_verdict(verdict) for verdict in answer.by_body],
        "points": [_verdict(verdict) for verdict in answer.points],
        "assumption": ASSUMPTION,
        "warnings": [asdict(notice) | {"waves": names} for notice, names in notices.items()],
        "long_term": [_return_value(value) for value in answer.long_term.values],
        "limiting": [_plain_row(limiting_row(each)) for each in answer.limits],
        "waves": summaries,
    }
