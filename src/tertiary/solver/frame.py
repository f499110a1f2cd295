"""Wave axes, and what the waves' direction makes of the waterline."""

from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.coupling.grid import Grid
from tertiary.coupling.sector import Sector, axes_towards, unit_vectors
from tertiary.hull import Stations, Waterline


@dataclass(frozen=True, eq=False)
class WaveFrame:
    """x along the waves and y across them, from the centre of the waterline's bounding box in those axes."""

    direction_deg: float
    axes: Floats
    """(2, 2): its columns are the two unit vectors, in the hull's axes."""
    origin: Floats
    """In the hull's axes, m."""
    waterplane: shapely.Geometry
    """In wave axes."""

    @classmethod
    def facing(cls, direction_deg: float, waterline: Waterline) -> "WaveFrame":
        axes = axes_towards(np.radians(direction_deg % 360))
        turned = shapely.get_coordinates(waterline.shape) @ axes
        center = (turned.min(axis=0) + turned.max(axis=0)) / 2
        waterplane = shapely.transform(waterline.shape, lambda xy: xy @ axes - center)
        return cls(direction_deg, axes, axes @ center, waterplane)

    def sector(self, grid: Grid, angle: Floats, share: Floats) -> Sector:
        return Sector(grid, angle, share, np.radians(self.direction_deg % 360), (self.origin[0], self.origin[1]))

    def locate(self, points: Floats) -> Floats:
        """Wave coordinates (P, 2) of points in the hull's axes."""
        return (points[:, :2] - self.origin) @ self.axes

    @property
    def half_extent(self) -> tuple[float, float]:
        """Of the waterline, along and across the waves."""
        return self.waterplane.bounds[2:]

    def width_of(self, waterline: Waterline) -> float:
        """Across the waves, m."""
        return float(np.ptp(self.locate(shapely.get_coordinates(waterline.shape))[:, 1]))

    def weather_station(self, stations: Stations, waterline: Waterline, among: Integers | None = None) -> int:
        """The station that faces the waves: of those that they reach, the nearest to the centreline."""
        rows = np.arange(len(stations.points)) if among is None else among
        x, y = self.locate(stations.points[rows]).T
        hidden = sheltered(waterline, stations.points[rows], np.radians([self.direction_deg]))[0]
        hidden |= stations.normals[rows] @ self.axes[:, 0] > -1e-6
        return int(rows[np.lexsort((x, y, np.round(np.abs(y) / waterline.tolerance, 3), hidden))[0]])


def sheltered(waterline: Waterline, points: Floats, direction: Floats) -> Booleans:
    """(R, P): whether there is hull between each point and the waves that travel in each `direction` (rad)."""
    # Less the waterline's tolerance, so that waves reach a side that they graze. A thin plate must outlast that.
    thickness = 2 * waterline.shape.area / waterline.shape.length
    core = waterline.shape.buffer(-min(waterline.tolerance, thickness / 4))
    shapely.prepare(core)
    reach = np.hypot(*(points - waterline.shape.centroid.coords[0]).T) + waterline.diameter
    starts = points - reach[:, None] * unit_vectors(direction)[:, None]
    return shapely.intersects(core, shapely.linestrings(np.stack(np.broadcast_arrays(starts, points), axis=2)))
