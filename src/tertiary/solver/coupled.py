"""The coupled solve of one problem, given its responses."""

import math
from collections.abc import Callable, Sequence

import xarray as xr

from tertiary.arrays import Complexes
from tertiary.bem.response import Response
from tertiary.coupling.interactions import Interactions
from tertiary.coupling.iteration import FixedPoint
from tertiary.description.dataset import describe
from tertiary.solver.problem import Problem
from tertiary.solver.recording import record_of
from tertiary.solver.scatterer import Scatterer


class Coupled:
    """`rows` holds `response_rows` for each of the sea's frequencies."""

    def __init__(self, problem: Problem, rows: Sequence[Complexes]) -> None:
        sea, settings = problem.sea, problem.settings
        self.problem = problem
        interactions = Interactions(
            sea.omega, sea.amplitude, problem.self_interaction, settings.water_depth, settings.gravity
        )
        responses = [Response.from_rows(problem.vessel.setup, part) for part in rows]
        self.scatterer = Scatterer(problem, responses, interactions.open_water)
        self.iteration = FixedPoint(problem.grid, interactions, self.scatterer)

    @property
    def converged(self) -> bool:
        residuals = self.iteration.residuals
        return bool(residuals) and residuals[-1] < self.problem.settings.tolerance

    def iterate(self, on_pass: Callable[[int, float], None] | None = None) -> None:
        """Make passes until they converge or run out. `on_pass` gets the number and residual of each."""
        residuals = self.iteration.residuals
        while not self.converged and len(residuals) < self.problem.settings.max_iterations:
            residual = self.iteration.step()
            if on_pass is not None:
                on_pass(len(residuals), residual)
            if not math.isfinite(residual):
                break

    def result(self) -> xr.Dataset:
        return describe(record_of(self.problem, self.scatterer, self.iteration, self.converged))


def solve_problem(
    problem: Problem, rows: Sequence[Complexes], on_pass: Callable[[int, float], None] | None = None
) -> xr.Dataset:
    coupled = Coupled(problem, rows)
    coupled.iterate(on_pass)
    return coupled.result()
