"""The hull's answer to an incident envelope. Everything is per unit of incident amplitude."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem.response import Response
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Sampler, Window
from tertiary.coupling.outgoing import DirectSum, OutgoingWave, SourceField
from tertiary.description.record import Harmonics
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.theory.dispersion import depth_profile


@dataclass(frozen=True)
class Solution(Harmonics):
    strengths: Complexes
    """Of the equivalent sources."""


class Scatterer:
    """The hull as a reflector for the iteration. `shift` is δk⁰ (rad/m), the change of wavenumber in open water."""

    def __init__(self, problem: Problem, responses: list[Response], shift: Floats) -> None:
        self._problem, self._responses, self._shift = problem, responses, shift
        frame, setup, dynamics = problem.frame, problem.vessel.setup, problem.vessel.dynamics
        panels, k = setup.hull.panels, problem.wavenumber

        self._centers = frame.locate(panels.centers)
        self._normals = np.column_stack([panels.normals[:, :2] @ frame.axes, panels.normals[:, 2]])
        self._profile = depth_profile(k[:, None], panels.centers[:, 2], setup.water_depth)
        self._mode_areas = (setup.modes * panels.areas).T
        self._sampler = Sampler(problem.grid, self._centers, facing=self._normals[:, 0])
        self._panel_carrier = self.carrier(self._centers[:, 0], linear=False)

        self.footprint = Footprint.on(problem.grid, frame.waterplane)
        sources = (self.footprint, frame.locate(setup.sources.positions), setup.sources.clearance, k, problem.dtype)
        self.field = SourceField(problem.grid, *sources)
        self._points = frame.locate(setup.points)
        self._at_points = DirectSum(self._points, *sources)

        self.equation: EquationOfMotion | None = None
        if dynamics is not None and dynamics.dofs:
            self.equation = EquationOfMotion(setup, dynamics, problem.sea.omega, responses, problem.settings.density)

    @property
    def window(self) -> Window:
        return self._sampler.window

    def carrier(self, x: Floats, linear: bool) -> Complexes:
        """exp(i (k + δk⁰) x), (N, len(x)), in phase with Capytaine's incident wave at the hull's centre."""
        frame, k = self._problem.frame, self._problem.wavenumber[:, None]
        return np.exp(1j * (k * (x + frame.origin @ frame.axes[:, 0]) + (0 if linear else self._shift[:, None] * x)))

    def outgoing(self, envelope: Complexes) -> OutgoingWave:
        return self.field(self._apply("strengths", self._hull_condition(envelope)[0]))

    def solution(self, envelope: Complexes | None) -> Solution:
        """The flow for an envelope (nx, ny, N) on the whole grid; None gives linear theory."""
        vessel = self._problem.vessel
        velocity, forces, motions = self._hull_condition(None if envelope is None else envelope[self.window])
        incident = self.carrier(self._points[:, 0], linear=envelope is None)
        if envelope is not None:
            sampler = Sampler(self._problem.grid, self._points)
            incident *= (sampler.value @ envelope[sampler.window].reshape(-1, len(incident))).T
        rise = np.zeros_like(incident)
        if vessel.dynamics is not None and vessel.dynamics.dofs:
            rise = motions @ vessel.dynamics.displacement(np.pad(vessel.setup.points, [(0, 0), (0, 1)]))[:, :, 2]
        moments = forces[:, 3:6] + np.cross(vessel.setup.center - vessel.center, forces[:, :3])
        strengths = self._apply("strengths", velocity)
        beta = np.stack([self._at_points(n, row)[1] for n, row in enumerate(strengths)])
        scattered = self._apply("elevation", velocity)
        return Solution(incident, scattered, beta, rise, motions, np.hstack([forces[:, :3], moments]), strengths)

    def _apply(self, rows: str, velocity: Complexes) -> Complexes:
        velocity = velocity.astype(self._problem.dtype)
        # einsum: these products are too small to repay the wake-up of BLAS's threads.
        products = [np.einsum("rp,p->r", getattr(r, rows), v) for r, v in zip(self._responses, velocity, strict=True)]
        return np.array(products, dtype=complex)

    def _hull_condition(self, envelope: Complexes | None) -> tuple[Complexes, Complexes, Complexes]:
        """Normal velocity of the scattered flow, excitation and motions, from φ = −(ig/ω) a Z(z) exp(i (k + δk⁰) x)."""
        problem, sampler = self._problem, self._sampler
        omega, k = problem.sea.omega[:, None], problem.wavenumber[:, None]
        nx, ny, nz = self._normals.T
        if envelope is None:
            carrier, a, slope = self.carrier(self._centers[:, 0], linear=True), 1, 1j * k * nx
        else:
            nodes = envelope.reshape(-1, len(k))
            a, a_x, a_y = ((matrix @ nodes).T for matrix in (sampler.value, sampler.slope_x, sampler.slope_y))
            carrier, slope = self._panel_carrier, (1j * (k + self._shift[:, None]) * a + a_x) * nx + a_y * ny
        wave = -1j * problem.settings.gravity / omega * carrier
        profile, profile_slope = self._profile
        velocity = -wave * (profile * slope + profile_slope * a * nz)
        incident = np.einsum("np,pm->nm", wave * a * profile, self._mode_areas)
        forces = -1j * omega * problem.settings.density * (incident + self._apply("potential", velocity))
        if self.equation is None:
            return velocity, forces, np.zeros((len(k), 0), complex)
        motions = self.equation.solve(forces)
        return (
            velocity - 1j * omega * np.einsum("nd,dp->np", motions, self.equation.normal_displacement),
            forces,
            motions,
        )
