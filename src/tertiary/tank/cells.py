"""The tank's plan: a rectangle of cells with a block in it. Fields have the shape (across, along)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tertiary.arrays import Booleans, Floats

Field = NDArray[np.float32]

REACH = 4
"""How many cells the Laplacian looks to each side."""
_PROBE_POINTS = 6


@dataclass(frozen=True)
class Axis:
    """`count` cells of `size` metres from `start`. The block fills the cells of `solid`, and both ends are walls."""

    count: int
    size: float
    start: float = 0.0
    solid: range = range(0)

    @property
    def centres(self) -> Floats:
        return self.start + self.size * (np.arange(self.count) + 0.5)

    @property
    def end(self) -> float:
        return self.start + self.size * self.count

    @property
    def cells(self) -> slice:
        return slice(self.solid.start, self.solid.stop)

    @property
    def walls(self) -> list[int]:
        """The cell that follows each of the block's walls. A block cut by the tank's first edge has one wall."""
        return [wall for wall in (self.solid.start, self.solid.stop) if wall > 0] if self.solid else []

    def is_beside_block(self, position: float) -> bool:
        """Whether a position lies between the block's walls."""
        index = (position - self.start) / self.size
        return bool(self.solid) and (self.solid.start or -1) + 1e-6 < index < self.solid.stop - 1e-6

    def interpolation(self, position: float, blocked: bool) -> list[tuple[int, float]]:
        """Cells and Lagrange weights for a position on a line, mirrored at the block if the line is `blocked`."""
        if self.count == 1:
            return [(0, 1.0)]
        index = (position - self.start) / self.size - 0.5
        nodes = math.floor(index) + 1 + np.arange(_PROBE_POINTS) - _PROBE_POINTS // 2
        weights = [math.prod((index - other) / (node - other) for other in nodes if other != node) for node in nodes]
        low, high = 0, self.count
        if blocked:
            before = self.solid.start > 0 and 2 * index < self.solid.start + self.solid.stop - 1
            low, high = (0, self.solid.start) if before else (self.solid.stop, self.count)
        nodes = np.where(nodes < low, 2 * low - 1 - nodes, np.where(nodes >= high, 2 * high - 1 - nodes, nodes))
        return list(zip(nodes.tolist(), weights, strict=True))


@dataclass(frozen=True)
class Cells:
    along: Axis
    across: Axis

    @property
    def shape(self) -> tuple[int, int]:
        return self.across.count, self.along.count

    @property
    def count(self) -> int:
        return self.across.count * self.along.count

    @property
    def wall_cells(self) -> int:
        """The length of the block's walls, in cells."""
        return len(self.along.walls) * len(self.across.solid) + len(self.across.walls) * len(self.along.solid)

    @property
    def wet(self) -> Booleans:
        wet = np.ones(self.shape, dtype=bool)
        wet[self.across.cells, self.along.cells] = False
        return wet

    def without_block(self) -> "Cells":
        """One row of the empty tank, which is all that long-crested waves need."""
        return Cells(Axis(self.along.count, self.along.size, self.along.start), Axis(1, self.across.size))


class Probes:
    """Reads a field at points (along, across) in the water or on the block's walls, to sixth order."""

    def __init__(self, cells: Cells, points: Floats) -> None:
        terms = np.array([self._terms(cells, x, y) for x, y in points])
        self._rows, self._columns = terms[..., 0].astype(int), terms[..., 1].astype(int)
        self._weights = terms[..., 2]

    def __call__(self, field: Field) -> Floats:
        return np.sum(field[self._rows, self._columns] * self._weights, axis=1)

    @staticmethod
    def _terms(cells: Cells, x: float, y: float) -> list[tuple[int, int, float]]:
        """Interpolate first towards the nearer wall, along lines that are mirrored there, and then along that wall."""
        along, across = cells.along, cells.across
        if along.is_beside_block(x):
            return [
                (row, column, first * second)
                for column, first in along.interpolation(x, False)
                for row, second in across.interpolation(y, column in along.solid)
            ]
        return [
            (row, column, first * second)
            for row, first in across.interpolation(y, False)
            for column, second in along.interpolation(x, row in across.solid)
        ]
