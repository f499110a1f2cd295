"""Outgoing flows with a given normal velocity on the hull, which can be evaluated anywhere in the water."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from tertiary.arrays import Complexes, Floats
from tertiary.bem.adjoint import solve_rows
from tertiary.bem.green import green_function
from tertiary.bem.setup import Setup
from tertiary.bem.system import System, combine
from tertiary.hull import Panels

_PAIRS_AT_A_TIME = 1 << 23
_SAME_PLACE = 1e-6  # of a panel's radius


@dataclass(frozen=True, eq=False)
class SourceFlow:
    """K flows at one frequency."""

    setup: Setup
    """The level of mesh that they were solved on."""
    omega: float
    density: Complexes
    """(K, panels + lid) of the sources, m/s."""

    @classmethod
    def solve(cls, setup: Setup, omega: float, velocity: Complexes) -> "SourceFlow":
        """For the normal `velocity` (K, panels) on the panels of `setup.at(omega)`."""
        setup = setup.at(omega)
        system = System(setup, omega)
        layout, count = system.layout, len(velocity)
        blocks = len(layout.signs)
        given = np.zeros((blocks, count, layout.size), np.complex64)
        given[:, :, layout.wetted] = velocity.reshape(count, blocks, -1).swapaxes(0, 1)
        given = combine(layout.signs / blocks, given)

        def solve(which: int, transposed: Floats, _: Floats, shift: float | None) -> Complexes:
            # σ = A⁻¹ v is the row vᵀ times the inverse of Aᵀ.
            imaginary, rows = system.imaginary(which).transposed(), np.vstack([given[which].real, given[which].imag])
            none_sent = np.zeros((len(rows), len(imaginary.sent)), complex)
            parts = solve_rows(transposed.T, imaginary, rows, none_sent, shift)
            return parts[:count] + 1j * parts[count:]

        by_block = combine(layout.signs, system.solved(solve)).swapaxes(0, 1)
        parts = [by_block[:, :, places].reshape(count, -1) for places in (layout.wetted, layout.lid)]
        return cls(setup, omega, np.hstack(parts))

    @cached_property
    def _panels(self) -> Panels:
        return Panels.join([self.setup.hull.panels, self.setup.hull.lid])

    def along(self, points: Floats, directions: Floats) -> tuple[Complexes, Complexes]:
        """The potential at `points` (P, 3) and its derivative along `directions`, each (K, P).

        At the centre of a panel, the derivative is that on the water's side.
        """
        found = np.empty((2, len(self.density), len(points)), np.complex64)
        step = max(1, _PAIRS_AT_A_TIME // len(self._panels))
        for start in range(0, len(points), step):
            some = slice(start, start + step)
            matrices = green_function(self.setup, self.omega, self._panels, points[some], directions[some])
            found[:, :, some] = [self.density @ matrix for matrix in matrices]
        wetted = self.setup.hull.panels
        gaps, nearest = KDTree(wetted.centers).query(points)
        own = np.flatnonzero(gaps < _SAME_PLACE * wetted.radii[nearest])
        facing = np.sum(wetted.normals[nearest[own]] * directions[own], axis=1)
        found[1][:, own] += self.density[:, nearest[own]] / 2 * facing
        return found[0], found[1]

    def potential(self, points: Floats) -> Complexes:
        """(K, P)"""
        return self.along(points, np.zeros_like(points))[0]

    def potential_and_gradient(self, points: Floats) -> tuple[Complexes, Complexes]:
        """(K, P) and (K, P, 3)"""
        potential, gradient = self.along(np.repeat(points, 3, axis=0), np.tile(np.eye(3), (len(points), 1)))
        return potential[:, ::3], gradient.reshape(len(gradient), -1, 3)

    def gradient(self, points: Floats) -> Complexes:
        return self.potential_and_gradient(points)[1]

    def on_hull(self) -> tuple[Complexes, Complexes]:
        """The potential and its gradient at the centres of the wetted panels."""
        return self.potential_and_gradient(self.setup.hull.panels.centers)
