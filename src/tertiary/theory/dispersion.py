"""Linear waves on water of any depth: ω² = g k tanh kh. SI units; every function broadcasts."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats

DEEP = 40.0  # from this kh on, tanh kh is 1 and kh / sinh 2kh is 0 to rounding


def relative_depth(k: Floats, water_depth: Floats | float) -> Floats:
    """kh, held at `DEEP` where it no longer matters, so that it is finite in infinite depth too."""
    infinite = np.isinf(water_depth)
    return np.where(infinite, DEEP, np.minimum(k * np.where(infinite, 1.0, water_depth), DEEP))


def vertical_wavenumber(k: Floats, water_depth: Floats | float) -> Floats:
    """k tanh kh in 1/m: the ratio of ∂φ/∂z to φ at z = 0. The arguments are not checked."""
    if np.ndim(water_depth) == 0:
        return k if math.isinf(water_depth) else k * np.tanh(k * water_depth)
    return k * np.tanh(relative_depth(k, water_depth))


def wavenumber(omega: ArrayLike, water_depth: ArrayLike = math.inf, g: float = 9.81) -> Floats:
    """The wavenumber of a linear wave, from ω² = g k tanh kh. The arguments broadcast.

    Parameters
    ----------
    omega
        The angular frequency (rad/s).
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        k in rad/m.
    """
    deep_k = checks.not_negative("omega", omega) ** 2 / checks.positive("g", g)
    deep_kh = relative_depth(deep_k, checks.depth(water_depth))
    deep_kh = np.where(deep_kh > 0, deep_kh, DEEP)
    kh = deep_kh / np.sqrt(np.tanh(deep_kh))  # within 5 %, so that four Newton steps reach rounding
    for _ in range(4):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - deep_kh) / (tanh + kh * (1 - tanh**2))
    return deep_k / np.tanh(kh)


def angular_frequency(k: ArrayLike, water_depth: ArrayLike = math.inf, g: float = 9.81) -> Floats:
    """The angular frequency of a linear wave. The arguments broadcast.

    Parameters
    ----------
    k
        The wavenumber (rad/m).
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        ω in rad/s.
    """
    return np.sqrt(
        checks.positive("g", g) * vertical_wavenumber(checks.not_negative("k", k), checks.depth(water_depth))
    )


def group_velocity(omega: ArrayLike, water_depth: ArrayLike = math.inf, g: float = 9.81) -> Floats:
    """The group velocity of a linear wave. The arguments broadcast.

    Parameters
    ----------
    omega
        The angular frequency (rad/s).
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        dω/dk in m/s.
    """
    omega = checks.positive("omega", omega)
    k = wavenumber(omega, water_depth, g)
    kh = relative_depth(k, checks.depth(water_depth))
    return omega / k * (0.5 + kh / np.sinh(2 * kh))


def depth_profile(k: ArrayLike, z: ArrayLike, water_depth: ArrayLike = math.inf) -> tuple[Floats, Floats]:
    """How a wave's potential falls off with depth. The arguments broadcast.

    Parameters
    ----------
    k
        The wavenumber (rad/m).
    z
        The height above the mean surface (m).
    water_depth
        The depth h (m), which may be `math.inf`.

    Returns
    -------
    tuple of ndarray
        Z = cosh k(z + h) / cosh kh, and dZ/dz in 1/m.
    """
    k, z, water_depth = checks.not_negative("k", k), checks.finite("z", z), checks.depth(water_depth)
    decay = np.exp(k * z) / (1 + np.exp(-2 * relative_depth(k, water_depth)))
    bottom_image = np.expm1(-2 * relative_depth(k, z + water_depth))
    return decay * (2 + bottom_image), -k * decay * bottom_image
