"""Responses kept on disk between runs."""

import contextlib
import math
import os
import time
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import platformdirs

from tertiary.arrays import Complexes
from tertiary.errors import InputError
from tertiary.files.atomic import PARTIAL_PREFIX, atomic_path

DEFAULT_LIMIT_GB = 5.0
_ABANDONED_AFTER = 3600  # seconds, for what a killed process was writing
_ENTRY = "[0-9a-f]" * 40 + ".npz"


@dataclass(frozen=True)
class ResponseCache:
    """One NumPy archive per response, with no pickle.

    Entries appear by rename, so concurrent runs need no lock. The archive's checksum shows damage, and a damaged
    entry counts as missing. The least recently used go first when the folder exceeds `limit_bytes`.
    """

    folder: Path
    limit_bytes: int

    @classmethod
    def from_environment(cls) -> "ResponseCache":
        """The cache that `TERTIARY_CACHE_DIR` and `TERTIARY_CACHE_GB` describe."""
        text = os.environ.get("TERTIARY_CACHE_GB") or str(DEFAULT_LIMIT_GB)
        try:
            limit = float(text)
        except ValueError:
            limit = math.nan
        if not 0 <= limit < math.inf:
            raise InputError(f"TERTIARY_CACHE_GB is {text!r}, which is not a size. Set it to a number of gigabytes.")
        try:
            root = os.environ.get("TERTIARY_CACHE_DIR") or platformdirs.user_cache_dir("tertiary", appauthor=False)
            return cls(Path(root).expanduser() / "responses", round(limit * 1e9))
        except RuntimeError:  # the user has no home, as in some containers
            return cls(Path(os.devnull), limit_bytes=0)

    def load(self, key: str, shape: tuple[int, int]) -> Complexes | None:
        path = self.folder / f"{key}.npz"
        try:
            with zipfile.ZipFile(path) as archive, archive.open(f"{key}.npy") as member:
                np.lib.format.read_magic(member)
                if np.lib.format.read_array_header_1_0(member) != (shape, False, np.dtype(np.complex64)):
                    return None
                rows = np.frombuffer(member.read(), np.complex64).reshape(shape)  # reading to the end checks the sum
        # Damage shows as any of these, depending on where it lies.
        except (OSError, EOFError, LookupError, ValueError, RuntimeError, SyntaxError, zipfile.BadZipFile, zlib.error):
            return None
        with contextlib.suppress(OSError):
            path.touch()
        return rows

    def store(self, key: str, rows: Complexes) -> None:
        """Keep `rows` if the disk allows. A cache that is full or read-only costs time, never a result."""
        if rows.nbytes > self.limit_bytes:
            return
        with contextlib.suppress(OSError):
            with atomic_path(self.folder / f"{key}.npz") as partial:
                np.savez(partial, allow_pickle=False, **{key: np.ascontiguousarray(rows)})
            self._trim(self.limit_bytes)

    def usage(self) -> tuple[int, int]:
        """The number of entries, and their bytes."""
        entries = self._files(_ENTRY)
        return len(entries), sum(size for _, size, _ in entries)

    def clear(self) -> None:
        self._trim(-1)

    def _files(self, pattern: str) -> list[tuple[float, int, Path]]:
        found = []
        for path in self.folder.glob(pattern):
            with contextlib.suppress(FileNotFoundError):  # another run may have removed it
                status = path.stat()
                found.append((status.st_mtime, status.st_size, path))
        return found

    def _trim(self, limit: int) -> None:
        total = 0
        for _, size, path in sorted(self._files(_ENTRY), reverse=True):
            total += size
            if total > limit:
                path.unlink(missing_ok=True)
        for modified, _, path in self._files(f"{PARTIAL_PREFIX}*.npz"):
            if time.time() - modified > _ABANDONED_AFTER:
                path.unlink(missing_ok=True)
