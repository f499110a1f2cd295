"""What one sea gives at each place. The fields bear the names of the result's quantities, which explain them."""

from dataclasses import dataclass, fields

import numpy as np

from tertiary.arrays import Floats
from tertiary.results.crest_law import CrestLaw
from tertiary.results.stored import StoredWave
from tertiary.results.theories import Theory


@dataclass(frozen=True, eq=False)
class Levels:
    """In one theory. The first four are of the water itself, and the rest are relative to the hull."""

    significant_height: Floats
    zero_crossing_period: Floats
    maximum: Floats
    crest: Floats
    relative_significant_height: Floats
    relative_zero_crossing_period: Floats
    relative_maximum: Floats
    margin: Floats
    exceedances: Floats
    fractile_level: Floats
    design_runup: Floats
    design_margin: Floats
    crest_factor: Floats
    crest_curvature: Floats

    @classmethod
    def read(cls, wave: StoredWave, theory: Theory) -> "Levels":
        return cls(*(wave.everywhere(each.name, theory) for each in fields(cls)))

    @property
    def law(self) -> CrestLaw:
        return CrestLaw(self.crest_factor, self.crest_curvature)


@dataclass(frozen=True, eq=False)
class HalfDamping:
    """The relative run-up with half the added roll damping. In a result, "half_damping_" stands before each name."""

    significant_height: Floats
    zero_crossing_period: Floats
    design_runup: Floats
    design_margin: Floats
    crest_factor: Floats
    crest_curvature: Floats

    @classmethod
    def read(cls, wave: StoredWave) -> "HalfDamping | None":
        """None where roll does not matter."""
        if not wave.has("half_damping_least_margin") or np.isnan(wave.everywhere("half_damping_design_runup")).all():
            return None
        return cls(*(wave.everywhere(f"half_damping_{each.name}") for each in fields(cls)))


@dataclass(frozen=True)
class MotionLevels:
    """The statistics of one motion in one theory, in m or rad."""

    rms: float
    velocity_rms: float
    maximum: float
    added_damping: float
    added_fraction: float
    """Of critical."""

    @classmethod
    def read_all(cls, wave: StoredWave, theory: Theory) -> list["MotionLevels"]:
        """One for each degree of freedom."""
        names = ("motion_rms", "motion_velocity_rms", "motion_maximum", "added_damping", "added_damping_fraction")
        return [cls(*values) for values in zip(*(wave.array(name, theory).tolist() for name in names), strict=True)]
