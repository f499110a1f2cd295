"""What the run-up is judged by: the storm, the fractile, the crest and the deck."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import Notice, ParameterError

MAX_DECK_POINTS = 2000
_DECK_SLACK = 0.02  # of the hull's length, by which a deck line may fall short
_UNSEEN_DIP = 0.01  # of the freeboard

DeckLine = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Criteria:
    storm_duration: float = 10_800.0
    freeboard: float | DeckLine | None = None
    fractile: float = 0.9
    asymmetry: float | None = None

    @classmethod
    def checked(cls, storm_duration: Any, deck: Any, share: Any, factor: Any) -> "Criteria":
        return cls(
            checks.positive_number("storm_duration", storm_duration),
            None if deck is None else freeboard("freeboard", deck),
            fractile("fractile", share),
            None if factor is None else asymmetry("asymmetry", factor),
        )

    def freeboard_at(self, points: Floats) -> Floats:
        """NaN without a freeboard. A deck line keeps its end values beyond its ends, and its lower one at a step."""
        if not isinstance(self.freeboard, tuple):
            return np.full(len(points), self.freeboard or np.nan)
        along, height = np.transpose(self.freeboard)
        nudge = 1e-9 * np.ptp(along)
        return np.min([np.interp(points[:, 0] + side * nudge, along, height) for side in (-1, 1)], axis=0).round(6)

    def deck_notices(self, waterline: Floats) -> Iterator[Notice]:
        """Where the deck line and the `waterline`'s stations (P, 2) do not fit each other."""
        if not isinstance(self.freeboard, tuple):
            return
        (start, _), (end, _), low, high = self.freeboard[0], self.freeboard[-1], *np.sort(waterline[:, 0])[[0, -1]]
        if max(start - low, high - end) > _DECK_SLACK * (high - low):
            yield Notice(
                "short_deck_line",
                f"The deck line runs from x = {start:g} to {end:g} m, and the hull from {low:.4g} to {high:.4g} m. "
                "Beyond its ends the freeboard keeps its last value. Give it in the hull's axes, from end to end.",
            )
        stations, corners = waterline[waterline[:, 0].argsort()], np.array(self.freeboard)
        corners = corners[(corners[:, 0] > low) & (corners[:, 0] < high)]
        seen, after = self.freeboard_at(stations), np.searchsorted(stations[:, 0], corners[:, 0])
        dip = np.minimum(seen[after - 1], seen[after]) - corners[:, 1]
        if np.any(dip > _UNSEEN_DIP * corners[:, 1]):
            yield Notice(
                "deck_between_stations",
                f"At x = {corners[dip.argmax(), 0]:g} m the deck line is {dip.max():.2g} m lower than at the "
                "waterline's stations on either side, so the least margin may miss it. Put a gauge on the hull there, "
                "and read its margin.",
            )


def fractile(key: str, value: Any) -> float:
    if not 0 < (share := checks.number(key, value)) < 1:
        hint = f" For {share:g} % write {share / 100:.10g}." if 1 < share < 100 else ""
        raise ParameterError(
            f"{key} must lie between 0 and 1, and be neither, not {share:g}. It is the share of storms that stay "
            f"below the design level.{hint}",
            key,
        )
    return share


def asymmetry(key: str, value: Any) -> float:
    advice = "It multiplies the water's elevation: for crests 20 % higher write 1.2."
    return checks.within(key, checks.number(key, value), (1, 2), advice)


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
