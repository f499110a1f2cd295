"""Abaqus's input file (.inp). meshio passes over its systems of coordinates and its instances."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.formats.abaqus_keywords import REFUSED, Keyword, read_keywords
from tertiary.hull.formats.axes import GLOBAL, LocalAxes, axes_through, from_cylindrical, from_spherical
from tertiary.hull.formats.cells import CellBlock, by_label, surface
from tertiary.hull.formats.mesh_file import MeshFile, level_notice, unit_in_comments
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.size_limits import MAX_FILE_CELLS, MAX_FILE_NODES, check_file_count, check_file_panels

# The group is the number of nodes.
_SURFACE = re.compile(r"(?:S|DS|STRI|M3D|R3D|SFM3D|F3D|CPS|CPEG?|CAX|DC2D|AC2D)(\d)\w*")
_SOLID = re.compile(r"(?:C3D|DC3D|AC3D|EC3D|COH3D|SC|CSS)(\d\d?)\w*")
_WITHOUT_AREA = re.compile(
    r"(B\d|T\dD|RB\dD|R2D|DC1D|PIPE|ELBOW|FRAME|CONN|SPRING|DASHPOT|GAP|JOINT|DCOUP|ITT|MASS|ROTARYI|HEATCAP)\w*"
)
SURFACES = {3: "triangle", 6: "triangle", 4: "quadrilateral", 8: "quadrilateral", 9: "quadrilateral"}
SOLIDS = {4: "tetrahedron", 10: "tetrahedron", 5: "pyramid", 6: "wedge", 15: "wedge", 8: "hexahedron", 20: "hexahedron"}
FLATTEN = "Write the input file from Abaqus/CAE, or export the hull as STL."


@dataclass
class _Part:
    """Nodes and elements that share one set of labels."""

    labels: list[int] = field(default_factory=list)
    points: list[Floats] = field(default_factory=list)
    blocks: list[CellBlock] = field(default_factory=list)


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"^[ \t]*\*(HEADING|NODE|PART|INCLUDE)[ \t]*(,|$)", start, re.IGNORECASE | re.MULTILINE))


def _system(keyword: Keyword) -> LocalAxes:
    """From an origin, a point on the x axis and one in the plane of x and y. Each may be left out with those after."""
    rows = [row + [0.0] * (-len(row) % 3) for row in keyword.rows(float)]
    points = np.reshape([value for row in rows for value in row], (-1, 3))
    if len(points) < 2:
        return LocalAxes(points[0], GLOBAL.directions) if len(points) else GLOBAL
    name = f"*SYSTEM on line {keyword.place}"
    if len(points) > 2:
        return axes_through(points[0], points[1], points[2], 0, name)
    return axes_through(points[0], points[0] + GLOBAL.directions[2], points[1], 2, name)


def _placement(keyword: Keyword) -> LocalAxes:
    """An instance is moved, and then turned by an angle in degrees about the line through two points."""
    rows = list(keyword.rows(float))
    if len(rows) > 2 or any(len(row) > most for row, most in zip(rows, (3, 7), strict=False)):
        raise InputError(
            f"*INSTANCE on line {keyword.place} needs a line of three numbers, then one of seven. Correct it."
        )
    shift, turn = (np.array([*row, *[0.0] * 7][:size]) for row, size in zip([*rows, [], []], (3, 7), strict=False))
    if not turn[6]:
        return LocalAxes(shift, GLOBAL.directions)
    start, axis, angle = turn[:3], turn[3:6] - turn[:3], np.radians(turn[6])
    if not axis.any():
        raise InputError(f"*INSTANCE on line {keyword.place} turns about an axis of no length. Correct it.")
    cross = np.cross(axis / np.linalg.norm(axis), np.eye(3))
    directions = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross
    return LocalAxes(start + (shift - start) @ directions, directions)


def _add_nodes(part: _Part, keyword: Keyword, axes: LocalAxes) -> None:
    check_file_count(len(keyword.lines), "nodes", MAX_FILE_NODES)
    table = np.reshape([[*row, 0, 0, 0][:4] for row in keyword.rows(float)], (-1, 4))
    points, system = table[:, 1:], keyword.options.get("SYSTEM", "R").upper()
    if system not in ("R", "C", "S") or np.any(table[:, 0] % 1):
        raise InputError(f"*NODE on line {keyword.place} needs whole labels, and a SYSTEM of R, C or S. Correct it.")
    if system != "R":
        points = from_cylindrical(points) if system == "C" else from_spherical(*points.T)
    part.labels += table[:, 0].astype(int).tolist()
    part.points.append(axes.to_global(points))


def _elements(keyword: Keyword) -> Iterator[CellBlock]:
    kind = keyword.options.get("TYPE", "").upper()
    if _WITHOUT_AREA.fullmatch(kind):
        return
    match, shapes = (flat, SURFACES) if (flat := _SURFACE.fullmatch(kind)) else (_SOLID.fullmatch(kind), SOLIDS)
    if not match or (size := int(match[1])) not in shapes:
        raise InputError(
            f"line {keyword.place} has elements of TYPE={kind[:20]}, which are not read. Export the hull as shells."
        )
    if flat:
        check_file_panels(len(keyword.lines))
    check_file_count(len(keyword.lines), "cells", MAX_FILE_CELLS)
    cells: list[list[int]] = []
    for row in keyword.rows(int):
        if cells and len(cells[-1]) <= size and len(cells[-1]) > 4:
            cells[-1] += row  # a long element goes on in the next line
        else:
            cells.append(row)
    if wrong := next((cell for cell in cells if len(cell) != 1 + size), None):
        raise InputError(f"element {wrong[0]} after line {keyword.place} does not have {size} nodes. Correct it.")
    yield CellBlock(shapes[size], np.array(cells, dtype=np.int64).reshape(-1, 1 + size)[:, 1:])


def _assembled(placed: list[tuple[list[_Part], LocalAxes]]) -> MeshFile:
    """Each entry is a part with what its instance adds to it, and where that instance stands."""
    every = [part for parts, _ in placed for part in parts]
    check_file_count(sum(len(part.labels) for part in every), "nodes", MAX_FILE_NODES)
    check_file_count(sum(len(block.nodes) for part in every for block in part.blocks), "cells", MAX_FILE_CELLS)
    points, blocks, first = [], [], 0
    for parts, axes in placed:
        own = np.concatenate([np.empty((0, 3)), *(table for part in parts for table in part.points)])
        labels = [label for part in parts for label in part.labels]
        found = by_label(labels, own, [block for part in parts for block in part.blocks])
        blocks += [CellBlock(shape, nodes + first) for shape, nodes in found]
        points.append(axes.to_global(own))
        first += len(own)
    if not first:
        raise InputError("an Abaqus mesh needs *NODE and *ELEMENT, and this file has no nodes. Check `format`.")
    return surface(np.concatenate(points), blocks)


def _instance(keyword: Keyword, parts: dict[str, _Part], own: _Part) -> tuple[list[_Part], LocalAxes]:
    name = keyword.options.get("PART", "")
    if name.upper() not in parts:
        cause = f"names the part {name[:80]!r}, which the file does not define" if name else "is imported, with no PART"
        raise InputError(f"*INSTANCE on line {keyword.place} {cause}. {FLATTEN}")
    return [parts[name.upper()], own], _placement(keyword)


def read(source: SourceFile) -> MeshFile:
    """Shells, membranes and solids, where the assembly puts them. Beams, sets, loads and steps are passed over."""
    part = model = _Part()
    parts: dict[str, _Part] = {}
    placed: list[tuple[list[_Part], LocalAxes]] = []
    axes, unclosed, offsets, level = GLOBAL, [], 0, 0.0
    for keyword in read_keywords(source):
        name = keyword.name
        if name in REFUSED:
            raise InputError(
                f"line {keyword.place} has {keyword.written}, which {REFUSED[name]} and is not read. {FLATTEN}"
            )
        if name == "SYSTEM":
            axes = _system(keyword)
        elif name == "NODE":
            _add_nodes(part, keyword, axes)
        elif name == "ELEMENT":
            part.blocks += _elements(keyword)
        elif name in ("PART", "INSTANCE", "ASSEMBLY"):
            part, axes = model if name == "ASSEMBLY" else _Part(), GLOBAL
            unclosed.append(name)
            if name == "INSTANCE":
                placed.append(_instance(keyword, parts, part))
            elif name == "PART" and parts.setdefault(keyword.options.get("NAME", "").upper(), part) is not part:
                raise InputError(f"line {keyword.place} defines a part a second time. Name the parts uniquely.")
        elif name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            part, axes, unclosed = model, GLOBAL, unclosed[:-1]
        elif name == "AQUA":  # the levels of the sea bed and of the surface come first
            level = [*next(keyword.rows(float), []), 0, 0][1]
        elif name.startswith("SHELL"):
            offsets += bool(re.search("[1-9]|SPOS|SNEG", keyword.options.get("OFFSET", "").upper()))
    if unclosed:
        raise InputError(f"the line *END {unclosed[-1]} is missing. {CUT_SHORT}")
    if not placed and len(parts) > 1:
        raise InputError(f"the file has {len(parts)} parts, but no *INSTANCE that places them. {FLATTEN}")
    mesh = _assembled([([model], GLOBAL), *(placed or [([part], GLOBAL) for part in parts.values()])])
    notices = list(mesh.notices)
    if offsets:
        message = f"Shell sections with an OFFSET were read at their nodes, without it ({offsets:,})."
        notices.append(Notice("shell_offset", message))
    if level:
        notices.append(level_notice("*AQUA", f"z = {level:g}"))
    return MeshFile(mesh.corners, tuple(notices), unit_in_comments(source.start, "**"))
