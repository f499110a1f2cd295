"""A finished batch in brief: how each case stands, and its errors."""

from collections.abc import Iterator, Sequence

from tertiary.batch.state import CaseState
from tertiary.design.words import statuses_in_words
from tertiary.runs.folder import SUMMARY_FILE


def standing(case: CaseState) -> str:
    return case.failure.status.replace("_", " ") if case.failure else statuses_in_words(case.outcomes)


def errors(cases: Sequence[CaseState]) -> Iterator[str]:
    """One for each case that has any."""
    for case in cases:
        failed = [each for each in case.outcomes if each.status in ("failed", "bad_input")]
        if case.failure is not None:
            text = f"{case.name}: {case.failure.message}" if case.waves else case.failure.message
        elif failed:
            more = f" and {len(failed) - 1} more" if len(failed) > 1 else ""
            text = f"{case.name}, {failed[0].sea.name}{more}: {failed[0].message}"
        else:
            continue
        if not case.written and any(case.store.folder.glob(SUMMARY_FILE)):
            text += f" The files in {case.store.folder} may be from an earlier run."
        yield text
