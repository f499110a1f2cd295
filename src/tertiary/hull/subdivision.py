"""Splitting the panels that are too large for the waves."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import Notice
from tertiary.hull.cutting import rolled, tidy_triangles
from tertiary.hull.panels import Panels, parts_needed, positions_in_groups
from tertiary.hull.size_limits import check_panel_count
from tertiary.hull.topology import Sides

PANELS_PER_WAVELENGTH = 6
# In long waves the hull's own shape sets the scale of the flow.
PANELS_PER_DIAMETER = 8


@dataclass(frozen=True)
class SizeRule:
    """The longest side that a panel may have: `surface` at z = 0, growing by `growth` per metre down, up to `cap`."""

    surface: float
    growth: float = 0.0
    cap: float = math.inf

    @classmethod
    def for_waves(cls, wavelength: float, cap: float = math.inf) -> "SizeRule":
        """A panel's error goes as exp(kz) (k side)². Sides that grow as 1 − kz/2 keep it below its surface value."""
        return cls(wavelength / PANELS_PER_WAVELENGTH, math.pi / PANELS_PER_WAVELENGTH, cap)

    def divided(self, factor: float) -> "SizeRule":
        return SizeRule(self.surface / factor, self.growth / factor, self.cap / factor)

    def at(self, z: Floats) -> Floats:
        return np.minimum(self.surface - self.growth * np.minimum(z, 0), self.cap)

    def excess(self, corners: Floats) -> tuple[Floats, Floats]:
        """How many allowed sides fit along each panel from its first side to its third, and the log of their growth."""
        length = np.linalg.norm(corners[:, [3, 2]] - corners[:, :2], axis=2).max(axis=1)
        start, end = self.at(corners[:, :2, 2].max(axis=1)), self.at(corners[:, 2:, 2].max(axis=1))
        growth = np.log(end / start)
        growth[np.abs(growth) < 1e-9] = 1e-30
        return length / start * growth / np.expm1(growth), growth

    def worst_excess(self, corners: Floats) -> Floats:
        """(F,) above 1 for a panel that is too large, however its corners are numbered."""
        worst = np.maximum(self.excess(corners)[0], self.excess(np.roll(corners, 1, axis=1))[0])
        triangle = np.all(corners[:, 2] == corners[:, 3], axis=1)
        sides = corners[triangle][:, [[0, 0, 1, 1], [1, 1, 2, 2], [2, 2, 0, 0]]]
        worst[triangle] = self.excess(sides.reshape(-1, 4, 3))[0].reshape(-1, 3).max(axis=1)
        return worst


def strips(corners: Floats, counts: Integers, growth: Floats) -> Floats:
    """Each panel cut into strips parallel to its first side, whose widths grow geometrically."""
    panel, strip = positions_in_groups(counts)
    near, far = corners[panel, :2], corners[panel][:, [3, 2]]

    def cut(step: Integers) -> Floats:
        share = (np.expm1(growth[panel] * step / counts[panel]) / np.expm1(growth[panel]))[:, None, None]
        return np.where((step == counts[panel])[:, None, None], far, near + share * (far - near))

    return np.concatenate([cut(strip), cut(strip + 1)[:, ::-1]], axis=1)


def _lengthwise(panels: Panels) -> Floats:
    """Corners ordered so that the first cut is across the panel's length. A triangle starts with its shortest side."""
    corners = panels.corners
    steeper = np.abs(corners[:, [1, 2], 2] - corners[:, [0, 3], 2]).sum(axis=1) > (1 + 1e-6) * np.abs(
        corners[:, [3, 2], 2] - corners[:, [0, 1], 2]
    ).sum(axis=1)
    # Level strips come first, so that each can be divided for its own depth.
    quads = rolled(corners, steeper.astype(int))
    sides = panels.sides[:, [0, 1, 3]]
    shortest = np.argmax(sides <= (1 + 1e-6) * sides.min(axis=1, keepdims=True), axis=1)
    triangles = corners[np.arange(len(corners))[:, None], (shortest[:, None] + [0, 1, 2, 2]) % 3]
    return np.where(panels.is_triangle[:, None, None], triangles, quads)


def subdivided(panels: Panels, rule: SizeRule, refinement: float, copies: int, remedy: str) -> Panels:
    """Panels that keep the rule, with every side divided by at least `refinement`. The surface does not change.

    `copies` of them make the whole hull, which must stay within the limit on panels.
    """
    rule = rule.divided(refinement)
    panels = _split(panels, rule, int(parts_needed(refinement)), copies, remedy)
    # The pieces of a slanting panel can come out a little too large for their own depth.
    for _ in range(3):
        panels = _split(panels, rule, 1, copies, remedy)
    return panels


def _split(panels: Panels, rule: SizeRule, least: int, copies: int, remedy: str) -> Panels:
    split = np.maximum(parts_needed(rule.worst_excess(panels.corners)), least) > 1
    if not split.any():
        return panels
    corners = _lengthwise(panels.take(split))
    for _ in range(2):
        excess, growth = rule.excess(corners)
        counts = np.maximum(parts_needed(excess), least)
        check_panel_count(copies * (counts.sum() + np.sum(~split)), remedy)
        corners = np.roll(strips(corners, counts, growth), 1, axis=1)
    return Panels.from_corners(np.concatenate([panels.corners[~split], tidy_triangles(corners)]))


def paired_triangles(corners: Floats, rule: SizeRule) -> Floats:
    """Join pairs of overlarge wet triangles that make a flat convex quadrilateral, as CAD programs export them.

    The quadrilateral needs half as many panels, and has no slanting diagonal to spoil the hull's symmetry.
    """
    corners = tidy_triangles(corners)
    large = np.all(corners[:, 2] == corners[:, 3], axis=1) & (corners[..., 2].min(axis=1) < 0)
    large[large] = rule.worst_excess(corners[large]) > 1
    if not large.any():
        return corners
    triangles = Panels.from_corners(corners[large])
    sides = Sides.of(triangles)
    longest = sides.corner == triangles.sides.argmax(axis=1)[sides.panel]
    first, second = sides.pairs[:, longest[sides.pairs].all(axis=0)]
    apex = triangles.faces[sides.panel, :3].sum(axis=1) - sides.start - sides.end
    quads = triangles.vertices[np.c_[sides.start[first], apex[second], sides.end[first], apex[first]]]
    steps = np.roll(quads, -1, axis=1) - quads
    turns = np.cross(np.roll(steps, 1, axis=1), steps)
    sizes = np.linalg.norm(turns, axis=2)
    flat = np.all(np.sum(turns * turns[:, :1], axis=2) > (1 - 1e-7) * sizes * sizes[:, :1], axis=1)
    joined = np.flatnonzero(large)[sides.panel[np.r_[first[flat], second[flat]]]]
    return np.concatenate([np.delete(corners, joined, axis=0), quads[flat]])


def coarseness_notices(panels: Panels, wavelength: float, remedy: str) -> list[Notice]:
    """Tell of panels that are too large for the shortest wave."""
    excess = SizeRule.for_waves(wavelength).worst_excess(panels.corners)
    count = np.sum(parts_needed(excess) > 1)
    if count == 0:
        return []
    message = (
        f"{count:,} of {len(panels):,} panels are too large for the shortest wave, {wavelength:.4g} m long: sides "
        f"reach {panels.sides[excess.argmax()].max():.3g} m, and {wavelength / PANELS_PER_WAVELENGTH:.3g} m is the "
        f"most at the surface. Results for the shortest waves are unreliable. {remedy}"
    )
    return [Notice("coarse_mesh", message)]
