"""Where a third-order sea cannot be trusted: near quartet resonance, in shallow water and near breaking."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tertiary._arrays import Floats
from tertiary.errors import Notice, TertiaryWarning
from tertiary.theory.amplitude_dispersion import relative_shift
from tertiary.theory.bound_waves import cancelling
from tertiary.theory.dispersion import relative_depth
from tertiary.theory.poles import removal_helps
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import detuning

_URSELL_LIMIT = 26.0
_BREAKING_STEEPNESS = 0.44  # ka of the highest wave in deep water; Miche's criterion multiplies it by tanh kh
_EXACT_RESONANCE = 1e-12  # a relative detuning that is all rounding


@dataclass(frozen=True)
class Resonance:
    """The term θ₁ + θ₂ − θ₃ that is nearest to resonance. Its detuning and the limit are relative to the frequency."""

    waves: Wave
    detuning: float
    limit: float

    @property
    def exact(self) -> bool:
        return self.detuning < _EXACT_RESONANCE

    def notice(self, method: str) -> Notice:
        first, second, third = (
            f"({k:.4g} rad/m, {direction:.4g} rad)"
            for k, direction in zip(self.waves.k, self.waves.direction, strict=True)
        )
        remedy = 'Use method="hamiltonian"'
        if method == "perturbation" and first == second:
            remedy += ', or "pole_removal" if the two waves cross'
        return Notice(
            "near_resonance",
            f"The waves {first} + {second} − {third} are near quartet resonance: their relative detuning, "
            f"{self.detuning:.2g}, is below the sea's nonlinearity, {self.limit:.2g}. The third-order terms of the "
            f"perturbation solution are then too large. {remedy}.",
        )


def near_resonance(waves: Wave, amplitude: Floats, method: str) -> Resonance | None:
    """The worst term whose detuning is below the shifts of frequency, which the expansion takes as small against it."""
    if method == "hamiltonian" or amplitude.size < 2:
        return None
    energy = amplitude**2
    mean_shift = np.average(np.abs(relative_shift(waves, amplitude)), weights=energy)
    limit = max(float(energy @ waves.k**2), float(mean_shift), _EXACT_RESONANCE)
    worst, least = None, limit
    for lead in range(amplitude.size):
        first, second = waves[lead], waves[lead:, None]
        highest = np.maximum(np.maximum(first.omega, second.omega), waves.omega)
        relative = np.abs(detuning(first, second, waves)) / highest
        relative[cancelling(lead, amplitude.size)] = np.inf
        if method == "pole_removal":
            relative[0, removal_helps(first, waves, limit)] = np.inf
        row, column = np.unravel_index(np.argmin(relative), relative.shape)
        if relative[row, column] < least:
            least = float(relative[row, column])
            worst = Resonance(waves[[lead, lead + row, column]], least, limit)
    return worst


def range_notices(waves: Wave, amplitude: Floats) -> list[Notice]:
    """Judge a sea by the regular wave that has its energy and its mean wavenumber."""
    if not amplitude.size:
        return []
    height = 2 * math.hypot(*amplitude)
    k = np.average(waves.k, weights=(amplitude / height) ** 2)
    notices = []
    ursell = height * (2 * math.pi / k) ** 2 / waves.water_depth**3
    if ursell > _URSELL_LIMIT:
        message = (
            f"The Ursell number is {ursell:.3g}, above {_URSELL_LIMIT:g}: the water is too shallow for a Stokes "
            "expansion. Use a cnoidal or stream-function theory."
        )
        notices.append(Notice("shallow_water", message))
    limit = _BREAKING_STEEPNESS * np.tanh(relative_depth(k, waves.water_depth))
    if k * height / 2 > limit:
        message = f"The steepness ka is {k * height / 2:.3g}, and waves break at {limit:.3g}. Lower the amplitudes."
        notices.append(Notice("breaking", message))
    return notices


def warn(notices: Iterable[Notice], stacklevel: int) -> None:
    for notice in notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=stacklevel + 1)
