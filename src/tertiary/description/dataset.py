"""A record as a dataset, with its statistics and warnings."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.description import design, notices
from tertiary.description.record import Record
from tertiary.description.spectra import Response, directional_raos, fine_variables, responses
from tertiary.results.variables import _DECLARED, as_linear, build_dataset
from tertiary.theory.dispersion import wavenumber

_AT_THE_HULL = ("relative_", "margin", "exceedances", "design_", "fractile_")


def describe(record: Record) -> xr.Dataset:
    site, (before, after) = record.site, responses(record)
    linear, points = _at_points(record, before), _at_points(record, after)
    values = _inputs(record) | as_linear(_whole(record, before, linear)) | _whole(record, after, points)
    fine, fine_linear = fine_variables(record, before, after)
    values |= fine | as_linear(fine_linear)
    values["directional_rao_linear"], values["directional_rao"] = directional_raos(record, after)

    breaking = notices.Breaking.of(record.sea, values["wavenumber"], np.fmax(points["rao"], linear["rao"]))
    in_range = values["converged"] and all(notice.code != "shallow_water" for notice in record.notices)
    methods, deck = design.design_methods(record), record.criteria.freeboard_at(site.points)
    points |= as_linear(linear) | {
        "lee": site.lee,
        "lag_deg": (points["phase_deg"] - linear["phase_deg"] + 180) % 360 - 180,
        "crest_valid": site.wall & ~breaking.too_steep & in_range,
        "design_valid": (methods != "open_water")
        & ~site.lee
        & ~breaking.at
        & in_range
        & (site.on_hull | (not site.moves)),
        "design_method": methods,
        "local_freeboard": np.where(site.on_hull | (not site.moves), deck, np.nan),
        "on_hull": site.on_hull,
    }
    worst = values["worst_design_station" if values["converged"] else "worst_design_station_linear"]
    values |= {"freeboard": deck[worst], "worst_design_valid": points["design_valid"][worst]}
    values["breaking_share"] = breaking.share.max()

    found = [*breaking.notices(site), *notices.band_limits(record, after if values["converged"] else before, worst)]
    found += notices.long_crested(record.sea, values["worst_runup"] / (values["worst_runup_linear"] or np.nan))
    for prefix in [prefix for prefix in ("worst_design", "worst") if values[f"{prefix}_lee"]][:1]:
        found.append(notices.worst_in_lee(values[f"{prefix}_x"], values[f"{prefix}_y"]))
    found = sorted(found + record.notices, key=lambda notice: notice.code != "not_converged")
    values["warnings"] = json.dumps([asdict(notice) for notice in found], ensure_ascii=False)
    return build_dataset(declared(values) | at_points(points, list(site.gauges.values()), site.stations), site.name)


def _inputs(record: Record) -> dict[str, Any]:
    sea, site, criteria = record.sea, record.site, record.criteria
    gauges, stations = site.points[list(site.gauges.values())], site.points[: site.stations]
    return record.facts | {
        "kind": sea.kind,
        "description": json.dumps(sea.description, ensure_ascii=False),
        "direction_deg": float(sea.direction_deg),
        "spreading_deg": sea.spreading_deg,
        "wave_height": sea.height,
        "peak_period": float(sea.peak_period),
        "energy_left_out": float(sea.energy_left_out),
        "frequency": sea.frequency_hz,
        "amplitude": sea.amplitude.copy(),
        "ray_direction_deg": sea.rays_deg.copy(),
        "directional_amplitude": sea.amplitude[:, None] * np.sqrt(sea.shares),
        "wavenumber": wavenumber(sea.omega, *record.water),
        "bin_width": sea.bin_width,
        "incident_spectrum": sea.amplitude**2 / (2 * sea.bin_width),
        "water_depth": float(record.water[0]),
        "gravity": float(record.water[1]),
        "self_interaction": record.self_interaction,
        "storm_duration": criteria.storm_duration,
        "fractile": criteria.fractile,
        "asymmetry": criteria.asymmetry or np.nan,
        "gauge": list(site.gauges),
        "gauge_x": gauges[:, 0],
        "gauge_y": gauges[:, 1],
        "waterline_x": stations[:, 0],
        "waterline_y": stations[:, 1],
        "converged": record.tertiary is not None,
        "iterations": len(record.residuals),
        "iteration": np.arange(1, len(record.residuals) + 1),
        "residual": np.array(record.residuals),
        # A case fills these in, where it asks for them.
        **dict.fromkeys(("probability", "limiting_hs", "limiting_hs_linear"), np.nan),
        **dict.fromkeys(("climate", "limiting_status", "limiting_family"), ""),
        "return_periods": "[]",
    }


def _phase(values: Complexes, record: Record) -> Floats:
    """Degrees. Waves from several directions have none."""
    return np.angle(values[:, 0], deg=True) + (0 if record.sea.long_crested else np.nan)


def _at_points(record: Record, response: Response) -> dict[str, Floats]:
    sea, site, harmonics = record.sea, record.site, response.harmonics
    absolute = design.statistics_of(record, response, response.cells.elevation)
    relative = design.statistics_of(record, response, response.cells.relative)
    runup, deck = (
        design.design_runup(record, response, relative.fractile_level),
        record.criteria.freeboard_at(site.points),
    )
    density = (sea.amplitude**2 / (2 * sea.bin_width))[:, None]
    values = {
        "rao": np.sqrt(response.bins.elevation),
        "phase_deg": _phase(harmonics.elevation, record),
        "spectrum": response.bins.elevation * density,
        "significant_height": absolute.significant_height,
        "zero_crossing_period": absolute.zero_crossing_period,
        "maximum": absolute.maximum,
        "relative_rao": np.sqrt(response.bins.relative),
        "relative_phase_deg": _phase(harmonics.relative, record),
        "relative_spectrum": response.bins.relative * density,
        "relative_significant_height": relative.significant_height,
        "relative_zero_crossing_period": relative.zero_crossing_period,
        "relative_maximum": relative.maximum,
        "margin": deck - relative.maximum,
        "exceedances": relative.exceedances,
        "crest": design.most_probable_crest(record, response, absolute.maximum),
        "fractile_level": relative.fractile_level,
        "design_runup": runup,
        "design_margin": deck - runup,
    }
    # Away from a hull that moves, its motion would be that of a lever reaching out over the water.
    off_hull = np.where(site.moves & ~site.on_hull, np.nan, 0)
    return {name: value + off_hull if name.startswith(_AT_THE_HULL) else value for name, value in values.items()}


def worst_point(record: Record, heights: Floats) -> dict[str, Any]:
    """The station where these heights come nearest to the deck; without a freeboard, where they are greatest."""
    site = record.site
    deck = record.criteria.freeboard_at(site.points[: site.stations])
    extra = np.nan_to_num(deck - deck.min())
    score = heights[: site.stations] - extra
    if not np.isfinite(highest := score.max()):
        return dict.fromkeys(("runup", "margin", "x", "y"), np.nan) | {"lee": False, "station": -1}
    # Of points that are equal but for round-off, as on a symmetric hull, always take the first.
    index = int(np.argmax(score >= highest - 1e-5 * abs(highest)))
    (x, y), lee = site.points[index], bool(site.lee[index])
    return {
        "runup": highest + extra[index],
        "margin": deck.min() - highest,
        "x": x,
        "y": y,
        "lee": lee,
        "station": index,
    }


def _whole(record: Record, response: Response, points: dict[str, Floats]) -> dict[str, Any]:
    """What belongs to the hull as a whole: forces, motions and the worst point of the waterline."""
    harmonics, exact = response.harmonics, record.by_ray or record.linear

    def size(name: str) -> Floats:
        own, before, whole = (h.mean(np.abs(getattr(h, name)) ** 2) for h in (harmonics, record.linear, exact))
        return np.sqrt(np.where(before > 0, own / np.where(before > 0, before, 1) * whole, own + whole))

    highest, chosen = worst_point(record, points["relative_maximum"]), worst_point(record, points["design_runup"])
    values = {"force": size("forces"), "force_phase_deg": _phase(harmonics.forces, record)}
    if "dof" in record.facts:
        values |= {"motion_rao": size("motions"), "motion_phase_deg": _phase(harmonics.motions, record)}
    return values | {
        "worst_runup": highest["runup"],
        "worst_margin": highest["margin"],
        "worst_x": highest["x"],
        "worst_y": highest["y"],
        "worst_lee": highest["lee"],
        "worst_design_runup": chosen["runup"],
        "worst_design_margin": chosen["margin"],
        "worst_design_x": chosen["x"],
        "worst_design_y": chosen["y"],
        "worst_design_lee": chosen["lee"],
        "worst_design_station": chosen["station"],
    }


def declared(values: dict[str, Any]) -> Any:
    return {name: (_DECLARED[name].quantity.dims, value) for name, value in values.items()}


def at_points(values: dict[str, Any], gauges: list[int], stations: int) -> Any:
    variables = declared({name: value[..., gauges] for name, value in values.items()})
    for name, value in values.items():
        if (quantity := _DECLARED[name].quantity).everywhere:
            variables[f"waterline_{name}"] = (quantity.dims_at("waterline"), value[..., :stations])
    return variables
