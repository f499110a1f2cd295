"""Return values against their return period."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from tertiary.design.return_value import ReturnValue
from tertiary.design.words import place_in_words
from tertiary.plots.style import LINEAR, NO_ANSWER, TERTIARY, finish, plain

_LEAST_LABEL_GAP = 0.08  # of the axis


def draw_return_values(values: Sequence[ReturnValue], ax: Axes) -> Axes:
    """Of one climate, at the worst point of the longest return period."""
    values = sorted(values, key=lambda value: value.years)
    longest = values[-1]
    answered = longest.worst.tertiary.is_known
    worst = longest.worst.tertiary if answered else longest.worst.linear
    # Exponents on a plain axis: a logarithmic one starts matplotlib's formula parser, which is slow.
    places = np.log10([value.years for value in values])
    linear = [value.levels.linear.design_runup[worst.row] for value in values]
    tertiary = [value.levels.tertiary.design_runup[worst.row] for value in values]
    ax.plot(places, linear, **LINEAR, marker="o", markersize=4, markerfacecolor="white")
    label = "tertiary" if longest.complete[worst.row] else "tertiary, at least"
    ax.plot(places, tertiary, **TERTIARY, marker="o", markersize=4, label=label if answered else NO_ANSWER)
    if np.isfinite(worst.freeboard):
        label = "the point" if worst.point else "deck"
        ax.plot(places[[0, -1]], [worst.freeboard] * 2, color="black", linewidth=1, label=label)

    named = [0]
    for at in range(1, len(places)):
        if places[at] - places[named[-1]] > _LEAST_LABEL_GAP * np.ptp(places):
            named.append(at)
    ax.set_xticks(places[named], [f"{values[at].years:g}" for at in named])
    wave = longest.states[0]
    title = plain(f"{plain(longest.name, 20)}: at {place_in_words(wave, worst)}")
    ylabel = "design relative run-up (m)" if wave.floating else "design run-up (m)"
    return finish(ax, title, "return period (years)", ylabel)
