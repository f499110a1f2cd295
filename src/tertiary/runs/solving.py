"""Solve the waves of a case in turn."""

import json
import logging
import math
import os
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import xarray as xr

from tertiary.bem.cache import ResponseCache
from tertiary.cases.case import Case
from tertiary.cases.load import load_case
from tertiary.errors import naming
from tertiary.machine import available_bytes
from tertiary.results.variables import with_values
from tertiary.results.waves import stack_waves, warn_of
from tertiary.runs.families import leaders
from tertiary.runs.folder import claimed, refuse_to_overwrite_input, write_outputs
from tertiary.runs.plan import Plan, plan_case
from tertiary.solver.limiting import LIMITS, solve_problem
from tertiary.solver.memory import estimate_bytes, require_memory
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


def run_case(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    cache: bool = True,
    report: bool = True,
) -> xr.Dataset:
    """Solve a case file as `tertiary run` does.

    Parameters
    ----------
    path
        The case file.
    out
        A folder for the files of the run. Without it nothing is written.
    cache
        Whether each frequency's response is read from and kept on disk.
    report
        Whether the files include the report and the scene for ParaView.

    Returns
    -------
    xarray.Dataset
        All the case's waves, along the dimension `wave`. `select_wave` takes one out.
    """
    plan = checked_plan(Path(path))
    if out is not None:
        refuse_to_overwrite_input(plan.case, Path(out))
    with nullcontext() if out is None else claimed(Path(out)):
        result = solve_plan(plan, ResponseCache.from_environment() if cache else None, Progress())
        if out is not None:
            write_outputs(plan.case, result, Path(out), report=report)
    warn_of(result, stacklevel=2)
    return result


def checked_plan(path: Path) -> Plan:
    """The plan of a case file that this machine has the memory for."""
    plan = plan_case(load_case(path))
    with naming(path):
        require_memory(plan.problems)
    return plan


def solve_plan(plan: Plan, cache: ResponseCache | None, progress: Progress) -> xr.Dataset:
    return case_result(plan.case, list(solve_problems(plan.problems, cache, progress)))


def case_values(case: Case) -> list[dict[str, Any]]:
    """For each wave, what its case says of it beyond its own problem."""
    return [
        {
            "probability": math.nan if named.probability is None else named.probability,
            "climate": named.climate or "",
            "return_periods": json.dumps(case.statistics.return_periods),
            "limiting_family": leader if case.statistics.limiting_hs else "",
        }
        for named, leader in zip(case.waves, leaders(case), strict=True)
    ]


def case_result(case: Case, waves: Sequence[xr.Dataset]) -> xr.Dataset:
    """The results of a case's waves as one dataset, which remembers the case."""
    by_name, described = {named.name: wave for named, wave in zip(case.waves, waves, strict=True)}, []
    for wave, values in zip(waves, case_values(case), strict=True):
        if leader := values["limiting_family"]:
            values |= {name: by_name[leader][name].item() for name in LIMITS}
        described.append(with_values(wave, values))
    return stack_waves(described).assign_attrs(case.attributes, title=case.title or case.name)


def solve_problems(
    problems: Sequence[Problem], cache: ResponseCache | None, progress: Progress
) -> Iterator[xr.Dataset]:
    """Each problem's result. A response stays in memory while a later problem needs it and there is room."""
    pool = ResponsePool(problems, cache)
    room = (available_bytes() - estimate_bytes(problems)) // 2
    for number, problem in enumerate(problems, 1):
        progress.wave(number, len(problems), problem.name)
        yield solve_problem(problem, pool.rows_for(problem, progress.note, progress.response), progress.iteration)
        pool.release(problem, room)
