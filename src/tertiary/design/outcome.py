"""What came of one wave of a run or a batch, read back from its result."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.design import flags
from tertiary.design.basis import DESIGN, FIRST_HARMONIC, Basis
from tertiary.design.case_facts import CaseFacts
from tertiary.design.criteria import Criteria
from tertiary.design.levels import HalfDamping, Levels, MotionLevels
from tertiary.design.limiting import Limit
from tertiary.design.places import Places, WorstPoint, severity_of
from tertiary.design.record import Water
from tertiary.design.site import BodyFacts, Dof
from tertiary.errors import Notice
from tertiary.results.stored import StoredWave, stored_waves
from tertiary.results.table import Flag
from tertiary.results.theories import ByTheory, Theory

OK, NOT_CONVERGED = "ok", "not_converged"
"""The statuses of a wave that was solved. A batch has others, such as "pending" and "failed"."""
_LEAST_SPREAD_DEG = 0.01
_UNKNOWN_CRITERIA = Criteria(storm_duration=math.nan, fractile=math.nan)
_UNKNOWN_WATER = Water(depth=math.nan, gravity=math.nan, density=math.nan)


@dataclass(frozen=True)
class SeaState:
    """The wave as it was asked for."""

    name: str = ""
    group: str = ""
    kind: str = ""
    direction_deg: float = math.nan
    spreading_deg: float = math.nan
    height: float = math.nan
    """Hs, or a regular wave's height, in m."""
    period: float = math.nan
    """The peak period, s."""
    upwave: float = math.nan
    """The distance (m) over which the waves interact before they reach the hull."""

    @property
    def is_spread(self) -> bool:
        return self.spreading_deg > _LEAST_SPREAD_DEG


@dataclass(frozen=True)
class DofMotion:
    dof: Dof
    statistics: ByTheory[MotionLevels]


@dataclass(frozen=True, eq=False)
class WaveOutcome:
    """Arrays run over the `places`. What is not known is NaN, and so is every figure of a wave that is not solved."""

    sea: SeaState
    facts: CaseFacts
    status: str
    converged: bool | None
    """None if the wave is not solved."""
    places: Places
    levels: ByTheory[Levels]
    rao: ByTheory[Floats]
    """Of a regular wave. A sea state has one for each frequency, and NaN here."""
    method: np.ndarray
    """How the design crest was found; empty where there is none."""
    flag_codes: np.ndarray
    """The causes for which the design crest is not valid, with spaces between them."""
    criteria: Criteria = _UNKNOWN_CRITERIA
    water: Water = _UNKNOWN_WATER
    bodies: tuple[BodyFacts, ...] = ()
    motions: tuple[DofMotion, ...] = ()
    half_damping: HalfDamping | None = None
    """None where roll does not matter."""
    limit: Limit = field(default_factory=Limit)
    gap_outline: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    """(N, 2) round each gap between bodies, with a row of NaN between two gaps."""
    notices: tuple[Notice, ...] = ()
    message: str = ""
    """Why the status is not `OK`."""
    case: str = ""
    """Empty outside a batch."""
    attrs: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def unsolved(
        cls,
        sea: SeaState,
        facts: CaseFacts,
        status: str,
        gauges: Mapping[str, tuple[float, float]] | None = None,
        lee: Sequence[bool] = (),
        freeboard: float = math.nan,
    ) -> "WaveOutcome":
        """Its only places are the `gauges`, each with its x and y. `freeboard` is that of a level deck."""
        places = Places.of_gauges(gauges or {}, lee, freeboard)
        unknown, blank = np.full(len(places), np.nan), np.full(len(places), "")
        levels = Levels(*[unknown] * len(fields(Levels)))
        return cls(sea, facts, status, None, places, ByTheory(levels, levels), ByTheory(unknown, unknown), blank, blank)

    @property
    def name(self) -> str:
        return " / ".join(filter(None, (self.case, self.sea.name)))

    @property
    def codes(self) -> list[str]:
        """Of its warnings, each once."""
        return list(dict.fromkeys(notice.code for notice in self.notices))

    @property
    def floating(self) -> bool:
        return any(body.moves for body in self.bodies)

    @cached_property
    def basis(self) -> Basis:
        return DESIGN if np.any(self.method != "") else FIRST_HARMONIC

    @property
    def is_sea_state(self) -> bool:
        return bool(np.isfinite(self.levels.linear.significant_height).any())

    @property
    def occurs(self) -> bool:
        """False for a row of a scatter diagram with a count of 0."""
        return self.facts.probability != 0

    @property
    def valid(self) -> Booleans:
        """Where the assumptions behind the design crest hold."""
        return (self.flag_codes == "") & (self.method != "")

    def flags_at(self, row: int) -> tuple[Flag, ...]:
        """The gravest first. The row of an unknown point has only those of the whole wave."""
        if row >= 0:
            found = flags.flags_in(self.flag_codes[row])
        else:
            found = (flags.NOT_CONVERGED,) if self.converged is False else ()
        return found if self.occurs else (flags.NEVER_OCCURS, *found)

    def worst_among(self, rows: Integers) -> ByTheory[WorstPoint]:
        """Each theory has its own worst point."""
        return self.levels.map(self.basis.runup).map(lambda runup: self.places.worst(runup, rows))

    @cached_property
    def worst(self) -> ByTheory[WorstPoint]:
        """Of the decks and the hulls' points."""
        return self.worst_among(self.places.judged)

    @cached_property
    def worst_on_waterline(self) -> ByTheory[WorstPoint]:
        return self.worst_among(self.places.stations)

    @cached_property
    def worst_first_harmonic(self) -> ByTheory[WorstPoint]:
        """On the waterline, by the most probable maximum."""
        return self.levels.map(lambda own: self.places.worst(own.relative_maximum, self.places.stations))

    @cached_property
    def worst_with_half_damping(self) -> WorstPoint | None:
        return None if self.half_damping is None else self.places.worst(self.half_damping.design_runup)

    @property
    def amplification(self) -> float:
        """The highest tertiary first harmonic over the highest linear one."""
        highest = self.worst_first_harmonic
        return highest.tertiary.runup / highest.linear.runup if highest.linear.runup else math.nan

    @property
    def severity(self) -> tuple[bool, bool, int, float]:
        """Sorts the worst first. Seas that a fitted tail adds come after the rest, and what never occurs comes last."""
        worst = self.worst if self.status == OK else ByTheory(self.worst.linear, WorstPoint())
        return not self.occurs, self.facts.added, *severity_of(worst)


def worst_first(outcomes: Iterable[WaveOutcome]) -> list[WaveOutcome]:
    return sorted(outcomes, key=lambda outcome: outcome.severity)


def outcomes_of(result: xr.Dataset, case: str = "") -> list[WaveOutcome]:
    """One for each wave of a result. They keep none of its large arrays, so that a batch can hold them all."""
    bodies = _bodies(result)
    return [_outcome(wave, bodies, case) for wave in stored_waves(result)]


def outcome_at(result: xr.Dataset, index: int = 0) -> WaveOutcome:
    return _outcome(stored_waves(result)[index], _bodies(result), "")


def _bodies(result: xr.Dataset) -> tuple[BodyFacts, ...]:
    return tuple(BodyFacts(**each) for each in json.loads(result.attrs["bodies"]))


def _outcome(wave: StoredWave, bodies: tuple[BodyFacts, ...], case: str) -> WaveOutcome:
    converged, places, asymmetry = bool(wave.array("converged")), Places.read(wave), wave.number("asymmetry")

    def rao(theory: Theory) -> Floats:
        is_regular = wave.text("kind") == "regular"
        return wave.everywhere("rao", theory)[0].copy() if is_regular else np.full(len(places), np.nan)

    gap_outline = np.zeros((0, 2))
    if wave.has("gap_outline_x"):
        gap_outline = np.column_stack([wave.array("gap_outline_x"), wave.array("gap_outline_y")])
    return WaveOutcome(
        sea=_sea_state(wave),
        facts=CaseFacts.read(wave),
        status=OK if converged else NOT_CONVERGED,
        converged=converged,
        places=places,
        levels=ByTheory.of(lambda theory: Levels.read(wave, theory)),
        rao=ByTheory.of(rao),
        method=wave.everywhere("design_method").astype(str),
        flag_codes=wave.everywhere("design_flags").astype(object),
        criteria=Criteria(
            storm_duration=wave.number("storm_duration"),
            fractile=wave.number("fractile"),
            asymmetry=None if math.isnan(asymmetry) else asymmetry,
        ),
        water=Water(
            depth=wave.number("water_depth"),
            gravity=wave.number("gravity"),
            density=wave.number("density"),
            gap_damping=wave.number("gap_damping"),
        ),
        bodies=bodies,
        motions=_motions(wave),
        half_damping=HalfDamping.read(wave),
        limit=Limit.read(wave),
        gap_outline=gap_outline,
        notices=tuple(Notice(**entry) for entry in json.loads(wave.text("warnings"))),
        case=case,
        attrs=wave.attrs,
    )


def _sea_state(wave: StoredWave) -> SeaState:
    return SeaState(
        name=wave.text("wave"),
        group=wave.text("group"),
        kind=wave.text("kind"),
        direction_deg=wave.number("direction_deg"),
        spreading_deg=wave.number("spreading_deg"),
        height=wave.number("wave_height"),
        period=wave.number("peak_period"),
        upwave=wave.number("upwave"),
    )


def _motions(wave: StoredWave) -> tuple[DofMotion, ...]:
    if not wave.has("dof"):
        return ()
    labels, names, bodies, units, periods = (
        wave.array(name).tolist() for name in ("dof", "dof_name", "dof_body", "motion_unit", "natural_period")
    )
    statistics = ByTheory.of(lambda theory: MotionLevels.read_all(wave, theory))
    return tuple(
        DofMotion(
            Dof(label, names[index], bodies[index], units[index] == "rad", periods[index]),
            ByTheory(statistics.linear[index], statistics.tertiary[index]),
        )
        for index, label in enumerate(labels)
    )
