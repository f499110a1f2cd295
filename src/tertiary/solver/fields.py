"""The waves on the problem's own grid, as a result keeps them."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.results.variables import as_linear
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer, Solution

_KEPT_POINTS_PER_PEAK_WAVELENGTH = 10


def _selection(problem: Problem) -> tuple[Integers, int]:
    """Which frequencies are kept, and every how many nodes."""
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


class Map:
    """Every `stride`-th node of the problem's own grid. Values are shaped (D, nx, ny), for one frequency."""

    def __init__(self, problem: Problem, scatterer: Scatterer, stride: int = 1) -> None:
        self._problem, self._scatterer = problem, scatterer
        self.nodes = np.s_[..., ::stride, ::stride]
        self._points = scatterer.map.nodes.reshape(*problem.grid.shape, 2)[::stride, ::stride]

    def carrier(self, n: int, linear: bool) -> Complexes:
        # A plane wave is the product of its values along one row and one column.
        along, across = (self._scatterer.carrier(n, line, linear) for line in (self._points[:, 0], self._points[0]))
        return along[:, :, None] * (across / across[:, :1])[:, None, :]

    def envelope(self, n: int, envelopes: list[Complexes]) -> Complexes:
        if self._problem.sea.long_crested:
            return envelopes[0][None, :, :, n][self.nodes]
        parts = []
        for sector, (used, sampling), a in zip(self._problem.sectors, self._sampling, envelopes, strict=True):
            own = a.reshape(-1, *sector.angle.shape)[used, n]
            parts.append(1 + (sampling @ (own - 1)).T)
        return np.concatenate(parts).reshape(-1, *self._points.shape[:2])

    @cached_property
    def _sampling(self) -> list[tuple[Integers, Floats]]:
        matrices = [sector.sampling(self._points.reshape(-1, 2)) for sector in self._problem.sectors]
        return [(used := np.unique(matrix.indices), matrix[:, used]) for matrix in matrices]


def field_variables(
    problem: Problem, scatterer: Scatterer, linear: Solution, tertiary: Solution | None, envelopes: list[Complexes]
) -> dict[str, Floats]:
    """Incident plus propagating wave, as the root mean square over direction; NaN inside the hull.

    Without `tertiary`, only the linear one is filled.
    """
    kept, stride = _selection(problem)
    sea, chart, roots = problem.sea, Map(problem, scatterer, stride), np.sqrt(problem.share).astype(np.float32)
    mask = np.where(scatterer.footprint.wet[chart.nodes] > 0.499, np.float32(1), np.float32(np.nan))
    weights = (sea.amplitude**2 / np.sum(sea.amplitude**2)).astype(np.float32)

    def modulus(values: Complexes) -> Floats:
        return np.sqrt(np.sum(np.abs(values) ** 2, axis=0))

    def phase(values: Complexes) -> Floats:
        return np.angle(values[0], deg=True) if sea.long_crested else np.full(mask.shape, np.nan)

    def surface(solution: Solution, envelope: Callable[[int], Complexes] | None) -> dict[str, Floats]:
        rows: list[dict[str, Floats]] = [{} for _ in sea.omega]

        def note(n: int, outgoing: Complexes) -> None:
            a = roots[n][:, None, None] * (1 if envelope is None else envelope(n))
            elevation = chart.carrier(n, envelope is None) * a + outgoing[chart.nodes]
            rows[n]["elevation"] = modulus(elevation)
            if n in kept:
                rows[n]["elevation_phase_deg"] = phase(elevation)
            if n in kept and envelope is not None:
                rows[n] |= {"envelope": modulus(a), "envelope_phase_deg": phase(a)}
                rows[n]["outgoing"] = modulus(outgoing[chart.nodes])

        beta = scatterer.field(solution.strengths * roots[..., None], note).beta[chart.nodes]
        found = {name: np.array([rows[n][name] for n in kept]) for name in rows[kept[0]]}
        found["height_ratio"] = np.sqrt(sum(w * row["elevation"] ** 2 for w, row in zip(weights, rows, strict=True)))
        found["outgoing_direction_deg"] = np.degrees(beta[kept])
        return {name: values.astype(np.float32) * mask for name, values in found.items()}

    found = surface(tertiary or linear, lambda n: chart.envelope(n, envelopes))
    if tertiary is None:
        found = {name: np.full_like(values, np.nan) for name, values in found.items()}
    axes = {"along": problem.grid.x[::stride], "across": problem.grid.y[::stride]}
    return axes | {"field_frequency": sea.frequency_hz[kept]} | as_linear(surface(linear, None)) | found
