"""The rectangular grid of the march, in wave axes: x along the waves, y across them."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.fft import next_fast_len
from scipy.sparse import csr_array

from tertiary.arrays import Floats, Integers

Window = tuple[slice, slice]


def _count(length: float, step: float) -> int:
    # The slack keeps the count, and so the result, the same at every Froude scale.
    return max(1, math.ceil(length / step - 1e-6))


@dataclass(frozen=True)
class Grid:
    """Nodes at x = start + i dx, and at the centres of `ny` cells between sides at y = ±half_width (m)."""

    start: float
    dx: float
    nx: int
    half_width: float
    ny: int
    absorbing: float = 0.0
    """The width (m) of the layer inside each side that absorbs. With none, the sides are walls."""

    @classmethod
    def covering(
        cls, *, front: float, upwave: float, end: float, half_width: float, step: float, absorbing: float = 0.0
    ) -> "Grid":
        """A grid from `upwave` before `front` to at least `end`, with a row on `front` and cells of at most `step`."""
        dx = upwave / _count(upwave, step)
        start = front - upwave
        # An even count, so that refining never moves the centreline from between two nodes onto one.
        ny = 2 * next_fast_len(max(4, _count(half_width, step)), real=True)
        return cls(start, dx, _count(end - start, dx) + 1, half_width, ny, absorbing)

    @property
    def dy(self) -> float:
        return 2 * self.half_width / self.ny

    @property
    def shape(self) -> tuple[int, int]:
        return self.nx, self.ny

    @cached_property
    def x(self) -> Floats:
        return self.start + self.dx * np.arange(self.nx)

    @cached_property
    def y(self) -> Floats:
        return self.dy * (np.arange(self.ny) + 0.5) - self.half_width

    @property
    def nodes(self) -> Floats:
        """(nx × ny, 2)"""
        return np.column_stack([np.repeat(self.x, self.ny), np.tile(self.y, self.nx)])

    def locate(self, points: Floats) -> Floats:
        """Fractional node indices (P, 2) of points (P, 2)."""
        return (points - (self.start, self.dy / 2 - self.half_width)) / (self.dx, self.dy)

    def points(self, i: Integers, j: Integers) -> Floats:
        return np.stack([self.x[i], self.y[j]], axis=-1)

    def window(self, points: Floats, margin: int) -> Window:
        """The nodes of the cells that hold `points`, and `margin` more on every side."""
        cells = np.floor(self.locate(points) + 1e-9).astype(int)
        low = np.maximum(cells.min(axis=0) - margin, 0)
        high = np.minimum(cells.max(axis=0) + margin + 2, self.shape)
        return slice(int(low[0]), int(high[0])), slice(int(low[1]), int(high[1]))


def bilinear(place: Floats, shape: tuple[int, int], periodic: bool = False) -> csr_array:
    """The matrix from nodes to the fractional indices `place` (P, 2). Nodes that do not exist count as 0.

    If `periodic`, the second axis closes on itself.
    """
    cell = np.floor(place).astype(int)
    i, j = cell[:, :1] + [0, 0, 1, 1], cell[:, 1:] + [0, 1, 0, 1]
    weights = (1 - np.abs(place[:, :1] - i)) * (1 - np.abs(place[:, 1:] - j))
    j = j % shape[1] if periodic else j
    present = (i >= 0) & (i < shape[0]) & (j >= 0) & (j < shape[1])
    starts = np.append(0, np.cumsum(present.sum(axis=1)))
    entries = (weights[present].astype(np.float32), (i * shape[1] + j)[present], starts)
    return csr_array(entries, shape=(len(place), shape[0] * shape[1]))


def _cubic_weights(t: Floats) -> tuple[Floats, Floats]:
    """Weights of nodes −1 … 2 for the value and the slope at 0 ≤ t < 1: cubic convolution (Keys 1981, a = −½)."""
    coefficients = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
    powers = t[:, None] ** np.arange(4)
    return powers @ coefficients, (powers[:, :3] * np.arange(1, 4)) @ coefficients[1:]


def _step_outward(grid: Grid, facing: Floats) -> Floats:
    return np.outer(facing, (grid.dx, 0))


class Sampler:
    """Sparse matrices that give a field's `value`, `slope_x` and `slope_y` at points, from its nodes in `window`.

    The envelope has a kink where the waves reach the waterline, and a panel feels the slope on its wet side.
    `facing` is the x of each point's normal: `slope_x` is extrapolated from one and two steps that way.
    """

    def __init__(self, grid: Grid, points: Floats, facing: Floats | None = None, window: Window | None = None) -> None:
        self._grid, self._points = grid, points
        self._outward = _step_outward(grid, np.zeros(len(points)) if facing is None else facing)
        self.window = window or self.window_for(grid, points, facing)

    @staticmethod
    def window_for(grid: Grid, points: Floats, facing: Floats | None = None) -> Window:
        """The least that holds all the nodes that these points need."""
        if facing is not None:
            points = np.concatenate([points, points + 2 * _step_outward(grid, facing)])
        return grid.window(points, margin=1)

    @property
    def value(self) -> csr_array:
        return self._matrix(self._points, 0, 0)

    @property
    def slope_x(self) -> csr_array:
        near, far = (self._matrix(self._points + steps * self._outward, 1, 0) for steps in (1, 2))
        return (2 * near - far) / self._grid.dx

    @property
    def slope_y(self) -> csr_array:
        return self._matrix(self._points, 0, 1) / self._grid.dy

    def _matrix(self, points: Floats, order_x: int, order_y: int) -> csr_array:
        grid, (rows, columns) = self._grid, self.window
        height, width = rows.stop - rows.start, columns.stop - columns.start
        place = grid.locate(points)
        cell = np.floor(place + 1e-9).astype(int)
        along, across = (
            _cubic_weights(t)[order] for t, order in zip((place - cell).T, (order_x, order_y), strict=True)
        )
        i = np.clip(cell[:, :1] + np.arange(-1, 3) - rows.start, 0, height - 1)
        j = cell[:, 1:] + np.arange(-1, 3)
        j = np.where(j < 0, -1 - j, np.where(j >= grid.ny, 2 * grid.ny - 1 - j, j))  # the walls are mirrors
        nodes = (i[:, :, None] * width + (j - columns.start)[:, None, :]).ravel()
        weights = (along[:, :, None] * across[:, None, :]).ravel()
        return csr_array((weights, nodes, 16 * np.arange(len(points) + 1)), shape=(len(points), height * width))
