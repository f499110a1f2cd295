"""G = √(−Δ) tanh(h √(−Δ)), which turns the potential on the still surface into the vertical velocity there.

With no block, a cosine transform makes G diagonal. The block's walls change Δ by a matrix of low rank. So G is fitted
by a sum of terms w λ / (λ + s) in the eigenvalue λ of −Δ, and `resolvents` gives the walls' effect on each.
Water under the keel adds the term of `curtain`.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft
from scipy.optimize import least_squares

from tertiary.arrays import Floats
from tertiary.tank.cells import Cells, Field
from tertiary.tank.curtain import Curtain
from tertiary.tank.laplacian import plan_eigenvalues
from tertiary.tank.resolvents import ResolventReader, capacitance, wall_jumps

_FIT_ERROR = 3e-4
MOST_POLES = 10


def symbol(eigenvalue: Floats, depth: float) -> Floats:
    """k tanh kh in 1/m, for k² = `eigenvalue`."""
    return np.sqrt(eigenvalue) * np.tanh(depth * np.sqrt(eigenvalue))


def fit_poles(depth: float, lowest: float, highest: float) -> tuple[Floats, Floats]:
    """The fewest shifts s and weights w for which Σ w λ / (λ + s) follows `symbol` over a range of λ."""
    samples = np.geomspace(lowest, highest, 120)
    exact = symbol(samples, depth)

    def fit(log_shifts: Floats) -> tuple[Floats, Floats]:
        terms = (samples / exact)[:, None] / (samples[:, None] + np.exp(log_shifts))
        weights = np.linalg.lstsq(terms, np.ones(len(samples)))[0]
        return weights, terms @ weights - 1

    first = max(lowest, min((np.pi / 2 / depth) ** 2, highest))  # the first pole of `symbol`, if it is in range
    bounds = np.log(first / 30), np.log(300 * highest)
    for count in range(2, MOST_POLES + 1):
        start = np.log(np.geomspace(first, 10 * highest, count))
        found = least_squares(lambda log_shifts: fit(log_shifts)[1], start, bounds=bounds, max_nfev=40).x
        weights, errors = fit(found)
        if np.abs(errors).max() < _FIT_ERROR:
            break
    return np.exp(found), weights


class VerticalVelocity:
    """G in 1/m, for water of `depth` metres. Values inside the block must be zero, and mean nothing in the result.

    The block stands on the sea bed, unless it has a smaller `draught`.
    """

    def __init__(self, cells: Cells, depth: float, draught: float = math.inf) -> None:
        self._symbol = symbol(plan_eigenvalues(cells), depth).astype(np.float32)
        self._axes = (0, 1) if cells.across.count > 1 else (1,)
        self._changes: list[Callable[[Field], Field]] = []
        if cells.wall_cells:
            self._changes.append(_Walls(cells, depth))
        if cells.wall_cells and draught < depth:
            self._changes.append(Curtain(cells, depth, draught))

    def __call__(self, potential: Field) -> Field:
        spectrum = fft.dctn(potential, axes=self._axes, norm="ortho")
        velocity = spectrum * self._symbol
        for change in self._changes:
            velocity += change(spectrum)
        return fft.idctn(velocity, axes=self._axes, norm="ortho", overwrite_x=True)


class _Walls:
    """What walls down to the sea bed add to G, from spectrum to spectrum: Σ w s R Dᵀ K D R over the poles."""

    def __init__(self, cells: Cells, depth: float) -> None:
        values, jumps = plan_eigenvalues(cells), wall_jumps(cells)
        shifts, weights = fit_poles(depth, values[values > 0].min(), values.max())
        size = sum(each.size for each in jumps)
        self._reader = ResolventReader(jumps, shifts)
        self._capacitance = np.empty((len(shifts), size, size), dtype=np.float32)
        for index, (shift, weight) in enumerate(zip(shifts, weights, strict=True)):
            self._capacitance[index] = weight * shift * capacitance(jumps, 1 / (values + shift))

    def __call__(self, spectrum: Field) -> Field:
        jumps = self._reader.read(spectrum)
        return self._reader.spread((self._capacitance @ jumps[:, :, None])[:, :, 0])
