"""The solves of a sea that depend on neither its height nor the damping. They are kept in memory and on disk."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes
from tertiary.bem.cache import ResponseCache
from tertiary.second_order.assisting import Assisting, scattered_bound_waves
from tertiary.second_order.first_order import Flows, solve_flows
from tertiary.second_order.lumped_sea import LumpedSea
from tertiary.second_order.model import Model


def cached(cache: ResponseCache | None, name: str, shape: tuple[int, int], solve: Callable[[], Complexes]) -> Complexes:
    key = hashlib.sha256(name.encode()).hexdigest()[:40]
    rows = None if cache is None else cache.load(key, shape)
    if rows is None:
        rows = solve().astype(np.complex64, copy=False)
        if cache is not None:
            cache.store(key, rows)
    return rows


@dataclass(frozen=True, eq=False)
class SumFrequency:
    """One whose scattered potential is solved."""

    omega: float
    assisting: Assisting
    bound_waves: dict[tuple[int, int], Complexes]
    """For each pair of frequencies with this sum, the lower first: `scattered_bound_waves`."""


@dataclass(frozen=True, eq=False)
class SharedSolves:
    model: Model
    components: LumpedSea
    """Their shares are not used."""
    cache: ResponseCache | None = None

    @cached_property
    def name(self) -> str:
        return f"{self.model.digest} {self.components.directions.tolist()} {self.components.omega.tolist()}"

    @cached_property
    def shapes(self) -> list[tuple[int, ...]]:
        return Flows.shapes(self.model, len(self.components.directions))

    @cached_property
    def bases(self) -> list[Complexes]:
        """For each frequency, its `Flows` as rows."""
        return [self._basis(float(omega)) for omega in self.components.omega]

    def _basis(self, omega: float) -> Complexes:
        model, directions = self.model, self.components.directions
        shape = len(directions) + len(model.motions), sum(int(np.prod(shape)) for shape in self.shapes)
        name = f"flows {model.digest} {directions.tolist()} {omega!r}"
        return cached(self.cache, name, shape, lambda: solve_flows(model, omega, directions).as_rows())

    @cached_property
    def sums(self) -> dict[int, SumFrequency]:
        """By their place in the components' sums."""
        sums, (lowest, highest) = self.components.sums, self.model.solved
        return {int(place): self._sum(int(place)) for place in np.flatnonzero((sums >= lowest) & (sums <= highest))}

    def _sum(self, place: int) -> SumFrequency:
        model, components = self.model, self.components
        omega, directions = float(components.sums[place]), components.directions
        name, shape = f"assisting {model.digest} {omega!r}", Assisting.shape(model, omega)
        rows = cached(self.cache, name, shape, lambda: Assisting.solve(model, omega).as_rows())
        assisting = Assisting.from_rows(model, rows)

        pairs = [(int(low), int(high)) for low, high in np.argwhere(np.triu(components.sum_of == place))]

        def scatter() -> Complexes:
            frequencies = components.omega[np.array(pairs)]
            return np.hstack([scattered_bound_waves(model, assisting.hull, a, b, directions) for a, b in frequencies])

        shape = len(rows), len(pairs) * len(directions) ** 2
        bound = cached(self.cache, f"bound {self.name} {place}", shape, scatter)
        return SumFrequency(omega, assisting, dict(zip(pairs, np.split(bound, len(pairs), axis=1), strict=True)))
