"""batch.csv: a row for each case, wave and gauge. It also tells `tertiary report` which waves a batch holds."""

import contextlib
import csv
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tertiary.batch.find import TABLE_FILE
from tertiary.batch.store import CaseStore
from tertiary.design.batch_table import batch_rows, batch_table
from tertiary.design.case_facts import CaseFacts
from tertiary.design.outcome import NOT_CONVERGED, OK, SeaState, WaveOutcome, outcomes_of
from tertiary.errors import InputError
from tertiary.results import csv_text
from tertiary.results.csv_text import cell
from tertiary.results.netcdf import open_result

_INDEX = ("case", "wave", "status", "message")
_REMEDY = "Run `tertiary batch` again to write it anew; finished cases are not solved twice."


def write_table(outcomes: Sequence[WaveOutcome], out: Path) -> None:
    csv_text.write_table(out / TABLE_FILE, batch_table(outcomes))


def stored_outcomes(out: Path) -> list[WaveOutcome]:
    """The waves that the table lists, each with the numbers of its stored result."""
    outcomes, stored = [], {}
    for row in _index(out / TABLE_FILE):
        case, wave, status, message = (_unguarded(row[key]) for key in _INDEX)
        if case not in stored:
            stored[case] = _stored(CaseStore(out, case))
        # An earlier run's result may still lie there.
        found = next((each for each in stored[case].get(wave, []) if _agree(row, each)), None)
        if found is None and status in (OK, NOT_CONVERGED):
            status, message = "missing", f"The folder {case} lacks this run's result. {_REMEDY}"
        found = found or WaveOutcome.unsolved(SeaState(name=wave), CaseFacts(), status)
        outcomes.append(replace(found, facts=_facts(row, found.facts), case=case, status=status, message=message))
    return outcomes


def _facts(row: dict[str, str], stored: CaseFacts) -> CaseFacts:
    """Only the table has these for an unfinished case, or for one of the first release."""
    facts = replace(stored, climate=_unguarded(row.get("climate", "")), added=row.get("added_sea") == "True")
    if (text := row.get("probability", "")) != cell(stored.probability):
        with contextlib.suppress(ValueError):
            facts = replace(facts, probability=float(text))
    return facts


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


def _stored(store: CaseStore) -> dict[str, list[WaveOutcome]]:
    """A case that is not finished has no result file, but keeps its waves one by one."""
    found: dict[str, list[WaveOutcome]] = {}
    results = [store.load_wave(path.stem) for path in sorted(store.state.glob("*.npz"))]
    with contextlib.suppress(InputError):
        results.insert(0, open_result(store.folder))
    for each in (each for result in results if result is not None for each in outcomes_of(result)):
        found.setdefault(each.sea.name, []).append(each)
    return found


def _agree(written: dict[str, str], wave: WaveOutcome) -> bool:
    """Whether the wave has the worst values that the table holds. A blank there stands for NaN."""
    row = next(batch_rows(wave))
    worst = [key for key in written if re.fullmatch("worst_.*_m", key)]
    return all((written[key] or "nan") == cell(row.get(key)) for key in worst)


def _unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from seeing a formula."""
    return text[1:] if cell(text[1:]) == text else text
