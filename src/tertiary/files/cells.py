"""The cells of a text table: how a line splits, and what counts as a number."""

import csv
import math
import re

SEPARATORS = ("\t", ";", "|", ",", " ")  # a space stands for any run of blanks

_SHEET_ERROR = r"(?:N/A|NV|DIV/0!|VALUE!|REF!|NUM!|NAME\?|WERT!)"
_COMMENT_MARK = rf"(?:#(?!{_SHEET_ERROR})|%|!|//)"
COMMENT = re.compile(rf'\s*"?{_COMMENT_MARK}+\s*')
# Comments, empty rows, rules drawn with dashes, and Markdown's code fences.
NOT_A_ROW = re.compile(rf'\s*"?{_COMMENT_MARK}|[\s,;|"]*$|[\s|+]*[-=_*]{{3}}[-=_*\s,;|+]*$|```\w*\s*$')
_END_COMMENT = re.compile(r"(?<=\d)\s+#\s.*")
_NUMBER = re.compile(r"[-+−]?(?:[0-9]+(?:[.,][0-9]+|\.)?|[.,][0-9]+)(?:[eEdD][-+−]?[0-9]+)?(?:\s?%)?")
_TO_PYTHON = str.maketrans({",": ".", "−": "-", "d": "e", "D": "e", "%": None})
_MISSING = frozenset({"", "nan", "-nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--"})
_BLANK_SEPARATED = re.compile(r'"([^"]*)"|(\S+)')
_QUOTED = r'"(?:[^"]|""){0,300}+"'
_CSV_ROW = re.compile(rf'^(?:(?:{_QUOTED}|[^"\n,;\t]*+)[,;\t])++(?:{_QUOTED}|[^"\n,;\t]*+)$', re.MULTILINE)
_HEAD_LENGTH = 20_000


def unwrap_headings(text: str) -> str:
    """Join the lines of quoted cells near the top, as spreadsheets save wrapped headings. Rows keep their lines."""
    head = text[: text.rfind("\n", 0, _HEAD_LENGTH) + 1]
    if '"' not in head:
        return text
    joined = _CSV_ROW.sub(lambda row: row[0].replace("\n", " ") + "\n" * row[0].count("\n"), head)
    return text if joined == head else joined + text[len(head) :]


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, trimmed and unquoted, without the empty ones at its end."""
    if "#" in line:
        line = _END_COMMENT.sub("", line)
    if separator == " ":
        cells = [quoted or bare for quoted, bare in _BLANK_SEPARATED.findall(line)]
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return _NUMBER.fullmatch(cell) is not None


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def to_number(cell: str, decimal_mark: str) -> float | None:
    """A cell's finite value, NaN for a missing one, and None for anything else."""
    if not is_number(cell):
        return math.nan if is_missing(cell) else None
    if ("." if decimal_mark == "," else ",") in cell:
        return None
    value = float(cell.translate(_TO_PYTHON))
    if not math.isfinite(value):
        return None
    return value / 100 if cell.endswith("%") else value


def quote(text: str) -> str:
    """A user's text, short and printable, for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
