"""Geomview's OFF. meshio's reader takes only triangles."""

import re
from itertools import islice

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.formats.cells import listed_blocks, surface
from tertiary.hull.formats.mesh_file import MeshFile
from tertiary.hull.formats.rows import data_rows, read_rows
from tertiary.hull.formats.source import CUT_SHORT, WRONG_COUNT, SourceFile
from tertiary.hull.size_limits import MAX_FILE_NODES, check_file_count, check_file_panels

_KEYWORD = re.compile(r"(?:\s*+#[^\n]*+)*+\s*+((?:ST)?C?N?4?n?OFF(?: BINARY)?)(?=[ \t]*[\r\n#]|[ \t]+\d+[ \t]+\d)")


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(_KEYWORD.match(start))


def read(source: SourceFile) -> MeshFile:
    """Faces with any number of corners. Normals and colours are passed over."""
    keyword = _KEYWORD.match(source.start)
    if keyword is None:
        raise InputError("an OFF file starts with the line 'OFF', and this one does not. Check `format`.")
    if re.search("[4nB]", keyword[1]):
        raise InputError(f"the file is {keyword[1]}, and only text in three dimensions is read. Export plain OFF.")
    rows = data_rows(read_rows(source.text.replace(keyword[0], "\n" * keyword[0].count("\n"), 1)))
    if (header := next(rows, None)) is None:
        raise InputError(f"the numbers of vertices and faces are missing. {CUT_SHORT}")
    counts = header.integers(3) or header.integers(2)
    if counts is None or min(counts) < 0:
        raise header.error("the numbers of vertices, faces and edges")
    check_file_count(counts[0], "nodes", MAX_FILE_NODES)
    check_file_panels(counts[1])
    points, faces = [], []
    for row in islice(rows, counts[0]):
        if len(row.numbers) < 3:
            raise row.error("a vertex's three finite coordinates")
        points.append(row.numbers[:3])
    for row in rows:
        size, *rest = row.numbers or [-1.0]
        nodes = rest[: int(size)]
        if len(nodes) != size or not all(node.is_integer() and 0 <= node < len(points) for node in nodes):
            raise row.error("how many vertices a face has, and those vertices")
        faces.append(list(map(int, nodes)))
    if len(faces) != counts[1]:
        raise InputError(f"line {header.line} announces {counts[1]} faces, but {len(faces)} follow. {WRONG_COUNT}")
    return surface(np.reshape(points, (-1, 3)), listed_blocks("polygon", faces))
