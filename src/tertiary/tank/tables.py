"""The tank beside the model, as tables for the terminal and the page."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import xarray as xr

from tertiary.results.table import Cell, Column, Emphasis, Kind, ResultTable
from tertiary.tank.outcome import OK

_WAVE, _GAUGE = Column("wave", "wave"), Column("gauge", "gauge")
_BLEW_UP, _NOT_CONVERGED = Cell("blew up", Emphasis.BAD), Cell("not converged", Emphasis.BAD)


@dataclass(frozen=True)
class _Compared:
    """A quantity that both give, by its names in the simulation's dataset."""

    head: str
    tank: str
    model: str
    error: str = ""
    """Of the tank's standard error, if it has one."""
    judged: bool = False
    """Whether the table says how far the model is off."""
    leads: bool = False
    """Whether its cells say so when the tank or the model has no result."""


# The model's lag is against the wave at the origin, so the tank's is too.
_OF_REGULAR_WAVES = (
    _Compared("linear RAO", "rao_linear", "model_rao_linear"),
    _Compared("RAO", "rao", "model_rao", judged=True, leads=True),
    _Compared("lag, °", "lag_origin_deg", "model_lag_deg"),
    _Compared("crest, m", "crest_m", "model_crest_m", judged=True),
)
_OF_SEAS = (
    _Compared(
        "significant height, m", "significant_height_m", "model_significant_height_m", "significant_height_error_m"
    ),
    _Compared("over linear", "ratio", "model_ratio", "ratio_error", judged=True, leads=True),
    _Compared("3 % crest, m", "crest_3_percent_m", "model_crest_3_percent_m", "crest_3_percent_error_m", judged=True),
)


def comparison_tables(simulation: xr.Dataset) -> list[ResultTable]:
    """Of the regular waves and of the seas, where there are any, and then of the tank's runs."""
    is_sea = simulation["frequency_hz"].notnull().any("component").values
    tables = [
        _comparison("regular", "Regular waves", simulation.isel(wave=~is_sea), _OF_REGULAR_WAVES),
        _comparison("seas", "Seas, with the tank's standard error", simulation.isel(wave=is_sea), _OF_SEAS),
        _runs(simulation),
    ]
    return [table for table in tables if table.rows]


def _comparison(key: str, title: str, waves: xr.Dataset, quantities: tuple[_Compared, ...]) -> ResultTable:
    columns = [_WAVE, _GAUGE, *(column for quantity in quantities for column in _columns(quantity))]
    rows = []
    for wave in range(waves.sizes["wave"]):
        for gauge in range(waves.sizes["gauge"]):
            point = waves.isel(wave=wave, gauge=gauge)
            names = [Cell(str(point["wave"].item())), Cell(str(point["gauge"].item()))]
            rows.append([*names, *(cell for quantity in quantities for cell in _cells(quantity, point))])
    return ResultTable(key, title, columns, rows)


def _columns(quantity: _Compared) -> Iterator[Column]:
    yield Column(quantity.tank, quantity.head, Kind.NUMBER, under="tank")
    if quantity.error:
        yield Column(quantity.error, quantity.head, Kind.NUMBER, under="±")
    yield Column(quantity.model, quantity.head, Kind.NUMBER, under="model")
    if quantity.judged:
        yield Column(f"{quantity.tank}_difference", quantity.head, Kind.NUMBER, under="off by")


def _cells(quantity: _Compared, point: xr.Dataset) -> Iterator[Cell]:
    tank, model = point[quantity.tank].item(), point[quantity.model].item()
    yield _BLEW_UP if quantity.leads and point["status"] != OK else Cell(tank)
    if quantity.error:
        error = point[quantity.error].item()
        yield Cell(f"{error:.2g}" if math.isfinite(error) else error)
    yield _NOT_CONVERGED if quantity.leads and not point["model_converged"] else Cell(model)
    if quantity.judged:
        excess = model / tank - 1 if tank else math.nan
        yield Cell(f"{100 * excess:+.1f} %" if math.isfinite(excess) else excess)


def _runs(simulation: xr.Dataset) -> ResultTable:
    columns = [
        _WAVE,
        Column("breaking_share", "breaking", Kind.NUMBER, "% of time"),
        Column("drift", "drift", Kind.NUMBER, "%"),
        Column("settled", "settled"),
    ]
    rows = [_state(simulation.isel(wave=wave)) for wave in range(simulation.sizes["wave"])]
    return ResultTable("runs", "The tank's runs", columns, rows)


def _state(wave: xr.Dataset) -> list[Cell]:
    name = Cell(str(wave["wave"].item()))
    if wave["status"] != OK:
        return [name, Cell(""), Cell(""), _BLEW_UP]
    shares = (Cell(f"{100 * wave[share].max().item():.1f}") for share in ("breaking_share", "drift"))
    settled = Cell(True) if wave["settled"].all() else Cell(False, Emphasis.BAD)
    return [name, *shares, settled]
