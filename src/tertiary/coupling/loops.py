"""The compiled inner loops of a pass.

They are written so that the compiler can turn them into vector instructions, which has three consequences:

- A complex array comes as its real view, so that entry n has its real part at 2n and its imaginary part at 2n + 1.
- Sines and arc tangents are polynomials, since a call to the library's would stop the vectors.
- Constants are cast to the precision of the arrays. A bare 1.0 would carry the whole loop into double precision.
"""

import numpy as np

from tertiary.arrays import Floats
from tertiary.compiled import compiled

# In the Taylor series of sine and cosine, the term in xⁿ is that in xⁿ⁻² times −x² / (n (n − 1)).
_SINE_RATIOS = tuple(1 / (n * (n - 1)) for n in (9, 7, 5, 3))
_COSINE_RATIOS = tuple(1 / (n * (n - 1)) for n in (10, 8, 6, 4, 2))

# arctan(t) / t in powers of t², highest first: good to 2e-8 for 0 ≤ t ≤ 1 (Abramowitz and Stegun 1964, 4.4.49).
_ARCTAN_SERIES = (
    0.0028662257,
    -0.0161657367,
    0.0429096138,
    -0.0752896400,
    0.1065626393,
    -0.1420889944,
    0.1999355085,
    -0.3333314528,
    1.0,
)
_TINY = 1e-36  # keeps 0 / 0 at 0


@compiled
def excess_energy(change: Floats, excess: Floats) -> None:
    """Fill `excess` (nodes, components) with |a|² − 1 = |c|² + 2 Re c, where the `change` is c = a − 1."""
    for node in range(excess.shape[0]):
        for n in range(excess.shape[1]):
            re, im = change[node, 2 * n], change[node, 2 * n + 1]
            excess[node, n] = re * re + im * im + re + re


@compiled
def _turn_less_one(angle: float, real: type) -> tuple[float, float]:
    """exp(iθ) − 1 = −2 sin²(θ/2) + 2i sin(θ/2) cos(θ/2). This form keeps its digits for a small θ (rad)."""
    half, one = angle * real(0.5), real(1)
    sine = cosine = one
    for term in range(len(_SINE_RATIOS)):
        sine = one - half * half * real(_SINE_RATIOS[term]) * sine
    for term in range(len(_COSINE_RATIOS)):
        cosine = one - half * half * real(_COSINE_RATIOS[term]) * cosine
    sine *= half
    return -(sine + sine) * sine, (sine + sine) * cosine


@compiled
def turn(
    change: Floats, mutual: Floats, forcing: Floats, half_step: Floats, kept: Floats, ending: bool, envelope: Floats
) -> None:
    """The phase turns of the march at one row of the grid. Each multiplies a by exp(iθ), θ = δk × half a step.

        … diffraction → turn → (the row's `envelope`) → turn → absorption → diffraction …

    The first turn is made only if a step is `ending`. A turn leaves |a| alone, and so δk too: both have one angle.
    δk (rad/m) is `mutual` + `forcing`, each (nodes, components). `change` holds c = a − 1, and is updated by
    c ← c + (c + 1) (exp(iθ) − 1). `kept` is the share of c that the absorbing layer leaves.
    """
    real = forcing.dtype.type
    one, first_turn = real(1), real(1 if ending else 0)
    for node in range(forcing.shape[0]):
        for n in range(forcing.shape[1]):
            turn_re, turn_im = _turn_less_one((mutual[node, n] + forcing[node, n]) * half_step[n], real)
            re, im = change[node, 2 * n], change[node, 2 * n + 1]

            gain_re, gain_im = (re + one) * turn_re - im * turn_im, (re + one) * turn_im + im * turn_re
            re, im = re + first_turn * gain_re, im + first_turn * gain_im
            envelope[node, 2 * n], envelope[node, 2 * n + 1] = re + one, im

            gain_re, gain_im = (re + one) * turn_re - im * turn_im, (re + one) * turn_im + im * turn_re
            change[node, 2 * n] = kept[node, n] * (re + gain_re)
            change[node, 2 * n + 1] = kept[node, n] * (im + gain_im)


@compiled
def sum_over_outgoing(energy: Floats, beta: Floats, table: Floats, start: int, stop: int, change: Floats) -> None:
    """The change of wavenumber that the outgoing waves cause at the points from `start` to `stop`:

        change[p, n] = Σₘ energy[m, p] table[m, β[m, p], n]

    for outgoing frequencies m and incident components n. The table's middle axis runs from β = −π to π, and is
    interpolated linearly.
    """
    steps = table.shape[1] - 1
    change[start:stop] = 0
    for m in range(table.shape[0]):
        for p in range(start, stop):
            if energy[m, p] == 0:  # inside the hull, or beyond the lens
                continue
            place = (beta[m, p] + np.pi) / (2 * np.pi) * steps
            below = min(max(int(place), 0), steps - 1)
            weight_above = energy.dtype.type(energy[m, p] * (place - below))
            weight_below = energy[m, p] - weight_above
            for n in range(table.shape[2]):
                change[p, n] += weight_below * table[m, below, n] + weight_above * table[m, below + 1, n]


@compiled
def source_waves(table: Floats, place: Floats, inward: Floats, start: int, waves: Floats) -> None:
    """The wave H₀(kr) of each unit source, and its gradient over k, which is H₁(kr) towards the source.

    It fills `waves` (points, 3, sources; complex) with the wave and the gradient's x and y, from point `start` on.
    `table` (entries, 2; complex) holds H₀ and H₁, and `place` (all points, sources) runs through it from 0 to 1.
    `inward` (2, all points, sources) is the unit vector from the point to the source.
    """
    real, index = table.dtype.type, np.uint64  # an unsigned index is not checked for counting from the end
    sources, entry_length = place.shape[1], index(4)
    entries, last_entry = table.reshape(-1), real(len(table) - 1)
    radial = np.empty(2 * sources, table.dtype)
    for p in range(len(waves)):
        places, elevation = place[start + p], waves[p, 0]
        for m in range(sources):
            below = np.int32(places[m] * last_entry)
            fraction = places[m] * last_entry - real(below)
            for part in range(2):  # real, then imaginary
                h0 = index(below) * entry_length + index(part)
                h1 = h0 + index(2)
                elevation[2 * m + part] = entries[h0] + fraction * (entries[h0 + entry_length] - entries[h0])
                radial[2 * m + part] = entries[h1] + fraction * (entries[h1 + entry_length] - entries[h1])
        for axis in range(2):
            along, slope = inward[axis, start + p], waves[p, 1 + axis]
            for m in range(sources):
                slope[2 * m], slope[2 * m + 1] = along[m] * radial[2 * m], along[m] * radial[2 * m + 1]


@compiled
def _angles(y: Floats, x: Floats, angles: Floats) -> None:
    """Fill `angles` with arctan2(y, x). The series gives the first octant, and three reflections the others."""
    real = angles.dtype.type
    for j in range(len(angles)):
        across, along = abs(y[j]), abs(x[j])
        steep = across > along
        tangent = (along if steep else across) / ((across if steep else along) + real(_TINY))
        series = real(0)
        for term in range(len(_ARCTAN_SERIES)):
            series = series * (tangent * tangent) + real(_ARCTAN_SERIES[term])
        angle = tangent * series
        angle = real(np.pi / 2) - angle if steep else angle
        angle = real(np.pi) - angle if x[j] < 0 else angle
        angles[j] = -angle if y[j] < 0 else angle


@compiled
def _add_products(behind: Floats, ahead: Floats, re: Floats, im: Floats) -> None:
    """Add conj(behind) × ahead, whose angle is the step of phase from one to the other."""
    for j in range(len(re)):
        re[j] += behind[2 * j] * ahead[2 * j] + behind[2 * j + 1] * ahead[2 * j + 1]
        im[j] += behind[2 * j] * ahead[2 * j + 1] - behind[2 * j + 1] * ahead[2 * j]


@compiled
def energy_and_direction(eta: Floats, aspect: float, energy: Floats, beta: Floats) -> None:
    """Fill `energy` (nx, ny) with Σ |η|² over the directions, and `beta` with the direction of the phase's slope.

    `eta` (directions, nx + 2, ny + 2; complex) has one more node on every side. `aspect` is Δx / Δy. The steps of
    phase are taken between neighbouring nodes, which is exact for a plane wave, unlike a difference of η:

                 left
                  │                 tan β = (Δx / Δy) (right + left) / (behind + ahead)
        behind ── ● ── ahead
                  │
                right
    """
    nx, ny = energy.shape
    next_node = 2  # in a row's real view
    re, im = np.empty(ny + 1, eta.dtype), np.empty(ny + 1, eta.dtype)
    behind, ahead, sideways = np.zeros(ny, eta.dtype), np.zeros(ny, eta.dtype), np.empty(ny + 1, eta.dtype)
    slope_x, slope_y = np.empty(ny, eta.dtype), np.empty(ny, eta.dtype)
    for i in range(nx + 1):
        # The steps along x. Those ahead of one row are behind the next.
        behind, ahead = ahead, behind
        re[:], im[:] = 0, 0
        for wave in range(len(eta)):
            _add_products(eta[wave, i, next_node:], eta[wave, i + 1, next_node:], re[:ny], im[:ny])
        _angles(im, re, ahead)
        if i == 0:  # the extra row
            continue

        # The steps along y, and the energy.
        total = energy[i - 1]
        re[:], im[:], total[:] = 0, 0, 0
        for wave in range(len(eta)):
            row, inner = eta[wave, i], eta[wave, i, next_node:]
            _add_products(row, inner, re, im)
            for j in range(ny):
                total[j] += inner[2 * j] ** 2 + inner[2 * j + 1] ** 2
        _angles(im, re, sideways)

        for j in range(ny):
            slope_x[j] = behind[j] + ahead[j]
            slope_y[j] = eta.dtype.type(aspect) * (sideways[j] + sideways[j + 1])
        _angles(slope_y, slope_x, beta[i - 1])
