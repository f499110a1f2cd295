"""The hull from the side: the deck line, and the design run-up along it."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.plots.choice import one_wave
from tertiary.plots.style import BLUE, LINEAR, NO_ANSWER, TERTIARY, VERMILION, WORST, axes_or_new, finish, plain
from tertiary.results.long_term import ReturnValue
from tertiary.results.outcomes import OK, Outcome, outcomes_of

_OVER = "#A4161A"


def plot_deck(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The deck line and the design run-up against x, linear beside tertiary. At each x it is of the worse side.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax, wave
        As for `plot_rao`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    (own,) = outcomes_of(one_wave(result, wave))
    if not own.has_design:
        raise InputError("This result is of an earlier release, and has no design run-up. Solve the case again.")
    return draw_wave_at_deck(own, axes_or_new(ax))


def draw_wave_at_deck(wave: Outcome, ax: Axes) -> Axes:
    heights = wave["waterline_design_runup_linear"], wave["waterline_design_runup"]
    worst = wave["worst_design_station" if wave.status == OK else "worst_design_station_linear"]
    return _draw(ax, wave, heights, worst, plain(wave.name, 80))


def draw_return_value_at_deck(value: ReturnValue, ax: Axes) -> Axes:
    linear, tertiary = (value.values["design_runup" + theory][: value.stations] for theory in ("_linear", ""))
    title = f"{plain(value.name, 50)}: once in {value.years:g} year{'s' * (value.years != 1)}"
    return _draw(ax, value.states[0], (linear, tertiary), value.worst, title)


def _draw(ax: Axes, wave: Outcome, heights: tuple[Floats, Floats], worst: int, title: str) -> Axes:
    deck, answered = wave["waterline_local_freeboard"], bool(np.isfinite(heights[1]).any())
    along, (linear, tertiary, low) = _from_the_side(wave, np.array([*heights, -deck]))
    ax.plot(along, linear, **LINEAR)
    if answered:
        ax.plot(along, tertiary, **TERTIARY, label="tertiary")
    else:
        ax.plot([], [], linestyle="none", label=NO_ANSWER)
    x, height = wave["waterline_x"][worst], heights[answered][worst]
    label = f"highest, {height:#.3g} m"
    if np.isfinite(deck).all():
        ax.fill_between(along, -low, color="#E8EAED", linewidth=0, zorder=0)
        ax.plot(along, -low, color="black", label="deck")
        shown = tertiary if answered else linear
        ax.fill_between(along, -low, shown, shown > -low, interpolate=True, color=_OVER, alpha=0.22, linewidth=0)
        ax.plot([x, x], [deck[worst], height], color="black", linewidth=0.8, linestyle=":")
        label = f"least {'linear ' * (not answered)}margin, {deck[worst] - height:+#.3g} m"
    ax.plot(x, height, **WORST, color=VERMILION if answered else BLUE, label=label)
    finish(ax, title, "x (m)", f"design {'relative ' * (wave['floating'] is True)}run-up (m)", legend=False)
    ax.margins(x=0.02)
    ax.set_ylim(0, 1.32 * ax.dataLim.y1)
    ax.legend(fontsize="small", loc="upper center", ncols=4, edgecolor="none", columnspacing=1, handletextpad=0.4)
    return ax


def _from_the_side(wave: Outcome, values: Floats) -> tuple[Floats, Floats]:
    """The stations' distinct x, and the greatest of each row of `values` where the waterline crosses that x."""
    ring, x = wave["waterline_ring"], wave["waterline_x"]
    x = np.round(x / np.ptp(x), 7) * np.ptp(x)
    along = np.unique(x)
    highest = np.full((len(values), len(along)), np.nan)
    for own in (np.flatnonzero(ring == number) for number in np.unique(ring)):
        for start, end in zip(own, np.roll(own, -1), strict=True):
            span = (along >= min(x[start], x[end])) & (along <= max(x[start], x[end]))
            part = (along[span] - x[start]) / (x[end] - x[start] or 1)
            between = values[:, [start]] + part * (values[:, [end]] - values[:, [start]])
            highest[:, span] = np.fmax(highest[:, span], between)
    return along, highest
