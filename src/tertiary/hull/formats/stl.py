"""STL, as text or binary. meshio's reader cannot tell a truncated file from a whole one."""

import re

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.formats.rows import CUT_SHORT, MeshFile, check_file_panels, read_rows

HEADER_BYTES = 84
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _announced(content: bytes) -> int:
    return int.from_bytes(content[HEADER_BYTES - 4 : HEADER_BYTES], "little")


def is_binary(content: bytes) -> bool:
    """Whether the length fits the count of facets. The header is no guide: it may well start with 'solid'."""
    return len(content) == HEADER_BYTES + FACET.itemsize * _announced(content)


def read_binary(content: bytes) -> MeshFile:
    """Triangles. The stored normals are not used."""
    count = _announced(content)
    if len(content) < HEADER_BYTES + FACET.itemsize * count:
        raise InputError(f"as binary STL, the file announces {count:,} facets but is too short for them. {CUT_SHORT}")
    check_file_panels(count)
    with np.errstate(invalid="ignore"):
        return MeshFile(np.frombuffer(content, FACET, count, HEADER_BYTES)["corners"][:, [0, 1, 2, 2]].astype(float))


def recognises(start: str) -> bool:
    """Whether a text file that starts so is in this format."""
    return bool(re.search(r"^[ \t]*facet\s+normal", start, re.IGNORECASE | re.MULTILINE))


def read(text: str) -> MeshFile:
    """Triangles, of one solid or several."""
    text = text.lower()
    check_file_panels(facets := len(re.findall(r"outer\s+loop", text)))
    if not facets:
        raise InputError("the file holds no STL facets. Check `format`, and that the file is whole.")
    if not re.search(r"end\s*solid", text[text.rfind("endloop") :]):
        raise InputError(f"the line 'endsolid' is missing. {CUT_SHORT}")
    points = []
    # Other lines are blanked and not dropped, to keep the line numbers.
    lines = (line.strip() for line in text.split("\n"))
    for row in read_rows("\n".join(line[6:] if line.startswith("vertex") else "" for line in lines)):
        if len(row.numbers) != 3:
            raise row.error("a vertex's three finite coordinates")
        points.append(row.numbers)
    if len(points) != 3 * facets:
        raise InputError(f"the file has {facets} facets but {len(points)} vertices, not three each. Export it again.")
    return MeshFile(np.reshape(points, (-1, 3, 3))[:, [0, 1, 2, 2]])
