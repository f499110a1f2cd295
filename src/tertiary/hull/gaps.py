"""The stretches of water between hulls that lie close, where the free surface can resonate."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely

from tertiary.arrays import Booleans, Floats
from tertiary.hull.panels import Panels
from tertiary.hull.waterline import Waterline

_LEAST_ASPECT = 2.0
"""Length over width. Water that is wider leaks its waves too quickly to ring."""
_MOST_SPLAY_DEG = 30.0
"""Walls that are further from parallel do not face each other."""
_RAYS_PER_OUTLINE = 600
_END_BISECTIONS = 20
_ON_THE_EDGE = 0.02  # of a gap's width: a point on its walls or at its mouth belongs to it
_FEWEST_ACROSS = 2
MOST_PATCHES = 500


@dataclass(frozen=True, eq=False)
class Gap:
    """A strip of water, as rungs that run from the points `near` (N, 2) on one wall to `far` on the other."""

    near: Floats
    far: Floats

    @cached_property
    def shape(self) -> shapely.Polygon:
        outline = shapely.Polygon(np.concatenate([self.near, self.far[::-1]]))
        return outline.simplify(1e-6 * self.length)

    @cached_property
    def _along(self) -> Floats:
        """The distance of each rung from the first, along the middle of the gap, m."""
        steps = np.diff((self.near + self.far) / 2, axis=0)
        return np.concatenate([[0], np.cumsum(np.linalg.norm(steps, axis=1))])

    @property
    def length(self) -> float:
        return float(self._along[-1])

    @property
    def width(self) -> float:
        """On average, m."""
        return float(self.shape.area / self.length)

    def holds(self, points: Floats) -> Booleans:
        """Which points (P, 2) lie in the gap or on its walls."""
        return shapely.dwithin(self.shape, shapely.points(points), _ON_THE_EDGE * self.width)

    def patches(self, size: float) -> Floats:
        """The corners (F, 4, 2) of quadrilaterals about `size` metres wide that cover it."""
        rungs = np.linspace(0, self.length, _parts(self.length / size) + 1)
        near, far = (
            np.column_stack([np.interp(rungs, self._along, coordinate) for coordinate in wall.T])
            for wall in (self.near, self.far)
        )
        across = np.linspace(0, 1, max(_parts(self.width / size), _FEWEST_ACROSS) + 1)[:, None, None]
        nodes = near + across * (far - near)
        corners = np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2)
        return corners.reshape(-1, 4, 2)


def _parts(ratio: float) -> int:
    """Rounding must not add a part, or moving the hulls would change the patches."""
    return max(math.ceil(ratio - 1e-3), 1)


def find_gaps(waterline: Waterline) -> tuple[Gap, ...]:
    """Between every two pieces of the waterplane, the strips where their walls face each other.

    A strip is at most as wide as the broader piece, and at least twice as long as it is wide.
    """
    pieces = sorted(shapely.get_parts(shapely.orient_polygons(waterline.shape)), key=_shortest_first)
    gaps: list[Gap] = []
    for shorter, longer in combinations(pieces, 2):
        widest = min(max(_breadth(shorter), _breadth(longer)), shorter.exterior.length / 2 / _LEAST_ASPECT)
        if shorter.distance(longer) < widest:
            gaps += _Facing(shorter, longer, waterline.shape, widest).strips()
    return tuple(gap for gap in gaps if gap.length >= _LEAST_ASPECT * gap.width * (1 - 1e-3))


def gap_panels(gaps: Sequence[Gap], size: float) -> Panels:
    """Patches on z = 0 with their normals down, `size` metres wide, or wider if there would be too many."""
    size = max(size, math.sqrt(sum(gap.shape.area for gap in gaps) / MOST_PATCHES))
    while True:
        corners = np.concatenate([np.empty((0, 4, 2)), *(gap.patches(size) for gap in gaps)])
        if len(corners) <= max(MOST_PATCHES, _FEWEST_ACROSS * len(gaps)):
            return Panels.from_corners(np.insert(corners, 2, 0.0, axis=2))
        size *= 1.1


def in_gaps(gaps: Sequence[Gap], points: Floats) -> Booleans:
    return np.any([np.zeros(len(points), bool), *(gap.holds(points) for gap in gaps)], axis=0)


def _shortest_first(piece: shapely.Polygon) -> tuple[float, ...]:
    """An order that does not depend on the one in which the bodies were given."""
    return tuple(float(f"{value:.5g}") for value in (piece.length, *piece.centroid.coords[0]))


def _breadth(piece: shapely.Polygon) -> float:
    corners = shapely.get_coordinates(piece.oriented_envelope)
    return float(np.linalg.norm(np.diff(corners, axis=0), axis=1).min())


class _Outline:
    """A piece's outer ring, anticlockwise, by the distance along it."""

    def __init__(self, piece: shapely.Polygon) -> None:
        self.ring = shapely.remove_repeated_points(piece.exterior)
        sides = np.diff(shapely.get_coordinates(self.ring), axis=0)
        lengths = np.linalg.norm(sides, axis=1)
        self._ends, self._normals = np.cumsum(lengths), sides[:, ::-1] * [1, -1] / lengths[:, None]

    def at(self, distances: Floats) -> Floats:
        return shapely.get_coordinates(shapely.line_interpolate_point(self.ring, distances % self.ring.length))

    def normals(self, distances: Floats) -> Floats:
        """Into the water."""
        return self._normals[np.searchsorted(self._ends[:-1], distances % self.ring.length)]


class _Facing:
    """Rays that leave one piece square to its wall, and meet the wall of another within `widest` metres."""

    def __init__(self, piece: shapely.Polygon, other: shapely.Polygon, solid: shapely.Geometry, widest: float) -> None:
        self._own, self._other, self._solid, self._widest = _Outline(piece), _Outline(other), solid, widest

    def strips(self) -> Iterator[Gap]:
        step = self._own.ring.length / _RAYS_PER_OUTLINE
        distances = step * (np.arange(_RAYS_PER_OUTLINE) + 0.5)
        facing = self._cast(distances)[2]
        if facing.all():  # one piece lies in a bay of the other
            facing[0] = False
        # Start outside a strip, so that none is cut in two where the ring closes.
        first = int(np.argmin(facing))
        distances, facing = distances + first * step, np.roll(facing, -first)
        changes = np.flatnonzero(np.diff(np.append(facing, False))) + 1
        for start, stop in changes.reshape(-1, 2):
            inner = distances[start:stop]
            ends = self._ends(inner[[0, -1]], inner[[0, -1]] + [-step, step])
            near, far, _ = self._cast(np.concatenate([ends[:1], inner, ends[1:]]))
            yield Gap(near, far)

    def _ends(self, inside: Floats, outside: Floats) -> Floats:
        """By bisection, the last rays that still face the other wall."""
        for _ in range(_END_BISECTIONS):
            middle = (inside + outside) / 2
            facing = self._cast(middle)[2]
            inside, outside = np.where(facing, middle, inside), np.where(facing, outside, middle)
        return inside

    def _cast(self, distances: Floats) -> tuple[Floats, Floats, Booleans]:
        """Where each ray starts and where it first meets a hull, and whether that is the other piece, facing it."""
        near, normals = self._own.at(distances), self._own.normals(distances)
        clear = 1e-6 * self._widest
        rays = shapely.linestrings(np.stack([near + clear * normals, near + self._widest * normals], axis=1))
        reach = shapely.distance(shapely.points(near), shapely.intersection(rays, self._solid))
        met = np.isfinite(reach)
        far = near + np.where(met, reach, 0)[:, None] * normals
        far_points = shapely.points(far)
        on_other = shapely.dwithin(self._other.ring, far_points, clear)
        far_normals = self._other.normals(shapely.line_locate_point(self._other.ring, far_points))
        parallel = -np.sum(normals * far_normals, axis=1) >= math.cos(math.radians(_MOST_SPLAY_DEG))
        return near, far, met & on_other & parallel
