"""The hull's outline on the still water, and points round it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.checks import positive_number
from tertiary.errors import InputError
from tertiary.hull.panels import parts_needed, positions_in_groups, read_only
from tertiary.hull.size_limits import MAX_STATIONS

# Between the turns of a regular decagon and dodecagon, so that round-off decides for neither.
CORNER_TURN = np.radians(33)
# Over the hull's diameter: how far a coordinate typed to three or four digits is out.
TYPING_ERROR = 5e-4
# Over the hull's diameter: a part thinner than this is a plate, in which that error would reach too far.
THIN = 8 * TYPING_ERROR
# Over a ring's perimeter: how far the rounded vertices of a straight side may stray from it.
STRAIGHTNESS = 2e-5
# A vertex that turns by more than this (rad) is kept, however short its sides are.
_LEAST_TURN = 0.02
# Facets that turn by less than this stand for a curve. It is just over an octagon's turn.
_CURVE_TURN = np.radians(46)
# A side is straight, and not a facet of a curve, if it is longer than these over a neighbour and over the perimeter.
# They are just off the round ratios that a regular mesh has, so that round-off decides nothing.
_STRAIGHT_PER_NEIGHBOUR, _STRAIGHT_PER_PERIMETER = 3.1, 0.021
# A thin part is a plate if it is this many thicknesses long.
_PLATE_ASPECT = 10


@dataclass(frozen=True, eq=False)
class Stations:
    """Points on the waterline, ring by ring, with the hull on the left of the way they run."""

    points: Floats
    """(P, 2), m"""
    normals: Floats
    """(P, 2) unit normals into the water; at a corner, the bisector."""
    ring: Integers
    """(P,) which ring of the waterline each point is on."""
    distance: Floats
    """(P,) m along the ring from its first point."""


class Outline:
    """One ring of the waterline, reduced to the vertices at which it turns."""

    def __init__(self, ring: shapely.LinearRing) -> None:
        self.tolerance = STRAIGHTNESS * ring.length
        self.vertices = turning_vertices(shapely.get_coordinates(ring)[:-1], self.tolerance)
        steps = np.roll(self.vertices, -1, axis=0) - self.vertices
        self.lengths = np.linalg.norm(steps, axis=1)
        self.tangents = steps / self.lengths[:, None]
        self.starts = np.cumsum(self.lengths) - self.lengths
        self.perimeter = float(self.lengths.sum())
        self.turns = turning_angles(self.vertices)
        self.is_corner = np.abs(self.turns) > CORNER_TURN

    def sagitta(self) -> float:
        """How far inside the hull the true curve may lie, where facets stand for a hollow such as a moonpool."""
        hollow = (self.turns < 0) & (self.turns > -_CURVE_TURN)
        turn = np.minimum(-self.turns, -np.roll(self.turns, -1))
        chord = np.minimum(self.lengths, np.minimum(np.roll(self.lengths, 1), np.roll(self.lengths, -1)))
        return float(np.max(chord / 2 * np.tan(turn / 4), where=hollow & np.roll(hollow, -1), initial=0))

    def distances(self, spacing: float) -> Floats:
        """Where the stations are, as lengths from the first vertex."""
        neighbour = np.minimum(np.roll(self.lengths, 1), np.roll(self.lengths, -1))
        straight = self.lengths > np.maximum(
            _STRAIGHT_PER_NEIGHBOUR * neighbour, _STRAIGHT_PER_PERIMETER * self.perimeter
        )
        anchors = self.starts[self.is_corner | straight | np.roll(straight, 1)]
        halves = 2  # an even number of steps puts a station at the middle of each side
        if len(anchors) == 0:
            anchors, halves = self._compass_points(), 1
        spans = np.diff(anchors, append=anchors[0] + self.perimeter)
        counts = halves * parts_needed(spans / (halves * spacing))
        span, step = positions_in_groups(counts)
        return anchors[span] + spans[span] * step / counts[span]

    def _compass_points(self) -> Floats:
        """The lengths from the first vertex to the points that are furthest towards ±x and ±y."""
        found = []
        for reach in (*self.vertices.T, *-self.vertices.T):
            outermost = reach > reach.max() - self.tolerance
            flat = outermost & np.roll(outermost, -1)
            found += [(self.starts + self.lengths / 2)[flat], self.starts[outermost & ~flat & ~np.roll(flat, 1)]]
        return np.unique(np.concatenate(found))

    def at(self, distances: Floats) -> tuple[Floats, Floats]:
        """Points and outward normals at lengths from the first vertex."""
        nudge = 1e-7 * self.perimeter
        before, after = (
            np.searchsorted(self.starts, (distances + shift) % self.perimeter, side="right") - 1
            for shift in (-nudge, nudge)
        )
        along = np.where(before == after, (distances - self.starts[after]) % self.perimeter, 0)
        tangents = self.tangents[before] + self.tangents[after]
        tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
        return self.vertices[after] + along[:, None] * self.tangents[after], tangents[:, ::-1] * [1, -1] + 0.0


def turning_angles(vertices: Floats) -> Floats:
    """The angle by which a closed polygon turns left at each vertex."""
    steps = (np.roll(vertices, -1, axis=0) - vertices) @ np.array([1, 1j])
    return np.angle(steps / np.roll(steps, 1))


def turning_vertices(vertices: Floats, tolerance: float) -> Floats:
    """A closed polygon without its repeated vertices and those inside straight sides."""
    vertices = vertices[np.linalg.norm(np.roll(vertices, -1, axis=0) - vertices, axis=1) > 1e-3 * tolerance]
    lengths = np.linalg.norm(np.roll(vertices, -1, axis=0) - vertices, axis=1)
    turns = np.abs(turning_angles(vertices))
    offsets = turns / (1 / lengths + 1 / np.roll(lengths, 1))
    keep = (offsets > tolerance) | (turns > _LEAST_TURN)
    if not keep.any():
        return vertices
    # A gentle curve in short steps looks straight at every vertex: keep a run whole if it leaves its chord.
    kept = np.flatnonzero(keep)
    run = (np.cumsum(keep) - 1) % len(kept)
    start, end = vertices[kept[run]] @ np.array([1, 1j]), vertices[np.roll(kept, -1)[run]] @ np.array([1, 1j])
    strays = np.abs(((vertices @ np.array([1, 1j]) - start) * np.conj(end - start)).imag)
    return vertices[keep | np.isin(run, run[strays >= tolerance * np.abs(end - start)])]


@dataclass(frozen=True, eq=False)
class Waterline:
    """The waterplane: one polygon for each column or hull, with holes for moonpools."""

    shape: shapely.Polygon | shapely.MultiPolygon

    @cached_property
    def _outlines(self) -> list[Outline]:
        polygons = shapely.get_parts(shapely.orient_polygons(self.shape))
        return [Outline(ring) for ring in shapely.get_rings(polygons)]

    @cached_property
    def diameter(self) -> float:
        """Of the smallest circle round the waterplane, m."""
        return 2 * float(shapely.minimum_bounding_radius(self.shape))

    @cached_property
    def tolerance(self) -> float:
        """A point less than this far inside (m) counts as on the waterline."""
        sagitta = max(outline.sagitta() for outline in self._outlines)
        return min(TYPING_ERROR * self.diameter + sagitta, self.thickness / 4)

    @cached_property
    def thickness(self) -> float:
        """Of the thinnest plate or fin, m. Infinite if none is thinner than `THIN` times the diameter."""
        return self.thinnest_under(THIN * self.diameter)

    def thinnest_under(self, limit: float) -> float:
        """The mean thickness (m) of the thinnest part that is under `limit` thick and over ten times that long."""
        reach = limit / 2
        stout = self.shape.buffer(-reach, join_style="mitre").buffer(1.1 * reach, join_style="mitre")
        pieces = shapely.get_parts(self.shape.difference(stout))
        # The tip of a fine bow is thin too, but short.
        plates = pieces[shapely.length(pieces) > 2 * _PLATE_ASPECT * limit]
        return float(np.min(2 * shapely.area(plates) / shapely.length(plates), initial=np.inf))

    def surfaced(self, points: Floats) -> Floats:
        """The points (P, 2), with those inside a plate moved to its nearer face: the wave differs from face to face."""
        inside = shapely.contains_xy(self.shape, *points.T) & np.isfinite(self.thickness)
        moved = points.copy()
        moved[inside] = self.nearest(points[inside])
        return moved

    def contains(self, points: ArrayLike, margin: float = 0.0) -> Booleans:
        """Which points (..., 2) lie inside the hull by more than `tolerance` + `margin` metres.

        A negative margin reaches out into the water.
        """
        xy = np.asarray(points, dtype=float)
        depth = self.tolerance + margin
        flat = xy.reshape(-1, xy.shape[-1])[:, :2]
        bounds = np.reshape(self.shape.bounds, (2, 2))
        near = np.flatnonzero(np.all((flat >= bounds[0] + min(depth, 0)) & (flat <= bounds[1] - min(depth, 0)), axis=1))
        inside = shapely.contains_xy(self.shape, *flat[near].T)
        boundary = self.shape.boundary
        shapely.prepare(boundary)
        close = shapely.dwithin(boundary, shapely.points(flat[near]), abs(depth))
        found = np.zeros(len(flat), dtype=bool)
        found[near] = inside & ~close if depth >= 0 else inside | close
        return found.reshape(xy.shape[:-1])

    def nearest(self, points: ArrayLike) -> Floats:
        """The point of the waterline nearest to each of the points (..., 2)."""
        xy = np.asarray(points, dtype=float)
        lines = shapely.shortest_line(self.shape.boundary, shapely.points(xy.reshape(-1, 2)))
        return shapely.get_coordinates(lines)[::2].reshape(xy.shape)

    def stations(self, spacing: float) -> Stations:
        """Points all round every ring, at most `spacing` metres apart.

        They include the corners and the middle of each straight side. On a ring that has neither, they include the
        points that face ±x and ±y.
        """
        positive_number("spacing", spacing)
        if self.shape.length / spacing > MAX_STATIONS:
            raise InputError(
                f"A spacing of {spacing:g} m puts more than {MAX_STATIONS:,} points on a waterline "
                f"{self.shape.length:.4g} m long. Use a larger spacing."
            )
        distances = [outline.distances(spacing) for outline in self._outlines]
        located = [outline.at(along) for outline, along in zip(self._outlines, distances, strict=True)]
        return Stations(
            points=read_only(np.concatenate([points for points, _ in located])),
            normals=read_only(np.concatenate([normals for _, normals in located])),
            ring=read_only(np.repeat(np.arange(len(distances)), [len(along) for along in distances]), np.int64),
            distance=read_only(np.concatenate([along - along[0] for along in distances])),
        )
