"""Where the hull's waterplane lies on the grid."""

from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.coupling.grid import Grid


@dataclass(frozen=True)
class Footprint:
    """The waterplane `shape` in wave axes (m), and the share of each node's cell that is water."""

    shape: shapely.Geometry
    wet: Floats
    skew: Floats
    """Where a cut cell's water lies: from 1, all upwave of the node, to −1, all downwave."""

    @classmethod
    def on(cls, grid: Grid, shape: shapely.Geometry) -> "Footprint":
        """Cut cells count by their area, so that the result does not jump as the hull moves across the nodes."""
        wet, skew = np.ones(grid.shape), np.zeros(grid.shape)
        if shape.is_empty:
            return cls(shape, wet, skew)
        window = grid.window(np.reshape(shape.bounds, (2, 2)), margin=1)
        x, y = np.meshgrid(grid.x[window[0]], grid.y[window[1]], indexing="ij")
        cut = shapely.contains_xy(shape.boundary.buffer(0.6 * np.hypot(grid.dx, grid.dy)), x, y)
        halves = np.stack([0.5 * ~shapely.contains_xy(shape, x, y)] * 2)
        x, y = x[cut], y[cut]
        for half, left in zip(halves, (x - grid.dx / 2, x), strict=True):
            cells = shapely.box(left, y - grid.dy / 2, left + grid.dx / 2, y + grid.dy / 2)
            half[cut] = 0.5 - shapely.area(shapely.intersection(cells, shape)) / (grid.dx * grid.dy)
        before, after = np.where(halves < 1e-9, 0.0, halves)
        wet[window] = before + after
        skew[window] = (before - after) / np.maximum(before + after, 1e-9)
        return cls(shape, wet, skew)

    def cleared(self, points: Floats, clearance: float) -> Floats:
        """The points (P, 2), with those that are within `clearance` of the hull moved out to that distance."""
        points = points.copy()
        margin = self.shape.buffer(clearance)
        close = shapely.contains_xy(margin, points[:, 0], points[:, 1])
        if close.any():
            paths = shapely.shortest_line(shapely.points(points[close]), margin.boundary)
            points[close] = shapely.get_coordinates(paths)[1::2]
        return points
