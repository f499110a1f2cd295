"""The key to change when a refinement moves the run-up too much."""

import math

from tertiary.cases.case import Case
from tertiary.convergence.variants import BAND, CREST, DIRECTIONS, GRID, HALF_WIDTH, MESH
from tertiary.hull.subdivision import PANELS_PER_WAVELENGTH
from tertiary.solver.domain import shortest_wavelength
from tertiary.solver.problem import Problem


def remedy(case: Case, varied: str, refined: Problem) -> str:
    if varied == MESH:
        return _finer_mesh(case, refined)
    if varied == CREST:
        return (
            "The second-order crest has not settled. Take the higher design run-up, and compare it with that of "
            '`crest = "local"` under [statistics].'
        )
    if varied == GRID:
        return f"Under [domain], set `points_per_wavelength` to {math.ceil(refined.points_per_wavelength)} or more."
    if varied == HALF_WIDTH:
        return f"Under [domain], set `half_width` to {refined.half_width:.4g} or more."
    if varied == DIRECTIONS:
        return f"Under [solver], set `directions` to {refined.settings.directions} or more."
    if varied == BAND and "band_hz" in refined.sea.description:
        return f"Under [[waves]] {refined.group!r}, widen `band_hz` or leave it out, unless the sea really ends there."
    if varied == BAND:
        highest = refined.omegas[-1] / math.tau
        return f"Under [[waves]] {refined.group!r}, give a `band_hz` that reaches above {highest:.3g} Hz."
    return f"Under [[waves]] {refined.group!r}, set `components` to {len(refined.sea.omega)} or more."


def _finer_mesh(case: Case, refined: Problem) -> str:
    where = "in each body's `hull`" if case.lists_bodies else "under [hull]"
    files = [body.hull for body in case.bodies if body.hull.mesh is not None]
    if not all(hull.subdivide for hull in files):
        return f"Give a finer mesh, or remove `subdivide = false` {where}."
    resolving = shortest_wavelength(refined.sea, refined.settings) / PANELS_PER_WAVELENGTH
    size = min(refined.vessel.hull.waterline_side, resolving)
    advice = f"{where.capitalize()}, set `panel_size` to {size:.3g} or less"
    return f"{advice}, or give a finer mesh." if files else f"{advice}."
