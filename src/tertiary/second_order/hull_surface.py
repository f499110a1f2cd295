"""The wetted surface as cells that exchange a flow along it, and its rim on the waterline.

The body condition holds the divergence along the hull of a first-order flow. That is unbounded at a sharp edge, but
what passes from panel to panel is not, so it is taken as a sum of such fluxes.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from tertiary.arrays import Floats, Integers
from tertiary.hull import Hull
from tertiary.second_order.mirrors import directions_of

_SAMPLES = np.array([0.21, 0.79])  # along each side; off the places where the sides of smaller neighbours end
_GAP = 0.1  # of the shorter side: how far apart two sides may be, and still be joined
_OPPOSED = -0.7  # the cosine between the directions of two joined sides, at most
_LEAST_STEEPNESS = 0.3  # cosine of the flare. A flatter waterline is taken at this, and its results are flagged


@dataclass(frozen=True, eq=False)
class Sides:
    """The panels' sides that have a length."""

    panel: Integers
    start: Floats
    along: Floats
    """(sides, 3) from start to end."""

    @cached_property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.along, axis=1)

    @property
    def middles(self) -> Floats:
        return self.start + self.along / 2

    def __getitem__(self, which: np.ndarray) -> "Sides":
        return Sides(self.panel[which], self.start[which], self.along[which])


class HullSurface:
    def __init__(self, hull: Hull) -> None:
        self.panels = panels = hull.panels
        corners = panels.corners
        sides = Sides(
            np.repeat(np.arange(len(panels)), 4),
            corners.reshape(-1, 3),
            (np.roll(corners, -1, axis=1) - corners).reshape(-1, 3),
        )
        sides = sides[sides.lengths > 0]
        on_top = np.minimum(sides.start[:, 2], sides.start[:, 2] + sides.along[:, 2]) > -hull.bed_tolerance
        self._sides = sides[~on_top]
        self.rim = sides[on_top]
        """The sides on the waterline."""
        self.rim_normals: Floats = panels.normals[self.rim.panel]
        self.rim_steepness: Floats = np.maximum(np.hypot(*self.rim_normals[:, :2].T), _LEAST_STEEPNESS)
        """The level part of their normals."""
        self.rim_widths: Floats = self.rim.lengths / self.rim_steepness
        """The area of hull that is wetted for each metre that the water rises, m."""

        block = slice(len(panels) // 2 ** len(hull.mirrors))
        across = np.cross(panels.normals[block], corners[block, 1] - corners[block, 0])
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        tangents = (np.cross(across, panels.normals[block]), across)
        turned = [directions_of(tangent, hull.mirrors).reshape(-1, 3) for tangent in tangents]
        self.axes: Floats = np.stack([*turned, panels.normals])
        """(3, panels, 3): two tangents and the normal. Each block has the mirror images of the first one's."""

    def nearest_rim(self, points: Floats) -> Integers:
        """The side of the rim that is nearest to each of the points (P, 2)."""
        ends = np.stack([self.rim.start, self.rim.start + self.rim.along], axis=1)[..., :2]
        return np.asarray(shapely.STRtree(shapely.linestrings(ends)).nearest(shapely.points(points)))

    @cached_property
    def divergence(self) -> sparse.csr_array:
        """(panels, 2 × panels): the divergence of a field that has these parts along the two tangents.

        It leaves out what crosses the rim. A side's flux is interpolated between the panels that share it.
        """
        sides, panels = self._sides, self.panels
        own, other, places = self._joints()
        outward = np.cross(sides.along, panels.normals[sides.panel]) / sides.lengths[:, None]
        left, right = sides.panel[own], sides.panel[other]
        to_left, to_right = (
            np.abs(np.sum((places - panels.centers[panel]) * outward[side], axis=1))
            for panel, side in ((left, own), (right, other))
        )
        # Each joint is sampled from both of its sides, and so counts half from each.
        width = sides.lengths[own] / len(_SAMPLES) / 2 / (to_left + to_right)
        rows, columns, values = [], [], []
        for tangent in range(2):
            for panel, side, weight in ((left, own, to_right), (right, other, -to_left)):
                flux = width * weight * np.sum(outward[side] * self.axes[tangent, panel], axis=1)
                rows += [left, right]
                columns += [tangent * len(panels) + panel] * 2
                values += [flux / panels.areas[left], -flux / panels.areas[right]]
        entries = np.concatenate(values).astype(np.float32), (np.concatenate(rows), np.concatenate(columns))
        return sparse.csr_array(entries, shape=(len(panels), 2 * len(panels)))

    def _joints(self) -> tuple[Integers, Integers, Floats]:
        """Places on the sides, each with its own side and the neighbour's. The panels' corners need not meet."""
        sides = self._sides
        places = (sides.start[:, None] + _SAMPLES[:, None] * sides.along[:, None]).reshape(-1, 3)
        found = KDTree(places).query_ball_point(sides.middles, sides.lengths / 2, return_sorted=False)
        other = np.repeat(np.arange(len(found)), [len(each) for each in found])
        sample = np.concatenate(list(found)).astype(np.int64)
        own = sample // len(_SAMPLES)
        unit = sides.along / sides.lengths[:, None]
        facing = (np.sum(unit[own] * unit[other], axis=1) < _OPPOSED) & (sides.panel[own] != sides.panel[other])
        sample, own, other = sample[facing], own[facing], other[facing]

        gaps = np.linalg.norm(np.cross(places[sample] - sides.start[other], unit[other]), axis=1)
        order = np.argsort(gaps, kind="stable")
        nearest = order[np.unique(sample[order], return_index=True)[1]]
        nearest = nearest[gaps[nearest] < _GAP * np.minimum(sides.lengths[own], sides.lengths[other])[nearest]]
        return own[nearest], other[nearest], places[sample[nearest]]
