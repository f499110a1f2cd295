"""A lock file that stands only while it is held. The system frees the lock however the process ends."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from filelock import FileLock, Timeout


@contextlib.contextmanager
def holding(path: Path) -> Iterator[bool]:
    """Hold the lock for the block, and give True. Give False at once if another has it."""
    lock = FileLock(path)
    try:
        _acquire(lock, path)
        taken = False
    except Timeout:
        taken = True
    except (NotImplementedError, OSError):  # a disk with no locks, as some clusters have: go on unguarded
        taken = False
    if taken:
        yield False
        return
    try:
        yield True
    finally:
        # POSIX is safe only if the file goes before the release, and Windows allows it only afterwards.
        removed = _remove(path)
        lock.release()
        if not removed:
            _remove(path)


def is_held(path: Path) -> bool:
    if not path.exists():
        return False
    with holding(path) as ours:
        return not ours


def _acquire(lock: FileLock, path: Path) -> None:
    """The last holder may remove the file just as it is opened here, and a lock on that file would keep nobody out."""
    while True:
        with path.open("a") as opened:
            _require_locks(opened)
            lock.acquire(blocking=False)
            with contextlib.suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(opened.fileno()), path.stat()):
                    return
        lock.release()


def _require_locks(opened: IO[str]) -> None:
    """Raise OSError on a disk with no locks. There `filelock` would take a file that merely exists for a held lock."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(opened.fileno(), fcntl.LOCK_UN)  # frees nothing, as the file has just been opened


def _remove(path: Path) -> bool:
    try:
        path.unlink(missing_ok=True)
    except OSError:
        return False
    return True
