"""What is read from a scatter diagram, and the keys that say how to read it."""

from dataclasses import dataclass
from pathlib import Path

from tertiary.errors import ParameterError


@dataclass(frozen=True)
class SeaState:
    """A row, or a cell of a matrix. `parameters` has `hs`, then `tp` or `tz`, then what else the row gives."""

    place: str
    parameters: dict[str, float]
    weight: float | None


@dataclass(frozen=True)
class Reading:
    """The keys of a [[waves]] table that settle what the file leaves open."""

    period_type: str | None = None
    matrix_rows: str | None = None
    matrix_labels: str | None = None

    def period(self, named: set[str], place: str) -> str:
        """Which of "tp" and "tz" the periods are, given those that the file names."""
        if self.period_type and named and self.period_type not in named:
            raise ParameterError(
                f'period_type is "{self.period_type}", and {place} names {min(named).capitalize()}. '
                "Correct the key, or remove it.",
                "period_type",
            )
        if self.period_type or len(named) == 1:
            return self.period_type or min(named)
        raise ParameterError(
            f"{place}: the diagram names {'both' if named else 'neither'} the peak period Tp "
            f"{'and' if named else 'nor'} the zero-crossing period Tz, and they differ by about 30 %. "
            'Say which it gives: add period_type = "tp" or period_type = "tz" to the [[waves]] table.',
            "path",
        )

    def refuse_matrix_keys(self, path: Path) -> None:
        for key in ("matrix_rows", "matrix_labels"):
            if getattr(self, key):
                raise ParameterError(f"{key} is for a matrix, and {path} has a row for each sea state. Remove it.", key)
