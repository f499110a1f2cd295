"""The lid: panels across the waterplane, which remove the irregular frequencies of the boundary-element method."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.hull.panels import Mirror, Panels, parts_needed
from tertiary.hull.size_limits import check_panel_count
from tertiary.hull.waterline import STRAIGHTNESS, Outline

# A lid has only to damp the sloshing inside the hull, so it can be coarser than the hull.
LID_PANELS_PER_WAVELENGTH = 5
# Over the side of a lid panel. At the waterline, the corners of a lid's panels would disturb the run-up.
LID_INSET = 0.15
# Over a grid cell's area: less than this is left uncovered.
SMALLEST_PIECE = 0.15
# Length over width: a waterplane more slender than this is a strip.
STRIP_ASPECT = 20
# Over the side of a lid panel: a strip narrower than this gets no lid.
NARROWEST_STRIP = 0.5


def _is_strip(polygon: shapely.Polygon) -> bool:
    return bool(polygon.length**2 > 4 * STRIP_ASPECT * polygon.area)


def needs_lid(waterplane: shapely.Polygon, size: float) -> bool:
    """A strip much narrower than a lid panel of this `size` needs none, and would take thousands of tiny ones.

    The first irregular frequency of a strip of width b has a wave at most 2b long, which is far too short for the mesh.
    """
    return not (_is_strip(waterplane) and waterplane.buffer(-NARROWEST_STRIP * size / 2).is_empty)


def _panel_size(polygon: shapely.Polygon, size: float) -> float:
    """A slender column still gets a few panels and keeps most of its area, but a fin does not set a hull's size."""
    fitted = min(size, 1.5 * polygon.area / polygon.length)
    return float(max(fitted, NARROWEST_STRIP * size / 2) if _is_strip(polygon) else fitted)


def _long_axis(polygon: shapely.Polygon) -> complex:
    """A unit direction that turns with the polygon: its long principal axis, or else that of its longest side."""
    center = complex(*polygon.centroid.coords[0])
    moment = 0j
    for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
        points = shapely.get_coordinates(ring) @ np.array([1, 1j]) - center
        start, end = points[:-1], points[1:]
        moment += np.sum((start.conj() * end).imag * (start**2 + start * end + end**2)) / 12
    if abs(moment) > 1e-4 * polygon.area**2:
        return complex(np.sqrt(moment / abs(moment)))
    outline = Outline(polygon.exterior)
    longest = np.argmax(outline.lengths > 0.999 * outline.lengths.max())
    return complex(*outline.tangents[longest])


def _quadrilaterals(piece: shapely.Geometry, smallest: float) -> Iterator[Floats]:
    """Convex panels (4, 2) that fill most of a part of a grid cell and never reach outside it, largest first."""
    for part in shapely.get_parts(piece):
        if part.area < smallest or part.geom_type != "Polygon":
            continue
        slack = STRAIGHTNESS * part.length
        points = shapely.get_coordinates(shapely.orient_polygons(part.simplify(slack)).exterior)[:-1]
        if len(points) > 12:  # enough to choose from, and the choices grow as the fourth power
            outermost = points @ np.array([np.cos(np.arange(12) * np.pi / 6), np.sin(np.arange(12) * np.pi / 6)])
            points = points[np.unique(outermost.argmax(axis=0))]
        numbers = range(len(points))
        choices = [*combinations(numbers, 4), *((a, b, c, c) for a, b, c in combinations(numbers, 3))]
        if not choices:
            continue
        quads = points[np.array(choices)]
        steps = (np.roll(quads, -1, axis=1) - quads) @ np.array([1, 1j])
        shapes = shapely.polygons(quads)
        fits = np.all((np.roll(steps, 1, axis=1).conj() * steps).imag >= 0, axis=1)
        fits[fits] = shapely.covers(part.buffer(2 * slack, join_style="mitre"), shapes[fits])
        areas = shapely.area(shapes) * fits
        best = np.argmax(areas >= (1 - 1e-6) * areas.max())
        if areas[best] >= smallest:
            yield quads[best]
            if part.area - areas[best] >= smallest:
                rest = part.difference(shapes[best].buffer(3 * slack, join_style="mitre"))
                yield from _quadrilaterals(rest, smallest)


def _grid_lines(low: float, high: float, size: float) -> Floats:
    """Lines from low to high, one of them through zero, where a symmetric hull has its mirror."""
    below, above = (np.linspace(0, end, int(parts_needed(abs(end) / size)) + 1) for end in (min(low, 0), max(high, 0)))
    return np.unique(np.r_[below, above])


def _cover(polygon: shapely.Polygon, sector: shapely.Polygon, size: float, mirrors: Sequence[Mirror]) -> Floats:
    """Corners (F, 4, 2), anticlockwise, over the part of one waterplane that lies in the sector."""
    origin, axis = np.array(polygon.centroid.coords[0]), _long_axis(polygon)
    if any(polygon.bounds[mirror.axis] < mirror.position < polygon.bounds[mirror.axis + 2] for mirror in mirrors):
        axis = 1
    turn = np.array([[axis.real, axis.imag], [-axis.imag, axis.real]])
    inner = polygon.buffer(-LID_INSET * size, join_style="mitre")
    whole, wanted = (
        shapely.transform(shape, lambda points: (points - origin) @ turn.T)
        for shape in (inner, inner.intersection(sector))
    )
    if wanted.area == 0:
        return np.empty((0, 4, 2))
    u, v = (_grid_lines(whole.bounds[i], whole.bounds[i + 2], size) for i in (0, 1))
    cells = shapely.box(u[:-1, None], v[:-1], u[1:, None], v[1:]).ravel()
    shapely.prepare(wanted)
    roomy = wanted.buffer(1e-4 * size, join_style="mitre")
    shapely.prepare(roomy)
    full = shapely.covers(roomy, cells)
    quads = list(shapely.get_coordinates(cells[full]).reshape(-1, 5, 2)[:, :4])
    for cell in cells[~full & shapely.intersects(wanted, cells)]:
        quads.extend(_quadrilaterals(cell.intersection(wanted), SMALLEST_PIECE * cell.area))
    return np.reshape(quads, (-1, 4, 2)) @ turn + origin


def lid_sector(
    waterplanes: Sequence[shapely.Polygon],
    size: float,
    refinement: float,
    mirrors: Sequence[Mirror],
    hull_panels: int,
    remedy: str,
) -> Panels:
    """The lid on the high side of the mirrors, at z = 0, normals down, in panels up to `size` / `refinement` wide.

    Each waterplane has its own grid, along its own axes, so that the lid moves with the hull.
    """
    sizes = [(polygon, _panel_size(polygon, size) / refinement) for polygon in waterplanes if needs_lid(polygon, size)]
    expected = sum(polygon.buffer(-LID_INSET * side).area / side**2 for polygon, side in sizes)
    check_panel_count(hull_panels + expected, remedy)
    parts = [np.empty((0, 4, 2))]
    for polygon, own_size in sizes:
        bounds = np.add(polygon.bounds, [-size, -size, size, size])
        for mirror in mirrors:
            bounds[mirror.axis] = max(bounds[mirror.axis], mirror.position)
        if np.all(bounds[:2] < bounds[2:]):
            parts.append(_cover(polygon, shapely.box(*bounds), own_size, mirrors))
    lid = Panels.from_corners(np.insert(np.concatenate(parts), 2, 0.0, axis=2)).flipped()
    check_panel_count(hull_panels + len(lid) * 2 ** len(mirrors), remedy)
    return lid
