"""The components that are marched together, and their frame."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from tertiary.arrays import Floats
from tertiary.coupling.grid import Grid, bilinear


def unit_vectors(direction: Floats | float) -> Floats:
    """(..., 2) for directions in radians, exact at right angles."""
    return np.round(np.stack([np.cos(direction), np.sin(direction)], axis=-1), 15)


def axes_towards(heading: float) -> Floats:
    """(2, 2): its columns are the unit vectors along the `heading` (rad) and to the left of it."""
    cos, sin = unit_vectors(heading)
    return np.array([[cos, -sin], [sin, cos]])


@dataclass(frozen=True, eq=False)
class Sector:
    """D directions at each of F frequencies. On the grid, the last axis has all F × D components, by frequency."""

    grid: Grid
    angle: Floats
    """(F, D) rad, from the grid's x."""
    share: Floats
    """(F, D) of the frequency's energy."""
    heading: float = 0.0
    """Of the grid's x, in the hull's axes, rad."""
    origin: tuple[float, float] = (0.0, 0.0)
    """Of the grid, in the hull's axes, m."""

    @property
    def direction(self) -> Floats:
        """(F, D) rad, in the hull's axes."""
        return self.heading + self.angle

    @property
    def axes(self) -> Floats:
        """(2, 2): its columns are the grid's two unit vectors."""
        return axes_towards(self.heading)

    @property
    def nodes(self) -> Floats:
        """(nx × ny, 2), in the hull's axes."""
        return self.grid.nodes @ self.axes.T + self.origin

    def locate(self, points: Floats) -> Floats:
        """Grid coordinates (P, 2) of points in the hull's axes."""
        return (points[:, :2] - self.origin) @ self.axes

    def sampling(self, points: Floats) -> csr_array:
        """The matrix from the nodes to points in the hull's axes. Off the grid it gives 0."""
        return bilinear(self.grid.locate(self.locate(points)), self.grid.shape)
