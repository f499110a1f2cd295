"""The case files of a batch, each with a name for its folder."""

import os
from collections.abc import Iterable
from pathlib import Path

from tertiary.design.files import DESIGN_FILES
from tertiary.errors import InputError
from tertiary.files.names import folded
from tertiary.runs.replacing import BATCH_TABLE

TABLE_FILE = BATCH_TABLE
REPORT_FILE = "report.html"


def find_cases(paths: Iterable[Path]) -> list[Path]:
    """Each file once, in order; a folder stands for the case files in it. Refuses two that would share a folder.

    A path that gives no case is passed on, to be reported like any other case that cannot be read.
    """
    distinct: dict[tuple[str, str], Path] = {}
    for given in paths:
        for path in _cases_in(given) or [given]:
            distinct.setdefault((os.path.realpath(path), folded(path.stem)), path)
    by_name: dict[str, Path] = {}
    for path in filter(os.path.isfile, distinct.values()):
        if (first := by_name.setdefault(folded(path.stem), path)) is not path:
            where = "" if first.stem == path.stem else " on a disk that ignores letter case"
            raise InputError(
                f"{first} and {path} would both write to the folder {first.stem!r}{where}. "
                "Rename one, or run them with different --out folders."
            )
    return list(distinct.values())


def check_place(path: Path) -> None:
    """Refuse a folder without cases, and a name that cannot be that of a case's folder."""
    if path.is_dir():
        raise InputError(
            f"{path}: this folder has no case files (*.toml) that can be read. Subfolders are not searched."
        )
    if path.stem.startswith(".") or folded(path.stem) in (TABLE_FILE, REPORT_FILE, *DESIGN_FILES):
        raise InputError(f"{path}: a batch cannot give it a folder named {path.stem!r}. Rename the file.")


def _cases_in(folder: Path) -> list[Path]:
    try:
        inside = sorted(folder.iterdir())
    except OSError:
        return []
    # Hidden files are editors' and macOS's copies.
    return [path for path in inside if path.suffix.lower() == ".toml" and not path.name.startswith(".")]
