"""HAMS's hull mesh file (.pnl)."""

import re
from itertools import islice

from tertiary.errors import InputError
from tertiary.hull.formats.rows import (
    CUT_SHORT,
    MeshFile,
    add_node,
    as_corners,
    check_file_panels,
    data_rows,
    panel_corners,
    read_rows,
    symmetry_axes,
)


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"number\s+of\s+panels\W+nodes|start\s+definition\s+of\s+node", start, re.IGNORECASE))


def read(text: str) -> MeshFile:
    """The counts and symmetry flags, the nodes, and the panels."""
    rows = data_rows(read_rows(text))
    header = next((row for row in rows if len(row.numbers) > 2), None)
    counts = header.integers(4) if header else None
    if header is None or counts is None or min(counts[:2]) < 1:
        raise InputError(
            "a HAMS mesh starts with the numbers of panels and nodes and two symmetry flags, and this one does not. "
            "Check `format`, and that the file is whole."
        )
    panel_count, node_count = counts[:2]
    check_file_panels(panel_count)
    nodes: dict[float, list[float]] = {}
    for row in islice(rows, min(node_count, len(text))):
        add_node(nodes, row)
    panels = []
    for row in rows:
        if len(row.numbers) < 5 or len(row.numbers) < 2 + row.numbers[1]:
            raise row.error("a panel's number, how many nodes it has, and those nodes")
        panels.append(panel_corners(nodes, row, row.numbers[2 : 2 + int(row.numbers[1])]))
    if len(panels) != panel_count:
        remedy = CUT_SHORT if len(panels) < panel_count else "Correct that number, or export the mesh again."
        raise InputError(f"line {header.line} announces {panel_count} panels, but {len(panels)} follow. {remedy}")
    return MeshFile(as_corners(panels), symmetry_axes(header, counts[2:]))
