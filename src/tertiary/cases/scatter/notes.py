"""Titles, comments and footnotes, which may give a table's numbers another meaning than its header does."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tertiary.cases import conventions
from tertiary.cases.periods import PERIOD_TYPES
from tertiary.cases.scatter import headings
from tertiary.errors import InputError

LONGEST_NOTE = 1000


def _words(pattern: str) -> re.Pattern[str]:
    """Whole words in any letter case. An underscore parts words, and so does a digit in front."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W_])", re.IGNORECASE)


OTHER_UNIT = _words(
    r"ft|feet|foot|fuß|pieds|pies|cm|mm|dm|(?:centi|milli|deci)met(?:er|re)s?|hz|hertz|rad/s|inches|imperial"
    r"|(?:units of 0[.,]0?1|tenths of(?: an?)?) ?(?:m|met(?:er|re)s?|s|seconds?)"
)
_SCALED = _words(r"(?:h_?(?:s|m0)|heights?|periods?|t_?[pz]) ?(?:are |is )?(?:[x×*]|times|multiplied by) ?100?")
_CLAUSE_END = re.compile(r"[;,\t|]|\.\s|\band\b")
_OF_THE_SEA = _words(r"h_?(?:s|sig|m[0o])|swh|wvht|waves?|seas?|periods?|t_?[pze]|units?|values?|heights")
_OF_SOMETHING_ELSE = _words(
    r"depths?|wind|tides?|anemometer|sensors?|draught|draft|elevation|altitude|level|visibility|rain\w*|ice|currents?"
    r"|sampl\w+|cut-?off|accuracy|resolution|precision|mesh|grid|hull|freeboard|deck|buoy"
)
_DATE_FORM = re.compile(r"(?i)(?:yy|dd|hh)\W*mm(?:\W*(?:dd|ss|yy))?")
_ENDS_IN_A_NUMBER = re.compile(r"\d[ -]?$")
_RADIANS = re.compile(r"(?i)\bradians\b|(?:\bin |[(\[])rad\b(?!/)")
_SINGLE_WAVES = _words(
    r"(?:heights?|values|hs) (?:are|is|=) (?:the )?(?:h_?max|maximum|individual|highest)|individual wave heights"
)
_OTHER_HEIGHT = _words(
    r"(?:heights?|values) (?:are|is) (?:the |significant |single )*"
    r"(?:amplitudes?|h?_?rms|h_?1/10|h_?mean|crest heights?)"
)
_KIND_OF_PERIOD = re.compile(r"(?i)(?:^|[#;:,]|\bthe|\ball|\bwave) *periods? (?:are|is) (?:the |mean )*(.*)")
_MEAN_PERIODS = _words(r"periods? (?:are|is) (?:the )?(?:mean|average) (?:wave )?periods?")
_POWER = _words(r"[kmg]wh?|power matrix")
_CUMULATIVE = _words(
    r"cumulat\w+|accumulated|exceed[ae]nces?|cdf|running (?:totals?|sums?)"
    r"|(?:of (?:the )?time|probability|hours|per ?cent\w*) [^\d,;]*(?:exceed\w+|(?:below|above|than) (?:the|each|an?))"
)
_BOUND = _words(
    r"(?P<end>lower|upper)(?: \w+)? (?:bounds?|limits?|edges?|boundar\w+|ends?)|(?:bin|class) (?:edges|limits)"
)


@dataclass(frozen=True)
class Notes:
    """The text round a table, by its line."""

    path: Path
    texts: dict[int, str]

    def refuse_other_units(self) -> None:
        for line, note in self._statements():
            for clause in _CLAUSE_END.split(_DATE_FORM.sub("", note)):
                if unit := _unit_of_the_table(clause):
                    raise self._error(
                        line, f"speaks of values in {unit}. Convert the heights to m and the periods to s"
                    )
            if _SCALED.search(note):
                raise self._error(line, "says that the values are scaled. Give the heights in m and the periods in s")

    def refuse_other_quantities(self) -> None:
        for line, note in self._statements():
            if _SINGLE_WAVES.search(note):
                raise self._error(line, "says that the heights are of single waves. Give the significant height, Hs")
            if _OTHER_HEIGHT.search(note):
                raise self._error(line, "says that the heights are not Hs. Convert them to the significant height")
            power = _POWER.search(note)
            if power and not re.search(r"(?i)\d|mean|average|occurrence|count|probab|hours", note):
                raise self._error(line, "speaks of power or energy. Give how often each sea state occurs")

    def refuse_other_period(self, period_type: str) -> None:
        """Refuse "periods are Tz" over a table whose periods are read as Tp."""
        for line, note in self._statements():
            statement = _KIND_OF_PERIOD.search(note)
            named = [kind for kind, word in headings.mentions(statement[1]) if not word.start()] if statement else []
            if named and named[0] in PERIOD_TYPES and named[0] != period_type:
                said, read = named[0].capitalize(), period_type.capitalize()
                raise self._error(line, f"says that the periods are {said}, and not {read}. Head them with their kind")
            if period_type == "tp" and _MEAN_PERIODS.search(note):
                raise self._error(line, "says that the periods are mean ones, and not Tp. Head them Tz, Te or Tm01")

    def refuse_cumulative(self) -> None:
        for line, note in self._statements():
            if _CUMULATIVE.search(note):
                raise self._error(line, "says that the counts are cumulative. Give the count within each bin")

    def refuse_radians(self) -> None:
        for line, note in self._statements():
            if _RADIANS.search(note):
                raise self._error(line, "speaks of radians. Convert the directions to degrees")

    def refuse_lower_bounds(self) -> None:
        """Solved as they stand, lower bounds give too low an answer."""
        for line, note in self._statements():
            if (bound := _BOUND.search(note)) and (bound["end"] or "").lower() != "upper":
                raise self._error(line, "says that the values are bounds of bins. Give their centres, or ranges")

    def on_bounds(self) -> bool:
        return any(_BOUND.search(note) for _, note in self._statements())

    def on_compass(self) -> dict[int, str]:
        """Those that say that the directions are by the compass."""
        notes = ((line, note[:LONGEST_NOTE]) for line, note in self.texts.items())
        return {line: note for line, note in notes if conventions.tells_of_compass(note)}

    def quoted(self, line: int) -> str:
        """As a message about a note begins."""
        note = self.texts[line].strip(' \t,;"')
        return f"{self.path}, line {line}: the note {note!r:.100}"

    def _statements(self) -> Iterator[tuple[int, str]]:
        for line, note in self.texts.items():
            yield line, conventions.affirmed(note[:LONGEST_NOTE])

    def _error(self, line: int, cause_and_remedy: str) -> InputError:
        return InputError(f"{self.quoted(line)} {cause_and_remedy}, and remove the note.")


def _unit_of_the_table(clause: str) -> str:
    """The unit in "heights in feet" or "(ft)", but not in "water depth 300 ft"."""
    unit = OTHER_UNIT.search(clause)
    if not unit:
        return ""
    is_of_the_sea, is_of_else = _OF_THE_SEA.search(clause), _OF_SOMETHING_ELSE.search(clause)
    if _ENDS_IN_A_NUMBER.search(clause[: unit.start()]):
        is_length = not re.match(r"(?i)h|rad", unit[0])
        return unit[0] if is_length and is_of_the_sea and not is_of_else else ""
    return unit[0] if is_of_the_sea or not is_of_else else ""
