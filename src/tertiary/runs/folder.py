"""The files of a run."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import xarray as xr

from tertiary.cases.case import Case
from tertiary.cases.schema import TimeSeries
from tertiary.errors import InputError
from tertiary.files.atomic import PARTIAL_PREFIX, write_text
from tertiary.results.csv_text import write_csv
from tertiary.results.netcdf import RESULT_FILE, save_result
from tertiary.results.summary import summarize
from tertiary.results.tables import TABLES, warning_codes, write_tables
from tertiary.results.time_series import time_series
from tertiary.results.waves import each_wave

SUMMARY_FILE = "summary.json"
_SERIES_FILE = "time_series.csv"
_SERIES = ("incident", "elevation_linear", "elevation", "relative_linear", "relative")
_PICTURES = ("report.html", "hull.vtu", "surface.vtu")


def prepare_folder(folder: Path) -> None:
    """Refuse a folder that cannot be written to, before the solve and not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "a file is in the way" if isinstance(error, FileExistsError | NotADirectoryError) else error.strerror
        raise InputError(f"{folder}: results cannot be written there ({cause}). Choose another folder.") from None


def write_outputs(case: Case, result: xr.Dataset, folder: Path, *, report: bool) -> None:
    """Replace an earlier run's files only once all the numbers are on disk. The pictures follow."""
    with tempfile.TemporaryDirectory(prefix=PARTIAL_PREFIX, dir=folder) as name:
        staging = Path(name)
        save_result(result, staging / RESULT_FILE)
        write_tables(result, staging)
        if case.output.time_series is not None:
            header = [
                "wave",
                "gauge",
                "time_s",
                *(f"{name}_m" for name in _SERIES),
                "converged",
                "upwave_m",
                "warnings",
            ]
            write_csv(staging / _SERIES_FILE, header, _series_rows(result, case.output.time_series))
        summary = json.dumps(summarize(result), indent=2, ensure_ascii=False, allow_nan=False)
        write_text(staging / SUMMARY_FILE, summary + "\n")
        for file in (*_PICTURES, RESULT_FILE, *TABLES, _SERIES_FILE, SUMMARY_FILE):
            if (staging / file).exists():
                (staging / file).replace(folder / file)
            else:
                (folder / file).unlink(missing_ok=True)
    if report:
        from tertiary.report import write_pictures

        write_pictures(result, folder)


def _series_rows(result: xr.Dataset, asked: TimeSeries) -> Iterator[tuple[object, ...]]:
    for wave in each_wave(result):
        name, flags = wave["wave"].item(), (wave["converged"].item(), wave["upwave"].item(), warning_codes(wave))
        for gauge in map(str, wave["gauge"].values):
            series = time_series(wave, gauge, **dict(asked))
            for row in zip(*(series[column].values.tolist() for column in ("time", *_SERIES)), strict=True):
                yield name, gauge, *row, *flags
