"""The parts of a report that combine sea states: return values, limiting heights, and the verdict on each body."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from tertiary.design import tables
from tertiary.design.answer import Answer, lowest_limit
from tertiary.design.outcome import WaveOutcome
from tertiary.design.places import best_known
from tertiary.design.return_value import ReturnValue
from tertiary.plots.climate import draw_periods, draw_tail
from tertiary.plots.deck import draw_at_deck
from tertiary.plots.limiting import draw_limiting
from tertiary.plots.long_term import draw_return_values
from tertiary.plots.sea_states import draw_contributions
from tertiary.report.drawing import chart, polar_chart
from tertiary.report.html_table import MOST_ROWS
from tertiary.report.page import Chapter, Gallery, Picture
from tertiary.results.table import Cell, Column, ResultTable

SIDE_VIEW_HEIGHT = 2.1  # inches
_MOST_DRAWN = 3


def long_term_chapter(answer: Answer) -> Chapter | None:
    longest = answer.long_term.longest
    if not longest:
        return None
    lead = (
        "The level that one crest is expected to pass in the return period, over all the sea states of the site. It is "
        "passed at least once in 63 % of such periods, and the fractile does not enter."
    )
    if len(longest) > _MOST_DRAWN:
        lead += f" The {_MOST_DRAWN} worst of {len(longest)} climates are drawn."
    drawn = longest[:_MOST_DRAWN]
    galleries = [gallery for value in drawn for gallery in _climate_galleries(answer, value)]
    own_tables = [tables.return_table(answer, MOST_ROWS), tables.contributors_table(answer, MOST_ROWS)]
    return Chapter("Return values", lead, galleries, [*own_tables, *map(_records_table, drawn)])


def _climate_galleries(answer: Answer, value: ReturnValue) -> Iterator[Gallery]:
    pictures = []
    if answer.governing is None or answer.governing.source is not value:  # which the first page has
        side = partial(draw_at_deck, value)
        pictures.append(chart("Side view of the deck and the return value", side, height=SIDE_VIEW_HEIGHT, wide=True))
    pictures.append(chart("Sea states that make the return value", partial(draw_contributions, value), scale=True))
    if len(own := [each for each in answer.long_term.values if each.name == value.name]) > 1:
        pictures.append(chart("Return values", partial(draw_return_values, own)))
    caption = (
        f"{value.name}, at its worst point: the share of each height and period in the crests that pass the level, "
        "from all directions together."
    )
    yield Gallery(caption, pictures)
    if value.site and value.site.tail:
        share = value.added_share[best_known(value.worst).row]
        pictures = [
            chart("The fitted tail over the records", partial(draw_tail, value.site)),
            chart("The periods of the high seas", partial(draw_periods, value.site)),
        ]
        caption = (
            f"{value.name}: the laws of Hs (left) and of the period (right), over the records that they were fitted "
            f"to. The seas that they add give {100 * share:.0f} % of the crests that pass the "
            f"{value.years:g}-year level."
        )
        yield Gallery(caption, pictures)


def _records_table(value: ReturnValue) -> ResultTable:
    facts = value.site.facts if value.site else {}
    rows = [[Cell(label), Cell(text)] for label, text in facts.items()]
    return ResultTable("records", f"The records of {value.name}", [Column("label", ""), Column("fact", "")], rows)


def bodies_chapter(answer: Answer) -> Chapter | None:
    """The first page draws the governing body, and this the others that have a deck or a point."""
    pictures = [
        chart(
            f"Side view of {verdict.point.body}",
            partial(draw_at_deck, verdict.source, body=verdict.point.body),
            height=SIDE_VIEW_HEIGHT,
            wide=True,
        )
        for verdict in answer.by_body[1 : 1 + _MOST_DRAWN]
        if len(verdict.wave.bodies) > 1
    ]
    lead = "Each is drawn in the sea state or the return period that gives it the least margin."
    return Chapter("The other bodies", lead, [Gallery("", pictures)]) if pictures else None


def limiting_chapter(limits: Sequence[WaveOutcome]) -> Chapter | None:
    if not limits:
        return None
    groups: dict[tuple[str, str], list[WaveOutcome]] = {}
    for wave in limits:
        groups.setdefault((wave.case, wave.sea.group), []).append(wave)
    by_group = filter(None, map(_limiting_pictures, sorted(groups.values(), key=_lowest_height)))
    pictures = [picture for own in list(by_group)[:_MOST_DRAWN] for picture in own]
    caption = (
        "Below its curve a sea keeps a design margin. The lowest curve is vermilion. Only the marked points are "
        "solved, and a limit between them may be lower."
    )
    lead = (
        "For each period and direction, the Hs at which the design margin reaches zero somewhere on a deck or at a "
        "point. It is solved again at each trial height, since the tertiary run-up is not in proportion to it."
    )
    return Chapter("Limiting sea states", lead, [Gallery(caption, pictures)], [tables.limit_table(limits, MOST_ROWS)])


def _lowest_height(limits: Sequence[WaveOutcome]) -> float:
    lowest = lowest_limit(limits)
    return lowest.limit.height.tertiary if lowest else math.inf


def _limiting_pictures(limits: Sequence[WaveOutcome]) -> list[Picture]:
    """Over whichever of direction and period vary."""
    pictures = []
    if any(math.isfinite(wave.limit.height.linear) for wave in limits):
        if len({wave.sea.direction_deg for wave in limits}) > 1:
            draw = partial(draw_limiting, limits, against="direction")
            pictures.append(polar_chart("Limiting Hs over direction", draw))
        if len({wave.sea.period for wave in limits}) > 1:
            draw = partial(draw_limiting, limits, against="period")
            pictures.append(chart("Limiting Hs over period", draw, height=4))
    return pictures
