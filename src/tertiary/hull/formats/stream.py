"""Counted runs of numbers, as text or binary, between lines of keywords."""

import re

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.errors import InputError
from tertiary.hull.formats.source import CUT_SHORT

_LINE = re.compile(rb"\s*+([^\n]*)\n?")
_WINDOW_BYTES = 1 << 20


def whole_numbers(values: np.ndarray, what: str) -> Integers:
    """Counts and indices, whatever type the file stores them in."""
    if not np.all((np.abs(values) < 2**53) & (values == np.round(values))):
        raise InputError(f"{what} should be whole numbers, and are not. Export the mesh again.")
    return values.astype(np.int64)


class Stream:
    """A place in a file. Nothing is allocated for a count that the rest of the file cannot hold."""

    def __init__(self, data: bytes, byte_order: str | None = None) -> None:
        self.data = data
        self.position = 0
        self.byte_order = byte_order
        """'<' or '>', or None for text."""
        self._last_line = 0

    @property
    def at_end(self) -> bool:
        return not self.peek()

    def peek(self) -> str:
        """The next line that is not blank, without passing it."""
        position, line = self.position, self.line()
        self.position = position
        return line

    def line(self) -> str:
        """The next line that is not blank, or nothing at the end of the file."""
        match = _LINE.match(self.data, self.position)
        assert match
        self._last_line, self.position = match.start(1), match.end()
        return match[1][:1000].decode("latin-1").strip(" \t\r")

    def error(self, expected: str, found: str, position: int | None = None) -> InputError:
        """The refusal of what stands at `position`, or else on the line last read."""
        position = self._last_line if position is None else position
        if not found:
            return InputError(f"the file ends where it should hold {expected}. {CUT_SHORT}")
        line = self.data.count(b"\n", 0, position) + 1
        place = f"byte {position}" if self.byte_order else f"line {line}"
        return InputError(f"{place} should hold {expected}, but holds {found[:60]!r}. Export the mesh again.")

    def counts(self, words: list[str], expected: str) -> list[int]:
        """Counts among the words of the line last read."""
        if not words or not all(re.fullmatch("[0-9]{1,30}", word) for word in words):
            raise self.error(expected, self.data[self._last_line : self.position][:60].decode("latin-1").strip())
        return [int(word) for word in words]

    def floats(self, count: int, kind: str, what: str) -> Floats:
        """`count` numbers, which in a binary file are of NumPy's type `kind`."""
        size = np.dtype(kind).itemsize if self.byte_order else 1
        if count < 0:
            raise InputError(f"the file announces a negative number of {what}. Export the mesh again.")
        if count * size > len(self.data) - self.position:
            raise self._ended(what)
        if not self.byte_order:
            return self._written(count, what)
        values = np.frombuffer(self.data, self.byte_order + kind, count, self.position)
        self.position += count * size
        return values.astype(float)

    def integers(self, count: int, kind: str, what: str) -> Integers:
        """As `floats`, for counts and indices."""
        return whole_numbers(self.floats(count, kind, what), f"the {what}")

    def records(self, count: int, kinds: list[str], what: str) -> Floats:
        """(count, len(kinds)) of records whose fields differ in type."""
        if not self.byte_order or not kinds:
            return self.floats(count * len(kinds), "f8", what).reshape(count, len(kinds))
        record = np.dtype([("", self.byte_order + kind) for kind in kinds])
        if not 0 <= count * record.itemsize <= len(self.data) - self.position:
            raise self._ended(what)
        values = np.frombuffer(self.data, record, count, self.position)
        self.position += count * record.itemsize
        return np.stack([values[name].astype(float) for name in record.names or ()], axis=1)

    def _ended(self, what: str) -> InputError:
        return InputError(f"the file ends before all the {what} that it announces. {CUT_SHORT}")

    def _written(self, count: int, what: str) -> Floats:
        parts = [np.empty(0)]
        while count:
            start = self.position
            window = self.data[start : start + min(32 * count + 1000, _WINDOW_BYTES)]
            if not window:
                raise self._ended(what)
            words = window.split(None, count)
            self.position += len(window)
            may_go_on = self.position < len(self.data) and not window[-1:].isspace()
            if len(words) > count or (may_go_on and len(words[-1]) < len(window)):
                self.position -= len(words.pop())
            try:
                parts.append(np.array(list(map(float, words))))
            except ValueError:
                bad = next(word for word in re.finditer(rb"\S+", window) if not _is_number(word[0]))
                raise self.error(f"more {what}", bad[0].decode("latin-1"), start + bad.start()) from None
            count -= len(words)
        return np.concatenate(parts)


def _is_number(word: bytes) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True
