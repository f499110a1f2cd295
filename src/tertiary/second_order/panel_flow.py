"""The boundary-element equations at one frequency, solved forwards for flows and backwards for their outputs.

All the work is done class by class of the hull's symmetry, as in `bem.system`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tertiary.arrays import Complexes, Floats
from tertiary.bem import green, harmonics
from tertiary.bem.adjoint import solve_rows
from tertiary.bem.layout import layout_of
from tertiary.bem.near_pairs import NearPairs
from tertiary.bem.setup import Setup
from tertiary.bem.system import System, combine
from tertiary.bem.tables import WaveTables
from tertiary.bem.wave_part import modal_factor
from tertiary.hull import Panels
from tertiary.second_order.mirrors import directions_of, images_of
from tertiary.threads import for_each

RIGID_MODES = 6  # a setup's first modes, which are not used here
_STRIP = 128  # sources at a time
_POTENTIAL, _SLOPE = 0, 1


@dataclass(frozen=True, eq=False)
class Receivers:
    """Places at which a flow is wanted, about the layout's origin. Their mirror images come at no further cost."""

    points: Floats
    directions: Floats
    pairs: NearPairs
    """From the first block of sources to all the images."""

    @classmethod
    def of_hull(cls, setup: Setup, points: Floats) -> "Receivers":
        """For the potential of the hull's and the lid's sources."""
        layout = layout_of(setup)
        return cls.of(setup, layout.panels, layout.size, points, None)

    @classmethod
    def of(cls, setup: Setup, sources: Panels, count: int, points: Floats, directions: Floats | None) -> "Receivers":
        """For the first `count` of the `sources`, which are about the layout's origin. The `points` are not."""
        origin, mirrors = layout_of(setup).origin, setup.hull.mirrors
        points = np.pad(points, [(0, 0), (0, 3 - points.shape[1])])
        directions = np.zeros_like(points) if directions is None else directions
        images = images_of(points, mirrors).reshape(-1, 3) - origin
        turned = directions_of(directions, mirrors).reshape(-1, 3)
        return cls(points - origin, directions, NearPairs.between(sources, count, images, turned, setup.water_depth))

    @property
    def radius(self) -> float:
        return float(np.hypot(*self.points[:, :2].T).max())


@dataclass(frozen=True, eq=False)
class SourceSheet:
    """Level panels on the still water, outside the hull. Their receivers are the wetted panels, and then the points."""

    panels: Panels
    """The first block, about the layout's origin."""
    receivers: Receivers

    @classmethod
    def of(cls, setup: Setup, panels: Panels, points: Floats) -> "SourceSheet":
        layout, wetted = layout_of(setup), setup.hull.panels
        block = slice(len(layout.wetted))
        places = np.vstack([wetted.centers[block], np.pad(points, [(0, 0), (0, 1)])])
        normals = np.pad(wetted.normals[block], [(0, len(points)), (0, 0)])
        panels = Panels(panels.vertices - layout.origin, panels.faces)
        return cls(panels, Receivers.of(setup, panels, len(panels), places, normals))


def leaks(setup: Setup) -> Floats:
    """For each source of a block, the share of its flux that the normal velocities at the panels' centres miss.

    By Gauss' theorem, half of the flux of a source on the hull and its image in a rigid lid passes through the rest of
    the hull. Beside a sharp edge the centres miss a tenth of that, however small the panels. The adjoint solution then
    jumps there, and its differences mean nothing. Adding the leak to the diagonal mends this. A hull that stands on the
    sea bed is not closed, and is left as it is.
    """
    layout, panels = layout_of(setup), setup.hull.panels
    missed, count = np.zeros(layout.size, np.float32), len(layout.wetted)
    if setup.hull.bottom_mounted:
        return missed
    panels = Panels(panels.vertices - layout.origin, panels.faces)
    pairs = NearPairs.between(panels, count, panels.centers, panels.normals, np.inf)
    no_waves = WaveTables(
        np.zeros(6, np.float32), np.zeros((2, 2, 3), np.float32), np.zeros((0, 0, 3), np.float32), 0.0
    )
    strips = [slice(start, start + _STRIP) for start in range(0, count, _STRIP)]
    flux = np.concatenate([no_waves.influence(pairs, strip)[:, _SLOPE] @ panels.areas for strip in strips])
    missed[layout.wetted] = 0.5 - flux / panels.areas[:count]
    return missed


class PanelFlow:
    def __init__(self, setup: Setup, omega: float, farthest: float, leaks: Floats) -> None:
        """No source will be more than `farthest` (m) from a receiver."""
        self._leaks = leaks
        self._system = system = System(setup, omega, farthest)
        self._layout, self._mirrors = system.layout, setup.hull.mirrors
        self._signs, self._water = system.layout.signs, system.water
        self._tables = system.tables

    # Forwards.

    def densities(self, velocity: Complexes) -> Complexes:
        """(classes, K, size) of the sources whose flows have the normal `velocity` (K, panels)."""
        system, layout, count = self._system, self._layout, len(velocity)
        blocks = len(self._signs)
        given = np.zeros((blocks, count, layout.size), np.complex64)
        given[:, :, layout.wetted] = velocity.reshape(count, blocks, -1).swapaxes(0, 1)
        given = combine(self._signs / blocks, given)

        def solve(which: int, transposed: Floats, _: Floats, shift: float | None) -> Complexes:
            transposed.flat[:: layout.size + 1] += self._leaks
            imaginary, rows = system.imaginary(which).transposed(), np.vstack([given[which].real, given[which].imag])
            parts = solve_rows(
                transposed.T, imaginary, rows, np.zeros((len(rows), len(imaginary.sent)), complex), shift
            )
            return parts[:count] + 1j * parts[count:]

        return system.solved(solve)

    def potential(self, densities: Complexes, receivers: Receivers) -> Complexes:
        """(K, blocks, receivers). The influence has a real part, and an imaginary one made of a few standing waves."""
        system, count = self._system, densities.shape[1]
        waves, _ = green.standing_waves(self._water, receivers.points, receivers.directions, system.order)
        influence = self._by_class(receivers.pairs, self._layout.size, [_POTENTIAL])[0]
        real = np.concatenate([densities.real, densities.imag], axis=1) @ influence
        flow = real[:, :count] + 1j * real[:, count:]
        for which, density in enumerate(densities):
            sent = density @ system.imaginary(which).sent.T
            flow[which] += 1j * sent @ waves[system.waves_of(which)].astype(np.float32)
        return combine(self._signs, flow).swapaxes(0, 1)

    def _by_class(self, pairs: NearPairs, sources: int, parts: list[int]) -> Floats:
        """(parts, classes, sources, receivers): the real part of the influence of the first `sources`."""
        blocks = len(self._signs)
        matrices = np.empty((len(parts), blocks, sources, pairs.receivers.shape[1] // blocks), np.float32)

        def fill(start: int) -> None:
            strip = slice(start, min(start + _STRIP, sources))
            influence = self._tables.influence(pairs, strip)
            by_block = influence.reshape(len(influence), 2, blocks, -1)
            for place, part in enumerate(parts):
                np.matmul(self._signs, by_block[:, part], out=matrices[place, :, strip].swapaxes(0, 1))

        for_each(fill, range(0, sources, _STRIP))
        return matrices

    # Backwards. The outputs are the potential at the points, and then ∫ φ nⱼ dS for each free motion.

    def outputs(self, points: Receivers, sheet: SourceSheet, count: int) -> tuple[Complexes, Complexes]:
        """For a unit normal velocity on each panel, and for a unit source density on the first `count` of the `sheet`.

        They are (outputs, panels) and (outputs, blocks, count). The hull is held still against the sheet's flow.
        """
        rows = self._rows(points)
        to_blocks = self._signs / len(self._signs)
        of_panels = combine(to_blocks, rows).swapaxes(0, 1).reshape(rows.shape[1], -1)
        return of_panels, combine(to_blocks, self._of_sheet(rows, sheet, count)).swapaxes(0, 1)

    def _rows(self, points: Receivers) -> Complexes:
        system, layout = self._system, self._layout
        at_points = self._by_class(points.pairs, layout.size, [_POTENTIAL])[0]
        waves, _ = green.standing_waves(self._water, points.points, points.directions, system.order)

        def solve(which: int, matrix: Floats, integrals: Floats, shift: float | None) -> Complexes:
            matrix.flat[:: layout.size + 1] += self._leaks
            own = system.waves_of(which)
            rows = np.concatenate([at_points[which].T, integrals[RIGID_MODES:]])
            of_sent = 1j * np.concatenate([waves[own].T, layout.weights[which, RIGID_MODES:] @ system.waves[own].T])
            return solve_rows(matrix, system.imaginary(which), rows, of_sent, shift).take(layout.wetted, axis=1)

        return system.solved(solve)

    def _of_sheet(self, rows: Complexes, sheet: SourceSheet, count: int) -> Complexes:
        """The sheet's own flow at the outputs, less what the `rows` make of its normal velocity."""
        water, receivers, wetted = self._water, sheet.receivers, len(self._layout.wetted)
        centers, areas = sheet.panels.centers[:count], sheet.panels.areas[:count]
        modes = self._layout.weights[:, RIGID_MODES:, self._layout.wetted]
        potential, velocity = self._by_class(receivers.pairs, count, [_POTENTIAL, _SLOPE])
        potential[:, :, wetted:] += self._near_logarithm(centers, areas, receivers.points[wetted:])

        order = harmonics.highest_order(water.wavenumber * min(receivers.radius, np.hypot(*centers[:, :2].T).max()))
        classes = harmonics.symmetry_classes(order, self._mirrors)
        waves, slopes = green.standing_waves(water, receivers.points, receivers.directions, order)
        sent = green.standing_waves(water, centers, np.zeros_like(centers), order)[0]
        sent *= -len(self._signs) * modal_factor(water.wavenumber, water.depth) / 2 * areas

        def answer(which: int, potential: Floats, velocity: Floats) -> Complexes:
            """(outputs, flows) for flows that are real, and given as (flows, receivers)."""
            direct = np.vstack([potential[:, wetted:].T, modes[which] @ potential[:, :wetted].T])
            scattered = np.vstack([rows[which].real, rows[which].imag]) @ velocity[:, :wetted].T
            return direct - scattered[: len(direct)] - 1j * scattered[len(direct) :]

        found = np.empty((*rows.shape[:2], count), np.complex64)
        for which in range(len(rows)):
            standing, its_slopes, its_sent = (
                each[classes == which].astype(np.float32) for each in (waves, slopes, sent)
            )
            found[which] = answer(which, potential[which], velocity[which])
            found[which] += 1j * answer(which, standing, its_slopes) @ its_sent
        return found

    def _near_logarithm(self, centers: Floats, areas: Floats, points: Floats) -> Floats:
        """(classes, sources, points) what the potential lacks at a point on a source, whose centre may be close.

        −4πG has the term −2K ln R, which the tables take at the centre. Its mean over a disc of the same area, of
        radius a, is −2K (ln a − ½ + R²/2a²).
        """
        images, radii = directions_of(points, self._mirrors), np.sqrt(areas / np.pi)
        gaps, nearest = KDTree(centers).query(images)
        share = np.clip(np.maximum(gaps, self._tables.shortest) / radii[nearest], None, 1)
        missing = self._water.deep_wavenumber * areas[nearest] / (2 * np.pi) * ((share**2 - 1) / 2 - np.log(share))
        by_class = np.zeros((len(self._signs), len(centers), len(points)), np.float32)
        for signs, sources, values in zip(self._signs.T, nearest, missing, strict=True):
            by_class[:, sources, np.arange(len(points))] += signs[:, None] * values
        return by_class
