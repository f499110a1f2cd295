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
    """`received`ᵀ `sent`, each (rank, size), plus `diagonal` at the places `where`."""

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
    count, rank = len(sent_parts), len(sent)
    stacked = np.concatenate([rows, sent, np.zeros((len(where), len(transposed)), np.float32)])
    stacked[len(rows) + rank + np.arange(len(where)), where] = 1
    matrix = transposed.T
    if shift:
        matrix = blas.sgemm(shift, received, sent, beta=1.0, c=matrix, trans_a=True, overwrite_c=True)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", LinAlgWarning)  # a singular matrix gives rows that are not finite
        factors = lu_factor(matrix, overwrite_a=True, check_finite=False)
        solved = lu_solve(factors, stacked.T, trans=1, overwrite_b=True, check_finite=False).T
        felt = np.hstack([solved @ received.T, solved[:, where] * imaginary.diagonal])
        reactance = felt[len(rows) :, :rank][:rank]
        if shift is None and np.isfinite(reactance).all() and np.linalg.norm(reactance) > _LARGEST_REACTANCE:
            values = np.linalg.eigvals(reactance)
            raise Resonance(float(_SHIFTS[np.abs(values / (1 + _SHIFTS[:, None] * values)).max(axis=1).argmin()]))

        felt = felt * np.r_[np.full(rank, 1j - (shift or 0)), np.full(len(where), 1j)].astype(np.complex64)
        mixture = -felt[:count]
        mixture[: len(rows) - count] -= 1j * felt[count : len(rows)]
        mixture[:, :rank] += sent_parts
        capacitance = felt[len(rows) :] + np.eye(felt.shape[1], dtype=np.float32)
        mixture = lu_solve(lu_factor(capacitance.T, check_finite=False), mixture.T, check_finite=False).T
        added = np.concatenate([mixture.real, mixture.imag]) @ solved[len(rows) :]
        added[: len(rows)] += solved[: len(rows)]
    result = np.empty((count, len(transposed)), np.complex64)
    result.real, result.imag = added[:count], added[count:]
    return result
