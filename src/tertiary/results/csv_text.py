"""CSV files in which users' text stays text."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from tertiary.files.atomic import atomic_path
from tertiary.results.table import ResultTable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def cell(value: object) -> str:
    """A number to seven digits; text behind an apostrophe if a spreadsheet would take it for a formula."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip(" ").startswith(_FORMULA_STARTS) else value
    if isinstance(value, float | np.floating):
        return f"{value + 0.0:.7g}"
    return "" if value is None else str(value)


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write UTF-8, comma-separated, atomically."""
    with atomic_path(path) as partial, partial.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(cell, header))
        writer.writerows(map(cell, row) for row in rows)


def write_table(path: Path, table: ResultTable) -> None:
    """With the columns' keys as the header. What is unknown is left blank."""
    rows = ([None if each.is_empty else each.value for each in row] for row in table.rows)
    write_csv(path, [column.key for column in table.columns], rows)
