"""Rows times the inverse of a matrix whose imaginary part has a low rank, in real arithmetic.

The matrix is A = R + i UᵀV, where U and V have few rows. Only the real R is factorised, which takes a quarter of the
work of a complex factorisation and half of its memory. Woodbury's identity adds the rest:

    B A⁻¹ = B R⁻¹ − c (B R⁻¹ Uᵀ) (I + c K)⁻¹ V R⁻¹,      K = V R⁻¹ Uᵀ,   c = i.

R alone is the problem of standing waves, and K its reactance. It resonates at some frequencies although A is regular.
Moving a real multiple s of UᵀV into R takes the resonance away, and leaves c = i − s.
"""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgWarning, blas, lu_factor, lu_solve

from tertiary.arrays import Complexes, Floats

_LARGEST_REACTANCE = 200.0  # rounding errors grow by this factor
_SHIFTS = np.linspace(-2, 2, 41)  # the values of s to choose from


@dataclass(frozen=True, eq=False)
class ImaginaryPart:
    """UᵀV: the standing waves that the panels send out, and the normal velocity that they receive from each."""

    received: Floats
    """U, (rank, size)."""
    sent: Floats
    """V, (rank, size)."""

    def transposed(self) -> "ImaginaryPart":
        return ImaginaryPart(self.sent, self.received)


class Resonance(Exception):
    """The real part alone is nearly singular. It will not be with this `shift`."""

    def __init__(self, shift: float) -> None:
        self.shift = shift


def solve_rows(
    transposed: Floats, imaginary: ImaginaryPart, rows: Floats, of_sent: Complexes, shift: float | None
) -> Complexes:
    """B A⁻¹ for B = `rows` + `of_sent` @ V, in single precision.

    `transposed` is Rᵀ, and is overwritten. Without a `shift`, a resonance of R raises `Resonance`.
    """
    received, sent = imaginary.received, imaginary.sent
    if shift:
        transposed = blas.sgemm(shift, received, sent, beta=1.0, c=transposed.T, trans_a=True, overwrite_c=True).T
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", LinAlgWarning)  # a singular matrix gives rows that are not finite
        solved = _times_inverse(np.concatenate([rows, sent]), transposed.T)
        solved_rows, solved_sent = solved[: len(rows)], solved[len(rows) :]
        reactance = solved_sent @ received.T
        if shift is None and np.isfinite(reactance).all() and np.linalg.norm(reactance) > _LARGEST_REACTANCE:
            raise Resonance(_best_shift(reactance))

        # With V A⁻¹ = (I + cK)⁻¹ V R⁻¹, the result is rows R⁻¹ + mixture V R⁻¹.
        c = 1j - (shift or 0)
        wanted = of_sent - c * (solved_rows @ received.T)
        capacitance = np.eye(len(sent)) + c * reactance
        mixture = lu_solve(lu_factor(capacitance.T, check_finite=False), wanted.T, check_finite=False).T
        result = np.empty(rows.shape, np.complex64)
        result.real = solved_rows + mixture.real.astype(np.float32) @ solved_sent
        result.imag = mixture.imag.astype(np.float32) @ solved_sent
    return result


def _times_inverse(rows: Floats, matrix: Floats) -> Floats:
    """`rows` @ `matrix`⁻¹. Both are overwritten."""
    factors = lu_factor(matrix, overwrite_a=True, check_finite=False)
    return lu_solve(factors, rows.T, trans=1, overwrite_b=True, check_finite=False).T


def _best_shift(reactance: Floats) -> float:
    """A shift s turns each eigenvalue κ of the reactance into κ / (1 + sκ). Choose the s that keeps them least."""
    values = np.linalg.eigvals(reactance)
    largest = np.abs(values / (1 + _SHIFTS[:, None] * values)).max(axis=1)
    return float(_SHIFTS[largest.argmin()])
