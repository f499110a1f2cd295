"""The linear response over the whole spectrum, finely: interpolated between the solved frequencies, and then a tail."""

from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.coupling.sector import unit_vectors
from tertiary.description.record import Continuum, Moments
from tertiary.solver.flow import Flow, turned
from tertiary.solver.frequencies import lowest_hz, still_wavenumber
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.theory.dispersion import wavenumber

_CELL_RATIO, _TAIL_RATIO = 1.015, 1.05
_TAIL_REACH = 8  # times the highest solved frequency
_LARGEST_CHANGE = 0.15  # of the impedance across a cell, in any mode
_MOST_HALVINGS = 10
_GRAZING = 0.2  # the sine of the angle over which a side passes from shadow to full reflection
_AT_ONCE = 1 << 17  # values
_GOLDEN = (5**0.5 - 1) / 2


def continuum_of(problem: Problem, equation: EquationOfMotion, flows: Sequence[Flow]) -> Continuum | None:
    """`flows` are at `problem.omegas`. Only a spectrum has a continuum."""
    sea = problem.sea
    if sea.variance is None or sea.bin_edges_hz is None:
        return None
    response = _Interpolated(problem, equation, flows)
    top = max(sea.bin_edges_hz[-1], problem.omegas[-1] / (2 * np.pi))
    marks = np.unique([min(lowest_hz(sea), top), *sea.bin_edges_hz[sea.bin_edges_hz > 0], top])
    solved = response.resolving(_divided(marks, _CELL_RATIO))
    edges = np.append(solved, _divided(np.array([top, _TAIL_REACH * top]), _TAIL_RATIO)[1:])
    variance = sea.variance(edges)
    total = variance.sum(axis=1, keepdims=True)
    share = np.where(total > 0, variance, variance.sum(axis=0))
    share /= share.sum(axis=1, keepdims=True)
    omega, count = np.pi * (edges[1:] + edges[:-1]), len(solved) - 1

    # A record in time takes each cell from one ray, drawn evenly by share.
    drawn = np.argmax(np.cumsum(share, axis=1) > (np.arange(len(omega)) * _GOLDEN + 0.5)[:, None] % 1, axis=1)
    gauges = list(problem.gauges.values())
    moments, phases = [], []
    for cells in np.array_split(np.arange(count), min(count, 1 + count * response.size // _AT_ONCE)):
        incident, elevation, relative, lost = response(omega[cells])
        part = Moments.of(incident, elevation, relative, share[cells])
        moments.append(part.with_added(np.einsum("cr,crp->cp", share[cells], lost)))
        phases.append(
            np.angle([each[np.arange(len(cells)), drawn[cells]][:, gauges] for each in (elevation, relative)])
        )
    known = Moments.joined(moments)

    k = wavenumber(omega, problem.settings.water_depth, problem.settings.gravity)
    moments.append(_tail(problem, known[-1:], k[count - 1], k[count:], share[count:]))
    travel = unit_vectors(np.radians(sea.rays_deg[drawn[count:]])) @ problem.vessel.setup.points[gauges].T
    phases.append(np.stack([k[count:, None] * travel] * 2))
    settled = wavenumber(problem.omegas[-1], problem.settings.water_depth, problem.settings.gravity)
    return Continuum(
        edges,
        total[:, 0],
        Moments.joined(moments),
        np.concatenate(phases, axis=1),
        top,
        bool(settled > 0.8 * still_wavenumber(problem.vessel.hull)),
    )


def _divided(marks: Floats, ratio: float) -> Floats:
    """The marks, with edges between them no further apart than `ratio`."""
    parts = np.maximum(np.ceil(np.log(marks[1:] / marks[:-1]) / np.log(ratio) - 1e-6), 1).astype(int)
    inner = [np.geomspace(low, high, n, endpoint=False) for low, high, n in zip(marks, marks[1:], parts, strict=False)]
    return np.concatenate([*inner, marks[-1:]])


def _tail(problem: Problem, last: Moments, last_k: float, k: Floats, share: Floats) -> Moments:
    """From the `last` solved moments towards a still wall's: twice the wave where it faces it, none in its shadow."""
    facing = unit_vectors(np.radians(problem.sea.rays_deg)) @ problem.vessel.normals.T
    height = (1 - np.tanh(facing / _GRAZING)) * ~(problem.sheltered & (facing < 0))
    # Off the hull the reflection has any phase, and counts in full.
    height = np.where(problem.vessel.gaps * last_k < 1, height, np.sqrt(1 + np.maximum(height - 1, 0) ** 2))
    wall = Moments(
        share @ height**2, share @ height**2, share @ height + 0j, np.zeros((len(k), height.shape[1]), complex)
    )
    halfway = still_wavenumber(problem.vessel.hull) / 2
    kept = ((halfway**4 + last_k**4) / (halfway**4 + k**4))[:, None]
    return Moments(*(end + kept * (start - end) for start, end in zip(last.arrays, wall.arrays, strict=True)))


class _Interpolated:
    """What is smooth in frequency, once the phase of the waves' travel is taken out, is interpolated by cubics.

    The motions, which may resonate, are then solved at each frequency.
    """

    def __init__(self, problem: Problem, equation: EquationOfMotion, flows: Sequence[Flow]) -> None:
        vessel, direction = problem.vessel, np.radians(problem.sea.rays_deg)
        self._problem, self._equation, heading = problem, equation, unit_vectors(direction)
        self._travel, self._gap = heading @ vessel.setup.points.T, vessel.gaps
        self._detour = heading @ vessel.hull.waterline.nearest(vessel.setup.points).T + self._gap
        self._to_hull = heading @ vessel.setup.center[:2, None]
        self.size = self._travel.size

        parts = []
        for flow in flows:
            held, k = flow.of_plane_waves(direction), flow.wavenumber
            diffracted = flow.diffracted_elevation(held).astype(np.complex64) * turned(-k * self._detour)
            excitation = held.forces @ equation.in_modes.T * np.exp(-1j * k * self._to_hull)
            # Over ω², since in long waves a hull radiates in proportion to its acceleration.
            radiated = flow.radiated_elevation * np.exp(-1j * k * self._gap) / flow.omega**2
            parts.append((diffracted, np.abs(diffracted) ** 2, excitation, radiated, flow.radiation))
        self._diffracted, self._energy, self._excitation, self._radiated, self._radiation = map(
            np.array, zip(*parts, strict=True)
        )

    def resolving(self, edges_hz: Floats) -> Floats:
        """The edges, halved again and again round each resonance."""
        for _ in range(_MOST_HALVINGS * bool(len(self._equation.rise))):
            omega = 2 * np.pi * edges_hz
            radiation = self._at(self._weights(omega), self._radiation)
            change = self._equation.compliance(omega, radiation)[:-1] @ self._equation.impedance(omega, radiation)[1:]
            wide = np.abs(np.linalg.eigvals(change) - 1).max(axis=1) > _LARGEST_CHANGE
            if not wide.any():
                break
            edges_hz = np.sort(np.append(edges_hz, (edges_hz[1:] + edges_hz[:-1])[wide] / 2))
        return edges_hz

    def __call__(self, omega: Floats) -> tuple[Complexes, Complexes, Complexes, Floats]:
        """Incident, total and relative elevation (C, rays, points), and the energy that interpolation has lost."""
        settings, weights = self._problem.settings, self._weights(omega)
        k = wavenumber(omega, settings.water_depth, settings.gravity)[:, None, None]
        incident, diffracted = turned(k * self._travel), self._at(weights, self._diffracted)
        lost = self._at(weights, self._energy) - np.abs(diffracted) ** 2
        elevation = incident + diffracted * turned(k * self._detour)
        if not len(self._equation.rise):
            return incident, elevation, elevation, lost
        compliance = self._equation.compliance(omega, self._at(weights, self._radiation))
        excitation = self._at(weights, self._excitation) * np.exp(1j * k * self._to_hull)
        motions = (excitation @ compliance.swapaxes(1, 2)).astype(np.complex64)
        radiated = self._at(weights, self._radiated) * turned(k * self._gap) * omega[:, None, None] ** 2
        elevation += motions @ radiated.astype(np.complex64)
        return incident, elevation, elevation - motions @ self._equation.rise.astype(np.complex64), lost

    def _weights(self, omega: Floats) -> tuple[Integers, Floats]:
        """The solved frequencies that count, and Lagrange's weights (C, those) on the four nearest.

        Beyond the ends the last two go on in a line, for at most their own gap.
        """
        nodes = self._problem.omegas
        weights = np.zeros((len(omega), len(nodes)))
        if len(nodes) > 1:
            omega = np.clip(omega, 2 * nodes[0] - nodes[1], 2 * nodes[-1] - nodes[-2])
        outside = (omega < nodes[0]) | (omega > nodes[-1])
        for rows, order in ((np.flatnonzero(~outside), 4), (np.flatnonzero(outside), 2)):
            order = min(order, len(nodes))
            first = np.clip(np.searchsorted(nodes, omega[rows]) - order // 2, 0, len(nodes) - order)
            for own in range(order):
                others = nodes[first[:, None] + np.delete(np.arange(order), own)]
                factors = (omega[rows, None] - others) / (nodes[first + own, None] - others)
                weights[rows, first + own] = factors.prod(axis=1)
        used = np.flatnonzero(weights.any(axis=0))
        return used, weights[:, used]

    @staticmethod
    def _at(weights: tuple[Integers, Floats], values: Complexes) -> Complexes:
        return np.tensordot(weights[1].astype(values.dtype), values[weights[0]], axes=1)
