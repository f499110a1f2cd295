"""The tables that combine sea states: return values, and limiting heights."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tertiary.results.csv_text import write_csv
from tertiary.results.limiting import limiting_status, limits_of
from tertiary.results.long_term import LongTerm, ReturnValue
from tertiary.results.outcomes import Outcome

Row = dict[str, Any]

LONG_TERM_FILE, _WATERLINE_FILE, LIMITING_FILE = "long_term.csv", "long_term_waterline.csv", "limiting.csv"
DESIGN_FILES = (LONG_TERM_FILE, _WATERLINE_FILE, LIMITING_FILE)
_LEVELS = ("runup_linear", "runup", "design_runup", "design_margin", "design_runup_linear", "design_margin_linear")
_FLAGS = ("design_method", "design_valid", "lee", "complete")
_CONTRIBUTORS = 3
_LIMITING = {
    "group": "group",
    "wave": "limiting_family",
    "kind": "kind",
    "direction_deg": "direction_deg",
    "period_s": "peak_period",
    "spreading_deg": "spreading_deg",
    "limiting_hs_linear_m": "limiting_hs_linear",
    "limiting_hs_m": "limiting_hs",
    "status": "limiting_status",
    "design_method": "worst_design_method",
    "fractile": "fractile",
    "storm_duration_s": "storm_duration",
    "upwave_m": "upwave",
}


def write_design_tables(outcomes: Sequence[Outcome], long_term: LongTerm, folder: Path) -> None:
    """Write the tables that apply. A batch's have the case in front."""
    tables = {
        LONG_TERM_FILE: (row for value in long_term.values for row in _gauge_rows(value)),
        _WATERLINE_FILE: (row for value in long_term.values for row in _waterline_rows(value)),
        LIMITING_FILE: map(limiting_row, limits_of(outcomes)),
    }
    for name, found in tables.items():
        if rows := list(found):
            write_csv(folder / name, list(rows[0]), (list(map(_blank_if_unknown, row.values())) for row in rows))


def limiting_row(wave: Outcome) -> Row:
    row = _case(wave) | {column: wave[name] for column, name in _LIMITING.items()}
    return row | {"status": limiting_status(wave)}


def worst_row(value: ReturnValue) -> Row:
    """Round the waterline, where the design margin is least."""
    row = _point(value, value.worst) | {f"{name}_m": value.at_worst(name) for name in _LEVELS}
    return row | dict(zip(("x_m", "y_m"), value.place, strict=True))


def _blank_if_unknown(value: object) -> object:
    return None if isinstance(value, float) and math.isnan(value) else value


def _case(wave: Outcome) -> Row:
    return {"case": wave.case} if wave.case else {}


def _heading(value: ReturnValue) -> Row:
    return _case(value.states[0]) | {"group": value.states[0]["climate"], "return_period_years": value.years}


def _point(value: ReturnValue, point: int) -> Row:
    row = {f"{name}_m": value.values[name][point].item() for name in (*_LEVELS, "local_freeboard")}
    row |= {name: value.values[name][point].item() for name in _FLAGS}
    leading = [(state["wave"], share) for state, share in value.contributors(point, _CONTRIBUTORS)]
    for rank, (name, share) in enumerate([*leading, *[("", math.nan)] * _CONTRIBUTORS][:_CONTRIBUTORS], 1):
        row |= {f"sea_state_{rank}": name, f"share_{rank}": share}
    return row | {"warnings": " ".join([*(notice.code for notice in value.notices), *value.codes(point)])}


def _gauge_rows(value: ReturnValue) -> Iterator[Row]:
    state, worst = value.states[0], {f"worst_{column}": cell for column, cell in worst_row(value).items()}
    for at, gauge in enumerate(state["gauge"]):
        place = {"x_m": state["gauge_x"][at], "y_m": state["gauge_y"][at]}
        yield _heading(value) | {"gauge": gauge} | _point(value, value.stations + at) | place | worst


def _waterline_rows(value: ReturnValue) -> Iterator[Row]:
    columns = {"ring": "ring", "distance_m": "distance", "x_m": "x", "y_m": "y"}
    for at in range(value.stations):
        place = {column: value.states[0][f"waterline_{name}"][at].item() for column, name in columns.items()}
        yield _heading(value) | place | _point(value, at)
