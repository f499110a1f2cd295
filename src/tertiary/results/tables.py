"""The CSV files that list a result's variables, wave by wave."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.results.csv_text import write_csv
from tertiary.results.quantities import At, columns_of
from tertiary.results.waves import each_wave, notices_of

_FIRST_COLUMNS = {"wave": "wave", "direction_deg": "direction_deg"}
_STANDING_COLUMNS = {"converged": "converged", "upwave_m": "upwave", "warnings": "warnings"}


@dataclass(frozen=True)
class Listing:
    """A row for each wave and each place along `dims`: the columns of `places`, and those declared for `key`."""

    dims: tuple[str, ...]
    places: dict[str, str]
    key: str
    at: At = "gauge"
    released: bool = True
    """Whether scripts may count on the order of its first release's columns. If not, the design values lead."""

    def columns(self, wave: xr.Dataset) -> dict[str, str]:
        """Each with its variable. A result lacks what does not apply to it, as a fixed hull lacks the damping."""
        first, added = (columns_of(self.key, at=self.at, added=later) for later in (False, True))
        added = {column: name for column, name in added.items() if name in wave.variables}
        if self.released:
            return _FIRST_COLUMNS | self.places | first | _STANDING_COLUMNS | added
        return _FIRST_COLUMNS | self.places | added | first | _STANDING_COLUMNS

    def rows(self, wave: xr.Dataset) -> Iterator[tuple[object, ...]]:
        sizes = {dim: wave.sizes[dim] for dim in self.dims}
        variables = {**wave.variables, "warnings": xr.Variable((), warning_codes(wave))}
        columns = (np.ravel(variables[name].set_dims(sizes).values).tolist() for name in self.columns(wave).values())
        return zip(*columns, strict=True)


def warning_codes(wave: xr.Dataset) -> str:
    return " ".join(dict.fromkeys(notice.code for notice in notices_of(wave)))


_COMPONENT = {"frequency_hz": "frequency", "amplitude_m": "amplitude"}
GAUGE_COLUMNS = {"gauge": "gauge", "x_m": "gauge_x", "y_m": "gauge_y"}
POINT_COLUMNS = {"point": "point", "x_m": "point_x", "y_m": "point_y", "z_m": "point_z"}
SEA_COLUMNS = {"height_m": "wave_height", "period_s": "peak_period"}
_STATION = {"ring": "waterline_ring", "distance_m": "waterline_distance", "x_m": "waterline_x", "y_m": "waterline_y"}

TABLES = {
    "rao.csv": Listing(("frequency", "gauge"), _COMPONENT | GAUGE_COLUMNS, "rao"),
    "runup.csv": Listing(("gauge",), SEA_COLUMNS | GAUGE_COLUMNS, "statistics"),
    "waterline.csv": Listing(("station",), SEA_COLUMNS | _STATION, "statistics", at="waterline"),
    "points.csv": Listing(("point",), SEA_COLUMNS | POINT_COLUMNS, "statistics", at="point", released=False),
    "forces.csv": Listing(("frequency", "force_dof"), _COMPONENT | {"dof": "force_dof_name"}, "forces"),
    "motions.csv": Listing(("frequency", "dof"), _COMPONENT | {"dof": "dof_name"}, "motions"),
    "motion_statistics.csv": Listing(("dof",), SEA_COLUMNS | {"dof": "dof_name"}, "motion_statistics", released=False),
}


def write_tables(result: xr.Dataset, folder: Path) -> None:
    """Write the tables that apply."""
    waves = list(each_wave(result))
    for name, listing in TABLES.items():
        if all(dim in waves[0].dims for dim in listing.dims):
            rows = (row for wave in waves for row in listing.rows(wave))
            write_csv(folder / name, list(listing.columns(waves[0])), rows)
