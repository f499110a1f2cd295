"""The water in which the waves interact before they reach the hull: the lens, and the grids that cover it.

There are two kinds, `LongCrestedDomain` and `SpreadDomain`. A problem chooses one, and the rest sees a `Domain`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Grid
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.coupling.sector import Sector
from tertiary.errors import InputError
from tertiary.sea import Sea
from tertiary.solver.frame import WaveFrame
from tertiary.solver.outgoing import SourceWaves
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import group_velocity, wavenumber

MAX_GRID_POINTS = 20_000_000
UPWAVE_WAVELENGTHS = 10
MAP_WAVELENGTHS = 2  # of water behind the hull; in a spread sea, all round it
_POINTS_PER_SHORTEST, _POINTS_PER_PEAK = 6, 12
_STEPS_OF_CUBIC = 3  # beyond a gauge or a hull, for the cubic that samples the envelope there

LensWaves = Callable[[Complexes], list[OutgoingWave]]
"""From the strengths (F, D, M) of the equivalent sources to their wave on each sector's grid."""
EnvelopeOnMap = Callable[[int, list[Complexes]], Complexes]
"""From a frequency's index and each sector's envelopes to that frequency's envelopes (D, nx, ny) on the map."""


def wavelength(period: float, settings: Settings) -> float:
    return float(2 * np.pi / wavenumber(2 * np.pi / period, settings.water_depth, settings.gravity))


def shortest_wavelength(sea: Sea, settings: Settings) -> float:
    return wavelength(1 / sea.frequency_hz[-1], settings)


@dataclass(frozen=True)
class GridExtent:
    """What a grid must cover round the hull. Lengths are in m."""

    upwave: float
    beside: float
    """On each side of the hull, unless there is a `half_width`."""
    margin: float
    """The wavelength that sets the room behind the hull and beside the gauges."""
    half_width: float | None = None
    absorbing: float = 0.0
    """The width of a further layer on each side, which absorbs. With none, the sides are walls."""


@dataclass(frozen=True, eq=False)
class Domain(ABC):
    vessel: Vessel
    sea: Sea
    settings: Settings

    has_one_direction: ClassVar[bool]
    """If so, the components are the sea's one ray, and the waves of a frequency have a phase."""
    unsettled_because: ClassVar[str]
    """Why the answer depends on `upwave`, where it does."""
    component_keys: ClassVar[str]
    """The keys that set the number of components."""

    @property
    @abstractmethod
    def lens_wavelength(self) -> float:
        """The wavelength (m) of the waves that make the lens."""

    @property
    @abstractmethod
    def automatic_upwave(self) -> float: ...

    @property
    @abstractmethod
    def upwave_settles(self) -> bool:
        """Whether the automatic `upwave` is as good as any longer one."""

    @abstractmethod
    def grids(self, gauges: dict[str, Floats]) -> tuple[Grid, tuple[Sector, ...]]:
        """The map, which is fine enough to carry the waves, and the sectors in which the envelopes are marched.

        `gauges` are all the places that they must hold, each under the words that name it in a refusal.
        """

    @abstractmethod
    def lens_waves(self, sources: SourceWaves) -> LensWaves: ...

    @abstractmethod
    def envelope_on_map(self, sources: SourceWaves, stride: int) -> EnvelopeOnMap:
        """At every `stride`-th node."""

    @abstractmethod
    def values_beyond_map(self, sectors: Sequence[Sector]) -> float:
        """How many complex numbers the iteration holds on grids other than the map."""

    @cached_property
    def frame(self) -> WaveFrame:
        return self.frame_towards(self.sea.direction_deg)

    def frame_towards(self, direction_deg: float) -> WaveFrame:
        return WaveFrame.facing(direction_deg, self.vessel.hull.waterline)

    @cached_property
    def wavenumber(self) -> Floats:
        return wavenumber(self.sea.omega, self.settings.water_depth, self.settings.gravity)

    @cached_property
    def peak_wavelength(self) -> float:
        return wavelength(self.sea.peak_period, self.settings)

    @cached_property
    def shortest_wavelength(self) -> float:
        """Of those that the map must carry. Waves too short for panels meet a still wall, and make no lens."""
        return max(shortest_wavelength(self.sea, self.settings), self.vessel.hull.shortest_panelled)

    @cached_property
    def upwave(self) -> float:
        """The length of the lens (m). In a wave train of duration t, the first reflection gets as far as c_g t / 2."""
        settings = self.settings
        if settings.upwave is not None:
            return float(settings.upwave)
        if settings.duration is not None:
            speed = group_velocity(2 * np.pi / self.sea.peak_period, settings.water_depth, settings.gravity)
            return float(speed * settings.duration / 2)
        return self.automatic_upwave

    @property
    def fresnel_width(self) -> float:
        """√(λ · upwave): how far sideways (m) a change of the envelope spreads on its way to the hull."""
        return math.sqrt(self.lens_wavelength * self.upwave)

    @property
    def automatic_step(self) -> float:
        peak = max(self.peak_wavelength, 2 * self.vessel.hull.shortest_panelled)
        return min(self.shortest_wavelength / _POINTS_PER_SHORTEST, peak / _POINTS_PER_PEAK)

    @property
    def step(self) -> float:
        """Of the map, m."""
        points = self.settings.points_per_wavelength
        return self.automatic_step if points is None else self.shortest_wavelength / points

    def front(self, frame: WaveFrame) -> float:
        """The x (m) at which the waves reach the hull. `upwave` is measured from there."""
        return float(frame.locate(shapely.get_coordinates(self.vessel.main_waterline.shape))[:, 0].min())

    def jut(self, frame: WaveFrame) -> float:
        """How far (m) the hull reaches into the waves under water, beyond its waterline."""
        return float(-frame.half_extent[0] - frame.locate(self.vessel.hull.panels.vertices)[:, 0].min())

    def grid(self, frame: WaveFrame, extent: GridExtent, step: float, gauges: dict[str, Floats]) -> Grid:
        """A grid in `frame`. Refuses one that is too large, or that does not hold the hull and the gauges."""
        hull = frame.locate(self.vessel.hull.panels.vertices)
        places = frame.locate(np.reshape(list(gauges.values()), (-1, 2)))
        front, upwave = self.front(frame), extent.upwave

        hull_reach = float(np.abs(hull[:, 1]).max())
        beside_gauges = np.abs(places[:, 1]) + extent.margin
        half_width = extent.half_width or beside_gauges.max(initial=hull_reach + extent.beside)
        _check_hull_fits(frame, half_width, hull_reach, upwave, self.jut(frame))
        _check_gauges_fit(frame, front, half_width, extent, dict(zip(gauges, places, strict=True)))

        step = min(step, upwave)
        half_width = float(half_width + extent.absorbing)
        behind_gauges = places[:, 0] + _STEPS_OF_CUBIC * step
        end = behind_gauges.max(initial=hull[:, 0].max() + MAP_WAVELENGTHS * extent.margin)
        # A bystander may lie further upwave than the lens reaches, and the grid must hold it too.
        before_lens = front - upwave - hull[:, 0].min()
        before_lens = before_lens + _STEPS_OF_CUBIC * step if before_lens > 0 else 0
        _check_size(end - front + upwave + before_lens, 2 * half_width, step)
        grid = Grid.covering(
            front=front, upwave=upwave, end=end, half_width=half_width, step=step, absorbing=extent.absorbing
        )
        rows = math.ceil(before_lens / grid.dx)
        return replace(grid, start=grid.start - rows * grid.dx, nx=grid.nx + rows)


def _heading(frame: WaveFrame) -> str:
    return f"waves towards {frame.direction_deg:.4g}°"


def _check_hull_fits(frame: WaveFrame, half_width: float, reach: float, upwave: float, jut: float) -> None:
    if half_width <= reach:
        raise InputError(
            f"The domain does not hold the hull: `half_width` is {half_width:g} m, and across {_heading(frame)} the "
            f"hull reaches {reach:.4g} m from its centre. Increase `half_width`, or leave it out."
        )
    if upwave < jut:
        raise InputError(
            f"The domain does not hold the hull: `upwave` is {upwave:g} m, and under water the hull juts {jut:.4g} m "
            f"into {_heading(frame)}. Increase `upwave`."
        )


def _check_gauges_fit(
    frame: WaveFrame, front: float, half_width: float, extent: GridExtent, places: dict[str, Floats]
) -> None:
    for name, (x, y) in places.items():
        if abs(y) > half_width:
            key, needed = "half_width", abs(y)
        elif x < front - extent.upwave and not extent.absorbing:
            key, needed = "upwave", front - x
        else:
            continue
        raise InputError(
            f"{name} is outside the domain in {_heading(frame)}. Move it, or set `{key}` to more than {needed:.4g} m."
        )


def _check_size(length: float, width: float, step: float) -> None:
    count = length * width / step**2
    if count > MAX_GRID_POINTS:
        raise InputError(
            f"The grid would have {count:.3g} points ({length:.4g} by {width:.4g} m in steps of {step:.3g} m), and "
            f"the limit is {MAX_GRID_POINTS:,}. Reduce `upwave` (or `duration`) or `half_width`, bring far gauges "
            "nearer, or leave out the shortest waves with `band_hz`."
        )
