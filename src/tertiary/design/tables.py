"""The answer's tables, for the terminal and the report. Each takes the `most` rows that its renderer has room for."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from tertiary.arrays import Floats
from tertiary.design import entries, flags
from tertiary.design.answer import Answer, limiting_status, lowest_limit
from tertiary.design.basis import DESIGN, common_basis
from tertiary.design.entries import Entry, absolute, relative, table_of, text, twins
from tertiary.design.levels import Levels
from tertiary.design.limiting import FOUND, STATUSES
from tertiary.design.outcome import OK, DofMotion, WaveOutcome
from tertiary.design.places import best_known
from tertiary.design.return_value import ReturnValue
from tertiary.design.verdict import Verdict
from tertiary.design.words import noun_of, plain_name, source_in_words
from tertiary.results.table import Cell, Column, Emphasis, Flag, Kind, ResultTable
from tertiary.results.theories import ByTheory, Theory

_MOST_CONTRIBUTORS = 6
_RAREST_SHOWN = 0.01  # crests over the deck in a sea state
_STILL = 1e-4  # of the wave's height, in m or rad: round-off, as surge is in beam seas


def _any_floating(waves: Sequence[WaveOutcome]) -> bool:
    return any(wave.floating for wave in waves)


def _maximum_head(waves: Sequence[WaveOutcome]) -> str:
    return "most probable maximum" if any(wave.is_sea_state for wave in waves) else "first harmonic"


def _lee_only(doubts: Sequence[Flag]) -> list[Flag]:
    """The other doubts are of the design crest, and not of a first harmonic."""
    return [flag for flag in doubts if flag in (flags.LEE, flags.IN_GAP, flags.NEVER_OCCURS)]


def wave_table(waves: Sequence[WaveOutcome], most: int | None = None, codes: Sequence[str] = ()) -> ResultTable:
    """Each wave's worst point. Its warnings go by their numbers among `codes`."""
    floating, basis = _any_floating(waves), common_basis(wave.basis for wave in waves)
    maximum_head = relative(_maximum_head(waves), floating)

    def row(wave: WaveOutcome) -> list[Entry]:
        verdict, highest = Verdict(wave, wave.places.judged), wave.worst_first_harmonic
        first_harmonic = highest.map(lambda worst: worst.runup if basis is DESIGN else math.nan)
        doubts = _lee_only(wave.flags_at(highest.tertiary.row))
        numbers = [str(number) for number, code in enumerate(codes, 1) if code in wave.codes]
        return [
            *entries.name_entries(wave),
            *entries.sea_entries(wave),
            text("added", "from", "the tail" if wave.facts.added else ""),
            entries.given("upwave", "upwave", "m", wave.sea.upwave),
            *entries.verdict_entries(verdict, floating=floating, basis=basis),
            *entries.place_entries(wave, wave.worst.tertiary),
            *twins("worst_runup", maximum_head, Kind.LENGTH, first_harmonic, doubts),
            (Column("amplification", "ratio", Kind.RATIO), entries.figure(wave.amplification, Kind.RATIO)),
            text("warnings", "warnings", " ".join(numbers)),
        ]

    return table_of("waves", f"The worst point in each {noun_of(waves)}", waves, row, waves, most)


def gauge_table(waves: Sequence[WaveOutcome], most: int | None = None) -> ResultTable:
    floating, maximum = _any_floating(waves), _maximum_head(waves)
    margin_head = common_basis(wave.basis for wave in waves).margin_words

    def row(item: tuple[WaveOutcome, int]) -> list[Entry]:
        wave, at = item

        def level(quantity: Callable[[Levels], Floats]) -> ByTheory[float]:
            return wave.levels.map(lambda levels: float(quantity(levels)[at]))

        doubts = wave.flags_at(at)
        lee = _lee_only([flags.LEE, *doubts] if wave.places.lee[at] and flags.LEE not in doubts else doubts)
        highest = level(lambda levels: levels.relative_maximum)
        on_hull = math.isfinite(highest.linear)
        # Away from a floating hull the water's own maximum is all there is.
        off_hull = level(lambda levels: levels.maximum).map(lambda value: math.nan if on_hull else value)
        margin = level(wave.basis.margin)
        significant, design = level(lambda levels: levels.significant_height), level(lambda own: own.design_runup)
        rao = wave.rao.map(lambda own: float(own[at]))
        return [
            *entries.name_entries(wave),
            text("gauge", "gauge", str(wave.places.name[at])),
            entries.body_entry(wave, str(wave.places.body[at])),
            *twins("rao", absolute("RAO", floating), Kind.NUMBER, rao, lee, unit=""),
            *twins("significant_height", absolute("significant height", floating), Kind.LENGTH, significant, lee),
            *twins("maximum", absolute(maximum, floating), Kind.LENGTH, off_hull, lee),
            *twins("relative_maximum", relative(maximum, floating), Kind.LENGTH, highest, lee, wave.status),
            *twins("design_runup", f"design {relative('run-up', floating)}", Kind.LENGTH, design, doubts),
            *twins("design_margin", margin_head, Kind.MARGIN, margin, lee),
            *_exceedances(level(lambda levels: levels.exceedances)),
        ]

    items = [(wave, int(at)) for wave in waves for at in wave.places.gauges]
    return table_of("gauges", "At the gauges", items, row, waves, most)


def _exceedances(counts: ByTheory[float]) -> list[Entry]:
    pair = twins("exceedances", "crests over the deck", Kind.NUMBER, counts, unit="")
    rare = Cell(f"< {_RAREST_SHOWN}")
    return [(column, rare if float(cell.value) < _RAREST_SHOWN else cell) for column, cell in pair]


def body_table(answer: Answer, most: int | None = None) -> ResultTable:
    """What governs each body, where a case has several."""
    verdicts = [verdict for verdict in answer.by_body if len(verdict.wave.bodies) > 1]
    floating = any(verdict.relative for verdict in verdicts)

    def row(verdict: Verdict) -> list[Entry]:
        body, *place = entries.place_entries(verdict.wave, verdict.point)
        figures = entries.verdict_entries(verdict, floating=floating)
        return [text("case", "case", verdict.case), body, *figures, *place, _source_entry(verdict)]

    return table_of("bodies", "By body, for those with a deck or a point", verdicts, row, answer.outcomes, most)


def point_table(answer: Answer, most: int | None = None) -> ResultTable:
    """What governs each point that is fixed to a hull."""
    floating = any(verdict.relative for verdict in answer.points)

    def row(verdict: Verdict) -> list[Entry]:
        body, point, *place = entries.place_entries(verdict.wave, verdict.point)
        height = Column("point_z", "at", Kind.GIVEN, "m", under="z"), Cell(verdict.point.freeboard)
        figures = entries.verdict_entries(verdict, floating=floating)
        return [text("case", "case", verdict.case), point, body, *place, height, *figures, _source_entry(verdict)]

    return table_of(
        "points", "Points on the hull, where the margin is the clearance", answer.points, row, answer.outcomes, most
    )


def _source_entry(verdict: Verdict) -> Entry:
    return text("source", "set by", source_in_words(verdict.source))


def motion_table(waves: Sequence[WaveOutcome], most: int | None = None) -> ResultTable:
    """The motions that these waves excite, rotations in degrees."""
    maximum = "most probable maximum" if any(wave.is_sea_state for wave in waves) else "amplitude"

    def row(item: tuple[WaveOutcome, DofMotion]) -> list[Entry]:
        wave, motion = item
        scale, unit = (math.degrees(1), "°") if motion.dof.rotational else (1.0, "m")
        own = motion.statistics.tertiary if wave.status == OK else motion.statistics.linear
        added = own.added_fraction if own.added_damping else math.nan
        return [
            *entries.name_entries(wave),
            entries.body_entry(wave, motion.dof.body),
            text("dof", "motion", f"{motion.dof.name.lower()}, {unit}"),
            (Column("natural_period", "natural period", Kind.NUMBER, "s"), Cell(motion.dof.natural_period)),
            *twins("motion_rms", "rms", Kind.LENGTH, motion.statistics.map(lambda each: scale * each.rms), unit=""),
            *twins(
                "motion_maximum",
                maximum,
                Kind.LENGTH,
                motion.statistics.map(lambda each: scale * each.maximum),
                status=wave.status,
                unit="",
            ),
            (Column("added_damping_fraction", "added damping, of critical", Kind.SHARE), Cell(added)),
        ]

    items = [(wave, motion) for wave in waves for motion in wave.motions if is_excited(wave, motion)]
    return table_of("motions", "Motions", items, row, waves, most)


def is_excited(wave: WaveOutcome, motion: DofMotion) -> bool:
    return motion.statistics.linear.maximum > _STILL * wave.sea.height


def return_table(answer: Answer, most: int | None = None, *, in_full: bool = True) -> ResultTable:
    """Each return value's worst point and, `in_full`, its levels on each body, at each point and at each gauge."""
    climates = [value.name for value in answer.long_term.longest]
    values = sorted(answer.long_term.values, key=lambda value: (climates.index(value.name), value.years))
    floating = _any_floating([value.states[0] for value in values])
    items = [("worst point", Verdict(value, value.places.judged)) for value in values]
    if in_full:
        items += [item for value in values for item in _other_places(value)]

    def row(item: tuple[str, Verdict]) -> list[Entry]:
        where, verdict = item
        value = verdict.source
        assert isinstance(value, ReturnValue)
        first_harmonic = ByTheory.of(lambda theory: _first_harmonic(value, verdict, theory))
        added = verdict.added_share if value.site and value.site.tail else math.nan
        return [
            text("group", "climate", value.name),
            text("where", "where", where if in_full else ""),
            entries.given("years", "return period", "years", value.years),
            *entries.verdict_entries(verdict, floating=floating),
            *entries.place_entries(verdict.wave, verdict.point),
            *twins("worst_runup", relative("first harmonic", floating), Kind.LENGTH, first_harmonic),
            (Column("added_share", "from the tail", Kind.SHARE), Cell(round(added, 2))),
        ]

    title = "The run-up that is passed once in a return period"
    notes = ["Each theory has its own worst point. The place that is given is the tertiary one."] if in_full else []
    return table_of("return-values", title, items, row, answer.outcomes, most, notes)


def _other_places(value: ReturnValue) -> list[tuple[str, Verdict]]:
    places, bodies = value.places, value.states[0].bodies
    parts = []
    if len(bodies) > 1 or len(places.hull_points):
        parts += [("waterline", places.stations[places.body[places.stations] == body.name]) for body in bodies]
    parts += [("point", np.array([row])) for row in places.hull_points]
    parts += [("gauge", np.array([row])) for row in places.gauges]
    verdicts = [(where, Verdict(value, rows)) for where, rows in parts]
    return [(where, verdict) for where, verdict in verdicts if verdict.point.is_known]


def _first_harmonic(value: ReturnValue, verdict: Verdict, theory: Theory) -> float:
    worst = verdict.worst[theory]
    return float(value.levels[theory].runup[worst.row]) if worst.is_known else math.nan


def contributors_table(answer: Answer, most: int | None = None) -> ResultTable:
    def row(item: tuple[ReturnValue, WaveOutcome, float]) -> list[Entry]:
        value, state, share = item
        doubts = () if state.status == OK else (flags.TOO_LOW,)
        return [
            text("group", "climate", value.name),
            entries.given("years", "return period", "years", value.years),
            text("wave", "sea state", state.sea.name),
            *entries.sea_entries(state),
            (Column("share", "share", Kind.SHARE), Cell(float(f"{share:.2g}"), flags=doubts)),
            text("added", "from", "the tail" if state.facts.added else ""),
            text("codes", "warnings", ", ".join(code.replace("_", " ") for code in state.codes)),
        ]

    items = [
        (value, state, share)
        for value in answer.long_term.longest
        for state, share in value.contributors(best_known(value.worst).row, _MOST_CONTRIBUTORS)
    ]
    return table_of(
        "contributors", "The sea states that contribute most, at the worst point", items, row, answer.outcomes, most
    )


def limit_table(limits: Sequence[WaveOutcome], most: int | None = None) -> ResultTable:
    lowest = lowest_limit(limits)

    def row(wave: WaveOutcome) -> list[Entry]:
        status, limit = limiting_status(wave), wave.limit
        said = (FOUND, *(flag.code for flag in limit.flags))
        linear, (column, cell) = twins("limiting_hs", "limiting Hs", Kind.LENGTH, limit.height, limit.flags)
        return [
            text("group", "seas", plain_name(wave)),
            *entries.heading_entries(wave),
            entries.given("peak_period", "period", "s", wave.sea.period),
            entries.given("upwave", "upwave", "m", wave.sea.upwave),
            linear,
            (column, replace(cell, emphasis=Emphasis.BAD) if wave is lowest else cell),
            entries.body_entry(wave, limit.body),
            text("point", "at the point", limit.point),
            text("status", "remark", "" if status in said else status.replace("_", " ")),
        ]

    statuses = set(map(limiting_status, limits))
    notes = [f"{key.replace('_', ' ').capitalize()}: {words}." for key, words in STATUSES.items() if key in statuses]
    if any(wave.sea.kind == "regular" for wave in limits):
        notes.append("For a regular wave the limit is of its height.")
    return table_of("limits", "The Hs at which the design margin is zero", limits, row, limits, most, notes)


def case_table(cases: Sequence[tuple[str, WaveOutcome]], most: int | None = None) -> ResultTable:
    """Each case of a batch comes as a few words on how it stands, and its worst wave."""
    waves = [wave for _, wave in cases]
    floating = _any_floating(waves)

    def row(item: tuple[str, WaveOutcome]) -> list[Entry]:
        standing, wave = item
        return [
            text("case", "case", wave.case),
            text("standing", "sea states", standing),
            text("wave", "the worst", wave.sea.name if wave.status == OK else ""),
            *entries.verdict_entries(Verdict(wave, wave.places.judged), floating=floating),
            *entries.place_entries(wave, wave.worst.tertiary),
        ]

    return table_of("cases", "The worst sea state of each case", cases, row, waves, most)
