"""The crest that goes with a level of the first harmonic, from the quadratic transfer functions."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.second_order.transfer import QuadraticTransfer
from tertiary.theory.crest import highest_elevation

_BISECTIONS = 50
_TINY = 1e-70  # in place of a zero divisor; its square does not underflow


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
    def of(cls, omega: Floats, transfer: QuadraticTransfer, incident: Floats, relative: Floats) -> "Elevation":
        """A unit of x stands for these amplitudes (P, N) of the incident wave and of the first harmonic."""
        pairs = incident[:, :, None] * incident[:, None]
        return cls(omega, relative, transfer.sums * pairs, transfer.differences * pairs)

    def top(self, x: Floats) -> Floats:
        """The highest elevation near t = 0, when all the first harmonics have their crests."""
        pairs = x[:, :, None] * x[:, None]
        return highest_elevation(self.omega, self.linear * x, self.sums * pairs, self.differences * pairs)

    def random_crest(self, level: Floats) -> Floats:
        """The crest of a Gaussian sea that is as rare as this `level` (m) of its first harmonic.

        The real and imaginary parts of x are independent, with unit variance, so seas of equal |x| are equally likely.
        The mean wave group is the one of them with the highest first harmonic, and its |x| is the level in standard
        deviations. The first-order reliability method takes the one with the highest ζ. That may put more into the
        waves whose sums meet a resonance.

        In the axes of the quadratic form, ζ = Σ (bₖ yₖ + λₖ yₖ²) is greatest at yₖ = bₖ / 2(μ − λₖ), for the multiplier
        μ above every λₖ that gives |y| its length. It is then μ |y|² + ½ Σ bₖ yₖ.
        """
        rarity = level / np.maximum(np.linalg.norm(self.linear, axis=1), _TINY)
        plus, minus = self.sums, self.differences
        form = np.block([[(plus + minus).real, (minus - plus).imag], [-(plus + minus).imag, (minus - plus).real]])
        curvatures, axes = np.linalg.eigh(form)
        slopes = np.einsum("pn,pnk->pk", self.linear, axes[:, : len(self.omega)])

        def highest(multiplier: Floats) -> tuple[Floats, Floats]:
            """ζ and |y|."""
            steps = slopes / np.maximum(2 * (multiplier[:, None] - curvatures), _TINY)
            return multiplier * rarity**2 + np.sum(slopes * steps, axis=1) / 2, np.linalg.norm(steps, axis=1)

        low = curvatures[:, -1]
        high = low + np.linalg.norm(slopes, axis=1) / (2 * np.maximum(rarity, _TINY))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            too_long = highest(middle)[1] > rarity
            low, high = np.where(too_long, middle, low), np.where(too_long, high, middle)
        return highest(high)[0]
