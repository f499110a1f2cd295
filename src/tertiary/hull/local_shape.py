"""The hull's shape beside a point, which tells where the model of an upright wall holds."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from tertiary.arrays import Booleans, Floats
from tertiary.hull.hull import Hull
from tertiary.hull.panels import Panels
from tertiary.hull.subdivision import SizeRule, subdivided
from tertiary.hull.waterline import Outline

_DEEPEST_SHARE = 0.05
"""Of the bottom near a point. The local draught leaves out this much, so that a skeg does not stand for the bilge."""
_SAMPLES_PER_REACH = 8
_MOST_SAMPLES = 10_000
_END_ANGLE = math.radians(45)  # a waterline whose normal is nearer than this to the hull's length is at an end


@dataclass(frozen=True, eq=False)
class LocalShape:
    """At the waterline's nearest point to each of P points. All are (P,)."""

    draught: Floats
    """The depth (m) of the bilge or the forefoot: of the bottom within half a breadth. Infinite on the sea bed."""
    flare_deg: Floats
    """How far the side leans out from the vertical at the waterline; negative where it leans in."""
    corner_distance: Floats
    """From the point itself to the nearest sharp corner of the waterline, m. Infinite if there is none."""
    forefoot: Booleans
    """At an end of the hull, where the bottom's edge is the forefoot or the heel, and not the bilge."""

    @classmethod
    def unknown(cls, count: int) -> "LocalShape":
        return cls(np.full(count, np.inf), np.zeros(count), np.full(count, np.inf), np.zeros(count, dtype=bool))

    @classmethod
    def of(cls, hull: Hull, points: Floats) -> "LocalShape":
        """For points (P, 2) on one body's waterline or near it."""
        on_waterline = hull.waterline.nearest(points)
        breadth, along = _breadth_and_axis(hull.waterline.shape)
        normals = _waterline_normals(hull, on_waterline)
        outward = np.linalg.norm(normals[:, :2], axis=1)
        return cls(
            draught=np.full(len(points), np.inf) if hull.bottom_mounted else _draught(hull, on_waterline, breadth / 2),
            flare_deg=np.degrees(np.arctan2(-normals[:, 2], outward)) + 0.0,
            corner_distance=_corner_distance(hull, points),
            forefoot=np.abs(normals[:, :2] @ along) > math.cos(_END_ANGLE) * outward,
        )


def top_edges(panels: Panels) -> tuple[np.ndarray, Floats]:
    """The sides of the panels that lie in the surface, as lines, and those panels' normals."""
    starts, ends = panels.corners, np.roll(panels.corners, -1, axis=1)
    level = 1e-6 * panels.vertices[:, 2].min(initial=0)
    in_surface = (starts[..., 2] >= level) & (ends[..., 2] >= level) & (panels.sides > 0)
    lines = shapely.linestrings(np.stack([starts[in_surface], ends[in_surface]], axis=1)[..., :2])
    return np.asarray(lines), panels.normals[np.nonzero(in_surface)[0]]


def _breadth_and_axis(waterplane: shapely.Geometry) -> tuple[float, Floats]:
    """The short side (m) of the least rectangle round the waterplane, and the direction of its long one."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(waterplane))
    short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: float(side @ side))
    return float(np.linalg.norm(short)), long / np.linalg.norm(long)


def _waterline_normals(hull: Hull, points: Floats) -> Floats:
    """(P, 3) of the panel that meets the surface at each point. Where several do, of the most flared one."""
    lines, normals = top_edges(hull.panels)
    tree, places = shapely.STRtree(lines), shapely.points(points)
    chosen = tree.nearest(places)
    point, line = tree.query(places, "dwithin", 1e-6 * hull.waterline.diameter)
    most_flared_last = np.argsort(-normals[line, 2], kind="stable")
    chosen[point[most_flared_last]] = line[most_flared_last]
    return np.asarray(normals[chosen])


def _draught(hull: Hull, points: Floats, reach: float) -> Floats:
    bottom = hull.panels.take(hull.panels.normals[:, 2] < -1e-6)
    if len(bottom) == 0:
        return np.full(len(points), hull.draught)
    side = max(reach / _SAMPLES_PER_REACH, math.sqrt(bottom.areas.sum() / _MOST_SAMPLES))
    if len(bottom) < _MOST_SAMPLES:
        bottom = subdivided(bottom, SizeRule(side), 1.0, 0, "")
    deepest_first = np.argsort(bottom.centers[:, 2], kind="stable")
    centers, plan_areas = bottom.centers[deepest_first], -(bottom.areas * bottom.normals[:, 2])[deepest_first]
    draught = np.full(len(points), hull.draught)
    for row, near in enumerate(KDTree(centers[:, :2]).query_ball_point(points, reach, return_sorted=True)):
        if near:
            area = np.cumsum(plan_areas[near])
            draught[row] = -centers[near[np.searchsorted(area, _DEEPEST_SHARE * area[-1])], 2]
    return draught


def _corner_distance(hull: Hull, points: Floats) -> Floats:
    outlines = [Outline(ring) for ring in shapely.get_rings(shapely.get_parts(hull.waterline.shape))]
    corners = np.concatenate([outline.vertices[outline.is_corner] for outline in outlines])
    return np.asarray(KDTree(corners).query(points)[0]) if len(corners) else np.full(len(points), np.inf)
