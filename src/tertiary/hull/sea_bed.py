"""What the depth of the water makes of a hull, which may have been made for another depth."""

from dataclasses import replace

import numpy as np

from tertiary.errors import InputError, Notice
from tertiary.hull.dynamics import Dynamics, aground
from tertiary.hull.hull import Hull
from tertiary.hull.panels import Panels
from tertiary.hull.surface_rows import in_deep_water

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
    return replace(hull, panels=lowered.take(~bottom), bottom_mounted=bool(bottom.any()))


def check_draught(hull: Hull, water_depth: float) -> None:
    """Refuse a hull that is deeper than the water."""
    if hull.draught > water_depth + hull.bed_tolerance:
        raise InputError(
            f"{hull.name}: its draught of {hull.draught:.6g} m is more than the water's depth of {water_depth:g} m. "
            "Change one of them."
        )


def depth_notices(hull: Hull, water_depth: float) -> list[Notice]:
    """Tell of a hull that was meshed for deep water, and is solved near the sea bed."""
    # The margin keeps round-off from telling of a hull that was made for this very depth.
    if not hull.meshed_for_deep_water or in_deep_water(1.01 * water_depth, hull.draught, hull.waterline.diameter):
        return []
    message = (
        f"The hull was meshed for deep water, and the water is {water_depth:g} m deep. It lacks the thin rows of "
        f"panels that this depth needs, so the run-up may be too low. "
        f"Make the hull with `water_depth` = {water_depth:g}."
    )
    return [Notice("meshed_for_deep_water", message)]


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
