"""What `tertiary converge` prints."""

import math
from collections.abc import Iterator, Sequence

from tertiary.cli.progress import TerminalProgress
from tertiary.cli.terminal import MOST_ROWS, say, show, show_warnings
from tertiary.convergence.solving import StudyPlan
from tertiary.convergence.study import FAIL, NOT_CONVERGED, NOT_TESTED, PASS, Change, Study, least_converged
from tertiary.convergence.study_files import TABLE_FILE
from tertiary.convergence.variants import CREST, DIRECTIONS, REFINEMENTS, UNITS, UPWAVE, shown
from tertiary.results.digits import UNKNOWN, Heights
from tertiary.results.table import Cell, Column, Emphasis, Kind, ResultTable
from tertiary.results.theories import ByTheory, Theory

_NAMES = (Column("wave", "sea state"), Column("gauge", "place"))
_WHY_NOT = {CREST: "it is not solved by diffraction", DIRECTIONS: "no spread sea"}


class StudyProgress(TerminalProgress):
    def wave(self, number: int, total: int, name: str) -> None:
        self._wave = f"Solve {number} of {total}, {name}"
        self.show(self._wave)


def show_plan(plan: StudyPlan) -> None:
    say(plan.case.title or plan.case.name)
    if plan.choice:
        names = ", ".join(base.name for base in plan.bases)
        say(
            f"Of the {len(plan.case.waves)} sea states, this studies {plan.choice}: {names}. Choose others with --wave."
        )
    for varied, obstacle in dict.fromkeys((each.varied, each.obstacle) for each in plan.variants if each.obstacle):
        say(f"Warning: {varied} cannot be tested: {obstacle}", stderr=True)


def show_study(study: Study) -> None:
    show_warnings(study.notices, len(study.waves))
    every, worst = study.by_gauge(), study.worst
    listed = least_converged(every, MOST_ROWS // 2)
    at_gauges = [changes for changes in listed if not changes[0].is_design]
    at_worst = [changes for changes in listed if changes[0].is_design]
    show(_refinement_table("the design run-up at the worst point", at_worst))
    show(_refinement_table("the highest first harmonic at the gauges", at_gauges))
    if len(listed) < len(every):
        say(f"These are the {len(listed)} of {len(every)} that matter most. All are in {TABLE_FILE}.")
    show(_upwave_table([*at_worst, *at_gauges]))
    _show_upwave_warnings(study)
    show(_verdict_table(worst))
    say(f"\n{study.verdict}")
    faults: dict[str, list[str]] = {}
    for varied, change in worst.items():
        if change.status != PASS:
            faults.setdefault(_fault(change), []).append(varied)
    for fault, refinements in faults.items():
        say(f"  {', '.join(refinements)}: {fault}")


def _percent(fraction: float, digits: int = 2) -> str:
    return f"{round(100 * fraction, digits) + 0.0:+.{digits}f}"  # adding zero turns −0 into 0


def _runup(value: float) -> Cell:
    return Cell(NOT_CONVERGED if math.isnan(value) else value)


def _refinement_table(subject: str, groups: Sequence[Sequence[Change]]) -> ResultTable:
    present = {change.varied for changes in groups for change in changes}
    refinements = [varied for varied in REFINEMENTS if varied in present]
    columns = [*_NAMES, Column("theory", ""), Column("runup", "run-up", Kind.LENGTH, "m")]
    columns += [Column(varied, varied, Kind.NUMBER) for varied in refinements]
    rows = [row for changes in groups for row in _refinement_rows(changes, refinements)]
    return ResultTable("refinements", f"Change of {subject}, % (* is over the tolerance)", columns, rows)


def _refinement_rows(changes: Sequence[Change], refinements: Sequence[str]) -> Iterator[list[Cell]]:
    first, by_refinement = changes[0], {change.varied: change for change in changes}
    names = ByTheory([Cell(first.wave), Cell(first.label)], [Cell(""), Cell("")])
    before = ByTheory(first.linear_before, first.tertiary_before)
    for theory in Theory:
        cells = [_change_cell(by_refinement.get(varied), theory) for varied in refinements]
        yield [*names[theory], Cell(theory.value), _runup(before[theory]), *cells]


def _change_cell(change: Change | None, theory: Theory) -> Cell:
    if change is None:
        return Cell(UNKNOWN)
    fraction = ByTheory(change.linear, change.tertiary)[theory]
    if math.isnan(fraction):
        return Cell(NOT_TESTED if change.status == NOT_TESTED else NOT_CONVERGED)
    if abs(fraction) > change.tolerance:
        return Cell(f"*{_percent(fraction)}", Emphasis.BAD)
    return Cell(_percent(fraction))


def _upwave_table(groups: Sequence[Sequence[Change]]) -> ResultTable:
    def cell(change: Change) -> Cell:
        if math.isnan(after := change.tertiary_after):
            return Cell(change.status)
        if math.isnan(change.tertiary):
            return Cell(f"{Heights.like([after]).length(after)} m")
        return Cell(_percent(change.tertiary, 1))

    columns = [*_NAMES, Column("upwave", "upwave", Kind.GIVEN, "m"), Column("runup", "run-up", Kind.LENGTH, "m")]
    columns += [Column("half", "at half", Kind.NUMBER), Column("twice", "at twice", Kind.NUMBER)]
    rows = []
    for changes in groups:
        half, twice = (change for change in changes if change.varied == UPWAVE)
        names = [Cell(half.wave), Cell(half.label)]
        rows.append([*names, Cell(half.setting_before), _runup(half.tertiary_before), cell(half), cell(twice)])
    title = "Change of tertiary run-up with upwave, %. This is physics, and no part of the verdict"
    return ResultTable("upwave", title, columns, rows)


def _show_upwave_warnings(study: Study) -> None:
    """Those that another upwave adds to the case's own."""
    of_each_solve = {(each.wave, each.setting_after): each for each in study.changes if each.varied == UPWAVE}
    for change in of_each_solve.values():
        known = {notice.code for notice, waves in study.notices.items() if change.wave in waves}
        if codes := [code for code in change.warnings if code not in (*known, "not_converged")]:
            say(f"With {change.setting_after:.5g} m upwave, {change.wave} also warns of: {', '.join(codes)}.")


def _verdict_table(worst: dict[str, Change]) -> ResultTable:
    columns = [Column(name, name) for name in ("refinement", "verdict", "setting")]
    columns.append(Column("change", "largest change", Kind.NUMBER))
    rows = [_verdict_row(varied, worst.get(varied)) for varied in REFINEMENTS]
    return ResultTable("verdict", "Verdict", columns, rows)


def _verdict_row(varied: str, worst: Change | None) -> list[Cell]:
    if worst is None:
        return [Cell(text) for text in (varied, "does not apply", _WHY_NOT.get(varied, "no spectrum"), UNKNOWN)]
    before, after = shown(worst.setting_before), shown(worst.setting_after)
    setting = before if worst.status == NOT_TESTED else f"{before} to {after}"
    size = f"{100 * worst.size:.2f} %" if worst.status in (PASS, FAIL) else UNKNOWN
    verdict = Cell(worst.status, Emphasis.NONE if worst.status == PASS else Emphasis.BAD)
    return [Cell(varied), verdict, Cell(f"{setting} {UNITS[varied]}"), Cell(size)]


def _fault(change: Change) -> str:
    if change.status != FAIL:
        return f"{change.status} in {change.wave}. {change.advice[:1].upper()}{change.advice[1:]}"
    theory, figures = Theory.LINEAR, (change.linear_before, change.linear_after)
    if abs(change.tertiary) == change.size:
        theory, figures = Theory.TERTIARY, (change.tertiary_before, change.tertiary_after)
    before, after = map(Heights.like(figures).length, figures)
    figure = f"design run-up at the {change.label}" if change.is_design else f"run-up at {change.label}"
    return f"in {change.wave}, the {theory.value} {figure} goes from {before} to {after} m. {change.advice}"
