"""How many separate solids a mesh holds."""

import numpy as np
import shapely

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.hull.panels import Panels
from tertiary.hull.topology import diameter, lowest_linked

# Over the hull's size: parts this close touch.
CONTACT = 5e-4
VERTICES_AT_ONCE = 5000


def count_parts(wetted: Panels, corners: Floats) -> int:
    """How many solids the wetted panels belong to. `corners` is the whole mesh, whose dry part may join them."""
    gap = CONTACT * diameter(wetted.vertices)
    if (count := _count(wetted, len(wetted), gap)) == 1 or corners[..., 2].max() <= gap:
        return count
    whole = Panels.from_corners(np.concatenate([wetted.corners, corners[corners[..., 2].max(axis=1) > gap]]))
    return _count(whole, len(wetted), gap)


def _count(panels: Panels, wetted: int, gap: float) -> int:
    """The solids among the first `wetted` panels."""
    labels = lowest_linked(len(panels.vertices), panels.faces[:, :3].ravel(), panels.faces[:, 1:].ravel())
    if np.ptp(labels[panels.faces[:wetted, 0]]):
        labels = lowest_linked(len(labels), *_contacts(panels, labels, gap))[labels]
    return len(np.unique(labels[panels.faces[:wetted, 0]]))


def _contacts(panels: Panels, labels: Integers, gap: float) -> Integers:
    """(2, N) pairs of labels where a vertex lies on another's panel, as along a seam whose vertices do not match."""
    lows, highs = panels.corners.min(axis=1) - gap, panels.corners.max(axis=1) + gap
    plans = shapely.STRtree(shapely.box(*lows[:, :2].T, *highs[:, :2].T))
    pairs = []
    for start in range(0, len(labels), VERTICES_AT_ONCE):
        vertex, panel = plans.query(shapely.points(panels.vertices[start : start + VERTICES_AT_ONCE, :2]))
        vertex += start
        z = panels.vertices[vertex, 2]
        near = (labels[vertex] != labels[panels.faces[panel, 0]]) & (lows[panel, 2] <= z) & (z <= highs[panel, 2])
        vertex, panel = vertex[near], panel[near]
        touching = _lie_on(panels.vertices[vertex], panels.corners[panel], gap)
        pairs.append(labels[np.array([vertex[touching], panels.faces[panel[touching], 0]])])
    return np.concatenate(pairs, axis=1)


def _lie_on(points: Floats, corners: Floats, gap: float) -> Booleans:
    """Which points (N, 3) are within about `gap` of their convex panels (N, 4, 3)."""
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, None]
    outwards = np.cross(np.roll(corners, -1, axis=1) - corners, normals)
    offsets = points[:, None] - corners
    in_plane = np.abs(np.sum(offsets * normals, axis=2)).min(axis=1) < gap * np.linalg.norm(normals[:, 0], axis=1)
    return in_plane & np.all(np.sum(offsets * outwards, axis=2) <= gap * np.linalg.norm(outwards, axis=2), axis=1)
