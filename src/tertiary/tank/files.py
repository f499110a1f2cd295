"""The files of a simulation."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.results.csv_text import write_csv
from tertiary.runs.folder import replacing
from tertiary.runs.origin import Origin
from tertiary.tank.dataset import BY_FREQUENCY, MODEL, REGULAR, SEA
from tertiary.tank.outcome import TankResult

TABLE_FILE, PAGE_FILE, RECORDS_FOLDER = "simulation.csv", "simulation.html", "simulation_records"
_RAO_FILE, _DATASET_FILE = "simulation_rao.csv", "simulation.nc"
_COLUMNS = (
    *("wave", "gauge", "x_m", "y_m", "kind", "status"),
    *REGULAR,
    *SEA,
    *MODEL,
    *("incident_height_m", "breaking_share", "drift", "settled", "upwave_m", "model_converged", "model_warnings"),
)


def write_simulation(simulation: xr.Dataset, outcomes: Sequence[TankResult], folder: Path) -> None:
    """The numbers, all or none. The page of an earlier simulation goes with its numbers."""
    origin = Origin.of(simulation.case_text, simulation.attrs.get("case_files_sha256", ""))
    with replacing(folder, origin, (PAGE_FILE, _RAO_FILE, RECORDS_FOLDER)) as staging:
        (staging / _DATASET_FILE).write_bytes(simulation.to_netcdf(engine="h5netcdf"))
        write_csv(staging / TABLE_FILE, (*_COLUMNS, "warnings", "seed", "records"), _rows(simulation, outcomes))
        if simulation["frequency_hz"].notnull().any():
            names = ["frequency_hz", *BY_FREQUENCY]
            table = simulation[names].to_dataframe(["wave", "gauge", "component"]).dropna(subset="frequency_hz")
            header = ["wave", "gauge", *(name.replace("sea_", "") for name in names)]
            write_csv(staging / _RAO_FILE, header, ((*key[:2], *row) for key, row in table.iterrows()))
        for number, outcome in enumerate(outcomes, 1):
            if name := records_file(number, outcome):
                _write_records(outcome, staging / name)


def records_file(number: int, outcome: TankResult) -> str:
    """Its path in the folder, or "" for a tank that blew up. The number keeps apart names that differ only in signs."""
    name = re.sub(r"[^A-Za-z0-9_.]+", "-", outcome.trial.name)[:80].strip("-.")
    return f"{RECORDS_FOLDER}/{number}-{name or 'wave'}.csv" if outcome.runs else ""


def _rows(simulation: xr.Dataset, outcomes: Sequence[TankResult]) -> Iterator[list[object]]:
    for number, outcome in enumerate(outcomes, 1):
        codes = " ".join(notice.code for notice in outcome.notices)
        for index in range(simulation.sizes["gauge"]):
            row = simulation.isel(wave=number - 1, gauge=index)
            yield [*(row[name].item() for name in _COLUMNS), codes, simulation.seed, records_file(number, outcome)]


def _write_records(outcome: TankResult, path: Path) -> None:
    """The analysed part alone, so that a mean over the file is the tank's answer."""
    assert outcome.runs
    run, layout = outcome.runs[0], outcome.trial.layout
    rows = np.column_stack([run.time, run.incident, run.gauges])[-layout.analysed_steps :]
    # Seven digits would make the steps of a long record uneven.
    header = ["time [s]", "incident [m]", *(f"{gauge} [m]" for gauge in outcome.trial.gauges)]
    write_csv(path, header, ([f"{time:.10g}", *rest] for time, *rest in rows.tolist()))
