"""The hull's answer to the incident envelopes. Everything is per unit of each component's amplitude."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Sampler
from tertiary.coupling.outgoing import DirectSum, OutgoingWave, SourceField
from tertiary.coupling.sector import Sector, unit_vectors
from tertiary.coupling.spread_field import SpreadField
from tertiary.description.record import Harmonics
from tertiary.solver.flow import Diffraction, Flow, turned
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem


@dataclass(frozen=True)
class Solution(Harmonics):
    strengths: Complexes
    """(F, D, M) of the equivalent sources."""


class Scatterer:
    """The hull as a reflector for the iteration, with a `Flow` for each of the sea's frequencies.

    `shift` (F, D) is δk⁰ (rad/m), each component's change of wavenumber in open water.
    """

    def __init__(self, problem: Problem, equation: EquationOfMotion, flows: Sequence[Flow], shift: Floats) -> None:
        self._problem, self._equation, self._flows, self._shift = problem, equation, flows, shift
        frame, setup = problem.frame, problem.vessel.setup
        panels, self._heading = setup.hull.panels, unit_vectors(problem.direction)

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

        waterplane = setup.hull.waterline.shape
        self.footprints = [Footprint.on(s.grid, shapely.transform(waterplane, s.locate)) for s in problem.sectors]
        self.footprint = (
            self.footprints[0] if problem.sea.long_crested else Footprint.on(problem.grid, frame.waterplane)
        )
        """On the problem's own grid."""
        self._sources = (frame.locate(setup.sources.positions), setup.sources.clearance, problem.wavenumber)
        self._at_points = DirectSum(frame.locate(setup.points), self.footprint, *self._sources, problem.dtype)
        self.last_strengths: Complexes | None = None

    @cached_property
    def field(self) -> SourceField:
        """The sources' waves on the problem's own grid."""
        return SourceField(self._problem.grid, self.footprint, *self._sources, self._problem.dtype)

    @cached_property
    def map(self) -> Sector:
        """The problem's own grid, in its place."""
        problem = self._problem
        return problem.frame.sector(
            problem.grid, problem.direction - np.radians(problem.frame.direction_deg), problem.share
        )

    @cached_property
    def _spread_field(self) -> SpreadField:
        problem = self._problem
        where = (problem.sectors, self.footprints, self.map, problem.frame.waterplane)
        return SpreadField(*where, *self._sources, problem.upwave, problem.dtype)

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

    def outgoing(self, envelopes: list[Complexes]) -> list[OutgoingWave]:
        self.last_strengths = self.strengths(envelopes)
        if self._problem.sea.long_crested:
            return [self.field(self.last_strengths)]
        return self._spread_field(self.last_strengths * np.sqrt(self._problem.share)[..., None])

    def strengths(self, envelopes: list[Complexes]) -> Complexes:
        """(F, D, M) for the envelopes in the `windows`."""
        return np.stack([flow.strengths(held) for flow, held in zip(self._flows, self._held(envelopes), strict=True)])

    def solution(self, envelopes: list[Complexes]) -> Solution:
        """The flow for each sector's envelopes (nx, ny, N) on its whole grid."""
        problem, points = self._problem, self._problem.vessel.setup.points
        parts = []
        for sector, envelope in zip(problem.sectors, envelopes, strict=True):
            sampler = Sampler(sector.grid, sector.locate(points))
            parts.append(sampler.value @ envelope[sampler.window].reshape(-1, envelope.shape[-1]))
        incident = self.by_frequency(parts) * [self.carrier(n, points, False) for n in range(len(self._flows))]
        held = self._held([envelope[window] for envelope, window in zip(envelopes, self.windows, strict=True)])
        return self._solution(problem.direction, problem.share, incident, held)

    def linear_solution(self, direction: Floats, share: Floats) -> Solution:
        """For any directions (F, D) in radians."""
        problem = self._problem
        phase = problem.wavenumber[:, None, None] * unit_vectors(direction) @ problem.vessel.setup.points.T
        held = (flow.of_plane_waves(row) for flow, row in zip(self._flows, direction, strict=True))
        return self._solution(direction, share, turned(phase, problem.dtype), held)

    def _held(self, envelopes: list[Complexes]) -> Iterator[Diffraction]:
        nodes = [envelope.reshape(-1, envelope.shape[-1]) for envelope in envelopes]
        values, slopes = (
            self.by_frequency([matrix @ part for matrix, part in zip(matrices, nodes, strict=True)])
            for matrices in (self._values, self._slopes)
        )
        for flow, carrier, turning, a, slope in zip(
            self._flows, self._carrier, self._carrier_slope, values, slopes, strict=True
        ):
            yield flow.diffraction(carrier * a, carrier * (1j * turning * a + slope))

    def _solution(self, direction: Floats, share: Floats, incident: Complexes, held: Iterator[Diffraction]) -> Solution:
        problem, vessel = self._problem, self._problem.vessel
        parts = [
            (flow.diffracted_elevation(each), flow.motions(each), each.forces, flow.strengths(each))
            for flow, each in zip(self._flows, held, strict=True)
        ]
        diffracted, free, forces, strengths = (np.array(part, dtype=complex) for part in zip(*parts, strict=True))
        scattered = diffracted + free @ np.array([flow.radiated_elevation for flow in self._flows])
        mean = np.angle(np.sum(share * np.exp(1j * (direction - np.radians(problem.frame.direction_deg))), axis=1))
        beta = self._at_points(strengths * np.sqrt(share)[..., None])[1] - mean[:, None]

        motions = np.zeros((*direction.shape, len(vessel.reported_dofs)), complex)  # the locked ones stay 0
        motions[..., [vessel.reported_dofs.index(dof) for dof in (vessel.dynamics.dofs if vessel.dynamics else ())]] = (
            free
        )
        moments = forces[..., 3:6] + np.cross(vessel.setup.center - vessel.center, forces[..., :3])
        forces, rise = np.concatenate([forces[..., :3], moments], axis=-1), free @ self._equation.rise
        return Solution(direction, share, incident.astype(complex), scattered, beta, rise, motions, forces, strengths)
