"""G = √(−Δ) tanh(h √(−Δ)), which turns the potential on the still surface into the vertical velocity there.

With no block, a cosine transform makes G diagonal. The block's walls change Δ by a matrix of low rank. So G is fitted
by a sum of terms w λ / (λ + s) in the eigenvalue λ of −Δ, and Woodbury's identity gives the walls' effect on each.
"""

import numpy as np
from scipy import fft
from scipy.optimize import least_squares

from tertiary.arrays import Floats
from tertiary.tank.cells import REACH, Axis, Cells, Field
from tertiary.tank.laplacian import WALL, eigenvalues

_FIT_ERROR = 3e-4
_BASIS_ERROR = 2e-6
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


def _cosines(axis: Axis, cells: range) -> Floats:
    """The orthonormal cosine transform's terms (count, cells) at some cells."""
    terms = np.cos(np.pi * np.outer(np.arange(axis.count), np.array(cells) + 0.5) / axis.count)
    terms[0] /= np.sqrt(2)
    return terms * np.sqrt(2 / axis.count)


class _Walls:
    """The block's walls that cut the axis `normal`. It reads the jumps across them of (s − Δ)⁻¹u, for every shift s.

    The jump of a cosine is a factor for the wall's place times one for the distance from it. Divided by λ + s, the
    second is spanned by about a dozen vectors whatever s and the other axis' term are, so one thin product reads all.
    """

    def __init__(self, normal: Axis, tangent: Axis, shifts: Floats) -> None:
        angles = np.pi * np.arange(normal.count) / normal.count
        self._place = -2 * np.sqrt(2 / normal.count) * np.sin(np.outer(normal.walls, angles))
        self._distance = np.sin(np.outer(np.arange(REACH) + 0.5, angles))
        self.exact_along = _cosines(tangent, tangent.solid)
        self.shape = (len(tangent.solid), len(normal.walls), len(shifts), REACH)
        self.size = self.shape[0] * self.shape[1] * REACH
        self.cell_size = normal.size

        own, others = eigenvalues(normal), eigenvalues(tangent)
        offsets = np.geomspace(shifts.min(), shifts.max() + others[-1], 60)
        family = (self._distance / (own + offsets[:, None, None])).reshape(-1, normal.count)
        _, strengths, vectors = np.linalg.svd(family / np.linalg.norm(family, axis=1)[:, None], full_matrices=False)
        basis = vectors[strengths > _BASIS_ERROR * strengths[0]]
        mixing = [(self._distance / (own + other + shifts[:, None, None])) @ basis.T for other in others]
        self._basis = (self._place[:, None] * basis).reshape(-1, normal.count).astype(np.float32)
        self._mixing = np.array(mixing, dtype=np.float32).reshape(tangent.count, -1, len(basis))
        self._along = self.exact_along.astype(np.float32)

    @property
    def exact_jumps(self) -> Floats:
        """Of each cosine: (walls × REACH, terms)."""
        return (self._place[:, None] * self._distance).reshape(-1, self._place.shape[1])

    def read(self, spectrum: Field) -> Field:
        """From a spectrum (tangent, normal) to the jumps (shifts, size)."""
        count, walls = len(spectrum), self.shape[1]
        mixed = (spectrum @ self._basis.T).reshape(count, walls, -1) @ self._mixing.transpose(0, 2, 1)
        jumps = (self._along.T @ mixed.reshape(count, -1)).reshape(self.shape)
        return jumps.transpose(2, 0, 1, 3).reshape(-1, self.size)

    def spread(self, sources: Field) -> tuple[Field, Field]:
        """The transpose of `read`, as two factors of the spectrum."""
        cells, walls, shifts, _ = self.shape
        ordered = sources.reshape(shifts, cells, walls, REACH).transpose(1, 2, 0, 3).reshape(cells, -1)
        mixed = (self._along @ ordered).reshape(len(self._along), walls, -1) @ self._mixing
        return mixed.reshape(len(mixed), -1), self._basis


def _between_parallel(walls: _Walls, resolvent: Floats) -> Floats:
    """The jumps that unit sources on the same walls cause. `resolvent` is 1 / (λ + s) as (tangent, normal)."""
    jumps, along = walls.exact_jumps, walls.exact_along
    by_term = np.einsum("tn,an,bn->tab", resolvent, jumps, jumps, optimize=True)
    return np.einsum("tc,td,tab->cadb", along, along, by_term, optimize=True).reshape(walls.size, walls.size)


def _between_crossing(ends: _Walls, sides: _Walls, resolvent: Floats) -> Floats:
    rows = ends.exact_along.T[:, None] * sides.exact_jumps
    columns = ends.exact_jumps[:, None] * sides.exact_along.T
    coupled = np.einsum("cby,yx,adx->cadb", rows, resolvent, columns, optimize=True)
    return coupled.reshape(ends.size, sides.size)


class VerticalVelocity:
    """G in 1/m, for water of `depth` metres. Values inside the block must be zero, and mean nothing in the result."""

    def __init__(self, cells: Cells, depth: float) -> None:
        values = eigenvalues(cells.across)[:, None] + eigenvalues(cells.along)
        self._symbol = symbol(values, depth).astype(np.float32)
        self._axes = (0, 1) if cells.across.count > 1 else (1,)
        self._has_block = cells.wall_cells > 0
        if not self._has_block:
            return
        shifts, weights = fit_poles(depth, values[values > 0].min(), values.max())
        self._ends, self._sides = _Walls(cells.along, cells.across, shifts), _Walls(cells.across, cells.along, shifts)
        ends, sides = self._ends, self._sides
        size = ends.size + sides.size
        inverse_wall = np.kron(
            np.diag(np.repeat([ends.cell_size**2, sides.cell_size**2], [ends.size // REACH, sides.size // REACH])),
            np.linalg.inv(WALL),
        )
        self._capacitance = np.empty((len(shifts), size, size), dtype=np.float32)
        for index, (shift, weight) in enumerate(zip(shifts, weights, strict=True)):
            resolvent = 1 / (values + shift)
            crossing = _between_crossing(ends, sides, resolvent)
            coupling = np.block(
                [[_between_parallel(ends, resolvent), crossing], [crossing.T, _between_parallel(sides, resolvent.T)]]
            )
            self._capacitance[index] = weight * shift * np.linalg.inv(coupling - inverse_wall)

    def __call__(self, potential: Field) -> Field:
        spectrum = fft.dctn(potential, axes=self._axes, norm="ortho")
        if self._has_block:
            jumps = np.concatenate([self._ends.read(spectrum), self._sides.read(spectrum.T)], axis=1)
            sources = (self._capacitance @ jumps[:, :, None])[:, :, 0]
            ends_across, ends_along = self._ends.spread(sources[:, : self._ends.size])
            sides_along, sides_across = self._sides.spread(sources[:, self._ends.size :])
            spectrum *= self._symbol
            spectrum += np.hstack([ends_across, sides_across.T]) @ np.vstack([ends_along, sides_along.T])
        else:
            spectrum *= self._symbol
        return fft.idctn(spectrum, axes=self._axes, norm="ortho", overwrite_x=True)
