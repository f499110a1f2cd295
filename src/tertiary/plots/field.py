"""The waves round the hull, seen from above, travelling from left to right."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.image import AxesImage
from matplotlib.ticker import MaxNLocator

from tertiary.arrays import Complexes, Floats
from tertiary.design.outcome import outcome_at
from tertiary.design.words import describe
from tertiary.errors import InputError
from tertiary.plots.choice import has_phases, one_wave, require_choice
from tertiary.plots.outline import closed_rings, draw_gaps, draw_hull, heading, in_wave_axes, name_bodies, stations
from tertiary.plots.resampling import Window, resample
from tertiary.plots.style import add_scale, axes_or_new, set_title, tertiary_label
from tertiary.results.theories import Theory
from tertiary.results.variables import variable

Quantity = Literal["tertiary", "linear", "envelope", "lag"]

_MOST_NODES = 400
_ROUND_OFF = 1e-5  # of equal heights, as on a symmetric hull, the first is marked
_HEIGHT = "local over incident wave height (m/m)"
_SCALES = {"tertiary": _HEIGHT, "linear": _HEIGHT, "envelope": "incoming wave's amplitude (m/m)", "lag": "lag (°)"}
_TAG: dict[str, Any] = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": "none", "alpha": 0.92}


def plot_focusing(
    result: xr.Dataset, ax: Sequence[Axes] | None = None, *, wave: str | None = None
) -> tuple[Axes, Axes]:
    """The wave height round the hull, linear beside tertiary on one colour scale.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax
        A pair of axes. By default a new pyplot figure is made.
    wave
        As for `plot_rao`.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The linear and the tertiary map.
    """
    if ax is not None and np.shape(np.asarray(ax, dtype=object)) != (2,):
        raise InputError("`ax` must be two axes, as from `plt.subplots(1, 2)`. `plot_field` draws on one.")
    own = _with_fields(result, wave)
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(1, 2, figsize=(10, 4.6), layout="constrained")[1]
    left, right = ax
    heights = _heights(own)
    _draw_height(left, own, heights, Theory.LINEAR)
    _draw_height(right, own, heights, Theory.TERTIARY)
    right.set_ylabel("")
    right.tick_params(labelleft=False)
    add_scale(right, left.images[-1], _scale_label(own, "linear"))
    return left, right


def plot_field(
    result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None, quantity: Quantity = "tertiary"
) -> Axes:
    """One map of the water round the hull. In a spread sea it is the root mean square over direction.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax, wave
        As for `plot_rao`.
    quantity
        "tertiary" and "linear" are the two halves of `plot_focusing`. "envelope" and "lag" are the amplitude and the
        delay of the incoming wave alone, over the whole domain, at the component nearest the peak. A spread sea has no
        lag.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    require_choice("quantity", quantity, _SCALES)
    own = _with_fields(result, wave)
    if quantity == "lag" and not has_phases(own):
        raise InputError('In a spread sea each direction has its own lag, so there is none to draw. Try "envelope".')
    ax = axes_or_new(ax)
    if quantity in ("envelope", "lag"):
        image = _draw_incoming(ax, own, quantity)
    else:
        image = _draw_height(ax, own, _heights(own), Theory(quantity))
    if image is not None:
        add_scale(ax, image, _scale_label(own, quantity))
    return ax


def _scale_label(wave: xr.Dataset, quantity: str) -> str:
    label = _SCALES[quantity]
    return f"absolute {label}" if label == _HEIGHT and "dof" in wave.dims else label


def _with_fields(result: xr.Dataset, name: str | None) -> xr.Dataset:
    wave = one_wave(result, name)
    if "height_ratio" not in wave:
        raise InputError('This result has no fields. Solve it again with `fields` set to "peak" or "all".')
    return wave


def _rings(wave: xr.Dataset) -> list[Complexes]:
    points = in_wave_axes(wave, stations(wave))
    return [points[ring] for ring in closed_rings(wave)]


def _whole_domain(wave: xr.Dataset) -> Window:
    along, across = wave["along"].values, wave["across"].values
    return along[0], along[-1], across[0], across[-1]


def _near_hull(wave: xr.Dataset) -> Window:
    """A square with the hull, the last few wavelengths of the lens and a little of the lee, as far as the grid goes."""
    points, wavelength = in_wave_axes(wave, stations(wave)), wave["peak_wavelength"].item()
    length, width = np.ptp(points.real), np.ptp(points.imag)
    ahead = 3.5 if wave.sizes["frequency"] == 1 else 2  # a sea's fringes fade sooner
    side = max(length + (ahead + 0.6) * wavelength, 1.4 * width + wavelength)
    left, right, bottom, top = _whole_domain(wave)
    end = min(right, length / 2 + 0.15 * (side - length))
    return max(left, end - side), end, max(bottom, -side / 2), min(top, side / 2)


def _heights(wave: xr.Dataset) -> dict[Theory, Floats]:
    grid = wave["along"].values, wave["across"].values, _rings(wave), _near_hull(wave)
    heights = {}
    for theory in list(Theory) if wave["converged"] else [Theory.LINEAR]:
        if wave.sizes["frequency"] == 1 and has_phases(wave):
            phase = np.radians(variable(wave, "elevation_phase_deg", theory).values[0])
            elevation = variable(wave, "elevation", theory).values[0] * np.exp(1j * phase)
            heights[theory] = np.abs(resample(elevation, *grid))
        else:
            energy = resample(variable(wave, "height_ratio", theory).values ** 2, *grid)
            heights[theory] = np.sqrt(np.maximum(energy, 0))
    return heights


def _draw_height(ax: Axes, wave: xr.Dataset, heights: dict[Theory, Floats], theory: Theory) -> AxesImage | None:
    window = _near_hull(wave)
    norm = Normalize(0, max(max(values.max(), _on_waterline(wave, each).max()) for each, values in heights.items()))
    image = _show(ax, heights[theory], window, "magma", norm) if theory in heights else None
    set_title(ax, "Linear" if theory is Theory.LINEAR else tertiary_label(wave["upwave"].item()).capitalize())
    _frame(ax, wave, window, answered=image is not None)
    if image is not None:
        _tag_highest(ax, wave, _on_waterline(wave, theory))
    return image


def _draw_incoming(ax: Axes, wave: xr.Dataset, quantity: str) -> AxesImage | None:
    window, image = _whole_domain(wave), None
    peak = int(np.argmin(np.abs(wave["field_frequency"].values - 1 / wave["peak_period"].item())))
    if wave["converged"]:
        values = wave["envelope" if quantity == "envelope" else "envelope_phase_deg"].values[peak]
        if quantity == "lag":
            values = _unwrapped_along(values)
        centre, colours = (1, "RdBu_r") if quantity == "envelope" else (0, "PuOr_r")
        norm = CenteredNorm(centre, max(float(np.nanmax(np.abs(values - centre))), 1e-3))
        # The envelope changes slowly, so a large grid can be thinned.
        rows, columns = (slice(None, None, 1 + size // _MOST_NODES) for size in values.shape)
        along, across = wave["along"].values[rows], wave["across"].values[columns]
        smooth = resample(values[rows, columns], along, across, _rings(wave), window)
        image = _show(ax, smooth, window, colours, norm)
    what = "Focusing" if quantity == "envelope" else "Delay"
    set_title(ax, f"{what} of the incoming wave, {1 / wave['field_frequency'].values[peak]:.3g} s")
    _frame(ax, wave, window, answered=image is not None)
    return image


def _unwrapped_along(degrees: Floats) -> Floats:
    """The lag grows from zero where the march starts, and may pass half a turn."""
    known = np.isfinite(degrees)
    last_known = np.maximum.accumulate(np.where(known, np.arange(len(degrees))[:, None], 0), axis=0)
    filled = np.nan_to_num(np.take_along_axis(degrees, last_known, axis=0))
    return np.where(known, np.unwrap(filled, period=360, axis=0), np.nan)


def _show(ax: Axes, values: Floats, window: Window, colours: str, norm: Normalize) -> AxesImage:
    return ax.imshow(values.T, origin="lower", extent=window, cmap=colours, norm=norm, interpolation="none")


def _frame(ax: Axes, wave: xr.Dataset, window: Window, answered: bool) -> None:
    draw_gaps(ax, wave, along_waves=True)  # the grid's waves are those far from the hulls, and do not hold in a gap
    draw_hull(ax, _rings(wave), face="#D9DCE0", edge="#222222")
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal")
    ax.set(xlabel="along the waves (m)", ylabel="across the waves (m)")
    ax.grid(False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    arrow = _TAG | {"boxstyle": "rarrow,pad=0.3", "edgecolor": "#888888", "linewidth": 0.5}
    label = describe(outcome_at(wave).sea)
    ax.annotate(label, (0, 1), (9, -13), "axes fraction", "offset points", va="top", fontsize="small", bbox=arrow)
    name_bodies(ax, wave, in_wave_axes(wave, stations(wave)))
    if answered:
        _mark_x_axis(ax, wave)
    else:
        ax.set_facecolor("#F4F4F4")
        ax.text(0.5, 0.1, "Not converged:\nno tertiary result", transform=ax.transAxes, ha="center", bbox=_TAG)


def _mark_x_axis(ax: Axes, wave: xr.Dataset) -> None:
    """The picture is turned with the waves, so say which end of the hull is which."""
    points = stations(wave)
    foremost = points[points.real >= points.real.max() - 1e-6 * np.ptp(points.real)]
    end, outwards = in_wave_axes(wave, foremost.mean()), 11 / heading(wave)
    place, offset = (end.real, end.imag), (outwards.real, outwards.imag)
    box = _TAG | {"boxstyle": "round,pad=0.15"}
    ax.annotate("+x", place, offset, textcoords="offset points", ha="center", va="center", fontsize="x-small", bbox=box)


def _on_waterline(wave: xr.Dataset, theory: Theory) -> Floats:
    """The height ratio on the waterline itself, which is solved there and not read from the picture."""
    energy, rao = wave["amplitude"].values ** 2, variable(wave, "rao", theory, "waterline").values
    return np.sqrt(energy @ rao**2 / energy.sum())


def _tag_highest(ax: Axes, wave: xr.Dataset, ratios: Floats) -> None:
    at = int(np.argmax(ratios >= ratios.max() * (1 - _ROUND_OFF)))
    point = in_wave_axes(wave, stations(wave))[at]
    label = f"{ratios[at]:.2f} × at the hull"
    if wave["waterline_lee"].values[at]:
        label += " (lee)"
    ring: dict[str, Any] = {"marker": "o", "markerfacecolor": "white", "markeredgecolor": "black", "linestyle": "none"}
    (mark,) = ax.plot(point.real, point.imag, **ring, markersize=6, zorder=3)
    ax.legend([mark], [label], loc="lower left", edgecolor="none", framealpha=0.92, handletextpad=0.2, handlelength=1.2)
