"""Sets of directions on the circle, in degrees."""

import numpy as np

from tertiary.arrays import Floats

_DECIMALS = 9  # directions that agree to these are one
_ROUNDING = 1e-9


def across_compass(angle_deg: Floats | float, heading_deg: float) -> Floats:
    """The direction of travel in the hull's axes, given the bearing that waves come from; or the other way round.

    Bearings run clockwise, and the hull's angles anticlockwise from +x, whose bearing is `heading_deg`.
    """
    return (180 + heading_deg - np.asarray(angle_deg)) % 360


def mean_direction(rays_deg: Floats, energy: Floats) -> float:
    """The direction of the first moment, from 0 up to 360. Where it cancels, that of the strongest ray."""
    moment = energy @ np.exp(1j * np.radians(rays_deg))
    if abs(moment) > _ROUNDING * energy.sum():
        return float(np.round(np.angle(moment, deg=True), _DECIMALS) % 360)
    strongest = rays_deg[energy >= (1 - _ROUNDING) * energy.max()]
    return float((np.round(strongest, _DECIMALS) % 360).min())


def merged_about(mean_deg: float, rays_deg: Floats) -> tuple[Floats, Floats]:
    """The distinct rays, ascending within half a turn of the mean; and a matrix that adds the given ones into them."""
    turns = np.ceil((np.round(rays_deg - mean_deg, _DECIMALS) - 180) / 360)
    turned = rays_deg - 360 * turns
    order = np.argsort(turned, kind="stable")
    is_new = np.diff(turned[order], prepend=-np.inf) > 10.0**-_DECIMALS
    adding = np.zeros((len(turned), is_new.sum()))
    adding[order, np.cumsum(is_new) - 1] = 1
    return turned[order][is_new], adding
