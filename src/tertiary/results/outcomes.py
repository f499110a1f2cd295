"""What came of each wave, which wave is the worst, and the answer that they give together."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from tertiary.errors import Notice

OK, NOT_CONVERGED = "ok", "not_converged"


@dataclass(frozen=True)
class Outcome:
    """One wave of a run or a batch, solved or not. `outcome[variable]` is NaN where it is unknown."""

    values: Mapping[str, Any]
    """By the dataset's names: one value for the wave, or a list with one for each gauge."""
    status: str
    message: str = ""
    case: str = ""
    attrs: Mapping[str, Any] = field(default_factory=dict)

    __iter__ = None  # or `__getitem__` would make it an endless sequence

    def __getitem__(self, variable: str) -> Any:
        return self.values.get(variable, math.nan)

    def at_gauge(self, variable: str, index: int) -> Any:
        return value[index] if isinstance(value := self[variable], list) else value

    @property
    def name(self) -> str:
        return " / ".join(filter(None, (self.case, self.values.get("wave"))))

    @property
    def notices(self) -> list[Notice]:
        return [Notice(**entry) for entry in json.loads(self.values.get("warnings", "[]"))]

    @property
    def codes(self) -> list[str]:
        return list(dict.fromkeys(notice.code for notice in self.notices))

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first: by margin, as hulls may differ in size; failing that by run-up; then linear alone."""
        figures = (self["worst_margin"], -self["worst_runup"]) if self.status == OK else (math.nan, math.nan)
        figures_in_turn = (*figures, self["worst_margin_linear"], -self["worst_runup_linear"], 0.0)
        return next((rank, figure) for rank, figure in enumerate(figures_in_turn) if math.isfinite(figure))


def outcomes_of(result: xr.Dataset, case: str = "") -> list[Outcome]:
    """One for each wave of a result. Values by frequency are kept for a regular wave, which has only one."""
    count, columns = result.sizes.get("wave", 1), {}
    regular = np.reshape(result.variables["kind"].values == "regular", (count, 1))
    for name, variable in result.variables.items():
        dims = tuple(dim for dim in variable.dims if dim != "wave")
        if dims in ((), ("gauge",)):
            values = variable.values.tolist()
            columns[str(name)] = values if "wave" in variable.dims else [values] * count
        elif dims in (("frequency", "gauge"), ("component", "gauge")):
            first = variable.values[..., 0, :].reshape(count, -1)
            columns[str(name)] = np.where(regular, first, np.nan).tolist()
    waves = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    for wave in waves:
        wave |= {"floating": "dof" in result.dims, "amplification": wave["worst_runup"] / wave["worst_runup_linear"]}
    return [Outcome(wave, OK if wave["converged"] else NOT_CONVERGED, "", case, result.attrs) for wave in waves]


def worst_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(outcomes, key=lambda outcome: outcome.severity)


def notices_among(outcomes: Iterable[Outcome]) -> dict[Notice, list[str]]:
    """Each distinct warning, with the names of the waves that have it."""
    grouped: dict[Notice, list[str]] = {}
    for each in outcomes:
        for notice in each.notices:
            grouped.setdefault(notice, []).append(each.name)
    return grouped


@dataclass(frozen=True)
class Answer:
    worst: Outcome | None
    """None if no wave has even a linear result."""
    count: int
    unanswered: Sequence[Outcome]
    overtopped: int = 0
    highest: Outcome | None = None
    """The highest tertiary run-up, if that is not the wave with the least margin."""
    higher_linear: Outcome | None = None
    """Another wave in which linear theory is worse still."""


def answer_of(outcomes: Sequence[Outcome]) -> Answer:
    solved = worst_first(each for each in outcomes if math.isfinite(each["worst_runup_linear"]))
    unanswered = worst_first(each for each in outcomes if each.status != OK)
    if not solved:
        return Answer(None, len(outcomes), unanswered)
    worst, answered = solved[0], [each for each in solved if each.status == OK]
    highest = max(answered, key=lambda each: each["worst_runup"], default=worst)
    rivals = [each for each in solved[1:] if each.case == worst.case]
    rival = max(rivals, key=lambda each: each["worst_runup_linear"], default=None)
    return Answer(
        worst,
        len(outcomes),
        unanswered,
        sum(each["worst_margin"] < 0 for each in answered),
        highest if highest["worst_runup"] > worst["worst_runup"] else None,
        rival if rival and rival["worst_runup_linear"] > worst["worst_runup"] else None,
    )
