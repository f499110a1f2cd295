"""Gmsh's .msh, versions 1, 2 and 4, as text or binary. meshio refuses elements that are in no physical group."""

import re
from collections.abc import Iterator

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, by_label, surface
from tertiary.hull.formats.mesh_file import MeshFile
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.formats.stream import Stream, whole_numbers
from tertiary.hull.size_limits import MAX_FILE_CELLS, MAX_FILE_NODES, check_file_count, check_file_panels

# For each shape, Gmsh's number for a type of element and how many nodes it has.
_TYPES = {
    "line": {15: 1, 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11},
    "triangle": {2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66},
    "quadrilateral": {3: 4, 16: 8, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121},
    "tetrahedron": {4: 4, 11: 10, 29: 20, 30: 35, 31: 56},
    "pyramid": {7: 5, 19: 13, 14: 14, 118: 30, 119: 55},
    "wedge": {6: 6, 18: 15, 13: 18, 90: 40, 91: 75},
    "hexahedron": {5: 8, 17: 20, 12: 27, 92: 64, 93: 125},
}
TYPES = {number: (shape, count) for shape, counts in _TYPES.items() for number, count in counts.items()}
EDGES = {
    "tetrahedron": "01 12 20 30 32 31",
    "pyramid": "01 03 04 12 14 23 24 34",
    "wedge": "01 02 03 12 14 25 34 35 45",
    "hexahedron": "01 03 04 12 15 23 26 37 45 47 56 67",
}


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"^[ \t]*\$(MeshFormat|NOD)[ \t\r]*$", start, re.MULTILINE))


def _element_type(number: int) -> tuple[str, int]:
    if number not in TYPES:
        raise InputError(
            f"the file has elements of Gmsh's type {number}, which are not read. Mesh with Mesh.ElementOrder = 1 or 2."
        )
    return TYPES[number]


class _Reader:
    """The sections of one file."""

    def __init__(self, data: bytes) -> None:
        self.stream = Stream(data)
        self.version = 1.0
        self.size = "u8"
        """How a binary file stores counts."""

    def read_format(self) -> None:
        match self.stream.line().split():
            case [version, "0" | "1" as binary, "4" | "8" as size] if re.fullmatch(r"2(\.\d)?|4(\.[01])?", version):
                self.version, self.size = float(version), f"u{size}"
            case words:
                raise self.stream.error("a version of Gmsh's format, 2, 4 or 4.1, and two flags", " ".join(words))
        if binary == "1":
            self.stream.byte_order = "<"
            self.stream.byte_order = "<" if self.stream.integers(1, "i4", "header")[0] == 1 else ">"

    def _count(self, things: str, limit: int) -> tuple[int, int]:
        """How many blocks a section has, and how many things in all."""
        if self.version >= 4 and self.stream.byte_order:
            counts = self.stream.integers(2 if self.version == 4 else 4, self.size, things).tolist()
        else:
            counts = self.stream.counts(self.stream.line().split(), f"the number of {things}")
        blocks, count, *_ = counts if len(counts) > 1 else (1, *counts)
        check_file_count(max(blocks, count), things, limit)
        return blocks, count

    def _block_header(self, things: str, limit: int) -> tuple[int, int, int]:
        """A block's dimension, its type or parametric flag, and its count."""
        first, second, kind = self.stream.integers(3, "i4", things).tolist()
        count = int(self.stream.integers(1, self.size, things)[0])
        check_file_count(count, things, limit)
        return second if self.version == 4 else first, kind, count

    def nodes(self, parametric: bool) -> Iterator[Floats]:
        """Blocks (N, 4) of a label and x, y and z."""
        stream, record = self.stream, ["i4", "f8", "f8", "f8"]
        blocks, count = self._count("nodes", MAX_FILE_NODES)
        if self.version < 4 and not parametric:
            yield stream.records(count, record, "nodes")
        elif self.version < 4:
            for _ in range(count):
                node = stream.records(1, [*record, "i4", "i4"], "nodes")
                stream.floats({1: 1, 2: 2}.get(node[0, 4], 0), "f8", "nodes")
                yield node[:, :4]
        else:
            yield from self._nodes_by_entity(blocks, record)

    def _nodes_by_entity(self, blocks: int, record: list[str]) -> Iterator[Floats]:
        """From version 4 on. A parametric node on a curve has one more number, and on a surface two."""
        stream = self.stream
        for _ in range(blocks):
            dimension, parametric, count = self._block_header("nodes", MAX_FILE_NODES)
            extra = ["f8"] * dimension if parametric and dimension in (1, 2) else []
            if self.version == 4:
                yield stream.records(count, record + extra, "nodes")[:, :4]
            else:
                labels = stream.floats(count, self.size, "nodes")
                yield np.column_stack([labels, stream.records(count, record[1:] + extra, "nodes")[:, :3]])

    def elements(self) -> Iterator[CellBlock]:
        blocks, count = self._count("elements", MAX_FILE_CELLS)
        if self.version < 4:
            # An element is written once for each physical group that it is in.
            for shape, nodes in self._binary_elements(count) if self.stream.byte_order else self._text_elements(count):
                yield CellBlock(shape, nodes[np.sort(np.unique(nodes, axis=0, return_index=True)[1])])
            return
        for _ in range(blocks):
            dimension, kind, count = self._block_header("elements", MAX_FILE_CELLS)
            shape, size = _element_type(kind)
            check_file_panels(count * (dimension == 2))
            table = self.stream.integers(count * (1 + size), "i4" if self.version == 4 else self.size, "elements")
            yield CellBlock(shape, table.reshape(count, 1 + size)[:, 1:])

    def _binary_elements(self, left: int) -> Iterator[CellBlock]:
        found: dict[int, list[Integers]] = {}
        while left > 0:
            kind, count, tags = self.stream.integers(3, "i4", "elements").tolist()
            size = _element_type(kind)[1]
            if count < 1 or tags < 0:
                raise self.stream.error("a count of elements and of tags", f"{count} {tags}", self.stream.position)
            table = self.stream.integers(count * (1 + tags + size), "i4", "elements")
            found.setdefault(kind, []).append(table.reshape(count, -1)[:, -size:])
            left -= count
        return (CellBlock(TYPES[kind][0], np.concatenate(tables)) for kind, tables in found.items())

    def _text_elements(self, count: int) -> Iterator[CellBlock]:
        found: dict[int, list[list[int]]] = {}
        expected = "an element's number, type, tags and nodes"
        for _ in range(count):
            line = self.stream.line()
            if not re.fullmatch(r"(?:-?[0-9]{1,15}(?:[ \t]+|$)){4,}", line):
                raise self.stream.error(expected, line)
            _, kind, tags, *rest = map(int, line.split())
            size = _element_type(kind)[1]
            if len(rest) != size + (2 if self.version == 1 else max(tags, 0)):
                raise self.stream.error(expected, line)
            found.setdefault(kind, []).append(rest[-size:])
        return (CellBlock(TYPES[kind][0], np.array(rows)) for kind, rows in found.items())


def read(source: SourceFile) -> MeshFile:
    """The elements of all entities, whatever physical groups they are in."""
    reader = _Reader(source.data)
    stream = reader.stream
    nodes, blocks = [np.empty((0, 4))], []
    sections = set()
    while line := stream.line():
        if not line.startswith("$"):
            continue
        sections.add(name := line[1:])
        end = f"$END{name}" if name in ("NOD", "ELM") else f"$End{name}"
        if (place := stream.data.find(end.encode("latin-1"), stream.position)) < 0:
            raise InputError(f"the line {end[:40]!r} is missing. {CUT_SHORT}")
        if name == "MeshFormat":
            reader.read_format()
        elif name in ("Nodes", "ParametricNodes", "NOD"):
            nodes += reader.nodes(name == "ParametricNodes")
        elif name in ("Elements", "ELM"):
            blocks += [block for block in reader.elements() if block.shape != "line"]
        else:
            stream.position = place
        if (line := stream.line()) != end:
            raise stream.error(f"{end[:40]}, after as many entries as the section announces", line)
    if not sections & {"MeshFormat", "NOD"}:
        raise InputError("a Gmsh mesh starts with the line $MeshFormat, and this one does not. Check `format`.")
    table = np.concatenate(nodes)
    labels, points = whole_numbers(table[:, 0], "the nodes' labels"), table[:, 1:]
    return surface(points, by_label(labels, points, blocks), EDGES)
