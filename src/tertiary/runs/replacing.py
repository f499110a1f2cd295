"""Files of an output folder that are replaced together, so that nothing is lost and no two results are mixed."""

import errno
import logging
import shutil
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from tertiary.design.files import DESIGN_FILES
from tertiary.errors import TertiaryError
from tertiary.files.atomic import FileInUseError, move_together, partial_name, uninterrupted
from tertiary.results.netcdf import RESULT_FILE
from tertiary.runs.contents import LIST_FILE, Contents, WrittenFile, checksum
from tertiary.runs.origin import Origin

BATCH_TABLE = "batch.csv"
_MOST_NAMES_SHOWN = 20


@contextmanager
def replacing(folder: Path, origin: Origin | str | None, names: Collection[str] = ()) -> Iterator[Path]:
    """Give a folder to write in, whose files then replace those in `folder` and join its list: all of them, or none.

    `origin` is the case that they are made from, and listed files of other cases move to a folder outdated-<date>.
    With None they belong to the result or batch that is already there, and other files stay.

    `names` are the files and subfolders that the command may write. Ours among them are deleted even if the block
    writes none in their place. A user's file is never deleted: if it is in the way, it moves to outdated-<date> too.
    If an old file cannot be replaced, the new ones are kept in a folder that the error names.
    """
    if isinstance(origin, str):
        origin = Origin.of(origin)
    staging = folder / partial_name()
    try:
        staging.mkdir(parents=True)
        yield staging
        with uninterrupted():
            _replace(Contents.read(folder), staging, origin, names)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def set_aside(folder: Path, names: Sequence[str]) -> None:
    """Move files into a new folder outdated-<date>: all of them, or none."""
    with uninterrupted():
        _exchange(folder, deleted=[], kept=list(dict.fromkeys(names)), arrivals=[])


def _replace(old: Contents, staging: Path, origin: Origin | None, names: Collection[str]) -> None:
    folder = old.folder
    written = sorted(path.relative_to(staging).as_posix() for path in staging.rglob("*") if path.is_file())
    superseded = [name for name in old.entries if name in written] + old.among(names)
    deleted = [name for name in dict.fromkeys(superseded) if old.is_ours(name)]
    outdated = _not_ours_but_leaving(old, written, names, deleted)
    if origin is None:
        origin = next((old.entries[name].origin for name in (RESULT_FILE, BATCH_TABLE) if name in old.entries), None)
    else:
        outdated += old.of_other_cases([origin])
    if RESULT_FILE in written:  # a batch's table, whose report is about to be replaced
        outdated += old.among([BATCH_TABLE])
    kept = [name for name in dict.fromkeys(outdated) if name not in deleted]

    arriving = {name: WrittenFile(checksum(staging / name), origin) for name in written}
    staying = {name: entry for name, entry in old.entries.items() if name not in deleted and name not in kept}
    Contents(staging, staying | arriving).write()
    if (folder / LIST_FILE).is_file():
        deleted.append(LIST_FILE)
    try:
        if blocking := next((folder / name for name in written if (folder / name).is_dir()), None):
            raise IsADirectoryError(errno.EISDIR, "a folder is in the way", str(blocking))
        _exchange(folder, deleted, kept, [(staging / name, folder / name) for name in (LIST_FILE, *written)])
    except OSError as error:
        rescued = staging.rename(_dated(folder, "results"))
        remedy = "Close it" if isinstance(error, FileInUseError) else "Put that right"
        raise TertiaryError(
            f"{error.filename}: {error.strerror}. The earlier files are as they were, and the new ones are in "
            f"{rescued}. {remedy} before the next run."
        ) from None


def _not_ours_but_leaving(old: Contents, written: list[str], names: Collection[str], ours: list[str]) -> list[str]:
    """Files that are in the way of the new ones, and those that would pass for one of them."""
    places = dict.fromkeys([*written, *(name.partition("/")[0] for name in written)])  # with those of new subfolders
    in_the_way = [name for name in places if (old.folder / name).is_file() and name not in ours]
    lookalikes = old.among(names)  # edited since we wrote them
    if any(name not in old.entries for name in in_the_way):  # perhaps the results of a release that kept no list
        lookalikes += [name for name in names if (old.folder / name).is_file()]
    # Few cases write a climate's tables, and a scatter diagram may well be called long_term.csv.
    return in_the_way + [name for name in lookalikes if name not in DESIGN_FILES]


def _exchange(folder: Path, deleted: list[str], kept: list[str], arrivals: list[tuple[Path, Path]]) -> None:
    """Every old file moves to outdated-<date> before a new one comes, and is deleted only once they all have come.

    So even a kill can neither mix two results nor lose the earlier one.
    """
    aside = _dated(folder, "outdated")
    leaving = [*deleted, *kept]
    try:
        move_together([(folder / name, aside / name) for name in leaving] + arrivals)
        for name in deleted:
            with suppress(OSError):
                (aside / name).unlink()
    finally:
        subfolders = {parent for name in leaving for parent in Path(name).parents[:-1]}
        for subfolder in sorted(subfolders, reverse=True):
            _remove_if_empty(aside / subfolder)
            _remove_if_empty(folder / subfolder)
        _remove_if_empty(aside)
    if kept:
        listed = ", ".join(kept[:_MOST_NAMES_SHOWN])
        if len(kept) > _MOST_NAMES_SHOWN:
            listed += f" and {len(kept) - _MOST_NAMES_SHOWN} more"
        logging.getLogger("tertiary").warning(f"Moved to {aside}, as they are not known to be of this case: {listed}.")


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _dated(folder: Path, word: str) -> Path:
    """A name that is free, such as outdated-2026-06-01-120000, or the same with -2 after it."""
    stem = f"{word}-{time.strftime('%Y-%m-%d-%H%M%S')}"
    candidates = (folder / (stem if number == 1 else f"{stem}-{number}") for number in count(1))
    return next(path for path in candidates if not path.exists())
