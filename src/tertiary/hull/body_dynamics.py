"""The degrees of freedom, inertia and stiffness that a Capytaine body brings with it."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.checks import positive_number
from tertiary.errors import InputError, Notice, naming
from tertiary.hull.body import mesh_corners
from tertiary.hull.body_matrices import Member, approximation_notices, inertia_of, may_heave, rigid_mode, stiffness_of
from tertiary.hull.cutting import clip
from tertiary.hull.dynamics import Dynamics, SampledModes, aground, check_stability, parts_notices
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import Waterplane, displaced_volume, metacentric_heights
from tertiary.hull.loading import check_unit_of_mass, equilibrium_notices, loading_notices
from tertiary.hull.panels import Panels
from tertiary.hull.parts import count_parts
from tertiary.hull.roll import Roll

USUAL_DENSITIES = (1000.0, 1025.0)
"""kg/m³: Capytaine's default, and sea water's."""
# Relative differences below which a density is taken to be a usual one, and above which it is another.
_SAME_DENSITY, _OTHER_DENSITY = 0.003, 0.01


def body_dynamics(body: Any, hull: Hull, density: float, gravity: float) -> Dynamics | None:
    """The body's own degrees of freedom, or None if it has none. `hull` is `hull_from_body(body)`.

    The matrices are the body's `inertia_matrix` and `hydrostatic_stiffness`. One that it lacks is computed from the
    mesh at `density`, the inertia as that of a uniform solid. Refuses a body that is unstable.
    """
    positive_number("density", density)
    positive_number("gravity", gravity)
    if not getattr(body, "dofs", None):
        return None
    members, masks = members_of(body, hull), _face_masks(body)
    center = _reference_point(body, members, hull)
    rigid_modes, reach, sampled = _modes(body, center)
    for member in members:
        if member.aground and may_heave(member.modes[member.rigid]):
            raise aground(member.name)
    inertia = inertia_of(body, members, density)
    members = [
        replace(member, mass=_mass(member, inertia, rigid_modes, reach, mask))
        for member, mask in zip(members, masks, strict=True)
    ]
    for member in members:
        if member.body.dofs and member.mass and member.volume > 0 and member.rigid.all() and not member.aground:
            with naming(member.name):
                check_unit_of_mass(member.mass, density * member.volume)
    stiffness = stiffness_of(body, members, density, gravity)
    single = len(members) == 1
    center_of_mass = members[0].center_of_mass if single and not hull.bottom_mounted else None
    dof_body = np.array([np.argmax([np.mean(moved[mask]) for mask in masks]) for moved in reach])
    dynamics = Dynamics(
        dofs=tuple(map(str, body.dofs)),
        dof_body=dof_body,
        inertia=inertia,
        stiffness=stiffness,
        damping=np.zeros_like(inertia),
        rolls=_rolls(tuple(map(str, body.dofs)), dof_body),
        center=center,
        mass=sum(member.mass or density * member.volume for member in members),
        metacentric_heights=(None, None)
        if center_of_mass is None
        else metacentric_heights(hull.panels, center_of_mass),
        rigid_modes=rigid_modes,
    )
    if sampled.any() or not reach.all():
        points, faces = _wetted_samples(body)
        samples = SampledModes(points, np.argmax(masks, axis=0)[faces], sampled[:, faces], reach[:, faces] * 1.0)
        dynamics = replace(dynamics, sampled=samples, body_of=None if single else samples.body_of)
    check_stability(hull, dynamics, gravity)
    notices: list[Notice] = []
    for member, mask in zip(members, masks, strict=True):
        if member.body.dofs and len(member.surface) and not member.aground:
            heaves = _translations(rigid_modes, reach, mask) & (rigid_modes[:, 2] == 1)
            found = _balance_notices(member, np.diag(stiffness)[heaves] / gravity, density)
            if member.rigid.all():
                found += parts_notices(count_parts(member.surface, mesh_corners(member.body.mesh)))
                found += _matrix_notices(member, dynamics, density, gravity, single)
            notices += found if single else [replace(one, message=f"{member.name}: {one.message}") for one in found]
    return replace(dynamics, notices=tuple(notices))


def members_of(body: Any, hull: Hull) -> list[Member]:
    """The bodies of a `Multibody`, or the one `FloatingBody`. `hull` is `hull_from_body(body)`."""
    points, faces = _wetted_samples(body)
    owners = faces[_nearest(points, hull.panels.centers)]
    return [Member.of(part, hull, mask[owners]) for part, mask in zip(body.bodies, _face_masks(body), strict=True)]


def plain_name(label: str) -> str:
    """A dof's name within its body: Capytaine labels those of a `Multibody` as "barge__Roll"."""
    return label.rpartition("__")[2]


def _face_masks(body: Any) -> list[Booleans]:
    """Which of the mesh's faces are each member's."""
    return list(getattr(body, "body_masks", [np.ones(body.mesh.nb_faces, dtype=bool)]))


def _rolls(labels: tuple[str, ...], dof_body: Integers) -> tuple[Roll, ...]:
    """A Capytaine body brings no damping."""
    places = {(int(dof_body[index]), plain_name(label).lower()): index for index, label in enumerate(labels)}
    return tuple(
        Roll(index, places.get((body, "sway")), body) for (body, name), index in places.items() if name == "roll"
    )


def _wetted_samples(body: Any) -> tuple[Floats, Integers]:
    """The middles of the wetted parts of the body's faces, and those faces' numbers."""
    corners, faces = clip(mesh_corners(body.mesh), 2, 0.0, -1)
    panels = Panels.from_corners(corners)
    return panels.take(panels.areas > 0).centers, faces[panels.areas > 0]


def _nearest(points: Floats, targets: Floats) -> Integers:
    return np.asarray(KDTree(points).query(targets)[1])


def _reference_point(body: Any, members: list[Member], hull: Hull) -> Floats:
    """The centre of the first rotation, or else the centre of mass, or else that of buoyancy."""
    centers = [getattr(getattr(dof, "dof", dof), "rotation_center", None) for dof in body.dofs.values()]
    centers += [members[0].center_of_mass, hull.center_of_buoyancy]
    return np.array(next(center for center in centers if center is not None), dtype=float)


def _modes(body: Any, center: Floats) -> tuple[Floats, Booleans, Floats]:
    """Rigid parts (D, 6) about `center`, the faces that they move (D, F), and other displacements (D, F, 3)."""
    from capytaine.bodies.dofs import AbstractDof, DofOnSubmesh, is_rigid_body_dof

    shape = (len(body.dofs), body.mesh.nb_faces)
    rigid, reach, sampled = np.zeros((shape[0], 6)), np.ones(shape, dtype=bool), np.zeros((*shape, 3))
    for index, (name, dof) in enumerate(body.dofs.items()):
        motion = dof.dof if isinstance(dof, DofOnSubmesh) else dof
        if isinstance(dof, DofOnSubmesh):
            reach[index] = np.isin(np.arange(shape[1]), np.arange(shape[1])[dof.faces])
        if is_rigid_body_dof(motion):
            rigid[index] = rigid_mode(motion, center)
        else:
            values = dof.evaluate_motion_at_points(body.mesh.faces_centers) if isinstance(dof, AbstractDof) else dof
            if np.shape(values) != (shape[1], 3) or np.iscomplexobj(values) or not np.isfinite(values).all():
                raise InputError(f"{body.name}: the dof {name!r} must be {shape[1]} x 3 real numbers, a row per face.")
            sampled[index] = values
    return rigid, reach, sampled


def _translations(rigid_modes: Floats, reach: Booleans, mask: Booleans) -> Booleans:
    """Which motions carry just the body whose faces are `mask` through one metre."""
    unit = np.isclose(np.linalg.norm(rigid_modes[:, :3], axis=1), 1)
    return unit & ~rigid_modes[:, 3:].any(axis=1) & np.all(reach == mask, axis=1)


def _mass(member: Member, inertia: Floats, rigid_modes: Floats, reach: Booleans, mask: Booleans) -> float | None:
    masses = np.diag(inertia)[_translations(rigid_modes, reach, mask)]
    return float(masses[-1]) if len(masses) else member.mass


def _matrix_notices(member: Member, dynamics: Dynamics, density: float, gravity: float, single: bool) -> list[Notice]:
    """Tell of a rigid body's matrices that are probably not what was meant."""
    names = [
        str(name) if single and name in dynamics.dofs else f"{member.body.name}__{name}" for name in member.body.dofs
    ]
    if member.center_of_mass is None or not set(names) <= set(dynamics.dofs):
        return []
    own = [dynamics.dofs.index(name) for name in names]
    inertia, stiffness = (matrix[np.ix_(own, own)] for matrix in (dynamics.inertia, dynamics.stiffness))
    motions = dict(zip(map(str, member.body.dofs), member.modes, strict=True))
    mass = member.mass or density * member.volume
    return approximation_notices(member, inertia, stiffness, density, gravity) or loading_notices(
        member.surface, member.center_of_mass, motions, np.diag(inertia) / mass
    )


def _balance_notices(member: Member, heave: Floats, density: float) -> list[Notice]:
    """Tell of a body that was set up for another density, or is out of balance.

    `heave` holds its heave stiffness over g, and is empty if it does not heave.
    """
    surface, mass = member.surface, member.mass
    volume, buoyancy = displaced_volume(surface)
    area = Waterplane.of(surface, buoyancy).area
    implied = {"mass": mass / volume} if mass else {}
    if len(heave) and area > 1e-6 * surface.areas.sum():
        implied["heave stiffness"] = heave[0] / area
    notices = []
    for usual in USUAL_DENSITIES:
        terms = [term for term, value in implied.items() if abs(value / usual - 1) < _SAME_DENSITY]
        if terms and abs(density / usual - 1) > _OTHER_DENSITY:
            verb = "assumes" if len(terms) == 1 else "assume"
            message = (
                f"The body's {' and '.join(terms)} evidently {verb} water of {usual:g} kg/m³, "
                f"but the density here is {density:g}. Give Capytaine rho={density:g}, or solve with that density."
            )
            notices.append(Notice("density_mismatch", message))
            mass = None if "mass" in terms else mass
    return notices + list(equilibrium_notices(surface, mass, member.center_of_mass, density))
