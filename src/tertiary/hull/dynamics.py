"""A floating hull's degrees of freedom, with their inertia, stiffness and damping."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Floats
from tertiary.checks import positive_number
from tertiary.errors import InputError, Notice
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import (
    Waterplane,
    displaced_volume,
    metacentric_heights,
    metacentric_matrix,
    restoring_matrix,
)
from tertiary.hull.loading import loading_notices
from tertiary.hull.motion import RIGID_MOTIONS, Motion, square_matrix
from tertiary.hull.panels import Panels, read_only
from tertiary.hull.topology import diameter

MASS_TOLERANCE = 0.02
TILT_TOLERANCE_DEG = 0.5


@dataclass(frozen=True, eq=False, kw_only=True)
class Dynamics:
    """The terms of the equation of motion that do not come from the waves, for D free motions. SI and radians."""

    dofs: tuple[str, ...]
    inertia: Floats
    """(D, D)"""
    stiffness: Floats
    """(D, D): buoyancy, weight and moorings."""
    damping: Floats
    """(D, D), without `roll_damping`."""
    roll_damping: float
    """Fraction of critical, still to be added once the added inertia is known."""
    center: Floats
    """(3,) the point whose motion is reported."""
    mass: float
    metacentric_heights: tuple[float | None, float | None]
    """Transverse (about x) and longitudinal (about y), m; None where unknown."""
    rigid_modes: Floats
    """(D, 6) translation of `center` and rotation, for a unit of each motion."""
    sample_points: Floats | None = None
    """(F, 3) where `sampled_modes` are known."""
    sampled_modes: Floats | None = None
    """(D, F, 3) displacements that are not rigid."""
    rigid_reach: Floats | None = None
    """(D, F) 1 where a rigid motion applies, and 0 on the other bodies of a group."""
    notices: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        for key, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                object.__setattr__(self, key, read_only(value))

    @property
    def rotational(self) -> Booleans:
        """(D,) which motions are measured in radians."""
        return np.any(self.rigid_modes[:, 3:] != 0, axis=1)

    def displacement(self, points: ArrayLike) -> Floats:
        """(D, P, 3) how far points (P, 3) of the hull move for a unit of each motion."""
        points = np.asarray(points, dtype=float).reshape(-1, 3)
        moved = self.rigid_modes[:, None, :3] + np.cross(self.rigid_modes[:, None, 3:], points - self.center)
        if self.sampled_modes is not None and self.rigid_reach is not None:
            from scipy.spatial import KDTree

            nearest = KDTree(self.sample_points).query(points)[1]
            moved = moved * self.rigid_reach[:, nearest, None] + self.sampled_modes[:, nearest]
        return moved


def rigid_dynamics(hull: Hull, motion: Motion, density: float, gravity: float) -> Dynamics:
    """The free rigid motions about the centre of mass. Refuses a hull that is unstable in them."""
    positive_number("density", density)
    positive_number("gravity", gravity)
    free = [index for index, name in enumerate(RIGID_MOTIONS) if name not in motion.locked]
    if hull.bottom_mounted and free:
        raise aground(hull.name)
    center = np.array(motion.center_of_mass, dtype=float)
    inertia = _mass_matrix(motion, density * hull.volume)
    stiffness = density * gravity * restoring_matrix(hull.panels, center) + square_matrix(motion.stiffness)
    block = np.ix_(free, free)
    mass = float(inertia[2, 2])
    motions = {RIGID_MOTIONS[index]: np.eye(6)[index] for index in free}
    notices = (
        *parts_notices(hull.parts),
        *equilibrium_notices(hull.panels, mass, center, density),
        *loading_notices(hull.panels, center, motions, np.diag(inertia)[free] / mass),
    )
    dynamics = Dynamics(
        dofs=tuple(motions),
        inertia=inertia[block],
        stiffness=stiffness[block],
        damping=square_matrix(motion.damping)[block],
        roll_damping=0.0 if "Roll" in motion.locked else motion.roll_damping,
        center=center,
        mass=mass,
        metacentric_heights=(None, None) if hull.bottom_mounted else metacentric_heights(hull.panels, center),
        rigid_modes=np.eye(6)[free],
        notices=notices if free else (),
    )
    check_stability(hull, dynamics, gravity)
    return dynamics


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
        "they are separate vessels, their motions and run-up are wrong: in Python, give each its own Capytaine "
        "FloatingBody and solve them as a Multibody. If they are joined, add the deck that joins them to the mesh."
    )
    return [Notice("separate_parts", message)] if parts > 1 else []


def _mass_matrix(motion: Motion, displacement: float) -> Floats:
    if np.shape(motion.inertia) == (6, 6):  # type: ignore[arg-type]
        return np.array(motion.inertia, dtype=float)
    mass = motion.mass or displacement
    matrix = np.diag([mass, mass, mass, 0, 0, 0])
    if motion.inertia is not None:
        matrix[3:, 3:] = motion.inertia
    elif motion.radii_of_gyration is not None:
        matrix[3:, 3:] = mass * np.diag(np.square(motion.radii_of_gyration))
    return matrix


def check_stability(hull: Hull, dynamics: Dynamics, gravity: float) -> None:
    """Refuse a hull that would run away from rest in some combination of its free motions."""
    if not dynamics.dofs:
        return
    scale = np.sqrt(np.abs(np.diag(dynamics.inertia)))
    scale[scale == 0] = 1
    inertia, stiffness = (matrix / np.outer(scale, scale) for matrix in (dynamics.inertia, dynamics.stiffness))
    squared_frequencies, modes = np.linalg.eig(np.linalg.pinv(inertia) @ stiffness)
    worst = np.argmin(squared_frequencies.real)
    # Motions with no stiffness are neutral, and come out as zero only to round-off.
    if squared_frequencies[worst].real > -1e-5 * gravity / hull.waterline.diameter:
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
        cause = (
            f"GM is {heights}. Lower `center_of_mass` "
            "(its z is measured up from the still water, not from the keel), check `stiffness`, or lock that motion."
        )
    else:
        cause = "its stiffness is negative. Check the signs in `stiffness`, and `center_of_mass`."
    raise InputError(f"{hull.name} is unstable in {name}: {cause}")


def equilibrium_notices(
    panels: Panels, mass: float | None, center: Floats | None, density: float
) -> tuple[Notice, ...]:
    """Tell of a weight that buoyancy does not balance, in size or in line. None stands for what is not known."""
    notices = []
    volume, buoyancy = displaced_volume(panels)
    displacement = density * volume
    if mass is not None and abs(mass / displacement - 1) > MASS_TOLERANCE:
        area = Waterplane.of(panels, buoyancy).area
        if area > 1e-9 * panels.areas.sum():
            sinkage = (mass - displacement) / (density * area)
            outcome = f"float about {abs(sinkage):.2g} m {'deeper' if sinkage > 0 else 'higher'}"
        else:
            outcome = "sink" if mass > displacement else "rise"
        notices.append(
            f"The mass is {mass:.5g} kg but the hull displaces {displacement:.5g} kg: unless moorings carry the "
            f"difference, it would {outcome}. Check `mass` and the draught."
        )
    if center is not None:
        offsets = np.abs(center - buoyancy)[[1, 0]]
        tilts = np.degrees(np.arctan2(offsets, np.abs(metacentric_heights(panels, center))))
        tilts[offsets < 1e-4 * diameter(panels.vertices)] = 0  # within the rounding of the input, however small GM is
        if tilts.max() > TILT_TOLERANCE_DEG:
            notices.append(
                f"The centre of mass (x = {center[0]:.4g}, y = {center[1]:.4g} m) is not above the centre of buoyancy "
                f"(x = {buoyancy[0]:.4g}, y = {buoyancy[1]:.4g} m): a free hull would heel about {tilts[0]:.1f}° and "
                f"trim about {tilts[1]:.1f}°. Move `center_of_mass`, or mesh the hull as it floats."
            )
    return tuple(Notice("out_of_equilibrium", message) for message in notices)
