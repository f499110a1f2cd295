"""A spectrum from a table of frequency (or period) and density."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.files.table import TextTable, parse_table
from tertiary.sea.formats import units
from tertiary.sea.formats.lines import refuse_too_many
from tertiary.sea.formats.units import DensityUnit
from tertiary.sea.spectra import MAX_TABLE_POINTS

_MOST_LINES = 3 * MAX_TABLE_POINTS  # with empty rows and comments
_UNIT_ADVICE = 'Head the column "f (Hz)", "omega (rad/s)" or "period (s)", or set unit = "Hz", "rad/s" or "s".'
_NOT_A_DENSITY = re.compile(r"amplitude|height|elevation|\b(?:a|amp|h|hs|eta|rao|phase|dir\w*)\b", re.IGNORECASE)
_RESCALED = re.compile(r"normali[sz]|relative|\b(?:log|ln\b|db\b)|[/*×]|\bx\s*10", re.IGNORECASE)
_OTHER_QUANTITIES = {
    r"(?:two|double|2)[- _]?sided": "a two-sided spectrum. Give the one-sided density, which is twice as high",
    r"encounter": "a spectrum as a moving ship meets it. Give it against the waves' own frequency",
}
# What loggers write for a missing value.
_MISSING_MARKS = (99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 99999.0)


@dataclass(frozen=True)
class _Column:
    index: int
    name: str
    unit: str
    argument: str | None

    @property
    def is_axis(self) -> bool:
        return bool(units.axis_quantity(self.name) or units.axis_unit(self.unit))

    @property
    def is_density(self) -> bool:
        return bool(units.density_unit(self.unit) or (units.is_density_name(self.name) and not self.is_axis))


def read_spectrum_table(text: str, path: Path, unit: str | None) -> tuple[Floats, Floats]:
    """Frequency (Hz) and density (m²/Hz), in the file's order."""
    given_axis, given_density = units.parse_unit_key(unit)
    remedy = f"A spectrum has up to {MAX_TABLE_POINTS:,} rows: check that this is one, and average it over wider bins."
    refuse_too_many(text.count("\n"), _MOST_LINES, "lines", path, remedy)
    table = parse_table(text, path)
    header = f"{path}, line {table.header_line}" if table.header_line else str(path)
    axes, density_column = _choose_columns(table, header)
    _refuse_other_quantities(table, header, axes[0], density_column)
    axis_column = axes[0]
    axis, density = table.column(axis_column.index), table.column(density_column.index)
    axis_unit = _axis_unit(table, header, axis_column, density_column, given_axis)
    density_unit = _density_unit(table, header, density_column, given_density, axis_unit if len(axes) == 1 else None)
    _check_rows(table, axis_column, axis, axis_unit)
    _check_density(table, density_column, density)
    with np.errstate(over="ignore", invalid="ignore"):
        frequency = units.in_hertz(axis, axis_unit)
        return frequency, density * density_unit.per_hertz(frequency)


def _choose_columns(table: TextTable, header: str) -> tuple[list[_Column], _Column]:
    """The columns that could be the axis, the best first, and the density's column."""
    columns = [
        _Column(index, *units.split_heading(name, unit))
        for index, (name, unit) in enumerate(zip(table.names, table.units, strict=True))
    ]
    if len(columns) > 2:
        columns = [column for column in columns if table.numeric[column.index] or column.is_axis or column.is_density]
    if len(columns) == 2:
        first, second = columns
        is_swapped = (second.is_axis and not first.is_axis) or (first.is_density and not second.is_density)
        return ([second], first) if is_swapped else ([first], second)
    axes = [column for column in columns if column.is_axis]
    densities = [column for column in columns if column.is_density]
    if not axes or len(densities) != 1:
        raise InputError(
            f"{header}: the table has {len(columns)} columns of numbers, and a spectrum has two. Keep the frequency "
            'and one density, or head them "f (Hz)" and "S (m2/Hz)". Write decimals with a point if commas separate '
            "the columns. If the columns are directions, integrate over them, or give the spectrum as NetCDF."
        )
    return sorted(axes, key=lambda column: units.axis_unit(column.unit) != "Hz"), densities[0]


def _refuse_other_quantities(table: TextTable, header: str, *columns: _Column) -> None:
    for column in columns:
        for pattern, what in _OTHER_QUANTITIES.items():
            if re.search(pattern, f"{column.name} {column.unit}", re.IGNORECASE):
                raise InputError(f"{header}: {table.label(column.index)} belongs to {what}.")
    for number, line in enumerate(table.preamble, 1):
        for pattern, what in _OTHER_QUANTITIES.items():
            if number != table.header_line and re.search(rf"{pattern}\W+(?:spectr|psd|power|freq)", line[:1000], re.I):
                raise InputError(f"{table.path}: the title speaks of {what}, and correct the title.")


def _axis_unit(table: TextTable, header: str, column: _Column, density: _Column, given: str | None) -> str:
    label = table.label(column.index)
    stated, implied = units.axis_unit(column.unit), units.axis_quantity(column.name)
    if column.name.lower() == "time":
        raise InputError(f"{header}: {label} is time, so this is a record. Give its spectrum: frequency and density.")
    if column.unit.strip("- ") and not stated:
        raise InputError(f"{header}: {label} is in {column.unit!r:.40}, which is not Hz, rad/s or s. {_UNIT_ADVICE}")
    # Both "f (1/s)" and "ω (1/s)" are in use.
    if stated == "Hz" and "1" in column.unit.replace("¹", "1") and column.name.lower() != "f":
        stated = None
    if stated and implied and stated not in (("Hz", "rad/s") if implied == "frequency" else (implied,)):
        raise InputError(f"{header}: {label} cannot be in {stated}: its name says otherwise. {_UNIT_ADVICE}")
    found = stated or (implied if implied != "frequency" else None)
    if found and given and found != given:
        raise InputError(f'{header}: {label} is in {found}, but unit is "{given}". Correct one, or leave unit out.')
    if known := found or given or _unit_in_title(table):
        return known
    density_unit = units.density_unit(density.unit)
    if implied and density_unit and density_unit.per in ("Hz", "rad/s"):
        return density_unit.per
    raise InputError(f"{header}: nothing says whether {label} is in Hz, rad/s or seconds. {_UNIT_ADVICE}")


def _unit_in_title(table: TextTable) -> str | None:
    """A unit stated above the table, as in "column 1: frequency (Hz)". A peak or sampling frequency does not count."""
    pattern = (
        r"(?:^|[#:=,;.]|\bwave|\bangular)\s*frequenc(?:y|ies)\s*(?:[\[(]|in\s)\s*(hz|rad/s)\b[\])]?(?!\s*[:=,;]?\s*\d)"
    )
    found = {units.axis_unit(unit) for line in table.preamble for unit in re.findall(pattern, line, re.IGNORECASE)}
    return found.pop() if len(found) == 1 else None


def _density_unit(
    table: TextTable, header: str, column: _Column, given: DensityUnit | None, axis_unit: str | None
) -> DensityUnit:
    label = table.label(column.index)
    stated = units.density_unit(column.unit)
    is_other = _RESCALED.search(column.name) or (_NOT_A_DENSITY.search(column.name) and not column.is_density)
    if not stated and not given and (column.unit.strip("- ") or is_other):
        raise InputError(
            f"{header}: {label}{f' in {column.unit!r:.40}' if column.unit else ''} is not a variance density. "
            'Give it in m2/Hz or m2 s/rad. For amplitudes, use kind = "components".'
        )
    if not stated and not given:
        stated = _density_unit_in_title(table)
    if stated and given and (stated.scale != given.scale or stated.per not in (given.per, "either")):
        raise InputError(f"{header}: {label} is in {column.unit!r}, but unit says otherwise. Correct one of them.")
    unit = given or stated or DensityUnit("either")
    if unit.per in ("Hz", "rad/s") or unit.per == axis_unit:
        return unit
    if unit.per == "either":
        if axis_unit in ("Hz", "rad/s") and column.argument in (None, axis_unit):
            return DensityUnit(axis_unit, unit.scale)
        if axis_unit != "Hz" and axis_unit != "rad/s" and column.argument in ("Hz", "rad/s"):
            return DensityUnit(column.argument, unit.scale)
    raise InputError(
        f"{header}: it is not clear whether {label} is a density per Hz, per rad/s or per second of period. Give its "
        f'unit in the header, as (m2/Hz), (m2 s/rad) or, against period, (m2/s), or set unit = "{axis_unit or "Hz"}, '
        'm2/Hz".'
    )


def _density_unit_in_title(table: TextTable) -> DensityUnit | None:
    """A unit stated above the table, as in "density in cm2/Hz". That of a number, such as the peak, counts too."""
    pattern = rf"{units.SQUARED_LENGTH.pattern}(?:[ .·*]?s(?:ec)?\b)?(?:\s*/\s*\w+|[ .·*]\w+\^?-1)*"
    written = [unit for line in table.preamble for unit in re.findall(pattern, line[:1000], re.IGNORECASE)]
    found = {unit for unit in map(units.density_unit, written) if unit}
    if len(found) > 1:
        raise InputError(
            f"{table.path}: the lines above the table name the units {' and '.join(sorted(set(written)))}. "
            'Put that of the density in its header, as in "S (m2/Hz)".'
        )
    return found.pop() if found else None


def _check_density(table: TextTable, column: _Column, density: Floats) -> None:
    if density.min() < 0:
        row = int(np.argmax(density < 0))
        raise InputError(
            f"{table.place(row, column.index)}: the density is {density[row]:g}, and cannot be negative. "
            "Correct it, or remove the row."
        )
    row = int(density.argmax())
    if density[row] in _MISSING_MARKS and density[row] > 3 * density[density < density[row]].max(initial=0):
        raise InputError(
            f"{table.place(row, column.index)}: {density[row]:g} looks like a mark for a missing value. "
            "Fill in the density, or remove the row."
        )


def _check_rows(table: TextTable, column: _Column, axis: Floats, unit: str) -> None:
    bad = axis <= 0 if unit == "s" else axis < 0
    if bad.any():
        row = int(bad.argmax())
        raise InputError(
            f"{table.place(row, column.index)}: {axis[row]:g} {unit} is not above zero. "
            "Give a one-sided spectrum, or remove the row."
        )
    order = np.argsort(axis, kind="stable")
    if (repeats := np.flatnonzero(np.diff(axis[order]) == 0)).size:
        first, second = order[repeats[0] : repeats[0] + 2]
        raise InputError(
            f"{table.place(second, column.index)}: {axis[first]:g} {unit} is on line {table.lines[first]} too. "
            "Give one row for each, with the density summed over direction."
        )
    # Without a name, only the order shows that this column is the frequency and not the density.
    if not column.is_axis and (turns := np.flatnonzero(np.diff(np.sign(np.diff(axis))))).size:
        raise InputError(
            f"{table.place(turns[0] + 2, column.index)}: {axis[turns[0] + 2]:g} is out of order. "
            "Put the frequency in the first column, and sort the rows by it."
        )
