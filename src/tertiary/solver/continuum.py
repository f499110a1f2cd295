"""The linear response over the whole of a spectrum, in fine cells: interpolated where it is solved, and then a tail."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.coupling.sector import unit_vectors
from tertiary.design.harmonics import Continuum, Moments
from tertiary.solver.frequencies import lowest_hz, still_wavenumber
from tertiary.solver.interpolation import InterpolatedResponse
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem
from tertiary.theory.dispersion import wavenumber

_CELL_RATIO, _TAIL_RATIO = 1.015, 1.05  # from one edge to the next
_TAIL_REACH = 8  # times the highest solved frequency
_LARGEST_CHANGE = 0.15  # of the impedance across a cell, in any mode
_MOST_HALVINGS = 10
_NEARLY_STILL = 0.8  # of the wavenumber from which the hull is a still wall
_GRAZING = 0.2  # the sine of the angle over which a side passes from shadow to full reflection
_VALUES_AT_ONCE = 1 << 17
_GOLDEN_STEP = (5**0.5 - 1) / 2  # its multiples fill the unit interval more evenly than random numbers


@dataclass(frozen=True)
class FineCells:
    """C cells of frequency, of which the first `solved` lie among the hull's solved frequencies."""

    edges_hz: Floats
    solved: int
    variance: Floats
    """(C,) of the incident sea, m²."""
    share: Floats
    """(C, rays) of each cell's variance."""

    @classmethod
    def of(cls, problem: Problem, response: InterpolatedResponse, equation: EquationOfMotion) -> "FineCells":
        """Fine enough for the resonances of `equation`, and so for those of any with more damping."""
        sea = problem.sea
        assert sea.variance is not None
        assert sea.bin_edges_hz is not None
        top = max(sea.bin_edges_hz[-1], problem.omegas[-1] / (2 * np.pi))
        marks = np.unique([min(lowest_hz(sea), top), *sea.bin_edges_hz[sea.bin_edges_hz > 0], top])
        solved = _divided(marks, _CELL_RATIO)
        if problem.vessel.moves:
            solved = _halved_at_resonances(solved, response, equation)
        edges = np.append(solved, _divided(np.array([top, _TAIL_REACH * top]), _TAIL_RATIO)[1:])

        by_ray = sea.variance(edges)
        variance = by_ray.sum(axis=1)
        share = np.where(variance[:, None] > 0, by_ray, by_ray.sum(axis=0))  # an empty cell needs shares too
        return cls(edges, len(solved) - 1, variance, share / share.sum(axis=1, keepdims=True))

    @property
    def omega(self) -> Floats:
        return np.pi * (self.edges_hz[1:] + self.edges_hz[:-1])

    @property
    def drawn_ray(self) -> Integers:
        """For a record in time, which takes each cell from one ray: they are drawn evenly, by their shares."""
        draws = (np.arange(len(self.variance)) * _GOLDEN_STEP + 0.5) % 1
        return np.argmax(np.cumsum(self.share, axis=1) > draws[:, None], axis=1)


def _divided(marks: Floats, ratio: float) -> Floats:
    """The marks, with edges between them no further apart than `ratio`."""
    parts = np.maximum(np.ceil(np.log(marks[1:] / marks[:-1]) / np.log(ratio) - 1e-6), 1).astype(int)
    inner = [np.geomspace(low, high, n, endpoint=False) for low, high, n in zip(marks, marks[1:], parts, strict=False)]
    return np.concatenate([*inner, marks[-1:]])


def _halved_at_resonances(edges_hz: Floats, response: InterpolatedResponse, equation: EquationOfMotion) -> Floats:
    """Halve a cell while the impedance Z changes much across it: while Z₁⁻¹ Z₂ has an eigenvalue far from 1."""
    for _ in range(_MOST_HALVINGS):
        omega = 2 * np.pi * edges_hz
        radiation = response.radiation(omega)
        change = equation.compliance(omega, radiation)[:-1] @ equation.impedance(omega, radiation)[1:]
        too_wide = np.abs(np.linalg.eigvals(change) - 1).max(axis=1) > _LARGEST_CHANGE
        if not too_wide.any():
            break
        middles = (edges_hz[1:] + edges_hz[:-1]) / 2
        edges_hz = np.sort(np.append(edges_hz, middles[too_wide]))
    return edges_hz


def continuum_of(
    problem: Problem, cells: FineCells, response: InterpolatedResponse, equation: EquationOfMotion
) -> Continuum:
    water = problem.settings.water_depth, problem.settings.gravity
    gauges, drawn, count = list(problem.gauges.values()), cells.drawn_ray, cells.solved

    moments, phases = [], []
    batches = min(count, 1 + count * response.values_per_frequency // _VALUES_AT_ONCE)
    for batch in np.array_split(np.arange(count), batches):
        waves, share = response.elevations(cells.omega[batch], equation), cells.share[batch]
        lost_energy = np.einsum("cr,crp->cp", share, waves.lost_energy)
        moments.append(Moments.of(waves.incident, waves.total, waves.relative, share).with_added(lost_energy))
        in_drawn_ray = np.arange(len(batch)), drawn[batch]
        phases.append(np.angle([each[in_drawn_ray][:, gauges] for each in (waves.total, waves.relative)]))

    k = wavenumber(cells.omega, *water)
    moments.append(_tail(problem, moments[-1][-1:], k[count - 1], k[count:], cells.share[count:]))
    travel = unit_vectors(np.radians(problem.sea.rays_deg[drawn[count:]])) @ problem.vessel.setup.points[gauges].T
    phases.append(np.stack([k[count:, None] * travel] * 2))

    highest_solved = wavenumber(problem.omegas[-1], *water)
    return Continuum(
        edges_hz=cells.edges_hz,
        variance=cells.variance,
        moments=Moments.joined(moments),
        phases=np.concatenate(phases, axis=1),
        solved_hz=float(cells.edges_hz[count]),
        settled=bool(highest_solved > _NEARLY_STILL * still_wavenumber(problem.vessel.hull)),
    )


def _tail(problem: Problem, last: Moments, last_k: float, k: Floats, share: Floats) -> Moments:
    """From the `last` solved moments towards a still wall's.

    What is left of their difference falls as 1 / (k_half⁴ + k⁴), where k_half is half the wavenumber from which the
    hull is a still wall.
    """
    wall = _still_wall(problem, last_k, share)
    k_half = still_wavenumber(problem.vessel.hull) / 2
    left = ((k_half**4 + last_k**4) / (k_half**4 + k**4))[:, None]
    return Moments(*(end + left * (start - end) for start, end in zip(last.arrays, wall.arrays, strict=True)))


def _still_wall(problem: Problem, k: float, share: Floats) -> Moments:
    """Twice the incident wave where the hull faces it, and none in its shadow."""
    along_normal = unit_vectors(np.radians(problem.sea.rays_deg)) @ problem.vessel.normals.T
    hidden = problem.sheltered & (along_normal < 0)  # it faces the waves, but another part is in the way
    at_wall = np.where(hidden, 0, 1 - np.tanh(along_normal / _GRAZING))
    # Off the hull the reflection may have any phase, so its energy adds to the incident wave's.
    off_wall = np.sqrt(1 + np.maximum(at_wall - 1, 0) ** 2)
    height = np.where(problem.vessel.distances * k < 1, at_wall, off_wall)
    energy = share @ height**2
    return Moments(energy, energy, with_incident=share @ height + 0j, with_rise=np.zeros(energy.shape, complex))
