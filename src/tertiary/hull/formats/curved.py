"""Triangles and quadrilaterals of any order, as flat panels through all their nodes."""

from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.hull.size_limits import check_file_panels

CORNERS = {"triangle": 3, "quadrilateral": 4, "tetrahedron": 4, "pyramid": 5, "wedge": 6, "hexahedron": 8}
HIGHEST_ORDER = 10
# Over an element's size: nodes this close to where a straight element has them add nothing but rounding.
STRAIGHT = 1e-3


def _lattice(sides: int, order: int) -> list[tuple[int, int]]:
    """The nodes' places on a grid, in Gmsh's order: the corners, each side in turn, and then the inside likewise."""
    if order <= 0:
        return [(0, 0)] if order == 0 else []
    ends = [(0, 0), (1, 0), (0, 1)] if sides == 3 else [(0, 0), (1, 0), (1, 1), (0, 1)]
    places = [(order * i, order * j) for i, j in ends]
    for (i, j), (k, m) in zip(ends, ends[1:] + ends[:1], strict=True):
        places += [(order * i + step * (k - i), order * j + step * (m - j)) for step in range(1, order)]
    return places + [(i + 1, j + 1) for i, j in _lattice(sides, order - (3 if sides == 3 else 2))]


def _order(sides: int, count: int) -> int:
    if (sides, count) in ((3, 7), (4, 8)):
        return 2
    for order in range(1, HIGHEST_ORDER + 1):
        if count == (order + 1) * (order + 2 if sides == 3 else 2 * order + 2) // 2:
            return order
    raise InputError(
        f"the file has elements with {sides} sides and {count} nodes, which are not read. Export the mesh with "
        "elements of the first or second order."
    )


def _pieces(sides: int, order: int) -> list[list[int]]:
    """The nodes of the order² panels that fill an element."""
    node = {place: number for number, place in enumerate(_lattice(sides, order))}
    steps = [[(0, 0), (1, 0), (1, 1), (0, 1)]]
    if sides == 3:
        steps = [[(0, 0), (1, 0), (0, 1), (0, 1)], [(1, 0), (1, 1), (0, 1), (0, 1)]]
    pieces = ([node.get((i + di, j + dj), -1) for di, dj in step] for i, j in node for step in steps)
    return [piece for piece in pieces if -1 not in piece]


def _positions(points: Floats, sides: int, order: int, nodes: Integers) -> tuple[Floats, bool]:
    """(N, K, 3) for every place on the lattice, and whether any element is curved."""
    u, v = np.transpose(_lattice(sides, order)) / order
    weights = [1 - u - v, u, v] if sides == 3 else [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]
    straight = np.transpose(weights) @ points[nodes[:, :sides]]
    nodes = nodes[:, : len(u)]
    positions = np.where(nodes[..., None] < 0, straight[:, : nodes.shape[1]], points[nodes])
    if nodes.shape[1] < len(u):  # the middle of a quadrilateral with eight nodes, from its shape functions
        middle = positions[:, 4:].sum(axis=1) / 2 - positions[:, :4].sum(axis=1) / 4
        positions = np.concatenate([positions, middle[:, None]], axis=1)
    sizes = np.ptp(straight, axis=1).max(axis=1)
    return positions, bool(np.any(np.abs(positions - straight).max(axis=(1, 2)) > STRAIGHT * sizes))


def element_panels(points: Floats, elements: Sequence[tuple[str, Integers]]) -> list[Floats]:
    """Corners (F, 4, 3) for each block. If any element is curved all are split, so that they still meet."""
    blocks = [(CORNERS[shape], _order(CORNERS[shape], nodes.shape[1]), nodes) for shape, nodes in elements]
    check_file_panels(sum(len(nodes) for _, _, nodes in blocks))
    if not any(order > 1 and _positions(points, sides, order, nodes)[1] for sides, order, nodes in blocks):
        return [points[nodes[:, [0, 1, 2, sides - 1]]] for sides, _, nodes in blocks]
    check_file_panels(sum(len(nodes) * order**2 for _, order, nodes in blocks))
    return [
        _positions(points, sides, order, nodes)[0][:, _pieces(sides, order)].reshape(-1, 4, 3)
        for sides, order, nodes in blocks
    ]
