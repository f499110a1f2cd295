"""All the waves of a batch in one table: a row for each case, wave and gauge.

Scripts may count columns, so a new one goes at the end of `batch_row`.
"""

import math
from collections.abc import Callable, Iterator, Sequence

from tertiary.arrays import Floats
from tertiary.design.basis import DESIGN
from tertiary.design.files import Row, table_of, twins
from tertiary.design.flags import codes_of
from tertiary.design.levels import Levels
from tertiary.design.outcome import WaveOutcome
from tertiary.design.places import WorstPoint, best_known
from tertiary.results.table import ResultTable
from tertiary.results.theories import ByTheory

_BLANK = math.nan


def batch_table(outcomes: Sequence[WaveOutcome]) -> ResultTable:
    return table_of("batch", (row for wave in outcomes for row in batch_rows(wave)))


def batch_rows(wave: WaveOutcome) -> Iterator[Row]:
    """A case that could not be read has no gauges, and one row all the same."""
    for gauge in wave.places.gauges.tolist() or [None]:
        yield batch_row(wave, gauge)


def batch_row(wave: WaveOutcome, gauge: int | None) -> Row:
    """`gauge` is a row of the wave's places."""
    sea, places, highest = wave.sea, wave.places, wave.worst_first_harmonic

    def at_gauge(values: Floats) -> float | str | bool:
        return _BLANK if gauge is None else values[gauge : gauge + 1].tolist()[0]

    def levels(column: str, pick: Callable[[Levels], Floats]) -> Row:
        return twins(column, wave.levels.map(lambda own: _BLANK if gauge is None else pick(own)[gauge]))

    worst, least = wave.worst_on_waterline, wave.worst
    if wave.basis is not DESIGN:
        worst = least = ByTheory(WorstPoint(), WorstPoint())
    point, half = worst.tertiary, wave.worst_with_half_damping
    return {
        "case": wave.case,
        "wave": sea.name,
        "group": sea.group,
        "kind": sea.kind,
        "direction_deg": sea.direction_deg,
        "height_m": sea.height,
        "period_s": sea.period,
        "probability": wave.facts.probability,
        "gauge": at_gauge(places.name),
        "x_m": at_gauge(places.x),
        "y_m": at_gauge(places.y),
        "status": wave.status,
        "converged": _BLANK if wave.converged is None else wave.converged,
        **levels("runup_m", lambda own: own.relative_maximum),
        **twins("rao", wave.rao.map(lambda rao: _BLANK if gauge is None else rao[gauge])),
        **levels("significant_height_m", lambda own: own.significant_height),
        **levels("margin_m", lambda own: own.margin),
        "lee": at_gauge(places.lee),
        **twins("worst_runup_m", highest.map(lambda own: own.runup)),
        **twins("worst_margin_m", highest.map(lambda own: own.margin)),
        "worst_x_m": highest.tertiary.x,
        "worst_y_m": highest.tertiary.y,
        "worst_lee": highest.tertiary.lee if highest.tertiary.is_known else _BLANK,
        "freeboard_m": _freeboard(wave),
        "upwave_m": sea.upwave,
        "warnings": " ".join(wave.codes),
        "message": wave.message,
        **levels("design_runup_m", lambda own: own.design_runup),
        **levels("design_margin_m", lambda own: own.design_margin),
        "design_valid": at_gauge(wave.valid) if at_gauge(wave.method) else _BLANK,
        **twins("worst_design_runup_m", worst.map(lambda own: own.runup)),
        **twins("worst_design_margin_m", worst.map(lambda own: own.margin)),
        "worst_design_valid": bool(wave.valid[point.row]) if point.is_known else _BLANK,
        "spreading_deg": sea.spreading_deg,
        "worst_design_x_m": point.x,
        "worst_design_y_m": point.y,
        "worst_design_lee": point.lee if point.is_known else _BLANK,
        "worst_design_method": str(wave.method[point.row]) if point.is_known else _BLANK,
        "design_method": at_gauge(wave.method),
        "fractile": wave.criteria.fractile,
        "climate": wave.facts.climate,
        "body": at_gauge(places.body),
        "design_flags": at_gauge(wave.flag_codes),
        "worst_design_body": point.body,
        "worst_design_flags": codes_of(wave.flags_at(point.row)),
        **twins("least_margin_m", least.map(lambda own: own.margin)),
        "least_margin_body": least.tertiary.body,
        "least_margin_point": least.tertiary.point,
        "half_damping_least_margin_m": _BLANK if half is None else half.margin,
        "added_sea": wave.facts.added,
    }


def _freeboard(wave: WaveOutcome) -> float:
    """At the worst point. Of a wave that is not solved it is known only if the deck is level."""
    if (worst := best_known(wave.worst_on_waterline)).is_known:
        return worst.freeboard
    return float(wave.places.freeboard[0]) if len(wave.places) else _BLANK
