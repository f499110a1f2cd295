"""Expand a [[waves]] table into its waves."""

import dataclasses
import datetime
import itertools
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from tertiary.cases.case import NamedWave
from tertiary.cases.scatter import read_scatter
from tertiary.cases.wave_schema import ComponentsTable, FileTable, ScatterTable, WaveTable
from tertiary.errors import InputError, ParameterError
from tertiary.sea import Jonswap, RegularWave, Wave, WaveComponents, WhiteNoise
from tertiary.sea.parameters import period as checked_period
from tertiary.sea.reading import read_records

MAX_WAVES = 5000

_PLAIN_KINDS: dict[str, type[Wave]] = {"regular": RegularWave, "jonswap": Jonswap, "white": WhiteNoise}


def expand(table: WaveTable, group: str, waves_before: int) -> list[NamedWave]:
    """A wave for each combination of the table's lists, the last key of `table.sweepable` changing fastest."""
    swept = {key: getattr(table, key) for key in table.sweepable if isinstance(getattr(table, key), tuple)}
    count = math.prod(map(len, swept.values()))
    _check_count(waves_before + count)
    combinations = [dict(zip(swept, chosen, strict=True)) for chosen in itertools.product(*swept.values())]
    try:
        if isinstance(table, ScatterTable):
            return list(_scatter_waves(table, group, combinations, waves_before))
        waves = _file_waves(table, combinations) if isinstance(table, FileTable) else _waves(table, combinations)
        return [_named(group, wave, chosen) for wave, chosen in zip(waves, combinations, strict=True)]
    except ParameterError:
        raise
    except InputError as error:
        raise ParameterError(str(error), "path") from None


def _check_count(count: int) -> None:
    if count > MAX_WAVES:
        raise ParameterError(
            f"this makes {count:,} waves, and the limit is {MAX_WAVES:,} a case. Lists give every combination of "
            "their values: shorten them, or split the case."
        )


def _arguments(table: WaveTable) -> dict[str, Any]:
    return {key: value for key, value in table if key not in ("kind", "name", "path", "format", "unit")}


def _waves(table: WaveTable, combinations: list[dict[str, Any]]) -> Iterator[Wave]:
    for chosen in combinations:
        arguments = _arguments(table) | chosen
        if isinstance(table, ComponentsTable):
            if periods := arguments.pop("period"):
                arguments["frequency_hz"] = [1 / checked_period("period", period) for period in periods]
            yield WaveComponents(**arguments)
        else:
            yield _PLAIN_KINDS[table.kind](**arguments)


def _file_waves(table: FileTable, combinations: list[dict[str, Any]]) -> Iterator[Wave]:
    spectrum = cache(read_records(table.path, file_format=table.format, unit=table.unit).spectrum)
    for chosen in combinations:
        arguments = _arguments(table) | chosen
        yield dataclasses.replace(spectrum(arguments.pop("record")), **arguments)


def _scatter_waves(
    table: ScatterTable, group: str, combinations: list[dict[str, Any]], waves_before: int
) -> Iterator[NamedWave]:
    rows = read_scatter(table.path)
    _check_count(waves_before + len(rows) * len(combinations))
    for row, chosen in itertools.product(rows, combinations):
        if both := sorted(row.parameters.keys() & chosen.keys()):
            raise ParameterError(f"{both[0]} is swept here and is also given in {row.place}. Keep one.", both[0])
        try:
            wave = Jonswap(**(_arguments(table) | chosen | row.parameters))
        except ParameterError as error:
            if error.key in row.parameters:
                raise InputError(f"{row.place}: {error}") from None
            raise ParameterError(f"for {row.place}, {error}", error.key) from None
        climate = None if row.probability is None else _name(group, chosen)
        yield dataclasses.replace(
            _named(group, wave, row.parameters | chosen), probability=row.probability, climate=climate
        )


def _named(group: str, wave: Wave, chosen: dict[str, Any]) -> NamedWave:
    parameters = {
        key: value.isoformat() if isinstance(value, datetime.date) else int(value) if key == "components" else value
        for key, value in chosen.items()
    }
    return NamedWave(_name(group, parameters), wave, group, parameters)


def _name(group: str, parameters: dict[str, Any]) -> str:
    written = (
        f"{key}={value if isinstance(value, str) else format(value, '.12g')}" for key, value in parameters.items()
    )
    return f"{group}[{','.join(written)}]" if parameters else group
