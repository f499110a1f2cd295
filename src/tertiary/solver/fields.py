"""The waves on the grid, as a result keeps them."""

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.results.variables import Variables
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer, Solution

_KEPT_POINTS_PER_PEAK_WAVELENGTH = 10
_MAP = ("along", "across")


def _selection(problem: Problem) -> tuple[Integers, int]:
    """Which components are kept, and every how many nodes."""
    sea, grid = problem.sea, problem.grid
    if problem.settings.fields == "all":
        return np.arange(len(sea.omega)), 1
    peak = np.argmin(np.abs(sea.frequency_hz - 1 / sea.peak_period), keepdims=True)
    return peak, max(1, int(problem.peak_wavelength / max(grid.dx, grid.dy) / _KEPT_POINTS_PER_PEAK_WAVELENGTH))


def stored_bytes(problem: Problem) -> int:
    if problem.settings.fields == "none":
        return 0
    kept, stride = _selection(problem)
    return 4 * (8 * len(kept) + 2) * problem.grid.nx * problem.grid.ny // stride**2


def field_variables(
    problem: Problem, scatterer: Scatterer, linear: Solution, tertiary: Solution | None, envelope: Complexes
) -> Variables:
    """Incident plus propagating wave on the grid, NaN inside the hull.

    Without `tertiary`, only the linear one is filled.
    """
    kept, stride = _selection(problem)
    grid, nodes = problem.grid, np.s_[..., ::stride, ::stride]
    x, y = grid.x[::stride], grid.y[::stride]
    mask = np.where(scatterer.footprint.wet[nodes] > 0.499, np.float32(1), np.float32(np.nan))
    shares = problem.sea.amplitude**2 / np.sum(problem.sea.amplitude**2)

    def masked(values: Floats) -> Floats:
        return values.astype(np.float32) * mask

    def polar(name: str, values: Complexes) -> Variables:
        return {
            name: (("field_frequency", *_MAP), masked(np.abs(values[kept]))),
            f"{name}_phase_deg": (("field_frequency", *_MAP), masked(np.angle(values[kept], deg=True))),
        }

    def surface(suffix: str, a: Complexes | float, outgoing: OutgoingWave) -> Variables:
        carrier = scatterer.carrier(x, linear=bool(suffix)).astype(problem.dtype)
        elevation = carrier[:, :, None] * a + outgoing.elevation[nodes]
        height = np.sqrt(np.einsum("n,nij->ij", shares.astype(np.float32), np.abs(elevation) ** 2))
        return {**polar(f"elevation{suffix}", elevation), f"height_ratio{suffix}": (_MAP, masked(height))}

    variables: Variables = {"along": (("along",), x), "across": (("across",), y)}
    variables["field_frequency"] = (("field_frequency",), problem.sea.frequency_hz[kept])
    variables |= surface("_linear", 1.0, scatterer.field(linear.strengths))

    a, outgoing = np.moveaxis(envelope, -1, 0)[nodes], scatterer.field((tertiary or linear).strengths)
    found = surface("", a, outgoing) | polar("envelope", a)
    found["outgoing"] = (("field_frequency", *_MAP), masked(np.abs(outgoing.elevation[nodes][kept])))
    found["outgoing_direction_deg"] = (("field_frequency", *_MAP), masked(np.degrees(outgoing.beta[nodes][kept])))
    if tertiary is None:
        found = {name: (dims, np.full_like(values, np.nan)) for name, (dims, values) in found.items()}
    return variables | found
