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
    r"|(?:from|relative to) (?:the )?(?:(?:geographic|grid|magnetic) north|n\b)|meteorological dir|(?:are|is) magnetic"
    r"|\b0 ?(?:°|deg\w*)? ?(?:=|is|:) ?(?:true )?n(?:orth)?\b|\bn(?:orth)? ?(?:=|is|:) ?0\b(?!\.\d*[1-9])"
    r"|kommend|rechtweisend"
)
# Here a head sea has the direction 180°.
_HEAD_SEA_AT_ZERO = re.compile(
    r"\b0 ?(?:°|deg\w*)? ?(?:=|is|:|for) ?(?:an? |waves? )?(?:head\b|from (?:the bow|ahead))"
    r"|head (?:seas?|waves?) ?(?:=|is|are|:|at) ?0\b"
)
_IN_HULL_AXES = re.compile(r"hull|\+x")
_DENIAL = re.compile(r"\b(?:not|rather than|instead of)\b[^,;.()]*|\bnon-?cumulative", re.IGNORECASE)
_CONVERSION = re.compile(r"\bconvert|\boriginally", re.IGNORECASE)
_CONVERTED_TO = re.compile(r"\bconverted\b.*?\b(?:in)?to\b(.*)", re.IGNORECASE)
_SENTENCE_END = re.compile(r";|\.\s")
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
    """Whether a title or a comment says that the directions are compass bearings, or where the waves come from."""
    words = affirmed(note).lower()
    is_by_compass = _COMPASS_NOTE.search(words) and not _IN_HULL_AXES.search(words)
    return bool(is_by_compass or _HEAD_SEA_AT_ZERO.search(words))


def affirmed(note: str) -> str:
    """What a note says to hold now: "in feet, not metres" gives "in feet,", and "converted from feet" nothing."""
    sentences = []
    for sentence in _SENTENCE_END.split(_DENIAL.sub("", note)):
        if not _CONVERSION.search(sentence):
            sentences.append(sentence)
        elif result := _CONVERTED_TO.search(sentence):
            sentences.append(re.split(r"(?i)\bfrom\b", result[1])[0])
    return ";".join(sentences)
