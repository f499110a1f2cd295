"""Seas and places in an engineer's words, for sentences and titles. A sweep's own names are for tables and scripts."""

from collections.abc import Sequence

from tertiary.design.outcome import SeaState, WaveOutcome
from tertiary.design.places import WorstPoint
from tertiary.design.return_value import ReturnValue
from tertiary.results.digits import counted, given

_MODEL_SIZE_M = 5  # a place that is further than this from the origin is on a ship, and not on a model


def towards(sea: SeaState) -> str:
    """The ± is the circular spread."""
    direction = f"towards {given(sea.direction_deg)}°"
    return f"{direction} ± {sea.spreading_deg:.0f}°" if sea.is_spread else direction


def describe(sea: SeaState) -> str:
    """As in "Hs 3 m, Tp 9 s, towards 90°"."""
    height, period = ("H", "T") if sea.kind == "regular" else ("Hs", "Tp")
    return f"{height} {sea.height:.3g} m, {period} {sea.period:.3g} s, {towards(sea)}"


def noun_of(waves: Sequence[WaveOutcome]) -> str:
    """What these are called."""
    return "regular wave" if waves and all(wave.sea.kind == "regular" for wave in waves) else "sea state"


def plain_name(wave: WaveOutcome) -> str:
    """Its case and its [[waves]] table, without the values of a sweep."""
    return " / ".join(filter(None, (wave.case, wave.sea.group or wave.sea.name)))


def sea_in_words(wave: WaveOutcome) -> str:
    """As in: "storm" (Hs 3 m, Tp 9 s, towards 90°). Of a case that could not be read, only the name is known."""
    if not wave.sea.height > 0:
        return wave.name
    return f'"{plain_name(wave)}" ({describe(wave.sea)})'


def source_in_words(source: WaveOutcome | ReturnValue) -> str:
    """Without its case, for a table that has a column for that."""
    if isinstance(source, ReturnValue):
        return f"{source.states[0].facts.climate}, once in {counted(source.years, 'year')}"
    return describe(source.sea)


def rounded_place(worst: WorstPoint) -> tuple[float, float]:
    """x and y, to the decimetre on a ship and to the millimetre on a model."""
    decimals = 1 if max(abs(worst.x), abs(worst.y)) > _MODEL_SIZE_M else 3
    return round(worst.x, decimals), round(worst.y, decimals)


def place_in_words(worst: WorstPoint, *, with_body: bool) -> str:
    """As in "x = 0, y = -13.7 m on barge", or "the point overhang"."""
    x, y = rounded_place(worst)
    place = f"the point {worst.point}" if worst.point else f"x = {given(x)}, y = {given(y)} m"
    return f"{place} on {worst.body}" if with_body else place
