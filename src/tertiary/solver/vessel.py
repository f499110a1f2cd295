"""The bodies with their motions, gauges and points: what all the waves of a case share."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Complexes, Floats, Integers
from tertiary.bem.setup import Setup
from tertiary.errors import Notice
from tertiary.hull import Assembly, Dynamics, Hull, PlacedBody, Waterline
from tertiary.hull.gaps import Gap
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.settings import Settings

_ON_HULL = 0.05  # of its body's diameter: a gauge this near still moves with it
_SMALL_BODY = 0.25  # of the largest body's diameter
_RIGID = 6


@dataclass(frozen=True, eq=False)
class Vessel:
    """The setup's points are the waterline's stations, then the gauges, and then the water under the hull points.

    Its modes are the six rigid motions of everything together, then six of each body if forces are given by body, and
    then the J free motions unless they are those of one rigid body.
    """

    assembly: Assembly
    setup: Setup
    gauges: dict[str, int] | None
    """Each gauge's row in `setup.points`; None leaves the choice to the wave."""
    forces_by_body: bool
    """Otherwise they are those on everything together, as for one body or a Capytaine `Multibody`."""

    @classmethod
    def build(
        cls, assembly: Assembly, gauges: Mapping[str, ArrayLike] | None, settings: Settings, as_one: bool = False
    ) -> "Vessel":
        """With `as_one`, the forces on several bodies are summed."""
        at_gauges = np.empty((0, 2)) if gauges is None else assembly.checked_gauges(gauges)
        places = np.vstack([at_gauges, *(point.water for point in assembly.points)])
        by_body = len(assembly.bodies) > 1 and not as_one
        modes = partial(_further_modes, assembly, by_body)
        setup = Setup(assembly.hull, settings.water_depth, settings.gravity, places, modes)
        rows = {name: len(setup.stations.points) + row for row, name in enumerate(gauges)} if gauges else None
        return cls(assembly, setup, rows, by_body)

    @property
    def hull(self) -> Hull:
        return self.setup.hull

    @property
    def bodies(self) -> tuple[PlacedBody, ...]:
        return self.assembly.bodies

    @property
    def dynamics(self) -> Dynamics | None:
        """None if every body is fixed."""
        return self.assembly.dynamics

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.assembly.notices

    @property
    def moves(self) -> bool:
        return self.dynamics is not None and bool(self.dynamics.dofs)

    @property
    def equation(self) -> EquationOfMotion:
        """Without any damping that depends on the motion."""
        return EquationOfMotion(self.dynamics if self.moves else None)

    @property
    def center(self) -> Floats:
        """The point that motions and moments are about; among several bodies, the first one's."""
        if self.forces_by_body:
            return self.bodies[0].center
        return self.dynamics.center if self.dynamics else np.zeros(3)

    @property
    def gaps(self) -> tuple[Gap, ...]:
        return self.setup.places.gaps

    @cached_property
    def judged(self) -> tuple[PlacedBody, ...]:
        """The bodies that have a freeboard or points, and so enter the verdict."""
        with_points = {point.body for point in self.assembly.points}
        return tuple(body for n, body in enumerate(self.bodies) if body.freeboard is not None or n in with_points)

    @cached_property
    def bystanders(self) -> list[int]:
        """The bodies that are small, far from the others and not judged, such as a buoy or a pile."""
        waterlines = [body.hull.waterline for body in self.bodies]
        largest = max(waterline.diameter for waterline in waterlines)
        large = [waterline.shape for waterline in waterlines if waterline.diameter >= _SMALL_BODY * largest]
        core = shapely.union_all([*large, *(body.hull.waterline.shape for body in self.judged)])
        return [index for index, waterline in enumerate(waterlines) if waterline.shape.distance(core) > largest]

    @cached_property
    def main_waterline(self) -> Waterline:
        """Without the bystanders. The lens is laid out for it."""
        if not self.bystanders:
            return self.hull.waterline
        shapes = [body.hull.waterline.shape for index, body in enumerate(self.bodies) if index not in self.bystanders]
        return Waterline(shapely.multipolygons(shapely.get_parts(shapes)))

    # The points.

    @cached_property
    def hull_points(self) -> dict[str, int]:
        """The row in `setup.points` of each point that is fixed to a body."""
        first = len(self.setup.points) - len(self.assembly.points)
        return {point.name: first + number for number, point in enumerate(self.assembly.points)}

    @cached_property
    def places(self) -> Floats:
        """(points, 2). They are the setup's points, but for a hull point over a deck, which has no water under it."""
        places = self.setup.points.copy()
        for point, row in zip(self.assembly.points, self.hull_points.values(), strict=True):
            places[row] = point.position[:2]
        return places

    @cached_property
    def body(self) -> Integers:
        """For each point, the body that it is fixed to; for a gauge, the nearest."""
        body = np.array(self.assembly.body_at(self.setup.points))
        body[list(self.hull_points.values())] = [point.body for point in self.assembly.points]
        return body

    def stations_of(self, body: PlacedBody) -> Integers:
        return np.flatnonzero(self.body[: len(self.setup.stations.points)] == self.bodies.index(body))

    @cached_property
    def distances(self) -> Floats:
        """From each of the setup's points to the nearest waterline, m."""
        return np.linalg.norm(self.hull.waterline.nearest(self.setup.points) - self.setup.points, axis=1)

    @cached_property
    def on_hull(self) -> Booleans:
        diameters = np.array([body.hull.waterline.diameter for body in self.bodies])
        on_hull = self.distances <= _ON_HULL * diameters[self.body]
        on_hull[list(self.hull_points.values())] = True
        return on_hull

    @cached_property
    def freeboard(self) -> Floats:
        """The height (m) that the water must stay below at each point; NaN for none."""
        freeboard = np.array(self.assembly.freeboard_at(self.places, self.body))
        freeboard[list(self.hull_points.values())] = [point.position[2] for point in self.assembly.points]
        return freeboard

    @cached_property
    def normals(self) -> Floats:
        """(points, 2) of the waterline, at the station nearest to each of the setup's points."""
        stations = self.setup.stations
        nearest = np.linalg.norm(self.setup.gauges[:, None] - stations.points, axis=2).argmin(axis=1)
        return np.concatenate([stations.normals, stations.normals[nearest]])

    # The motions.

    @cached_property
    def rise(self) -> Floats:
        """(J, points): how far each point's own body lifts it, for a unit of each motion."""
        if self.dynamics is None:
            return np.zeros((0, len(self.places)))
        return self.dynamics.displacement(np.pad(self.places, [(0, 0), (0, 1)]), self.body)[:, :, 2]

    @cached_property
    def in_modes(self) -> Floats:
        """(J, the setup's modes): each free motion as a sum of them."""
        dynamics, count = self.dynamics, len(self.setup.modes)
        if dynamics is None:
            return np.zeros((0, count))
        if not dynamics.is_one_rigid_body:
            return np.eye(count)[count - len(dynamics.dofs) :]
        shift, turn = dynamics.rigid_modes[:, :3], dynamics.rigid_modes[:, 3:]
        about_setup = np.hstack([shift + np.cross(turn, self.setup.center - dynamics.center), turn])
        return np.pad(about_setup, [(0, 0), (0, count - _RIGID)])

    @cached_property
    def motion_places(self) -> Floats:
        """(J, 2): the middle of the waterplane of the body that makes each motion."""
        if self.dynamics is None:
            return np.zeros((0, 2))
        middles = np.array([body.hull.waterline.shape.centroid.coords[0] for body in self.bodies])
        return middles[self.dynamics.dof_body]

    def as_reported(self, free: Complexes, locked: float = 0.0) -> Complexes:
        """Values (..., J) of the free motions, with the `locked` value put in for each of the others."""
        dofs = self.assembly.reported_dofs
        reported = np.full((*free.shape[:-1], len(dofs)), locked, free.dtype)
        for column, dof in enumerate(dofs):
            if dof.free is not None:
                reported[..., column] = free[..., dof.free]
        return reported

    def reported_forces(self, in_modes: Complexes) -> Complexes:
        """Surge … Yaw, of each body or of all together, from the forces (..., the setup's modes)."""
        if self.forces_by_body:
            return in_modes[..., _RIGID : _RIGID * (1 + len(self.bodies))]
        force, moment = in_modes[..., :3], in_modes[..., 3:_RIGID]
        return np.concatenate([force, moment + np.cross(self.setup.center - self.center, force)], axis=-1)


def _further_modes(assembly: Assembly, by_body: bool, hull: Hull) -> Floats:
    """(modes, panels): the normal displacements beyond the first six, on any mesh of the assembly."""
    centers, normals = hull.panels.centers, hull.panels.normals
    modes = [np.empty((0, len(centers)))]
    if by_body:
        owner = assembly.body_at(centers[:, :2])
        for index, body in enumerate(assembly.bodies):
            in_own_axes = np.hstack([normals @ body.axes, np.cross(centers - body.center, normals) @ body.axes])
            modes.append(np.where(owner == index, in_own_axes.T, 0))
    if assembly.dynamics is not None and not assembly.dynamics.is_one_rigid_body:
        modes.append(np.sum(assembly.dynamics.displacement(centers) * normals, axis=2))
    return np.concatenate(modes)
