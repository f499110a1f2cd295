"""The bound wave of three linear waves, by Stokes' expansion.

Source: Madsen & Fuhrman (2012), eqs. 3.53, 3.56 and 3.81, in the normalisation of Gao, Sun & Liang (eq. 3.23, A 3).
The third-order elevation is Σ aₙ aₘ aₚ E cos(θₙ ± θₘ ± θₚ) over all ordered triplets and the four choices of sign.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.theory.second_order import Wave, solve_pair


class Transfer(NamedTuple):
    """The size of a bound wave of phase θ, per product of the amplitudes that force it.

    Parameters
    ----------
    elevation
        The coefficient of cos θ.
    potential
        The coefficient of sin θ cosh K(z + h) / cosh Kh, where K is the bound wave's wavenumber.
    surface_potential
        The coefficient of sin θ in the potential on the free surface.
    """

    elevation: Floats
    potential: Floats
    surface_potential: Floats


@dataclass(frozen=True)
class Split:
    """One of the three ways to see a triplet as a single wave and the bound wave of the other two."""

    single: Wave
    pair: Transfer
    pair_vertical_k: Floats


@dataclass(frozen=True)
class Triplet:
    """What three waves force at the sum of their phases.

    With Ω = `omega` and q = K tanh Kh, the coefficients E of the elevation, F of the potential and G of the surface
    potential obey  Ω E − q F = `flux`,  g E − Ω F = `pressure`  and  G − F = `lift`.
    """

    omega: Floats
    free: Wave  # the free wave with the bound wave's wavevector K
    splits: tuple[Split, ...]
    flux: Floats
    pressure: Floats
    lift: Floats


def bound_pair(first: Wave, second: Wave) -> tuple[Transfer, Floats]:
    """A pair's bound wave and its K tanh Kh. A wave and its negative have none: the mean level and flow are given."""
    pair = solve_pair(first, second)
    elevation = np.where(pair.k_squared > 0, pair.elevation, 0.0)
    return Transfer(elevation, pair.potential, pair.surface_potential), pair.vertical_k


def free_wave(first: Wave, second: Wave, third: Wave) -> Wave:
    """The linear wave whose wavevector is the sum of three."""
    return Wave.from_wavevector(
        first.kx + second.kx + third.kx, first.ky + second.ky + third.ky, first.water_depth, first.g
    )


def detuning(first: Wave, second: Wave, opposed: Wave) -> Floats:
    """ω₁ + ω₂ − ω₃ − ω(k₁ + k₂ − k₃) in rad/s, which is zero at quartet resonance."""
    return first.omega + second.omega - opposed.omega - free_wave(first, second, -opposed).omega


def force_triplet(first: Wave, second: Wave, third: Wave) -> Triplet:
    """The cubic terms of the surface conditions, for three waves of either sign."""
    g, omega = first.g, first.omega + second.omega + third.omega
    splits = []
    flux = pressure = lift = np.zeros(())
    for one, other, single in ((first, second, third), (second, third, first), (third, first, second)):
        pair, vertical_k = bound_pair(one, other)
        splits.append(Split(single, pair, vertical_k))
        one_dot, other_dot = (wave.kx * single.kx + wave.ky * single.ky for wave in (one, other))
        pair_dot = one_dot + other_dot
        pair_k_squared = (one.kx + other.kx) ** 2 + (one.ky + other.ky) ** 2
        linear_potential = g / single.omega

        flux = flux + (single.omega / 4 + linear_potential * pair.elevation) * (pair_dot + single.k**2)
        flux = flux + pair.potential * (pair_dot + pair_k_squared)
        pressure = pressure + linear_potential / 4 * (
            omega * single.k**2 - one.omega * one_dot - other.omega * other_dot
        )
        pressure = pressure + pair.elevation * single.omega**2
        pressure = pressure + pair.potential * (vertical_k * omega - linear_potential * pair_dot)
        lift = lift + linear_potential * single.k**2 / 4 + single.omega * pair.elevation + vertical_k * pair.potential
    return Triplet(omega, free_wave(first, second, third), tuple(splits), flux / 6, pressure / 6, lift / 6)


def perturbation_transfer(triplet: Triplet) -> Transfer:
    """E in 1/m², F and G in 1/(m s). They are not finite at quartet resonance."""
    g, omega, free_omega = triplet.free.g, triplet.omega, triplet.free.omega
    with np.errstate(divide="ignore", invalid="ignore"):
        potential = (g * triplet.flux - omega * triplet.pressure) / (omega**2 - free_omega**2)
        return Transfer((omega * potential + triplet.pressure) / g, potential, potential + triplet.lift)


def perturbation_first_harmonic(wave: Wave, other: Wave) -> Transfer:
    """The change of a wave's own harmonic per a × a_other², its elevation held (Madsen & Fuhrman, eqs. 3.68, 3.86).

    The part of the forcing that would resonate goes into the frequency. A wave's effect on itself is half of this.
    """
    triplet = force_triplet(wave, other, -other)
    potential = -3 * (triplet.pressure + wave.g / wave.omega * triplet.flux) / wave.omega
    return Transfer(np.zeros_like(potential), potential, potential + 6 * triplet.lift)
