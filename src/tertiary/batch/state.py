"""Where each case and wave of a batch stands."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path

import xarray as xr

from tertiary.batch.store import CaseStore
from tertiary.batch.tasks import Failure
from tertiary.design.case_facts import CaseFacts
from tertiary.design.outcome import NOT_CONVERGED, OK, SeaState, WaveOutcome, outcomes_of
from tertiary.runs.plan import Plan
from tertiary.solver.problem import Problem


class WaveState:
    """Until the wave is solved, its outcome holds the inputs alone."""

    def __init__(self, problem: Problem, facts: CaseFacts, fingerprint: str) -> None:
        self.problem, self.fingerprint = problem, fingerprint
        self.outcome = _pending(problem, facts)

    @property
    def solved(self) -> bool:
        return self.outcome.status in (OK, NOT_CONVERGED)

    def finish(self, result: xr.Dataset) -> None:
        (solved,) = outcomes_of(result)
        message = next((notice.message for notice in solved.notices if notice.code == NOT_CONVERGED), "")
        self.outcome = replace(solved, facts=self.outcome.facts, message=message)

    def fail(self, failure: Failure) -> None:
        self.outcome = replace(self.outcome, status=failure.status, message=failure.message)


def _pending(problem: Problem, facts: CaseFacts) -> WaveOutcome:
    sea, vessel = problem.sea, problem.vessel
    asked = SeaState(
        name=problem.name,
        group=problem.group,
        kind=sea.kind,
        direction_deg=sea.direction_deg,
        spreading_deg=sea.spreading_deg,
        height=sea.height,
        period=sea.peak_period,
        upwave=problem.upwave,
    )
    gauges = {name: tuple(vessel.setup.points[row]) for name, row in problem.gauges.items()}
    lee = problem.lee[list(problem.gauges.values())].tolist()
    deck = vessel.bodies[0].freeboard if len(vessel.bodies) == 1 else None
    level_deck = deck if isinstance(deck, float | int) else math.nan
    return WaveOutcome.unsolved(asked, facts, "pending", gauges, lee, level_deck)


@dataclass(eq=False)
class CaseState:
    """`plan` is None for a case that could not be read. `failure` says why, or why its files were not written."""

    path: Path
    store: CaseStore
    plan: Plan | None = None
    waves: list[WaveState] = field(default_factory=list)
    fingerprint: str = ""
    written: bool = False
    failure: Failure | None = None

    @property
    def name(self) -> str:
        return self.store.name

    @property
    def statuses(self) -> set[str]:
        return {wave.outcome.status for wave in self.waves} | ({self.failure.status} if self.failure else set())

    @property
    def outcomes(self) -> list[WaveOutcome]:
        """One for each wave, or one for a case that has none."""
        about = {"title": self.plan.case.title or self.name, "case_text": self.plan.case.text} if self.plan else {}
        own = [wave.outcome for wave in self.waves] or [WaveOutcome.unsolved(SeaState(), CaseFacts(), "pending")]
        if self.failure is not None:
            own = [replace(each, status=self.failure.status, message=self.failure.message) for each in own]
        return [replace(each, case=self.name, attrs={**each.attrs, **about}) for each in own]
