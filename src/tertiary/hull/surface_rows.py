"""Thin rows of panels under the waterline, where the source density changes fastest.

One row as tall as it is long leaves the run-up several per cent too low, however short its panels are.
"""

import numpy as np

from tertiary.errors import Notice
from tertiary.hull.cutting import rolled, tidy_triangles
from tertiary.hull.panels import Panels, parts_needed
from tertiary.hull.subdivision import strips

ROW_GROWTH = 0.4
"""What a row may gain in height for each metre of depth."""
FINER_ON_THE_BED = 1.5
"""Divides the automatic sides of a hull that stands on the sea bed, which has no bottom to pay for."""
_TALLEST_ROW = 1 / 15  # of the wavelength; on a barge it then costs 2 % of the run-up


def tall_row_notices(panels: Panels, wavelength: float) -> list[Notice]:
    """Tell of a top row that is too tall for waves of this length (m), in a mesh that was not cut `in_rows`."""
    levels = panels.corners[..., 2]
    at_surface = levels.max(axis=1) >= 1e-6 * levels.min()
    height = float(np.average(-levels[at_surface].min(axis=1), weights=panels.areas[at_surface]))
    if height <= _TALLEST_ROW * wavelength:
        return []
    message = (
        f"The panels at the waterline are {height:.2g} m tall, which can leave the run-up 2 to 9 % too low. Use a mesh "
        f"with thinner rows there, about {wavelength / 60:.2g} m tall, or a smaller `panel_size`."
    )
    return [Notice("tall_surface_row", message)]


def in_rows(panels: Panels, longest_side: float, water_depth: float, refinement: float) -> Panels:
    """The same surface, with panels that are too tall for their depth cut into level strips.

    `longest_side` is the most that a panel at the surface may have, in metres, before `refinement`.
    """
    corners = panels.corners
    as_triangles = [corners[:, (first + np.array([0, 1, 2, 2])) % 3] for first in range(3)]
    as_quads = [rolled(corners, np.full(len(corners), first)) for first in range(3)]
    choices = np.where(panels.is_triangle[:, None, None], as_triangles, as_quads)
    top = min(longest_side / 10, water_depth / 20)
    allowed = top - ROW_GROWTH * np.minimum(choices[..., 2], 0).reshape(3, -1, 2, 2).mean(axis=3)
    growth = np.log(allowed[..., 1] / allowed[..., 0])
    steepest = np.abs(growth).round(9).argmax(axis=0), np.arange(len(corners))
    counts = parts_needed(np.abs(growth[steepest]) * refinement / ROW_GROWTH)
    tall = counts > 1
    if not tall.any():
        return panels
    cut = strips(choices[steepest][tall], counts[tall], growth[steepest][tall])
    return Panels.from_corners(np.concatenate([corners[~tall], tidy_triangles(cut)]))
