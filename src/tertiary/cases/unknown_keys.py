"""What to tell the user about a key that is misspelt or out of place."""

import re
from typing import Any

from tertiary.cases import conventions, values
from tertiary.cases.body_schema import BargeTable, BodySection, Box, HullSection, MotionSection
from tertiary.cases.schema import SECTIONS, TimeSeries
from tertiary.cases.section import UnknownKeyError
from tertiary.cases.source import Place
from tertiary.cases.wave_schema import KINDS

TOP_KEYS = ("format_version", "title")
TABLES = (*SECTIONS, "gauges", "points", "bodies", "waves")
LISTS = {"bodies": "body", "waves": "wave"}
"""The tables that are repeated, and what each one is."""
_SYNONYMS = {
    "sea": "waves",
    "body": "hull",
    "mesh": "hull",
    "probes": "gauges",
    "environment": "water",
    "grid": "domain",
}


def unknown_key_advice(error: UnknownKeyError, place: Place) -> str:
    if place[0] == "waves" and (advice := _convention_advice(str(error.key), error.known)):
        return advice
    if place[0] == "bodies" and (advice := _body_advice(str(error.key), place)):
        return advice
    # A key of the table that is meant comes before the same word elsewhere: `mass` in a weight, say.
    homes = [] if error.is_synonym else _homes(str(error.key))
    if "parts" in error.known and error.key in KINDS["jonswap"].model_fields:
        return "Give it in each of the parts."
    if place[0] == "waves" and "under [[waves]]" in homes:
        kinds = " or ".join(f'"{kind}"' for kind, table in KINDS.items() if error.key in table.model_fields)
        hint = f" Did you mean {error.near}?" if error.near else ""
        return f"It belongs to kind = {kinds}.{hint} The keys of this kind are {', '.join(error.known)}."
    hint = f"Did you mean {error.near}? " if error.near else ""
    if homes:
        hint = f"It belongs {' or '.join(homes)}. "
    return f"{hint}The keys here are {', '.join(error.known)}."


def _body_advice(key: str, place: Place) -> str | None:
    """For a key that belongs to another part of the same body."""
    inside_a_part = len(place) > 2
    if inside_a_part and key in BodySection.model_fields and "weights" not in place:
        return "It belongs to the body itself: put it right under [[bodies]]."
    for part, section in (("hull", HullSection), ("motion", MotionSection)):
        if not inside_a_part and key in section.model_fields:
            return f"It belongs inside the body's {part} = {{ ... }}."
    return None


def _convention_advice(key: str, known: list[str]) -> str | None:
    """For a wave's key whose value would be wrong under the nearest name."""
    if conventions.is_compass_direction(key):
        return f"The key is direction_deg. {conventions.DIRECTION_ADVICE}"
    if key.lower() == "directions":
        return (
            'Did you mean direction_deg? A list there sweeps. Only kind = "file" takes directions = "file", and the '
            "number of directions to solve belongs under [solver]."
        )
    if key.lower() in ("heading", "heading_deg"):
        return (
            "Did you mean direction_deg? It is where the waves travel, with 0 towards +x and 90 towards +y. "
            "The hull's compass bearing is heading_deg under [hull]."
        )
    if re.search(r"(?i)spread|short.?crest|^(?:s|s_?max|cos.*|sigma|dspr)$", key):
        if "spreading_n" in known:
            return f"Name the measure of spreading. {conventions.SPREADING_ADVICE}"
        if "parts" in known:
            return "Give each of the parts its own spreading."
        return 'Only a spectrum can be spread, as with kind = "jonswap". These waves are long-crested.'
    return None


def _homes(key: str) -> list[str]:
    """Where a key would be in its place."""
    homes = [f"under [{name}]" for name, section in SECTIONS.items() if key in section.model_fields]
    if any(key in kind.model_fields for kind in KINDS.values()):
        homes.append("under [[waves]]")
    if key in Box.model_fields:
        homes.append("under [hull], inside box = { ... }")
    if key in BargeTable.model_fields:
        homes.append("under [hull], inside barge = { ... }")
    if key in ("position", "rotation_deg"):
        homes.append("under [[bodies]]")
    if key in TimeSeries.model_fields and not homes:
        homes.append("under [output], inside time_series = { ... }")
    return ["at the top of the file, above the first section"] if key in TOP_KEYS else homes


def unknown_top_key(key: str, content: Any) -> str:
    is_section = isinstance(content[0] if isinstance(content, list) and content else content, dict)
    if (homes := _homes(key)) and not (is_section and key in (*_SYNONYMS, "weights")):
        return f"{key} cannot stand on its own. It belongs {' or '.join(homes)}."
    if key.lower() == "body" and isinstance(content, list):
        return "unknown section 'body'. Did you mean [[bodies]]?"
    if key.lower() == "weights":
        return "weights belong to [motion]. Begin each with [[motion.weights]]."
    near = _SYNONYMS.get(key.lower()) or values.nearest(key, (*TABLES, *TOP_KEYS))
    written = {name: f"[[{name}]]" if name in LISTS else f"[{name}]" for name in TABLES}
    hint = f"Did you mean {written.get(near, near)}?" if near else f"The sections are {', '.join(written.values())}."
    return f"unknown {'section' if is_section else 'key'} {values.shown(key)}. {hint}"
