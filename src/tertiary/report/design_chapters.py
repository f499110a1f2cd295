"""The parts of a report that combine sea states: return values, and limiting heights."""

import math
from collections.abc import Sequence
from functools import partial

from tertiary.plots.deck import draw_return_value_at_deck
from tertiary.plots.limiting import draw_limiting
from tertiary.plots.long_term import draw_return_values
from tertiary.plots.sea_states import draw_contributions
from tertiary.report.drawing import chart, polar_chart
from tertiary.report.page import MOST_ROWS, Cell, Chapter, Column, Gallery, Table, given, number, percent
from tertiary.report.tables import INPUTS, INVALID, LEE, LOW, compact_table, twin_columns, wave_cell
from tertiary.results.limiting import FOUND, STATUSES, limiting_status, lowest_limit
from tertiary.results.long_term import LongTerm, ReturnValue
from tertiary.results.outcomes import OK, Outcome

_MOST_DRAWN = 3
_MOST_CONTRIBUTORS = 6
_LEVELS = [
    *twin_columns("runup", "first harmonic", "m"),
    *twin_columns("design_runup", "design run-up", "m"),
    *twin_columns("design_margin", "design margin", "m"),
]


def long_term_chapter(long_term: LongTerm) -> Chapter | None:
    if not long_term.values:
        return None
    longest, galleries = long_term.longest, []
    for value in longest[:_MOST_DRAWN]:
        own = [each for each in long_term.values if each.name == value.name]
        side = partial(draw_return_value_at_deck, value)
        pictures = [
            chart("Side view of the deck and the return value", side, height=2.5, wide=True),
            chart("Sea states that make the return value", partial(draw_contributions, value), scale=True),
        ]
        if len(own) > 1:
            pictures.append(chart("Return values", partial(draw_return_values, own)))
        caption = (
            f"{value.name}: the design run-up along the hull (top), and at its worst point the share of each height "
            "and period in the crests that pass it, from all directions together."
        )
        galleries.append(Gallery(caption, pictures))
    lead = (
        "The level that one crest is expected to pass in the return period, over all the sea states of the scatter "
        "diagram. It is passed at least once in 63 % of such periods, and the fractile does not enter."
    )
    lead += f" The {_MOST_DRAWN} worst of {len(longest)} climates are drawn." * (len(longest) > _MOST_DRAWN)
    order = {value.name: at for at, value in enumerate(longest)}
    values = sorted(long_term.values, key=lambda value: (order[value.name], value.years))
    return Chapter("Return values", lead, galleries, [_return_table(values), _contributors_table(longest)])


def _return_table(values: Sequence[ReturnValue]) -> Table:
    columns = [Column("group", "climate", is_text=True), Column("point", "where", is_text=True)]
    columns += [
        Column("years", "return period", "years"),
        *_LEVELS,
        Column("x", "at", "x, m"),
        Column("y", "at", "y, m"),
    ]
    rows = []
    for value in values:
        cells = [_level_cell(value, column, value.worst, value.at_worst(column.key)) for column in _LEVELS]
        place = [Cell(given(each)) for each in value.place]
        rows.append([Cell(value.name), Cell("worst round the waterline"), Cell(f"{value.years:g}"), *cells, *place])
    for value in values:
        state = value.states[0]
        for point, (gauge, x, y) in enumerate(
            zip(state["gauge"], state["gauge_x"], state["gauge_y"], strict=True), value.stations
        ):
            if math.isnan(value.values["runup_linear"][point]):  # off the hull
                continue
            cells = [_level_cell(value, column, point, value.values[column.key][point]) for column in _LEVELS]
            rows.append(
                [Cell(value.name), Cell(gauge), Cell(f"{value.years:g}"), *cells, Cell(given(x)), Cell(given(y))]
            )
    return compact_table("return-values", "Run-up that is passed once", columns, rows[:MOST_ROWS], len(rows))


def _level_cell(value: ReturnValue, column: Column, point: int, level: float) -> Cell:
    mark = ""
    if column.under == "tertiary" and math.isfinite(level):
        lee, valid, complete = (bool(value.values[name][point]) for name in ("lee", "design_valid", "complete"))
        mark = LOW if not complete else LEE if lee else INVALID * (column.key != "runup" and not valid)
    is_margin = "margin" in column.key
    return Cell(number(level, is_margin), "bad" if is_margin and level < 0 else "", mark)


def _contributors_table(longest: Sequence[ReturnValue]) -> Table:
    facts = [Column("wave", "sea state", is_text=True), *INPUTS[:-1]]
    columns = [Column("group", "climate", is_text=True), Column("years", "return period", "years"), *facts]
    columns += [Column("share", "share", "%"), Column("warnings", "warnings", is_text=True)]
    rows = [
        [
            Cell(value.name),
            Cell(f"{value.years:g}"),
            *(wave_cell(state, column) for column in facts),
            Cell(percent(share, 2), mark=LOW * (state.status != OK)),
            Cell(", ".join(code.replace("_", " ") for code in state.codes)),
        ]
        for value in longest
        for state, share in value.contributors(value.worst, _MOST_CONTRIBUTORS)
    ]
    title = "Sea states that contribute most, at the worst point"
    return compact_table("contributors", title, columns, rows[:MOST_ROWS], len(rows))


def limiting_chapter(limits: Sequence[Outcome]) -> Chapter | None:
    if not limits:
        return None
    groups: dict[tuple[str, str], list[Outcome]] = {}
    for each in limits:
        groups.setdefault((each.case, each["group"]), []).append(each)
    pictures, drawn = [], 0
    for own in sorted(groups.values(), key=lambda own: low["limiting_hs"] if (low := lowest_limit(own)) else math.inf):
        directions, periods = (len({each[name] for each in own}) > 1 for name in ("direction_deg", "peak_period"))
        if drawn < _MOST_DRAWN and any(math.isfinite(each["limiting_hs_linear"]) for each in own):
            if directions:
                draw = partial(draw_limiting, own, against="direction")
                pictures.append(polar_chart("Limiting Hs over direction", draw))
            if periods:
                draw = partial(draw_limiting, own, against="period")
                pictures.append(chart("Limiting Hs over period", draw, height=4))
            drawn += directions or periods
    caption = (
        "Below its curve a sea keeps a design margin. The lowest curve is vermilion. Only the marked points are "
        "solved, and a limit between them may be lower."
    )
    lead = (
        "For each period and direction, the Hs at which the design margin reaches zero somewhere round the waterline. "
        "It is solved again at each trial height, since the tertiary run-up is not in proportion to it."
    )
    return Chapter("Limiting sea states", lead, [Gallery(caption, pictures)], [_limiting_table(limits)])


def _limiting_table(limits: Sequence[Outcome]) -> Table:
    facts = [Column("case", "case", is_text=True), Column("group", "waves", is_text=True)]
    facts += [column for column in INPUTS if column.key not in ("wave_height", "probability")]
    heights, lowest = twin_columns("limiting_hs", "limiting Hs", "m"), lowest_limit(limits)
    rows = [
        [
            *(wave_cell(each, column) for column in facts),
            *(Cell(number(each[column.key]), "bad" * (each is lowest and column is heights[1])) for column in heights),
            Cell(limiting_status(each).replace("_", " ") * (limiting_status(each) != FOUND)),
        ]
        for each in limits[:MOST_ROWS]
    ]
    statuses = set(map(limiting_status, limits))
    notes = [f"{key.replace('_', ' ').capitalize()}: {text}." for key, text in STATUSES.items() if key in statuses]
    notes += ["For a regular wave the limit is of its height."] * any(each["kind"] == "regular" for each in limits)
    columns = [*facts, *heights, Column("status", "remark", is_text=True)]
    return compact_table("limits", "Hs at which the water reaches the deck", columns, rows, len(limits), notes)
