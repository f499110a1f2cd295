"""One wave on one vessel, checked and ready to solve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.bem.green import SHALLOWEST_KH
from tertiary.coupling.grid import Grid
from tertiary.coupling.interactions import SelfInteraction
from tertiary.errors import InputError
from tertiary.sea import Sea
from tertiary.solver import domain
from tertiary.solver.frame import WaveFrame
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency, wavenumber

DEFAULT_GAUGE = "weather_side"
_SINGLE_PRECISION_FROM = 5e-5  # tolerance; round-off in a single-precision march stays well under this


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    vessel: Vessel
    sea: Sea
    settings: Settings
    frame: WaveFrame
    grid: Grid
    gauges: dict[str, int]
    """Each gauge's row in the setup's points."""
    group: str
    """The name of the sweep that the wave belongs to."""

    @classmethod
    def pose(
        cls, vessel: Vessel, sea: Sea, settings: Settings, name: str = "wave", group: str | None = None
    ) -> "Problem":
        _check_depth(sea, settings)
        hull, setup = vessel.hull, vessel.setup
        frame = WaveFrame.facing(sea.direction_deg, hull.waterline)
        gauges = vessel.gauges or {DEFAULT_GAUGE: frame.weather_station(setup.stations, hull.waterline.tolerance)}
        places = dict(zip(gauges, frame.locate(setup.points[list(gauges.values())]), strict=True))
        grid = domain.choose_grid(frame, frame.locate(hull.panels.vertices), places, sea, settings)
        return cls(name, vessel, sea, settings, frame, grid, gauges, group or name)

    @cached_property
    def wavenumber(self) -> Floats:
        return wavenumber(self.sea.omega, self.settings.water_depth, self.settings.gravity)

    @property
    def omegas(self) -> Floats:
        """The frequencies (rad/s) at which the hull's response is needed, ascending."""
        return self.sea.omega

    @property
    def peak_wavelength(self) -> float:
        return domain.wavelength(self.sea.peak_period, self.settings)

    @property
    def upwave(self) -> float:
        return domain.upwave_distance(self.sea, self.settings)

    @property
    def points_per_wavelength(self) -> float:
        """Of the shortest component."""
        return domain.shortest_wavelength(self.sea, self.settings) / max(self.grid.dx, self.grid.dy)

    @property
    def self_interaction(self) -> SelfInteraction:
        return self.settings.self_interaction or ("continuous" if self.sea.is_spectrum else "discrete")

    @property
    def dtype(self) -> np.dtype:
        """Of the complex fields on the grid."""
        return np.dtype(np.complex64 if self.settings.tolerance >= _SINGLE_PRECISION_FROM else np.complex128)

    @cached_property
    def lee(self) -> Booleans:
        """Which of the setup's points the hull shelters."""
        return self.frame.in_lee(self.vessel.setup.points, self.vessel.hull.waterline.tolerance)


def _check_depth(sea: Sea, settings: Settings) -> None:
    depth = settings.water_depth
    if (kh := wavenumber(sea.omega[0], depth, settings.gravity) * depth) <= SHALLOWEST_KH:
        lowest = angular_frequency(SHALLOWEST_KH / depth, depth, settings.gravity) / (2 * np.pi)
        raise InputError(
            f"At {sea.frequency_hz[0]:.3g} Hz in {depth:g} m of water, kh is {kh:.2g}, and the solver needs more than "
            f"{SHALLOWEST_KH}. Keep to frequencies above {lowest:.3g} Hz (for a spectrum, with `band_hz`)."
        )
