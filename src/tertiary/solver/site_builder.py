"""What a record says of the bodies, and of the points on and near them."""

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.coupling.sector import unit_vectors
from tertiary.design.site import BodyFacts, Dof, Site
from tertiary.hull import PlacedBody
from tertiary.hull.motion import RIGID_MOTIONS
from tertiary.solver.problem import Problem
from tertiary.solver.vessel import Vessel

_TOUCHING = 0.01  # of the peak wavelength, from the waterline
_GRAZING = 0.1  # the sine of the least angle at which waves count as meeting a side


def site_of(problem: Problem) -> Site:
    vessel, stations = problem.vessel, problem.vessel.setup.stations
    touching = vessel.distances <= max(vessel.hull.waterline.tolerance, _TOUCHING * problem.peak_wavelength)
    shape = vessel.assembly.local_shape(vessel.setup.points, vessel.body)
    return Site(
        name=vessel.hull.name,
        bodies=tuple(BodyFacts(body.name, body.moves, body.particulars) for body in vessel.bodies),
        points=vessel.places,
        ring=stations.ring,
        distance=stations.distance,
        gauges=problem.gauges,
        body=vessel.body,
        freeboard=vessel.freeboard,
        on_hull=vessel.on_hull,
        on_waterline=touching,
        lee=problem.lee,
        wall=touching & _at_wall(problem),
        local_draught=shape.draught,
        flare_deg=shape.flare_deg,
        corner_distance=shape.corner_distance,
        hull_points=vessel.hull_points,
        gaps=vessel.gaps,
    )


def _at_wall(problem: Problem) -> Booleans:
    """The points on the weather side of a body that is itself a wall to these waves."""
    vessel = problem.vessel
    facing = unit_vectors(np.radians(problem.sea.rays_deg)) @ vessel.normals.T < -_GRAZING
    is_wall = np.array([_is_wall(problem, body) for body in vessel.bodies])
    return problem.mostly(facing & ~problem.sheltered) & is_wall[vessel.body]


def _is_wall(problem: Problem, body: PlacedBody) -> bool:
    """It must be a wavelength wide across the waves, and stand on the sea bed or have k · draught ≥ 1."""
    hull, wavelength = body.hull, problem.peak_wavelength
    wide = problem.frame.width_of(hull.waterline) >= wavelength
    deep = hull.bottom_mounted or 2 * np.pi * hull.draught >= wavelength
    return wide and deep


def dofs_of(vessel: Vessel, natural_periods: Floats) -> tuple[Dof, ...]:
    """The reported motions, given the `natural_periods` (s) of the free ones."""
    periods = vessel.as_reported(natural_periods, locked=np.nan)
    return tuple(
        Dof(dof.label, dof.name, vessel.bodies[dof.body].name, dof.rotational, float(period))
        for dof, period in zip(vessel.assembly.reported_dofs, periods, strict=True)
    )


def force_dofs_of(vessel: Vessel) -> tuple[Dof, ...]:
    if vessel.forces_by_body:
        prefixes = {body.name: f"{body.name}__" for body in vessel.bodies}
    else:
        prefixes = {vessel.bodies[0].name if len(vessel.bodies) == 1 else vessel.hull.name: ""}
    return tuple(
        Dof(prefix + name, name, body, rotational=name in RIGID_MOTIONS[3:])
        for body, prefix in prefixes.items()
        for name in RIGID_MOTIONS
    )
