"""Basin records from a text table."""

import os
import re
from collections import Counter

from tertiary.errors import InputError, Notice
from tertiary.files.table import TextTable, read_table
from tertiary.measurements.records import Records

MAX_BYTES = 300_000_000

_MOST_NAMES_LISTED = 20
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_SECONDS = {"s": 1.0, "ms": 0.001, "min": 60.0}
_SPELLINGS = {
    "m": "met(er|re)s?",
    "cm": "centimet(er|re)s?",
    "mm": "millimet(er|re)s?",
    "ft": "f(ee|oo)t",
    "in": "inch(es)?",
    "s": "sec(ond)?s?",
    "ms": "msec|milliseconds?",
    "min": "minutes?",
}
_BEFORE_UNIT = r"(?:\s*[/,]\s*|\s+in\s+|[_\s]+)"
# Not "in": a column called eta_in is the incident wave, and not in inches.
_SUFFIX = re.compile(rf"(.+?){_BEFORE_UNIT}(mm|cm|m|ft)", re.IGNORECASE)
# For the time column alone: bow_s is a gauge to starboard.
_TIME_UNIT = rf"{_BEFORE_UNIT}(m?s|m?secs?|(?:milli)?seconds|min|minutes|h|hours|days)"
_TIME_SUFFIX = re.compile(rf"(.+?){_TIME_UNIT}", re.IGNORECASE)
_TIME = re.compile(rf"^(t({_TIME_UNIT})?|secs?|seconds)$|\b(time|timestamp|temps|zeit|tiempo|tempo|tijd|tid)\b")
_INCIDENT = re.compile(r"incident|\b(inc|incoming|undisturbed|calibration)\b|^eta ?(0|i|in)$")


def read_records(
    path: str | os.PathLike[str], *, time: str | None = None, incident: str | None = None, unit: str | None = None
) -> Records:
    """Read a table of time, incident elevation and gauge elevations.

    Parameters
    ----------
    path
        The table. Every column of lengths but the incident wave is a gauge.
    time, incident
        Those columns, by name or by number from 1, where the header does not make them plain.
    unit
        The unit of the elevations that state none: "m", "cm", "mm", "ft" or "in".

    Returns
    -------
    Records
        In metres and seconds.
    """
    if unit is not None and _unit(unit) not in _METRES:
        raise InputError(f"unit must be one of {', '.join(_METRES)}, not {unit!r}.")
    table = read_table(path, max_bytes=MAX_BYTES)
    names, units = _names_and_units(table)
    time_column = _find(table, names, "time", time, _TIME, position=0)
    incident_column = _find(table, names, "incident", incident, _INCIDENT, position=1)
    if time_column == incident_column:
        raise InputError(f"{table.path}: {table.label(time_column)} cannot be both the time and the incident wave.")
    suffix = _TIME_SUFFIX.fullmatch(names[time_column])
    if (time_unit := units[time_column] or (_unit(suffix[2]) if suffix else "s")) not in _SECONDS:
        raise InputError(f"{table.path}, {table.label(time_column)}: the unit is {time_unit!r}. Give the time in s.")

    # Beside columns in millimetres, one that states no unit could be in either.
    has_other_lengths = any(own in _METRES and own != "m" for own in units)
    unstated = "" if has_other_lengths else "m"
    default = _unit(unit) if unit else unstated
    units = [own or default for own in units]
    if units[incident_column] not in _METRES:
        raise InputError(f"{table.path}, {table.label(incident_column)}: {_not_a_length(units[incident_column])}.")
    notes = [] if table.header_line or (time and incident) else [_no_header(table, time_column, incident_column)]
    gauge_columns = []
    for index in sorted(set(range(len(names))) - {time_column, incident_column}):
        if table.header_line and not table.names[index]:
            notes.append(f"{table.label(index)} is left out: it has no name")
        elif not table.numeric[index]:
            notes.append(f"{table.label(index)} is left out: it does not hold numbers")
        elif units[index] not in _METRES:
            notes.append(f"{table.label(index)} is left out: {_not_a_length(units[index])}")
        else:
            gauge_columns.append(index)
    if not gauge_columns:
        cause = "; ".join(notes) or "add a column for each beside the time and the incident wave"
        raise InputError(f"{table.path}: there is no gauge: {cause}.")
    for name, count in Counter(names[index] for index in gauge_columns).items():
        if count > 1:
            raise InputError(f"{table.path}: {count} columns are called {name!r}. Give each gauge its own name.")

    metres = {i: table.column(i, allow_missing=True) * _METRES[units[i]] for i in [incident_column, *gauge_columns]}
    lines, source = table.lines, str(table.path)
    records = Records(
        table.column(time_column) * _SECONDS[time_unit],
        metres[incident_column],
        {names[index]: metres[index] for index in gauge_columns},
        source=source,
        place=lambda row: f"{source}, line {lines[row]}",
    )
    records.notices += tuple(Notice("records_columns", f"{source}: {note}.") for note in notes)
    return records


def plain_name(name: str) -> str:
    """A name without its letter case, spacing or unit, for matching."""
    suffix = _SUFFIX.fullmatch(name.strip())
    return " ".join(re.split(r"[\s_]+", (suffix[1] if suffix else name).strip().casefold()))


def _unit(text: str) -> str:
    text = text.strip().casefold()
    return next((unit for unit, spelling in _SPELLINGS.items() if re.fullmatch(spelling, text)), text)


def _names_and_units(table: TextTable) -> tuple[list[str], list[str]]:
    names, units = [], []
    for number, (name, unit) in enumerate(zip(table.names, table.units, strict=True), 1):
        if not unit and (suffix := _SUFFIX.fullmatch(name)):
            name, unit = suffix.groups()
        names.append(name or str(number))
        units.append(_unit(unit))
    # Beside `side`, `side_m` keeps its whole name.
    repeats = Counter(names)
    return [whole if repeats[name] > 1 else name for name, whole in zip(names, table.names, strict=True)], units


def _find(
    table: TextTable, names: list[str], role: str, choice: str | None, pattern: re.Pattern[str], position: int
) -> int:
    if choice is not None:
        found = [i for i, name in enumerate(names) if choice in (name, table.names[i])]
        found = found or [i for i, name in enumerate(names) if plain_name(name) == plain_name(choice)]
        found = found or [i for i in range(len(names)) if choice == str(i + 1)]
    elif table.header_line:
        found = [i for i, name in enumerate(names) if pattern.search(plain_name(name))]
        found = [i for i in found if table.numeric[i]] or found
    else:
        found = [position]
    if len(found) != 1:
        wanted = f"is called {choice!r}" if choice is not None else f"looks like the {role} column"
        listed = ", ".join(repr(names[i]) for i in (found or range(min(len(names), _MOST_NAMES_LISTED))))
        raise InputError(
            f"{table.path}: {'more than one' if found else 'no'} column {wanted} among {listed}. "
            f"Give its name or number with the option `{role}`."
        )
    return found[0]


def _not_a_length(unit: str) -> str:
    if unit:
        return f"its unit, {unit!r}, is not one of {', '.join(_METRES)}"
    return "it states no unit, and others are not in metres. Add one to its name, or give the option `unit`"


def _no_header(table: TextTable, time_column: int, incident_column: int) -> str:
    return (
        f"there is no header, so {table.label(time_column)} is taken as the time in s and "
        f"{table.label(incident_column)} as the incident wave. The gauges go by their column's number"
    )
