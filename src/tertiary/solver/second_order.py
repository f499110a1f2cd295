"""The second-order diffraction of one problem, joined to the response of either theory."""

import hashlib
import math
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem.cache import ResponseCache
from tertiary.design.harmonics import Response
from tertiary.design.transfer import NODE_ENERGY
from tertiary.errors import Notice
from tertiary.second_order.fractile import Elevation
from tertiary.second_order.lumped_sea import LumpedSea, lumping
from tertiary.second_order.model import Model
from tertiary.second_order.shared_solves import SharedSolves, cached
from tertiary.second_order.transfer import QuadraticTransfer, transfer_functions
from tertiary.solver.crest_mesh import bytes_needed, coarse_mesh_notices, models_for
from tertiary.solver.crest_points import CrestPoints
from tertiary.solver.motions import EquationOfMotion
from tertiary.solver.problem import Problem

_KEPT_TRANSFERS = 16
_DAMPING_RATIO = 2.0  # between the roll dampings at which transfer functions are made


class _Memory:
    """The latest solves of this process, which the waves of a case and the trials of a search share."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.solves: SharedSolves | None = None
        self.transfers: dict[str, Complexes] = {}


_memory = _Memory()


def second_order_of(
    problem: Problem, equation: EquationOfMotion, cache: ResponseCache | None
) -> "SolvedSecondOrder | None":
    """None if the crest is to be the local estimate or a class rule's. Nothing is solved until a crest is asked for."""
    return SolvedSecondOrder(problem, equation, cache) if _is_wanted(problem) else None


def peak_bytes(problem: Problem) -> int:
    if not _is_wanted(problem):
        return 0
    return bytes_needed(problem, LumpedSea.of(problem.sea, problem.settings.crest_refinement))


def crest_notices(problem: Problem) -> Iterator[Notice]:
    """They need no solve."""
    if _is_wanted(problem):
        yield from coarse_mesh_notices(problem, LumpedSea.of(problem.sea, problem.settings.crest_refinement))


def _is_wanted(problem: Problem) -> bool:
    return problem.settings.crest == "diffraction" and problem.settings.asymmetry is None


def _bracketing(equation: EquationOfMotion) -> list[tuple[float, EquationOfMotion]]:
    """The equations whose transfer functions are interpolated for this one's, each with its weight.

    Quadratic roll damping gives every height a linear damping of its own. So that they share their transfer functions,
    those are made at whole powers of a ratio, in N m s. Two such rolls would need four, and so get their own.
    """
    damping = np.atleast_1d(equation.linearised)
    if np.count_nonzero(damping) != 1:
        return [(1.0, equation)]
    below, beyond = divmod(math.log(damping.max(), _DAMPING_RATIO), 1)
    steps = (1 - beyond, below), (beyond, below + 1)
    return [(weight, equation.with_linearised(np.sign(damping) * _DAMPING_RATIO**power)) for weight, power in steps]


@dataclass(frozen=True, eq=False)
class SolvedSecondOrder:
    problem: Problem
    equation: EquationOfMotion
    cache: ResponseCache | None

    @cached_property
    def components(self) -> LumpedSea:
        return LumpedSea.of(self.problem.sea, self.problem.settings.crest_refinement)

    @cached_property
    def points(self) -> CrestPoints:
        return CrestPoints.of(self.problem.vessel, self.components, self.problem.settings.crest_refinement)

    @cached_property
    def transfer(self) -> QuadraticTransfer | None:
        """At the solved points. None for a hull that bends, or whose mesh would be too large."""
        # A regular wave's are quick to make, and at a resonance too sensitive to the damping to be interpolated.
        equations = _bracketing(self.equation) if self.problem.sea.is_spectrum else [(1.0, self.equation)]
        parts = [
            np.sum([weight * self._transfer(model, equation) for weight, equation in equations], axis=0)
            for model in models_for(self.problem, self.components, self.points.solved)
        ]
        return QuadraticTransfer.from_rows(np.vstack(parts), len(self.components.omega)) if parts else None

    def _transfer(self, model: Model, equation: EquationOfMotion) -> Complexes:
        components, solves = self.components, SharedSolves(model, self.components, self.cache)
        # Two frequencies tell apart the stiffness, the inertia and every kind of damping.
        probes = np.array([1.0, 2.0]), np.zeros((2, len(model.motions), len(model.motions)), complex)
        facts = components.shares, components.widths, np.array(components.step), equation.impedance(*probes)
        name = f"transfer {solves.name} {hashlib.sha256(b''.join(map(np.ndarray.tobytes, facts))).hexdigest()}"

        def solve() -> Complexes:
            if _memory.solves is None or _memory.solves.name != solves.name:
                _memory.solves = solves
            return transfer_functions(_memory.solves, components.shares, equation.compliance).as_rows()

        count = len(components.omega)
        with _memory.lock:
            if name not in _memory.transfers:
                _memory.transfers[name] = cached(self.cache, name, (len(model.points), count + 2 * count**2), solve)
                for old in list(_memory.transfers)[:-_KEPT_TRANSFERS]:
                    del _memory.transfers[old]
            return _memory.transfers[name]

    def crest(self, response: Response, level: Floats) -> Floats:
        """The relative crest (m) whose first harmonic is `level`; NaN at a point for which it is not solved."""
        if self.transfer is None:
            return np.full(len(level), np.nan)
        rows, elevation = self.points.solved, self.elevation(response)
        if self.problem.sea.is_spectrum:
            crest = elevation.random_crest(level[rows])
        else:
            crest = elevation.top(np.ones(elevation.linear.shape))
        return level + self.points.everywhere(crest - level[rows])

    def elevation(self, response: Response) -> Elevation:
        """At the solved points, with the first harmonics of this response.

        Where the tertiary lens raises a frequency's run-up at a point, the waves that make that point's second order
        are raised in the same ratio. Near a node that ratio means nothing, and gives way to 1.
        """
        assert self.transfer is not None
        rows, transfer, omega = self.points.solved, self.transfer, self.components.omega
        into_components, energy = lumping(omega, 2 * np.pi * response.frequency_hz), response.cells.relative[:, rows]
        if self.problem.sea.is_spectrum:
            incident = np.sqrt(into_components @ response.variance)
            relative = np.sqrt(into_components @ response.spectrum(energy)).T
        else:  # the amplitudes add, since their crests all meet
            incident = into_components @ np.sqrt(2 * response.variance)
            relative = (into_components @ np.sqrt(2 * response.spectrum(energy))).T
        gained = np.sqrt((relative**2 + NODE_ENERGY * incident**2) / (transfer.linear**2 + NODE_ENERGY))
        return Elevation.of(omega, transfer, gained, relative)
