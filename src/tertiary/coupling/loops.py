"""The compiled inner loops of a pass. A complex array comes as its real view: real, imaginary, real, …"""

import numpy as np

from tertiary.arrays import Floats
from tertiary.compiled import compiled


@compiled
def excess_energy(change: Floats, excess: Floats) -> None:
    """|a|² − 1, from a − 1."""
    for j in range(excess.shape[0]):
        for n in range(excess.shape[1]):
            re, im = change[j, 2 * n], change[j, 2 * n + 1]
            excess[j, n] = re * re + im * im + re + re


@compiled
def turn(
    change: Floats, mutual: Floats, forcing: Floats, half_step: Floats, kept: Floats, ending: bool, envelope: Floats
) -> None:
    """Turn a by half a step, if one is `ending`, and note it in `envelope`; then turn it again to begin the next.

    A turn leaves |a| alone, so both have the same angle. Its sine and cosine are series, which vectorise.
    """
    terms = np.array([1, 1 / 2, 1 / 6, 1 / 12, 1 / 20, 1 / 30, 1 / 42, 1 / 56, 1 / 72, 1 / 90]).astype(forcing.dtype)
    one, t2, t3, t4, t5, t6, t7, t8, t9, t10 = terms
    first = one if ending else one - one
    for j in range(forcing.shape[0]):
        for n in range(forcing.shape[1]):
            x = (mutual[j, n] + forcing[j, n]) * half_step[n] * t2
            x2 = x * x
            sin = x * (one - x2 * t3 * (one - x2 * t5 * (one - x2 * t7 * (one - x2 * t9))))
            cos = one - x2 * t2 * (one - x2 * t4 * (one - x2 * t6 * (one - x2 * t8 * (one - x2 * t10))))
            less, up = -(sin + sin) * sin, (sin + sin) * cos  # exp(2ix) − 1
            re, im = change[j, 2 * n], change[j, 2 * n + 1]
            re, im = re + first * ((re + one) * less - im * up), im + first * ((re + one) * up + im * less)
            envelope[j, 2 * n], envelope[j, 2 * n + 1] = re + one, im
            change[j, 2 * n] = kept[j, n] * (re + (re + one) * less - im * up)
            change[j, 2 * n + 1] = kept[j, n] * (im + (re + one) * up + im * less)


@compiled
def sum_over_outgoing(energy: Floats, beta: Floats, table: Floats, start: int, stop: int, change: Floats) -> None:
    """change[p, n] = Σₘ energy[m, p] table[m, β, n] at points from `start` to `stop`; β runs from −π to π."""
    steps = table.shape[1] - 1
    change[start:stop] = 0
    for m in range(table.shape[0]):
        for p in range(start, stop):
            if energy[m, p] == 0:
                continue
            place = (beta[m, p] / (2 * np.pi) + 0.5) * steps
            below = min(max(int(place), 0), steps - 1)
            upper = energy.dtype.type(energy[m, p] * (place - below))
            lower = energy[m, p] - upper
            for n in range(table.shape[2]):
                change[p, n] += lower * table[m, below, n] + upper * table[m, below + 1, n]


@compiled
def source_waves(table: Floats, place: Floats, inward: Floats, start: int, waves: Floats) -> None:
    """Fill `waves` (points, 3, 2 sources) with H₀, and with H₁ along each axis of `inward`, from point `start` on.

    `table` (entries, 4) holds H₀ and H₁, and `place` (all points, sources) runs through it from 0 to 1.
    """
    real, sources = table.dtype.type, place.shape[1]
    flat, last = table.reshape(-1), real(len(table) - 1)
    radial = np.empty(2 * sources, table.dtype)
    for p in range(len(waves)):
        places, elevation = place[start + p], waves[p, 0]
        for m in range(sources):
            below = np.int32(places[m] * last)
            part, at = places[m] * last - real(below), np.uint64(4 * below)  # unsigned, and so not checked for its sign
            for half in range(2):
                h0, h1 = at + np.uint64(half), at + np.uint64(2 + half)
                elevation[2 * m + half] = flat[h0] + part * (flat[h0 + np.uint64(4)] - flat[h0])
                radial[2 * m + half] = flat[h1] + part * (flat[h1 + np.uint64(4)] - flat[h1])
        for axis in range(2):
            along, slope = inward[axis, start + p], waves[p, 1 + axis]
            for m in range(sources):
                slope[2 * m], slope[2 * m + 1] = along[m] * radial[2 * m], along[m] * radial[2 * m + 1]


@compiled
def _angles(y: Floats, x: Floats, angle: Floats) -> None:
    """arctan2 to 2e-8 rad, by a polynomial that vectorises (Abramowitz and Stegun 1964, 4.4.49)."""
    real = angle.dtype.type
    for j in range(len(angle)):
        across, along = abs(y[j]), abs(x[j])
        steep = across > along
        t = (along if steep else across) / ((across if steep else along) + real(1e-36))
        s = t * t
        high = real(-0.0752896400) + s * (real(0.0429096138) + s * (real(-0.0161657367) + s * real(0.0028662257)))
        low = real(0.1999355085) + s * (real(-0.1420889944) + s * (real(0.1065626393) + s * high))
        found = t + t * s * (real(-0.3333314528) + s * low)
        found = real(np.pi / 2) - found if steep else found
        found = real(np.pi) - found if x[j] < 0 else found
        angle[j] = -found if y[j] < 0 else found


@compiled
def _add_products(behind: Floats, ahead: Floats, re: Floats, im: Floats) -> None:
    """Add conj(behind) × ahead."""
    for j in range(len(re)):
        re[j] += behind[2 * j] * ahead[2 * j] + behind[2 * j + 1] * ahead[2 * j + 1]
        im[j] += behind[2 * j] * ahead[2 * j + 1] - behind[2 * j + 1] * ahead[2 * j]


@compiled
def energy_and_direction(eta: Floats, aspect: float, energy: Floats, beta: Floats) -> None:
    """Σ |η|², and the direction of the phase's slope, from η (D, nx + 2, ny + 2). `aspect` is Δx / Δy.

    The phase is compared between neighbouring nodes, which is exact for a plane wave, unlike a difference of η.
    """
    nx, ny = energy.shape
    re, im, across = np.empty(ny + 1, eta.dtype), np.empty(ny + 1, eta.dtype), np.empty(ny + 1, eta.dtype)
    behind, ahead, scale = np.zeros(ny, eta.dtype), np.zeros(ny, eta.dtype), eta.dtype.type(aspect)
    for i in range(nx + 1):
        behind, ahead = ahead, behind
        re[:], im[:] = 0, 0
        for d in range(len(eta)):
            _add_products(eta[d, i, 2:], eta[d, i + 1, 2:], re[:ny], im[:ny])
        _angles(im, re, ahead)
        if i == 0:
            continue
        re[:], im[:], energy[i - 1] = 0, 0, 0
        for d in range(len(eta)):
            row, total = eta[d, i], energy[i - 1]
            _add_products(row, row[2:], re, im)
            for j in range(ny):
                total[j] += row[2 * j + 2] ** 2 + row[2 * j + 3] ** 2
        _angles(im, re, across)
        for j in range(ny):
            im[j], re[j] = scale * (across[j] + across[j + 1]), behind[j] + ahead[j]
        _angles(im, re, beta[i - 1])
