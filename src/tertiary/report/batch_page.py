"""The report of a batch."""

import contextlib
from pathlib import Path

from tertiary.design import tables
from tertiary.design.answer import Answer
from tertiary.design.outcome import NOT_CONVERGED, OK, WaveOutcome, outcomes_of
from tertiary.design.words import sea_in_words, statuses_in_words
from tertiary.errors import InputError
from tertiary.report.answer_page import write_report
from tertiary.report.chapters import maps_chapter, wave_chapter
from tertiary.report.html_table import MOST_ROWS
from tertiary.report.page import Chapter
from tertiary.results.netcdf import RESULT_FILE, open_result
from tertiary.results.table import ResultTable

_MOST_MAPS = 12


def write_batch_report(answer: Answer, folder: Path, out: Path) -> None:
    """Write report.html in `out`, for the batch in `folder`."""
    outcomes = answer.outcomes
    chapters = [maps_chapter(answer, _MOST_MAPS)]
    if answer.worst_sea:
        chapters.append(_worst_chapter(folder, answer.worst_sea.wave))
    cases = {each.case: each.attrs for each in outcomes}
    failures: dict[tuple[str, str], list[str]] = {}
    for each in outcomes:
        if each.status not in (OK, NOT_CONVERGED):  # the latter is among the warnings
            failures.setdefault((each.status, each.message), []).append(each.name)
    write_report(
        "batch.html",
        out,
        answer,
        title=f"Batch of {len(cases)} cases" if len(cases) > 1 else outcomes[0].attrs.get("title", outcomes[0].case),
        statuses=statuses_in_words(outcomes),
        case_table=_case_table(answer),
        failures=failures,
        chapters=chapters,
        cases=cases,
    )


def _case_table(answer: Answer) -> ResultTable:
    """The worst case first."""
    by_case: dict[str, list[WaveOutcome]] = {}
    for wave in answer.waves:
        by_case.setdefault(wave.case, []).append(wave)
    return tables.case_table([(statuses_in_words(waves), waves[0]) for waves in by_case.values()], MOST_ROWS)


def _worst_chapter(folder: Path, worst: WaveOutcome) -> Chapter:
    with contextlib.suppress(InputError):
        result = open_result(folder / worst.case)
        for index, each in enumerate(outcomes_of(result)):
            # An earlier run's file may still lie there.
            if (each.sea.name, each.severity) == (worst.sea.name, worst.severity):
                return wave_chapter(result, index, f"The worst sea state, {sea_in_words(worst)}", in_full=False)
    lead = f"{worst.case}/{RESULT_FILE} is missing or of another run, so the worst sea state is not drawn."
    return Chapter("", lead)
