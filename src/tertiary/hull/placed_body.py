"""One body as the user gives it, and as it lies in the case's axes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice, ParameterError
from tertiary.hull import deck
from tertiary.hull.deck import DeckLine
from tertiary.hull.hull import Hull
from tertiary.hull.joining import Placement
from tertiary.hull.local_shape import top_edges
from tertiary.hull.motion import Motion

MAX_POINTS = 2000
_FURTHEST = 1e7  # m from the origin, which leaves room for a map's coordinates


@dataclass(frozen=True, eq=False)
class Body:
    """One of several bodies in the same water. All but its place is given in its own axes.

    Parameters
    ----------
    name
        By which the results know it.
    hull
        From `barge_hull`, `box_hull` or `read_hull`, or a Capytaine body or mesh.
    motion
        A `Motion`. Without one the body is fixed, unless it is a Capytaine body with degrees of freedom.
    position, rotation_deg
        The (x, y) of its own origin in metres, and the angle by which it is turned anticlockwise about that point.
    freeboard
        A height above the still water (m), or a deck line [(x, height), ...]. A barge's depth gives one by default.
        Only bodies with a freeboard enter the verdict.
    points
        Names and (x, y, z) of points fixed to it, such as cargo over the side, with z above the still water.
    """

    name: str
    hull: Any
    motion: Motion | None = None
    position: Sequence[float] = (0.0, 0.0)
    rotation_deg: float = 0.0
    freeboard: float | ArrayLike | None = None
    points: Mapping[str, ArrayLike] | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name.strip() and self.name.isprintable()):
            raise InputError(f'A body starts with its name, as in Body("barge", hull), not with {self.name!r:.60}.')
        if self.motion is not None and not isinstance(self.motion, Motion):
            raise InputError(f"`motion` must be a tertiary.Motion, not {type(self.motion).__name__}.")
        position = checks.finite("position", self.position)
        if position.shape != (2,) or np.abs(position).max() > _FURTHEST:
            raise ParameterError(
                f"position must be two numbers, [x, y] in metres, not {self.position!r:.60}.", "position"
            )
        object.__setattr__(self, "position", tuple(position.tolist()))
        object.__setattr__(self, "rotation_deg", checks.within("rotation_deg", self.rotation_deg, (-360, 360)))
        if self.freeboard is not None:
            object.__setattr__(self, "freeboard", deck.freeboard("freeboard", self.freeboard))
        object.__setattr__(self, "points", checked_points({} if self.points is None else self.points))

    @property
    def placement(self) -> Placement:
        return Placement((self.position[0], self.position[1]), self.rotation_deg)


def checked_points(points: Any) -> dict[str, tuple[float, float, float]]:
    if not isinstance(points, Mapping) or not all(isinstance(name, str) for name in points):
        raise InputError('`points` must map names to places, as in {"overhang": (0, -19, 5)}.')
    if len(points) > MAX_POINTS:
        raise InputError(f"there are {len(points):,} points, and the limit is {MAX_POINTS:,}. Keep fewer.")
    return {name: checked_point(name, place) for name, place in points.items()}


def checked_point(name: str, place: Any) -> tuple[float, float, float]:
    point = checks.finite(f"point {name!r}", place)
    if point.shape != (3,):
        raise ParameterError(f"point {name!r} must be three numbers, [x, y, z] in metres, not {place!r:.60}.")
    x, y, z = point.tolist()
    if z < 0:
        raise ParameterError(
            f"point {name!r} is under water, at z = {z:g} m, so it has no clearance. Give its height above the still "
            "water."
        )
    return x, y, z


@dataclass(frozen=True, eq=False)
class PlacedBody:
    name: str
    hull: Hull
    """In the case's axes."""
    placement: Placement
    center: Floats
    """(3,) in the case's axes: the point that its motions and moments are about."""
    moves: bool
    freeboard: float | DeckLine | None
    """In its own axes."""
    heel: float = 0.0
    """rad, to port. It is solved upright, but its deck is lower on that side."""
    particulars: dict[str, str] = field(default_factory=dict)

    @property
    def axes(self) -> Floats:
        """(3, 3) with its own axes as columns."""
        return self.placement.axes

    @cached_property
    def rim(self) -> shapely.Geometry:
        """Where its own panels meet the surface. Empty for a member of a `Multibody` that is under water."""
        return shapely.multilinestrings(top_edges(self.hull.panels)[0])

    def freeboard_at(self, points: Floats) -> Floats:
        """The deck's height (m) beside points (P, 2) of the case's axes. NaN without a deck."""
        x, y = self.placement.to_own(points).T
        half_beam = np.abs(self.placement.to_own(self.hull.panels.vertices[:, :2])[:, 1]).max() if self.heel else 0
        return deck.freeboard_at(self.freeboard, x) - math.tan(self.heel) * np.clip(y, -half_beam, half_beam)

    def deck_notices(self, stations: Floats) -> Iterator[Notice]:
        """Tell where its deck line and its own stations (P, 2) do not fit each other."""
        if len(stations):
            yield from deck.deck_notices(self.freeboard, self.placement.to_own(stations)[:, 0])


def named(name: str, notices: Sequence[Notice]) -> list[Notice]:
    """The notices of one body among several."""
    return [replace(notice, message=f"{name}: {notice.message}") for notice in notices]
