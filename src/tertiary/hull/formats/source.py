"""A mesh file's content, and the files that it includes."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from tertiary.errors import InputError
from tertiary.files.text import decode_text, read_bytes
from tertiary.hull.size_limits import MAX_FILE_BYTES, MAX_FILE_LINES, MAX_INCLUDED_FILES, check_file_count

CUT_SHORT = "The file seems to be cut short: copy or export it again."
WRONG_COUNT = "Correct that number if it is wrong, or else copy or export the file again."
START_CHARACTERS = 100_000
DEEPEST_INCLUDE = 30


@dataclass
class SourceFile:
    """A file that has been read, but not yet understood."""

    path: Path
    content: bytes
    parents: tuple[Path, ...] = ()
    """The files through which this one is included, outermost first."""
    included_sizes: list[int] = field(default_factory=list)
    """Shared by a file and all that it includes."""

    @classmethod
    def of(cls, path: Path) -> "SourceFile":
        return cls(path, read_bytes(path, max_bytes=MAX_FILE_BYTES))

    @cached_property
    def _decoded(self) -> str | InputError:
        try:
            return decode_text(self.content, self.path)
        except InputError as error:
            return error

    @property
    def is_text(self) -> bool:
        return isinstance(self._decoded, str)

    def check_text(self) -> str:
        """The text, or a refusal that says what the file is instead."""
        if isinstance(self._decoded, InputError):
            raise self._decoded
        check_file_count(self._decoded.count("\n"), "lines", MAX_FILE_LINES)
        return self._decoded

    @cached_property
    def text(self) -> str:
        return self.check_text()

    @cached_property
    def data(self) -> bytes:
        """For formats that may be either: text as UTF-8 with line feeds, and a binary file as it is."""
        return self.text.encode() if self.is_text else self.content

    @cached_property
    def start(self) -> str:
        """Enough to tell the format by."""
        if isinstance(self._decoded, str):
            return self._decoded[:START_CHARACTERS]
        return self.content[:START_CHARACTERS].decode("latin-1")

    def place(self, line: int) -> str:
        """What follows the word 'line' in a message."""
        return f"{line} of {self.path.name}" if self.parents else str(line)

    def included(self, name: str, line: int) -> "SourceFile":
        """The file that a line names. It is looked for beside this one, and then beside the outermost."""
        name, chain = name.strip().replace("\\", "/"), (*self.parents, self.path)
        statement = f"line {self.place(line)} includes {name[:200]!r}"
        try:
            path = next(path for folder in (self.path, chain[0]) if (path := folder.parent / name).is_file())
        except (StopIteration, OSError):
            raise InputError(f"{statement}, and there is no such file. Put it beside the mesh.") from None
        if any(path.samefile(parent) for parent in chain):
            raise InputError(f"{statement}, which leads back to the same line. Remove one of the includes.")
        self.included_sizes.append(size := path.stat().st_size)
        if len(self.included_sizes) > MAX_INCLUDED_FILES or len(chain) > DEEPEST_INCLUDE:
            raise InputError(
                f"{statement}, past the limit of {MAX_INCLUDED_FILES:,} files, {DEEPEST_INCLUDE} deep. "
                "Export the mesh as one file."
            )
        check_file_count(chain[0].stat().st_size + sum(self.included_sizes), "bytes with its includes", MAX_FILE_BYTES)
        content = read_bytes(path, max_bytes=MAX_FILE_BYTES) if size else b""
        source = SourceFile(path, content, chain, self.included_sizes)
        if not content.strip():
            source.text = ""
        return source
