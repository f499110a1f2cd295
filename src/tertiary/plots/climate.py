"""The laws of a site's high seas, drawn over the records that they were fitted to."""

import numpy as np
from matplotlib.axes import Axes

from tertiary.climate import SiteClimate, Tail
from tertiary.climate.laws import shortest_peak_period
from tertiary.files.times import HOUR, YEAR
from tertiary.plots.style import BLUE, GREY, GRID, VERMILION, finish

_HOURS_A_YEAR = YEAR / HOUR
_POINTS = 100
_NINE_IN_TEN = 1.645  # standard deviations to either side
_MOST_TICKS = 9


def draw_tail(site: SiteClimate, ax: Axes) -> Axes:
    """How often each Hs is passed, for a site that has a tail."""
    tail = _tail_of(site)
    # Exponents on a plain axis: a logarithmic one starts matplotlib's formula parser, which is slow.
    recorded = np.log10([each.exceedance * _HOURS_A_YEAR for each in tail.recorded])
    hs = np.linspace(tail.fitted_from, max(tail.highest, tail.heights.return_value(tail.years)), _POINTS)
    fitted = np.log10(np.maximum(tail.heights.exceedance(hs) * _HOURS_A_YEAR, np.finfo(float).tiny))
    ax.plot([each.lower for each in tail.recorded], recorded, "o", color=BLUE, markersize=4, label="records")
    ax.plot(hs, fitted, color=VERMILION, label="Weibull law")
    _shade_where_used(tail, ax, float(hs[-1]))
    rare = tail.heights.return_value(tail.years)
    place = np.log10(tail.heights.exceedance(np.array(rare)) * _HOURS_A_YEAR)
    ax.plot(rare, place, "D", color="black", markersize=5, label=f"{tail.years:g}-year Hs, {rare:.3g} m")
    highest, lowest = int(np.floor(recorded.max())), int(np.ceil(min(fitted.min(), recorded.min())))
    exponents = range(highest, lowest - 1, -((highest - lowest) // _MOST_TICKS + 1))
    ax.set_xlim(left=0)
    ax.set_yticks(exponents, [np.format_float_positional(10.0**each, trim="-", precision=12) for each in exponents])
    return finish(ax, "The fit to the high seas", "Hs (m)", "hours a year above Hs", from_zero=False)


def draw_periods(site: SiteClimate, ax: Axes) -> Axes:
    """The periods at each Hs, for a site that has a tail."""
    tail = _tail_of(site)
    heights = [each.hs for each in tail.recorded]
    shortest, typical, longest = np.array([each.periods for each in tail.recorded]).T
    ax.vlines(heights, shortest, longest, color=BLUE, linewidth=1, alpha=0.5)
    ax.plot(heights, typical, "o", color=BLUE, markersize=4, label="records: mean and range")
    hs = np.linspace(tail.used_from, tail.highest, _POINTS)
    median, spread = tail.periods.median(hs), np.exp(_NINE_IN_TEN * tail.periods.deviation(hs))
    ax.plot(hs, median, color=VERMILION, label="lognormal law: median and 90 %")
    ax.fill_between(hs, median / spread, median * spread, color=VERMILION, alpha=0.15, linewidth=0)
    every_hs = np.linspace(0, tail.highest, _POINTS)
    steepest = shortest_peak_period(every_hs) / tail.peak_over_period
    ax.plot(every_hs, steepest, color=GREY, linestyle=":", label="limit of steepness")
    ax.set_xlim(left=0)
    finish(ax, "The periods of the high seas", "Hs (m)", f"{tail.period_type.capitalize()} (s)", legend=False)
    ax.legend(fontsize="small", loc="lower right", edgecolor="none")
    return ax


def _shade_where_used(tail: Tail, ax: Axes, highest: float) -> None:
    ax.axvspan(tail.used_from, highest, color=GRID, alpha=0.6, linewidth=0, zorder=0, label="law replaces the counts")


def _tail_of(site: SiteClimate) -> Tail:
    if site.tail is None:
        raise ValueError("the site has no tail to draw")
    return site.tail
