"""Whether numbers are counts: how often each sea state occurs, and nothing else."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from tertiary.arrays import Floats
from tertiary.cases.scatter import headings
from tertiary.errors import InputError, Notice
from tertiary.files.cells import is_number, quote

RARE_MARK = re.compile(r"[*+]|<.*")
RARE_MARK_CAUSE = "marks a rare sea state without its count, and rare ones decide return values. Give a number"
TOTALS_AGREE_WITHIN = 0.01

_CUMULATIVE = re.compile(r"cum|accum|exceed|cdf|running|[<>≤≥]|above|below|than", re.IGNORECASE)
_COUNT_WORD = re.compile(
    r"pct|pc|per|percent(?:age)?s?|cent|mille?|permille|thousand|million|pp[mt]|parts|e|x|of|in|the|total|all|time"
    r"|h|hrs?|hours?|hourly|d|days?|a|p|pa|y|yrs?|years?|annual(?:ly)?|annum|season|month|n|no|nr|num(?:ber)?|counts?"
    r"|obs|observations?|occ|occurr?ences?|records?|events?|samples?|cases|sea|seas|states?|seastates?|times"
    r"|frac|fractions?|prob|probability|share|ratio|rel|relative|abs|absolute|normali[sz]ed|joint|dimensionless|none|nd"
)
_NOT_A_COUNT = re.compile(r"[hkm]?pa|n|y|yrs?|years?")  # alone, these are a pressure, a force and a return period
_SHARE_HEADING = re.compile(r"p|prob.*|percent.*|fraction|proportion|")
_SHARE_WORDS = ("prob", "percent", "fraction", "proportion")
_FEWEST_ROWS = 3  # that tell a rule from chance
_POWER_OVER_HEIGHT_AND_PERIOD = (0.35, 0.7)  # P / (Hs² T) in kW/(m³ s): 0.49 for Te in deep water
_NEAR_A_POWER_OF_TEN = 0.03  # in log₁₀
_NEARLY_ALL = 0.98
_SAME_FREQUENCY = 0.05
_LONGEST_NUMBER = 40


def refuse_other_heading(name: str, unit: str, place: str) -> None:
    """`place` names the column, whose name is one for counts."""
    if is_cumulative(unit):
        raise cumulative(f"{place} is headed {quote(unit)}, so it is cumulative")
    words = re.findall(r"[^\W\d_]+", unit.lower())
    is_newtons = unit.strip() == "N" and headings.plain(name) in ("p", "weight")
    is_other_unit = _NOT_A_COUNT.fullmatch(unit.strip().lower()) and (unit.strip().lower() != "n" or is_newtons)
    is_return_period = re.match(r"(?i)\s*(?:1|once) (?:in|per) ", unit)
    if is_other_unit or is_return_period or not all(map(_COUNT_WORD.fullmatch, words)):
        raise InputError(
            f"{place} is in {quote(unit)}, so it is not a count. Remove it, and give how often each sea state occurs "
            "in a column headed count, hours or probability."
        )


def refuse_other_values(name: str, unit: str, place: str, counts: Floats, hs: Floats, period: Floats) -> None:
    """Refuse a column whose values show that its heading has another meaning than a count."""
    word = headings.plain(name)
    if len(counts) < _FEWEST_ROWS:
        return
    if _SHARE_HEADING.fullmatch(word) or "%" in unit:
        steps = np.diff(counts)
        is_sorted = (steps >= 0).all() or (steps <= 0).all()
        whole = 1 if counts.max() <= 1 and "%" not in name + unit else 100
        reaches_the_whole = _NEARLY_ALL * whole <= counts.max() <= whole
        if is_sorted and steps.any() and reaches_the_whole and not is_share(counts.sum()):
            raise cumulative(f"{place} runs from {counts[0]:g} to {counts[-1]:g}, so it seems to be cumulative")
    if unit or hs.min() <= 0 or period.min() <= 0:
        return
    lowest, highest = _POWER_OVER_HEIGHT_AND_PERIOD
    ratio = counts / (hs**2 * period)
    is_power = word == "p" and lowest < ratio.min() and ratio.max() < highest
    is_wave_frequency = word == "frequency" and any(
        np.allclose(counts * period, turn, rtol=_SAME_FREQUENCY) for turn in (1, 2 * math.pi)
    )
    is_whole = any(math.isclose(counts.sum(), whole, rel_tol=TOTALS_AGREE_WITHIN) for whole in (1, 100))
    if (is_power or is_wave_frequency) and not is_whole:
        quantity = "power" if is_power else "frequency"
        raise InputError(f"{place} holds the waves' {quantity}, so it is not a count. Remove it, or head it count.")


def doubts(name: str, unit: str, place: str, counts: Floats, hs: Floats) -> list[Notice]:
    """Counts that are possible, but far more like a running total."""
    heights, in_bin = np.unique(hs, return_inverse=True)
    grows_with_hs = len(heights) > _FEWEST_ROWS and (np.diff(np.bincount(in_bin, counts)) > 0).all()
    is_headed_as_share = headings.plain(name).startswith(_SHARE_WORDS) or "%" in name + unit
    whole = 1 if counts.max() <= 1 and "%" not in name + unit else 100
    total = float(counts.sum())
    if grows_with_hs:
        cause = "grows with Hs throughout, so that the highest sea is the commonest"
    elif is_headed_as_share and counts.max() <= whole < total and not is_share(total):
        cause = f"adds up to {total:g}, where all the time is {whole}"
    else:
        return []
    message = f"{place} {cause}. It is taken as plain counts. If it is cumulative, give the count within each bin."
    return [Notice("counts_in_doubt", message)]


def is_cumulative(heading: str) -> bool:
    return _CUMULATIVE.search(heading) is not None


def cumulative(cause: str) -> InputError:
    return InputError(f"{cause}. Give the count within each bin, which is the difference from the row before.")


def refuse_grouped_counts(counts: Iterable[tuple[str, str]]) -> None:
    """Refuse counts, each given with its place, that are whole but for some such as 1.310, which may be 1310."""
    filled = [(place, cell) for place, cell in counts if re.search("[1-9]", cell)]
    others = [(place, cell) for place, cell in filled if not re.fullmatch(r"\d{1,3}", cell)]
    if 0 < len(others) < len(filled) and all(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell) for _, cell in others):
        if math.isclose(sum(float(cell.replace(",", ".")) for _, cell in filled), 100, abs_tol=0.01):
            return  # percentages
        place, cell = others[0]
        raise InputError(
            f"{place}: the count {cell!r} could be {cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}. Remove "
            "the thousands separators, or give every count the same number of decimals."
        )


def is_share(total: float) -> bool:
    """Whether a sum is about 1, or 100 per cent, or 1,000 parts in a thousand, and so on."""
    return total > 0 and abs(math.log10(total) - round(math.log10(total))) < _NEAR_A_POWER_OF_TEN


def is_rounded_to_zero(cell: str) -> bool:
    """Whether a cell is written 0.00, where a sea state that never occurs would have 0 or nothing."""
    return re.fullmatch(r"0[.,]00+ ?%?|0[.,]0 ?%", cell) is not None


def rounding(cell: str) -> float:
    """Half of a number's last printed digit."""
    if not is_number(cell) or len(cell) > _LONGEST_NUMBER or re.search(r"[eEdD][-+−]?\d{3}", cell):
        return 0.0
    plain = re.sub("[dD]", "e", cell.rstrip("%").rstrip().replace(",", ".").replace("−", "-"))
    last_digit = 10.0 ** int(Decimal(plain).as_tuple().exponent)
    return last_digit / 2 / (100 if cell.endswith("%") else 1)
