"""The coupled solve of one problem, given its responses."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from tertiary.arrays import Complexes
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.iteration import FixedPoint
from tertiary.description.record import Record
from tertiary.solver import notices
from tertiary.solver.continuum import continuum_of
from tertiary.solver.fields import field_variables
from tertiary.solver.flow import Flow
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.solver.record_builder import facts_of, site_of
from tertiary.solver.scatterer import Scatterer
from tertiary.threads import one_blas_thread


class Coupled:
    """`rows` holds `response_rows` for each of the problem's `omegas`."""

    @one_blas_thread()
    def __init__(self, problem: Problem, rows: Sequence[Complexes]) -> None:
        sea, settings, setup = problem.sea, problem.settings, problem.vessel.setup
        self.problem = problem
        self._equation = EquationOfMotion(setup, problem.vessel.dynamics)
        self._flows = [
            Flow(setup, self._equation, omega, part, settings.density, problem.dtype)
            for omega, part in zip(problem.omegas, rows, strict=True)
        ]
        interactions = Interactions(
            sea.omega, sea.amplitude, problem.self_interaction, settings.water_depth, settings.gravity, problem.sectors
        )
        shift = np.hstack([interactions.open_water[own].reshape(len(sea.omega), -1) for own in interactions.members])
        own_flows = [self._flows[index] for index in np.searchsorted(problem.omegas, sea.omega)]
        self.scatterer = Scatterer(problem, self._equation, own_flows, shift)
        self.iteration = FixedPoint(problem.sectors, interactions, self.scatterer)

    @property
    def converged(self) -> bool:
        residuals = self.iteration.residuals
        return bool(residuals) and residuals[-1] < self.problem.settings.tolerance

    @one_blas_thread()
    def iterate(self, on_pass: Callable[[int, float], None] | None = None) -> None:
        """Make passes until they converge or run out. `on_pass` gets the number and residual of each."""
        residuals = self.iteration.residuals
        while not self.converged and len(residuals) < self.problem.settings.max_iterations:
            residual = self.iteration.step()
            if on_pass is not None:
                on_pass(len(residuals), residual)
            if not math.isfinite(residual):
                break

    @one_blas_thread()
    def record(self) -> Record:
        problem, scatterer, iteration = self.problem, self.scatterer, self.iteration
        sea, settings, facts = problem.sea, problem.settings, facts_of(problem)
        linear = scatterer.linear_solution(problem.direction, problem.share)
        tertiary = scatterer.solution(iteration.envelopes) if self.converged else None
        rays = np.broadcast_to(np.radians(sea.rays_deg), sea.shares.shape)
        if settings.fields != "none":
            facts |= field_variables(problem, scatterer, linear, tertiary, iteration.envelopes)
        failed = iteration.residuals and not self.converged  # with no pass made, the record is the linear one
        found = [notices.not_converged(problem, iteration.residuals)] if failed else []
        radiation = np.array([flow.radiation for flow in self._flows])
        found += notices.roll_resonance(problem, self._equation.undamped_roll_frequency(radiation))
        return Record(
            sea,
            site_of(problem),
            linear,
            tertiary,
            iteration.residuals,
            (settings.water_depth, settings.gravity),
            problem.self_interaction,
            settings.criteria,
            by_ray=None if sea.long_crested else scatterer.linear_solution(rays, sea.shares),
            continuum=continuum_of(problem, self._equation, self._flows),
            notices=[*found, *notices.known_beforehand(problem)],
            facts=facts,
        )
