"""The labels of a matrix's rows and columns, and the value that stands for each bin."""

import itertools
import math
import re
from dataclasses import dataclass
from typing import Self

from tertiary.errors import InputError, ParameterError
from tertiary.files.cells import quote

_NUMBER = r"(\d+(?:[.,]\d+|\.)?(?:e[-+]?\d\d?)?|\.\d+)"
_NAME = re.compile(r"(?<![a-z])(?:h_?(?:s|m0)|t_?(?:p|z|m02)|[ht])(?![a-z\d])\s*[=:]?")
_UNIT = re.compile(r"(?<=[\d.])\s*(?:m|s|sec)(?![a-z])")
_SHARE = re.compile(r"(?<=\d) *[|(] *[\d.,]+ ?%\)?$")  # the bin's total, as in "1-2 | 31.5%"
_SIGNS = str.maketrans({"≤": "<", "≥": ">", "=": None, "–": "-", "—": "-", "−": "-", "‐": "-", "‑": "-"})
_SINGLE = re.compile(rf"\+?{_NUMBER}")
_RANGE = re.compile(rf"[\[(\]]?{_NUMBER} ?(?:- ?<?|to ?<?|\.{{2,3}}|…|~|< ?<?) ?{_NUMBER}[\])\[]?")
_BOUND = rf"(-?(?:{_NUMBER[1:-1]}|inf|∞))"
_INTERVALS = (
    re.compile(rf"[\[(\]]{_BOUND} ?(?:;|, ) ?\+?{_BOUND}[\])\[]"),
    re.compile(r"[\[(\]](-?(?:[\d.]*\d|inf)),([\d.]*\d|inf)[\])\[]"),
)
_LOWERED = re.compile(r"-0\.001|\d+\.\d\d9")  # pandas lowers the first bound by 0.001, to take that value in
_BELOW = re.compile(rf"(?:<|below|under|up to|less than) ?{_NUMBER}")
_ABOVE = re.compile(rf"(?:>|above|over|more than) ?{_NUMBER}|{_NUMBER} ?(?:\+|<|-|and (?:above|over)|or more)")
_LONGEST_LABEL = 60
_WIDEST_GAP = 0.26  # of a bin's width: "0.1-0.5" and "0.6-1.0" adjoin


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


@dataclass(frozen=True)
class Bin:
    """`lower` is known where the label gives it."""

    centre: float
    lower: float | None = None

    @classmethod
    def between(cls, lower: float, upper: float) -> Self:
        lower = max(lower, 0.0)
        return cls(float(f"{(lower + upper) / 2:.12g}"), lower)


def parse_label(cell: str) -> Label | None:
    """Read "1.5", "1-2", "1 < Hs ≤ 2", "[1, 2)", "<1", ">8" or "8+". A name or an SI unit may go with it."""
    if len(cell) > _LONGEST_LABEL:
        return None
    bare = _SHARE.sub("", _UNIT.sub("", _NAME.sub("", cell.lower())))
    text = " ".join(bare.translate(_SIGNS).split())
    forms = {_SINGLE: ["single"], _BELOW: ["upper"], _ABOVE: ["lower"], _RANGE: ["lower", "upper"]}
    for pattern, fields in forms.items():
        if match := pattern.fullmatch(text):
            numbers = [float(group.replace(",", ".")) for group in match.groups() if group]
            return Label(cell, **dict(zip(fields, numbers, strict=True)))
    for pattern in _INTERVALS:
        if match := pattern.fullmatch(text):
            return _interval(cell, *match.groups())
    return None


def _interval(cell: str, first: str, second: str) -> Label | None:
    try:
        lower, upper = (float(bound.replace(",", ".").replace("∞", "inf")) for bound in (first, second))
    except ValueError:
        return None
    if _LOWERED.fullmatch(first):
        lower = round(lower, 2) + 0.0
    label = Label(cell, lower=lower if math.isfinite(lower) else None, upper=upper if math.isfinite(upper) else None)
    return label if label.numbers else None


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
    return 2 * sum(0 <= gap <= _WIDEST_GAP for gap in gaps) >= len(gaps)


def are_limits(labels: list[Label]) -> bool:
    """Whether the labels give one bound each, as in "<1, <2, <3"."""
    uppers, lowers = (sum(getattr(label, end) is not None for label in labels) for end in ("upper", "lower"))
    return all(label.single is None and len(label.numbers) == 1 for label in labels) and max(uppers, lowers) > 1


def bins_of(labels: list[Label], places: list[str], single_is: str | None = None) -> list[Bin]:
    """An open bin is as wide as its neighbour, and no bin reaches below zero.

    `single_is` says what a lone number is: "centres", "lower" or "upper".
    """
    if len(labels) > 1 and position(labels[0]) > position(labels[-1]):
        return bins_of(labels[::-1], places[::-1], single_is)[::-1]
    if single_is in ("lower", "upper"):
        labels = [_as_bound(label, single_is) for label in labels]
    _check_order(labels, places)
    bounds = _shared_bounds(labels)
    bins = []
    for index, (label, (lower, upper), place) in enumerate(zip(labels, bounds, places, strict=True)):
        if label.single == 0 and single_is is None:
            raise ParameterError(
                f"{place}: a bin is labelled 0, so the labels may be lower bounds and not centres. Say which: add "
                'matrix_labels = "lower" or matrix_labels = "centres" to the [[waves]] table.',
                "path",
            )
        if label.single:
            bins.append(Bin(label.single))
        elif lower is not None and upper is not None:
            bins.append(Bin.between(lower, upper))
        else:
            width = _width_beside(index, labels, bounds, place)
            if lower is not None:
                bins.append(Bin.between(lower, lower + width))
            elif upper is not None:
                bins.append(Bin.between(upper - width, upper))
            else:  # centred on zero
                bins.append(Bin.between(0.0, width / 2))
    return bins


def _shared_bounds(labels: list[Label]) -> list[list[float | None]]:
    """Each bin's bounds, where a label with only one takes the other from its neighbour."""
    bounds = [[label.lower, label.upper] for label in labels]
    for below, above in itertools.pairwise(bounds):
        end_of_below, start_of_above = below[1], above[0]
        if end_of_below is None and below[0] is not None:
            below[1] = start_of_above
        if start_of_above is None and above[1] is not None:
            above[0] = end_of_below
    return bounds


def _as_bound(label: Label, end: str) -> Label:
    return label if label.single is None else Label(label.text, **{end: label.single})


def position(label: Label) -> tuple[float, int]:
    """For ordering: "<1" comes before "1", and that before ">1"."""
    return sum(label.numbers) / len(label.numbers), (label.lower is not None) - (label.upper is not None)


def _check_order(labels: list[Label], places: list[str]) -> None:
    for label, place in zip(labels, places, strict=True):
        if len(label.numbers) == 2 and label.numbers[0] >= label.numbers[1]:
            raise InputError(f"{place}: the range {quote(label.text)} must have its lower bound first.")
    for (below, above), place in zip(itertools.pairwise(labels), places[1:], strict=True):
        if position(below) >= position(above) or below.numbers[-1] > above.numbers[0]:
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
