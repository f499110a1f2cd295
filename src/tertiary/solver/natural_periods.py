"""The natural period of each motion: where ω² (M + A(ω)) = C, with the added inertia of that very frequency."""

import math
from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem.cache import ResponseCache
from tertiary.bem.green import SHALLOWEST_KH, prepare_green_function
from tertiary.bem.response import response_rows
from tertiary.solver.flow import Flow, flows_of
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency
from tertiary.threads import one_blas_thread

_NO_STIFFNESS = 1e-3  # of √(g / diameter): a slower natural frequency is round-off
_FIRST_GUESS = 0.75  # of the frequency without added inertia
_NEAR_ENOUGH = 0.1  # in frequency. Within it a hull's added inertia moves the period by about 1 %
_MOST_SOLVES = 8
_PANELS_WORTH_SOLVING = 1500  # for the periods alone, during the solve of a wave

# By content, since each wave of a batch brings its own copy of the vessel.
_SOLVED: dict[tuple[str, float, bytes], Floats] = {}


def natural_periods(vessel: Vessel, density: float) -> dict[str, float]:
    """In seconds, of each free motion that has a stiffness. It solves the hull at a few frequencies."""
    if vessel.dynamics is None or not vessel.moves:
        return {}
    periods = 2 * np.pi / _solved_frequencies(vessel, density, cache=None)
    return {dof: float(period) for dof, period in zip(vessel.dynamics.dofs, periods, strict=True) if period > 0}


def periods_among(vessel: Vessel, flows: Sequence[Flow], density: float, cache: ResponseCache | None) -> Floats:
    """(J,) in seconds, from the `flows` of a wave where they tell; NaN for a motion with no stiffness."""
    if not vessel.moves:
        return np.zeros(0)
    natural = _interpolated(vessel, flows)
    beyond = (natural < flows[0].omega) | (natural > flows[-1].omega)
    unknown = beyond & _far_from(flows, natural)
    if unknown.any() and vessel.setup.shape_at(natural[unknown].max())[1] <= _PANELS_WORTH_SOLVING:
        natural = np.where(unknown, _solved_frequencies(vessel, density, cache), natural)
    return 2 * np.pi / natural


def _dry_frequencies(vessel: Vessel) -> Floats:
    """Without added inertia, rad/s; NaN for a motion with no stiffness."""
    count = len(vessel.in_modes)
    dry = vessel.equation.natural_frequencies(np.zeros((count, count)))
    slowest = _NO_STIFFNESS * math.sqrt(vessel.setup.gravity / vessel.hull.waterline.diameter)
    return np.where(dry > slowest, dry, np.nan)


def _interpolated(vessel: Vessel, flows: Sequence[Flow]) -> Floats:
    """(J,) rad/s, from flows at ascending frequencies. Beyond them, the added inertia keeps its last value."""
    omega = np.array([flow.omega for flow in flows])
    excess = omega[:, None] - vessel.equation.natural_frequencies(np.array([flow.radiation for flow in flows]))
    natural = np.empty(excess.shape[1])
    for dof, own in enumerate(excess.T):
        first_above = int(np.argmax(own >= 0))
        if first_above > 0:
            pair = slice(first_above - 1, first_above + 1)
            natural[dof] = np.interp(0, own[pair], omega[pair])
        else:
            end = 0 if own[0] >= 0 else -1
            natural[dof] = omega[end] - own[end]
    return np.where(np.isnan(_dry_frequencies(vessel)), np.nan, natural)


def _far_from(flows: Sequence[Flow], frequencies: Floats) -> Floats:
    omega = np.array([flow.omega for flow in flows])
    return np.abs(np.log(omega[:, None] / frequencies)).min(axis=0) > _NEAR_ENOUGH


@one_blas_thread()
def _solved_frequencies(vessel: Vessel, density: float, cache: ResponseCache | None) -> Floats:
    """Solve the hull at the best guess of each natural frequency in turn, until all of them have a solve nearby."""
    assert vessel.dynamics is not None
    matrices = vessel.in_modes, vessel.dynamics.inertia, vessel.dynamics.stiffness
    key = vessel.setup.digest, density, b"".join(matrix.tobytes() for matrix in matrices)
    if key in _SOLVED:
        return _SOLVED[key]
    flows: list[Flow] = []
    natural = _FIRST_GUESS * _dry_frequencies(vessel)
    for _ in range(_MOST_SOLVES):
        solvable = np.maximum(natural, _lowest_solvable(vessel))
        wanted = solvable[_far_from(flows, solvable) if flows else np.isfinite(solvable)]
        if not len(wanted):
            break
        omega = float(np.sort(wanted)[len(wanted) // 2])
        rows = _rows(vessel, omega, cache)
        flows += flows_of(vessel.setup, vessel.in_modes, np.array([omega]), [rows], density, np.complex64)
        flows.sort(key=lambda flow: flow.omega)
        natural = _interpolated(vessel, flows)
    _SOLVED[key] = natural
    return natural


def _rows(vessel: Vessel, omega: float, cache: ResponseCache | None) -> Complexes:
    setup = vessel.setup
    if cache and (rows := cache.load(setup.key(omega), setup.shape_at(omega))) is not None:
        return rows
    prepare_green_function(lambda _: None)
    rows = response_rows(setup, omega)
    if cache:
        cache.store(setup.key(omega), rows)
    return rows


def _lowest_solvable(vessel: Vessel) -> float:
    """rad/s. A mooring's natural frequency is lower still, but the added mass has settled by then."""
    depth, gravity = vessel.setup.water_depth, vessel.setup.gravity
    wavenumber = max(2 * SHALLOWEST_KH / depth, 0.2 / vessel.hull.waterline.diameter)
    return float(angular_frequency(wavenumber, depth, gravity))
