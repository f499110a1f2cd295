"""What a study found, and the verdict on it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from tertiary.convergence.variants import REFINEMENTS, UPWAVE
from tertiary.errors import Notice

PASS, FAIL, NOT_CONVERGED, NOT_TESTED, PHYSICS = "pass", "fail", "not converged", "not tested", "physics"
_WORST_FIRST = (FAIL, NOT_CONVERGED, NOT_TESTED, PASS, PHYSICS)
MAXIMUM, DESIGN_RUNUP = "maximum", "design_runup"
WORST_POINT = "worst point"


@dataclass(frozen=True, kw_only=True)
class Change:
    """One run-up (m) in one wave, before and after one setting is varied. What is not known is NaN.

    It is the highest first harmonic at a gauge, or the design run-up at a body's worst point.
    """

    wave: str
    gauge: str
    relative: bool
    """Whether the run-up is measured from the moving hull, and not from the still water."""
    varied: str
    setting_before: float
    setting_after: float
    linear_before: float
    linear_after: float
    tertiary_before: float
    tertiary_after: float
    tolerance: float
    advice: str
    """What to do unless it passes."""
    warnings: tuple[str, ...]
    """The codes of the warnings of both solves."""
    quantity: str = MAXIMUM
    """"maximum" at a gauge. With "design_runup", `gauge` is "worst point"."""
    body: str = ""
    """The body of a worst point, if there are several."""
    absolute: bool = False
    """Whether it is measured from the still water although the hull moves."""

    @property
    def is_design(self) -> bool:
        return self.quantity == DESIGN_RUNUP

    @property
    def label(self) -> str:
        place = f"{self.gauge} of {self.body}" if self.body else self.gauge
        if self.relative:
            return f"{place} (relative)"
        return f"{place} (absolute)" if self.absolute else place

    @property
    def linear(self) -> float:
        """The change of the linear run-up, as a fraction."""
        return _fraction(self.linear_before, self.linear_after)

    @property
    def tertiary(self) -> float:
        """The change of the tertiary run-up, as a fraction."""
        return _fraction(self.tertiary_before, self.tertiary_after)

    @property
    def size(self) -> float:
        """The larger of the changes that are known, without its sign."""
        return max((abs(part) for part in (self.linear, self.tertiary) if not math.isnan(part)), default=0.0)

    @property
    def status(self) -> str:
        if math.isnan(self.setting_after):
            return NOT_TESTED
        if self.varied == UPWAVE:
            return NOT_CONVERGED if math.isnan(self.tertiary_after) else PHYSICS
        if self.size > self.tolerance:
            return FAIL
        return NOT_CONVERGED if math.isnan(self.linear + self.tertiary) else PASS


def _fraction(before: float, after: float) -> float:
    if before == 0:
        return after * math.inf if after else 0.0
    return after / before - 1


def worst_of(changes: Iterable[Change]) -> Change:
    return min(changes, key=lambda change: (_WORST_FIRST.index(change.status), -change.size))


@dataclass(frozen=True)
class Study:
    """The changes of a case's run-up under each refinement, and under half and twice the `upwave`."""

    title: str
    tolerance: float
    wave_count: int
    """Of the whole case."""
    changes: tuple[Change, ...] = field(repr=False)
    notices: dict[Notice, list[str]] = field(repr=False)
    """The warnings of the case as it is given, each with its waves."""

    @property
    def waves(self) -> list[str]:
        """The names of those that were studied."""
        return list(dict.fromkeys(change.wave for change in self.changes))

    @property
    def worst(self) -> dict[str, Change]:
        """The change that decides each refinement. There is none for what the waves lack, such as directions."""
        groups = {varied: [change for change in self.changes if change.varied == varied] for varied in REFINEMENTS}
        return {varied: worst_of(group) for varied, group in groups.items() if group}

    @property
    def passed(self) -> bool:
        """Whether every refinement was solved, converged, and changed no run-up by more than the tolerance."""
        return all(change.status == PASS for change in self.worst.values())

    @property
    def verdict(self) -> str:
        count, limit = len(self.waves), f"{100 * self.tolerance:g} %"
        scope = f" The study covers {count} of the {self.wave_count} sea states." if count < self.wave_count else ""
        if self.passed:
            largest = max(change.size for change in self.worst.values())
            return f"Pass: the largest change is {100 * largest:.2f} %, within the tolerance of {limit}.{scope}"
        return f"Fail: the run-up is not shown to be within the tolerance of {limit}.{scope}"

    def by_gauge(self) -> list[list[Change]]:
        """The changes of each run-up: one list for each wave and gauge, and another if it is relative.

        Those of the worst points come last in each wave.
        """
        groups: dict[tuple[str, str, str], list[Change]] = {}
        for change in self.changes:
            groups.setdefault((change.wave, change.quantity, change.label), []).append(change)
        return list(groups.values())


def least_converged(groups: list[list[Change]], count: int) -> list[list[Change]]:
    """At most `count` of these groups, in their order, leaving out first the gauges that change least."""

    def rank(index: int) -> tuple[bool, int, float]:
        worst = worst_of(change for change in groups[index] if change.varied != UPWAVE)
        return not groups[index][-1].is_design, _WORST_FIRST.index(worst.status), -worst.size

    return [groups[index] for index in sorted(sorted(range(len(groups)), key=rank)[:count])]
