"""The waves on a problem's map, as a result keeps them."""

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.design.record import SurfaceMap, WaveFields
from tertiary.results.theories import ByTheory
from tertiary.solver.coupled import Coupled
from tertiary.solver.problem import Problem

_KEPT_POINTS_PER_PEAK_WAVELENGTH = 10
_MAPS_PER_FREQUENCY, _MAPS_OF_THE_SEA = 8, 2
_MOSTLY_WET = 0.499  # of a node's cell; just under a half, for a node on the waterline


def _selection(problem: Problem) -> tuple[Integers, int]:
    """Which frequencies are kept, and every how many nodes."""
    sea, grid = problem.sea, problem.grid
    if problem.settings.fields == "all":
        return np.arange(len(sea.omega)), 1
    peak = np.argmin(np.abs(sea.frequency_hz - 1 / sea.peak_period), keepdims=True)
    return peak, max(1, int(problem.peak_wavelength / max(grid.dx, grid.dy) / _KEPT_POINTS_PER_PEAK_WAVELENGTH))


def stored_bytes(problem: Problem) -> int:
    if problem.settings.fields == "none":
        return 0
    kept, stride = _selection(problem)
    maps = _MAPS_PER_FREQUENCY * len(kept) + _MAPS_OF_THE_SEA
    return np.dtype(np.float32).itemsize * maps * problem.grid.nx * problem.grid.ny // stride**2


def wave_fields(coupled: Coupled, linear: Complexes, tertiary: Complexes | None) -> WaveFields:
    """From the strengths of the equivalent sources in each theory. Without the tertiary ones, those maps are NaN."""
    problem, maps = coupled.problem, _Maps(coupled)
    surface, lens = maps.of(linear if tertiary is None else tertiary, focused=True)
    if tertiary is None:
        surface, lens = _unknown(surface), _unknown(lens)
    return WaveFields(
        along=problem.grid.x[:: maps.stride],
        across=problem.grid.y[:: maps.stride],
        frequency_hz=problem.sea.frequency_hz[maps.kept],
        surface=ByTheory(maps.of(linear, focused=False)[0], surface),
        envelope=lens.envelope,
        envelope_phase_deg=lens.envelope_phase_deg,
        outgoing=lens.outgoing,
        outgoing_direction_deg=lens.outgoing_direction_deg,
    )


@dataclass(frozen=True)
class _Lens:
    envelope: Floats
    envelope_phase_deg: Floats
    outgoing: Floats
    outgoing_direction_deg: Floats


_Arrays = TypeVar("_Arrays", SurfaceMap, _Lens)


def _unknown(maps: _Arrays) -> _Arrays:
    return replace(maps, **{each.name: np.full_like(getattr(maps, each.name), np.nan) for each in fields(maps)})


class _Maps:
    """Incident plus propagating wave, as the root mean square over direction; NaN inside the hull."""

    def __init__(self, coupled: Coupled) -> None:
        problem, sources = coupled.problem, coupled.hydrodynamics.sources
        self._coupled, self._problem, self._sources = coupled, problem, sources
        self.kept, self.stride = _selection(problem)
        self._nodes = np.s_[..., :: self.stride, :: self.stride]
        self._points = sources.map_points(self.stride)
        self._envelope = problem.domain.envelope_on_map(sources, self.stride)
        self._wet = sources.footprint.wet[self._nodes] > _MOSTLY_WET

    def of(self, strengths: Complexes, focused: bool) -> tuple[SurfaceMap, _Lens]:
        problem, count = self._problem, len(self._problem.sea.omega)
        weights = np.sqrt(problem.share).astype(np.float32)
        moduli = np.empty((count, *self._wet.shape), np.float32)
        shape = (len(self.kept), *self._wet.shape)
        phase, envelope, envelope_phase, outgoing = (np.empty(shape, np.float32) for _ in range(4))

        def draw(frequency: int, outgoing_on_grid: Complexes) -> None:
            incident = weights[frequency][:, None, None]
            if focused:
                incident = incident * self._envelope(frequency, self._coupled.iteration.envelopes)
            elevation = self._carrier(frequency, focused) * incident + outgoing_on_grid[self._nodes]
            moduli[frequency] = _modulus(elevation)
            for row in np.flatnonzero(self.kept == frequency):
                phase[row], envelope_phase[row] = self._phase_deg(elevation), self._phase_deg(incident)
                envelope[row], outgoing[row] = _modulus(incident), _modulus(outgoing_on_grid[self._nodes])

        direction = self._sources.on_map(strengths * weights[..., None], draw).beta[self._nodes][self.kept]
        energy = problem.sea.amplitude**2 / np.sum(problem.sea.amplitude**2)
        height_ratio = np.sqrt(np.tensordot(energy.astype(np.float32), moduli**2, axes=1))
        return (
            SurfaceMap(*map(self._masked, (moduli[self.kept], phase, height_ratio))),
            _Lens(*map(self._masked, (envelope, envelope_phase, outgoing, np.degrees(direction)))),
        )

    def _carrier(self, frequency: int, focused: bool) -> Complexes:
        """(D, nx, ny). A plane wave is the product of its values along one row and one column."""
        along, across = (
            self._coupled.scatterer.carrier(frequency, line, not focused)
            for line in (self._points[:, 0], self._points[0])
        )
        return along[:, :, None] * (across / across[:, :1])[:, None, :]

    def _phase_deg(self, waves: Complexes) -> Floats | float:
        return np.angle(waves[0], deg=True) if self._problem.domain.has_one_direction else np.nan

    def _masked(self, values: Floats) -> Floats:
        return np.where(self._wet, values, np.nan).astype(np.float32)


def _modulus(waves: Complexes) -> Floats:
    return np.sqrt(np.sum(np.abs(waves) ** 2, axis=0))
