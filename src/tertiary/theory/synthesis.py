"""Sums of a sea's terms at points in space and time.

With the phasors zₙ = aₙ exp(iθₙ), a block is z_lead Σ z_row (C₊ z + C₋ z̄)_row. So N³ terms cost N sines and cosines a
point, and the rest is real matrix products.
"""

from collections.abc import Callable, Iterator

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.theory.bound_waves import Block, BoundWaves

_PHASORS_AT_ONCE = 5_000_000  # a large sea computes its coefficients anew for each such run of points
_PROFILES_AT_ONCE = 250_000
_TILE = 500  # points in one matrix product, so that it stays in the processor's cache
_POINTS_PER_LEVEL = 4  # from here on it pays to compute the depth profiles once for each level

# A block's coefficients at height z, for one or more quantities. An array of z adds a first axis to each.
Weights = Callable[[Block, Floats], list[Floats]]


def sum_terms(
    terms: BoundWaves, order: int, phases: Callable[[Integers], Floats], z: Floats, weights: Weights, quantities: int
) -> Complexes:
    """Σ weight × amplitudes × exp(i phase), axes (quantity, point).

    `phases` gives θ, axes (component, point), for some of the points; `z` has the height of every point.
    """
    totals = np.zeros((quantities, z.size), dtype=complex)
    for run in _in_parts(np.argsort(z, kind="stable"), _PHASORS_AT_ONCE // (terms.count + 1)):
        groups = [
            (height, [(tile, *_phasors(terms.amplitude, phases(tile))) for tile in _in_parts(points, _TILE)])
            for points, height in _group_by_height(run, z, 2 * terms.count**2)
        ]
        for block in terms.blocks(order):
            for height, tiles in groups:
                for total, weight in zip(totals, weights(block, height), strict=True):
                    for tile, real, imaginary in tiles:
                        total[tile] += _sum_block(block, weight, real, imaginary)
        del groups  # before the next run builds its own
    return totals


def _in_parts(points: Integers, length: int) -> Iterator[Integers]:
    return (points[start : start + length] for start in range(0, points.size, length))


def _phasors(amplitude: Floats, theta: Floats) -> tuple[Floats, Floats]:
    """The real and imaginary parts of z, with a last row of 1 for "no wave"."""
    ones = np.ones((1, theta.shape[1]))
    return (
        np.vstack([amplitude[:, None] * np.cos(theta), ones]),
        np.vstack([amplitude[:, None] * np.sin(theta), 0 * ones]),
    )


def _group_by_height(points: Integers, z: Floats, block_size: int) -> list[tuple[Integers, Floats]]:
    """Points that share one height or, where few do, tiles of points with a height each. `points` ascend in height."""
    levels, starts = np.unique(z[points], return_index=True)
    if levels.size == 1 or levels.size * _POINTS_PER_LEVEL <= points.size:
        return list(zip(np.split(points, starts[1:]), levels, strict=True))
    length = min(_TILE, max(1, _PROFILES_AT_ONCE // block_size))
    return [(tile, z[tile, None, None, None]) for tile in _in_parts(points, length)]


def _sum_block(block: Block, weight: Floats, real: Floats, imaginary: Floats) -> Complexes:
    plus, minus = weight[..., 0, :, :], weight[..., 1, :, :]
    inner_real, inner_imaginary = _over_columns(plus + minus, real[:-1]), _over_columns(plus - minus, imaginary[:-1])
    row_real, row_imaginary = real[block.rows], imaginary[block.rows]
    total = _over_rows(row_real, inner_real) - _over_rows(row_imaginary, inner_imaginary)
    total = total + 1j * (_over_rows(row_real, inner_imaginary) + _over_rows(row_imaginary, inner_real))
    return total * (real[block.lead] + 1j * imaginary[block.lead])


def _over_columns(weight: Floats, values: Floats) -> Floats:
    return weight @ values if weight.ndim == 2 else np.einsum("prc,cp->rp", weight, values)


def _over_rows(first: Floats, second: Floats) -> Floats:
    return np.einsum("rp,rp->p", first, second)
