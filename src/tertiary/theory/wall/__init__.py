"""Short-crested waves: a regular wave and its reflection at a long vertical wall."""

from tertiary.theory.wall.runup import WallRunup, deep_water_wavelength, wall_runup
from tertiary.theory.wall.short_crested import ShortCrestedWave

__all__ = ["ShortCrestedWave", "WallRunup", "deep_water_wavelength", "wall_runup"]
