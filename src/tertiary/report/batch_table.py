"""batch.csv, read back."""

import csv
import dataclasses
import math
from pathlib import Path
from typing import Any

from tertiary.errors import InputError
from tertiary.report.outcomes import OK, Outcome
from tertiary.results.csv_text import cell

BATCH_FILE = "batch.csv"
_TEXTS = ("case", "wave", "kind", "gauge", "status", "warnings", "message")
_FLAGS = ("lee", "worst_lee")
_OUTCOME = [field.name for field in dataclasses.fields(Outcome)]
_AT_GAUGES = [
    f"{name}{kind}{unit}"
    for name, unit in (("runup", "_m"), ("rao", ""), ("significant_height", "_m"), ("margin", "_m"))
    for kind in ("_linear", "")
]
_NEEDED = list(dict.fromkeys((*_TEXTS, *_FLAGS, *_OUTCOME, *_AT_GAUGES)))
_REMEDY = "Run `tertiary batch` again to write it anew; finished cases are not solved twice."


def read_rows(path: Path) -> list[dict[str, Any]]:
    """The columns that a report shows. Only the file as `tertiary batch` writes it is taken."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, strict=True)
            if missing := [name for name in _NEEDED if name not in (reader.fieldnames or ())]:
                raise InputError(f"{path}, line 1: there is no column {missing[0]!r}. {_REMEDY}")
            rows = [_parse(row, f"{path}, line {reader.line_num}") for row in reader]
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Give the folder that `tertiary batch` wrote.") from None
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{path}: this is not a whole UTF-8 table ({error}). {_REMEDY}") from None
    if not rows:
        raise InputError(f"{path}: the table has no rows. {_REMEDY}")
    return rows


def outcomes_of(rows: list[dict[str, Any]]) -> list[Outcome]:
    """One for each wave, and one for each case that has none."""
    waves = {(row["case"], row["wave"]): row for row in rows}
    return [Outcome(**{name: row[name] for name in _OUTCOME}) for row in waves.values()]


def _parse(row: dict[Any, Any], place: str) -> dict[str, Any]:
    if None in row or None in row.values():
        raise InputError(f"{place}: the row does not have as many cells as the header. {_REMEDY}")
    parsed: dict[str, Any] = {}
    for name in _NEEDED:
        text = row[name]
        if name in _TEXTS:
            parsed[name] = text[1:] if cell(text[1:]) == text else text  # without the guard against formulas
        elif name in _FLAGS:
            parsed[name] = text.lower() in ("true", "1")
        else:
            try:
                parsed[name] = float(text) if text else math.nan
            except ValueError:
                raise InputError(f"{place}: {name} is {text!r:.40}, which is not a number. {_REMEDY}") from None
    if parsed["status"] != OK:
        parsed["worst_runup_m"] = parsed["worst_margin_m"] = math.nan
    return parsed
