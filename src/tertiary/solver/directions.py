"""The directions that stand for a sea's rays in the lens, in fans that can each be marched as one."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.sea import Sea

_WIDEST = 60.001  # degrees from a fan's heading; the march's steps grow as 1 / cos of it
_BACK = 135.001  # degrees from the mean
_NEGLIGIBLE = 0.002  # of the energy: such a fan stays linear
_FEWEST, _MOST = 7, 25  # directions in the main fan
_BLUR = 3.0  # degrees; wider than half the gap between rays


@dataclass(frozen=True, eq=False)
class Fan:
    """D directions at each of F frequencies: `angle` (rad, from the heading) and `share` of that frequency's energy."""

    heading_deg: float
    angle: Floats
    share: Floats
    reach: float
    """The angle (rad) within which nearly all of its energy travels."""


def lens_weights(sea: Sea, k: Floats) -> Floats:
    """Each frequency's part in the lens goes as its steepness squared."""
    return (sea.amplitude * k) ** 2 / np.sum((sea.amplitude * k) ** 2)


def narrowest_spread(sea: Sea, k: Floats) -> float:
    """The standard deviation (rad) of a bell as sharp as the lens's sharpest direction. Crossing swells are narrow."""
    energy = lens_weights(sea, k) @ sea.shares
    gaps = (sea.rays_deg[:, None] - sea.rays_deg + 180) % 360 - 180
    peak = np.max(np.exp(-0.5 * (gaps / _BLUR) ** 2) @ energy) / energy.sum()
    return math.radians(_BLUR) * math.sqrt(max(1 / peak**2 - 1, 0))


def fans_of(sea: Sea, k: Floats, diameter: float, count: int | None) -> list[Fan]:
    """The sea's fans, the strongest first, which has `count` directions.

    By default there are enough that the beams which a hull of this `diameter` (m) reflects overlap.
    """
    offsets = (sea.rays_deg - sea.direction_deg + 180) % 360 - 180
    quarter = np.where(np.abs(offsets) > _BACK, 2, np.sign(offsets) * (np.abs(offsets) > _WIDEST))
    offsets = np.where(quarter == 2, offsets % 360, offsets)
    lens = lens_weights(sea, k)
    weights = np.maximum(lens @ sea.shares, sea.amplitude**2 @ sea.shares / np.sum(sea.amplitude**2))
    groups = [np.flatnonzero((quarter == each) & (weights > 0)) for each in (0, 1, -1, 2)]
    groups = [rays for rays in groups if weights[rays].sum() > _NEGLIGIBLE * weights.sum()]
    groups.sort(key=lambda rays: -round(weights[rays].sum(), 9))

    fans: list[Fan] = []
    main = weights[groups[0]].sum()
    for rays in groups:
        mean = np.average(offsets[rays], weights=weights[rays])
        heading = float(np.round(np.clip(mean, offsets[rays].max() - _WIDEST, offsets[rays].min() + _WIDEST), 9))
        angle = np.radians(offsets[rays] - heading)
        spread = math.radians(math.sqrt(np.average((offsets[rays] - mean) ** 2, weights=weights[rays])))
        count = count or int(np.clip(2 * round(2.25 + lens @ k * diameter * spread / 2) + 1, _FEWEST, _MOST))
        own = count if not fans else math.ceil(0.8 * count * (weights[rays].sum() / main) ** (1 / 3))
        reach = min(np.abs(angle).max(), math.radians(abs(mean - heading)) + 2 * spread)
        fans.append(Fan(sea.direction_deg + heading, *_gauss_rule(angle, sea.shares[:, rays], own), reach))
    return fans


def _gauss_rule(angle: Floats, shares: Floats, count: int) -> tuple[Floats, Floats]:
    """For each row of `shares`, `count` angles that keep its first 2 × `count` moments (Golub and Welsch 1969)."""
    if len(angle) <= count:
        return np.tile(angle, (len(shares), 1)), shares
    total = shares.sum(axis=1, keepdims=True)
    # A frequency may have its energy in fewer rays than the rule has angles, or in none.
    weights = shares / np.where(total > 0, total, 1) + 1e-9 * shares.sum(axis=0) / total.sum()
    powers = np.polynomial.chebyshev.chebvander(np.interp(angle, [angle.min(), angle.max()], [-1, 1]), count - 1)
    basis = np.linalg.qr(np.sqrt(weights)[:, :, None] * powers)[0]
    nodes, vectors = np.linalg.eigh(basis.swapaxes(1, 2) @ (angle[:, None] * basis))
    return nodes, total * vectors[:, 0] ** 2
