"""A body from the side: its deck line and its points, and the design run-up along it."""

import math

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from tertiary.arrays import Floats, Integers
from tertiary.design.outcome import WaveOutcome, outcome_at
from tertiary.design.places import Places
from tertiary.design.return_value import ReturnValue
from tertiary.design.words import heights_of, sea_in_words
from tertiary.plots.choice import one_wave, position, require_design
from tertiary.plots.style import (
    BLUE,
    HULL_POINT,
    LINEAR,
    NO_ANSWER,
    TERTIARY,
    VERMILION,
    WORST,
    axes_or_new,
    finish,
    plain,
    top_legend,
)
from tertiary.results.digits import counted
from tertiary.results.theories import Theory

_OVER, _HULL = "#A4161A", "#E8EAED"
_MOST_NAMED_POINTS = 6
_SAME_PLACE_DIGITS = 7  # of the body's length: the two sides of a symmetric hull differ by round-off


def plot_deck(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None, body: str | None = None) -> Axes:
    """The deck line and the design run-up against x, linear beside tertiary. At each x it is of the worse side.

    A point on the hull is drawn at its height, with the design run-up there.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax, wave
        As for `plot_rao`.
    body
        One of several bodies. The default is the one with the least margin. One that lies along y is drawn against y.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    outcome = outcome_at(one_wave(result, wave))
    require_design(outcome)
    if body is not None:
        position(body, [each.name for each in outcome.bodies], "body")
    return draw_at_deck(outcome, axes_or_new(ax), body)


def draw_at_deck(source: WaveOutcome | ReturnValue, ax: Axes, body: str | None = None) -> Axes:
    wave = source if isinstance(source, WaveOutcome) else source.states[0]
    places, runup = source.places, source.levels.map(lambda levels: levels.design_runup)
    theory = Theory.TERTIARY if source.worst.tertiary.is_known else Theory.LINEAR
    body = body or source.worst[theory].body
    stations, points = (rows[places.body[rows] == body] for rows in (places.stations, places.hull_points))
    several = len(wave.bodies) > 1
    axis, along = ("y", places.y) if several and _lies_along_y(places, stations) else ("x", places.x)

    # The lowest deck is the greatest of its negative.
    values = np.array([runup.linear, runup.tertiary, runup[theory], -places.freeboard])[:, stations]
    lengthwise, (linear, tertiary, best, below) = _from_the_side(along[stations], places.ring[stations], values)
    ax.plot(lengthwise, linear, **LINEAR)
    if theory is Theory.TERTIARY:
        ax.plot(lengthwise, tertiary, **TERTIARY, label="tertiary")
    else:
        ax.plot([], [], linestyle="none", label=NO_ANSWER)
    if np.isfinite(deck := -below).all():
        ax.fill_between(lengthwise, deck, color=_HULL, linewidth=0, zorder=0)
        ax.plot(lengthwise, deck, color="black", label="deck")
        ax.fill_between(lengthwise, deck, best, best > deck, interpolate=True, color=_OVER, alpha=0.22, linewidth=0)
    colour = VERMILION if theory is Theory.TERTIARY else BLUE
    _draw_points(ax, places, points, along, runup[theory], colour)

    worst = places.worst(runup[theory], places.judged_on(body))
    heights = heights_of([wave])
    label = f"highest, {heights.length(worst.runup)} m"
    if math.isfinite(worst.margin):
        ax.vlines(along[worst.row], worst.freeboard, worst.runup, color="black", linewidth=0.8, linestyle=":")
        margin = "margin" if theory is Theory.TERTIARY else "linear margin"
        label = f"least {margin}, {heights.margin(worst.margin)} m"
    ax.plot(along[worst.row], worst.runup, **WORST, color=colour, label=label)

    title = f"Design run-up on {plain(body, 20)}" if several else "Design run-up"
    title += f" {_subject(source)}"
    moves = next(each.moves for each in wave.bodies if each.name == body)
    finish(ax, title, f"{axis} (m)", "relative run-up (m)" if moves else "run-up (m)", legend=False)
    ax.margins(x=0.02)
    top_legend(ax, columns=5)
    return ax


def _subject(source: WaveOutcome | ReturnValue) -> str:
    if isinstance(source, WaveOutcome):
        return f"in {plain(sea_in_words(source), 70)}"
    return f'once in {counted(source.years, "year")} at "{plain(source.name, 50)}"'


def _lies_along_y(places: Places, stations: Integers) -> bool:
    return bool(np.ptp(places.y[stations]) > np.ptp(places.x[stations]))


def _draw_points(ax: Axes, places: Places, rows: Integers, along: Floats, runup: Floats, colour: str) -> None:
    """Each of the hull's points at its height, joined to the design run-up there."""
    if not len(rows):
        return
    ax.vlines(along[rows], places.freeboard[rows], runup[rows], color="black", linewidth=0.8, linestyle=":")
    ax.plot(along[rows], places.freeboard[rows], **HULL_POINT, label="point, and the run-up there")
    ax.plot(along[rows], runup[rows], "o", color=colour, markersize=4)
    for row in rows[np.argsort(places.freeboard[rows] - runup[rows], kind="stable")][:_MOST_NAMED_POINTS]:
        name, place = plain(places.name[row], 20), (along[row], places.freeboard[row])
        ax.annotate(name, place, (6, 0), textcoords="offset points", va="center", size="small", parse_math=False)


def _from_the_side(x: Floats, ring: Integers, values: Floats) -> tuple[Floats, Floats]:
    """The stations' distinct x, and the greatest of each row of `values` where the waterline crosses that x."""
    x = np.round(x / np.ptp(x), _SAME_PLACE_DIGITS) * np.ptp(x)
    along = np.unique(x)
    highest = np.full((len(values), len(along)), np.nan)
    for own in (np.flatnonzero(ring == number) for number in np.unique(ring)):
        for start, end in zip(own, np.roll(own, -1), strict=True):
            span = (along >= min(x[start], x[end])) & (along <= max(x[start], x[end]))
            part = (along[span] - x[start]) / (x[end] - x[start] or 1)
            between = values[:, [start]] + part * (values[:, [end]] - values[:, [start]])
            highest[:, span] = np.fmax(highest[:, span], between)
    return along, highest
