"""The resolvents (s − Δ)⁻¹ of the plan's Laplacian, for a few shifts s, as the block's walls feel them.

With no block, a cosine transform makes R = (s − Δ)⁻¹ diagonal. The walls add Dᵀ W D to Δ, where D reads the jumps of a
field across them and W is `WALL`. Woodbury's identity then gives the resolvent with the block:

    R − R Dᵀ K D R,    where K = (D R Dᵀ − W⁻¹)⁻¹

A spectrum is a field's orthonormal cosine transform, shaped (across, along).
"""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.tank.cells import REACH, Axis, Cells, Field
from tertiary.tank.laplacian import WALL, eigenvalues

_BASIS_ERROR = 2e-6
_BASIS_SAMPLES = 60


def cosines(axis: Axis, cells: range) -> Floats:
    """The orthonormal cosine transform's terms (count, cells) at some cells."""
    terms = np.cos(np.pi * np.outer(np.arange(axis.count), np.array(cells) + 0.5) / axis.count)
    terms[0] /= np.sqrt(2)
    return terms * np.sqrt(2 / axis.count)


@dataclass(frozen=True, eq=False)
class Readings:
    """What is read off a field at each cell of the walls that cut the axis `normal`.

    Off each cosine along `normal`, a reading is a row of `places` times a row of `stencils`. The readings are ordered
    by the cell along `tangent`, then by place, then by stencil.
    """

    normal: Axis
    tangent: Axis
    places: Floats
    stencils: Floats

    @classmethod
    def jumps(cls, normal: Axis, tangent: Axis) -> "Readings":
        """D: across each wall, the difference between the j-th cells on its two sides."""
        angles = np.pi * np.arange(normal.count) / normal.count
        places = -2 * np.sqrt(2 / normal.count) * np.sin(np.outer(normal.walls, angles))
        return cls(normal, tangent, places, np.sin(np.outer(np.arange(REACH) + 0.5, angles)))

    @property
    def size(self) -> int:
        return len(self.tangent.solid) * len(self.places) * len(self.stencils)

    @property
    def of_normal_terms(self) -> Floats:
        """(places × stencils, terms)"""
        return (self.places[:, None] * self.stencils).reshape(-1, self.normal.count)

    @property
    def of_tangent_terms(self) -> Floats:
        """(terms, cells)"""
        return cosines(self.tangent, self.tangent.solid)


WallReadings = tuple[Readings, Readings]
"""On the block's ends, which face along the tank, and then on its sides."""


def between(rows: WallReadings, function: Floats, columns: WallReadings) -> Floats:
    """The matrix A f(Δ) Bᵀ for the readings A and B, with no block. `function` is f at each term of a spectrum."""
    (row_ends, row_sides), (column_ends, column_sides) = rows, columns
    return np.block(
        [
            [_parallel(row_ends, function, column_ends), _crossing(row_ends, function, column_sides)],
            [_crossing(column_ends, function, row_sides).T, _parallel(row_sides, function.T, column_sides)],
        ]
    )


def _parallel(rows: Readings, function: Floats, columns: Readings) -> Floats:
    """Both lie on the same walls. `function` is shaped (tangent, normal)."""
    by_term = np.einsum("tn,an,bn->tab", function, rows.of_normal_terms, columns.of_normal_terms, optimize=True)
    along = rows.of_tangent_terms
    return np.einsum("tc,td,tab->cadb", along, along, by_term, optimize=True).reshape(rows.size, columns.size)


def _crossing(ends: Readings, function: Floats, sides: Readings) -> Floats:
    across = ends.of_tangent_terms.T[:, None] * sides.of_normal_terms
    along = ends.of_normal_terms[:, None] * sides.of_tangent_terms.T
    return np.einsum("cby,yx,adx->cadb", across, function, along, optimize=True).reshape(ends.size, sides.size)


def wall_jumps(cells: Cells) -> WallReadings:
    return Readings.jumps(cells.along, cells.across), Readings.jumps(cells.across, cells.along)


def capacitance(jumps: WallReadings, resolvent: Floats) -> Floats:
    """K, for the `resolvent` 1 / (λ + s) at each term of a spectrum."""
    squared_sizes = np.concatenate([np.full(each.size // REACH, each.normal.size**2) for each in jumps])
    inverse_wall = np.kron(np.diag(squared_sizes), np.linalg.inv(WALL))
    return np.linalg.inv(between(jumps, resolvent, jumps) - inverse_wall)


class ResolventReader:
    """A R u for the readings A and every shift, quickly, and the transpose of that."""

    def __init__(self, readings: WallReadings, shifts: Floats) -> None:
        self._ends, self._sides = (_OneAxis(each, shifts) for each in readings)
        self._end_readings = readings[0].size

    def read(self, spectrum: Field) -> Field:
        """(shifts, readings)"""
        return np.concatenate([self._ends.read(spectrum), self._sides.read(spectrum.T)], axis=1)

    def spread(self, sources: Field) -> Field:
        """The spectrum of R Aᵀ `sources`, summed over the shifts."""
        ends_across, ends_along = self._ends.spread(sources[:, : self._end_readings])
        sides_along, sides_across = self._sides.spread(sources[:, self._end_readings :])
        return np.hstack([ends_across, sides_across.T]) @ np.vstack([ends_along, sides_along.T])


class _OneAxis:
    """The reader for the walls that cut one axis.

    Divided by λ + s, the stencils are spanned by a dozen or two vectors, whatever s and the other axis' term are. So
    one thin product with that basis reads them all.
    """

    def __init__(self, readings: Readings, shifts: Floats) -> None:
        stencils, count = readings.stencils, readings.normal.count
        self._shape = (len(readings.tangent.solid), len(readings.places), len(shifts), len(stencils))
        own, others = eigenvalues(readings.normal), eigenvalues(readings.tangent)

        offsets = np.geomspace(shifts.min(), shifts.max() + others[-1], _BASIS_SAMPLES)
        family = (stencils / (own + offsets[:, None, None])).reshape(-1, count)
        _, strengths, vectors = np.linalg.svd(family / np.linalg.norm(family, axis=1)[:, None], full_matrices=False)
        basis = vectors[strengths > _BASIS_ERROR * strengths[0]]

        mixing = [(stencils / (own + other + shifts[:, None, None])) @ basis.T for other in others]
        self._basis = (readings.places[:, None] * basis).reshape(-1, count).astype(np.float32)
        self._mixing = np.array(mixing, dtype=np.float32).reshape(len(others), -1, len(basis))
        self._along = readings.of_tangent_terms.astype(np.float32)

    def read(self, spectrum: Field) -> Field:
        """From a spectrum (tangent, normal) to (shifts, readings)."""
        _, places, shifts, _ = self._shape
        in_basis = (spectrum @ self._basis.T).reshape(len(spectrum), places, -1)
        by_term = in_basis @ self._mixing.transpose(0, 2, 1)
        by_cell = (self._along.T @ by_term.reshape(len(spectrum), -1)).reshape(self._shape)
        return by_cell.transpose(2, 0, 1, 3).reshape(shifts, -1)

    def spread(self, sources: Field) -> tuple[Field, Field]:
        """The transpose of `read`, as two factors of the spectrum."""
        cells, places, shifts, stencils = self._shape
        by_cell = sources.reshape(shifts, cells, places, stencils).transpose(1, 2, 0, 3).reshape(cells, -1)
        in_basis = (self._along @ by_cell).reshape(len(self._along), places, -1) @ self._mixing
        return in_basis.reshape(len(in_basis), -1), self._basis
