"""Crest heights at a hull: the local waves taken as two plane waves, with their second-order bound waves and set-up.

This is not second-order diffraction. It is exact at a long wall that reaches the sea bed, and an estimate on a weather
side that is wide and deep against the wavelength. Amplitudes are complex, in m, with the time factor exp(−iωt).
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Complexes, Floats
from tertiary.errors import InputError
from tertiary.theory.second_order import pair_elevation

_PAIRS_AT_ONCE = 50_000
_SAMPLES_PER_PERIOD = 32
_ANGLE_CLASSES = np.radians([2.5, 12.5, 27.5, 57.5])  # their edges; the set-down changes fastest at small angles
_GAP_IN_A_BAND = 1 / 3  # of its width: the mean difference between two of its frequencies
_VANISHING_GAP, _WIDEST_GAP = 1e-7, 0.1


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
    spreading: "Spreading | None" = None,
) -> Floats:
    """The most probable maximum in m at P points in a sea of N components, corrected to second order.

    The largest crest is taken to come from the mean shape of a Gaussian sea about a crest of height `linear_maximum`
    (P,): a group in which each component has its share of the variance at the point, all in phase. The result is the
    top of that group with its bound waves. The random sea that rides on the group is left out. A list of
    components with fixed amplitudes is not `gaussian`: they keep their proportions, and their crests all meet.

    `omega` is (N,); `incident`, `outgoing` and the signed angle `beta` are (N, P), as in `regular_crest`. With
    "continuous", each component stands for a band of a spectrum and carries that band's set-down, which is zero in deep
    water. With "discrete" it is a regular wave, and one component gives `regular_crest`. With `spreading`, each
    component stands for waves of several directions.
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
    return group_crest(omega, *group, water_depth, g, self_interaction == "continuous", spreading=spreading)


def _two_waves(incident: ArrayLike, outgoing: ArrayLike, beta: ArrayLike) -> tuple[Complexes, Complexes, Floats]:
    try:
        incident, outgoing, beta = np.broadcast_arrays(
            np.asarray(incident, dtype=complex), np.asarray(outgoing, dtype=complex), np.asarray(beta, dtype=float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"incident, outgoing and beta must be arrays of numbers of one shape: {error}") from None
    return incident, outgoing, np.where(outgoing == 0, 0.0, beta)  # a wave of no height has no direction


@dataclass(frozen=True)
class Spreading:
    """The angles between the directions of each two of N frequencies, in C classes. The arrays are (C, N, N)."""

    angle: Floats
    """The mean of each class, rad."""
    share: Floats

    @classmethod
    def of(cls, rays: Floats, shares: Floats) -> "Spreading | None":
        """From the `shares` (N, R) of each frequency's energy in the `rays` (rad). None for a long-crested sea."""
        if len(rays) == 1:
            return None
        angles = np.abs(np.angle(np.exp(1j * np.subtract.outer(rays, rays))))
        classes = np.searchsorted(_ANGLE_CLASSES, angles)
        members = np.array([classes == number for number in np.unique(classes)])
        share = shares @ members @ shares.T
        return cls(shares @ (members * angles) @ shares.T / np.maximum(share, np.finfo(float).tiny), share)


@dataclass(frozen=True)
class _PairsOfWaves:
    omega: Floats
    water_depth: float
    g: float
    continuous: bool
    spreading: Spreading | None

    def alike(self, turn: Floats) -> tuple[Floats, Floats]:
        """E(1+2) and E(1−2) of two incident or two outgoing waves, whose mean directions differ by `turn` (..., N, N).

        In finite depth the set-down fades within some degrees, so a spread sea has much less than a long-crested one.
        """
        if self.spreading is None:
            return self._at(turn, gap=_VANISHING_GAP)
        steps = np.gradient(np.log(self.omega)) if len(self.omega) > 1 else np.zeros(1)
        gap = np.clip(_GAP_IN_A_BAND * steps, _VANISHING_GAP, _WIDEST_GAP)
        plus, minus = np.zeros((2, *turn.shape))
        turn = np.angle(np.exp(1j * turn))
        for angle, share in zip(self.spreading.angle, self.spreading.share, strict=True):
            sums, differences = self._at(np.minimum(np.hypot(turn, angle), np.pi), gap)
            plus, minus = plus + share * sums, minus + share * differences
        return plus, minus

    def _at(self, angle: Floats, gap: Floats | float) -> tuple[Floats, Floats]:
        """A band's set-down is that of two of its waves, a relative `gap` apart. A regular wave's is the mean level."""
        omega, own, water = self.omega, np.arange(len(self.omega)), (self.water_depth, self.g)
        plus, minus = pair_elevation(omega[:, None], omega, angle, *water)
        within = angle[..., own, own]
        if self.continuous:
            minus[..., own, own] = pair_elevation(omega, omega * (1 + gap), within, *water)[1]
        else:
            minus[..., own, own] *= within != 0
        return plus, minus


def group_crest(
    omega: Floats,
    incident: Complexes,
    outgoing: Complexes,
    beta: Floats,
    water_depth: float,
    g: float,
    continuous: bool,
    rise: Complexes | float = 0.0,
    spreading: Spreading | None = None,
) -> Floats:
    """The highest second-order elevation within half a mean period of t = 0, above a hull with this first-order `rise`.

    The arrays are (P, N), and are not checked.
    """
    linear = incident + outgoing - rise
    waves = _PairsOfWaves(omega, water_depth, g, continuous, spreading)
    of_incident = waves.alike(np.zeros((omega.size, omega.size)))

    crest = np.full(len(incident), np.nan)
    known = np.flatnonzero(np.isfinite(linear + beta).all(axis=1))
    count = max(1, _PAIRS_AT_ONCE // omega.size**2)
    for start in range(0, known.size, count):
        points = known[start : start + count]
        first, second, angle = incident[points], outgoing[points], beta[points]
        pairs = [(first, first, of_incident)]
        if second.any():
            crossing = pair_elevation(omega[:, None], omega, angle[:, None, :], water_depth, g)
            scattered = waves.alike(angle[:, None, :] - angle[:, :, None])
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
