"""The groups of cells that the answer's tables are made of. A row is a list of entries, each a column with its cell."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from tertiary.design import flags
from tertiary.design.basis import DESIGN, Basis
from tertiary.design.outcome import OK, WaveOutcome
from tertiary.design.places import WorstPoint
from tertiary.design.verdict import Verdict
from tertiary.design.words import heights_of, rounded_place
from tertiary.results.quantities import QUANTITIES
from tertiary.results.table import Cell, Column, Emphasis, Flag, Kind, ResultTable
from tertiary.results.theories import ByTheory, Theory

Entry = tuple[Column, Cell]
Item = TypeVar("Item")

# A cell that has no figure says why by itself.
_SAID_BY_A_GAP = (flags.NOT_CONVERGED, flags.OFF_HULL)


def table_of(
    key: str,
    title: str,
    items: Sequence[Item],
    row_of: Callable[[Item], list[Entry]],
    waves: Iterable[WaveOutcome],
    most: int | None = None,
    notes: Sequence[str] = (),
) -> ResultTable:
    """A row for each of the first `most` items, without the columns that stay empty.

    All rows have the same columns. `waves` are those that the table is of, and give it its scale.
    """
    rows = [row_of(item) for item in items[:most]]
    columns = [column for column, _ in rows[0]] if rows else []
    cells = [[cell for _, cell in row] for row in rows]
    table = ResultTable(key, title, columns, cells, notes, len(items) - len(rows), heights_of(waves).decimals)
    return table.without_empty_columns()


def text(key: str, head: str, value: str) -> Entry:
    return Column(key, head), Cell(value)


def given(key: str, head: str, unit: str, value: float) -> Entry:
    return Column(key, head, Kind.GIVEN, unit), Cell(float(value))


def figure(value: float, kind: Kind, doubts: Sequence[Flag] = ()) -> Cell:
    """A negative margin stands out, unless its sea never occurs."""
    if math.isnan(value):
        return Cell(math.nan)
    emphasis = Emphasis.NONE
    if flags.NEVER_OCCURS in doubts or flags.LEE in doubts:
        emphasis = Emphasis.WEAK
    if kind is Kind.MARGIN and value < 0 and flags.NEVER_OCCURS not in doubts:
        emphasis = Emphasis.BAD
    return Cell(float(value), emphasis, tuple(flag for flag in doubts if flag not in _SAID_BY_A_GAP))


def twins(
    name: str,
    head: str,
    kind: Kind,
    values: ByTheory[float],
    doubts: Sequence[Flag] = (),
    status: str = OK,
    unit: str = "m",
) -> list[Entry]:
    """A declared quantity in both theories. The tertiary cell carries the doubts, or a `status` that is not OK."""
    never = [flag for flag in doubts if flag is flags.NEVER_OCCURS]
    tertiary = figure(values.tertiary, kind, doubts) if status == OK else Cell(status.replace("_", " "), Emphasis.BAD)
    cells = ByTheory(figure(values.linear, kind, never), tertiary)
    return [(Column(QUANTITIES[name].variable(theory), head, kind, unit, theory), cells[theory]) for theory in Theory]


def relative(head: str, floating: bool) -> str:
    """Beside a hull that moves, every figure says whether it is measured up that hull or from the still water."""
    return f"relative {head}" if floating else head


def absolute(head: str, floating: bool) -> str:
    return f"absolute {head}" if floating else head


def name_entries(wave: WaveOutcome) -> list[Entry]:
    return [text("case", "case", wave.case), text("wave", "sea state", wave.sea.name)]


def heading_entries(wave: WaveOutcome) -> list[Entry]:
    spread = round(wave.sea.spreading_deg, 1) if wave.sea.is_spread else math.nan
    return [
        given("direction_deg", "towards", "°", wave.sea.direction_deg),
        given("spreading_deg", "spread", "°", spread),
    ]


def sea_entries(wave: WaveOutcome) -> list[Entry]:
    return [
        *heading_entries(wave),
        given("wave_height", "height", "m", wave.sea.height),
        given("peak_period", "period", "s", wave.sea.period),
        (Column("probability", "occurs", Kind.SHARE), Cell(wave.facts.probability if wave.occurs else "never")),
    ]


def body_entry(wave: WaveOutcome, body: str) -> Entry:
    """A single body goes without saying."""
    return text("body", "body", body if len(wave.bodies) > 1 else "")


def place_entries(wave: WaveOutcome, worst: WorstPoint) -> list[Entry]:
    x, y = rounded_place(wave, worst)
    return [
        body_entry(wave, worst.body),
        text("point", "point", worst.point),
        (Column("worst_design_x", "at", Kind.GIVEN, "m", under="x"), Cell(x)),
        (Column("worst_design_y", "at", Kind.GIVEN, "m", under="y"), Cell(y)),
    ]


def verdict_entries(verdict: Verdict, *, floating: bool, basis: Basis = DESIGN) -> list[Entry]:
    """Its run-up and margin. `floating` and `basis` are of the whole table, since they choose the heads."""
    runup_head = f"{basis.adjective} {relative('run-up', floating)}"
    runup, margin = verdict.worst.map(lambda worst: worst.runup), verdict.worst.map(lambda worst: worst.margin)
    status = verdict.wave.status if verdict.years is None else OK
    doubts = verdict.flags
    never = [flag for flag in doubts if flag is flags.NEVER_OCCURS]
    half = verdict.half_damping or WorstPoint()
    half_columns = (
        Column("half_damping_design_runup", "run-up, half damping", Kind.LENGTH, "m"),
        Column("half_damping_design_margin", "margin, half damping", Kind.MARGIN, "m"),
    )
    return [
        *twins("worst_design_runup", runup_head, Kind.LENGTH, runup, doubts, status),
        *twins("worst_design_margin", basis.margin_words, Kind.MARGIN, margin, never),
        (half_columns[0], figure(half.runup if math.isnan(half.margin) else math.nan, Kind.LENGTH)),
        (half_columns[1], figure(half.margin, Kind.MARGIN)),
    ]
