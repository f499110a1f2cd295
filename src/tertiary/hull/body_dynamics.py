"""The degrees of freedom, inertia and stiffness that a Capytaine body brings with it."""

import copy
from dataclasses import replace
from typing import Any

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.checks import positive_number
from tertiary.errors import InputError, Notice, naming
from tertiary.hull.body import mesh_corners
from tertiary.hull.cutting import clip
from tertiary.hull.dynamics import Dynamics, check_stability, equilibrium_notices
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import Waterplane, displaced_volume, metacentric_heights
from tertiary.hull.panels import Panels
from tertiary.hull.wetted import wetted_surface

USUAL_DENSITIES = (1000.0, 1025.0)
# After these repairs, Capytaine's integrals over the body's own mesh would be wrong.
SPOILING_REPAIRS = {"inward_normals", "duplicate_panels", "internal_panels", "lid_removed", "twisted_panels"}


def body_dynamics(body: Any, hull: Hull, density: float, gravity: float) -> Dynamics | None:
    """The body's own degrees of freedom, or None if it has none. `hull` is `hull_from_body(body)`.

    The matrices are the body's `inertia_matrix` and `hydrostatic_stiffness`. Where it lacks one, Capytaine computes
    it at `density`; its inertia is that of a uniform solid. Refuses a body that is unstable.
    """
    positive_number("density", density)
    positive_number("gravity", gravity)
    if not getattr(body, "dofs", None):
        return None
    with naming(hull.name):
        inertia = _matrix(body, "inertia_matrix", hull, density, gravity)
        stiffness = _matrix(body, "hydrostatic_stiffness", hull, density, gravity)
    center = _reference_point(body, hull)
    rigid_modes, reach, sampled = _modes(body, center)
    single = len(body.bodies) == 1
    masses = [_mass(part, inertia, rigid_modes, reach, mask) for part, mask in _parts(body)]
    known = single and body.bodies[0].center_of_mass is not None and not hull.bottom_mounted
    points, faces = _wetted_samples(body)
    owners = faces[_nearest(points, hull.panels.centers)]
    surfaces = [hull.panels.take(mask[owners]) for _, mask in _parts(body)]
    dynamics = Dynamics(
        dofs=tuple(map(str, body.dofs)),
        inertia=inertia,
        stiffness=stiffness,
        damping=np.zeros_like(inertia),
        roll_damping=0.0,
        center=center,
        mass=sum(mass or density * _volume(surface) for mass, surface in zip(masses, surfaces, strict=True)),
        metacentric_heights=metacentric_heights(hull.panels, body.bodies[0].center_of_mass) if known else (None, None),
        rigid_modes=rigid_modes,
    )
    if sampled.any() or not reach.all():
        dynamics = replace(dynamics, sample_points=points, sampled_modes=sampled[:, faces], rigid_reach=reach[:, faces])
    check_stability(hull, dynamics, gravity)
    if hull.bottom_mounted:
        return dynamics
    notices: list[Notice] = []
    for (part, mask), mass, surface in zip(_parts(body), masses, surfaces, strict=True):
        if part.dofs and len(surface):
            heaves = _translations(rigid_modes, reach, mask) & (rigid_modes[:, 2] == 1)
            found = _balance_notices(surface, part, mass, np.diag(stiffness)[heaves] / gravity, density)
            notices += found if single else [replace(one, message=f"{part.name}: {one.message}") for one in found]
    return replace(dynamics, notices=tuple(notices))


def _parts(body: Any) -> list[tuple[Any, Booleans]]:
    """Each body of a group, with the faces that are its own."""
    return list(zip(body.bodies, getattr(body, "body_masks", [np.ones(body.mesh.nb_faces, dtype=bool)]), strict=True))


def _volume(surface: Panels) -> float:
    return displaced_volume(surface)[0] if len(surface) else 0.0


def _wetted_samples(body: Any) -> tuple[Floats, Integers]:
    """The middles of the wetted parts of the body's faces, and those faces' numbers."""
    corners, faces = clip(mesh_corners(body.mesh), 2, 0.0, -1)
    panels = Panels.from_corners(corners)
    return panels.take(panels.areas > 0).centers, faces[panels.areas > 0]


def _nearest(points: Floats, targets: Floats) -> Integers:
    from scipy.spatial import KDTree

    return np.asarray(KDTree(points).query(targets)[1])


def _reference_point(body: Any, hull: Hull) -> Floats:
    """The centre of the first rotation, or else the centre of mass, or else that of buoyancy."""
    centers = [getattr(getattr(dof, "dof", dof), "rotation_center", None) for dof in body.dofs.values()]
    centers += [body.bodies[0].center_of_mass, hull.center_of_buoyancy]
    return np.array(next(center for center in centers if center is not None), dtype=float)


def _modes(body: Any, center: Floats) -> tuple[Floats, Booleans, Floats]:
    """Rigid parts (D, 6) about `center`, the faces that they move (D, F), and other displacements (D, F, 3)."""
    from capytaine.bodies.dofs import AbstractDof, DofOnSubmesh, RotationDof, TranslationDof

    shape = (len(body.dofs), body.mesh.nb_faces)
    rigid, reach, sampled = np.zeros((shape[0], 6)), np.ones(shape, dtype=bool), np.zeros((*shape, 3))
    for index, (name, dof) in enumerate(body.dofs.items()):
        motion = dof.dof if isinstance(dof, DofOnSubmesh) else dof
        if isinstance(dof, DofOnSubmesh):
            reach[index] = np.isin(np.arange(shape[1]), np.arange(shape[1])[dof.faces])
        if isinstance(motion, TranslationDof):
            rigid[index, :3] = motion.direction
        elif isinstance(motion, RotationDof):
            rigid[index] = np.r_[np.cross(motion.direction, center - motion.rotation_center), motion.direction]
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


def _mass(part: Any, inertia: Floats, rigid_modes: Floats, reach: Booleans, mask: Booleans) -> float | None:
    masses = np.diag(inertia)[_translations(rigid_modes, reach, mask)]
    return float(masses[-1]) if len(masses) else part.mass


def _balance_notices(surface: Panels, part: Any, mass: float | None, heave: Floats, density: float) -> list[Notice]:
    """`heave` holds the heave stiffness over g, if the body heaves."""
    volume, buoyancy = displaced_volume(surface)
    area = Waterplane.of(surface, buoyancy).area
    implied = {"mass": mass / volume} if mass else {}
    if len(heave) and area > 1e-6 * surface.areas.sum():
        implied["heave stiffness"] = heave[0] / area
    notices = []
    for usual in USUAL_DENSITIES:
        terms = [term for term, value in implied.items() if abs(value / usual - 1) < 0.003]
        if terms and abs(density / usual - 1) > 0.01:
            message = (
                f"The body's {' and '.join(terms)} evidently assume{'s' * (len(terms) == 1)} water of {usual:g} kg/m³, "
                f"but the density here is {density:g}. Give Capytaine rho={density:g}, or solve with that density."
            )
            notices.append(Notice("density_mismatch", message))
            mass = None if "mass" in terms else mass
    return notices + list(equilibrium_notices(surface, mass, part.center_of_mass, density))


def _matrix(body: Any, attribute: str, hull: Hull, density: float, gravity: float) -> Floats:
    """The body's matrix in the order of its dofs: rows are influenced, columns radiating."""
    from scipy.linalg import block_diag

    given = getattr(body, attribute, None)
    if hasattr(body, "body_masks") and (given is None or _is_stack_of_parts(body, attribute)):
        # Capytaine stacks the parts' matrices without looking at their labels.
        return block_diag(*(_matrix(part, attribute, hull, density, gravity) for part in body.bodies if part.dofs))
    if given is None:
        given = _computed(body, attribute, hull, density, gravity)
    names = list(body.dofs)
    try:
        if {"influenced_dof", "radiating_dof"} <= set(getattr(given, "coords", ())):
            given = given.sel(influenced_dof=names, radiating_dof=names).transpose("influenced_dof", "radiating_dof")
        matrix = np.atleast_2d(np.array(given, dtype=float))
    except (KeyError, TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape != (len(names), len(names)) or not np.isfinite(matrix).all():
        raise InputError(
            f"`{attribute}` needs a finite number for each pair of the dofs {', '.join(map(str, names))}. "
            f"Set body.{attribute} = body.add_dofs_labels_to_matrix(values)."
        )
    return matrix


def _is_stack_of_parts(body: Any, attribute: str) -> bool:
    from scipy.linalg import block_diag

    blocks = [getattr(part, attribute, None) for part in body.bodies]
    return all(block is not None for block in blocks) and np.array_equal(block_diag(*blocks), getattr(body, attribute))


def _computed(body: Any, attribute: str, hull: Hull, density: float, gravity: float) -> Any:
    """Capytaine's matrix, from a stand-in, since Capytaine marks and caches what it works on."""
    import capytaine
    from capytaine.bodies.dofs import TranslationDof, is_rigid_body_dof

    remedy = f"Set body.{attribute} = body.add_dofs_labels_to_matrix(values)."
    dofs, mesh, center = copy.deepcopy(body.dofs), body.mesh, body.center_of_mass
    rigid = all(map(is_rigid_body_dof, dofs.values()))
    if hull.bottom_mounted or (attribute == "inertia_matrix" and not rigid):
        cause = "it stands on the sea bed" if hull.bottom_mounted else "some of its dofs are not rigid motions"
        raise InputError(f"the body has no `{attribute}`, and Capytaine cannot compute it because {cause}. {remedy}")
    if center is None and all(isinstance(dof, TranslationDof) for dof in dofs.values()):
        center = np.zeros(3)  # which translations do not depend on
    if center is None and any(map(is_rigid_body_dof, dofs.values())):
        raise InputError(f"the body has neither `{attribute}` nor a `center_of_mass` to compute it from. Give one.")
    if any(notice.code in SPOILING_REPAIRS for notice in hull.notices):
        if not rigid:
            raise InputError(f"the body's mesh needed repairs, so Capytaine's `{attribute}` would be wrong. {remedy}")
        mesh = wetted_surface(mesh_corners(mesh), np.inf).panels.to_capytaine()
    try:
        stand_in = capytaine.FloatingBody(mesh, dofs, center_of_mass=center, name=body.name)
        if attribute == "inertia_matrix":
            # Given a mass, Capytaine spreads it over the dry part too, and keeps only the wet part's share.
            return stand_in.compute_rigid_body_inertia(rho=body.mass / stand_in.disp_volume if body.mass else density)
        stand_in.mass = body.mass
        return stand_in.compute_hydrostatic_stiffness(rho=density, g=gravity)
    except (NotImplementedError, TypeError, ValueError, IndexError) as error:
        cause = str(error).splitlines()[0].rstrip(".")
        raise InputError(f"Capytaine cannot compute the body's `{attribute}` ({cause}). {remedy}") from None
