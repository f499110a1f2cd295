"""All that a hull's response depends on, but for the frequency."""

import hashlib
import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from tertiary.arrays import Floats
from tertiary.bem.equivalent_sources import EquivalentSources
from tertiary.hull import Hull, Panels, Stations
from tertiary.hull.gaps import Gap, find_gaps, gap_panels
from tertiary.theory.dispersion import wavenumber
from tertiary.version import __version__

_METHOD_VERSION = 3  # raise it when a change to this package alters what a response holds
_FEWEST_STATIONS, _MOST_STATIONS = 96, 800
_LEVEL_RATIO = 1.3  # from the wavelength of one level of mesh to that of the next
_FEWEST_WAVES_PER_PERIMETER = 6  # longer waves share the mesh of these, which costs little
_meshing = threading.RLock()


@lru_cache(maxsize=4096)
def _wavelength(omega: float, water_depth: float, gravity: float) -> float:
    """The seas of a case share their frequencies, and ask for each many times."""
    return 2 * math.pi / float(wavenumber(omega, water_depth, gravity))


def station_spacing(hull: Hull) -> float:
    """About the length of the panels at the waterline (m), so as fine as any wave that the mesh resolves."""
    panels, perimeter = hull.panels, hull.waterline.shape.length
    heights = panels.corners[:, :, 2]
    top = heights.max(axis=1) >= heights.max() - 1e-6 * hull.draught
    longest = np.linalg.norm(np.diff(panels.corners[top][:, [0, 1, 2, 3, 0], :2], axis=1), axis=2).max(axis=1)
    typical = np.sum(longest**2) / np.sum(longest)
    return float(np.clip(typical, perimeter / _MOST_STATIONS, perimeter / _FEWEST_STATIONS))


@dataclass(frozen=True, eq=False)
class ResponsePlaces:
    """Where a response is given. They are the same on every mesh of a hull, so that frequencies can be compared."""

    stations: Stations
    points: Floats
    """(P, 2) the stations, then the gauges."""
    sources: EquivalentSources
    gaps: tuple[Gap, ...]
    patches: Panels
    """They cover the free surface in the gaps, to damp it."""


@dataclass(frozen=True, eq=False)
class Setup:
    """A hull in its water, with the places and modes for which its response is wanted. In the hull's axes.

    Each frequency is solved on the mesh that its waves need, which `at` gives. The meshes form levels, whose
    wavelengths are that of the hull's own mesh times whole powers of `_LEVEL_RATIO`.
    """

    hull: Hull
    water_depth: float
    gravity: float
    gauges: Floats
    """(G, 2) points besides the waterline's stations."""
    flexible_modes: Floats | Callable[[Hull], Floats] | None = None
    """(E, panels) normal displacements besides the six rigid ones, or a function that gives them on any mesh."""
    pinned_to: ResponsePlaces | None = None
    """The places of the setup of which this is one level. A level uses its own mesh at every frequency."""

    @cached_property
    def places(self) -> ResponsePlaces:
        if self.pinned_to is not None:
            return self.pinned_to
        spacing = station_spacing(self.hull)
        stations = self.hull.waterline.stations(spacing)
        sources = EquivalentSources.around(self.hull, stations.points, spacing)
        points, gaps = np.concatenate([stations.points, self.gauges]), find_gaps(self.hull.waterline)
        return ResponsePlaces(stations, points, sources, gaps, gap_panels(gaps, spacing))

    @property
    def stations(self) -> Stations:
        return self.places.stations

    @property
    def points(self) -> Floats:
        return self.places.points

    @property
    def sources(self) -> EquivalentSources:
        return self.places.sources

    @property
    def patches(self) -> Panels:
        return self.places.patches

    @cached_property
    def panels(self) -> Panels:
        """All that the incident waves act on: the hull's panels, then the patches."""
        return Panels.join([self.hull.panels, self.patches]) if len(self.patches) else self.hull.panels

    @cached_property
    def over_gaps(self) -> "Setup":
        """This mesh without the patches, and with their centres as further points."""
        points = np.concatenate([self.points, self.patches.centers[:, :2]])
        return replace(self, pinned_to=replace(self.places, points=points, gaps=(), patches=Panels.join([])))

    @cached_property
    def center(self) -> Floats:
        """The point that the rigid modes turn about."""
        return np.array([*self.hull.waterline.shape.centroid.coords[0], 0.0])

    @cached_property
    def modes(self) -> Floats:
        """(6 + E, panels) normal displacements: Surge … Yaw, then the flexible ones."""
        panels = self.hull.panels
        rigid = np.concatenate([panels.normals.T, np.cross(panels.centers - self.center, panels.normals).T])
        flexible = self.flexible_modes(self.hull) if callable(self.flexible_modes) else self.flexible_modes
        return rigid if flexible is None or len(flexible) == 0 else np.concatenate([rigid, flexible])

    def wavelength(self, omega: float) -> float:
        return _wavelength(float(omega), self.water_depth, self.gravity)

    def is_short(self, omega: float) -> bool:
        """Whether the hull is a still wall to waves of this frequency (rad/s), and has no panels for them."""
        return self.wavelength(omega) < self.hull.shortest_panelled * (1 - 1e-9)

    def on(self, hull: Hull) -> "Setup":
        """The level with this mesh of the same hull."""
        return replace(self, hull=hull, pinned_to=self.places)

    def at(self, omega: float) -> "Setup":
        """The level that serves this frequency (rad/s)."""
        hull = self.hull
        if hull.remesh is None or self.pinned_to is not None or self.is_short(omega):
            return self
        longest = max(hull.wavelength, hull.waterline.shape.length / _FEWEST_WAVES_PER_PERIMETER)
        wanted = min(self.wavelength(omega), longest)
        level = math.floor(math.log(wanted / hull.wavelength, _LEVEL_RATIO) + 1e-6)
        if level > 0:  # long waves hold the energy and cost little, so they get the next finer level
            level -= 1
        with _meshing:
            if level not in self._levels:
                wavelength = max(hull.wavelength * _LEVEL_RATIO**level, hull.shortest_panelled)
                self._levels[level] = self.on(hull.for_waves(wavelength))
            return self._levels[level]

    @cached_property
    def _levels(self) -> dict[int, "Setup"]:
        return {}

    @property
    def response_shape(self) -> tuple[int, int]:
        """Outputs and panels, on this setup's own mesh. Each patch adds one of both."""
        outputs = len(self.sources.positions) + len(self.points) + len(self.modes)
        return outputs + len(self.patches), len(self.panels)

    def shape_at(self, omega: float) -> tuple[int, int]:
        """Of the response at this frequency."""
        outputs, panels = self.at(omega).response_shape
        return outputs, 0 if self.is_short(omega) else panels

    @cached_property
    def digest(self) -> str:
        """A name that changes with anything that would change a response on this setup's own mesh."""
        hull = self.hull
        facts = (_METHOD_VERSION, __version__, float(self.water_depth), float(self.gravity), hull.mirrors)
        digest = hashlib.sha256(repr(facts).encode())
        for array in (self.panels.corners, hull.lid.corners, self.points, self.modes, self.sources.positions):
            digest.update(repr(array.shape).encode())
            digest.update(np.ascontiguousarray(array + 0.0).tobytes())
        return digest.hexdigest()

    def key(self, omega: float) -> str:
        """A name for the response at `omega` that changes with anything that would change it."""
        name = f"{self.at(omega).digest} {omega:.12e} {self.is_short(omega)}"
        return hashlib.sha256(name.encode()).hexdigest()[:40]
