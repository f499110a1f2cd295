"""The values of [statistics] that set the design answer."""

import itertools
from typing import Any

from tertiary import checks
from tertiary.cases import values
from tertiary.errors import ParameterError

MAX_DECK_POINTS = 2000
MAX_RETURN_PERIODS = 20
RETURN_PERIOD_YEARS = (0.001, 1e6)

DeckLine = tuple[tuple[float, float], ...]


def fractile(key: str, value: Any) -> float:
    if not 0 < (share := values.number(key, value)) < 1:
        hint = f" For {share:g} % write {share / 100:.10g}." if 1 < share < 100 else ""
        raise ParameterError(
            f"{key} must lie between 0 and 1, and be neither, not {share:g}. It is the share of storms that stay "
            f"below the design level.{hint}",
            key,
        )
    return share


def asymmetry(key: str, value: Any) -> float:
    advice = "It multiplies the water's elevation: for crests 20 % higher write 1.2."
    return checks.within(key, values.number(key, value), (1, 2), advice)


def return_periods(key: str, value: Any) -> tuple[float, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    if len(listed) > MAX_RETURN_PERIODS:
        raise ParameterError(
            f"{key} has {len(listed):,} values, and the limit is {MAX_RETURN_PERIODS}. Keep fewer.", key
        )

    def years(key: str, value: Any) -> float:
        return checks.within(key, values.number(key, value), RETURN_PERIOD_YEARS, "Give them in years.")

    return tuple(values.sweep(years)(key, listed)) if listed else ()


def freeboard(key: str, value: Any) -> float | DeckLine:
    """One height, or a deck line of (x, height) with x ascending. Two points at one x make a step."""
    if not isinstance(value, list | tuple):
        return values.positive(key, value)
    if len(value) < 2 or not all(isinstance(point, list | tuple) for point in value):
        raise ParameterError(
            f"{key} must be one number, or a deck line of two or more points such as [[-50, 4], [50, 6]], "
            f"not {values.shown(value)}.",
            key,
        )
    if len(value) > MAX_DECK_POINTS:
        raise ParameterError(f"{key} has {len(value):,} points, and the limit is {MAX_DECK_POINTS:,}. Keep fewer.", key)
    points = [_deck_point(key, number, point) for number, point in enumerate(value, 1)]
    _check_order(key, [x for x, _ in points])
    return tuple(points if points[0][0] < points[-1][0] else reversed(points))


def _deck_point(key: str, number: int, point: Any) -> tuple[float, float]:
    label = f"point {number} of {key}"
    x, height = values.numbers(2, "two numbers, [x, height]")(label, point)
    if height <= 0:
        raise ParameterError(
            f"{label} has a height of {height:g}. Write [x, height], with the deck's height above the still water.", key
        )
    return x, height


def _check_order(key: str, along: list[float]) -> None:
    steps = [after - before for before, after in itertools.pairwise(along)]
    sense = next((1 if step > 0 else -1 for step in steps if step), 0)
    if not sense:
        raise ParameterError(
            f"every point of {key} has x = {along[0]:g}. Write [x, height], from one end of the hull to the other.", key
        )
    for index, step in enumerate(steps):
        if step * sense < 0:
            raise ParameterError(
                f"{key} turns back at point {index + 2}, where x = {along[index + 1]:g}. List the points in order, "
                "from one end of the hull to the other. The line holds for both sides.",
                key,
            )
        if index and not step and not steps[index - 1]:
            raise ParameterError(
                f"{key} has three points at x = {along[index]:g}. Two make a step: remove the other.", key
            )
