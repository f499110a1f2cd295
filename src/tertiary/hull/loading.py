"""Whether a centre of mass and an inertia could belong to the hull, or are in other units."""

from collections.abc import Mapping

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice
from tertiary.hull.hydrostatics import displaced_volume, solid_gyration
from tertiary.hull.panels import Panels
from tertiary.hull.topology import diameter

# A radius of gyration over that of the displaced water. Tonnes for kilograms make it 32 times too small.
USUAL_GYRATION = (0.2, 10.0)
# Over the hull's diameter: how far the centre of mass may be above or below that of buoyancy.
USUAL_OFFSET = 3.0


def loading_notices(surface: Panels, center: Floats, motions: Mapping[str, Floats], inertias: Floats) -> list[Notice]:
    """Tell of a mass that is placed or spread as no vessel's is.

    `motions` (6,) are rigid, about the centre of mass, and `inertias` holds the inertia of each over the mass.
    """
    buoyancy, size = displaced_volume(surface)[1], diameter(surface.vertices)
    messages = []
    if abs(center[2] - buoyancy[2]) > USUAL_OFFSET * size:
        messages.append(
            f"The centre of mass is at z = {center[2]:.4g} m, far from a hull {size:.3g} m across. Give it in metres, "
            "up from the still water."
        )
    gyration, odd = solid_gyration(surface, buoyancy), []
    for (name, mode), inertia in zip(motions.items(), inertias, strict=True):
        if turn := np.linalg.norm(mode[3:]):
            radius = np.sqrt(max(inertia - mode[:3] @ mode[:3], 0)) / turn
            usual = np.sqrt(mode[3:] @ gyration @ mode[3:]) / turn
            if not USUAL_GYRATION[0] <= radius / usual <= USUAL_GYRATION[1]:
                odd.append(f"{radius:.3g} m against {usual:.3g} m in {name}")
    if odd:
        messages.append(
            f"The radius of gyration is far from that of the displaced water: {', '.join(odd)}. Give radii in metres, "
            "not as fractions of the beam or length, and inertia in kg m², not in tonnes."
        )
    return [Notice("unusual_loading", message) for message in messages]
