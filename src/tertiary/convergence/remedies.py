"""The key to change when a refinement moves the run-up too much."""

import math

from tertiary.cases.case import Case
from tertiary.convergence.variants import GRID, HALF_WIDTH, MESH
from tertiary.hull import Hull
from tertiary.hull.subdivision import PANELS_PER_WAVELENGTH
from tertiary.solver.domain import shortest_wavelength
from tertiary.solver.problem import Problem


def remedy(case: Case, varied: str, refined: Problem) -> str:
    if varied == MESH:
        if case.hull.mesh is not None and not case.hull.subdivide:
            return "Give a finer mesh, or remove `subdivide = false` under [hull]."
        finer_file = ", or give a finer mesh" if case.hull.mesh is not None else ""
        resolving = shortest_wavelength(refined.sea, refined.settings) / PANELS_PER_WAVELENGTH
        size = min(_waterline_side(refined.vessel.hull), resolving)
        return f"Under [hull], set `panel_size` to {size:.3g} or less{finer_file}."
    if varied == GRID:
        return f"Under [domain], set `points_per_wavelength` to {math.ceil(refined.points_per_wavelength)} or more."
    if varied == HALF_WIDTH:
        return f"Under [domain], set `half_width` to {refined.grid.half_width:.4g} or more."
    return f"Under [[waves]] {refined.group!r}, set `components` to {len(refined.sea.omega)} or more."


def _waterline_side(hull: Hull) -> float:
    """The longest side of a panel that touches the surface, m."""
    panels = hull.panels
    return float(panels.sides[panels.corners[..., 2].max(axis=1) >= -1e-6 * hull.draught].max())
