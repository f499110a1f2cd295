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

# A batch holds every wave's outcome at once, so of the waterline it keeps only what the design answer is made of.
_TWINS = ["relative_significant_height", "relative_zero_crossing_period", "relative_maximum"]
_TWINS += ["fractile_level", "design_runup"]
_ROUND_THE_WATERLINE = {
    f"waterline_{name}"
    for name in (
        *("x", "y", "ring", "distance", "lee", "local_freeboard", "design_valid", "design_method"),
        *(name + theory for name in _TWINS for theory in ("", "_linear")),
    )
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """One wave of a run or a batch, solved or not. `outcome[variable]` is NaN where it is unknown."""

    values: Mapping[str, Any]
    """By the dataset's names: one value for the wave, a list for the gauges, or an array for the waterline."""
    status: str
    message: str = ""
    case: str = ""
    attrs: Mapping[str, Any] = field(default_factory=dict)

    __iter__ = None  # or `__getitem__` would make it an endless sequence

    def __getitem__(self, variable: str) -> Any:
        return self.values.get(variable, math.nan)

    def at_gauge(self, variable: str, index: int) -> Any:
        return value[index] if isinstance(value := self[variable], list) else value

    def worst(self, name: str) -> Any:
        """The "runup", "margin", "x", "y" or "lee", or its linear twin, where the design margin is least.

        A result of the first release has no design values, and gives those of the most probable maximum.
        """
        return self[f"worst_design_{name}" if self.has_design else f"worst_{name}"]

    @property
    def has_design(self) -> bool:
        return "worst_design_runup" in self.values

    @property
    def is_sea_state(self) -> bool:
        return math.isfinite(self.at_gauge("significant_height_linear", 0))

    @property
    def is_spread(self) -> bool:
        return bool(self["spreading_deg"] > 0.01)

    @property
    def occurs(self) -> bool:
        """False for a row of a scatter diagram with a count of 0."""
        return bool(self["probability"] != 0)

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
    def severity(self) -> tuple[bool, int, float]:
        """Sorts the worst first: by margin, as hulls may differ in size; failing that by run-up; then linear alone.

        What never occurs comes last.
        """
        figures = (self.worst("margin"), -self.worst("runup")) if self.status == OK else (math.nan, math.nan)
        in_turn = enumerate((*figures, self.worst("margin_linear"), -self.worst("runup_linear"), 0.0))
        return next((not self.occurs, rank, figure) for rank, figure in in_turn if math.isfinite(figure))


def outcomes_of(result: xr.Dataset, case: str = "") -> list[Outcome]:
    """One for each wave of a result. Values by frequency are kept for a regular wave, which has only one."""
    count, columns = result.sizes.get("wave", 1), {}
    regular = np.reshape(result.variables["kind"].values == "regular", (count, 1))
    for name, variable in result.variables.items():
        dims = tuple(dim for dim in variable.dims if dim != "wave")
        if dims in ((), ("gauge",)) or name in _ROUND_THE_WATERLINE:
            values = variable.values if name in _ROUND_THE_WATERLINE else variable.values.tolist()
            columns[str(name)] = values if "wave" in variable.dims else [values] * count
        elif dims in (("frequency", "gauge"), ("component", "gauge")):
            first = variable.values[..., 0, :].reshape(count, -1)
            columns[str(name)] = np.where(regular, first, np.nan).tolist()
    waves = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
    for wave in waves:
        wave |= {"floating": "dof" in result.dims, "amplification": wave["worst_runup"] / wave["worst_runup_linear"]}
        if wave.get("worst_design_station", -1) >= 0 and "waterline_design_method" in wave:
            wave["worst_design_method"] = str(wave["waterline_design_method"][wave["worst_design_station"]])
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
    """Of the `count` waves that occur."""

    worst: Outcome | None
    """None if no wave has even a linear result."""
    count: int
    unanswered: Sequence[Outcome]
    never: int
    """How many more never occur."""
    overtopped: int = 0
    highest: Outcome | None = None
    """The highest tertiary run-up, if that is not the wave with the least margin."""
    higher_linear: Outcome | None = None
    """The wave, perhaps the worst itself, in which linear theory is worse still."""


def answer_of(outcomes: Sequence[Outcome]) -> Answer:
    occurring = [each for each in outcomes if each.occurs]
    solved = worst_first(each for each in occurring if math.isfinite(each.worst("runup_linear")))
    counts = (
        len(occurring),
        worst_first(each for each in occurring if each.status != OK),
        len(outcomes) - len(occurring),
    )
    if not solved:
        return Answer(None, *counts)
    worst, answered = solved[0], [each for each in solved if each.status == OK]
    highest = max(answered, key=lambda each: each.worst("runup"), default=worst)

    def threat(wave: Outcome, theory: str = "_linear") -> float:
        margin = wave.worst("margin" + theory)
        return float(-margin if math.isfinite(margin) else wave.worst("runup" + theory))

    # Run-up alone cannot be compared between hulls.
    by_margin = math.isfinite(worst.worst("margin_linear"))
    rivals = (e for e in solved if (math.isfinite(e.worst("margin_linear")) if by_margin else e.case == worst.case))
    rival = max(rivals, key=threat)
    return Answer(
        worst,
        *counts,
        sum(each.worst("margin") < 0 for each in answered),
        highest if highest.worst("runup") > worst.worst("runup") else None,
        # Within the digits shown, it is the same answer.
        rival if threat(rival) > threat(worst, "") + 0.005 * worst.worst("runup") else None,
    )
