"""Waves whose shape changes with their height, for a search over heights."""

import math
from dataclasses import replace

from tertiary.sea.two_peaked import GREATEST_HS, OchiHubble, Torsethaugen


def shape_follows_height(wave: object) -> bool:
    """Whether the band and the peaks move with Hs. Any other wave is made higher by scaling its amplitudes."""
    return isinstance(wave, Torsethaugen | OchiHubble) and wave.hs is not None


def with_height(wave: object, hs: float) -> Torsethaugen | OchiHubble:
    """A wave whose shape follows its height, at another Hs (m). Discretize it afresh, as its band has moved."""
    assert isinstance(wave, Torsethaugen | OchiHubble)
    return replace(wave, hs=hs)


def greatest_height(wave: object) -> float:
    """The highest Hs (m) at which the wave's spectrum is defined."""
    return GREATEST_HS if shape_follows_height(wave) else math.inf
