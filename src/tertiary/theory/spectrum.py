"""What the theory needs of a spectrum. The waves of `tertiary.sea` fit."""

from typing import Protocol

import numpy as np

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice

MAX_COMPONENTS = 500


class Discretized(Protocol):
    @property
    def omega(self) -> Floats: ...  # rad/s

    @property
    def amplitude(self) -> Floats: ...  # m

    @property
    def direction_deg(self) -> float | Floats: ...


class Spectrum(Protocol):
    def discretize(self, water_depth: float = ..., g: float = ...) -> Discretized: ...


def spectrum_components(spectrum: Spectrum, water_depth: float, g: float) -> tuple[list[Floats], tuple[Notice, ...]]:
    """Frequencies in rad/s, amplitudes in m and directions in radians; and the spectrum's `notices`, if any."""
    if not hasattr(spectrum, "discretize"):
        raise InputError(
            f"spectrum must have a discretize method, like tertiary.Jonswap; a {type(spectrum).__name__} has none."
        )
    water_depth = checks.single("water_depth", checks.depth(water_depth))
    parts = spectrum.discretize(water_depth=water_depth, g=g)
    arrays = {
        "omega": checks.positive("omega", parts.omega),
        "amplitude": checks.not_negative("amplitude", parts.amplitude),
        "direction": np.radians(checks.finite("direction_deg", parts.direction_deg)),
    }
    return checks.components(arrays, MAX_COMPONENTS), tuple(getattr(parts, "notices", ()))
