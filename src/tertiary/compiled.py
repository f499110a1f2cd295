"""Loops compiled by Numba. Import this only where a loop is about to run: Numba is slow to load."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Loop = TypeVar("Loop", bound=Callable[..., Any])

# All of `fastmath` but the promise that there is no NaN or infinity, by which failures show.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"},
}


def compiled(loop: Loop) -> Loop:
    """The loop as machine code, kept on disk where there is a place for it. `threads.for_each` runs it in threads."""
    try:
        return cast(Loop, numba.njit(cache=True, **_OPTIONS)(loop))
    except RuntimeError:  # no folder can be written to
        return cast(Loop, numba.njit(**_OPTIONS)(loop))


def is_ready(loop: Callable[..., Any]) -> bool:
    """Whether a `compiled` loop is in memory or on disk, so that calling it will not wait for the compiler."""
    try:
        return bool(loop.signatures or loop._cache._cache_file._load_index())  # type: ignore[attr-defined]
    except AttributeError:  # it has no place on disk
        return False
