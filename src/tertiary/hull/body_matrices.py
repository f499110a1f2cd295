"""A Capytaine body's inertia and stiffness: as the user set them, or else exact for its mesh."""

import copy
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from tertiary.arrays import Booleans, Floats
from tertiary.checks import finite, positive_number
from tertiary.errors import InputError, Notice, naming
from tertiary.hull.body import mesh_corners
from tertiary.hull.dynamics import aground
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import displaced_volume, encloses_volume, restoring_matrix, solid_gyration
from tertiary.hull.motion import is_positive
from tertiary.hull.panels import Panels
from tertiary.hull.repair import without_slivers
from tertiary.hull.wetted import wetted_surface

# After these repairs, integrals over the body's own mesh would be wrong.
SPOILING_REPAIRS = {"inward_normals", "duplicate_panels", "internal_panels", "twisted_panels"}
# We warn if a term of a matrix that Capytaine computed is further than this from the exact one.
MATRIX_TOLERANCE = 0.05
# A term this close to what Capytaine computes was taken from it.
_SAME_TERM = 2e-3
# Over a dof's largest displacement: what a rigid motion may leave unexplained.
_FIT_NOISE = 1e-6


@dataclass(frozen=True, eq=False)
class Member:
    """One `FloatingBody`, alone or in a `Multibody`, with what the checked hull says of it."""

    body: Any
    name: str
    surface: Panels
    """Wetted."""
    mass: float | None
    center_of_mass: Floats | None
    aground: bool
    repairs: frozenset[str]
    """The codes of the hull's notices."""

    @classmethod
    def of(cls, body: Any, hull: Hull, own_panels: Booleans) -> "Member":
        """`own_panels` marks those of the hull's panels that are this body's."""
        name = hull.name if own_panels.all() else str(body.name)
        with naming(name):
            mass = None if body.mass is None else positive_number("`mass`", np.asarray(body.mass)[()])
            center = None if body.center_of_mass is None else finite("`center_of_mass`", body.center_of_mass)
            if center is not None and center.shape != (3,):
                raise InputError(f"`center_of_mass` must be three numbers, [x, y, z], not {center.tolist()}.")
        surface, repairs = hull.panels.take(own_panels), frozenset(notice.code for notice in hull.notices)
        on_bed = hull.bottom_mounted and surface.vertices[:, 2].min(initial=0) == -hull.draught
        if "duplicate_panels" in repairs and not (on_bed or own_panels.all()):
            # Bodies that touch have lost the faces between them, and each needs its own to enclose a volume.
            with suppress(InputError):
                surface = wetted_surface(mesh_corners(body.mesh), np.inf).panels
        return cls(body, name, surface, mass, center, bool(on_bed), repairs)

    @cached_property
    def modes(self) -> Floats:
        """(D, 6) its dofs as motions of the centre of mass, if that is known. A row of NaN is not a rigid motion."""
        from capytaine.bodies.dofs import is_rigid_body_dof

        point, mesh = np.zeros(3) if self.center_of_mass is None else self.center_of_mass, self.body.mesh
        rows = [
            rigid_mode(dof, point) if is_rigid_body_dof(dof) else _fitted_mode(mesh, _sampled(dof, mesh), point)
            for dof in self.body.dofs.values()
        ]
        return np.reshape(rows, (-1, 6))

    @property
    def rigid(self) -> Booleans:
        """(D,) which of its dofs move all of it, rigidly."""
        return np.isfinite(self.modes[:, 0])

    @property
    def volume(self) -> float:
        """Displaced, m³."""
        return displaced_volume(self.surface)[0] if len(self.surface) else 0.0


def rigid_mode(dof: Any, point: Floats) -> Floats:
    """(6,) the translation of `point` and the rotation, for a unit of one of Capytaine's rigid dofs."""
    if hasattr(dof, "rotation_center"):
        return np.r_[np.cross(dof.direction, point - dof.rotation_center), dof.direction]
    return np.r_[dof.direction, 0.0, 0.0, 0.0]


def _sampled(dof: Any, mesh: Any) -> Floats:
    """(F, 3) the displacement of each face."""
    return np.asarray(dof.evaluate_motion(mesh) if hasattr(dof, "evaluate_motion") else dof, dtype=float)


def _fitted_mode(mesh: Any, displacements: Floats, point: Floats) -> Floats:
    """(6,) as `rigid_mode`, for a dof given face by face, or NaN if no rigid motion has these displacements."""
    middle = mesh.faces_centers.mean(axis=0)
    arms = mesh.faces_centers - middle
    size, noise = np.abs(arms).max(), _FIT_NOISE * np.abs(displacements).max()
    shifts, turns = np.broadcast_to(np.eye(3)[:, None], (3, *arms.shape)), np.cross(np.eye(3)[:, None], arms / size)
    basis = np.concatenate([shifts, turns]).reshape(6, -1).T
    fit = np.linalg.lstsq(basis, displacements.ravel())[0]
    if np.abs(basis @ fit - displacements.ravel()).max() > noise:
        return np.full(6, np.nan)
    fit[np.abs(fit) < noise] = 0
    return np.r_[fit[:3] + np.cross(fit[3:] / size, point - middle), fit[3:] / size]


def inertia_of(body: Any, members: list[Member], density: float) -> Floats:
    """(D, D) in the order of the body's dofs."""
    matrix = _matrix(body, "inertia_matrix", members, lambda member: _default_inertia(member, density))
    if not is_positive(matrix, strictly=False):
        raise InputError(
            f"{body.name}: `inertia_matrix` gives some motion a negative inertia. Check its signs, and that it is "
            "taken about the centre of the body's rotations. If it is from Capytaine's `compute_rigid_body_inertia`, "
            "leave it unset, and it will be computed exactly."
        )
    return matrix


def stiffness_of(body: Any, members: list[Member], density: float, gravity: float) -> Floats:
    """(D, D) in the order of the body's dofs: rows are influenced, columns radiating."""
    return _matrix(body, "hydrostatic_stiffness", members, lambda member: _default_stiffness(member, density, gravity))


def _remedy(attribute: str) -> str:
    return f"Set body.{attribute} = body.add_dofs_labels_to_matrix(values)."


def _matrix(body: Any, attribute: str, members: list[Member], default: Callable[[Member], Floats]) -> Floats:
    # Capytaine stacks the matrices of a group's bodies without looking at their labels.
    if getattr(body, attribute, None) is not None and not _is_stack_of_parts(body, attribute):
        return _as_set(body, attribute)
    return block_diag(
        *(
            default(member) if getattr(member.body, attribute, None) is None else _as_set(member.body, attribute)
            for member in members
            if member.body.dofs
        )
    )


def _is_stack_of_parts(body: Any, attribute: str) -> bool:
    blocks = [getattr(part, attribute, None) for part in body.bodies]
    if not hasattr(body, "body_masks") or any(block is None for block in blocks):
        return False
    return np.array_equal(block_diag(*blocks), getattr(body, attribute))


def _as_set(body: Any, attribute: str) -> Floats:
    given, names = getattr(body, attribute), list(body.dofs)
    try:
        if {"influenced_dof", "radiating_dof"} <= set(getattr(given, "coords", ())):
            given = given.sel(influenced_dof=names, radiating_dof=names).transpose("influenced_dof", "radiating_dof")
        matrix = np.empty(0) if np.iscomplexobj(given) and np.imag(given).any() else np.real(given)
        matrix = np.atleast_2d(np.array(matrix, dtype=float))
    except (KeyError, TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape != (len(names), len(names)) or not np.isfinite(matrix).all():
        raise InputError(
            f"{body.name}: `{attribute}` needs a finite number, with no imaginary part, for each pair of the dofs "
            f"{', '.join(map(str, names))}. {_remedy(attribute)}"
        )
    return matrix


def _require_afloat(member: Member, attribute: str) -> None:
    if member.aground:
        raise InputError(f"{aground(member.name)} If it is hinged or bends, it needs its own `{attribute}`.")
    if len(member.surface) == 0:
        raise InputError(f"{member.name} is wholly dry, so it cannot float. Lower it to its draught.")


def _modes_about_center_of_mass(member: Member, attribute: str) -> tuple[Floats, Floats]:
    """The rigid dofs (R, 6) as motions of the centre of mass, and that point."""
    center, modes = member.center_of_mass, member.modes[member.rigid]
    if center is None and modes[:, 3:].any():
        raise InputError(
            f"{member.name}: the body has neither `{attribute}` nor a `center_of_mass` to compute it from. Give one."
        )
    return modes, member.surface.centers[0] if center is None else center  # translations do not depend on it


def _solid(member: Member) -> Panels:
    """The body's whole mesh, dry part included, if that is sound; otherwise its wetted surface."""
    corners = mesh_corners(member.body.mesh)
    if "clipped" not in member.repairs or member.repairs & SPOILING_REPAIRS:
        return member.surface
    whole = Panels.from_corners(without_slivers(corners, 0))
    return whole if encloses_volume(whole) else member.surface


def _default_inertia(member: Member, density: float) -> Floats:
    """The mass is at the centre of mass, and has the radii of gyration that a uniform solid has about that point."""
    _require_afloat(member, "inertia_matrix")
    if not member.rigid.all():
        raise InputError(
            f"{member.name}: the body has no `inertia_matrix`, and it cannot be computed because some of its dofs are "
            f"not rigid motions. {_remedy('inertia_matrix')}"
        )
    modes, center = _modes_about_center_of_mass(member, "inertia_matrix")
    per_mass = np.eye(6)
    per_mass[3:, 3:] = solid_gyration(_solid(member), center)
    return (member.mass or density * member.volume) * modes @ per_mass @ modes.T


def _default_stiffness(member: Member, density: float, gravity: float) -> Floats:
    _require_afloat(member, "hydrostatic_stiffness")
    rigid = member.rigid
    matrix = np.empty((len(rigid), len(rigid))) if rigid.all() else _flexible_stiffness(member, density, gravity)
    matrix[np.ix_(rigid, rigid)] = _rigid_stiffness(member, density, gravity)
    return matrix


def _rigid_stiffness(member: Member, density: float, gravity: float) -> Floats:
    """Buoyancy and weight about the centre of mass, as for a `Motion`, turned into the body's own rigid dofs."""
    modes, center = _modes_about_center_of_mass(member, "hydrostatic_stiffness")
    matrix = density * gravity * modes @ restoring_matrix(member.surface, center) @ modes.T
    if member.mass is not None and not may_heave(modes):
        # The pivot carries the net buoyancy E, whose moment r × E z changes as the arm r to the centre of mass turns.
        lift = np.array([0, 0, gravity * (density * member.volume - member.mass)])
        matrix -= modes[:, 3:] @ np.cross(modes[:, :3] * modes[:, 3:].any(axis=1, keepdims=True), lift).T
    return matrix


def may_heave(modes: Floats) -> bool:
    """Whether some sum of the motions lifts the body without turning it."""
    return len(modes) > 0 and bool(np.linalg.matrix_rank(modes[:, 2:]) > np.linalg.matrix_rank(modes[:, 3:]))


def _stand_in(member: Member, dofs: dict[str, Any]) -> Any:
    """A copy of the body to hand to Capytaine, which would otherwise change the user's own."""
    import capytaine

    body = member.body
    return capytaine.FloatingBody(body.mesh, copy.deepcopy(dofs), center_of_mass=member.center_of_mass, mass=body.mass)


def _flexible_stiffness(member: Member, density: float, gravity: float) -> Floats:
    """Capytaine's matrix for dofs given face by face. It holds the change of pressure, and nothing of the weight."""
    body, remedy = member.body, _remedy("hydrostatic_stiffness")
    if member.repairs & {*SPOILING_REPAIRS, "lid_removed"}:
        raise InputError(
            f"{member.name}: the body's mesh needed repairs, so Capytaine's `hydrostatic_stiffness` would be wrong. "
            + remedy
        )
    stand_in = _stand_in(member, {name: _sampled(dof, body.mesh) for name, dof in body.dofs.items()})
    try:
        return np.array(stand_in.compute_hydrostatic_stiffness(rho=density, g=gravity), dtype=float)
    except (NotImplementedError, TypeError, ValueError, IndexError):
        raise InputError(
            f"{member.name}: the body has no `hydrostatic_stiffness`, and some of its dofs are not rigid motions. "
            f"Capytaine can compute it for those only if `mass` is that of the displaced water. {remedy}"
        ) from None


def approximation_notices(
    member: Member, inertia: Floats, stiffness: Floats, density: float, gravity: float
) -> list[Notice]:
    """Tell of a rigid body's matrix that is Capytaine's own estimate, and far from the exact one for the mesh.

    Any other matrix that differs from the default is taken to be meant.
    """
    kinds: dict[str, tuple[Floats, Floats, Callable[[Any], Any]]] = {
        "inertia_matrix": (
            inertia,
            _default_inertia(member, density),
            lambda body: body.compute_rigid_body_inertia(rho=density),
        ),
        "hydrostatic_stiffness": (
            stiffness,
            _rigid_stiffness(member, density, gravity),
            lambda body: body.compute_hydrostatic_stiffness(rho=density, g=gravity),
        ),
    }
    notices = []
    for attribute, (matrix, default, estimate) in kinds.items():
        given, exact = np.diag(matrix), np.diag(default)
        errors = np.divide(given - exact, exact, out=np.zeros(len(exact)), where=exact > 1e-9 * np.abs(exact).max())
        worst = np.abs(errors).argmax()
        if abs(errors[worst]) <= MATRIX_TOLERANCE:
            continue
        with suppress(NotImplementedError, TypeError, ValueError, IndexError):  # then it is not Capytaine's
            if np.isclose(np.diag(estimate(_stand_in(member, member.body.dofs)))[worst], given[worst], rtol=_SAME_TERM):
                message = (
                    f"The body's `{attribute}` is Capytaine's estimate, and was used as it is. In "
                    f"{list(member.body.dofs)[worst]} it is {abs(errors[worst]):.0%} "
                    f"{'above' if errors[worst] > 0 else 'below'} the exact value for this mesh and centre of mass. "
                    "Leave it unset to have the exact one."
                )
                notices.append(Notice("approximate_matrix", message))
    return notices
