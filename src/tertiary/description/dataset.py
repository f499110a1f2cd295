"""A record as a dataset, with its statistics and warnings."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Floats
from tertiary.description import notices
from tertiary.description.record import Harmonics, Record
from tertiary.results import statistics
from tertiary.results.variables import as_linear, at_points, build_dataset, declared
from tertiary.theory.crest import sea_crest
from tertiary.theory.dispersion import wavenumber


def describe(record: Record) -> xr.Dataset:
    """An iterate that has not converged is no answer: its tertiary values are NaN."""
    sea, site = record.sea, record.site
    tertiary = record.tertiary or Harmonics(**{k: np.full_like(v, np.nan) for k, v in vars(record.linear).items()})
    linear, points = _at_points(record, record.linear), _at_points(record, tertiary)
    values = _inputs(record) | as_linear(_whole(record, record.linear, linear)) | _whole(record, tertiary, points)

    steepness = notices.local_steepness(sea, values["wavenumber"], np.fmax(points["rao"], linear["rao"]))
    in_range = values["converged"] and all(notice.code != "shallow_water" for notice in record.notices)
    points |= as_linear(linear) | {
        "lee": site.lee,
        "lag_deg": (points["phase_deg"] - linear["phase_deg"] + 180) % 360 - 180,
        "crest_valid": site.wall & (steepness <= notices.BREAKING_STEEPNESS) & in_range,
    }
    worst = _worst_station(points["relative_maximum"][: site.stations])
    found = [*notices.breaking(record, steepness), *notices.short_waves(sea, points["relative_rao"][:, worst])]
    found += [notices.worst_in_lee(values["worst_x"], values["worst_y"])] * values["worst_lee"]
    found = sorted(found + record.notices, key=lambda notice: notice.code != "not_converged")
    values["warnings"] = json.dumps([asdict(notice) for notice in found], ensure_ascii=False)
    return build_dataset(declared(values) | at_points(points, list(site.gauges.values()), site.stations), site.name)


def _inputs(record: Record) -> dict[str, Any]:
    sea, site = record.sea, record.site
    gauges, stations = site.points[list(site.gauges.values())], site.points[: site.stations]
    return record.facts | {
        "kind": sea.kind,
        "description": json.dumps(sea.description, ensure_ascii=False),
        "direction_deg": float(sea.direction_deg),
        "wave_height": sea.height,
        "peak_period": float(sea.peak_period),
        "energy_left_out": float(sea.energy_left_out),
        "frequency": sea.frequency_hz,
        "amplitude": sea.amplitude.copy(),
        "wavenumber": wavenumber(sea.omega, *record.water),
        "bin_width": sea.bin_width,
        "incident_spectrum": sea.amplitude**2 / (2 * sea.bin_width),
        "water_depth": float(record.water[0]),
        "gravity": float(record.water[1]),
        "self_interaction": record.self_interaction,
        "storm_duration": float(record.storm_duration),
        "freeboard": float(record.freeboard or np.nan),
        "gauge": list(site.gauges),
        "gauge_x": gauges[:, 0],
        "gauge_y": gauges[:, 1],
        "waterline_x": stations[:, 0],
        "waterline_y": stations[:, 1],
        "converged": record.tertiary is not None,
        "iterations": len(record.residuals),
        "iteration": np.arange(1, len(record.residuals) + 1),
        "residual": np.array(record.residuals),
    }


def _at_points(record: Record, harmonics: Harmonics) -> dict[str, Floats]:
    sea, freeboard = record.sea, record.freeboard or np.nan
    amplitude, rao, relative_rao = sea.amplitude[:, None], np.abs(harmonics.elevation), np.abs(harmonics.relative)
    absolute, relative = (
        statistics.of_spectrum(sea.frequency_hz, each * amplitude, record.storm_duration, freeboard)
        if sea.is_spectrum
        else statistics.of_components(each * amplitude)
        for each in (rao, relative_rao)
    )
    waves = (sea.omega, harmonics.incident * amplitude, harmonics.scattered * amplitude, harmonics.beta)
    rule = record.self_interaction
    return {
        "rao": rao,
        "phase_deg": np.angle(harmonics.elevation, deg=True),
        "spectrum": (rao * amplitude) ** 2 / (2 * sea.bin_width[:, None]),
        "significant_height": absolute.significant_height,
        "zero_crossing_period": absolute.zero_crossing_period,
        "maximum": absolute.maximum,
        "relative_rao": relative_rao,
        "relative_phase_deg": np.angle(harmonics.relative, deg=True),
        "relative_spectrum": (relative_rao * amplitude) ** 2 / (2 * sea.bin_width[:, None]),
        "relative_significant_height": relative.significant_height,
        "relative_zero_crossing_period": relative.zero_crossing_period,
        "relative_maximum": relative.maximum,
        "margin": freeboard - relative.maximum,
        "exceedances": relative.exceedances,
        "crest": sea_crest(*waves, absolute.maximum, *record.water, self_interaction=rule, gaussian=sea.is_spectrum),
    }


def _worst_station(heights: Floats) -> int:
    # Of points that are equal but for round-off, as on a symmetric hull, always take the first.
    return int(np.argmax(heights >= heights.max() * (1 - 1e-5)))


def _whole(record: Record, harmonics: Harmonics, points: dict[str, Floats]) -> dict[str, Any]:
    """What belongs to the hull as a whole: forces, motions and the worst point of the waterline."""
    heights = points["relative_maximum"][: record.site.stations]
    index = _worst_station(heights)
    known = bool(np.isfinite(heights[index]))
    x, y = record.site.points[index] if known else (np.nan, np.nan)
    values = {"force": np.abs(harmonics.forces), "force_phase_deg": np.angle(harmonics.forces, deg=True)}
    if "dof" in record.facts:
        values |= {"motion_rao": np.abs(harmonics.motions), "motion_phase_deg": np.angle(harmonics.motions, deg=True)}
    return values | {
        "worst_runup": heights.max(),
        "worst_margin": (record.freeboard or np.nan) - heights.max(),
        "worst_x": x,
        "worst_y": y,
        "worst_lee": known and bool(record.site.lee[index]),
    }
