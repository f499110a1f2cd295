"""Spectra from buoys and wave models, read through wavespectra."""

import json
import re
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from tertiary.errors import InputError
from tertiary.files.table import parse_table
from tertiary.sea.distributions import Distribution, direction_widths, from_bins
from tertiary.sea.records import Records

MAX_NETCDF_VALUES = 50_000_000
# Named, because the netCDF4 library, where it is installed, fills a truncated classic file with zeros.
_NETCDF_ENGINES = {b"CDF\x01": "scipy", b"CDF\x02": "scipy", b"\x89HDF": "h5netcdf"}
_NDBC_MISSING = 999.0
_NDBC_HEADER = r"#?\s*YY(?:YY)?\s+MM\s+DD\s+hh"

# What each text format has near its start.
_SIGNATURES = {
    "swan": r"^ *SWAN +\d.*\n(?:\s*\$.*\n)*\s*(?:TIME|LONLAT|LOCATIONS)\b",
    "triaxys": r"^\s*TRIAXYS BUOY (?:DATA )?REPORT",
    "ndbc": rf"^\s*{_NDBC_HEADER}",
    "spotter": r'varianceDensity_0|\A\s*\{(?s:.*)"(?:spotterId|frequencyData|waves)"',
    "octopus": r"^nfreqs\s*,",
    "datawell": r"\A(?: *[-+.\dE]+ *\n){12} *[.\d]+ *,",
}
FORMATS = (*_SIGNATURES, "netcdf")


def detect_format(text: str) -> str | None:
    return next((name for name in _SIGNATURES if _signature(name, text)), None)


def _signature(file_format: str, text: str) -> re.Match[str] | None:
    return re.search(_SIGNATURES[file_format], text[:20_000], re.MULTILINE | re.IGNORECASE)


def read_buoy_file(path: Path, file_format: str, text: str) -> Records:
    """Read one of `FORMATS`. `text` is the decoded file, and is not used for NetCDF."""
    if file_format != "netcdf" and not _signature(file_format, text):
        raise InputError(f"{path}: the file does not begin as the {file_format} format does. Leave format out.")
    if file_format == "spotter" and not text.lstrip().startswith("{"):
        return _spotter_csv(path, text)
    try:
        import wavespectra
    except ImportError:
        raise InputError(
            f"{path}: reading the {file_format} format needs the wavespectra package. Install tertiary-runup with its "
            "extra, as tertiary-runup[spectra], or give the spectrum as a table of frequency and density."
        ) from None
    # A reader that fails leaves its file open, and Windows then refuses to delete it.
    with warnings.catch_warnings(), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        warnings.simplefilter("ignore")

        def copy(content: str, name: str = "spectra.txt") -> str:
            # The library's readers want plain ASCII, and take a file's name as a pattern or for its format.
            (Path(folder) / name).write_text(content, encoding="ascii", errors="replace")
            return str(Path(folder) / name)

        try:
            records = _READERS[file_format](wavespectra, path, text, copy)
        except InputError:
            raise
        except Exception as error:  # a damaged file raises whatever the library's parser happens to meet
            detail = " ".join(str(error).replace(folder, "").split())[:120] or type(error).__name__
            raise InputError(
                f"{path}: this {file_format} file is cut short, damaged or changed since its program wrote it "
                f"({detail!r}). Fetch it again, or give the spectrum as a table of frequency and density."
            ) from None
    if not records.density.size:
        raise InputError(f"{path}: the file holds no spectrum. Check that it was not cut short.")
    return records


def _from_dataset(path: Path, dataset: Any, *, has_times: bool = True, file_order: Any = None) -> Records:
    """Flatten times and places into records. `file_order` holds the times as in the file, if the library sorts."""
    spectra = dataset["efth"]
    if file_order is not None:
        spectra = spectra.isel(time=np.argsort(np.argsort(file_order, kind="stable")))
    directional = spectra.sizes.get("dir", 1) > 1
    if "dir" not in spectra.dims:
        spectra = spectra.expand_dims(dir=[0.0])
    spectra = spectra.transpose(*(["time"] if "time" in spectra.dims else []), ..., "freq", "dir")
    widths = direction_widths(spectra["dir"].values) if directional else np.ones(1)
    bins = np.asarray(spectra.values, dtype=float).reshape(-1, *spectra.shape[-2:])
    density, from_deg = bins @ widths, np.asarray(spectra["dir"].values, dtype=float)

    def distribution(index: int) -> Distribution:
        return from_bins(from_deg, bins[index])

    times = None
    if has_times and "time" in spectra.coords and spectra["time"].dtype.kind == "M":
        moments = np.atleast_1d(spectra["time"].values).astype("datetime64[s]")
        times = np.repeat(moments, len(density) // max(moments.size, 1))
    return Records(
        path,
        np.asarray(spectra["freq"].values, dtype=float),
        density,
        times,
        directional,
        distribution if directional else None,
    )


def _filled_lines(text: str) -> str:
    return "".join(line + "\n" for line in text.split("\n") if line.strip())


def _cut_short(path: Path, place: str) -> InputError:
    return InputError(f"{path}, {place}: the record is incomplete. The file is cut short or damaged: fetch it again.")


Copy = Callable[..., str]


def _ndbc(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    start = next(index for index, (_, line) in enumerate(lines) if re.match(_NDBC_HEADER, line, re.IGNORECASE))
    header = lines[start][1].replace("# ", "#")
    rows = {number: line.replace("MM", "nan").split() for number, line in lines[start + 1 :] if line[0] != "#"}
    if not rows:
        raise _cut_short(path, f"line {lines[start][0] + 1}")
    real_time = header.endswith(">")
    first = next(iter(rows.values()))
    if not ("spec_1" in header if real_time else header[-1].isdigit() and "." in first[-1]):
        raise InputError(f"{path}: this NDBC file holds no spectral density. Give the .data_spec or swden file.")
    for number, cells in rows.items():
        if len(cells) != (len(first) if real_time else len(header.split())) or real_time != cells[-1].endswith(")"):
            raise _cut_short(path, f"line {number}")
        if len(cells[0]) == 2:  # the archive wrote years so until 1998
            cells[0] = "19" + cells[0]
    dataset = wavespectra.read_ndbc_ascii(copy("\n".join([header, *map(" ".join, rows.values()), ""])))
    date_length = 5 if header.split()[4] == "mm" else 4
    order = ["".join(cell.zfill(2) for cell in cells[:date_length]) for cells in rows.values()]
    records = _from_dataset(path, dataset, file_order=order)
    return replace(
        records,
        frequency_hz=records.frequency_hz.round(6),  # the library holds them in single precision
        density=np.where(records.density == _NDBC_MISSING, np.nan, records.density),
    )


def _swan(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    start = _signature("swan", text)
    text = text[start.start() if start else 0 :].upper()
    if "QUANT" in text and not re.search(r"^\s*[NC]DIR", text, re.MULTILINE):
        raise InputError(f"{path}: this is SWAN's one-dimensional output. Write SPEC2D, or give a two-column table.")
    dataset = wavespectra.read_swan(copy(_filled_lines(text)), as_site=True)
    records = _from_dataset(path, dataset, has_times=bool(re.search(r"^\s*TIME", text, re.MULTILINE)))
    # The library leaves missing rows as NaN, and spreads a row cut to one number over all directions.
    last_row = text.rstrip().rpartition("\n")[2].split()
    is_whole = len(last_row) == dataset.sizes["dir"] and not np.isnan(records.density[-1:]).any()
    if records.density.size and not is_whole and last_row[0] not in ("NODATA", "ZERO"):
        raise _cut_short(path, f"record {len(records.density)}")
    return records


def _triaxys(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    # The library takes the frequencies from the header, and trusts the rows to follow it.
    text = text.upper()
    rows = {
        number: line.replace(",", " ").split()
        for number, line in enumerate(text.split("\n"), 1)
        if re.match(r"\s*\d", line)
    }
    count = re.search(r"NUMBER OF FREQUENCIES\s*=\s*(\d+)", text)
    if not count or int(count[1]) != len(rows):
        raise InputError(
            f"{path}: there are {len(rows)} rows, and NUMBER OF FREQUENCIES is {count[1] if count else 'missing'}. "
            "The file is cut short or joined to another: give one whole report."
        )
    directional = "NON-DIRECTIONAL" not in text
    width = len(next(iter(rows.values()))) if directional else 2
    for number, cells in rows.items():
        if len(cells) != width:
            raise InputError(
                f"{path}, line {number}: the row is not {width} numbers with decimal points. "
                "The file is cut short or changed: fetch it again."
            )
    records = _from_dataset(path, wavespectra.read_triaxys(copy(_filled_lines(text))))
    # Rounding can make the library add an empty bin at the end.
    frequency = records.frequency_hz[: len(rows)] if directional else np.array([float(row[0]) for row in rows.values()])
    return replace(records, frequency_hz=frequency, density=records.density[:, : len(rows)])


def _spotter_json(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    order = [wave["timestamp"] for wave in json.loads(text)["data"]["waves"]]
    dataset = wavespectra.read_spotter(copy(text), filetype="json", dd=None)
    return replace(_from_dataset(path, dataset, file_order=order), directional=True)


def _spotter_csv(path: Path, text: str) -> Records:
    """People open these in spreadsheets and save them again, so they go through our own table reader."""
    table = parse_table(text, path)
    index = {name.lower(): position for position, name in enumerate(table.names)}
    bins = [name.removeprefix("variancedensity") for name in index if name.startswith("variancedensity_")]
    if not bins or "epoch time" not in index or any(f"f{suffix}" not in index for suffix in bins):
        raise InputError(f"{path}: a Spotter file needs the columns Epoch Time, f_0... and varianceDensity_0...")
    lines = text.split("\n")
    last, header = lines[table.lines[-1] - 1], lines[(table.header_line or 1) - 1]
    if max(map(last.count, ",;\t")) < max(map(header.count, ",;\t")) and not text.endswith("\n"):
        raise _cut_short(path, f"line {table.lines[-1]}")
    frequency, density = (
        np.column_stack([table.column(index[prefix + suffix], allow_missing=True) for suffix in bins])
        for prefix in ("f", "variancedensity")
    )
    times = table.column(index["epoch time"]).astype("datetime64[s]")
    return Records(path, frequency, density, times, directional=True)


def _octopus(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    return _from_dataset(path, wavespectra.read_octopus(copy(text)))


def _datawell(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    # The library insists on a time in the file's name. A file holds one record, so none is needed.
    dataset = wavespectra.read_datawell(copy(_filled_lines(text), "buoy}2000-01-01T00h00Z.spt"), dd=None)
    if dataset.sizes["freq"] < 64 or dataset["kurtf"].isnull().values[..., -1].any():
        raise _cut_short(path, f"line {12 + dataset.sizes['freq']}")
    return replace(_from_dataset(path, dataset, has_times=False), directional=True)


def _netcdf(wavespectra: ModuleType, path: Path, text: str, copy: Copy) -> Records:
    import xarray

    with path.open("rb") as file:
        engine = _NETCDF_ENGINES.get(file.read(4))
    if engine is None:
        raise InputError(f"{path}: the file is not classic NetCDF or NetCDF-4. Convert it, or leave format out.")
    with xarray.open_dataset(path, engine=engine, decode_timedelta=False) as dataset:
        if (size := max((variable.size for variable in dataset.variables.values()), default=0)) > MAX_NETCDF_VALUES:
            raise InputError(
                f"{path}: a variable holds {size:,} values, and the limit is {MAX_NETCDF_VALUES:,}. "
                "Cut out the place and times you need."
            )
        if not {"efth", "density", "AC", "d2fd", "spectral_wave_density"} & set(dataset.data_vars):
            raise InputError(
                f"{path}: no variable holds a spectrum. Give the spectra of WAVEWATCH III, SWAN, WWM, ERA5, NDBC or "
                "wavespectra, or a table of frequency and density."
            )
        if "efth" in dataset and "freq" in dataset.dims:
            for name in ("efth", "freq", "dir"):
                if name in dataset.variables and "rad" in (unit := str(dataset[name].attrs.get("units", ""))).lower():
                    raise InputError(f"{path}: {name} is in {unit!r:.40}. Convert the spectrum to Hz and degrees.")
            return _from_dataset(path, dataset)
        options = {"directional": False} if "spectral_wave_density" in dataset else {}
        return _from_dataset(path, wavespectra.read_dataset(dataset, **options))


_READERS = {
    "ndbc": _ndbc,
    "swan": _swan,
    "triaxys": _triaxys,
    "spotter": _spotter_json,
    "octopus": _octopus,
    "datawell": _datawell,
    "netcdf": _netcdf,
}
