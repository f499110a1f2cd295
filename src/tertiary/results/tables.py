"""The CSV tables of a result."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.results.csv_text import write_csv
from tertiary.results.quantities import columns_of
from tertiary.results.waves import each_wave, notices_of


@dataclass(frozen=True)
class Table:
    """A row for each wave and each place along `dims`: the columns of `places`, and those declared for `key`."""

    dims: tuple[str, ...]
    places: dict[str, str]
    key: str

    @property
    def columns(self) -> dict[str, str]:
        first, added = (columns_of(self.key, waterline="station" in self.dims, added=new) for new in (False, True))
        flags = {"converged": "converged", "upwave_m": "upwave", "warnings": "warnings"}
        return {"wave": "wave", "direction_deg": "direction_deg"} | self.places | first | flags | added

    @property
    def header(self) -> list[str]:
        return list(self.columns)

    def rows(self, wave: xr.Dataset) -> Iterator[tuple[object, ...]]:
        sizes = {dim: wave.sizes[dim] for dim in self.dims}
        variables = {**wave.variables, "warnings": xr.Variable((), warning_codes(wave))}
        columns = (np.ravel(variables[name].set_dims(sizes).values).tolist() for name in self.columns.values())
        return zip(*columns, strict=True)


def warning_codes(wave: xr.Dataset) -> str:
    return " ".join(dict.fromkeys(notice.code for notice in notices_of(wave)))


_COMPONENT = {"frequency_hz": "frequency", "amplitude_m": "amplitude"}
GAUGE_COLUMNS = {"gauge": "gauge", "x_m": "gauge_x", "y_m": "gauge_y"}
SEA_COLUMNS = {"height_m": "wave_height", "period_s": "peak_period"}
_STATION = {"ring": "waterline_ring", "distance_m": "waterline_distance", "x_m": "waterline_x", "y_m": "waterline_y"}

TABLES = {
    "rao.csv": Table(("frequency", "gauge"), _COMPONENT | GAUGE_COLUMNS, "rao"),
    "runup.csv": Table(("gauge",), SEA_COLUMNS | GAUGE_COLUMNS, "statistics"),
    "waterline.csv": Table(("station",), SEA_COLUMNS | _STATION, "statistics"),
    "forces.csv": Table(("frequency", "force_dof"), _COMPONENT | {"dof": "force_dof"}, "forces"),
    "motions.csv": Table(("frequency", "dof"), _COMPONENT | {"dof": "dof"}, "motions"),
}


def write_tables(result: xr.Dataset, folder: Path) -> None:
    """Write the tables that apply."""
    waves = list(each_wave(result))
    for name, table in TABLES.items():
        if all(dim in waves[0].dims for dim in table.dims):
            write_csv(folder / name, table.header, (row for wave in waves for row in table.rows(wave)))
