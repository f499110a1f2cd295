"""The figures that a study compares between a wave's solve and a refined one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from tertiary.arrays import Floats
from tertiary.convergence.study import DESIGN_RUNUP, MAXIMUM, WORST_POINT
from tertiary.design import flags
from tertiary.design.levels import Levels
from tertiary.design.outcome import WaveOutcome
from tertiary.design.places import WorstPoint
from tertiary.design.site import BodyFacts
from tertiary.results.theories import ByTheory, Theory

_UNKNOWN = ByTheory(math.nan, math.nan)


@dataclass(frozen=True)
class Reading:
    """A run-up in m. The fields are those of a `Change`."""

    place: str
    quantity: str
    before: ByTheory[float]
    after: ByTheory[float]
    relative: bool = False
    absolute: bool = False
    body: str = ""
    doubt: str = ""
    """Why refining may not settle it."""


def readings(before: WaveOutcome, after: WaveOutcome | None, *, with_gauges: bool) -> Iterator[Reading]:
    """`after` is None if the refined wave could not be solved."""
    if with_gauges:
        yield from _at_gauges(before, after)
    with_deck = [body for body in before.bodies if math.isfinite(_worst(before, body, Theory.LINEAR).freeboard)]
    for body in with_deck or before.bodies:
        yield _at_worst_point(before, after, body)


def _at_gauges(before: WaveOutcome, after: WaveOutcome | None) -> Iterator[Reading]:
    moving = {body.name for body in before.bodies if body.moves}
    for number, row in enumerate(before.places.gauges):
        name = str(before.places.name[row])
        water = [_at_gauge(each, number, lambda levels: levels.maximum) for each in (before, after)]
        yield Reading(name, MAXIMUM, water[0], water[1], absolute=before.floating)
        relative = [_at_gauge(each, number, lambda levels: levels.relative_maximum) for each in (before, after)]
        if before.places.body[row] in moving and math.isfinite(relative[0].linear):
            yield Reading(name, MAXIMUM, relative[0], relative[1], relative=True)


def _at_gauge(wave: WaveOutcome | None, number: int, quantity: Callable[[Levels], Floats]) -> ByTheory[float]:
    if wave is None:
        return _UNKNOWN
    return wave.levels.map(lambda levels: float(quantity(levels)[wave.places.gauges[number]]))


def _worst(wave: WaveOutcome, body: BodyFacts, theory: Theory) -> WorstPoint:
    return wave.worst_among(wave.places.judged_on(body.name))[theory]


def _at_worst_point(before: WaveOutcome, after: WaveOutcome | None, body: BodyFacts) -> Reading:
    """Refining may move the worst point to where the deck is of another height, though the margin hardly changes.

    So the refined run-up is the one that gives the refined least margin under the first point's deck.
    """
    first = ByTheory.of(lambda theory: _worst(before, body, theory))

    def refined(theory: Theory) -> float:
        if after is None:
            return math.nan
        worst = _worst(after, body, theory)
        return first[theory].freeboard - worst.margin if math.isfinite(first[theory].margin) else worst.runup

    at_corner = first.tertiary.is_known and flags.SHARP_CORNER in before.flags_at(first.tertiary.row)
    return Reading(
        WORST_POINT,
        DESIGN_RUNUP,
        first.map(lambda worst: worst.runup),
        ByTheory.of(refined),
        relative=body.moves,
        body=body.name if len(before.bodies) > 1 else "",
        doubt=flags.SHARP_CORNER.meaning if at_corner else "",
    )
