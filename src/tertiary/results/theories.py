"""The two theories that every result holds side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Generic, TypeVar

T = TypeVar("T", covariant=True)
U = TypeVar("U")


class Theory(Enum):
    LINEAR = "linear"
    TERTIARY = "tertiary"


@dataclass(frozen=True)
class ByTheory(Generic[T]):
    """One thing for each theory: `pair.linear`, `pair.tertiary`, or `pair[theory]`."""

    linear: T
    tertiary: T

    @staticmethod
    def of(make: Callable[[Theory], U]) -> "ByTheory[U]":
        return ByTheory(make(Theory.LINEAR), make(Theory.TERTIARY))

    def __getitem__(self, theory: Theory) -> T:
        return {Theory.LINEAR: self.linear, Theory.TERTIARY: self.tertiary}[theory]

    def map(self, change: Callable[[T], U]) -> "ByTheory[U]":
        return ByTheory(change(self.linear), change(self.tertiary))
