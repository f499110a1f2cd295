"""VTK's legacy format (.vtk) up to version 5.1, as text or binary. meshio does not read POLYDATA."""

import re

import numpy as np

from tertiary.arrays import Integers
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, ragged_blocks, surface
from tertiary.hull.formats.mesh_file import MeshFile
from tertiary.hull.formats.source import SourceFile
from tertiary.hull.formats.stream import Stream
from tertiary.hull.formats.vtk_cells import EXTRACT, structured_blocks, typed_blocks
from tertiary.hull.size_limits import MAX_FILE_CELLS, MAX_FILE_NODES, check_file_count, check_file_panels

KINDS = {
    **{"FLOAT": "f4", "DOUBLE": "f8", "VTKIDTYPE": "i4", "SIGNED_CHAR": "i1"},
    **{name: f"i{size}" for name, size in (("CHAR", 1), ("SHORT", 2), ("INT", 4), ("LONG", 8))},
    **{f"UNSIGNED_{name}": f"u{size}" for name, size in (("CHAR", 1), ("SHORT", 2), ("INT", 4), ("LONG", 8))},
    **{f"VTKTYPE{sign}INT{8 * size}": f"{sign.lower() or 'i'}{size}" for sign in ("", "U") for size in (1, 2, 4, 8)},
}
SHAPES = {"POLYGONS": "polygon", "TRIANGLE_STRIPS": "strip"}
# The second line is a title, which may be empty.
_HEADER = re.compile(rb"\s*# vtk DataFile[^\n]*\n(?:[^\n]*\n){0,9}?\s*(ASCII|BINARY)\s+DATASET\s+(\w+)", re.I)
_GEOMETRY = re.compile(rb"(?:POINTS|DIMENSIONS)[ \t]+\d")
_AFTER_METADATA = re.compile(
    rb"\n(?=(?:VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|CELLS|CELL_TYPES|CONNECTIVITY|POINT_DATA|CELL_DATA) )|\Z"
)


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.match(r"\s*# vtk DataFile", start, re.IGNORECASE))


def _words(stream: Stream) -> list[str]:
    """The next line, after any METADATA of the array before it."""
    words = stream.line().upper().split()
    if words == ["METADATA"] and (end := _AFTER_METADATA.search(stream.data, stream.position - 1)):
        stream.position = end.end()
        return stream.line().upper().split()
    return words


def _index_array(stream: Stream, name: str, count: int) -> Integers:
    words = _words(stream)
    if len(words) != 2 or words[0] != name or words[1] not in KINDS:
        raise stream.error(f"{name} and its type", " ".join(words))
    return stream.integers(count, KINDS[words[1]], "cells")


def _cells(stream: Stream, count: int, size: int) -> tuple[Integers, Integers, Integers]:
    """Where each cell starts and ends in a list of nodes, and that list."""
    check_file_count(count, "cells", MAX_FILE_CELLS)
    if stream.peek().upper().startswith("OFFSETS"):
        offsets = _index_array(stream, "OFFSETS", count)
        return offsets[:-1], offsets[1:], _index_array(stream, "CONNECTIVITY", size)
    nodes = stream.integers(size, "i4", "cells")
    listed, bounds = nodes.tolist(), [0]
    while bounds[-1] < size and listed[bounds[-1]] >= 0:
        bounds.append(bounds[-1] + 1 + listed[bounds[-1]])
    if (len(bounds) - 1, bounds[-1]) != (count, size):
        raise stream.error("the number of cells that follow and the length of their list", f"{count} {size}")
    return np.array(bounds[:-1], dtype=int) + 1, np.array(bounds[1:], dtype=int), nodes


def read(source: SourceFile) -> MeshFile:
    """Polygonal data, and unstructured and structured grids. Data on the points and cells are passed over."""
    header = _HEADER.match(source.data)
    if header is None:
        raise InputError(
            "a VTK file starts with '# vtk DataFile', a title, ASCII or BINARY, and DATASET, and this one does not. "
            "Check `format`."
        )
    dataset = header[2].decode().upper()
    if dataset not in ("POLYDATA", "UNSTRUCTURED_GRID", "STRUCTURED_GRID"):
        raise InputError(f"the file is a VTK data set of the kind {dataset[:40]}, which is not read. {EXTRACT}")
    stream = Stream(source.data, ">" if header[1].upper() == b"BINARY" else None)
    stream.position = header.end()
    points, cells, dimensions = np.empty((0, 3)), None, None
    blocks: list[CellBlock] = []
    while words := _words(stream):
        match words:
            case ["POINT_DATA" | "CELL_DATA", *_]:
                break
            case ["FIELD", *_] if len(points):
                break
            case ["FIELD", *_] if geometry := _GEOMETRY.search(stream.data, stream.position):
                stream.position = geometry.start()
            case ["DIMENSIONS", *counts]:
                dimensions = stream.counts(counts, "three dimensions")
            case ["POINTS", count, kind] if kind in KINDS and not len(points):
                (size,) = stream.counts([count], "the number of points")
                check_file_count(size, "nodes", MAX_FILE_NODES)
                points = stream.floats(3 * size, KINDS[kind], "points").reshape(-1, 3)
            case ["VERTICES" | "LINES" | "POLYGONS" | "TRIANGLE_STRIPS" | "CELLS" as name, *counts] if len(counts) == 2:
                number, size = stream.counts(counts, "the number of cells and the length of their list")
                check_file_panels(number * (name in SHAPES))
                found = _cells(stream, number, size)
                cells = found if name == "CELLS" else cells
                blocks += ragged_blocks(SHAPES[name], *found) if name in SHAPES else ()
            case ["CELL_TYPES", count] if cells:
                types = stream.integers(stream.counts([count], "the number of cells")[0], "i4", "cell types")
                blocks += typed_blocks(types, *cells)
                cells = None
            case _:
                raise stream.error("one of VTK's keywords, after as many numbers as announced", " ".join(words))
    if cells:
        raise stream.error("CELL_TYPES", " ".join(words))
    return surface(points, structured_blocks(dimensions, len(points)) if dimensions else blocks)
