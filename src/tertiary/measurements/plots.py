"""Records drawn over the linear and tertiary curves."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import xarray as xr

from tertiary.errors import InputError
from tertiary.measurements.comparison import LOWEST_COHERENCE
from tertiary.measurements.estimates import wrap_degrees

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINEAR: dict[str, Any] = {"color": "#0072B2", "linestyle": "--", "label": "linear"}
_TERTIARY: dict[str, Any] = {"color": "#D55E00", "linestyle": "-", "label": "tertiary"}
_RECORDS: dict[str, Any] = {"color": "black", "linestyle": "none", "marker": "o", "markersize": 4}
_LABELS = {"rao": "RAO (m/m)", "phase": "phase lag behind linear theory (°)", "coherence": "coherence (–)"}


def plot_comparison(
    comparison: xr.Dataset,
    ax: "Axes | None" = None,
    *,
    gauge: str | None = None,
    quantity: Literal["rao", "phase", "coherence"] = "rao",
) -> "Axes":
    """Draw the records of one gauge beside the result.

    An irregular sea is drawn against frequency, with the mean and the range over the windows. A regular wave is drawn
    window by window against time, which shows the build-up.

    Parameters
    ----------
    comparison
        What `compare_records` returned.
    ax
        The axes to draw on. By default a new pyplot figure is made.
    gauge
        The gauge's name. The default is the first.
    quantity
        "rao", "coherence", or "phase", which is drawn as a lag behind linear theory.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    names = [str(name) for name in comparison["gauge"].values]
    if gauge is not None and gauge not in names:
        raise InputError(f"gauge must be one of {', '.join(map(repr, names))}, not {gauge!r}.")
    if quantity not in _LABELS:
        raise InputError(f"quantity must be one of {', '.join(map(repr, _LABELS))}, not {quantity!r}.")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    own = comparison.isel(gauge=0 if gauge is None else names.index(gauge))
    ax.set_xlabel("frequency (Hz)")
    if quantity == "coherence":
        ax.plot(own["frequency"], own["coherence"], **_RECORDS, label="records", clip_on=False)
        ax.axhline(LOWEST_COHERENCE, color="grey", linestyle=":", label="lowest reliable")
        ax.set_ylim(0, 1.03)
    else:
        curves = _rao_curves(own) if quantity == "rao" else _lag_curves(own)
        (_draw_against_time if own.waves == "regular" else _draw_against_frequency)(ax, own, curves)
    if quantity == "rao":
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    ax.set_ylabel(("relative " if quantity == "rao" and own.elevation == "relative" else "") + _LABELS[quantity])
    ax.set_title(f"{own['gauge'].item()}: {Path(own.source).name}", parse_math=False, fontsize="medium")
    ax.grid(alpha=0.3)
    ax.legend(fontsize="small")
    return ax


def _rao_curves(own: xr.Dataset) -> dict[str, xr.DataArray]:
    names = {"linear": "rao_linear", "tertiary": "rao", "windows": "window_rao"}
    return {role: own[name] for role, name in names.items()} | {
        end: own[f"rao_{end}"] for end in ("mean", "min", "max")
    }


def _lag_curves(own: xr.Dataset) -> dict[str, xr.DataArray]:
    linear, mean = own["phase_linear_deg"], own["phase_mean_deg"]
    recorded, tertiary = wrap_degrees(mean - linear), wrap_degrees(own["phase_deg"] - linear)
    # A lag may pass 180°. Whole turns are chosen so that records and curve stay together.
    if own.waves == "regular":
        tertiary = recorded.fillna(0) + wrap_degrees(tertiary - recorded.fillna(0))
    elif own["converged"]:
        tertiary = tertiary.copy(data=np.unwrap(tertiary.values, period=360))
        recorded = tertiary + wrap_degrees(recorded - tertiary)
    shift = recorded - mean
    curves = {end: own[f"phase_{end}_deg"] + shift for end in ("mean", "min", "max")}
    return curves | {"linear": 0 * linear, "tertiary": tertiary, "windows": own["window_phase_deg"] + shift}


def _tertiary_style(own: xr.Dataset) -> dict[str, Any]:
    state = f"{float(own['upwave']):.4g} m upwave" if own["converged"] else "not converged"
    return _TERTIARY | {"label": f"tertiary, {state}"}


def _draw_against_frequency(ax: "Axes", own: xr.Dataset, curves: dict[str, xr.DataArray]) -> None:
    frequency, weak = own["frequency"].values, own["coherence"].values < LOWEST_COHERENCE
    ax.plot(frequency, curves["linear"], **_LINEAR)
    ax.plot(frequency, curves["tertiary"], **_tertiary_style(own))
    ax.plot(frequency, np.where(weak, np.nan, curves["mean"]), **_RECORDS, label="records, mean")
    if weak.any():
        label = f"records, coherence < {LOWEST_COHERENCE}"
        ax.plot(frequency[weak], curves["mean"][weak], **_RECORDS, markerfacecolor="white", label=label)
    label = f"records, range of {int(own['windows'].max())} windows"
    ax.fill_between(frequency, curves["min"], curves["max"], color="grey", alpha=0.35, linewidth=0, label=label)


def _draw_against_time(ax: "Axes", own: xr.Dataset, curves: dict[str, xr.DataArray]) -> None:
    ax.axhline(curves["linear"].item(), **_LINEAR)
    ax.axhline(curves["tertiary"].item(), **_tertiary_style(own))
    ax.plot(own["time"], curves["windows"].values.ravel(), **_RECORDS, label=f"records, {own.window_s:.3g} s windows")
    ax.set_xlabel("time (s)")
