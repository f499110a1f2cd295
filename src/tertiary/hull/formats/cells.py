"""From the cells of a general mesh format to flat panels: polygons, strips, curved elements and solids."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.hull.formats.curved import CORNERS, element_panels
from tertiary.hull.formats.mesh_file import MeshFile, check_coordinates
from tertiary.hull.formats.solids import EDGES, outer_faces
from tertiary.hull.size_limits import MAX_POLYGON_CORNERS, check_file_count, check_file_panels


class CellBlock(NamedTuple):
    """Cells of one shape, with the same number of nodes."""

    shape: str
    """polygon, strip, triangle, quadrilateral, tetrahedron, pyramid, wedge or hexahedron"""
    nodes: Integers
    """(N, K) indices of points: the corners, and then any others."""


def ragged_blocks(shape: str, starts: Integers, ends: Integers, nodes: Integers) -> Iterator[CellBlock]:
    """Cells whose nodes are nodes[start:end]."""
    sizes = ends - starts
    if len(sizes) and (min(starts.min(), sizes.min()) < 0 or ends.max() > len(nodes) or sizes.sum() > len(nodes)):
        raise InputError("the sizes of the file's cells do not fit its list of their nodes. Export the mesh again.")
    for size in np.unique(sizes).tolist():
        yield CellBlock(shape, nodes[starts[sizes == size, None] + np.arange(size)])


def listed_blocks(shape: str, cells: Sequence[Sequence[int]]) -> Iterator[CellBlock]:
    """Cells that are each a list of nodes."""
    by_size: dict[int, list[Sequence[int]]] = {}
    for cell in cells:
        by_size.setdefault(len(cell), []).append(cell)
    return (CellBlock(shape, np.array(group, dtype=np.int64)) for group in by_size.values())


def by_label(
    labels: ArrayLike, points: Floats, blocks: Iterable[CellBlock], omitted: int | None = None
) -> list[CellBlock]:
    """With indices of the points in place of their labels, and -1 for a mid-side node that is `omitted`."""
    known, first, inverse = np.unique(np.asarray(labels, dtype=np.int64), return_index=True, return_inverse=True)
    check_coordinates(points, "point")
    if len(twice := np.flatnonzero((points != points[first[inverse]]).any(axis=1))):
        raise InputError(f"the file defines node {known[inverse[twice[0]]]} in two places. Number the nodes uniquely.")
    found = []
    for shape, nodes in blocks:
        index = np.searchsorted(known, nodes)
        is_known = known[np.minimum(index, len(known) - 1)] == nodes if len(known) else np.zeros(nodes.shape, bool)
        if len(missing := nodes[~is_known & (nodes != omitted)]):
            raise InputError(f"a cell uses node {missing[0]}, which the file does not define. Export the mesh again.")
        found.append(CellBlock(shape, np.append(first, -1)[np.where(is_known, index, -1)]))
    return found


def _triangulated(polygon: Floats) -> Floats:
    """Corners (F, 4, 3) of a polygon (N, 3), which may have dents, or holes that are joined to its outline."""
    normal = np.cross(polygon - polygon[0], np.roll(polygon, -1, axis=0) - polygon[0]).sum(axis=0)
    shift = 2 - int(np.abs(normal).argmax())
    flat = np.roll(polygon, shift, axis=1)[:, :2]
    index = {point: number for number, point in enumerate(map(tuple, flat.tolist()))}
    try:
        outline = shapely.Polygon(flat)
        outline = outline if outline.is_valid else shapely.make_valid(outline)
        pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(outline))
        pieces = shapely.orient_polygons(pieces, exterior_cw=bool(normal[2 - shift] < 0))
        nodes = [index[x, y] for x, y in shapely.get_coordinates(pieces).tolist()]
    except (KeyError, shapely.errors.ShapelyError):
        place = ", ".join(f"{value:.4g}" for value in polygon.mean(axis=0))
        raise InputError(
            f"the sides of the face with {len(polygon)} corners near ({place}) cross. Export the mesh as triangles."
        ) from None
    return polygon[nodes].reshape(-1, 4, 3)[:, [0, 1, 2, 2]]


def _plain(block: CellBlock) -> CellBlock:
    """Strips, and polygons with three or four corners, as triangles and quadrilaterals."""
    shape, nodes = block
    if shape == "strip":
        triangles = np.lib.stride_tricks.sliding_window_view(nodes, 3, axis=1).copy()
        triangles[:, 1::2] = triangles[:, 1::2, [1, 0, 2]]
        return CellBlock("triangle", triangles.reshape(-1, 3))
    if shape == "polygon":
        check_file_count(nodes.shape[1], "corners in one face", MAX_POLYGON_CORNERS)
        return CellBlock({3: "triangle", 4: "quadrilateral"}.get(nodes.shape[1], shape), nodes)
    return block


def _check_nodes(block: CellBlock, point_count: int, may_omit: bool) -> None:
    shape, nodes = block
    corners = CORNERS.get(shape, 3)
    if nodes.shape[1] < corners:
        raise InputError(f"the file has a {shape} with only {nodes.shape[1]} nodes. Export the mesh again.")
    if nodes.max() >= point_count or (nodes[:, :corners] if may_omit else nodes).min() < 0:
        raise InputError(f"a {shape} uses a point that is not among the file's {point_count:,}. Export the mesh again.")


def surface(
    points: Floats, blocks: Iterable[CellBlock], edges: Mapping[str, str] = EDGES, may_omit: bool = False
) -> MeshFile:
    """The panels that cells make.

    `edges` is the order of the solids' mid-side nodes. With `may_omit`, such a node may be -1, for a straight side.
    """
    # A polygon with two corners is a line, and has no area.
    blocks = [block for block in blocks if len(block.nodes) and (block.shape in CORNERS or block.nodes.shape[1] > 2)]
    if not blocks:
        raise InputError(
            "the file has no faces, only points or lines at most. Mesh the hull's surface, and export that too."
        )
    for block in blocks:
        _check_nodes(block, len(points), may_omit)
    check_coordinates(points, "point")
    faces = [_plain(block) for block in blocks if block.shape not in EDGES]
    check_file_panels(sum(len(nodes) * (nodes.shape[1] - 2 if shape == "polygon" else 1) for shape, nodes in faces))
    elements = [(shape, nodes) for shape, nodes in faces if shape != "polygon"]
    skin, notices = outer_faces(points, [block for block in blocks if block.shape in EDGES], elements, edges)
    polygons = [_triangulated(polygon) for shape, nodes in faces if shape == "polygon" for polygon in points[nodes]]
    return MeshFile(np.concatenate([*element_panels(points, elements + skin), *polygons]), notices)
