"""The limiting Hs over direction and period."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.plots.choice import position, require_choice, require_result
from tertiary.plots.polar import finish_polar, polar_or_new
from tertiary.plots.style import VERMILION, axes_or_new, finish, plain
from tertiary.results.limiting import FOUND, limiting_status, limits_of, lowest_limit
from tertiary.results.outcomes import Outcome, outcomes_of

Against = Literal["direction", "period"]

_MOST_CURVES = 5
_WIDEST_GAP = 90.001  # degrees; nothing is known of the directions in a wider one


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
    if not (limits := limits_of(outcomes_of(result))):
        raise InputError("This result has no limiting Hs. Run its case with `limiting_hs = true` in [statistics].")
    group = (lowest_limit(limits) or limits[0])["group"] if group is None else group
    position(group, [each["group"] for each in limits], "group")
    ax = polar_or_new(ax) if against == "direction" else axes_or_new(ax)
    return draw_limiting([each for each in limits if each["group"] == group], ax, against)


def draw_limiting(limits: Sequence[Outcome], ax: Axes, against: Against) -> Axes:
    """Of many curves, the lowest and a few others are drawn. Of waves that share a point, the lowest is."""
    polar, regular = against == "direction", limits[0]["kind"] == "regular"
    curves: dict[float, dict[float, Outcome]] = {}
    for each in sorted(limits, key=_lowness, reverse=True):
        direction, period = round(each["direction_deg"] % 360, 3), float(f"{each['peak_period']:.5g}")
        curves.setdefault(period if polar else direction, {})[direction if polar else period] = each
    lowest = min(curves, key=lambda key: min(map(_lowness, curves[key].values())))
    keys = sorted(curves)
    if len(keys) > _MOST_CURVES:
        keys = sorted(
            {lowest, *(keys[at] for at in np.linspace(0, len(keys) - 1, _MOST_CURVES - 1).round().astype(int))}
        )
    heights = [
        each[name] for key in keys for each in curves[key].values() for name in ("limiting_hs", "limiting_hs_linear")
    ]
    top = 1.15 * max(filter(np.isfinite, heights), default=1)

    marks: dict[str, list[tuple[float, float]]] = {}
    others = iter(colormaps["viridis"](np.linspace(0, 0.85, max(len(keys) - 1, 1))))
    for key in keys:
        places, waves = np.array(sorted(curves[key])), [curves[key][place] for place in sorted(curves[key])]
        colour = VERMILION if key == lowest else next(others)
        label = f"{'T' if regular else 'Tp'} {key:.3g} s" if polar else f"towards {key:.4g}°"
        linear, tertiary = (np.array([each["limiting_hs" + theory] for each in waves]) for theory in ("_linear", ""))
        for values, style in ((linear, {"ls": "--", "lw": 0.9}), (tertiary, {"label": label})):
            ax.plot(*(_round_the_circle(places, values) if polar else (places, values)), color=colour, **style)
        places = np.radians(places) if polar else places
        found = np.array([limiting_status(each) == FOUND for each in waves])
        ax.plot(places, linear, "_", color=colour, markersize=5)
        ax.plot(places[found], tertiary[found], "o", color=colour, markersize=3.5)
        for at in np.flatnonzero(~found):
            status = limiting_status(waves[at])
            kind = "uncertain" if np.isfinite(tertiary[at]) else "not reached" if status == "not_reached" else "unknown"
            marks.setdefault(kind, []).append((places[at], {"uncertain": tertiary[at], "unknown": 0}.get(kind, top)))
    ax.plot([], [], color="black", ls="--", lw=0.9, label="linear")
    for kind, points in marks.items():
        mark: dict[str, Any] = {"marker": {"uncertain": "o", "unknown": "x"}.get(kind, "^"), "mfc": "white", "ms": 4.5}
        ax.plot(*np.transpose(points), **mark, color="black", ls="none", clip_on=False, label=kind, zorder=3)

    height = "limiting height" if regular else "limiting Hs"
    name = plain(" / ".join(filter(None, (limits[0].case, limits[0]["group"]))), 26)
    title = f"{name}: {height}" + f", {len(keys)} of {len(curves)} curves" * (len(keys) < len(curves))
    if polar:
        ax.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1.1, 1.05), edgecolor="none", handlelength=1.5)
        return finish_polar(ax, limits[0], title, top, "m", 292.5)
    finish(ax, title, "period T (s)" if regular else "peak period Tp (s)", f"{height} (m)", legend=False)
    ax.set_ylim(0, top)
    ax.legend(fontsize="small", loc="lower center", ncols=3, edgecolor="none", columnspacing=1, borderaxespad=0.8)
    return ax


def _lowness(wave: Outcome) -> tuple[int, float]:
    """A limit that is unknown comes first, as it may be the lowest."""
    if np.isfinite(wave["limiting_hs"]):
        return 1, wave["limiting_hs"]
    return (2 if limiting_status(wave) == "not_reached" else 0), 0


def _round_the_circle(degrees: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Arcs from each direction to the next, in radians."""
    ends = np.append(degrees[1:], degrees[0] + 360)
    later = np.where(ends - degrees > _WIDEST_GAP, np.nan, np.roll(values, -1))
    return np.radians(np.linspace(degrees, ends, 12).T.ravel()), np.linspace(values, later, 12).T.ravel()
