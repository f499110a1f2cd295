"""What is known of a site beyond its sea states. It is stored with the result, so that a report can be drawn again."""

import json
from dataclasses import asdict, dataclass, field
from typing import Self

from tertiary.climate.laws import HeightLaw, PeriodLaw
from tertiary.errors import Notice


@dataclass(frozen=True)
class RecordedClass:
    """The recorded seas within one bin of Hs."""

    lower: float
    """The bin's lower bound, m."""
    exceedance: float
    """The share of the time with Hs above that bound."""
    hs: float
    periods: list[float]
    """The shortest, the geometric mean and the longest, s."""


@dataclass(frozen=True)
class Tail:
    """The laws that were fitted to the high seas, and the records that they were fitted to."""

    heights: HeightLaw
    periods: PeriodLaw
    period_type: str
    peak_over_period: float
    fitted_from: float
    """The Hs in m above which the records were fitted."""
    used_from: float
    """The Hs in m above which the laws take the place of the records."""
    highest: float
    """The Hs in m of the highest sea that is solved."""
    years: float
    """The longest return period that the added seas serve."""
    recorded: list[RecordedClass]


@dataclass(frozen=True)
class SiteClimate:
    """Of one series or scatter diagram."""

    record_years: float | None = None
    """The time that a series covers, without its gaps. A diagram does not tell it."""
    tail: Tail | None = None
    facts: dict[str, str] = field(default_factory=dict)
    """What was read, binned and fitted: a sentence for each label."""
    notices: tuple[Notice, ...] = ()

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        stored = json.loads(text)
        tail = None
        if fit := stored["tail"]:
            fit["heights"], fit["periods"] = HeightLaw(**fit["heights"]), PeriodLaw(**fit["periods"])
            fit["recorded"] = [RecordedClass(**each) for each in fit["recorded"]]
            tail = Tail(**fit)
        notices = tuple(Notice(**notice) for notice in stored["notices"])
        return cls(stored["record_years"], tail, stored["facts"], notices)
