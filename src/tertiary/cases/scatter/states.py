"""What is read from a scatter diagram, and the keys that say how to read it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from tertiary.cases.periods import PERIOD_TYPES
from tertiary.climate import SiteClimate
from tertiary.errors import ParameterError


@dataclass(frozen=True)
class TableSea:
    """A row, or a cell of a matrix. `parameters` has `hs`, then its period, then what else the row gives."""

    place: str
    parameters: dict[str, float]
    weight: float | None
    hs_from: float | None = None
    """The lower bound of its bin of Hs, where that is known."""
    added: bool = False
    """Whether it is a sea of the tail, which the records do not hold."""


@dataclass(frozen=True)
class Diagram:
    states: list[TableSea]
    site: SiteClimate

    def normalised(self) -> Self:
        """With its weights scaled to sum to 1, if it has any."""
        if self.states[0].weight is None:
            return self
        largest = max(state.weight or 0.0 for state in self.states)  # dividing by it first keeps the sum finite
        weights = [(state.weight or 0.0) / largest for state in self.states]
        total = sum(weights)
        states = [replace(state, weight=weight / total) for state, weight in zip(self.states, weights, strict=True)]
        return replace(self, states=states)


@dataclass(frozen=True)
class ReadingKeys:
    """The keys of a case that settle what the file leaves open."""

    period_type: str | None = None
    matrix_rows: str | None = None
    matrix_labels: str | None = None
    directions: str | None = None
    heading_deg: float | None = None
    has_own_direction: bool = False
    """Whether the [[waves]] table gives direction_deg."""
    hs_bin: float | None = None
    period_bin: float | None = None
    direction_bin_deg: float | None = None

    def period(self, named: set[str], place: str) -> str:
        """Which kind the periods are, given those that the file names."""
        if self.period_type and named and self.period_type not in named:
            raise ParameterError(
                f'period_type is "{self.period_type}", and {place} names {min(named).capitalize()}. '
                "Correct the key, or remove it.",
                "period_type",
            )
        if self.period_type or len(named) == 1:
            return self.period_type or min(named)
        cause = f"names {' and '.join(map(str.capitalize, sorted(named)))}" if named else "does not name its period"
        raise ParameterError(
            f"{place}: the file {cause}, and the kinds of period differ by up to 40 %. Say which it gives: add "
            'period_type = "tp" (peak), "tz" (zero-crossing), "te" (energy) or "tm01" (mean) to the [[waves]] table.',
            "path",
        )

    def period_among(self, columns: set[str], place: str) -> tuple[str, str]:
        """The kind of period to use, and which of the columns, given by their meanings, holds it."""
        named = [kind for kind in PERIOD_TYPES if kind in columns]
        if "period" in columns and (not named or self.period_type not in (None, *named)):
            return self.period(set(), place), "period"
        kind = self.period(set(named), place) if self.period_type else named[0]
        return kind, kind

    def refuse_matrix_keys(self, path: Path) -> None:
        for key in ("matrix_rows", "matrix_labels"):
            if getattr(self, key):
                raise ParameterError(f"{key} is for a matrix, and {path} has a row for each sea state. Remove it.", key)

    def refuse_directions(self, place: Path | str) -> None:
        """For a file that has none."""
        if self.directions not in (None, "none"):
            raise ParameterError(
                f"{place} has no column that is known as the waves' direction. Head it direction, or remove the key.",
                "directions",
            )

    def refuse_series_keys(self, path: Path) -> None:
        for key in ("hs_bin", "period_bin", "direction_bin_deg"):
            if getattr(self, key):
                raise ParameterError(f"{key} is for a series in time, and {path} is a diagram. Remove it.", key)
