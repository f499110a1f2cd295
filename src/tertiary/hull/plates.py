"""Plates and fins: parts of a hull whose two faces are closer together than their panels are wide."""

import numpy as np

from tertiary.errors import InputError, Notice
from tertiary.hull.hull import Hull
from tertiary.hull.panels import Panels

# Over the hull's diameter: faces closer than this are lost in round-off.
THINNEST = 2e-5
# Over a panel's width: one with another face closer behind it is on a plate.
THIN_PANEL = 0.2
# Over the wetted area: a smaller plate under water hardly matters.
PLATE_AREA = 0.1
PANELS_TRIED = 100
_BACK_TO_BACK = -0.95  # the cosine between the normals of the two faces of a plate


def _submerged_plate(panels: Panels) -> tuple[float, float] | None:
    """The thickness and the panels' width (m) where much of the surface has another face just behind it."""
    shares = (np.arange(PANELS_TRIED) + 0.5) / PANELS_TRIED
    tried = np.searchsorted(np.cumsum(panels.areas), shares * panels.areas.sum())
    found = []
    for center, normal, width in zip(
        panels.centers[tried], panels.normals[tried], panels.areas[tried] ** 0.5, strict=True
    ):
        opposed = panels.normals @ normal < _BACK_TO_BACK
        offsets = center - panels.centers[opposed]
        gaps = offsets @ normal
        behind = np.linalg.norm(offsets - gaps[:, None] * normal, axis=1) <= panels.radii[opposed]
        if (gap := gaps[behind & (gaps > 0)].min(initial=np.inf)) < THIN_PANEL * width:
            found.append((gap, width))
    return tuple(np.median(found, axis=0)) if len(found) > PLATE_AREA * PANELS_TRIED else None


def check_thickness(hull: Hull) -> None:
    """Refuse a plate that has next to no thickness."""
    waterline = hull.waterline
    if waterline.thickness < THINNEST * waterline.diameter:
        raise InputError(
            f"{hull.name}: a plate {waterline.thickness:.2g} m thick is too thin to solve on a hull "
            f"{waterline.diameter:.4g} m across. Make it at least {5 * THINNEST * waterline.diameter:.2g} m thick."
        )


def plate_notices(hull: Hull) -> list[Notice]:
    """Tell of a plate that the panels do not resolve."""
    waterline, panels = hull.waterline, hull.panels
    sides = panels.sides[panels.corners[..., 2].max(axis=1) == 0].max(axis=1)
    side = float(np.sum(sides**2) / np.sum(sides))
    if not np.isfinite(thickness := waterline.thinnest_under(side / 2)):
        if (plate := _submerged_plate(panels)) is None:
            return []
        message = (
            f"A part of the hull under water is a plate {plate[0]:.2g} m thick, with panels about {plate[1]:.2g} m "
            "wide. Its added mass can be 5 to 15 % too high, and the model has no drag at its edges. Compare with a "
            "smaller `panel_size`, and add that drag as `damping` if the hull floats."
        )
        return [Notice("thin_hull", message)]
    message = (
        f"The hull, or a part of it, is a plate {thickness:.2g} m thick, with panels about {side:.2g} m long. On so "
        "thin a plate the run-up can be 5 to 10 % too low or too high. Allow for that, or compare with a smaller "
        "`panel_size`."
    )
    return [Notice("thin_hull", message)]
