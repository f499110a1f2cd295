"""Expand a [[waves]] table into its waves."""

import dataclasses
import datetime
import itertools
import math
from collections.abc import Iterator
from typing import Any

from tertiary.cases.case import NamedWave
from tertiary.cases.scatter import Diagram, ReadingKeys, read_scatter, with_tail
from tertiary.cases.wave_builder import Maker, sea_state, wave_maker
from tertiary.cases.wave_schema import ScatterTable, WaveTable
from tertiary.errors import InputError, ParameterError
from tertiary.sea import Wave, spreading

MAX_WAVES = 5000

_LONG_SWEEP = 100  # waves
_FEWER_COMBINATIONS = "Lists give every combination of their values: shorten them, or split the case."
_FEWER_SEA_STATES = (
    "A list repeats every sea state for each of its values: shorten it. For a series, widen hs_bin, period_bin or "
    "direction_bin_deg."
)


def expand(
    table: WaveTable, group: str, waves_before: int, heading_deg: float | None, return_periods: tuple[float, ...] = ()
) -> list[NamedWave]:
    """A wave for each combination of the table's lists, the last key of `table.sweepable` changing fastest."""
    swept = table.swept()
    check_count(waves_before + math.prod(map(len, swept.values())))
    combinations = [dict(zip(swept, chosen, strict=True)) for chosen in itertools.product(*swept.values())]
    try:
        if isinstance(table, ScatterTable):
            diagram = _diagram(table, heading_deg, return_periods)
            check_count(waves_before + len(diagram.states) * len(combinations), _FEWER_SEA_STATES)
            return list(_scatter_waves(table, diagram, group, combinations))
        make = wave_maker(table, heading_deg)
        if len(combinations) > _LONG_SWEEP:
            _try_the_ends(make, swept, combinations[0])
        return [_named(group, make(chosen), chosen) for chosen in combinations]
    except ParameterError:
        raise
    except InputError as error:
        raise ParameterError(str(error), "path") from None


def _try_the_ends(make: Maker, swept: dict[str, tuple[Any, ...]], first: dict[str, Any]) -> None:
    """Find a value that is out of range without making all the waves before it."""
    for key, listed in swept.items():
        if isinstance(listed[0], float):
            make(first | {key: min(listed)})
            make(first | {key: max(listed)})


def check_count(count: int, remedy: str = _FEWER_COMBINATIONS) -> None:
    if count > MAX_WAVES:
        raise ParameterError(f"this makes {count:,} waves, and the limit is {MAX_WAVES:,} a case. {remedy}")


def _scatter_waves(
    table: ScatterTable, diagram: Diagram, group: str, combinations: list[dict[str, Any]]
) -> Iterator[NamedWave]:
    for state, chosen in itertools.product(diagram.states, combinations):
        # A row's spreading replaces the table's, in whichever measure each is given.
        has_spreading = state.parameters.keys() & spreading.KEYS
        replaced = dict.fromkeys(spreading.KEYS if has_spreading else ()) | state.parameters
        if both := sorted(replaced.keys() & chosen.keys()):
            remedy = 'Remove the key, or add directions = "none"' if both[0] == "direction_deg" else "Keep one"
            raise ParameterError(f"{both[0]} is swept here and is also given in {state.place}. {remedy}.", both[0])
        try:
            wave = sea_state(table, chosen | replaced)
        except ParameterError as error:
            if error.key in state.parameters:
                raise InputError(f"{state.place}: {error}") from None
            raise ParameterError(f"for {state.place}, {error}", error.key) from None
        yield dataclasses.replace(
            _named(group, wave, state.parameters | chosen),
            probability=state.weight,
            climate=None if state.weight is None else _name(group, chosen),
            added=state.added,
            site=diagram.site,
        )


def _diagram(table: ScatterTable, heading_deg: float | None, return_periods: tuple[float, ...]) -> Diagram:
    reading = ReadingKeys(
        period_type=table.period_type,
        matrix_rows=table.matrix_rows,
        matrix_labels=table.matrix_labels,
        directions=table.directions,
        heading_deg=heading_deg,
        has_own_direction="direction_deg" in table.model_fields_set,
        hs_bin=table.hs_bin,
        period_bin=table.period_bin,
        direction_bin_deg=table.direction_bin_deg,
    )
    diagram = read_scatter(table.path, reading)
    if table.tail != "weibull":
        return diagram
    # The sharper the peak, the shorter the Tp that a mean period stands for, and the steeper the sea.
    sharpest = max(table.gamma) if isinstance(table.gamma, tuple) else table.gamma
    return with_tail(diagram, table.path, sharpest, return_periods)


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
