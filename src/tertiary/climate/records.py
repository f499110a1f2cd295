"""A site's records in time: which can be used, and how long each stands for."""

import calendar
from dataclasses import dataclass
from typing import Self

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.climate.laws import is_mostly_too_steep
from tertiary.errors import InputError, Notice
from tertiary.files.times import YEAR

MISSING_MARKS = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, -99, -99.9, -999, -999.9, -9999, -99999)
HIGHEST_HS = 30.0  # m; the highest on record are about 20 m
LONGEST_PERIOD = 40.0  # s

_SMALL_MARKS = (9.99, 9.999)
_BELOW_A_SMALL_MARK = 8.0  # m: with no other record above this, such a value is a mark
_SMALLEST_FILL_VALUE = 9000.0  # NetCDF's are 32767, 65535, 1e20 and more
_NEGATIVE_DIRECTION_MARKS = (-9, -9.9, -9.99, -99, -99.9, -99.99)
_SAMPLING_WINDOW = 25  # intervals, whose median is the local step
_GAP = 1.5  # local steps
_MOST_CLASHES = 0.01  # of the records; clocks that are put back in autumn give a few
_HIGH_SEA = 0.9  # of the highest Hs
_MOST_MONTHS_NAMED = 6
_THIN_MONTH = 0.5  # of an even share of the time


@dataclass(frozen=True)
class Series:
    """Arrays over records, in s, m and degrees. A missing value is NaN, or a mark such as 99."""

    time: Floats
    hs: Floats
    period: Floats
    direction: Floats

    def keeping(self, rows: Booleans | Integers) -> Self:
        return type(self)(self.time[rows], self.hs[rows], self.period[rows], self.direction[rows])


@dataclass(frozen=True)
class UsableRecords:
    """In order of time. A direction is NaN where it is missing."""

    series: Series
    durations: Floats
    """The time that each record stands for."""
    left_out: dict[str, int]
    """How many records, by the cause."""
    notices: list[Notice]


def usable_records(series: Series) -> UsableRecords:
    hs_is_missing = _is_missing(series.hs) | _is_small_mark(series.hs)
    is_missing = hs_is_missing | _is_missing(series.period) | (series.period == 0) | np.isnan(series.time)
    is_impossible = ~is_missing & ((series.hs > HIGHEST_HS) | (series.period > LONGEST_PERIOD))
    is_complete = ~is_missing & ~is_impossible
    if is_impossible.sum() > is_complete.sum():
        raise InputError(
            f"most records have an Hs over {HIGHEST_HS:g} or a period over {LONGEST_PERIOD:g}. Give Hs in m and the "
            "periods in s, or put the unit in the heading, as in Hs (cm)."
        )
    if is_complete.sum() < 2:
        raise InputError("fewer than two records have a time, an Hs and a period. Check that it is the right file.")
    with_directions = Series(series.time, series.hs, series.period, _directions(series.direction))
    complete = with_directions.keeping(is_complete)
    if is_mostly_too_steep(complete.hs, complete.period, np.ones(len(complete.hs))):
        raise InputError(
            "many records are steeper than waves can be. Check that Hs is in m and the periods in s, and that the "
            "headings stand over the right columns."
        )
    used = _without_repeats(complete)
    left_out = {
        "missing": int(is_missing.sum()),
        "impossible": int(is_impossible.sum()),
        "repeated": len(complete.hs) - len(used.hs),
    }
    lost_heights = series.hs[~is_complete & ~hs_is_missing]
    counted = {cause: count for cause, count in left_out.items() if count}
    return UsableRecords(used, _durations(used.time), counted, _lost_storms(lost_heights, float(used.hs.max())))


def _is_missing(values: Floats) -> Booleans:
    is_mark = np.isin(np.round(values, 3), MISSING_MARKS)
    return np.isnan(values) | is_mark | (values < 0) | (values > _SMALLEST_FILL_VALUE)


def _is_small_mark(hs: Floats) -> Booleans:
    is_mark = np.isin(np.round(hs, 4), _SMALL_MARKS)
    has_such_seas = ((hs > _BELOW_A_SMALL_MARK) & (hs < HIGHEST_HS) & ~is_mark).any()
    return is_mark & ~has_such_seas


def _directions(degrees: Floats) -> Floats:
    """NaN for the marks. 99 is a direction, and so is −99 among other negative ones."""
    degrees = np.where(abs(degrees) <= 360, degrees, np.nan)
    negative = np.unique(np.round(degrees[degrees < 0], 3))
    is_mark = len(negative) == 1 and negative[0] in _NEGATIVE_DIRECTION_MARKS
    return np.where(degrees < 0, np.nan, degrees) if is_mark else degrees


def _without_repeats(series: Series) -> Series:
    """Files that overlap give some records twice. Different seas at one time are of several places."""
    series = series.keeping(np.lexsort((series.period, series.hs, series.time)))
    is_same_time = np.diff(series.time) == 0
    is_same_sea = (np.diff(series.hs) == 0) & (np.diff(series.period) == 0)
    clashes = int((is_same_time & ~is_same_sea).sum())
    if clashes > max(1, _MOST_CLASHES * len(series.time)) or is_same_time.all():
        raise InputError(
            f"{clashes:,} records share their time with a different one, so the file holds several places or lacks "
            "the time of day. Give the records of one place, each with its date and hour."
        )
    return series.keeping(np.append(True, ~(is_same_time & is_same_sea)))


def _durations(times: Floats) -> Floats:
    """Each record stands for half the interval to either neighbour, and for half the local step beside a gap."""
    from scipy.ndimage import median_filter  # slow to load

    distinct, which, sharing = np.unique(times, return_inverse=True, return_counts=True)
    intervals = np.diff(distinct)
    window = min(_SAMPLING_WINDOW, len(intervals))
    local_step = median_filter(intervals, size=window, mode="reflect")
    covered = np.where(intervals > _GAP * local_step, local_step, intervals)
    before, after = np.append(covered[0], covered), np.append(covered, covered[-1])
    return ((before + after) / 2 / sharing)[which]


def _lost_storms(lost_heights: Floats, highest_used: float) -> list[Notice]:
    high = lost_heights[lost_heights > _HIGH_SEA * highest_used]
    if not len(high):
        return []
    message = (
        f"records with an Hs of up to {high.max():.3g} m are left out ({len(high):,} near or above the highest that is "
        f"used, {highest_used:.3g} m), because a value is missing or impossible. If they are real storms, return "
        "values are too low: complete them."
    )
    return [Notice("storms_left_out", message)]


def season_notices(records: UsableRecords) -> list[Notice]:
    """For records whose times are seconds since 1970."""
    months = records.series.time.astype("datetime64[s]").astype("datetime64[M]").astype(int) % 12
    shares = np.bincount(months, records.durations, minlength=12) / records.durations.sum()
    thin = [name for name, share in zip(calendar.month_name[1:], shares, strict=True) if share < _THIN_MONTH / 12]
    if not thin:
        return []
    which = ", ".join(thin) if len(thin) <= _MOST_MONTHS_NAMED else f"{len(thin)} of the 12 months"
    message = (
        f"the records have little or nothing from {which}, and are taken to stand for the whole year. Return values "
        "are too low if the stormy season is lacking: give whole years."
    )
    return [Notice("seasons_missing", message)]


def years_covered(records: UsableRecords) -> float:
    return float(records.durations.sum() / YEAR)
