"""A run-up against a deck or a point: the same type for one sea state and for a return value."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tertiary.arrays import Integers
from tertiary.design import flags
from tertiary.design.long_term import notices_of
from tertiary.design.outcome import WaveOutcome
from tertiary.design.places import WorstPoint, best_known, severity_of
from tertiary.design.return_value import ReturnValue
from tertiary.errors import Notice
from tertiary.results.table import Flag
from tertiary.results.theories import ByTheory

Source = WaveOutcome | ReturnValue

# These tell what was done to the input, or speak of a gauge or a limit. They cast no doubt on a verdict.
_INFORMATIONAL = frozenset(
    {
        *("subdivided", "clipped", "rim_raised", "lid_removed", "lid_trimmed", "internal_panels", "duplicate_panels"),
        *("inward_normals", "twisted_panels", "solid_cells", "symmetry_flag_ignored"),
        *("lee_gauge", "gauge_off_hull", "long_term_stand_in", "no_gap", "limit_on_other_bins"),
    }
)
# These speak of some places only, and bear on a verdict whose place has the flag.
_OF_FLAGGED_PLACES = {"flared_waterline": flags.FLARED_WATERLINE, "lee_maximum": flags.LEE}


@dataclass(frozen=True)
class Step:
    label: str
    level: float
    """After the step, m."""


@dataclass(frozen=True, eq=False)
class Verdict:
    source: Source
    rows: Integers
    """The places that it is drawn from: all that are judged, one body's, or a single point."""
    others_unanswered: bool = False
    """Whether a wave that might have set it has no tertiary result."""

    @cached_property
    def worst(self) -> ByTheory[WorstPoint]:
        """Each theory has its own worst point."""
        return self.source.worst_among(self.rows)

    @property
    def point(self) -> WorstPoint:
        """The tertiary worst point or, failing that, the linear one."""
        return best_known(self.worst)

    @property
    def severity(self) -> tuple[int, float]:
        return severity_of(self.worst)

    @property
    def case(self) -> str:
        return self.source.case

    @property
    def years(self) -> float | None:
        """The return period; None for one sea state."""
        return self.source.years if isinstance(self.source, ReturnValue) else None

    @cached_property
    def wave(self) -> WaveOutcome:
        """The sea state that sets it, or that contributes most to it."""
        if isinstance(self.source, ReturnValue):
            return self.source.states[int(self.source.shares[:, self.point.row].argmax())]
        return self.source

    @property
    def relative(self) -> bool:
        """Whether the run-up is measured up a hull that moves, and not from the still water."""
        return any(body.moves for body in self.wave.bodies if body.name == self.point.body)

    @property
    def method(self) -> str:
        return str(self.source.method[self.point.row])

    @property
    def flags(self) -> tuple[Flag, ...]:
        return self.source.flags_at(self.point.row)

    @property
    def at_least(self) -> bool:
        """Whether the run-up may be higher, and the margin less, for want of some tertiary result."""
        incomplete = isinstance(self.source, ReturnValue) and not self.source.complete[self.point.row]
        return self.others_unanswered or incomplete

    @property
    def added_share(self) -> float:
        """Of the crests that pass a return value, those in seas that a fitted tail adds."""
        return float(self.source.added_share[self.point.row]) if isinstance(self.source, ReturnValue) else 0.0

    @cached_property
    def half_damping(self) -> WorstPoint | None:
        """The worst of the same places with half the added roll damping; None where roll does not matter."""
        if self.source.half_damping is None:
            return None
        if isinstance(self.source, ReturnValue):
            return self.source.places.worst(self.source.half_damping, self.rows)
        return self.source.places.worst(self.source.half_damping.design_runup, self.rows)

    @property
    def steps(self) -> list[Step]:
        """From linear theory's first harmonic to the design run-up, at the worst point. Empty without that run-up."""
        if not self.worst.tertiary.is_known or not self.method:
            return []
        source, row, criteria = self.source, self.point.row, self.wave.criteria
        if isinstance(source, ReturnValue):
            first, levels = f"Linear, once in {source.years:g} years", source.levels.map(lambda own: own.runup)
            if source.years == 1:
                first = "Linear, once a year"
        else:
            first = "Linear, most probable maximum" if source.is_sea_state else "Linear, amplitude"
            levels = source.levels.map(lambda own: own.relative_maximum)
        steps = [Step(first, float(levels.linear[row])), Step("Tertiary interactions", float(levels.tertiary[row]))]
        if isinstance(source, WaveOutcome) and source.is_sea_state:
            level = float(source.levels.tertiary.fractile_level[row])
            steps.append(Step(f"Fractile of {100 * criteria.fractile:.6g} %", level))
        crest = "Second-order crest" if criteria.asymmetry is None else f"Asymmetry factor of {criteria.asymmetry:g}"
        return [*steps, Step(crest, self.point.runup)]

    @cached_property
    def bearing(self) -> list[Notice]:
        """The warnings that cast doubt on this figure."""
        if isinstance(self.source, ReturnValue):
            notices = [*notices_of(self.source), *self._notices_of_contributors(self.source)]
        else:
            notices = list(self.source.notices)
        return [notice for notice in notices if self._bears(notice.code)]

    def _bears(self, code: str) -> bool:
        if code in _OF_FLAGGED_PLACES:
            return _OF_FLAGGED_PLACES[code] in self.flags
        return code not in _INFORMATIONAL

    def _notices_of_contributors(self, value: ReturnValue) -> list[Notice]:
        """Each telling kind once, in the words of the sea state that contributes most among those that have it."""
        first: dict[str, Notice] = {}
        for state, _ in value.contributors(self.point.row, len(value.states)):
            for notice in state.notices:
                first.setdefault(notice.code, notice)
        return [first[code] for code in value.codes(self.point.row) if code in first]


def worst_of(verdicts: Sequence[Verdict]) -> Verdict | None:
    """None if none has even a linear result."""
    known = (verdict for verdict in verdicts if verdict.point.is_known)
    return min(known, key=lambda verdict: verdict.severity, default=None)
