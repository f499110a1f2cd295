"""The outer faces of solid cells."""

from collections.abc import Mapping, Sequence

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError, Notice
from tertiary.hull.formats.curved import CORNERS

# Each digit is a corner. The sides are in the order of their middle nodes in VTK, MED and Abaqus.
EDGES = {
    "tetrahedron": "01 12 20 03 13 23",
    "pyramid": "01 12 23 30 04 14 24 34",
    "wedge": "01 12 20 34 45 53 03 14 25",
    "hexahedron": "01 12 23 30 45 56 67 74 04 15 26 37",
}
FACES = {
    "tetrahedron": "021 013 123 203",
    "pyramid": "0321 014 124 234 304",
    "wedge": "021 345 0143 1254 2035",
    "hexahedron": "0321 4567 0154 1265 2376 3047",
}
SECOND_ORDER = {"tetrahedron": (10,), "pyramid": (13, 14), "wedge": (15, 18), "hexahedron": (20, 27)}

Cells = tuple[str, Integers]


def _face_numbers(faces: Sequence[Integers]) -> Integers:
    """A number for each face of each block (N, 3 or 4), the same for faces with the same corners."""
    keys = np.sort(np.concatenate([corners[:, [0, 1, 2, -1]] for corners in faces]), axis=1)
    keys[:, 1:][keys[:, 1:] == keys[:, :-1]] = -1
    keys.sort(axis=1)
    order = np.lexsort(keys.T)
    numbers = np.empty(len(keys), dtype=np.int64)
    numbers[order] = np.cumsum(np.append(False, np.diff(keys[order], axis=0).any(axis=1)))
    return numbers


def _outward(points: Floats, shape: str, cells: Integers, face: list[int], edges: str) -> Cells:
    """One face of each cell, with its mid-side nodes, turned to look away from the cell."""
    count = CORNERS[shape]
    if cells.shape[1] not in (count, *SECOND_ORDER[shape]):
        raise InputError(
            f"the file has only solid cells, with {cells.shape[1]} nodes each, which are not read. Export the "
            "hull's surface mesh."
        )
    middles = {frozenset(map(int, edge)): count + number for number, edge in enumerate(edges.split())}

    def nodes(ring: list[int]) -> Integers:
        sides = zip(ring, ring[1:] + ring[:1], strict=True)
        return cells[:, ring + [middles[frozenset(side)] for side in sides if cells.shape[1] > count]]

    corners = points[cells[:, face]]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1])
    inward = np.sum(normals * (corners.mean(axis=1) - points[cells[:, :count]].mean(axis=1)), axis=1) < 0
    return "triangle" if len(face) == 3 else "quadrilateral", np.where(inward[:, None], nodes(face[::-1]), nodes(face))


def outer_faces(
    points: Floats, solids: Sequence[Cells], surface: Sequence[Cells], edges: Mapping[str, str]
) -> tuple[list[Cells], tuple[Notice, ...]]:
    """The faces that solids add to the surface cells.

    None if surface cells lie on the solids: then they mark the hull, and the solids may as well be the water.
    """
    if not solids:
        return [], ()
    sides = [(shape, cells, list(map(int, face))) for shape, cells in solids for face in FACES[shape].split()]
    faces = [cells[:, face] for _, cells, face in sides]
    numbers = _face_numbers(faces + [nodes[:, : CORNERS[shape]] for shape, nodes in surface])
    *by_side, marked = np.split(numbers, np.cumsum([len(face) for face in faces]))
    uses = np.bincount(np.concatenate(by_side), minlength=numbers.max() + 1)
    if uses[marked].any():
        bare = np.setdiff1d(np.flatnonzero(uses == 1), marked).size
        message = f"The file's surface cells were read, but not the {bare:,} other outer faces of its solid cells."
        return [], (Notice("solid_cells", message),) if bare else ()
    skin = [
        _outward(points, shape, cells[outer], face, edges[shape])
        for (shape, cells, face), side in zip(sides, by_side, strict=True)
        if (outer := uses[side] == 1).any()
    ]
    if not skin:
        raise InputError("the file's solid cells have no outer face, as when each is there twice. Export it again.")
    message = "The outer faces of the file's solid cells were taken as the hull. The cells must fill it, not the water."
    return skin, (Notice("solid_cells", message),)
