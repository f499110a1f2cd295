"""The few directions that stand for a spread sea's many rays in the lens.

An envelope is marched along one axis, which serves only waves that travel roughly that way. So the rays are sorted
into at most four fans: ahead, to the left, to the right and astern of the mean direction. Within a fan, Gauss's rule
chooses each frequency's directions and their shares of its energy.
"""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.sea import Sea

# Both lie just off whole degrees, so that round-off never decides a ray's fan.
_WIDEST_DEG = 60.001  # from a fan's heading; the march's steps grow as 1 / cos of it
_ASTERN_FROM_DEG = 135.001  # from the mean direction

_NEGLIGIBLE = 0.002  # of the energy: such a fan stays linear
_FEWEST, _MOST = 7, 25  # directions in the main fan
_DIRECTIONS_FOR_A_POINT = 5.5  # what the main fan would need if the hull had no size
_SIDE_FAN_DIRECTIONS = 0.8  # over the main fan's, for a fan as strong as it
_REACH_DEVIATIONS = 2
_BLUR_DEG = 3.0  # wider than half the gap between rays
_TRACE = 1e-9  # of the fan's mean spreading, added to each frequency's
_DIGITS = 9  # rounding to these makes mirrored and turned seas choose alike


@dataclass(frozen=True, eq=False)
class Fan:
    """D directions at each of F frequencies: `angle` (rad, from the heading) and `share` of that frequency's energy."""

    heading_deg: float
    angle: Floats
    share: Floats
    reach: float
    """The angle (rad) within which nearly all of its energy travels."""


def lens_weights(sea: Sea, k: Floats) -> Floats:
    """Each frequency's part in the lens, which goes as its steepness squared, (k a)². They sum to 1."""
    squared_steepness = (sea.amplitude * k) ** 2
    return squared_steepness / squared_steepness.sum()


def narrowest_spread(sea: Sea, k: Floats) -> float:
    """The standard deviation (rad) of a bell as sharp as the lens's sharpest direction. Crossing swells are narrow.

    A bell of deviation σ, seen through a Gaussian window of deviation b, shows the share p = b / √(σ² + b²) of its
    energy. So σ = b √(1/p² − 1), for the window that shows most.
    """
    energy = lens_weights(sea, k) @ sea.shares
    between_rays = _within_half_turn(sea.rays_deg[:, None] - sea.rays_deg)
    windows = np.exp(-0.5 * (between_rays / _BLUR_DEG) ** 2)
    most_shown = np.max(windows @ energy) / energy.sum()
    return math.radians(_BLUR_DEG) * math.sqrt(max(1 / most_shown**2 - 1, 0))


def fans_of(sea: Sea, k: Floats, diameter: float, count: int | None) -> list[Fan]:
    """The sea's fans, the strongest first, which has `count` directions.

    By default there are enough that the beams which a hull of this `diameter` (m) reflects overlap.
    """
    lens = lens_weights(sea, k)
    in_lens = lens @ sea.shares
    in_sea = sea.amplitude**2 @ sea.shares / np.sum(sea.amplitude**2)
    weights = np.maximum(in_lens, in_sea)  # a ray matters if it makes the lens, or if it is focused by it

    main, *others = _bundles(sea, weights)
    count = count or _directions_needed(lens @ k * diameter, main.spread)
    fans = [main.as_fan(sea, count)]
    for bundle in others:
        # The error of a fan's rule is weighed by its energy, so a weak fan can do with fewer directions.
        relative_strength = bundle.weights.sum() / main.weights.sum()
        fans.append(bundle.as_fan(sea, math.ceil(_SIDE_FAN_DIRECTIONS * count * relative_strength ** (1 / 3))))
    return fans


@dataclass(frozen=True)
class _Bundle:
    """The rays of one fan: their places among the sea's, their angles from its mean direction, and their weights."""

    rays: Integers
    offsets_deg: Floats
    weights: Floats

    @property
    def mean_deg(self) -> float:
        return float(np.average(self.offsets_deg, weights=self.weights))

    @property
    def spread(self) -> float:
        """The standard deviation, rad."""
        return math.radians(math.sqrt(np.average((self.offsets_deg - self.mean_deg) ** 2, weights=self.weights)))

    def as_fan(self, sea: Sea, count: int) -> Fan:
        # The heading is the mean, unless that would leave a ray too far to one side.
        limits = self.offsets_deg.max() - _WIDEST_DEG, self.offsets_deg.min() + _WIDEST_DEG
        heading_deg = float(np.round(np.clip(self.mean_deg, *limits), _DIGITS))
        ray_angles = np.radians(self.offsets_deg - heading_deg)
        bulk = math.radians(abs(self.mean_deg - heading_deg)) + _REACH_DEVIATIONS * self.spread
        angle, share = _gauss_rule(ray_angles, sea.shares[:, self.rays], count)
        return Fan(sea.direction_deg + heading_deg, angle, share, reach=min(np.abs(ray_angles).max(), bulk))


def _bundles(sea: Sea, weights: Floats) -> list[_Bundle]:
    """The rays ahead, to the left, to the right and astern, where they are not negligible; the strongest first."""
    offsets = _within_half_turn(sea.rays_deg - sea.direction_deg)
    ahead = np.abs(offsets) <= _WIDEST_DEG
    astern = np.abs(offsets) > _ASTERN_FROM_DEG
    abeam = ~ahead & ~astern
    sides = ahead, abeam & (offsets > 0), abeam & (offsets < 0), astern
    offsets = np.where(astern, offsets % 360, offsets)  # so that the fan astern is not cut in two

    bundles = []
    for side in sides:
        rays = np.flatnonzero(side & (weights > 0))
        if weights[rays].sum() > _NEGLIGIBLE * weights.sum():
            bundles.append(_Bundle(rays, offsets[rays], weights[rays]))
    return sorted(bundles, key=lambda bundle: -round(bundle.weights.sum(), _DIGITS))


def _directions_needed(size: float, spread: float) -> int:
    """For a hull of `size` kD, which reflects beams about 1 / kD wide, in a fan of this `spread` (rad).

    The count is odd, so that the fan's middle is among the directions.
    """
    wanted = _DIRECTIONS_FOR_A_POINT + size * spread
    nearest_odd = 2 * round((wanted - 1) / 2) + 1
    return int(np.clip(nearest_odd, _FEWEST, _MOST))


def _within_half_turn(angle_deg: Floats) -> Floats:
    return (angle_deg + 180) % 360 - 180


def _gauss_rule(angle: Floats, shares: Floats, count: int) -> tuple[Floats, Floats]:
    """For each row of `shares`, `count` angles and weights that keep its first 2 × `count` moments.

    Take the polynomials pᵢ that are orthonormal under the shares. The angles are the eigenvalues of the matrix
    Σ share · pᵢ θ pⱼ, and the weights are the squares of its eigenvectors' first entries (Golub and Welsch 1969).
    """
    if len(angle) <= count:
        return np.tile(angle, (len(shares), 1)), shares
    total = shares.sum(axis=1, keepdims=True)
    # A frequency may have its energy in fewer rays than the rule has angles, or in none.
    weights = shares / np.where(total > 0, total, 1) + _TRACE * shares.sum(axis=0) / total.sum()

    scaled = np.interp(angle, [angle.min(), angle.max()], [-1, 1])
    polynomials = np.polynomial.chebyshev.chebvander(scaled, count - 1)
    orthonormal, _ = np.linalg.qr(np.sqrt(weights)[:, :, None] * polynomials)
    nodes, vectors = np.linalg.eigh(orthonormal.swapaxes(1, 2) @ (angle[:, None] * orthonormal))
    return nodes, total * vectors[:, 0] ** 2
