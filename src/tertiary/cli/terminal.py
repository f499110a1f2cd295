"""Text for the terminal, in which users' names stay text."""

import textwrap
from collections.abc import Mapping, Sequence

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
_BETWEEN = "  "
_STYLES = {Emphasis.NONE: "", Emphasis.BAD: "bold red", Emphasis.WEAK: "dim"}
_UNWRAPPED = 200  # columns for a file or a pipe, where a row should stay on one line


def console(stderr: bool = False) -> Console:
    made = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not made.is_terminal:
        made.width = _UNWRAPPED
    return made


def say(text: str, stderr: bool = False) -> None:
    console(stderr).print(text, soft_wrap=True)


def show(*tables: ResultTable) -> None:
    """Print tables with their notes. A row's flags follow it in a few words, and are explained after the last table."""
    for table in tables:
        if table.rows:
            say(f"\n{table.title}")
            console().print(_grid(table))
            for note in (*table.notes, *rows_left_out(table)):
                say(note)
    if flags := dict.fromkeys(flag for table in tables for flag in table.flags):
        say("\n" + "\n".join(f"{flag.words}: {flag.meaning}" for flag in flags))


def _grid(table: ResultTable) -> Table:
    """Rich has no heads that span, so the columns that share a head are laid side by side in one of its columns."""
    texts, heads = cell_texts(table), [heading(column) for column in table.columns]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    rows: list[list[Text]] = [[] for _ in table.rows]
    for places in _sharing_a_head(table):
        is_text = table.columns[places[0]].kind is Kind.TEXT
        widths = {at: 0 if is_text else max(len(heads[at][1]), *(len(row[at]) for row in texts)) for at in places}
        lower = _BETWEEN.join(heads[at][1].rjust(widths[at]) for at in places)
        upper = textwrap.wrap(heads[places[0]][0], max(len(lower), _HEAD_WIDTH), break_long_words=False)
        head = "\n".join([*upper, lower]).replace("\N{NO-BREAK SPACE}", " ")
        # On a narrow terminal the names fold, and the numbers stay whole.
        grid.add_column(head, justify="left" if is_text else "right", overflow="fold", no_wrap=not is_text)
        for row, cells, own in zip(rows, table.rows, texts, strict=True):
            parts = [Text(own[at].rjust(widths[at]), _STYLES[cells[at].emphasis]) for at in places]
            row.append(Text(_BETWEEN).join(parts))
    for row, cells in zip(rows, table.rows, strict=True):
        grid.add_row(*row, *([Text(_flags_of(cells))] if table.flags else []))
    return grid


def _sharing_a_head(table: ResultTable) -> list[list[int]]:
    groups: list[list[int]] = []
    for at, column in enumerate(table.columns):
        if at and (column.theory or column.under) and column.head == table.columns[at - 1].head:
            groups[-1].append(at)
        else:
            groups.append([at])
    return groups


def _flags_of(row: Sequence[Cell]) -> str:
    return ", ".join(dict.fromkeys(flag.words for cell in row for flag in cell.flags))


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
