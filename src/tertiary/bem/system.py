"""The boundary-element equations at one frequency: Capytaine's indirect method, lid included.

The source density σ on the panels gives the normal velocity A σ = σ/2 + ∫ σ ∂G/∂n dS. With m mirrors the system splits
into 2^m classes, one for each combination of even and odd, whatever the direction of the waves.
"""

from collections.abc import Callable
from contextlib import nullcontext

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem import green, harmonics
from tertiary.bem.adjoint import ImaginaryPart, NearlySingular
from tertiary.bem.layout import layout_of
from tertiary.bem.setup import Setup
from tertiary.bem.tables import WaveAtHull, WaveTables
from tertiary.bem.wave_part import modal_factor
from tertiary.errors import InputError
from tertiary.theory.dispersion import wavenumber
from tertiary.threads import for_each, one_blas_thread

TABLE_REACH = 2.5  # radii of the hull
_THREADED_FROM = 4000  # unknowns; smaller systems are solved side by side, each in one thread of BLAS
_STRIP = 32  # sources in a call of the compiled loop

ClassSolver = Callable[[int, Floats, Floats, float | None], Complexes]
"""Solves one class, given its number, the real parts of its Aᵀ and of ∫ φ nⱼ dS, and the shift of `solve_rows`."""


def uses_all_cores(setup: Setup) -> bool:
    """Whether the system of this level is large enough for BLAS to gain by threads."""
    hull = setup.hull
    return (len(hull.panels) + len(hull.lid)) / 2 ** len(hull.mirrors) >= _THREADED_FROM


class System:
    """The equations of one level of mesh. Its tables reach over the hull, and in any case to `farthest` metres."""

    def __init__(self, setup: Setup, omega: float, farthest: float = 0.0) -> None:
        self._name, self._omega = setup.hull.name, omega
        self._uses_all_cores = uses_all_cores(setup)
        self.layout = layout = layout_of(setup)
        k, size = float(wavenumber(omega, setup.water_depth, setup.gravity)), layout.size
        self.water = WaveAtHull(k, setup.water_depth, setup.hull.draught, layout.radius)
        self.tables = WaveTables.covering(self.water, 0, max(TABLE_REACH * layout.radius, farthest))

        self.order = harmonics.highest_order(k * layout.radius)
        self._classes = harmonics.symmetry_classes(self.order, setup.hull.mirrors)
        panels = layout.panels
        self.waves, received = green.standing_waves(
            self.water, panels.centers[:size], panels.normals[:size], self.order
        )
        """(standing waves, size) on the first block of panels."""
        sent = self.waves * (-len(layout.signs) * modal_factor(k, setup.water_depth) / 2 * panels.areas[:size])
        self._received, self._sent = received.astype(np.float32), sent.astype(np.float32)

    def waves_of(self, which: int) -> np.ndarray:
        """Which of the standing waves have the symmetry of this class."""
        return self._classes == which

    def imaginary(self, which: int) -> ImaginaryPart:
        own = self.waves_of(which)
        return ImaginaryPart(self._received[own], self._sent[own])

    def solved(self, solve: ClassSolver) -> Complexes:
        """What `solve` gives for each class, stacked. A class that resonates is filled and solved once more."""
        count, size = len(self.layout.signs), self.layout.size
        matrices, integrals = np.empty((count, size, size), np.float32), np.empty_like(self.layout.weights)
        shifts: dict[int, float | None] = dict.fromkeys(range(count))
        found: dict[int, Complexes] = {}
        with nullcontext() if self._uses_all_cores else one_blas_thread():
            while shifts:
                self._fill(matrices, integrals)
                for which, shift in list(shifts.items()):
                    try:
                        found[which] = solve(which, matrices[which], integrals[which], shift)
                        del shifts[which]
                    except NearlySingular as singular:
                        shifts[which] = singular.shift
        del matrices
        result = np.stack([found.pop(which) for which in range(count)])
        if not np.isfinite(result.sum()):
            raise InputError(
                f"{self._name}: the boundary-element system at {self._omega / (2 * np.pi):.4g} Hz has no solution. "
                "Look for panels that overlap or cross each other."
            )
        return result

    def _fill(self, matrices: Floats, integrals: Floats) -> None:
        from tertiary.bem.loops import fold

        layout = self.layout

        def fill(start: int) -> None:
            flow = self.tables.influence(layout.pairs, slice(start, start + _STRIP))
            fold(flow.reshape(len(flow), 2, -1, layout.size), start, layout.weights, matrices, integrals)

        for_each(fill, range(0, layout.size, _STRIP))
        matrices.reshape(len(matrices), -1)[:, :: layout.size + 1] += self._diagonal()

    def _diagonal(self) -> Floats:
        """What a panel does to itself beyond the tables: half the jump in velocity across it.

        A panel on z = 0 coincides with its image, which doubles that. There ∂G/∂z = K G, whose singular terms, 2K/R
        and the logarithm, are integrated over a disc of the same area.
        """
        layout, deep_k = self.layout, self.water.deep_wavenumber
        diagonal = np.full(layout.size, 0.5)
        areas = layout.panels.areas[layout.surface]
        potential = green.on_itself(self.water, self.tables, areas) - np.sqrt(areas / np.pi)
        diagonal[layout.surface] = 1 + layout.panels.normals[layout.surface, 2] * deep_k * potential
        return diagonal


def combine(signs: Floats, parts: Complexes) -> Complexes:
    """Sums and differences over the first axis, between blocks of panels and classes of symmetry."""
    if len(signs) == 1:
        return parts
    flat = np.ascontiguousarray(parts).view(np.float32).reshape(len(signs), -1)
    return (signs @ flat).view(parts.dtype).reshape(parts.shape)
