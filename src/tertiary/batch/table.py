"""batch.csv: a row for each case, wave and gauge. It also tells `tertiary report` which waves a batch holds."""

import contextlib
import csv
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tertiary.batch.find import REPORT_FILE, TABLE_FILE
from tertiary.batch.store import CaseStore
from tertiary.errors import InputError
from tertiary.results.csv_text import cell, write_csv
from tertiary.results.design_tables import DESIGN_FILES
from tertiary.results.netcdf import open_result
from tertiary.results.outcomes import NOT_CONVERGED, OK, Outcome, outcomes_of
from tertiary.results.quantities import columns_of
from tertiary.results.tables import GAUGE_COLUMNS, SEA_COLUMNS
from tertiary.runs.ownership import is_ours

# Scripts may count columns, so these keep their places, and quantities declared since follow them.
_FIRST_HEADER = (
    "case,wave,group,kind,direction_deg,height_m,period_s,probability,gauge,x_m,y_m,status,converged,runup_linear_m,"
    "runup_m,rao_linear,rao,significant_height_linear_m,significant_height_m,margin_linear_m,margin_m,lee,"
    "worst_runup_linear_m,worst_runup_m,worst_margin_linear_m,worst_margin_m,worst_x_m,worst_y_m,worst_lee,"
    "freeboard_m,upwave_m,warnings,message"
)
COLUMNS = {column: column.removesuffix("_m") for column in _FIRST_HEADER.split(",")}
COLUMNS |= SEA_COLUMNS | GAUGE_COLUMNS | columns_of("batch_gauge") | columns_of("batch_wave")
COLUMNS |= {f"worst_design_{axis}_m": f"worst_design_{axis}" for axis in "xy"}
COLUMNS |= {name: name for name in ("worst_design_lee", "worst_design_method", "design_method", "fractile", "climate")}
_OF_THE_WORST_POINT = ("worst_lee", "worst_design_lee", "worst_design_valid")
_INDEX = ("case", "wave", "status", "message")
_REMEDY = "Run `tertiary batch` again to write it anew; finished cases are not solved twice."


def write_table(outcomes: Sequence[Outcome], out: Path) -> None:
    """Write the table, and remove a report and tables that were made from a different one."""
    path = out / TABLE_FILE
    before = path.read_bytes() if path.is_file() else None
    write_csv(path, list(COLUMNS), (list(row.values()) for each in outcomes for row in _rows(each)))
    if before is not None and before != path.read_bytes():
        for name in (REPORT_FILE, *DESIGN_FILES):
            if is_ours(out / name):
                (out / name).unlink(missing_ok=True)


def _rows(wave: Outcome) -> Iterator[dict[str, Any]]:
    common: dict[str, Any] = {"case": wave.case, "status": wave.status, "message": wave.message}
    common |= {"warnings": " ".join(wave.codes)} | ({} if wave["converged"] else dict.fromkeys(_OF_THE_WORST_POINT))
    for index in range(len(wave.values.get("gauge", [""]))):
        row = {column: wave.at_gauge(variable, index) for column, variable in COLUMNS.items()} | common
        yield {key: None if isinstance(value, float) and math.isnan(value) else value for key, value in row.items()}


def stored_outcomes(out: Path) -> list[Outcome]:
    """The waves that the table lists, each with the numbers of its stored result."""
    outcomes, stored = [], {}
    for row in _index(out / TABLE_FILE):
        case, wave, status, message = (_unguarded(row[key]) for key in _INDEX)
        if case not in stored:
            stored[case] = _stored(CaseStore(out, case))
        # An earlier run's result may still lie there.
        same = (each for each in stored[case].get(wave, []) if _agree(row, next(_rows(each))))
        if (found := next(same, None)) is None and status in (OK, NOT_CONVERGED):
            status, message = "missing", f"The folder {case} lacks this run's result. {_REMEDY}"
        found = found or Outcome({"wave": wave}, status)
        values = {**found.values, **_of_climate(row, found)}
        outcomes.append(replace(found, values=values, case=case, status=status, message=message))
    return outcomes


def _of_climate(row: dict[str, str], stored: Outcome) -> dict[str, Any]:
    """Only the table has these for an unfinished case, or for one of the first release."""
    values: dict[str, Any] = {"climate": _unguarded(row.get("climate", ""))}
    if (text := row.get("probability", "")) != cell(stored["probability"]):
        with contextlib.suppress(ValueError):
            values["probability"] = float(text)
    return values


def _index(path: Path) -> list[dict[str, str]]:
    """A row for each wave."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, strict=True)
            if missing := [name for name in (*_INDEX, "worst_runup_m") if name not in (reader.fieldnames or ())]:
                raise InputError(f"{path}, line 1: there is no column {missing[0]!r}. {_REMEDY}")
            rows = {}
            for row in reader:
                if None in row or None in row.values():
                    place = f"{path}, line {reader.line_num}"
                    raise InputError(f"{place}: the row does not have as many cells as the header. {_REMEDY}")
                rows[row["case"], row["wave"]] = row
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{path}: this is not a whole UTF-8 table ({error}). {_REMEDY}") from None
    if not rows:
        raise InputError(f"{path}: the table has no rows. {_REMEDY}")
    return list(rows.values())


def _stored(store: CaseStore) -> dict[str, list[Outcome]]:
    """A case that is not finished has no result file, but keeps its waves one by one."""
    found: dict[str, list[Outcome]] = {}
    results = [store.load_wave(path.stem) for path in sorted(store.state.glob("*.npz"))]
    with contextlib.suppress(InputError):
        results.insert(0, open_result(store.folder))
    for each in (each for result in results if result is not None for each in outcomes_of(result)):
        found.setdefault(each["wave"], []).append(each)
    return found


def _agree(written: dict[str, str], row: dict[str, Any]) -> bool:
    return all(text == cell(row.get(key)) for key, text in written.items() if re.fullmatch("worst_.*_m", key))


def _unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from seeing a formula."""
    return text[1:] if cell(text[1:]) == text else text
