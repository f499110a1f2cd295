"""The bound wave of phase θ₁ + θ₂ − θ₃ from the canonical transformation (Gao, Sun & Liang, section 4).

Any disturbance of wavevector K is the sum of two normal modes, which as free waves would run along K and against it.
Only the first can resonate. Stokes' expansion divides its forcing by the detuning; the canonical transformation leaves
that forcing to the slow evolution of the amplitudes, and keeps a finite rest. The other mode is the same in both.
"""

import numpy as np

from tertiary.theory.second_order import Wave, solve_pair
from tertiary.theory.third_order import Transfer, Triplet, force_triplet, perturbation_transfer

_NO_WAVEVECTOR = 1e-9  # of the third wave's wavenumber


def hamiltonian_modes(triplet: Triplet) -> tuple[Transfer, Transfer]:
    """The modes against and along K = k₁ + k₂ − k₃: the paper's terms (1+2−3) and (3−1−2), both at phase θ₁ + θ₂ − θ₃.

    Their sum is three times the coefficient of one ordered triplet. K must not be zero.
    """
    free, g = triplet.free, triplet.free.g
    ratio = free.omega / g  # of elevation to surface potential in a free wave

    against = 1.5 * ((triplet.flux + ratio * triplet.pressure) / (triplet.omega + free.omega) - ratio * triplet.lift)

    # Eq. B 6, with each of its second-order kernels written by eq. 4.24 as a pair's elevation and surface potential.
    along = np.zeros(())
    for split in triplet.splits:
        partner = solve_pair(free, -split.single)
        along = along - ratio / 2 * (
            partner.elevation * split.pair.surface_potential + partner.surface_potential * split.pair.elevation
        )

    # Eqs. 4.33c and B 8c share the step from the surface to z = 0 between the modes. Only its sum has a meaning.
    sum_split, *difference_splits = triplet.splits
    third = -sum_split.single
    lift = 2 * third.omega * sum_split.pair.elevation + g * third.k**2 / (2 * third.omega)
    lift = lift - third.omega / 2 * sum(split.pair_vertical_k for split in difference_splits)
    for split in triplet.splits:
        vertical_k = split.pair_vertical_k
        lift = lift + np.sqrt(g * vertical_k) * split.pair.elevation - vertical_k * split.pair.surface_potential
    against_lift = -lift / 4
    along_lift = 3 * triplet.lift - against_lift
    return (
        Transfer(against, -against / ratio - against_lift, -against / ratio),
        Transfer(along, along / ratio - along_lift, along / ratio),
    )


def hamiltonian_transfer(first: Wave, second: Wave, opposed: Wave) -> Transfer:
    """The coefficients of θ₁ + θ₂ − θ₃, normalised as `perturbation_transfer`.

    A term without a wavevector has no normal modes and cannot resonate, so it keeps its value from Stokes' expansion.
    """
    triplet = force_triplet(first, second, -opposed)
    with np.errstate(divide="ignore", invalid="ignore"):
        transfer = Transfer(*((a + b) / 3 for a, b in zip(*hamiltonian_modes(triplet), strict=True)))
    uniform = triplet.free.k < _NO_WAVEVECTOR * opposed.k
    if uniform.any():
        stokes = perturbation_transfer(triplet)
        return Transfer(*(np.where(uniform, a, b) for a, b in zip(stokes, transfer, strict=True)))
    return transfer


def hamiltonian_first_harmonic(wave: Wave, other: Wave) -> Transfer:
    """The change of a wave's own harmonic per a × a_other²: P, Q and R of eqs. 4.35 to 4.38, corrected.

    A wave's effect on itself is half of this.
    """
    return Transfer(*(6 * part for part in hamiltonian_transfer(wave, other, other)))
