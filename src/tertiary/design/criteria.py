"""What the run-up is judged by: the storm, the fractile and the crest."""

from dataclasses import dataclass
from typing import Any

from tertiary import checks
from tertiary.errors import ParameterError


@dataclass(frozen=True)
class Criteria:
    storm_duration: float = 10_800.0
    """s."""
    fractile: float = 0.9
    """The share of storms that stay below the design level."""
    asymmetry: float | None = None
    """A class rule's factor on the water's elevation, in place of the second-order crest."""

    @classmethod
    def checked(cls, storm_duration: Any, share: Any, factor: Any) -> "Criteria":
        return cls(
            checks.positive_number("storm_duration", storm_duration),
            fractile("fractile", share),
            None if factor is None else asymmetry("asymmetry", factor),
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
