"""A series in time as a text table: ERA5's, NDBC's, NORA3's, virocon's, or one's own."""

import re
from dataclasses import replace

import numpy as np

from tertiary.cases.scatter import headings
from tertiary.cases.scatter.notes import LONGEST_NOTE, Notes
from tertiary.cases.scatter.series import MAX_RECORDS, SeriesFile, too_many_records
from tertiary.cases.scatter.series_columns import Heading, choose_columns
from tertiary.cases.scatter.series_times import NO_CLOCK, find_clock
from tertiary.cases.scatter.sheet import MAX_ROWS, SUMMARY_LABEL, Sheet, SheetCells
from tertiary.cases.scatter.states import ReadingKeys
from tertiary.files.cells import COMMENT, is_number
from tertiary.files.times import DAY

_ONLY_IN_DIAGRAMS = {"weight", "gamma", "spreading_n", "spreading_s"}
_ALSO_IN_SERIES = ("p", "frequency", "size")  # P may be a pressure
_IN_AN_UNDATED_SERIES = {"hs", *headings.PERIODS, "direction_deg", "label"}
_LONGEST_STEP = 2 * DAY
_LONGEST_LIST = 200  # rows


def read_table_series(sheet: Sheet, reading: ReadingKeys) -> SeriesFile | None:
    """None if the table is no series. Rows with counts are none, nor is a list of storms that are labelled by date."""
    layout = sheet.layout
    clock = find_clock(sheet) or (NO_CLOCK if _is_undated_series(sheet) else None)
    if clock is None or _is_diagram(sheet, clock.positions):
        return None
    if layout.last_line - layout.first_line >= MAX_RECORDS and (rows := sheet.count_rows()) > MAX_RECORDS:
        raise too_many_records(sheet.grid.path, rows)
    described = _described_columns(sheet)
    found = [_heading(sheet, index, described, clock.positions) for index in range(len(layout.names))]
    columns = choose_columns(found, reading, sheet.header)
    used = [index for index in (columns.hs, columns.period, columns.direction) if index is not None]
    positions = [*clock.positions, *used]
    cells = _without_summaries(sheet.cells(positions), positions[0])
    time = clock.times(sheet, cells)
    steps = np.diff(np.unique(time[~np.isnan(time)]))
    if not len(steps) or (clock.is_in_seconds and np.median(steps) > _LONGEST_STEP):
        return None
    of_columns = {line for line, _ in described.values()}
    notes = {line: text[:LONGEST_NOTE] for line, text in cells.notes.texts.items() if line not in of_columns}
    if not found[columns.hs].unit:
        Notes(sheet.grid.path, notes).refuse_other_units()
    return SeriesFile(
        path=sheet.grid.path,
        place=sheet.header,
        headings=found,
        columns=columns,
        values=lambda index: sheet.numbers(cells, index),
        time=time,
        is_dated=clock.is_dated,
        is_in_seconds=clock.is_in_seconds,
        notes=list(notes.values()),
    )


def _is_undated_series(sheet: Sheet) -> bool:
    """Whether it has no counts, and more rows than a table of sea states may. Some of virocon's data sets are so."""
    layout = sheet.layout
    if layout.last_line - layout.first_line < MAX_ROWS:
        return False
    meanings = set(map(headings.meaning, layout.names, layout.units))
    return meanings <= _IN_AN_UNDATED_SERIES and "hs" in meanings and sheet.count_rows() > MAX_ROWS


def _is_diagram(sheet: Sheet, of_time: list[int]) -> bool:
    """Whether it is a short table with counts or spectral shapes."""
    layout = sheet.layout
    others = [index for index in range(len(layout.names)) if index not in of_time]
    meanings = {layout.names[index]: headings.meaning(layout.names[index], layout.units[index]) for index in others}
    if any(map(is_number, meanings)) and "hs" not in meanings.values():
        return True  # a matrix whose labels a spreadsheet has turned into dates
    has_own_columns = any(
        meaning in _ONLY_IN_DIAGRAMS and headings.plain(name) not in _ALSO_IN_SERIES
        for name, meaning in meanings.items()
    )
    return has_own_columns and layout.last_line - layout.first_line < _LONGEST_LIST


def _described_columns(sheet: Sheet) -> dict[str, tuple[int, list[str]]]:
    """The line and the fields of comments such as "#hs,standard name,long name,unit", which NORA3's exports have."""
    names = {name.lower() for name in sheet.layout.names if name}
    described = {}
    for line in sheet.grid.lines:
        if line.number < (sheet.layout.header_line or 0) and (comment := COMMENT.match(line.text)):
            text = line.text[comment.end() : LONGEST_NOTE]
            name, *fields = (field.strip(' "') for field in re.split(r"[,;\t]", text.rstrip(',;\t "')))
            if name.lower() in names and len(fields) > 1:
                described[name.lower()] = (line.number, fields)
    return described


def _heading(sheet: Sheet, index: int, described: dict[str, tuple[int, list[str]]], of_time: list[int]) -> Heading:
    if index in of_time:
        return Heading("", "")
    heading = Heading(sheet.layout.names[index], sheet.layout.units[index])
    if with_unit := re.fullmatch(r"(?i)(.+?)(?:[ _]in)?[ _/](ft|feet|cm|mm|rad)", heading.name):
        heading = Heading(with_unit[1], heading.unit or with_unit[2])
    if heading.name.lower() not in described:
        return heading
    _, (*descriptions, unit) = described[heading.name.lower()]
    return replace(heading, unit=heading.unit or unit, descriptions=tuple(descriptions))


def _without_summaries(cells: SheetCells, of_time: int) -> SheetCells:
    stamps = cells.columns[of_time]
    summaries = {stamp for stamp in stamps if not stamp[:1].isdigit() and SUMMARY_LABEL.fullmatch(stamp)}
    if not summaries:
        return cells
    return cells.keeping([row for row, stamp in enumerate(stamps) if stamp not in summaries])
