"""The held hull's answer to the incident envelopes. Everything is per unit of each component's amplitude."""

from collections.abc import Iterator, Sequence

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Sampler
from tertiary.coupling.sector import unit_vectors
from tertiary.solver.flow import Diffraction, Flow, turned
from tertiary.solver.problem import Problem


class Scatterer:
    """The hull in the lens, with a `Flow` for each of the sea's frequencies.

    `shift` (F, D) is δk⁰ (rad/m), each component's change of wavenumber in open water.
    """

    def __init__(self, problem: Problem, flows: Sequence[Flow], shift: Floats) -> None:
        self._problem, self._flows, self._shift = problem, flows, shift
        panels, self._heading = problem.vessel.setup.hull.panels, unit_vectors(problem.direction)

        normals = [panels.normals[:, :2] @ sector.axes for sector in problem.sectors]
        samplers = [
            Sampler(sector.grid, sector.locate(panels.centers), facing=normal[:, 0])
            for sector, normal in zip(problem.sectors, normals, strict=True)
        ]
        real = np.finfo(problem.dtype).dtype
        self._values = [sampler.value.astype(real) for sampler in samplers]
        self._slopes = [
            (sampler.slope_x.multiply(normal[:, :1]) + sampler.slope_y.multiply(normal[:, 1:])).tocsr().astype(real)
            for sampler, normal in zip(samplers, normals, strict=True)
        ]
        self.windows = [sampler.window for sampler in samplers]
        self._carrier = np.stack([self.carrier(n, panels.centers[:, :2], False) for n in range(len(flows))])
        wavevector = (problem.wavenumber[:, None] + shift)[..., None] * self._heading
        self._carrier_slope = (wavevector @ panels.normals[:, :2].T).astype(real)

    def carrier(self, n: int, points: Floats, linear: bool) -> Complexes:
        """exp(i (k + δk⁰) s) at frequency n, (D, P), in phase with Capytaine's incident wave at the hull's centre."""
        problem, heading = self._problem, self._heading[n]
        phase = problem.wavenumber[n] * heading @ points.T
        if not linear:
            phase += self._shift[n][:, None] * heading @ (points - problem.frame.origin).T
        return turned(phase, problem.dtype)

    def by_frequency(self, parts: Sequence[Complexes]) -> Complexes:
        """Each sector's values (P, components) as one array (F, D, P)."""
        return np.concatenate([part.T.reshape(len(self._flows), -1, len(part)) for part in parts], axis=1)

    def incident_at_points(self, envelopes: list[Complexes]) -> Complexes:
        """(F, D, points), for each sector's envelopes (nx, ny, N) on its whole grid."""
        problem, points = self._problem, self._problem.vessel.setup.points
        parts = []
        for sector, envelope in zip(problem.sectors, envelopes, strict=True):
            sampler = Sampler(sector.grid, sector.locate(points))
            parts.append(sampler.value @ envelope[sampler.window].reshape(-1, envelope.shape[-1]))
        return self.by_frequency(parts) * [self.carrier(n, points, False) for n in range(len(self._flows))]

    def diffractions(self, envelopes: list[Complexes]) -> Iterator[Diffraction]:
        """At each frequency in turn, for the envelopes in the `windows`."""
        nodes = [envelope.reshape(-1, envelope.shape[-1]) for envelope in envelopes]
        values, slopes = (
            self.by_frequency([matrix @ part for matrix, part in zip(matrices, nodes, strict=True)])
            for matrices in (self._values, self._slopes)
        )
        for flow, carrier, turning, a, slope in zip(
            self._flows, self._carrier, self._carrier_slope, values, slopes, strict=True
        ):
            yield flow.diffraction(carrier * a, carrier * (1j * turning * a + slope))
