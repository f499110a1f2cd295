"""The Laplacian Δ of the tank's plan, to eighth order, with no flow through any wall."""

import numpy as np
from scipy.linalg import hankel

from tertiary.arrays import Floats
from tertiary.compiled import compiled
from tertiary.tank.cells import REACH, Axis, Cells, Field

STENCIL = np.array([-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560])
"""Weights of the central second difference, from the middle outwards."""

WALL = hankel(STENCIL[1:])
"""Mirroring at a wall adds dᵀ · WALL · d to u·Δu, where dⱼ is the jump of u between the j-th cells on its two sides."""


def eigenvalues(axis: Axis) -> Floats:
    """Of −Δ along an axis with no block, for each term of the cosine transform, in 1/m²."""
    angles = np.pi * np.arange(axis.count) / axis.count
    return 4 * np.sin(np.outer(angles, np.arange(1, REACH + 1)) / 2) ** 2 @ STENCIL[1:] / axis.size**2


def plan_eigenvalues(cells: Cells) -> Floats:
    """The same for each term of the plan's transform, as (across, along)."""
    return eigenvalues(cells.across)[:, None] + eigenvalues(cells.along)


def largest_eigenvalue(cells: Cells) -> float:
    """Of −Δ, near enough: that of the shortest wave that the cells hold."""
    return float(eigenvalues(cells.along)[-1] + eigenvalues(cells.across)[-1])


class Laplacian:
    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._weights = [
            (STENCIL * (axis.count > 1) / axis.size**2).astype(np.float32) for axis in (cells.along, cells.across)
        ]
        self._walls = [np.array(axis.walls, dtype=np.int64) for axis in (cells.along, cells.across)]

    def __call__(self, field: Field) -> Field:
        out = np.empty_like(field)
        _open_water(field, out, *self._weights)
        rows, columns = self._cells.across.solid, self._cells.along.solid
        if rows:
            _mirror(field, out, self._weights[0], self._walls[0], rows.start, rows.stop)
            _mirror(field.T, out.T, self._weights[1], self._walls[1], columns.start, columns.stop)
        return out


@compiled
def _open_water(field: Field, out: Field, along: Field, across: Field) -> None:
    rows, columns = field.shape
    line = np.empty(columns + 2 * REACH, field.dtype)
    middle, first, second, third, fourth = along[0] + across[0], along[1], along[2], along[3], along[4]
    for row in range(rows):
        source, result = field[row], out[row]
        for column in range(columns):
            line[column + REACH] = source[column]
        for step in range(REACH):
            line[REACH - 1 - step], line[columns + REACH + step] = source[step], source[columns - 1 - step]
        for column in range(columns):
            result[column] = (
                middle * line[column + 4]
                + first * (line[column + 3] + line[column + 5])
                + second * (line[column + 2] + line[column + 6])
                + third * (line[column + 1] + line[column + 7])
                + fourth * (line[column] + line[column + 8])
            )
        for step in range(1, REACH + 1 if rows > 1 else 1):
            below = field[row - step if row >= step else step - row - 1]
            above = field[row + step if row + step < rows else 2 * rows - 1 - row - step]
            weight = across[step]
            for column in range(columns):
                result[column] += weight * (below[column] + above[column])


@compiled
def _mirror(field: Field, out: Field, weights: Field, walls: np.ndarray, first_row: int, last_row: int) -> None:
    """Replace what the stencil took from beyond a wall by its mirror image."""
    for row in range(first_row, last_row):
        for wall in walls:
            for far in range(REACH):
                jump = field[row, wall + far] - field[row, wall - 1 - far]
                for near in range(REACH - far):
                    out[row, wall + near] += weights[near + far + 1] * jump
                    out[row, wall - 1 - near] -= weights[near + far + 1] * jump
