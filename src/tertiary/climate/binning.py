"""Records counted into the bins of a scatter diagram."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.climate.records import Series

PERIOD_BIN = 1.0  # s
DIRECTION_BIN = 30.0  # degrees

_HS_BINS = (0.5, 0.25, 0.1, 0.05, 0.02, 0.01)  # m
_FEWEST_HS_BINS = 8
_ON_THE_BOUND = 1e-4  # of a bin: 0.3 / 0.1 must give 3, in single precision too
_DIGITS = 9


@dataclass(frozen=True)
class BinWidths:
    hs: float
    period: float
    direction: float


def usual_hs_bin(highest: float) -> float:
    """Half a metre, or less at a site that is too calm for that."""
    return next((width for width in _HS_BINS if highest >= _FEWEST_HS_BINS * width), _HS_BINS[-1])


def counted(series: Series, durations: Floats, widths: BinWidths) -> tuple[Floats, Floats]:
    """The centres (N, 3) in Hs, period and direction of the bins that hold any record, and the time (N,) in each.

    A bin holds its lower bound. Sectors are centred on multiples of their width, so that one is the beam sea. Where no
    record has a direction, the centres' is NaN.
    """
    sectors = round(360 / widths.direction)
    has_directions = not np.isnan(series.direction).all()
    direction = _with_all_directions(series) if has_directions else np.zeros(len(series.hs))
    in_widths = (series.hs / widths.hs, series.period / widths.period, direction / widths.direction + 0.5)
    height, period, sector = (np.floor(each + _ON_THE_BOUND).astype(np.int64) for each in in_widths)
    shape = (height.max() + 1, period.max() + 1, sectors)
    bins, of_record = np.unique(np.ravel_multi_index((height, period, sector % sectors), shape), return_inverse=True)
    height, period, sector = np.unravel_index(bins, shape)
    bearing = sector * widths.direction if has_directions else np.full(len(bins), np.nan)
    centres = np.column_stack([(height + 0.5) * widths.hs, (period + 0.5) * widths.period, bearing])
    return centres.round(_DIGITS), np.bincount(of_record, durations)


def _with_all_directions(series: Series) -> Floats:
    """A record with no direction takes that of one with about the same Hs, so that no storm is lost for want of it."""
    is_known = ~np.isnan(series.direction)
    order = np.argsort(series.hs[is_known], kind="stable")
    known_hs, known_directions = series.hs[is_known][order], series.direction[is_known][order]
    wanting = series.hs[~is_known]
    first, beyond = np.searchsorted(known_hs, wanting, "left"), np.searchsorted(known_hs, wanting, "right")
    # Records of equal Hs lend their directions in turn.
    lender = first + np.arange(len(wanting)) % np.maximum(beyond - first, 1)
    directions = series.direction.copy()
    directions[~is_known] = known_directions[np.minimum(lender, len(known_hs) - 1)]
    return directions
