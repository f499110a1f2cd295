"""The list that an output folder keeps of the files that we wrote there.

A file is ours only if it is listed and has not changed since. No other file is ever deleted.
"""

import hashlib
import json
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path, PureWindowsPath

from tertiary.files.atomic import write_text
from tertiary.runs.origin import Origin

LIST_FILE = ".tertiary-files.json"
_FORMAT_VERSION = 1


@dataclass(frozen=True)
class WrittenFile:
    """A file as we wrote it. `origin` is None if its case is not known."""

    sha256: str
    origin: Origin | None


@dataclass(frozen=True)
class Contents:
    """A folder's list. A name is a file's path inside the folder, with forward slashes."""

    folder: Path
    entries: dict[str, WrittenFile]

    @classmethod
    def read(cls, folder: Path) -> "Contents":
        """Without the files that are gone. A list that is missing or damaged proves nothing, and so is empty."""
        try:
            listed = json.loads((folder / LIST_FILE).read_bytes())["files"]
            entries = {name: _entry(**fields) for name, fields in listed.items() if _is_file_inside(folder, name)}
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            entries = {}
        return cls(folder, entries)

    def is_ours(self, name: str) -> bool:
        return name in self.entries and checksum(self.folder / name) == self.entries[name].sha256

    def among(self, names: Collection[str]) -> list[str]:
        """The listed files that have one of these names, or lie in a folder that has."""
        return [name for name in self.entries if name.partition("/")[0] in names]

    def of_other_cases(self, current: Collection[Origin]) -> list[str]:
        """The listed files that are not known to come from one of the current cases."""
        return [
            name
            for name, entry in self.entries.items()
            if entry.origin is None or not any(entry.origin.agrees_with(origin) for origin in current)
        ]

    def write(self) -> None:
        files = {name: asdict(entry) for name, entry in sorted(self.entries.items())}
        write_text(self.folder / LIST_FILE, json.dumps({"format_version": _FORMAT_VERSION, "files": files}, indent=1))


def add_to_list(folder: Path, name: str, origin: Origin) -> None:
    """For a file that was written straight into the folder."""
    contents = Contents.read(folder)
    contents.entries[name] = WrittenFile(checksum(folder / name), origin)
    contents.write()


def remove_ours(folder: Path, names: Iterable[str]) -> None:
    contents = Contents.read(folder)
    for name in filter(contents.is_ours, names):
        (folder / name).unlink(missing_ok=True)


def checksum(path: Path) -> str:
    """SHA-256. It is empty for a file that cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _entry(sha256: str, origin: dict[str, str] | None) -> WrittenFile:
    if not sha256:
        raise ValueError("a file is listed with no checksum")
    return WrittenFile(sha256, Origin(**origin) if origin else None)


def _is_file_inside(folder: Path, name: str) -> bool:
    """A list may come from anywhere with its folder, and must not lead out of it."""
    path = PureWindowsPath(name)  # which knows both kinds of slash, and drives
    if path.anchor or ".." in path.parts:
        return False
    return (folder / name).is_file() and (folder / name).resolve().is_relative_to(folder.resolve())
