"""The units of frequency and of density, as headers, attributes and the `unit` key write them."""

import math
import re
import unicodedata
from dataclasses import dataclass

from tertiary.arrays import Floats
from tertiary.errors import ParameterError

_AXIS_UNITS = {
    "Hz": r"hz|hertz|1/s(ec)?|s-1|cps|cycles/s",
    "rad/s": r"rad(ian)?s?(/|per|_)s(ec(ond)?)?|rad_?s-1|rads|r/s",
    "s": r"s|secs?|seconds?|period",
}
_AXIS_NAMES = {
    "rad/s": r"(wave)?(omega|ω|w|(angular|circular|radian)(wave)?freq(uency)?(omega|ω|w)?)",
    "s": r"(wave)?(periods?t?|p[eé]riode|t)",
    "frequency": r"(wave)?(f|fr[eé]k?q?|(fr[eé]quen|frecuen|frekven)[a-z]*)",
}
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
# What follows the squared length. "m² s" is written for both m²/Hz and m²/(rad/s), so it settles nothing.
_PER = {
    "Hz": r"[/_]?(per_?)?hz|hz-1",
    "rad/s": r"_?s(ec)?(/|_|_?per_?)rad|/rad/s(ec)?|srad-1",
    "s": r"/s",
    "either": r"_?s(ec(ond)?)?",
}
SQUARED_LENGTH = re.compile(r"(?<![a-z])(?:[cm]?m|ft)(?:\^|\*\*)?[2²](?!\d)", re.IGNORECASE)
_ARGUMENTS = {"f": "Hz", "w": "rad/s", "ω": "rad/s", "omega": "rad/s", "t": "s"}
_DENSITY_NAME = re.compile(
    r"(s|e|sf|sw|sη|seta|szz?|s?psd|ef|efth|vadens|spec)|.*(dens|dichte|spe[ck]tr|energy|variance).*"
)


@dataclass(frozen=True)
class DensityUnit:
    """A density in `scale` m² per unit of `per`, which is "Hz", "rad/s", "s", or "either" of the first two."""

    per: str
    scale: float = 1.0

    def per_hertz(self, frequency_hz: Floats) -> Floats | float:
        """The factor that gives m²/Hz, from S(f) df = S(ω) dω = S(T) |dT|."""
        if self.per == "s":
            return self.scale * frequency_hz**-2
        return self.scale * 2 * math.pi if self.per == "rad/s" else self.scale


def in_hertz(axis: Floats, unit: str) -> Floats:
    return 1 / axis if unit == "s" else axis / (2 * math.pi) if unit == "rad/s" else axis


def _tidy(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text[:200]).lower().replace("−", "-").replace("m*m", "m2")
    return re.sub(r"met(?:er|re)(?:met(?:er|re)|s?2)", "m2", re.sub(r"[\s^*·⋅.(){}\[\]$\\]", "", plain))


def axis_unit(text: str) -> str | None:
    """The unit "Hz", "rad/s" or "s" that a text spells."""
    return next((unit for unit, pattern in _AXIS_UNITS.items() if re.fullmatch(pattern, _tidy(text))), None)


def axis_quantity(name: str) -> str | None:
    """The unit that a column's name implies, or "frequency" where it could be either Hz or rad/s."""
    word = re.sub(r"[\W_]", "", _tidy(name))
    return next((unit for unit, pattern in _AXIS_NAMES.items() if re.fullmatch(pattern, word)), None)


def density_unit(text: str) -> DensityUnit | None:
    match = re.fullmatch(r"(mm|cm|m|ft)2-?(.+)", _tidy(text))
    per = match and next((per for per, pattern in _PER.items() if re.fullmatch(pattern, match[2])), None)
    return DensityUnit(per, _LENGTHS[match[1]] ** 2) if match and per else None


def directional_unit(text: str) -> DensityUnit | None:
    """The unit of a density by frequency and direction, with the `scale` that makes it one per degree."""
    text = _tidy(text).replace("rad-2", "rad-1rad-1")
    for angle, degrees in ((r"deg(?:rees?|r)?|°", 1.0), (r"rad(?:ians?)?", math.degrees(1))):
        for match in re.finditer(rf"(?:/|_?per_?)?(?:{angle})(?:-1)?", text):
            if unit := density_unit(text[: match.start()] + text[match.end() :]):
                return DensityUnit(unit.per, unit.scale / degrees)
    return None


def split_heading(name: str, unit: str) -> tuple[str, str, str | None]:
    """A column's bare name, its unit, and the unit implied by its argument: Hz for "S(f)"."""
    argument = None
    if _tidy(unit) in _ARGUMENTS:
        argument, unit = _ARGUMENTS[_tidy(unit)], ""
    elif match := re.search(r"\(\s*(f|w|ω|omega|t)\s*\)", name, re.IGNORECASE):
        argument, name = _ARGUMENTS[match[1].lower()], name[: match.start()] + " " + name[match.end() :]
    if not unit:
        # A unit with no brackets: "frequency_hz", "f / Hz", "S in m2/Hz", or "Hz" alone. "S" alone is a name.
        for gap in re.finditer(r"^|[\s_/,]+(?:in\s+)?", name[:200]):
            before, after = name[: gap.start()], name[gap.end() :]
            is_name = _tidy(after) == "period" or (_tidy(after) == "s" and not axis_quantity(before))
            if density_unit(after) or SQUARED_LENGTH.match(after) or (axis_unit(after) and not is_name):
                return before, after, argument
    return name.strip(), unit, argument


def is_density_name(name: str) -> bool:
    return _DENSITY_NAME.fullmatch(re.sub(r"[\W_]", "", _tidy(name))) is not None


def parse_unit_key(unit: str | None) -> tuple[str | None, DensityUnit | None]:
    """Read `unit`: that of the first column and, after a comma, that of the density."""
    if unit is None:
        return None, None
    first, _, second = str(unit).partition(",")
    axis, density = axis_unit(first) or axis_quantity(first), density_unit(second)
    if axis not in _AXIS_UNITS or (second and not density):
        raise ParameterError(
            f'unit cannot be {unit!r:.60}. Give "Hz", "rad/s" or "s" (period) and, where needed, the density\'s unit '
            'after a comma: "s, m2/Hz".',
            "unit",
        )
    return axis, density
