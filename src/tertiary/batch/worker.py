"""What runs inside a local worker. Its imports are few, so that `prepare` is reached at once."""

import os
import signal
import threading
import time
from collections.abc import Callable
from typing import Any

import psutil

_LOOK_EVERY = 0.2  # seconds, at whether the batch still runs
_held: dict[str, Any] = {}  # the responses that this worker has, by their keys


def prepare(batch: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the batch, which then ends its workers
    os.dup2(2, 1)  # what a library prints must not mix with the batch's table
    threading.Thread(target=_end_with, args=(batch,), daemon=True).start()


def _end_with(pid: int) -> None:
    """loky's workers would outlive a batch that is killed."""
    try:
        batch = psutil.Process(pid)
        while batch.is_running() and batch.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_LOOK_EVERY)
    finally:
        os._exit(1)


def hold(keep: set[str], new: dict[str, Any]) -> None:
    """Take new responses, and drop those that the next wave does not need."""
    for key in _held.keys() - keep:
        del _held[key]
    _held.update(new)


def with_held(perform: Callable[..., Any], task: object) -> Any:
    return perform(task, _held)
