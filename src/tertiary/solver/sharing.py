"""Several waves on one vessel, which share its responses and the cores."""

import logging
import mmap
import os
from collections.abc import Iterator, Sequence
from functools import partial

import xarray as xr

from tertiary.bem.cache import ResponseCache
from tertiary.forks import shared_out
from tertiary.machine import available_bytes
from tertiary.solver.limiting import solve_problem
from tertiary.solver.memory import estimate_bytes, response_bytes, solve_bytes
from tertiary.solver.problem import Problem
from tertiary.solver.responses import ResponsePool, sizes_of


class Progress:
    """What a run tells of itself as it goes. This one stays quiet, but for the log."""

    def note(self, text: str) -> None:
        logging.getLogger("tertiary").warning(text)

    def wave(self, number: int, total: int, name: str) -> None:
        """A wave begins."""

    def response(self, number: int, total: int) -> None:
        """The hull's response at one of its frequencies begins."""

    def iteration(self, number: int, residual: float) -> None:
        """A pass has ended."""


def solve_problems(problems: Sequence[Problem], cache: ResponseCache | None, progress: Progress) -> list[xr.Dataset]:
    """Each problem's result, which does not depend on how many cores there are.

    Half of the spare memory may hold the responses of other waves, and half may go to solving several at once.
    """
    pool = ResponsePool(problems, cache)
    room = max(available_bytes() - estimate_bytes(problems), 0) // 2
    most_processes = 1 + room // max(map(solve_bytes, problems))

    results: list[xr.Dataset] = []
    for group in _groups(problems, room):
        counter = _WaveCounter(progress, group, len(results), len(problems))
        counter.begin(0)
        pool.complete(group, progress.note, progress.response)
        results += shared_out(partial(_solve, group, pool, cache, counter), len(group), most_processes)
        for problem in group:
            pool.release(problem, room)
    return results


def _groups(problems: Sequence[Problem], room: int) -> Iterator[list[Problem]]:
    """Runs of problems whose responses take at most `room` bytes more than those of the first."""
    group: list[Problem] = []
    sizes: dict[str, int] = {}
    for problem in problems:
        own = sizes_of(problem)
        if group and sum((sizes | own).values()) > room + response_bytes(group[0]):
            yield group
            group, sizes = [], {}
        group.append(problem)
        sizes |= own
    yield group


class _WaveCounter:
    """Counts the waves of a group that any process has begun. Only the first process tells of them."""

    def __init__(self, progress: Progress, group: Sequence[Problem], before: int, total: int) -> None:
        self._progress, self._group, self._before, self._total = progress, group, before, total
        self._begun = mmap.mmap(-1, len(group))
        self._teller = os.getpid()

    def begin(self, index: int) -> Progress:
        """Returns where the wave's passes should be told."""
        progress = self._progress if os.getpid() == self._teller else Progress()
        if not self._begun[index]:
            self._begun[index] = 1
            progress.wave(self._before + sum(self._begun[:]), self._total, self._group[index].name)
        return progress


def _solve(
    group: Sequence[Problem], pool: ResponsePool, cache: ResponseCache | None, counter: _WaveCounter, index: int
) -> xr.Dataset:
    progress = counter.begin(index)
    return solve_problem(group[index], pool.rows_for(group[index], progress.note), progress.iteration, cache)
