"""Each wave's worst values round the waterline, and the answer that they give together."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tertiary.plots.sea_states import SeaStates

OK, NOT_CONVERGED = "ok", "not_converged"


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The names are columns of batch.csv. What is unknown is NaN."""

    case: str = ""
    wave: str
    kind: str
    status: str
    message: str = ""
    warnings: str
    direction_deg: float
    height_m: float
    period_s: float
    worst_runup_linear_m: float
    worst_runup_m: float
    worst_margin_linear_m: float
    worst_margin_m: float
    worst_x_m: float
    worst_y_m: float
    worst_lee: bool
    freeboard_m: float
    upwave_m: float

    @property
    def name(self) -> str:
        return " / ".join(filter(None, (self.case, self.wave)))

    @property
    def amplification(self) -> float:
        return self.worst_runup_m / self.worst_runup_linear_m if self.worst_runup_linear_m else math.nan

    @property
    def severity(self) -> tuple[int, float]:
        """Sorts the worst first: by margin, as hulls may differ in size; failing that by run-up; then linear alone."""
        figures = (self.worst_margin_m, -self.worst_runup_m) if self.status == OK else (math.nan, math.nan)
        figures_in_turn = (*figures, self.worst_margin_linear_m, -self.worst_runup_linear_m, 0.0)
        return next((rank, figure) for rank, figure in enumerate(figures_in_turn) if math.isfinite(figure))


@dataclass(frozen=True)
class Answer:
    worst: Outcome | None
    """None if no wave has even a linear result."""
    count: int
    unanswered: Sequence[Outcome]
    overtopped: int
    highest: Outcome | None
    """The highest tertiary run-up, if that is not the wave with the least margin."""
    higher_linear: Outcome | None
    """Another wave in which linear theory is worse still."""


def worst_first(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(outcomes, key=lambda outcome: outcome.severity)


def answer_of(outcomes: Sequence[Outcome]) -> Answer:
    solved = worst_first(each for each in outcomes if math.isfinite(each.worst_runup_linear_m))
    unanswered = worst_first(each for each in outcomes if each.status != OK)
    if not solved:
        return Answer(None, len(outcomes), unanswered, 0, None, None)
    worst, answered = solved[0], [each for each in solved if each.status == OK]
    highest = max(answered, key=lambda each: each.worst_runup_m, default=worst)
    rivals = [each for each in solved[1:] if each.case == worst.case]
    rival = max(rivals, key=lambda each: each.worst_runup_linear_m, default=None)
    return Answer(
        worst,
        len(outcomes),
        unanswered,
        sum(each.worst_margin_m < 0 for each in answered),
        highest if highest.worst_runup_m > worst.worst_runup_m else None,
        rival if rival and rival.worst_runup_linear_m > worst.worst_runup_m else None,
    )


def map_families(outcomes: Sequence[Outcome]) -> list[tuple[str, SeaStates]]:
    """The waves of each case and direction that vary in both height and period, the worst set first."""
    families: dict[tuple[str, float, bool], list[Outcome]] = {}
    for each in worst_first(outcomes):
        if math.isfinite(each.height_m + each.period_s + each.direction_deg):
            families.setdefault((each.case, each.direction_deg, each.kind == "regular"), []).append(each)
    found = []
    for (case, direction, regular), members in families.items():
        names = ("height_m", "period_s", "worst_runup_linear_m", "worst_runup_m", "worst_margin_m", "worst_lee")
        height, period, linear, runup, margin, lee, upwave = (
            np.array([getattr(each, name) for each in members]) for name in (*names, "upwave_m")
        )
        heights, periods = len(np.unique(height)), len(np.unique(period))
        # Regular waves have their own curves, so they get a map only if they fill a table of heights and periods.
        if (min(heights, periods) > 1 and heights < len(members) if regular else max(heights, periods) > 1) and any(
            each.status == OK for each in members
        ):
            found.append((case, SeaStates(height, period, linear, runup, margin, lee, upwave, direction, regular)))
    return found
