"""Read and check a case file."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tertiary.cases import conventions, values
from tertiary.cases.case import Case, NamedWave
from tertiary.cases.schema import FORMAT_VERSION, MAX_GAUGES, SECTIONS, Box, TimeSeries, UnknownKeyError
from tertiary.cases.source import Place, Source
from tertiary.cases.sweeps import check_count, expand
from tertiary.cases.wave_schema import KINDS, WaveTable, check_kind
from tertiary.errors import ParameterError
from tertiary.sea import RegularWave, WaveComponents

_TOP_KEYS = ("format_version", "title")
_TABLES = (*SECTIONS, "gauges", "waves")
_SYNONYMS = {
    "sea": "waves",
    "body": "hull",
    "mesh": "hull",
    "probes": "gauges",
    "environment": "water",
    "grid": "domain",
}


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file, with the spectra and scatter diagrams it names. The first mistake raises an InputError."""
    source = Source(Path(path))
    given = source.values
    _check_outline(source)
    source.refuse_decimal_commas({key for kind in KINDS.values() for key in kind.sweepable})
    sections: dict[str, Any] = {}
    for key, section in SECTIONS.items():
        if key in given:
            with _located(source, key):
                sections[key] = section.model_validate(given[key], context={"folder": source.path.parent})
    with _located(source, "title"):
        title = values.text("title", given["title"]) if "title" in given else None
    gauges = _gauges(source)
    waves = _waves(source)
    case = Case(source.path, source.path.stem, source.text, waves=waves, title=title, gauges=gauges, **sections)
    with _located(source, "statistics"):
        _check_statistics(case)
    return case


def _check_statistics(case: Case) -> None:
    if case.statistics.return_periods and not any(wave.climate for wave in case.waves):
        raise ParameterError(
            'return_periods needs to know how often each sea state occurs. Add [[waves]] of kind = "scatter", whose '
            "diagram has counts, or remove the key.",
            "return_periods",
        )
    if case.statistics.limiting_hs and all(isinstance(wave.wave, RegularWave | WaveComponents) for wave in case.waves):
        raise ParameterError(
            'limiting_hs scales a spectrum, and the case has none. Add [[waves]] of kind = "jonswap", say, or remove '
            "the key.",
            "limiting_hs",
        )


@contextmanager
def _located(source: Source, *place: str | int) -> Iterator[None]:
    """Give the errors of a block their file, line and section."""
    try:
        yield
    except ValidationError as failure:
        first = failure.errors()[0]
        error = first.get("ctx", {}).get("error") or ParameterError(f"{first['msg']}.")
        raise _with_place(source, (*place, *first["loc"]), error) from None
    except ParameterError as error:
        raise _with_place(source, place, error) from None


def _with_place(source: Source, place: Place, error: Exception) -> Exception:
    message, key = str(error), getattr(error, "key", None)
    if isinstance(error, UnknownKeyError):
        message += " " + _unknown_key_advice(error, place)
    if len(place) > 1 and place[1] in ("box", "time_series"):
        message = f"in {place[1]}, {message}"
    return source.error((*place, key) if key else place, message)


def _unknown_key_advice(error: UnknownKeyError, place: Place) -> str:
    if place[0] == "waves" and (advice := _convention_advice(str(error.key), error.known)):
        return advice
    homes = _homes(str(error.key))
    if place[0] == "waves" and "under [[waves]]" in homes:
        kinds = " or ".join(f'"{kind}"' for kind, table in KINDS.items() if error.key in table.model_fields)
        hint = f" Did you mean {error.near}?" if error.near else ""
        return f"It belongs to kind = {kinds}.{hint} The keys of this kind are {', '.join(error.known)}."
    hint = f"Did you mean {error.near}? " if error.near else ""
    if homes:
        hint = f"It belongs {' or '.join(homes)}. "
    return f"{hint}The keys here are {', '.join(error.known)}."


def _convention_advice(key: str, known: list[str]) -> str | None:
    """For a wave's key whose value would be wrong under the nearest name."""
    if conventions.is_compass_direction(key):
        return f"The key is direction_deg. {conventions.DIRECTION_ADVICE}"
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
    if key in TimeSeries.model_fields and not homes:
        homes.append("under [output], inside time_series = { ... }")
    return ["at the top of the file, above the first section"] if key in _TOP_KEYS else homes


def _check_outline(source: Source) -> None:
    given = source.values
    # First, because a newer file may have keys that are unknown here.
    with _located(source, "format_version"):
        version = values.whole(1, 1000)("format_version", given.get("format_version", FORMAT_VERSION))
        if version > FORMAT_VERSION:
            raise ParameterError(
                f"the file has format_version {version}, and this version of tertiary reads {FORMAT_VERSION}. "
                "Upgrade tertiary-runup."
            )
    for key, content in given.items():
        if key not in _TABLES and key not in _TOP_KEYS:
            raise source.error((key,), _unknown_top_key(key, content))
        if key == "waves" and not (isinstance(content, list) and all(isinstance(table, dict) for table in content)):
            raise source.error((key,), "begin each wave with [[waves]], in double brackets, even if there is only one.")
        if key in _TABLES and key != "waves" and not isinstance(content, dict):
            raise source.error((key,), f"{key} is a section. Write [{key}], in single brackets, with its keys below.")
    if "hull" not in given:
        raise source.error((), 'there is no [hull] section. Add one, with box = { ... } or mesh = "hull.gdf".')
    if not given.get("waves"):
        raise source.error((), 'there are no waves. Add a [[waves]] table with kind = "regular", period and height.')


def _unknown_top_key(key: str, content: Any) -> str:
    is_section = isinstance(content[0] if isinstance(content, list) and content else content, dict)
    if (homes := _homes(key)) and not (is_section and key in _SYNONYMS):
        return f"{key} cannot stand on its own. It belongs {' or '.join(homes)}."
    near = _SYNONYMS.get(key.lower()) or values.nearest(key, (*_TABLES, *_TOP_KEYS))
    written = {name: f"[[{name}]]" if name == "waves" else f"[{name}]" for name in _TABLES}
    hint = f"Did you mean {written.get(near, near)}?" if near else f"The sections are {', '.join(written.values())}."
    return f"unknown {'section' if is_section else 'key'} {values.shown(key)}. {hint}"


def _gauges(source: Source) -> dict[str, tuple[float, float]] | None:
    given = source.values.get("gauges", {})
    if len(given) > MAX_GAUGES:
        raise source.error(
            ("gauges",), f"there are {len(given):,} gauges, and the limit is {MAX_GAUGES:,}. Keep fewer."
        )
    gauges = {}
    for key, point in given.items():
        with _located(source, "gauges", key):
            name = values.name("a gauge's name", key)
            if name in gauges:
                raise ParameterError(f"two gauges are named {name!r}. Rename one.")
            if isinstance(point, dict):
                raise ParameterError(f"write a gauge as {name} = [x, y], and put a name with a dot in quotes.")
            gauges[name] = values.numbers(2, "two numbers, [x, y]")(f"gauge {name!r}", point)
    return gauges or None


def _wave_table(given: dict[str, Any], folder: Path) -> WaveTable:
    if "kind" not in given:
        if near := next(
            (key for key in list(given)[:50] if key.lower() == "type" or values.nearest(key, ["kind"], 0.7)), None
        ):
            raise ParameterError(f"unknown key {values.shown(near)}. Did you mean kind?", near)
        raise ParameterError(f'kind is missing. Add one of {", ".join(KINDS)}, as in kind = "regular".')
    kind = check_kind("kind", given["kind"])
    return KINDS[kind].model_validate(given | {"kind": kind}, context={"folder": folder})


def _waves(source: Source) -> tuple[NamedWave, ...]:
    with _located(source, "waves"):
        check_count(len(source.values["waves"]))
    tables = []
    for index, given in enumerate(source.values["waves"]):
        with _located(source, "waves", index):
            tables.append(_wave_table(given, source.path.parent))
    plain_names = Counter(table.name or table.kind for table in tables)
    groups: set[str] = set()
    waves: dict[str, NamedWave] = {}
    for index, table in enumerate(tables):
        with _located(source, "waves", index):
            group = table.name or (table.kind if plain_names[table.kind] == 1 else f"{table.kind}-{index + 1}")
            if group in groups:
                raise ParameterError(f"two [[waves]] tables are named {group!r}. Rename one.", "name")
            groups.add(group)
            for wave in expand(table, group, len(waves)):
                if waves.setdefault(wave.name, wave) is not wave:
                    raise ParameterError(f"two waves would be named {wave.name!r}. Rename or remove one.", "name")
    return tuple(waves.values())
