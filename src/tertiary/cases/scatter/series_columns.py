"""Which columns of a series hold Hs, the period and the direction, and in what units and convention."""

import math
import re
from dataclasses import dataclass

from tertiary.cases import conventions
from tertiary.cases.periods import PERIOD_TYPES
from tertiary.cases.scatter import directions, headings
from tertiary.cases.scatter.states import ReadingKeys
from tertiary.errors import InputError, Notice, ParameterError
from tertiary.files.cells import quote

_PEAK_FREQUENCY = ("fp", "peakfrequency", "seasurfacewavefrequencyatvariancespectraldensitymaximum")
_PLAIN_HEIGHT = ("waveheight", "h13", "htsgw", "htsgwsfc")  # in a series, these are the significant height
_UNITS = {
    "hs": {
        **dict.fromkeys(headings.UNITS["hs"], 1.0),
        **dict.fromkeys(("ft", "feet", "foot"), 0.3048),
        **dict.fromkeys(("cm", "centimeters", "centimetres"), 0.01),
        "mm": 0.001,
    },
    "period": dict.fromkeys(headings.UNITS["tp"], 1.0),
    "fp": dict.fromkeys(("hz", "s-1", "1/s", "s**-1"), 1.0),
}
_MOST_NAMES_SHOWN = 12


@dataclass(frozen=True)
class Heading:
    """Of a column or a NetCDF variable. `descriptions` are its standard name and long name, where the file has them."""

    name: str
    unit: str
    descriptions: tuple[str, ...] = ()

    @property
    def meaning(self) -> str:
        """A key of `headings`, or "bearing" or "fp". Its own name counts first, unless that says only "period"."""
        meanings = [meaning for text in (self.name, *self.descriptions) if (meaning := _meaning(text))]
        return next((meaning for meaning in meanings if meaning != "period"), meanings[0] if meanings else "")

    def factor(self, quantity: str, place: str) -> float:
        """From its unit to m, s, Hz or degrees."""
        unit = self.unit.lower().strip(".-")
        if quantity == "direction":
            return 180 / math.pi if unit.startswith("rad") else 1.0
        if unit and unit not in _UNITS[quantity]:
            usual = next(iter(_UNITS[quantity]))
            raise InputError(f"{place}: {quote(self.name)} is in {quote(self.unit)}. Give it in {usual}, and say so.")
        return _UNITS[quantity].get(unit, 1.0)


@dataclass(frozen=True)
class Columns:
    """Positions among the headings."""

    hs: int
    period: int
    period_type: str
    is_frequency: bool
    direction: int | None
    notices: list[Notice]


def _meaning(name: str) -> str:
    word = headings.plain(name)
    if word in _PLAIN_HEIGHT:
        return "hs"
    if word in _PEAK_FREQUENCY:
        return "fp"
    return "bearing" if directions.is_bearing(name) else headings.meaning(name)


def choose_columns(found: list[Heading], reading: ReadingKeys, place: str) -> Columns:
    meanings = [heading.meaning for heading in found]
    names = [headings.plain(heading.name) for heading in found]
    if "tmp" in names and {"tm1", "tm2"} & set(names):  # NORA3's Tm−10, and elsewhere a temperature
        meanings[names.index("tmp")] = "te"
    is_frequency = "fp" in meanings and "tp" not in meanings
    if is_frequency:
        meanings[meanings.index("fp")] = "tp"
    if "hs" not in meanings:
        raise _not_found(found, place, "Hs", "Hs, Hm0, swh or WVHT")
    if not {*PERIOD_TYPES, "period"} & set(meanings):
        raise _not_found(found, place, "a period", "Tp, Tz, Te or Tm01")
    period_type, meaning = reading.period_among(set(meanings), place)
    notices = []
    if meanings.count("hs") > 1:
        first = quote(found[meanings.index("hs")].name)
        message = (
            f"{place}: {meanings.count('hs')} columns could be Hs. The first, {first}, is used with the first period. "
            "If it is not the whole sea's, remove it."
        )
        notices.append(Notice("series_columns", message))
    of_direction = [index for index, each in enumerate(meanings) if each in ("direction_deg", "bearing")]
    direction = min(of_direction, key=lambda index: _is_at_the_peak(found[index]), default=None)
    if direction is None:
        reading.refuse_directions(place)
    return Columns(
        hs=meanings.index("hs"),
        period=meanings.index(meaning),
        period_type=period_type,
        is_frequency=is_frequency and period_type == "tp",
        direction=None if reading.directions == "none" else direction,
        notices=notices,
    )


def _is_at_the_peak(heading: Heading) -> bool:
    return any(map(directions.is_at_the_peak, (heading.name, *heading.descriptions)))


def _not_found(found: list[Heading], place: str, what: str, examples: str) -> InputError:
    names = [heading.name[:30] for heading in found if heading.name]
    more = " and more" if len(names) > _MOST_NAMES_SHOWN else ""
    among = f"none of {', '.join(names[:_MOST_NAMES_SHOWN])}{more} is" if names else "with no header, no column is"
    return InputError(f"{place}: this is a series in time, and {among} known as {what}. Name it {examples}.")


def convention_of(heading: Heading, notes: list[str], reading: ReadingKeys, place: str) -> tuple[str, list[Notice]]:
    """What the directions mean: by the key, or else by all that the file says, if that agrees."""
    if reading.directions in directions.MEANING_OF:
        return reading.directions, []
    column = f"{place}: the directions in {quote(heading.name)}"
    own_words = (f"{heading.name} ({heading.unit})", *heading.descriptions)
    said = set().union(*map(directions.stated_in, own_words))
    if not said:
        said = set().union(*(directions.stated_in(note) for note in notes if _is_about_waves(note)))
    if usual := directions.usual_for(heading.name):
        said.add(usual)
    if len(said) > 1:
        ways = " and ".join(f'"{name}"' for name in sorted(said))
        raise ParameterError(
            f"{column} are labelled both {ways}, so the sea could be turned round. {directions.ADVICE}", "path"
        )
    if said:
        return said.pop(), []
    is_compass = any(map(conventions.is_compass_direction, own_words)) or any(map(conventions.tells_of_compass, notes))
    if heading.meaning == "bearing" or (is_compass and reading.heading_deg is None):
        assumed = "from"
    elif not is_compass and reading.heading_deg is None:
        assumed = "hull"
    else:
        raise ParameterError(f"{column} could be measured in several ways. {directions.ADVICE}", "path")
    message = (
        f"{column} are taken as {directions.MEANING_OF[assumed]}, since the file does not say. {directions.ADVICE}"
    )
    return assumed, [Notice("directions_assumed", message)]


def _is_about_waves(note: str) -> bool:
    return not re.search(r"(?i)wind|current", note) or bool(re.search(r"(?i)wave", note))
