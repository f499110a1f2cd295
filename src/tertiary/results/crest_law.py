"""How far a crest stands above its first harmonic."""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from tertiary.arrays import Booleans, Floats
from tertiary.results.theories import Theory
from tertiary.results.variables import variable


@dataclass(frozen=True)
class CrestLaw:
    """A crest whose first harmonic is x stands at  c = factor · x + curvature · x²,  at each point in one sea.

    Second-order waves go as the square of the first harmonic, so one solved crest fixes the law for all the others.
    """

    factor: Floats
    curvature: Floats
    """1/m, never negative."""

    @classmethod
    def through(cls, level: Floats, crest: Floats, in_proportion: Booleans | bool) -> "CrestLaw":
        """The law by which the first harmonic `level` (m) has this `crest` (m).

        It is a plain factor where `in_proportion`, as for a class rule's asymmetry. So it is where the crest is the
        lower of the two: a set-down that went as x² would turn the law over, and a factor errs on the safe side.
        """
        calm = level == 0
        level, crest = np.where(calm, 1, level), np.where(calm, 1, crest)
        ratio = crest / level
        factor = np.where(in_proportion, ratio, np.minimum(ratio, 1))
        return cls(factor, (ratio - factor) / level)

    def crest(self, first_harmonic: Floats | float) -> Floats:
        return self.factor * first_harmonic + self.curvature * first_harmonic**2

    def first_harmonic(self, crest: Floats | float) -> Floats:
        """The inverse of `crest`, in the form of the quadratic's root that holds for no curvature too."""
        return 2 * crest / (self.factor + np.sqrt(self.factor**2 + 4 * self.curvature * crest))


def crest_law_at_gauges(wave: xr.Dataset, theory: Theory) -> CrestLaw:
    """As one wave's result stores it."""
    return CrestLaw(variable(wave, "crest_factor", theory).values, variable(wave, "crest_curvature", theory).values)
