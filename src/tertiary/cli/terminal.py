"""Text for the terminal, in which users' names stay text."""

import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tertiary.errors import Notice
from tertiary.report.digits import cell_texts, heading, rows_left_out
from tertiary.report.warning_kinds import whose
from tertiary.results.table import Cell, Emphasis, Kind, ResultTable

MOST_ROWS = 40
_MOST_OF_A_KIND = 3
_HEAD_WIDTH = 10
_STYLES = {Emphasis.NONE: "", Emphasis.BAD: "bold red", Emphasis.WEAK: "dim"}
_UNWRAPPED = 200  # columns for a file or a pipe, where a row should stay on one line


def console(stderr: bool = False) -> Console:
    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = _UNWRAPPED
    return made


def say(text: str, stderr: bool = False) -> None:
    console(stderr).print(text, soft_wrap=True)


def number(value: float, form: str = "#.4g") -> str:
    return format(value, form).rstrip(".") if math.isfinite(value) else "-"


def show(table: ResultTable) -> None:
    """Print a table with its notes. A row's flags follow it in a few words, and are explained underneath."""
    if not table.rows:
        return
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in table.columns:
        upper, lower = heading(column)
        lines = [*textwrap.wrap(upper, _HEAD_WIDTH, break_long_words=False, break_on_hyphens=False), lower]
        head = "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ")
        grid.add_column(head, justify="left" if column.kind is Kind.TEXT else "right", overflow="fold")
    for row, texts in zip(table.rows, cell_texts(table), strict=True):
        cells = [Text(text, _STYLES[cell.emphasis]) for cell, text in zip(row, texts, strict=True)]
        grid.add_row(*cells, *([Text(_flags_of(row))] if table.flags else []))
    say(f"\n{table.title}")
    console().print(grid)
    for note in (*(f"{flag.words}: {flag.meaning}" for flag in table.flags), *table.notes, *rows_left_out(table)):
        say(note)


def _flags_of(row: Sequence[Cell]) -> str:
    return ", ".join(dict.fromkeys(flag.words for cell in row for flag in cell.flags))


def show_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> None:
    """The first `text_columns` are aligned left, and the numbers after them right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(header):
        table.add_column(name, justify="left" if index < text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    say(f"\n{title}")
    console().print(table)


def show_warnings(grouped: Mapping[Notice, Sequence[str]], wave_count: int, rest: str = "") -> None:
    """Each warning once, with its waves unless all have it. With `rest`, only a few of each kind are shown."""
    by_code: dict[str, list[Notice]] = {}
    for notice in grouped:
        by_code.setdefault(notice.code, []).append(notice)
    for code, notices in by_code.items():
        shown = notices[:_MOST_OF_A_KIND] if rest else notices
        for notice in shown:
            where = whose(grouped[notice], wave_count)
            say(f"Warning ({where}): {notice.message}" if where else f"Warning: {notice.message}", stderr=True)
        if hidden := len(notices) - len(shown):
            say(f"Warning: {hidden} more of the kind {code!r} are in {rest}.", stderr=True)
