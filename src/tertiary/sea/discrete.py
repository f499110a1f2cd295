"""A sea as the solver takes it: energy by frequency and by direction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice
from tertiary.sea.rays import across_compass

_ALL_FREQUENCIES_HZ = (0.0, 1e12)


def bounds_hz(band_hz: Sequence[float] | None) -> Floats:
    """The edges of the whole sea: the user's band, or all frequencies."""
    return np.array(band_hz or _ALL_FREQUENCIES_HZ)


@dataclass(frozen=True, eq=False)
class Sea:
    """F ascending frequencies and R directions of travel, the rays, as `discretize` makes them.

    `amplitude` (F,) is in metres, over all rays, and is zero for a bin that holds no energy. Each row of `shares`
    (F, R) divides that frequency's energy among `rays_deg`, and sums to 1. A long-crested sea has one ray.

    `hs` is 4√m₀ of the whole input, and `energy_left_out` the fraction of that m₀ which the components lack;
    `energy_above` is the part of it that lies above the band. `description` holds the inputs, fit for JSON.
    """

    kind: str
    frequency_hz: Floats
    amplitude: Floats
    direction_deg: float
    """The mean direction of travel in the hull's axes, of the whole sea within `band_hz`."""
    peak_period: float
    hs: float
    bin_edges_hz: Floats | None = None
    energy_left_out: float = 0.0
    energy_above: float = 0.0
    notices: tuple[Notice, ...] = ()
    description: dict[str, Any] = field(default_factory=dict)
    rays_deg: Floats = field(default_factory=lambda: np.empty(0))
    shares: Floats = field(default_factory=lambda: np.empty(0))
    variance: Callable[[Floats], Floats] | None = None
    """Of a spectrum: the variance (m²) between any ascending edges (Hz), by ray. The band does not bound it."""
    band_hz: tuple[float, float] | None = None
    """The band, if the user gave one."""

    def __post_init__(self) -> None:
        arrays = {name: getattr(self, name) for name in ("frequency_hz", "amplitude", "bin_edges_hz")}
        arrays["rays_deg"] = self.rays_deg if len(self.rays_deg) else [self.direction_deg]
        arrays["shares"] = self.shares if len(self.shares) else np.ones((len(self.amplitude), 1))
        for name, values in arrays.items():
            if values is not None:
                array = np.array(values, dtype=float)
                array.flags.writeable = False
                object.__setattr__(self, name, array)

    @property
    def is_spectrum(self) -> bool:
        """Whether the components are the bins of a continuous spectrum."""
        return self.bin_edges_hz is not None

    @property
    def long_crested(self) -> bool:
        return len(self.rays_deg) == 1

    @property
    def omega(self) -> Floats:
        """Angular frequencies (rad/s)."""
        return 2 * np.pi * self.frequency_hz

    @property
    def height(self) -> float:
        """Of a regular wave; otherwise the significant height (m)."""
        return float(2 * self.amplitude[0]) if self.kind == "regular" else self.hs

    @property
    def bin_width(self) -> Floats:
        """Hz; NaN unless the sea is a spectrum."""
        return np.full(len(self.amplitude), np.nan) if self.bin_edges_hz is None else np.diff(self.bin_edges_hz)

    @property
    def spreading_deg(self) -> float:
        """The circular spread √(2 (1 − m₁)) of Kuik, van Vledder and Holthuijsen (1988), as buoys give it."""
        energy = self.variance(bounds_hz(self.band_hz))[0] if self.variance else self.amplitude**2 @ self.shares
        first_moment = abs(energy @ np.exp(1j * np.radians(self.rays_deg - self.rays_deg[0]))) / energy.sum()
        return float(np.degrees(np.sqrt(2 * max(1 - first_moment, 0))))

    def compass_from_deg(self, heading_deg: float) -> float:
        """The compass bearing that the waves come from on average, if the hull's +x has the bearing `heading_deg`."""
        return float(across_compass(self.direction_deg, heading_deg))
