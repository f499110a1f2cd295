"""Stanford PLY, as text or binary. trimesh refuses binary files that mix triangles with other faces."""

import re
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.hull.formats.cells import CellBlock, ragged_blocks, surface
from tertiary.hull.formats.mesh_file import MeshFile, unit_in_remarks
from tertiary.hull.formats.source import SourceFile
from tertiary.hull.formats.stream import Stream, whole_numbers
from tertiary.hull.size_limits import MAX_FILE_NODES, MAX_FILE_PANELS, check_file_count

BYTE_ORDERS = {"ascii": None, "binary_little_endian": "<", "binary_big_endian": ">"}
KINDS = {
    **{"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4"},
    **{f"{sign}int{8 * size}": f"{sign or 'i'}{size}" for sign in ("", "u") for size in (1, 2, 4, 8)},
    **{"float": "f4", "float32": "f4", "double": "f8", "float64": "f8"},
}


class _Element(NamedTuple):
    name: str
    size: int
    properties: dict[str, list[str]]
    """The type of a number, or the types of a list's length and of its items."""


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.match(r"\s*ply\s+(format|comment|obj_info)\s", start))


def _header(stream: Stream) -> list[_Element]:
    if stream.line() != "ply":
        raise InputError("a PLY file starts with the line 'ply', and this one does not. Check `format`.")
    elements: list[_Element] = []
    byte_order = None
    while (line := stream.line()) != "end_header":
        match line.split():
            case ["format", encoding, _] if encoding in BYTE_ORDERS:
                byte_order = BYTE_ORDERS[encoding]
            case ["element", name, count]:
                (size,) = stream.counts([count], "a number of elements")
                things, limit = ("panels", MAX_FILE_PANELS) if name == "face" else (f"{name} elements", MAX_FILE_NODES)
                check_file_count(size, things, limit)
                elements.append(_Element(name, size, {}))
            case ["property", "list", length, kind, name] if elements and {length, kind} <= KINDS.keys():
                elements[-1].properties[name] = [KINDS[length], KINDS[kind]]
            case ["property", kind, name] if elements and kind in KINDS:
                elements[-1].properties[name] = [KINDS[kind]]
            case [word, *_] if word not in ("format", "element", "property") and word[0].isalpha():
                pass  # a comment
            case _:
                raise stream.error("the rest of PLY's header", line)
    stream.byte_order = byte_order
    return elements


def _rows(stream: Stream, element: _Element, count: int) -> tuple[int, dict[str, Floats]]:
    """Up to `count` rows whose lists are as long as in the first: how many, and (N, K) for each property."""
    start, what = stream.position, f"{element.name} elements"
    kinds: list[str] = []
    columns, lengths = {}, []
    for name, (*length, kind) in element.properties.items():
        size = int(stream.integers(1, length[0], what)[0]) if length else 1
        stream.floats(size, kind, what)
        lengths += [len(kinds)] * len(length)
        kinds += length + [kind] * size
        columns[name] = slice(len(kinds) - size, len(kinds))
    stream.position = start
    try:
        table = stream.records(count, kinds, what)
        same = (table[:, lengths] == table[0, lengths]).all(axis=1)
    except InputError:
        if not lengths:
            raise
        same = np.array([True, False])  # shorter rows may follow
    if not same.all():
        stream.position = start
        table = stream.records(int(same.argmin()), kinds, what)
    return len(table), {name: table[:, column] for name, column in columns.items()}


def _runs(stream: Stream, element: _Element) -> list[dict[str, Floats]]:
    """All the rows, in runs of the same length."""
    runs, left, reach = [], element.size if element.properties else 0, element.size
    while left:
        count, run = _rows(stream, element, min(left, reach))
        runs.append(run)
        left, reach = left - count, 2 * count
    return runs


def _blocks(element: _Element, runs: list[dict[str, Floats]]) -> list[CellBlock]:
    name = next((name for name in ("vertex_indices", "vertex_index") if name in element.properties), None)
    if name is None:
        raise InputError(f"the file's {element.name} elements have no vertex_indices. Export the mesh again.")
    lists = [run[name] for run in runs]
    nodes = whole_numbers(np.concatenate([table.ravel() for table in lists]), "the faces' vertices")
    sizes = np.repeat([table.shape[1] for table in lists], [len(table) for table in lists])
    ends = np.cumsum(sizes)
    if element.name == "face":
        return list(ragged_blocks("polygon", ends - sizes, ends, nodes))
    nodes = np.insert(nodes, ends, -1)  # which ends a strip
    ends = np.flatnonzero(nodes == -1)
    return list(ragged_blocks("strip", np.append(0, ends[:-1] + 1), ends, nodes))


def read(source: SourceFile) -> MeshFile:
    """Faces and triangle strips. Other elements and properties are passed over."""
    stream = Stream(source.data)
    elements = _header(stream)
    unit = unit_in_remarks(source.start[: stream.position])
    points, blocks = np.empty((0, 3)), []
    for element in elements:
        runs = _runs(stream, element)
        if runs and element.name == "vertex":
            if any(len(element.properties.get(axis, ())) != 1 for axis in "xyz"):
                raise InputError("the file's vertices do not have x, y and z. Export the mesh again.")
            points = np.concatenate([np.hstack([run[axis] for axis in "xyz"]) for run in runs])
        elif runs and element.name in ("face", "tristrips"):
            blocks += _blocks(element, runs)
    if not stream.at_end:
        raise InputError("the file holds more than its header announces. Correct the counts, or export it again.")
    return surface(points, blocks)._replace(unit=unit)
