"""What `tertiary converge` prints."""

import math
from collections.abc import Iterator

from tertiary.cli.progress import TerminalProgress
from tertiary.cli.terminal import MOST_ROWS, number, say, show_table, show_warnings
from tertiary.convergence.solving import StudyPlan
from tertiary.convergence.study import FAIL, NOT_CONVERGED, NOT_TESTED, PASS, Change, Study, least_converged
from tertiary.convergence.study_files import TABLE_FILE
from tertiary.convergence.variants import COMPONENTS, DIRECTIONS, HALF_WIDTH, REFINEMENTS, UNITS, UPWAVE, shown

_HEADINGS = {HALF_WIDTH: "half-\nwidth", COMPONENTS: "compo-\nnents", DIRECTIONS: "direc-\ntions"}


class StudyProgress(TerminalProgress):
    def wave(self, number: int, total: int, name: str) -> None:
        self._wave = f"Solve {number} of {total}, {name}"
        self.show(self._wave)


def show_plan(plan: StudyPlan) -> None:
    say(plan.case.title or plan.case.name)
    if plan.choice:
        names = ", ".join(base.name for base in plan.bases)
        say(f"Of the {len(plan.case.waves)} waves, this studies {plan.choice}: {names}. Choose others with --wave.")
    for varied, obstacle in dict.fromkeys((each.varied, each.obstacle) for each in plan.variants if each.obstacle):
        say(f"Warning: {varied} cannot be tested: {obstacle}", stderr=True)


def show_study(study: Study) -> None:
    show_warnings(study.notices, len(study.waves))
    every, worst = study.by_gauge(), study.worst
    listed = least_converged(every, MOST_ROWS // 2)
    show_table(
        "Change of run-up with each refinement, % (* is over the tolerance)",
        ["wave", "gauge", "", "run-up,\nm", *(_HEADINGS.get(varied, varied) for varied in worst)],
        (row for changes in listed for row in _refinement_rows(changes, list(worst))),
        text_columns=3,
    )
    if len(listed) < len(every):
        say(f"These are the {len(listed)} of {len(every)} that change most. All are in {TABLE_FILE}.")
    show_table(
        "Change of tertiary run-up with upwave, %. This is physics, and no part of the verdict",
        ["wave", "gauge", "upwave,\nm", "run-up,\nm", "at half", "at twice"],
        map(_upwave_row, listed),
        text_columns=2,
    )
    for change in study.changes:
        if change.varied == UPWAVE and change.label == every[0][0].label:
            known = {notice.code for notice, waves in study.notices.items() if change.wave in waves}
            if codes := [code for code in change.warnings if code not in (*known, "not_converged")]:
                say(f"With {change.setting_after:.5g} m upwave, {change.wave} also warns of: {', '.join(codes)}.")
    header = ["refinement", "verdict", "setting", "largest change"]
    show_table("Verdict", header, (_verdict_row(varied, worst.get(varied)) for varied in REFINEMENTS), text_columns=3)
    say(f"\n{study.verdict}")
    faults: dict[str, list[str]] = {}
    for varied, change in worst.items():
        if change.status != PASS:
            faults.setdefault(_fault(change), []).append(varied)
    for fault, refinements in faults.items():
        say(f"  {', '.join(refinements)}: {fault}")


def _percent(fraction: float, digits: int = 2) -> str:
    return f"{round(100 * fraction, digits) + 0.0:+.{digits}f}"


def _runup(value: float) -> str:
    return NOT_CONVERGED if math.isnan(value) else number(value)


def _refinement_rows(changes: list[Change], refinements: list[str]) -> Iterator[list[str]]:
    def cell(change: Change | None, theory: str) -> str:
        if change is None:
            return "-"
        if math.isnan(fraction := getattr(change, theory)):
            return NOT_TESTED if change.status == NOT_TESTED else NOT_CONVERGED
        return "*" * (abs(fraction) > change.tolerance) + _percent(fraction)

    first, by_refinement = changes[0], {change.varied: change for change in changes}
    for theory, names in (("linear", [first.wave, first.label]), ("tertiary", ["", ""])):
        cells = [cell(by_refinement.get(varied), theory) for varied in refinements]
        yield [*names, theory, _runup(getattr(first, f"{theory}_before")), *cells]


def _upwave_row(changes: list[Change]) -> list[str]:
    def cell(change: Change) -> str:
        if math.isnan(change.tertiary_after):
            return change.status
        return f"{number(change.tertiary_after)} m" if math.isnan(change.tertiary) else _percent(change.tertiary, 1)

    half, twice = (change for change in changes if change.varied == UPWAVE)
    return [half.wave, half.label, f"{half.setting_before:.5g}", _runup(half.tertiary_before), cell(half), cell(twice)]


def _verdict_row(varied: str, worst: Change | None) -> list[str]:
    if worst is None:
        return [varied, "does not apply", "no spectrum", "-"]
    before, after = shown(worst.setting_before), shown(worst.setting_after)
    setting = before if worst.status == NOT_TESTED else f"{before} to {after}"
    size = f"{100 * worst.size:.2f} %" if worst.status in (PASS, FAIL) else "-"
    return [varied, worst.status, f"{setting} {UNITS[varied]}", size]


def _fault(change: Change) -> str:
    if change.status != FAIL:
        return f"{change.status} in {change.wave}. {change.advice[:1].upper()}{change.advice[1:]}"
    theory = "tertiary" if abs(change.tertiary) == change.size else "linear"
    before, after = (number(getattr(change, f"{theory}_{when}")) for when in ("before", "after"))
    return f"in {change.wave}, the {theory} run-up at {change.label} goes from {before} to {after} m. {change.advice}"
