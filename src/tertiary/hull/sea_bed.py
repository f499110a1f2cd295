"""What the depth of the water makes of a hull, which may have been made for another depth."""

from dataclasses import replace

import numpy as np

from tertiary.errors import InputError, Notice
from tertiary.hull.dynamics import Dynamics, aground
from tertiary.hull.hull import Hull, recipe
from tertiary.hull.panels import Panels

# Over the draught.
SMALL_CLEARANCE = 0.02


def in_water(hull: Hull, dynamics: Dynamics | None, water_depth: float) -> Hull:
    """The hull in water of this depth: one that reaches the sea bed stands on it, with no bottom.

    Refuses such a hull if it is to float.
    """
    z = hull.panels.vertices[:, 2]
    on_bed = z + water_depth <= hull.bed_tolerance
    if hull.bottom_mounted or not on_bed.any():
        return hull
    bottom = np.asarray(on_bed[hull.panels.faces].all(axis=1))
    moved = np.empty((0, 3)) if dynamics is None else dynamics.displacement(hull.panels.vertices[on_bed])
    # A hull that touches only at a point or along a line may still slide.
    if moved[..., 2].any() or (len(moved) and bottom.any()):
        raise aground(hull.name)
    lowered = Panels(np.c_[hull.panels.vertices[:, :2], np.where(on_bed, -water_depth, z)], hull.panels.faces)
    remesh = None if hull.remesh is None else recipe(_remeshed_in_water, hull, water_depth)
    return replace(hull, panels=lowered.take(~bottom), bottom_mounted=bool(bottom.any()), remesh=remesh)


def _remeshed_in_water(hull: Hull, water_depth: float, wavelength: float) -> Hull:
    return in_water(hull.for_waves(wavelength), None, water_depth)


def check_draught(hull: Hull, water_depth: float) -> None:
    """Refuse a hull that is deeper than the water."""
    if hull.draught > water_depth + hull.bed_tolerance:
        raise InputError(
            f"{hull.name}: its draught of {hull.draught:.6g} m is more than the water's depth of {water_depth:g} m. "
            "Change one of them."
        )


def clearance_notices(hull: Hull, water_depth: float) -> list[Notice]:
    """Tell of a hull that all but stands on the sea bed."""
    clearance = water_depth - hull.draught
    if not hull.bed_tolerance < clearance < SMALL_CLEARANCE * hull.draught:
        return []
    message = (
        f"There is only {clearance:.2g} m of water under the keel. The model has no friction in that gap and no "
        "contact with the sea bed, so the results hold only while the keel moves much less than that. If the hull "
        f"stands on the bed, leave it fixed and make the water {hull.draught:.6g} m deep."
    )
    return [Notice("small_clearance", message)]
