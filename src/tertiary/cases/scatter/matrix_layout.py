"""How a matrix lies in a grid of cells: its row of column labels, and the lines above and below that row."""

import itertools
import re
from dataclasses import dataclass, replace
from pathlib import Path

from tertiary.cases.scatter import headings
from tertiary.cases.scatter.bins import Label, adjoin, from_bounds, parse_label
from tertiary.errors import InputError
from tertiary.files.cells import BLANKS, COMMENT, INTERVAL, is_number, quote
from tertiary.files.grid import CellGrid, GridLine

MAX_BINS = 200
_MAX_CELLS = MAX_BINS + 10  # in the row of labels, with the corner and the summaries
_HEAD_LINES, _HEAD_LENGTH = 100, 40_000  # where the column labels are looked for
_MAX_LINES = 5 * MAX_BINS
_MAX_LINE_LENGTH = 10_000

SUMMARY = re.compile(
    r"(?:(?:grand|row|col|column) )?(?:tot|sum|all\b|[σ∑%]|per ?cent|marg|cum|acc|exc|non|mean|av|med|min|max|std|s\.?d"
    r"|count|prob|gesamt|somme)",
    re.IGNORECASE,
)
_WORD = re.compile(rf'"[^"]*"|{INTERVAL}|\S+')
_RANGE_OR_WORD = re.compile(rf"[\d.,]++ ?(?:[-–—]|to) ?[\d.,]++(?!\S)|{_WORD.pattern}")
_HEADS_LABELS = re.compile(r"(?i)cent(?:re|er)|mid|class|bin|range|from|\bto\b|upper|lower")
_SPACED_SIGN = re.compile(r"(?<!\S)[<>≤≥]=? (?=\d)")


@dataclass(frozen=True)
class MatrixLayout:
    """The counts stand in `columns`, with each row's label to the left and totals to the right.

    `header` is the row of column labels, `head` every line with text down to the first row of counts, and `body` the
    rows from there on.
    """

    grid: CellGrid
    header: GridLine
    labels: list[Label]
    columns: range
    head: list[GridLine]
    body: list[GridLine]

    @property
    def by_blanks(self) -> bool:
        return self.grid.separator == BLANKS

    def place(self, line: GridLine) -> str:
        return self.grid.place(line)


def find_matrix(grid: CellGrid) -> MatrixLayout | None:
    """None if the grid holds no matrix."""
    lengths = itertools.accumulate(len(line.text) for line in grid.lines[:_HEAD_LINES])
    within_reach = sum(length <= _HEAD_LENGTH for length in lengths)
    head = [_placed(line, grid.separator) for line in grid.lines[: within_reach + 1]]
    if not (found := _find_header(head, grid.separator)):
        return None
    header, first_row = found
    _check_size(grid, head[header])
    body = [_placed(line, grid.separator, is_counts=True) for line in grid.lines[first_row:] if line.is_row]
    return _layout(grid, head[:first_row], head[header], [line for line in body if any(line.cells)])


def too_large(path: Path) -> InputError:
    return InputError(f"{path}: the matrix is too large. The limit is {MAX_BINS} bins each way: use wider bins.")


def _placed(line: GridLine, separator: str, *, is_counts: bool = False) -> GridLine:
    """Between blanks, only a cell's place in the line tells its column, so each is given its span."""
    text = line.text[:_MAX_LINE_LENGTH]
    if comment := COMMENT.match(text):
        text = text[comment.end() :].rjust(len(text))
    if separator != BLANKS:
        return GridLine(line.number, text, line.cells[: 2 * MAX_BINS])
    text = _SPACED_SIGN.sub(lambda sign: f" {sign[0].strip()}", text.expandtabs().replace("|", " "))
    # Among counts a lone dash is an empty cell. In a row of labels it joins a range.
    joined = _words(line.number, text, _RANGE_OR_WORD)
    labels = [label for cell in joined.cells if (label := parse_label(cell))]
    is_ranges = len(labels) > 1 and all(label.single is None for label in labels) and adjoin(labels)
    return joined if is_ranges and not is_counts else _words(line.number, text, _WORD)


def _words(number: int, text: str, pattern: re.Pattern[str]) -> GridLine:
    words = list(itertools.islice(pattern.finditer(text), 4 * MAX_BINS))
    return GridLine(number, text, [word[0].strip('"') for word in words], tuple(word.span() for word in words))


def _label_columns(line: GridLine) -> range:
    found = [index for index, cell in enumerate(line.cells) if parse_label(cell)]
    return range(found[0], found[-1] + 1) if len(found) > 1 else range(0)


def _find_header(lines: list[GridLine], separator: str) -> tuple[int, int] | None:
    """The positions of the row of column labels, and of the first row of counts."""
    for index, line in enumerate(lines):
        if _heads_rows(line, separator) and len(_meanings(line, separator)) > 2:
            return None
        if not (columns := _label_columns(line)):
            continue
        if separator == "," and any(re.fullmatch(r"\d+\s+\d+", cell) for cell in line.cells):
            return None  # blanks separate the labels, and the commas are decimal marks
        below = [
            position
            for position in range(index + 1, len(lines))
            if any(map(parse_label, lines[position].cells)) and not COMMENT.match(lines[position].text)
        ][:2]
        if below and _bounds(line, lines[below[0]], separator):
            below = below[1:]
        if not below or any(_heads_rows(other, separator) for other in lines[index + 1 : below[0]]):
            continue
        if _is_first_row(lines[below[0]], line, columns, separator):
            return index, below[0]
        if not columns.start:
            return None
    return None


def _is_first_row(row: GridLine, header: GridLine, columns: range, separator: str) -> bool:
    if separator == BLANKS:
        if parse_label(row.cells[0]):
            return bool(columns.start) or header.spans[0][0] >= row.spans[0][1]
    elif any(map(parse_label, row.cells[: columns.start])):
        return True
    # A row of totals, or one whose label is mistyped, must not pass for the column labels.
    corner, beside = (" ".join(line.cells[: _label_columns(line).start]) for line in (header, row))
    is_header = bool(headings.mentions(corner) or (columns.start and not corner.strip()))
    return is_header and not headings.mentions(beside) and not _HEADS_LABELS.search(beside)


def _meanings(line: GridLine, separator: str) -> list[str]:
    names = (re.sub(r"[\[(].*", "", cell[:100]) for cell in line.cells)
    return [key for name in names if (key := headings.meaning(name))]


def _heads_rows(line: GridLine, separator: str) -> bool:
    """Whether the line could head a table with a row for each sea state."""
    keys = _meanings(line, separator)
    if separator == BLANKS and len(line.cells) > 2 * len(keys):
        return False  # a sentence
    return "hs" in keys and bool(set(keys) & set(headings.PERIODS)) and not any(map(is_number, line.cells))


def _bounds(header: GridLine, below: GridLine, separator: str) -> list[Label] | None:
    """The column labels, if their lower and upper bounds have a row each."""
    columns, others = _label_columns(header), _label_columns(below)
    if separator == BLANKS:
        if len(others) != len(columns) or not others.start:
            return None
        pairs = zip(header.cells[columns.start :], below.cells[others.start : others.stop], strict=False)
    else:
        if others.start < columns.start or any(map(parse_label, below.cells[: columns.start])):
            return None
        pairs = zip(
            header.cells[columns.start : columns.stop], below.cells[columns.start :] + [""] * len(columns), strict=False
        )
    labels = [from_bounds(parse_label(lower), parse_label(upper)) for lower, upper in pairs]
    found = [label for label in labels if label]
    return found if len(found) == len(labels) and adjoin(found) else None


def _check_size(grid: CellGrid, header: GridLine) -> None:
    too_long = any(len(line.text) >= _MAX_LINE_LENGTH for line in grid.lines if line.number >= header.number)
    if too_long or len(grid.lines) > _MAX_LINES or len(header.cells) > _MAX_CELLS:
        raise too_large(grid.path)


def _layout(grid: CellGrid, head: list[GridLine], header: GridLine, body: list[GridLine]) -> MatrixLayout:
    columns = _label_columns(header)
    paired = (_bounds(header, line, grid.separator) for line in head if line.number > header.number)
    labels = next(filter(None, paired), None) or [
        _column_label(cell, grid.place(header)) for cell in header.cells[columns.start : columns.stop]
    ]
    headings_of_counts = header.cells[columns.start :]
    for line in body:
        if line.cells[-len(headings_of_counts) :] == headings_of_counts and not parse_label(line.cells[0]):
            raise InputError(
                f"{grid.place(line)}: a second matrix begins here. Give each its own file and its own "
                "[[waves]] table, or turn them into one table with a row for each sea state."
            )
    matrix = MatrixLayout(grid, header, labels, columns, head, body)
    return _aligned(matrix) if matrix.by_blanks else matrix


def _column_label(cell: str, place: str) -> Label:
    if label := parse_label(cell):
        return label
    raise unreadable_label(cell, place)


def unreadable_label(cell: str, place: str) -> InputError:
    is_date = re.fullmatch(r"\d+[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d+|\d+[-/.]\d+[-/.]\d+", cell)
    cause = " A spreadsheet may have turned a range into a date: format the cell as text." if is_date else ""
    return InputError(
        f"{place}: {quote(cell)} is not the label of a bin.{cause} Write its centre or its range, as in 1.5, 1-2, <1 "
        "or >8, or remove it."
    )


def _aligned(matrix: MatrixLayout) -> MatrixLayout:
    """A matrix separated by blanks, with its cells put in their columns: the label, the counts and the totals."""
    rows = [line for line in matrix.body if parse_label(line.cells[0])]
    after = matrix.header.cells[matrix.columns.stop :]
    summaries = [cell for cell in after if SUMMARY.match(cell)] if after and SUMMARY.match(after[0]) else after
    width = len(matrix.labels) + len(summaries)
    cells = ["", *(label.text for label in matrix.labels), *summaries]
    corner = (0, matrix.header.spans[matrix.columns.start][0])
    label_words = _label_words(rows, width, corner[1])
    header = GridLine(matrix.header.number, matrix.header.text, cells, (corner,))
    body = []
    for line in matrix.body:
        words = list(itertools.takewhile(lambda cell: not is_number(cell), line.cells))
        taken = len(words) or 1
        if line in rows:
            taken = label_words if len(line.cells) > 1 and is_number(line.cells[0]) else 1
        label, counts = line.cells[:taken], line.cells[taken:]
        if len(counts) < width:
            placed = _by_position(matrix, line, taken, width)
            if placed is None and line in rows:
                raise InputError(
                    f"{matrix.place(line)}: the row has {len(counts)} values for {width} columns, and blanks do not "
                    "show which cells are empty. Fill them with 0 or a dash, or save the table as CSV."
                )
            counts = placed or counts
        joint = "-" if line in rows and taken == 2 else " "
        body.append(GridLine(line.number, line.text, [joint.join(label), *counts]))
    return replace(matrix, header=header, columns=range(1, 1 + len(matrix.labels)), body=body)


def _label_words(rows: list[GridLine], width: int, corner_end: int) -> int:
    """How many words a row's label has: 1, or 2 for its bounds, or 3 for "1 - 2"."""
    closed = [line for line in rows if is_number(line.cells[0])]
    for words in (3, 2):
        if any(len(line.cells) < words for line in closed):
            continue
        has_full_row = any(len(line.cells) >= width + words for line in closed)
        if not has_full_row and any(line.spans[words - 1][1] > corner_end for line in closed):
            continue
        joint = " " if words == 3 else "-"
        labels = [parse_label(joint.join(line.cells[:words])) for line in closed]
        if all(labels) and adjoin([label for label in labels if label]):
            return words
    return 1


def _by_position(matrix: MatrixLayout, line: GridLine, label_words: int, width: int) -> list[str] | None:
    """The counts of a row with gaps, each under the one heading that it overlaps, or None if that is not plain."""
    spans = matrix.header.spans[matrix.columns.start :][:width]
    is_padded = all(start - end > 1 for (_, end), (start, _) in itertools.pairwise(spans))
    counts = [""] * width
    for cell, (first, last) in list(zip(line.cells, line.spans, strict=True))[label_words:]:
        under = [index for index, (start, end) in enumerate(spans) if start < last and first < end]
        if not is_padded or len(under) != 1 or counts[under[0]]:
            return None
        counts[under[0]] = cell
    return counts
