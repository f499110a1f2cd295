"""The deck's height above the still water: one number, or a line along the hull in its own axes."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError

MAX_DECK_POINTS = 2000
_DECK_SLACK = 0.02  # of the hull's length, by which a deck line may fall short
_UNSEEN_DIP = 0.01  # of the freeboard

DeckLine = tuple[tuple[float, float], ...]


def freeboard_at(deck: float | DeckLine | None, x: Floats) -> Floats:
    """NaN without a deck. A deck line keeps its end values beyond its ends, and its lower one at a step."""
    if not isinstance(deck, tuple):
        return np.full(len(x), deck or np.nan)
    along, height = np.transpose(deck)
    nudge = 1e-9 * np.ptp(along)
    before, after = np.interp(x - nudge, along, height), np.interp(x + nudge, along, height)
    return np.minimum(before, after).round(6)


def deck_notices(deck: float | DeckLine | None, stations_x: Floats) -> Iterator[Notice]:
    """Tell where a deck line and the waterline's stations do not fit each other."""
    if not isinstance(deck, tuple):
        return
    x = np.sort(stations_x)
    start, end = deck[0][0], deck[-1][0]
    stern, bow = x[0], x[-1]
    if max(start - stern, bow - end) > _DECK_SLACK * (bow - stern):
        yield Notice(
            "short_deck_line",
            f"The deck line runs from x = {start:g} to {end:g} m, and the hull from {stern:.4g} to {bow:.4g} m. "
            "Beyond its ends the freeboard keeps its last value. Give it in the hull's axes, from end to end.",
        )
    corners = np.array(deck)
    corner_x, corner_height = corners[(corners[:, 0] > stern) & (corners[:, 0] < bow)].T
    seen, after = freeboard_at(deck, x), np.searchsorted(x, corner_x)
    dip = np.minimum(seen[after - 1], seen[after]) - corner_height
    if np.any(dip > _UNSEEN_DIP * corner_height):
        yield Notice(
            "deck_between_stations",
            f"At x = {corner_x[dip.argmax()]:g} m the deck line is {dip.max():.2g} m lower than at the "
            "waterline's stations on either side, so the least margin may miss it. Put a gauge on the hull there, "
            "and read its margin.",
        )


def freeboard(key: str, value: Any) -> float | DeckLine:
    """One height, or a deck line of (x, height) with x ascending. Two points at one x make a step."""
    if not isinstance(value, list | tuple) and np.ndim(value) == 0:
        return checks.positive_number(key, value)
    if len(value) > MAX_DECK_POINTS:
        raise ParameterError(f"{key} has {len(value):,} points, and the limit is {MAX_DECK_POINTS:,}. Keep fewer.", key)
    if len(value) < 2 or not all(isinstance(point, list | tuple | np.ndarray) for point in value):
        raise ParameterError(
            f"{key} must be one number, or a deck line of two or more points such as [[-50, 4], [50, 6]], "
            f"not {value!r:.60}.",
            key,
        )
    points = [_deck_point(key, number, point) for number, point in enumerate(value, 1)]
    _check_order(key, [x for x, _ in points])
    return tuple(points if points[0][0] < points[-1][0] else reversed(points))


def _deck_point(key: str, number: int, point: Any) -> tuple[float, float]:
    label = f"point {number} of {key}"
    if len(point) != 2:
        raise ParameterError(f"{label} must be two numbers, [x, height], not {point!r:.60}.", key)
    x, height = (checks.number(f"each item of {label}", item) for item in point)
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
