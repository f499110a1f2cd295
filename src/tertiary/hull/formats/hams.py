"""HAMS's hull mesh file (.pnl)."""

import re
from itertools import islice

from tertiary.errors import InputError
from tertiary.hull.formats.mesh_file import MeshFile, mirrored
from tertiary.hull.formats.rows import add_node, as_corners, data_rows, panel_corners, read_rows, symmetry_axes
from tertiary.hull.formats.source import CUT_SHORT, WRONG_COUNT, SourceFile
from tertiary.hull.size_limits import MAX_FILE_NODES, check_file_count, check_file_panels


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"number\s+of\s+panels\W+nodes|start\s+definition\s+of\s+node", start, re.IGNORECASE))


def read(source: SourceFile) -> MeshFile:
    """The counts and symmetry flags, the nodes, and the panels."""
    rows = data_rows(read_rows(source.text))
    header = next((row for row in rows if len(row.numbers) > 2), None)
    counts = header.integers(4) if header else None
    if header is None or counts is None or min(counts[:2]) < 1:
        raise InputError(
            "a HAMS mesh starts with the numbers of panels and nodes and two symmetry flags, and this one does not. "
            "Check `format`."
        )
    panel_count, node_count = counts[:2]
    check_file_panels(panel_count)
    check_file_count(node_count, "nodes", MAX_FILE_NODES)
    axes = symmetry_axes(header, counts[2:])
    nodes: dict[float, list[float]] = {}
    for row in islice(rows, node_count):
        add_node(nodes, row)
    panels = []
    for row in rows:
        if len(row.numbers) < 5 or row.numbers[1] not in (3, 4) or len(row.numbers) < 2 + row.numbers[1]:
            raise row.error("a panel's number, how many nodes it has, and those nodes")
        panels.append(panel_corners(nodes, row, row.numbers[2 : 2 + int(row.numbers[1])]))
    if len(panels) != panel_count:
        cut = len(panels) < panel_count and not re.search(
            r"(?i)end\s+(hull|definition\s+of\s+node\s+rel)", source.text[-500:]
        )
        remedy = CUT_SHORT if cut else WRONG_COUNT
        raise InputError(f"line {header.line} announces {panel_count} panels, but {len(panels)} follow. {remedy}")
    return mirrored(as_corners(panels), axes)
