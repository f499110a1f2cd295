"""Files that appear whole or not at all."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

PARTIAL_PREFIX = ".partial-"
_PAUSES = (0.05, 0.2, 0.5)  # seconds; on Windows a virus scanner holds a new file for a moment


class FileInUseError(PermissionError):
    """Windows lets no file be replaced, moved or removed while Excel, say, has it open."""

    def __init__(self, path: Path) -> None:
        cause = "it cannot be replaced, as happens while Excel or another program has it open"
        super().__init__(errno.EACCES, cause, str(path))

    def __reduce__(self) -> tuple[type, tuple[Path]]:
        return type(self), (Path(self.filename),)


def partial_name() -> str:
    """Short, since Windows allows a path 260 characters by default."""
    return PARTIAL_PREFIX + uuid.uuid4().hex[:12]


@contextmanager
def atomic_path(target: Path) -> Iterator[Path]:
    """Give a path to write to, which replaces `target` if the block succeeds and is removed if it fails."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(partial_name() + target.suffix)
    try:
        yield partial
        with partial.open("r+b") as written:
            os.fsync(written.fileno())
        _move(partial, target)
    finally:
        partial.unlink(missing_ok=True)


def write_text(target: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with atomic_path(target) as partial:
        partial.write_text(text, encoding="utf-8", newline="")


def move_together(moves: Sequence[tuple[Path, Path]]) -> None:
    """Move each file to its new place, in order. If one cannot be moved, the others are moved back."""
    done = []
    try:
        for source, target in moves:
            _move(source, target)
            done.append((target, source))
    except BaseException:
        for source, target in reversed(done):
            with suppress(OSError):
                _move(source, target)
        raise


def remove_partial_files(folder: Path) -> None:
    """What a killed process was writing."""
    for path in folder.glob(f"{PARTIAL_PREFIX}*"):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            with suppress(OSError):
                path.unlink()


def _move(source: Path, target: Path) -> None:
    for pause in (0, *_PAUSES):
        time.sleep(pause)
        with suppress(PermissionError):
            source.replace(target)
            return
    raise FileInUseError(target if target.exists() else source)
