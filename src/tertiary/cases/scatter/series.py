"""A series in time, counted into the sea states of a scatter diagram."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import directions
from tertiary.cases.scatter.series_columns import Columns, Heading, convention_of
from tertiary.cases.scatter.states import Diagram, ReadingKeys, TableSea
from tertiary.climate import SiteClimate, binning
from tertiary.climate.records import MISSING_MARKS, Series, UsableRecords, season_notices, usable_records, years_covered
from tertiary.errors import InputError, Notice
from tertiary.files.cells import quote

MAX_RECORDS = 1_000_000

_DAYS_A_YEAR = 365.25
_CAUSES = {"missing": "with a value missing", "impossible": "with an impossible value", "repeated": "given twice"}
_FEWEST_FOR_RADIANS = 100  # records
_LOWEST_MARK = 9.0  # m or s
_HIGHEST_FREQUENCY = 9.0  # Hz
LENGTH_UNKNOWN = Notice(
    "record_length_unknown",
    "the rows are taken as records in time, and the file does not say how long they last. A return period longer than "
    'that gives too low a level, unless tail = "weibull" is set. Give a column of dates to have it checked.',
)


@dataclass(frozen=True)
class SeriesFile:
    """What a table and a NetCDF file have in common. `values` reads the column at a position among the `headings`."""

    path: Path
    place: str
    """Of the headings, as messages begin."""
    headings: list[Heading]
    columns: Columns
    values: Callable[[int], Floats]
    time: Floats
    is_dated: bool
    """Whether `time` is in seconds since 1970."""
    is_in_seconds: bool
    notes: list[str]


def too_many_records(path: Path, count: int) -> InputError:
    return InputError(
        f"{path}: the series has {count:,} records, and the limit is {MAX_RECORDS:,}, or 114 years of hourly ones. "
        "Keep one an hour."
    )


def binned(file: SeriesFile, reading: ReadingKeys) -> Diagram:
    reading.refuse_matrix_keys(file.path)
    as_read = _series(file)
    try:
        records = usable_records(as_read)
    except InputError as error:
        raise InputError(f"{file.path}: {error}") from None
    of_records = records.notices + (season_notices(records) if file.is_dated else [])
    if not file.is_in_seconds:
        of_records.append(LENGTH_UNKNOWN)
    notices = file.columns.notices + [Notice(each.code, f"{file.path}: {each.message}") for each in of_records]
    series, facts = records.series, _facts(file, records)
    if file.columns.direction is not None:
        series, facts["directions"], more = _in_hull_axes(file, file.columns.direction, series, reading)
        notices += more
    widths = binning.BinWidths(
        hs=reading.hs_bin or binning.usual_hs_bin(float(series.hs.max())),
        period=reading.period_bin or binning.PERIOD_BIN,
        direction=reading.direction_bin_deg or binning.DIRECTION_BIN,
    )
    centres, durations = binning.counted(series, records.durations, widths)
    keys = ("hs", file.columns.period_type, "direction_deg")
    states = []
    for centre, duration in zip(centres.tolist(), durations.tolist(), strict=True):
        parameters = {key: value for key, value in zip(keys, centre, strict=True) if not np.isnan(value)}
        place = f"{file.path}, the bin at Hs {centre[0]:g} m and {keys[1].capitalize()} {centre[1]:g} s"
        states.append(TableSea(place, parameters, duration, round(centre[0] - widths.hs / 2, 9)))
    sectors = f" by {widths.direction:g}°" if "direction_deg" in states[0].parameters else ""
    facts["bins"] = f"{len(states):,} of {widths.hs:g} m by {widths.period:g} s{sectors}"
    years = years_covered(records) if file.is_in_seconds else None
    return Diagram(states, SiteClimate(record_years=years, facts=facts, notices=tuple(notices)))


def _in_hull_axes(
    file: SeriesFile, index: int, series: Series, reading: ReadingKeys
) -> tuple[Series, str, list[Notice]]:
    """The series with its directions converted, a sentence on them, and any doubts."""
    heading, lacking = file.headings[index], int(np.isnan(series.direction).sum())
    if lacking == len(series.direction):
        message = f"{file.place}: {quote(heading.name)} has no values, so all seas travel in direction_deg."
        return series, f"none in {quote(heading.name)}", [Notice("directions_assumed", message)]
    meaning, notices = convention_of(heading, file.notes, reading, file.place)
    is_small = np.nanmax(abs(series.direction)) <= 2 * np.pi and np.nanstd(series.direction) > 0
    if is_small and not heading.unit and len(series.direction) - lacking >= _FEWEST_FOR_RADIANS:
        raise InputError(f"{file.place}: {quote(heading.name)} seems to be in radians. Put (rad) or (deg) after it.")
    degrees = directions.in_hull_axes(series.direction, meaning, reading, f"{file.place}: {quote(heading.name)}")
    if reading.has_own_direction:
        message = (
            f"{file.place}: direction_deg is not used, because the records have directions of their own. Remove it, "
            'or add directions = "none".'
        )
        notices.append(Notice("direction_not_used", message))
    sentence = f"{quote(heading.name)}, as {directions.MEANING_OF[meaning]}"
    if lacking:
        sentence += f"; {lacking:,} records have none, and take that of a record with the same Hs"
    return replace(series, direction=degrees), sentence, notices


def _facts(file: SeriesFile, records: UsableRecords) -> dict[str, str]:
    series, columns = records.series, file.columns
    causes = ", ".join(f"{count:,} {_CAUSES[cause]}" for cause, count in records.left_out.items())
    left_out = f"{sum(records.left_out.values()):,} left out ({causes})" if causes else "0 left out"
    facts = {"records": f"{len(series.hs):,} used, {left_out}"}
    if file.is_in_seconds:
        years = years_covered(records)
        facts["time covered"] = f"{years:.3g} years" if years >= 1 else f"{years * _DAYS_A_YEAR:.3g} days"
    if file.is_dated:
        first, last = series.time[[0, -1]].astype("datetime64[s]").astype("datetime64[D]")
        facts["time covered"] += f", from {first} to {last}"
    mean = np.average(series.hs, weights=records.durations)
    facts["Hs"] = f"{quote(file.headings[columns.hs].name)}, mean {mean:.3g} m, highest {series.hs.max():.3g} m"
    facts["period"] = f"{quote(file.headings[columns.period].name)}, as {columns.period_type.capitalize()}"
    return facts


def _series(file: SeriesFile) -> Series:
    columns = file.columns

    def converted(index: int, quantity: str) -> Floats:
        factor, values = file.headings[index].factor(quantity, file.place), file.values(index)
        # A mark must be known before it is scaled. In cm or mm, 99 is a height like any other.
        is_mark = np.isin(values, MISSING_MARKS) & (quantity != "direction") & (factor * abs(values) > _LOWEST_MARK)
        return np.where(is_mark, np.nan, factor * values)

    if columns.is_frequency:
        frequency = converted(columns.period, "fp")
        period = 1 / np.where((frequency > 0) & (frequency < _HIGHEST_FREQUENCY), frequency, np.nan)
    else:
        period = converted(columns.period, "period")
    direction = converted(columns.direction, "direction") if columns.direction is not None else np.nan * period
    return Series(file.time, converted(columns.hs, "hs"), period, direction)
