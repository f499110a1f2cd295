"""Work shared with copies of this process, for what Python would do on one core whatever threads it is given.

The copies are only a short cut. Where none can be made, or one fails, this process does the same work itself.
"""

import mmap
import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import TypeVar

from tertiary.threads import fewer_threads, one_blas_thread, thread_count

Product = TypeVar("Product")

_MOST_PROCESSES = 4  # each warms its own caches, and holds its own arrays
# A copy that keeps this process waiting for this long, and for as long again as it has worked itself, is given up.
_PATIENCE_S = 120


def process_count(count: int) -> int:
    """How many processes `shared_out` would use for so many pieces of work."""
    # Windows has no fork, macOS's libraries do not survive one, and another thread might hold a lock for ever.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    return max(1, min(thread_count(), _MOST_PROCESSES, count)) if can_fork else 1


def shared_out(work: Callable[[int], Product], count: int, most_processes: int = _MOST_PROCESSES) -> list[Product]:
    """`work(0)` to `work(count - 1)`, which must change nothing that another piece needs.

    Each process begins at its own place in the list, so that neighbours can reuse each other's work, and goes on
    until nothing is left.
    """
    processes = min(process_count(count), most_processes)
    done: dict[int, Product] = {}
    if processes > 1:
        firsts = [count * number // processes for number in range(processes)]
        with mmap.mmap(-1, count) as taken, fewer_threads(thread_count() // processes), ExitStack() as stack:
            for first in firsts:
                taken[first] = 1
            share = partial(_share, work, taken, os.getpid())
            receivers = [stack.enter_context(_in_a_copy(partial(share, first))) for first in firsts[1:]]
            started = time.monotonic()
            with one_blas_thread():
                done = share(0)
            patience = _PATIENCE_S + time.monotonic() - started
            for receiver in receivers:
                with suppress(EOFError, OSError):
                    done |= receiver.recv() if receiver.poll(patience) else {}
    return [done[index] if index in done else work(index) for index in range(count)]


def _share(work: Callable[[int], Product], taken: mmap.mmap, leader: int, first: int) -> dict[int, Product]:
    """There is no lock on `taken`, which all the processes see. At worst, two of them do the same piece."""
    done = {first: work(first)}
    for index in [*range(first + 1, len(taken)), *reversed(range(first))]:
        if leader not in (os.getpid(), os.getppid()):  # it was killed, and nobody waits for the rest
            break
        if not taken[index]:
            taken[index] = 1
            done[index] = work(index)
    return done


@contextmanager
def _in_a_copy(work: Callable[[], object]) -> Iterator[Connection]:
    """What `work` returns will come through the connection. If it fails, the connection just ends."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with receiver:
        with sender:
            child = _fork(work, receiver, sender)
        try:
            yield receiver
        finally:
            if child is not None:
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)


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
