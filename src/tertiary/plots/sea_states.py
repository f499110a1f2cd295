"""Maps over wave height and period."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import CenteredNorm, Colormap, ListedColormap, Normalize

from tertiary.arrays import Floats
from tertiary.design.outcome import OK, WaveOutcome, outcomes_of, worst_first
from tertiary.design.return_value import ReturnValue
from tertiary.design.words import towards
from tertiary.errors import InputError
from tertiary.plots.choice import Results, require_choice, require_design, side_by_side
from tertiary.plots.style import GREY, add_scale, axes_or_new, plain, set_title, tertiary_label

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
_LEAST_FILLED = 0.25  # likewise, the share of a grid's cells that they must fill
_MOST_LABELLED = 12
_LUMINANCE = (0.3, 0.59, 0.11)  # of red, green and blue (ITU-R BT.601)


@dataclass(frozen=True)
class _Cell:
    period: float
    height: float
    value: float
    """NaN without a tertiary result."""
    lee: bool = False
    occurs: bool = True
    added: bool = False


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
    waves = [each for each in waves if each.sea.kind != "regular"] or waves
    if direction_deg is None:
        direction_deg = waves[0].sea.direction_deg
    if not (own := [each for each in waves if np.isclose(each.sea.direction_deg, direction_deg)]):
        present = ", ".join(f"{each:g}" for each in np.unique([each.sea.direction_deg for each in waves]))
        raise InputError(f"No sea state travels towards {direction_deg:g}°. `direction_deg` may be {present}.")
    if quantity.startswith("design"):
        require_design(own[0])
    if quantity.endswith("margin") and np.isnan([each.worst.linear.margin for each in own]).all():
        raise InputError("This result has no margin. Solve it again with a `freeboard`.")
    return draw_sea_states(own, axes_or_new(ax), quantity)


def draw_sea_states(waves: Sequence[WaveOutcome], ax: Axes, quantity: Quantity) -> Axes:
    """`waves` come from one direction."""
    # The last in a cell is shown, so a wave with no answer is never hidden behind one that has.
    waves = sorted(waves, key=lambda each: (not each.occurs, each.status == OK, each.severity), reverse=True)
    cells = {_place(wave): _cell(wave, quantity) for wave in waves}
    _draw_map(ax, list(cells.values()), quantity, regular=waves[0].sea.kind == "regular")
    spreads = {towards(each.sea) for each in waves}
    heading = spreads.pop() if len(spreads) == 1 else f"towards {waves[0].sea.direction_deg:.4g}°"
    upwave = [each.sea.upwave for each in waves if np.isfinite(each.sea.upwave)]
    set_title(ax, f"{heading.capitalize()}; {tertiary_label(upwave)}")
    return ax


def draw_contributions(value: ReturnValue, ax: Axes) -> Axes:
    """Which heights and periods give the crests that pass a return value at its worst point, from all directions."""
    worst = value.worst.tertiary if value.worst.tertiary.is_known else value.worst.linear
    percent: dict[tuple[float, float], float] = {}
    for state, share in zip(value.states, value.shares[:, worst.row], strict=True):
        percent[_place(state)] = percent.get(_place(state), 0) + 100 * share
    recorded = {_place(state) for state in value.states if not state.facts.added}
    cells = [_Cell(*place, total, added=place not in recorded) for place, total in percent.items()]
    _draw_map(ax, cells, "share", regular=False)
    set_title(ax, f"{plain(value.name, 22)}: what makes the {value.years:g}-year level")
    return ax


def _place(wave: WaveOutcome) -> tuple[float, float]:
    """Period and height, without their round-off."""
    return float(f"{wave.sea.period:.6g}"), float(f"{wave.sea.height:.6g}")


def _cell(wave: WaveOutcome, quantity: Quantity) -> _Cell:
    worst = (wave.worst if quantity.startswith("design") else wave.worst_first_harmonic).tertiary
    if quantity == "amplification":
        value = wave.amplification
    else:
        value = worst.margin if quantity.endswith("margin") else worst.runup
    return _Cell(*_place(wave), value if wave.status == OK else np.nan, worst.lee, wave.occurs, wave.facts.added)


def _draw_map(ax: Axes, cells: Sequence[_Cell], quantity: str, regular: bool) -> None:
    """Seas that never occur get no colour, unless there are no others."""
    coloured = [cell for cell in cells if cell.occurs] or cells
    norm, colours = _colour_scale(np.array([cell.value for cell in coloured]), quantity)
    scale = ScalarMappable(norm, colours)
    periods, heights = np.unique([cell.period for cell in cells]), np.unique([cell.height for cell in cells])
    longer_side = max(len(periods), len(heights))
    on_grid = longer_side <= _MOST_CELLS and len(cells) >= _LEAST_FILLED * len(periods) * len(heights)
    on_grid = on_grid and not any(cell.added for cell in cells)
    known = [cell for cell in coloured if np.isfinite(cell.value)]
    missing = [cell for cell in cells if np.isnan(cell.value)]
    if on_grid:
        _fill_grid(ax, periods, heights, known, colours, norm)
        if missing:
            _fill_grid(ax, periods, heights, missing, ListedColormap(["#BBBBBB"]), Normalize(0, 1))
    else:
        for added, marker in ((False, "o"), (True, "D")):
            if own := [cell for cell in known if cell.added == added]:
                values = [cell.value for cell in own]
                ax.scatter(*_coordinates(own), c=values, marker=marker, cmap=colours, norm=norm, ec="#444444", lw=0.4)

    keys = []
    if missing:
        ax.plot(*_coordinates(missing), linestyle="none", marker="x", color="black")
        keys.append("×: no tertiary result")
    if on_grid and longer_side <= _MOST_LABELLED:
        ax.set_xticks(periods, [f"{each:.3g}" for each in periods])
        ax.set_yticks(heights, [f"{each:.3g}" for each in heights])
        keys += _write_values(ax, cells, quantity, scale, "x-small" if len(periods) > 7 else "small")
    elif lee := [cell for cell in cells if cell.lee]:
        ax.plot(*_coordinates(lee), linestyle="none", marker="|", color="black")
        keys.append("|: in the lee")
    if any(cell.added for cell in known):
        keys.append("◇: from the fitted tail")

    period, height = ("period T", "wave height H") if regular else ("peak period Tp", "significant height Hs")
    ax.set(xlabel=("\N{EM SPACE}" * 2).join([f"{period} (s)", *keys]), ylabel=f"{height} (m)")
    ax.grid(False)
    add_scale(ax, scale, _LABELS.get(quantity, _SHARE))


def _coordinates(cells: Sequence[_Cell]) -> tuple[list[float], list[float]]:
    return [cell.period for cell in cells], [cell.height for cell in cells]


def _fill_grid(
    ax: Axes, periods: Floats, heights: Floats, cells: Sequence[_Cell], colours: Colormap, norm: Normalize
) -> None:
    grid = np.full((len(heights), len(periods)), np.nan)
    for cell in cells:
        grid[np.searchsorted(heights, cell.height), np.searchsorted(periods, cell.period)] = np.nan_to_num(cell.value)
    ax.pcolormesh(_edges(periods), _edges(heights), grid, cmap=colours, norm=norm, ec="white", lw=0.5)


def _write_values(ax: Axes, cells: Sequence[_Cell], quantity: str, scale: ScalarMappable, size: str) -> list[str]:
    """Write each cell's value in it, and return the keys to the marks that were used."""
    decimals = _decimals(np.array([cell.value for cell in cells]), quantity)
    form = f"+.{decimals}f" if quantity.endswith("margin") else f".{decimals}f"
    keys = set()
    for cell in cells:
        if np.isnan(cell.value):
            continue
        text = format(cell.value, form)
        ink = "black" if np.dot(scale.to_rgba(np.array([cell.value]))[0, :3], _LUMINANCE) > 0.5 else "white"
        if cell.lee:
            text += "†"
            keys.add("†: in the lee")
        if not cell.occurs:
            text, ink = f"({text})", GREY
            keys.add("( ): never occurs")
        ax.text(cell.period, cell.height, "·" if text == "0" else text, ha="center", va="center", c=ink, size=size)
    return sorted(keys, reverse=True)


def _colour_scale(values: Floats, quantity: str) -> tuple[Normalize, Colormap]:
    """The warm side is the dangerous side, and white is no change or no margin."""
    known = values[np.isfinite(values)]
    if quantity.endswith(("runup", "share")):
        return Normalize(0, known.max(initial=1e-9)), colormaps["Oranges" if quantity == "share" else "cividis"]
    if quantity.endswith("margin"):
        return CenteredNorm(0, np.abs(known).max(initial=1e-9)), colormaps["RdBu"]
    return CenteredNorm(1, np.abs(known - 1).max(initial=0.1)), colormaps["PuOr_r"]


def _decimals(values: Floats, quantity: str) -> int:
    largest = np.abs(values[np.isfinite(values)]).max(initial=1e-3)
    return {"amplification": 2, "share": 0}.get(quantity, max(1, 1 - int(np.floor(np.log10(largest)))))


def _edges(centres: Floats) -> Floats:
    if len(centres) == 1:
        return centres[0] * np.array([0.9, 1.1])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
