"""The cross-sections of a ship-like hull whose length is along x."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.hull.panels import Panels

SECTION_COUNT = 100


@dataclass(frozen=True, eq=False)
class Sections:
    """Strips of equal length. Each array has a value for each strip, at its middle. In metres."""

    x: Floats
    step: float
    half_beam: Floats
    """At the waterline."""
    middle: Floats
    """The y half-way between the two sides at the waterline."""
    draught: Floats
    area: Floats

    @classmethod
    def of(cls, panels: Panels) -> "Sections":
        """Those that reach the waterline, which leaves out a bulb."""
        triangles = panels.halves.reshape(-1, 3, 3)
        normals = panels.half_vectors.reshape(-1, 3)
        edges = np.linspace(triangles[..., 0].min(), triangles[..., 0].max(), SECTION_COUNT + 1)
        rows = []
        for x in (edges[:-1] + edges[1:]) / 2:
            start, end = _cut(triangles, normals, x)
            y, z = np.concatenate([start, end]).T
            at_surface = z >= 1e-9 * z.min(initial=0)
            if at_surface.any() and np.ptp(y[at_surface]) > 0:
                starboard, port = y[at_surface].min(), y[at_surface].max()
                # By Green's theorem the area is −∮ z dy, to which the waterline adds nothing.
                area = -np.sum((start[:, 1] + end[:, 1]) / 2 * (end[:, 0] - start[:, 0]))
                rows.append((x, (port - starboard) / 2, (port + starboard) / 2, -z.min(), area))
        x, half_beam, middle, draught, area = np.reshape(rows, (-1, 5)).T
        return cls(x, float(edges[1] - edges[0]), half_beam, middle, draught, area)

    @property
    def half_beam_ratio(self) -> Floats:
        """H₀: half the beam over the draught."""
        return self.half_beam / self.draught

    @property
    def fullness(self) -> Floats:
        """σ: the area over that of the rectangle of the beam and the draught."""
        return self.area / (2 * self.half_beam * self.draught)

    @property
    def bilge_radius(self) -> Floats:
        """Of the rounded rectangle with the same area. Its two bilges take (4 − π) R² / 2 from the rectangle."""
        missing = np.maximum(2 * self.half_beam * self.draught - self.area, 0)
        return np.minimum(np.sqrt(2 * missing / (4 - np.pi)), np.minimum(self.half_beam, self.draught))

    @property
    def largest(self) -> int:
        """The place of the midship section."""
        return int(self.area.argmax())


def _cut(triangles: Floats, normals: Floats, x: float) -> tuple[Floats, Floats]:
    """The starts and ends (N, 2), as (y, z), of the anticlockwise lines in which a plane cuts the triangles."""
    ahead = triangles[..., 0] > x
    crossed = ahead.any(axis=1) & ~ahead.all(axis=1)
    corners, normals = triangles[crossed], normals[crossed]
    crossing_sides = ahead[crossed] != np.roll(ahead[crossed], -1, axis=1)  # two in each triangle
    first, second = corners[crossing_sides], np.roll(corners, -1, axis=1)[crossing_sides]
    share = (x - first[:, :1]) / (second[:, :1] - first[:, :1])
    ends = (first + share * (second - first))[:, 1:].reshape(-1, 2, 2)
    step_y, step_z = (ends[:, 1] - ends[:, 0]).T
    backwards = normals[:, 1] * step_z - normals[:, 2] * step_y < 0
    ends[backwards] = ends[backwards, ::-1]
    return ends[:, 0], ends[:, 1]
