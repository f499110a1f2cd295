"""The limit of short waves: the hull is a still, vertical wall, which reflects as a mirror does and casts a shadow.

At a point P, for waves that travel along the unit vector d, the whole wave over the incident one is

    T = F(ξ) [1 + b exp(−2ik s d·n)],       ξ = ± √(k (|P − E| − d·(P − E))).

The bracket holds the wave and its image in the nearest wall, whose normal is n and whose distance is s. b is 1 in the
reflected beam and 0 outside it. F softens the edge of the shadow: E is the edge of the hull by way of which the waves
make the least detour to P, and ξ is negative in the shadow. Behind a sharp corner, F is Sommerfeld's solution for a
half-plane, ½ erfc(−exp(−iπ/4) ξ) (Born and Wolf, Principles of Optics, section 11.5). A smooth flank makes no fringes,
and gets a step with the same slope.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import special
from scipy.spatial import KDTree

from tertiary.arrays import Booleans, Complexes, Floats
from tertiary.bem.setup import Setup
from tertiary.errors import Notice
from tertiary.hull.waterline import CORNER_TURN, turning_angles
from tertiary.sea import Sea
from tertiary.solver.frame import sheltered

_STEP_SLOPE = np.sqrt(2 / np.pi)  # of 2 |F| at ξ = 0
_SHARE_WORTH_TELLING = 0.1  # of a sea's variance


@dataclass(frozen=True)
class _Rays:
    """All that does not depend on the wavelength, for one direction at each point."""

    detour: Floats
    """m, negative in the shadow."""
    by_a_corner: Booleans
    to_image: Floats
    """How much further (m) the reflected wave has travelled than the incident one."""
    beside_beam: Floats
    """How far (m) from the hull the ray would have to be reflected."""


class StillWall:
    """At a setup's points."""

    def __init__(self, setup: Setup) -> None:
        self._waterline = waterline = setup.hull.waterline
        self._points = points = setup.points
        self.feet: Floats = waterline.nearest(points)
        """The nearest place on the waterline to each point."""
        self.normals: Floats = _nearest_normals(setup)
        self._distances = np.maximum(np.sum((points - self.feet) * self.normals, axis=1), 0)

        polygons = shapely.get_parts(shapely.orient_polygons(waterline.shape))
        self._outlines = [shapely.get_coordinates(polygon.exterior)[:-1] for polygon in polygons]
        self._corners = np.concatenate([each[turning_angles(each) > CORNER_TURN] for each in self._outlines])
        self._known: dict[tuple[float, float], _Rays] = {}

    def total_over_incident(self, wavenumber: float, heading: Floats) -> Complexes:
        """T, shaped (D, P), for waves that travel along each of the unit vectors `heading` (D, 2)."""
        found = []
        for rays in map(self._rays, heading):
            xi = np.sign(rays.detour) * np.sqrt(wavenumber * np.abs(rays.detour))
            sine, cosine = special.fresnel(xi * np.sqrt(2 / np.pi))
            fringed = (1 + (1 - 1j) * (cosine + 1j * sine)) / 2
            step = (1 + np.tanh(_STEP_SLOPE * xi)) / 2
            in_beam = np.exp(-((wavenumber * rays.beside_beam / np.pi) ** 2))  # it fades over half a wavelength
            with_image = 1 + in_beam * np.exp(1j * wavenumber * rays.to_image)
            found.append(np.where(rays.by_a_corner, fringed, step) * with_image)
        return np.array(found)

    def _rays(self, heading: Floats) -> _Rays:
        key = (heading[0], heading[1])
        if key not in self._known:
            self._known[key] = _Rays(*self._detours(heading), *self._reflections(heading))
        return self._known[key]

    def _detours(self, heading: Floats) -> tuple[Floats, Booleans]:
        left = np.array([-heading[1], heading[0]])
        flanks = [each[pick(each @ left)] for each in self._outlines for pick in (np.argmin, np.argmax)]
        offsets = self._points[:, None] - np.concatenate([self._corners, flanks])
        detours = np.maximum(np.linalg.norm(offsets, axis=2) - offsets @ heading, 0)
        least, edge = detours.min(axis=1), detours.argmin(axis=1)  # a flank that is a corner counts as the corner
        shadow = sheltered(self._waterline, self._points, np.arctan2(heading[1:], heading[:1]))[0]
        return np.where(shadow, -least, least), edge < len(self._corners)

    def _reflections(self, heading: Floats) -> tuple[Floats, Floats]:
        facing = -self.normals @ heading
        reflected = heading + 2 * facing[:, None] * self.normals
        off_wall = self._distances > self._waterline.tolerance
        # Follow the reflected ray back to the wall. At a grazing angle, that is beyond the hull's end.
        with np.errstate(divide="ignore"):
            length = np.minimum(self._distances[off_wall] / np.abs(facing[off_wall]), 2 * self._waterline.diameter)
        origins = self._points[off_wall] - length[:, None] * reflected[off_wall]
        beside_beam = np.zeros(len(self._points))
        beside_beam[off_wall] = shapely.distance(shapely.points(origins), self._waterline.shape)
        return 2 * self._distances * facing, beside_beam


def _nearest_normals(setup: Setup) -> Floats:
    _, nearest = KDTree(setup.stations.points).query(setup.points)
    return setup.stations.normals[nearest]


def mirror_turn(setup: Setup, direction: Floats) -> Floats:
    """(F, points) rad, from each incident `direction` (F,) to the scattered wave's, which in the lee is the same."""
    normals = _nearest_normals(setup)
    to_normal = np.arctan2(normals[:, 1], normals[:, 0]) - direction[:, None]
    return np.where(np.cos(to_normal) < 0, 2 * to_normal - np.pi, 0)


def short_wave_notices(setup: Setup, sea: Sea) -> Iterator[Notice]:
    """Tell of a sea of which much is too short for the hull to have panels."""
    is_short = np.array([setup.is_short(omega) for omega in sea.omega])
    share = np.sum(sea.amplitude[is_short] ** 2) / np.sum(sea.amplitude**2)
    if share > _SHARE_WORTH_TELLING:
        hull = setup.hull
        yield Notice(
            "short_wave_limit",
            f"{share:.0%} of the energy is in waves under {hull.shortest_panelled:.3g} m long. To them a hull "
            f"{hull.waterline.diameter:.4g} m across is taken as a still, vertical wall: they cause no motion, force "
            "or tertiary focusing, and the maps do not show their reflection. If such waves set the freeboard, solve "
            "them on panels, with a `panel_size` of a sixth of their length.",
        )
