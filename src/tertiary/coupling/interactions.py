"""The change of wavenumber that the waves of one sea cause in each other."""

from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from tertiary.arrays import Floats
from tertiary.theory.dispersion import wavenumber
from tertiary.theory.interaction import interaction_function, self_interaction_function
from tertiary.threads import for_each

SelfInteraction = Literal["discrete", "continuous"]

_ANGLE_STEPS = 128  # linear interpolation in this table is good to 1e-4 of F's range
_CHUNK = 1 << 17  # values per piece of work: small enough to stay in the processor's cache


class Interactions:
    """δkₙ = kₙ² Σₘ kₘ [wₙₘ Aₘ² |aₘ|² F(ωₙ, ωₘ, 0) + Pₘ² F(ωₙ, ωₘ, βₘ)] in rad/m, tabulated for one sea.

    Longuet-Higgins and Phillips' (1962) phase-speed change, summed over incident and outgoing components.
    """

    def __init__(
        self, omega: Floats, amplitude: Floats, rule: SelfInteraction, water_depth: float, gravity: float
    ) -> None:
        self.wavenumber = k = wavenumber(omega, water_depth, gravity)
        beta = np.linspace(0, np.pi, _ANGLE_STEPS + 1)
        scale = (k * amplitude**2)[:, None] * k**2
        # Indexed [m, β, n]. One source component at a time bounds the memory of the temporaries.
        table = np.stack([interaction_function(omega, other, beta[:, None], water_depth, gravity) for other in omega])
        collinear = table[:, 0, :].copy()
        np.fill_diagonal(collinear, self_interaction_function(omega, rule, water_depth, gravity))
        self.incident: Floats = scale * collinear  # [m, n]: δkₙ for |aₘ|² = 1
        self._outgoing = (scale[:, None, :] * table).reshape(-1, len(omega))

    @property
    def open_water(self) -> Floats:
        """δkₙ⁰: the change with no hull."""
        return self.incident.sum(axis=0)

    def of_outgoing(self, energy: Floats, beta: Floats) -> Floats:
        """The outgoing waves' part of δk, shaped (nx, ny, N).

        `energy` is (Pₘ/Aₘ)² and `beta` the direction in radians, both shaped (N, nx, ny).
        """
        count, shape, real = len(energy), energy.shape[1:], energy.dtype
        energy, beta = energy.reshape(count, -1), beta.reshape(count, -1)
        table = self._outgoing.astype(real, copy=False)
        first_row = np.arange(count, dtype=np.int32) * (_ANGLE_STEPS + 1)
        change = np.empty((energy.shape[1], count), real)
        length = max(1, _CHUNK // count)

        def fill(start: int) -> None:
            # The sum over m of an interpolated table is a sparse matrix times that table.
            piece = slice(start, start + length)
            place = np.abs(beta[:, piece].T, order="C")
            place *= _ANGLE_STEPS / np.pi
            below = np.minimum(np.floor(place), _ANGLE_STEPS - 1)
            weights = np.empty((len(place), 2, count), real)
            weights[:, 0] = energy[:, piece].T
            np.multiply(weights[:, 0], place - below, out=weights[:, 1])
            weights[:, 0] -= weights[:, 1]
            rows = np.empty(weights.shape, np.int32)
            np.add(below.astype(np.int32), first_row, out=rows[:, 0])
            np.add(rows[:, 0], 1, out=rows[:, 1])
            starts = 2 * count * np.arange(len(place) + 1, dtype=np.int32)
            change[piece] = csr_array((weights.ravel(), rows.ravel(), starts), shape=(len(place), len(table))) @ table

        for_each(fill, range(0, len(change), length))
        return change.reshape(*shape, count)
