"""Return values against their return period."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from tertiary.plots.style import LINEAR, NO_ANSWER, TERTIARY, finish, plain
from tertiary.results.long_term import ReturnValue


def draw_return_values(values: Sequence[ReturnValue], ax: Axes) -> Axes:
    """Of one climate, at the worst point of the longest return period."""
    values = sorted(values, key=lambda value: value.years)
    last, point = values[-1], values[-1].worst
    # Exponents on a plain axis: a logarithmic one starts matplotlib's formula parser, which is slow.
    places = np.log10([value.years for value in values])
    linear, tertiary = (
        [value.values["design_runup" + theory][point] for value in values] for theory in ("_linear", "")
    )
    ax.plot(places, linear, **LINEAR, marker="o", markersize=4, markerfacecolor="white")
    label = "tertiary" if last.values["complete"][point] else "tertiary, at least"
    ax.plot(places, tertiary, **TERTIARY, marker="o", ms=4, label=label if np.isfinite(tertiary[0]) else NO_ANSWER)
    if np.isfinite(deck := last.values["local_freeboard"][point]):
        ax.plot(places[[0, -1]], [deck] * 2, color="black", linewidth=1, label="deck")
    named = [0]
    for at in range(1, len(places)):
        named += [at] * bool(places[at] - places[named[-1]] > 0.08 * np.ptp(places))
    ax.set_xticks(places[named], [f"{values[at].years:g}" for at in named])
    x, y = (round(each, 6) + 0.0 for each in last.place)
    return finish(ax, f"{plain(last.name, 28)}: at [{x:.3g}, {y:.3g}]", "return period (years)", "design run-up (m)")
