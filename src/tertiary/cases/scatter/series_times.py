"""The columns of a table that tell the time of each record."""

import datetime
import re
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.sheet import Sheet, SheetCells
from tertiary.errors import InputError
from tertiary.files.cells import is_missing, is_number, quote, to_number
from tertiary.files.times import DAY, HOUR, is_clock, is_date, parse_times, whole_year

_TIME_NAME = re.compile(
    r"(?:valid|utc|local|epoch|unix|posix|elapsed|record|obs)?(?:date)?(?:time|date|epoch|datum|zeit|tid|dato)"
    r"(?:stamp|num)?(?:utc|gmt|local|s|h|hours?|days?)?|y{2,4}mmdd\w*"
)
_PARTS = (
    ("yy", "yyyy", "year", "yr", "y"),
    ("mm", "month", "mo", "mon", "m"),
    ("dd", "day", "dy", "d"),
    ("hh", "hour", "hr", "h", "time", "hhmm"),
    ("mm", "minute", "min", "mn", "mi", "m"),
)
_DATE_PARTS = 3
_CLOCK_NAMES = (*_PARTS[_DATE_PARTS], "timeutc", "utc", "gmt", "hourutc")
_MINUTE = 60.0  # s
_HOURS_A_DAY = 24
_SECONDS_IN = {"s": 1.0, "mi": _MINUTE, "h": HOUR, "d": DAY}
_SPREADSHEET_EPOCH, _MATLAB_EPOCH = 25569, 719529  # 1 January 1970 in their days
# The values that such counts have from 1930 to 2100, the seconds in their unit, and their value in 1970.
_COUNTS = (
    ((11_000, 73_000), DAY, _SPREADSHEET_EPOCH),
    ((705_000, 767_000), DAY, _MATLAB_EPOCH),
    ((1e8, 4.1e9), 1.0, 0),
    ((1e11, 4.1e12), 1e-3, 0),
    ((1e17, 4.1e18), 1e-9, 0),
)
_SAMPLE = 20  # rows


class _Form(Enum):
    WRITTEN = auto()  # a date, with its time of day in the same cell or in the next
    PARTS = auto()  # year, month, day, hour and minute
    COUNT = auto()  # seconds or days from some origin
    NONE = auto()  # only the order of the rows


@dataclass(frozen=True)
class Clock:
    form: _Form
    positions: list[int]
    unit: float | None = 1.0
    """Of a count, in s."""
    origin: float | None = 0.0
    """A count's value at the start of 1970."""

    @property
    def is_in_seconds(self) -> bool:
        return self.unit is not None

    @property
    def is_dated(self) -> bool:
        return self.origin is not None

    def times(self, sheet: Sheet, cells: SheetCells) -> Floats:
        """In s since 1970, as far as the file tells. NaN where the time is missing."""
        if self.form is _Form.NONE:
            return np.arange(len(cells.lines), dtype=float)
        if self.form is _Form.COUNT:
            counts = sheet.numbers(cells, self.positions[0])
            seconds = (counts - (self.origin or 0)) * (self.unit or 1)
            if len(self.positions) > 1:
                seconds = seconds // DAY * DAY + _seconds_of_day(cells.columns[self.positions[1]])
            return seconds.round() if self.is_dated else seconds
        columns = [cells.columns[index] for index in self.positions]
        times = _from_parts(sheet, cells, self.positions) if self.form is _Form.PARTS else _from_text(*columns)
        for row in np.flatnonzero(np.isnan(times)):
            if not is_missing(columns[0][row]):
                written = " ".join(column[row] for column in columns)
                raise InputError(
                    f"{sheet.place(cells.lines[row])}: {quote(written)} is not a date and time like those of the other "
                    "rows. Write it as 2021-01-31 18:00, or remove the row."
                )
        return times


NO_CLOCK = Clock(_Form.NONE, [], unit=None, origin=None)


def find_clock(sheet: Sheet) -> Clock | None:
    """None if the table has no times."""
    names = [headings.plain(name) for name in sheet.layout.names]
    rows = sheet.sample
    rows = rows[:: max(len(rows) // _SAMPLE, 1)]
    columns = [[cell for line in rows if not is_missing(cell := line.cell(index))] for index in range(len(names))]
    if parts := _parts(names):
        return Clock(_Form.PARTS, parts)
    is_named = [bool(_TIME_NAME.fullmatch(name)) for name in names]
    for index in sorted(range(len(names)), key=lambda index: not is_named[index]):
        could_be_time = is_named[index] or not sheet.layout.numeric[index] or not names[index]
        if could_be_time and _mostly(list(map(is_date, columns[index]))):
            return Clock(_Form.WRITTEN, [index, *_time_of_day(index, names, columns)])
    for index in filter(is_named.__getitem__, range(len(names))):
        if _mostly(list(map(is_number, columns[index]))):
            clock = _count(sheet, index, columns[index])
            counts_whole_days = clock.is_dated and clock.unit == DAY and all(map(str.isdigit, columns[index]))
            return (
                replace(clock, positions=[index, *_time_of_day(index, names, columns)]) if counts_whole_days else clock
            )
        if columns[index] and not _mostly(list(map(is_clock, columns[index]))) and len(sheet.sample) > _SAMPLE:
            return Clock(_Form.WRITTEN, [index])  # whose first cell is then refused
    return None


def _mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _parts(names: list[str]) -> list[int]:
    """MM and mm differ only by their order once a spreadsheet has changed their case."""
    positions: list[int] = []
    for spellings in _PARTS:
        found = [index for index, name in enumerate(names) if name in spellings and index not in positions]
        if not found:
            break
        positions.append(found[0])
    return positions if len(positions) >= _DATE_PARTS else []


def _time_of_day(date: int, names: list[str], columns: list[list[str]]) -> list[int]:
    """The column that has it, if the dates do not."""
    own_hours = {cell.partition(":")[0][-2:] for cell in columns[date] if ":" in cell}
    if len(own_hours) > 1:
        return []
    for index, column in enumerate(columns):
        is_hours = names[index] in _CLOCK_NAMES and _mostly([cell.isdigit() for cell in column])
        if index != date and (is_hours or _mostly(list(map(is_clock, column)))):
            return [index]
    return []


def _count(sheet: Sheet, index: int, cells: list[str]) -> Clock:
    heading = f"{sheet.layout.names[index]} {sheet.layout.units[index]}".lower().replace("_", " ")
    values = [to_number(cell, sheet.layout.decimal_mark) or 0.0 for cell in cells if is_number(cell)]
    stated = re.search(r"\b(s|mi|h|d)(?:ec(?:ond)?|n(?:ute)?|(?:ou)?r|ay)?s?\b", heading)
    unit = _SECONDS_IN[stated[1]] if stated else None
    for (lowest, highest), seconds, origin in _COUNTS:
        if lowest < min(values) and max(values) < highest and unit in (None, seconds) and "since" not in heading:
            return Clock(_Form.COUNT, [index], seconds, origin)
    return Clock(_Form.COUNT, [index], unit, None)


def _from_text(dates: list[str], clocks: list[str] | None = None) -> Floats:
    if clocks is None:
        return parse_times(dates)
    # A spreadsheet may give each date the time 00:00, and drops the zeros in front of 0300.
    days = {date: re.sub(r"[ T]0?0:00(?::00)?$", "", date) for date in set(dates)}
    is_hhmm = any(clock.isdigit() and int(clock) > _HOURS_A_DAY for clock in set(clocks))
    hours = {clock: clock.zfill(4) if is_hhmm else clock for clock in set(clocks)}
    return parse_times([f"{days[date]} {hours[clock]}" for date, clock in zip(dates, clocks, strict=True)])


def _seconds_of_day(clocks: list[str]) -> Floats:
    return _from_text(["1970-01-01"] * len(clocks), clocks)


def _from_parts(sheet: Sheet, cells: SheetCells, positions: list[int]) -> Floats:
    """From columns of the year, the month and the day, then of the time of day or of the hour and the minute."""
    of_date, of_clock = positions[:_DATE_PARTS], positions[_DATE_PARTS:]
    midnights = _midnights(*(sheet.numbers(cells, index) for index in of_date))
    if not of_clock:
        return midnights
    if any(map(is_clock, cells.columns[of_clock[0]][:_SAMPLE])):
        return midnights + _seconds_of_day(cells.columns[of_clock[0]])
    hour = sheet.numbers(cells, of_clock[0])
    minute = sheet.numbers(cells, of_clock[1]) if len(of_clock) > 1 else np.zeros(len(hour))
    if (hour > _HOURS_A_DAY).any():  # as in 1830
        hour, minute = np.divmod(hour, 100)
    is_valid = (hour >= 0) & (hour <= _HOURS_A_DAY) & (abs(minute) <= HOUR / _MINUTE)
    return midnights + np.where(is_valid, hour * HOUR + minute * _MINUTE, np.nan)


def _midnights(year: Floats, month: Floats, day: Floats) -> Floats:
    """In s since 1970, and NaN for what is no date."""
    is_valid = (year >= 0) & (year <= datetime.MAXYEAR) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    years, which = np.unique(np.where(is_valid, year, 0).astype(int), return_inverse=True)
    whole_years = np.array([whole_year(each) for each in years.tolist()])[which]
    months_since_1970 = 12 * (whole_years - 1970) + np.where(is_valid, month, 1).astype(int) - 1
    first_of_month = months_since_1970.astype("datetime64[M]").astype("datetime64[s]").astype(float)
    return np.where(is_valid, first_of_month + (day - 1) * DAY, np.nan)
