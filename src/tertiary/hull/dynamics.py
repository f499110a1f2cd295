"""A floating hull's degrees of freedom, with their inertia, stiffness and damping."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.checks import positive_number
from tertiary.errors import InputError, Notice
from tertiary.hull.bilge_keels import BilgeKeels
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import metacentric_heights, metacentric_matrix, restoring_matrix
from tertiary.hull.loading import (
    Loading,
    balance_notices,
    check_stays_afloat,
    check_unit_of_mass,
    loading_notices,
    quadratic_damping_notices,
)
from tertiary.hull.motion import ESTIMATE, RIGID_MOTIONS, Motion, square_matrix
from tertiary.hull.panels import read_only
from tertiary.hull.roll import Roll
from tertiary.hull.roll_estimate import estimate_roll_damping

LOWER_THE_CENTER = "Lower `center_of_mass` (its z is measured up from the still water, not from the keel)"
# ω² over g / diameter. Motions with no stiffness are neutral, and come out as zero only to this round-off.
_NEUTRAL = 1e-5


@dataclass(frozen=True, eq=False)
class SampledModes:
    """Motions that are known only at the faces of a Capytaine mesh: flexible ones, and those of a part of it."""

    points: Floats
    """(F, 3)"""
    body: Integers
    """(F,) which body each point is on."""
    displacements: Floats
    """(D, F, 3) the part of each motion that is not rigid."""
    reach: Floats
    """(D, F) 1 where a motion's rigid part applies, and 0 elsewhere."""

    def body_of(self, points: Floats) -> Integers:
        return np.asarray(self.body[KDTree(self.points).query(points)[1]])

    def nearest(self, points: Floats, body: int) -> Integers:
        """The sample nearest to each point, among those of one body."""
        own = np.flatnonzero(self.body == body)
        return np.asarray(own[KDTree(self.points[own]).query(points)[1]])


@dataclass(frozen=True, eq=False, kw_only=True)
class Dynamics:
    """The terms of the equation of motion that do not come from the waves, for D free motions. SI and radians."""

    dofs: tuple[str, ...]
    dof_body: Integers
    """(D,) which body each motion belongs to."""
    inertia: Floats
    """(D, D)"""
    stiffness: Floats
    """(D, D): buoyancy, weight and moorings."""
    damping: Floats
    """(D, D), without what `rolls` add."""
    rolls: tuple[Roll, ...]
    """One for each body that is free to roll."""
    center: Floats
    """(3,) the point whose motion `rigid_modes` give."""
    mass: float
    metacentric_heights: tuple[float | None, float | None]
    """Transverse (about x) and longitudinal (about y), m; None where unknown, and for several bodies."""
    rigid_modes: Floats
    """(D, 6) translation of `center` and rotation, for a unit of each motion."""
    sampled: SampledModes | None = None
    body_of: Callable[[Floats], Integers] | None = None
    """Which body each of some points (P, 3) is on. None for a single body."""
    notices: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        for key, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                object.__setattr__(self, key, read_only(value, value.dtype.type))

    @property
    def rotational(self) -> Booleans:
        """(D,) which motions are measured in radians."""
        return np.any(self.rigid_modes[:, 3:] != 0, axis=1)

    @property
    def is_one_rigid_body(self) -> bool:
        """Whether every motion moves every panel, rigidly."""
        return self.sampled is None and self.body_of is None

    def displacement(self, points: ArrayLike, body: ArrayLike | None = None) -> Floats:
        """(D, P, 3) how far points (P, 3) move for a unit of each motion.

        `body` (P,) says which body each is fixed to. By default that is the nearest.
        """
        points = np.asarray(points, dtype=float).reshape(-1, 3)
        moved = self.rigid_modes[:, None, :3] + np.cross(self.rigid_modes[:, None, 3:], points - self.center)
        if self.is_one_rigid_body:
            return moved
        if body is None:
            body = 0 if self.body_of is None else self.body_of(points)
        bodies = np.broadcast_to(body, len(points))
        if self.sampled is not None:
            for sampled_body in np.intersect1d(bodies, self.sampled.body):
                own = bodies == sampled_body
                nearest = self.sampled.nearest(points[own], sampled_body)
                moved[:, own] *= self.sampled.reach[:, nearest, None]
                moved[:, own] += self.sampled.displacements[:, nearest]
        return np.where((self.dof_body[:, None] == bodies)[..., None], moved, 0.0)


def rigid_dynamics(hull: Hull, motion: Motion, density: float, gravity: float) -> Dynamics:
    """The free rigid motions about the centre of mass. Refuses a hull that is unstable in them."""
    positive_number("density", density)
    positive_number("gravity", gravity)
    dofs = tuple(name for name in RIGID_MOTIONS if name not in motion.locked)
    free = [RIGID_MOTIONS.index(name) for name in dofs]
    if hull.bottom_mounted and free:
        raise aground(hull.name)
    loading, modes, block = Loading.of(hull, motion, density), np.eye(6)[free], np.ix_(free, free)
    center, mass = loading.center, loading.mass
    stiffness = density * gravity * restoring_matrix(hull.panels, center) + square_matrix(motion.stiffness)
    rolls = (_roll(hull, motion, dofs, center, density),) if "Roll" in dofs else ()
    notices = []
    if free:
        check_unit_of_mass(mass, density * hull.volume)
        check_stays_afloat(hull, mass, density)
        inertias = np.diag(loading.matrix)[free] / mass
        notices += parts_notices(hull.parts)
        notices += balance_notices(hull, motion, loading, density)
        notices += loading_notices(hull.panels, center, dict(zip(dofs, modes, strict=True)), inertias)
        notices += quadratic_damping_notices(hull.panels, motion.roll_damping_quadratic, density)
        notices += [notice for roll in rolls if roll.estimate for notice in roll.estimate.notices]
    dynamics = Dynamics(
        dofs=dofs,
        dof_body=np.zeros(len(dofs), dtype=int),
        inertia=loading.matrix[block],
        stiffness=stiffness[block],
        damping=square_matrix(motion.damping)[block],
        rolls=rolls,
        center=center,
        mass=mass,
        metacentric_heights=(None, None) if hull.bottom_mounted else metacentric_heights(hull.panels, center),
        rigid_modes=modes,
        notices=tuple(notices),
    )
    check_stability(hull, dynamics, gravity, _how_to_lower(motion))
    return dynamics


def _roll(hull: Hull, motion: Motion, dofs: tuple[str, ...], center: Floats, density: float) -> Roll:
    estimate = None
    if motion.roll_damping == ESTIMATE:
        keels = None if motion.bilge_keels is None else BilgeKeels.of(motion.bilge_keels)
        estimate = estimate_roll_damping(hull, float(center[2]), keels, density)
    return Roll(
        index=dofs.index("Roll"),
        sway=dofs.index("Sway") if "Sway" in dofs else None,
        fraction=0.0 if estimate else float(motion.roll_damping),
        in_matrix=float(square_matrix(motion.damping)[3, 3]),
        quadratic=motion.roll_damping_quadratic,
        estimate=estimate,
    )


def _how_to_lower(motion: Motion) -> str:
    """The remedy for a negative GM, in the keys that were given."""
    if motion.weights:
        return "Lower the weights or add ballast"
    if motion.kg is not None:
        return "Lower `kg`"
    return "Raise `gm`" if motion.gm is not None else LOWER_THE_CENTER


def aground(name: str) -> InputError:
    """The refusal of a hull that stands on the sea bed and is meant to float."""
    return InputError(
        f"{name} stands on the sea bed, so it cannot float. Make the water deeper, or leave the hull fixed: leave out "
        "[motion] in a case file, and `motion` and the body's dofs in Python."
    )


def parts_notices(parts: int) -> list[Notice]:
    """Tell of separate solids that float as one rigid body."""
    message = (
        f"The mesh has {parts:,} separate parts, and they move as one rigid body, as the hulls of a catamaran do. If "
        "they are separate vessels, their motions and run-up are wrong: give each as a body of its own, with "
        "[[bodies]] or `tertiary.Body`. If they are joined, add the deck that joins them to the mesh."
    )
    return [Notice("separate_parts", message)] if parts > 1 else []


def check_stability(hull: Hull, dynamics: Dynamics, gravity: float, remedy: str = LOWER_THE_CENTER) -> None:
    """Refuse a hull that would run away from rest in some combination of its free motions."""
    if not dynamics.dofs:
        return
    scale = np.sqrt(np.abs(np.diag(dynamics.inertia)))
    scale[scale == 0] = 1
    inertia, stiffness = (matrix / np.outer(scale, scale) for matrix in (dynamics.inertia, dynamics.stiffness))
    squared_frequencies, modes = np.linalg.eig(np.linalg.pinv(inertia) @ stiffness)
    worst = np.argmin(squared_frequencies.real)
    if squared_frequencies[worst].real > -_NEUTRAL * gravity / hull.waterline.diameter:
        return
    name = dynamics.dofs[np.argmax(np.abs(modes[:, worst]))]
    transverse, longitudinal = dynamics.metacentric_heights
    if transverse is None or longitudinal is None:
        cause = "its stiffness is negative. Check the stiffness matrix, and lower the centre of mass."
    elif min(transverse, longitudinal) < 0 or name.capitalize() in ("Roll", "Pitch"):
        heights = f"{transverse:.3g} m transverse and {longitudinal:.3g} m longitudinal"
        # The centre of mass adds the same to GM about every axis, so any point gives the difference between axes.
        matrix = metacentric_matrix(hull.panels, dynamics.center)
        least = transverse + np.linalg.eigvalsh(matrix)[0] - matrix[0, 0]
        if least < 0 <= min(transverse, longitudinal):
            heights = f"{least:.3g} m about an axis between x and y"
        cause = f"GM is {heights}, so it would capsize. {remedy}, check `stiffness`, or lock that motion."
    else:
        cause = "its stiffness is negative. Check the signs in `stiffness`, and `center_of_mass`."
    raise InputError(f"{hull.name} is unstable in {name}: {cause}")
