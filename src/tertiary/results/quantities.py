"""Every quantity of a result, declared once: name, unit, meaning, dimensions, linear twin and columns."""

from dataclasses import dataclass
from typing import Literal

from tertiary.results.theories import Theory

At = Literal["gauge", "waterline", "point"]
"""Where a quantity of a place is kept: at the gauges, round the waterline, or at the points fixed to a hull."""
DIMENSION_AT: dict[At, str] = {"gauge": "gauge", "waterline": "station", "point": "point"}

Dims = tuple[str, ...]

_F, _GAUGE, _STATION, _MAP = ("frequency",), ("gauge",), ("station",), ("along", "across")
_F_GAUGE, _F_DOF, _F_FORCE = (*_F, *_GAUGE), (*_F, "dof"), (*_F, "force_dof")
_RAY, _FINE, _FINE_GAUGE = ("ray_direction_deg",), ("fine_frequency",), ("fine_frequency", *_GAUGE)
_FIELD = ("field_frequency", *_MAP)
_POINT, _DOF, _FORCE = ("point",), ("dof",), ("force_dof",)
_UNIT_SUFFIXES = ("_m2_per_hz", "_deg", "_m", "_s")


def name_at(name: str, at: At) -> str:
    return name if at == "gauge" else f"{at}_{name}"


@dataclass(frozen=True)
class Quantity:
    name: str
    unit: str
    meaning: str
    dims: Dims
    linear: str
    """The name of its twin in linear theory, if it has one."""
    everywhere: bool
    """Whether this quantity of the gauges is also kept with "waterline_" and "point_" before its names."""
    columns: dict[str, str]
    """Its column in each table that has it. The twin's column has "_linear" before the unit."""

    def variable(self, theory: Theory | None = None, at: At = "gauge") -> str:
        """Its name in a dataset."""
        if theory is Theory.LINEAR and not self.linear:
            raise KeyError(f"{self.name} has no linear twin")
        if at != "gauge" and not self.everywhere:
            raise KeyError(f"{self.name} is not kept at the {at}")
        return name_at(self.linear if theory is Theory.LINEAR else self.name, at)

    def dims_at(self, at: At) -> Dims:
        return tuple(DIMENSION_AT[at] if dim == "gauge" else dim for dim in self.dims)


def _q(name: str, unit: str, meaning: str, dims: Dims = (), linear: str = "", **columns: str) -> Quantity:
    return Quantity(name, unit, meaning, dims, linear, False, columns)


def _point(name: str, unit: str, meaning: str, dims: Dims = _GAUGE, linear: str = "", **columns: str) -> Quantity:
    return Quantity(name, unit, meaning, dims, linear, True, columns)


# The order is that of the columns. Scripts may count columns, so a new quantity goes at the end of `_ADDED`.
# fmt: off
_FIRST = (
    _q("wave", "", "name of the wave"),
    _q("group", "", "name of the sweep that the wave belongs to"),
    _q("kind", "", "kind of wave"),
    _q("description", "", "the wave's inputs, as JSON"),
    _q("warnings", "", "list of code and message, as JSON"),
    _q("direction_deg", "degree", "direction that the waves travel towards"),
    _q("wave_height", "m", "height of a regular wave; otherwise Hs of the whole input"),
    _q("peak_period", "s", "period, or peak period"),
    _q("peak_wavelength", "m", "linear wavelength at the peak period"),
    _q("energy_left_out", "1", "fraction of the sea's energy outside the band"),
    _q("frequency", "Hz", "frequency", _F),
    _q("amplitude", "m", "incident amplitude", _F),
    _q("wavenumber", "rad/m", "linear wavenumber", _F),
    _q("bin_width", "Hz", "width of the spectrum's bin", _F),
    _q("incident_spectrum", "m2/Hz", "incident spectral density", _F),
    _q("gauge", "", "name of the gauge", _GAUGE),
    _q("gauge_x", "m", "x of the gauge", _GAUGE),
    _q("gauge_y", "m", "y of the gauge", _GAUGE),
    _q("waterline_x", "m", "x on the waterline", _STATION),
    _q("waterline_y", "m", "y on the waterline", _STATION),
    _q("waterline_ring", "1", "which ring of the waterline", _STATION),
    _q("waterline_distance", "m", "distance along the ring", _STATION),
    _point("rao", "m/m", "run-up over incident amplitude", _F_GAUGE, "rao_linear", rao="rao"),
    _point("lag_deg", "degree", "tertiary phase minus linear phase, positive when the crest comes later", _F_GAUGE,
           rao="lag_deg"),
    _point("relative_rao", "m/m", "run-up minus the hull's vertical motion, over incident amplitude", _F_GAUGE,
           "relative_rao_linear", rao="relative_rao"),
    _q("phase_deg", "degree", "phase of the run-up", _F_GAUGE, "phase_linear_deg", rao="phase_deg"),
    _q("relative_phase_deg", "degree", "phase of the relative run-up", _F_GAUGE, "relative_phase_linear_deg"),
    _q("spectrum", "m2/Hz", "spectral density of the run-up", _F_GAUGE, "spectrum_linear", rao="spectrum_m2_per_hz"),
    _q("relative_spectrum", "m2/Hz", "spectral density of the relative run-up", _F_GAUGE, "relative_spectrum_linear",
       rao="relative_spectrum_m2_per_hz"),
    _point("significant_height", "m", "significant height of the run-up, crest to trough",
           linear="significant_height_linear", statistics="significant_height_m"),
    _point("zero_crossing_period", "s", "zero-crossing period of the run-up",
           linear="zero_crossing_period_linear", statistics="zero_crossing_period_s"),
    _point("maximum", "m", "highest first-harmonic run-up; in a sea state, the most probable maximum",
           linear="maximum_linear", statistics="maximum_m"),
    _point("relative_significant_height", "m", "significant height of the relative run-up, crest to trough",
           linear="relative_significant_height_linear", statistics="relative_significant_height_m"),
    _point("relative_zero_crossing_period", "s", "zero-crossing period of the relative run-up",
           linear="relative_zero_crossing_period_linear", statistics="relative_zero_crossing_period_s"),
    _point("relative_maximum", "m", "highest first-harmonic relative run-up; in a sea state, the most probable maximum",
           linear="relative_maximum_linear", statistics="relative_maximum_m"),
    _point("margin", "m", "freeboard minus the highest relative run-up",
           linear="margin_linear", statistics="margin_m"),
    _point("exceedances", "1", "expected number of relative crests above the freeboard",
           linear="exceedances_linear", statistics="exceedances"),
    _point("crest", "m", "estimate of the highest run-up with second-order bound waves",
           linear="crest_linear", statistics="crest_m"),
    _point("crest_valid", "", "whether the crest estimate's assumptions hold", statistics="crest_valid"),
    _point("lee", "", "sheltered by the hull, where tertiary results mean little",
           rao="lee", statistics="lee"),
    _q("worst_runup", "m", "relative maximum at the waterline's worst point", (), "worst_runup_linear",
       worst="runup_m"),
    _q("worst_margin", "m", "freeboard minus the worst run-up", (), "worst_margin_linear",
       worst="margin_m"),
    _q("worst_x", "m", "x of the worst run-up", (), "worst_x_linear", worst="x_m"),
    _q("worst_y", "m", "y of the worst run-up", (), "worst_y_linear", worst="y_m"),
    _q("worst_lee", "", "whether the worst run-up is in the lee", (), "worst_lee_linear", worst="lee"),
    _q("dof", "", "degree of freedom", ("dof",)),
    _q("motion_rao", "m/m or rad/m", "motion over incident amplitude", _F_DOF, "motion_rao_linear", motions="rao"),
    _q("dof_unit", "", "unit of the motion's RAO", ("dof",), motions="unit"),
    _q("motion_phase_deg", "degree", "phase of the motion", _F_DOF, "motion_phase_linear_deg", motions="phase_deg"),
    _q("force_dof", "", "direction of the force or moment", ("force_dof",)),
    _q("force", "N/m or N m/m", "first-harmonic excitation over incident amplitude", _F_FORCE, "force_linear",
       forces="force"),
    _q("force_phase_deg", "degree", "phase of the excitation", _F_FORCE, "force_phase_linear_deg", forces="phase_deg"),
    _q("center", "m", "point that motions and moments are about", ("xyz",)),
    _q("along", "m", "distance along the waves", ("along",)),
    _q("across", "m", "distance across the waves", ("across",)),
    _q("origin_x", "m", "x of the origin of the wave axes"),
    _q("origin_y", "m", "y of the origin of the wave axes"),
    _q("field_frequency", "Hz", "frequency", ("field_frequency",)),
    _q("elevation", "m/m", "incident plus outgoing wave, over incident amplitude", _FIELD, "elevation_linear"),
    _q("elevation_phase_deg", "degree", "phase of the elevation", _FIELD, "elevation_linear_phase_deg"),
    _q("height_ratio", "m/m", "local over incident wave height, all components together", _MAP, "height_ratio_linear"),
    _q("envelope", "1", "modulus of the incident wave's envelope", _FIELD),
    _q("envelope_phase_deg", "degree", "phase of the envelope", _FIELD),
    _q("outgoing", "m/m", "propagating part of the scattered wave, over incident amplitude", _FIELD),
    _q("outgoing_direction_deg", "degree", "direction of the outgoing wave, from the incident wave's", _FIELD),
    _q("converged", "", "whether the iteration met its tolerance"),
    _q("iterations", "1", "number of passes"),
    _q("iteration", "1", "pass", ("iteration",)),
    _q("residual", "1", "largest change of the envelope at the hull", ("iteration",)),
    _q("upwave", "m", "distance from the start of the march to the hull", settings="upwave_m"),
    _q("half_width", "m", "distance from the centreline to the sides of the grid", settings="half_width_m"),
    _q("points_per_wavelength", "1", "grid points in the shortest wavelength", settings="points_per_wavelength"),
    _q("self_interaction", "", "rule for a component's effect on itself", settings="self_interaction"),
    _q("tolerance", "1", "tolerance on the residual", settings="tolerance"),
    _q("max_iterations", "1", "most passes allowed", settings="max_iterations"),
    _q("water_depth", "m", "water depth"),
    _q("density", "kg/m3", "density of the water"),
    _q("gravity", "m/s2", "acceleration of gravity"),
    _q("storm_duration", "s", "duration of the sea state, for maxima", settings="storm_duration_s"),
    _q("freeboard", "m", "height of the deck above the still water", settings="freeboard_m"),
    _q("hull_vertices", "m", "vertices of the wetted surface", ("vertex", "xyz")),
    _q("hull_faces", "1", "vertices of each panel; a triangle repeats its last", ("panel", "corner")),
)
_ADDED = (
    _point("design_runup", "m", "relative run-up at the fractile, with its second-order crest",
           linear="design_runup_linear", statistics="design_runup_m"),
    _point("design_margin", "m", "local freeboard minus the design run-up",
           linear="design_margin_linear", statistics="design_margin_m"),
    _point("fractile_level", "m", "first-harmonic relative run-up that the fractile of storms stay below",
           linear="fractile_level_linear", statistics="fractile_level_m"),
    _point("local_freeboard", "m", "height of the deck above the still water", statistics="local_freeboard_m"),
    _point("design_method", "", "how the design crest is found: diffraction, wall, open_water or asymmetry",
           statistics="design_method"),
    _point("design_valid", "", "whether the design crest's assumptions hold",
           statistics="design_valid"),
    _q("on_hull", "", "whether the gauge is at the hull", _GAUGE, statistics="on_hull"),
    _q("worst_design_runup", "m", "design run-up where the design margin is least", (), "worst_design_runup_linear",
       worst="design_runup_m"),
    _q("worst_design_margin", "m", "least design margin round the waterline", (), "worst_design_margin_linear",
       worst="design_margin_m"),
    _q("worst_design_x", "m", "x of the least design margin", (), "worst_design_x_linear", worst="design_x_m"),
    _q("worst_design_y", "m", "y of the least design margin", (), "worst_design_y_linear", worst="design_y_m"),
    _q("worst_design_lee", "", "whether the least design margin is in the lee", (), "worst_design_lee_linear",
       worst="design_lee"),
    _q("worst_design_station", "1", "station of the least design margin; -1 if unknown", (),
       "worst_design_station_linear"),
    _q("worst_design_valid", "", "whether the design crest's assumptions hold there",
       worst="design_valid"),
    _q("fractile", "1", "share of storms that stay below the design level", settings="fractile"),
    _q("asymmetry", "1", "factor on the water's elevation, in place of second-order waves", settings="asymmetry"),
    _q("breaking_share", "1", "share of the waves that pass the breaking slope, where they are steepest"),
    _q("probability", "1", "the sea state's share of its climate"),
    _q("climate", "", "the scatter diagram within which the probability counts"),
    _q("return_periods", "", "return periods in years, as JSON"),
    _q("limiting_hs", "m", "Hs, or height of a regular wave, at which the least design margin is zero", (),
       "limiting_hs_linear"),
    _q("limiting_status", "", "how the search for the limiting Hs ended"),
    _q("limiting_family", "", "the first of the waves that differ only in height"),
    _q("spreading_deg", "degree", "circular spread of the sea's directions"),
    _q("directions", "1", "directions at each frequency in the lens's main sector", settings="directions"),
    _q("ray_direction_deg", "degree", "direction that a ray travels towards", _RAY),
    _q("directional_amplitude", "m", "incident amplitude in each ray", (*_F, *_RAY)),
    _q("directional_rao", "m/m", "run-up over incident amplitude in each ray", (*_F, *_RAY, *_GAUGE),
       "directional_rao_linear"),
    _q("fine_frequency", "Hz", "frequency, on the fine cells of the statistics", _FINE),
    _q("fine_width", "Hz", "width of the fine cell", _FINE),
    _q("fine_amplitude", "m", "incident amplitude in the fine cell", _FINE),
    _q("fine_rao", "m/m", "run-up over incident amplitude", _FINE_GAUGE, "fine_rao_linear"),
    _q("fine_relative_rao", "m/m", "relative run-up over incident amplitude", _FINE_GAUGE, "fine_relative_rao_linear"),
    _q("fine_phase_deg", "degree", "phase of the run-up in one of the cell's rays", _FINE_GAUGE,
       "fine_phase_linear_deg"),
    _q("fine_relative_phase_deg", "degree", "phase of the relative run-up in one of the cell's rays", _FINE_GAUGE,
       "fine_relative_phase_linear_deg"),
    _point("body", "", "the body that the place belongs to; for a gauge, the nearest", rao="body", statistics="body"),
    _point("design_flags", "", "the causes for which the design crest is not valid", statistics="design_flags"),
    _point("crest_factor", "1", "a crest whose first harmonic is x stands at factor x + curvature x^2",
           linear="crest_factor_linear"),
    _point("crest_curvature", "1/m", "a crest whose first harmonic is x stands at factor x + curvature x^2",
           linear="crest_curvature_linear"),
    _point("emergences", "1", "expected number of troughs that bare the hull's bottom", statistics="emergences"),
    _point("half_damping_design_runup", "m", "design run-up with half the added roll damping",
           statistics="half_damping_design_runup_m"),
    _point("half_damping_design_margin", "m", "design margin with half the added roll damping",
           statistics="half_damping_design_margin_m"),
    _point("half_damping_significant_height", "m", "relative significant height with half the added roll damping"),
    _point("half_damping_zero_crossing_period", "s", "relative zero-crossing period with half the added roll damping"),
    _point("half_damping_crest_factor", "1", "crest_factor with half the added roll damping"),
    _point("half_damping_crest_curvature", "1/m", "crest_curvature with half the added roll damping"),
    _q("worst_design_body", "", "body of the least design margin round the waterline", worst="body"),
    _q("least_margin", "m", "least design margin of the decks and the hull's points", (), "least_margin_linear",
       worst="least_margin_m"),
    _q("half_damping_least_margin", "m", "least design margin with half the added roll damping",
       worst="half_damping_least_margin_m"),
    _q("point", "", "name of the point that is fixed to a hull", _POINT),
    _q("point_x", "m", "x of the point", _POINT),
    _q("point_y", "m", "y of the point", _POINT),
    _q("point_z", "m", "height of the point above the still water", _POINT),
    _q("dof_name", "", "name of the motion within its body", _DOF),
    _q("dof_body", "", "the body that moves", _DOF, motions="body", motion_statistics="body"),
    _q("force_dof_name", "", "name of the force within its body", _FORCE),
    _q("force_dof_body", "", "the body that the force acts on", _FORCE, forces="body"),
    _q("motion_unit", "", "unit of the motion", _DOF, motion_statistics="unit"),
    _q("natural_period", "s", "undamped natural period", _DOF, motion_statistics="natural_period_s"),
    _q("motion_rms", "m or rad", "root mean square of the motion", _DOF, "motion_rms_linear", motion_statistics="rms"),
    _q("motion_velocity_rms", "m/s or rad/s", "root mean square of the motion's velocity", _DOF,
       "motion_velocity_rms_linear", motion_statistics="velocity_rms"),
    _q("motion_maximum", "m or rad", "amplitude of the motion; in a sea state, the most probable maximum", _DOF,
       "motion_maximum_linear", motion_statistics="maximum"),
    _q("added_damping", "N s/m or N m s", "equivalent linear damping beyond the waves' own", _DOF,
       "added_damping_linear", motion_statistics="added_damping"),
    _q("added_damping_fraction", "1", "the added damping as a fraction of critical", _DOF,
       "added_damping_fraction_linear", motion_statistics="added_damping_fraction"),
    _q("limiting_body", "", "the body whose margin is zero at the limiting Hs"),
    _q("limiting_point", "", "the hull's point whose margin is zero at the limiting Hs; empty for the waterline"),
    _q("limiting_flags", "", "design_flags at that place and height"),
    _q("limiting_period", "s", "peak period at the limiting Hs"),
    _q("added_sea", "", "whether the sea state comes from the climate's fitted tail, and not from its records"),
    _q("climate_fit", "", "what is known of the climate's records and tail, as JSON, on one of its sea states"),
    _q("gap_damping", "1", "damping of the free surface between bodies that lie close", settings="gap_damping"),
    _q("gap_outline_x", "m", "x round each gap between bodies, with NaN between two gaps", ("gap_vertex",)),
    _q("gap_outline_y", "m", "y round each gap between bodies, with NaN between two gaps", ("gap_vertex",)),
)
# fmt: on

QUANTITIES = {quantity.name: quantity for quantity in (*_FIRST, *_ADDED)}


def columns_of(table: str, *, at: At = "gauge", added: bool | None = None) -> dict[str, str]:
    """A table's columns and their variables, each twin before its quantity.

    `added` keeps only the quantities that the first release lacked, or if false, only those that it had.
    """
    quantities = {None: (*_FIRST, *_ADDED), False: _FIRST, True: _ADDED}[added]
    columns = {}
    for quantity in quantities:
        column = quantity.columns.get(table)
        if column is None or (at != "gauge" and not quantity.everywhere):
            continue
        if quantity.linear:
            columns[column_name(column, Theory.LINEAR)] = quantity.variable(Theory.LINEAR, at)
        columns[column] = quantity.variable(at=at)
    return columns


def column_name(column: str, theory: Theory) -> str:
    """Linear theory's column has "_linear" before the unit: `margin_m` becomes `margin_linear_m`."""
    if theory is Theory.TERTIARY:
        return column
    unit = next((suffix for suffix in _UNIT_SUFFIXES if column.endswith(suffix)), "")
    return f"{column.removesuffix(unit)}_linear{unit}"
