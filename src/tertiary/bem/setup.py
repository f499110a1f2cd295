"""All that a hull's response depends on, but for the frequency."""

import hashlib
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version

import numpy as np

from tertiary.arrays import Floats
from tertiary.bem.equivalent_sources import EquivalentSources
from tertiary.hull import Hull, Stations
from tertiary.hull.surface_rows import in_deep_water
from tertiary.version import __version__

_METHOD_VERSION = 2  # raise it when a change to this package alters what a response holds
_FEWEST_STATIONS, _MOST_STATIONS = 96, 800


@cache
def _versions() -> str:
    return f"{_METHOD_VERSION} {__version__} {version('capytaine')}"


def station_spacing(hull: Hull) -> float:
    """About the length of the panels at the waterline (m), so as fine as any wave that the mesh resolves."""
    panels, perimeter = hull.panels, hull.waterline.shape.length
    heights = panels.corners[:, :, 2]
    top = heights.max(axis=1) >= heights.max() - 1e-6 * hull.draught
    longest = np.linalg.norm(np.diff(panels.corners[top][:, [0, 1, 2, 3, 0], :2], axis=1), axis=2).max(axis=1)
    typical = np.sum(longest**2) / np.sum(longest)
    return float(np.clip(typical, perimeter / _MOST_STATIONS, perimeter / _FEWEST_STATIONS))


@dataclass(frozen=True, eq=False)
class Setup:
    """A hull in its water, with the places and modes for which its response is wanted. In the hull's axes."""

    hull: Hull
    water_depth: float
    gravity: float
    gauges: Floats
    """(G, 2) points besides the waterline's stations."""
    flexible_modes: Floats
    """(E, panels) normal displacements, besides the six rigid ones."""

    @cached_property
    def stations(self) -> Stations:
        return self.hull.waterline.stations(station_spacing(self.hull))

    @cached_property
    def points(self) -> Floats:
        """The stations, then the gauges."""
        return np.concatenate([self.stations.points, self.gauges])

    @cached_property
    def sources(self) -> EquivalentSources:
        return EquivalentSources.around(self.hull, self.stations.points, station_spacing(self.hull))

    @cached_property
    def center(self) -> Floats:
        """The point that the rigid modes turn about."""
        return np.array([*self.hull.waterline.shape.centroid.coords[0], 0.0])

    @cached_property
    def modes(self) -> Floats:
        """(6 + E, panels) normal displacements: Surge … Yaw, then the flexible ones."""
        panels = self.hull.panels
        return np.concatenate(
            [panels.normals.T, np.cross(panels.centers - self.center, panels.normals).T, self.flexible_modes]
        )

    @property
    def in_deep_water(self) -> bool:
        """There the solve keeps to plain Capytaine's terms between points on the free surface."""
        return in_deep_water(self.water_depth, self.hull.draught, self.hull.waterline.diameter)

    @property
    def response_shape(self) -> tuple[int, int]:
        return len(self.sources.positions) + len(self.points) + len(self.modes), len(self.hull.panels)

    @cached_property
    def digest(self) -> str:
        """A name that changes with anything that would change a response."""
        hull = self.hull
        digest = hashlib.sha256(
            repr((_versions(), float(self.water_depth), float(self.gravity), hull.mirrors)).encode()
        )
        for array in (hull.panels.corners, hull.lid.corners, self.points, self.modes, self.sources.positions):
            digest.update(repr(array.shape).encode())
            digest.update(np.ascontiguousarray(array + 0.0).tobytes())
        return digest.hexdigest()

    def key(self, omega: float) -> str:
        """A name for the response at `omega` that changes with anything that would change it."""
        return hashlib.sha256(f"{self.digest} {omega:.12e}".encode()).hexdigest()[:40]
