"""The hull's linear response between the frequencies at which it is solved.

A wave's phase turns quickly with frequency as it travels, and the motions may resonate. Neither can be interpolated.
So the phase of travel is taken out, what is left is interpolated by cubics, and the motions are solved afresh.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.sector import unit_vectors
from tertiary.solver.flow import Flow, turned
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import wavenumber

_CUBIC, _STRAIGHT = 4, 2  # nodes


class Lagrange:
    """Takes values at ascending `nodes` to the frequencies `omega`, by the cubic through the four nearest.

    Beyond the ends the last two go on in a line, for at most their own gap.
    """

    def __init__(self, nodes: Floats, omega: Floats) -> None:
        weights = np.zeros((len(omega), len(nodes)))
        if len(nodes) > 1:
            omega = np.clip(omega, 2 * nodes[0] - nodes[1], 2 * nodes[-1] - nodes[-2])
        outside = (omega < nodes[0]) | (omega > nodes[-1])
        for rows, order in ((np.flatnonzero(~outside), _CUBIC), (np.flatnonzero(outside), _STRAIGHT)):
            order = min(order, len(nodes))
            first = np.clip(np.searchsorted(nodes, omega[rows]) - order // 2, 0, len(nodes) - order)
            for own in range(order):
                others = nodes[first[:, None] + np.delete(np.arange(order), own)]
                factors = (omega[rows, None] - others) / (nodes[first + own, None] - others)
                weights[rows, first + own] = factors.prod(axis=1)
        self._used = np.flatnonzero(weights.any(axis=0))
        self._weights = weights[:, self._used]

    def __call__(self, values: Complexes) -> Complexes:
        return np.tensordot(self._weights.astype(values.dtype), values[self._used], axes=1)


@dataclass(frozen=True)
class Elevations:
    """For a unit amplitude, shaped (frequencies, rays, points)."""

    incident: Complexes
    total: Complexes
    relative: Complexes
    lost_energy: Floats
    """What interpolating the diffracted wave's complex amplitude has lost of its squared modulus."""


class InterpolatedResponse:
    """To plane waves in each `direction` (rad), from `flows` at ascending frequencies."""

    def __init__(self, vessel: Vessel, direction: Floats, flows: Sequence[Flow]) -> None:
        self._vessel, self._nodes = vessel, np.array([flow.omega for flow in flows])
        heading, points = unit_vectors(direction), vessel.setup.points
        # How far (m) each wave travels from the origin: straight to a point; to it by way of the waterline; to a body.
        self._direct = heading @ points.T
        self._by_waterline = heading @ vessel.hull.waterline.nearest(points).T + vessel.distances
        self._to_body = heading @ vessel.motion_places.T
        self.values_per_frequency = self._direct.size

        diffracted, excitation, radiated = [], [], []
        for flow in flows:
            held, k = flow.of_plane_waves(direction), flow.wavenumber
            diffracted.append(flow.diffracted_elevation(held).astype(np.complex64) * turned(-k * self._by_waterline))
            excitation.append(held.forces @ vessel.in_modes.T * np.exp(-1j * k * self._to_body))
            # Over ω², since in long waves a hull radiates in proportion to its acceleration.
            radiated.append(flow.radiated_elevation * np.exp(-1j * k * vessel.distances) / flow.omega**2)
        self._diffracted, self._excitation, self._radiated = map(np.array, (diffracted, excitation, radiated))
        self._diffracted_energy = np.abs(self._diffracted) ** 2
        self._radiation = np.array([flow.radiation for flow in flows])

    def radiation(self, omega: Floats) -> Complexes:
        """A + iB/ω, (frequencies, J, J)."""
        return Lagrange(self._nodes, omega)(self._radiation)

    def excitation(self, omega: Floats) -> Complexes:
        """(frequencies, rays, J)"""
        return Lagrange(self._nodes, omega)(self._excitation) * np.exp(1j * self._wavenumber(omega) * self._to_body)

    def elevations(self, omega: Floats, equation: EquationOfMotion) -> Elevations:
        vessel, between, k = self._vessel, Lagrange(self._nodes, omega), self._wavenumber(omega)
        incident, diffracted = turned(k * self._direct), between(self._diffracted)
        lost_energy = between(self._diffracted_energy) - np.abs(diffracted) ** 2
        total = incident + diffracted * turned(k * self._by_waterline)
        if not vessel.moves:
            return Elevations(incident, total, total, lost_energy)

        motions = equation.motions(omega, between(self._radiation), self.excitation(omega)).astype(np.complex64)
        radiated = between(self._radiated) * turned(k * vessel.distances) * omega[:, None, None] ** 2
        total += motions @ radiated.astype(np.complex64)
        return Elevations(incident, total, total - motions @ vessel.rise.astype(np.complex64), lost_energy)

    def _wavenumber(self, omega: Floats) -> Floats:
        setup = self._vessel.setup
        return wavenumber(omega, setup.water_depth, setup.gravity)[:, None, None]
