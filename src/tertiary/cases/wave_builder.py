"""Make one wave from a [[waves]] table, given a value for each of its lists."""

import dataclasses
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from tertiary.cases.periods import MOMENT_ORDERS, peak_over_mean
from tertiary.cases.wave_schema import CombinedTable, ComponentsTable, FileTable, ScatterTable, WaveTable, part_key
from tertiary.errors import InputError, ParameterError
from tertiary.sea import CombinedSea, Jonswap, OchiHubble, RegularWave, Torsethaugen, Wave, WaveComponents, WhiteNoise
from tertiary.sea.parameters import period as checked_period
from tertiary.sea.reading import read_records

Maker = Callable[[dict[str, Any]], Wave]

_PLAIN_KINDS: dict[str, Callable[..., Wave]] = {
    "regular": RegularWave,
    "jonswap": Jonswap,
    "white": WhiteNoise,
    "torsethaugen": Torsethaugen,
    "ochi_hubble": OchiHubble,
}


class PartError(ParameterError):
    """A mistake in the part of a combined sea at `index`."""

    def __init__(self, index: int, error: InputError) -> None:
        super().__init__(str(error), getattr(error, "key", "path"))
        self.index = index


def wave_maker(table: WaveTable, heading_deg: float | None) -> Maker:
    """A function of the swept values. It reads the table's files only once."""
    if isinstance(table, CombinedTable):
        return _combined_maker(table, heading_deg)
    if isinstance(table, FileTable):
        return _file_maker(table, heading_deg)
    if isinstance(table, ComponentsTable):
        return lambda chosen: _components(table.arguments() | chosen)
    return lambda chosen: _PLAIN_KINDS[table.kind](**table.arguments() | chosen)


def sea_state(table: ScatterTable, chosen: dict[str, Any]) -> Wave:
    """The wave of a scatter diagram's row or cell, whose values are among those chosen."""
    arguments = table.arguments() | chosen
    mean = next((key for key in MOMENT_ORDERS if key in chosen), "")
    if table.spectrum != "jonswap":
        for key, remedy in (("gamma", "Remove gamma"), (mean, f"Convert {mean.capitalize()} to the peak period")):
            if key in chosen or key in table.model_fields_set:
                raise ParameterError(f'spectrum = "{table.spectrum}" is set by Hs and Tp alone. {remedy}.', key)
        del arguments["gamma"]
    elif mean:
        period = checked_period(mean, arguments.pop(mean))
        checked = Jonswap(arguments["hs"], period, arguments["gamma"])
        arguments["tp"] = period * peak_over_mean(mean, checked.gamma)
    return _PLAIN_KINDS[table.spectrum](**arguments)


def _components(arguments: dict[str, Any]) -> Wave:
    if periods := arguments.pop("period"):
        arguments["frequency_hz"] = [1 / checked_period("period", period) for period in periods]
    return WaveComponents(**arguments)


def _file_maker(table: FileTable, heading_deg: float | None) -> Maker:
    if table.directions and heading_deg is None:
        raise ParameterError(
            f'directions = "{table.directions}" takes compass directions from the file, so it needs the way the hull '
            "points. Under [hull], add heading_deg, the compass bearing of +x.",
            "directions",
        )
    records = read_records(table.path, file_format=table.format, unit=table.unit, directions=table.directions)
    spectrum = cache(records.spectrum)

    def make(chosen: dict[str, Any]) -> Wave:
        arguments = table.arguments() | chosen
        if table.directions and "direction_deg" not in table.model_fields_set:
            del arguments["direction_deg"]
        record = spectrum(arguments.pop("record"), heading_deg=heading_deg if table.directions else None)
        return dataclasses.replace(record, **arguments)

    return make


@contextmanager
def _in_part(index: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise PartError(index, error) from None


def _combined_maker(table: CombinedTable, heading_deg: float | None) -> Maker:
    makers = []
    for index, part in enumerate(table.parts):
        with _in_part(index):
            makers.append(wave_maker(part, heading_deg))

    def make(chosen: dict[str, Any]) -> Wave:
        parts: list[Any] = []
        for index, part in enumerate(table.parts):
            with _in_part(index):
                parts.append(makers[index]({key: chosen[part_key(index, key)] for key in part.swept()}))
        return CombinedSea(parts, band_hz=table.band_hz, components=chosen.get("components", table.components))

    return make
