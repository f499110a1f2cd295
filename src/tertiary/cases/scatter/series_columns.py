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
_OF_THE_WHOLE_SEA = re.compile(r"(?i)^(?:total|combined)[ _]|[ _](?:total|tot|combined)$")
_HINT_OF_DIRECTION = re.compile(r"(?i)dir|richtung|retning|theta|θ|bearing")
_NOT_OF_THE_WAVES = re.compile(r"(?i)wind|wnd|curr|swell|spread|^[wc]_?dir")
_OF_THE_SHAPE = ("gamma", "spreading_n", "spreading_s")
_LONGEST_NAME = 60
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
    name = _OF_THE_WHOLE_SEA.sub("", name)
    word = headings.plain(name)
    if word in _PLAIN_HEIGHT:
        return "hs"
    if word in _PEAK_FREQUENCY:
        return "fp"
    return "bearing" if directions.is_bearing(name) else headings.meaning(name) or _named_twice(word)


def _named_twice(word: str) -> str:
    """The meaning of a heading that has both a name and a symbol, as "Peak period Tp" and "Hs (Hm0)" do."""
    for cut in range(1, min(len(word), _LONGEST_NAME)):
        first = headings.meaning(word[:cut])
        if first in ("hs", *PERIOD_TYPES) and first == headings.meaning(word[cut:]):
            return first
    return ""


def choose_columns(found: list[Heading], reading: ReadingKeys, place: str) -> Columns:
    meanings = [heading.meaning for heading in found]
    names = [headings.plain(heading.name) for heading in found]
    if "tmp" in names and {"tm1", "tm2"} & set(names):  # NORA3's Tm−10, and elsewhere a temperature
        meanings[names.index("tmp")] = "te"
    if "wvht" in names and "swh" in names:  # NDBC's height of the swell, and elsewhere ERA5's of the whole sea
        meanings[names.index("swh")] = ""
    is_frequency = "fp" in meanings and "tp" not in meanings
    if is_frequency:
        meanings[meanings.index("fp")] = "tp"
    if "hs" not in meanings:
        raise _not_found(found, place, "Hs", "Hs, Hm0, swh or WVHT")
    if not {*PERIOD_TYPES, "period"} & set(meanings):
        raise _not_found(found, place, "a period", "Tp, Tz, Te or Tm01")
    period_type, meaning = reading.period_among(set(meanings), place)
    notices = []
    of_height = [index for index, each in enumerate(meanings) if each == "hs"]
    hs = min(of_height, key=lambda index: names[index] in _PLAIN_HEIGHT)
    if len(of_height) > 1:
        message = (
            f"{place}: {len(of_height)} columns could be Hs. Column {hs + 1}, {quote(found[hs].name)}, is used with "
            "the first period. If it is not the whole sea's, remove it."
        )
        notices.append(Notice("series_columns", message))
    of_direction = [index for index, each in enumerate(meanings) if each in ("direction_deg", "bearing")]
    direction = min(of_direction, key=lambda index: _rank_as_direction(found[index]), default=None)
    if direction is None:
        reading.refuse_directions(place)
    notices += _unused_columns(found, lacks_direction=direction is None and not reading.directions, place=place)
    return Columns(
        hs=hs,
        period=meanings.index(meaning),
        period_type=period_type,
        is_frequency=is_frequency and period_type == "tp",
        direction=None if reading.directions == "none" else direction,
        notices=notices,
    )


def _rank_as_direction(heading: Heading) -> tuple[bool, bool]:
    """The least is best. A bare "Dir" or "heading" may be the wind's or a ship's, and the mean goes before the peak."""
    texts = (heading.name, *heading.descriptions)
    is_of_waves = heading.meaning == "bearing" or any("wave" in text.lower() for text in texts)
    return not is_of_waves, any(map(directions.is_at_the_peak, texts))


def _unused_columns(found: list[Heading], lacks_direction: bool, place: str) -> list[Notice]:
    """Of those that a user may well expect to be read."""
    messages = []
    for heading in found:
        may_be_direction = _HINT_OF_DIRECTION.search(heading.name) and not _NOT_OF_THE_WAVES.search(heading.name)
        if lacks_direction and may_be_direction:
            messages.append(
                f"{quote(heading.name)} is not used, so all seas travel in direction_deg. If it is the waves' "
                'direction, name it direction. Otherwise add directions = "none".'
            )
        elif heading.meaning in _OF_THE_SHAPE:
            messages.append(f"{quote(heading.name)} is not used in a series. Give one value in the [[waves]] table.")
    return [Notice("series_columns", f"{place}: {message}") for message in messages]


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
