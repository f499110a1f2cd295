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
_SHARP_TURN, _SHARPEST_TURN = np.radians([35, 120])  # between the normals; a knife's edge has no finite integral
_LEAST_STEEPNESS = 0.3  # cosine of the flare. A flatter waterline is taken at this, and its results are flagged


@dataclass(frozen=True, eq=False)
class PanelSides:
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

    def __getitem__(self, which: np.ndarray) -> "PanelSides":
        return PanelSides(self.panel[which], self.start[which], self.along[which])


@dataclass(frozen=True, eq=False)
class Joints:
    """Places at which two panels meet. The first three arrays have a first axis for the two."""

    panels: Integers
    outward: Floats
    """Unit vectors that leave each panel, in its plane."""
    distances: Floats
    """From each panel's centre, m."""
    lengths: Floats
    """Of the first panel's side that each place stands for, m."""
    power: Floats
    """ν. At the distance r from a sharp edge a potential goes as r^ν, where ν is π over the angle that the water fills.
    It is 1 where there is no such edge."""


@dataclass(frozen=True, eq=False)
class SharpEdges:
    """The square of the flow round an edge is unbounded, and the square of a panel's mean flow misses a part of it."""

    panel: Integers
    across: sparse.csr_array
    """(places, 2 × panels) the part of a flow that crosses the edge."""
    areas: Floats
    """m². The part that is missed is this times the square of that flow."""


class HullSurface:
    def __init__(self, hull: Hull) -> None:
        self.panels = panels = hull.panels
        corners = panels.corners
        sides = PanelSides(
            np.repeat(np.arange(len(panels)), 4),
            corners.reshape(-1, 3),
            (np.roll(corners, -1, axis=1) - corners).reshape(-1, 3),
        )
        self.sides = sides = sides[sides.lengths > 0]
        on_top = np.minimum(sides.start[:, 2], sides.start[:, 2] + sides.along[:, 2]) > -hull.bed_tolerance
        self._under_water = sides[~on_top]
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
    def gradient(self) -> sparse.csr_array:
        """(2 × panels, sides): each panel's mean gradient along its tangents, from values at the sides' middles.

        It is ∮ φ m dl over the area, with m the outward normal in the panel's plane (Gauss' theorem).
        """
        sides, count = self.sides, len(self.panels)
        outward = np.cross(sides.along, self.panels.normals[sides.panel]) / self.panels.areas[sides.panel, None]
        values = np.sum(outward * self.axes[:2, sides.panel], axis=2)
        places = np.concatenate([sides.panel, count + sides.panel]), np.tile(np.arange(len(sides.panel)), 2)
        return sparse.csr_array((values.ravel(), places), shape=(2 * count, len(sides.panel)))

    @cached_property
    def divergence(self) -> sparse.csr_array:
        """(panels, 2 × panels): the divergence of a flow that has these parts along the two tangents.

        It leaves out what crosses the rim. The flux at a joint is interpolated between the two panels. At a sharp edge
        it is that whose product with the step in a potential equals ∫ flow·∇potential from one centre to the other.
        """
        joints, areas = self._joints, self.panels.areas
        power, distances = joints.power, joints.distances
        at_center = power * 2 ** (1 - power)  # r^(ν − 1) there, over its mean across the panel
        shares = np.where(power < 1, at_center * power / (2 * power - 1) * distances**power, distances[::-1])
        shares /= np.sum(distances**power, axis=0)
        first, second = (sparse.diags_array(share) @ self._outwards(joints, side) for side, share in enumerate(shares))
        # Each joint is sampled from both of its sides, and so counts half from each.
        values = joints.lengths / 2 / areas[joints.panels] * [[1], [-1]]
        places = joints.panels.ravel(), np.tile(np.arange(len(power)), 2)
        into_panels = sparse.csr_array((values.ravel(), places), shape=(len(areas), len(power)))
        return (into_panels @ (first - second)).astype(np.float32)

    @cached_property
    def sharp_edges(self) -> "SharpEdges":
        joints = self._joints
        sharp = np.flatnonzero(joints.power < 1)
        power, panel = joints.power[sharp], joints.panels[0, sharp]
        mean_square = power**2 / (2 * power - 1)  # of r^(ν − 1) across a panel, over the square of its mean
        areas = 2 * joints.distances[0, sharp] * joints.lengths[sharp]
        return SharpEdges(panel, self._outwards(joints, 0)[sharp].astype(np.float32), (mean_square - 1) * areas)

    def _outwards(self, joints: "Joints", side: int) -> sparse.csr_array:
        """(joints, 2 × panels) the part of a flow that leaves the panel on this side of each joint."""
        panel, count = joints.panels[side], len(self.panels)
        values = np.sum(joints.outward[side] * self.axes[:2, panel], axis=2)
        places = np.tile(np.arange(len(panel)), 2), np.concatenate([panel, count + panel])
        return sparse.csr_array((values.ravel(), places), shape=(len(panel), 2 * count))

    @cached_property
    def _joints(self) -> "Joints":
        sides, panels = self._under_water, self.panels
        own, other, places = self._meeting_sides()
        both = np.stack([own, other])
        panel = sides.panel[both]
        normals = panels.normals[panel]
        outward = np.cross(sides.along[both], normals) / sides.lengths[both, None]
        distances = np.abs(np.sum((places - panels.centers[panel]) * outward, axis=2))
        turn = np.arctan2(np.sum(normals[1] * outward[0], axis=1), np.sum(normals[0] * normals[1], axis=1))
        power = np.where(turn > _SHARP_TURN, np.pi / (np.pi + np.clip(turn, 0, _SHARPEST_TURN)), 1)
        return Joints(panel, outward, distances, sides.lengths[own] / len(_SAMPLES), power)

    def _meeting_sides(self) -> tuple[Integers, Integers, Floats]:
        """Places on the sides, each with its own side and the neighbour's. The panels' corners need not meet."""
        sides = self._under_water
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
