"""The change of wavenumber that the waves of one sea cause in each other."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import numpy as np

from tertiary.arrays import Floats
from tertiary.coupling.sector import Sector
from tertiary.theory.dispersion import wavenumber
from tertiary.theory.interaction import interaction_function, self_interaction_function
from tertiary.threads import for_each

SelfInteraction = Literal["discrete", "continuous"]

ANGLE_STEPS = 256  # round the circle; linear interpolation in this table is good to 1e-4 of F's range
_BETA = np.linspace(0, np.pi, ANGLE_STEPS // 2 + 1)  # F is even in the angle
_CHUNK = 1 << 16  # values per piece of work: small enough to stay in the processor's cache
_WITHIN_A_BIN = 0.025  # the usual relative gap between two frequencies of one bin


class Interactions:
    """δkₙ = kₙ² Σₘ kₘ [wₙₘ Aₘ² |aₘ|² F(ωₙ, ωₘ, θₘ − θₙ) + Pₘ² F(ωₙ, ωₘ, βₘ − θₙ)] in rad/m, tabulated for one sea.

    Longuet-Higgins and Phillips' (1962) phase-speed change, summed over incident and outgoing components. `omega` and
    `amplitude` are by frequency, and `sectors` divide them among directions. With none, the sea is long-crested.
    """

    def __init__(
        self,
        omega: Floats,
        amplitude: Floats,
        rule: SelfInteraction,
        water_depth: float,
        gravity: float,
        sectors: Sequence[Sector] = (),
    ) -> None:
        count, water = len(omega), (water_depth, gravity)
        whole = np.ones((count, 1))
        angles, shares = [s.angle for s in sectors] or [0 * whole], [s.share for s in sectors] or [whole]
        directions = [s.direction for s in sectors] or angles
        sizes = np.cumsum([0, *(angle.size for angle in angles)])
        self.members = [slice(*sizes[index : index + 2]) for index in range(len(angles))]
        """Each sector's components."""
        row = np.concatenate([np.repeat(np.arange(count), angle.shape[1]) for angle in angles])
        angle, direction, share = (np.concatenate([a.ravel() for a in each]) for each in (angles, directions, shares))

        k = wavenumber(omega, *water)
        self.wavenumber: Floats = k[row]
        scale = (k * amplitude**2)[:, None] * k**2
        table = _interaction_table(tuple(omega), *water) * scale[:, None, :]
        around = np.linspace(-np.pi, np.pi, ANGLE_STEPS + 1)[:, None]
        self._outgoing = [
            _at_angles(table, np.arange(count)[:, None, None], around - angle[part], row[part]) for part in self.members
        ]

        # Two directions of one bin differ a little in frequency, and tend to the rule as they close.
        own = interaction_function(omega, omega * (1 + _WITHIN_A_BIN), _BETA[:, None], *water)
        own += self_interaction_function(omega, rule, *water) - own[0]
        table[np.arange(count), :, np.arange(count)] = (own * np.diag(scale)).T
        self.incident: Floats = share[:, None] * _at_angles(table, row[:, None], direction[:, None] - direction, row)
        """[m, n]: δkₙ for |aₘ|² = 1."""

    @property
    def open_water(self) -> Floats:
        """δkₙ⁰: the change with no hull."""
        return self.incident.sum(axis=0)

    def of_outgoing(self, energy: Floats, beta: Floats, sector: int = 0) -> Floats:
        """The outgoing waves' part of δk for a sector's N components, shaped (nx, ny, N).

        `energy` is (Pₘ/Aₘ)² and `beta` the direction in radians from the grid's x, both shaped (F, nx, ny).
        """
        from tertiary.coupling.loops import sum_over_outgoing

        shape, real = energy.shape[1:], energy.dtype
        energy, beta = (np.ascontiguousarray(array, real).reshape(len(array), -1) for array in (energy, beta))
        table = self._outgoing[sector] = np.ascontiguousarray(self._outgoing[sector], real)
        change = np.empty((energy.shape[1], table.shape[2]), real)
        length = max(1, _CHUNK // table.shape[2])
        for_each(
            lambda start: sum_over_outgoing(energy, beta, table, start, min(start + length, len(change)), change),
            range(0, len(change), length),
        )
        return change.reshape(*shape, -1)


@lru_cache(maxsize=1)  # seas that differ in height or direction follow one another, and share it
def _interaction_table(frequencies: tuple[float, ...], water_depth: float, gravity: float) -> Floats:
    """F(ωₙ, ωₘ, β), indexed [m, β, n]. One ωₘ at a time bounds the memory of the temporaries."""
    omega = np.array(frequencies)
    return np.stack([interaction_function(omega, other, _BETA[:, None], water_depth, gravity) for other in omega])


def _at_angles(table: Floats, source: Floats, angle: Floats, target: Floats) -> Floats:
    place = np.abs((angle + np.pi) % (2 * np.pi) - np.pi) * (ANGLE_STEPS / (2 * np.pi))
    below = np.minimum(place.astype(int), ANGLE_STEPS // 2 - 1)
    lower = table[source, below, target]
    return lower + (place - below) * (table[source, below + 1, target] - lower)
