"""A vessel's free motions as the second order takes them: those of rigid bodies, each about its centre of mass."""

import numpy as np

from tertiary.second_order.bodies import RigidMotions
from tertiary.solver.vessel import Vessel

_MOST_MOTIONS = 24  # the products of motions take memory as the square of their number
_MOST_BENDING = 1e-6  # of the largest displacement


def rigid_motions(vessel: Vessel) -> RigidMotions | None:
    """None for a body that bends, and for too many bodies."""
    dynamics = vessel.dynamics
    if dynamics is None or not dynamics.dofs:
        return RigidMotions.none()
    if len(dynamics.dofs) > _MOST_MOTIONS:
        return None
    body, turn = dynamics.dof_body, dynamics.rigid_modes[:, 3:]
    center = np.array([vessel.bodies[index].center for index in body])
    shift = dynamics.rigid_modes[:, :3] + np.cross(turn, center - dynamics.center)
    inertia = np.empty((len(body), 3, 3))
    for index in np.unique(body):
        own = body == index
        from_free = np.linalg.pinv(np.hstack([shift[own], turn[own]]))
        matrix = from_free @ dynamics.inertia[np.ix_(own, own)] @ from_free.T  # 6 x 6, in the case's axes
        # The motions of a Capytaine body may be about another point than its centre of mass. The offset shows in the
        # coupling of turns with shifts, and Steiner's theorem takes the inertia there.
        mass, coupling = matrix.diagonal()[:3].max(), matrix[3:, :3]
        offset = np.array([coupling[2, 1], coupling[0, 2], coupling[1, 0]]) / mass if mass > 0 else np.zeros(3)
        center[own], shift[own] = center[own] + offset, shift[own] + np.cross(turn[own], offset)
        inertia[own] = matrix[3:, 3:] - mass * (offset @ offset * np.eye(3) - np.outer(offset, offset))
    motions = RigidMotions(body, shift, turn, center, inertia, dynamics.stiffness)

    places = vessel.hull.panels.centers
    owner = vessel.assembly.body_at(places[:, :2])
    actual = dynamics.displacement(places, owner)
    bending = np.abs(actual - motions.displacement(places, owner)).max()
    return motions if bending <= _MOST_BENDING * np.abs(actual).max() else None
