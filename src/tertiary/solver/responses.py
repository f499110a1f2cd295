"""The hull's responses that a number of problems need: each is fetched once, and held until its last use."""

import itertools
import math
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes
from tertiary.bem.cache import ResponseCache
from tertiary.bem.green import prepare_green_function
from tertiary.bem.response import peak_bytes, response_rows
from tertiary.bem.setup import Setup
from tertiary.bem.system import uses_all_cores
from tertiary.machine import available_bytes
from tertiary.solver.problem import Problem
from tertiary.threads import for_each

_MOST_AT_ONCE = 8
_SHARE_OF_MEMORY = 0.25  # for the work space of responses that are computed side by side

OnResponse = Callable[[int, int], None]
"""Is told the number of a response as it begins, and how many there are to compute."""


def keys_of(problem: Problem) -> list[str]:
    return [problem.vessel.setup.key(omega) for omega in problem.omegas]


def sizes_of(problem: Problem) -> dict[str, int]:
    """The bytes of each response, by its key."""
    setup, entry = problem.vessel.setup, np.dtype(np.complex64).itemsize
    return {setup.key(omega): entry * math.prod(setup.shape_at(omega)) for omega in problem.omegas}


@dataclass(frozen=True)
class _Wanted:
    key: str
    setup: Setup
    omega: float


def _side_by_side(responses: Sequence[_Wanted]) -> int:
    """How many of them may be computed at once."""
    largest = max((peak_bytes(each.setup, each.omega) for each in responses), default=0)
    return min(int(_SHARE_OF_MEMORY * available_bytes() / (largest + 1)), _MOST_AT_ONCE)


class ResponsePool:
    def __init__(self, problems: Iterable[Problem], cache: ResponseCache | None) -> None:
        self._cache = cache
        self.uses = Counter(key for problem in problems for key in keys_of(problem))
        self.held: dict[str, Complexes] = {}

    def fetch(self, problem: Problem, key: str) -> bool:
        """Whether the response is held, if need be from the cache."""
        if key not in self.held:
            self._load(_Wanted(key, problem.vessel.setup, problem.omegas[keys_of(problem).index(key)]))
        return key in self.held

    def add(self, key: str, rows: Complexes) -> None:
        """Take a response that has just been computed."""
        if self.uses[key] > 0:
            self.held[key] = rows
        if self._cache:
            self._cache.store(key, rows)

    def rows_for(
        self, problem: Problem, announce: Callable[[str], None], on_response: OnResponse | None = None
    ) -> list[Complexes]:
        """The problem's responses. Those that are missing are computed in this process."""
        self.complete([problem], announce, on_response)
        return [self.held[key] for key in keys_of(problem)]

    def complete(
        self, problems: Sequence[Problem], announce: Callable[[str], None], on_response: OnResponse | None = None
    ) -> None:
        """Hold all the responses of these problems."""
        wanted = {
            key: _Wanted(key, problem.vessel.setup, omega)
            for problem in problems
            for key, omega in zip(keys_of(problem), problem.omegas, strict=True)
            if key not in self.held
        }
        for_each(self._load, wanted.values())
        missing = [each for each in wanted.values() if each.key not in self.held]
        if not missing:
            return
        prepare_green_function(announce)
        numbers, telling = itertools.count(1), threading.Lock()

        def compute(each: _Wanted) -> None:
            if on_response is not None:
                with telling:
                    on_response(next(numbers), len(missing))
            self.add(each.key, response_rows(each.setup, each.omega))

        # The largest go first, so that the cores end together. Those that BLAS shares between the cores go alone.
        missing.sort(key=lambda each: -each.omega)
        large = [each for each in missing if uses_all_cores(each.setup.at(each.omega))]
        small = [each for each in missing if each not in large]
        for each in large:
            compute(each)
        for_each(compute, small, most_threads=_side_by_side(small))

    def _load(self, wanted: _Wanted) -> None:
        if self._cache and (rows := self._cache.load(wanted.key, wanted.setup.shape_at(wanted.omega))) is not None:
            self.held[wanted.key] = rows

    def release(self, problem: Problem, room: float = math.inf) -> list[str]:
        """The problem has ended. Keep at most `room` bytes, and return the keys that no other problem needs."""
        keys = keys_of(problem)
        self.uses.subtract(keys)
        spent = [key for key in keys if self.uses[key] <= 0]
        for key in spent:
            self.held.pop(key, None)
        while self.held and sum(rows.nbytes for rows in self.held.values()) > room:
            self.held.popitem()
        return spent
