"""What the reports of a run and of a batch share: the answer, the warnings and the tables."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from tertiary.plots.deck import draw_wave_at_deck
from tertiary.plots.style import describe
from tertiary.report.design_chapters import limiting_chapter, long_term_chapter
from tertiary.report.drawing import chart, report_style
from tertiary.report.page import REPORT_FILE, warnings_by_kind, write_page
from tertiary.report.tables import gauge_table, wave_table
from tertiary.results import limiting
from tertiary.results.long_term import long_term_of
from tertiary.results.outcomes import OK, Outcome, answer_of, notices_among, worst_first


def write_report(template: str, folder: Path, outcomes: Sequence[Outcome], **content: Any) -> None:
    ordered, answer = worst_first(outcomes), answer_of(outcomes)
    long_term, limits = long_term_of(outcomes), limiting.limits_of(outcomes)
    notices = notices_among(ordered) | long_term.grouped_notices
    warnings = warnings_by_kind(notices, len(ordered), ordered[0].name)
    versions: dict[str, set[str]] = {}
    for key, text in (item for each in outcomes for item in each.attrs.items()):
        if key.endswith("_version") and key != "format_version":
            versions.setdefault(key.removesuffix("_version"), set()).add(str(text))
    worst, side_view = answer.worst, None
    with report_style():
        if worst and worst.has_design:
            draw = partial(draw_wave_at_deck, worst)
            side_view = chart("Side view of the deck and the design run-up", draw, height=2.5, wide=True)
        design_chapters = {"long-term": long_term_chapter(long_term), "limiting": limiting_chapter(limits)}
    write_page(
        template,
        folder / REPORT_FILE,
        answer=answer,
        sea=describe(worst) if worst else "",
        side_view=side_view,
        steps=steps_to_design(worst) if worst and worst.has_design and worst.status == OK else [],
        long_term=long_term,
        lowest_limit=limiting.lowest_limit(limits),
        unknown_limits=limiting.unknown_limits(limits),
        limit_statuses=limiting.STATUSES,
        design_chapters=design_chapters,
        warnings=warnings,
        tables=[wave_table(ordered, [kind["code"] for kind in warnings]), gauge_table(ordered)],
        any_floating=any(each["floating"] is True for each in outcomes),
        any_spread=any(each.is_spread for each in outcomes),
        has_design=any(each.has_design for each in outcomes),
        has_spectra=any(each.is_sea_state for each in outcomes),
        versions={package: " and ".join(sorted(texts)) for package, texts in versions.items()},
        **content,
    )


def steps_to_design(wave: Outcome) -> list[tuple[str, float]]:
    """What each step is, and the level (m) after it, at the point with the least design margin."""
    factor = wave["asymmetry"]
    steps = {
        "relative_maximum_linear": "Linear, " + ("most probable maximum" if wave.is_sea_state else "amplitude"),
        "relative_maximum": "Tertiary interactions",
        "fractile_level": f"Fractile of {100 * wave['fractile']:.6g} %" * wave.is_sea_state,
        "design_runup": f"Asymmetry factor of {factor:g}" if factor >= 1 else "Second-order crest",
    }
    station = wave["worst_design_station"]
    return [(label, float(wave[f"waterline_{name}"][station])) for name, label in steps.items() if label]
