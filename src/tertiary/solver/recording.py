"""The state of a coupled solve as a plain record."""

from typing import Any

import numpy as np

from tertiary.arrays import Booleans
from tertiary.coupling.iteration import FixedPoint
from tertiary.description.record import Harmonics, Record, Site
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.solver import notices
from tertiary.solver.fields import field_variables
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer, Solution


def record_of(problem: Problem, scatterer: Scatterer, iteration: FixedPoint, converged: bool) -> Record:
    settings, setup, facts = problem.settings, problem.vessel.setup, _facts(problem)
    linear, tertiary = scatterer.solution(None), scatterer.solution(iteration.envelope) if converged else None
    if settings.fields != "none":
        facts |= field_variables(problem, scatterer, linear, tertiary, iteration.envelope)
    found = [] if converged else [notices.not_converged(problem, iteration.residuals)]
    if scatterer.equation is not None:
        found += notices.roll_resonance(problem, scatterer.equation.undamped_roll_frequency())
    return Record(
        problem.sea,
        Site(setup.hull.name, setup.points, len(setup.stations.points), problem.gauges, problem.lee, _wall(problem)),
        _harmonics(problem, linear),
        tertiary and _harmonics(problem, tertiary),
        iteration.residuals,
        (settings.water_depth, settings.gravity),
        problem.self_interaction,
        settings.storm_duration,
        settings.freeboard,
        [*found, *notices.known_beforehand(problem)],
        facts,
    )


def _harmonics(problem: Problem, solution: Solution) -> Harmonics:
    """With the locked motions too, as zeros."""
    dynamics, names = problem.vessel.dynamics, problem.vessel.reported_dofs
    motions = np.zeros((len(solution.motions), len(names)), complex)
    motions[:, [names.index(dof) for dof in (dynamics.dofs if dynamics else ())]] = solution.motions
    return Harmonics(solution.incident, solution.scattered, solution.beta, solution.rise, motions, solution.forces)


def _wall(problem: Problem) -> Booleans:
    """The points on the weather side of a hull that is a wall to the waves: a wavelength wide, and k · draught ≥ 1."""
    hull, setup, wavelength = problem.vessel.hull, problem.vessel.setup, problem.peak_wavelength
    wide = 2 * problem.frame.half_extent[1] >= wavelength
    deep = hull.bottom_mounted or 2 * np.pi * hull.draught >= wavelength
    gauges, stations = setup.gauges, setup.stations
    nearest = np.linalg.norm(gauges[:, None] - stations.points, axis=2).argmin(axis=1)
    facing = stations.normals @ problem.frame.axes[:, 0] < -0.1
    gap = np.linalg.norm(hull.waterline.nearest(gauges) - gauges, axis=1)
    on_hull = gap <= max(hull.waterline.tolerance, wavelength / 100)
    return np.concatenate([facing, facing[nearest] & on_hull]) & ~problem.lee & (wide and deep)


def _facts(problem: Problem) -> dict[str, Any]:
    vessel, settings, setup = problem.vessel, problem.settings, problem.vessel.setup
    facts = {
        "wave": problem.name,
        "group": problem.group,
        "peak_wavelength": problem.peak_wavelength,
        "upwave": problem.upwave,
        "half_width": problem.grid.half_width,
        "points_per_wavelength": problem.points_per_wavelength,
        "origin_x": problem.frame.origin[0],
        "origin_y": problem.frame.origin[1],
        "density": float(settings.density),
        "tolerance": float(settings.tolerance),
        "max_iterations": int(settings.max_iterations),
        "waterline_ring": setup.stations.ring,
        "waterline_distance": setup.stations.distance,
        "force_dof": list(RIGID_MOTIONS),
        "center": vessel.center,
        "hull_vertices": setup.hull.panels.vertices,
        "hull_faces": setup.hull.panels.faces,
    }
    if vessel.dynamics is not None:
        turning = dict(zip(vessel.dynamics.dofs, vessel.dynamics.rotational, strict=True))
        units = ["rad/m" if turning.get(name, name in RIGID_MOTIONS[3:]) else "m/m" for name in vessel.reported_dofs]
        facts |= {"dof": list(vessel.reported_dofs), "dof_unit": units}
    return facts
