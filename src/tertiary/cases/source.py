"""A case file's TOML: its values, the line of each key, and plain words for its syntax errors."""

import itertools
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tertiary.cases.values import BACKSLASH_ADVICE, shown
from tertiary.errors import InputError
from tertiary.files.text import decode_text, is_unicode, read_bytes

MAX_CASE_BYTES = 1_000_000
MAX_VALUES = 100_000

Place = tuple[str | int, ...]  # such as ("waves", 0, "period")

_CLOSED = (r'"""(?:\\.|[^\\])*?"{3,5}', r"'''.*?'{3,5}", r'"(?!"")(?:\\.|[^"\\\n])*+"', r"'(?!'')[^'\n]*+'")
# Matching an unclosed string as a whole keeps each later quote in it from starting another search.
_UNCLOSED = (r'""".*', r"'''.*", r'"[^\n]*')
_STRING_OR_COMMENT = re.compile(rf"{'|'.join(_CLOSED)}|(?P<unclosed>{'|'.join(_UNCLOSED)})|#[^\n]*", re.DOTALL)
# No case has these, and the parser's work on some of them grows as the square of their size.
_EXCESSES = (
    (r"(?:\.[ \t]*+[\w$-]++[ \t]*+){10}", "a key has more than ten parts joined by dots"),
    (r"(?<![\w.])[\w.]{500}", "a number or a key has 500 characters or more"),
    (r"(?:[\[{][^\[\]{}]*+){20}", "brackets are nested 20 deep or more"),
)
_PLAIN_KEY = re.compile(r'\s*\[{0,2}(?:([A-Za-z0-9_-]+)|"([^"\\]+)")\s*(?:\]{1,2}\s*|= 0)')
# What other code pages, and stray UTF-8, look like when read as Windows-1252.
_GARBLED = re.compile(r"[^\x00-\x7f]{3}|[ÂÃ][\xa0-\xbf]|\ufffd")
_UNITS = r"(?:[mck]?m|ft|s|sec|min|h|hz|deg|°|%|kg|t|rad)"
# The first pattern found in the faulty line, with its strings and comments blanked, gives the advice.
_SYNTAX_ADVICE = (
    (r"[“”„‘’«»]", 'It has curly quotes, as word processors make them. Type straight quotes (").'),
    (r"[−–—]", "It has a typographic dash. Type a plain minus sign (-)."),
    (r"[\u2000-\u200b\u202f\u3000]", "It has an unusual space, as text copied from a page may. Type the line again."),
    (r"^\s*(?:;|//|%|!)", "Begin a comment with #."),
    (r"^\s*[\w-]+\s*:", "Write key = value, with an equals sign."),
    (r"\{[^}]*$", "Keep each { ... } on one line, and close it."),
    (r",\s*\}", "Remove the comma before the closing brace."),
    (r"=\s*$", "Give the key a value, or remove the line."),
    (r"=\s*[-+]?\d+,\d|\d,0\d|\{.*=\s*\d+,\d", "Write decimals with a point, and no thousands separators: 7.5."),
    (r"\d\s*;", "Separate the items of a list with commas, and write decimals with a point: [7.5, 8]."),
    (r"=\s*(?:True|False|TRUE|FALSE|(?i:yes|no|on|off))\s*$", "Write true or false, in lower case."),
    (r"=\s*(?:I(?i:nf)\w*|infinit\w*|∞)\s*$", "Write inf, in lower case."),
    (rf"(?i)\d\s*{_UNITS}\s*(?:[,}}\]]|$)", "Write the number without its unit: all are SI, and angles are degrees."),
    (r"[=\[,\s][-+]?\.\d|\d\.\s*(?:[,\]}eE]|$)", "Write a digit on both sides of the decimal point: 0.5, 7.0."),
    (r"=\s*\(|=\s*[-+]?[\d.]+\s*,\s*[-+]?\d[^{}]*$", "Put a list in square brackets: [7, 8]."),
    (r"\[[^\]]*\d\s+[-+]?\d", "Separate the items of a list with commas."),
    (r"=\s*[\d.]+\s*[*/^]", "Write the number itself: a case file does no arithmetic."),
    (r"^[^=]*=\s*(?!true|false|inf|nan)[^\W\d]|=\s*\.{0,2}[/\\]", 'Put text in quotes: kind = "regular".'),
    (r"^\s*(?=[^=]*(?:\w +\w|[^\x00-\x7f]))[\w -]+=", "Put a name with spaces or accents in quotes."),
    (r"[\"']", "Close the quotes."),
    (r"^[^=\[\]]*$", "Write key = value, or begin a comment with #."),
)


class Source:
    """A parsed case file that can say where each value stands."""

    def __init__(self, path: Path) -> None:
        self.path = path
        content = read_bytes(path, max_bytes=MAX_CASE_BYTES)
        self.text = decode_text(content, path)
        if not is_unicode(content):
            self._refuse_garbled_strings()
        # Text pasted from a web page or a PDF has no-break spaces. Outside strings they can only mean spaces.
        self._toml = self.text
        self._blanked = _STRING_OR_COMMENT.sub(_blank, self.text)
        if "\xa0" in self._blanked:
            pairs = zip(self.text, self._blanked, strict=True)
            self._toml = "".join(" " if bare == "\xa0" else character for character, bare in pairs)
            self._blanked = self._blanked.replace("\xa0", " ")
        self._refuse_excess()
        try:
            self.values: dict[str, Any] = tomllib.loads(self._toml)
        except tomllib.TOMLDecodeError as error:
            raise self._syntax_error(str(error)) from None
        except (RecursionError, ValueError):
            raise InputError(
                f"{path}: a value is too long or nested too deeply. Check that it is a case file."
            ) from None
        self._statements = {place: (line, value) for place, line, value in self._find_statements()}

    def error(self, place: Place, message: str) -> InputError:
        """An error that begins with the file, the line and the section."""
        parents = (place[:length] for length in range(len(place), 0, -1))
        line = next((f", line {self._statements[parent][0]}" for parent in parents if parent in self._statements), "")
        return InputError(f"{self.path}{line}{self._section(place)}: {message}")

    def refuse_decimal_commas(self, swept: set[str]) -> None:
        """Refuse a list such as [7,5, 8,5], which is valid TOML for four numbers."""
        for place, (_, value) in self._statements.items():
            for inner_key, items in re.findall(r"(?:\b(\w++) *+= *+)?\[([^\[\]{}]*+)\]", value):
                key = inner_key or place[-1]
                is_sweep = place[0] == "waves" and key in swept
                if suspect := _uneven_comma(items) or (is_sweep and _comma_out_of_order(items)):
                    raise self.error(
                        place,
                        f"in {key}, {suspect} looks like a number with a decimal comma. Write "
                        f"{suspect.replace(',', '.')} for one number, or {suspect.replace(',', ', ')} for two.",
                    )

    def _refuse_excess(self) -> None:
        for pattern, cause in _EXCESSES:
            if found := re.search(pattern, self._blanked):
                line = self._blanked.count("\n", 0, found.start()) + 1
                raise InputError(
                    f"{self.path}, line {line}: {cause}. Correct the line, or check that this is a case file."
                )
        if sum(map(self._blanked.count, "=,[")) > MAX_VALUES:
            raise InputError(
                f"{self.path}: the file holds more than {MAX_VALUES:,} keys and values, which is the limit. "
                "Split the case, or check that this is a case file."
            )

    def _refuse_garbled_strings(self) -> None:
        for match in _STRING_OR_COMMENT.finditer(self.text):
            if not match[0].startswith("#") and _GARBLED.search(match[0]):
                line = self.text.count("\n", 0, match.start()) + 1
                raise InputError(
                    f"{self.path}, line {line}: the file is not in UTF-8, and read as Windows-1252 it gives "
                    f"{shown(match[0][1:-1])}. Save it as UTF-8."
                )

    def _section(self, place: Place) -> str:
        content = self.values.get(str(place[0])) if place else None
        if isinstance(content, list) and len(place) > 1 and isinstance(place[1], int):
            table = content[place[1]]
            name = table.get("name") if isinstance(table, dict) else None
            return f", [[{place[0]}]] " + (shown(name) if isinstance(name, str) else f"number {place[1] + 1}")
        return f", [{place[0]}]" if isinstance(content, dict) and str(place[0]).isprintable() else ""

    def _find_statements(self) -> Iterator[tuple[Place, int, str]]:
        """Each header's and key's place, first line, and value as written, with strings and comments blanked."""
        table: Place = ()
        counts: dict[Place, int] = {}
        start = depth = 0
        line = 1
        for mark in re.finditer(r"[\[\]{}\n]|\Z", self._blanked):
            depth += (mark[0] in ("[", "{")) - (mark[0] in ("]", "}"))
            if depth or mark[0].strip():
                continue
            bare, written = self._blanked[start : mark.start()], self._toml[start : mark.start()]
            if bare.lstrip().startswith("["):
                *parents, last = _key_path(written)
                table = ()
                for key in parents:  # within a list of tables, a header belongs to the latest
                    table = (*table, key, counts[*table, key]) if (*table, key) in counts else (*table, key)
                table = (*table, last)
                if bare.lstrip().startswith("[["):
                    counts[table] = counts.get(table, -1) + 1
                    if not counts[table]:
                        yield table, line, ""
                    table = (*table, counts[table])
                yield table, line, ""
            elif (equals := bare.find("=")) >= 0:
                yield table + _key_path(written[:equals] + "= 0"), line, bare[equals + 1 :]
            start, line = mark.end(), line + written.count("\n") + 1

    def _syntax_error(self, reported: str) -> InputError:
        lines, bare_lines = self._toml.rstrip().split("\n"), self._blanked.split("\n")
        cause = re.sub(r" \(at .*\)$", "", reported)
        found = re.search(r"at line (\d+)", reported)
        number = min(int(found[1]), len(lines)) if found else len(lines)
        if opened := _unclosed_line(bare_lines[:number], at_end=not found):
            number, advice = opened, "Close its bracket."
        else:
            advice = _syntax_advice(cause, lines[number - 1], bare_lines[number - 1])
        line = lines[number - 1].strip()
        written = f"`{line}`" if line.isprintable() and len(line) <= 100 else shown(line)
        hint = "" if self.path.suffix.lower() == ".toml" else " Is this a case file? Their names end in .toml."
        return InputError(f"{self.path}, line {number}: {written} is not valid TOML. {advice}{hint}")


def _syntax_advice(cause: str, line: str, bare: str) -> str:
    if re.match(r"\s*\[+\s*waves\s*\]", bare) and re.search("twice|overwrite|namespace", cause):
        return "Begin every wave with [[waves]], in double brackets."
    if "Unclosed array" in cause and re.search(r"^\s*\{|\}\s*\{", bare):
        return "Put a comma between one { ... } and the next."
    if "twice" in cause:
        return "This section is already in the file. Merge the two."
    if "overwrite" in cause or "Duplicate" in cause:
        return "This key is given twice. Keep one; a further wave needs a [[waves]] line of its own."
    if "\\" in line and re.search("escape|hex value", cause, re.IGNORECASE):
        return f"In double quotes a backslash starts an escape. {BACKSLASH_ADVICE}"
    found = (advice for pattern, advice in _SYNTAX_ADVICE if re.search(pattern, bare[:300]))
    return next(found, f"{cause}. Correct the line.")


def _unclosed_line(lines: list[str], *, at_end: bool) -> int | None:
    """The line of a list that is still open when the file ends or the next key begins."""
    if not at_end:
        if not re.match(r"\s*(?:\[+[^\W\d]|[^={\[]*=)", lines[-1]):
            return None
        lines = lines[:-1]
    opened: list[int] = []
    for number, line in enumerate(lines, 1):
        for bracket in re.findall(r"[\[\]]", line):
            if bracket == "[":
                opened.append(number)
            elif opened:
                opened.pop()
    return opened[0] if opened else None


def _blank(match: re.Match[str]) -> str:
    if match["unclosed"]:
        return match[0]
    filler = " " if match[0].startswith("#") else "$"
    return "\n".join(filler * len(line) for line in match[0].split("\n"))


def _key_path(statement: str) -> Place:
    if plain := _PLAIN_KEY.fullmatch(statement):
        return (plain[1] or plain[2],)
    keys: list[str] = []
    level: Any = tomllib.loads(statement)
    while isinstance(level, dict) and level:
        ((key, level),) = level.items()
        keys.append(key)
    return tuple(keys)


def _uneven_comma(items: str) -> str | None:
    """Two whole numbers joined by a bare comma, in a list whose other commas have a space after them."""
    groups = re.split(r",\s+", items.strip().rstrip(","))
    if len(groups) < 2 or any(group.count(",") > 1 for group in groups):
        return None
    return next((group for group in groups if re.fullmatch(r"[-+]?\d+,\d+", group)), None)


def _comma_out_of_order(items: str) -> str | None:
    """In a sweep with no spaces, a digit that breaks its order: the 5 of [6,7,5,9]."""
    if not re.fullmatch(r"\s*[-+]?\d+(?:,[-+]?\d+){2,}\s*", items):
        return None
    pairs = list(itertools.pairwise(int(item) for item in items.split(",")))
    if all(first < second for first, second in pairs) or all(first > second for first, second in pairs):
        return None
    suspects = [(first, second) for first, second in pairs if 0 <= second <= 9 or second in (25, 75)]
    suspects.sort(key=lambda pair: pair[1] != 5)
    return f"{suspects[0][0]},{suspects[0][1]}" if suspects else None
