"""Where each case and wave of a batch stands."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import xarray as xr

from tertiary.batch.store import CaseStore
from tertiary.batch.tasks import Failure
from tertiary.results.outcomes import NOT_CONVERGED, OK, Outcome, outcomes_of
from tertiary.runs.plan import Plan
from tertiary.solver.problem import Problem


class WaveState:
    """Until the wave is solved, its outcome holds the inputs alone."""

    def __init__(self, problem: Problem, of_case: dict[str, Any], fingerprint: str) -> None:
        self.problem, self.fingerprint, self._of_case = problem, fingerprint, of_case
        sea, rows = problem.sea, list(problem.gauges.values())
        x, y = problem.vessel.setup.points[rows].T.tolist()
        inputs = {"wave": problem.name, "group": problem.group, "kind": sea.kind, "direction_deg": sea.direction_deg}
        inputs |= {"wave_height": problem.sea.height, "peak_period": sea.peak_period, "upwave": problem.upwave}
        inputs |= {"gauge": list(problem.gauges), "gauge_x": x, "gauge_y": y, "lee": problem.lee[rows].tolist()}
        decks = [body.freeboard for body in problem.vessel.bodies]
        if len(decks) == 1 and isinstance(decks[0], float | int):
            inputs["freeboard"] = decks[0]
        self.outcome = Outcome(inputs | {"spreading_deg": sea.spreading_deg} | of_case, "pending")

    @property
    def solved(self) -> bool:
        return self.outcome.status in (OK, NOT_CONVERGED)

    def finish(self, result: xr.Dataset) -> None:
        (solved,) = outcomes_of(result)
        message = next((notice.message for notice in solved.notices if notice.code == NOT_CONVERGED), "")
        self.outcome = replace(solved, values={**solved.values, **self._of_case}, message=message)

    def fail(self, failure: Failure) -> None:
        self.outcome = replace(self.outcome, status=failure.status, message=failure.message)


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
    def outcomes(self) -> list[Outcome]:
        """One for each wave, or one for a case that has none."""
        about = {"title": self.plan.case.title or self.name, "case_text": self.plan.case.text} if self.plan else {}
        own = [wave.outcome for wave in self.waves] or [Outcome({}, "pending")]
        if self.failure is not None:
            own = [replace(each, status=self.failure.status, message=self.failure.message) for each in own]
        return [replace(each, case=self.name, attrs={**each.attrs, **about}) for each in own]
