"""What is read from a scatter diagram, and the keys that say how to read it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from tertiary.errors import InputError, ParameterError


@dataclass(frozen=True)
class SeaState:
    """A row, or a cell of a matrix. `parameters` has `hs`, then its period, then what else the row gives."""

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
            f"{place}: the diagram {cause}, and the kinds of period differ by up to 40 %. Say which it gives: add "
            'period_type = "tp" (peak), "tz" (zero-crossing), "te" (energy) or "tm01" (mean) to the [[waves]] table.',
            "path",
        )

    def refuse_matrix_keys(self, path: Path) -> None:
        for key in ("matrix_rows", "matrix_labels"):
            if getattr(self, key):
                raise ParameterError(f"{key} is for a matrix, and {path} has a row for each sea state. Remove it.", key)


def refuse_grouped_counts(counts: Iterable[tuple[str, str]]) -> None:
    """Refuse counts, each given with its place, that are whole but for some such as 1.310, which may be 1310."""
    filled = [(place, cell) for place, cell in counts if re.search("[1-9]", cell)]
    others = [(place, cell) for place, cell in filled if not re.fullmatch(r"\d{1,3}", cell)]
    if 0 < len(others) < len(filled) and all(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) for _, cell in others):
        if abs(sum(float(cell.replace(",", ".")) for _, cell in filled) - 100) < 0.01:
            return  # percentages
        place, cell = others[0]
        raise InputError(
            f"{place}: the count {cell!r} could be {cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}. Remove "
            "the thousands separators, or give every count the same number of decimals."
        )
