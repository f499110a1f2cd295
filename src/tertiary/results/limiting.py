"""The limiting sea states among the waves of a run or a batch."""

import math
from collections.abc import Sequence

from tertiary.results.outcomes import Outcome

FOUND = "found"
STATUSES = {
    "breaking": "waves break at this height, so the tertiary limit is uncertain",
    "shallow_water": "the water is too shallow for the model at this height",
    "not_reached": "the water stays below the deck up to the steepest sea that can stand",
    "not_converged": "the iteration did not converge near the limit, which may be below the linear one",
}


def limits_of(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """One wave of each set that differs only in height, solved or not, if its case asks for the limit."""
    found: dict[tuple[str, str], Outcome] = {}
    for each in outcomes:
        family = each.values.get("limiting_family")
        if family and (family == each["wave"] or (each.case, family) not in found):
            found[each.case, family] = each
    tables = {key: at for at, key in enumerate(dict.fromkeys((each.case, each["group"]) for each in found.values()))}
    return sorted(
        found.values(), key=lambda each: (tables[each.case, each["group"]], each["direction_deg"], each["peak_period"])
    )


def limiting_status(wave: Outcome) -> str:
    return str(wave.values.get("limiting_status") or wave.status)


def lowest_limit(limits: Sequence[Outcome]) -> Outcome | None:
    known = (each for each in limits if math.isfinite(each["limiting_hs"]))
    return min(known, key=lambda each: each["limiting_hs"], default=None)


def unknown_limits(limits: Sequence[Outcome]) -> list[Outcome]:
    """Those that may be lower than any that was found."""
    return [each for each in limits if math.isnan(each["limiting_hs"]) and limiting_status(each) != "not_reached"]
