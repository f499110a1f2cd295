"""The history of the iteration."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from tertiary.plots.choice import Results, side_by_side, wave_position
from tertiary.plots.style import GREY, VERMILION, axes_or_new, finish, plain

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ROUND_OFF = 1e-16


def plot_convergence(result: Results, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The largest change of the envelope at each pass.

    Parameters
    ----------
    result, ax
        As for `plot_rao`.
    wave
        The wave's name. By default all are drawn.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    waves: xr.Dataset = side_by_side(result)
    if wave is not None:
        waves = waves.isel(wave=[wave_position(waves, wave)])
    # Exponents on a plain axis: a logarithmic one starts matplotlib's formula parser, which is slow.
    exponents, converged = np.log10(np.maximum(waves["residual"].values, _ROUND_OFF)), waves["converged"].values
    passes, count = np.arange(1, exponents.shape[1] + 1), len(converged)
    ax = axes_or_new(ax)
    for chosen, color, label in ((converged, VERMILION, "converged"), (~converged, "black", "not converged")):
        if chosen.any():
            if count > 1:
                label += f" ({chosen.sum()} of {count})"
            lines = [np.column_stack([passes, row])[np.isfinite(row)] for row in exponents[chosen]]
            ax.add_collection(LineCollection(lines, color=color, linewidth=1.4 if count < 10 else 0.6, label=label))
            ax.plot(*np.transpose([line[-1] for line in lines]), "o" if color == VERMILION else "x", color=color, ms=4)
    ax.axhline(np.log10(waves["tolerance"].values.max()), color=GREY, linestyle=":", label="tolerance")
    ax.autoscale_view()
    ax.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_locator(MaxNLocator(7, integer=True, min_n_ticks=1))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: "10" + str(round(value)).translate(_SUPERSCRIPTS)))
    title = plain(waves["wave"].values[0]) if count == 1 else f"{count} solves"
    return finish(ax, title, "pass", "change of the envelope, max |Δa| (–)", from_zero=False)
