"""A comparison's files."""

import os
from pathlib import Path

import numpy as np
import xarray as xr

from tertiary.files.atomic import atomic_path
from tertiary.measurements.plots import plot_comparison
from tertiary.results.csv_text import write_csv
from tertiary.results.tables import warning_codes

MAX_GAUGES_DRAWN = 24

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
    figure = Figure(figsize=(4.8 * panels, 0.3 + 3.6 * len(drawn)), layout="constrained")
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
        figure.savefig(partial, dpi=120)
