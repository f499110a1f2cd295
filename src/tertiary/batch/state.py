"""Where each case and wave of a batch stands."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import xarray as xr

from tertiary.batch.store import CaseStore
from tertiary.batch.tasks import Failure
from tertiary.errors import Notice
from tertiary.results.waves import notices_of
from tertiary.runs.plan import Plan
from tertiary.solver.problem import Problem

Status = Literal["ok", "not_converged", "bad_input", "failed", "pending"]

_AT_GAUGES = {
    f"{column}{kind}{unit}": f"{variable}{kind}"
    for column, variable, unit in (
        ("runup", "relative_maximum", "_m"),
        ("significant_height", "significant_height", "_m"),
        ("margin", "margin", "_m"),
    )
    for kind in ("_linear", "")
}
_OF_REGULAR_WAVES = {"rao_linear": "rao_linear", "rao": "rao"}
_WORST = ("runup_linear", "runup", "margin_linear", "margin", "x", "y")


@dataclass(eq=False)
class WaveState:
    problem: Problem
    probability: float | None
    fingerprint: str
    status: Status = "pending"
    message: str = ""
    notices: list[Notice] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    """By column of the batch's table, as are `at_gauges`. None is unknown."""
    at_gauges: dict[str, list[float | None]] = field(default_factory=dict)

    @property
    def solved(self) -> bool:
        return self.status in ("ok", "not_converged")

    def finish(self, result: xr.Dataset) -> None:
        """Keep the few numbers that the table needs."""
        converged = bool(result["converged"])
        self.status = "ok" if converged else "not_converged"
        self.notices = notices_of(result)
        self.message = next((notice.message for notice in self.notices if notice.code == "not_converged"), "")
        self.values = {f"worst_{name}_m": _known(result.variables[f"worst_{name}"].values.item()) for name in _WORST}
        self.values |= {"converged": converged, "worst_lee": bool(result["worst_lee"]) if converged else None}
        names = _AT_GAUGES | (_OF_REGULAR_WAVES if self.problem.sea.kind == "regular" else {})
        self.at_gauges = {
            column: list(map(_known, result.variables[name].values.ravel().tolist())) for column, name in names.items()
        }

    def fail(self, failure: Failure) -> None:
        self.status, self.message = failure.status, failure.message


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
    def statuses(self) -> set[Status]:
        return {wave.status for wave in self.waves} | ({self.failure.status} if self.failure else set())


def _known(value: float) -> float | None:
    return value if math.isfinite(value) else None
