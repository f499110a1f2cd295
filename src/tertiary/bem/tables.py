"""The wave part of the Green function at one frequency, tabulated for the compiled loop."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.bem import wave_part
from tertiary.bem.near_pairs import NearPairs

# A distance R has the row a √(R/ℓ) + b kR, and a height v the column c √(|v|/ℓ). The roots crowd the nodes towards the
# singularity at the free surface. ℓ is the least of 1/k, the depth and the hull's size.
_ROOT_ROWS, _EVEN_ROWS, _ROOT_COLUMNS = 40.0, 20.0, 60.0
_FIRST_ROW = 0.3  # stands for R = 0, where the function has a logarithm
_MOST_NODES = 3e6  # a hull over some fifty wavelengths long gets a coarser table


@dataclass(frozen=True)
class WaveAtHull:
    """The waves of one frequency round one hull. SI units."""

    wavenumber: float
    depth: float
    draught: float
    hull_size: float

    @property
    def deep_wavenumber(self) -> float:
        """ω²/g"""
        return self.wavenumber * math.tanh(self.wavenumber * self.depth)


@dataclass(frozen=True, eq=False)
class WaveTables:
    """`wave_part`'s A and B as (rows, columns, 3), for a range of horizontal distances."""

    constants: Floats
    by_sum: Floats
    by_difference: Floats
    shortest: float
    """The distance of the first row, m."""

    @classmethod
    def covering(cls, water: WaveAtHull, nearest: float, farthest: float) -> "WaveTables":
        k, depth = water.wavenumber, water.depth
        scale = math.sqrt(min(1 / k, depth, water.hull_size))
        root, even, rate = _ROOT_ROWS / scale, _EVEN_ROWS * k, _ROOT_COLUMNS / scale
        span = farthest - nearest
        nodes = (root * math.sqrt(span) + even * span) * rate * math.sqrt(2 * water.draught)
        root, even, rate = (each * min(math.sqrt(_MOST_NODES / nodes), 1) for each in (root, even, rate))
        first, last = (math.floor(root * math.sqrt(distance) + even * distance) for distance in (nearest, farthest))
        rows = np.maximum(np.arange(first, last + 3), _FIRST_ROW)
        distances = (2 * rows / (root + np.sqrt(root**2 + 4 * even * rows))) ** 2
        sums, differences = (
            (np.arange(math.floor(rate * math.sqrt(height)) + 3) / rate) ** 2
            for height in (2 * water.draught, water.draught)
        )
        if math.isinf(depth):
            by_sum, by_difference = wave_part.deep(distances, -sums, k), np.empty((3, 0, 0))
        else:
            by_sum, by_difference = wave_part.finite(distances, -sums, differences, k, depth)
        constants = np.array([water.deep_wavenumber, depth, root, even, first, rate], np.float32)
        by_sum, by_difference = (np.moveaxis(part, 0, 2).astype("f4", order="C") for part in (by_sum, by_difference))
        return cls(constants, by_sum, by_difference, float(distances[0]))

    def influence(self, pairs: NearPairs, strip: slice) -> Floats:
        """Real parts of the potential and normal velocity of unit source densities, as (sources, 2, receivers)."""
        from tertiary.bem.loops import influence

        sources, starts = pairs.sources[strip], pairs.starts[strip.start :]
        out = np.empty((len(sources), 2, pairs.receivers.shape[1]), np.float32)
        tables = (self.constants, self.by_sum, self.by_difference)
        influence(sources, pairs.receivers, *tables, starts, pairs.indices, pairs.values, out)
        return out
