"""The outgoing wave on the grid, from point sources: η(x) = Σⱼ qⱼ H₀⁽¹⁾(k |x − xⱼ|).

The sources are spread on the nearest nodes, and one FFT convolution then gives the sum at every node. Next to the
sources, where the spreading shows, the sum is taken directly.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike
from scipy import fft
from scipy.sparse import csr_array

from tertiary.arrays import Booleans, Complexes, Floats, Integers
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Grid
from tertiary.hankel import hankel0, hankel1
from tertiary.threads import for_each

_STENCIL = np.arange(-2, 4)  # six-point Lagrange: good to 0.1 % at eight points per wavelength
_TABLE_DENSITY = 150  # entries to the radian: linear interpolation is then good to 2e-5
_LEAST_TABLE_RADIANS = 10  # for the singularity at the source, however long the wave
_PAIRS_AT_A_TIME = 1 << 14  # their waves then stay in the processor's cache
_NEAR = np.arange(-3, 5)  # nodes, from a source's cell, that are summed directly


@dataclass(frozen=True)
class OutgoingWave:
    """The `energy` of each frequency over the incident one (zero inside the waterline), and the direction `beta` of
    Im(η* ∇η) in radians from the grid's x. Each is summed over incident directions, and shaped (F, nx, ny)."""

    energy: Floats
    beta: Floats


def _lagrange_weights(t: Floats) -> Floats:
    weights = np.ones((len(t), len(_STENCIL)))
    for column, node in enumerate(_STENCIL):
        for other in _STENCIL[node != _STENCIL]:
            weights[:, column] *= (t - other) / (node - other)
    return weights


def _near_nodes(grid: Grid, cells: Integers) -> Booleans:
    near = np.zeros(grid.shape, bool)
    i = np.clip(cells[:, :1] + _NEAR, 0, grid.nx - 1)
    j = np.clip(cells[:, 1:] + _NEAR, 0, grid.ny - 1)
    near[i[:, :, None], j[:, None, :]] = True
    return near


class DirectSum:
    """The waves of sources at `positions` (M, 2), summed one by one at `points` (P, 2) near the hull.

    The sources stand for the hull's wave only from `clearance` (m) outwards; nearer points take the value there.
    The waves of the pairs are looked up afresh in every call. Keeping them would take a gigabyte for a ship, and
    reading them back from memory is no quicker.
    """

    def __init__(
        self,
        points: Floats,
        footprint: Footprint,
        positions: Floats,
        clearance: float,
        wavenumber: Floats,
        dtype: DTypeLike = np.complex128,
    ) -> None:
        self._dtype, real = np.dtype(dtype), np.empty(0, dtype).real.dtype
        offset = footprint.cleared(points, clearance)[:, None, :] - positions
        distance = np.maximum(np.hypot(offset[..., 0], offset[..., 1]), clearance / 2)
        self._inward = np.moveaxis(-offset / distance[..., None], -1, 0).astype(real, order="C")

        # The waves are smooth in the root of the distance, so a short table serves all the pairs.
        nearest, farthest = clearance / 2, distance.max(initial=clearance) * (1 + 1e-5)
        self._place = ((np.sqrt(distance) - np.sqrt(nearest)) / (np.sqrt(farthest) - np.sqrt(nearest))).astype(real)
        self._tables = []
        for k in wavenumber:
            entries = _TABLE_DENSITY * int(_LEAST_TABLE_RADIANS + k * farthest)
            kr = k * np.linspace(np.sqrt(nearest), np.sqrt(farthest), entries) ** 2
            self._tables.append(np.stack([hankel0(kr), hankel1(kr)], axis=1).astype(dtype).view(real))

    def __call__(self, strengths: Complexes) -> tuple[Complexes, Floats]:
        """Elevation (F, D, P), and the direction (F, P) of all D together, for `strengths` (F, D, M)."""
        from tertiary.coupling.loops import source_waves

        points, sources = self._place.shape
        sums = np.zeros((len(strengths), points, 3, strengths.shape[1]), self._dtype)
        step = max(1, _PAIRS_AT_A_TIME // sources)

        def fill(n: int) -> None:
            columns = np.ascontiguousarray(strengths[n].T, self._dtype)
            if not columns.any():
                return
            work_space = np.empty((step, 3, sources), self._dtype)
            for start in range(0, points, step):
                waves = work_space[: points - start]
                source_waves(self._tables[n], self._place, self._inward, start, waves.view(self._place.dtype))
                np.matmul(
                    waves.reshape(-1, sources), columns, out=sums[n, start : start + step].reshape(3 * len(waves), -1)
                )

        for_each(fill, range(len(strengths)))
        elevation, *slopes = np.moveaxis(sums, 2, 0)
        flux_x, flux_y = ((elevation.conj() * slope).imag.sum(axis=-1) for slope in slopes)
        return elevation.swapaxes(1, 2), np.arctan2(flux_y, flux_x)


class SourceField:
    """The waves of sources at fixed `positions` (M, 2), for any strengths, at each of F wavenumbers."""

    def __init__(
        self,
        grid: Grid,
        footprint: Footprint,
        positions: Floats,
        clearance: float,
        wavenumber: Floats,
        dtype: DTypeLike = np.complex128,
    ) -> None:
        self._grid, self._dtype = grid, np.dtype(dtype)
        self._real = np.empty(0, dtype).real.dtype
        self._wet = footprint.wet.astype(self._real)

        place = grid.locate(positions)
        cells = np.floor(place + 1e-9).astype(int)
        corner = cells.min(axis=0) + _STENCIL[0]
        self._patch = patch = tuple(cells.max(axis=0) + _STENCIL[-1] + 1 - corner)
        along, across = (_lagrange_weights(t) for t in (place - cells).T)
        i, j = (cells - corner).T[:, :, None] + _STENCIL
        nodes = (i[:, :, None] * patch[1] + j[:, None, :]).ravel()
        weights = (along[:, :, None] * across[:, None, :]).ravel().astype(self._real)
        sources = np.repeat(np.arange(len(positions)), len(_STENCIL) ** 2)
        self._spread = csr_array((weights, (nodes, sources)), shape=(patch[0] * patch[1], len(positions)))

        # One more node on every side of the grid, for the slope of the phase.
        self._padded = tuple(fft.next_fast_len(n + p + 1) for n, p in zip(grid.shape, patch, strict=True))
        steps_x, steps_y = (np.abs(np.arange(n) - p - c) for n, p, c in zip(self._padded, patch, corner, strict=True))
        distance = np.hypot(grid.dx * np.arange(steps_x.max() + 1)[:, None], grid.dy * np.arange(steps_y.max() + 1))
        distance[0, 0] = grid.dx  # any finite value: it reaches only nodes that are summed directly

        self._near = np.nonzero(_near_nodes(grid, cells) & (footprint.wet > 0))
        self._direct = DirectSum(grid.points(*self._near), footprint, positions, clearance, wavenumber, dtype)
        self._kernel = np.empty((len(wavenumber), *self._padded), self._dtype)

        def prepare(n: int) -> None:
            k = wavenumber[n]
            self._kernel[n] = fft.fft2(hankel0(k * distance).astype(self._dtype)[np.ix_(steps_x, steps_y)])

        for_each(prepare, range(len(wavenumber)))

    def __call__(self, strengths: Complexes, each: Callable[[int, Complexes], None] | None = None) -> OutgoingWave:
        """The wave of `strengths` (F, D, M). `each` is shown every frequency's index and elevation (D, nx, ny)."""
        from tertiary.coupling.loops import energy_and_direction

        shape = (len(strengths), *self._grid.shape)
        wave = OutgoingWave(np.empty(shape, self._real), np.empty(shape, self._real))
        by_source = np.ascontiguousarray(strengths.reshape(-1, strengths.shape[2]).T, self._dtype)
        # A real matrix acts on the real and imaginary parts alike.
        patches = (self._spread @ by_source.view(self._real)).view(self._dtype).T
        patches = patches.reshape(*strengths.shape[:2], *self._patch)
        near_elevation, near_beta = self._direct(strengths)

        def fill(n: int) -> None:
            eta = np.ascontiguousarray(self._convolved(n, patches[n]))
            energy_and_direction(eta.view(self._real), self._grid.dx / self._grid.dy, wave.energy[n], wave.beta[n])
            i, j = self._near
            wave.energy[n, i, j], wave.beta[n, i, j] = np.sum(np.abs(near_elevation[n]) ** 2, axis=0), near_beta[n]
            wave.energy[n] *= self._wet
            if each is not None:
                eta[:, i + 1, j + 1] = near_elevation[n]
                each(n, eta[:, 1:-1, 1:-1])

        for_each(fill, range(len(strengths)))
        return wave

    def _convolved(self, n: int, patches: Complexes) -> Complexes:
        grid, (skip_x, skip_y) = self._grid, (size - 1 for size in self._patch)
        spectrum = fft.fft(fft.fft(patches, self._padded[0], axis=1), self._padded[1], axis=2)
        spectrum *= self._kernel[n]
        rows = fft.ifft(spectrum, axis=1, overwrite_x=True)[:, skip_x : skip_x + grid.nx + 2]
        return fft.ifft(rows, axis=2, overwrite_x=True)[:, :, skip_y : skip_y + grid.ny + 2]
