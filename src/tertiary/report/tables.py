"""The tables of a report."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from tertiary.report.page import MOST_ROWS, Cell, Column, Table, given, number, percent
from tertiary.results.outcomes import OK, Outcome
from tertiary.results.quantities import QUANTITIES, columns_of

_BLANK = "–"
LEE, INVALID, LOW = "†", "‡", "*"
_MARKS = {
    LEE: "In the hull's lee, where the tertiary result means little. Use the linear one.",
    INVALID: "The crest's assumptions do not hold here: the hull is no wall, waves break, or the water is shallow.",
    LOW: "Linear theory stands in for a sea state that has no tertiary result, so the run-up may be higher.",
}
_NAMES = [Column(key, key, is_text=True) for key in ("case", "wave", "gauge")]
INPUTS = [
    Column("direction_deg", "towards", "°"),
    Column("spreading_deg", "spread", "°"),
    Column("wave_height", "height", "m"),
    Column("peak_period", "period", "s"),
    Column("probability", "occurs", "%"),
    Column("upwave", "upwave", "m"),
]
_HEADS = {"runup": "most probable maximum", "design runup": "design run\N{NON-BREAKING HYPHEN}up", "rao": "RAO"}
_SUPERSEDED = ("worst_margin", "margin", "crest")  # by the design values; they stay in the CSV files


def twin_columns(key: str, head: str, unit: str, linear: str = "") -> list[Column]:
    head += f",\N{NO-BREAK SPACE}{unit}" * (unit != "1")
    return [Column(linear or f"{key}_linear", head, "linear"), Column(key, head, "tertiary")]


def _columns(outcomes: Sequence[Outcome], table: str, *more: str) -> list[Column]:
    """The quantities that `table` is declared to hold in both theories, the design ones first, and some `more`."""
    left_out: Collection[str] = _SUPERSEDED if any(each.has_design for each in outcomes) else ()
    heads = _HEADS | ({} if any(each.is_sea_state for each in outcomes) else {"runup": "first harmonic"})
    columns = []
    for name in sorted((*columns_of(table).values(), *more), key=lambda name: "design" not in name):
        if (quantity := QUANTITIES.get(name)) and quantity.linear and quantity.unit and name not in left_out:
            words = quantity.columns.get(table, name).removeprefix("worst_").removesuffix("_m").replace("_", " ")
            columns += twin_columns(name, heads.get(words, words), quantity.unit, quantity.linear)
    return columns


def wave_table(outcomes: Sequence[Outcome], codes: Sequence[str]) -> Table:
    """`outcomes` come in the order to show. Warnings go by their numbers in `codes`."""
    prefix = "worst_design" if any(each.has_design for each in outcomes) else "worst"
    levels, place = _columns(outcomes, "batch_wave"), [Column(f"{prefix}_{x}", "at", f"{x}, m") for x in "xy"]
    columns = [*_NAMES[:2], *INPUTS, *levels[:4], *place, *levels[4:], Column("amplification", "", "ratio")]
    cells = [
        [wave_cell(wave, column) for column in columns]
        + [Cell(" ".join(str(at) for at, code in enumerate(codes, 1) if code in wave.codes))]
        for wave in outcomes[:MOST_ROWS]
    ]
    columns.append(Column("warnings", "warnings", is_text=True))
    notes = ["Waves that never occur stand last, and are left out of the answer."] * (not outcomes[-1].occurs)
    return compact_table("waves", "The worst point round the waterline", columns, cells, len(outcomes), notes)


def gauge_table(outcomes: Sequence[Outcome]) -> Table:
    columns = [*_NAMES, *_columns(outcomes, "batch_gauge", "rao", "exceedances", "crest")]
    rows = [(wave, at) for wave in outcomes for at in range(len(wave.values.get("gauge", [])))]
    cells = [[wave_cell(wave, column, at) for column in columns] for wave, at in rows[:MOST_ROWS]]
    return compact_table("gauges", "At the gauges", columns, cells, len(rows))


def compact_table(
    key: str, title: str, columns: list[Column], cells: list[list[Cell]], count: int, notes: Sequence[str] = ()
) -> Table:
    """Without its empty columns, and with a note for each mark. `cells` may be only the first of `count` rows."""
    notes = [*notes, *[f"The first {MOST_ROWS:,} of {count:,} rows. All are in the CSV files."] * (count > MOST_ROWS)]
    filled = [any(row[at].text not in ("", _BLANK) for row in cells) for at in range(len(columns))]
    # A tertiary column stays beside its linear one, even if it is empty.
    kept = [at for at, column in enumerate(columns) if filled[at] or (column.under == "tertiary" and filled[at - 1])]
    marks = "".join({cell.mark for row in cells for cell in row})
    notes += [f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in marks]
    return Table(key, title, [columns[at] for at in kept], [[row[at] for at in kept] for row in cells], notes)


def wave_cell(wave: Outcome, column: Column, gauge: int = 0) -> Cell:
    key, tertiary = column.key, column.under in ("tertiary", "ratio")
    value: Any = wave.case if key == "case" else wave.at_gauge(key, gauge)
    if column.is_text:
        return Cell(value if isinstance(value, str) else "")
    if tertiary and wave.status != OK:
        is_answer = key in ("worst_runup", "relative_maximum")
        return Cell(wave.status.replace("_", " "), "bad") if is_answer else Cell(_BLANK)
    if not math.isfinite(value) or (key == "spreading_deg" and not wave.is_spread):
        return Cell(_BLANK)
    if key == "probability":
        return Cell(percent(value) if wave.occurs else "never")
    if column in INPUTS or column.head == "at":
        return Cell(number(value) if key == "spreading_deg" else given(value))
    point = "worst_design_" if "worst_design" in key else "worst_" * key.startswith(("worst", "amplification"))
    mark = LEE * (tertiary and wave.at_gauge(f"{point}lee", gauge))
    if key.startswith("crest"):
        mark += INVALID * (not wave.at_gauge("crest_valid", gauge))
    elif tertiary and "design" in key and not mark:
        mark = INVALID * (not wave.at_gauge(f"{point or 'design_'}valid", gauge))
    text = "< 0.01" if key.startswith("exceedances") and value < 0.01 else number(value, signed="margin" in key)
    text = f"{value:.2f}" if column.under == "ratio" else text
    return Cell(
        text,
        "bad" if "margin" in key and value < 0 and wave.occurs else "weak" if mark or not wave.occurs else "",
        mark,
    )
