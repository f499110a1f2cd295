"""The held hull's answer to the incident envelopes. Everything is per unit of each component's amplitude."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
from scipy.sparse import csr_array

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Sampler, Window
from tertiary.coupling.sector import Sector, unit_vectors
from tertiary.solver.flow import Diffraction, Flow, Probes, turned
from tertiary.solver.problem import Problem


class Scatterer:
    """The hull in the lens, with a `Flow` for each of the sea's frequencies.

    `shift` (F, D) is δk⁰ (rad/m), each component's change of wavenumber in open water.
    """

    def __init__(self, problem: Problem, flows: Sequence[Flow], shift: Floats) -> None:
        self._problem, self._flows, self._shift = problem, flows, shift
        self._heading = unit_vectors(problem.direction)
        real = np.finfo(problem.dtype).dtype

        levels = [(probes, list(own)) for probes, own in groupby(range(len(flows)), lambda n: flows[n].probes)]
        self.windows = [_window_round([probes for probes, _ in levels], sector) for sector in problem.sectors]
        self._levels = [_Level(probes, own, problem.sectors, self.windows, problem.dtype) for probes, own in levels]

        wavevector = (problem.wavenumber[:, None] + shift)[..., None] * self._heading
        self._carrier = [self.carrier(n, flow.probes.centers, False) for n, flow in enumerate(flows)]
        self._carrier_slope = [(wavevector[n] @ flow.probes.normals.T).astype(real) for n, flow in enumerate(flows)]

    def carrier(self, n: int, points: Floats, linear: bool) -> Complexes:
        """exp(i (k + δk⁰) s) at frequency n, (D, P), in phase with Capytaine's incident wave at the hull's centre."""
        problem, heading = self._problem, self._heading[n]
        phase = problem.wavenumber[n] * heading @ points.T
        if not linear:
            phase += self._shift[n][:, None] * heading @ (points - problem.frame.origin).T
        return turned(phase, problem.dtype)

    def incident_at_points(self, envelopes: list[Complexes]) -> Complexes:
        """(F, D, points), for each sector's envelopes (nx, ny, N) on its whole grid."""
        problem, points, count = self._problem, self._problem.vessel.setup.points, len(self._flows)
        parts = []
        for sector, envelope in zip(problem.sectors, envelopes, strict=True):
            sampler = Sampler(sector.grid, sector.locate(points))
            parts.append(sampler.value @ envelope[sampler.window].reshape(-1, envelope.shape[-1]))
        return _by_frequency(parts, count) * [self.carrier(n, points, False) for n in range(count)]

    def diffractions(self, envelopes: list[Complexes]) -> Iterator[Diffraction]:
        """At each frequency in turn, for the envelopes in the `windows`."""
        for level in self._levels:
            for n, a, slope in zip(level.frequencies, *level.values_and_slopes(envelopes), strict=True):
                # η = a exp(iφ), so ∂η/∂n = (i a ∂φ/∂n + ∂a/∂n) exp(iφ).
                carrier, turning = self._carrier[n], self._carrier_slope[n]
                direction = self._problem.direction[n]
                yield self._flows[n].diffraction(direction, carrier * a, carrier * (1j * turning * a + slope))


class _Level:
    """Samples the envelopes of some consecutive `frequencies` at the probes that their flows share."""

    def __init__(
        self, probes: Probes, frequencies: list[int], sectors: Sequence[Sector], windows: list[Window], dtype: np.dtype
    ) -> None:
        self.frequencies, self._dtype = frequencies, dtype
        real = np.finfo(dtype).dtype
        # The panels of a wall stand above one another, and share their samples.
        distinct, self._place = np.unique(np.hstack([probes.centers, probes.normals]), axis=0, return_inverse=True)
        self._components, self._values, self._slopes = [], [], []
        for sector, window in zip(sectors, windows, strict=True):
            directions, normal = sector.angle.shape[1], distinct[:, 2:] @ sector.axes
            sampler = Sampler(sector.grid, sector.locate(distinct), facing=normal[:, 0], window=window)
            slope = sampler.slope_x.multiply(normal[:, :1]) + sampler.slope_y.multiply(normal[:, 1:])
            self._components.append(slice(frequencies[0] * directions, (frequencies[-1] + 1) * directions))
            self._values.append(sampler.value.astype(real))
            self._slopes.append(slope.tocsr().astype(real))

    def values_and_slopes(self, envelopes: list[Complexes]) -> tuple[Complexes, Complexes]:
        """Each (frequencies, D, probes)."""
        nodes = [
            np.ascontiguousarray(envelope.reshape(-1, envelope.shape[-1])[:, own], self._dtype)
            for envelope, own in zip(envelopes, self._components, strict=True)
        ]

        def sampled(matrices: list[csr_array]) -> Complexes:
            # A real matrix acts on the real and imaginary parts alike.
            parts = [(matrix @ a.view(a.real.dtype)).view(a.dtype) for matrix, a in zip(matrices, nodes, strict=True)]
            return _by_frequency(parts, len(self.frequencies)).take(self._place, axis=2)

        return sampled(self._values), sampled(self._slopes)


def _window_round(levels: Sequence[Probes], sector: Sector) -> Window:
    centers = np.concatenate([probes.centers for probes in levels])
    normals = np.concatenate([probes.normals for probes in levels])
    return Sampler.window_for(sector.grid, sector.locate(centers), facing=normals @ sector.axes[:, 0])


def _by_frequency(parts: Sequence[Complexes], frequencies: int) -> Complexes:
    """Each sector's values (P, components) as one array (F, D, P)."""
    return np.concatenate([part.T.reshape(frequencies, -1, len(part)) for part in parts], axis=1)
