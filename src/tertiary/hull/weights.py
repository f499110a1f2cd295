"""What is aboard, as uniform blocks, and the mass and inertia that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError, ParameterError
from tertiary.hull.size_limits import LARGEST_HULL

KG_PER_TONNE = 1000.0
MAX_WEIGHTS = 2000
_TONNES = (1e-12, 1e12)


@dataclass(frozen=True, kw_only=True)
class Weight:
    """A uniform block aboard a hull, or the empty hull itself.

    Parameters
    ----------
    tonnes
        Its mass.
    center
        (x, y, z) in metres from amidships, the centre line and the keel.
    size
        Its sides (m) along x, y and z. The default is a point.
    name
        For the report.
    """

    tonnes: float
    center: Sequence[float]
    size: Sequence[float] = (0.0, 0.0, 0.0)
    name: str = "weight"

    def __post_init__(self) -> None:
        object.__setattr__(self, "tonnes", checks.within("tonnes", self.tonnes, _TONNES))
        for key in ("center", "size"):
            lengths = checks.finite(key, getattr(self, key))
            if lengths.shape != (3,) or np.abs(lengths).max() > LARGEST_HULL:
                raise ParameterError(f"{key} must be three numbers in metres, not {lengths.tolist()!r:.60}.", key)
            object.__setattr__(self, key, tuple(lengths.tolist()))
        checks.not_negative("size", self.size)
        if self.center[2] < 0:
            raise ParameterError(
                f"center has z = {self.center[2]:g} m, which is below the keel. A weight's height is measured up from "
                "the keel, not from the still water.",
                "center",
            )


def checked_weights(given: Any) -> tuple[Weight, ...]:
    """From a list of `Weight`s, or of mappings with their keys."""
    try:
        weights = tuple(each if isinstance(each, Weight) else Weight(**dict(each)) for each in given)
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(
            f"`weights` must be a list such as [tertiary.Weight(tonnes=2500, center=(5, 0, 18), size=(30, 36, 20))], "
            f"not {given!r:.60}."
        ) from None
    if len(weights) > MAX_WEIGHTS:
        raise InputError(f"`weights` has {len(weights):,} items, and the limit is {MAX_WEIGHTS:,}. Join some of them.")
    return weights


def total_of(weights: Sequence[Weight]) -> tuple[float, Floats, Floats]:
    """The mass (kg), its centre (m) and the inertia tensor (kg m²) about that centre, in the weights' axes.

    A block of mass m and sides s, at r from the centre, has the second moments S = m (r rᵀ + diag(s²) / 12). The
    inertia tensor is trace(S) 1 − S.
    """
    masses = KG_PER_TONNE * np.array([weight.tonnes for weight in weights])
    centers = np.array([weight.center for weight in weights])
    sizes = np.array([weight.size for weight in weights])
    center = masses @ centers / masses.sum()
    arms = centers - center
    second_moments = (masses * arms.T) @ arms + np.diag(masses @ sizes**2 / 12)
    return float(masses.sum()), center, np.trace(second_moments) * np.eye(3) - second_moments
