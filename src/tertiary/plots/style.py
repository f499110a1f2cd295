"""The look that all pictures share. The colours are Okabe and Ito's."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import MaxNLocator

BLUE, VERMILION, GREY, GRID = "#0072B2", "#D55E00", "#666666", "#E4E4E4"
LINEAR: dict[str, Any] = {"color": BLUE, "linestyle": "--", "label": "linear", "zorder": 2.1}  # seen where both agree
TERTIARY: dict[str, Any] = {"color": VERMILION, "linestyle": "-"}
WORST: dict[str, Any] = {"marker": "*", "markersize": 12, "markeredgecolor": "white", "linestyle": "none", "zorder": 5}
HULL_POINT: dict[str, Any] = {"marker": "s", "markersize": 5, "color": "black", "linestyle": "none", "zorder": 4}
NO_ANSWER = "tertiary: not converged"
_LONGEST_TITLE = 54


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(layout="constrained")[1]


def plain(text: object, longest: int = _LONGEST_TITLE) -> str:
    """A user's text on one line, cut in the middle if long. Draw it with `parse_math=False`."""
    line = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return line if len(line) <= longest else f"{line[: longest // 2]}…{line[-((longest - 1) // 2) :]}"


def metres(value: float) -> str:
    return f"{float(f'{value:.4g}'):g} m"


def upwave_label(upwave: Any) -> str:
    """The answer depends on `upwave`, so every picture states it: of one wave, or the range of several."""
    least, most = metres(np.min(upwave)), metres(np.max(upwave))
    return f"{least} upwave" if least == most else f"{least} to {most} upwave"


def tertiary_label(upwave: Any) -> str:
    return f"tertiary, {upwave_label(upwave)}"


def set_title(ax: Axes, text: str) -> None:
    ax.set_title(text, loc="left", fontsize="medium", parse_math=False, usetex=False)


def add_scale(ax: Axes, colours: ScalarMappable, label: str, gap: float = 0.035) -> None:
    """A colour bar as tall as the axes, whatever their aspect, that takes no room from them."""
    ticks = MaxNLocator(6, steps=[1, 2, 5, 10])
    ax.figure.colorbar(colours, cax=ax.inset_axes((1 + gap, 0, 0.04, 1)), label=label, ticks=ticks)


def top_legend(ax: Axes, columns: int, rows: int = 1) -> None:
    """A legend along the top, over room that is made for it above data that start from zero."""
    ax.set_ylim(0, (1.19 + 0.13 * rows) * ax.dataLim.y1)
    ax.legend(fontsize="small", loc="upper center", ncols=columns, edgecolor="none", columnspacing=1, handletextpad=0.4)


def finish(ax: Axes, title: str, xlabel: str, ylabel: str, *, from_zero: bool = True, legend: bool = True) -> Axes:
    set_title(ax, title)
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if from_zero:
        ax.set_ylim(0, 1.15 * ax.dataLim.y1 if ax.dataLim.y1 > 0 else 1)
    ax.grid(color=GRID)
    ax.set_axisbelow(True)
    if legend:
        ax.legend(fontsize="small", loc="best", edgecolor="none")
    return ax
