"""VTK's XML formats (.vtp, .vtu, .vts). meshio reads only .vtu, and not its strips or all of its pieces."""

import math
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from tertiary.arrays import Integers
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, ragged_blocks, surface
from tertiary.hull.formats.mesh_file import MeshFile
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.formats.stream import whole_numbers
from tertiary.hull.formats.vtk_arrays import Arrays
from tertiary.hull.formats.vtk_cells import EXTRACT, structured_blocks, typed_blocks
from tertiary.hull.size_limits import MAX_FILE_CELLS, MAX_FILE_NODES, check_file_count, check_file_panels

SHAPES = {"Polys": "polygon", "Strips": "strip"}


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"<VTKFile\s", start))


def _parsed(data: bytes) -> tuple[Element, bytes]:
    """The XML, and the appended data, which need not be valid in XML."""
    start = data.find(b"<VTKFile")
    if start < 0:
        raise InputError("a VTK XML file starts with the tag <VTKFile>, and this one does not. Check `format`.")
    if b"</VTKFile" not in data:
        raise InputError(f"the tag </VTKFile> is missing. {CUT_SHORT}")
    # Without what comes before the tag, the file can declare neither an encoding nor entities.
    markup, appended = b"\n" * data.count(b"\n", 0, start) + data[start:], b""
    if tag := re.search(rb"(<AppendedData[^>]{0,200}>)\s*_", markup):
        appended = markup[tag.end() : markup.rfind(b"</AppendedData")]
        markup = markup[: tag.end(1)] + b"</AppendedData></VTKFile>"
    try:
        return ElementTree.fromstring(markup.decode("latin-1")), appended
    except ElementTree.ParseError as error:
        raise InputError(f"line {error.position[0]} is not valid XML. Export the mesh again.") from None


def _counts(piece: Element, name: str, default: str = "0") -> list[int]:
    text = piece.get(name, default)
    if len(text.split()) != len(default.split()) or not re.fullmatch(r"(?: *-?[0-9]{1,30}\b)+ *", text):
        raise InputError(f"a piece of the file has {name} = {text[:40]!r}, which is no count. Export the mesh again.")
    return list(map(int, text.split()))


def _count(piece: Element, things: str) -> int:
    return abs(_counts(piece, f"NumberOf{things}")[0])


def _indices(arrays: Arrays, piece: Element, part: str, name: str, count: int) -> Integers:
    values = arrays.read(piece.find(f"{part}/*[@Name='{name}']"), count, f"{part} {name}")
    return whole_numbers(values, f"the {part} {name}")


def _blocks(arrays: Arrays, piece: Element, part: str) -> list[CellBlock]:
    count = _count(piece, part)
    if not count:
        return []
    ends = _indices(arrays, piece, part, "offsets", count)
    check_file_count(ends[-1], "corners of cells", 10 * MAX_FILE_CELLS)
    cells = np.append(0, ends[:-1]), ends, _indices(arrays, piece, part, "connectivity", int(ends[-1]))
    if part in SHAPES:
        return list(ragged_blocks(SHAPES[part], *cells))
    return list(typed_blocks(_indices(arrays, piece, part, "types", count), *cells))


def _dimensions(piece: Element) -> list[int]:
    extent = _counts(piece, "Extent", "0 0 0 0 0 0")
    return [max(high - low + 1, 0) for low, high in zip(extent[::2], extent[1::2], strict=True)]


def read(source: SourceFile) -> MeshFile:
    """All pieces of polygonal data, or of an unstructured or structured grid."""
    root, appended = _parsed(source.data)
    kind = root.get("type", "")
    if kind not in ("PolyData", "UnstructuredGrid", "StructuredGrid"):
        merge = " Apply Merge Blocks first." if "Block" in kind or "Partitioned" in kind else ""
        raise InputError(f"the file is a VTK data set of the kind {kind[:40]!r}, which is not read. {EXTRACT}{merge}")
    pieces, arrays = root.findall(f"{kind}/Piece"), Arrays(root, appended)
    structured = kind == "StructuredGrid"
    sizes = [math.prod(_dimensions(piece)) if structured else _count(piece, "Points") for piece in pieces]
    check_file_count(sum(sizes), "nodes", MAX_FILE_NODES)
    check_file_count(sum(_count(piece, "Cells") for piece in pieces), "cells", MAX_FILE_CELLS)
    check_file_panels(sum(_count(piece, part) for piece in pieces for part in SHAPES))
    points, blocks, first = [np.empty((0, 3))], [], 0
    for piece, size in zip(pieces, sizes, strict=True):
        points.append(arrays.read(piece.find("Points/*"), 3 * size, "points").reshape(-1, 3))
        found = structured_blocks(_dimensions(piece), size) if structured else []
        found += [block for part in ("Cells", *SHAPES) for block in _blocks(arrays, piece, part)]
        # An index outside the piece must not reach the points of another.
        blocks += [
            CellBlock(shape, np.where((nodes >= 0) & (nodes < size), nodes + first, -1)) for shape, nodes in found
        ]
        first += size
    return surface(np.concatenate(points), blocks)
