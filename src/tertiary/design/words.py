"""Seas and places in an engineer's words, for sentences and titles. A sweep's own names are for tables and scripts."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from tertiary.design.outcome import SeaState, WaveOutcome
from tertiary.design.places import WorstPoint
from tertiary.design.return_value import ReturnValue
from tertiary.results.digits import Heights, counted, given

_LARGEST_MODEL_M = 15  # along the waterline; hardly any basin holds a longer one
_HIGHEST_MODEL_WAVE_M = 1.0
_SMALL_WAVE_M = 0.2  # a model's run-up in lower waves needs tenths of a millimetre


def is_full_scale(wave: WaveOutcome) -> bool:
    """By the size of its hulls and of its waves. One that is not solved has no hull, and passes for a ship."""
    x, y = wave.places.x[wave.places.stations], wave.places.y[wave.places.stations]
    return not len(x) or max(np.ptp(x), np.ptp(y)) > _LARGEST_MODEL_M or wave.sea.height >= _HIGHEST_MODEL_WAVE_M


def heights_of(waves: Iterable[WaveOutcome]) -> Heights:
    """Centimetres at full scale, however calm the sea, and finer if any of these waves is on a model."""
    on_models = [wave.sea.height for wave in waves if not is_full_scale(wave)]
    if not on_models:
        return Heights(2)
    return Heights(4 if min(on_models) < _SMALL_WAVE_M else 3)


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


def statuses_in_words(waves: Iterable[WaveOutcome]) -> str:
    """As in "5 ok, 1 not converged"."""
    counts = Counter(wave.status.replace("_", " ") for wave in waves)
    return ", ".join(f"{count} {status}" for status, count in counts.items())


def plain_name(wave: WaveOutcome) -> str:
    """Its case and its [[waves]] table, without the values of a sweep."""
    return " / ".join(filter(None, (wave.case, wave.sea.group or wave.sea.name)))


def sea_in_words(wave: WaveOutcome) -> str:
    """As in: "storm" (Hs 3 m, Tp 9 s, towards 90°). Of a case that could not be read, only the name is known."""
    if not wave.sea.height > 0:
        return f'"{wave.name}"'
    return f'"{plain_name(wave)}" ({describe(wave.sea)})'


def source_in_words(source: WaveOutcome | ReturnValue) -> str:
    """Without its case, for a table that has a column for that."""
    if isinstance(source, ReturnValue):
        return f"{source.states[0].facts.climate}, once in {counted(source.years, 'year')}"
    return describe(source.sea)


def rounded_place(wave: WaveOutcome, worst: WorstPoint) -> tuple[float, float]:
    """x and y, to the decimetre on a ship and to the millimetre on a model."""
    decimals = 1 if is_full_scale(wave) else 3
    return round(worst.x, decimals), round(worst.y, decimals)


def place_in_words(wave: WaveOutcome, worst: WorstPoint) -> str:
    """As in "x = 0, y = -13.7 m on barge", or "the point overhang"."""
    x, y = rounded_place(wave, worst)
    place = f"the point {worst.point}" if worst.point else f"x = {given(x)}, y = {given(y)} m"
    return f"{place} on {worst.body}" if len(wave.bodies) > 1 else place
