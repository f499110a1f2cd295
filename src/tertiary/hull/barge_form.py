"""A barge's shape from its particulars, and how it lies in the water."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import ParameterError
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.deck import DeckLine
from tertiary.hull.hull import Hull
from tertiary.hull.panels import Mirror, Panels, grid_panels
from tertiary.hull.size_limits import LARGEST_HULL, LENGTHS

CENTER_PLANE = Mirror(1, 0.0)
_FEWEST_BILGE_FACETS, _MOST_BILGE_FACETS = 3, 8
_FACET_PER_DEPTH = 1 / 8  # the width of a facet of the bilge, between those two counts
_NEGLIGIBLE = 1e-3  # of the draught: a smaller bilge radius or step would make only slivers


class Rake(NamedTuple):
    """Over `length`, the bottom rises straight to `rise` above the keel."""

    length: float = 0.0
    rise: float = 0.0

    @classmethod
    def of(cls, key: str, given: Any) -> "Rake":
        if given is None:
            return cls()
        values = checks.not_negative(key, given)
        if values.shape != (2,):
            raise ParameterError(f"{key} must be two numbers, [length, rise] in metres, not {given!r:.60}.", key)
        return cls(*values.tolist()) if values.all() else cls()


NO_RAKE = Rake()


@dataclass(frozen=True)
class Barge:
    """A rectangular deck over wall sides and a flat bottom, with the bow at +x. In metres.

    Its own axes start amidships, on the centre line, at the keel. The round bilge runs on up the rakes.
    """

    length: float
    beam: float
    depth: float
    draught: float
    """Amidships."""
    bilge_radius: float = 0.0
    bow_rake: Rake = NO_RAKE
    stern_rake: Rake = NO_RAKE
    trim: float = 0.0
    """rad, bow down."""

    @classmethod
    def checked(
        cls, length: Any, beam: Any, depth: Any, draught: Any, bilge_radius: Any, bow_rake: Any, stern_rake: Any
    ) -> "Barge":
        """At level keel. With no draught it is down to its deck, until `afloat` finds one."""
        sides = {"length": length, "beam": beam, "depth": depth, "draught": depth if draught is None else draught}
        limits = (LENGTHS[0], LARGEST_HULL)
        length, beam, depth, level = (checks.within(*side, limits, "Give it in metres.") for side in sides.items())
        if draught is not None and level >= depth:
            raise ParameterError(
                f"the draught of {level:g} m is not less than the depth of {depth:g} m, so the deck would be under "
                "water. The depth is from the keel to the deck, and the draught from the keel to the still water.",
                "draught",
            )
        advice = "It can be no more than the depth, or half the beam."
        radius = checks.within("bilge_radius", bilge_radius, (0, min(depth, beam / 2)), advice)
        bow, stern = Rake.of("bow_rake", bow_rake), Rake.of("stern_rake", stern_rake)
        if bow.length + stern.length > length:
            raise ParameterError(
                f"the rakes overlap: bow_rake is {bow.length:g} m long and stern_rake {stern.length:g} m, on a barge "
                f"of {length:g} m. Shorten them. A rake is [length, rise].",
                "bow_rake" if bow.length else "stern_rake",
            )
        for key, rake in (("bow_rake", bow), ("stern_rake", stern)):
            if rake.rise > depth:
                raise ParameterError(
                    f"{key} rises {rake.rise:g} m, which is above the deck at {depth:g} m. A rake is [length, rise], "
                    "with the rise above the keel.",
                    key,
                )
        return cls(length, beam, depth, level, radius, bow, stern)

    def lying(self, draught: float, trim: float) -> "Barge":
        return replace(self, draught=draught, trim=trim)

    @property
    def name(self) -> str:
        return f"barge {self.length:g} x {self.beam:g} x {self.depth:g} m"

    @property
    def axes(self) -> Floats:
        """(3, 3) with its own axes as columns."""
        cos, sin = math.cos(self.trim), math.sin(self.trim)
        return np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])

    def in_water(self, points: Any) -> Floats:
        """Points (..., 3) of its own axes in the usual ones, whose z is up from the still water."""
        return (np.asarray(points, dtype=float) - [0, 0, self.draught]) @ self.axes.T

    @property
    def deck(self) -> float | DeckLine:
        """Its height above the still water."""
        if not self.trim:
            return round(self.depth - self.draught, 9)
        ends = self.in_water([[-self.length / 2, 0, self.depth], [self.length / 2, 0, self.depth]])
        return tuple((float(x), float(z)) for x, _, z in ends)

    def buttocks(self) -> Floats:
        """(N, 6, 3) wetted lines along the port side's bottom, from the centre line out to the top of the bilge.

        Each runs from the waterline at the stern over the stern's knuckle, the two feet of the rakes and the bow's
        knuckle, to the waterline at the bow. A point that is dry or absent lies on its neighbour.
        """
        lines = []
        deepest = -self._buttock(0, 0)[:, 2].min()
        section = self._section()
        for (y, rise), (last_y, last_rise) in zip(section, [section[0], *section[:-1]], strict=True):
            depth = deepest - rise * math.cos(self.trim)
            if depth <= _NEGLIGIBLE * self.draught:  # a light barge, whose waterline is on the bilge
                last_depth = deepest - last_rise * math.cos(self.trim)
                share = min(last_depth / (last_depth - depth), 1)
                line = self._buttock(last_y + share * (y - last_y), last_rise + share * (rise - last_rise))
                lines.append(self._wetted(line))
                break
            lines.append(self._wetted(self._buttock(y, rise)))
        return np.array(lines)

    def shape(self) -> Panels:
        """The wetted surface in as few flat panels as will do, for exact hydrostatics."""
        lines = self.buttocks()
        side = np.stack([lines[-1, :3], lines[-1, :2:-1]])
        sheets = [grid_panels(lines.swapaxes(0, 1)).flipped(), grid_panels(side)]
        return with_area(Panels.join(sheets).corners).with_images([CENTER_PLANE])

    def waterplane(self) -> shapely.Polygon:
        lines = self.buttocks()[1:]
        port = np.concatenate([lines[:, -1, :2], lines[::-1, 0, :2]])
        outline = shapely.Polygon(np.roll(np.concatenate([port, CENTER_PLANE.reflect(port[::-1])]), 1, axis=0))
        return shapely.remove_repeated_points(outline, 1e-9 * self.length)

    def _section(self) -> list[tuple[float, float]]:
        """(y, height above the bottom) from the centre line to the top of the bilge."""
        radius, half_beam = self.bilge_radius, self.beam / 2
        if radius < _NEGLIGIBLE * self.draught:
            return [(0, 0), (half_beam, 0)]
        wanted = math.ceil(math.pi / 2 * radius / (_FACET_PER_DEPTH * self.depth))
        facets = min(max(wanted, _FEWEST_BILGE_FACETS), _MOST_BILGE_FACETS)
        angles = np.linspace(0, math.pi / 2, facets + 1)
        # The inner vertices lie a little outside the circle, at s times its radius, so that the facets enclose its
        # area: sin(step) (2 s + (facets − 2) s²) / 2 = π / 4.
        outside = np.roots([facets - 2, 2, -math.pi / (2 * math.sin(angles[1]))]).max()
        reach = radius * np.array([1, *[outside] * (facets - 1), 1])
        y, height = half_beam - radius + reach * np.sin(angles), radius - reach * np.cos(angles)
        return [(0, 0), *zip(y.tolist(), height.tolist(), strict=True)]

    def _buttock(self, y: float, rise: float) -> Floats:
        """(6, 3) one line, whole, from far above the stern to far above the bow."""
        stern, bow, end, far_above = self.stern_rake, self.bow_rake, self.length / 2, 2 * self.depth + self.length
        x = [-end, -end, stern.length - end, end - bow.length, end, end]
        z = np.array([far_above, stern.rise, 0, 0, bow.rise, far_above]) + rise
        return self.in_water(np.column_stack([x, np.full(6, y), z]))

    def _wetted(self, line: Floats) -> Floats:
        """With the dry points at each end moved to where the line meets the surface."""
        line = line.copy()
        z = line[:, 2]
        z[np.abs(z) <= _NEGLIGIBLE * self.draught] = 0
        wet = np.flatnonzero(z <= 0)
        for last_wet, first_dry, dry in (
            (wet[0], wet[0] - 1, np.s_[: wet[0]]),
            (wet[-1], wet[-1] + 1, np.s_[wet[-1] + 1 :]),
        ):
            share = z[last_wet] / (z[last_wet] - z[first_dry])
            line[dry] = (line[last_wet] + share * (line[first_dry] - line[last_wet])) * [1, 1, 0]
        return line


@dataclass(frozen=True, eq=False, kw_only=True)
class BargeHull(Hull):
    """A hull that knows its deck and its keel."""

    barge: Barge


def with_area(corners: Floats) -> Panels:
    """Of corners (F, 4, 3), those that make a panel and not a line."""
    panels = Panels.from_corners(tidy_triangles(corners))
    return panels.take(panels.areas > 1e-9 * panels.sides.max(axis=1) ** 2)
