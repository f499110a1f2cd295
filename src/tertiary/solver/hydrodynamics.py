"""All of a solve that depends on neither the height of the waves nor the damping.

The trials of a limiting search share it, and so do the solves with other damping.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem.cache import ResponseCache
from tertiary.coupling.sector import unit_vectors
from tertiary.design.harmonics import Harmonics
from tertiary.solver.domain import LensWaves
from tertiary.solver.flow import Diffraction, flows_of, turned
from tertiary.solver.interpolation import InterpolatedResponse
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.outgoing import SourceWaves
from tertiary.solver.problem import Problem
from tertiary.threads import one_blas_thread


@dataclass(frozen=True)
class HeldHull:
    """What waves of unit amplitude do while the hull is held still. F frequencies by D directions lead each array."""

    direction: Floats
    share: Floats
    incident: Complexes
    """At the setup's points, like `diffracted`."""
    diffracted: Complexes
    forces: Complexes
    """In the setup's modes."""
    strengths: Complexes
    """Of the equivalent sources."""


@dataclass(frozen=True)
class ReleasedHull(Harmonics):
    """What the same waves do once the hull is free to move."""

    strengths: Complexes
    """(F, D, M) of the equivalent sources."""


class Hydrodynamics:
    """`rows` holds `response_rows` for each of the problem's `omegas`. Any further ones may be kept in the `cache`."""

    @one_blas_thread()
    def __init__(self, problem: Problem, rows: Sequence[Complexes], cache: ResponseCache | None = None) -> None:
        self.rows, self.cache = rows, cache
        self._problem, vessel = problem, problem.vessel
        density, gap_damping = problem.settings.density, problem.settings.gap_damping
        self.flows = flows_of(vessel.setup, vessel.in_modes, problem.omegas, rows, density, problem.dtype, gap_damping)
        self.sea_flows = [self.flows[index] for index in np.searchsorted(problem.omegas, problem.sea.omega)]
        """Those at the sea's own frequencies, like the next three arrays."""
        self.radiation = np.array([flow.radiation for flow in self.sea_flows])
        self._radiated_elevation = np.array([flow.radiated_elevation for flow in self.sea_flows])
        self._radiated_strengths = np.array([flow.radiated_strengths for flow in self.sea_flows])
        self.sources = SourceWaves(vessel.setup, problem.map, problem.sectors, problem.wavenumber, problem.dtype)

    @cached_property
    def lens_waves(self) -> LensWaves:
        return self._problem.domain.lens_waves(self.sources)

    @cached_property
    def interpolated(self) -> InterpolatedResponse:
        """In each of the sea's rays."""
        return InterpolatedResponse(self._problem.vessel, np.radians(self._problem.sea.rays_deg), self.flows)

    def in_plane_waves(self, direction: Floats, share: Floats) -> HeldHull:
        """Linear waves, which travel in each `direction` (F, D) in radians."""
        problem = self._problem
        phase = problem.wavenumber[:, None, None] * unit_vectors(direction) @ problem.vessel.setup.points.T
        diffractions = (flow.of_plane_waves(row) for flow, row in zip(self.sea_flows, direction, strict=True))
        return self.held(direction, share, turned(phase, problem.dtype), diffractions)

    def held(
        self, direction: Floats, share: Floats, incident: Complexes, diffractions: Iterable[Diffraction]
    ) -> HeldHull:
        """From the diffraction at each of the sea's frequencies."""
        elevation, forces, strengths = [], [], []
        for flow, diffraction in zip(self.sea_flows, diffractions, strict=True):
            elevation.append(flow.diffracted_elevation(diffraction))
            forces.append(diffraction.forces)
            strengths.append(flow.diffracted_strengths(diffraction))
        return HeldHull(
            direction, share, *(np.array(part, complex) for part in (incident, elevation, forces, strengths))
        )

    def excitation(self, forces: Complexes) -> Complexes:
        """On the free motions, from the `forces` in the setup's modes."""
        return forces @ self._problem.vessel.in_modes.T

    def motions(self, excitation: Complexes, equation: EquationOfMotion) -> Complexes:
        return equation.motions(self._problem.sea.omega, self.radiation, excitation)

    def radiated_strengths(self, motions: Complexes) -> Complexes:
        return motions @ self._radiated_strengths

    def released(self, held: HeldHull, equation: EquationOfMotion) -> ReleasedHull:
        """The whole flow, once the hull is let go to move by this `equation`."""
        vessel = self._problem.vessel
        motions = self.motions(self.excitation(held.forces), equation)
        strengths = held.strengths + self.radiated_strengths(motions)
        return ReleasedHull(
            direction=held.direction,
            share=held.share,
            incident=held.incident,
            scattered=held.diffracted + motions @ self._radiated_elevation,
            beta=self.sources.turn_at_points(strengths, held.direction, held.share),
            rise=motions @ vessel.rise,
            motions=vessel.as_reported(motions),
            forces=vessel.reported_forces(held.forces),
            strengths=strengths,
        )
