"""Loops compiled by Numba. Import this only where a loop is about to run: Numba is slow to load."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize

Loop = TypeVar("Loop", bound=Callable[..., Any])

# All of `fastmath` but the promise that there is no NaN or infinity, by which failures show.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"nsz", "arcp", "contract", "afn", "reassoc"},
}


def compiled(loop: Loop) -> Loop:
    """The loop as machine code, kept on disk where there is a place for it. `threads.for_each` runs it in threads."""
    dispatcher = numba.njit(**_OPTIONS)(loop)
    with suppress(RuntimeError, OSError):  # no folder can be written to
        dispatcher._cache = _ForgivingCache(loop)  # where `cache=True` would put Numba's own
    return cast(Loop, dispatcher)


def is_ready(loop: Callable[..., Any]) -> bool:
    """Whether a `compiled` loop is in memory or on disk, so that calling it will not wait for the compiler."""
    try:
        return bool(loop.signatures or loop._cache._cache_file._load_index())  # type: ignore[attr-defined]
    except Exception:  # it has no place on disk, or the index there is damaged
        return False


class _CheckedCode(caching.CompileResultCacheImpl):
    """Stores machine code with a checksum. Numba has none, and would run damaged code."""

    def reduce(self, result: Any) -> tuple[int, bytes]:
        code = serialize.dumps(super().reduce(result))
        return zlib.crc32(code), code

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> Any:
        checksum, code = stored
        if zlib.crc32(code) != checksum:
            raise ValueError("the stored machine code is damaged")
        return super().rebuild(context, pickle.loads(code))


class _ForgivingCache(caching.FunctionCache):
    """Numba's cache on disk, but one that is damaged, full or read-only costs only the time to compile."""

    _impl_class = _CheckedCode

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle may raise anything
            with suppress(OSError):
                self.flush()  # an empty index, so that the code can be stored anew
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(Exception):  # saving reads the index too
            super().save_overload(signature, result)
