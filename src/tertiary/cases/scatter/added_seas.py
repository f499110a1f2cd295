"""A diagram's sea states with those of a fitted tail."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from tertiary.cases.periods import PERIOD_TYPES, peak_over_mean
from tertiary.cases.scatter.series import LENGTH_UNKNOWN
from tertiary.cases.scatter.states import Diagram, TableSea
from tertiary.climate import Tail
from tertiary.climate.quadrature import Seas
from tertiary.climate.tail import Recorded, extended
from tertiary.errors import InputError, Notice, ParameterError
from tertiary.sea import Jonswap

_USUAL_YEARS = 100.0  # served even if it is not asked for, so that a stored result can give it


def with_tail(diagram: Diagram, path: Path, gamma: float, return_periods: tuple[float, ...]) -> Diagram:
    states = diagram.states
    if states[0].weight is None:
        raise ParameterError(
            f"a tail is fitted to how often each sea state occurs, and {path} has no counts. Add a column of them, or "
            "give a series in time.",
            "tail",
        )
    period = next(key for key in states[0].parameters if key in PERIOD_TYPES)
    seas = Seas(*np.array([[state.parameters["hs"], state.parameters[period]] for state in states]).T)
    if (is_no_sea := (seas.hs <= 0) | (seas.period <= 0)).any():
        raise InputError(f"{states[int(is_no_sea.argmax())].place}: Hs and the period must be greater than 0.")
    directions = [state.parameters.get("direction_deg", np.nan) for state in states]
    recorded = Recorded(
        seas,
        hs_from=np.array([state.hs_from for state in states], dtype=float),
        sector=np.unique(directions, return_inverse=True)[1],
        probability=np.array([state.weight for state in states], dtype=float),
    )
    checked_gamma = Jonswap(seas.hs[0], seas.period[0], gamma).gamma
    peak_over_period = 1.0 if period == "tp" else peak_over_mean(period, checked_gamma)
    try:
        longer = extended(recorded, period, peak_over_period, max((*return_periods, _USUAL_YEARS)))
    except InputError as error:
        raise ParameterError(f"in {path}, {error}", "tail") from None
    added = [
        TableSea(f"the tail of {path}", states[like].parameters | {"hs": hs, period: seconds}, None, added=True)
        for hs, seconds, like in zip(longer.added.hs.tolist(), longer.added.period.tolist(), longer.like, strict=True)
    ]
    weighted = zip([*states, *added], longer.probability.tolist(), strict=True)
    still_true = [each for each in diagram.site.notices if each.code != LENGTH_UNKNOWN.code]
    site = replace(
        diagram.site,
        tail=longer.tail,
        facts=diagram.site.facts | _facts(longer.tail, len(added)),
        notices=(*still_true, *(Notice(each.code, f"{path}: {each.message}") for each in longer.notices)),
    )
    return Diagram(_merged([replace(state, weight=weight) for state, weight in weighted]), site).normalised()


def _merged(states: list[TableSea]) -> list[TableSea]:
    """An added sea may happen to be a row that never occurred, and then takes its place."""
    return list({tuple(state.parameters.items()): state for state in states}.values())


def _facts(tail: Tail, added: int) -> dict[str, str]:
    heights, periods = tail.heights, tail.periods
    third = f"location {heights.location:.2f} m" if heights.factor == 1 else f"a factor of {heights.factor:.3g}"
    return {
        "law of Hs": (
            f"Weibull with scale {heights.scale:.3g} m, shape {heights.shape:.3g} and {third}, fitted above "
            f"{tail.fitted_from:g} m and used above {tail.used_from:g} m"
        ),
        f"law of {tail.period_type.capitalize()}": (
            f"lognormal with the mean logarithm {periods.offset:.3f} + {periods.slope:.3f} Hs^{periods.power:g} and a "
            f"standard deviation of {periods.scatter:.3f} / Hs^{periods.narrowing:.2f}"
        ),
        f"{tail.years:g}-year Hs": f"{heights.return_value(tail.years):.3g} m, for three hours",
        "added seas": f"{added:,}, up to an Hs of {tail.highest:.3g} m",
    }
