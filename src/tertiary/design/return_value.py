"""The run-up that is passed once in a return period, over the sea states of one climate."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.climate import SiteClimate
from tertiary.design import flags
from tertiary.design.outcome import OK, WaveOutcome
from tertiary.design.places import Places, WorstPoint, severity_of
from tertiary.design.return_levels import Crests, return_level
from tertiary.results.table import Flag
from tertiary.results.theories import ByTheory, Theory

TELLING_CHANGE = 0.01
"""Of a level. A doubt that could move it by less is no doubt."""
_TELLING_SHARE = 0.1  # of the crests that pass the level: a flag of these sea states is a flag of the level
_NEGLIGIBLE_SHARE = 1e-3  # of those crests, in all the sea states that are passed over together
_LEAST_CONTRIBUTION = 0.005  # of the leading sea state's
_TRIAL_AMPLIFICATION = 1.5  # about the most that a long-crested sea gives before it breaks


@dataclass(frozen=True, eq=False)
class ReturnLevels:
    """At each place in one theory, in m and relative to the hull."""

    runup: Floats
    """Of the first harmonic."""
    design_runup: Floats
    design_margin: Floats


@dataclass(frozen=True, eq=False)
class ReturnValue:
    """Of one climate and return period. Arrays run over the `places`."""

    states: Sequence[WaveOutcome]
    """The sea states that occur."""
    site: SiteClimate | None
    years: float
    levels: ByTheory[ReturnLevels]
    shares: Floats
    """(states, places): each sea state's part in the crests that pass the design run-up."""
    amplified: Floats
    """The design run-up, were the sea states that have no tertiary result amplified by `trial`."""
    trial: float
    half_damping: Floats | None
    """The design run-up with half the added roll damping; None where roll does not matter."""

    @property
    def name(self) -> str:
        return climate_name(self.states[0])

    @property
    def case(self) -> str:
        return self.states[0].case

    @property
    def places(self) -> Places:
        return self.states[0].places

    def worst_among(self, rows: Integers) -> ByTheory[WorstPoint]:
        """Each theory has its own worst point."""
        lee = replace(self.places, lee=self.lee)
        return self.levels.map(lambda own: lee.worst(own.design_runup, rows))

    @cached_property
    def worst(self) -> ByTheory[WorstPoint]:
        """Of the decks and the hulls' points."""
        return self.worst_among(self.places.judged)

    @cached_property
    def worst_on_waterline(self) -> ByTheory[WorstPoint]:
        return self.worst_among(self.places.stations)

    @property
    def worst_with_half_damping(self) -> WorstPoint | None:
        return None if self.half_damping is None else self.places.worst(self.half_damping)

    @property
    def severity(self) -> tuple[int, float]:
        return severity_of(self.worst)

    @cached_property
    def complete(self) -> Booleans:
        """Where the sea states that have no tertiary result could hardly raise the level."""
        may_be_higher = self.amplified > (1 + TELLING_CHANGE) * self.levels.tertiary.design_runup
        return ~may_be_higher & any(state.status == OK for state in self.states)

    @cached_property
    def valid(self) -> Booleans:
        return (self._share_of([state.valid for state in self.states]) >= 1 - _TELLING_SHARE) & self.complete

    @cached_property
    def lee(self) -> Booleans:
        """Where most of the crests come from seas in which the place is sheltered."""
        return self._share_of([state.places.lee for state in self.states]) > 0.5

    @cached_property
    def method(self) -> np.ndarray:
        """That of the leading sea state."""
        return np.array([self.states[state].method[row] for row, state in enumerate(self.shares.argmax(axis=0))])

    @cached_property
    def added_share(self) -> Floats:
        """Of the crests that pass the level, those in seas that the fitted tail adds to the records."""
        share = self._share_of([[state.facts.added] for state in self.states])
        return np.where(np.isnan(self.levels.linear.design_runup), np.nan, share)

    def contributors(self, row: int, most: int) -> list[tuple[WaveOutcome, float]]:
        """The sea states that make the level at this place, each with its share, the largest first."""
        order = np.argsort(-self.shares[:, row], kind="stable")[:most]
        least = _LEAST_CONTRIBUTION * self.shares[order[0], row]
        return [(self.states[at], float(self.shares[at, row])) for at in order if self.shares[at, row] > least]

    def codes(self, row: int) -> list[str]:
        """The warnings of the sea states that make the level at this place."""
        shares = self._shares_by_code(row, lambda state: state.codes)
        return [code for code, share in shares.items() if share > _TELLING_SHARE]

    def flags_at(self, row: int) -> tuple[Flag, ...]:
        """Why the level at this place is not valid, the gravest cause first."""
        if row < 0 or all(state.status != OK for state in self.states):
            return (flags.NOT_CONVERGED,)
        if math.isnan(self.levels.linear.design_runup[row]):
            return (flags.OFF_HULL,)
        if self.valid[row]:
            return ()
        shares = self._shares_by_code(row, lambda state: state.flag_codes[row].split())
        # Several causes may tell together where none does alone. Then the largest speaks for them.
        least = min(_TELLING_SHARE, max(shares.values(), default=0)) if self.complete[row] else _TELLING_SHARE
        codes = {code for code, share in shares.items() if share >= least}
        if flags.NOT_CONVERGED.code in codes or not self.complete[row]:
            codes = codes - {flags.NOT_CONVERGED.code} | {flags.TOO_LOW.code}
        return tuple(flag for code, flag in flags.FLAGS.items() if code in codes)

    def _share_of(self, holds: Sequence[Sequence[bool] | Booleans]) -> Floats:
        return np.sum(self.shares * np.array(holds), axis=0)

    def _shares_by_code(self, row: int, codes_of: Callable[[WaveOutcome], Iterable[str]]) -> dict[str, float]:
        shares: dict[str, float] = defaultdict(float)
        for at in np.flatnonzero(self.shares[:, row] > _NEGLIGIBLE_SHARE / len(self.states)).tolist():
            for code in codes_of(self.states[at]):
                shares[code] += self.shares[at, row]
        return shares


def climate_name(state: WaveOutcome) -> str:
    return " / ".join(filter(None, (state.case, state.facts.climate)))


def return_values_of(
    states: Sequence[WaveOutcome], periods: Sequence[float], site: SiteClimate | None = None
) -> Iterator[ReturnValue]:
    """For each of the return `periods` in years. Linear theory stands in for a sea state with no tertiary result."""
    probability = np.array([state.facts.probability for state in states])
    lost = np.array([state.status != OK for state in states])
    crests = ByTheory.of(lambda theory: _joined(_crests(state, theory) for state in states))
    trial = max([_TRIAL_AMPLIFICATION, *(state.amplification for state in states if state.status == OK)])
    raised = replace(crests.tertiary, variance=crests.tertiary.variance * np.where(lost, trial**2, 1)[:, None])
    half_damped = None
    if any(state.half_damping is not None for state in states):
        half_damped = _joined(map(_half_damped_crests, states))
    freeboard = states[0].places.freeboard

    def levels_of(own: Crests, years: float) -> tuple[ReturnLevels, Floats]:
        first_harmonic, _ = return_level(Crests(own.variance, own.period), probability, years)
        design, shares = return_level(own, probability, years)
        return ReturnLevels(first_harmonic, design, freeboard - design), shares

    for years in periods:
        linear, _ = levels_of(crests.linear, years)
        tertiary, shares = levels_of(crests.tertiary, years)
        amplified = return_level(raised, probability, years)[0] if lost.any() else tertiary.design_runup
        half = None if half_damped is None else return_level(half_damped, probability, years)[0]
        if lost.all():
            unknown = np.full(len(freeboard), np.nan)
            tertiary = ReturnLevels(unknown, unknown, unknown)
        yield ReturnValue(states, site, float(years), ByTheory(linear, tertiary), shares, amplified, trial, half)


def _variance(significant_height: Floats) -> Floats:
    """Hs = 4 √m₀."""
    return (significant_height / 4) ** 2


def _crests(state: WaveOutcome, theory: Theory) -> Crests:
    own = state.levels[theory if state.status == OK else Theory.LINEAR]
    variance = _variance(own.relative_significant_height)
    return Crests(variance, own.relative_zero_crossing_period, own.crest_factor, own.crest_curvature)


def _half_damped_crests(state: WaveOutcome) -> Crests:
    if (half := state.half_damping) is None:
        return _crests(state, Theory.TERTIARY)
    variance = _variance(half.significant_height)
    return Crests(variance, half.zero_crossing_period, half.crest_factor, half.crest_curvature)


def _joined(each: Iterable[Crests]) -> Crests:
    """The crests (P,) of single sea states as those (S, P) of all."""
    rows = [(own.variance, own.period, own.factor, own.curvature) for own in each]
    return Crests(*(np.array(column) for column in zip(*rows, strict=True)))
