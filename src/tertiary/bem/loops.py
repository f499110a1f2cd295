"""The compiled loops of this package. Import this only where one is about to run: Numba is slow to load."""

import math
from collections.abc import Callable

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.compiled import compiled, is_ready

f4, u4 = np.float32, np.uint32  # an unsigned index is not checked for counting from the end


def prepare(announce: Callable[[str], None]) -> None:
    """Say so if the loops have first to be compiled."""
    if not is_ready(influence):
        announce("Compiling the boundary-element loops. This takes about 10 s, once on each machine.")


@compiled
def descend(x: Floats, y: Floats, surface: Floats, surface_slope: Floats, k: float, values: Floats) -> None:
    """Fill `values` (3, y, x) with `wave_part.deep`, by carrying its integral down from the surface.

    Of e^t, the terms 1 + t are integrated exactly, and the rest by two Gauss points in each step.
    """
    rest, rest_slope = np.zeros(len(x)), np.zeros(len(x))
    for j in range(len(y)):
        depth = y[j]
        step, decay = depth - y[max(j - 1, 0)], math.exp(-depth)
        carried = math.exp(-step)
        upper, lower = depth - step * (0.5 + 0.5 / math.sqrt(3)), depth - step * (0.5 - 0.5 / math.sqrt(3))
        upper_weight = step / 2 * (math.exp(upper - depth) - (1 + upper) * decay)
        lower_weight = step / 2 * (math.exp(lower - depth) - (1 + lower) * decay)
        for i in range(len(x)):
            a, b = 1 / math.sqrt(x[i] ** 2 + upper**2), 1 / math.sqrt(x[i] ** 2 + lower**2)
            rest[i] = carried * rest[i] + upper_weight * a + lower_weight * b
            rest_slope[i] = carried * rest_slope[i] + upper_weight * a**3 + lower_weight * b**3
            r = math.sqrt(x[i] ** 2 + depth**2)
            value = decay * (surface[i] - 2 * (math.log((depth + r) / x[i]) + r - x[i])) - 2 * rest[i]
            slope = decay * (surface_slope[i] + 2 * (depth / x[i] + r - x[i]) / r) + 2 * x[i] * rest_slope[i]
            values[0, j, i] = k * value
            values[1, j, i] = k * k * (slope + 2 * x[i] / (r * (r + depth)))
            values[2, j, i] = k * k * value


@compiled
def subtract_source(values: Floats, distances: Floats, heights: Floats, deep_k: float) -> None:
    """Take 1/r and its derivatives from `values` (3, distances, heights), and the singular terms in `deep_k`."""
    for i in range(len(distances)):
        for j in range(len(heights)):
            r = math.sqrt(distances[i] ** 2 + heights[j] ** 2)
            inverse = 1 / r
            values[0, i, j] -= inverse
            values[1, i, j] += distances[i] * inverse * (inverse**2 + 2 * deep_k / (r + abs(heights[j])))
            values[2, i, j] += inverse * (heights[j] * inverse**2 - 2 * deep_k)


@compiled
def _look_up(table: Floats, rows: Floats, columns: Floats, radial: Floats, vertical: Floats, out: Floats) -> None:
    """Add the bilinear interpolation in `table` (rows, columns, 3) to the potential and normal velocity in `out`."""
    flat, width = table.reshape(-1), u4(3 * table.shape[1])
    for i in range(len(rows)):
        row, column = u4(np.int32(rows[i])), u4(np.int32(columns[i]))
        down, across = rows[i] - f4(row), columns[i] - f4(column)
        w11 = down * across
        w10, w01 = down - w11, across - w11
        w00 = f4(1) - down - w01
        a = np.uint64(row * width + column * u4(3))
        b = a + width
        value = w00 * flat[a] + w01 * flat[a + u4(3)] + w10 * flat[b] + w11 * flat[b + u4(3)]
        outward = w00 * flat[a + u4(1)] + w01 * flat[a + u4(4)] + w10 * flat[b + u4(1)] + w11 * flat[b + u4(4)]
        upward = w00 * flat[a + u4(2)] + w01 * flat[a + u4(5)] + w10 * flat[b + u4(2)] + w11 * flat[b + u4(5)]
        out[0, i] += value
        out[1, i] += outward * radial[i] + upward * vertical[i]


@compiled
def influence(
    sources: Floats,
    receivers: Floats,
    constants: Floats,
    by_sum: Floats,
    by_difference: Floats,
    near_starts: Integers,
    near_receivers: Integers,
    near_values: Floats,
    out: Floats,
) -> None:
    """Fill `out` (sources, 2, receivers) with the real parts of potential and normal velocity, in single precision.

    `sources` is (S, 4): centre and area. `receivers` is (6, R): point and normal. The rest is as `WaveTables` and
    `NearPairs` hold it.
    """
    deep_k, depth, root_rate, even_rate, first_row, height_rate = constants
    count, has_bed = receivers.shape[1], len(by_difference) > 0
    x, y, z, nx, ny, nz = receivers[0], receivers[1], receivers[2], receivers[3], receivers[4], receivers[5]
    distances, outward, radial = np.empty(count, f4), np.empty(count, f4), np.empty(count, f4)
    rows, columns, vertical = np.empty(count, f4), np.empty(count, f4), np.empty(count, f4)
    tiny, one, two = f4(1e-12), f4(1), f4(2)
    last_row, last_column = f4(by_sum.shape[0] - 1.5), f4(by_sum.shape[1] - 1.5)
    # Many short loops, each of which the compiler can turn into vector instructions.
    for j in range(len(sources)):
        xj, yj, zj, area = sources[j]
        potential, velocity = out[j, 0], out[j, 1]
        for i in range(count):
            dx, dy = x[i] - xj, y[i] - yj
            distances[i] = math.sqrt(dx * dx + dy * dy)
            outward[i] = dx * nx[i] + dy * ny[i]
        for i in range(count):
            square, dz, s = distances[i] * distances[i] + tiny * tiny, z[i] - zj, z[i] + zj
            a, b = one / math.sqrt(square + dz * dz), one / math.sqrt(square + s * s)
            potential[i] = a + b
            velocity[i] = -(outward[i] + dz * nz[i]) * a * a * a - (outward[i] + s * nz[i]) * b * b * b
        if has_bed:
            for i in range(count):
                s = z[i] + zj + two * depth
                a = one / math.sqrt(distances[i] * distances[i] + s * s + tiny * tiny)
                potential[i] += a
                velocity[i] -= (outward[i] + s * nz[i]) * a * a * a
        for pair in range(near_starts[j], near_starts[j + 1]):
            potential[near_receivers[pair]] = near_values[pair, 0]
            velocity[near_receivers[pair]] = near_values[pair, 1]

        for i in range(count):
            s = z[i] + zj
            r = math.sqrt(distances[i] * distances[i] + s * s)
            singular = two * deep_k * (nz[i] * (r - s) - outward[i]) / (r * (r - s))
            velocity[i] += singular if r > tiny else f4(0)
            columns[i] = min(height_rate * math.sqrt(abs(s)), last_column)
        for i in range(count):
            row = root_rate * math.sqrt(distances[i]) + even_rate * distances[i] - first_row
            rows[i] = min(max(row, f4(0)), last_row)
            radial[i] = outward[i] / (distances[i] + tiny)
        _look_up(by_sum, rows, columns, radial, nz, out[j])
        if has_bed:
            last = f4(by_difference.shape[1] - 1.5)
            for i in range(count):
                columns[i] = min(height_rate * math.sqrt(abs(z[i] - zj)), last)
                vertical[i] = nz[i] if z[i] > zj else -nz[i]
            _look_up(by_difference, rows, columns, radial, vertical, out[j])
        scale = area * f4(-1 / (4 * math.pi))
        for i in range(count):
            potential[i] *= scale
            velocity[i] *= scale


@compiled
def fold(strip: Floats, start: int, weights: Floats, matrices: Floats, integrals: Floats) -> None:
    """Turn a `strip` (sources, 2, blocks, size) from blocks into classes of symmetry, and put it in its places.

    Velocities go to `matrices` (classes, size, size). Potentials are summed with `weights` (classes, modes, size) into
    `integrals` (classes, modes, size). The strip's first source is number `start`.
    """
    blocks, size = strip.shape[2:]
    for j in range(len(strip)):
        for part in range(2):
            bit = 1
            while bit < blocks:
                for block in range(blocks):
                    if block & bit:
                        even, odd = strip[j, part, block ^ bit], strip[j, part, block]
                        for i in range(size):
                            even[i], odd[i] = even[i] + odd[i], even[i] - odd[i]
                bit *= 2
        for block in range(blocks):
            potential, velocity, row = strip[j, 0, block], strip[j, 1, block], matrices[block, start + j]
            for i in range(size):
                row[i] = velocity[i]
            for mode in range(weights.shape[1]):
                total, weight = f4(0), weights[block, mode]
                for i in range(size):
                    total += weight[i] * potential[i]
                integrals[block, mode, start + j] = total


@compiled
def hankel_pairs(checks: Floats, sources: Floats, table: Floats, nearest: float, rate: float, out: Floats) -> None:
    """Fill `out` (2, checks, sources) with J₀ and Y₀ of the distances, taken as no less than `nearest`.

    `table` (entries, 2) holds them at √distance = √nearest + entry / `rate`. `sources` is (2, S).
    """
    x, y = sources[0], sources[1]
    places, first = np.empty(len(x)), math.sqrt(nearest)
    for i in range(len(checks)):
        for j in range(len(x)):
            distance = math.sqrt((x[j] - checks[i, 0]) ** 2 + (y[j] - checks[i, 1]) ** 2)
            places[j] = max(math.sqrt(distance) - first, 0.0) * rate
        for j in range(len(x)):
            below = u4(np.int32(places[j]))
            part = places[j] - below
            for kind in range(2):
                out[kind, i, j] = table[below, kind] + part * (table[below + u4(1), kind] - table[below, kind])
