"""The return values of all the climates among a run's or a batch's waves, and what must be said of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.climate import SiteClimate
from tertiary.design.outcome import NOT_CONVERGED, OK, WaveOutcome
from tertiary.design.places import best_known
from tertiary.design.return_value import TELLING_CHANGE, ReturnValue, climate_name, return_values_of
from tertiary.design.words import sea_in_words
from tertiary.errors import Notice

_ROUND_OFF = 1e-6
_NEAR_PERIOD = 0.05  # relative
_NEAR_DIRECTION_DEG = 15.0
_NEGLIGIBLE_SHARE = 1e-4
_INCOMPLETE, _STAND_IN = "long_term_incomplete", "long_term_stand_in"
_ADD_A_TAIL = 'Set `tail = "weibull"` in its [[waves]], which adds the seas that are too rare to have been recorded.'


@dataclass(frozen=True)
class LongTerm:
    values: Sequence[ReturnValue]
    gaps: Sequence[Notice]
    """For each climate that has no return values, the reason."""

    def __bool__(self) -> bool:
        return bool(self.values or self.gaps)

    @cached_property
    def longest(self) -> list[ReturnValue]:
        """Of each climate, the value with the longest return period; the least margin first."""
        last = {value.name: value for value in sorted(self.values, key=lambda value: value.years)}
        return sorted(last.values(), key=lambda value: value.severity)

    @cached_property
    def notices(self) -> list[Notice]:
        """Each kind once for each climate, from the longest return period that has it."""
        in_turn = sorted(self.values, key=lambda value: value.years)
        found = {(value.name, notice.code): notice for value in in_turn for notice in notices_of(value)}
        superseded = [(name, _STAND_IN) for name, code in found if code == _INCOMPLETE]
        return [*self.gaps, *(notice for key, notice in found.items() if key not in superseded)]


def long_term_of(outcomes: Sequence[WaveOutcome], years: Sequence[float] | None = None) -> LongTerm:
    """For each climate among the waves. `years` are by default those that its case asks for."""
    climates: dict[str, list[WaveOutcome]] = {}
    for each in outcomes:
        if each.facts.climate:
            climates.setdefault(climate_name(each), []).append(each)
    values, gaps = list[ReturnValue](), []
    for name, members in climates.items():
        states = [each for each in members if each.occurs]
        periods = years or max((each.facts.return_periods for each in members), key=len)
        if not periods or not states:
            continue
        if cause := _why_none(states):
            gaps.append(Notice("no_long_term", f"{name} has no return values, because {cause}"))
        else:
            values += return_values_of(states, periods, site_of(members))
    return LongTerm(values, gaps)


def site_of(states: Sequence[WaveOutcome]) -> SiteClimate | None:
    """What is known of a climate's records. One of its sea states holds it."""
    stored = next((each.facts.climate_fit for each in states if each.facts.climate_fit), None)
    return None if stored is None else SiteClimate.from_json(stored)


def _why_none(states: Sequence[WaveOutcome]) -> str:
    if lacking := [each for each in states if each.status not in (OK, NOT_CONVERGED)]:
        return (
            f"{len(lacking)} of its {len(states)} sea states, such as {sea_in_words(lacking[0])}, have no result "
            "at all. Put that right, and run the batch again."
        )
    total = sum(each.facts.probability for each in states)
    if abs(total - 1) > _ROUND_OFF:
        return f"the probabilities of its sea states add up to {total:.6g}. Give the result of the whole diagram."
    return ""


def notices_of(value: ReturnValue) -> list[Notice]:
    """Of the return value itself, and not of its sea states."""
    return [*_without_tertiary(value), *_beyond_the_records(value)]


def _without_tertiary(value: ReturnValue) -> Iterator[Notice]:
    states, judged = value.states, value.places.judged
    lost = [at for at, each in enumerate(states) if each.status != OK]
    if not lost:
        return
    names = sea_in_words(states[max(lost, key=lambda at: value.shares[at, judged].max())])
    if len(lost) > 1:
        names += f" and {len(lost) - 1} more"
    text = f"{len(lost)} of the {len(states)} sea states of {value.name} have no tertiary result, namely {names}"
    remedy = "Raise `max_iterations`, or check them in a basin."
    if len(lost) == len(states):
        yield Notice(_INCOMPLETE, f"{text}. So its return values are linear only. {remedy}")
        return
    text += f". They enter its return values with their linear one. With {value.trial:.2g} times that, the "
    text += f"{value.years:g}-year design run-up would"
    worst = value.worst.tertiary
    loss = value.places.worst(value.amplified).threat - worst.threat
    if loss > TELLING_CHANGE * worst.runup:
        yield Notice(_INCOMPLETE, f"{text} be {loss:.2g} m higher, so take it as too low. {remedy}")
    else:
        yield Notice(_STAND_IN, f"{text} change by under {100 * TELLING_CHANGE:g} %.")


def _beyond_the_records(value: ReturnValue) -> Iterator[Notice]:
    """A level is too low if seas that are rarer than the climate's would raise it."""
    site, level = value.site or SiteClimate(), f"{value.years:g}-year level of {value.name}"
    if site.tail is not None:
        if value.years > site.tail.years:
            yield Notice(
                "short_record",
                f"The {level} may be too low: its tail was solved for return periods up to {site.tail.years:g} years. "
                f"Put {value.years:g} in `return_periods`, and run the case again.",
            )
    elif site.record_years is not None and value.years > site.record_years:
        yield Notice(
            "short_record",
            f"The {level} comes from {site.record_years:.3g} years of records, which are unlikely to hold its storm, "
            f"so it is probably too low. {_ADD_A_TAIL}",
        )
    elif (share := _share_at_the_edge(value)) > 0.5:
        yield Notice(
            "short_climate",
            f"{100 * share:.0f} % of the crests that pass the {level} come from the highest Hs that the diagram has at "
            f"their period. If the site has rarer and higher seas, the level is too low. {_ADD_A_TAIL}",
        )


def _share_at_the_edge(value: ReturnValue) -> float:
    """Of the crests that pass the level, those in seas above which the diagram has none of like period and heading."""
    height, period, direction = np.transpose(
        [(each.sea.height, each.sea.period, each.sea.direction_deg) for each in value.states]
    )
    shares, at_the_edge = value.shares[:, best_known(value.worst).row], 0.0
    for at in np.flatnonzero(shares > _NEGLIGIBLE_SHARE):
        turn = (direction - direction[at] + 180) % 360 - 180
        alike = (np.abs(period / period[at] - 1) < _NEAR_PERIOD) & (np.abs(turn) < _NEAR_DIRECTION_DEG)
        if height[alike].max() <= height[at] * (1 + _ROUND_OFF):
            at_the_edge += shares[at]
    return at_the_edge
