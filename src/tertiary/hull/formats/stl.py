"""STL, as text or binary. meshio's reader cannot tell a truncated file from a whole one."""

import re

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.formats.mesh_file import MeshFile, unit_in_remarks
from tertiary.hull.formats.rows import plain_table, read_row
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.size_limits import check_file_panels

HEADER_BYTES = 84
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _announced(content: bytes) -> int:
    return int.from_bytes(content[HEADER_BYTES - 4 : HEADER_BYTES], "little")


def is_binary(content: bytes) -> bool:
    """Whether the length fits the count of facets. The header is no guide: it may well start with 'solid'."""
    return len(content) == HEADER_BYTES + FACET.itemsize * _announced(content)


def _read_binary(content: bytes) -> MeshFile:
    count, body = _announced(content), content[HEADER_BYTES:]
    facets = np.frombuffer(body, FACET, len(body) // FACET.itemsize)
    if len(facets) < count or body[count * FACET.itemsize :][FACET.itemsize - 1 :].strip(b"\0 \r\n\x1a"):
        sizes = np.abs(facets["corners"][: max(1, min(count, 20))])
        if not len(facets) or not np.all((sizes < 1e9) & ((sizes > 1e-30) | (sizes == 0))):
            raise InputError("the file is neither text nor binary STL. Check `format`, or export the mesh again.")
        check_file_panels(count)
        remedy = CUT_SHORT if len(facets) < count else "Export it again, as one file if it was joined from several."
        raise InputError(f"as binary STL, the file announces {count:,} facets but holds {len(facets):,}. {remedy}")
    check_file_panels(count)
    unit = unit_in_remarks(content[: HEADER_BYTES - 4].decode("latin-1"))
    return MeshFile(facets["corners"][:count, [0, 1, 2, 2]].astype(float), unit=unit)


def recognises(start: str) -> bool:
    """Whether a text file that starts so is in this format."""
    return bool(re.search(r"\bfacet\s+normal\b[^\n]{0,200}+\s*+outer\s+loop|\bouter\s+loop\s+vertex", start, re.I))


def _vertices(text: str) -> list[list[float]]:
    """However the text is laid out."""
    points: list[list[float]] = []
    line, seen, facets = 1, 0, 0
    for match in re.finditer(r"outer\s+loop|vertex((?:[^\nve]+|e(?!nd))*+)", text):
        line, seen = line + text.count("\n", seen, match.start()), match.start()
        if match[1] is not None:
            row = read_row(line, match[1])
            if len(row.numbers) != 3:
                raise row.error("a vertex's three finite coordinates")
            points.append(row.numbers)
        elif len(points) == 3 * facets:
            facets += 1
        else:
            break
    if len(points) != 3 * facets:
        raise InputError(f"the facet that ends near line {line} does not have three vertices. Export the mesh again.")
    return points


def read(source: SourceFile) -> MeshFile:
    """Triangles, of one solid or several. The stored normals are not used."""
    if is_binary(source.content) or (not source.is_text and not recognises(source.start.replace("\0", ""))):
        return _read_binary(source.content)
    text = source.text.lower()
    check_file_panels(text.count("endloop"))
    # A solid's name may hold any word.
    text = re.sub(r"solid\b(?![^\n]*\bouter\s+loop\s+vertex)[^\n]*", "solid", text)
    if not re.search(r"outer\s+loop", text):
        raise InputError("the file holds no STL facets. Check `format`, or export the mesh again.")
    ending = re.findall(r"end\s*solid|solid|facet|vertex", text[text.rfind("loop") :])
    if not ending or not ending[-1].startswith("end"):
        raise InputError(f"the line 'endsolid' is missing. {CUT_SHORT}")
    points = plain_table(re.findall(r"vertex([^\n]*)", text))
    if points is None or points.shape != (3 * text.count("endloop"), 3):
        points = np.array(_vertices(text))
    unit = unit_in_remarks(source.start.lstrip().partition("\n")[0])
    return MeshFile(np.reshape(points, (-1, 3, 3))[:, [0, 1, 2, 2]], unit=unit)
