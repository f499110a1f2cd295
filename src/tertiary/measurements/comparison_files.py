"""A comparison's table and files."""

import os
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.files.atomic import atomic_path
from tertiary.measurements.plots import plot_comparison
from tertiary.results.csv_text import write_csv
from tertiary.results.table import Cell, Column, Kind, ResultTable
from tertiary.results.tables import warning_codes
from tertiary.results.theories import Theory

MAX_GAUGES_DRAWN = 24

_PANEL_WIDTH, _PANEL_HEIGHT, _TITLE_HEIGHT = 4.8, 3.6, 0.3  # inches
_DOTS_AN_INCH = 120
_PLACE = {"wave": "wave", "gauge": "gauge", "frequency_hz": "frequency"}
_RESULT = {name: name for name in ("rao_linear", "rao", "phase_linear_deg", "phase_deg", "converged")}
_ESTIMATES = ("rao_mean", "rao_min", "rao_max", "phase_mean_deg", "phase_min_deg", "phase_max_deg")
_TABLES = {
    "compare.csv": (
        ("gauge", "frequency"),
        {f"records_{name}": name for name in _ESTIMATES} | {"coherence": "coherence", "windows": "windows"},
    ),
    "compare_windows.csv": (
        ("gauge", "frequency", "window"),
        {"time_s": "time", "records_rao": "window_rao", "records_phase_deg": "window_phase_deg"},
    ),
}


def rao_table(comparison: xr.Dataset) -> ResultTable:
    """A row for each gauge and frequency."""
    columns = [
        Column("gauge", "gauge"),
        Column("frequency_hz", "frequency", Kind.NUMBER, "Hz"),
        Column("rao_linear", "result", Kind.NUMBER, theory=Theory.LINEAR),
        Column("rao", "result", Kind.NUMBER, theory=Theory.TERTIARY),
        Column("records_rao_mean", "records", Kind.NUMBER, under="mean"),
        Column("records_rao_min", "records", Kind.NUMBER, under="least"),
        Column("records_rao_max", "records", Kind.NUMBER, under="most"),
        Column("coherence", "coherence", Kind.NUMBER),
    ]
    rows = []
    for (gauge, frequency), row in comparison.drop_dims("window").to_dataframe(["gauge", "frequency"]).iterrows():
        result = (row.rao_linear, row.rao if row.converged else "not converged")
        records = (row.rao_mean, row.rao_min, row.rao_max, row.coherence)
        rows.append([Cell(value) for value in (str(gauge), frequency, *result, *records)])
    return ResultTable("compare", "Relative RAO" if comparison.elevation == "relative" else "RAO", columns, rows)


def write_comparison(comparison: xr.Dataset, folder: str | os.PathLike[str]) -> list[Path]:
    """Write `compare.csv`, `compare_windows.csv` and `compare.png`.

    Parameters
    ----------
    comparison
        What `compare_records` returned.
    folder
        Where to write.

    Returns
    -------
    list of Path
        The files that were written.
    """
    for name, (dims, own) in _TABLES.items():
        columns = _PLACE | own | _RESULT | {"upwave_m": "upwave"}
        sizes = {dim: comparison.sizes[dim] for dim in dims}
        values = [np.ravel(comparison.variables[each].set_dims(sizes).values).tolist() for each in columns.values()]
        trailer = (Path(comparison.source).name, comparison.elevation, comparison.scale, warning_codes(comparison))
        rows = ((*row, *trailer) for row in zip(*values, strict=True))
        write_csv(Path(folder, name), [*columns, "records", "elevation", "scale", "warnings"], rows)
    _write_picture(comparison, Path(folder, "compare.png"))
    return [Path(folder, name) for name in [*_TABLES, "compare.png"]]


def _write_picture(comparison: xr.Dataset, path: Path) -> None:
    from matplotlib.figure import Figure

    gauges = [str(name) for name in comparison["gauge"].values]
    drawn, panels = gauges[:MAX_GAUGES_DRAWN], 2 if comparison.waves == "regular" else 3
    figure = Figure(figsize=(_PANEL_WIDTH * panels, _TITLE_HEIGHT + _PANEL_HEIGHT * len(drawn)), layout="constrained")
    for gauge, row in zip(drawn, figure.subplots(len(drawn), panels, squeeze=False), strict=True):
        plot_comparison(comparison, row[0], gauge=gauge, quantity="rao")
        plot_comparison(comparison, row[1], gauge=gauge, quantity="phase")
        if panels == 3:
            plot_comparison(comparison, row[2], gauge=gauge, quantity="coherence")
    notes = [
        str(comparison["wave"].item()),
        f"records Froude-scaled by {comparison.scale:g}" if comparison.scale != 1 else "",
        f"the first {len(drawn)} of {len(gauges)} gauges" if len(drawn) < len(gauges) else "",
        f"warnings: {codes.replace(' ', ', ')}" if (codes := warning_codes(comparison)) else "",
    ]
    figure.suptitle("; ".join(filter(None, notes)), parse_math=False, fontsize="medium")
    with atomic_path(path) as partial:
        figure.savefig(partial, dpi=_DOTS_AN_INCH)
