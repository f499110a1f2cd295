"""Work shared with copies of this process, for what Python would do on one core whatever threads it is given.

The copies are only a short cut. Where none can be made, or one fails, this process does the same work itself.
"""

import mmap
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Generic, TypeVar, cast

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
        with mmap.mmap(-1, count) as taken, mmap.mmap(-1, processes) as idle, ExitStack() as stack:
            share = _Team(work, taken, idle).share
            copies = [stack.enter_context(_in_a_copy(partial(share, number))) for number in range(1, processes)]
            started = time.monotonic()
            with one_blas_thread():
                done = share(0)
            patience = _PATIENCE_S + time.monotonic() - started
            for product_of in copies:
                done |= product_of(patience) or {}
    return [done[index] if index in done else work(index) for index in range(count)]


class _Team(Generic[Product]):
    """All the processes see which pieces are `taken` and which of them are `idle`.

    There is no lock. At worst, two of them do the same piece.
    """

    def __init__(self, work: Callable[[int], Product], taken: mmap.mmap, idle: mmap.mmap) -> None:
        self._work, self._taken, self._idle = work, taken, idle
        self._leader, self._cores = os.getpid(), thread_count()
        self._firsts = [len(taken) * number // len(idle) for number in range(len(idle))]
        for first in self._firsts:
            taken[first] = 1

    def share(self, number: int) -> dict[int, Product]:
        """What the process of this number gets done."""
        first = self._firsts[number]
        with fewer_threads(self._cores_each):
            done = {first: self._work(first)}
            for index in [*range(first + 1, len(self._taken)), *reversed(range(first))]:
                if self._leader not in (os.getpid(), os.getppid()):  # it was killed, and nobody waits for the rest
                    break
                if not self._taken[index]:
                    self._taken[index] = 1
                    done[index] = self._work(index)
        self._idle[number] = 1
        return done

    def _cores_each(self) -> int:
        """Those that still work get the cores of those that have ended."""
        return self._cores // self._idle[:].count(0)


@contextmanager
def _in_a_copy(work: Callable[[], Product]) -> Iterator[Callable[[float], Product | None]]:
    """Gives a function that waits so many seconds for what `work` returns, and gives None if that has failed.

    The product is left in a nameless file in memory, so that the copy can end, and free its own, before it is read.
    """
    try:
        store = os.fdopen(os.memfd_create("tertiary"), "w+b")
    except (AttributeError, OSError):  # an old system has none
        yield lambda patience: None
        return
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def store_product() -> None:
        pickle.dump(work(), store, pickle.HIGHEST_PROTOCOL)
        store.flush()

    def product(patience: float) -> Product | None:
        with suppress(EOFError, OSError):
            if receiver.poll(patience):
                receiver.recv()  # it comes only once the product is whole
                store.seek(0)
                return cast(Product, pickle.load(store))
        return None

    with store, receiver:
        with sender:
            child = _fork(store_product, receiver, sender)
        try:
            yield product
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
