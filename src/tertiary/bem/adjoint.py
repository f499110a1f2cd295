"""Rows times the inverse of a matrix whose imaginary part has a low rank, in real arithmetic.

A real factorisation takes a quarter of the work of a complex one, and half of its memory.
"""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgWarning, blas, lu_factor, lu_solve

from tertiary.arrays import Complexes, Floats, Integers

_LARGEST_REACTANCE = 200.0  # rounding errors grow by this factor
_SHIFTS = np.linspace(-2, 2, 41)


@dataclass(frozen=True, eq=False)
class ImaginaryPart:
    """`received`ᵀ `sent`, each (rank, size), plus `diagonal` at the places `where`, which are best last."""

    received: Floats
    sent: Floats
    where: Integers
    diagonal: Floats


class Resonance(Exception):
    """The real part alone is nearly singular. It will not be with this `shift`."""

    def __init__(self, shift: float) -> None:
        self.shift = shift


def solve_rows(
    transposed: Floats, imaginary: ImaginaryPart, rows: Floats, sent_parts: Complexes, shift: float | None
) -> Complexes:
    """B A⁻¹, by Woodbury's identity.

    `transposed` is the transpose of A's real part, and is overwritten. B has as many rows as `sent_parts`, and is
    `sent_parts` @ `imaginary.sent` plus `rows`. Any further `rows` are the imaginary parts of its first ones.

    The real part is the problem of standing waves, which resonates at some frequencies although A is regular. Without a
    `shift`, that raises `Resonance`. With one, that multiple of the low-rank term is moved into the real part.
    """
    received, sent, where = imaginary.received, imaginary.sent, imaginary.where
    count, rank, size = len(sent_parts), len(sent), len(transposed)
    matrix = transposed.T
    if shift:
        matrix = blas.sgemm(shift, received, sent, beta=1.0, c=matrix, trans_a=True, overwrite_c=True)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", LinAlgWarning)  # a singular matrix gives rows that are not finite
        factors, order = _factorised(matrix)
        # Rows go through U⁻¹ and columns through L⁻¹. Those of the diagonal are zero up to their place.
        left = blas.strsm(1, factors, np.concatenate([rows, sent]).T, trans_a=True, overwrite_b=True).T
        right = blas.strsm(1, factors, received[:, order].T, lower=True, diag=True)
        start = int(where.min(initial=size))
        own_left, own_right = _units_solved(factors, start, where, np.argsort(order)[where])
        own_right *= imaginary.diagonal
        felt = np.block([[left @ right, left @ own_right], [own_left @ right[start:], own_left @ own_right[start:]]])
        del right, own_right
        reactance = felt[len(rows) :, :rank][:rank].copy()
        if shift is None and np.isfinite(reactance).all() and np.linalg.norm(reactance) > _LARGEST_REACTANCE:
            values = np.linalg.eigvals(reactance)
            raise Resonance(float(_SHIFTS[np.abs(values / (1 + _SHIFTS[:, None] * values)).max(axis=1).argmin()]))

        felt = felt * np.r_[np.full(rank, 1j - (shift or 0)), np.full(len(where), 1j)].astype(np.complex64)
        mixture = _mixture(felt, len(rows), sent_parts)
        del felt
        total = mixture[:, :rank] @ left[len(rows) :]
        total[:, start:] += mixture[:, rank:] @ own_left
        total[: len(rows)] += left[: len(rows)]
        del left, own_left, mixture
        total = blas.strsm(1, factors, total.T, lower=True, trans_a=True, diag=True, overwrite_b=True).T
    total = total.take(np.argsort(order), axis=1)
    result = np.empty((count, size), np.complex64)
    result.real, result.imag = total[:count], total[count:]
    return result


def _mixture(felt: Complexes, rows: int, sent_parts: Complexes) -> Floats:
    """How much of each low-rank row every output takes: the real parts, then the imaginary ones. Spoils `felt`."""
    count, rank = sent_parts.shape
    wanted = -felt[:count]
    wanted[: rows - count] -= 1j * felt[count:rows]
    wanted[:, :rank] += sent_parts
    capacitance = felt[rows:]
    capacitance[np.diag_indices_from(capacitance)] += 1
    factors = lu_factor(capacitance.T, overwrite_a=True, check_finite=False)
    mixture = lu_solve(factors, wanted.T, overwrite_b=True, check_finite=False).T
    return np.concatenate([mixture.real, mixture.imag])


def _factorised(matrix: Floats) -> tuple[Floats, Integers]:
    """L and U in the matrix's place, and the `order` for which matrix[order] = L U."""
    factors, swaps = lu_factor(matrix, overwrite_a=True, check_finite=False)
    order = np.arange(len(matrix))
    for row in np.flatnonzero(swaps != order):
        order[[row, swaps[row]]] = order[[swaps[row], row]]
    return factors, order


def _units_solved(factors: Floats, start: int, rows: Integers, columns: Integers) -> tuple[Floats, Floats]:
    """Some `rows` of U⁻¹ from `start` on, before which they are zero, and some `columns` of L⁻¹."""

    def solved(triangle: Floats, places: Integers, **options: bool) -> Floats:
        units = np.zeros((len(triangle), len(places)), np.float32, order="F")
        units[places, np.arange(len(places))] = 1
        return blas.strsm(1, triangle, units, overwrite_b=True, **options) if len(places) else units

    corner, late = np.asfortranarray(factors[start:, start:]), columns >= start  # pivoting brings a few forward
    right = np.zeros((len(factors), len(columns)), np.float32)
    right[start:, late] = solved(corner, columns[late] - start, lower=True, diag=True)
    right[:, ~late] = solved(factors, columns[~late], lower=True, diag=True)
    return solved(corner, rows - start, trans_a=True).T, right
