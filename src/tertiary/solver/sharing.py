"""Several waves on one vessel, solved with shared responses."""

import logging
from collections.abc import Iterator, Sequence

import xarray as xr

from tertiary.bem.cache import ResponseCache
from tertiary.machine import available_bytes
from tertiary.solver.limiting import solve_problem
from tertiary.solver.memory import estimate_bytes
from tertiary.solver.problem import Problem
from tertiary.solver.responses import ResponsePool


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


def solve_problems(
    problems: Sequence[Problem], cache: ResponseCache | None, progress: Progress
) -> Iterator[xr.Dataset]:
    """Each problem's result. A response stays in memory while a later problem needs it and there is room."""
    pool = ResponsePool(problems, cache)
    room = (available_bytes() - estimate_bytes(problems)) // 2
    for number, problem in enumerate(problems, 1):
        progress.wave(number, len(problems), problem.name)
        rows = pool.rows_for(problem, progress.note, progress.response)
        yield solve_problem(problem, rows, progress.iteration, cache)
        pool.release(problem, room)
