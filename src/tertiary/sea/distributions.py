"""From a file's directional bins or a buoy's moments to shares of energy on rays about 5° apart."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.sea.spreading import NEGLIGIBLE, RAY_STEP_DEG

MAX_RAYS = 75
_FINE_DEG = np.arange(0, 360, 0.5)
_NARROWEST = np.radians(0.5)  # what that grid resolves
_FEWEST_FOR_SERIES = 8  # directions; the five terms would fit any five
_SERIES_TOLERANCE = 2e-3  # of the peak density: room for values that were packed or printed to three digits
_MOMENTS_MET_WITHIN = 1e-3
_LONGEST_MOMENT = 1.01  # |c₁| is at most 1, but a file's rounding can pass that
_SECTOR_GAP = 1.5  # a step between directions this many times the next largest lies behind a sector
_DECIMALS = 4  # of a degree, to which two directions count as one


@dataclass(frozen=True, eq=False)
class Distribution:
    """Weights with a row for each frequency and a column for each compass bearing that waves come from.

    A row is NaN where the file does not give its directions.
    """

    from_deg: Floats
    weights: Floats

    def on_rays(self) -> "Distribution":
        """With rows that sum to 1, on the bearings that hold energy. Too many are gathered onto every fifth degree."""
        from_deg, shares = self.from_deg, _normalised(self.weights)
        if (shares > NEGLIGIBLE).any(axis=0).sum() > MAX_RAYS:
            coarse = np.arange(0, 360, RAY_STEP_DEG)
            apart = np.abs((from_deg[:, None] - coarse + 180) % 360 - 180)
            from_deg, shares = coarse, shares @ np.maximum(1 - apart / RAY_STEP_DEG, 0)  # this keeps the mean
        kept = (shares > NEGLIGIBLE).any(axis=0)
        return Distribution(from_deg[kept], _normalised(shares[:, kept]))


def direction_widths(directions: Floats) -> Floats:
    """The degrees that each direction stands for. 360° after 0° counts once, and a sector has no bin behind it."""
    first, gaps, _ = _gaps(directions)
    widths = np.zeros(directions.size)
    widths[first] = (gaps + np.roll(gaps, 1)) / 2
    return widths


def sector_ends(directions: Floats) -> list[int]:
    """The places of the two directions at which a sector ends. A whole circle has none."""
    first, _, behind = _gaps(directions)
    return [] if behind is None else [int(first[behind]), int(first[(behind + 1) % len(first)])]


def from_bins(from_deg: Floats, density: Floats) -> Distribution:
    """A density by frequency and direction, interpolated where its directions are 10° or more apart.

    The square root is interpolated, by monotone cubics: that adds no negative energy, none between empty bins, and
    next to no spread, which would lower the tertiary run-up.
    """
    from scipy.interpolate import PchipInterpolator  # slow to load

    first, gaps, behind = _gaps(from_deg)
    nodes, roots = np.round(from_deg[first], _DECIMALS) % 360, np.sqrt(density[:, first])
    if behind is not None:  # a sector falls to nothing within a bin of each end
        gap = (nodes[(behind + 1) % len(nodes)] - nodes[behind]) % 360
        step = min(gaps[behind], gap / 3)
        nodes = np.insert(nodes, behind + 1, nodes[behind] + [step, gap - step])
        roots = np.insert(roots, [behind + 1] * 2, 0.0, axis=1)
    spans = np.diff(nodes, append=nodes[0] + 360)
    counts = np.maximum(spans * MAX_RAYS // 360, 1).astype(int)
    fine = np.concatenate([node + span * np.arange(n) / n for node, span, n in zip(nodes, spans, counts, strict=True)])
    curve = PchipInterpolator(np.concatenate([nodes - 360, nodes, nodes + 360]), np.tile(roots, 3), axis=1)
    steps = np.repeat(spans / counts, counts)
    return Distribution(fine % 360, curve(fine) ** 2 * (steps + np.roll(steps, 1)) / 2)


def from_cartesian(towards_deg: Floats) -> Floats:
    """The bearing that waves come from, given where they travel in degrees anticlockwise from east."""
    return 270 - towards_deg


def from_spread(from_deg: Floats, spread_deg: Floats) -> Distribution:
    """cos²ˢ(θ/2) about each frequency's mean, with the circular spread σ = √(2 / (s + 1)) rad."""
    spread = np.radians(np.where(spread_deg >= 0, spread_deg, np.nan))
    s = np.maximum(2 / np.maximum(spread, _NARROWEST) ** 2 - 1, 0)
    half_angle = np.radians(_FINE_DEG - from_deg[:, None]) / 2
    weights = (np.cos(half_angle) ** 2) ** s[:, None]
    return Distribution(_FINE_DEG, np.where(np.isnan(half_angle), np.nan, weights))  # NaN⁰ would be 1


def from_moments(first: Complexes, second: Complexes) -> Distribution:
    """The distribution of most entropy with the means c₁ of exp(iθ) and c₂ of exp(2iθ), θ being the bearing.

    D ∝ 1 / |1 − φ₁ exp(−iθ) − φ₂ exp(−2iθ)|², with φ₁ = (c₁ − c₂ c₁*) / (1 − |c₁|²) and φ₂ = c₂ − c₁ φ₁ (Lygre and
    Krogstad 1986). Where c₂ is missing, or no distribution has both moments, it is cos²ˢ(θ/2) with the mean c₁.
    """
    turn = np.exp(-1j * np.radians(_FINE_DEG))
    with np.errstate(all="ignore"):
        phi1 = (first - second * first.conj()) / (1 - np.abs(first) ** 2)
        phi2 = second - first * phi1
        entropic = _normalised(np.abs(1 - phi1[:, None] * turn - phi2[:, None] * turn**2) ** -2.0)
        misfit = np.abs(entropic @ turn.conj() - first) + np.abs(entropic @ turn.conj() ** 2 - second)
        has_moments = misfit < _MOMENTS_MET_WITHIN
        length = np.where(np.abs(first) < _LONGEST_MOMENT, np.minimum(np.abs(first), 1), np.nan)
    plain = from_spread(np.angle(first, deg=True), np.degrees(np.sqrt(2 * (1 - length))))
    return Distribution(_FINE_DEG, np.where(has_moments[:, None], entropic, plain.weights))


def fourier_moments(from_deg: Floats, density: Floats) -> tuple[Floats, Complexes, Complexes] | None:
    """The sum over direction S and the moments c₁ and c₂ at each frequency, of a density per degree that is

        E(θ) = S (1 + 2 Re(c₁ exp(−iθ)) + 2 Re(c₂ exp(−2iθ))) / 360.

    None if the density is no such series, or has too few directions to tell.
    """
    angle = np.radians(from_deg)
    terms = np.column_stack([np.ones_like(angle), np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle)])
    if np.unique(from_deg % 360).size < _FEWEST_FOR_SERIES or sector_ends(from_deg) or not np.isfinite(density).all():
        return None
    fitted = np.linalg.lstsq(terms, density.T)[0]
    tolerance = _SERIES_TOLERANCE * density.max()
    mean, a1, b1, a2, b2 = fitted
    if np.abs(terms @ fitted - density.T).max() > tolerance or mean.min() < -tolerance:
        return None
    twice_mean = np.where(mean > 0, 2 * mean, np.nan)
    return 360 * np.maximum(mean, 0), (a1 + 1j * b1) / twice_mean, (a2 + 1j * b2) / twice_mean


def from_polar_moments(alpha1: Floats, r1: Floats, alpha2: Floats, r2: Floats) -> Distribution:
    """From D = (½ + r₁ cos(θ − α₁) + r₂ cos 2(θ − α₂)) / π, as NDBC writes it, with bearings in degrees."""
    return from_moments(r1 * np.exp(1j * np.radians(alpha1)), r2 * np.exp(2j * np.radians(alpha2)))


def _normalised(weights: Floats) -> Floats:
    total = weights.sum(axis=1, keepdims=True)
    return weights / np.where(total == 0, 1, total)


def _gaps(directions: Floats) -> tuple[np.ndarray, Floats, int | None]:
    """The distinct directions' places in ascending order, the step after each, and which step is behind a sector."""
    distinct, first = np.unique(np.round(directions, _DECIMALS) % 360, return_index=True)
    gaps = np.diff(distinct, append=distinct[0] + 360)
    if gaps.size < 2 or gaps.max() <= _SECTOR_GAP * np.sort(gaps)[-2]:
        return first, gaps, None
    behind = int(gaps.argmax())
    gaps[behind] = np.sort(gaps)[(gaps.size - 1) // 2]
    return first, gaps, behind
