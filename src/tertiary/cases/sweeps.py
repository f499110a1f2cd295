"""Expand a [[waves]] table into its waves."""

import dataclasses
import datetime
import itertools
import math
from collections.abc import Iterator
from typing import Any

from tertiary.cases.case import NamedWave
from tertiary.cases.scatter import Reading, read_scatter
from tertiary.cases.wave_builder import sea_state, wave_maker
from tertiary.cases.wave_schema import ScatterTable, WaveTable
from tertiary.errors import InputError, ParameterError
from tertiary.sea import Wave, spreading

MAX_WAVES = 5000


def expand(
    table: WaveTable, group: str, waves_before: int, heading_deg: float | None, return_periods: tuple[float, ...] = ()
) -> list[NamedWave]:
    """A wave for each combination of the table's lists, the last key of `table.sweepable` changing fastest."""
    swept = table.swept()
    check_count(waves_before + math.prod(map(len, swept.values())))
    combinations = [dict(zip(swept, chosen, strict=True)) for chosen in itertools.product(*swept.values())]
    try:
        if isinstance(table, ScatterTable):
            return list(_scatter_waves(table, group, combinations, waves_before))
        make = wave_maker(table, heading_deg)
        for key, listed in swept.items():  # a value out of range is found without making the waves before it
            for end in (min(listed), max(listed)) if len(combinations) > 100 and isinstance(listed[0], float) else ():
                make(combinations[0] | {key: end})
        return [_named(group, make(chosen), chosen) for chosen in combinations]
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


def _scatter_waves(
    table: ScatterTable, group: str, combinations: list[dict[str, Any]], waves_before: int
) -> Iterator[NamedWave]:
    states = read_scatter(table.path, Reading(table.period_type, table.matrix_rows, table.matrix_labels))
    check_count(waves_before + len(states) * len(combinations))
    for state, chosen in itertools.product(states, combinations):
        # A row's spreading replaces the table's, in whichever measure each is given.
        replaced = dict.fromkeys(spreading.KEYS if state.parameters.keys() & spreading.KEYS else ()) | state.parameters
        if both := sorted(replaced.keys() & chosen.keys()):
            raise ParameterError(f"{both[0]} is swept here and is also given in {state.place}. Keep one.", both[0])
        try:
            wave = sea_state(table, chosen | replaced)
        except ParameterError as error:
            if error.key in state.parameters:
                raise InputError(f"{state.place}: {error}") from None
            raise ParameterError(f"for {state.place}, {error}", error.key) from None
        climate = None if state.weight is None else _name(group, chosen)
        yield dataclasses.replace(
            _named(group, wave, state.parameters | chosen), probability=state.weight, climate=climate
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
