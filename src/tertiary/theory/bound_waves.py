"""Every term of a third-order sea, in blocks that a matrix product can sum."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.theory.second_order import Wave
from tertiary.theory.third_order import Transfer, bound_pair
from tertiary.theory.transfer import difference_transfer, first_harmonic, sum_transfer

_MOST_KEPT = 200  # components; the third-order terms take 24 N³ bytes, and a larger sea computes them at each use
_SIGNS = np.array([1.0, -1.0])[:, None, None]


@dataclass(frozen=True)
class Block:
    """The terms of phase θ_lead + θ_row ± θ_column. The arrays of `transfer` have the axes (sign, row, column).

    Index N, one past the last component, stands for no wave. With it the lower orders take the same form.
    """

    lead: int
    rows: slice
    transfer: Transfer


class BoundWaves:
    """The blocks of a flat list of distinct waves."""

    def __init__(self, waves: Wave, amplitude: Floats, method: str) -> None:
        self.waves, self.amplitude, self.method = waves, amplitude, method
        self.count = amplitude.size
        self._padded_k = np.pad([waves.kx, waves.ky], ((0, 0), (0, 1)))

    def blocks(self, order: int) -> Iterator[Block]:
        """All terms up to `order`."""
        linear_potential = self.waves.g / self.waves.omega
        yield self._own_phases(np.array([np.ones(self.count), linear_potential, linear_potential]))
        if order >= 2:
            yield self._pairs
        if order >= 3:
            yield self._first_harmonics
            yield from self._kept_triplets if self.count <= _MOST_KEPT else self._triplets()

    def wavevectors(self, block: Block) -> Floats:
        """kx and ky of a block's terms."""
        k = self._padded_k
        return (k[:, block.lead, None] + k[:, block.rows])[:, None, :, None] + _SIGNS * k[:, None, None, :-1]

    def _own_phases(self, parts: Floats) -> Block:
        both_signs = np.stack([parts, np.zeros_like(parts)], axis=1)
        return Block(self.count, slice(self.count, None), Transfer(*both_signs[:, :, None]))

    @cached_property
    def _pairs(self) -> Block:
        parts = np.stack([bound_pair(self.waves[:, None], other)[0] for other in (self.waves, -self.waves)], axis=1)
        return Block(self.count, slice(0, self.count), Transfer(*parts))

    @cached_property
    def _first_harmonics(self) -> Block:
        parts = np.array(first_harmonic(self.waves[:, None], self.waves, self.method))
        return self._own_phases(parts * (1 - np.eye(self.count) / 2) @ self.amplitude**2)

    @cached_property
    def _kept_triplets(self) -> list[Block]:
        return list(self._triplets())

    def _triplets(self) -> Iterator[Block]:
        waves = self.waves
        for lead in range(self.count):
            first, second = waves[lead], waves[lead:, None]
            sums = np.array(sum_transfer(first, second, waves))
            # The negative wave can stand in any of three places of an ordered triplet.
            differences = 3 * np.array(difference_transfer(first, second, waves, self.method))
            differences[:, cancelling(lead, self.count)] = 0
            parts = np.stack([sums, differences], axis=1)
            parts[:, :, 1:] *= 2  # rows before the lead are left out, being mirror images
            yield Block(lead, slice(lead, self.count), Transfer(*parts))


def cancelling(lead: int, count: int) -> Booleans:
    """Where θ_lead + θ_row − θ_column is one wave's own phase, for the rows from `lead` on."""
    columns = np.arange(count)
    return (columns == lead) | (columns == columns[lead:, None])
