"""From any surface mesh to a checked wetted surface."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.closure import closed_waterplane
from tertiary.hull.cutting import clip
from tertiary.hull.orientation import oriented, overlap_notices
from tertiary.hull.panels import Panels
from tertiary.hull.parts import count_parts
from tertiary.hull.repair import convex_panels, counted, without_duplicates, without_slivers
from tertiary.hull.size_limits import MAX_PANELS, check_panel_count
from tertiary.hull.topology import Sides, diameter, welded
from tertiary.hull.waterline import Waterline

# Over the hull's size: vertices this close are one. Files often hold only six digits.
WELD = 5e-6
# Over the draught: a vertex this close to the surface or the sea bed is on it, so that clipping leaves no slivers.
SNAP = 1e-3
# Over the draught: an open rim this far down was meant as the waterline.
RIM_GAP = 0.02


@dataclass(frozen=True)
class WettedSurface:
    """Closed by the free surface and the sea bed, with its normals into the water."""

    panels: Panels
    waterline: Waterline
    bottom_mounted: bool
    notices: tuple[Notice, ...]
    parts: int
    rounding: float


def _check_position(corners: Floats, water_depth: float) -> None:
    if len(corners) == 0:
        raise InputError("the mesh has no panels.")
    if not np.isfinite(corners).all():
        raise InputError("the mesh has coordinates that are not finite numbers. Export it again.")
    low, high = corners[..., 2].min(), corners[..., 2].max()
    extent = f"it spans z = {low:.4g} to {high:.4g} m, and the still water is at z = 0"
    if high - low <= 1e-9 * diameter(corners):
        raise InputError(f"the mesh is flat, all at z = {low:.4g} m. Give the hull's surface, not a lid or a plan.")
    if low >= -1e-4 * (high - low):
        raise InputError(
            f"the hull is wholly dry: {extent}. Lower it to its draught with `translate`, such as [0, 0, -draught] "
            "(`translated_z` in Capytaine)."
        )
    plan = corners[..., :2].reshape(-1, 2)
    narrow, wide = np.linalg.eigvalsh(np.cov(plan.T))
    if narrow <= 1e-14 * wide:
        raise InputError("the mesh is a plate with no thickness. Give it two faces with a gap between them, and edges.")
    if high < RIM_GAP * low or high <= -water_depth:
        raise InputError(
            f"the hull is wholly under water, so it has no waterline: {extent}. Raise it with `translate`."
        )


def _snapped(corners: Floats, water_depth: float, tolerance: float) -> tuple[Floats, list[Notice]]:
    """With vertices that are nearly on the free surface or the sea bed put on them."""
    corners, notices = corners.copy(), []
    z = corners[..., 2]
    top = z.max()
    if top < -tolerance:
        panels = Panels.from_corners(corners)
        sides = Sides.of(panels)
        if not np.any((sides.uses == 1) & (panels.vertices[sides.start, 2] > top - tolerance)):
            raise InputError(f"the hull is wholly under water, up to z = {top:.4g} m. Raise it with `translate`.")
        z[z > top - tolerance] = 0
        notices.append(Notice("rim_raised", f"The mesh ended {-top:.3g} m below the surface, and was extended to it."))
    z[np.abs(z) <= tolerance] = 0
    z[np.abs(z + water_depth) <= tolerance] = -water_depth
    return corners, notices


def wetted_surface(corners: Floats, water_depth: float) -> WettedSurface:
    """Clip, repair and check panels (F, 4, 3). The messages of its errors are to follow the mesh's name."""
    _check_position(corners, water_depth)
    draught = float(min(-corners[..., 2].min(), water_depth))
    snap = SNAP * min(draught, diameter(corners) / 10)
    whole, notices = _snapped(corners, water_depth, snap)
    z = whole[..., 2]
    wet = (z.min(axis=1) < 0) & (z.max(axis=1) > -water_depth)
    if not wet.any():
        raise InputError("no panel lies between the sea bed and the surface. Check `translate` and the water's depth.")
    if wet.sum() > 2 * MAX_PANELS:  # too many even if every panel is there twice
        check_panel_count(wet.sum(), "Export a coarser mesh.")
    if z.max() > 0:
        notices.append(Notice("clipped", f"The mesh reaches z = {z.max():.4g} m, and was cut at the waterline."))
    else:
        notices += counted("lid_removed", np.sum(z.min(axis=1) == 0), "Panels on the free surface were removed ({}).")
    if z.min() < -water_depth:
        message = f"The mesh reaches z = {z.min():.4g} m, and was cut at the sea bed, {water_depth:g} m down."
        notices.append(Notice("through_sea_bed", f"{message} If it should float, check the depth and `translate`."))

    tolerance = WELD * diameter(whole[wet])
    corners, untwisted = convex_panels(welded(whole[wet], tolerance))
    panels, deduplicated = without_duplicates(Panels.from_corners(without_slivers(corners, tolerance / 10)))
    corners, _ = clip(panels.corners, 2, 0.0, -1)
    if z.min() < -water_depth:
        corners, _ = clip(corners, 2, -water_depth, 1)
    corners = without_slivers(corners, tolerance / 100)
    if len(corners) == 0:
        raise InputError("no wetted panel has any area. Export the mesh again.")
    check_panel_count(len(corners), "Export a coarser mesh.")
    panels, turned = oriented(Panels.from_corners(corners))
    overlaps = overlap_notices(panels)
    shape, bottom_mounted, leaks = closed_waterplane(panels, water_depth)
    notices += [*untwisted, *deduplicated, *turned, *overlaps, *leaks]
    parts = count_parts(panels, whole)
    return WettedSurface(panels, Waterline(shape), bottom_mounted, tuple(notices), parts, snap / draught)
