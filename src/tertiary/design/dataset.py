"""A judged record as a dataset. Here, and only here, the theories become names."""

import json
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.design.assessment import Assessment, Runup
from tertiary.design.case_facts import CaseFacts
from tertiary.design.doubts import design_flags, emergences, is_too_shallow
from tertiary.design.levels import HalfDamping
from tertiary.design.limiting import Limit
from tertiary.design.notices import notices_of
from tertiary.design.places import Places, WorstPoint
from tertiary.design.record import Record, WaveFields
from tertiary.design.responses import directional_rao, fine_phases, in_band, rao_over_rays
from tertiary.design.statistics import most_probable_maximum
from tertiary.results.theories import Theory
from tertiary.results.variables import Variables, at_places, build_dataset, declared


def describe(record: Record) -> xr.Dataset:
    return dataset_of(Assessment(record))


def dataset_of(assessment: Assessment) -> xr.Dataset:
    record = assessment.record
    variables = declared(_sea(assessment) | _settings(record) | _geometry(record, assessment.places))
    variables |= declared(_fine_cells(record))
    for theory in Theory:
        runup = assessment.runup[theory]
        variables |= at_places(_by_frequency(runup) | vars(runup.levels), assessment.places.rows, theory)
        variables |= declared(_fine_response(runup) | _forces(runup) | _motions(runup) | _worst(runup), theory)
    variables |= _standing(assessment) | _half_damping(assessment)
    if record.fields is not None:
        variables |= _fields(record.fields)
    # A case fills these in, where it asks for them.
    variables |= CaseFacts().variables | Limit().variables
    bodies = json.dumps([asdict(body) for body in record.site.bodies], ensure_ascii=False)
    return build_dataset(variables, record.site.name).assign_attrs(bodies=bodies)


def _incident_spectrum(record: Record) -> Floats:
    return record.sea.amplitude**2 / (2 * record.sea.bin_width)


def _sea(assessment: Assessment) -> dict[str, Any]:
    record, sea = assessment.record, assessment.record.sea
    return {
        "wave": record.name,
        "group": record.group,
        "kind": sea.kind,
        "description": json.dumps(sea.description, ensure_ascii=False),
        "direction_deg": float(sea.direction_deg),
        "spreading_deg": sea.spreading_deg,
        "wave_height": sea.height,
        "peak_period": float(sea.peak_period),
        "peak_wavelength": record.numerics.peak_wavelength,
        "energy_left_out": float(sea.energy_left_out),
        "frequency": sea.frequency_hz,
        "amplitude": sea.amplitude.copy(),
        "ray_direction_deg": sea.rays_deg.copy(),
        "directional_amplitude": sea.amplitude[:, None] * np.sqrt(sea.shares),
        "wavenumber": assessment.wavenumber,
        "bin_width": sea.bin_width,
        "incident_spectrum": _incident_spectrum(record),
    }


def _settings(record: Record) -> dict[str, Any]:
    numerics, criteria = record.numerics, record.criteria
    return {
        "water_depth": float(record.water.depth),
        "gravity": float(record.water.gravity),
        "density": float(record.water.density),
        "gap_damping": float(record.water.gap_damping),
        "upwave": numerics.upwave,
        "half_width": numerics.half_width,
        "directions": numerics.directions,
        "points_per_wavelength": numerics.points_per_wavelength,
        "origin_x": numerics.origin[0],
        "origin_y": numerics.origin[1],
        "self_interaction": numerics.self_interaction,
        "tolerance": float(numerics.tolerance),
        "max_iterations": int(numerics.max_iterations),
        "storm_duration": criteria.storm_duration,
        "fractile": criteria.fractile,
        "asymmetry": criteria.asymmetry or np.nan,
        "converged": record.tertiary is not None,
        "iterations": len(record.residuals),
        "iteration": np.arange(1, len(record.residuals) + 1),
        "residual": np.array(record.residuals),
    }


def _geometry(record: Record, places: Places) -> dict[str, Any]:
    values = {
        "gauge": list(record.site.gauges),
        "gauge_x": places.x[places.gauges],
        "gauge_y": places.y[places.gauges],
        "waterline_x": places.x[places.stations],
        "waterline_y": places.y[places.stations],
        "waterline_ring": places.ring,
        "waterline_distance": places.distance,
        "center": record.shape.center,
        "hull_vertices": record.shape.vertices,
        "hull_faces": record.shape.faces,
        "force_dof": [dof.label for dof in record.force_dofs],
        "force_dof_name": [dof.name for dof in record.force_dofs],
        "force_dof_body": [dof.body for dof in record.force_dofs],
    }
    if record.site.hull_points:
        values |= {
            "point": list(record.site.hull_points),
            "point_x": places.x[places.hull_points],
            "point_y": places.y[places.hull_points],
            "point_z": places.freeboard[places.hull_points],
        }
    if record.site.gaps:
        pen_up = np.full((1, 2), np.nan)
        outlines = np.concatenate([part for gap in record.site.gaps for part in (gap.shape.exterior.coords, pen_up)])
        values |= {"gap_outline_x": outlines[:-1, 0], "gap_outline_y": outlines[:-1, 1]}
    if record.dofs:
        units = ["rad" if dof.rotational else "m" for dof in record.dofs]
        values |= {
            "dof": [dof.label for dof in record.dofs],
            "dof_name": [dof.name for dof in record.dofs],
            "dof_body": [dof.body for dof in record.dofs],
            "dof_unit": [f"{unit}/m" for unit in units],
            "motion_unit": units,
            "natural_period": [dof.natural_period for dof in record.dofs],
        }
    return values


def _phase_deg(record: Record, amplitudes: Complexes) -> Floats:
    """Of amplitudes (F, D, N). Waves from several directions have none."""
    phase = np.angle(amplitudes[:, 0], deg=True)
    return phase if record.sea.long_crested else np.full_like(phase, np.nan)


def _wrapped_deg(angle: Floats) -> Floats:
    return (angle + 180) % 360 - 180


def _by_frequency(runup: Runup) -> dict[str, Floats]:
    record, bins, harmonics = runup.record, runup.response.bins, runup.response.harmonics
    density = _incident_spectrum(record)[:, None]
    return {
        "rao": np.sqrt(bins.elevation),
        "phase_deg": _phase_deg(record, harmonics.elevation),
        "spectrum": bins.elevation * density,
        "relative_rao": runup.at_hull(np.sqrt(bins.relative)),
        "relative_phase_deg": runup.at_hull(_phase_deg(record, harmonics.relative)),
        "relative_spectrum": runup.at_hull(bins.relative * density),
    }


def _fine_cells(record: Record) -> dict[str, Floats]:
    """There are none but in a spectrum."""
    if (continuum := record.linear.continuum) is None:
        return dict.fromkeys(("fine_frequency", "fine_width", "fine_amplitude"), np.zeros(0))
    kept = in_band(record.sea, continuum)
    return {
        "fine_frequency": continuum.frequency_hz[kept],
        "fine_width": np.diff(continuum.edges_hz)[kept],
        "fine_amplitude": np.sqrt(2 * continuum.variance[kept]),
    }


def _fine_response(runup: Runup) -> dict[str, Floats]:
    """At the gauges: in each ray, and in each fine cell."""
    record, response, gauges = runup.record, runup.response, runup.places.gauges
    if record.linear.continuum is None:
        cells, phases = response.cells[:0, gauges], np.zeros((2, 0, len(gauges)))
    else:
        cells, phases = response.cells[:, gauges], fine_phases(record.sea, response, gauges)
    phase, relative_phase = _wrapped_deg(np.degrees(phases))
    has_relative = record.site.has_relative[gauges]
    return {
        "directional_rao": directional_rao(record.sea, response, gauges),
        "fine_rao": np.sqrt(cells.elevation),
        "fine_phase_deg": phase,
        "fine_relative_rao": np.where(has_relative, np.sqrt(cells.relative), np.nan),
        "fine_relative_phase_deg": np.where(has_relative, relative_phase, np.nan),
    }


def _forces(runup: Runup) -> dict[str, Floats]:
    return {
        "force": rao_over_rays(runup.response, lambda harmonics: harmonics.forces),
        "force_phase_deg": _phase_deg(runup.record, runup.response.harmonics.forces),
    }


def _motions(runup: Runup) -> dict[str, Floats]:
    record = runup.record
    if record.motions is None:
        return {}
    rao, own = rao_over_rays(runup.response, lambda harmonics: harmonics.motions), record.motions[runup.theory]
    if record.sea.is_spectrum:
        # A motion crosses zero upwards at a rate of σ_velocity / 2πσ (Rice 1945).
        rate = own.velocity_rms / (2 * np.pi * np.where(own.rms == 0, 1, own.rms))
        maximum = most_probable_maximum(own.rms**2, rate * record.criteria.storm_duration)
    else:
        maximum = record.sea.amplitude @ rao
    return {
        "motion_rao": rao,
        "motion_phase_deg": _phase_deg(record, runup.response.harmonics.motions),
        "motion_rms": own.rms,
        "motion_velocity_rms": own.velocity_rms,
        "motion_maximum": maximum,
        "added_damping": own.added_damping,
        "added_damping_fraction": own.added_fraction,
    }


def _worst(runup: Runup) -> dict[str, Any]:
    def named(prefix: str, worst: WorstPoint) -> dict[str, Any]:
        values = {"runup": worst.runup, "margin": worst.margin, "x": worst.x, "y": worst.y, "lee": worst.lee}
        return {prefix + name: value for name, value in values.items()}

    return {
        **named("worst_", runup.worst_first_harmonic),
        **named("worst_design_", runup.worst_on_waterline),
        "worst_design_station": runup.worst_on_waterline.row,
        "least_margin": runup.worst.margin,
    }


def _standing(assessment: Assessment) -> Variables:
    """What the two theories share: how the values were found, and how far they can be trusted."""
    record, site, places = assessment.record, assessment.record.site, assessment.places
    phases = assessment.runup.map(lambda runup: _phase_deg(record, runup.response.harmonics.elevation))
    in_range = assessment.converged and not is_too_shallow(assessment)
    flags, worst = design_flags(assessment), assessment.best.worst_on_waterline
    at_each = {
        "body": places.body,
        "lee": site.in_lee,
        "on_hull": site.on_hull,
        "local_freeboard": places.freeboard,
        "lag_deg": _wrapped_deg(phases.tertiary - phases.linear),
        "crest_valid": site.wall & ~assessment.breaking.too_steep & in_range,
        "design_method": assessment.best.crest.method,
        "design_valid": flags == "",
        "design_flags": flags,
        "emergences": emergences(assessment),
    }
    of_wave = {
        "freeboard": worst.freeboard,
        "worst_design_valid": flags[worst.row] == "",
        "worst_design_body": worst.body,
        "breaking_share": assessment.breaking.share.max(),
        "warnings": json.dumps([asdict(notice) for notice in notices_of(assessment)], ensure_ascii=False),
    }
    return at_places(at_each, places.rows) | declared(of_wave)


def _half_damping(assessment: Assessment) -> Variables:
    """All the waves on a floating hull have these, as NaN where roll does not matter."""
    if not assessment.record.dofs:
        return {}
    places = assessment.places
    half = assessment.half_damping or HalfDamping(*np.full((len(fields(HalfDamping)), len(places)), np.nan))
    at_each = {f"half_damping_{name}": values for name, values in vars(half).items()}
    least = {"half_damping_least_margin": places.worst(half.design_runup).margin}
    return at_places(at_each, places.rows) | declared(least)


def _fields(maps: WaveFields) -> Variables:
    variables = declared(
        {
            "along": maps.along,
            "across": maps.across,
            "field_frequency": maps.frequency_hz,
            "envelope": maps.envelope,
            "envelope_phase_deg": maps.envelope_phase_deg,
            "outgoing": maps.outgoing,
            "outgoing_direction_deg": maps.outgoing_direction_deg,
        }
    )
    for theory in Theory:
        variables |= declared(vars(maps.surface[theory]), theory)
    return variables
