"""Nemoh's mesh file (.mar, .dat)."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from tertiary.errors import InputError
from tertiary.hull.formats.mesh_file import MeshFile, mirrored
from tertiary.hull.formats.rows import (
    Row,
    add_node,
    as_corners,
    check_panel_rows,
    data_rows,
    panel_corners,
    read_rows,
    symmetry_axes,
)
from tertiary.hull.formats.source import CUT_SHORT, SourceFile


def _header(rows: Iterator[Row]) -> tuple[Row, Row] | None:
    """The row '2 ISYM' and the first node."""
    for header, node in pairwise(islice((row for row in rows if row.numbers), 4)):
        is_node = node.numbers[0] == 1 and (len(node.numbers) != 2 or node.has_bad_number)
        if header.integers(2) and header.numbers[0] == 2 and is_node:
            return header, node
    return None


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return _header(read_rows(start)) is not None


def read(source: SourceFile) -> MeshFile:
    """Numbered nodes and then panels, each list ended by a row of zeros."""
    rows = data_rows(read_rows(source.text))
    start = _header(rows)
    if start is None:
        raise InputError(
            "a Nemoh mesh starts with the line '2 0' or '2 1' and then node 1, and this one does not. Check `format`."
        )
    header, first_node = start
    axes = symmetry_axes(header, [0, header.numbers[1]])
    if end_of_nodes := re.search(r"\n[ \t]*+0[ \t,;]", source.text):
        check_panel_rows(source.text[end_of_nodes.start() :])
    nodes: dict[float, list[float]] = {}
    add_node(nodes, first_node)
    for row in rows:
        if row.numbers[:1] == [0]:
            break
        add_node(nodes, row)
    panels: list[object] = []
    for row in rows:
        if row.numbers[:1] == [0]:
            if _header(rows):
                raise InputError(f"a second mesh follows the one that ends at line {row.line}. Keep one to a file.")
            return mirrored(as_corners(panels), axes)
        if len(row.numbers) != 4:
            raise row.error("a panel's four nodes")
        panels.append(panel_corners(nodes, row, row.numbers))
    raise InputError(f"the line '0 0 0 0' that ends the list of panels is missing. {CUT_SHORT}")
