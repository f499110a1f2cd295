"""The values of [statistics] that set the design answer."""

from typing import Any

from tertiary import checks
from tertiary.cases import values
from tertiary.design import criteria
from tertiary.design.return_levels import RETURN_PERIOD_YEARS
from tertiary.errors import ParameterError
from tertiary.hull import deck

MAX_RETURN_PERIODS = 20


def fractile(key: str, value: Any) -> float:
    return criteria.fractile(key, values.number(key, value))


def asymmetry(key: str, value: Any) -> float:
    return criteria.asymmetry(key, values.number(key, value))


def freeboard(key: str, value: Any) -> float | deck.DeckLine:
    return deck.freeboard(key, value if isinstance(value, list | tuple) else values.number(key, value))


def return_periods(key: str, value: Any) -> tuple[float, ...]:
    listed = value if isinstance(value, list | tuple) else [value]
    if len(listed) > MAX_RETURN_PERIODS:
        raise ParameterError(
            f"{key} has {len(listed):,} values, and the limit is {MAX_RETURN_PERIODS}. Keep fewer.", key
        )

    def years(key: str, value: Any) -> float:
        return checks.within(key, values.number(key, value), RETURN_PERIOD_YEARS, "Give them in years.")

    return tuple(values.sweep(years)(key, listed)) if listed else ()
