"""A case solved: from its plan to one dataset of all its waves."""

import math
import os
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import xarray as xr

from tertiary.bem.cache import ResponseCache
from tertiary.cases.case import Case
from tertiary.cases.load import load_case
from tertiary.design.case_facts import CaseFacts
from tertiary.design.limiting import limit_of, with_limit
from tertiary.errors import naming
from tertiary.results.waves import stack_waves, warn_of
from tertiary.runs.folder import claimed, refuse_to_overwrite_input, write_outputs
from tertiary.runs.plan import Plan, limiting_families, plan_case
from tertiary.solver.memory import require_memory
from tertiary.solver.sharing import Progress, solve_problems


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


def case_facts(case: Case) -> list[CaseFacts]:
    """For each wave, what its case says of it beyond its own problem."""
    facts, climates_seen = [], set()
    for named, family in zip(case.waves, limiting_families(case), strict=True):
        climate = named.climate or named.group
        site = None if climate in climates_seen else named.site  # one wave of a climate carries it for all
        climates_seen.add(climate)
        facts.append(
            CaseFacts(
                probability=math.nan if named.probability is None else named.probability,
                climate=named.climate or "",
                return_periods=tuple(case.statistics.return_periods),
                limiting_family=family,
                added=named.added,
                climate_fit="" if site is None else site.to_json(),
            )
        )
    return facts


def case_result(case: Case, waves: Sequence[xr.Dataset]) -> xr.Dataset:
    """The results of a case's waves as one dataset, which remembers the case."""
    by_name, described = {named.name: wave for named, wave in zip(case.waves, waves, strict=True)}, []
    for wave, facts in zip(waves, case_facts(case), strict=True):
        if facts.limiting_family:
            wave = with_limit(wave, limit_of(by_name[facts.limiting_family]))
        described.append(facts.written_into(wave))
    return stack_waves(described).assign_attrs(case.attributes, title=case.title or case.name)
