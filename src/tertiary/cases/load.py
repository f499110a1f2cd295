"""Read and check a case file."""

import hashlib
import os
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from tertiary.cases import values
from tertiary.cases.case import Case, NamedWave
from tertiary.cases.load_bodies import heading_of_axes, load_bodies
from tertiary.cases.locating import located
from tertiary.cases.schema import FORMAT_VERSION, SECTIONS, StatisticsSection
from tertiary.cases.source import Source
from tertiary.cases.sweeps import check_count, expand
from tertiary.cases.unknown_keys import LISTS, TABLES, TOP_KEYS, unknown_top_key
from tertiary.cases.wave_schema import KINDS, table_kind
from tertiary.errors import ParameterError
from tertiary.hull.assembly import MAX_GAUGES
from tertiary.sea import RegularWave, WaveComponents

_DIGESTED_BYTES = 2**26  # of a file; a hindcast may have gigabytes, of which one record is read


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file, with the spectra and scatter diagrams it names. The first mistake raises an InputError."""
    source = Source(Path(path))
    given = source.values
    _check_outline(source)
    source.refuse_decimal_commas({key for kind in KINDS.values() for key in kind.sweepable})
    sections: dict[str, Any] = {}
    context: dict[str, Any] = {"folder": source.path.parent, "files": []}
    for key, section in SECTIONS.items():
        if key in given and key not in ("hull", "motion"):
            with located(source, key):
                sections[key] = section.model_validate(given[key], context=context)
    with located(source, "title"):
        title = values.text("title", given["title"]) if "title" in given else None
    statistics = sections.get("statistics", StatisticsSection())
    bodies = load_bodies(source, statistics, context)
    heading_deg = heading_of_axes(source, bodies)
    gauges = _gauges(source)
    return_periods = sections["statistics"].return_periods if "statistics" in sections else None
    waves = _waves(source, heading_deg, return_periods or (), context)
    files = tuple(dict.fromkeys(context["files"]))
    case = Case(
        path=source.path,
        name=source.path.stem,
        text=source.text,
        bodies=bodies,
        waves=waves,
        title=title,
        lists_bodies="bodies" in given,
        heading_deg=heading_deg,
        gauges=gauges,
        files=files,
        files_digest=_digest(files),
        **sections,
    )
    with located(source, "statistics"):
        _check_statistics(case)
    return case


def _digest(files: tuple[Path, ...]) -> str:
    digest = hashlib.sha256()
    for path in filter(Path.is_file, files):
        with suppress(OSError), path.open("rb") as file:  # its reader gives the message
            digest.update(path.stat().st_size.to_bytes(8))
            digest.update(file.read(min(path.stat().st_size, _DIGESTED_BYTES)))
    return digest.hexdigest() if files else ""


def _check_statistics(case: Case) -> None:
    if case.statistics.limiting_hs and not any(body.enters_the_verdict for body in case.bodies):
        raise ParameterError(
            "limiting_hs finds the Hs at which the water reaches the deck, and there is no freeboard. Add one.",
            "limiting_hs",
        )
    if case.statistics.return_periods and not any(wave.climate for wave in case.waves):
        raise ParameterError(
            'return_periods needs to know how often each sea state occurs. Add [[waves]] of kind = "scatter", whose '
            "file is a series in time or a diagram with counts, or remove the key.",
            "return_periods",
        )
    if case.statistics.limiting_hs and all(isinstance(wave.wave, RegularWave | WaveComponents) for wave in case.waves):
        raise ParameterError(
            'limiting_hs scales a spectrum, and the case has none. Add [[waves]] of kind = "jonswap", say, or remove '
            "the key.",
            "limiting_hs",
        )


def _check_outline(source: Source) -> None:
    given = source.values
    # First, because a newer file may have keys that are unknown here.
    with located(source, "format_version"):
        version = values.whole(1, 1000)("format_version", given.get("format_version", FORMAT_VERSION))
        if version > FORMAT_VERSION:
            raise ParameterError(
                f"the file has format_version {version}, and this version of tertiary reads {FORMAT_VERSION}. "
                "Upgrade tertiary-runup."
            )
    for key, content in given.items():
        if key not in TABLES and key not in TOP_KEYS:
            raise source.error((key,), unknown_top_key(key, content))
        if key in LISTS and not (isinstance(content, list) and all(isinstance(table, dict) for table in content)):
            advice = f"begin each {LISTS[key]} with [[{key}]], in double brackets, even if there is only one."
            raise source.error((key,), advice)
        if key in TABLES and key not in LISTS and not isinstance(content, dict):
            raise source.error((key,), f"{key} is a section. Write [{key}], in single brackets, with its keys below.")
    if "hull" not in given and "bodies" not in given:
        advice = 'Add one, with barge = { ... }, box = { ... } or mesh = "hull.gdf".'
        raise source.error((), f"there is no [hull] section. {advice}")
    if not given.get("waves"):
        raise source.error((), 'there are no waves. Add a [[waves]] table with kind = "regular", period and height.')


def _gauges(source: Source) -> dict[str, tuple[float, float]] | None:
    given = source.values.get("gauges", {})
    if len(given) > MAX_GAUGES:
        raise source.error(
            ("gauges",), f"there are {len(given):,} gauges, and the limit is {MAX_GAUGES:,}. Keep fewer."
        )
    gauges = {}
    for key, point in given.items():
        with located(source, "gauges", key):
            name = values.name("a gauge's name", key)
            if name in gauges:
                raise ParameterError(f"two gauges are named {name!r}. Rename one.")
            if isinstance(point, dict):
                raise ParameterError(f"write a gauge as {name} = [x, y], and put a name with a dot in quotes.")
            if isinstance(point, list) and len(point) == 3:
                raise ParameterError(
                    f"gauge {name!r} must be two numbers, [x, y], not {values.shown(point)}. Write decimals with a "
                    "point. A place on the hull with a height, [x, y, z], is given in `points`."
                )
            gauges[name] = values.numbers(2, "two numbers, [x, y]")(f"gauge {name!r}", point)
    return gauges or None


def _waves(
    source: Source, heading_deg: float | None, return_periods: tuple[float, ...], context: dict[str, Any]
) -> tuple[NamedWave, ...]:
    with located(source, "waves"):
        check_count(len(source.values["waves"]))
    tables = []
    for index, given in enumerate(source.values["waves"]):
        with located(source, "waves", index):
            tables.append(table_kind(given).model_validate(given, context=context))
    plain_names = Counter(table.name or table.kind for table in tables)
    groups: set[str] = set()
    waves: dict[str, NamedWave] = {}
    for index, table in enumerate(tables):
        with located(source, "waves", index):
            group = table.name or (table.kind if plain_names[table.kind] == 1 else f"{table.kind}-{index + 1}")
            if group in groups:
                raise ParameterError(f"two [[waves]] tables are named {group!r}. Rename one.", "name")
            groups.add(group)
            for wave in expand(table, group, len(waves), heading_deg, return_periods):
                if waves.setdefault(wave.name, wave) is not wave:
                    raise ParameterError(f"two waves would be named {wave.name!r}. Rename or remove one.", "name")
    return tuple(waves.values())
