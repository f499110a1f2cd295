"""The parts of a report, and the page that holds them."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2

from tertiary.errors import Notice
from tertiary.files.atomic import write_text
from tertiary.forks import shared_out
from tertiary.report.html_table import laid_out
from tertiary.results.summary import ASSUMPTION
from tertiary.threads import one_blas_thread
from tertiary.version import __version__

REPORT_FILE = "report.html"
MOST_ROWS = 1000
_MOST_OF_A_KIND = 50
_GAP = "<picture>"  # no user's text can hold this, since its "<" is escaped


@dataclass(frozen=True)
class Cell:
    text: str
    style: str = ""
    """"bad" for what must not be missed, "weak" for what must not be relied on."""
    mark: str = ""


@dataclass(frozen=True)
class Column:
    key: str
    """The name of its variable."""
    head: str
    under: str = ""
    is_text: bool = False


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Picture:
    draw: Callable[[], str]
    """Gives the source of an <img>. It is called when the page is written, perhaps in another process."""
    description: str
    wide: bool = False


@dataclass(frozen=True)
class Gallery:
    """Pictures that share a caption."""

    caption: str
    pictures: Sequence[Picture]


@dataclass(frozen=True)
class Chapter:
    title: str
    lead: str = ""
    galleries: Sequence[Gallery] = field(default_factory=list)
    tables: Sequence[Table] = ()


def number(value: float, signed: bool = False) -> str:
    """Three significant digits, which is as far as the model goes."""
    if not math.isfinite(value):
        return "–"
    sign = "+" if signed else ""
    return format(value, f"{sign}.0f" if abs(value) >= 999.5 else f"{sign}#.3g").rstrip(".")


def given(value: float) -> str:
    """An input or a place, with no zeros added."""
    return f"{float(f'{round(value, 6):.4g}') + 0.0:g}" if math.isfinite(value) else "–"


def percent(share: float, digits: int = 3) -> str:
    return f"{float(f'{100 * share:.{digits}g}'):g}"


def first_sentence(text: str) -> str:
    return re.split(r"(?<=\.) (?=[A-Z`])", text, maxsplit=1)[0]


def some_of(names: Sequence[str], most: int = 3) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def warnings_by_kind(grouped: Mapping[Notice, Sequence[str]], wave_count: int, first: str) -> list[dict[str, Any]]:
    """Each kind of warning with its messages, led by the one that is about the wave named `first`."""
    kinds: dict[str, list[Notice]] = {}
    for notice in sorted(grouped, key=lambda notice: (notice.code != "not_converged", first not in grouped[notice])):
        kinds.setdefault(notice.code, []).append(notice)

    def where(notice: Notice) -> str:
        names = sorted(grouped[notice], key=lambda name: name != first)
        return "" if len(names) == wave_count else some_of(names, 1)

    return [
        {
            "code": code,
            "messages": [(where(notice), notice.message) for notice in notices[:_MOST_OF_A_KIND]],
            "count": len(notices),
        }
        for code, notices in kinds.items()
    ]


def write_page(template: str, path: Path, **content: Any) -> None:
    write_text(path, page_text(template, **content))


def page_text(template: str, **content: Any) -> str:
    """The page is laid out first, with a gap for each picture. Those are then drawn on all the cores."""
    pictures: list[Picture] = []

    def gap_for(picture: Picture) -> str:
        pictures.append(picture)
        return _GAP

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("tertiary.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        number=number, given=given, percent=percent, first_sentence=first_sentence, some_of=some_of, source=gap_for
    )
    environment.filters["laid_out"] = laid_out
    environment.tests["known"] = math.isfinite
    layout = environment.get_template(template).render(**content, assumption=ASSUMPTION, drawn_by=__version__)
    with one_blas_thread():  # so that no pixel depends on the number of cores
        sources = shared_out(lambda index: pictures[index].draw(), len(pictures))
    page = "".join(text + source for text, source in zip(layout.split(_GAP), [*sources, ""], strict=True))
    return page.encode(errors="replace").decode()  # a file's name may hold bytes that are no text
