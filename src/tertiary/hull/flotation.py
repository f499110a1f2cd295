"""The draught and the trim at which a barge carries its weights."""

import math
from collections.abc import Sequence

import numpy as np

from tertiary.errors import InputError
from tertiary.hull.barge_form import Barge
from tertiary.hull.hydrostatics import displaced_volume, restoring_matrix
from tertiary.hull.weights import KG_PER_TONNE, Weight, total_of

_MOST_STEPS = 100
_SETTLED = 1e-10  # how far a step moves an end, over the depth
# The shape jumps a little where a knuckle meets the surface, and there the steps may go to and fro for ever.
_STEPS_BEFORE_NEARLY, _NEARLY_SETTLED = 30, 1e-3
_LEVEL = 1e-7  # rad: less trim is round-off
_LIGHTEST = 0.01  # of the displacement at the deck: an empty barge weighs ten times that
_HEAVE_AND_PITCH = np.ix_([2, 4], [2, 4])


def capacity_tonnes(barge: Barge, density: float) -> float:
    """What it displaces down to its deck."""
    return density * displaced_volume(barge.lying(barge.depth, 0).shape())[0] / KG_PER_TONNE


def check_load(barge: Barge, weights: Sequence[Weight], density: float) -> float:
    """Refuse weights that the barge cannot carry. Returns their share of what it displaces at its deck."""
    tonnes = total_of(weights)[0] / KG_PER_TONNE
    capacity = capacity_tonnes(barge, density)
    totals = f"the weights total {tonnes:,.6g} t, and {barge.name} displaces {capacity:,.5g} t down to its deck"
    if tonnes >= capacity:
        raise InputError(f"{totals}, so it would sink. Lighten it, and check that the weights are in tonnes.")
    if tonnes < _LIGHTEST * capacity:
        raise InputError(f"{totals}, so it would hardly touch the water. List the empty hull as one of the weights.")
    return tonnes / capacity


def afloat(barge: Barge, weights: Sequence[Weight], density: float) -> Barge:
    """The barge where buoyancy equals the weight and acts in its line, by Newton's method. It is kept upright."""
    mass, own_center, _ = total_of(weights)
    barge = barge.lying(barge.depth * check_load(barge, weights, density), 0.0)
    for step in range(_MOST_STEPS):
        shape, center = barge.shape(), barge.in_water(own_center)
        volume, buoyancy = displaced_volume(shape)
        # The force upwards and the moment bow down about the centre of mass, over ρg.
        excess = [volume - mass / density, volume * (center[0] - buoyancy[0])]
        stiffness = restoring_matrix(shape, center)[_HEAVE_AND_PITCH]
        if np.linalg.eigvalsh(stiffness)[0] <= 0:
            break
        rise, pitch = np.linalg.solve(stiffness, excess)
        sinkage = -(rise + pitch * center[0])  # amidships
        at_an_end = abs(sinkage) + abs(pitch) * barge.length / 2
        if at_an_end < barge.depth * (_SETTLED if step < _STEPS_BEFORE_NEARLY else _NEARLY_SETTLED):
            return _with_dry_deck(barge.lying(barge.draught, barge.trim if abs(barge.trim) > _LEVEL else 0.0))
        # No step moves an end by more than half the draught, so the barge stays in the water.
        share = min(1, barge.draught / 2 / at_an_end)
        barge = barge.lying(barge.draught + share * sinkage, barge.trim + share * pitch)
        if barge.draught < _LIGHTEST * barge.depth / 2 or abs(barge.trim) > math.atan(4 * barge.depth / barge.length):
            break
    raise InputError(
        f"{barge.name} would capsize or go down by one end: it has no stable trim with the centre of its weights at "
        f"x = {own_center[0]:.4g} m, {own_center[2]:.4g} m above the keel. Move them towards amidships, or lower "
        "them. Their centres are measured from amidships, not from the stern."
    )


def _with_dry_deck(barge: Barge) -> Barge:
    if isinstance(barge.deck, tuple) and (lowest := min(height for _, height in barge.deck)) <= 0:
        raise InputError(
            f"the weights trim {barge.name} by {abs(math.degrees(barge.trim)):.2g}°, and sink its deck {-lowest:.2g} m "
            f"under water at the {'bow' if barge.trim > 0 else 'stern'}. Move them towards amidships, or add ballast. "
            "Their centres are measured from amidships, not from the stern."
        )
    return barge
