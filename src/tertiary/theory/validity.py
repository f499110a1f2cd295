"""Where a sea cannot be trusted: near resonance or breaking, in shallow water, or with a large third order."""

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice, TertiaryWarning
from tertiary.theory.amplitude_dispersion import relative_shift
from tertiary.theory.bound_waves import cancelling
from tertiary.theory.dispersion import relative_depth
from tertiary.theory.poles import removal_helps
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import bound_pair, detuning
from tertiary.theory.transfer import difference_transfer, sum_transfer

_URSELL_LIMIT = 26.0
_BREAKING_STEEPNESS = 0.44  # ka of the highest wave in deep water; Miche's criterion multiplies it by tanh kh
_EXACT_RESONANCE = 1e-12  # a relative detuning that is all rounding
_SETTLED_OF_SECOND, _SETTLED_OF_FIRST = 0.5, 0.1  # a third order above both shares is too large
_SAMPLED_LEADS = 8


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
    ursell = height / waves.water_depth * (2 * math.pi / k / waves.water_depth) ** 2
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


def bound_wave_sizes(waves: Wave, amplitude: Floats, method: str) -> tuple[float, float]:
    """The rms elevations in m of the second and third order, over all phases, less the terms at a wave's own phase.

    In a large sea a few waves, evenly spaced in energy, stand for the first of each triplet. The work is then N².
    """
    count, energy = amplitude.size, amplitude**2
    pairs = sum(bound_pair(waves[:, None], other)[0].elevation ** 2 for other in (waves, -waves))
    second = energy @ (pairs * (1 - np.eye(count) / 2)) @ energy

    leads, shares = np.arange(count), energy
    if count > _SAMPLED_LEADS:
        by_length = np.argsort(waves.k)
        share = energy.sum() / _SAMPLED_LEADS
        leads = by_length[np.searchsorted(np.cumsum(energy[by_length]), share * (np.arange(_SAMPLED_LEADS) + 0.5))]
        shares = np.full(_SAMPLED_LEADS, share)
    third = 0.0
    for lead, share in zip(leads, shares, strict=True):
        own = np.arange(count) == lead
        row_is_lead, column_repeats = own[:, None], own | np.eye(count, dtype=bool)
        # A term's variance goes as the number of orderings of its waves, which is less where some are the same.
        orderings = np.where(row_is_lead & own, 1, np.where(row_is_lead | column_repeats, 3, 6))
        sums = orderings * sum_transfer(waves[lead], waves[:, None], waves).elevation ** 2
        differences = difference_transfer(waves[lead], waves[:, None], waves, method).elevation
        differences = np.where(row_is_lead, 9, 18) * np.where(column_repeats, 0.0, differences) ** 2
        third += share * energy @ (sums + differences) @ energy / 2
    return math.sqrt(second), math.sqrt(third)


def series_notices(waves: Wave, amplitude: Floats, method: str) -> list[Notice]:
    """Whether the orders fall off. In finite depth, close components bind a long wave whose flow shifts all phases."""
    if not amplitude.size:
        return []
    first = math.hypot(*amplitude) / math.sqrt(2)
    second, third = bound_wave_sizes(waves, amplitude, method)
    if third <= max(_SETTLED_OF_SECOND * second, _SETTLED_OF_FIRST * first):
        return []
    message = (
        f"The series has not settled: the rms elevations of orders 1, 2 and 3 are {first:.3g}, {second:.3g} and about "
        f"{third:.2g} m. In finite depth the third order grows as the components draw closer. Use fewer components, "
        "lower amplitudes or order=2."
    )
    return [Notice("series_not_settled", message)]


def warn(notices: Iterable[Notice], stacklevel: int) -> None:
    for notice in notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=stacklevel + 1)
