"""The band and the peak of a sum of wave systems, such as a wind sea and a swell."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Floats

# The default band. The tail is cut harder, because the cost of a solve goes as the shortest wavelength to the −2.
LEFT_OUT_BELOW = 0.001
LEFT_OUT_ABOVE = 0.04
# A small, short wind sea may lie wholly in that tail, and yet make most of the run-up on a hull that rides the swell.
# So the band also holds this much of every system that has at least that share of the surface's squared velocity.
_KEPT_OF_A_SYSTEM = 0.9
_LEAST_VELOCITY_SHARE = 0.01
# A buoy's noise floor reaches down to 0 Hz, where geometric bins are endless. So the band starts no lower than this
# fraction of the frequency that has that share of the energy below it.
_NOISE_FLOOR_ENDS_AT, _MOST_IN_NOISE_FLOOR = 0.8, 0.01
_PEAK_SEARCH_TAIL = 1e-4  # the share of the energy at each end that cannot hold the peak
_PEAK_SEARCH_BINS = 2000
_ROUNDING = 1e-9
_ALL_HZ = np.array([1e-12, 1e12])


@dataclass(frozen=True)
class WaveSystem:
    """`variance_below` gives the m² below each frequency (Hz)."""

    variance_below: Callable[[Floats], Floats]
    peak_hz: float

    @cached_property
    def variance(self) -> float:
        return float(self.variance_below(_ALL_HZ)[1])


def fraction_below(systems: Sequence[WaveSystem], frequency_hz: Floats) -> Floats:
    below = np.sum([system.variance_below(frequency_hz) for system in systems], axis=0)
    return below / sum(system.variance for system in systems)


def lowest_edge(quantile: Callable[[float], float]) -> float:
    """Of the default band. `quantile` gives the frequency (Hz) with a share of the energy below it."""
    return max(quantile(LEFT_OUT_BELOW), _NOISE_FLOOR_ENDS_AT * quantile(_MOST_IN_NOISE_FLOOR))


def default_band(systems: Sequence[WaveSystem]) -> tuple[float, float]:
    velocities = [system.variance * system.peak_hz**2 for system in systems]
    tops = [
        _quantile([system], _KEPT_OF_A_SYSTEM)
        for system, velocity in zip(systems, velocities, strict=True)
        if velocity >= _LEAST_VELOCITY_SHARE * sum(velocities)
    ]
    low = lowest_edge(lambda fraction: _quantile(systems, fraction))
    return low, max(_quantile(systems, 1 - LEFT_OUT_ABOVE), *tops)


def peak_hz(systems: Sequence[WaveSystem]) -> float:
    """Where the summed density is highest, or the middle of a flat top. A second search narrows the first's bin."""
    low, high = _quantile(systems, _PEAK_SEARCH_TAIL), _quantile(systems, 1 - _PEAK_SEARCH_TAIL)
    for _ in range(2):
        edges = np.geomspace(low, high, _PEAK_SEARCH_BINS + 1)
        density = np.diff(fraction_below(systems, edges)) / np.diff(edges)
        is_top = np.append(density >= density.max() * (1 - _ROUNDING), False)
        first = int(is_top.argmax())
        after_last = first + int(is_top[first:].argmin())
        is_flat = after_last - first > 2
        if is_flat:
            break
        low, high = edges[max(first - 1, 0)], edges[min(after_last + 1, len(density))]
    return float(edges[first] + edges[after_last]) / 2


def _quantile(systems: Sequence[WaveSystem], fraction: float) -> float:
    from scipy.optimize import brentq  # slow to load

    def excess(log_hz: float) -> float:
        return float(fraction_below(systems, np.exp([log_hz]))[0]) - fraction

    return math.exp(brentq(excess, *np.log(_ALL_HZ), xtol=1e-13))
