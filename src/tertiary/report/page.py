"""The parts of a report, and the page that holds them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2

from tertiary.files.atomic import write_text
from tertiary.forks import shared_out
from tertiary.report.html_table import laid_out
from tertiary.results.table import ResultTable
from tertiary.threads import one_blas_thread
from tertiary.version import __version__

REPORT_FILE = "report.html"
_GAP = "<picture>"  # no user's text can hold this, since its "<" is escaped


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
    tables: Sequence[ResultTable] = ()


def some_of(names: Sequence[str], most: int = 3) -> str:
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"


def with_units_joined(text: str) -> str:
    """So that no line breaks between a number and its unit."""
    return re.sub(r"(?<=\d) (?=(m|m³|s|t|h|%)(\W|$))", "\N{NO-BREAK SPACE}", text)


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
    environment.filters.update(some_of=some_of, source=gap_for, laid_out=laid_out, with_units_joined=with_units_joined)
    layout = environment.get_template(template).render(**content, drawn_by=__version__)
    with one_blas_thread():  # so that no pixel depends on the number of cores
        sources = shared_out(lambda index: pictures[index].draw(), len(pictures))
    page = "".join(text + source for text, source in zip(layout.split(_GAP), [*sources, ""], strict=True))
    return page.encode(errors="replace").decode()  # a file's name may hold bytes that are no text
