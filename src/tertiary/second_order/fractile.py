"""The crest that goes with a level of the first harmonic, from the quadratic transfer functions."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.second_order.transfer import Transfer
from tertiary.theory.crest import highest_elevation

_BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class Elevation:
    """At P points, in m, as a function of N complex numbers xₙ that turn as exp(−iωₙt):

    ζ = Re[Σ `linear`ₙ xₙ + Σ Σ `sums`ₙₘ xₙ xₘ + Σ Σ `differences`ₙₘ xₙ xₘ*]
    """

    omega: Floats
    linear: Floats
    sums: Complexes
    differences: Complexes

    @classmethod
    def of(cls, omega: Floats, transfer: Transfer, incident: Floats, relative: Floats) -> "Elevation":
        """A unit of x stands for these amplitudes (P, N) of the incident wave and of the first harmonic."""
        pairs = incident[:, :, None] * incident[:, None]
        return cls(omega, relative, transfer.sums * pairs, transfer.differences * pairs)

    def top(self, x: Floats) -> Floats:
        """The highest elevation near t = 0, when all the first harmonics have their crests."""
        pairs = x[:, :, None] * x[:, None]
        return highest_elevation(self.omega, self.linear * x, self.sums * pairs, self.differences * pairs)

    def group_crest(self, rarity: Floats) -> Floats:
        """The top of the mean shape of a Gaussian sea about a crest that is `rarity` standard deviations high.

        The real and imaginary parts of x are then independent, with unit variance (Lindgren 1970).
        """
        deviation = np.maximum(np.linalg.norm(self.linear, axis=1), np.finfo(float).tiny)
        return self.top(self.linear / deviation[:, None] * rarity[:, None])

    def random_crest(self, rarity: Floats) -> Floats:
        """The highest elevation of all the seas that are as likely as that group: those with |x| = `rarity`.

        This is the first-order reliability method. The group makes the most of the first harmonic alone, and so misses
        seas that put more into the waves whose sums meet a resonance. In the axes of the quadratic form,
        ζ = Σ (bₖ yₖ + λₖ yₖ²) is greatest at yₖ = bₖ / 2(μ − λₖ), for the μ above every λₖ that gives |y| its length.
        """
        plus, minus = self.sums, self.differences
        form = np.block([[(plus + minus).real, (minus - plus).imag], [-(plus + minus).imag, (minus - plus).real]])
        curvatures, axes = np.linalg.eigh(form)
        slopes = np.einsum("pn,pnk->pk", self.linear, axes[:, : len(self.omega)])

        def highest(multiplier: Floats) -> tuple[Floats, Floats]:
            steps = slopes / np.maximum(2 * (multiplier[:, None] - curvatures), np.finfo(float).tiny ** 0.25)
            return multiplier * rarity**2 + np.sum(slopes * steps, axis=1) / 2, np.linalg.norm(steps, axis=1)

        low = curvatures[:, -1]
        high = low + np.linalg.norm(slopes, axis=1) / (2 * np.maximum(rarity, 1e-9))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            too_long = highest(middle)[1] > rarity
            low, high = np.where(too_long, middle, low), np.where(too_long, high, middle)
        return highest(high)[0]
