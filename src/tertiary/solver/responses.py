"""The hull's responses that a number of problems need: each is fetched once, and held until its last use."""

import math
from collections import Counter
from collections.abc import Callable, Iterable

from tertiary.arrays import Complexes
from tertiary.bem.cache import ResponseCache
from tertiary.bem.green import prepare_green_function
from tertiary.bem.response import response_rows
from tertiary.solver.problem import Problem


def keys_of(problem: Problem) -> list[str]:
    return [problem.vessel.setup.key(omega) for omega in problem.omegas]


class ResponsePool:
    def __init__(self, problems: Iterable[Problem], cache: ResponseCache | None) -> None:
        self._cache = cache
        self.uses = Counter(key for problem in problems for key in keys_of(problem))
        self.held: dict[str, Complexes] = {}

    def fetch(self, problem: Problem, key: str) -> bool:
        """Whether the response is held, if need be from the cache."""
        shape = problem.vessel.setup.shape_at(problem.omegas[keys_of(problem).index(key)])
        if key not in self.held and self._cache and (rows := self._cache.load(key, shape)) is not None:
            self.held[key] = rows
        return key in self.held

    def add(self, key: str, rows: Complexes) -> None:
        """Take a response that has just been computed."""
        if self.uses[key] > 0:
            self.held[key] = rows
        if self._cache:
            self._cache.store(key, rows)

    def rows_for(
        self, problem: Problem, announce: Callable[[str], None], on_response: Callable[[int, int], None] | None = None
    ) -> list[Complexes]:
        """The problem's responses. Those that are missing are computed in this process."""
        keys = keys_of(problem)
        for number, (key, omega) in enumerate(zip(keys, problem.omegas, strict=True), 1):
            if not self.fetch(problem, key):
                if on_response is not None:
                    on_response(number, len(keys))
                prepare_green_function(announce)
                self.add(key, response_rows(problem.vessel.setup, omega))
        return [self.held[key] for key in keys]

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
