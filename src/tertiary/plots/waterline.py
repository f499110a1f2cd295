"""Run-up round the waterline, and the plan that says where that is."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.plots.choice import one_wave, outcome_at
from tertiary.plots.outline import closed_rings, draw_hull, heading, stations
from tertiary.plots.style import (
    BLUE,
    GREY,
    LINEAR,
    NO_ANSWER,
    TERTIARY,
    VERMILION,
    WORST,
    axes_or_new,
    finish,
    plain,
    tertiary_label,
)

_MOST_NAMED_GAUGES = 6
_DESIGN = "#6B2D00"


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
    order, distance = _unrolled(own)
    floating, converged = "dof" in own.dims, bool(own["converged"])

    def along(name: str) -> Floats:
        return np.where(order >= 0, own[f"waterline_{name}"].values[order], np.nan)

    ax = axes_or_new(ax)
    ax.plot(distance, along("relative_maximum_linear"), **LINEAR)
    if converged:
        ax.plot(distance, along("relative_maximum"), **TERTIARY, label=tertiary_label(own["upwave"].item()))
        if "waterline_design_runup" in own:
            ax.plot(distance, along("design_runup"), color=_DESIGN, linewidth=1, label="design run-up")
        at = np.flatnonzero(order == _worst_station(own))[0]
        ax.plot(distance[at], outcome_at(own).worst("runup"), **WORST, color=VERMILION)
    else:
        ax.plot([], [], linestyle="none", label=NO_ANSWER)
    if not floating and (valid := along("crest_valid") == 1).any():
        crest = np.where(valid, along("crest"), np.nan)
        ax.plot(distance, crest, color=VERMILION, linestyle=":", label="crest estimate, where valid")
    if "waterline_local_freeboard" in own and np.ptp(own["waterline_local_freeboard"].values) > 0:
        ax.plot(distance, along("local_freeboard"), color="black", linewidth=1, label="deck line")
    elif np.isfinite(freeboard := own["freeboard"].item()):
        ax.plot(distance[[0, -1]], [freeboard] * 2, color="black", linewidth=1, label=f"freeboard, {freeboard:g} m")
    if (lee := along("lee") == 1).any():
        ax.fill_between(distance, 0, 1, lee, transform=ax.get_xaxis_transform(), color="#00000014", lw=0, label="lee")
    for join in distance[order < 0]:
        ax.axvline(join, color=GREY, linewidth=0.8)
    ax.set_xlim(0, distance[-1])
    xlabel = "distance round the waterline" + ", ring after ring" * bool((order < 0).any()) + " (m)"
    finish(ax, plain(own["wave"].item()), xlabel, f"highest {'relative ' * floating}run-up (m)", legend=False)
    ax.set_ylim(0, 1.45 * ax.dataLim.y1)
    ax.legend(fontsize="small", loc="upper center", ncols=2, edgecolor="none", columnspacing=1)
    return ax


def plot_plan(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The waterline in the hull's axes: its lee, the gauges, the worst point, and distances round it.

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
    points, (order, distance) = stations(own), _unrolled(own)
    ax = axes_or_new(ax)
    draw_hull(ax, [points[ring] for ring in closed_rings(own)], face="#E8EAED", edge=GREY)
    exposed = np.where((order >= 0) & ~own["waterline_lee"].values[order], points[order], np.nan * (1 + 1j))
    ax.plot(exposed.real, exposed.imag, color="black", linewidth=2, label="weather side")
    _mark_distances(ax, own, order, distance)

    gauges = own["gauge_x"].values + 1j * own["gauge_y"].values
    ax.plot(gauges.real, gauges.imag, "o", color="#009E73", markersize=5, zorder=4, label="gauge")
    if len(gauges) <= _MOST_NAMED_GAUGES:
        _name_gauges(ax, own, gauges)
    worst, converged = points[_worst_station(own)], bool(own["converged"])
    label = "least {}margin" if np.isfinite(own["freeboard"]) else "highest {}run-up"
    label = label.format("linear " * (not converged))
    ax.plot(worst.real, worst.imag, **WORST, color=VERMILION if converged else BLUE, label=label)

    ax.margins(0.22, 0.45)
    ax.set_aspect("equal", adjustable="datalim")
    turn = own["direction_deg"].item() % 360
    backwards = 90 < turn <= 270
    box = {"boxstyle": f"{'l' if backwards else 'r'}arrow,pad=0.25", "facecolor": "white", "edgecolor": GREY}
    style: dict[str, Any] = {"rotation": turn - 180 * backwards, "ha": "center", "va": "center", "fontsize": "small"}
    corner = (0, 0) if heading(own).real > -0.1 else (1, 0)
    ax.annotate(
        "mean" if outcome_at(own).is_spread else "waves",
        corner,
        (27 - 54 * corner[0], 27),
        "axes fraction",
        "offset points",
        bbox=box,
        **style,
    )
    finish(ax, "Plan, with distances round the waterline (m)", "x (m)", "y (m)", from_zero=False, legend=False)
    ax.legend(fontsize="small", loc="upper center", ncols=3, edgecolor="none", columnspacing=1, handletextpad=0.4)
    return ax


def _unrolled(wave: xr.Dataset) -> tuple[Integers, Floats]:
    """Stations in order round every ring, with −1 between rings, and the distance gone at each."""
    points, own = stations(wave), wave["waterline_distance"].values
    orders, distances, start = [], [], 0.0
    for ring in closed_rings(wave):
        length = own[ring[-2]] + abs(points[ring[-1]] - points[ring[-2]])
        orders.append(np.append(ring, -1))
        distances.append(start + np.append(own[ring[:-1]], [length, length]))
        start += length
    return np.concatenate(orders)[:-1], np.concatenate(distances)[:-1]


def _worst_station(wave: xr.Dataset) -> int:
    kind = "" if wave["converged"] else "_linear"
    worst = complex(*(outcome_at(wave).worst(axis + kind) for axis in "xy"))
    return int(np.argmin(np.abs(stations(wave) - worst)))


def _mark_distances(ax: Axes, wave: xr.Dataset, order: Integers, distance: Floats) -> None:
    """Labelled on the hull's side of the line, which leaves the water to the gauges."""
    points, distance = stations(wave)[order[order >= 0]], distance[order >= 0]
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
            (13 * inwards.real, 10 * inwards.imag),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize="x-small",
            color="#444444",
        )
        ax.plot(point.real, point.imag, ".", color="#444444", markersize=4)


def _point_at(along: float, distance: Floats, points: Complexes) -> complex:
    return complex(np.interp(along % distance[-1], distance, points))


def _name_gauges(ax: Axes, wave: xr.Dataset, gauges: Complexes) -> None:
    points = stations(wave)
    centre, size = points.mean(), complex(np.ptp(points.real), np.ptp(points.imag))
    named = {-1.0: 0, 1.0: 0}
    for at in np.argsort(gauges.real):
        away = gauges[at] - centre
        side = np.sign(away.real) if abs(away.real) / size.real > abs(away.imag) / size.imag else 0
        # Neighbours along a side take turns at two heights, so that their names do not collide.
        up = float(np.copysign(1, away.imag))
        offset = (7 * side, 0) if side else (0, up * (11 + 10 * (named[up] % 2)))
        named[up] += not side
        ax.annotate(
            plain(wave["gauge"].values[at], 16),
            (gauges[at].real, gauges[at].imag),
            offset,
            textcoords="offset points",
            ha={-1: "right", 0: "center", 1: "left"}[int(side)],
            va="center",
            fontsize="small",
            color="#00664A",
            parse_math=False,
            usetex=False,
        )
