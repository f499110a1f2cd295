"""Run-up round the waterline, and the plan that says where that is."""

import math
from collections import Counter
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.design.flags import IN_GAP
from tertiary.design.outcome import WaveOutcome, outcome_at
from tertiary.plots.choice import one_wave
from tertiary.plots.outline import closed_rings, draw_gaps, draw_hull, heading, middle_of, name_bodies, stations
from tertiary.plots.style import (
    BLUE,
    GREY,
    HULL_POINT,
    LINEAR,
    NO_ANSWER,
    TERTIARY,
    VERMILION,
    WORST,
    axes_or_new,
    finish,
    plain,
    tertiary_label,
    top_legend,
)
from tertiary.results.theories import Theory
from tertiary.results.variables import variable

_MOST_NAMED_GAUGES = 6
_DESIGN, _GAUGE, _GAUGE_NAME = "#6B2D00", "#009E73", "#00664A"
_BETWEEN_RINGS = -1
_NAME_RISES, _DISTANCE_RISE = (11, 21), 10  # typographic points, from a mark to its label


def plot_waterline(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The highest run-up against distance round the waterline, ring after ring, with the freeboard and the lee.

    It is relative to a floating hull, and the most probable maximum in a sea state. The design run-up stands above
    it, and a fixed hull gets the crest estimate where that is valid. `plot_plan` shows where each distance is.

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
    own = one_wave(result, wave)
    outcome, (order, distance) = outcome_at(own), _unrolled(own)

    def along(name: str, theory: Theory | None = None) -> Floats:
        return np.where(order == _BETWEEN_RINGS, np.nan, variable(own, name, theory, "waterline").values[order])

    ax = axes_or_new(ax)
    ax.plot(distance, along("relative_maximum", Theory.LINEAR), **LINEAR)
    if (worst := outcome.worst_on_waterline.tertiary).is_known:
        ax.plot(distance, along("relative_maximum"), **TERTIARY, label=tertiary_label(outcome.sea.upwave))
        if np.isfinite(design := along("design_runup")).any():
            ax.plot(distance, design, color=_DESIGN, linewidth=1, label="design run-up")
        ax.plot(distance[order == worst.row][0], worst.runup, **WORST, color=VERMILION)
    else:
        ax.plot([], [], linestyle="none", label=NO_ANSWER)
    if not outcome.floating and (valid := along("crest_valid") == 1).any():
        crest = np.where(valid, along("crest"), np.nan)
        ax.plot(distance, crest, color=VERMILION, linestyle=":", label="crest estimate, where valid")
    deck = along("local_freeboard")
    if len(heights := np.unique(deck[np.isfinite(deck)])):
        label = f"freeboard, {heights[0]:.3g} m" if len(heights) == 1 else "deck line"
        ax.plot(distance, deck, color="black", linewidth=1, label=label)
    if (lee := along("lee") == 1).any():
        ax.fill_between(distance, 0, 1, lee, transform=ax.get_xaxis_transform(), color="#00000014", lw=0, label="lee")
    _mark_rings(ax, outcome, order, distance)

    ax.set_xlim(0, distance[-1])
    xlabel = "distance round the waterline (m)"
    if _BETWEEN_RINGS in order:
        xlabel = "distance round the waterline, ring after ring (m)"
    ylabel = "highest relative run-up (m)" if outcome.floating else "highest run-up (m)"
    finish(ax, plain(outcome.name), xlabel, ylabel, legend=False)
    top_legend(ax, columns=2, rows=3)
    return ax


def _mark_rings(ax: Axes, outcome: WaveOutcome, order: Integers, distance: Floats) -> None:
    """A line between one ring and the next, and under several bodies their names."""
    for join in distance[order == _BETWEEN_RINGS]:
        ax.axvline(join, color=GREY, linewidth=0.8)
    if len(outcome.bodies) == 1:
        return
    for body in outcome.bodies:
        own = distance[(order != _BETWEEN_RINGS) & (outcome.places.body[order] == body.name)]
        place: dict[str, Any] = {"transform": ax.get_xaxis_transform(), "ha": "center", "va": "bottom"}
        ax.text((own[0] + own[-1]) / 2, 0.01, plain(body.name, 14), **place, size="small", parse_math=False)


def plot_plan(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The waterline in the case's axes: its lee, gauges, points, gaps and worst point, and distances round it.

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
    own = one_wave(result, wave)
    outcome, points, (order, distance) = outcome_at(own), stations(own), _unrolled(own)
    ax = axes_or_new(ax)
    draw_hull(ax, [points[ring] for ring in closed_rings(own)], face="#E8EAED", edge=GREY)
    is_exposed = (order != _BETWEEN_RINGS) & ~own["waterline_lee"].values[order]
    is_exposed &= [IN_GAP not in outcome.flags_at(row) for row in order]
    exposed = np.where(is_exposed, points[order], complex(np.nan, np.nan))
    ax.plot(exposed.real, exposed.imag, color="black", linewidth=2, label="weather side")
    draw_gaps(ax, own)
    name_bodies(ax, own, points)
    _mark_distances(ax, own, order, distance)
    _mark_places(ax, outcome)
    _mark_worst(ax, outcome)
    ax.margins(0.22, 0.45)
    ax.set_aspect("equal", adjustable="datalim")
    _draw_arrow(ax, own, "sea" if outcome.sea.is_spread else "waves")
    finish(ax, "Plan, with distances round the waterline (m)", "x (m)", "y (m)", from_zero=False, legend=False)
    ax.legend(fontsize="small", loc="upper center", ncols=3, edgecolor="none", columnspacing=1, handletextpad=0.4)
    return ax


def _mark_worst(ax: Axes, outcome: WaveOutcome) -> None:
    if outcome.worst.tertiary.is_known:
        worst, colour, words = outcome.worst.tertiary, VERMILION, ("least margin", "highest run-up")
    else:
        worst, colour, words = outcome.worst.linear, BLUE, ("least linear margin", "highest linear run-up")
    ax.plot(worst.x, worst.y, **WORST, color=colour, label=words[0] if math.isfinite(worst.margin) else words[1])


def _draw_arrow(ax: Axes, wave: xr.Dataset, text: str) -> None:
    """In the lower corner that the waves come from, and never upside down."""
    turn = wave["direction_deg"].item() % 360
    shape = "rarrow"
    if 90 < turn <= 270:
        shape, turn = "larrow", turn - 180
    box = {"boxstyle": f"{shape},pad=0.25", "facecolor": "white", "edgecolor": GREY}
    corner, offset = ((0, 0), (27, 27)) if heading(wave).real > -0.1 else ((1, 0), (-27, 27))
    style: dict[str, Any] = {"rotation": turn, "ha": "center", "va": "center", "fontsize": "small", "bbox": box}
    ax.annotate(text, corner, offset, "axes fraction", "offset points", **style)


def _unrolled(wave: xr.Dataset) -> tuple[Integers, Floats]:
    """Stations in order round every ring, with a mark between rings, and the distance gone at each."""
    points, own = stations(wave), wave["waterline_distance"].values
    orders, distances, start = [], [], 0.0
    for ring in closed_rings(wave):
        length = own[ring[-2]] + abs(points[ring[-1]] - points[ring[-2]])
        orders.append(np.append(ring, _BETWEEN_RINGS))
        distances.append(start + np.append(own[ring[:-1]], [length, length]))
        start += length
    return np.concatenate(orders)[:-1], np.concatenate(distances)[:-1]


def _mark_distances(ax: Axes, wave: xr.Dataset, order: Integers, distance: Floats) -> None:
    """Labelled on the hull's side of the line, which leaves the water to the gauges."""
    on_ring = order != _BETWEEN_RINGS
    points, distance = stations(wave)[order[on_ring]], distance[on_ring]
    marks = np.asarray(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, distance[-1]))
    reach = distance[-1] / 100
    for mark in marks[marks < 0.95 * distance[-1]]:
        at = int(np.searchsorted(distance, mark, side="right")) - 1
        step = points[at + 1] - points[at]
        point = _point_at(mark, distance, points)
        inwards = 1j * step / abs(step)
        # At a corner, go along the bisector, which keeps the label off both sides.
        chord = _point_at(mark + reach, distance, points) - _point_at(mark - reach, distance, points)
        if len(np.unique(wave["waterline_ring"])) == 1 and abs(chord) > reach / 4:
            inwards = 2j * reach * chord / abs(chord) / max(abs(chord), reach)
        ax.annotate(
            f"{mark:g}",
            (point.real, point.imag),
            (13 * inwards.real, _DISTANCE_RISE * inwards.imag),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize="x-small",
            color="#444444",
        )
        ax.plot(point.real, point.imag, ".", color="#444444", markersize=4)


def _point_at(along: float, distance: Floats, points: Complexes) -> complex:
    return complex(np.interp(along % distance[-1], distance, points))


def _mark_places(ax: Axes, outcome: WaveOutcome) -> None:
    """The gauges and the hulls' points, with their names if they are few."""
    places = outcome.places
    ax.plot(places.x[places.gauges], places.y[places.gauges], "o", color=_GAUGE, ms=5, zorder=4, label="gauge")
    if len(places.hull_points):
        ax.plot(places.x[places.hull_points], places.y[places.hull_points], **HULL_POINT, label="point")
    rows = np.concatenate([places.gauges, places.hull_points])
    if len(rows) > _MOST_NAMED_GAUGES:
        rows = places.hull_points[:_MOST_NAMED_GAUGES]

    points = places.x + 1j * places.y
    named: Counter[tuple[int, bool]] = Counter()
    for row in rows[np.argsort(places.x[rows], kind="stable")]:
        waterline = points[places.stations[places.body[places.stations] == places.body[row]]]
        away = points[row] - middle_of(waterline)
        if abs(away.real) / np.ptp(waterline.real) > abs(away.imag) / np.ptp(waterline.imag):
            # Towards the hull, since there is little room beyond its ends.
            offset, align = ((-7, 0), "right") if away.real > 0 else ((7, 0), "left")
        else:
            # Neighbours along a side take turns at two heights, so that their names do not collide.
            side = 1 if away.imag >= 0 else -1
            on_hull = len(places.hull_points) > 0 and row in places.gauges  # which leaves the water to the points
            rise = _NAME_RISES[named[side, on_hull] % 2]
            offset, align = (0, -side * (rise + _DISTANCE_RISE) if on_hull else side * rise), "center"
            named[side, on_hull] += 1
        ax.annotate(
            plain(places.name[row], 16),
            (places.x[row], places.y[row]),
            offset,
            textcoords="offset points",
            ha=align,
            va="center",
            fontsize="small",
            color=_GAUGE_NAME if row in places.gauges else "black",
            parse_math=False,
            usetex=False,
        )
