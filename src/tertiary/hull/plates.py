"""Plates and fins: parts of a hull whose two faces are closer together than their panels are wide."""

import numpy as np

from tertiary.errors import InputError, Notice
from tertiary.hull.hull import Hull

# Over the hull's diameter: faces closer than this are lost in round-off.
THINNEST = 2e-5


def plate_notices(hull: Hull) -> list[Notice]:
    """Tell of a plate that the panels do not resolve, or refuse one that has next to no thickness."""
    waterline, panels = hull.waterline, hull.panels
    if waterline.thickness < THINNEST * waterline.diameter:
        raise InputError(
            f"{hull.name}: a plate {waterline.thickness:.2g} m thick is too thin to solve on a hull "
            f"{waterline.diameter:.4g} m across. Make it at least {5 * THINNEST * waterline.diameter:.2g} m thick."
        )
    sides = panels.sides[panels.corners[..., 2].max(axis=1) == 0].max(axis=1)
    side = float(np.sum(sides**2) / np.sum(sides))
    if not np.isfinite(thickness := waterline.thinnest_under(side / 2)):
        return []
    message = (
        f"The hull, or a part of it, is a plate {thickness:.2g} m thick, with panels about {side:.2g} m long. On so "
        "thin a plate the run-up can be 5 to 10 % too low or too high, and finer panels help only slowly. Allow for "
        "that, or compare with a thicker plate and a smaller `panel_size`."
    )
    return [Notice("thin_hull", message)]
