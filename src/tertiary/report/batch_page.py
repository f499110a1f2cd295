"""The report of a batch."""

import contextlib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tertiary.errors import InputError
from tertiary.report.answer import write_report
from tertiary.report.chapters import maps_chapter, wave_chapter
from tertiary.report.drawing import report_style
from tertiary.report.page import Chapter
from tertiary.results.netcdf import RESULT_FILE, open_result
from tertiary.results.outcomes import NOT_CONVERGED, OK, Outcome, answer_of, outcomes_of

_MOST_MAPS = 12


def write_batch_report(outcomes: Sequence[Outcome], folder: Path, out: Path) -> None:
    """Write report.html in `out`, for the batch in `folder`."""
    worst = answer_of(outcomes).worst
    with report_style():
        chapters = [maps_chapter(outcomes, _MOST_MAPS), *([_worst_chapter(folder, worst)] if worst else [])]
    cases = {each.case: each.attrs for each in outcomes}
    failures: dict[tuple[str, str], list[str]] = {}
    for each in outcomes:
        if each.status not in (OK, NOT_CONVERGED):  # the latter is among the warnings
            failures.setdefault((each.status, each.message), []).append(each.name)
    write_report(
        "batch.html",
        out,
        outcomes,
        title=f"Batch of {len(cases)} cases" if len(cases) > 1 else outcomes[0].attrs.get("title", outcomes[0].case),
        statuses=Counter(each.status for each in outcomes),
        failures=failures,
        chapters=chapters,
        cases=cases,
    )


def _worst_chapter(folder: Path, worst: Outcome) -> Chapter:
    with contextlib.suppress(InputError):
        result = open_result(folder / worst.case)
        for index, each in enumerate(outcomes_of(result)):
            # An earlier run's file may still lie there.
            if (each["wave"], each.severity) == (worst["wave"], worst.severity):
                return wave_chapter(result, index, f"The worst wave, {worst.name}", in_full=False)
    return Chapter("", f"{worst.case}/{RESULT_FILE} is missing or of another run, so the worst wave is not drawn.")
