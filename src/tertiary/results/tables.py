"""The CSV tables of a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.results.csv_text import write_csv
from tertiary.results.waves import each_wave, notices_of


def _pairs(unit: str, *names: str, source: str = "") -> dict[str, str]:
    """Columns for the linear and the tertiary value of each name."""
    return {f"{name}{kind}{unit}": f"{source}{name}{kind}" for name in names for kind in ("_linear", "")}


def statistics_columns(source: str = "") -> dict[str, str]:
    """Columns and their variables, for gauges or, with "waterline_", for the waterline."""
    columns: dict[str, str] = {}
    for kind in ("", "relative_"):
        columns |= _pairs("_m", f"{kind}significant_height", source=source)
        columns |= _pairs("_s", f"{kind}zero_crossing_period", source=source)
        columns |= _pairs("_m", f"{kind}maximum", source=source)
    columns |= _pairs("_m", "margin", source=source) | _pairs("", "exceedances", source=source)
    return columns | _pairs("_m", "crest", source=source) | {name: source + name for name in ("crest_valid", "lee")}


def _phases(source: str = "") -> dict[str, str]:
    return {name: source + name for name in ("phase_linear_deg", "phase_deg")}


@dataclass(frozen=True)
class Table:
    """A row for each wave and each place along `dims`. `columns` maps a column's name to its variable."""

    dims: tuple[str, ...]
    columns: dict[str, str]

    @property
    def header(self) -> list[str]:
        return ["wave", "direction_deg", *self.columns, "converged", "upwave_m", "warnings"]

    def rows(self, wave: xr.Dataset) -> Iterator[tuple[object, ...]]:
        sizes = {dim: wave.sizes[dim] for dim in self.dims}
        names = ["wave", "direction_deg", *self.columns.values(), "converged", "upwave"]
        columns = [np.ravel(wave.variables[name].set_dims(sizes).values).tolist() for name in names]
        codes = warning_codes(wave)
        return ((*row, codes) for row in zip(*columns, strict=True))


def warning_codes(wave: xr.Dataset) -> str:
    return " ".join(dict.fromkeys(notice.code for notice in notices_of(wave)))


_COMPONENT = {"frequency_hz": "frequency", "amplitude_m": "amplitude"}
_GAUGE = {"gauge": "gauge", "x_m": "gauge_x", "y_m": "gauge_y"}
_SEA = {"height_m": "wave_height", "period_s": "peak_period"}
_STATION = {"ring": "waterline_ring", "distance_m": "waterline_distance", "x_m": "waterline_x", "y_m": "waterline_y"}

TABLES = {
    "rao.csv": Table(
        ("frequency", "gauge"),
        _COMPONENT
        | _GAUGE
        | _pairs("", "rao")
        | {"lag_deg": "lag_deg"}
        | _pairs("", "relative_rao")
        | _phases()
        | _pairs("_m2_per_hz", "spectrum", "relative_spectrum")
        | {"lee": "lee"},
    ),
    "runup.csv": Table(("gauge",), _SEA | _GAUGE | statistics_columns()),
    "waterline.csv": Table(("station",), _SEA | _STATION | statistics_columns("waterline_")),
    "forces.csv": Table(
        ("frequency", "force_dof"), _COMPONENT | {"dof": "force_dof"} | _pairs("", "force") | _phases("force_")
    ),
    "motions.csv": Table(
        ("frequency", "dof"),
        _COMPONENT | {"dof": "dof"} | _pairs("", "rao", source="motion_") | {"unit": "dof_unit"} | _phases("motion_"),
    ),
}


def write_tables(result: xr.Dataset, folder: Path) -> None:
    """Write the tables that apply."""
    waves = list(each_wave(result))
    for name, table in TABLES.items():
        if all(dim in waves[0].dims for dim in table.dims):
            write_csv(folder / name, table.header, (row for wave in waves for row in table.rows(wave)))
