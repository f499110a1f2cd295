"""Crest heights at a hull: the local waves taken as two plane waves, with their second-order bound waves and set-up.

This is not second-order diffraction. It is exact at a long wall that reaches the sea bed, and an estimate on a weather
side that is wide and deep against the wavelength. Amplitudes are complex, in m, with the time factor exp(−iωt).
"""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Complexes, Floats
from tertiary.errors import InputError
from tertiary.theory.second_order import pair_elevation

_PAIRS_AT_ONCE = 50_000
_SAMPLES_PER_PERIOD = 32


def regular_crest(
    omega: float,
    incident: ArrayLike,
    outgoing: ArrayLike,
    beta: ArrayLike,
    water_depth: float = math.inf,
    g: float = 9.81,
) -> Floats:
    """The highest elevation in m over a period, above the mean level, of a regular wave of `omega` in rad/s.

    `incident` and `outgoing` are the two waves' amplitudes at each point, and `beta` is the angle in radians from the
    first's direction to the second's. They broadcast. A point with a NaN among them gives NaN.
    """
    frequencies = checks.positive("omega", omega).reshape(-1)
    if frequencies.size != 1:
        raise InputError(f"omega must be one frequency, not {frequencies.size}. Use sea_crest for a sea state.")
    incident, outgoing, beta = _two_waves(incident, outgoing, beta)
    columns = incident.reshape(-1, 1), outgoing.reshape(-1, 1), beta.reshape(-1, 1)
    return group_crest(frequencies, *columns, water_depth, g, continuous=False).reshape(incident.shape)[()]


def sea_crest(
    omega: ArrayLike,
    incident: ArrayLike,
    outgoing: ArrayLike,
    beta: ArrayLike,
    linear_maximum: ArrayLike,
    water_depth: float = math.inf,
    g: float = 9.81,
    *,
    self_interaction: Literal["discrete", "continuous"] = "discrete",
    gaussian: bool = True,
) -> Floats:
    """The most probable maximum in m at P points in a sea of N components, corrected to second order.

    The largest crest is taken to come from the mean shape of a Gaussian sea about a crest of height `linear_maximum`
    (P,): a group in which each component has its share of the variance at the point, all in phase. The result is the
    top of that group with its bound waves. The random sea that rides on the group is left out. A list of
    components with fixed amplitudes is not `gaussian`: they keep their proportions, and their crests all meet.

    `omega` is (N,); `incident`, `outgoing` and the signed angle `beta` are (N, P), as in `regular_crest`. With
    "continuous", each component stands for a band of a spectrum and carries that band's set-down, which is zero in deep
    water. With "discrete" it is a regular wave, and one component gives `regular_crest`.
    """
    if self_interaction not in ("discrete", "continuous"):
        raise InputError(f'self_interaction must be "discrete" or "continuous", not {self_interaction!r}.')
    omega = checks.positive("omega", omega)
    incident, outgoing, beta = _two_waves(incident, outgoing, beta)
    maximum = np.asarray(linear_maximum, dtype=float)
    if omega.ndim != 1 or maximum.ndim != 1 or not omega.size or incident.shape != (omega.size, maximum.size):
        raise InputError(
            "sea_crest needs omega of shape (N,), amplitudes and angles of shape (N, P) and linear_maximum of shape "
            f"(P,), not {omega.shape}, {incident.shape} and {maximum.shape}."
        )
    checks.not_negative("linear_maximum", maximum[~np.isnan(maximum)])
    total = incident + outgoing
    in_phase = total.conj() if gaussian else np.exp(-1j * np.angle(total))
    height = np.sum(in_phase * total, axis=0).real
    focusing = in_phase * (maximum / np.where(height == 0, 1, height))
    group = (focusing * incident).T, (focusing * outgoing).T, beta.T
    return group_crest(omega, *group, water_depth, g, continuous=self_interaction == "continuous")


def _two_waves(incident: ArrayLike, outgoing: ArrayLike, beta: ArrayLike) -> tuple[Complexes, Complexes, Floats]:
    try:
        incident, outgoing, beta = np.broadcast_arrays(
            np.asarray(incident, dtype=complex), np.asarray(outgoing, dtype=complex), np.asarray(beta, dtype=float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"incident, outgoing and beta must be arrays of numbers of one shape: {error}") from None
    return incident, outgoing, np.where(outgoing == 0, 0.0, beta)  # a wave of no height has no direction


def group_crest(
    omega: Floats,
    incident: Complexes,
    outgoing: Complexes,
    beta: Floats,
    water_depth: float,
    g: float,
    continuous: bool,
    rise: Complexes | float = 0.0,
) -> Floats:
    """The highest second-order elevation within half a mean period of t = 0, above a hull with this first-order `rise`.

    The arrays are (P, N), and are not checked.
    """
    linear = incident + outgoing - rise
    collinear = pair_elevation(omega[:, None], omega, 0.0, water_depth, g)
    # In finite depth the set-down under a group is not that of a regular wave, which the mean level takes up.
    set_down = pair_elevation(omega, omega * (1 + 1e-7), 0.0, water_depth, g)[1] if continuous else 0.0
    diagonal = np.arange(omega.size)
    collinear[1][diagonal, diagonal] = set_down

    crest = np.full(len(incident), np.nan)
    known = np.flatnonzero(np.isfinite(linear + beta).all(axis=1))
    count = max(1, _PAIRS_AT_ONCE // omega.size**2)
    for start in range(0, known.size, count):
        points = known[start : start + count]
        first, second, angle = incident[points], outgoing[points], beta[points]
        pairs = [(first, first, collinear)]
        if second.any():
            crossing = pair_elevation(omega[:, None], omega, angle[:, None, :], water_depth, g)
            scattered = pair_elevation(omega[:, None], omega, angle[:, None, :] - angle[:, :, None], water_depth, g)
            scattered[1][:, diagonal, diagonal] = set_down
            pairs += [(2 * first, second, crossing), (second, second, scattered)]
        sums = difference = np.zeros((len(points), omega.size, omega.size), dtype=complex)
        for left, right, (plus, minus) in pairs:
            sums = sums + plus * left[:, :, None] * right[:, None, :]
            difference = difference + minus * left[:, :, None] * right[:, None, :].conj()
        crest[points] = highest_elevation(omega, linear[points], sums, difference)
    return crest


def highest_elevation(omega: Floats, linear: Complexes, sums: Complexes, difference: Complexes) -> Floats:
    """The maximum of Re[Σ linearₙ eₙ + Σ sumsₙₘ eₙ eₘ + Σ differenceₙₘ eₙ eₘ*], with eₙ = exp(−iωₙt)."""

    def elevation(times: Floats) -> Floats:
        turn = np.exp(-1j * omega[:, None] * times[:, None, :])
        return np.sum(turn * (linear[:, :, None] + sums @ turn + difference @ turn.conj()), axis=1).real

    weights = np.abs(linear) + np.finfo(float).tiny
    step = 2 * np.pi / np.average(np.broadcast_to(omega, linear.shape), axis=1, weights=weights) / _SAMPLES_PER_PERIOD
    times = step[:, None] * np.arange(-_SAMPLES_PER_PERIOD // 2, _SAMPLES_PER_PERIOD // 2)
    best = np.take_along_axis(times, elevation(times).argmax(axis=1)[:, None], axis=1)
    for shrinking in (1, 1 / 16):
        before, middle, after = elevation(best + shrinking * step[:, None] * np.array([-1, 0, 1])).T
        bend = 2 * middle - before - after
        shift = np.clip((after - before) / (2 * np.where(bend > 0, bend, np.inf)), -1, 1)
        best = best + (shrinking * step * shift)[:, None]
    return elevation(best)[:, 0]
