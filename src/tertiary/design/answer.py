"""The answer of a run or a batch: which figure governs, and what bears on it. Terminal and report only render it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Integers
from tertiary.design.limiting import NOT_REACHED
from tertiary.design.long_term import LongTerm, long_term_of
from tertiary.design.outcome import OK, WaveOutcome, worst_first
from tertiary.design.places import Places
from tertiary.design.return_value import climate_name
from tertiary.design.verdict import Source, Verdict, worst_of
from tertiary.errors import Notice

_SAME_RUNUP = 0.005  # relative: within the digits shown, it is the same answer


@dataclass(frozen=True, eq=False)
class Answer:
    outcomes: Sequence[WaveOutcome]
    """In the order of their cases."""
    long_term: LongTerm

    # What governs

    @cached_property
    def governing(self) -> Verdict | None:
        """The least margin of the longest return periods, and of the waves that belong to no return value.

        None if no wave has even a linear result.
        """
        return _worst_verdict(self._deciding)

    @cached_property
    def worst_sea(self) -> Verdict | None:
        return _worst_verdict(self.occurring)

    @cached_property
    def lasting(self) -> Verdict | None:
        """The worst of the climates' longest return periods."""
        return _worst_verdict(self.long_term.longest)

    @cached_property
    def by_body(self) -> list[Verdict]:
        """What governs each body that has a deck or a point, the worst first."""
        return self._governing_each(_bodies_with_freeboard)

    @cached_property
    def points(self) -> list[Verdict]:
        """What governs each point that is fixed to a hull, the worst first."""
        return self._governing_each(_hull_points)

    @cached_property
    def _deciding(self) -> list[Source]:
        """A return value speaks for the sea states of its climate."""
        spoken_for = {value.name for value in self.long_term.longest}
        others = [wave for wave in self.occurring if not (wave.facts.climate and climate_name(wave) in spoken_for)]
        return [*self.long_term.longest, *others]

    def _governing_each(self, parts: Callable[[Places], Iterable[tuple[str, Integers]]]) -> list[Verdict]:
        unanswered = {source.case for source in self._deciding if _is_unanswered(source)}
        rivals: dict[tuple[str, str], list[Verdict]] = {}
        for source in filter(_has_figures, self._deciding):
            for name, rows in parts(source.places):
                rivals.setdefault((source.case, name), []).append(Verdict(source, rows, source.case in unanswered))
        return sorted(filter(None, map(worst_of, rivals.values())), key=lambda verdict: verdict.severity)

    # The waves

    @cached_property
    def waves(self) -> list[WaveOutcome]:
        """All of them, the worst first."""
        return worst_first(self.outcomes)

    @cached_property
    def occurring(self) -> list[WaveOutcome]:
        """Those that count as single sea states. What a fitted tail adds counts only in the return values."""
        return [wave for wave in self.waves if wave.occurs and not wave.facts.added]

    @property
    def count(self) -> int:
        return len(self.occurring)

    @property
    def never(self) -> int:
        """How many more never occur."""
        return sum(not wave.occurs for wave in self.outcomes)

    @property
    def added(self) -> int:
        """How many more come from a fitted tail."""
        return len(self.outcomes) - self.count - self.never

    @property
    def unanswered(self) -> list[WaveOutcome]:
        return [wave for wave in self.occurring if wave.status != OK]

    @property
    def overtopped(self) -> int:
        return sum(wave.worst.tertiary.margin < 0 for wave in self.occurring if wave.status == OK)

    @property
    def highest(self) -> WaveOutcome | None:
        """The wave with the highest tertiary run-up, if that is not the one with the least margin."""
        answered = [wave for wave in self.occurring if wave.status == OK]
        if self.worst_sea is None or not answered:
            return None
        highest = max(answered, key=lambda wave: wave.worst.tertiary.runup)
        return highest if highest.worst.tertiary.runup > self.worst_sea.worst.tertiary.runup else None

    @property
    def higher_linear(self) -> WaveOutcome | None:
        """The wave, perhaps the worst itself, in which linear theory is worse than the worst sea's tertiary result."""
        if (worst := self.worst_sea) is None:
            return None
        if math.isfinite(worst.worst.linear.margin):
            rivals = [wave for wave in self.occurring if math.isfinite(wave.worst.linear.margin)]
        else:  # run-up alone cannot be compared between hulls
            rivals = [wave for wave in self.occurring if wave.case == worst.case and wave.worst.linear.is_known]
        rival, tertiary = max(rivals, key=lambda wave: wave.worst.linear.threat), worst.worst.tertiary
        return rival if rival.worst.linear.threat > tertiary.threat + _SAME_RUNUP * tertiary.runup else None

    # The limiting heights

    @cached_property
    def limits(self) -> list[WaveOutcome]:
        """One wave of each set that differs only in height, solved or not, if its case asks for the limit."""
        leaders: dict[tuple[str, str], WaveOutcome] = {}
        for wave in self.outcomes:
            family = wave.facts.limiting_family
            if family and (family == wave.sea.name or (wave.case, family) not in leaders):
                leaders[wave.case, family] = wave
        sweeps = list(dict.fromkeys((wave.case, wave.sea.group) for wave in leaders.values()))

        def order(wave: WaveOutcome) -> tuple[int, float, float]:
            return sweeps.index((wave.case, wave.sea.group)), wave.sea.direction_deg, wave.sea.period

        return sorted(leaders.values(), key=order)

    @property
    def lowest_limit(self) -> WaveOutcome | None:
        return lowest_limit(self.limits)

    @property
    def unknown_limits(self) -> list[WaveOutcome]:
        """Those that may be lower than any that was found."""
        return [
            wave
            for wave in self.limits
            if math.isnan(wave.limit.height.tertiary) and limiting_status(wave) != NOT_REACHED
        ]

    # Warnings and origin

    @property
    def bearing(self) -> list[Notice]:
        """The warnings that cast doubt on the governing figure, or on the lowest limit."""
        notices = [*self.long_term.gaps, *(self.governing.bearing if self.governing else ())]
        if self.lowest_limit:
            notices += [notice for notice in self.lowest_limit.notices if notice.code == "limit_on_other_bins"]
        return notices

    @cached_property
    def notices(self) -> dict[Notice, list[str]]:
        """Each distinct warning, with the names of the waves that have it. A climate's own name none."""
        grouped: dict[Notice, list[str]] = {}
        for wave in self.waves:
            for notice in wave.notices:
                grouped.setdefault(notice, []).append(wave.name)
        return grouped | {notice: [] for notice in self.long_term.notices}

    @property
    def versions(self) -> dict[str, list[str]]:
        """Of each package that the waves were solved with. A batch that was taken up again may have several."""
        found: dict[str, set[str]] = {}
        for wave in self.outcomes:
            for key, text in wave.attrs.items():
                if key.endswith("_version") and key != "format_version":
                    found.setdefault(key.removesuffix("_version"), set()).add(str(text))
        return {package: sorted(texts) for package, texts in found.items()}

    @property
    def solved_on(self) -> str:
        """The last day of solving, as 2031-05-17; empty if an earlier release did not store it."""
        return max((str(wave.attrs.get("solved_on", "")) for wave in self.outcomes), default="")


def answer_of(outcomes: Sequence[WaveOutcome]) -> Answer:
    return Answer(outcomes, long_term_of(outcomes))


def limiting_status(wave: WaveOutcome) -> str:
    """How the search ended or, if none was made, what became of the wave."""
    return wave.limit.status or wave.status


def lowest_limit(limits: Iterable[WaveOutcome]) -> WaveOutcome | None:
    known = (wave for wave in limits if math.isfinite(wave.limit.height.tertiary))
    return min(known, key=lambda wave: wave.limit.height.tertiary, default=None)


def _is_unanswered(source: Source) -> bool:
    return source.status != OK if isinstance(source, WaveOutcome) else not source.worst.tertiary.is_known


def _has_figures(source: Source) -> bool:
    return source.worst.linear.is_known


def _worst_verdict(sources: Sequence[Source]) -> Verdict | None:
    unanswered = any(map(_is_unanswered, sources))
    worst = min(filter(_has_figures, sources), key=lambda source: source.severity[-2:], default=None)
    return None if worst is None else Verdict(worst, worst.places.judged, unanswered)


def _bodies_with_freeboard(places: Places) -> Iterator[tuple[str, Integers]]:
    limited = places.judged[np.isfinite(places.freeboard[places.judged])]
    for body in dict.fromkeys(places.body[limited].tolist()):
        yield body, places.judged_on(body)


def _hull_points(places: Places) -> Iterator[tuple[str, Integers]]:
    for row in places.hull_points:
        yield places.name[row], np.array([row])
