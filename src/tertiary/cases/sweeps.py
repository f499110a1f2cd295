"""Expand a [[waves]] table into its waves."""

import dataclasses
import datetime
import itertools
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from tertiary.cases.case import NamedWave
from tertiary.cases.scatter import Reading, read_scatter
from tertiary.cases.scatter.periods import peak_over_zero_crossing
from tertiary.cases.wave_schema import ComponentsTable, FileTable, ScatterTable, WaveTable
from tertiary.errors import InputError, ParameterError
from tertiary.sea import Jonswap, RegularWave, Wave, WaveComponents, WhiteNoise, spreading
from tertiary.sea.parameters import period as checked_period
from tertiary.sea.reading import read_records

MAX_WAVES = 5000

_PLAIN_KINDS: dict[str, type[Wave]] = {"regular": RegularWave, "jonswap": Jonswap, "white": WhiteNoise}


def expand(table: WaveTable, group: str, waves_before: int) -> list[NamedWave]:
    """A wave for each combination of the table's lists, the last key of `table.sweepable` changing fastest."""
    swept = {key: getattr(table, key) for key in table.sweepable if isinstance(getattr(table, key), tuple)}
    count = math.prod(map(len, swept.values()))
    check_count(waves_before + count)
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


def check_count(count: int) -> None:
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
    arguments = _arguments(table)
    reading = Reading(**{field.name: arguments.pop(field.name) for field in dataclasses.fields(Reading)})
    states = read_scatter(table.path, reading)
    check_count(waves_before + len(states) * len(combinations))
    for state, chosen in itertools.product(states, combinations):
        # A row's spreading replaces the table's, in whichever measure each is given.
        replaced = dict.fromkeys(spreading.KEYS if state.parameters.keys() & spreading.KEYS else ()) | state.parameters
        if both := sorted(replaced.keys() & chosen.keys()):
            raise ParameterError(f"{both[0]} is swept here and is also given in {state.place}. Keep one.", both[0])
        try:
            wave = _sea_state(arguments | chosen | replaced)
        except ParameterError as error:
            if error.key in state.parameters:
                raise InputError(f"{state.place}: {error}") from None
            raise ParameterError(f"for {state.place}, {error}", error.key) from None
        climate = None if state.weight is None else _name(group, chosen)
        yield dataclasses.replace(
            _named(group, wave, state.parameters | chosen), probability=state.weight, climate=climate
        )


def _sea_state(arguments: dict[str, Any]) -> Wave:
    if "tz" in arguments:
        tz = checked_period("tz", arguments.pop("tz"))
        gamma = Jonswap(arguments["hs"], tz, arguments["gamma"]).gamma  # checked
        arguments["tp"] = tz * peak_over_zero_crossing(gamma)
    return Jonswap(**arguments)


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
