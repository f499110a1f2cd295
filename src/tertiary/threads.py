"""How many cores this process may use, and a loop that uses them."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from tertiary.machine import core_count, visible_cores

Item = TypeVar("Item")


def thread_count() -> int:
    """`OMP_NUM_THREADS` where it is set, as for Capytaine and BLAS; otherwise the cores this process may use."""
    asked = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()  # a list is for nested loops
    return int(asked) if asked.isdecimal() and int(asked) > 0 else core_count()


def keep_libraries_to_quota() -> None:
    """BLAS and OpenMP would start a thread for every core that they see. Call this before NumPy is imported."""
    if core_count() < visible_cores():
        os.environ.setdefault("OMP_NUM_THREADS", str(core_count()))
    # NumPy and SciPy each have an OpenBLAS, whose idle threads would spin and take the cores from the other's and ours.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """For small products among loops that have threads of their own. BLAS's threads make those slower."""
    with _blas().limit(limits=1):
        yield


@cache
def _blas() -> Any:
    import scipy.linalg  # noqa: F401  (so that its BLAS is found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def for_each(work: Callable[[Item], None], items: Iterable[Item]) -> None:
    """Call `work` on every item, in threads. It pays where `work` is NumPy on large arrays."""
    todo = list(items)
    threads = min(thread_count(), len(todo))
    if threads <= 1:
        for item in todo:
            work(item)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, todo))
