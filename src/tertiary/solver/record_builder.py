"""What a record says of the problem itself."""

from typing import Any

import numpy as np

from tertiary.coupling.sector import unit_vectors
from tertiary.description.record import Site
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.solver.problem import Problem


def site_of(problem: Problem) -> Site:
    """The hull is a wall on its weather side, if it is a wavelength wide and k · draught ≥ 1."""
    vessel, hull, wavelength = problem.vessel, problem.vessel.hull, problem.peak_wavelength
    wide = 2 * problem.frame.half_extent[1] >= wavelength
    deep = hull.bottom_mounted or 2 * np.pi * hull.draught >= wavelength
    facing = unit_vectors(np.radians(problem.sea.rays_deg)) @ vessel.normals.T < -0.1
    touching = vessel.gaps <= max(hull.waterline.tolerance, wavelength / 100)
    wall = problem.mostly(facing & ~problem.sheltered) & touching & (wide and deep)
    stations = len(vessel.setup.stations.points)
    return Site(
        hull.name, vessel.setup.points, stations, problem.gauges, problem.lee, wall, vessel.on_hull, vessel.moves
    )


def facts_of(problem: Problem) -> dict[str, Any]:
    vessel, settings, setup = problem.vessel, problem.settings, problem.vessel.setup
    facts = {
        "wave": problem.name,
        "group": problem.group,
        "peak_wavelength": problem.peak_wavelength,
        "upwave": problem.upwave,
        "half_width": problem.half_width,
        "directions": problem.sectors[0].angle.shape[1],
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
