"""Carrying the tertiary change from the few components of the iteration onto every ray and fine cell.

The iteration is costly, so it is made for a few frequencies and directions. Linear theory is cheap, and is known in
every ray and on cells fine enough for a resonance. Take an energy, such as an RAO², that is `fine` there, and that the
iteration changes from `before` to `after` at its own components. Then

    fine tertiary = fine + g · (fine + s),    with the gain  g = (after − before) / (before + s)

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


def gain_of(before: Floats, after: Floats, small: float = NODE_ENERGY) -> Floats:
    """The gain g that takes an energy from `before` to `after`. `small` is s. Where nothing moves, it is 0."""
    return (after - before) / np.where(before + small == 0, np.inf, before + small)


def with_gain(fine: Floats, gain: Floats, small: float = NODE_ENERGY) -> Floats:
    return np.maximum(fine + gain * (fine + small), 0)


def carried(fine: Floats, before: Floats, after: Floats, small: float = NODE_ENERGY) -> Floats:
    """The energy `fine`, changed as the coarse one is from `before` to `after`."""
    # A force that only the tertiary interactions excite has no linear value to grow from.
    from_nothing = np.where(before + small == 0, after, 0)
    return with_gain(fine, gain_of(before, after, small), small) + from_nothing


def carried_moments(fine: Moments, before: Moments, after: Moments) -> Moments:
    """The same for all the moments. The cross moments hold the relative run-up, and change on its scale."""
    scale = (fine.relative + NODE_ENERGY) / (before.relative + NODE_ENERGY)
    return Moments(
        elevation=carried(fine.elevation, before.elevation, after.elevation),
        relative=carried(fine.relative, before.relative, after.relative),
        with_incident=fine.with_incident + (after.with_incident - before.with_incident) * scale,
        with_rise=fine.with_rise + (after.with_rise - before.with_rise) * scale,
    )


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
