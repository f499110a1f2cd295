"""A raked barge from its particulars, meshed for the waves that it will meet."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tertiary.arrays import Floats
from tertiary.checks import positive_number
from tertiary.errors import InputError, naming
from tertiary.hull.barge_form import CENTER_PLANE, Barge, BargeHull, with_area
from tertiary.hull.box import MIRRORS, TOO_MANY_PANELS
from tertiary.hull.cutting import clip
from tertiary.hull.flotation import afloat
from tertiary.hull.grading import BoxSizes
from tertiary.hull.hull import Hull, recipe
from tertiary.hull.lid import lid_sector
from tertiary.hull.panels import grid_panels, parts_needed
from tertiary.hull.size_limits import check_panel_count, check_resolution
from tertiary.hull.subdivision import SizeRule, coarseness_notices, subdivided
from tertiary.hull.surface_rows import ROW_GROWTH
from tertiary.hull.waterline import CORNER_TURN, Waterline
from tertiary.hull.weights import Weight, checked_weights

_SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 201))) / 2  # along an edge; closest at its ends, as the panels are
_WHOLE = np.array([0.0, 1.0])
# A rake that nears the surface lies close under the lid. With a box's panels, its run-up in short waves is 3 % high.
_FINER_ON_A_SHALLOW_RAKE = 1.7
_SHALLOW_KNUCKLE = 0.25  # its depth, over that of the rake's foot


def barge_hull(
    length: float,
    beam: float,
    depth: float,
    draught: float | None = None,
    *,
    wavelength: float | None = None,
    bilge_radius: float = 0.0,
    bow_rake: Sequence[float] | None = None,
    stern_rake: Sequence[float] | None = None,
    weights: Sequence[Weight] = (),
    density: float = 1025.0,
    water_depth: float = math.inf,
    panel_size: float | None = None,
    refinement: float = 1.0,
) -> Hull:
    """A barge with its middle at the origin and its bow at +x. Its depth gives the freeboard, unless one is stated.

    Parameters
    ----------
    length, beam, depth
        Over all, in metres. The depth is from the keel to the deck.
    draught
        At level keel (m). Leave it out to have it found, with the trim, from `weights`.
    wavelength
        That of the waves for which this mesh is made (m); its length by default. `solve` meshes it again as it needs.
    bilge_radius
        Between the sides and the bottom, rakes included (m).
    bow_rake, stern_rake
        (length, rise) in metres: over that length the bottom rises straight to `rise` above the keel.
    weights, density
        In place of the draught: the `Weight`s of its `Motion`, and the water's density (kg/m³).
    water_depth, panel_size, refinement
        As for `box_hull`.

    Returns
    -------
    Hull
        As from `read_hull`.
    """
    barge = Barge.checked(length, beam, depth, draught, bilge_radius, bow_rake, stern_rake)
    wavelength = barge.length if wavelength is None else wavelength
    check_resolution(wavelength, water_depth, panel_size, refinement)
    if draught is None:
        if not (weights := checked_weights(weights)):
            raise InputError(f"{barge.name}: give its `draught`, or the `weights` from which that follows.")
        barge = afloat(barge, weights, positive_number("density", density))
    return _meshed(barge, wavelength=wavelength, water_depth=water_depth, panel_size=panel_size, refinement=refinement)


def _meshed(
    barge: Barge, *, wavelength: float, water_depth: float, panel_size: float | None, refinement: float
) -> Hull:
    lines, waterplane = barge.buttocks(), barge.waterplane()
    draught = float(-lines[..., 2].min())
    if draught > water_depth * (1 + 1e-9):
        raise InputError(
            f"{barge.name}: its draught of {draught:.4g} m is more than the water's depth of {water_depth:g} m. "
            "Change one of them."
        )
    sizes = BoxSizes.choose(
        barge.length,
        barge.beam,
        draught,
        wavelength=wavelength,
        water_depth=water_depth,
        panel_size=panel_size,
        refinement=refinement,
    )
    ends_alike = barge.bow_rake == barge.stern_rake and not barge.trim
    mirrors = MIRRORS if ends_alike else (CENTER_PLANE,)
    with naming(barge.name):
        check_panel_count(waterplane.area / sizes.at(-draught).largest ** 2, TOO_MANY_PANELS)
        corners = _port_side(lines, _Spacing(sizes))
        if ends_alike:
            x = corners[..., 0]
            x[np.abs(x) < 1e-9 * barge.length] = 0
            corners, _ = clip(corners, 0, 0.0, 1)
        # Where the waterline runs along a large bilge, its panels fan out and some are too long.
        rule = SizeRule(panel_size) if panel_size else SizeRule.for_waves(sizes.wavelength)
        sector = subdivided(with_area(corners), rule.divided(refinement), 1, 2 ** len(mirrors), TOO_MANY_PANELS)
        panels = sector.with_images(mirrors)
        lid = lid_sector([waterplane], sizes.lid * refinement, refinement, mirrors, len(panels), TOO_MANY_PANELS)
    options = {"water_depth": water_depth, "panel_size": panel_size, "refinement": refinement}
    return BargeHull(
        panels=panels,
        lid=lid.with_images(mirrors),
        waterline=Waterline(waterplane),
        mirrors=mirrors,
        notices=tuple(coarseness_notices(panels, sizes.wavelength, "Use a smaller `panel_size`, or narrow `band_hz`.")),
        name=barge.name,
        wavelength=sizes.wavelength,
        remesh=None if panel_size else recipe(_meshed, barge, **options),
        barge=barge,
    )


@dataclass(frozen=True)
class _Spacing:
    """Where to cut an edge, as shares of its length. As on a box, panels are thin at the surface and at corners."""

    sizes: BoxSizes

    def divided(self, factor: float) -> "_Spacing":
        return _Spacing(replace(self.sizes, refinement=factor * self.sizes.refinement))

    def level(self, length: float, z: float, both_ends: bool) -> Floats:
        """Along a level edge, with small panels at its far end or at both."""
        if length <= 0:
            return _WHOLE
        grading, span = self.sizes.at(min(z, 0)), length / 2 if both_ends else length
        check_panel_count(grading.count(span), TOO_MANY_PANELS)
        from_edge = grading.nodes(span) / length
        return np.concatenate([from_edge[:-1], 1 - from_edge[::-1]]) if both_ends else 1 - from_edge[::-1]

    def downward(self, top: Floats, bottom: Floats, girth: float, ends_at_corner: bool) -> Floats:
        """Down an edge that starts `girth` metres along the hull from the waterline."""
        length = float(np.linalg.norm(bottom - top))
        grading = self.sizes.at(min(top[2], 0))
        top_row = -self.sizes.levels()[-2]

        def side(distance: Floats) -> Floats:
            from_surface = top_row + ROW_GROWTH / self.sizes.refinement * (girth + distance)
            from_corner = grading.first + grading.growth * (length - distance) if ends_at_corner else np.inf
            return np.minimum(np.minimum(from_surface, from_corner), grading.largest)

        return _shares(side, length)


def _shares(side: Callable[[Floats], Floats], length: float) -> Floats:
    """Nodes at equal steps of ∫ ds / side(s), which counts the panels."""
    if length == 0:
        return _WHOLE
    distance = length * _SAMPLES
    per_metre = 1 / side(distance)
    # The trapezium rule, written out because scipy.integrate is slow to load.
    steps = np.concatenate([[0], np.cumsum(np.diff(distance) * (per_metre[:-1] + per_metre[1:]) / 2)])
    check_panel_count(steps[-1], TOO_MANY_PANELS)
    return np.asarray(np.interp(np.linspace(0, steps[-1], int(parts_needed(steps[-1])) + 1), steps, _SAMPLES))


def _between(start: Floats, end: Floats, shares: Floats) -> Floats:
    """Points from `start` to `end`, which are both met exactly. The shares make a new first axis."""
    points = start + np.multiply.outer(shares, end - start)
    points[-1] = end
    return np.asarray(points)


def _port_side(lines: Floats, spacing: _Spacing) -> Floats:
    """Corners (F, 4, 3) from the barge's buttocks, row by row. Neighbouring rows need not share their vertices."""
    stern, bow = lines[:, :3], lines[:, :2:-1]  # each from the waterline down to the foot of its rake
    grids = [
        *_end(stern, spacing),
        *(grid[::-1] for grid in _end(bow, spacing)),
        *_bottom(stern[:, 2], bow[:, 2], spacing),
        *_side(stern[-1], bow[-1], spacing),
    ]
    corners, count = [], 0
    for grid in grids:
        count += (grid.shape[0] - 1) * (grid.shape[1] - 1)
        check_panel_count(2 * count, TOO_MANY_PANELS)
        corners.append(grid_panels(grid).corners)
    return np.concatenate(corners)


def _end(lines: Floats, spacing: _Spacing) -> Iterator[Floats]:
    """Grids over the upright part of one end, and over its rake, with their normals right for the stern."""
    waterline, knuckle, foot = lines[0]
    upright, rake = np.linalg.norm(knuckle - waterline), np.linalg.norm(foot - knuckle)
    slope = math.atan2(knuckle[2] - foot[2], abs(knuckle[0] - foot[0]))
    if knuckle[2] > _SHALLOW_KNUCKLE * foot[2]:
        spacing = spacing.divided(_FINER_ON_A_SHALLOW_RAKE)
    parts = [
        (0, spacing.downward(waterline, knuckle, 0.0, math.pi / 2 - slope > CORNER_TURN)),
        (1, spacing.downward(knuckle, foot, float(upright), bool(rake > 0 and slope > CORNER_TURN))),
    ]
    for part, shares in parts:
        for upper, lower in pairwise(_between(lines[:, part], lines[:, part + 1], shares)):
            row = np.stack([upper, lower], axis=1)
            flat = _between(row[0], row[1], spacing.level(row[1, 0, 1], upper[0, 2], both_ends=False))
            yield np.concatenate([flat, row[2:]])


def _bottom(stern: Floats, bow: Floats, spacing: _Spacing) -> Iterator[Floats]:
    """Grids over the flat of the bottom and each facet of the bilge, between the feet (N, 3) of the two rakes."""
    for number, (inner, outer) in enumerate(pairwise(np.stack([stern, bow], axis=1))):
        deepest = int(outer[:, 2].argmin())
        if number == 0:
            across = spacing.level(outer[0, 1], outer[:, 2].max(), both_ends=False)
        else:
            across = 1 - spacing.downward(outer[deepest], inner[deepest], -outer[deepest, 2], False)[::-1]
        strips = _between(inner, outer, across)
        along = spacing.level(inner[1, 0] - inner[0, 0], outer[:, 2].max(), both_ends=True)
        yield _between(strips[:, 0], strips[:, 1], along).swapaxes(0, 1)


def _side(stern: Floats, bow: Floats, spacing: _Spacing) -> Iterator[Floats]:
    """Grids over the flat side, whose two ends (3, 3) run from the waterline down to the foot of a rake.

    The columns are upright, and each row takes the same share of the side's depth all along.
    """
    height = -min(stern[2, 2], bow[2, 2])
    if height <= 0:
        return
    shares = spacing.downward(np.zeros(3), np.array([0, 0, -height]), 0.0, ends_at_corner=True)
    stern_end, stern_foot = _uprights(stern, shares)
    bow_end, bow_foot = _uprights(bow, shares)
    for upper, lower in pairwise(range(len(shares))):
        row, z = [lower, upper], -height * shares[upper]
        stretches = [
            (stern_end, stern_foot, 1 - spacing.level(stern[2, 0] - stern[1, 0], z, both_ends=False)[::-1]),
            (stern_foot, bow_foot, spacing.level(bow[2, 0] - stern[2, 0], z, both_ends=True)),
            (bow_foot, bow_end, spacing.level(bow[1, 0] - bow[2, 0], z, both_ends=False)),
        ]
        for aft, fore, along in stretches:
            yield _between(aft[row], fore[row], along).swapaxes(0, 1)


def _uprights(end: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Points down the side at these shares of its depth: at one end, and at the foot of that end's rake."""
    waterline, knuckle, foot = end
    above_foot = waterline + (foot - knuckle) * [1, 0, 0]
    return _between(waterline, knuckle, shares), _between(above_foot, foot, shares)
