"""What a table's directions mean, and their conversion to the hull's axes."""

import re

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import headings
from tertiary.cases.scatter.states import ReadingKeys
from tertiary.errors import ParameterError
from tertiary.sea.formats.conventions import MEANINGS, Convention

MEANING_OF = MEANINGS | {"hull": "where the waves travel, in the hull's axes"}
CHOICES = (*MEANING_OF, "file", "none")
ADVICE = (
    'Say what they mean in the [[waves]] table: directions = "from" or "to" for the compass bearing that waves come '
    'from or go towards, "hull" for the hull\'s axes, or "none" to leave them out.'
)

# The conventions of the names that one source has made its own. Mean directions come before those at the peak.
_KNOWN = {
    "mwd": "from",  # ERA5, NDBC
    "meanwavedir": "from",  # NDBC's NetCDF
    "vmdr": "from",  # Copernicus Marine
    "dirm": "from",  # NORA10
    "thq": "to",  # NORA3, WAM
    "vped": "from",
    "dirp": "from",
    "wavedp": "from",  # CDIP
    "pdir": "to",
}
_BEARING = re.compile(
    r"(?:seasurface)?(?:total)?(?:wave)?(?:mean|average|principal|peak|dominant)?(?:wave)?(?:from|to)?dir(?:ection)?"
    r"(?:atvariancespectraldensitymaximum)?(?:coming|going)?(?:from|to|towards?)?(?:deg|degrees?)?(?:true|north|[nt])?"
    r"|(?:dm|dp|dpm|mdir|pwd|pkdir|dirmean|dirpeak)(?:deg)?"
)
_AT_THE_PEAK = re.compile(r"peak|dominant|maximum|^(?:dp|pwd|pk|pdir|dirp|vped|wavedp)")
_STATEMENTS = {
    "cartesian": re.compile(r"cartesian|(?:anti|counter)\W?clockwise from (?:the )?east"),
    "to": re.compile(
        r"(?:going|goes|go|travell?ing|travel|propagat\w+) to\b(?! \+?x)|towards?\b(?! \+?x)|oceanographic"
        r"|\bto dir|(?:dir|direction|deg|degrees?)\W+to\b(?! (?:true )?north)"
    ),
    "from": re.compile(
        r"(?:coming|comes?) from|from which|nautical|meteorological convention|\bfrom dir"
        r"|(?:dir|directions?|deg|degrees?)(?: are| is)?\W+from\b(?! (?:true |the )?north| \+?x| east)"
    ),
}


def is_bearing(name: str) -> bool:
    """Whether a heading names the waves' direction in the words of buoys and hindcasts."""
    word = headings.plain(name)
    return headings.meaning(name) != "direction_deg" and (word in _KNOWN or bool(_BEARING.fullmatch(word)))


def is_at_the_peak(name: str) -> bool:
    return bool(_AT_THE_PEAK.search(headings.plain(name)))


def usual_for(name: str) -> str | None:
    return _KNOWN.get(headings.plain(name))


def stated_in(text: str) -> set[str]:
    """The conventions that a heading or a note states."""
    words = text.lower().replace("_", " ")
    stated = {name for name, pattern in _STATEMENTS.items() if pattern.search(words)}
    return {"cartesian"} if "cartesian" in stated else stated


def in_hull_axes(degrees: Floats, meaning: str, reading: ReadingKeys, place: str) -> Floats:
    """With +x on the compass bearing B, waves that come from the bearing D travel towards B − D + 180°."""
    if meaning == "hull":
        return degrees
    if reading.heading_deg is None:
        raise ParameterError(
            f"{place} holds compass directions, so the hull's heading is needed. Under [hull], add heading_deg, the "
            'compass bearing of +x. Or add directions = "none" here, to let all seas travel in direction_deg.',
            "directions" if reading.directions else "path",
        )
    return np.round(reading.heading_deg - Convention(meaning).bearings(degrees) + 180, 9) % 360
