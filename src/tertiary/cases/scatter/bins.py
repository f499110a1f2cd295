"""The labels of a matrix's rows and columns, and the value that stands for each bin."""

import itertools
import re
from dataclasses import dataclass

from tertiary.errors import InputError, ParameterError
from tertiary.files.cells import quote

_NUMBER = r"(\d+(?:[.,]\d+|\.)?(?:e[-+]?\d\d?)?|\.\d+)"
_NAME = re.compile(r"(?<![a-z])(?:h_?(?:s|m0)|t_?(?:p|z|m02)|[ht])(?![a-z\d])\s*[=:]?")
_UNIT = re.compile(r"(?<=[\d.])\s*(?:m|s|sec)(?![a-z])")
_SHARE = re.compile(r"(?<=\d) *[|(] *[\d.,]+ ?%\)?$")  # the bin's total, as in "1-2 | 31.5%"
_SIGNS = str.maketrans({"≤": "<", "≥": ">", "=": None, "–": "-", "—": "-", "−": "-", "‐": "-", "‑": "-"})
_SINGLE = re.compile(rf"\+?{_NUMBER}")
_RANGES = (
    re.compile(rf"[\[(\]]?{_NUMBER} ?(?:- ?<?|to ?<?|\.{{2,3}}|…|~|< ?<?) ?{_NUMBER}[\])\[]?"),
    re.compile(rf"[\[(\]]{_NUMBER} ?(?:;|, ) ?{_NUMBER}[\])\[]"),
    re.compile(r"[\[(\]]([\d.]*\d),([\d.]*\d)[\])\[]"),
)
_BELOW = re.compile(rf"(?:<|below|under|up to|less than) ?{_NUMBER}")
_ABOVE = re.compile(rf"(?:>|above|over|more than) ?{_NUMBER}|{_NUMBER} ?(?:\+|<|-|and (?:above|over)|or more)")


@dataclass(frozen=True)
class Label:
    """A bin as it is written: one number, or its bounds, of which one may be open."""

    text: str
    single: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def numbers(self) -> list[float]:
        return [number for number in (self.single, self.lower, self.upper) if number is not None]


def parse_label(cell: str) -> Label | None:
    """Read "1.5", "1-2", "1 < Hs ≤ 2", "[1, 2)", "<1", ">8" or "8+". A name or an SI unit may go with it."""
    if len(cell) > 60:
        return None
    bare = _SHARE.sub("", _UNIT.sub("", _NAME.sub("", cell.lower())))
    text = " ".join(bare.translate(_SIGNS).split())
    patterns = [(_SINGLE, ["single"]), (_BELOW, ["upper"]), (_ABOVE, ["lower"])]
    for pattern, fields in patterns + [(pattern, ["lower", "upper"]) for pattern in _RANGES]:
        if match := pattern.fullmatch(text):
            numbers = [float(group.replace(",", ".")) for group in match.groups() if group]
            return Label(cell, **dict(zip(fields, numbers, strict=True)))
    return None


def from_bounds(first: Label | None, second: Label | None) -> Label | None:
    """One bin from a cell for each of its bounds. An empty cell leaves that end open."""
    lower, upper = (label.numbers[0] if label else None for label in (first, second))
    text = "-".join(label.text for label in (first, second) if label)
    return Label(text, None, lower, upper) if text else None


def adjoin(labels: list[Label]) -> bool:
    """Whether the labels are ranges of which most begin about where their neighbour ends."""
    closed = sorted((label.lower, label.upper) for label in labels if label.lower is not None and label.upper)
    if not closed or any(lower >= upper for lower, upper in closed):
        return False
    gaps = [(start - upper) / (upper - lower) for (lower, upper), (start, _) in itertools.pairwise(closed)]
    return 2 * sum(0 <= gap <= 0.26 for gap in gaps) >= len(gaps)


def are_limits(labels: list[Label]) -> bool:
    """Whether the labels give one bound each, as in "<1, <2, <3"."""
    uppers, lowers = (sum(getattr(label, end) is not None for label in labels) for end in ("upper", "lower"))
    return all(label.single is None and len(label.numbers) == 1 for label in labels) and max(uppers, lowers) > 1


def centres(labels: list[Label], places: list[str], single_is: str | None) -> list[float]:
    """The middle of each bin. An open bin is as wide as its neighbour, and ends at zero at the lowest.

    `single_is` says what a lone number is: "centres", "lower" or "upper".
    """
    if len(labels) > 1 and _position(labels[0]) > _position(labels[-1]):
        return centres(labels[::-1], places[::-1], single_is)[::-1]
    if single_is in ("lower", "upper"):
        labels = [_as_bound(label, single_is) for label in labels]
    _check_order(labels, places)
    bounds = [[label.lower, label.upper] for label in labels]
    for below, above in itertools.pairwise(bounds):
        below[1], above[0] = (
            above[0] if below[1] is None and below[0] is not None else below[1],
            below[1] if above[0] is None and above[1] is not None else above[0],
        )
    found = []
    for index, (label, (lower, upper), place) in enumerate(zip(labels, bounds, places, strict=True)):
        if label.single == 0 and single_is is None:
            raise ParameterError(
                f"{place}: a bin is labelled 0, so the labels may be lower bounds and not centres. Say which: add "
                'matrix_labels = "lower" or matrix_labels = "centres" to the [[waves]] table.',
                "path",
            )
        if label.single:
            found.append(label.single)
            continue
        if lower is None or upper is None:
            width = _width_beside(index, labels, bounds, place)
            if label.single == 0:
                lower, upper = 0.0, width / 2
            elif lower is not None:
                upper = lower + width
            lower = max((upper or 0.0) - width, 0.0) if lower is None else lower
        found.append(float(f"{(lower + (upper or 0.0)) / 2:.12g}"))
    return found


def _as_bound(label: Label, end: str) -> Label:
    return label if label.single is None else Label(label.text, **{end: label.single})


def _position(label: Label) -> tuple[float, int]:
    """For ordering: "<1" comes before "1", and that before ">1"."""
    return sum(label.numbers) / len(label.numbers), (label.lower is not None) - (label.upper is not None)


def _check_order(labels: list[Label], places: list[str]) -> None:
    for label, place in zip(labels, places, strict=True):
        if len(label.numbers) == 2 and label.numbers[0] >= label.numbers[1]:
            raise InputError(f"{place}: the range {quote(label.text)} must have its lower bound first.")
    for (below, above), place in zip(itertools.pairwise(labels), places[1:], strict=True):
        if _position(below) >= _position(above) or below.numbers[-1] > above.numbers[0]:
            raise InputError(
                f"{place}: the bins {quote(below.text)} and {quote(above.text)} overlap or are out of order. "
                "Correct the label, and check that decimals are not split by the separator."
            )


def _width_beside(index: int, labels: list[Label], bounds: list[list[float | None]], place: str) -> float:
    """The width of the nearest closed bin, or else the step between the nearest centres."""
    nearest = sorted(range(len(labels)), key=lambda other: abs(other - index))
    for lower, upper in (bounds[other] for other in nearest):
        if lower is not None and upper is not None and upper > lower:
            return upper - lower
    singles = [single for other in nearest if (single := labels[other].single) is not None]
    if len(singles) < 2:
        raise InputError(
            f"{place}: the bin {quote(labels[index].text)} is open, and no other gives it a width. Write it as a range."
        )
    return abs(singles[1] - singles[0])
