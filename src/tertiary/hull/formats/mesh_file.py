"""What every reader returns: whole panels, and what the file says of their unit."""

import re
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.panels import Mirror, Panels
from tertiary.hull.size_limits import check_file_panels
from tertiary.hull.topology import diameter

LARGEST_COORDINATE = 1e12
HEADER_LINES = 100
# The name, the length in metres, and the ways of writing it.
UNITS = (
    ("feet", 0.3048, "ft|feet|foot"),
    ("inches", 0.0254, "in|inch|inches"),
    ("yards", 0.9144, "yd|yards?"),
    ("kilometres", 1000.0, "km|kilomet(er|re)s?"),
    ("decimetres", 0.1, "dm|decimet(er|re)s?"),
    ("centimetres", 0.01, "cm|centimet(er|re)s?"),
    ("millimetres", 0.001, "mm|millimet(er|re)s?"),
)
_UNIT_REMARK = re.compile(r"\buses (\w+) as units|\bunits?(?: of length| are)? *[=:]? *(?:in +(?=\w))?(\w+)", re.I)


class Unit(NamedTuple):
    """A unit of length other than the metre."""

    name: str
    metres: float
    evidence: str
    """What in the file shows it."""
    is_remark: bool = False
    """Many programs write their default unit in a remark, whatever the numbers mean."""


class MeshFile(NamedTuple):
    """The panels in a file, with any mirror images, in the file's own unit."""

    corners: Floats
    """(F, 4, 3)"""
    notices: tuple[Notice, ...] = ()
    unit: Unit | None = None


def unit_named(word: str, evidence: str) -> Unit | None:
    """The unit that a word such as 'mm' stands for."""
    found = (Unit(name, metres, evidence) for name, metres, ways in UNITS if re.fullmatch(ways, word.strip().lower()))
    return next(found, None)


def unit_in_remarks(remarks: str) -> Unit | None:
    """The unit that a header states in words, as in 'File units = inches'."""
    units = (unit_named(match[1] or match[2], f"the remark {match[0]!r}") for match in _UNIT_REMARK.finditer(remarks))
    return next((unit._replace(is_remark=True) for unit in units if unit), None)


def unit_in_comments(start: str, mark: str) -> Unit | None:
    """Likewise, from the comments in the first lines of a deck. Each starts with `mark`."""
    lines = start.split("\n")[:HEADER_LINES]
    return unit_in_remarks("\n".join(line for line in lines if line.lstrip().startswith(mark)))


def level_notice(card: str, level: str) -> Notice:
    """For a load case of a structural model, which need not be the draught that is to be studied."""
    message = (
        f"The file's {card} puts the water's surface at {level}. That was not applied: the still water is at z = 0. "
        "To use that level, set `translate`."
    )
    return Notice("free_surface_level", message)


def after_end_notice(keyword: str, line: int | str) -> Notice:
    """For files that were joined, or included whole, and so lose all but the first."""
    message = (
        f"More of a mesh follows {keyword} on line {line}, and was left out. If it belongs to the hull, export the "
        "hull as one mesh."
    )
    return Notice("panels_left_out", message)


def unit_of_gravity(keyword: str, gravity: float) -> Unit | None:
    """The unit in which the acceleration of gravity has this value."""
    evidence = f"{keyword} = {gravity:g}"
    found = (Unit(name, metres, evidence) for name, metres, _ in UNITS if abs(gravity * metres / 9.81 - 1) < 0.01)
    return next(found, None)


def check_coordinates(points: Floats, thing: str = "panel") -> None:
    """Refuse what is no position. The first axis counts the `thing`."""
    sound = np.abs(points) < LARGEST_COORDINATE
    if not sound.all():
        first = np.argwhere(~sound)[0, 0] + 1
        raise InputError(f"{thing} {first} has a coordinate that is NaN, infinite or absurd. Export the mesh again.")


def mirrored(corners: Floats, axes: tuple[int, ...]) -> MeshFile:
    """Panels with the images that symmetry flags ask for: axis 0 for the plane x = 0, and 1 for y = 0."""
    check_file_panels(len(corners))
    check_coordinates(corners)
    corners, notices = tidy_triangles(corners), []
    for axis in axes if len(corners) else ():
        across = corners[..., axis]
        across[np.abs(across) < 1e-5 * diameter(corners)] = 0
        if min(-across.min(), across.max()) > 0.01 * np.ptp(across):
            message = f"The file's flag for symmetry about {'xy'[axis]} = 0 was ignored: it has panels on both sides."
            notices.append(Notice("symmetry_flag_ignored", message))
        elif across.any():
            # A wall that closes the half would be inside the whole.
            corners = Panels.from_corners(corners[across.any(axis=1)]).with_images([Mirror(axis, 0)]).corners.copy()
    return MeshFile(corners, tuple(notices))
