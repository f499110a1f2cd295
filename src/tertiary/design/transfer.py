"""Carrying the tertiary change from the few components of the iteration onto every ray and fine cell.

The iteration is costly, so it is made for a few frequencies and directions. Linear theory is cheap, and is known in
every ray and on cells fine enough for a resonance. Take an energy, such as an RAO², that is `fine` there, and that the
iteration changes from `before` to `after` at its own components. Then

    fine tertiary = fine + (after − before) · (fine + s) / (before + s)

Where the response is large against s this multiplies by the tertiary ratio, so that a resonance between two components
grows with them. Where it is small this adds the tertiary difference: at a node of the response, the ratio is of two
small numbers and means nothing. Wherever the fine and the coarse linear values agree, s has no effect.
"""

import numpy as np

from tertiary.arrays import Floats
from tertiary.design.harmonics import Moments
from tertiary.sea import Sea

NODE_ENERGY = 0.5**2
"""s for the water's elevation: below half the incident amplitude, a point counts as near a node or in a shadow.

It marks where one rule gives way to the other, and is not fitted. Run-up that governs has an RAO² of 1 to 6, where the
ratio rules. A force or a motion has no such scale, and takes s = 0.
"""


def carried(fine: Floats, before: Floats, after: Floats, small: float = NODE_ENERGY) -> Floats:
    """The energy `fine`, changed as the coarse one is from `before` to `after`. `small` is s."""
    return np.maximum(fine + (after - before) * _weight(fine, before, small), 0)


def carried_moments(fine: Moments, before: Moments, after: Moments) -> Moments:
    """The same for all the moments. The cross moments hold the relative run-up, and take its weight."""
    weight = _weight(fine.relative, before.relative, NODE_ENERGY)
    return Moments(
        elevation=carried(fine.elevation, before.elevation, after.elevation),
        relative=carried(fine.relative, before.relative, after.relative),
        with_incident=fine.with_incident + (after.with_incident - before.with_incident) * weight,
        with_rise=fine.with_rise + (after.with_rise - before.with_rise) * weight,
    )


def _weight(fine: Floats, before: Floats, small: float) -> Floats:
    vanishes = before + small == 0
    return np.where(vanishes, 1, (fine + small) / np.where(vanishes, 1, before + small))


def from_bins(sea: Sea, frequency_hz: Floats, values: Floats) -> Floats:
    """A spectrum's `values` (F, P) at other frequencies: linear between the bins' centres, and 0 outside the bins.

    The iteration holds no waves outside the bins, so nothing changes there.
    """
    centres, edges = sea.frequency_hz, np.asarray(sea.bin_edges_hz)
    place = np.interp(frequency_hz, centres, np.arange(len(centres)))
    below, part = place.astype(int), (place % 1)[:, None]
    above = np.minimum(below + 1, len(centres) - 1)
    inside = ((frequency_hz > edges[0]) & (frequency_hz < edges[-1]))[:, None]
    return inside * ((1 - part) * values[below] + part * values[above])


def onto_rays(sea: Sea, direction: Floats, values: Floats) -> Floats:
    """`values` (F, D, P) in the components' `direction` (F, D), in the sea's rays: linear between the directions."""
    rays, units = np.radians(sea.rays_deg), np.eye(direction.shape[1])
    weights = np.array([[np.interp(rays, own, unit, period=2 * np.pi) for unit in units] for own in direction])
    return weights.swapaxes(1, 2) @ values
