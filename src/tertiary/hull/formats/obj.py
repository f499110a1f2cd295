"""Wavefront OBJ. meshio refuses most files with normals, and trimesh splits faces with dents wrongly."""

import re

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.formats.cells import listed_blocks, surface
from tertiary.hull.formats.mesh_file import HEADER_LINES, MeshFile, unit_in_remarks
from tertiary.hull.formats.rows import line_error, read_row
from tertiary.hull.formats.source import SourceFile
from tertiary.hull.size_limits import MAX_FILE_NODES, check_file_count, check_file_panels

REFUSED = {
    "surf": "a free-form (NURBS) surface, which is not read. Export the hull as a polygon mesh",
    **dict.fromkeys(("bsp", "bzp", "cdp"), "a free-form patch, which is not read. Export the hull as a polygon mesh"),
    "call": "a call to another file, which is not followed. Export the hull as one file",
}
_MAY_PUT_Y_UP = re.compile("Blender|Rhino|Maya|SketchUp|3ds Max")


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return len(re.findall(r"^[ \t]*v(?:[ \t]+[-+.\d]\S*){3}", start, re.MULTILINE | re.IGNORECASE)) > 1


def _up_axis_notices(remarks: str, corners: Floats) -> tuple[Notice, ...]:
    """The file does not say which way is up, but a hull that is centred across y and not along z stands upright."""
    program = _MAY_PUT_Y_UP.search(remarks)
    if not program or not len(corners):
        return ()
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    centred = np.abs(low + high) < 0.02 * (high - low)
    if centred[1] and not centred[2]:
        return ()
    message = (
        f"{program[0]} can write OBJ with y up, and the file does not say whether it did. It was read with z up, from "
        f"z = {low[2]:.4g} to {high[2]:.4g}. If that is not the hull's height, export it again with z up."
    )
    return (Notice("up_axis", message),)


def read(source: SourceFile) -> MeshFile:
    """The faces of all objects and groups."""
    text = source.text
    check_file_panels(text.count("\nf "))
    check_file_count(text.count("\nv "), "nodes", MAX_FILE_NODES)
    lines = text.split("\n")
    points, faces, held = [], [], []
    highest = (0, 0)
    for number, line in enumerate(lines, start=1):
        line = line.rstrip() if ".#" in line else line.partition("#")[0].rstrip()  # 1.#IND is Windows' NaN
        if line.endswith("\\") and number < len(lines):
            held.append(line[:-1])
            continue
        if held:
            line, held = " ".join([*held, line]), []
        keyword, rest, *_ = *line.lower().split(None, 1), "", ""
        if keyword == "v":
            row = read_row(number, rest, number == len(lines))
            if len(row.numbers) < 3 or row.rest[:1] not in ("", "#"):  # a weight or a colour may follow
                raise row.error("a vertex's three finite coordinates")
            points.append(row.numbers[:3])
        elif keyword in ("f", "fo"):
            try:
                face = [int(corner.partition("/")[0]) for corner in rest.partition("#")[0].split()]
            except ValueError:
                face = []
            if len(face) < 3 or 0 in face or min(face) < -len(points):
                raise line_error(number, "three or more of the file's vertices", line, number == len(lines))
            highest = max(highest, (max(face), number))
            faces.append([index - 1 if index > 0 else index + len(points) for index in face])
        elif keyword in REFUSED:
            raise InputError(f"line {number} has `{keyword}`, {REFUSED[keyword]}.")
    if highest[0] > len(points):
        raise line_error(highest[1], f"vertices among the file's {len(points):,}", lines[highest[1] - 1])
    corners = surface(np.reshape(points, (-1, 3)), listed_blocks("polygon", faces)).corners
    remarks = "\n".join(line for line in lines[:HEADER_LINES] if line.startswith("#"))
    return MeshFile(corners, _up_axis_notices(remarks, corners), unit_in_remarks(remarks))
