"""How many cores this process may use, and a loop that uses them."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")


def thread_count() -> int:
    """`OMP_NUM_THREADS` where it is set, as for Capytaine and BLAS; otherwise the cores this process may run on."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if asked.isdigit() and int(asked) > 0:
        return int(asked)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
