"""Words that betray another convention for directions than ours, and what to tell the user who wrote them."""

import re

_DIRECTION_WORD = re.compile(r"dir(?!ectional ?spread)|heading|bearing|sector|^(?:mwd|pwd|dp|dm|theta|θ|from)$")
_OTHER_CONVENTION = re.compile(
    r"from|coming|going|toward|compass|naut|meteo|ocean|bearing|north|true|clockwise|sector|mwd|pwd"
    r"|(?<![a-z])(?:to|met|cw|dp|dm|(?:deg|°) ?[nt])(?![a-z])"
)
_COMPASS_NOTE = re.compile(
    r"(?:coming|comes?) from|nautical|compass|meteorological convention|(?:from|to) (?:true )?north"
    r"|directions? (?:are |is |[:=(] ?)*\"?from(?! \+?x)|oceanographic convention|true north|degrees? true"
    r"|(?:relative to|w\.?r\.?t\.?) (?:the )?north|(?<!\d)(?<!\d )(?:deg|°) ?n\b|from which|bearings"
)
DIRECTION_ADVICE = (
    "Here a direction is where the waves travel, in the hull's axes: 0° is towards +x and 90° towards +y. A new "
    "name alone would turn the sea round, so convert the values. With +x on the compass bearing B, waves that come "
    "from the bearing D have the direction B − D + 180°, and waves that go towards D have B − D."
)
KEY_ADVICE = (
    'Or leave the values, and add directions = "from" or "to" to the [[waves]] table and heading_deg under [hull].'
)
SPREADING_ADVICE = (
    "There are three: spreading_n is the n of cosⁿθ, spreading_s is the s of cos²ˢ(θ/2), and spreading_deg is the "
    "circular spread that buoys give."
)


def is_compass_direction(heading: str) -> bool:
    """Whether a heading or a key names a direction in another convention than the hull's."""
    words = heading.lower().replace("_", " ").strip()
    name = words.partition("(")[0].strip()
    return bool(_DIRECTION_WORD.search(name) and _OTHER_CONVENTION.search(words))


def tells_of_compass(note: str) -> bool:
    """Whether a title or a comment says that the directions are compass bearings."""
    words = note.lower()
    return bool(_COMPASS_NOTE.search(words)) and not re.search(r"convert|hull|\+x|\bnot\b", words)
