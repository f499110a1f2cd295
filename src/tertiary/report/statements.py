"""The answer in sentences and key figures, written once for the terminal and the report."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from tertiary.design import flags
from tertiary.design.answer import Answer, limiting_status
from tertiary.design.limiting import STATUSES
from tertiary.design.outcome import NOT_CONVERGED, OK, WaveOutcome
from tertiary.design.return_value import ReturnValue
from tertiary.design.tables import is_excited
from tertiary.design.verdict import Verdict
from tertiary.design.words import describe, heights_of, noun_of, place_in_words, plain_name, sea_in_words
from tertiary.errors import Notice
from tertiary.files.times import HOUR
from tertiary.results.digits import UNKNOWN, counted, given, number, percent
from tertiary.results.theories import ByTheory

_MOST_NAMED = 2
_LONGEST_GIST = 240  # letters
_CREST_METHODS = {
    "diffraction": "The crest is from the second-order diffraction of the whole hull.",
    "wall": "The crest is a local estimate, from second-order waves at a wall.",
    "open_water": "The crest is a local estimate, from second-order waves in open water.",
    "asymmetry": "The crest is the given factor on the water's elevation.",
}
_WARNING_OF_FLAG = {flags.LEE: "lee_maximum", flags.TOO_LOW: "long_term_incomplete"}


@dataclass(frozen=True)
class Stressed:
    """Words of a sentence that stand out."""

    text: str
    bad: bool = False


Sentence = list[str | Stressed]


@dataclass(frozen=True)
class KeyFigure:
    key: str
    title: str
    linear: str
    """Empty if it has no linear twin."""
    tertiary: str
    bad: bool = False
    bound: str = ""
    """"at most" or "at least", for want of some tertiary result."""


@dataclass(frozen=True)
class Doubt:
    text: str
    code: str = ""
    """That of the warning which says more."""


class Statements:
    """All that the first lines say. Their heights have the same decimals."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer
        self._noun = noun_of(answer.occurring)
        self.heights = heights_of([answer.governing.wave] if answer.governing else [])

    def _length(self, value: float) -> str:
        return f"{self.heights.length(value)} m" if math.isfinite(value) else UNKNOWN

    def _margin(self, value: float) -> str:
        return f"{self.heights.margin(value)} m" if math.isfinite(value) else UNKNOWN

    # What must be read before the answer

    @property
    def alarms(self) -> list[Sentence]:
        answer, found = self._answer, list(self._missing_results())
        found += [[notice.message] for notice in answer.long_term.gaps[:_MOST_NAMED]]
        if answer.governing and (caveat := answer.governing.wave.basis.caveat):
            found.append([Stressed(caveat[0]), " ", " ".join(caveat[1:])])
        return found

    def _missing_results(self) -> Iterator[Sentence]:
        answer, unanswered = self._answer, self._answer.unanswered
        if not unanswered:
            return
        sentence: Sentence
        if len(unanswered) == answer.count:
            sentence = [Stressed("There is no tertiary result.")]
            if answer.governing:
                cause = " The iteration did not converge." if answer.governing.wave.status == NOT_CONVERGED else ""
                sentence.append(f"{cause} The linear figures below may be far too low.")
        else:
            names = ", ".join(map(sea_in_words, unanswered[:_MOST_NAMED]))
            if len(unanswered) > _MOST_NAMED:
                names += f" and {len(unanswered) - _MOST_NAMED} more"
            sentence = [Stressed("This answer is incomplete.")]
            sentence.append(f" There is no tertiary result for {names}, which may be worse than what follows.")
            if answer.higher_linear and answer.higher_linear.status != OK:
                sentence += [" ", Stressed(self._linear_is_worse(answer.higher_linear))]
        yield sentence

    def _linear_is_worse(self, wave: WaveOutcome) -> str:
        worst = wave.worst.linear
        margin = f" and a margin of {self._margin(worst.margin)}" if math.isfinite(worst.margin) else ""
        return f"Linear theory alone is worse, with {self._length(worst.runup)}{margin}, in {sea_in_words(wave)}."

    # The governing figure

    @property
    def headline(self) -> Sentence:
        """Empty without a tertiary result."""
        governing = self._answer.governing
        return self._climb(governing) if governing and governing.worst.tertiary.is_known else []

    def _climb(self, verdict: Verdict) -> Sentence:
        worst = verdict.point
        climbs = "climbs at least" if verdict.at_least and verdict.years else "climbs"
        datum = "up the moving hull" if verdict.relative else "above the still water"
        sentence: Sentence = [f"{self._when(verdict)}, the water {climbs} ", Stressed(self._length(worst.runup))]
        sentence.append(f" {datum} at {place_in_words(verdict.wave, worst)}.")
        if math.isfinite(worst.margin):
            side, limit = "above" if worst.margin < 0 else "below", "that point" if worst.point else "the deck"
            against = Stressed(f"{self._length(abs(worst.margin))} {side} {limit}", bad=worst.margin < 0)
            sentence += [" That is ", against, "."]
        return sentence

    def _when(self, verdict: Verdict) -> str:
        if isinstance(value := verdict.source, ReturnValue):
            return f'Once in {counted(value.years, "year")}, over all the seas of "{value.name}"'
        answered = self._answer.count - len(self._answer.unanswered)
        is_worst = self._answer.worst_sea is not None and self._answer.worst_sea.source is value
        if answered > 1 and is_worst:
            return f"In the worst of {counted(answered, self._noun)}, {sea_in_words(value)}"
        return f"In the {noun_of([value])} {sea_in_words(value)}"

    @property
    def chance(self) -> str:
        """What the governing figure's probability is, and where it comes from."""
        if not self.headline or (verdict := self._answer.governing) is None:
            return ""
        if not isinstance(value := verdict.source, ReturnValue):
            return _chance_in_sea(value)
        share = value.shares[:, verdict.point.row].max()
        text = f"The sea state that contributes most, {percent(share, 2)} %, has {describe(verdict.wave.sea)}."
        if value.site and value.site.tail:
            text += f" Seas that the fitted tail adds to the records give {100 * verdict.added_share:.0f} % of the "
            text += "crests that pass this level."
        return text

    @property
    def key_figures(self) -> list[KeyFigure]:
        """The governing one first."""
        if (verdict := self._answer.governing) is None:
            return []
        basis, once_in = verdict.wave.basis, f"{verdict.years:g}-year " if verdict.years else ""
        kind = once_in + basis.adjective
        runup = f"{kind} relative run-up" if verdict.relative else f"{kind} run-up"
        figures = []
        if math.isfinite(verdict.point.margin):
            margin = once_in + basis.margin_words
            figures.append(self._margin_figure("margin", margin.capitalize(), verdict))
        figures.append(self._runup_figure("runup", runup.capitalize(), verdict))
        if half := verdict.half_damping:
            what, text = "Margin", self._margin(half.margin)
            if math.isnan(half.margin):
                what, text = "Run-up", self._length(half.runup)
            figures.append(KeyFigure("half-damping", f"{what} with half the roll damping", "", text, half.margin < 0))
        if lowest := self._answer.lowest_limit:
            height = lowest.limit.height.map(self._length)
            bound = "at most" if self._answer.unknown_limits else ""
            figures.append(KeyFigure("limit", "Lowest limiting Hs", height.linear, height.tertiary, bound=bound))
        return figures

    def _margin_figure(self, key: str, title: str, verdict: Verdict) -> KeyFigure:
        texts, tertiary = verdict.worst.map(lambda worst: self._margin(worst.margin)), verdict.worst.tertiary
        bound = "at most" if verdict.at_least and tertiary.is_known else ""
        return KeyFigure(key, title, texts.linear, texts.tertiary, tertiary.margin < 0, bound)

    def _runup_figure(self, key: str, title: str, verdict: Verdict) -> KeyFigure:
        texts = verdict.worst.map(lambda worst: self._length(worst.runup))
        if not verdict.worst.tertiary.is_known:
            return KeyFigure(key, title, texts.linear, verdict.wave.status.replace("_", " "))
        return KeyFigure(key, title, texts.linear, texts.tertiary, bound="at least" if verdict.at_least else "")

    # What bears on it

    @property
    def doubts(self) -> list[Doubt]:
        """The causes of its flags, and the warnings that bear on it. Nothing else is highlighted."""
        answer, verdict = self._answer, self._answer.governing
        if verdict is None:
            return []
        first_of_kind = {notice.code: notice for notice in reversed(verdict.bearing)}
        told = {*first_of_kind, flags.NOT_CONVERGED.code}
        found = [Doubt(flag.meaning) for flag in verdict.flags if _WARNING_OF_FLAG.get(flag, flag.code) not in told]
        found += [Doubt(_told_of(verdict, notice), code) for code, notice in reversed(first_of_kind.items())]
        rival = answer.higher_linear
        if rival and rival.status == OK and verdict.years is None:
            found.append(Doubt(self._linear_is_worse(rival)))
        if (half := verdict.half_damping) and half.margin < 0 <= verdict.point.margin:
            found.append(Doubt("The margin hangs on the roll damping: with half of it, there is none left."))
        return found

    @property
    def basis(self) -> list[str]:
        """How the governing figure was found."""
        if (verdict := self._answer.governing) is None:
            return []
        wave, found = verdict.wave, []
        if not verdict.worst.tertiary.is_known and verdict.years is None:
            found.append(f"The linear figures are of {sea_in_words(wave)}.")
        if math.isnan(verdict.point.freeboard):
            found.append("No freeboard was given, so there is no margin.")
        if verdict.steps and verdict.method in _CREST_METHODS and flags.NO_WALL not in verdict.flags:
            found.append(_CREST_METHODS[verdict.method])
        if verdict.years:
            found.append(f"Remarks that name no sea are of {describe(wave.sea)}.")
        found += _roll(verdict)
        trend = "They are long-crested, so the run-up grows with that distance."
        if wave.sea.is_spread:
            trend = "The run-up settles as that grows in a short-crested sea, but not in a narrow swell."
        return [*found, f"The waves interact over {given(wave.sea.upwave)} m upwave. {trend}"]

    # The rest of the answer

    @property
    def further(self) -> list[Sentence]:
        """The figures that do not govern."""
        answer, governing = self._answer, self._answer.governing
        found = list(self._limits())
        for verdict in (answer.lasting, answer.worst_sea):
            if governing and verdict and verdict.source is not governing.source and verdict.worst.tertiary.is_known:
                chance = _chance_in_sea(verdict.wave) if verdict.years is None else ""
                found.append([*self._climb(verdict), f" {chance}".rstrip()])
        if answer.overtopped and answer.count > 1:
            answered = counted(answer.count - len(answer.unanswered), self._noun)
            which = " that have a result" if answer.unanswered else ""
            found.append([f"The design margin is negative in {answer.overtopped} of the {answered}{which}."])
        if highest := answer.highest:
            runup = highest.worst.map(lambda worst: self._length(worst.runup))
            found.append([f"The run-up is highest, {_beside_linear(runup)}, in {sea_in_words(highest)}."])
        if answer.never:
            total = counted(answer.count + answer.never, self._noun)
            found.append([f"Left out, as they never occur: {answer.never} of the {total}."])
        return found

    def _limits(self) -> Iterator[Sentence]:
        if lowest := self._answer.lowest_limit:
            limit, sea = lowest.limit, lowest.sea
            where = [f"a period of {given(sea.period)} s towards {given(sea.direction_deg)}°"]
            if limit.point:
                where.append(f"set by the point {limit.point}")
            if len(lowest.bodies) > 1:
                where.append(f"on {limit.body}")
            if lowest.case:
                where.append(f"in {lowest.case}")
            height = _beside_linear(limit.height.map(self._length))
            sentence: Sentence = ["The lowest limiting Hs is ", Stressed(height), f", at {', '.join(where)}."]
            if (status := limiting_status(lowest)) in STATUSES:
                sentence += [" ", Stressed(f"{STATUSES[status].capitalize()}.", bad=True)]
            elif limit.flags:
                sentence.append(f" It is flagged: {', '.join(flag.words for flag in limit.flags)}.")
            yield sentence
        if unknown := len(self._answer.unknown_limits):
            text = f"No tertiary limit was found for {unknown} of the periods and directions, where it may be lower."
            yield [Stressed(text, bad=True)]


def named_notices(answer: Answer) -> dict[Notice, list[str]]:
    """The answer's warnings, those that bear on it first, each with its sea states in words."""
    words = {wave.name: f"{plain_name(wave)}, {describe(wave.sea)}" for wave in answer.outcomes if wave.notices}
    ordered = dict.fromkeys([*answer.bearing, *answer.notices])
    return {notice: [words[name] for name in answer.notices.get(notice, [])] for notice in ordered}


def _told_of(verdict: Verdict, notice: Notice) -> str:
    """A return value is of many sea states, so a warning names its own, unless that one contributes most."""
    gist, value = _gist(notice.message), verdict.source
    if not isinstance(value, ReturnValue) or notice in verdict.wave.notices:
        return gist
    contributors = value.contributors(verdict.point.row, len(value.states))
    seas = [state.sea for state, _ in contributors if notice in state.notices]
    return f"In {describe(seas[0])}: {gist}" if seas else gist


def _gist(message: str) -> str:
    """A warning's first sentence and, where there is room, its second, which mostly says what follows from it."""
    first, *rest = re.split(r"(?<=\.) (?=[A-Z`])", message)
    both = " ".join([first, *rest[:1]])
    return both if len(both) <= _LONGEST_GIST else first


def _beside_linear(texts: ByTheory[str]) -> str:
    return f"{texts.tertiary} (linear {texts.linear})"


def _chance_in_sea(wave: WaveOutcome) -> str:
    sentences = []
    if math.isfinite(wave.facts.probability):
        sentences.append(f"That sea occurs {percent(wave.facts.probability)} % of the time.")
    if wave.is_sea_state and math.isfinite(wave.criteria.fractile):
        hours, chance = given(wave.criteria.storm_duration / HOUR), percent(1 - wave.criteria.fractile)
        sentences.append(f"In {hours} h of it, the chance that the water climbs higher there is {chance} %.")
    return " ".join(sentences)


def _roll(verdict: Verdict) -> Iterator[str]:
    """So that a reader can see whether the roll is believable."""
    wave = verdict.wave
    for motion in wave.motions:
        if motion.dof.name == "Roll" and motion.dof.body == verdict.point.body and is_excited(wave, motion):
            own = motion.statistics.tertiary if wave.status == OK else motion.statistics.linear
            roll = f"an amplitude of {math.degrees(own.maximum):.1f}°"
            if wave.is_sea_state:
                roll = f"{math.degrees(own.rms):.1f}° rms and most probably reaches {math.degrees(own.maximum):.1f}°"
            verb = "is" if wave.is_sea_state else "has"
            damping = f"The damping beyond the waves' own is {number(100 * own.added_fraction)} % of critical."
            if not own.added_damping:
                damping = "It has no damping beyond the waves' own."
            yield f"In that sea the roll {verb} {roll}. {damping}"
