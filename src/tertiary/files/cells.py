"""The cells of a text table: how a line splits, and what counts as a number."""

import csv
import math
import re

BLANKS = " "  # as a separator, it stands for any run of spaces and tabs
SEPARATORS = ("\t", ";", "|", ",", BLANKS)

_SHEET_ERROR = r"(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|WERT!)"
_COMMENT_MARK = rf"(?:#(?!{_SHEET_ERROR})|%|!|//)"
COMMENT = re.compile(rf'\s*"?{_COMMENT_MARK}+\s*')
_EMPTY_ROW = r'[\s,;|"]*$'
_RULE_OF_DASHES = r"[\s|+]*[-=_*]{3}[-=_*\s,;|+]*$"
_CODE_FENCE = r"```\w*\s*$"
NOT_A_ROW = re.compile(rf'\s*"?{_COMMENT_MARK}|{_EMPTY_ROW}|{_RULE_OF_DASHES}|{_CODE_FENCE}')

_END_COMMENT = re.compile(r"(?<=\d)\s+#\s.*")
_NUMBER = re.compile(r"[-+−]?(?:[0-9]+(?:[.,][0-9]+|\.)?|[.,][0-9]+)(?:[eEdD][-+−]?[0-9]+)?(?:\s?%)?")
_TO_PYTHON = str.maketrans({",": ".", "−": "-", "d": "e", "D": "e", "%": None})
_MISSING = frozenset({"", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--"})
_NDBC_MISSING = "MM"  # in capitals only: "mm" is a unit
INTERVAL = r"[\[(]-?[\d.inf]+, ?[\d.inf]+[\])]"  # "(1.0, 2.0]", as pandas labels a bin
_BLANK_SEPARATED = re.compile(rf'"([^"]*)"|({INTERVAL}|\S+)')
_QUOTED = r'"(?:[^"]|""){0,300}+"'
_CSV_ROW = re.compile(rf'^(?:(?:{_QUOTED}|[^"\n,;\t]*+)[,;\t])++(?:{_QUOTED}|[^"\n,;\t]*+)$', re.MULTILINE)
_HEAD_LENGTH = 20_000  # characters within which a heading may be wrapped
_LONGEST_QUOTE = 60

VALUE_MISSING = "the value is missing or NaN. Fill it in or remove the row, and check that the file was not cut short."


def unwrap_headings(text: str) -> str:
    """Join the lines of quoted cells near the top, as spreadsheets save wrapped headings. Rows keep their lines."""

    def on_one_line(row: re.Match[str]) -> str:
        return row[0].replace("\n", " ") + "\n" * row[0].count("\n")

    head = text[: text.rfind("\n", 0, _HEAD_LENGTH) + 1]
    if '"' not in head:
        return text
    joined = _CSV_ROW.sub(on_one_line, head)
    return text if joined == head else joined + text[len(head) :]


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, trimmed and unquoted, without the empty ones at its end."""
    if "#" in line:
        line = _END_COMMENT.sub("", line)
    has_quotes = '"' in line
    if separator == BLANKS:
        if not has_quotes and ", " not in line:
            return line.split()
        cells = [quoted or bare for quoted, bare in _BLANK_SEPARATED.findall(line)]
    elif has_quotes and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING or cell == _NDBC_MISSING


def to_number(cell: str, decimal_mark: str) -> float | None:
    """A cell's finite value, NaN for a missing one, and None for anything else."""
    if not is_number(cell):
        return math.nan if is_missing(cell) else None
    other_mark = "." if decimal_mark == "," else ","
    if other_mark in cell:
        return None
    value = float(cell.translate(_TO_PYTHON))
    if not math.isfinite(value):
        return None
    return value / 100 if cell.endswith("%") else value


def why_not_a_number(cell: str) -> str:
    """The cause and the remedy, for a cell that `to_number` does not read."""
    own_mark = "," if "," in cell else "."
    if is_number(cell) and to_number(cell, own_mark) is not None:
        cause = "has another decimal mark than the other numbers. Use one mark, and no thousands separators"
    else:
        cause = "is not a finite number. Correct it (no units or thousands separators), or remove the row"
    return f"{quote(cell)} {cause}."


def quote(text: str) -> str:
    """A user's text, short and printable, for a message."""
    ellipsis = "..."
    return repr(text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - len(ellipsis)] + ellipsis)
