"""Standing cylindrical waves, of which the imaginary part of the Green function is a short sum.

By Graf's theorem (DLMF 10.23.7), J₀(k|x − ξ|) = Σ hₘ(x) hₘ(ξ), where the hₘ are J₀(kρ), √2 Jₘ(kρ) cos mθ and
√2 Jₘ(kρ) sin mθ. Orders much above kρ at the hull's farthest point add nothing.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.hull.panels import Mirror


def highest_order(kr: float) -> int:
    """Beyond this order, Jₘ(kr) is under 1e-5."""
    return int(kr + 4.5 * kr ** (1 / 3) + 4)


def _bessel(x: Floats, order: int) -> Floats:
    """J₀ … J_order as (orders, x): by Miller's backward recurrence, or the forward one where that is stable."""
    values = np.empty((order + 1, len(x)))
    beyond = x > order
    if beyond.any():
        far = x[beyond]
        rising = [special.j0(far), special.j1(far)]
        for m in range(1, order):
            rising.append(2 * m / far * rising[-1] - rising[-2])
        values[:, beyond] = rising
    near, start = x[~beyond], highest_order(order) + 4
    ratios = np.zeros((start + 1, len(near)))
    for m in range(start - 1, 0, -1):
        ratios[m] = near / (2 * m - near * ratios[m + 1] + 1e-30)
    ratios[0] = 1
    scaled = np.cumprod(ratios, axis=0)
    values[:, ~beyond] = scaled[: order + 1] / (2 * scaled[::2].sum(axis=0) - 1)
    return values


def _real(waves: Complexes) -> Floats:
    return np.concatenate([waves[:1].real, np.sqrt(2) * waves[1:].real, np.sqrt(2) * waves[1:].imag])


def standing_waves(points: Floats, normals: Floats, k: float, order: int) -> tuple[Floats, Floats]:
    """The hₘ at `points`, and their derivatives along the horizontal part of `normals`, as (2 order + 1, points)."""
    place, normal = (array[:, 0] + 1j * array[:, 1] for array in (points, normals))
    turns = np.ones((order + 2, len(place)), complex)
    turns[1:] = np.exp(1j * np.angle(place))
    waves = _bessel(k * np.abs(place), order + 1) * np.cumprod(turns, axis=0)
    lower = np.concatenate([-waves[1:2].conj(), waves[:-2]])
    return _real(waves[:-1]), _real(k / 2 * (normal * lower - normal.conj() * waves[1:]))


def symmetry_classes(order: int, mirrors: Sequence[Mirror]) -> Integers:
    """For each hₘ, a number with the bit of each mirror through the origin in which it is odd."""
    orders = np.r_[0 : order + 1, 1 : order + 1]
    sine = np.arange(len(orders)) > order
    odd = ((orders + sine) % 2, sine.astype(np.int64))
    return sum((odd[mirror.axis] << bit for bit, mirror in enumerate(mirrors)), np.zeros_like(orders))
