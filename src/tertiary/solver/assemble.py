"""A solve's outcome, as a dataset."""

import json
from dataclasses import asdict

import numpy as np
import xarray as xr

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.iteration import FixedPoint
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.results.variables import Variables, build_dataset
from tertiary.solver import notices as limits
from tertiary.solver import runup
from tertiary.solver.fields import field_variables
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer, Solution


def assemble(problem: Problem, scatterer: Scatterer, iteration: FixedPoint, converged: bool) -> xr.Dataset:
    """An iterate that has not converged is no answer: its tertiary values are NaN."""
    linear = scatterer.solution(None)
    tertiary = scatterer.solution(iteration.envelope) if converged else None
    variables = _inputs(problem) | _convergence(iteration.residuals, converged)

    points: dict[str, Floats] = {"lee": problem.lee}
    for suffix, solution in (("_linear", linear), ("", tertiary or _unknown(linear))):
        points |= {name.format(suffix): values for name, values in runup.point_values(problem, solution).items()}
        variables |= runup.worst_point(problem, points[f"relative_maximum{suffix}"], suffix)
        variables |= _motions_and_forces(problem, solution, suffix)
    points["lag_deg"] = (points["phase_deg"] - points["phase_linear_deg"] + 180) % 360 - 180
    steepness = limits.local_steepness(problem, np.fmax(points["rao"], points["rao_linear"]))
    in_range = converged and limits.ursell_number(problem) <= limits.URSELL_LIMIT
    points["crest_valid"] = runup.crest_holds(problem) & (steepness <= limits.BREAKING_STEEPNESS) & in_range
    variables |= runup.split_points(problem, points)

    notices = [] if converged else [limits.not_converged(problem, iteration.residuals)]
    notices += limits.breaking(problem, steepness)
    worst = runup.worst_station(problem, points["relative_maximum"])
    notices += limits.short_waves(problem, points["relative_rao"][:, worst])
    if scatterer.equation is not None:
        notices += limits.roll_resonance(problem, scatterer.equation.undamped_roll_frequency())
    if variables["worst_lee"][1]:
        notices.append(limits.worst_in_lee(variables["worst_x"][1], variables["worst_y"][1]))
    notices += limits.known_beforehand(problem)
    variables["warnings"] = ((), json.dumps([asdict(notice) for notice in notices], ensure_ascii=False))

    if problem.settings.fields != "none":
        variables |= field_variables(problem, scatterer, linear, tertiary, iteration.envelope)
    return build_dataset(variables, problem.vessel.hull.name)


def _unknown(like: Solution) -> Solution:
    return Solution(**{name: np.full_like(values, np.nan) for name, values in vars(like).items()})


def _convergence(residuals: list[float], converged: bool) -> Variables:
    return {
        "converged": ((), converged),
        "iterations": ((), len(residuals)),
        "iteration": (("iteration",), np.arange(1, len(residuals) + 1)),
        "residual": (("iteration",), np.array(residuals)),
    }


def _inputs(problem: Problem) -> Variables:
    sea, settings, setup = problem.sea, problem.settings, problem.vessel.setup
    gauges, stations = setup.points[list(problem.gauges.values())], setup.stations
    texts = {
        "wave": problem.name,
        "group": problem.group,
        "kind": sea.kind,
        "description": json.dumps(sea.description, ensure_ascii=False),
        "self_interaction": problem.self_interaction,
    }
    numbers = {
        "direction_deg": sea.direction_deg,
        "wave_height": limits.wave_height(problem),
        "peak_period": sea.peak_period,
        "peak_wavelength": problem.peak_wavelength,
        "energy_left_out": sea.energy_left_out,
        "upwave": problem.upwave,
        "half_width": problem.grid.half_width,
        "points_per_wavelength": problem.points_per_wavelength,
        "origin_x": problem.frame.origin[0],
        "origin_y": problem.frame.origin[1],
        "freeboard": settings.freeboard or np.nan,
        **{
            name: getattr(settings, name)
            for name in ("water_depth", "density", "gravity", "tolerance", "storm_duration")
        },
    }
    return {
        **{name: ((), text) for name, text in texts.items()},
        **{name: ((), float(number)) for name, number in numbers.items()},
        "max_iterations": ((), int(settings.max_iterations)),
        "frequency": (("frequency",), sea.frequency_hz),
        "amplitude": (("frequency",), sea.amplitude.copy()),
        "wavenumber": (("frequency",), problem.wavenumber),
        "bin_width": (("frequency",), runup.bin_width(problem)),
        "incident_spectrum": (("frequency",), sea.amplitude**2 / (2 * runup.bin_width(problem))),
        "gauge": (("gauge",), list(problem.gauges)),
        "gauge_x": (("gauge",), gauges[:, 0]),
        "gauge_y": (("gauge",), gauges[:, 1]),
        "waterline_x": (("station",), stations.points[:, 0]),
        "waterline_y": (("station",), stations.points[:, 1]),
        "waterline_ring": (("station",), stations.ring),
        "waterline_distance": (("station",), stations.distance),
        "force_dof": (("force_dof",), list(RIGID_MOTIONS)),
        "center": (("xyz",), problem.vessel.center),
        "hull_vertices": (("vertex", "xyz"), setup.hull.panels.vertices),
        "hull_faces": (("panel", "corner"), setup.hull.panels.faces),
    }


def _motions_and_forces(problem: Problem, solution: Solution, suffix: str) -> Variables:
    def polar(modulus: str, phase: str, dimension: str, values: Complexes) -> Variables:
        dims = ("frequency", dimension)
        return {
            f"{modulus}{suffix}": (dims, np.abs(values)),
            f"{phase}{suffix}_deg": (dims, np.angle(values, deg=True)),
        }

    variables = polar("force", "force_phase", "force_dof", solution.forces)
    dynamics, names = problem.vessel.dynamics, problem.vessel.reported_dofs
    if dynamics is None:
        return variables
    motions = np.zeros((len(solution.motions), len(names)), complex)
    motions[:, [names.index(dof) for dof in dynamics.dofs]] = solution.motions
    turning = dict(zip(dynamics.dofs, dynamics.rotational, strict=True))
    units = ["rad/m" if turning.get(name, name in RIGID_MOTIONS[3:]) else "m/m" for name in names]
    variables |= {"dof": (("dof",), list(names)), "dof_unit": (("dof",), units)}
    return variables | polar("motion_rao", "motion_phase", "dof", motions)
