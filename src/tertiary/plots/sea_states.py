"""Maps over wave height and period."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm, Colormap, ListedColormap, Normalize

from tertiary.arrays import Booleans, Floats
from tertiary.errors import InputError
from tertiary.plots.choice import Results, require_choice, side_by_side
from tertiary.plots.style import GREY, add_scale, axes_or_new, plain, set_title, tertiary_label, towards
from tertiary.results.long_term import ReturnValue
from tertiary.results.outcomes import OK, Outcome, outcomes_of, worst_first

Quantity = Literal["amplification", "design_margin", "design_runup", "margin", "runup"]

_LABELS = {
    "amplification": "tertiary over linear run-up (m/m)",
    "design_margin": "design margin (m)",
    "design_runup": "design run-up (m)",
    "margin": "tertiary freeboard margin (m)",
    "runup": "highest tertiary run-up (m)",
}
_SHARE = "share of the crests that pass (%)"
_MOST_CELLS = 30  # along one axis; beyond that the sea states are not on a grid
_MOST_LABELLED = 12


def plot_sea_states(
    result: Results,
    ax: Axes | None = None,
    *,
    quantity: Quantity = "amplification",
    direction_deg: float | None = None,
) -> Axes:
    """A map over Hs and Tp of the worst value round the waterline.

    Where sea states share a cell, it shows the worst. A result with regular waves alone is mapped over H and T.

    Parameters
    ----------
    result, ax
        As for `plot_rao`.
    quantity
        "runup" is the highest run-up, and "amplification" its ratio to the linear one. The others are "margin",
        "design_runup" and "design_margin".
    direction_deg
        The direction of the sea states to show. The default is that of the worst one.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    require_choice("quantity", quantity, _LABELS)
    waves = worst_first(outcomes_of(side_by_side(result)))
    waves = [each for each in waves if each["kind"] != "regular"] or waves
    direction_deg = waves[0]["direction_deg"] if direction_deg is None else direction_deg
    if not (own := [each for each in waves if np.isclose(each["direction_deg"], direction_deg)]):
        present = ", ".join(f"{each:g}" for each in np.unique([each["direction_deg"] for each in waves]))
        raise InputError(f"No sea state travels towards {direction_deg:g}°. `direction_deg` may be {present}.")
    if quantity.startswith("design") and not own[0].has_design:
        raise InputError("This result is of an earlier release, and has no design run-up. Solve the case again.")
    if quantity.endswith("margin") and np.isnan([each["freeboard"] for each in own]).all():
        raise InputError("This result has no margin. Solve it again with a `freeboard`.")
    return draw_sea_states(own, axes_or_new(ax), quantity)


def draw_sea_states(waves: Sequence[Outcome], ax: Axes, quantity: Quantity) -> Axes:
    """`waves` come from one direction."""
    # The last in a cell is shown, so a wave with no answer is never hidden behind one that has.
    waves = sorted(waves, key=lambda each: (not each.occurs, each.status == OK, each.severity), reverse=True)
    variable = quantity if quantity == "amplification" else f"worst_{quantity}"
    values = np.array([each[variable] if each.status == OK else np.nan for each in waves])
    lee = [each["worst_design_lee" if quantity.startswith("design") else "worst_lee"] is True for each in waves]
    _draw_map(ax, waves, values, np.array(lee), quantity)
    spreads = {towards(each) for each in waves}
    heading = spreads.pop() if len(spreads) == 1 else f"towards {waves[0]['direction_deg']:.4g}°"
    set_title(ax, f"{heading.capitalize()}; {tertiary_label([each['upwave'] for each in waves])}")
    return ax


def draw_contributions(value: ReturnValue, ax: Axes) -> Axes:
    """Which heights and periods give the crests that pass a return value at its worst point, from all directions."""
    cells, totals = [_cell(each) for each in value.states], dict[tuple[float, float], float]()
    for cell, share in zip(cells, value.shares[:, value.worst], strict=True):
        totals[cell] = totals.get(cell, 0) + 100 * share
    _draw_map(ax, value.states, np.array([totals[cell] for cell in cells]), np.zeros(len(cells), bool), "share")
    set_title(ax, f"{plain(value.name, 22)}: what makes the {value.years:g}-year level")
    return ax


def _cell(wave: Outcome) -> tuple[float, float]:
    return float(f"{wave['peak_period']:.6g}"), float(f"{wave['wave_height']:.6g}")


def _draw_map(ax: Axes, waves: Sequence[Outcome], values: Floats, lee: Booleans, quantity: str) -> None:
    never = np.array([not each.occurs for each in waves])
    colours, norm = _colour_scale(values if never.all() else values[~never], quantity)
    (periods, column), (heights, row) = (
        np.unique(axis, return_inverse=True) for axis in np.transpose([_cell(each) for each in waves])
    )
    shown = np.array(list({cell: at for at, cell in enumerate(zip(row, column, strict=True))}.values()))
    value, lee, never = values[shown], lee[shown], never[shown]
    shade = np.where(never & ~never.all(), np.nan, value)
    x, y, missing = periods[column[shown]], heights[row[shown]], np.isnan(value)
    labelled = False
    if max(len(periods), len(heights)) <= _MOST_CELLS and len(shown) >= len(periods) * len(heights) / 4:
        cells = np.full((len(heights), len(periods)), np.nan)
        cells[row[shown], column[shown]] = shade
        ax.pcolormesh(_edges(periods), _edges(heights), cells, cmap=colours, norm=norm, ec="white", lw=0.5)
        if missing.any():
            gaps = np.full_like(cells, np.nan)
            gaps[row[shown][missing], column[shown][missing]] = 0
            ax.pcolormesh(_edges(periods), _edges(heights), gaps, cmap=ListedColormap(["#BBBBBB"]), ec="white", lw=0.5)
        if labelled := max(len(periods), len(heights)) <= _MOST_LABELLED:
            ax.set_xticks(periods, [f"{each:.3g}" for each in periods])
            ax.set_yticks(heights, [f"{each:.3g}" for each in heights])
    else:
        ax.scatter(x[~missing], y[~missing], c=shade[~missing], cmap=colours, norm=norm, ec="#444444", lw=0.4)
    if labelled:
        size = "x-small" if len(periods) > 7 else "small"
        form = "+" * quantity.endswith("margin") + f".{_decimals(value, quantity)}f"
        for at in np.flatnonzero(~missing):
            red, green, blue, _ = colours(norm(value[at]))
            ink = "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 else "white"
            text = format(value[at], form) + "†" * bool(lee[at])
            text, ink = (f"({text})", GREY) if never[at] else (text, ink)
            ax.text(x[at], y[at], "·" if text == "0" else text, ha="center", va="center", c=ink, size=size)
    elif lee.any():
        ax.plot(x[lee], y[lee], linestyle="none", marker="|", color="black")
    cross: dict[str, Any] = {"linestyle": "none", "marker": "x", "color": "black"}
    ax.plot(x[missing], y[missing], **cross)
    marks = {"×: no tertiary result": missing, f"{'†' if labelled else '|'}: in the lee": lee}
    keys = [key for key, at in (marks | {"( ): never occurs": never & labelled}).items() if at.any()]
    regular = waves[0]["kind"] == "regular"
    period, height = ("period T", "wave height H") if regular else ("peak period Tp", "significant height Hs")
    ax.set(xlabel=("\N{EM SPACE}" * 2).join([f"{period} (s)", *keys]), ylabel=f"{height} (m)")
    ax.grid(False)
    add_scale(ax, ScalarMappable(norm, colours), _LABELS.get(quantity, _SHARE))


def _colour_scale(values: Floats, quantity: str) -> tuple[Colormap, Normalize]:
    """The warm side is the dangerous side, and white is no change or no margin."""
    known = values[np.isfinite(values)]
    if quantity.endswith(("runup", "share")):
        return colormaps["Oranges" if quantity == "share" else "cividis"], Normalize(0, known.max(initial=1e-9))
    if quantity.endswith("margin"):
        return colormaps["RdBu"], CenteredNorm(0, np.abs(known).max(initial=1e-9))
    return colormaps["PuOr_r"], CenteredNorm(1, np.abs(known - 1).max(initial=0.1))


def _decimals(values: Floats, quantity: str) -> int:
    largest = np.abs(values[np.isfinite(values)]).max(initial=1e-3)
    return {"amplification": 2, "share": 0}.get(quantity, max(1, 1 - int(np.floor(np.log10(largest)))))


def _edges(centres: Floats) -> Floats:
    if len(centres) == 1:
        return centres[0] * np.array([0.9, 1.1])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
