"""Numbers as text, to the digits that the model supports. The terminal, pictures and pages share these."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

UNKNOWN = "–"
_FULL_SCALE_M = 0.5  # no basin's wave climbs this high, and any ship's deck is higher


def number(value: float) -> str:
    """Three significant digits."""
    if not math.isfinite(value):
        return UNKNOWN
    return format(value, ".0f" if abs(value) >= 999.5 else "#.3g").rstrip(".")


def given(value: float) -> str:
    """An input or a place: up to four significant digits, with no zeros added and no round-off."""
    if not math.isfinite(value):
        return UNKNOWN
    rounded = float(f"{round(value, 6):.4g}")
    return f"{rounded + 0.0:g}"  # adding zero turns −0 into 0


def percent(share: float, digits: int = 3) -> str:
    """A fraction of 1 in per cent, without the sign %."""
    if not math.isfinite(share):
        return UNKNOWN
    rounded = float(f"{100 * share:.{digits}g}")
    return f"{rounded:g}"


def counted(count: float, noun: str) -> str:
    """As in "1 year" and "100 years"."""
    return f"{count:,g} {noun}" if count == 1 else f"{count:,g} {noun}s"


@dataclass(frozen=True)
class Heights:
    """Writes heights that are read together: in centimetres at full scale, and finer in a basin."""

    decimals: int

    @classmethod
    def like(cls, values: Iterable[float]) -> "Heights":
        """Where nothing but the heights themselves tells the scale."""
        largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
        return cls(2 if largest >= _FULL_SCALE_M else 4)

    def length(self, value: float) -> str:
        return f"{value:.{self.decimals}f}" if math.isfinite(value) else UNKNOWN

    def margin(self, value: float) -> str:
        return f"{value:+.{self.decimals}f}" if math.isfinite(value) else UNKNOWN
