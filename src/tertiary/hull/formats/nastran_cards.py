"""The cards of Nastran's bulk data: small, large and free fields, continuations and INCLUDE."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from tertiary.errors import InputError, Notice
from tertiary.hull.formats.mesh_file import after_end_notice
from tertiary.hull.formats.rows import line_error
from tertiary.hull.formats.source import CUT_SHORT, SourceFile
from tertiary.hull.size_limits import check_file_panels

# The exponent needs no letter: 1.5-3 is 0.0015.
_REAL = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([-+]?\d+)|([-+]\d+))?")
_BEGIN_BULK = re.compile(r"^[ \t]*BEGIN[ \t]+BULK[ \t]*(\$.*)?$", re.IGNORECASE | re.MULTILINE)
_INCLUDE = re.compile(r"""INCLUDE\s*(?:'([^']*)'|"([^"]*)"|([^\s'"$]+))""", re.IGNORECASE)


class Card(NamedTuple):
    """An entry with its continuations."""

    name: str
    fields: list[str]
    """Eight to a small line, and four to a large one. The name and the continuation marks are left out."""
    place: str
    """What follows the word 'line' in a message."""

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def integer(self, index: int, default: int | None = None) -> int:
        text = self.text(index)
        if not text and default is not None:
            return default
        if not (text.isascii() and text.removeprefix("+").isdigit() and len(text) < 17):
            raise self._error(index, "a whole number")
        return int(text)

    def real(self, index: int) -> float:
        """A blank is zero."""
        match = _REAL.fullmatch(self.text(index) or "0")
        value = float(f"{match[1]}e{match[2] or match[3] or 0}") if match else math.nan
        if not math.isfinite(value):
            raise self._error(index, "a finite number")
        return value

    def _error(self, index: int, expected: str) -> InputError:
        text = self.text(index)
        if text.startswith(("=", "*(")) or re.fullmatch(r"\*[-+.\d]+", text):
            return replication_error(self.place)
        if len(text.split()) > 1:
            expected += " (fields are 8 columns wide, or 16 after a *, unless commas part them)"
        return line_error(self.place, f"in field {index + 2} of its {self.name} {expected}", text)


def replication_error(place: str) -> InputError:
    return InputError(f"line {place} repeats a card with = or *, which is not read. Export the cards in full.")


def _lines(source: SourceFile) -> Iterator[tuple[str, str]]:
    """The place and text of each line of bulk data, through any included files."""
    text = source.text
    check_file_panels(text.count("\nCQUAD") + text.count("\nCTRIA"))
    begin = _BEGIN_BULK.search(text)
    skipped = text.count("\n", 0, begin.end()) + 1 if begin else 0
    lines = text.split("\n")
    numbered = enumerate(lines[skipped:], start=skipped + 1)
    for number, line in numbered:
        if line.lstrip()[:7].upper() == "INCLUDE":
            # A long name goes on over several lines.
            while line.count("'") == 1 and len(line) < 5000 and (more := next(numbered, None)):
                line = line.strip() + more[1].strip()
            if not (match := _INCLUDE.match(line.strip())):
                raise line_error(source.place(number), "the name of a file, in quotes", line)
            yield from _lines(source.included(match[1] or match[2] or match[3] or "", number))
        elif (line := line.partition("$")[0].rstrip()) and not line.startswith(("#", "//")):
            yield source.place(number), line.upper()
    if not source.parents and (begin or text.startswith("$ Created by Gmsh")):
        raise InputError(f"the line ENDDATA is missing. {CUT_SHORT}")


def _fields(line: str) -> tuple[str, list[str], str]:
    """A line's first field, its data, and its continuation mark."""
    if "," in line[:80]:
        first, *fields = (field.strip() for field in line.split(","))
        count = 4 if "*" in (first[:1], first[-1:]) else 8
        has_mark = len(fields) == count + 1 and not _REAL.fullmatch(fields[-1])
        # Some programs end a short line with its mark.
        has_mark |= len(fields) <= count and bool(re.fullmatch(r"\+([A-Z]\w*)?", "".join(fields[-1:])))
        mark = fields.pop() if has_mark else ""
        return first, fields + [""] * (-len(fields) % count), mark
    line = line.expandtabs(8)
    first = line[:8].strip()
    width = 16 if "*" in (first[:1], first[-1:]) else 8
    return first, [line[start : start + width].strip() for start in range(8, 72, width)], line[72:80].strip()


def _has_mesh(lines: Iterator[tuple[str, str]]) -> bool:
    try:
        return any(re.match(r"(GRID|CQUAD\w|CTRIA\w)\*?[ \t,]+\d", line) for _, line in lines)
    except InputError:  # what follows the end need not be valid
        return False


def read_cards(source: SourceFile, notices: list[Notice]) -> Iterator[Card]:
    """The cards from BEGIN BULK, if there is one, to ENDDATA. Adds to `notices` if a mesh follows that."""
    card, awaited = None, ""
    lines = _lines(source)
    for place, line in lines:
        if line.lstrip().startswith("ENDDATA"):
            if _has_mesh(lines):
                notices.append(after_end_notice("ENDDATA", place))
            break
        first, fields, mark = _fields(line)
        if first and first[0] not in "+*":
            if card:
                yield card
            card = Card(first.rstrip("* "), fields, place)
        elif card:
            if first[1:].strip() and awaited[1:] and first[1:].strip() != awaited[1:].strip():
                raise InputError(
                    f"line {place} continues a card other than the one before it. Sort the deck, or export it again."
                )
            card.fields.extend(fields)
        awaited = mark if mark[:1] in "+*" else ""
    if card:
        yield card
