"""One frequency's response: everything an iteration needs, as a linear map of the normal velocity on the hull."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem import harmonics
from tertiary.bem.adjoint import solve_rows
from tertiary.bem.gap_damping import with_patches
from tertiary.bem.setup import Setup
from tertiary.bem.system import TABLE_REACH, System, combine
from tertiary.bem.tables import WaveTables
from tertiary.threads import one_blas_thread

_PAIR_BYTES, _MOST_NEAR_PAIRS = 12, 1000  # for each source


@dataclass(frozen=True, eq=False)
class HullResponse:
    """Rows that multiply the normal velocity (m/s) of the scattered flow on each panel.

    It serves every wave direction.
    """

    strengths: Complexes
    """Strengths of the equivalent sources, m."""
    elevation: Complexes
    """The whole scattered elevation at the setup's points, m."""
    potential: Complexes
    """∫ φ nⱼ dS over the hull, for each of the setup's modes."""

    @classmethod
    def from_rows(cls, setup: Setup, rows: Complexes) -> "HullResponse":
        sources = len(setup.sources.positions)
        return cls(*np.split(rows, [sources, sources + len(setup.points)]))


def response_rows(setup: Setup, omega: float) -> Complexes:
    """Factorise the boundary-element matrix at `omega` and solve the adjoint problem of each output.

    The columns are the panels of `setup.at(omega)`; in the short-wave limit there are none. Single precision leaves
    errors near 1e-5.
    """
    if setup.is_short(omega):
        return np.empty(setup.shape_at(omega), np.complex64)
    setup = setup.at(omega)
    if len(setup.patches):
        return with_patches(setup, omega, response_rows(setup.over_gaps, omega))
    with one_blas_thread():
        system = System(setup, omega)
        layout, k = system.layout, system.water.wavenumber
        panels, signs = layout.panels, layout.signs
        strengths = setup.sources.strengths(panels.centers + layout.origin, panels.areas, omega, k, setup.water_depth)
        strengths = combine(signs, strengths.reshape(-1, len(signs), layout.size).swapaxes(0, 1))
        at_points = _potential_at_points(system)
        waves_at_points, _ = harmonics.standing_waves(layout.points, np.zeros_like(layout.points), k, system.order)

    def solve(which: int, matrix: Floats, integrals: Floats, shift: float | None) -> Complexes:
        rows = np.concatenate([strengths[which], at_points[which], integrals])
        # The imaginary parts of the potentials are sums of the standing waves that the panels send.
        own = system.waves_of(which)
        of_strengths = np.zeros((len(setup.sources.positions), own.sum()))
        of_integrals = layout.weights[which] @ system.waves[own].T
        of_sent = 1j * np.concatenate([of_strengths, waves_at_points[own].T, of_integrals])
        return solve_rows(matrix, system.imaginary(which), rows, of_sent, shift).take(layout.wetted, axis=1)

    solved = system.solved(solve)
    with one_blas_thread():
        rows = combine(signs / len(signs), solved).swapaxes(0, 1).reshape(setup.response_shape)
    HullResponse.from_rows(setup, rows).elevation[:] *= 1j * omega / setup.gravity
    return rows


def _potential_at_points(system: System) -> Floats:
    """Its real part, as (classes, points, sources)."""
    layout = system.layout
    potential = np.empty((layout.image_of.max() + 1, layout.size), np.float32)
    for ring in layout.rings:
        tables = system.tables
        if ring.farthest > TABLE_REACH * layout.radius:
            tables = WaveTables.covering(system.water, ring.nearest, ring.farthest)
        potential[ring.members] = tables.influence(ring.pairs, slice(0, layout.size))[:, 0].T
    return combine(layout.signs, potential[layout.image_of])


def peak_bytes(setup: Setup, omega: float | None = None) -> int:
    """The memory that `response_rows` needs at this frequency or, without one, on the setup's own mesh."""
    if omega is not None:
        return 0 if setup.is_short(omega) else peak_bytes(setup.at(omega))
    hull, outputs = setup.hull, setup.response_shape[0]
    panels = len(setup.panels) + len(hull.lid)
    size = panels // 2 ** len(hull.mirrors)
    matrices = 4 * size * panels
    near_pairs = _PAIR_BYTES * size * min(panels, _MOST_NEAR_PAIRS)
    rows = outputs * 24 * (panels + size)  # the real rows, and two copies of the complex ones
    fit = 8 * len(setup.sources.checks) * (panels + 6 * len(setup.sources.positions))
    return near_pairs + max(matrices + rows, fit + rows // 4)
