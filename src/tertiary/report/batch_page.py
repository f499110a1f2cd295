"""The report of a batch. batch.csv is all it needs; the cases' own files add messages, inputs and pictures."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import h5netcdf
import numpy as np

from tertiary.errors import InputError, Notice
from tertiary.report.batch_table import BATCH_FILE, outcomes_of, read_rows
from tertiary.report.chapters import maps_chapter, wave_chapter
from tertiary.report.drawing import report_style
from tertiary.report.outcomes import NOT_CONVERGED, OK, Outcome, answer_of, map_families, worst_first
from tertiary.report.page import REPORT_FILE, Chapter, warnings_by_kind, write_page
from tertiary.report.tables import gauge_table, wave_table
from tertiary.results.netcdf import RESULT_FILE, open_result

_MOST_MAPS = 12


@dataclass
class _Case:
    """What a case's folder tells of it."""

    name: str
    title: str = ""
    text: str = ""
    floating: bool = False
    versions: dict[str, str] = field(default_factory=dict)
    messages: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    """By wave and code."""
    storm_hours: dict[str, float] = field(default_factory=dict)
    """By wave, for sea states."""


def write_batch_report(folder: Path, out: Path | None = None) -> None:
    """Write report.html for the batch in `folder`, there or in `out`."""
    rows = read_rows(folder / BATCH_FILE)
    outcomes = outcomes_of(rows)
    ordered, answer = worst_first(outcomes), answer_of(outcomes)
    solved = {each.case for each in outcomes if each.status in (OK, NOT_CONVERGED)}
    names = dict.fromkeys(each.case for each in outcomes)
    cases = {name: _read_case(folder, name) if name in solved else _Case(name) for name in names}
    worst = answer.worst
    with report_style():
        chapters = [maps_chapter(map_families(outcomes), _MOST_MAPS), *(_worst_chapter(folder, worst) if worst else ())]
    rank = {(each.case, each.wave): at for at, each in enumerate(ordered)}
    at_gauges = sorted((row for row in rows if row["gauge"]), key=lambda row: rank[row["case"], row["wave"]])
    warnings = warnings_by_kind(_notices(ordered, cases), len(outcomes), worst.name if worst else "")
    write_page(
        "batch.html",
        (out or folder) / REPORT_FILE,
        title=f"Batch of {len(cases)} cases"
        if len(cases) > 1
        else next(case.title or case.name for case in cases.values()),
        floating=bool(worst and cases[worst.case].floating),
        answer=answer,
        storm_hours=cases[worst.case].storm_hours.get(worst.wave, math.nan) if worst else math.nan,
        statuses=Counter(each.status for each in outcomes),
        failures=_failures(answer.unanswered),
        warnings=warnings,
        tables=[
            wave_table(ordered, [kind["code"] for kind in warnings], BATCH_FILE),
            gauge_table(at_gauges, "runup", BATCH_FILE),
        ],
        chapters=chapters,
        cases=list(cases.values()),
        has_spectra=any(math.isfinite(row["significant_height_linear_m"]) for row in rows),
        versions=_versions(list(cases.values())),
    )


def _read_case(folder: Path, name: str) -> _Case:
    case = _Case(name)
    try:
        summary = json.loads((folder / name / "summary.json").read_text(encoding="utf-8"))
        case.title, case.floating = summary["title"], summary["hull"]["floating"]
        case.versions = dict(summary["versions"])
        for wave in summary["waves"]:
            for notice in wave["warnings"]:
                case.messages.setdefault((wave["name"], notice["code"]), []).append(notice["message"])
            if any(gauge["significant_height_linear_m"] is not None for gauge in wave["statistics"].values()):
                case.storm_hours[wave["name"]] = wave["settings"]["storm_duration_s"] / 3600
        with h5netcdf.File(folder / name / RESULT_FILE, "r") as file:
            case.text = str(file.attrs.get("case_text", ""))
    except (OSError, ValueError, KeyError, TypeError):
        pass  # the report says what it lacks
    return case


def _notices(outcomes: Sequence[Outcome], cases: dict[str, _Case]) -> dict[Notice, list[str]]:
    grouped: dict[Notice, list[str]] = {}
    for each in outcomes:
        for code in each.warnings.split():
            lacking = [f"The message is in {each.case}/summary.json, which could not be read."]
            for message in cases[each.case].messages.get((each.wave, code), lacking):
                grouped.setdefault(Notice(code, message), []).append(each.name)
    return grouped


def _failures(unanswered: Sequence[Outcome]) -> dict[tuple[str, str], list[str]]:
    """Names by status and message. Waves that did not converge are among the warnings instead."""
    grouped: dict[tuple[str, str], list[str]] = {}
    for each in unanswered:
        if each.status != NOT_CONVERGED:
            grouped.setdefault((each.status, each.message), []).append(each.name)
    return grouped


def _worst_chapter(folder: Path, worst: Outcome) -> list[Chapter]:
    title = f"The worst wave, {worst.name}"
    try:
        result = open_result(folder / worst.case / RESULT_FILE)
    except InputError:
        return [Chapter("", f"{worst.case}/{RESULT_FILE} could not be read, so the worst wave is not drawn.")]
    # An earlier run's file may still lie there.
    figures = np.stack([result["worst_runup_linear"].values, result["worst_runup"].values], axis=1)
    same = np.isclose(figures, [worst.worst_runup_linear_m, worst.worst_runup_m], atol=0, equal_nan=True).all(axis=1)
    if not (found := np.flatnonzero(same & (result["wave"].values == worst.wave))).size:
        return [Chapter("", f"{worst.case}/{RESULT_FILE} is of another run, so the worst wave is not drawn.")]
    return [wave_chapter(result, int(found[0]), title, in_full=False)]


def _versions(cases: Sequence[_Case]) -> dict[str, str]:
    packages = dict.fromkeys(package for case in cases for package in case.versions)
    return {
        package: " and ".join(sorted({case.versions[package] for case in cases if package in case.versions}))
        for package in packages
    }
