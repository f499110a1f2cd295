"""Work done in a copy of this process, since matplotlib draws on one core whatever threads it is given.

The copy is only a short cut. Where none can be made, or it fails, this process does the same work itself.
"""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import TypeVar

from tertiary.threads import one_blas_thread, thread_count

Product = TypeVar("Product")

_MOST_PROCESSES = 4  # a report has a few dozen pictures, and each process warms its own caches of fonts
_PATIENCE_S = 120  # far more than any report takes


@contextmanager
def meanwhile(work: Callable[[], Product]) -> Iterator[Callable[[], Product]]:
    """Start `work` on another core, and give a function that waits for what it returns. It must change nothing."""
    if not _can_fork():
        yield work
        return
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with receiver:
        with sender:
            child = _fork(work, receiver, sender)
        try:
            yield partial(_received, receiver, otherwise=work)
        finally:
            if child is not None:
                _end(child)


def shared_out(work: Callable[[int], Product], count: int) -> list[Product]:
    """`work(0)` to `work(count - 1)`, dealt in turn to the cores."""
    processes = max(1, min(thread_count(), _MOST_PROCESSES, count))

    def share(first: int) -> Sequence[Product]:
        return [work(index) for index in range(first, count, processes)]

    with ExitStack() as stack:
        others = [stack.enter_context(meanwhile(partial(share, first))) for first in range(1, processes)]
        shares = [share(0), *(wait() for wait in others)]
    return [shares[index % processes][index // processes] for index in range(count)]


def _can_fork() -> bool:
    """Windows has no fork, macOS's libraries do not survive one, and another thread might hold a lock for ever."""
    return sys.platform == "linux" and thread_count() > 1 and threading.active_count() == 1


def _fork(work: Callable[[], object], receiver: Connection, sender: Connection) -> int | None:
    """The child's process id, or None if the system has no room for one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of the idle threads of BLAS and OpenMP
            child = os.fork()
    except OSError:
        return None
    if child == 0:
        try:
            receiver.close()  # so that sending fails if the parent is gone
            with one_blas_thread():  # the parent's threads do not exist here
                sender.send(work())
        finally:
            os._exit(0)  # with no traceback, and none of the parent's cleaning up
    return child


def _received(receiver: Connection, otherwise: Callable[[], Product]) -> Product:
    with suppress(EOFError, OSError):
        if receiver.poll(_PATIENCE_S):
            product: Product = receiver.recv()
            return product
    return otherwise()


def _end(child: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
