"""The laws of a site's high seas, fitted to a scatter diagram. A series is binned first, so that both give the same."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.climate.laws import HeightLaw, PeriodLaw
from tertiary.errors import InputError

_FEWEST_BINS = 3
_SHAPES = (0.5, 4.0)
_LOG_DECAYS = (-2.0, 4.0)
_TOLERANCE = 1e-4
_HIGHEST_LOCATION = 0.98  # of the Hs at which the fit begins
_SHIFTED_SHARES, _TRUNCATED_SHARES = (0.7, 0.4), (0.2, 0.1)  # of the time: the highest seas that each law is tried on
_CLOSE_FIT = 0.02
_HIGH_SEAS = 0.1  # of the time
_RAREST_COMPARED = 1e-3  # of the time: 44 hours in five years
_NOISY_BELOW = 3e-3  # of the time; the scatter of a quantile grows as the root of its rarity
_PERIOD_POWERS = (0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
_FASTEST_GROWTH = 0.55  # of ln T with ln Hs; 0.5 keeps the steepness constant
_NARROWINGS = (0.0, 0.7)
_LEAST_DEVIATION = 0.04


@dataclass(frozen=True)
class HeightBins:
    """The bins of Hs that hold any seas, from the lowest. Each reaches to the next, and the highest is open."""

    lower: Floats
    probability: Floats

    @property
    def exceedance(self) -> Floats:
        """The share of the time with Hs above each lower bound."""
        return np.cumsum(self.probability[::-1])[::-1]

    def start_of_highest(self, share: float) -> int:
        """The highest bin from which on there is at least this share of the time."""
        return int(np.flatnonzero(self.exceedance >= share).max(initial=0))

    def starting_at(self, first: int) -> Self:
        return type(self)(self.lower[first:], self.probability[first:])


@dataclass(frozen=True)
class HeightFit:
    law: HeightLaw
    fitted_from: float
    """Hs, m."""
    misfit: float
    """The largest relative error in the Hs of the high seas, where rare ones count for less."""


def fit_heights(bins: HeightBins) -> HeightFit:
    """The fit to the widest range of the records that meets their high seas closely, or else the closest.

    A wide range gives the steadiest fit, and a narrow one follows a tail that differs from the body of the records. So
    the highest 70 % and 40 % of the time are tried with Weibull's law of three parameters, and then the highest 20 %
    and 10 % with a truncated one.
    """
    if len(bins.lower) <= _FEWEST_BINS or bins.lower[1] <= 0:
        raise InputError(
            f"the seas lie in only {len(bins.lower)} bins of Hs, and a tail needs at least {_FEWEST_BINS + 1}. Give "
            "narrower bins, or remove the key."
        )
    fits = []
    for share in (*_SHIFTED_SHARES, *_TRUNCATED_SHARES):
        # The law cannot start from a bin that has nothing below it.
        first = max(min(bins.start_of_highest(share), len(bins.lower) - _FEWEST_BINS), 1)
        fitted = bins.starting_at(first)
        law = _shifted_law(fitted) if share in _SHIFTED_SHARES else _truncated_law(fitted)
        fits.append(HeightFit(law, float(fitted.lower[0]), _misfit(law, fitted)))
        if fits[-1].misfit < _CLOSE_FIT:
            break
    return min(fits, key=lambda fit: fit.misfit)


def _shifted_law(bins: HeightBins) -> HeightLaw:
    """P(Hs > h) = P^(((h − location) / (u − location))^shape), where P is the share above the first bound u."""
    start = float(bins.lower[0])
    rarity = max(-np.log(bins.exceedance[0]), np.finfo(float).eps)

    def law_of(shape: float, location_over_start: float) -> HeightLaw:
        location = location_over_start * start
        return HeightLaw(float((start - location) / rarity ** (1 / shape)), shape, location)

    return _likeliest(law_of, (0, _HIGHEST_LOCATION), bins)


def _truncated_law(bins: HeightBins) -> HeightLaw:
    """P(Hs > h) = P exp(−decay ((h / u)^shape − 1)), where P is the share above the first bound u."""
    start, at_start = float(bins.lower[0]), float(bins.exceedance[0])

    def law_of(shape: float, log_decay: float) -> HeightLaw:
        decay = math.exp(log_decay)
        return HeightLaw(start / decay ** (1 / shape), shape, factor=at_start * math.exp(decay))

    return _likeliest(law_of, _LOG_DECAYS, bins)


def _likeliest(law_of: Callable[[float, float], HeightLaw], bounds: tuple[float, float], bins: HeightBins) -> HeightLaw:
    """Maximum likelihood for grouped data: Σ pᵢ ln(the law's probability of bin i) is greatest.

    `law_of` takes the shape and one more parameter, which lies within the bounds.
    """

    def unlikelihood(shape: float, other: float) -> float:
        within = -np.diff(law_of(shape, other).exceedance(bins.lower), append=0)
        return float(-bins.probability @ np.log(np.maximum(within, np.finfo(float).tiny)))

    def best_shape(other: float) -> float:
        return _least(lambda shape: unlikelihood(shape, other), _SHAPES)

    other = _least(lambda other: unlikelihood(best_shape(other), other), bounds)
    return law_of(best_shape(other), other)


def _least(function: Callable[[float], float], bounds: tuple[float, float]) -> float:
    from scipy.optimize import minimize_scalar  # slow to load

    return float(minimize_scalar(function, bounds=bounds, method="bounded", options={"xatol": _TOLERANCE}).x)


def _misfit(law: HeightLaw, bins: HeightBins) -> float:
    exceedance = bins.exceedance
    compared = (exceedance < _HIGH_SEAS) & (exceedance > _RAREST_COMPARED)
    errors = law.height(exceedance[compared]) / bins.lower[compared] - 1
    return float(np.max(abs(errors) / np.sqrt(1 + _NOISY_BELOW / exceedance[compared]), initial=0))


def fit_periods(hs: Floats, period: Floats, probability: Floats, is_highest: Booleans, reach: float) -> PeriodLaw:
    """The trends with Hs are fitted to all these seas, and the levels to the highest. The law serves up to `reach`."""
    log_period = np.log(period)
    slope, power = _growth(hs, log_period, probability, reach)
    residuals = log_period - slope * hs**power
    offset = float(np.average(residuals[is_highest], weights=probability[is_highest]))
    # Counting periods into bins of the width w adds w² / 12 to their variance (Sheppard's correction).
    steps = np.diff(np.unique(period))
    from_binning = (steps.min() / period) ** 2 / 12 if len(steps) else 0.0
    squares = (residuals - np.average(residuals, weights=probability)) ** 2 - from_binning
    narrowing = _narrowing(hs, squares, probability)
    # The scatter needs more records than the mean does, so every bin has a say in it.
    in_bin = np.unique(hs, return_inverse=True)[1]
    weights = probability / np.sqrt(np.bincount(in_bin, probability))[in_bin]
    variance = np.average(squares * hs ** (2 * narrowing), weights=weights)
    scatter = max(math.sqrt(max(variance, 0)), _LEAST_DEVIATION * reach**narrowing)
    return PeriodLaw(offset, slope, power, scatter, narrowing)


def _narrowing(hs: Floats, squares: Floats, probability: Floats) -> float:
    """The likeliest q in variance = s² / Hs^2q: with s² at its best for each, ln s² − 2q mean(ln Hs) is least."""

    def unlikelihood(narrowing: float) -> float:
        variance = max(np.average(squares * hs ** (2 * narrowing), weights=probability), np.finfo(float).tiny)
        return float(np.log(variance) - 2 * narrowing * np.average(np.log(hs), weights=probability))

    return _least(unlikelihood, _NARROWINGS) if np.average(squares, weights=probability) > 0 else 0.0


def _growth(hs: Floats, log_period: Floats, probability: Floats, reach: float) -> tuple[float, float]:
    """The b and c of ln T = a + b Hs^c, by least squares over the bins of Hs.

    Each bin weighs as the root of its probability, so that the high ones have a say. b is held so that T grows with Hs,
    and no faster than at a constant steepness.
    """
    heights, in_bin = np.unique(hs, return_inverse=True)
    share = np.bincount(in_bin, probability)
    means, weights = np.bincount(in_bin, probability * log_period) / share, np.sqrt(share)
    means -= np.average(means, weights=weights)
    fits = []
    for power in _PERIOD_POWERS:
        term = heights**power - np.average(heights**power, weights=weights)
        steepest = _FASTEST_GROWTH / (power * reach**power)  # d ln T / d ln Hs = b c Hs^c
        slope = float(np.clip(weights @ (term * means) / (weights @ term**2), 0, steepest))
        fits.append((weights @ (means - slope * term) ** 2, slope, power))
    _, slope, power = min(fits)
    return slope, power
