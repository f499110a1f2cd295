"""The outgoing wave on the grid, from point sources: η(x) = Σⱼ qⱼ H₀⁽¹⁾(k |x − xⱼ|).

The sources are spread on the nearest nodes, and one FFT convolution then gives the sum at every node. Next to the
sources, where the spreading shows, the sum is taken directly.
"""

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
_NEAR = np.arange(-3, 5)  # nodes, from a source's cell, that are summed directly


@dataclass(frozen=True)
class OutgoingWave:
    """Complex `elevation` over the incident amplitude, its squared modulus `energy` (zero inside the waterline),
    and the direction `beta` of Im(η* ∇η) in radians from the incident wave's. Each is shaped (N, nx, ny)."""

    elevation: Complexes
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


def _phase_slope(ahead: Complexes, behind: Complexes, step: float) -> Floats:
    """Slope of the phase between neighbouring nodes; exact for a plane wave, unlike a difference of η."""
    turn = behind.conj()
    turn *= ahead
    slope = np.arctan2(np.ascontiguousarray(turn.imag), np.ascontiguousarray(turn.real))
    slope *= 1 / step
    return slope


class DirectSum:
    """The waves of sources at `positions` (M, 2), summed one by one at `points` (P, 2) near the hull.

    The sources stand for the hull's wave only from `clearance` (m) outwards; nearer points take the value there.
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
        offset = footprint.cleared(points, clearance)[:, None, :] - positions
        reach = np.maximum(np.hypot(offset[..., 0], offset[..., 1]), clearance / 2)
        self._inward = np.moveaxis(-offset / reach[..., None], -1, 0).astype(np.empty(0, dtype).real.dtype, order="C")
        self._hankel = np.empty((len(wavenumber), 2, *reach.shape), dtype)

        def prepare(n: int) -> None:
            self._hankel[n] = hankel0(wavenumber[n] * reach), hankel1(wavenumber[n] * reach)

        for_each(prepare, range(len(wavenumber)))

    def __call__(self, n: int, strengths: Complexes) -> tuple[Complexes, Floats]:
        """Elevation and direction of component `n`, for its `strengths` (M,)."""
        # einsum, as BLAS would start threads of its own inside ours.
        elevation = np.einsum("pm,m->p", self._hankel[n, 0], strengths)
        radial = self._hankel[n, 1] * strengths
        radial *= elevation.conj()[:, None]
        flux = np.einsum("dpm,pm->dp", self._inward, np.ascontiguousarray(radial.imag))
        return elevation, np.arctan2(flux[1], flux[0])


class SourceField:
    """The waves of sources at fixed `positions` (M, 2), for any strengths, at each of N wavenumbers."""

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
        weights = (along[:, :, None] * across[:, None, :]).ravel()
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

    def __call__(self, strengths: Complexes) -> OutgoingWave:
        """The wave of `strengths` (N, M)."""
        shape = (len(strengths), *self._grid.shape)
        wave = OutgoingWave(np.empty(shape, self._dtype), np.empty(shape, self._real), np.empty(shape, self._real))
        patches = (self._spread @ strengths.T).T.reshape(-1, *self._patch).astype(self._dtype)
        strengths = strengths.astype(self._dtype)
        for_each(lambda n: self._fill(wave, n, patches[n], strengths[n]), range(len(strengths)))
        return wave

    def _fill(self, wave: OutgoingWave, n: int, patch: Complexes, strengths: Complexes) -> None:
        grid, (skip_x, skip_y) = self._grid, (size - 1 for size in self._patch)
        spectrum = fft.fft(fft.fft(patch, self._padded[0], axis=0), self._padded[1], axis=1)
        spectrum *= self._kernel[n]
        rows = fft.ifft(spectrum, axis=0, overwrite_x=True)[skip_x : skip_x + grid.nx + 2]
        eta = fft.ifft(rows, axis=1, overwrite_x=True)[:, skip_y : skip_y + grid.ny + 2]
        slope_x = _phase_slope(eta[1:, 1:-1], eta[:-1, 1:-1], grid.dx)
        slope_y = _phase_slope(eta[1:-1, 1:], eta[1:-1, :-1], grid.dy)
        np.arctan2(slope_y[:, 1:] + slope_y[:, :-1], slope_x[1:] + slope_x[:-1], out=wave.beta[n])
        wave.elevation[n] = eta[1:-1, 1:-1]
        wave.elevation[n][self._near], wave.beta[n][self._near] = self._direct(n, strengths)

        energy = np.abs(wave.elevation[n], out=wave.energy[n])
        energy *= energy
        energy *= self._wet
