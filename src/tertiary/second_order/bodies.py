"""The free motions of rigid bodies, and the second-order terms that are products of two motions.

A body's centre of mass moves by ξ, and the body turns by the rotation vector α. To second order its point at r from
that centre moves by u + h, with

    u = ξ + α × r,      h = ½ α × (α × r).

Products are kept as arrays whose first two axes, k and l, are those of the two motions.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Floats, Integers

_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class RigidMotions:
    """J free motions. Fixed bodies have none."""

    body: Integers
    """(J,) which body makes each motion."""
    shift: Floats
    """(J, 3) ξ for a unit of it."""
    turn: Floats
    """(J, 3) α for a unit of it."""
    center: Floats
    """(J, 3) the centre of mass of its body."""
    inertia: Floats
    """(J, 3, 3) of its body about that centre, kg m²."""
    stiffness: Floats
    """(J, J) of buoyancy, weight and moorings."""

    @classmethod
    def none(cls) -> "RigidMotions":
        vectors = np.empty((0, 3))
        return cls(np.empty(0, np.int64), vectors, vectors, vectors, np.empty((0, 3, 3)), np.empty((0, 0)))

    def __len__(self) -> int:
        return len(self.body)

    @cached_property
    def _together(self) -> Floats:
        """(J, J) 1 for two motions of one body."""
        return (self.body[:, None] == self.body).astype(float)

    def displacement(self, points: Floats, body: Integers) -> Floats:
        """(J, P, 3) u of points (P, 3), each of which is fixed to a `body`."""
        moved = self.shift[:, None] + np.cross(self.turn[:, None], points - self.center[:, None])
        return moved * (self.body[:, None] == body)[..., None]

    def second_rise(self, points: Floats, body: Integers) -> Floats:
        """(J, J, P) the vertical part of h."""
        arms = (points - self.center[:, None]) * (self.body[:, None] == body)[..., None]
        return np.einsum("kli,lpi->klp", self._second_tilt, arms)

    @cached_property
    def _second_tilt(self) -> Floats:
        """(J, J, 3) the vector b for which h_z = b·r."""
        return np.cross(self.turn, np.cross(self.turn, _UP)[:, None]) / 2 * self._together[..., None]

    def second_velocity(self, points: Floats, normals: Floats, body: Integers) -> Floats:
        """(J, J, P) the part of the body condition that holds no flow, for motion k and the rate of motion l:

        n·(h_t − α_t × u) = n·(ξ × α_t + ½ (α × α_t) × r)
        """
        own = (self.body[:, None] == body)[..., None]
        moments = np.cross(points - self.center[:, None], normals)
        sliding = np.einsum("kli,lpi->klp", np.cross(self.shift[:, None], self.turn), normals * own)
        turning = np.einsum("kli,lpi->klp", np.cross(self.turn[:, None], self.turn), moments * own) / 2
        return (sliding + turning) * self._together[..., None]

    def turned_loads(self, points: Floats, areas: Floats, body: Integers) -> Floats:
        """(J, J, P) the load on motion l when motion k turns the normals: α × n in place of n.

        `areas` (P, 3) are the panels' areas times their normals.
        """
        own = (self.body[:, None] == body)[..., None]
        moments = np.cross(points - self.center[:, None], areas)
        forces = np.einsum("kli,lpi->klp", np.cross(self.shift, self.turn[:, None]), areas * own)
        couples = np.einsum("kli,lpi->klp", np.cross(self.turn, self.turn[:, None]), moments * own)
        return (forces + couples) * self._together[..., None]

    def second_buoyancy(self, points: Floats, areas: Floats, body: Integers) -> Floats:
        """(J, J, J) over ρg, the hydrostatic load on each motion that is quadratic in the turn.

        In the body's axes the pressure gains −ρg h_z. The buoyancy at rest, ρgV upwards, turns with those axes. So does
        the first-order force, which `turned_loads` holds.
        """
        modes = np.sum(self.displacement(points, body) * areas, axis=2)
        volumes = (self.body[:, None] == body) @ (points[:, 2] * areas[:, 2])
        turned = (self._second_tilt @ self.shift.T) * volumes * self._together[:, None]
        return self.second_rise(points, body) @ modes.T + turned

    @cached_property
    def second_momentum(self) -> Floats:
        """(J, J, J) the angular momentum α × I α_t − ½ I (α × α_t) about each axis, for k and the rate of l."""
        spin = np.einsum("lij,lj->li", self.inertia, self.turn)
        wobble = np.einsum("lij,klj->kli", self.inertia, np.cross(self.turn[:, None], self.turn))
        momentum = np.cross(self.turn[:, None], spin) - wobble / 2
        return momentum @ self.turn.T * self._together[..., None] * self._together[:, None]

    @cached_property
    def static_compliance(self) -> Floats:
        """(J, J) from steady loads to sinkage, heel and trim. Drift and yaw lift no point, and are left out."""
        lifting = np.flatnonzero((self.shift[:, 2] != 0) | self.turn[:, :2].any(axis=1))
        compliance = np.zeros_like(self.stiffness)
        compliance[np.ix_(lifting, lifting)] = np.linalg.pinv(self.stiffness[np.ix_(lifting, lifting)], rcond=1e-12)
        return compliance
