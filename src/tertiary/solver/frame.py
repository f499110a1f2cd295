"""Wave axes, and what the waves' direction makes of the waterline."""

from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Booleans, Floats
from tertiary.hull import Stations, Waterline


@dataclass(frozen=True, eq=False)
class WaveFrame:
    """x along the waves and y across them, from the centre of the waterline's bounding box in those axes."""

    axes: Floats
    """(2, 2): its columns are the two unit vectors, in the hull's axes."""
    origin: Floats
    """In the hull's axes, m."""
    waterplane: shapely.Geometry
    """In wave axes."""

    @classmethod
    def facing(cls, direction_deg: float, waterline: Waterline) -> "WaveFrame":
        angle = np.radians(direction_deg % 360)
        cos, sin = np.round([np.cos(angle), np.sin(angle)], 15)  # exact at right angles
        axes = np.array([[cos, -sin], [sin, cos]])
        turned = shapely.get_coordinates(waterline.shape) @ axes
        center = (turned.min(axis=0) + turned.max(axis=0)) / 2
        return cls(axes, axes @ center, shapely.transform(waterline.shape, lambda xy: xy @ axes - center))

    def locate(self, points: Floats) -> Floats:
        """Wave coordinates (P, 2) of points in the hull's axes."""
        return (points[:, :2] - self.origin) @ self.axes

    @property
    def half_extent(self) -> tuple[float, float]:
        """Of the waterline, along and across the waves."""
        return self.waterplane.bounds[2:]

    def in_lee(self, points: Floats, tolerance: float) -> Booleans:
        """Which points, in the hull's axes, have more than `tolerance` metres of hull between them and the waves."""
        ends = self.locate(points)
        starts = np.column_stack([np.minimum(ends[:, 0], -self.half_extent[0]) - tolerance, ends[:, 1]])
        return shapely.intersects(
            self.waterplane.buffer(-tolerance), shapely.linestrings(np.stack([starts, ends], axis=1))
        )

    def weather_station(self, stations: Stations, tolerance: float) -> int:
        """The station that faces the waves: of those that they reach, the nearest to the centreline."""
        x, y = self.locate(stations.points).T
        hidden = self.in_lee(stations.points, tolerance) | (stations.normals @ self.axes[:, 0] > -1e-6)
        return int(np.lexsort((x, y, np.round(np.abs(y) / tolerance, 3), hidden))[0])
