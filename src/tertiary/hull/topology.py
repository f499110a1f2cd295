"""How panels join: welded vertices, shared sides, patches and rims."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tertiary.arrays import Floats, Integers
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.panels import Panels


def diameter(points: Floats) -> float:
    """A size of a set of points that turning it does not change."""
    points = points.reshape(-1, 3)
    return 2 * float(np.linalg.norm(points - points.mean(axis=0), axis=1).max())


def lowest_linked(count: int, first: Integers, second: Integers) -> Integers:
    """For each of `count` items, the lowest item that a chain of the pairs (first, second) links it to."""
    links = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    _, group = connected_components(links, directed=False)
    _, lowest_of_group = np.unique(group, return_index=True)
    return np.asarray(lowest_of_group[group])


def welded(corners: Floats, tolerance: float) -> Floats:
    """The corners, with those within `tolerance` of each other made equal."""
    panels = Panels.from_corners(corners)
    count = len(panels.vertices)
    # A fixed number of neighbours bounds the memory, however many vertices crowd together.
    _, near = KDTree(panels.vertices).query(panels.vertices, k=4, distance_upper_bound=tolerance)
    labels = lowest_linked(count, np.nonzero(near < count)[0], near[near < count])
    return tidy_triangles(panels.vertices[labels][panels.faces])


@dataclass(frozen=True)
class Sides:
    """Every side of every panel, in the panels' order."""

    start: Integers
    end: Integers
    panel: Integers
    corner: Integers
    uses: Integers
    """How many panels have this side."""
    pairs: Integers
    """(2, N) the sides that exactly two panels share."""

    @classmethod
    def of(cls, panels: Panels) -> "Sides":
        following = np.roll(panels.faces, -1, axis=1)
        panel, corner = np.nonzero(panels.faces != following)
        start, end = panels.faces[panel, corner], following[panel, corner]
        keys = np.minimum(start, end) * len(panels.vertices) + np.maximum(start, end)
        _, inverse, counts = np.unique(keys, return_inverse=True, return_counts=True)
        order = np.argsort(keys, kind="stable")
        return cls(start, end, panel, corner, counts[inverse], order[counts[inverse][order] == 2].reshape(-1, 2).T)


def patches(panels: Panels) -> tuple[Integers, Integers]:
    """A label for each connected patch, and +1 or -1 for which way each panel faces within its patch."""
    sides, count = Sides.of(panels), len(panels)
    first, second = sides.panel[sides.pairs]
    # Each panel has a front and a back. Neighbours that run along their shared side the same way join front to back.
    opposed = sides.start[sides.pairs[0]] == sides.start[sides.pairs[1]]
    labels = lowest_linked(
        2 * count, np.r_[first, first + count], np.r_[second + count * opposed, second + count * ~opposed]
    )
    front, back = labels[:count], labels[count:]
    return np.minimum(front, back), np.where(front <= back, 1, -1)


def rims(panels: Panels, level: float, gap: float) -> tuple[list[Floats], Floats]:
    """The closed rings (N, 2) in which the panels end at z = level, and the ends (M, 2) of the chains that stay open.

    Rings run against the panels' own sides. Gaps up to `gap` wide are bridged.
    """
    sides = Sides.of(panels)
    at_level = panels.vertices[:, 2] == level
    on_rim = at_level[sides.start] & at_level[sides.end] & (sides.uses == 1)
    if not on_rim.any():
        return [], np.empty((0, 2))
    starts, ends = panels.vertices[sides.end[on_rim], :2], panels.vertices[sides.start[on_rim], :2]
    distances, candidates = KDTree(starts).query(ends, k=3, distance_upper_bound=gap)
    following: dict[int, int] = {}
    taken = set()
    for flat in np.argsort(distances, axis=None, kind="stable")[: np.isfinite(distances).sum()].tolist():
        side, candidate = flat // 3, int(candidates.flat[flat])
        if side not in following and candidate not in taken:
            following[side] = candidate
            taken.add(candidate)
    loose = np.concatenate([np.delete(ends, list(following), axis=0), np.delete(starts, list(taken), axis=0)])
    rings = []
    for first in range(len(starts)):
        chain = [first]
        while chain[-1] in following:
            chain.append(following.pop(chain[-1]))
        if len(chain) > 3 and chain[-1] == first:
            rings.append(starts[chain[:-1]])
    return rings, loose
