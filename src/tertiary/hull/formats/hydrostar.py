"""Hydrostar's mesh file (.hst)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tertiary.arrays import Booleans
from tertiary.errors import InputError, Notice
from tertiary.hull.formats.mesh_file import MeshFile, after_end_notice, mirrored, unit_of_gravity
from tertiary.hull.formats.rows import (
    Row,
    add_node,
    as_corners,
    check_panel_rows,
    data_rows,
    panel_corners,
    read_row,
    read_rows,
)
from tertiary.hull.formats.source import CUT_SHORT, SourceFile

MIRRORED_AXES: dict[float, tuple[int, ...]] = {0: (), 1: (1,), 2: (0, 1)}
# Ranges of panels: a body's wetted and dry skin, and those of waterplanes, the free surface and tanks.
HULL_RANGES = {"NUMPANEL", "NUMFPONT"}
OTHER_RANGES = {"NUMFWATL", "NUMFPLAN", "NUMFREES", "NUMTANK"}
# These say nothing of where the outer skin is.
HARMLESS = re.compile(
    r"PROJECT|USERS?|TITLE|NAME|DATE|VERSION|FILENAME|RHO|REFLENGTH|REFWAVE|REFPOINT\w*|COGPOINT\w*|MASS\w*"
    r"|(GYRADIUS|INERTIA)\w*|ZONEDAMPING|NBTANKS?|(RHO|ZFS|REFP|SYMM|SYMMETRY)_?TANK"
)


@dataclass
class _Deck:
    nodes: dict[float, list[float]] = field(default_factory=dict)
    panels: list[object] = field(default_factory=list)
    labels: list[float] = field(default_factory=list)
    symmetries: dict[float | None, tuple[int, ...]] = field(default_factory=dict)
    """By body, and under None for all bodies."""
    ranges: list[tuple[str, Row]] = field(default_factory=list)
    settings: dict[str, float] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(
        re.search(r"^[ \t]*COORDINATES\b([ \t]+TYPE)?[ \t\d,;]*([#!].*)?$", start, re.IGNORECASE | re.MULTILINE)
    )


def _section(rows: Iterator[Row], end: str) -> Iterator[Row]:
    for row in rows:
        if not row.numbers and row.rest.upper().replace(" ", "").startswith(end):
            return
        if not row.numbers and re.match(r"(?i)ENDFILE\b|PANELS? +TYPE\b", row.rest):
            raise InputError(f"the line {end} is missing before line {row.line}. Add it.")
        if not row.numbers and re.match(r"(?i)(SYMMETRY(_BODY)?|ZFSURFACE|NUMPANEL)[ :=]+[-+.\d]", row.rest):
            raise row.error(f"numbers, since it comes before {end}")
        yield from data_rows(iter([row]))
    raise InputError(f"the line {end} is missing. {CUT_SHORT}")


def _read_nodes(deck: _Deck, row: Row, rows: Iterator[Row], options: str) -> None:
    if not re.fullmatch(r"(?i)TYPE[\s:=]*[01]|[\s\d,;]*", options):
        raise row.error("COORDINATES alone, or with TYPE 0 or TYPE 1")
    numbered = None
    for node in _section(rows, "ENDCOORDINATES"):
        numbered = len(node.numbers) == 4 if numbered is None else numbered
        add_node(deck.nodes, node if numbered else node._replace(numbers=[len(deck.nodes) + 1.0, *node.numbers]))


def _read_panels(deck: _Deck, row: Row, rows: Iterator[Row], kind: str) -> None:
    if kind not in ("", "0", "1"):
        raise row.error("PANEL TYPE 0 or PANEL TYPE 1")
    numbered = kind == "1"
    for panel in _section(rows, "ENDPANEL"):
        deck.panels.append(panel_corners(deck.nodes, panel, panel.numbers[numbered:]))
        deck.labels.append(panel.numbers[0] if numbered else len(deck.panels))


def _read_setting(deck: _Deck, keyword: str, row: Row, values: Row) -> None:
    numbers = values.numbers
    if keyword in ("SYMMETRY", "SYMMETRY_BODY"):
        if len(numbers) not in (1 + (keyword == "SYMMETRY_BODY"), 2) or numbers[-1] not in MIRRORED_AXES:
            raise row.error("a body's number and a symmetry of 0 (none), 1 (about y = 0) or 2 (about x = 0 too)")
        axes = MIRRORED_AXES[numbers[-1]]
        if deck.symmetries.setdefault(numbers[0] if len(numbers) == 2 else None, axes) != axes:
            raise InputError(f"line {row.line} gives a body a second, different symmetry. Remove one of the two.")
    elif keyword in HULL_RANGES | OTHER_RANGES:
        if not (values.integers(3) or values.integers(2)):
            raise row.error("a body's number, and its first and last panels")
        deck.ranges.append((keyword, values))
    elif keyword in ("ZFSURFACE", "GRAVITY", "NBBODY"):
        if len(numbers) != 1 or deck.settings.setdefault(keyword, numbers[0]) != numbers[0]:
            raise row.error(f"the file's one value of {keyword}")
    elif not HARMLESS.fullmatch(keyword):
        raise InputError(
            f"line {row.line} has the keyword {keyword[:40]}, which is not read and may change the hull. Apply it to "
            "the coordinates if it does, and then put # before it."
        )


def _is_keyword(word: str, values: Row, started: bool) -> bool:
    """Whether a line is a setting, and not a title or a remark. `started` says that a keyword has come before it."""
    if re.match("SYMMETRY|NUM[PFT]|ZFS|GRAVITY$|NBBODY|INCLUDE$", word.upper()) or HARMLESS.fullmatch(word.upper()):
        return True
    signs = (started, word.isupper(), bool(values.numbers and not values.rest))
    return sum(signs) >= 2


def _read_deck(text: str) -> _Deck:
    deck, rows, started = _Deck(), read_rows(text), False
    for row in rows:
        word, rest, *_ = *re.split(r"[\s:=]+", re.split("[#!]", row.rest)[0].strip(), maxsplit=1), ""
        keyword, values = word.upper(), read_row(row.line, rest)
        if len(row.numbers) > 2 and started:
            raise row.error("a keyword, since it is outside COORDINATES and PANEL")
        if row.numbers or not re.fullmatch(r"[A-Z]\w*", keyword):
            continue
        if keyword == "ENDFILE":
            if any(recognises(later.rest) for later in rows if not later.numbers):
                deck.notices.append(after_end_notice("ENDFILE", row.line))
            break
        if keyword == "COORDINATES":
            _read_nodes(deck, row, rows, rest)
        elif keyword in ("PANEL", "PANELS"):
            _read_panels(deck, row, rows, re.sub(r"TYPE|[\s:=]", "", rest.upper()))
        elif _is_keyword(word, values, started):
            _read_setting(deck, keyword, row, values)
        else:
            continue  # a title or a remark
        started = True
    return deck


def _in_range(deck: _Deck, keyword: str, row: Row) -> Booleans:
    first, last = row.numbers[-2:]
    if last < first or last == 0:
        return np.zeros(len(deck.labels), dtype=bool)
    for labels in (np.array(deck.labels), np.arange(1, len(deck.labels) + 1)):
        if first in labels and last in labels and len(np.unique(labels)) == len(labels):
            return (labels >= first) & (labels <= last)
    raise InputError(
        f"line {row.line} has {keyword} for panels {first:.10g} to {last:.10g}, but the file holds "
        f"{len(deck.labels):,}. Correct that line, or export the mesh again."
    )


def _bodies(deck: _Deck) -> dict[float, Booleans]:
    """The panels of each body's skin."""
    bodies: dict[float, Booleans] = {}
    others = np.zeros(len(deck.panels), dtype=bool)
    for keyword, row in deck.ranges:
        if keyword in HULL_RANGES:
            body = row.numbers[0] if len(row.numbers) == 3 else 1
            bodies[body] = bodies.get(body, False) | _in_range(deck, keyword, row)
        else:
            others |= _in_range(deck, keyword, row)
    if any(keyword == "NUMPANEL" for keyword, _ in deck.ranges):
        if strays := sorted(body for body in deck.symmetries if body is not None and body not in bodies):
            raise InputError(f"SYMMETRY names body {strays[0]:g}, which has no NUMPANEL. Correct the body's number.")
        return bodies
    count = max(deck.settings.get("NBBODY", 1), *(body or 1 for body in (None, *deck.symmetries)))
    unnamed = len(deck.symmetries) < count and None not in deck.symmetries
    if len({*deck.symmetries.values(), *[()] * unnamed}) > 1 and count > 1:
        raise InputError("the file's bodies have different symmetries, but no NUMPANEL tells their panels. Add it.")
    return {max((body or 1 for body in deck.symmetries), default=1): ~others}


def read(source: SourceFile) -> MeshFile:
    """Keywords, with sections of COORDINATES and of PANEL TYPE 0 (nodes alone) or 1 (numbered panels)."""
    if source.text.count("\n") > 100_000:
        check_panel_rows("".join(re.findall(r"\n[ \t]*+(?i:PANEL)[^A-Za-z]*+(?i:TYPE)?+([^A-Za-z]*+)", source.text)))
    deck = _read_deck(source.text)
    if not deck.panels:
        raise InputError("a Hydrostar mesh needs COORDINATES and PANEL sections, and this one has no panels.")
    corners, bodies = as_corners(deck.panels), _bodies(deck)
    parts = [
        mirrored(corners[chosen], deck.symmetries.get(body, deck.symmetries.get(None, ())))
        for body, chosen in bodies.items()
    ]
    notices = [*deck.notices, *dict.fromkeys(notice for part in parts for notice in part.notices)]
    if left_out := np.sum(~np.any(list(bodies.values()), axis=0)):
        message = f"Panels that NUMPANEL gives to no body, such as those of tanks, were left out ({left_out:,})."
        notices.append(Notice("panels_left_out", message))
    if (count := max(len(bodies), deck.settings.get("NBBODY", 1))) > 1:
        message = f"The file's {count:g} bodies were read as one rigid hull. To study one, give it a file of its own."
        notices.append(Notice("several_bodies", message))
    if level := deck.settings.get("ZFSURFACE", 0):
        message = f"The file has ZFSURFACE = {level:g}, so that level was moved to z = 0, before any `translate`."
        notices.append(Notice("free_surface_level", message))
    whole = np.concatenate([part.corners for part in parts]) - [0, 0, level]
    return MeshFile(whole, tuple(notices), unit_of_gravity("GRAVITY", deck.settings.get("GRAVITY", 0)))
