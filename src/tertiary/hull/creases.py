"""Narrow strips of panels along sharp edges, round which the flow is singular.

Panels as wide at a bilge as elsewhere leave the run-up several per cent out, and the roll of a barge more.
"""

import numpy as np
from scipy.spatial import KDTree

from tertiary.arrays import Booleans, Floats
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.panels import Panels
from tertiary.hull.topology import Sides

_SHARP_TURN = np.radians(50)  # between the normals on either side; an octagon's edges are not sharp
_INNER_SHARE = 0.4  # of a panel's width: the strip that is cut off along the edge
_MOST_CUTS = 10  # enough for a panel at a corner, which has two such edges
_ON_THE_EDGE = 1e-4  # of a side's length


def sharp_edges(panels: Panels) -> Floats:
    """The ends (E, 2, 3) of the sides at which the surface turns sharply away from the water."""
    sides = Sides.of(panels)
    first, second = sides.pairs
    here, there = sides.panel[first], sides.panel[second]
    sharp = np.sum(panels.normals[here] * panels.normals[there], axis=1) < np.cos(_SHARP_TURN)
    convex = np.sum((panels.centers[there] - panels.centers[here]) * panels.normals[here], axis=1) < 0
    chosen = first[sharp & convex]
    return panels.vertices[np.column_stack([sides.start[chosen], sides.end[chosen]])]


def graded_to_edges(panels: Panels, edges: Floats, widest: float) -> Panels:
    """The same surface, with no panel along one of the `edges` wider than `widest` metres."""
    finished, corners = [], panels.corners
    for _ in range(_MOST_CUTS):
        if len(edges) == 0 or len(corners) == 0:
            break
        choices = _starting_at_each_side(corners)
        widths = np.where(_first_side_on(choices, edges), _widths(choices), 0)
        wide = widths.max(axis=1) > widest * (1 + 1e-6)
        side = np.argmax(widths >= (1 - 1e-6) * widths.max(axis=1, keepdims=True), axis=1)
        finished.append(corners[~wide])
        corners = _cut_along_first_side(choices[wide, side[wide]])
    return Panels.from_corners(np.concatenate([*finished, corners]))


def _starting_at_each_side(corners: Floats) -> Floats:
    """(F, 4, 4, 3): each panel with its corners numbered from each side in turn. A triangle's apex comes twice."""
    as_quads = corners[:, np.add.outer(np.arange(4), [0, 1, 2, 3]) % 4]
    as_triangles = corners[:, np.add.outer(np.arange(4), [0, 1, 2, 2]) % 3]
    is_triangle = np.all(corners[:, 2] == corners[:, 3], axis=1)
    return np.where(is_triangle[:, None, None, None], as_triangles, as_quads)


def _widths(corners: Floats) -> Floats:
    """How far the middle of the opposite side is from the line of the first."""
    along = corners[..., 1, :] - corners[..., 0, :]
    across = corners[..., 2:, :].mean(axis=-2) - corners[..., 0, :]
    return np.linalg.norm(np.cross(along, across), axis=-1) / np.linalg.norm(along, axis=-1)


def _first_side_on(corners: Floats, edges: Floats) -> Booleans:
    ends = corners[..., :2, :].reshape(-1, 2, 3)
    spans = edges[:, 1] - edges[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    around = KDTree(ends.mean(axis=1)).query_ball_point(edges.mean(axis=1), lengths / 2)
    edge = np.repeat(np.arange(len(edges)), [len(each) for each in around])
    side = np.concatenate(around).astype(int)
    offsets = np.cross(ends[side] - edges[edge, :1], (spans / lengths[:, None])[edge, None])
    tolerance = _ON_THE_EDGE * np.linalg.norm(ends[side, 1] - ends[side, 0], axis=1)
    found = np.zeros(len(ends), bool)
    found[side[np.linalg.norm(offsets, axis=2).max(axis=1) < tolerance]] = True
    return found.reshape(corners.shape[:-2])


def _cut_along_first_side(corners: Floats) -> Floats:
    near, far = corners[:, :2], corners[:, [3, 2]]
    cut = near + _INNER_SHARE * (far - near)
    pieces = [np.concatenate([near, cut[:, ::-1]], axis=1), np.concatenate([cut, far[:, ::-1]], axis=1)]
    return tidy_triangles(np.concatenate(pieces))
