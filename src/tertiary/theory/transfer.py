"""The transfer functions of pairs and triplets of waves, from their wavevectors.

With θ = k·x − ωt, the bound waves of the linear sea Σ aₙ cos θₙ are sums over all *ordered* pairs and triplets, repeats
included, and over the signs of all waves but the first (the normalisation of Gao, Sun & Liang):

    η₂ = Σ aₙ aₘ E cos(θₙ ± θₘ),      η₃ = Σ aₙ aₘ aₚ E cos(θₙ ± θₘ ± θₚ)

A wavevector is an array whose last axis is (kx, ky), in rad/m; the other axes broadcast.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.theory.hamiltonian import hamiltonian_first_harmonic, hamiltonian_transfer
from tertiary.theory.poles import transfer_without_poles
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import (
    Transfer,
    bound_pair,
    detuning,
    force_triplet,
    perturbation_first_harmonic,
    perturbation_transfer,
)

METHODS = ("perturbation", "pole_removal", "hamiltonian")


def sum_transfer(first: Wave, second: Wave, third: Wave) -> Transfer:
    """The coefficients of θ₁ + θ₂ + θ₃, which cannot resonate and are the same in every method."""
    return perturbation_transfer(force_triplet(first, second, third))


def difference_transfer(first: Wave, second: Wave, opposed: Wave, method: str) -> Transfer:
    """The coefficients of θ₁ + θ₂ − θ₃."""
    if method == "hamiltonian":
        return hamiltonian_transfer(first, second, opposed)
    transfer = perturbation_transfer(force_triplet(first, second, -opposed))
    if method == "perturbation":
        return transfer
    parts = np.array(transfer)
    repeated = np.broadcast_to((first.k == second.k) & (first.direction == second.direction), parts.shape[1:])
    doubled, opposed = (
        Wave.from_wavenumber(np.broadcast_to(wave.k, repeated.shape), wave.direction, wave.water_depth, wave.g)
        for wave in (first, opposed)
    )
    parts[:, repeated] = transfer_without_poles(doubled[repeated], opposed[repeated])
    return Transfer(*parts)


def first_harmonic(wave: Wave, other: Wave, method: str) -> Transfer:
    return (hamiltonian_first_harmonic if method == "hamiltonian" else perturbation_first_harmonic)(wave, other)


def _waves(wavevectors: tuple[ArrayLike, ...], water_depth: float, g: float) -> list[Wave]:
    water_depth = checks.single("water_depth", checks.depth(water_depth))
    g = checks.single("g", checks.positive("g", g))
    vectors = {f"k{number}": checks.finite(f"k{number}", k) for number, k in enumerate(wavevectors, start=1)}
    for name, vector in vectors.items():
        if vector.shape[-1:] != (2,):
            raise InputError(
                f"{name} must be a wavevector with (kx, ky) on its last axis, not of shape {vector.shape}."
            )
        checks.positive(f"The length of {name}", np.hypot(vector[..., 0], vector[..., 1]))
    checks.common_shape(vectors)
    return [Wave.from_wavevector(vector[..., 0], vector[..., 1], water_depth, g) for vector in vectors.values()]


def _result(transfer: Transfer, sign: int = 1) -> Transfer:
    """Reversing a phase keeps its cosine and flips its sine."""
    return Transfer(transfer.elevation[()], sign * transfer.potential, sign * transfer.surface_potential)


def pair_transfer(
    k1: ArrayLike, k2: ArrayLike, sign: int = 1, water_depth: float = math.inf, g: float = 9.81
) -> Transfer:
    """The bound wave of a pair of waves. A wave minus itself has none.

    Parameters
    ----------
    k1, k2
        Wavevectors (rad/m), with (kx, ky) on the last axis. The other axes broadcast.
    sign
        1 for the phase θ₁ + θ₂, or −1 for θ₁ − θ₂.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    Transfer
        The elevation in 1/m and the potentials in 1/s, for a sum over all ordered pairs.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eqs. 3.18, 3.21 and 3.78.
    """
    first, second = _waves((k1, k2), water_depth, g)
    return _result(bound_pair(first, second if checks.one_of("sign", sign, (1, -1)) > 0 else -second)[0])


def triplet_transfer(
    k1: ArrayLike,
    k2: ArrayLike,
    k3: ArrayLike,
    signs: tuple[int, int] = (1, 1),
    water_depth: float = math.inf,
    g: float = 9.81,
    method: str = "perturbation",
) -> Transfer:
    """The bound wave of three waves.

    With "perturbation" it grows without bound as `quartet_detuning` goes to zero; "pole_removal" mends that for the
    terms 2θ₁ − θ₂, and "hamiltonian" for all. Where two of the phases cancel, use `first_harmonic_transfer`.

    Parameters
    ----------
    k1, k2, k3
        Wavevectors (rad/m), with (kx, ky) on the last axis. The other axes broadcast.
    signs
        The signs of θ₂ and θ₃ in the phase θ₁ ± θ₂ ± θ₃, each 1 or −1.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).
    method
        "perturbation", "pole_removal" or "hamiltonian", as for `ThirdOrderSea`.

    Returns
    -------
    Transfer
        The elevation in 1/m² and the potentials in 1/(m s), for a sum over all ordered triplets.

    References
    ----------
    Madsen and Fuhrman (2012), Third-order theory for multi-directional irregular waves, eqs. 3.53, 3.56 and 3.81.
    Gao, Sun and Liang, On two approaches to the third-order solution of surface gravity waves.
    """
    checks.one_of("method", method, METHODS)
    signs = checks.one_of("signs", tuple(np.ravel(signs).tolist()), ((1, 1), (1, -1), (-1, 1), (-1, -1)))
    first, second, third = _waves((k1, k2, k3), water_depth, g)
    if signs == (1, 1):
        return _result(sum_transfer(first, second, third))
    if signs == (1, -1):
        return _result(difference_transfer(first, second, third, method))
    if signs == (-1, 1):
        return _result(difference_transfer(first, third, second, method))
    return _result(difference_transfer(second, third, first, method), sign=-1)


def first_harmonic_transfer(
    k1: ArrayLike, k2: ArrayLike, water_depth: float = math.inf, g: float = 9.81, method: str = "perturbation"
) -> Transfer:
    """What wave 2 adds at the phase θ₁ of wave 1, per a₁ a₂².

    A wave's effect on itself is half the value for `k1` = `k2`. The perturbation methods add no elevation.

    Parameters
    ----------
    k1, k2
        Wavevectors (rad/m), with (kx, ky) on the last axis. The other axes broadcast.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).
    method
        "perturbation", "pole_removal" or "hamiltonian", as for `ThirdOrderSea`.

    Returns
    -------
    Transfer
        The elevation in 1/m² and the potentials in 1/(m s).

    References
    ----------
    Gao, Sun and Liang, On two approaches to the third-order solution of surface gravity waves.
    """
    first, second = _waves((k1, k2), water_depth, g)
    return _result(first_harmonic(first, second, checks.one_of("method", method, METHODS)))


def quartet_detuning(
    k1: ArrayLike, k2: ArrayLike, k3: ArrayLike, water_depth: float = math.inf, g: float = 9.81
) -> Floats:
    """How far the term θ₁ + θ₂ − θ₃ is from resonance, where the detuning is zero (Phillips' condition).

    Parameters
    ----------
    k1, k2, k3
        Wavevectors (rad/m), with (kx, ky) on the last axis. The other axes broadcast.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).

    Returns
    -------
    ndarray
        ω₁ + ω₂ − ω₃ − ω(k₁ + k₂ − k₃) in rad/s, with linear frequencies.
    """
    return detuning(*_waves((k1, k2, k3), water_depth, g))
