"""Linear theory for one sea, with any damping: in the lens's components, in every ray, and in fine cells."""

from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.design.harmonics import LinearSolution
from tertiary.solver.continuum import FineCells, continuum_of
from tertiary.solver.hydrodynamics import HeldHull, Hydrodynamics, ReleasedHull
from tertiary.solver.motion_spectrum import Loads, MotionSpectrum
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem


class LinearTheory:
    def __init__(self, problem: Problem, hydrodynamics: Hydrodynamics) -> None:
        self._problem, self._hydrodynamics = problem, hydrodynamics

    @cached_property
    def in_components(self) -> HeldHull:
        return self._hydrodynamics.in_plane_waves(self._problem.direction, self._problem.share)

    @cached_property
    def in_rays(self) -> HeldHull:
        if self._problem.domain.has_one_direction:
            return self.in_components
        sea = self._problem.sea
        direction = np.broadcast_to(np.radians(sea.rays_deg), sea.shares.shape)
        return self._hydrodynamics.in_plane_waves(direction, sea.shares)

    @cached_property
    def _cells(self) -> FineCells | None:
        """Only a spectrum has them. They are made without the quadratic damping, and so serve for any amount of it."""
        problem = self._problem
        if not problem.sea.is_spectrum:
            return None
        return FineCells.of(problem, self._hydrodynamics.interpolated, problem.vessel.equation)

    def components(self, equation: EquationOfMotion) -> ReleasedHull:
        return self._hydrodynamics.released(self.in_components, equation)

    def solution(self, equation: EquationOfMotion) -> LinearSolution:
        problem, hydrodynamics, cells = self._problem, self._hydrodynamics, self._cells
        return LinearSolution(
            components=self.components(equation),
            rays=None if problem.domain.has_one_direction else hydrodynamics.released(self.in_rays, equation),
            continuum=None if cells is None else continuum_of(problem, cells, hydrodynamics.interpolated, equation),
        )

    def loads(self, forces: Complexes, share: Floats) -> Loads:
        """At the sea's own frequencies, from the `forces` (F, D, modes) on the held hull."""
        hydrodynamics = self._hydrodynamics
        return Loads.of(self._problem.sea.omega, hydrodynamics.radiation, hydrodynamics.excitation(forces), share)

    @cached_property
    def motion_spectrum(self) -> MotionSpectrum:
        sea, cells = self._problem.sea, self._cells
        components = self.loads(self.in_components.forces, self.in_components.share)
        if cells is None:
            rays = self.in_rays
            return MotionSpectrum(sea, self.loads(rays.forces, rays.share), sea.amplitude**2 / 2, components)

        # In the tail, the hull is taken to be still.
        low, high = 2 * np.pi * np.array(sea.band_hz or (0, np.inf))
        kept = np.flatnonzero(((cells.omega > low) & (cells.omega < high))[: cells.solved])
        omega, response = cells.omega[kept], self._hydrodynamics.interpolated
        fine = Loads.of(omega, response.radiation(omega), response.excitation(omega), cells.share[kept])
        return MotionSpectrum(sea, fine, cells.variance[kept], components)
