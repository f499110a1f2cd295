"""What the user says about a floating hull's mass, damping and moorings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Floats
from tertiary.checks import within
from tertiary.errors import InputError
from tertiary.hull.bilge_keels import BilgeKeels
from tertiary.hull.size_limits import LARGEST_HULL
from tertiary.hull.weights import Weight, checked_weights

RIGID_MOTIONS = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
ESTIMATE = "estimate"
# Of any term, in SI units: far beyond any vessel's, and far from overflow.
LARGEST_TERM = 1e40
# Relative: what typing a matrix to three or four digits leaves of its symmetry and its signs.
_ROUNDING = 1e-3


@dataclass(frozen=True, kw_only=True)
class Motion:
    """A rigid floating hull. Units are SI, rotations are in radians, and matrices are about the centre of mass.

    Rows and columns run Surge, Sway, Heave, Roll, Pitch, Yaw.

    Parameters
    ----------
    center_of_mass
        (x, y, z), with z up from the still water.
    kg, gm
        In its place: the height (m) of the centre of mass above the keel, or the metacentric height (m) in roll. The
        centre of mass is then over the centre of buoyancy.
    weights
        In place of the mass, its centre and the inertia: everything aboard, and the empty hull, each as a `Weight`.
    mass
        In kg. The default is the mass of the displaced water.
    radii_of_gyration
        About the x, y and z axes through the centre of mass.
    inertia
        In place of the radii: the 3 x 3 inertia tensor, or the whole 6 x 6 mass matrix.
    damping
        Linear damping on top of the waves' own: 6 x 6, or its diagonal.
    roll_damping
        Further roll damping: "estimate", for that of eddies, bilge keels and friction by Ikeda's method, or a fraction
        of critical. More damping is not the safe side.
    roll_damping_quadratic
        The b (N m s²) of a couple of b times the square of the roll's velocity. It adds to a fraction of critical.
    bilge_keels
        For the estimate: {"length": ..., "width": ...} in metres, of each of two keels amidships.
    stiffness
        Of the moorings: 6 x 6, or its diagonal.
    locked
        The names of the motions that are held, in any letter case.
    """

    center_of_mass: ArrayLike | None = None
    kg: float | None = None
    gm: float | None = None
    weights: Sequence[Weight] = ()
    mass: float | None = None
    radii_of_gyration: ArrayLike | None = None
    inertia: ArrayLike | None = None
    damping: ArrayLike | None = None
    roll_damping: float | Literal["estimate"] = 0.0
    roll_damping_quadratic: float = 0.0
    bilge_keels: BilgeKeels | Mapping[str, float] | None = None
    stiffness: ArrayLike | None = None
    locked: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "locked", _motion_names(self.locked))
        object.__setattr__(self, "weights", checked_weights(self.weights))
        self._check_center()
        if self.mass is not None:
            within("mass", self.mass, (1 / LARGEST_TERM, LARGEST_TERM), "Give it in kg.")
        self._check_roll_damping()
        for key in ("damping", "stiffness"):
            if getattr(self, key) is not None:
                self._store(key, [(6,), (6, 6)], "a 6 x 6 matrix or the six numbers on its diagonal")
        if not is_positive(square_matrix(self.damping), strictly=False):
            raise InputError("`damping` would feed energy into some motion. Check the signs and sizes of its terms.")
        if not self.weights:
            self._check_inertia()

    def _check_center(self) -> None:
        given = [key for key in ("center_of_mass", "kg", "gm") if getattr(self, key) is not None]
        if self.weights:
            given += [key for key in ("mass", "radii_of_gyration", "inertia") if getattr(self, key) is not None]
            if given:
                raise InputError(
                    f"`{given[0]}` and `weights` are both given, but the mass, its centre and the inertia all follow "
                    f"from the weights. Remove `{given[0]}`, and list the empty hull as one of the weights."
                )
        elif len(given) > 1:
            raise InputError(
                f"`{given[1]}` and `{given[0]}` are both given, and each sets the height of the centre of mass. Keep "
                "one of them."
            )
        elif not given:
            raise InputError(
                "the centre of mass is missing. Give `kg` (its height above the keel), `gm`, `center_of_mass` or "
                "`weights`."
            )
        elif self.center_of_mass is not None:
            self._store("center_of_mass", [(3,)], "three numbers, [x, y, z]")
        elif self._store(given[0], [()], "a number, in metres") < 0 and self.kg is not None:
            raise InputError(
                f"`kg` is {self.kg:g} m, which is below the keel. It is measured up from the keel, not from the still "
                "water; for a height from the still water use `center_of_mass`."
            )
        elif self.kg is not None and self.kg > LARGEST_HULL:
            raise InputError(
                f"`kg` is {self.kg:.10g}, but it is the height of the centre of mass above the keel, in metres. A mass "
                "in kilograms is `mass`."
            )

    def _check_roll_damping(self) -> None:
        if self._store("roll_damping_quadratic", [()], "a number, in N m s²") < 0:
            raise InputError("`roll_damping_quadratic` is negative, and would feed energy into the roll.")
        if self.bilge_keels is not None:
            object.__setattr__(self, "bilge_keels", BilgeKeels.of(self.bilge_keels))
        if isinstance(self.roll_damping, str) and self.roll_damping.strip().lower() == ESTIMATE:
            object.__setattr__(self, "roll_damping", ESTIMATE)
            if self.roll_damping_quadratic:
                raise InputError(
                    '`roll_damping_quadratic` and roll_damping = "estimate" are both given, which would count the '
                    "eddies twice. Keep one of them."
                )
            return
        fraction = self._store("roll_damping", [()], '"estimate", or a number: the fraction of critical')
        if not 0 <= fraction <= 1:
            raise InputError(f"`roll_damping` is a fraction of critical, from 0 to 1 (2 % is 0.02), not {fraction:g}.")
        if self.bilge_keels is not None:
            raise InputError(
                '`bilge_keels` count only in roll_damping = "estimate". Ask for that, or remove them and include '
                "their effect in the damping that you give."
            )

    def _store(self, key: str, shapes: list[tuple[int, ...]], expected: str) -> Floats:
        """Check a field and keep it as tuples, which the caller cannot change afterwards."""
        given = getattr(self, key)
        try:
            values = np.asarray(given)
        except ValueError:  # rows of unequal length
            values = np.asarray(None)
        if values.dtype.kind not in "iuf" or values.shape not in shapes or not np.isfinite(values).all():
            raise InputError(f"`{key}` must be {expected}, not {given!r}.")
        if np.abs(values).max() > LARGEST_TERM:
            raise InputError(
                f"`{key}` holds {np.abs(values).max():g}, and the limit is {LARGEST_TERM:g}. Use SI units."
            )
        object.__setattr__(self, key, _as_tuples(values.astype(float).tolist()))
        return values.astype(float)

    def _check_inertia(self) -> None:
        if self.radii_of_gyration is not None:
            if self.inertia is not None:
                raise InputError("Give `radii_of_gyration` or `inertia`, not both.")
            if self._store("radii_of_gyration", [(3,)], "three numbers, for roll, pitch and yaw").min() <= 0:
                raise InputError(f"`radii_of_gyration` must be positive, not {self.radii_of_gyration}.")
        elif self.inertia is not None:
            matrix = self._store("inertia", [(3, 3), (6, 6)], "a 3 x 3 or 6 x 6 matrix")
            if (
                not is_positive(matrix, strictly=True)
                or np.abs(_unit_diagonal(matrix - matrix.T, matrix)).max() > _ROUNDING
            ):
                raise InputError("`inertia` must be symmetric and positive definite. Check its signs and its order.")
            if len(matrix) == 6 and self.mass is not None and abs(matrix[2, 2] / self.mass - 1) > _ROUNDING:
                raise InputError(
                    f"`mass` is {self.mass:g} kg, but the 6 x 6 `inertia` holds {matrix[2, 2]:g} kg. Leave `mass` out."
                )
        elif free := [name for name in RIGID_MOTIONS[3:] if name not in self.locked]:
            raise InputError(f"Give `radii_of_gyration` or `inertia`, or add {', '.join(free)} to `locked`.")


def square_matrix(values: ArrayLike | None) -> Floats:
    """The 6 x 6 matrix given whole, by its diagonal, or not at all."""
    matrix = np.zeros(6) if values is None else np.array(values, dtype=float)
    return np.diag(matrix) if matrix.ndim == 1 else matrix


def _unit_diagonal(matrix: Floats, reference: Floats) -> Floats:
    scale = np.sqrt(np.abs(np.diag(reference)))
    scale[scale == 0] = 1
    return matrix / np.outer(scale, scale)


def is_positive(matrix: Floats, *, strictly: bool) -> bool:
    """Whether the matrix's symmetric part is positive definite or, not strictly, has no clearly negative direction."""
    lowest = np.linalg.eigvalsh(_unit_diagonal(matrix + matrix.T, matrix))[0]
    return bool(lowest > (1e-12 if strictly else -_ROUNDING))


def _as_tuples(values: Any) -> Any:
    return tuple(map(_as_tuples, values)) if isinstance(values, list) else values


def _motion_names(names: Sequence[str]) -> tuple[str, ...]:
    try:
        given = [names] if isinstance(names, str) else list(names)
    except TypeError:
        raise InputError(f"`locked` must be a list of names, such as ['Surge', 'Yaw'], not {names!r}.") from None
    found = [str(name).strip().capitalize() for name in given]
    for name, tidy in zip(given, found, strict=True):
        if tidy not in RIGID_MOTIONS:
            near = get_close_matches(tidy, RIGID_MOTIONS, n=1)
            hint = f" Did you mean {near[0]}?" if near else ""
            raise InputError(f"`locked` holds {name!r}, which is not one of {', '.join(RIGID_MOTIONS)}.{hint}")
    return tuple(name for name in RIGID_MOTIONS if name in found)
