"""The coupled solve of one problem: the lens focuses the waves, and the hull's answer to them makes the lens."""

import copy
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tertiary.arrays import Complexes
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Window
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.iteration import FixedPoint
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.solver.hydrodynamics import HeldHull, Hydrodynamics
from tertiary.solver.linear import LinearTheory
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.solver.scatterer import Scatterer
from tertiary.threads import one_blas_thread

_HALF_DAMPING_TOLERANCE = 3e-3  # of the envelope: that solve tells of a sensitivity, and starts near its answer
_LEAST_WINDOW = 20  # passes; the residual may rise for a few before it falls


class Coupled:
    """To the iteration it is the `Reflector`: it answers the envelopes at the hull with an outgoing wave."""

    @one_blas_thread()
    def __init__(self, problem: Problem, hydrodynamics: Hydrodynamics) -> None:
        sea, settings = problem.sea, problem.settings
        self.problem, self.hydrodynamics = problem, hydrodynamics
        self.linear = LinearTheory(problem, hydrodynamics)
        self._interactions = Interactions(
            sea.omega, sea.amplitude, problem.self_interaction, settings.water_depth, settings.gravity, problem.sectors
        )
        by_sector = [self._interactions.open_water[own] for own in self._interactions.members]
        shift = np.hstack([shifts.reshape(len(sea.omega), -1) for shifts in by_sector])
        self.scatterer = Scatterer(problem, hydrodynamics.sea_flows, shift)
        self.windows: list[Window] = self.scatterer.windows
        self.footprints: list[Footprint] = hydrodynamics.sources.footprints
        self._begin(problem.vessel.equation, settings.tolerance)

    def _begin(self, equation: EquationOfMotion, tolerance: float) -> None:
        self._tolerance = tolerance
        self._linearises = any(roll.depends_on_amplitude for roll in equation.rolls)
        self.linear_equation = self.linear.motion_spectrum.linearised(equation) if self._linearises else equation
        """With the damping that the roll has by linear theory."""
        self._latest_equation = self.linear_equation
        self.latest_strengths: Complexes | None = None
        self.iteration = FixedPoint(self.problem.sectors, self._interactions, self)

    @one_blas_thread()
    def with_half_damping(self) -> "Coupled":
        """The same problem with half the added roll damping, ready to iterate from these envelopes."""
        half = copy.copy(self)
        equation = replace(self.problem.vessel.equation, roll_share=0.5)
        half._begin(equation, max(self._tolerance, _HALF_DAMPING_TOLERANCE))
        half.iteration.envelopes, half.iteration.guesses = list(self.iteration.envelopes), list(self.iteration.guesses)
        return half

    def equation_for(self, forces: Complexes) -> EquationOfMotion:
        """With the damping that the roll has under these `forces` (F, D, modes) of the focused waves."""
        if self._linearises:
            focused = self.linear.loads(forces, self.problem.share)
            self._latest_equation = self.linear.motion_spectrum.linearised(self._latest_equation, focused)
        return self._latest_equation

    def strengths(self, envelopes: list[Complexes]) -> Complexes:
        """(F, D, M) of the equivalent sources, for the envelopes in the `windows`."""
        hydrodynamics, each_forces, diffracted = self.hydrodynamics, [], []
        for flow, diffraction in zip(hydrodynamics.sea_flows, self.scatterer.diffractions(envelopes), strict=True):
            each_forces.append(diffraction.forces)
            diffracted.append(flow.diffracted_strengths(diffraction))
        forces = np.array(each_forces)
        motions = hydrodynamics.motions(hydrodynamics.excitation(forces), self.equation_for(forces))
        return np.array(diffracted) + hydrodynamics.radiated_strengths(motions)

    def outgoing(self, envelopes: list[Complexes]) -> list[OutgoingWave]:
        self.latest_strengths = self.strengths(envelopes)
        return self.hydrodynamics.lens_waves(self.latest_strengths)

    def in_focused_waves(self) -> HeldHull:
        """For the envelopes of the last pass."""
        problem, envelopes = self.problem, self.iteration.envelopes
        at_hull = [envelope[window] for envelope, window in zip(envelopes, self.windows, strict=True)]
        incident = self.scatterer.incident_at_points(envelopes)
        return self.hydrodynamics.held(problem.direction, problem.share, incident, self.scatterer.diffractions(at_hull))

    @property
    def converged(self) -> bool:
        residuals = self.iteration.residuals
        return bool(residuals) and residuals[-1] < self._tolerance

    @property
    def stalled(self) -> bool:
        """Whether a quarter of the passes allowed has not halved the residual. Then all of them will not do."""
        residuals, window = self.iteration.residuals, max(self.problem.settings.max_iterations // 4, _LEAST_WINDOW)
        return len(residuals) > window and min(residuals[-window:]) > min(residuals[:-window]) / 2

    @one_blas_thread()
    def iterate(self, on_pass: Callable[[int, float], None] | None = None, *, until_stalled: bool = False) -> None:
        """Make passes until they converge or run out. `on_pass` gets the number and residual of each."""
        residuals = self.iteration.residuals
        while not self.converged and len(residuals) < self.problem.settings.max_iterations:
            residual = self.iteration.step()
            if on_pass is not None:
                on_pass(len(residuals), residual)
            if not math.isfinite(residual) or (until_stalled and self.stalled):
                break
