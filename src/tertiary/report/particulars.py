"""What the answer is of, for the first page: each body, and the water."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.design.outcome import WaveOutcome
from tertiary.design.return_value import ReturnValue
from tertiary.design.site import BodyFacts
from tertiary.design.verdict import Verdict
from tertiary.design.words import heights_of
from tertiary.files.times import HOUR
from tertiary.results.digits import counted, given, number, percent


@dataclass(frozen=True)
class Particulars:
    title: str
    facts: dict[str, str]
    """By label."""


def particulars_of(verdict: Verdict) -> list[Particulars]:
    """Of the case that this verdict is on."""
    wave, conditions = verdict.wave, _conditions(verdict.wave)
    if isinstance(verdict.source, ReturnValue):
        conditions["Site"] = _site(verdict.source)
    if len(wave.bodies) == 1:
        title = f"Particulars of {wave.case}" if wave.case else "Particulars"
        return [Particulars(title, _facts(wave, wave.bodies[0]) | conditions)]
    bodies = [Particulars(f"Particulars of {body.name}", _facts(wave, body)) for body in wave.bodies]
    return [*bodies, Particulars(f"Conditions of {wave.case}" if wave.case else "Conditions", conditions)]


def _facts(wave: WaveOutcome, body: BodyFacts) -> dict[str, str]:
    facts = {"Hull": str(wave.attrs["hull"])} | body.particulars | {"Freeboard": _freeboard(wave, body)}
    dofs = [motion.dof for motion in wave.motions if motion.dof.body == body.name]
    if periods := [f"{dof.name.lower()} {number(dof.natural_period)} s" for dof in dofs if dof.natural_period > 0]:
        facts["Natural periods"] = ", ".join(periods)
    return facts


def _freeboard(wave: WaveOutcome, body: BodyFacts) -> str:
    places = wave.places
    deck = places.freeboard[places.stations[places.body[places.stations] == body.name]]
    if np.isnan(deck).all():
        return "not given"
    heights = heights_of([wave])
    lowest, highest = heights.length(deck.min()), heights.length(deck.max())
    return f"{lowest} m" if lowest == highest else f"{lowest} to {highest} m"


def _conditions(wave: WaveOutcome) -> dict[str, str]:
    water, criteria = wave.water, wave.criteria
    depth = f"{given(water.depth)} m deep" if math.isfinite(water.depth) else "deep"
    facts = {"Water": f"{depth}, {water.density:g} kg/m³"}
    if len(wave.gap_outline):
        facts["Gap damping"] = f"ε = {water.gap_damping:g}" if water.gap_damping else "none"
    if wave.is_sea_state:
        facts["A sea state"] = f"lasts {given(criteria.storm_duration / HOUR)} h"
        if math.isfinite(criteria.fractile):
            facts["A sea state"] += f", and is judged at the {percent(criteria.fractile, 6)} % fractile"
    return facts


def _site(value: ReturnValue) -> str:
    added = sum(state.facts.added for state in value.states)
    origin = "a scatter diagram"
    if value.site and value.site.record_years:
        origin = f"{counted(round(value.site.record_years, 1), 'year')} of records"
    tail = f"and {added} from a fitted Weibull tail" if added else "with no fitted tail"
    return f"{counted(len(value.states) - added, 'sea state')} from {origin}, {tail}"
