"""The cells that VTK's legacy and XML files share."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tertiary.arrays import Integers
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, ragged_blocks
from tertiary.hull.size_limits import MAX_FILE_CELLS, check_file_count

PIXEL, VOXEL, LAGRANGE_QUADRILATERAL = 8, 11, 70
# VTK's numbers for the types of cell of each shape.
_TYPES = {
    "line": (0, 1, 2, 3, 4, 21, 35, 68, 75),
    "strip": (6,),
    "polygon": (7,),
    "triangle": (5, 22, 34, 69),
    "quadrilateral": (PIXEL, 9, 23, 28, LAGRANGE_QUADRILATERAL),
    "tetrahedron": (10, 24, 71),
    "pyramid": (14, 27),
    "wedge": (13, 26, 32, 73),
    "hexahedron": (VOXEL, 12, 25, 29, 72),
}
SHAPES = {number: shape for shape, numbers in _TYPES.items() for number in numbers}
NAMES = {36: "quadratic polygons", 42: "polyhedra", 76: "Bézier triangles", 77: "Bézier quadrilaterals"}
EXTRACT = "In ParaView, apply Extract Surface to the hull, and save that as .vtp."


def typed_blocks(types: Integers, starts: Integers, ends: Integers, nodes: Integers) -> Iterator[CellBlock]:
    """The cells of an unstructured grid."""
    if len(types) != len(starts):
        raise InputError(f"the file has {len(starts):,} cells but {len(types):,} cell types. Export the mesh again.")
    for kind in np.unique(types).tolist():
        if kind not in SHAPES:
            name = NAMES.get(kind, "cells")
            raise InputError(f"the file has {name} of VTK's type {kind}, which are not read. {EXTRACT}")
        if SHAPES[kind] == "line":
            continue
        for shape, cells in ragged_blocks(SHAPES[kind], starts[types == kind], ends[types == kind], nodes):
            size = cells.shape[1]
            if (kind, size) in ((PIXEL, 4), (VOXEL, 8)):
                cells = cells[:, [0, 1, 3, 2, 4, 5, 7, 6][:size]]
            elif kind == LAGRANGE_QUADRILATERAL and size not in (4, 9):
                raise InputError(
                    f"the file has Lagrange quadrilaterals with {size} nodes, which are not read. {EXTRACT}"
                )
            yield CellBlock(shape, cells)


def structured_blocks(dimensions: Sequence[int], point_count: int) -> list[CellBlock]:
    """The cells of a structured grid: a sheet of quadrilaterals, or a block of hexahedra."""
    if len(dimensions) != 3 or min(dimensions) < 1 or math.prod(dimensions) != point_count:
        raise InputError(f"the grid's dimensions do not fit its {point_count:,} points. Export the mesh again.")
    check_file_count(point_count, "cells", MAX_FILE_CELLS)
    grid = np.arange(point_count).reshape(dimensions[::-1]).squeeze()
    if grid.ndim < 2:
        return []
    cells = np.stack([grid[..., :-1, :-1], grid[..., :-1, 1:], grid[..., 1:, 1:], grid[..., 1:, :-1]], axis=-1)
    if grid.ndim == 2:
        return [CellBlock("quadrilateral", cells.reshape(-1, 4))]
    return [CellBlock("hexahedron", np.concatenate([cells[:-1], cells[1:]], axis=-1).reshape(-1, 8))]
