"""Triangles on the still water round the hull, over which the second-order forcing is integrated.

They fill bands between curves that run parallel to the waterline, and grow with the distance from it. Short waves use
only the inner bands, so that one mesh serves every sum frequency.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from tertiary.arrays import Floats, Integers
from tertiary.hull import Hull, Panels
from tertiary.hull.panels import Mirror
from tertiary.second_order.mirrors import images_of

_TAPER_START, _TAPER_END = 0.4, 3.0  # from the waterline, in wavelengths of the sum frequency
_SIDES_PER_SHORTEST, _SIDES_PER_LONGEST = 2.2, 5  # free wavelength. In a sea, the shortest hold little energy
_SIDE_PER_DISTANCE = 1 / 7  # far out, where only longer waves are integrated
_SIDE_GROWTH, _BAND_GROWTH = 0.35, 0.6  # per metre from the waterline, until the waves set the size
_FIRST_BAND = 0.3  # of the side at the waterline
_STRAYING = 0.15  # how far a curve may leave its distance, over the width of its band
_WATERLINE_STRAYING = _STRAYING * _FIRST_BAND / 4  # of the side at the waterline
_ARCS_PER_QUADRANT = 12  # where a curve goes round a corner
_LONGEST_ON_MIRROR = 1.5  # of the side that the curves have there
_SAME_PLACE = 1e-7  # of the side at the waterline
_SAME_NODE = 1e-10  # of the size of the whole mesh
_SLACK = 1e-6  # relative, so that rounding does not divide an edge that just fits


def taper(distance: Floats, wavelength: float, refinement: float) -> Floats:
    """The share of the forcing that is integrated at this distance (m) from the hull.

    Far from the hull the integrand oscillates and adds nothing, provided that it is faded out smoothly.
    """
    share = np.clip((distance / (wavelength * refinement) - _TAPER_START) / (_TAPER_END - _TAPER_START), 0, 1)
    return (1 + np.cos(np.pi * share)) / 2


def reach(wavelength: float, refinement: float) -> float:
    """The distance (m) at which the `taper` ends."""
    return _TAPER_END * wavelength * refinement


@dataclass(frozen=True, eq=False)
class FreeSurface:
    """Nodes and triangles come in blocks of mirror images, like the hull's panels. The nearest come first in each."""

    nodes: Floats
    """(n, 2) of the first block."""
    triangles: Integers
    """(t, 3) of the first block, anticlockwise from above."""
    distance: Floats
    """(n,) from each node to the waterline, m."""
    mirrors: tuple[Mirror, ...]

    @classmethod
    def around(cls, hull: Hull, shortest: float, longest: float, refinement: float) -> "FreeSurface":
        """For free waves between these lengths (m). The curves are drawn outwards, and then each band is filled."""
        wave_side = min(shortest / _SIDES_PER_SHORTEST, longest / _SIDES_PER_LONGEST) / refinement
        first_side = min(hull.waterline_side, wave_side)
        waterplane, farthest = hull.waterline.shape, reach(longest, refinement)
        sector = _sector(waterplane.buffer(3 * farthest + 4 * wave_side), hull.mirrors)

        def curves(distance: float, side: float, straying: float) -> list[shapely.Geometry]:
            shape = waterplane.buffer(distance, quad_segs=_ARCS_PER_QUADRANT) if distance else waterplane
            return _in_sector(shape.boundary, sector, side, straying)

        distances, sides = [0.0], [first_side]
        lines = [sector.boundary, *curves(0.0, first_side, _WATERLINE_STRAYING * first_side)]
        while (distance := distances[-1]) < farthest:
            far_side = max(wave_side, _SIDE_PER_DISTANCE * distance / refinement**2)
            side = min(first_side + _SIDE_GROWTH * distance / refinement, far_side)
            width = min(_FIRST_BAND * first_side + _BAND_GROWTH * distance / refinement, side)
            lines += curves(distance + width, side, _STRAYING * width)
            distances.append(distance + width)
            sides.append(side)

        corners = []
        for band in shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines)))):
            away = shapely.distance(waterplane, shapely.points(shapely.get_coordinates(band))).max()
            is_beyond, is_hull = away > 2 * distances[-1], band.intersection(waterplane).area > band.area / 2
            if not is_beyond and not is_hull:
                divided = band.segmentize(_LONGEST_ON_MIRROR * np.interp(away, distances, sides))
                triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(divided))
                corners.append(shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3])
        return cls._from_corners(np.concatenate(corners), hull, _SAME_PLACE * first_side)

    @classmethod
    def _from_corners(cls, corners: Floats, hull: Hull, tolerance: float) -> "FreeSurface":
        flat = corners.reshape(-1, 2)
        _, first, which = np.unique(np.round(flat / tolerance) @ [1, 1j], return_index=True, return_inverse=True)
        nodes, triangles = flat[first], which.reshape(-1, 3)
        areas = _signed_areas(nodes[triangles])
        has_area = np.abs(areas) > tolerance**2 / _SAME_PLACE
        triangles = np.where(areas[:, None] > 0, triangles, triangles[:, ::-1])[has_area]

        distance = shapely.distance(hull.waterline.shape, shapely.points(nodes))
        used = np.unique(triangles)
        order = used[np.argsort(distance[used], kind="stable")]
        place = np.zeros(len(nodes), np.int64)
        place[order] = np.arange(len(order))
        triangles = place[triangles]
        return cls(nodes[order], triangles[np.argsort(triangles.min(axis=1))], distance[order], hull.mirrors)

    @property
    def blocks(self) -> int:
        return int(2 ** len(self.mirrors))

    @cached_property
    def panels(self) -> Panels:
        """The triangles of the first block."""
        return Panels(np.pad(self.nodes, [(0, 0), (0, 1)]), self.triangles[:, [0, 1, 2, 2]])

    @cached_property
    def all_nodes(self) -> Floats:
        """(n × blocks, 2): each node is followed by its images, so that those within any distance come first."""
        return images_of(self.nodes, self.mirrors).swapaxes(0, 1).reshape(-1, 2)

    def within(self, distance: float) -> tuple[int, int]:
        """How many of a block's nodes are nearer than this, and how many of its triangles touch one of those."""
        nodes = int(np.searchsorted(self.distance, distance))
        return nodes, int(np.searchsorted(self.triangles.min(axis=1), nodes))

    @cached_property
    def to_triangles(self) -> sparse.csr_array:
        """(t, n): the mean over each triangle of values at the nodes of one block."""
        rows = np.repeat(np.arange(len(self.triangles)), 3)
        return sparse.csr_array((np.full(len(rows), 1 / 3, np.float32), (rows, self.triangles.ravel())))


class Derivatives:
    """Of a field that is known at all the nodes, by linear finite elements with lumped areas.

    A node on a mirror is there twice, and both copies get the derivatives of the whole mesh.
    """

    def __init__(self, surface: FreeSurface) -> None:
        nodes, blocks = surface.all_nodes, surface.blocks
        tolerance = _SAME_NODE * np.ptp(nodes, axis=0).max()
        _, first, which = np.unique(np.round(nodes / tolerance) @ [1, 1j], return_index=True, return_inverse=True)
        triangles = first[which][np.concatenate([surface.triangles * blocks + block for block in range(blocks)])]
        triangles = np.where(_signed_areas(nodes[triangles])[:, None] > 0, triangles, triangles[:, ::-1])
        corners = nodes[triangles]
        areas = _signed_areas(corners)

        def by_triangle(values: Floats) -> sparse.csr_array:
            places = np.repeat(np.arange(len(triangles)), 3), triangles.ravel()
            return sparse.csr_array((values.ravel(), places), shape=(len(triangles), len(nodes)))

        opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
        slopes = [by_triangle(part / (2 * areas[:, None])) for part in (-opposite[..., 1], opposite[..., 0])]
        shares = by_triangle(np.repeat(areas / 3, 3)).T
        node_areas = shares.sum(axis=1)[first[which]]
        per_area = sparse.csr_array((1 / node_areas, (np.arange(len(nodes)), first[which])), shape=(len(nodes),) * 2)
        self.gradient = [per_area @ shares @ slope for slope in slopes]
        """∂/∂x and ∂/∂y."""
        stiffness = [slope.T @ sparse.diags_array(areas) @ slope for slope in slopes]
        self.laplacian = -per_area @ (stiffness[0] + stiffness[1])
        """For a field that has no slope across the waterline."""

        ends = _open_edges(triangles)  # on the waterline, and on the outermost curve
        distance = np.repeat(surface.distance, blocks)
        ends = ends[distance[ends].max(axis=1) < distance.max() / 2]
        along = nodes[ends[:, 1]] - nodes[ends[:, 0]]
        lengths = np.linalg.norm(along, axis=1)
        self.edge_middles: Floats = nodes[ends].mean(axis=1)
        """(e, 2) of the edges on the waterline."""
        self.edge_normals: Floats = along[:, ::-1] * [-1, 1] / lengths[:, None]
        self.edge_ends: Integers = ends
        places = ends.ravel(), np.repeat(np.arange(len(ends)), 2)
        halves = sparse.csr_array((np.repeat(lengths / 2, 2), places), shape=(len(nodes), len(ends)))
        self.of_edge_slope = -per_area @ halves
        """What the Laplacian gains from the slope along `edge_normals`."""


def _sector(whole: shapely.Geometry, mirrors: Sequence[Mirror]) -> shapely.Polygon:
    bounds = np.array(whole.bounds)
    for mirror in mirrors:
        bounds[mirror.axis] = mirror.position
    return shapely.box(*bounds)


def _in_sector(
    rings: shapely.Geometry, sector: shapely.Polygon, side: float, straying: float
) -> list[shapely.Geometry]:
    """The pieces of the `rings`, in edges no longer than `side`. Their ends lie exactly on the sector's border."""
    pieces = [piece for piece in shapely.get_parts(rings.intersection(sector)) if piece.length > _SAME_PLACE * side]
    lowest, curves = np.array(sector.bounds[:2]), []
    for curve in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces))):
        points = shapely.get_coordinates(curve.simplify(straying).segmentize(side * (1 + _SLACK)))
        curves.append(shapely.LineString(np.where(points - lowest < _SAME_PLACE * side, lowest, points)))
    return curves


def _signed_areas(corners: Floats) -> Floats:
    first, second = (corners[:, 1:] - corners[:, :1]).swapaxes(0, 1)
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2


def _open_edges(triangles: Integers) -> Integers:
    """(e, 2) the edges that belong to one triangle only, which lies on their left."""
    edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2)
    names = np.sort(edges, axis=1) @ [triangles.max() + 1, 1]
    _, first, counts = np.unique(names, return_index=True, return_counts=True)
    return edges[first[counts == 1]]
