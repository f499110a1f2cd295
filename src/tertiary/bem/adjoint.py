"""The adjoint solves: rows times the inverse of a matrix whose imaginary part has a low rank, in real arithmetic.

An output, such as the elevation at a point, is a row b times the source densities σ, and A σ is the normal velocity.
So b A⁻¹ gives that output for any normal velocity, and serves every wave. B stacks all the rows.

The matrix is A = R + i UᵀV, where U and V have few rows. Only the real R is factorised, which takes a quarter of the
work of a complex factorisation and half of its memory. Woodbury's identity adds the rest. With c = i,

    K = V R⁻¹ Uᵀ                              the reactance, a small square matrix
    M = (W − c B₀ R⁻¹ Uᵀ) (I + c K)⁻¹         for B = B₀ + W V, where B₀ is real
    B A⁻¹ = B₀ R⁻¹ + M V R⁻¹

R alone is the problem of standing waves. It resonates at some frequencies although A is regular, and K is then large.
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


class NearlySingular(Exception):
    """The real part alone is nearly singular. It will not be with this `shift`."""

    def __init__(self, shift: float) -> None:
        self.shift = shift


def solve_rows(
    transposed: Floats, imaginary: ImaginaryPart, rows: Floats, of_sent: Complexes, shift: float | None
) -> Complexes:
    """B A⁻¹ in single precision. `rows` is B₀ (outputs, size), and `of_sent` is W (outputs, rank).

    `transposed` is Rᵀ, and is overwritten. Without a `shift` s, a resonance of R raises `NearlySingular`.
    """
    real_part = _shifted(transposed.T, imaginary, shift) if shift else transposed.T
    # A singular matrix gives rows that are not finite, and the caller looks for those.
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore", LinAlgWarning)
        solved = _times_inverse(np.concatenate([rows, imaginary.sent]), real_part)
        solved_rows, solved_sent = np.split(solved, [len(rows)])  # B₀ R⁻¹ and V R⁻¹

        reactance = solved_sent @ imaginary.received.T
        if shift is None and _resonates(reactance):
            raise NearlySingular(_best_shift(reactance))

        coupling = 1j - (shift or 0)  # c
        unmixed = of_sent - coupling * (solved_rows @ imaginary.received.T)
        mixture = _times_inverse(unmixed, np.eye(len(reactance)) + coupling * reactance)  # M

        # Two real products take half the work of a complex one.
        result = np.empty(rows.shape, np.complex64)
        result.real = solved_rows + mixture.real.astype(np.float32) @ solved_sent
        result.imag = mixture.imag.astype(np.float32) @ solved_sent
    return result


def _shifted(real_part: Floats, imaginary: ImaginaryPart, shift: float) -> Floats:
    """R + s UᵀV, in the memory of R."""
    return blas.sgemm(shift, imaginary.received, imaginary.sent, beta=1.0, c=real_part, trans_a=True, overwrite_c=True)


def _resonates(reactance: Floats) -> bool:
    return bool(np.isfinite(reactance).all() and np.linalg.norm(reactance) > _LARGEST_REACTANCE)


def _times_inverse(rows: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """`rows` @ `matrix`⁻¹. Both are overwritten."""
    factors = lu_factor(matrix, overwrite_a=True, check_finite=False)
    return lu_solve(factors, rows.T, trans=1, overwrite_b=True, check_finite=False).T


def _best_shift(reactance: Floats) -> float:
    """A shift s turns each eigenvalue κ of the reactance into κ / (1 + sκ). Choose the s that keeps them least."""
    values = np.linalg.eigvals(reactance)
    largest = np.abs(values / (1 + _SHIFTS[:, None] * values)).max(axis=1)
    return float(_SHIFTS[largest.argmin()])
