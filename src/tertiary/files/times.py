"""Dates and times of day as programs and people write them."""

import datetime
import math
import re

import numpy as np

from tertiary.arrays import Floats

HOUR, DAY = 3600.0, 86400.0  # s
YEAR = 365.25 * DAY

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_OTHER_MONTHS = {"mär": 3, "mrz": 3, "mrt": 3, "mai": 5, "mei": 5, "okt": 10, "dez": 12, "des": 12}
_MONTH_NUMBERS = {name: number for number, name in enumerate(_MONTHS, 1)} | _OTHER_MONTHS
_MONTH = rf"(?:{'|'.join(_MONTH_NUMBERS)})[a-z]*"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_DATE_FORMS = (
    # 2021-01-31, 31.01.2021 and 1/31/21. With mixed marks, 6.5-7.5 is a range.
    *(rf"\d{{1,4}}{mark} ?\d\d?{mark} ?(?:\d{{4}}|\d\d?)" for mark in ("-", "/", r"\.")),
    r"\d{4}年 ?\d\d?月 ?\d\d?日",
    r"(?:19|20)\d\d(?:0\d|1[012])[0-3]\d",  # 20210131
    r"\d{4} \d\d? \d\d?",
    rf"\d\d?(?:st|nd|rd|th)?[-/. ]*{_MONTH}[-/., ]*(?:\d{{4}}|\d\d)",  # 31-Jan-2021
    rf"{_MONTH}[-/. ]+\d\d?(?:st|nd|rd|th)?[-/, ]+(?:\d{{4}}|\d\d)",  # Jan 31, 2021
    rf"\d{{4}}[-/ ]{_MONTH}[-/ ]\d\d?",
)
_STAMP = re.compile(rf"'?{_WEEKDAY}({'|'.join(_DATE_FORMS)})(.*)", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?:[-t_:. ]*|, )(?:(?P<hour>\d\d?)(?:[-:.h]?(?P<minute>\d\d)(?:[-:.]?(?P<second>\d\d)(?:[.,]\d+)?)?)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?:[zh]|utc|gmt|[a-z]{1,3}t)?\s*"
    r"(?:(?P<zone_hours>[-+]\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.IGNORECASE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?")
_PLAIN_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m|z| utc)?", re.IGNORECASE)
_LONGEST_STAMP = 50
_EPOCH = datetime.date(1970, 1, 1)
_FIRST_YEAR = 1950  # of the century that a year of two digits lies in


def is_clock(cell: str) -> bool:
    """Whether a cell is a time of day with no date."""
    return _PLAIN_CLOCK.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    """Whether a cell has the form of a date, with or without a time of day."""
    stamp = _STAMP.fullmatch(cell) if len(cell) <= _LONGEST_STAMP else None
    return stamp is not None and _CLOCK.fullmatch(stamp[2]) is not None


def looks_like_time(cell: str) -> bool:
    return is_date(cell) or is_clock(cell)


def whole_year(year: int) -> int:
    return year if year >= 100 else _FIRST_YEAR + (year - _FIRST_YEAR) % 100


def parse_times(cells: list[str]) -> Floats:
    """Seconds since 1970 for a column of dates, and NaN for a cell that is no date.

    01/02/2021 may have the day or the month first. The order is taken in which most cells are dates, and then the one
    in which time runs on with the least jumps.
    """
    if all(map(_ISO.fullmatch, cells)):
        try:
            return np.array(cells, dtype="datetime64[s]").astype(float)
        except ValueError:
            pass  # such as 24:00, or 30 February
    # A long series has few different dates, and fewer times of day, so each is read only once.
    dates: dict[str, int] = {}
    clocks: dict[str, int] = {}
    date_of_cell, clock_of_cell = [], []
    for cell in cells:
        stamp = _STAMP.fullmatch(cell[:_LONGEST_STAMP])
        date, clock = stamp.groups() if stamp else ("", "")
        date_of_cell.append(dates.setdefault(date, len(dates)))
        clock_of_cell.append(clocks.setdefault(clock, len(clocks)))
    parts = [_date_parts(date) for date in dates]
    readings = [np.array([_days(each, order) for each in parts]) for order in ("dmy", "mdy", "ymd")]
    days = min(readings, key=lambda days: (np.isnan(days).sum(), np.nansum(np.abs(np.diff(days)))))
    seconds = np.array([_seconds_of_day(clock) for clock in clocks])
    return DAY * days[date_of_cell] + seconds[clock_of_cell]


def _date_parts(date: str) -> list[str]:
    if date.isdigit():
        return [date[:4], date[4:6], date[6:]]
    return re.findall(rf"\d+|{_MONTH}", date.lower())


def _days(parts: list[str], order: str) -> float:
    """Since 1970. `order` serves only where the parts themselves leave it open."""
    if len(parts) != 3:
        return math.nan
    if not parts[0].isdigit():
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif not parts[1].isdigit():
        order = "dmy"
    numbers = [int(part) if part.isdigit() else _MONTH_NUMBERS[part[:3]] for part in parts]
    year, month, day = (numbers[order.index(letter)] for letter in "ymd")
    try:
        return (datetime.date(whole_year(year), month, day) - _EPOCH).days
    except ValueError:
        return math.nan


def _seconds_of_day(clock: str) -> float:
    """In UTC, where the offset from it is given."""
    if not (found := _CLOCK.fullmatch(clock)):
        return math.nan
    hour, minute, second = (int(found[name] or 0) for name in ("hour", "minute", "second"))
    if hour > 24 or minute > 59 or second > 60:
        return math.nan
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    zone = found["zone_hours"] or "+00"
    offset = HOUR * int(zone) + 60 * int(zone[0] + (found["zone_minutes"] or "0"))
    return HOUR * hour + 60 * minute + second - offset
