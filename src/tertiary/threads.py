"""How many cores this process may use, and a loop that uses them."""

import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

from tertiary.machine import core_count, visible_cores

Item = TypeVar("Item")

_share_of_cores: ContextVar[Callable[[], int]] = ContextVar("share_of_cores")


def thread_count() -> int:
    """`OMP_NUM_THREADS` where it is set, as for Capytaine and BLAS; otherwise the cores this process may use."""
    if share := _share_of_cores.get(None):
        return share()
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()  # a list is for nested loops
    return int(asked) if asked.isdecimal() and int(asked) > 0 else core_count()


@contextmanager
def fewer_threads(count: Callable[[], int]) -> Iterator[None]:
    """This thread has only so many cores, since others work beside it. The count may grow as they end."""
    token = _share_of_cores.set(count)
    try:
        yield
    finally:
        _share_of_cores.reset(token)


def keep_libraries_to_quota() -> None:
    """BLAS and OpenMP would start a thread for every core that they see. Call this before NumPy is imported."""
    if core_count() < visible_cores():
        os.environ.setdefault("OMP_NUM_THREADS", str(core_count()))
    # NumPy and SciPy each have an OpenBLAS, whose idle threads would spin and take the cores from the other's and ours.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")


class _BlasLimit:
    """The limit on BLAS's threads belongs to the whole process: the first to enter sets it, and the last lifts it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders: list[int] = []  # a thread's identity for each block that it is in
        self._counts_before: list[int] = []

    def enter(self) -> None:
        with self._lock:
            if not self._holders:
                self._counts_before = [library.num_threads for library in _blas_libraries()]
                _set_blas_threads([1] * len(self._counts_before))
            self._holders.append(threading.get_ident())

    def leave(self) -> None:
        with self._lock:
            self._holders.remove(threading.get_ident())
            self._lift_if_free()

    def forget_other_threads(self) -> None:
        """A forked child has only the thread that forked, so the others will never leave."""
        self._lock = threading.Lock()
        self._holders = [holder for holder in self._holders if holder == threading.get_ident()]
        self._lift_if_free()

    def _lift_if_free(self) -> None:
        if self._counts_before and not self._holders:
            _set_blas_threads(self._counts_before)
            self._counts_before = []


_blas_limit = _BlasLimit()
if hasattr(os, "register_at_fork"):  # Windows does not fork
    os.register_at_fork(after_in_child=_blas_limit.forget_other_threads)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For small products among loops that have threads of their own. BLAS's threads make those slower."""
    _blas_limit.enter()
    try:
        yield
    finally:
        _blas_limit.leave()


@cache
def _blas_libraries() -> list[Any]:
    import scipy.linalg  # noqa: F401  (so that its BLAS is found)
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


def _set_blas_threads(counts: list[int]) -> None:
    """From any thread. Since 3.8, threadpoolctl ignores all but the first thread that sets OpenBLAS's count."""
    for library, count in zip(_blas_libraries(), counts, strict=True):
        forget_first_thread = getattr(library, "clear_controlling_thread", lambda force: None)
        forget_first_thread(force=True)
        library.set_num_threads(count)
        forget_first_thread(force=True)


def for_each(work: Callable[[Item], None], items: Iterable[Item], most_threads: int = sys.maxsize) -> None:
    """Call `work` on every item, in threads. It pays where `work` is NumPy on large arrays.

    A loop inside `work` gets only its share of the cores.
    """
    todo, cores = list(items), thread_count()
    threads = min(cores, len(todo), most_threads)
    if threads <= 1:
        for item in todo:
            work(item)
        return

    def with_own_share(item: Item) -> None:
        with fewer_threads(lambda: cores // threads):
            work(item)

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(with_own_share, todo))
