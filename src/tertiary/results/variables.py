"""The variables of a result, with their units and meanings."""

from importlib.metadata import version
from typing import Any

import xarray as xr

from tertiary.version import __version__

FORMAT_VERSION = 1

Variables = dict[str, tuple[tuple[str, ...], Any]]

CONVENTIONS = (
    "SI units, z up from the still water. Time factor exp(-i omega t). A wave's direction is where it travels, 0 "
    "being +x. Phases are against the undisturbed incident wave at the origin; a larger phase is a later crest. "
    "'along' and 'across' are wave axes, from (origin_x, origin_y). Names with '_linear' hold linear theory; "
    "their tertiary twins are NaN where the iteration did not converge."
)

# A name may also carry "waterline_" before it and "_linear" in it.
_MEANINGS = {
    "wave": ("", "name of the wave"),
    "group": ("", "name of the sweep that the wave belongs to"),
    "kind": ("", "kind of wave"),
    "description": ("", "the wave's inputs, as JSON"),
    "warnings": ("", "list of code and message, as JSON"),
    "direction_deg": ("degree", "direction that the waves travel towards"),
    "wave_height": ("m", "height of a regular wave; otherwise Hs of the whole input"),
    "peak_period": ("s", "period, or peak period"),
    "peak_wavelength": ("m", "linear wavelength at the peak period"),
    "energy_left_out": ("1", "fraction of the sea's energy outside the band"),
    "frequency": ("Hz", "frequency"),
    "amplitude": ("m", "incident amplitude"),
    "wavenumber": ("rad/m", "linear wavenumber"),
    "bin_width": ("Hz", "width of the spectrum's bin"),
    "incident_spectrum": ("m2/Hz", "incident spectral density"),
    "gauge": ("", "name of the gauge"),
    "gauge_x": ("m", "x of the gauge"),
    "gauge_y": ("m", "y of the gauge"),
    "x": ("m", "x on the waterline"),
    "y": ("m", "y on the waterline"),
    "ring": ("1", "which ring of the waterline"),
    "distance": ("m", "distance along the ring"),
    "lee": ("", "sheltered by the hull, where tertiary results mean little"),
    "rao": ("m/m", "run-up over incident amplitude"),
    "phase_deg": ("degree", "phase of the run-up"),
    "lag_deg": ("degree", "tertiary phase minus linear phase, positive when the crest comes later"),
    "relative_rao": ("m/m", "run-up minus the hull's vertical motion, over incident amplitude"),
    "relative_phase_deg": ("degree", "phase of the relative run-up"),
    "spectrum": ("m2/Hz", "spectral density of the run-up"),
    "relative_spectrum": ("m2/Hz", "spectral density of the relative run-up"),
    "significant_height": ("m", "significant height of the run-up, crest to trough"),
    "relative_significant_height": ("m", "significant height of the relative run-up, crest to trough"),
    "zero_crossing_period": ("s", "zero-crossing period of the run-up"),
    "relative_zero_crossing_period": ("s", "zero-crossing period of the relative run-up"),
    "maximum": ("m", "highest first-harmonic run-up; in a sea state, the most probable maximum"),
    "relative_maximum": ("m", "highest first-harmonic relative run-up; in a sea state, the most probable maximum"),
    "margin": ("m", "freeboard minus the highest relative run-up"),
    "exceedances": ("1", "expected number of relative crests above the freeboard"),
    "crest": ("m", "estimate of the highest run-up with second-order bound waves"),
    "crest_valid": ("", "whether the crest estimate's assumptions hold"),
    "worst_runup": ("m", "largest relative maximum round the waterline"),
    "worst_margin": ("m", "freeboard minus the worst run-up"),
    "worst_x": ("m", "x of the worst run-up"),
    "worst_y": ("m", "y of the worst run-up"),
    "worst_lee": ("", "whether the worst run-up is in the lee"),
    "dof": ("", "degree of freedom"),
    "dof_unit": ("", "unit of the motion's RAO"),
    "motion_rao": ("m/m or rad/m", "motion over incident amplitude"),
    "motion_phase_deg": ("degree", "phase of the motion"),
    "force_dof": ("", "direction of the force or moment"),
    "force": ("N/m or N m/m", "first-harmonic excitation over incident amplitude"),
    "force_phase_deg": ("degree", "phase of the excitation"),
    "center": ("m", "point that motions and moments are about"),
    "along": ("m", "distance along the waves"),
    "across": ("m", "distance across the waves"),
    "origin_x": ("m", "x of the origin of the wave axes"),
    "origin_y": ("m", "y of the origin of the wave axes"),
    "field_frequency": ("Hz", "frequency"),
    "elevation": ("m/m", "incident plus outgoing wave, over incident amplitude"),
    "elevation_phase_deg": ("degree", "phase of the elevation"),
    "height_ratio": ("m/m", "local over incident wave height, all components together"),
    "envelope": ("1", "modulus of the incident wave's envelope"),
    "envelope_phase_deg": ("degree", "phase of the envelope"),
    "outgoing": ("m/m", "propagating part of the scattered wave, over incident amplitude"),
    "outgoing_direction_deg": ("degree", "direction of the outgoing wave, from the incident wave's"),
    "converged": ("", "whether the iteration met its tolerance"),
    "iterations": ("1", "number of passes"),
    "iteration": ("1", "pass"),
    "residual": ("1", "largest change of the envelope at the hull"),
    "upwave": ("m", "distance from the start of the march to the hull"),
    "half_width": ("m", "distance from the centreline to the side walls"),
    "points_per_wavelength": ("1", "grid points in the shortest wavelength"),
    "self_interaction": ("", "rule for a component's effect on itself"),
    "tolerance": ("1", "tolerance on the residual"),
    "max_iterations": ("1", "most passes allowed"),
    "water_depth": ("m", "water depth"),
    "density": ("kg/m3", "density of the water"),
    "gravity": ("m/s2", "acceleration of gravity"),
    "storm_duration": ("s", "duration of the sea state, for maxima"),
    "freeboard": ("m", "height of the deck above the still water"),
    "hull_vertices": ("m", "vertices of the wetted surface"),
    "hull_faces": ("1", "vertices of each panel; a triangle repeats its last"),
}

_COORDINATES = ("wave", "waterline_x", "waterline_y", "waterline_ring", "waterline_distance", "dof_unit")


def attributes_of(name: str) -> dict[str, str]:
    units, meaning = _MEANINGS[name.removeprefix("waterline_").replace("_linear", "")]
    described = {"long_name": f"{meaning} (linear theory)" if "_linear" in name else meaning}
    return described | {"units": units} if units else described


def build_dataset(variables: Variables, hull_name: str) -> xr.Dataset:
    """A result, with units, conventions and versions."""
    attrs = {
        "format_version": FORMAT_VERSION,
        "conventions": CONVENTIONS,
        "hull": hull_name,
        "tertiary_version": __version__,
    }
    attrs |= {f"{package}_version": version(package) for package in ("capytaine", "numpy", "scipy")}
    described = {name: (dims, values, attributes_of(name)) for name, (dims, values) in variables.items()}
    return xr.Dataset(described, attrs=attrs).set_coords([name for name in _COORDINATES if name in variables])
