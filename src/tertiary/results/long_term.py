"""Return values of the run-up, from the sea states of a scatter diagram."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice
from tertiary.results.outcomes import NOT_CONVERGED, OK, Outcome
from tertiary.results.return_levels import Crests, return_level

_TELLING_SHARE = 0.1  # of the crests that pass the level: a flag of these sea states is a flag of the level
_TELLING_CHANGE = 0.01
_TRIAL_AMPLIFICATION = 1.5  # about the most that a long-crested sea gives before it breaks
_NEAR_PERIOD, _NEAR_DIRECTION = 0.05, 15.0


@dataclass(frozen=True, eq=False)
class ReturnValue:
    """Of one climate and return period."""

    states: Sequence[Outcome]
    """The sea states that occur."""
    years: float
    values: dict[str, np.ndarray]
    """At the waterline's stations and then at the gauges."""
    shares: Floats
    """(states, points): each sea state's part in the crests that pass the design run-up."""
    amplified: Floats
    """The design run-up, were the sea states that have no tertiary result amplified by `trial`."""
    trial: float

    @property
    def name(self) -> str:
        return _climate_name(self.states[0])

    @property
    def stations(self) -> int:
        return len(self.states[0]["waterline_x"])

    @cached_property
    def worst(self) -> int:
        """The station with the least design margin; without a freeboard, the highest design run-up."""
        answered = np.isfinite(self.values["design_runup"][: self.stations]).any()
        return self.worst_linear if not answered else self._worst("design_runup")

    @property
    def worst_linear(self) -> int:
        return self._worst("design_runup_linear")

    def _worst(self, name: str) -> int:
        height, deck = (self.values[key][: self.stations] for key in (name, "local_freeboard"))
        excess = np.nan_to_num(height - np.nan_to_num(deck), nan=-np.inf)
        # Of points that are equal but for round-off, as on a symmetric hull, always take the first.
        return int(np.argmax(excess >= excess.max() - 1e-5 * np.nanmax(height, initial=0)))

    @property
    def place(self) -> tuple[float, float]:
        """x and y of the worst station."""
        return self.states[0]["waterline_x"][self.worst].item(), self.states[0]["waterline_y"][self.worst].item()

    def at_worst(self, name: str) -> float:
        """A linear value is taken at linear theory's own worst point."""
        return float(self.values[name][self.worst_linear if name.endswith("_linear") else self.worst])

    def contributors(self, point: int, most: int) -> list[tuple[Outcome, float]]:
        order = np.argsort(-self.shares[:, point], kind="stable")[:most]
        shares = self.shares[order, point]
        return [(self.states[at], float(own)) for at, own in zip(order, shares, strict=True) if own > shares[0] / 200]

    def codes(self, point: int) -> list[str]:
        """The warnings of the sea states that govern this point."""
        shares: dict[str, float] = {}
        for at in np.flatnonzero(self.shares[:, point] > 1e-3 / len(self.states)):
            for code in self._codes[at]:
                shares[code] = shares.get(code, 0) + self.shares[at, point]
        return [code for code, share in shares.items() if share > _TELLING_SHARE]

    @cached_property
    def _codes(self) -> list[list[str]]:
        return [each.codes for each in self.states]

    @cached_property
    def notices(self) -> list[Notice]:
        return [*self._without_tertiary(), *self._at_the_edge()]

    def _without_tertiary(self) -> Iterator[Notice]:
        lost = [at for at, each in enumerate(self.states) if each.status != OK]
        if not lost:
            return
        lost.sort(key=lambda at: -self.shares[at, : self.stations].max())
        names = f"{self.states[lost[0]]['wave']}{f' and {len(lost) - 1} more' * (len(lost) > 1)}"
        text = f"{len(lost)} of the {len(self.states)} sea states of {self.name} have no tertiary result ({names})"
        remedy = "Raise `max_iterations`, or check them in a basin."
        if len(lost) == len(self.states):
            yield Notice("long_term_incomplete", f"{text}, so its return values are linear only. {remedy}")
            return
        text += ", and enter its return values with their linear one."
        height, deck = self.values["design_runup"][: self.stations], self.values["local_freeboard"][: self.stations]
        loss = np.max(self.amplified[: self.stations] - np.nan_to_num(deck)) - np.max(height - np.nan_to_num(deck))
        trial = f"With {self.trial:.2g} times that, the {self.years:g}-year"
        if loss > _TELLING_CHANGE * height[self.worst]:
            message = f"{text} {trial} design run-up would be {loss:.2g} m higher, so take it as too low. {remedy}"
            yield Notice("long_term_incomplete", message)
        else:
            yield Notice("long_term_stand_in", f"{text} {trial} design run-up would change by under 1 %.")

    def _at_the_edge(self) -> Iterator[Notice]:
        """The level cannot be told if it is set by sea states above which the diagram has none."""
        height, period, direction = (
            np.array([each[name] for each in self.states]) for name in ("wave_height", "peak_period", "direction_deg")
        )
        share, edge = self.shares[:, self.worst], 0.0
        for at in np.flatnonzero(share > 1e-4):
            near = np.abs(period / period[at] - 1) < _NEAR_PERIOD
            near &= np.abs((direction - direction[at] + 180) % 360 - 180) < _NEAR_DIRECTION
            edge += share[at] * (height[near].max() <= height[at] * (1 + 1e-6))
        if edge > 0.5:
            yield Notice(
                "short_climate",
                f"{100 * edge:.0f} % of the crests that pass the {self.years:g}-year level of {self.name} come from "
                "the highest Hs that the diagram has at their period. If the site has rarer and higher seas, the level "
                "is too low. Extend the diagram, as from a fitted distribution of Hs.",
            )


@dataclass(frozen=True)
class LongTerm:
    values: Sequence[ReturnValue]
    gaps: Sequence[Notice]
    """For each climate that has no return values, the reason."""

    def __bool__(self) -> bool:
        return bool(self.values or self.gaps)

    @property
    def longest(self) -> list[ReturnValue]:
        """Of each climate, the value with the longest return period; the least margin first."""
        last = {value.name: value for value in sorted(self.values, key=lambda value: value.years)}

        def severity(value: ReturnValue) -> tuple[int, float]:
            figures = [value.at_worst("design_margin"), -value.at_worst("design_runup"), 0]
            return next((rank, figure) for rank, figure in enumerate(figures) if math.isfinite(figure))

        return sorted(last.values(), key=severity)

    @property
    def notices(self) -> list[Notice]:
        """Each kind once for each climate, from the longest return period that has it."""
        in_turn = sorted(self.values, key=lambda value: value.years)
        found = {(value.name, notice.code): notice for value in in_turn for notice in value.notices}
        minor = [(name, "long_term_stand_in") for name, code in found if code == "long_term_incomplete"]
        return [*self.gaps, *(notice for key, notice in found.items() if key not in minor)]

    @property
    def grouped_notices(self) -> dict[Notice, list[str]]:
        """In the form of the waves' warnings, with no wave named."""
        return {notice: [] for notice in self.notices}


def long_term_of(outcomes: Sequence[Outcome], years: Sequence[float] | None = None) -> LongTerm:
    """For each climate among the waves. `years` are by default those that its case asks for."""
    climates: dict[str, list[Outcome]] = {}
    for each in outcomes:
        if each.values.get("climate") and each.occurs:
            climates.setdefault(_climate_name(each), []).append(each)
    values, gaps = list[ReturnValue](), []
    for name, states in climates.items():
        periods = years or max((json.loads(each.values.get("return_periods", "[]")) for each in states), key=len)
        if periods and (cause := _why_none(states)):
            gaps.append(Notice("no_long_term", f"{name} has no return values, because {cause}"))
        elif periods:
            values += _return_values(states, periods)
    return LongTerm(values, gaps)


def _climate_name(state: Outcome) -> str:
    return " / ".join(filter(None, (state.case, state["climate"])))


def _why_none(states: Sequence[Outcome]) -> str:
    if lacking := [each for each in states if each.status not in (OK, NOT_CONVERGED)]:
        return (
            f"{len(lacking)} of its {len(states)} sea states, such as {lacking[0]['wave']}, have no result at all. "
            "Put that right, and run the batch again."
        )
    if abs((total := sum(each["probability"] for each in states)) - 1) > 1e-6:
        return f"the probabilities of its sea states add up to {total:.6g}. Give the result of the whole diagram."
    return ""


def _at_points(state: Outcome, name: str) -> np.ndarray:
    return np.concatenate([state[f"waterline_{name}"], state[name]])


def _crests(states: Sequence[Outcome], tertiary: bool) -> Crests:
    """Linear theory stands in for a sea state that has no tertiary result.

    Each design run-up tells how far crests stand above their first harmonic. Second-order waves go as its square.
    An `asymmetry` is taken in proportion, and so is a set-down, which is on the safe side.
    """
    theories = ["" if tertiary and each.status == OK else "_linear" for each in states]
    height, period, level, design = (
        np.array([_at_points(each, name + theory) for each, theory in zip(states, theories, strict=True)])
        for name in ("relative_significant_height", "relative_zero_crossing_period", "fractile_level", "design_runup")
    )
    level, design = (np.where(level == 0, 1, each) for each in (level, design))
    ratio = design / level
    factor = ratio if math.isfinite(states[0]["asymmetry"]) else np.minimum(ratio, 1)
    return Crests((height / 4) ** 2, period, factor, (ratio - factor) / level)


def _return_values(states: Sequence[Outcome], periods: Sequence[float]) -> Iterator[ReturnValue]:
    probability, lost = np.array([each["probability"] for each in states]), np.array([s.status != OK for s in states])
    theories = {"_linear": _crests(states, tertiary=False), "": _crests(states, tertiary=True)}
    trial = max([_TRIAL_AMPLIFICATION, *(each["amplification"] for each in states if each.status == OK)])
    raised = replace(theories[""], variance=theories[""].variance * np.where(lost, trial**2, 1)[:, None])
    lee, valid, methods = (
        np.array([_at_points(each, name) for each in states]) for name in ("lee", "design_valid", "design_method")
    )
    deck = _at_points(states[0], "local_freeboard")
    for years in periods:
        values = {"local_freeboard": deck}
        for theory, crests in theories.items():
            unknown = np.nan if not theory and lost.all() else 0
            first = return_level(Crests(crests.variance, crests.period), probability, years)[0] + unknown
            design, shares = return_level(crests, probability, years)
            found = {"runup": first, "design_runup": design + unknown, "design_margin": deck - design + unknown}
            values |= {name + theory: value for name, value in found.items()}
        amplified = return_level(raised, probability, years)[0] if lost.any() else design
        complete = ~(amplified > (1 + _TELLING_CHANGE) * design) & ~lost.all()
        values |= {
            "design_method": np.take_along_axis(methods, shares.argmax(axis=0)[None], axis=0)[0],
            "design_valid": (np.sum(shares * valid, axis=0) >= 1 - _TELLING_SHARE) & complete,
            "lee": np.sum(shares * lee, axis=0) > 0.5,
            "complete": complete,
        }
        yield ReturnValue(states, float(years), values, shares, amplified, trial)
