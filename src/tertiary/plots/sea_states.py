"""Maps over wave height and period."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm, Colormap, ListedColormap, Normalize

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.plots.choice import Results, require_choice, side_by_side
from tertiary.plots.style import add_scale, axes_or_new, set_title, tertiary_label
from tertiary.results.outcomes import OK, Outcome, outcomes_of, worst_first

Quantity = Literal["amplification", "margin", "runup"]

_LABELS = {
    "amplification": "tertiary over linear run-up (m/m)",
    "margin": "tertiary freeboard margin (m)",
    "runup": "highest tertiary run-up (m)",
}
_VARIABLES = {"amplification": "amplification", "margin": "worst_margin", "runup": "worst_runup"}
_MOST_CELLS = 30  # along one axis; beyond that the sea states are not on a grid
_MOST_LABELLED = 12


def plot_sea_states(
    result: Results,
    ax: Axes | None = None,
    *,
    quantity: Quantity = "amplification",
    direction_deg: float | None = None,
) -> Axes:
    """The Hs–Tp map of the highest run-up round the waterline, of its ratio to the linear one, or of the margin.

    The direction is by default the worst sea state's. Where sea states share a cell, it shows the worst. A result with
    regular waves alone is mapped over H and T. `result` may also be a list of what `solve` returned.
    """
    require_choice("quantity", quantity, _LABELS)
    waves = worst_first(outcomes_of(side_by_side(result)))
    waves = [each for each in waves if each["kind"] != "regular"] or waves
    direction_deg = waves[0]["direction_deg"] if direction_deg is None else direction_deg
    if not (own := [each for each in waves if np.isclose(each["direction_deg"], direction_deg)]):
        present = ", ".join(f"{each:g}" for each in np.unique([each["direction_deg"] for each in waves]))
        raise InputError(f"No sea state travels towards {direction_deg:g}°. `direction_deg` may be {present}.")
    if quantity == "margin" and np.isnan([each["freeboard"] for each in own]).all():
        raise InputError("This result has no margin. Solve it again with a `freeboard`.")
    return draw_sea_states(own, axes_or_new(ax), quantity)


def draw_sea_states(waves: Sequence[Outcome], ax: Axes, quantity: Quantity) -> Axes:
    """`waves` come from one direction."""
    # The last in a cell is shown, so a wave with no answer is never hidden behind one that has.
    waves = sorted(waves, key=lambda each: (each.status == OK, each.severity), reverse=True)
    values = np.array([each[_VARIABLES[quantity]] if each.status == OK else np.nan for each in waves])
    colours, norm = _colour_scale(values, quantity)
    (periods, column), (heights, row) = (
        np.unique([float(f"{each[name]:.6g}") for each in waves], return_inverse=True)
        for name in ("peak_period", "wave_height")
    )
    shown = np.array(list({cell: at for at, cell in enumerate(zip(row, column, strict=True))}.values()))
    value, lee = values[shown], np.array([waves[at]["worst_lee"] is True for at in shown])
    x, y, missing = periods[column[shown]], heights[row[shown]], np.isnan(value)
    labelled = False
    if max(len(periods), len(heights)) <= _MOST_CELLS and len(shown) >= len(periods) * len(heights) / 4:
        cells = np.full((len(heights), len(periods)), np.nan)
        cells[row[shown], column[shown]] = value
        ax.pcolormesh(_edges(periods), _edges(heights), cells, cmap=colours, norm=norm, ec="white", lw=0.5)
        if missing.any():
            gaps = np.full_like(cells, np.nan)
            gaps[row[shown][missing], column[shown][missing]] = 0
            ax.pcolormesh(_edges(periods), _edges(heights), gaps, cmap=ListedColormap(["#BBBBBB"]), ec="white", lw=0.5)
        if labelled := max(len(periods), len(heights)) <= _MOST_LABELLED:
            ax.set_xticks(periods, [f"{each:.3g}" for each in periods])
            ax.set_yticks(heights, [f"{each:.3g}" for each in heights])
    else:
        ax.scatter(x[~missing], y[~missing], c=value[~missing], cmap=colours, norm=norm, ec="#444444", lw=0.4)
    if labelled:
        size = "x-small" if len(periods) > 7 else "small"
        form = "+" * (quantity == "margin") + f".{_decimals(value, quantity)}f"
        for at in np.flatnonzero(~missing):
            red, green, blue, _ = colours(norm(value[at]))
            ink = "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 else "white"
            ax.text(
                x[at], y[at], format(value[at], form) + "†" * bool(lee[at]), ha="center", va="center", c=ink, size=size
            )
    elif lee.any():
        ax.plot(x[lee], y[lee], linestyle="none", marker="|", color="black")
    cross: dict[str, Any] = {"linestyle": "none", "marker": "x", "color": "black"}
    ax.plot(x[missing], y[missing], **cross)
    keys = ["×: no tertiary result"] * bool(missing.any()) + [f"{'†' if labelled else '|'}: in the lee"] * bool(
        lee.any()
    )
    regular = waves[0]["kind"] == "regular"
    period, height = ("period T", "wave height H") if regular else ("peak period Tp", "significant height Hs")
    ax.set(xlabel=("\N{EM SPACE}" * 2).join([f"{period} (s)", *keys]), ylabel=f"{height} (m)")
    ax.grid(False)
    set_title(ax, f"Towards {waves[0]['direction_deg']:g}°; {tertiary_label([each['upwave'] for each in waves])}")
    add_scale(ax, ScalarMappable(norm, colours), _LABELS[quantity])
    return ax


def _colour_scale(values: Floats, quantity: Quantity) -> tuple[Colormap, Normalize]:
    """The warm side is the dangerous side, and white is no change or no margin."""
    known = values[np.isfinite(values)]
    if quantity == "runup":
        return colormaps["cividis"], Normalize(0, known.max(initial=1e-9))
    if quantity == "margin":
        return colormaps["RdBu"], CenteredNorm(0, np.abs(known).max(initial=1e-9))
    return colormaps["PuOr_r"], CenteredNorm(1, np.abs(known - 1).max(initial=0.1))


def _decimals(values: Floats, quantity: Quantity) -> int:
    largest = np.abs(values[np.isfinite(values)]).max(initial=1e-3)
    return 2 if quantity == "amplification" else max(1, 1 - int(np.floor(np.log10(largest))))


def _edges(centres: Floats) -> Floats:
    if len(centres) == 1:
        return centres[0] * np.array([0.9, 1.1])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
