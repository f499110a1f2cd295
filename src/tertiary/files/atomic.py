"""Files that appear whole or not at all."""

import errno
import os
import shutil
import signal
import threading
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
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))  # first, as an interrupt may come just as the move ends
            target.parent.mkdir(parents=True, exist_ok=True)
            _move(source, target)
    except BaseException:
        for source, target in reversed(begun):
            if not os.path.lexists(source):
                with suppress(OSError):
                    _move(target, source)
        raise


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C, and a cluster's request to end, until a short block is over."""
    if threading.current_thread() is not threading.main_thread():  # only that one hears signals
        yield
        return
    held: list[int] = []
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    # A handler that was set outside Python is None, and could not be put back.
    replaced = {number: handler for number, handler in handlers.items() if handler is not None}
    try:
        for number in replaced:
            signal.signal(number, lambda received, _: held.append(received))
        yield
    finally:
        for number, handler in replaced.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)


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
