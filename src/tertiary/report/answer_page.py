"""What the reports of a run and of a batch share: the first page, the warnings and the tables."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from tertiary.design import tables
from tertiary.design.answer import Answer
from tertiary.design.summary import ASSUMPTION
from tertiary.design.verdict import Verdict
from tertiary.plots.deck import draw_at_deck
from tertiary.report.design_chapters import SIDE_VIEW_HEIGHT, bodies_chapter, limiting_chapter, long_term_chapter
from tertiary.report.drawing import chart
from tertiary.report.html_table import MOST_ROWS
from tertiary.report.page import REPORT_FILE, Picture, write_page
from tertiary.report.particulars import particulars_of
from tertiary.report.statements import Statements, named_notices
from tertiary.report.warning_kinds import warning_kinds
from tertiary.results.digits import Heights

_MOST_ON_THE_FIRST_PAGE = 8  # rows of bodies, and of points


@dataclass(frozen=True)
class StepRow:
    label: str
    step: str
    level: str
    style: str = ""


def write_report(template: str, folder: Path, answer: Answer, **content: Any) -> None:
    statements, governing, waves = Statements(answer), answer.governing, answer.waves
    warnings = warning_kinds(named_notices(answer), len(waves), answer.bearing)
    codes = [kind.code for kind in warnings]
    write_page(
        template,
        folder / REPORT_FILE,
        answer=answer,
        statements=statements,
        side_view=_side_view(governing),
        steps=_steps(governing, statements.heights) if governing else [],
        particulars=particulars_of(governing) if governing else [],
        verdict_tables=[each(answer, _MOST_ON_THE_FIRST_PAGE) for each in (tables.body_table, tables.point_table)],
        design_chapters={
            "long-term": long_term_chapter(answer),
            "limiting": limiting_chapter(answer.limits),
            "by-body": bodies_chapter(answer),
        },
        warnings=warnings,
        warning_numbers={code: number for number, code in enumerate(codes, 1)},
        tables=[
            tables.wave_table(waves, MOST_ROWS, codes),
            tables.gauge_table(waves, MOST_ROWS),
            tables.motion_table(waves, MOST_ROWS),
        ],
        assumption=ASSUMPTION,
        any_floating=any(wave.floating for wave in waves),
        any_spread=any(wave.sea.is_spread for wave in waves),
        any_half_damping=any(wave.half_damping for wave in waves),
        has_spectra=any(wave.is_sea_state for wave in waves),
        **content,
    )


def _side_view(verdict: Verdict | None) -> Picture | None:
    if verdict is None or not verdict.method:
        return None
    draw = partial(draw_at_deck, verdict.source)
    return chart("Side view of the deck and the design run-up", draw, height=SIDE_VIEW_HEIGHT, wide=True)


def _steps(verdict: Verdict, heights: Heights) -> list[StepRow]:
    """Each step is taken between the rounded levels, so that the column adds up."""
    if not verdict.steps:
        return []
    rows, before = [], None
    for step in verdict.steps:
        level = round(step.level, heights.decimals)
        rows.append(
            StepRow(step.label, "" if before is None else heights.margin(level - before), heights.length(level))
        )
        before = level
    worst = verdict.point
    rows.append(StepRow("Design run-up", "", heights.length(worst.runup), "total"))
    if worst.freeboard > 0:
        limit = "Height of the point" if worst.point else "Freeboard there"
        rows.append(StepRow(limit, "", heights.length(worst.freeboard)))
        rows.append(
            StepRow("Design margin", "", heights.margin(worst.margin), "total bad" if worst.margin < 0 else "total")
        )
    return rows
