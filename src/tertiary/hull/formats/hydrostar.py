"""Hydrostar's mesh file (.hst)."""

import re
from collections.abc import Iterator

from tertiary.errors import InputError
from tertiary.hull.formats.rows import (
    CUT_SHORT,
    MeshFile,
    Row,
    add_node,
    as_corners,
    data_rows,
    panel_corners,
    read_rows,
)

MIRRORED_AXES = {"0": (), "1": (1,), "2": (0, 1)}


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"^[ \t]*COORDINATES\b", start, re.IGNORECASE | re.MULTILINE))


def _section(rows: Iterator[Row], end: str) -> Iterator[Row]:
    for row in rows:
        if not row.numbers and row.rest.upper().replace(" ", "").startswith(end):
            return
        yield from data_rows(iter([row]))
    raise InputError(f"the line {end} is missing. {CUT_SHORT}")


def read(text: str) -> MeshFile:
    """Keywords, with sections of COORDINATES and of PANEL TYPE 0 (nodes alone) or 1 (numbered panels)."""
    rows = read_rows(text)
    nodes: dict[float, list[float]] = {}
    panels = []
    symmetries = set()
    for row in rows:
        keyword, *values = re.split(r"[\s:=]+", re.split("[#!]", row.rest)[0].strip().upper())
        if keyword in ("SYMMETRY", "SYMMETRY_BODY"):
            code = values[keyword == "SYMMETRY_BODY" :][:1]
            if not code or code[0] not in MIRRORED_AXES:
                raise row.error("a symmetry of 0 (none), 1 (about y = 0) or 2 (about x = 0 too)")
            symmetries.add(MIRRORED_AXES[code[0]])
        elif keyword == "COORDINATES":
            numbered = None
            for node in _section(rows, "ENDCOORDINATES"):
                numbered = len(node.numbers) == 4 if numbered is None else numbered
                add_node(nodes, node if numbered else node._replace(numbers=[len(nodes) + 1.0, *node.numbers]))
        elif keyword in ("PANEL", "PANELS"):
            first = int("".join(values).endswith("1"))
            panels += [panel_corners(nodes, panel, panel.numbers[first:]) for panel in _section(rows, "ENDPANEL")]
        elif keyword == "ENDFILE":
            break
    if not panels:
        raise InputError("a Hydrostar mesh needs COORDINATES and PANEL sections. Check `format`, and that it is whole.")
    if len(symmetries) > 1:
        raise InputError("the file's bodies have different symmetries. Export them whole, or one to a file.")
    return MeshFile(as_corners(panels), symmetries.pop() if symmetries else ())
