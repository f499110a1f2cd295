"""One frequency's response: everything an iteration needs, as a linear map of the normal velocity on the hull."""

from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.bem import green, harmonics
from tertiary.bem.adjoint import ImaginaryPart, Resonance, solve_rows
from tertiary.bem.layout import PanelLayout, layout_of
from tertiary.bem.setup import Setup
from tertiary.bem.tables import Water, WaveTables
from tertiary.bem.wave_part import modal_factor
from tertiary.errors import InputError
from tertiary.theory.dispersion import depth_profile, wavenumber
from tertiary.threads import for_each, one_blas_thread

_THREADED_FROM = 1500  # unknowns; a smaller system is slower in BLAS's threads than without
_STRIP = 32  # sources in a call of the compiled loop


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

    The method is Capytaine's indirect one, lid included. With m mirrors the system splits into 2^m, one for each
    combination of even and odd, whatever the direction of the waves. Single precision leaves errors near 1e-5.
    """
    with one_blas_thread() if layout_of(setup).size < _THREADED_FROM else nullcontext():
        return _response_rows(setup, omega)


def _response_rows(setup: Setup, omega: float) -> Complexes:
    hull, layout = setup.hull, layout_of(setup)
    k = float(wavenumber(omega, setup.water_depth, setup.gravity))
    water = Water(k, setup.water_depth, hull.draught, layout.radius, setup.in_deep_water)
    tables = WaveTables.covering(water, 0, 2.5 * layout.radius)
    panels, signs, size = layout.panels, layout.signs, layout.size
    strengths = setup.sources.strengths(panels.centers + layout.origin, panels.areas, omega, k, water.depth)
    strengths = _combine(signs, strengths.reshape(-1, len(signs), size).swapaxes(0, 1))
    at_points = _potential_at_points(layout, water, tables)
    diagonal = _diagonal(layout, water, tables)
    imaginary, sent_parts = _imaginary_parts(setup, layout, water, diagonal)
    matrices, integrals = np.empty((len(signs), size, size), np.float32), np.empty_like(layout.weights)

    def solve(which: int, shift: float | None) -> Complexes:
        rows = np.concatenate([strengths[which].real, at_points[which], integrals[which], strengths[which].imag])
        matrices[which].reshape(-1)[:: size + 1] += diagonal.real
        return solve_rows(matrices[which], imaginary[which], rows, sent_parts[which], shift)[:, layout.wetted]

    _fill(layout, tables, matrices, integrals)
    solved, shifts = np.empty((len(signs), setup.response_shape[0], len(layout.wetted)), np.complex64), {}
    for which in range(len(signs)):
        try:
            solved[which] = solve(which, None)
        except Resonance as resonance:
            shifts[which] = resonance.shift
    if shifts:
        _fill(layout, tables, matrices, integrals)
        for which, shift in shifts.items():
            solved[which] = solve(which, shift)

    rows = _combine(signs / len(signs), solved).swapaxes(0, 1).reshape(setup.response_shape)
    HullResponse.from_rows(setup, rows).elevation[:] *= 1j * omega / setup.gravity
    if not np.isfinite(rows).all():
        raise InputError(
            f"{hull.name}: the boundary-element system at {omega / (2 * np.pi):.4g} Hz has no solution. "
            "Look for panels that overlap or cross each other."
        )
    return rows


def _strips(size: int) -> list[slice]:
    return [slice(start, start + _STRIP) for start in range(0, size, _STRIP)]


def _fill(layout: PanelLayout, tables: WaveTables, matrices: Floats, integrals: Floats) -> None:
    """For each class of symmetry, the real parts of the system's transpose and of the potential's integrals."""
    from tertiary.bem.loops import fold

    def fill(strip: slice) -> None:
        flow = tables.influence(layout.pairs, strip)
        fold(flow.reshape(len(flow), 2, -1, layout.size), strip.start, layout.weights, matrices, integrals)

    for_each(fill, _strips(layout.size))


def _potential_at_points(layout: PanelLayout, water: Water, tables: WaveTables) -> Floats:
    """Its real part, as (classes, points, sources)."""
    potential = np.empty((layout.image_of.max() + 1, layout.size), np.float32)
    for ring in layout.rings:
        own = (
            tables if ring.farthest <= 2.5 * layout.radius else WaveTables.covering(water, ring.nearest, ring.farthest)
        )
        potential[ring.members] = own.influence(ring.pairs, slice(0, layout.size))[:, 0].T
    return _combine(layout.signs, potential[layout.image_of])


def _diagonal(layout: PanelLayout, water: Water, tables: WaveTables) -> Complexes:
    """What a panel does to itself beyond the tables and the standing waves.

    That is the jump in velocity across it and, on the free surface, the singular terms of the wave part. They are
    integrated over a disc of the same area.
    """
    diagonal = np.full(layout.size, 0.5, complex)
    areas, deep_k = layout.panels.areas[layout.surface], water.deep_wavenumber
    if len(areas):
        radii, scale = np.sqrt(areas / np.pi), deep_k * areas / (4 * np.pi)
        if water.capytaines_surface:
            logarithm = -2 * (np.log(deep_k * tables.shortest / 2) + np.euler_gamma)
            own = green.lid_on_itself(areas, deep_k) - scale * deep_k * (logarithm + 2j * np.pi)
        else:
            own = scale * (2 * deep_k * (np.log(tables.shortest / radii) + 0.5) + 4 / radii)
        diagonal[layout.surface] = 1 - layout.panels.normals[layout.surface, 2] * own
    return diagonal


def _imaginary_parts(
    setup: Setup, layout: PanelLayout, water: Water, diagonal: Complexes
) -> tuple[list[ImaginaryPart], list[Complexes]]:
    """For each class of symmetry: that of its matrix, and that of the outputs in terms of the waves that are sent."""
    k, size = water.wavenumber, layout.size
    centers, normals, areas = layout.panels.centers[:size], layout.panels.normals[:size], layout.panels.areas[:size]
    order = harmonics.highest_order(k * layout.radius)
    waves, slopes = harmonics.standing_waves(centers, normals, k, order)
    profile, profile_slope = depth_profile(k, centers[:, 2], water.depth)
    received = (slopes * profile + waves * (profile_slope * normals[:, 2])).astype(np.float32)
    waves *= profile
    sent = (waves * (-len(layout.signs) * modal_factor(k, water.depth) / 2 * areas)).astype(np.float32)
    at_points, _ = harmonics.standing_waves(layout.points, np.zeros_like(layout.points), k, order)
    classes, where = harmonics.symmetry_classes(order, setup.hull.mirrors), np.flatnonzero(diagonal.imag)
    matrices, outputs = [], []
    for which, weights in enumerate(layout.weights):
        own = classes == which
        matrices.append(ImaginaryPart(received[own], sent[own], where, diagonal.imag[where].astype(np.float32)))
        strengths = np.zeros((len(setup.sources.positions), own.sum()))
        outputs.append(1j * np.concatenate([strengths, at_points[own].T, weights @ waves[own].T]))
    return matrices, outputs


def _combine(signs: Floats, parts: Complexes) -> Complexes:
    """Sums and differences over the first axis, between blocks of panels and classes of symmetry."""
    if len(signs) == 1:
        return parts
    flat = np.ascontiguousarray(parts).view(np.float32).reshape(len(signs), -1)
    return (signs @ flat).view(parts.dtype).reshape(parts.shape)


def peak_bytes(setup: Setup, omega: float | None = None) -> int:
    """The memory that `response_rows` needs."""
    hull, blocks = setup.hull, 2 ** len(setup.hull.mirrors)
    panels, outputs = len(hull.panels) + len(hull.lid), setup.response_shape[0]
    size, lid = panels // blocks, len(hull.lid) // blocks * setup.in_deep_water
    near_pairs = 12 * size * min(panels, 1000)
    return 4 * size * panels + near_pairs + 4 * lid * size + 20 * lid**2 + outputs * (24 * panels + 24 * size)
