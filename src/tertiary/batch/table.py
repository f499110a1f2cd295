"""batch.csv: a row for each case, wave and gauge."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tertiary.batch.find import REPORT_FILE, TABLE_FILE
from tertiary.batch.state import CaseState, WaveState
from tertiary.results.csv_text import write_csv
from tertiary.solver.notices import wave_height

COLUMNS = (
    *("case", "wave", "group", "kind", "direction_deg", "height_m", "period_s", "probability"),
    *("gauge", "x_m", "y_m", "status", "converged", "runup_linear_m", "runup_m", "rao_linear", "rao"),
    *("significant_height_linear_m", "significant_height_m", "margin_linear_m", "margin_m", "lee"),
    *("worst_runup_linear_m", "worst_runup_m", "worst_margin_linear_m", "worst_margin_m"),
    *("worst_x_m", "worst_y_m", "worst_lee", "freeboard_m", "upwave_m", "warnings", "message"),
)


def write_table(cases: Sequence[CaseState], out: Path) -> None:
    """Write the table, and remove a report that was drawn from a different one."""
    path = out / TABLE_FILE
    before = path.read_bytes() if path.is_file() else None
    write_csv(path, COLUMNS, ([row.get(column) for column in COLUMNS] for case in cases for row in _case_rows(case)))
    if before is not None and before != path.read_bytes():
        (out / REPORT_FILE).unlink(missing_ok=True)


def _case_rows(case: CaseState) -> Iterator[dict[str, Any]]:
    common = {"case": case.name}
    if case.failure is not None:
        common |= {"status": case.failure.status, "message": case.failure.message}
    if not case.waves:
        yield common
    for wave in case.waves:
        yield from (row | common for row in _wave_rows(wave))


def _wave_rows(wave: WaveState) -> Iterator[dict[str, Any]]:
    problem, sea = wave.problem, wave.problem.sea
    common = wave.values | {
        "wave": problem.name,
        "group": problem.group,
        "kind": sea.kind,
        "direction_deg": sea.direction_deg,
        "height_m": wave_height(problem),
        "period_s": sea.peak_period,
        "probability": wave.probability,
        "status": wave.status,
        "freeboard_m": problem.settings.freeboard,
        "upwave_m": problem.upwave,
        "warnings": " ".join(dict.fromkeys(notice.code for notice in wave.notices)),
        "message": wave.message,
    }
    for index, (gauge, point) in enumerate(problem.gauges.items()):
        x, y = problem.vessel.setup.points[point]
        place = {"gauge": gauge, "x_m": x, "y_m": y, "lee": bool(problem.lee[point])}
        yield common | place | {column: values[index] for column, values in wave.at_gauges.items()}
