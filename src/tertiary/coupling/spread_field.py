"""The outgoing energy of a spread sea, on grids too coarse to carry its waves.

Energy and direction are smooth. Near the hull they come from a small, fine grid; beyond it, from the sources'
circular harmonics, η = Σₙ cₙ Hₙ⁽¹⁾(kr) exp(inθ), on rings that widen with distance.
"""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import DTypeLike
from scipy import fft, sparse

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Grid, bilinear
from tertiary.coupling.outgoing import OutgoingWave, SourceField
from tertiary.coupling.sector import Sector
from tertiary.hankel import hankel0, hankel1
from tertiary.threads import for_each

_RING_RATIO = 1.1
_LARGEST_HANKEL = 1e11  # beyond it a harmonic's coefficient is round-off


def near_grid(radius: float, step: float) -> Grid:
    """The fine grid round sources that lie within `radius` (m) of its origin."""
    reach = max(1.2 * radius, radius + 4 * step) + step
    return Grid.covering(front=0, upwave=reach, end=reach, half_width=reach, step=step)


class FarField:
    """The waves of sources at `positions` (M, 2), on rings of `radii` (m) about the origin that enclose them."""

    def __init__(self, positions: Floats, wavenumber: Floats, radii: Floats, dtype: DTypeLike) -> None:
        size = wavenumber * np.hypot(*positions.T).max()
        highest = np.ceil(size + 3 * np.cbrt(size) + 6).astype(int)
        self.spokes = fft.next_fast_len(max(64, 3 * int(highest.max())))
        self._dtype, self._shape = np.dtype(dtype), (len(wavenumber), len(radii), self.spokes)
        self._angle = 2 * np.pi * np.arange(self.spokes) / self.spokes
        self._terms = []
        for k, top in zip(wavenumber, highest, strict=True):
            x = k * radii
            hankel = [hankel0(x), hankel1(x)]
            while len(hankel) < top + 2 and abs(hankel[-1][0]) < _LARGEST_HANKEL:
                hankel.append(2 * (len(hankel) - 1) / x * hankel[-1] - hankel[-2])
            order = np.arange(2 - len(hankel), len(hankel) - 1)
            value, above = (np.array(hankel)[np.abs(order) + shift].T for shift in (0, 1))
            radial = np.abs(order) / x[:, None] * value - above
            parts = np.stack([value, radial, 1j * order / x[:, None] * value]) * 1j ** np.abs(order)
            # The far-field pattern of each source has the harmonics (−i)ⁿ Jₙ(kr) exp(−inθ) (Jacobi–Anger).
            count = fft.next_fast_len(len(order) + 12)
            turn = 2 * np.pi * np.arange(count) / count
            pattern = np.exp(-1j * k * positions @ [np.cos(turn), np.sin(turn)])
            self._terms.append((order, fft.fft(pattern, norm="forward")[:, order], parts))

    def __call__(self, strengths: Complexes) -> Floats:
        """Energy, and that energy along its direction in x and y, (3, F, rings, spokes), for `strengths` (F, D, M)."""
        found = np.empty((3, *self._shape), np.empty(0, self._dtype).real.dtype)
        coefficients = [rows @ harmonics for rows, (_, harmonics, _) in zip(strengths, self._terms, strict=True)]

        def fill(n: int) -> None:
            order, _, parts = self._terms[n]
            modes = np.zeros((3, strengths.shape[1], *self._shape[1:]), self._dtype)
            modes[..., order] = parts[:, None] * coefficients[n][:, None, :]
            waves = fft.ifft(modes, norm="forward", overwrite_x=True)
            energy, radial, round_ = np.einsum("drs,cdrs->crs", waves[0].conj(), waves)
            direction = self._angle + np.arctan2(round_.imag, radial.imag)
            found[:, n] = energy.real * np.stack([np.ones_like(direction), np.cos(direction), np.sin(direction)])

        for_each(fill, range(len(strengths)))
        return found


class SpreadField:
    """The sources' wave on each sector's grid, up to `reach` (m) from the hull.

    `frame` has a grid that carries the waves; `waterplane` and the sources' `positions` are in its axes.
    As the lens ends at a distance and not at a grid's edge, a component meets the same one in any sector.
    """

    def __init__(
        self,
        sectors: Sequence[Sector],
        footprints: Sequence[Footprint],
        frame: Sector,
        waterplane: shapely.Geometry,
        positions: Floats,
        clearance: float,
        wavenumber: Floats,
        reach: float,
        dtype: DTypeLike,
    ) -> None:
        grid = near_grid(float(np.hypot(*positions.T).max()), frame.grid.dx)
        footprint, inner = Footprint.on(grid, waterplane), grid.half_width - grid.dy
        self._near = SourceField(grid, footprint, positions, clearance, wavenumber, dtype)
        rings = math.ceil(math.log(1 + (reach + inner) / inner, _RING_RATIO)) + 1
        radii = inner * _RING_RATIO ** np.arange(rings)
        self._far = FarField(positions, wavenumber, radii, dtype)
        self._sectors, self._heading, self._sampling = sectors, frame.heading, []
        spokes, outline = self._far.spokes, waterplane.convex_hull.simplify(grid.dx / 10)
        for sector, own in zip(sectors, footprints, strict=True):
            points = frame.locate(sector.nodes)
            radius, angle = np.maximum(np.hypot(*points.T), 1e-9 * inner), np.arctan2(points[:, 1], points[:, 0])
            weight = own.wet.ravel().copy()
            edge = (radius > reach - sector.grid.dx) & (radius < reach + inner + sector.grid.dx)
            gap = shapely.distance(shapely.points(points[edge]), outline)
            weight[edge] *= np.clip((reach - gap) / sector.grid.dx + 0.5, 0, 1)
            weight[radius >= reach + inner + sector.grid.dx] = 0

            near = bilinear(grid.locate(points), grid.shape)
            near_weight = weight * (radius < inner) / np.maximum(near @ footprint.wet.ravel(), 1e-6)
            place = np.column_stack([np.log(radius / inner) / math.log(_RING_RATIO), angle / (2 * np.pi) % 1 * spokes])
            far = bilinear(place, (rings, spokes), periodic=True)
            far = far @ sparse.diags_array(np.repeat(radii, spokes))  # energy times radius is nearly constant
            blocks = (near.multiply(near_weight[:, None]), far.multiply((weight * (radius >= inner) / radius)[:, None]))
            matrix = sparse.hstack(blocks, format="csr").astype(np.empty(0, dtype).real.dtype)
            matrix.eliminate_zeros()
            self._sampling.append(matrix)

    def __call__(self, strengths: Complexes) -> list[OutgoingWave]:
        """For `strengths` (F, D, M), each scaled by the root of its direction's share."""
        near, count = self._near(strengths), len(strengths)
        close = near.energy * np.stack([np.ones_like(near.beta), np.cos(near.beta), np.sin(near.beta)])
        samples = np.hstack([part.reshape(3 * count, -1) for part in (close, self._far(strengths))]).T.copy()
        waves = []
        for sector, sampling in zip(self._sectors, self._sampling, strict=True):
            energy, x, y = np.ascontiguousarray((sampling @ samples).T).reshape(3, count, *sector.grid.shape)
            cos, sin = math.cos(sector.heading - self._heading), math.sin(sector.heading - self._heading)
            waves.append(OutgoingWave(energy, np.arctan2(y * cos - x * sin, x * cos + y * sin)))
        return waves
