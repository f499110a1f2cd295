"""From a wetted surface to a hull whose panels and lid suit the waves."""

import math
from dataclasses import replace

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.errors import Notice
from tertiary.hull.creases import graded_to_edges, sharp_edges
from tertiary.hull.hull import Hull, recipe
from tertiary.hull.lid import LID_PANELS_PER_WAVELENGTH, lid_sector
from tertiary.hull.size_limits import breadth_of, panelled_wavelength
from tertiary.hull.subdivision import PANELS_PER_DIAMETER, SizeRule, coarseness_notices, subdivided
from tertiary.hull.surface_rows import FINER_ON_THE_BED, in_rows
from tertiary.hull.symmetry import split_by_symmetry
from tertiary.hull.topology import diameter
from tertiary.hull.wetted import WettedSurface

_ANY_SIZE = SizeRule(1e30)
_FINER_THAN_NEEDED = 8 / 6  # an automatic mesh has eight panels to a wavelength, as a box has
# With six panels across a flat bottom, the run-up at the resonance of roll is 4 % off; with eight, 2 %.
_PANELS_PER_BREADTH, _MOST_PANELS_PER_DIAMETER = 8, 32
_EDGE_PER_SIDE, _EDGE_PER_DRAUGHT = 1 / 2, 1 / 7  # a panel along a sharp edge is no wider than either
_LEAST_EDGE_PER_SIDE = 0.01  # of the longest side, however slight the draught


def size_rule(corners: Floats, wavelength: float, subdivide: bool, panel_size: float | None) -> SizeRule:
    """The longest sides for a surface with these `corners` (F, 4, 3), of which some may be dry."""
    if panel_size is not None:
        return SizeRule(panel_size)
    wet = corners[corners[..., 2].min(axis=1) < 0].reshape(-1, 3)
    if not subdivide or len(wet) == 0:
        return _ANY_SIZE
    wet[:, 2] = np.minimum(wet[:, 2], 0)
    return SizeRule.for_waves(wavelength, cap=diameter(np.unique(wet, axis=0)) / PANELS_PER_DIAMETER or math.inf)


def meshed_hull(
    surface: WettedSurface,
    name: str,
    *,
    wavelength: float,
    water_depth: float,
    panel_size: float | None = None,
    refinement: float = 1.0,
    subdivide: bool = True,
) -> Hull:
    """Find the surface's symmetry, split its panels and give it a lid. The arguments are those of `read_hull`."""
    draught = float(-surface.panels.vertices[:, 2].min())
    wavelength = panelled_wavelength(wavelength, surface.waterline.shape, draught)
    rule = size_rule(surface.panels.corners, wavelength, subdivide, panel_size)
    if surface.bottom_mounted and panel_size is None:
        rule = rule.divided(FINER_ON_THE_BED)
    remedy = (
        f"The hull is {surface.waterline.diameter:.4g} m across and the shortest wave {wavelength:.3g} m long. "
        "Narrow `band_hz`, set a larger `panel_size` or `subdivide` = false, or check `scale`."
    )

    (given,), mirrors = split_by_symmetry([surface.panels], may_cut=subdivide)
    copies, automatic = 2 ** len(mirrors), subdivide and panel_size is None
    if automatic:
        rule = _fitted_to_shape(rule, surface)
    sector = subdivided(given, rule, refinement, copies, remedy)
    lid_side = wavelength / LID_PANELS_PER_WAVELENGTH
    if not automatic:  # waves too short for the hull's own panels are not helped by a finer lid
        lid_side = max(lid_side, refinement * float(np.median(np.sqrt(sector.areas))))
    if subdivide:
        sector = in_rows(sector, rule.surface, water_depth, refinement)
    if automatic:
        at_keel = float(rule.at(np.array(-draught)))
        widest = max(min(_EDGE_PER_SIDE * at_keel, _EDGE_PER_DRAUGHT * draught), _LEAST_EDGE_PER_SIDE * rule.cap)
        sector = graded_to_edges(sector, sharp_edges(surface.panels), widest / refinement)
    waterplanes = shapely.get_parts(surface.waterline.shape)
    lid = lid_sector(waterplanes, lid_side, refinement, mirrors, copies * len(sector), remedy)
    panels = sector.with_images(mirrors)

    notices = list(surface.notices)
    if len(sector) > len(given):
        notices.append(_subdivided_notice(len(surface.panels), len(panels), wavelength, panel_size, refinement))
    finer = "Use a smaller `panel_size`" if panel_size else "Set `subdivide` = true, use a finer mesh"
    notices += coarseness_notices(panels, wavelength, f"{finer}, or narrow `band_hz`.")
    options = {"water_depth": water_depth, "refinement": refinement}
    return Hull(
        panels=panels,
        lid=lid.with_images(mirrors),
        waterline=surface.waterline,
        mirrors=mirrors,
        notices=tuple(notices),
        name=name,
        bottom_mounted=surface.bottom_mounted,
        parts=surface.parts,
        rounding=surface.rounding,
        wavelength=wavelength,
        remesh=recipe(meshed_hull, surface, name, **options) if automatic else None,
    )


def _fitted_to_shape(rule: SizeRule, surface: WettedSurface) -> SizeRule:
    """In long waves the hull's breadth sets the scale of the flow, unless it is only a plate's or a column's."""
    waterline = surface.waterline
    side = max(breadth_of(waterline.shape) / _PANELS_PER_BREADTH, waterline.diameter / _MOST_PANELS_PER_DIAMETER)
    return replace(rule.divided(_FINER_THAN_NEEDED), cap=min(rule.cap, side))


def _subdivided_notice(
    before: int, after: int, wavelength: float, panel_size: float | None, refinement: float
) -> Notice:
    reason = f"`panel_size` = {panel_size:g} m" if panel_size else f"its size and waves down to {wavelength:.4g} m"
    if refinement != 1:
        reason += f" with a refinement of {refinement:g}"
    message = f"The mesh was subdivided from {before:,} to {after:,} wetted panels, for {reason}."
    return Notice("subdivided", f"{message} Its shape is unchanged.")
