"""The limiting Hs over direction and period."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes

from tertiary.arrays import Floats
from tertiary.design.answer import answer_of, lowest_limit
from tertiary.design.limiting import FOUND, NOT_REACHED
from tertiary.design.outcome import WaveOutcome, outcomes_of
from tertiary.design.words import plain_name
from tertiary.errors import InputError
from tertiary.plots.choice import position, require_choice, require_result
from tertiary.plots.polar import finish_polar, polar_or_new
from tertiary.plots.style import VERMILION, axes_or_new, finish, plain
from tertiary.results.theories import Theory

Against = Literal["direction", "period"]

_MOST_CURVES = 5
_WIDEST_GAP = 90.001  # degrees; nothing is known of the directions in a wider one
_ARC_POINTS = 12
_RADIUS_LABELS_DEG = 292.5
_REMARKS = {"uncertain": "o", "not reached": "^", "unknown": "x"}  # with their markers

Curve = dict[float, WaveOutcome]
"""By direction or by period."""


def plot_limiting(
    result: xr.Dataset, ax: Axes | None = None, *, against: Against = "direction", group: str | None = None
) -> Axes:
    """The Hs at which the design margin is zero, for a case with `limiting_hs = true`.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax
        As for `plot_rao`.
    against
        "direction" gives a polar plot with a curve for each period, and "period" a curve for each direction.
    group
        The name of a [[waves]] table. The default is the one with the lowest limit.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    require_choice("against", against, ("direction", "period"))
    require_result(result)
    if not (limits := answer_of(outcomes_of(result)).limits):
        raise InputError("This result has no limiting Hs. Run its case with `limiting_hs = true` in [statistics].")
    if group is None:
        group = (lowest_limit(limits) or limits[0]).sea.group
    position(group, [each.sea.group for each in limits], "group")
    ax = polar_or_new(ax) if against == "direction" else axes_or_new(ax)
    return draw_limiting([each for each in limits if each.sea.group == group], ax, against)


def draw_limiting(limits: Sequence[WaveOutcome], ax: Axes, against: Against) -> Axes:
    """Of many curves, the lowest and a few others are drawn. Of waves that share a point, the lowest is."""
    polar, regular = against == "direction", limits[0].sea.kind == "regular"
    curves = _curves(limits, against)
    lowest = min(curves, key=lambda key: min(map(_lowness, curves[key].values())))
    keys = sorted(curves)
    if len(keys) > _MOST_CURVES:
        evenly = np.linspace(0, len(keys) - 1, _MOST_CURVES - 1).round().astype(int)
        keys = sorted({lowest, *(keys[at] for at in evenly)})
    heights = [wave.limit.height[theory] for key in keys for wave in curves[key].values() for theory in Theory]
    top = 1.15 * max(filter(np.isfinite, heights), default=1)

    colours = iter(colormaps["viridis"](np.linspace(0, 0.85, max(len(keys) - 1, 1))))
    period = "T" if regular else "Tp"
    for key in keys:
        label = f"{period} {key:.3g} s" if polar else f"towards {key:.4g}°"
        _draw_curve(ax, curves[key], polar, VERMILION if key == lowest else next(colours), label)
    ax.plot([], [], color="black", linestyle="--", linewidth=0.9, label="linear")
    _mark_doubts(ax, [curves[key] for key in keys], polar, top)

    height = "limiting height" if regular else "limiting Hs"
    title = f"{plain(plain_name(limits[0]), 26)}: {height}"
    if len(keys) < len(curves):
        title += f", {len(keys)} of {len(curves)} curves"
    if polar:
        ax.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1.1, 1.05), edgecolor="none", handlelength=1.5)
        return finish_polar(ax, limits[0].places, title, top, "m", _RADIUS_LABELS_DEG)
    finish(ax, title, "period T (s)" if regular else "peak period Tp (s)", f"{height} (m)", legend=False)
    ax.set_ylim(0, top)
    ax.legend(fontsize="small", loc="lower center", ncols=3, edgecolor="none", columnspacing=1, borderaxespad=0.8)
    return ax


def _curves(limits: Sequence[WaveOutcome], against: Against) -> dict[float, Curve]:
    """One against direction for each period, or the other way round."""
    curves: dict[float, Curve] = {}
    for wave in sorted(limits, key=_lowness, reverse=True):
        direction, period = round(wave.sea.direction_deg % 360, 3), float(f"{wave.sea.period:.5g}")
        key, place = (period, direction) if against == "direction" else (direction, period)
        curves.setdefault(key, {})[place] = wave
    return curves


def _draw_curve(ax: Axes, curve: Curve, polar: bool, colour: Any, label: str) -> None:
    places = np.array(sorted(curve))
    limits = [curve[place].limit for place in places]
    linear, tertiary = (np.array([limit.height[theory] for limit in limits]) for theory in Theory)
    for values, style in ((linear, {"linestyle": "--", "linewidth": 0.9}), (tertiary, {"label": label})):
        line = _round_the_circle(places, values) if polar else (places, values)
        ax.plot(*line, color=colour, **style)
    if polar:
        places = np.radians(places)
    found = np.array([limit.status == FOUND for limit in limits])
    ax.plot(places, linear, "_", color=colour, markersize=5)
    ax.plot(places[found], tertiary[found], "o", color=colour, markersize=3.5)


def _mark_doubts(ax: Axes, curves: Sequence[Curve], polar: bool, top: float) -> None:
    """A limit that is not reached is marked at the top, and an unknown one at zero."""
    points: dict[str, list[tuple[float, float]]] = {}
    for place, wave in (item for curve in curves for item in curve.items()):
        if wave.limit.status == FOUND:
            continue
        remark, height = "uncertain", wave.limit.height.tertiary
        if np.isnan(height):
            remark, height = ("not reached", top) if wave.limit.status == NOT_REACHED else ("unknown", 0.0)
        points.setdefault(remark, []).append((np.radians(place) if polar else place, height))
    for remark, own in points.items():
        mark: dict[str, Any] = {"marker": _REMARKS[remark], "markerfacecolor": "white", "markersize": 4.5}
        ax.plot(*np.transpose(own), **mark, color="black", linestyle="none", clip_on=False, label=remark, zorder=3)


def _lowness(wave: WaveOutcome) -> tuple[int, float]:
    """A limit that is unknown comes first, as it may be the lowest."""
    if np.isfinite(height := wave.limit.height.tertiary):
        return 1, height
    return (2 if wave.limit.status == NOT_REACHED else 0), 0


def _round_the_circle(degrees: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Arcs from each direction to the next, in radians."""
    ends = np.append(degrees[1:], degrees[0] + 360)
    later = np.where(ends - degrees > _WIDEST_GAP, np.nan, np.roll(values, -1))
    angles, radii = np.linspace(degrees, ends, _ARC_POINTS), np.linspace(values, later, _ARC_POINTS)
    return np.radians(angles.T.ravel()), radii.T.ravel()
