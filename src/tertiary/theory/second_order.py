"""The bound waves of a pair of linear waves (Madsen & Fuhrman 2012, eqs. 3.18, 3.21 and 3.78).

With θ = k·x − ωt, the linear sea η = Σ aₙ cos θₙ has at second order

    η₂ = Σₙ Σₘ aₙ aₘ [E(n+m) cos(θₙ + θₘ) + E(n−m) cos(θₙ − θₘ)]

over all *ordered* pairs, n = m included (the normalisation of Gao, Sun & Liang). The potential has F in place of E,
sines in place of cosines, and the depth profile of the pair's wavenumber. A difference is the sum with a negated wave.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.theory.dispersion import group_velocity, vertical_wavenumber, wavenumber

_CLOSE = 1e-5  # relative gap in frequency below which a difference of wavenumbers is better taken from dω/dk
_VANISHING = 1e-200


@dataclass(frozen=True)
class Wave:
    """Linear waves, as arrays that broadcast. Negation flips `omega` and `k`, and so the phase."""

    omega: Floats
    k: Floats
    direction: Floats
    water_depth: Floats
    g: float

    @classmethod
    def from_frequency(cls, omega: ArrayLike, direction: ArrayLike, water_depth: ArrayLike, g: float) -> "Wave":
        omega, water_depth = checks.positive("omega", omega), checks.depth(water_depth)
        return cls(omega, wavenumber(omega, water_depth, g), checks.finite("direction", direction), water_depth, g)

    @classmethod
    def from_wavenumber(cls, k: ArrayLike, direction: ArrayLike, water_depth: ArrayLike, g: float) -> "Wave":
        """The arguments are not checked."""
        k, water_depth = np.asarray(k), np.asarray(water_depth)
        return cls(np.sqrt(g * vertical_wavenumber(k, water_depth)), k, np.asarray(direction), water_depth, g)

    @classmethod
    def from_wavevector(cls, kx: ArrayLike, ky: ArrayLike, water_depth: ArrayLike, g: float) -> "Wave":
        """The arguments are not checked."""
        return cls.from_wavenumber(np.hypot(kx, ky), np.arctan2(ky, kx), water_depth, g)

    @property
    def kx(self) -> Floats:
        return self.k * np.cos(self.direction)

    @property
    def ky(self) -> Floats:
        return self.k * np.sin(self.direction)

    def __neg__(self) -> "Wave":
        return Wave(-self.omega, -self.k, self.direction, self.water_depth, self.g)

    def __getitem__(self, index: Any) -> "Wave":
        """Some of the waves, or the waves along other axes. The depth must be one number."""
        omega, k, direction = np.broadcast_arrays(self.omega, self.k, self.direction)
        return Wave(omega[index], k[index], direction[index], self.water_depth, self.g)


@dataclass(frozen=True)
class Pair:
    """The bound wave of phase θ₁ + θ₂ and wavevector K = k₁ + k₂."""

    omega: Floats  # ω₁ + ω₂
    k_squared: Floats  # K²
    vertical_k: Floats  # K tanh Kh
    second_dot_sum: Floats  # k₂·K
    dot: Floats  # k₁·k₂
    elevation: Floats  # E, 1/m
    potential: Floats  # F, 1/s

    @property
    def surface_potential(self) -> Floats:
        """The coefficient in 1/s of the potential on the free surface."""
        return self.potential + self.omega / 4


def solve_pair(first: Wave, second: Wave, omega_sum: Floats | None = None) -> Pair:
    """The bound wave of two waves of either sign. `omega_sum` gives ω₁ + ω₂ where it is too small for their digits.

    For a wave and its own negative the result is the limit of a vanishing angle between them.
    """
    g, water_depth = first.g, first.water_depth
    omega = first.omega + second.omega if omega_sum is None else omega_sum
    k_sum = first.k + second.k
    close = np.abs(omega) < _CLOSE * np.abs(first.omega)
    if close.any():
        middle = (np.abs(first.omega) + np.abs(second.omega)) / 2
        k_sum, close, gap, middle, depth = np.broadcast_arrays(k_sum, close, omega, middle, water_depth)
        k_sum = k_sum.copy()
        k_sum[close] = gap[close] / group_velocity(middle[close], depth[close], g)

    # Half angles keep the digits of a short K.
    half_angle = (second.direction - first.direction) / 2
    sine_squared, cosine_squared = np.sin(half_angle) ** 2, np.cos(half_angle) ** 2
    k_squared = k_sum**2 * cosine_squared + (first.k - second.k) ** 2 * sine_squared
    vertical_k = vertical_wavenumber(np.sqrt(k_squared), water_depth)
    turning = 2 * first.k * second.k * sine_squared
    dot = first.k * second.k - turning
    first_dot_sum, second_dot_sum = first.k * k_sum - turning, second.k * k_sum - turning

    product = first.omega * second.omega
    flux = g / first.omega * first_dot_sum + g / second.omega * second_dot_sum
    pressure = g**2 / product * dot + (product - omega**2)
    detuning = 4 * (omega**2 - g * vertical_k)
    steady = np.abs(detuning) < _VANISHING
    detuning = np.where(steady, np.inf, detuning)
    elevation = (omega * flux + vertical_k * pressure) / detuning
    if steady.any():
        elevation = np.where(steady, -pressure / (4 * g), elevation)
    potential = (omega * pressure + g * flux) / detuning
    return Pair(omega, k_squared, vertical_k, second_dot_sum, dot, elevation, potential)


def crossing_waves(
    omega1: ArrayLike, omega2: ArrayLike, beta: ArrayLike, water_depth: ArrayLike, g: float
) -> tuple[Wave, Wave]:
    """Two waves at the angle `beta`, from a user's arguments."""
    arrays = {
        "omega1": checks.positive("omega1", omega1),
        "omega2": checks.positive("omega2", omega2),
        "beta": checks.finite("beta", beta),
        "water_depth": checks.depth(water_depth),
    }
    checks.common_shape(arrays)
    return Wave.from_frequency(omega1, 0.0, water_depth, g), Wave.from_frequency(omega2, beta, water_depth, g)


def pair_elevation(
    omega1: ArrayLike, omega2: ArrayLike, beta: ArrayLike, water_depth: ArrayLike = math.inf, g: float = 9.81
) -> tuple[Floats, Floats]:
    """The second-order elevations of two crossing waves.

    The waves a₁ cos θ₁ + a₂ cos θ₂ have the second-order elevation

        a₁² E(1+1) cos 2θ₁ + a₂² E(2+2) cos 2θ₂ + 2 a₁ a₂ [E(1+2) cos(θ₁ + θ₂) + E(1−2) cos(θ₁ − θ₂)]

    about a mean level of zero. For one wave in deep water E(1+1) = k/2, as Stokes found.

    Two limits have no wavevector. At equal frequencies and `beta` = 0, E(1−2) is its limit as `beta` → 0,
    −k / (2 sinh 2kh): a² times that is a wave's set-down below still water, which a sea about its mean level leaves
    out. At equal frequencies and `beta` = π, E(1+2) is 0: the pressure oscillates, the surface does not.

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
    tuple of ndarray
        E(1+2) and E(1−2), in 1/m.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eqs. 3.18 and 3.21.
    """
    first, second = crossing_waves(omega1, omega2, beta, water_depth, g)
    return solve_pair(first, second).elevation[()], solve_pair(first, -second).elevation[()]
