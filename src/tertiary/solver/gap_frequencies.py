"""How closely the hull must be solved in frequency for the sharp resonances of a gap to show."""

import math

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.bem.setup import Setup
from tertiary.hull import Hull
from tertiary.hull.gaps import Gap

_BAND = 0.75, 1.45  # times the piston frequency: it holds that mode and the first few along the gap
_LEAKAGE = 0.4  # an undamped peak's relative width is at least about this times the gap's width over its length
_STEPS_PER_WIDTH = 2  # of a peak, at half its power
_FINEST_STEP = 0.012  # relative; the band then has 55 frequencies
_TOUCHING = 1e-3  # of a gap's width


def parts_for_gaps(omega: Floats, setup: Setup, damping: float) -> Floats:
    """Into how many parts each interval between these ascending frequencies (rad/s) must be cut, at least."""
    parts = np.ones(len(omega) - 1)
    for gap in setup.places.gaps:
        low, high = piston_frequency(gap, setup.hull, setup.gravity) * np.array(_BAND)
        # A peak is widened by what leaks from the gap's ends, and by the damping, of which half is solved too.
        peak_width = _LEAKAGE * gap.width / gap.length + damping / 2
        step = max(peak_width / _STEPS_PER_WIDTH, _FINEST_STEP)
        in_band = (omega[1:] > low) & (omega[:-1] < high)
        parts = np.maximum(parts, np.where(in_band, np.ceil(np.diff(np.log(omega)) / step - 1e-6), 1))
    return parts


def piston_frequency(gap: Gap, hull: Hull, gravity: float) -> float:
    """An estimate (rad/s) of where the water in the gap heaves as one column.

    For a slot of width b and draught d in a hull of overall width H, by Molin (2001), J. Fluid Mech. 430,

        ω² = g / (d + (b/π) (3/2 + ln(H / 2b))).

    The water escapes under the shallower of the two hulls, so d is that one's draught.
    """
    pieces = shapely.get_parts(hull.waterline.shape)
    sides = pieces[shapely.dwithin(pieces, gap.shape, _TOUCHING * gap.width)]
    x, y, z = hull.panels.vertices.T
    draught = min(-z[shapely.dwithin(side, shapely.points(x, y), _TOUCHING * gap.width)].min() for side in sides)
    overall = gap.width + sum(2 * side.area / side.length for side in sides)
    entrained = gap.width / math.pi * (1.5 + math.log(overall / (2 * gap.width)))
    return math.sqrt(gravity / (draught + entrained))
