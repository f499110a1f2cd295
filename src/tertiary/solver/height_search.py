"""The search for the height at which the run-up just uses up the freeboard.

The use, ln(run-up / freeboard), is nearly a straight line in ln(height), so secants in those terms find its zero in
two or three trials. They are kept inside a bracket, because a trial that does not converge has no use (NaN). Such a
height counts as too high. Where the run-up steps over the freeboard, as it can when a sea gains a bin, the search ends
just below the step.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tertiary.design.limiting import FOUND, NOT_REACHED

_MOST_TRIALS = 14
_USUAL_SLOPE = 1.15  # the crest and the tertiary effect make the run-up grow a little faster than the height
_LEAST_SLOPE, _GREATEST_SLOPE = 0.5, 5.0
_NARROWEST_BRACKET = 1.02  # between a height that is too low and one that does not converge
_LARGEST_FACTOR = 3  # on the highest height that is too low, when a secant leaves the bracket


@dataclass
class HeightSearch:
    use: Callable[[float], float]
    highest: float
    """No trial goes above this height."""
    accuracy: float
    trials: dict[float, float]
    """The use at each height tried so far, in order."""
    expected_slope: float = _USUAL_SLOPE

    NOT_CONVERGED: ClassVar[str] = "not_converged"

    def run(self, first_guess: float | None) -> tuple[float, str]:
        """The height, or NaN, and the status."""
        guess = first_guess
        for _ in range(_MOST_TRIALS):
            if (height := self._found()) is not None:
                return height, FOUND
            low, high = self._bracket()
            if low >= self.highest:
                return math.nan, NOT_REACHED
            if high < low * (1 + self.accuracy / _GREATEST_SLOPE) or self._is_hopeless(low, high):
                break
            if guess is None or math.isnan(guess):
                guess = self._secant() or high / 2
            if not low < guess < high:
                guess = high / 2 if low == 0 else (low + min(high, _LARGEST_FACTOR * low)) / 2
            height = min(guess, self.highest)
            self.trials[height] = self.use(height)
            guess = None
        low, _ = self._bracket()
        if low > 0 and self._is_passed_above(low):
            return low, FOUND
        return math.nan, self.NOT_CONVERGED

    @property
    def slope(self) -> float:
        """Of the use against ln(height), through the two best trials."""
        solved = self._best_first()
        if len(solved) < 2:
            return self.expected_slope
        (height, use), (other_height, other_use) = solved[:2]
        return float(np.clip((other_use - use) / math.log(other_height / height), _LEAST_SLOPE, _GREATEST_SLOPE))

    def _best_first(self) -> list[tuple[float, float]]:
        solved = [(height, use) for height, use in self.trials.items() if math.isfinite(use)]
        return sorted(solved, key=lambda trial: abs(trial[1]))

    def _found(self) -> float | None:
        return next((height for height, use in self._best_first() if abs(use) < self.accuracy), None)

    def _bracket(self) -> tuple[float, float]:
        """The highest height that is too low, and the lowest above it that is too high."""
        low = max((height for height, use in self.trials.items() if use < 0), default=0.0)
        return low, min((height for height in self.trials if height > low), default=math.inf)

    def _is_passed_above(self, low: float) -> bool:
        """Whether some higher trial converged and passed the freeboard, so that there is a limit between the two."""
        return any(use >= 0 for height, use in self.trials.items() if height > low)

    def _is_hopeless(self, low: float, high: float) -> bool:
        """Whether `high` does not converge, and there is no room for the limit below it."""
        if low == 0 or math.isinf(high) or self._is_passed_above(low):
            return False
        greatest_use = self.trials[low] + _GREATEST_SLOPE * math.log(high / low)
        return greatest_use < 0 or high < _NARROWEST_BRACKET * low

    def _secant(self) -> float | None:
        solved = self._best_first()
        if not solved:
            return None
        height, use = solved[0]
        return height * math.exp(-use / self.slope)
