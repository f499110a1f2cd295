"""A study's pictures. Colour tells linear from tertiary, and the marker tells the gauge."""

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from tertiary.convergence.study import NOT_CONVERGED, NOT_TESTED, Change, Study, least_converged
from tertiary.convergence.variants import REFINEMENTS, UNITS, UPWAVE, shown
from tertiary.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LINEAR: dict[str, Any] = {"color": "#0072B2", "markerfacecolor": "white"}
_TERTIARY: dict[str, Any] = {"color": "#D55E00"}
_MARKERS = "os^Dv<"


def plot_refinements(study: Study, ax: "Axes | None" = None, *, wave: str | None = None) -> "Axes":
    """Draw how each refinement changes the design run-up and each gauge's run-up, against the tolerance.

    Parameters
    ----------
    study
        What `converge_case` returned.
    ax
        The axes to draw on. By default a new pyplot figure is made.
    wave
        The wave's name. The default is the first that was studied.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    gauges, title = _gauges(study, wave)
    ax = ax or _new_axes()
    limit = 100 * study.tolerance
    band = ax.axhspan(-limit, limit, color="grey", alpha=0.18, linewidth=0)
    ax.axhline(0, color="grey", linewidth=0.8)
    offsets = 0.11 * (np.arange(len(gauges)) - (len(gauges) - 1) / 2)
    first = {change.varied: change for changes in gauges for change in changes}
    refinements = [varied for varied in REFINEMENTS if varied in first]
    for changes, marker, offset in zip(gauges, _MARKERS, offsets, strict=False):
        own = [change for change in changes if change.varied != UPWAVE]
        x = [refinements.index(change.varied) + offset for change in own]
        ax.plot(x, [100 * change.linear for change in own], marker, markersize=8, **_LINEAR)
        ax.plot(x, [100 * change.tertiary for change in own], marker, markersize=5, **_TERTIARY)
    ax.set_xticks(range(len(refinements)), [_tick(varied, first[varied]) for varied in refinements], size=7)
    ax.set_xlim(-0.5, len(refinements) - 0.5)
    reach = 1.1 * max(1.2 * limit, *np.abs(ax.get_ylim()))  # with room for a marker at the edge
    ax.set_ylim(-reach, reach)
    ax.set_ylabel("change of run-up (%)")
    _finish(ax, f"{title}: refinements", gauges, ("none", "none"), [(band, f"tolerance, {limit:g} %")])
    return ax


def plot_upwave(study: Study, ax: "Axes | None" = None, *, wave: str | None = None) -> "Axes":
    """Draw the design run-up and each gauge's run-up at half, once and twice the case's `upwave`.

    Parameters
    ----------
    study, ax, wave
        As for `plot_refinements`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    gauges, title = _gauges(study, wave)
    ax = ax or _new_axes()
    for changes, marker in zip(gauges, _MARKERS, strict=False):
        half, twice = (change for change in changes if change.varied == UPWAVE)
        distances = half.setting_before * np.array([0.5, 1, 2])
        runup = [half.tertiary_after, half.tertiary_before, twice.tertiary_after]
        ax.plot(distances, [half.linear_before] * 3, marker=marker, linestyle="--", **_LINEAR)
        ax.plot(distances, runup, marker=marker, markersize=5, **_TERTIARY)
    notes = [
        half.status if math.isnan(runup[0]) else "",
        NOT_CONVERGED if math.isnan(runup[1]) else "as given",
        twice.status if math.isnan(runup[2]) else "",
    ]
    ax.set_xscale("log")
    ax.set_xticks(distances, [f"{x:.5g}\n{note}" for x, note in zip(distances, notes, strict=True)], size="small")
    ax.minorticks_off()
    ax.set_xlim(distances[0] / 1.25, distances[-1] * 1.25)
    ax.set_ylim(0, 1.08 * ax.get_ylim()[1])
    ax.set_xlabel("upwave (m)")
    ax.set_ylabel("run-up (m)")
    _finish(ax, f"{title}: upwave (physics, not error)", gauges, ("--", "-"), [])
    return ax


def _new_axes() -> "Axes":
    import matplotlib.pyplot as plt

    return plt.subplots(layout="constrained")[1]


def _short(name: str, width: int) -> str:
    return name if len(name) <= width else f"{name[: width // 2]}…{name[-(width // 2) + 1 :]}"


def _gauges(study: Study, wave: str | None) -> tuple[list[list[Change]], str]:
    """The changes of as many of the wave's gauges as there are markers, and a title for them."""
    if wave is None:
        wave = study.waves[0]
    elif wave not in study.waves:
        raise InputError(f"wave must be one of {', '.join(map(repr, study.waves))}, not {wave!r}.")
    every = [changes for changes in study.by_gauge() if changes[0].wave == wave]
    drawn = least_converged(every, len(_MARKERS))
    title = _short(wave, 40)
    return drawn, title if len(drawn) == len(every) else f"{title}, worst {len(drawn)} of {len(every)}"


def _tick(varied: str, change: Change) -> str:
    if change.status == NOT_TESTED:
        return f"{varied}\n{NOT_TESTED}"
    before, after = shown(change.setting_before), shown(change.setting_after)
    unit = "" if UNITS[varied] == varied else UNITS[varied]
    lines = [varied, before, f"→ {after}", *textwrap.wrap(unit, 10)]
    if math.isnan(change.tertiary):
        lines.append(NOT_CONVERGED)
    return "\n".join(lines)


def _finish(
    ax: "Axes", title: str, gauges: list[list[Change]], lines: tuple[Any, Any], extra: list[tuple[Any, str]]
) -> None:
    from matplotlib.lines import Line2D

    entries = [
        (Line2D([], [], marker="o", linestyle=lines[0], **_LINEAR), "linear"),
        (Line2D([], [], marker="o", linestyle=lines[1], **_TERTIARY), "tertiary"),
        *extra,
    ]
    for changes, marker in zip(gauges, _MARKERS, strict=False):
        label = _short(changes[0].label, 32)
        if changes[0].is_design:
            label = f"design run-up at the\n{label}"
        entries.append((Line2D([], [], marker=marker, linestyle="none", color="0.3"), label))
    handles, labels = zip(*entries, strict=True)
    legend = ax.legend(handles, [""] * len(labels), fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    # Set afterwards, since a legend drops a name that starts with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)
    # A solve that did not converge is marked where it belongs.
    codes = dict.fromkeys(code for change in gauges[0] for code in change.warnings if code != "not_converged")
    if codes:
        title += "\n" + textwrap.fill(f"warnings: {', '.join(codes)}", 60)
    ax.set_title(title, parse_math=False, fontsize="medium")
    ax.grid(axis="y", alpha=0.3)
