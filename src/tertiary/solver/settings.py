"""The choices that a solve leaves to the user."""

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

from tertiary.checks import number, positive_number, whole, within
from tertiary.coupling.interactions import SelfInteraction
from tertiary.design.criteria import Criteria
from tertiary.errors import InputError

Fields = Literal["peak", "all", "none"]
Crest = Literal["diffraction", "local"]

DEFAULT_CREST: Crest = "diffraction"
FEWEST_POINTS_PER_WAVELENGTH = 3
MAX_DIRECTIONS = 360


@dataclass(frozen=True, kw_only=True)
class Settings:
    """As the arguments of `tertiary.solve`. None stands for the automatic choice."""

    water_depth: float = math.inf
    density: float = 1025.0
    gravity: float = 9.81
    upwave: float | None = None
    duration: float | None = None
    half_width: float | None = None
    points_per_wavelength: float | None = None
    tolerance: float = 1e-4
    max_iterations: int = 200
    self_interaction: SelfInteraction | None = None
    directions: int | None = None
    storm_duration: float = 10_800.0
    fractile: float = 0.9
    asymmetry: float | None = None
    crest: Crest | None = None
    crest_refinement: float = 1.0
    """A factor on the fineness of all the second-order crest's numerics, for a study of convergence."""
    gap_damping: float = 0.0
    fields: Fields = "peak"

    def __post_init__(self) -> None:
        positive_number("water_depth", self.water_depth, allow_infinite=True)
        for name in ("density", "gravity", "tolerance", "crest_refinement"):
            positive_number(name, getattr(self, name))
        for name in ("upwave", "duration", "half_width", "points_per_wavelength"):
            if getattr(self, name) is not None:
                positive_number(name, getattr(self, name))
        self.criteria  # noqa: B018 (it checks them)
        if self.directions is not None:
            whole("directions", self.directions, 1, MAX_DIRECTIONS)
        if self.upwave is not None and self.duration is not None:
            raise InputError("`upwave` and `duration` are two ways to give one distance. Keep one of them.")
        if self.points_per_wavelength is not None and self.points_per_wavelength < FEWEST_POINTS_PER_WAVELENGTH:
            raise InputError(
                f"`points_per_wavelength` is {self.points_per_wavelength:g}, too few to carry a wave. "
                f"The least is {FEWEST_POINTS_PER_WAVELENGTH}; use 6 or more, or leave it out."
            )
        count = self.max_iterations
        if not isinstance(count, Integral) or isinstance(count, bool) or count < 1:
            raise InputError(f"`max_iterations` must be a whole number from 1 up, not {count!r}.")
        if self.self_interaction not in (None, "discrete", "continuous"):
            raise InputError(f'`self_interaction` must be "discrete" or "continuous", not {self.self_interaction!r}.')
        if self.fields not in ("peak", "all", "none"):
            raise InputError(f'`fields` must be "peak", "all" or "none", not {self.fields!r}.')
        if self.crest is None:
            object.__setattr__(self, "crest", DEFAULT_CREST)
        if self.crest not in ("diffraction", "local"):
            raise InputError(f'`crest` must be "diffraction" or "local", not {self.crest!r}.')
        within("gap_damping", number("gap_damping", self.gap_damping), (0, 1), "It is a fraction, such as 0.05.")

    @property
    def criteria(self) -> Criteria:
        return Criteria.checked(self.storm_duration, self.fractile, self.asymmetry)
