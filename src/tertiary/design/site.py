"""The bodies, and the points on and near them at which the run-up is known."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers

if TYPE_CHECKING:  # reading a result must not wait for the mesh libraries
    from tertiary.hull.gaps import Gap

_MODEL_SIZE = 5  # m from the origin: a larger hull's places are told to the decimetre, and a model's to the millimetre


@dataclass(frozen=True)
class BodyFacts:
    name: str
    moves: bool
    particulars: dict[str, str] = field(default_factory=dict)
    """Its dimensions, loading and damping in words, each under its label, for a report's first page."""


@dataclass(frozen=True)
class Dof:
    """One direction in which a body moves, or is pushed."""

    label: str
    """Unique among all the bodies: "Heave" for a single one, "barge__Heave" among several."""
    name: str
    """Within its body: "Heave"."""
    body: str
    rotational: bool
    natural_period: float = math.nan
    """s; NaN for a force, and for a motion that is locked or has no stiffness."""


@dataclass(frozen=True, eq=False)
class Site:
    """P points, the waterline's stations first. Arrays are (P,) unless they say otherwise."""

    name: str
    bodies: tuple[BodyFacts, ...]
    points: Floats
    """(P, 2) in the case's axes."""
    ring: Integers
    """(stations,) which closed curve of the waterline each station is on."""
    distance: Floats
    """(stations,) along that ring, m."""
    gauges: dict[str, int]
    """Each gauge's row. It may be a station's."""
    body: Integers
    """The place in `bodies` of the body that the point is fixed to; for a gauge, of the nearest one."""
    freeboard: Floats
    """The height (m) that the water must stay below: that body's deck, or a hull point's own z. NaN for none."""
    on_hull: Booleans
    """Near enough to its body to move with it. All stations and hull points are."""
    on_waterline: Booleans
    """Touching its body."""
    lee: Booleans
    wall: Booleans
    """Where its own body is a wall to these waves."""
    local_draught: Floats
    """The depth (m) of the bilge or the forefoot under the nearest station; infinite for a body on the sea bed."""
    flare_deg: Floats
    """How far the side leans out from the vertical at the nearest station."""
    corner_distance: Floats
    """To the nearest sharp corner of the waterline, m; infinite if there is none."""
    hull_points: dict[str, int] = field(default_factory=dict)
    """The rows of the points that are fixed to a body, such as cargo over the side. No other name shares them."""
    gaps: tuple["Gap", ...] = ()
    """The stretches of water between bodies that lie close."""

    @property
    def stations(self) -> int:
        return len(self.ring)

    @cached_property
    def moves(self) -> Booleans:
        return np.array([body.moves for body in self.bodies])[self.body]

    @cached_property
    def in_gap(self) -> Booleans:
        inside = np.zeros(len(self.points), bool)
        for gap in self.gaps:
            inside |= gap.holds(self.points)
        return inside

    @property
    def in_lee(self) -> Booleans:
        """A gap lies behind a hull too, but its water is anything but sheltered."""
        return self.lee & ~self.in_gap

    @property
    def has_relative(self) -> Booleans:
        """Away from a body that moves, its motion would be that of a lever reaching out over the water."""
        return self.on_hull | ~self.moves

    def place_in_words(self, row: int) -> str:
        """Such as "[0, -15]", or among several bodies "[0, -15] on barge"."""
        decimals = 1 if np.abs(self.points[: self.stations]).max() > _MODEL_SIZE else 3
        x, y = np.round(self.points[row], decimals) + 0.0  # adding zero makes −0 a plain 0
        place = f"[{x:g}, {y:g}]"
        return f"{place} on {self.bodies[self.body[row]].name}" if len(self.bodies) > 1 else place
