"""One wave on one vessel, checked and ready to solve."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.bem.green import SHALLOWEST_KH
from tertiary.coupling.grid import Grid
from tertiary.coupling.interactions import SelfInteraction
from tertiary.coupling.sector import Sector
from tertiary.errors import InputError
from tertiary.sea import Sea, Wave
from tertiary.solver import frequencies
from tertiary.solver.domain import Domain
from tertiary.solver.frame import WaveFrame, sheltered
from tertiary.solver.long_crested import LongCrestedDomain
from tertiary.solver.settings import Settings
from tertiary.solver.spread import SpreadDomain
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency, wavenumber

DEFAULT_GAUGE = "weather_side"
_FEWEST_WAVES = 8
_SINGLE_PRECISION_FROM = 5e-5  # tolerance; round-off in a single-precision march stays well under this


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    vessel: Vessel
    sea: Sea
    settings: Settings
    grid: Grid
    """The map, in `frame`. It carries the waves; in a spread sea, only those near the hull."""
    sectors: tuple[Sector, ...]
    gauges: dict[str, int]
    """Each gauge's row in the setup's points."""
    group: str
    """The name of the sweep that the wave belongs to."""
    omegas: Floats
    """The frequencies (rad/s) at which the hull's response is needed, ascending. The sea's own are among them."""
    limit_of: Wave | None = None
    """The wave that the sea stands for, if its limiting height is wanted."""

    @classmethod
    def pose(
        cls, vessel: Vessel, sea: Sea, settings: Settings, name: str = "wave", group: str | None = None
    ) -> "Problem":
        _check_depth(sea, settings)
        _check_duration(sea, settings)
        domain, setup, gauges = _domain_for(vessel, sea, settings), vessel.setup, vessel.gauges
        if gauges is None:
            gauges = _default_gauges(vessel, domain.frame)
        places = {f"Gauge {label!r}": setup.points[row] for label, row in gauges.items()}
        places |= {f"Point {label!r}": setup.points[row] for label, row in vessel.hull_points.items()}
        grid, sectors = domain.grids(places)
        omegas = frequencies.needed(sea, vessel, gap_damping=settings.gap_damping)
        return cls(name, vessel, sea, settings, grid, sectors, gauges, group or name, omegas)

    @cached_property
    def domain(self) -> Domain:
        return _domain_for(self.vessel, self.sea, self.settings)

    @property
    def frame(self) -> WaveFrame:
        return self.domain.frame

    @property
    def map(self) -> Sector:
        """The `grid` in its place, with all the components."""
        return self.frame.sector(self.grid, self.direction - np.radians(self.frame.direction_deg), self.share)

    @property
    def wavenumber(self) -> Floats:
        return self.domain.wavenumber

    @cached_property
    def direction(self) -> Floats:
        """(F, D) rad: the components of all the sectors."""
        return np.hstack([sector.direction for sector in self.sectors])

    @cached_property
    def share(self) -> Floats:
        """(F, D) of each frequency's energy."""
        return np.hstack([sector.share for sector in self.sectors])

    @property
    def half_width(self) -> float:
        """Of the main sector's grid, without the layer that absorbs."""
        return self.sectors[0].grid.half_width - self.sectors[0].grid.absorbing

    @property
    def peak_wavelength(self) -> float:
        return self.domain.peak_wavelength

    @property
    def upwave(self) -> float:
        return self.domain.upwave

    @property
    def points_per_wavelength(self) -> float:
        """Of the shortest component."""
        return self.domain.shortest_wavelength / max(self.grid.dx, self.grid.dy)

    @property
    def self_interaction(self) -> SelfInteraction:
        return self.settings.self_interaction or ("continuous" if self.sea.is_spectrum else "discrete")

    @property
    def dtype(self) -> np.dtype:
        """Of the complex fields on the grid."""
        return np.dtype(np.complex64 if self.settings.tolerance >= _SINGLE_PRECISION_FROM else np.complex128)

    @cached_property
    def sheltered(self) -> Booleans:
        """(rays, points): which of the setup's points the hull shelters from each of the sea's rays."""
        vessel, rays = self.vessel, np.radians(self.sea.rays_deg)
        points = vessel.setup.points
        hidden = sheltered(vessel.main_waterline, points, rays)
        for index in vessel.bystanders:  # its shadow has closed long before it reaches another body
            own = vessel.body == index
            hidden[:, own] |= sheltered(vessel.bodies[index].hull.waterline, points[own], rays)
        return hidden

    def mostly(self, by_ray: Booleans) -> Booleans:
        """Where something (rays, points) holds for more than half of the sea's energy."""
        energy = self.sea.amplitude**2 @ self.sea.shares
        return energy @ by_ray > (0.5 + 1e-9) * energy.sum()

    @property
    def lee(self) -> Booleans:
        return self.mostly(self.sheltered)


def _domain_for(vessel: Vessel, sea: Sea, settings: Settings) -> Domain:
    kind = LongCrestedDomain if sea.long_crested else SpreadDomain
    return kind(vessel, sea, settings)


def _default_gauges(vessel: Vessel, frame: WaveFrame) -> dict[str, int]:
    """The station that faces the waves. In a list of bodies, that of each one which enters the verdict, or of all."""
    stations = vessel.setup.stations
    if not vessel.forces_by_body:
        return {DEFAULT_GAUGE: frame.weather_station(stations, vessel.hull.waterline)}
    bodies, gauges = vessel.judged or vessel.bodies, {}
    for body in bodies:
        rows, waterline = vessel.stations_of(body), body.hull.waterline
        own_frame = WaveFrame.facing(frame.direction_deg, waterline)
        name = DEFAULT_GAUGE if len(bodies) == 1 else f"{body.name}__{DEFAULT_GAUGE}"
        gauges[name] = own_frame.weather_station(stations, waterline, among=rows)
    return gauges


def _check_depth(sea: Sea, settings: Settings) -> None:
    depth = settings.water_depth
    if (kh := wavenumber(sea.omega[0], depth, settings.gravity) * depth) <= SHALLOWEST_KH:
        lowest = angular_frequency(SHALLOWEST_KH / depth, depth, settings.gravity) / (2 * np.pi)
        raise InputError(
            f"At {sea.frequency_hz[0]:.3g} Hz in {depth:g} m of water, kh is {kh:.2g}, and the solver needs more than "
            f"{SHALLOWEST_KH}. Keep to frequencies above {lowest:.3g} Hz (for a spectrum, with `band_hz`)."
        )


def _check_duration(sea: Sea, settings: Settings) -> None:
    if sea.is_spectrum and (duration := settings.storm_duration) < _FEWEST_WAVES * sea.peak_period:
        raise InputError(
            f"The storm's duration of {duration:g} s holds only {duration / sea.peak_period:.2g} waves of "
            f"{sea.peak_period:.3g} s, too few for a maximum. `duration` under [statistics] (`storm_duration` in "
            "Python) is in seconds: for three hours write 10800."
        )
