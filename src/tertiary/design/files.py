"""The CSV files that combine sea states: return values, and limiting heights.

Scripts may count columns, so a new one goes at the end of its row.
"""

import math
from collections.abc import Iterable, Iterator
from pathlib import Path

from tertiary.design.answer import Answer, limiting_status
from tertiary.design.flags import codes_of
from tertiary.design.long_term import notices_of
from tertiary.design.outcome import WaveOutcome
from tertiary.design.places import best_known
from tertiary.design.return_value import ReturnValue
from tertiary.results.csv_text import write_table
from tertiary.results.quantities import column_name
from tertiary.results.table import Cell, Column, ResultTable
from tertiary.results.theories import ByTheory, Theory

Row = dict[str, float | str | bool]
"""Values by column, in the columns' order."""

LONG_TERM_FILE, LIMITING_FILE = "long_term.csv", "limiting.csv"
_WATERLINE_FILE, _POINTS_FILE = "long_term_waterline.csv", "long_term_points.csv"
DESIGN_FILES = (LONG_TERM_FILE, _WATERLINE_FILE, _POINTS_FILE, LIMITING_FILE)
_CONTRIBUTORS = 3


def write_answer_tables(answer: Answer, folder: Path) -> None:
    """Write the tables that apply. A batch's have the case in front."""
    values = answer.long_term.values
    rows_by_file = {
        LONG_TERM_FILE: (row for value in values for row in _gauge_rows(value)),
        _WATERLINE_FILE: (row for value in values for row in _waterline_rows(value)),
        _POINTS_FILE: (row for value in values for row in _point_rows(value)),
        LIMITING_FILE: map(limiting_row, answer.limits),
    }
    for name, rows in rows_by_file.items():
        if (table := table_of(name, rows)).rows:
            write_table(folder / name, table)


def table_of(name: str, rows: Iterable[Row]) -> ResultTable:
    """All the rows have the first one's columns."""
    rows = list(rows)
    keys = list(rows[0]) if rows else []
    return ResultTable(
        name, name, [Column(key, key) for key in keys], [[Cell(row[key]) for key in keys] for row in rows]
    )


def twins(column: str, values: ByTheory[float]) -> Row:
    """Linear theory's column, and then the tertiary one."""
    return {column_name(column, theory): float(values[theory]) for theory in Theory}


def limiting_row(wave: WaveOutcome) -> Row:
    sea, limit, worst = wave.sea, wave.limit, wave.worst_on_waterline.tertiary
    return {
        **_case(wave.case),
        "group": sea.group,
        "wave": wave.facts.limiting_family,
        "kind": sea.kind,
        "direction_deg": sea.direction_deg,
        "period_s": sea.period,
        "spreading_deg": sea.spreading_deg,
        **twins("limiting_hs_m", limit.height),
        "status": limiting_status(wave),
        "design_method": str(wave.method[worst.row]) if worst.is_known else math.nan,
        "fractile": wave.criteria.fractile,
        "storm_duration_s": wave.criteria.storm_duration,
        "upwave_m": sea.upwave,
        "body": limit.body,
        "point": limit.point,
        "design_flags": codes_of(limit.flags),
        "limiting_period_s": limit.period,
    }


def worst_row(value: ReturnValue) -> Row:
    """Round the waterline, where the design margin is least. The linear values are at linear theory's own worst."""
    worst = value.worst_on_waterline
    point = best_known(worst)
    rows = ByTheory(worst.linear.row, point.row)
    return _at_place(value, point.row) | _levels(value, rows) | {"x_m": point.x, "y_m": point.y}


def least_margins(value: ReturnValue) -> Row:
    """Of the decks and the hulls' points."""
    half = value.worst_with_half_damping
    return {
        **twins("least_margin_m", value.worst.map(lambda worst: worst.margin)),
        "half_damping_least_margin_m": math.nan if half is None else half.margin,
    }


def standing_at(value: ReturnValue, row: int) -> Row:
    """Whose the level at this place is, and what it hangs on."""
    half = math.nan if value.half_damping is None else float(value.half_damping[row])
    return {
        "body": str(value.places.body[row]),
        "design_flags": codes_of(value.flags_at(row)),
        "added_share": float(value.added_share[row]),
        "half_damping_design_runup_m": half,
        "half_damping_design_margin_m": float(value.places.freeboard[row]) - half,
    }


def _case(name: str) -> Row:
    return {"case": name} if name else {}


def _heading(value: ReturnValue) -> Row:
    return _case(value.case) | {"group": value.states[0].facts.climate, "return_period_years": value.years}


def _levels(value: ReturnValue, rows: ByTheory[int]) -> Row:
    cells = twins("runup_m", ByTheory.of(lambda theory: value.levels[theory].runup[rows[theory]]))
    for theory in (Theory.TERTIARY, Theory.LINEAR):
        cells[column_name("design_runup_m", theory)] = float(value.levels[theory].design_runup[rows[theory]])
        cells[column_name("design_margin_m", theory)] = float(value.levels[theory].design_margin[rows[theory]])
    return cells


def _at_place(value: ReturnValue, row: int) -> Row:
    cells = _levels(value, ByTheory(row, row))
    cells |= {
        "local_freeboard_m": float(value.places.freeboard[row]),
        "design_method": str(value.method[row]),
        "design_valid": bool(value.valid[row]),
        "lee": bool(value.lee[row]),
        "complete": bool(value.complete[row]),
    }
    leading = [(state.sea.name, share) for state, share in value.contributors(row, _CONTRIBUTORS)]
    leading += [("", math.nan)] * (_CONTRIBUTORS - len(leading))
    for rank, (name, share) in enumerate(leading, 1):
        cells |= {f"sea_state_{rank}": name, f"share_{rank}": share}
    cells["warnings"] = " ".join([*(notice.code for notice in notices_of(value)), *value.codes(row)])
    return cells


def _position(value: ReturnValue, row: int) -> Row:
    return {"x_m": float(value.places.x[row]), "y_m": float(value.places.y[row])}


def _gauge_rows(value: ReturnValue) -> Iterator[Row]:
    def of_the_worst(cells: Row) -> Row:
        return {f"worst_{column}": cell for column, cell in cells.items()}

    worst = of_the_worst(worst_row(value))
    last = of_the_worst(standing_at(value, best_known(value.worst_on_waterline).row)) | least_margins(value)
    for row in value.places.gauges:
        first = _heading(value) | {"gauge": value.places.name[row]}
        yield first | _at_place(value, row) | _position(value, row) | worst | standing_at(value, row) | last


def _waterline_rows(value: ReturnValue) -> Iterator[Row]:
    for row in value.places.stations:
        along: Row = {"ring": int(value.places.ring[row]), "distance_m": float(value.places.distance[row])}
        yield _heading(value) | along | _position(value, row) | _at_place(value, row) | standing_at(value, row)


def _point_rows(value: ReturnValue) -> Iterator[Row]:
    for row in value.places.hull_points:
        place = {"point": value.places.name[row]} | _position(value, row) | {"z_m": float(value.places.freeboard[row])}
        yield _heading(value) | place | _at_place(value, row) | standing_at(value, row)
