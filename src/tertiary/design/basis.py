"""Which level a verdict is drawn from, and what it is then called."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from tertiary.arrays import Floats
from tertiary.design.levels import Levels


@dataclass(frozen=True)
class Basis:
    runup: Callable[[Levels], Floats]
    margin: Callable[[Levels], Floats]
    runup_quantity: Literal["design_runup", "runup"]
    """As a map of sea states names it, like the next."""
    margin_quantity: Literal["design_margin", "margin"]
    adjective: str
    """Stands before "run-up"."""
    margin_words: str
    caveat: tuple[str, ...] = ()
    """The sentences that must be read before a verdict."""


DESIGN = Basis(
    runup=lambda levels: levels.design_runup,
    margin=lambda levels: levels.design_margin,
    runup_quantity="design_runup",
    margin_quantity="design_margin",
    adjective="design",
    margin_words="design margin",
)
FIRST_HARMONIC = Basis(
    runup=lambda levels: levels.relative_maximum,
    margin=lambda levels: levels.margin,
    runup_quantity="runup",
    margin_quantity="margin",
    adjective="highest",
    margin_words="margin",
    caveat=(
        "This result is of an earlier release, and has no design run-up.",
        "Its figures are of the first harmonic, and in a sea state the most probable maximum.",
        "Real crests stand higher. Solve the case again before you decide a freeboard.",
    ),
)
"""Of a result that holds no design values."""


def common_basis(bases: Iterable[Basis]) -> Basis:
    """For the heads of a table."""
    return DESIGN if DESIGN in bases else FIRST_HARMONIC
