"""Nastran's bulk data (.bdf, .nas). meshio passes over its systems of coordinates and its included files."""

import re
from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.formats import solids
from tertiary.hull.formats.axes import LocalAxes, axes_through, from_cylindrical, from_spherical
from tertiary.hull.formats.cells import by_label, listed_blocks, surface
from tertiary.hull.formats.mesh_file import (
    MeshFile,
    Unit,
    check_coordinates,
    level_notice,
    unit_in_comments,
    unit_named,
)
from tertiary.hull.formats.nastran_cards import Card, read_cards, replication_error
from tertiary.hull.formats.source import SourceFile

# The shape, how many corners it has, and how many nodes it may have.
ELEMENTS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), ("triangle", 3, 3)),
    **dict.fromkeys(("CQUAD4", "CQUADR", "CSHEAR"), ("quadrilateral", 4, 4)),
    **dict.fromkeys(("CQUAD", "CQUAD9"), ("quadrilateral", 4, 9)),
    **dict.fromkeys(("CPYRAM", "CPYRA", "CPYR"), ("pyramid", 5, 13)),
    "CTRIA6": ("triangle", 3, 6),
    "CQUAD8": ("quadrilateral", 4, 8),
    "CTETRA": ("tetrahedron", 4, 10),
    "CPENTA": ("wedge", 6, 15),
    "CHEXA": ("hexahedron", 8, 20),
}
EDGES = {**solids.EDGES, "wedge": "01 12 20 03 14 25 34 45 53", "hexahedron": "01 12 23 30 04 15 26 37 45 56 67 74"}
# Which field holds ZOFFS.
OFFSETS = {"CTRIA3": 6, "CTRIAR": 6, "CQUAD4": 7, "CQUADR": 7, "CTRIA6": 9, "CQUAD8": 15}
REFUSED = {
    "BEGIN.*|SE(BULK|LOC|MPLN)|CSUPER|MD(BULK|LOC|MPLN|MOVE|MIR.|ROT.|TRAN)|INSTNCE|RELOC": "places or repeats a part",
    "CY(AX|JOIN|SYM)|AXIC|AXISYM|RINGAX": "repeats the model about an axis",
    "EGRID|GRID[BGU]|CGEN|SPCG": "generates nodes or elements",
    "/.*": "deletes cards",
    r"C(QUAD|TRIA|TRAX|QDX|QDMEM|QDPLT|TRMEM|TRPLT|PLST|HEX|TETR|PENT|IHEX|WEDGE|AERO)\w*": "is a kind of element",
}
_REFUSED = [(re.compile(pattern), what) for pattern, what in REFUSED.items()]
DEEPEST_SYSTEM = 100


class _Grid(NamedTuple):
    system: int | None
    """None where the card leaves it to GRDSET."""
    position: list[float]


def recognises(start: str) -> bool:
    """Whether a file that starts so is in this format."""
    return bool(re.search(r"^[ \t]*BEGIN[ \t]+BULK\b|^GRID\*?[ \t,]+\d+[ \t,]+[-+.,\d]", start, re.I | re.MULTILINE))


class _Deck:
    """The cards that say where the hull is."""

    def __init__(self) -> None:
        self.grids: dict[int, _Grid] = {}
        self.default_system = 0
        self.systems: dict[int, tuple[Card, int]] = {}
        """The card, and the field in which the system's entry starts."""
        self.cells: dict[str, list[list[int]]] = {}
        self.offset_shells = 0
        self.units: list[Unit | None] = []
        """What cards state, with None for the metre."""
        self.notices: list[Notice] = []
        self._axes: dict[int, LocalAxes] = {}

    def add(self, card: Card) -> None:
        if card.name == "GRID":
            grid = _Grid(card.integer(1) if card.text(1) else None, [card.real(index) for index in (2, 3, 4)])
            if self.grids.setdefault(card.integer(0), grid) != grid:
                raise InputError(f"line {card.place} defines GRID {card.text(0)} a second time. Number them uniquely.")
        elif card.name in ELEMENTS:
            shape, corners, most = ELEMENTS[card.name]
            nodes = [card.integer(2 + index, None if index < corners else 0) for index in range(most)]
            if 0 in nodes[:corners]:
                raise InputError(f"line {card.place} has a {card.name} without one of its corners. Correct it.")
            nodes = nodes[:8] if most == 9 and not nodes[8] else nodes
            self.cells.setdefault(shape, []).append(nodes if any(nodes[corners:]) else nodes[:corners])
            self.offset_shells += card.name in OFFSETS and bool(
                re.search("[1-9]|TOP|BOT", card.text(OFFSETS[card.name]))
            )
        elif card.name == "GRDSET":
            self.default_system = card.integer(1, 0)
        elif re.fullmatch(r"CORD\d[A-Z]+", card.name):
            for first in (0, 4) if card.name.startswith("CORD1") and card.text(4) else (0,):
                if self.systems.setdefault(card.integer(first), (card, first))[0][:2] != card[:2]:
                    raise InputError(f"line {card.place} defines system {card.text(first)} a second time. Remove one.")
        elif card.name == "DTI" and card.text(0) == "UNITS":
            self.units.append(unit_named(card.text(4), f"DTI UNITS with lengths in {card.text(4)}"))
        elif card.name == "PARAM" and card.text(0) == "UNITSYS":
            self.units.append(unit_named(card.text(1).rpartition("-")[2], f"PARAM UNITSYS {card.text(1)}"))
        elif card.name == "MFLUID":
            system, level = card.integer(1, 0), card.real(2)
            if card.text(2) and (system or level):
                where = f"z = {level:g} in system {system}" if system else f"z = {level:g}"
                self.notices.append(level_notice("MFLUID", where))
        else:
            _check_harmless(card)

    def positions(self, labels: list[int], chain: tuple[int, ...] = ()) -> Floats:
        """Of grid points, in the basic system."""
        grids = [self.grids[label] for label in labels]
        points = np.reshape([grid.position for grid in grids], (-1, 3))
        check_coordinates(points, "point")
        systems = np.array([self.default_system if grid.system is None else grid.system for grid in grids], dtype=int)
        for system in np.unique(systems).tolist():
            points[systems == system] = self._to_basic(system, points[systems == system], chain)
        return points

    def _to_basic(self, system: int, points: Floats, chain: tuple[int, ...]) -> Floats:
        if system == 0:
            return points
        if system not in self.systems:
            raise InputError(
                f"points are given in system {system}, which no CORD card defines. Add or INCLUDE that card."
            )
        card, first = self.systems[system]
        if system not in self._axes:
            self._axes[system] = self._axes_of(card, first, (*chain, system))
        if card.name.endswith("C"):
            points = from_cylindrical(points)
        elif card.name.endswith("S"):
            points = from_spherical(points[:, 0], points[:, 2], 90 - points[:, 1])
        return self._axes[system].to_global(points)

    def _axes_of(self, card: Card, first: int, chain: tuple[int, ...]) -> LocalAxes:
        name = f"{card.name} {chain[-1]} on line {card.place}"
        if not re.fullmatch("CORD[12][RCS]", card.name):
            raise InputError(f"points are given in {name}, which is not read. Export them in the basic system.")
        if chain[-1] in chain[:-1] or len(chain) > DEEPEST_SYSTEM:
            raise InputError(f"{name} is defined through itself, or through over {DEEPEST_SYSTEM} others. Correct it.")
        if card.name.startswith("CORD2"):
            if len(card.fields) < 11:
                raise InputError(f"{name} lacks the continuation that holds its third point. Add it.")
            given = np.reshape([card.real(index) for index in range(2, 11)], (3, 3))
            origin, on_z, in_plane = self._to_basic(card.integer(1, 0), given, chain)
        else:
            labels = [card.integer(first + index) for index in (1, 2, 3)]
            if missing := [label for label in labels if label not in self.grids]:
                raise InputError(f"{name} uses GRID {missing[0]}, which the file does not define. Add it.")
            origin, on_z, in_plane = self.positions(labels, chain)
        return axes_through(origin, on_z, in_plane, 2, name)


def _check_harmless(card: Card) -> None:
    if card.name.startswith("="):
        raise replication_error(card.place)
    word, *rest = card.name.replace("*", " ").split() or [""]
    if rest and (word in ELEMENTS or re.fullmatch(r"GRID|GRDSET|CORD\d\w", word)):
        raise InputError(
            f"line {card.place} has a {word} whose fields are not 8 columns wide. Align them, or part them by commas."
        )
    for pattern, what in _REFUSED:
        if pattern.fullmatch(card.name):
            name = card.name + "".join(card.fields[:1]) if word == "BEGIN" else card.name
            raise InputError(
                f"line {card.place} has {name}, which {what} and is not read. Export the whole hull as one part, "
                "of GRID, CTRIA3 and CQUAD4 cards."
            )


def read(source: SourceFile) -> MeshFile:
    """Shells and solids, in the basic system. Beams, masses, loads and properties are passed over."""
    deck = _Deck()
    for card in read_cards(source, deck.notices):
        deck.add(card)
    if not deck.grids:
        raise InputError("a Nastran mesh needs GRID cards, and this file has none. Check `format`.")
    labels = [label for label in deck.grids if label]
    points = deck.positions(labels)
    blocks = [block for shape, cells in deck.cells.items() for block in listed_blocks(shape, cells)]
    mesh = surface(points, by_label(labels, points, blocks, omitted=0), EDGES, may_omit=True)
    notices = [*mesh.notices, *dict.fromkeys(deck.notices)]
    if deck.offset_shells:
        message = f"Shells with an offset, ZOFFS, were read at their grid points, without it ({deck.offset_shells:,})."
        notices.append(Notice("shell_offset", message))
    unit = next(filter(None, deck.units), None) if deck.units else unit_in_comments(source.start, "$")
    return MeshFile(mesh.corners, tuple(notices), unit)
