"""What the water under a box's keel adds to G, by matching the flow on the curtain from its walls to the sea bed.

With the curtain shut, the box is a block on the sea bed, and the surface potential ψ gives the potential Bψ on the
curtain. Opened, the curtain passes the flow Z⁻¹Bψ, where Z is the sum of the impedances outside and under the hull. By
reciprocity that flow lifts the surface by Bᵀ Z⁻¹ B ψ, which is the change of G.

At each cell of the walls the flow is a sum of the functions (1 − t²)^(−1/3) C₂ₚ^(1/6)(t) of the height t in the gap c,
which have the right singularity at the bilge. On a vertical mode cos m(z + h) each projects as

    Fₚ(mc) = (−1)ᵖ J₂ₚ₊₁/₆(mc) / (mc)^(1/6)

but for a constant factor (Gegenbauer's integral). With λ = k² the eigenvalue of −Δ in 1/m²,

    Bₚ = I₂ₚ₊₁/₆(kc) / ((kc)^(1/6) cosh kh),    Zₚq = Σ over the modes of  weight · Fₚ Fq / (m² + λ)
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ive, jv

from tertiary.arrays import Floats
from tertiary.tank.cells import REACH, Axis, Cells, Field
from tertiary.tank.laplacian import eigenvalues, plan_eigenvalues
from tertiary.tank.resolvents import Readings, ResolventReader, WallReadings, between, capacitance, cosines, wall_jumps

_POLES = 14
_ORDER = 1 / 6  # of the Gegenbauer polynomials, for a corner of 270°
_FEWEST_FUNCTIONS, _MOST_FUNCTIONS = 4, 12
_MODES_IN_GAP = 2000  # the sums over the modes then lack about this number to the power −4/3
_SAMPLES = 200
_NEARLY_UNIFORM = 1e-4  # over the gap: stands in for m = 0, whose impedance is infinite unless the net flow is zero
_ON_WALL = np.array([1225, -245, 49, -5]) / 1024
"""Weights on the cells next to a wall for the value on it, to eighth order, of a field that is mirrored there."""


def _function_count(depth: float, draught: float) -> int:
    """The flow changes over about a draught below the bilge, and P functions resolve about c / P² there."""
    return int(np.clip(math.ceil(1.5 * math.sqrt(depth / draught - 1)), _FEWEST_FUNCTIONS, _MOST_FUNCTIONS))


def curtain_bytes(cells: Cells, depth: float, draught: float) -> int:
    """While it is built: a matrix for each pole, and about five copies of Z, in double precision."""
    return 8 * (_POLES * (2 * REACH + 2) + 5 * _function_count(depth, draught) ** 2) * cells.wall_cells**2


@dataclass(frozen=True, eq=False)
class _Modes:
    """The vertical modes on one side of the curtain."""

    wavenumbers: Floats
    """m, in 1/m."""
    products: Floats
    """(P × P, modes): weight · Fₚ Fq."""

    @classmethod
    def outside(cls, depth: float, gap: float, functions: int) -> "_Modes":
        """They vanish on the surface, since ψ is given there."""
        count = min(round(_MODES_IN_GAP * depth / gap), 10 * _MODES_IN_GAP)
        return cls._projected((np.arange(count) + 0.5) * np.pi / depth, np.full(count, 2 / depth), gap, functions)

    @classmethod
    def under_hull(cls, gap: float, functions: int) -> "_Modes":
        wavenumbers, weights = np.arange(_MODES_IN_GAP) * np.pi / gap, np.full(_MODES_IN_GAP, 2 / gap)
        wavenumbers[0], weights[0] = _NEARLY_UNIFORM / gap, 1 / gap
        return cls._projected(wavenumbers, weights, gap, functions)

    @classmethod
    def _projected(cls, wavenumbers: Floats, weights: Floats, gap: float, functions: int) -> "_Modes":
        p = np.arange(functions)[:, None]
        projections = (-1) ** p * jv(2 * p + _ORDER, wavenumbers * gap) / (wavenumbers * gap) ** _ORDER
        return cls(wavenumbers, (projections[:, None] * projections * weights).reshape(functions**2, -1))

    def impedance(self, eigenvalue: Floats) -> Floats:
        """Z at each λ, as (P × P, values)."""
        parts = np.array_split(eigenvalue, 1 + len(eigenvalue) // _SAMPLES)
        return np.hstack([self.products @ (1 / (self.wavenumbers[:, None] ** 2 + part)) for part in parts])

    def missed_by_cells(self, size: float) -> Floats:
        """The part (P × P) of a wall's own impedance that cells of this size (m) are too coarse for.

        A straight wall answers a mode with 1/m = (2/π) ∫ dk / (m² + k²). The cells end that integral at k = π / size,
        and have their own λ(k) and their own value τ(k) of a cosine on the wall.
        """
        line = Axis(_SAMPLES, size)
        k, m = np.pi * np.arange(line.count) / line.end, self.wavenumbers[:, None]
        on_wall = np.cos(np.outer(k * size, np.arange(REACH) + 0.5)) @ _ON_WALL
        within = np.mean(1 / (m**2 + k**2) - on_wall**2 / (m**2 + eigenvalues(line)), axis=1) * np.pi / size
        beyond = np.arctan(self.wavenumbers * size / np.pi) / self.wavenumbers
        return self.products @ (2 / np.pi * (within + beyond))


def _potential_on_curtain(eigenvalue: Floats, depth: float, gap: float, functions: int) -> Floats:
    """B at each λ > 0, as (P, values). It is written with exp(−kc) I(kc), so that nothing overflows."""
    k, p = np.sqrt(eigenvalue), np.arange(functions)[:, None]
    decay = 2 * np.exp(-k * (depth - gap)) / (1 + np.exp(-2 * k * depth))
    return ive(2 * p + _ORDER, k * gap) / (k * gap) ** _ORDER * decay


def _value_on_wall(axis: Axis, wall: int, side: int) -> Floats:
    """Of each cosine, from the cells after the wall (`side` is 1) or before it (−1)."""
    first = wall if side > 0 else wall - 1
    return cosines(axis, range(first, first + side * REACH, side)) @ _ON_WALL


def _outer_values(normal: Axis, tangent: Axis) -> Readings:
    stencils = [_value_on_wall(normal, wall, -1 if wall == normal.solid.start else 1) for wall in normal.walls]
    return Readings(normal, tangent, np.ones((1, normal.count)), np.array(stencils))


def _inner_values(normal: Axis, tangent: Axis) -> Readings:
    """The same walls from inside, for a spectrum of the box's own plan."""
    inner, start = _inside(normal), normal.solid.start
    stencils = [_value_on_wall(inner, wall - start, 1 if wall == start else -1) for wall in normal.walls]
    return Readings(inner, _inside(tangent), np.ones((1, inner.count)), np.array(stencils))


def _inside(axis: Axis) -> Axis:
    return Axis(len(axis.solid), axis.size, solid=range(len(axis.solid)))


def _pole_weights(values: Floats, samples: Floats, shifts: Floats, scale: Floats) -> Floats:
    """The w (functions, shifts) for which Σ w / (λ + s) follows `values` at the `samples` of λ, relative to `scale`."""
    terms = shifts / (samples[:, None] + shifts) / scale[:, None]
    return np.linalg.lstsq(terms, (values / scale).T)[0].T * shifts


class Curtain:
    """Bᵀ Z⁻¹ B, for a box of this `draught` in water of this `depth`, in m."""

    def __init__(self, cells: Cells, depth: float, draught: float) -> None:
        gap, functions = depth - draught, _function_count(depth, draught)
        outside = _Modes.outside(depth, gap, functions)
        plan = plan_eigenvalues(cells)

        # Outside, B and Z are fitted on poles, because only resolvents are known with the block in place.
        first_pole = outside.wavenumbers[0] ** 2
        shifts = np.geomspace(first_pole, 10 * max(plan.max(), 10 * first_pole), _POLES)
        samples = np.geomspace(1e-3 * min(first_pole, plan.max()), plan.max(), _SAMPLES)
        potential, impedance = _potential_on_curtain(samples, depth, gap, functions), outside.impedance(samples)
        potential_weights = _pole_weights(potential, samples, shifts, np.ones(_SAMPLES))
        impedance_weights = _pole_weights(impedance, samples, shifts, impedance[0])

        jumps = wall_jumps(cells)
        values = _outer_values(cells.along, cells.across), _outer_values(cells.across, cells.along)
        from_jumps, by_pole = zip(*(_with_block(values, 1 / (plan + shift), jumps) for shift in shifts), strict=True)

        under_hull = _Modes.under_hull(gap, functions)
        total = np.tensordot(impedance_weights, by_pole, 1) + _impedance_under_hull(cells, under_hull)
        sizes = np.concatenate([np.full(each.size, each.normal.size) for each in values])
        for size in np.unique(sizes):
            own = np.flatnonzero(sizes == size)
            total[:, own, own] += size * (outside.missed_by_cells(size) + under_hull.missed_by_cells(size))[:, None]
        total = total.reshape(functions, functions, len(sizes), len(sizes)).swapaxes(1, 2)

        self._jumps, self._values = ResolventReader(jumps, shifts), ResolventReader(values, shifts)
        self._from_jumps = np.array(from_jumps, dtype=np.float32)
        self._potential_weights = potential_weights.astype(np.float32)
        self._admittance = np.linalg.inv(total.reshape(functions * len(sizes), -1)).astype(np.float32)

    def __call__(self, spectrum: Field) -> Field:
        """From the spectrum of ψ to that of the added vertical velocity."""
        jumps = self._jumps.read(spectrum)
        on_walls = self._values.read(spectrum) + (self._from_jumps @ jumps[:, :, None])[:, :, 0]
        potential = self._potential_weights @ on_walls
        flow = (self._admittance @ potential.ravel()).reshape(potential.shape)
        sources = self._potential_weights.T @ flow
        return self._values.spread(sources) + self._jumps.spread((sources[:, None] @ self._from_jumps)[:, 0])


def _with_block(values: WallReadings, resolvent: Floats, jumps: WallReadings) -> tuple[Floats, Floats]:
    """For the values T on the walls: −T R Dᵀ K, and T (s − Δ)⁻¹ Tᵀ with the block in place."""
    values_of_jumps = between(values, resolvent, jumps)
    from_jumps = -values_of_jumps @ capacitance(jumps, resolvent)
    return from_jumps, between(values, resolvent, values) + from_jumps @ values_of_jumps.T


def _impedance_under_hull(cells: Cells, modes: _Modes) -> Floats:
    """(P × P, wall cells, wall cells). The box's plan is a rectangle, so its own cosine transform is exact."""
    values = _inner_values(cells.along, cells.across), _inner_values(cells.across, cells.along)
    plan = plan_eigenvalues(Cells(_inside(cells.along), _inside(cells.across)))
    return np.array([between(values, each.reshape(plan.shape), values) for each in modes.impedance(plan.ravel())])
