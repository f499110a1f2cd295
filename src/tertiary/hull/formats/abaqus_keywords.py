"""The keywords of an Abaqus input file, each with its options and lines of data."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from tertiary.hull.formats.mesh_file import LARGEST_COORDINATE
from tertiary.hull.formats.rows import line_error
from tertiary.hull.formats.source import SourceFile

Number = TypeVar("Number", int, float)
REFUSED = {
    **dict.fromkeys(("NGEN", "NFILL", "NCOPY", "ELGEN", "ELCOPY"), "generates nodes or elements"),
    **dict.fromkeys(("NMAP", "ADJUST", "IMPERFECTION", "PARAMETERSHAPEVARIATION"), "moves nodes"),
    **dict.fromkeys(("SYMMETRICMODELGENERATION", "CYCLICSYMMETRYMODEL"), "repeats the model"),
    "IMPORT": "takes a mesh from another analysis",
}
# Abaqus takes a keyword or an option that is cut short, if it is still unique. These are the ones that matter here.
_SECTIONS = ("PART", "INSTANCE", "ASSEMBLY")
_KEYWORDS = ("NODE", "ELEMENT", "SYSTEM", "INCLUDE", *_SECTIONS, *(f"END{name}" for name in _SECTIONS), *REFUSED)
_OPTIONS = ("SYSTEM", "INPUT", "TYPE", "OFFSET", "PART", "NAME")
# Keywords in their own right, although others start with them.
_WHOLE = ("PARAMETER", "CYCLIC")


class Keyword(NamedTuple):
    """A line that starts with one star, and the lines up to the next."""

    written: str
    name: str
    """In capitals, with no star and no spaces."""
    options: dict[str, str]
    place: str
    """What follows the word 'line' in a message."""
    lines: list[tuple[SourceFile, int, str]]

    def rows(self, kind: Callable[[str], Number]) -> Iterator[list[Number]]:
        """The numbers of each line. An empty field is zero."""
        for source, number, line in self.lines:
            try:
                row = [kind(text.strip() or "0") for text in line.rstrip(", \t").lower().replace("d", "e").split(",")]
            except ValueError:
                row = []
            if not row or not all(abs(value) < LARGEST_COORDINATE for value in row):
                expected = "numbers in place of a *PARAMETER" if "<" in line else "finite numbers, parted by commas"
                raise line_error(source.place(number), expected, line)
            yield row


def _in_full(word: str, names: tuple[str, ...]) -> str:
    word = "".join(word.upper().split())
    found = [name for name in names if name.startswith(word)]
    return found[0] if len(found) == 1 and word not in _WHOLE else word


def _keyword(line: str, place: str) -> Keyword:
    written, *fields = re.findall(r'(?:"[^"]*"|[^,])+', line)
    pairs = (field.partition("=") for field in fields)
    options = {_in_full(key, _OPTIONS): value.strip().strip('"') for key, _, value in pairs}
    return Keyword(written.strip().upper(), _in_full(written[1:], _KEYWORDS), options, place, [])


def _entries(source: SourceFile) -> Iterator[Keyword | tuple[SourceFile, int, str]]:
    """Keywords and lines of data, through any included files."""
    lines = [line.strip() for line in source.text.split("\n")]
    numbered = ((number, line) for number, line in enumerate(lines, start=1) if line and not line.startswith("**"))
    for number, line in numbered:
        if not line.startswith("*"):
            yield source, number, line
            continue
        last = number
        while line.endswith(",") and len(line) < 5000 and last < len(lines) and lines[last][:1].isalpha():
            last, more = next(numbered)
            line += more
        keyword = _keyword(line, source.place(number))
        if keyword.name != "INCLUDE":
            yield keyword
        if keyword.name == "INCLUDE" or (keyword.name in ("NODE", "ELEMENT") and "INPUT" in keyword.options):
            yield from _entries(source.included(keyword.options.get("INPUT", ""), number))


def read_keywords(source: SourceFile) -> Iterator[Keyword]:
    """Each keyword, once all its lines have been read."""
    keyword = None
    for entry in _entries(source):
        if isinstance(entry, Keyword):
            if keyword:
                yield keyword
            keyword = entry
        elif keyword:
            keyword.lines.append(entry)
    if keyword:
        yield keyword
