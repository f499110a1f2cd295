"""What the words in a scatter diagram's header mean."""

import re

from tertiary.cases.periods import PERIOD_TYPES

# Names are compared in lower case, without spaces and punctuation, and may end in their unit.
# After the usual ones come those of ERA5, NDBC, NORA3, Copernicus Marine, CDIP and SWAN, and CF's standard names.
_NAMES = {
    "hs": (
        *("hs", "hm0", "hmo", "hsig", "significantwaveheight", "significantheight", "sigwaveheight"),
        *("swh", "wvht", "vhm0", "wavehs", "significantheightofcombinedwindwavesandswell"),
        "seasurfacewavesignificantheight",
    ),
    "tp": (
        *("tp", "tpeak", "peakperiod", "peakwaveperiod", "spectralpeakperiod", "wavepeakperiod"),
        *("pp1d", "dpd", "dominantwpd", "dominantperiod", "dominantwaveperiod", "vtpk", "wavetp", "rtpeak", "tpsmoo"),
        "seasurfacewaveperiodatvariancespectraldensitymaximum",
    ),
    "tz": (
        *("tz", "t2", "t02", "tm02", "tm2", "zerocrossingperiod", "zeroupcrossingperiod", "zeroupcrossingwaveperiod"),
        *("meanzerocrossingperiod", "meanzeroupcrossingperiod", "meanzerocrossingwaveperiod"),
        *("mp2", "apd", "averagewpd", "vtm02", "vtza", "wavetz"),
        "seasurfacewavezeroupcrossingperiod",
        "seasurfacewavemeanperiodfromvariancespectraldensitysecondfrequencymoment",
    ),
    "te": (
        *("te", "tm10", "t0m1", "tmm10", "energyperiod", "waveenergyperiod"),
        *("mwp", "vtm10"),
        "seasurfacewavemeanperiodfromvariancespectraldensityinversefrequencymoment",
    ),
    "tm01": (
        *("tm01", "t01", "t1"),
        *("mp1", "tm1", "waveta"),
        "seasurfacewavemeanperiodfromvariancespectraldensityfirstfrequencymoment",
    ),
    "period": ("t", "tm", "period", "waveperiod", "meanperiod", "meanwaveperiod", "seasurfacewavemeanperiod"),
    "other_period": ("t13", "tmax"),
    "direction_deg": ("direction", "dir", "wavedirection", "heading", "waveheading", "beta", "β"),
    "gamma": ("gamma", "γ", "peakenhancement", "peakenhancementfactor", "peakedness"),
    "spreading_n": ("spreadingn",),
    "spreading_s": ("spreadings",),
    "spreading_deg": ("spreadingdeg", "spreaddeg", "directionalspreaddeg", "directionalspreadingdeg"),
    "spreading": ("spreading", "spread", "directionalspread", "directionalspreading"),
    "weight": (
        *("count", "counts", "probability", "prob", "p", "occurrence", "occurrences", "weight", "hours"),
        *("percent", "percentage", "fraction", "frequency", "proportion", "size"),
    ),
    "label": ("id", "no", "nr", "index", "case", "seastate", "name", "label", "comment", "comments", "note", "notes"),
}
PERIODS = (*PERIOD_TYPES, "period", "other_period")
PERIOD_ADVICE = "Give the peak period Tp, or one of the mean periods Tz, Te and Tm01, and say which in the header."
_SECONDS = ("s", "sec", "secs", "second", "seconds")
_DEGREES = ("deg", "degree", "degrees", "°", "º")
UNITS = {
    "hs": ("m", "metre", "metres", "meter", "meters"),
    **dict.fromkeys(PERIODS, _SECONDS),
    **dict.fromkeys(["direction_deg", "spreading_deg"], _DEGREES),
}
_BIN_WORD = re.compile(r"(?:bins?|class|range|interval)$")  # as in "Hs_bin"
_MEANINGS = {name + unit: key for key, names in _NAMES.items() for name in names for unit in ("", *UNITS.get(key, ()))}

# The same quantities within a sentence or a matrix's corner, the more specific first.
_MENTIONS = {
    "other_height": r"h_?max|maximum (?:wave )?heights?|individual waves?(?: heights?)?",
    "hs": r"h_?(?:s|sig|m[0o])|swh|significant|heights?|h",
    "tp": r"t_?p|t_?peak|peak(?:[ _]wave)?[ _]periods?",
    "tz": r"t_?(?:z|m?0?2)|zero[-_ ]?(?:up|down)?[-_ ]?crossing",
    "other_period": r"t_?(?:1/3|1/10|max)",
    "te": r"t_?(?:e|0m1|m?[-−m]?1,?0)|energy[ _]periods?",
    "tm01": r"t_?m?0?,?1",
    "period": r"periods?|t_?m?",
    "direction": r"directions?|dir|headings?|sectors?",
}
_MENTION = re.compile(
    r"(?<![^\W_])(?:" + "|".join(f"(?P<{key}>{words})" for key, words in _MENTIONS.items()) + r")(?![^\W_])",
    re.IGNORECASE,
)


def plain(name: str) -> str:
    """A heading in lower case, without spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.lower())


def meaning(name: str, unit: str = "") -> str:
    """The quantity that a column's heading names, or an empty string."""
    word = plain(name)
    key = "weight" if not word and "%" in name + unit else _MEANINGS.get(_BIN_WORD.sub("", word), "")
    if key == "weight" and unit.lower() in ("hz", "rad/s", "1/s"):
        return ""  # a wave's frequency, and not how often it occurs
    return "spreading_deg" if key == "spreading" and unit.lower() in _DEGREES else key


def mentions(text: str) -> list[tuple[str, re.Match[str]]]:
    """The quantities that a text names, in its order."""
    return [(str(match.lastgroup), match) for match in _MENTION.finditer(text)]
