"""What the theory needs of a spectrum. The waves of `tertiary.sea` fit."""

from typing import Protocol

import numpy as np

from tertiary._arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.theory import _checks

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
    water_depth = _checks.single("water_depth", _checks.depth(water_depth))
    parts = spectrum.discretize(water_depth=water_depth, g=g)
    arrays = {
        "omega": _checks.positive("omega", parts.omega),
        "amplitude": _checks.not_negative("amplitude", parts.amplitude),
        "direction": np.radians(_checks.finite("direction_deg", parts.direction_deg)),
    }
    return _checks.components(arrays, MAX_COMPONENTS), tuple(getattr(parts, "notices", ()))
