"""Removal of the poles of the two-wave term 2θ₁ − θ₂ (Madsen & Fuhrman 2006, section 3.5).

With k₁ = κ(1 + ρ) and k₂ = κ(1 − ρ), at fixed κ and angle, a transfer function G has simple poles ρⱼ where the term
resonates. Eq. 77 replaces it by G − Σ bⱼ / (ρ − ρⱼ), bⱼ being the residues. As in the paper, the poles are those at
which the same wave is the shorter one: ρⱼ has the sign of ρ.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.theory.roots import bisect
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import Transfer, detuning, force_triplet, perturbation_transfer

_SCAN = np.linspace(0.01, 0.9995, 200) ** 2  # |ρ|; the poles crowd towards 0 as the angle closes
_RESIDUE_STEP = 1e-5  # of ρⱼ
_BRIDGE = 1e-3  # of ρⱼ: nearer than this, the subtraction has too few digits and the result is interpolated


@dataclass(frozen=True)
class _Paths:
    """For each of a flat list of pairs, all the pairs with its mean wavenumber and its angle."""

    mean: Wave  # κ, at the angle between the two

    def __getitem__(self, index: Any) -> "_Paths":
        return _Paths(self.mean[index])

    def waves(self, rho: Floats) -> tuple[Wave, Wave]:
        mean = self.mean
        return (
            Wave.from_wavenumber(mean.k * (1 + rho), 0.0, mean.water_depth, mean.g),
            Wave.from_wavenumber(mean.k * (1 - rho), mean.direction, mean.water_depth, mean.g),
        )

    def detuning(self, rho: Floats) -> Floats:
        doubled, opposed = self.waves(rho)
        return detuning(doubled, doubled, opposed)

    def transfer(self, rho: Floats) -> Floats:
        doubled, opposed = self.waves(rho)
        return np.array(perturbation_transfer(force_triplet(doubled, doubled, -opposed)))

    def poles(self, rho: Floats) -> tuple[Integers, Floats]:
        """Which path each pole is on, and its ρⱼ."""
        scan = np.where(rho < 0, -1.0, 1.0)[:, None] * _SCAN
        positive = self[:, None].detuning(scan) > 0
        path, cell = np.nonzero(positive[:, 1:] != positive[:, :-1])
        if not path.size:
            return path, np.zeros(0)
        return path, bisect(self[path].detuning, scan[path, cell], scan[path, cell + 1])


def _paths_through(doubled: Wave, opposed: Wave) -> tuple[_Paths, Floats]:
    mean_k = (doubled.k + opposed.k) / 2
    mean = Wave.from_wavenumber(mean_k, opposed.direction - doubled.direction, doubled.water_depth, doubled.g)
    return _Paths(mean), doubled.k / mean_k - 1


def transfer_without_poles(doubled: Wave, opposed: Wave) -> Transfer:
    """The coefficients of 2θ₁ − θ₂ less their poles, for flat lists of waves."""
    paths, rho = _paths_through(doubled, opposed)
    path, pole = paths.poles(rho)
    step = _RESIDUE_STEP * pole
    residue = step / 2 * (paths[path].transfer(pole + step) - paths[path].transfer(pole - step))

    def regular_part(at: Floats) -> Floats:
        transfer = paths.transfer(at)
        np.subtract.at(transfer.T, path, (residue / (at[path] - pole)).T)
        return transfer

    near = np.abs(rho[path] / pole - 1) < _BRIDGE
    low, high, weight = rho.copy(), rho.copy(), np.zeros_like(rho)
    low[path[near]], high[path[near]] = pole[near] * (1 - _BRIDGE), pole[near] * (1 + _BRIDGE)
    weight[path[near]] = (rho[path[near]] / pole[near] - 1 + _BRIDGE) / (2 * _BRIDGE)
    with np.errstate(invalid="ignore"):  # two equal waves have a double pole, which stays
        return Transfer(*((1 - weight) * regular_part(low) + weight * regular_part(high)))


def removal_helps(doubled: Wave, opposed: Wave, least_detuning: float) -> Booleans:
    """Whether a pair has poles to remove, well apart from the double pole of two equal collinear waves, which stays.

    `least_detuning` is relative to the frequency.
    """
    paths, rho = _paths_through(doubled, opposed)
    has_pole = np.isin(np.arange(rho.size), paths.poles(rho)[0])
    return has_pole & (np.abs(paths.detuning(np.zeros_like(rho))) > least_detuning * paths.mean.omega)
