"""How one wave changes the speed of another: amplitude dispersion (Madsen & Fuhrman 2012, eqs. 3.72 to 3.75)."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.theory.dispersion import group_velocity, relative_depth
from tertiary.theory.second_order import Wave, crossing_waves, solve_pair

RULES = ("discrete", "continuous")


def _shorter_first(first: Wave, second: Wave) -> tuple[Wave, Wave]:
    """Exchange the lengths where the second wave is shorter: eq. 3.75 loses fewer digits that way round."""
    omegas, ks = (first.omega, second.omega), (first.k, second.k)
    return (
        replace(first, omega=np.maximum(*omegas), k=np.maximum(*ks)),
        replace(second, omega=np.minimum(*omegas), k=np.minimum(*ks)),
    )


def mutual_frequency_shift(first: Wave, second: Wave, omega_gap: Floats | None = None) -> Floats:
    """k₂² Ω₁₂ in 1/m² (eq. 3.75): δω₁/ω₁ per squared amplitude of the second wave. It is symmetric in the two.

    `omega_gap` gives ω₁ − ω₂ where it is too small for their digits.
    """
    first, second = _shorter_first(first, second)
    g, product = first.g, first.omega * second.omega
    shift = second.k**2 / 4
    for other, omega_sum in ((second, None), (-second, omega_gap)):
        pair = solve_pair(first, other, omega_sum)
        half_inverse = 0.5 / (first.omega * other.omega)
        shift = shift + pair.elevation * (g * half_inverse * pair.dot - other.omega**2 / (2 * g))
        shift = shift + pair.potential * (
            (first.omega - other.omega) * half_inverse * pair.second_dot_sum
            + other.omega * half_inverse * pair.k_squared
            - first.omega / (2 * g) * pair.vertical_k
        )
    return shift - (2 * second.omega**2 + first.omega**2) / (4 * product) * pair.dot


def stokes_frequency_shift(wave: Wave) -> Floats:
    """k² Ωₙₙ in 1/m² (eq. 3.74): δω/ω of a lone wave per squared amplitude."""
    tanh_squared = np.tanh(relative_depth(np.abs(wave.k), wave.water_depth)) ** 2
    return wave.k**2 * (9 - 10 * tanh_squared + 9 * tanh_squared**2) / (16 * tanh_squared**2)


def _as_wavenumber_shift(frequency_shift: Floats, first: Wave, second: Wave) -> Floats:
    speed = group_velocity(first.omega, first.water_depth, first.g)
    return -first.omega / (speed * first.k**2 * second.k) * frequency_shift


def interaction_function(
    omega1: ArrayLike, omega2: ArrayLike, beta: ArrayLike, water_depth: ArrayLike = math.inf, g: float = 9.81
) -> Floats:
    """F in δk₁ = A₂² k₁² k₂ F: the change that a wave (A₂, ω₂) makes to the wavenumber of a wave ω₁.

    In deep water it is Longuet-Higgins and Phillips' function. At equal frequencies and `beta` = 0 it is the limit as
    `beta` → 0. The arguments broadcast.

    Parameters
    ----------
    omega1, omega2
        The angular frequencies of the two waves (rad/s).
    beta
        The angle at which they cross, in radians.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        F = −ω₁ k₂ Ω₁₂ / (c_g1 k₁²), which has no unit.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eq. 3.75.
    """
    first, second = crossing_waves(omega1, omega2, beta, water_depth, g)
    return _as_wavenumber_shift(mutual_frequency_shift(first, second), first, second)


def self_interaction_function(
    omega: ArrayLike, rule: str, water_depth: ArrayLike = math.inf, g: float = 9.81
) -> Floats:
    """The factor in δk = A² k³ × factor by which a component changes its own wavenumber.

    Parameters
    ----------
    omega
        The angular frequency (rad/s).
    rule
        "discrete" for a wave in its own right (Stokes' result, −1 in deep water), or "continuous" for a bin of a
        spectrum (the limit of `interaction_function` as ω₂ → ω₁ at β = 0, −2 in deep water).
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        The factor, which has no unit.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eqs. 3.74 and 3.75.
    """
    wave = Wave.from_frequency(omega, 0.0, water_depth, g)
    if checks.one_of("rule", rule, RULES) == "discrete":
        shift = stokes_frequency_shift(wave)
    else:
        shift = mutual_frequency_shift(wave, wave, omega_gap=1e-40 * wave.omega)
    return _as_wavenumber_shift(shift, wave, wave)
