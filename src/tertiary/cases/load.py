"""Read and check a case file."""

import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tertiary.cases import values
from tertiary.cases.case import Case, NamedWave
from tertiary.cases.schema import FORMAT_VERSION, MAX_GAUGES, SECTIONS, UnknownKeyError
from tertiary.cases.source import Place, Source
from tertiary.cases.sweeps import check_count, expand
from tertiary.cases.unknown_keys import TABLES, TOP_KEYS, unknown_key_advice, unknown_top_key
from tertiary.cases.wave_builder import PartError
from tertiary.cases.wave_schema import KINDS, table_kind
from tertiary.errors import ParameterError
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
        if key in given:
            with _located(source, key):
                sections[key] = section.model_validate(given[key], context=context)
    with _located(source, "title"):
        title = values.text("title", given["title"]) if "title" in given else None
    gauges = _gauges(source)
    waves = _waves(source, sections["hull"].heading_deg, context)
    files = tuple(dict.fromkeys(context["files"]))
    sections |= {"files": files, "files_digest": _digest(files)}
    case = Case(source.path, source.path.stem, source.text, waves=waves, title=title, gauges=gauges, **sections)
    with _located(source, "statistics"):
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
    except PartError as error:
        raise _with_place(source, (*place, "parts", error.index), error) from None
    except ParameterError as error:
        raise _with_place(source, place, error) from None


def _with_place(source: Source, place: Place, error: Exception) -> Exception:
    message, key = str(error), getattr(error, "key", None)
    if isinstance(error, UnknownKeyError):
        message += " " + unknown_key_advice(error, place)
    if len(place) > 1 and place[1] in ("box", "time_series"):
        message = f"in {place[1]}, {message}"
    elif len(place) > 3 and place[2] == "parts":
        message = f"in part {int(place[3]) + 1}, {message}"
    return source.error((*place, key) if key else place, message)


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
        if key not in TABLES and key not in TOP_KEYS:
            raise source.error((key,), unknown_top_key(key, content))
        if key == "waves" and not (isinstance(content, list) and all(isinstance(table, dict) for table in content)):
            raise source.error((key,), "begin each wave with [[waves]], in double brackets, even if there is only one.")
        if key in TABLES and key != "waves" and not isinstance(content, dict):
            raise source.error((key,), f"{key} is a section. Write [{key}], in single brackets, with its keys below.")
    if "hull" not in given:
        raise source.error((), 'there is no [hull] section. Add one, with box = { ... } or mesh = "hull.gdf".')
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
        with _located(source, "gauges", key):
            name = values.name("a gauge's name", key)
            if name in gauges:
                raise ParameterError(f"two gauges are named {name!r}. Rename one.")
            if isinstance(point, dict):
                raise ParameterError(f"write a gauge as {name} = [x, y], and put a name with a dot in quotes.")
            gauges[name] = values.numbers(2, "two numbers, [x, y]")(f"gauge {name!r}", point)
    return gauges or None


def _waves(source: Source, heading_deg: float | None, context: dict[str, Any]) -> tuple[NamedWave, ...]:
    with _located(source, "waves"):
        check_count(len(source.values["waves"]))
    tables = []
    for index, given in enumerate(source.values["waves"]):
        with _located(source, "waves", index):
            tables.append(table_kind(given).model_validate(given, context=context))
    plain_names = Counter(table.name or table.kind for table in tables)
    groups: set[str] = set()
    waves: dict[str, NamedWave] = {}
    for index, table in enumerate(tables):
        with _located(source, "waves", index):
            group = table.name or (table.kind if plain_names[table.kind] == 1 else f"{table.kind}-{index + 1}")
            if group in groups:
                raise ParameterError(f"two [[waves]] tables are named {group!r}. Rename one.", "name")
            groups.add(group)
            for wave in expand(table, group, len(waves), heading_deg):
                if waves.setdefault(wave.name, wave) is not wave:
                    raise ParameterError(f"two waves would be named {wave.name!r}. Rename or remove one.", "name")
    return tuple(waves.values())
