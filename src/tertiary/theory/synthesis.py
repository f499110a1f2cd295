"""Sums of a sea's terms at points in space and time.

With the phasors zₙ = aₙ exp(iθₙ), a block is z_lead Σ z_row (C₊ z + C₋ z̄)_row. So N³ terms cost N sines and cosines a
point, and the rest is real matrix products.
"""

from collections.abc import Callable

import numpy as np

from tertiary._arrays import Complexes, Floats, Integers
from tertiary.theory.bound_waves import Block, BoundWaves

_WORK_SIZE = 1_000_000  # numbers in one working array
_POINTS_PER_LEVEL = 4  # from here on it pays to compute the depth profiles once for each level

# A block's coefficients at height z, for one or more quantities. An array of z adds a first axis to each.
Weights = Callable[[Block, Floats], list[Floats]]


def sum_terms(
    terms: BoundWaves, order: int, phases: Callable[[slice], Floats], z: Floats, weights: Weights, quantities: int
) -> Complexes:
    """Σ weight × amplitudes × exp(i phase), axes (quantity, point).

    `phases` gives θ, axes (component, point), for a run of points; `z` has the height of every point.
    """
    totals = np.zeros((quantities, z.size), dtype=complex)
    run_length = _WORK_SIZE // (terms.count + 1)
    for start in range(0, z.size, run_length):
        run = slice(start, start + run_length)
        theta = phases(run)
        ones = np.ones((1, theta.shape[1]))
        real = np.vstack([terms.amplitude[:, None] * np.cos(theta), ones])
        imaginary = np.vstack([terms.amplitude[:, None] * np.sin(theta), 0 * ones])
        groups = [
            (points, height, real[:, points], imaginary[:, points])
            for points, height in _group_by_height(z[run], 2 * terms.count**2)
        ]
        for block in terms.blocks(order):
            for points, height, group_real, group_imaginary in groups:
                for total, weight in zip(totals[:, run], weights(block, height), strict=True):
                    total[points] += _sum_block(block, weight, group_real, group_imaginary)
    return totals


def _group_by_height(z: Floats, block_size: int) -> list[tuple[Integers | slice, Floats]]:
    """Points that share one height or, where few do, short runs of points with a height each."""
    levels, counts = np.unique(z, return_counts=True)
    if levels.size == 1:
        return [(slice(None), levels[0])]
    if levels.size * _POINTS_PER_LEVEL <= z.size:
        return list(zip(np.split(np.argsort(z), np.cumsum(counts)[:-1]), levels, strict=True))
    length = max(1, _WORK_SIZE // (4 * block_size))
    runs = (slice(start, start + length) for start in range(0, z.size, length))
    return [(run, z[run, None, None, None]) for run in runs]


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
