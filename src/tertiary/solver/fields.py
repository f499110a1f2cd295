"""The waves on the grid, as a result keeps them."""

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.results.variables import as_linear
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer, Solution

_KEPT_POINTS_PER_PEAK_WAVELENGTH = 10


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
) -> dict[str, Floats]:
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

    def surface(a: Complexes | float, outgoing: OutgoingWave, linear: bool) -> dict[str, Floats]:
        elevation = scatterer.carrier(x, linear).astype(problem.dtype)[:, :, None] * a + outgoing.elevation[nodes]
        height = np.sqrt(np.einsum("n,nij->ij", shares.astype(np.float32), np.abs(elevation) ** 2))
        return {
            "elevation": masked(np.abs(elevation[kept])),
            "elevation_phase_deg": masked(np.angle(elevation[kept], deg=True)),
            "height_ratio": masked(height),
        }

    a, outgoing = np.moveaxis(envelope, -1, 0)[nodes], scatterer.field((tertiary or linear).strengths)
    found = surface(a, outgoing, linear=False) | {
        "envelope": masked(np.abs(a[kept])),
        "envelope_phase_deg": masked(np.angle(a[kept], deg=True)),
        "outgoing": masked(np.abs(outgoing.elevation[nodes][kept])),
        "outgoing_direction_deg": masked(np.degrees(outgoing.beta[nodes][kept])),
    }
    if tertiary is None:
        found = {name: np.full_like(values, np.nan) for name, values in found.items()}
    axes = {"along": x, "across": y, "field_frequency": problem.sea.frequency_hz[kept]}
    return axes | as_linear(surface(1.0, scatterer.field(linear.strengths), linear=True)) | found
