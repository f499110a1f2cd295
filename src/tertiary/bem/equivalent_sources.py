"""A few hundred point sources along the waterline that radiate the same propagating wave as thousands of panels."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import special
from scipy.linalg import cho_factor, cho_solve

from tertiary.arrays import Floats
from tertiary.bem.wave_part import modal_factor
from tertiary.hull import Hull
from tertiary.theory.dispersion import depth_profile

# Offsets from the hull, and the step along each, in units of the sources' spacing.
_INNER_ROW = (-1.5, 2.0)  # a single row could not radiate at the frequencies where the waterplane resonates
_CHECK_ROWS = ((0.5, 0.8), (2.0, 1.5), (6.0, 2.0))
_RIDGE = 1e-8  # keeps the strengths from growing large and cancelling
_TABLE_DENSITY = 300  # entries to the radian: linear interpolation is then good to 5e-6


def _along(shape: shapely.Geometry, step: float) -> Floats:
    """Evenly spaced points on every ring of a polygon or several."""
    rows = [np.empty((0, 2))]
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        count = max(4, round(ring.length / step))
        points = shapely.line_interpolate_point(ring, np.arange(count) / count, normalized=True)
        rows.append(shapely.get_coordinates(points))
    return np.concatenate(rows)


@dataclass(frozen=True, eq=False)
class EquivalentSources:
    """Source `positions` (M, 2), fitted by least squares at `checks` (T, 2); good from `clearance` metres outwards."""

    positions: Floats
    checks: Floats
    emphasis: Floats
    """Of each check. Close in, single panels show in the wave, and fitting those would spoil the rest."""
    clearance: float

    @classmethod
    def around(cls, hull: Hull, waterline_points: Floats, spacing: float) -> "EquivalentSources":
        """Sources at `waterline_points`, in a row inside them, and over any part of the hull that juts out below."""
        shape = hull.waterline.shape
        positions = [waterline_points, _along(shape.buffer(_INNER_ROW[0] * spacing), _INNER_ROW[1] * spacing)]
        checks = []
        centers = hull.panels.centers[:, :2]
        jutting = centers[~shapely.contains_xy(shape.buffer(0.15 * spacing), *centers.T)]
        if len(jutting):
            # Bulbs and pontoons radiate from under open water: cover them with cells, and check at the cells' corners.
            size, origin = 1.5 * spacing, np.array(shape.centroid.coords[0])
            cells = np.unique(np.floor((jutting - origin) / size + 0.37), axis=0) - 0.37
            positions.append(origin + size * (cells + 0.5))
            corners = origin + size * np.unique(
                np.concatenate([cells + step for step in np.ndindex(2, 2)]).round(6), axis=0
            )
            checks += [corners[~shapely.contains_xy(shape.buffer(0.5 * spacing), *corners.T)]]
            checks += [_along(shape.buffer(_CHECK_ROWS[0][0] * spacing), _CHECK_ROWS[0][1] * spacing)]
            shape = shapely.union_all([shape, shapely.multipoints(positions[-1]).buffer(0.75 * size, quad_segs=2)])
        checks += [_along(shape.buffer(offset * spacing), step * spacing) for offset, step in _CHECK_ROWS]
        points, clearance = np.concatenate(checks), _CHECK_ROWS[0][0] * spacing
        emphasis = np.maximum(shapely.distance(shapely.points(points), shape) / clearance, 1)
        return cls(np.concatenate(positions), points, emphasis, clearance)

    def _waves(self, sources: Floats, wavenumber: float) -> Floats:
        """J₀ and then Y₀ of k times the distance from each check to each of the `sources`, (2 T, S)."""
        from tertiary.bem.loops import hankel_pairs

        # The functions are smooth in the root of the distance, so a short table serves all the pairs.
        nearest, farthest = self.clearance / 2, float(np.hypot(*np.ptp(np.vstack([self.checks, sources]), axis=0)))
        count = _TABLE_DENSITY * int(10 + wavenumber * farthest)
        roots, step = np.linspace(np.sqrt(nearest), np.sqrt(farthest) * 1.001, count, retstep=True)
        table = np.column_stack([special.j0(wavenumber * roots**2), special.y0(wavenumber * roots**2)])
        waves = np.empty((2, len(self.checks), len(sources)), np.float32)
        hankel_pairs(self.checks, np.ascontiguousarray(sources.T), table, nearest, float(1 / step), waves)
        return waves.reshape(-1, len(sources))

    def strengths(self, centers: Floats, areas: Floats, omega: float, wavenumber: float, depth: float) -> Floats:
        """The matrix (M, panels) from source densities σⱼ to strengths qᵢ (m), such that Σᵢ qᵢ H₀⁽¹⁾(k|x − xᵢ|) is

        η(x) = (ω/2g) Σⱼ σⱼ sⱼ C(zⱼ) H₀⁽¹⁾(k|x − xⱼ|),   C = 2k cosh kh cosh k(z + h) / (2kh + sinh 2kh),

        the propagating term of John's (1950) series for the Green function. By Green's theorem, two rows of sources
        can do this with a real matrix, which halves the adjoint solves.
        """
        k = wavenumber
        gravity = omega**2 / (k * np.tanh(k * depth))
        weights = omega / (2 * gravity) * areas * modal_factor(k, depth) * depth_profile(k, centers[:, 2], depth)[0]

        emphasis = np.tile(self.emphasis, 2)[:, None]
        ours = emphasis * self._waves(self.positions, k)
        normal = ours.T @ ours
        normal[np.diag_indices_from(normal)] += _RIDGE * np.trace(normal) / len(normal)
        fit = cho_solve(cho_factor(normal, check_finite=False), (emphasis * ours).T, check_finite=False)
        # The panels of a wall stand above one another, and share their Hankel functions.
        columns, column = np.unique(centers[:, :2].round(12) @ np.array([1, 1j]), return_inverse=True)
        theirs = self._waves(np.column_stack([columns.real, columns.imag]), k)
        return (fit.astype(np.float32) @ theirs).take(column, axis=1) * weights.astype(np.float32)
