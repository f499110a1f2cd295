"""The meshes and points of a second-order solve: all that holds for every frequency."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.bem.layout import layout_of
from tertiary.bem.setup import Setup
from tertiary.hull import Hull
from tertiary.second_order.bodies import RigidMotions
from tertiary.second_order.free_surface import Derivatives, FreeSurface
from tertiary.second_order.hull_surface import HullSurface
from tertiary.second_order.mirrors import folded
from tertiary.second_order.panel_flow import PanelFlow, Receivers, SourceSheet, leaks
from tertiary.theory.dispersion import wavenumber

_METHOD_VERSION = 2  # raise it when a change to this package alters what the cache holds
_SAME_PLACE = 1e-6  # of the side of a panel at the waterline
_STEP = 0.5  # of the side of a panel at the waterline: for differences, which must not see single panels
_SHORTEST_SPAN = 0.1  # of that step


@dataclass(frozen=True, eq=False)
class Points:
    """Where the elevation is wanted."""

    water: Floats
    """(P, 2) where the water is taken."""
    places: Floats
    """(P, 2) what moves with the body. They differ only for a point over a deck."""
    body: Integers

    def __len__(self) -> int:
        return len(self.body)


@dataclass(frozen=True, eq=False)
class Stencil:
    """For the level gradient at the points. Each has two steps, given by their ends as (2, P, 2) from and to.

    At the waterline the first runs along it. The second would enter the hull, and the body condition takes its place.
    """

    starts: Floats
    ends: Floats
    at_hull: Integers
    """The points at the waterline."""
    rim: Integers
    """The side of the rim that each of those is nearest to."""
    to_gradient: Floats
    """(P, 2, 2) from the two differences."""


@dataclass(frozen=True, eq=False)
class Model:
    """One mesh of the bodies, the water round it, and some points. Each part is made when it is first asked for."""

    first_order: Setup
    """The setup of the linear solve, of which only the water and the places are used."""
    hull: Hull
    motions: RigidMotions
    body_at: Callable[[Floats], Integers]
    points: Points
    density: float
    solved: tuple[float, float]
    """The range of sum frequencies (rad/s) whose scattered potential is solved."""
    refinement: float = 1.0

    @property
    def depth(self) -> float:
        return self.first_order.water_depth

    @property
    def gravity(self) -> float:
        return self.first_order.gravity

    def wavenumber(self, omega: float) -> float:
        return float(wavenumber(omega, self.depth, self.gravity))

    def wavelength(self, omega: float) -> float:
        return 2 * math.pi / self.wavenumber(omega)

    @cached_property
    def setup(self) -> Setup:
        """Its modes beyond the rigid ones are the free motions."""
        places = replace(self.first_order.places, points=self.first_order.points[:1])
        return Setup(self.hull, self.depth, self.gravity, np.empty((0, 2)), self.on_panels[:, 2], pinned_to=places)

    @cached_property
    def digest(self) -> str:
        """A name that changes with anything that would change a flow."""
        facts = _METHOD_VERSION, self.setup.digest, self.density, self.solved, self.refinement
        motions, points = self.motions, self.points
        arrays = points.water, points.places, points.body, motions.shift, motions.turn, motions.center, motions.body
        return hashlib.sha256(repr(facts).encode() + b"".join((array + 0.0).tobytes() for array in arrays)).hexdigest()

    @cached_property
    def _leaks(self) -> Floats:
        return leaks(self.setup)

    def panel_flow(self, omega: float, farthest: float) -> PanelFlow:
        return PanelFlow(self.setup, omega, farthest, self._leaks)

    # The surfaces.

    @cached_property
    def wetted(self) -> HullSurface:
        return HullSurface(self.hull)

    @cached_property
    def surface(self) -> FreeSurface:
        longest, shortest = map(self.wavelength, self.solved)
        return FreeSurface.around(self.hull, shortest, longest, self.refinement)

    @cached_property
    def derivatives(self) -> Derivatives:
        return Derivatives(self.surface)

    @cached_property
    def rim_of_edges(self) -> Integers:
        """The side of the rim at each of the free surface's edges on the waterline."""
        return self.wetted.nearest_rim(self.derivatives.edge_middles)

    @cached_property
    def distance(self) -> Floats:
        """From each point to the waterline, m."""
        return np.linalg.norm(self.points.water - self.hull.waterline.nearest(self.points.water), axis=1)

    @cached_property
    def stencil(self) -> Stencil:
        """Central differences in x and y, but along the waterline and across it for a point at the hull."""
        water, waterline, step = self.points.water, self.hull.waterline, _STEP * self.hull.waterline_side
        steps = np.minimum(step, self.distance / 2)[:, None] * np.eye(2)[:, None]
        starts, ends = water - steps, water + steps

        at_hull = np.flatnonzero(self.distance < step / 2)
        near, foot = water[at_hull], waterline.nearest(water[at_hull])
        stations = self.first_order.stations
        normals = stations.normals[np.linalg.norm(near[:, None] - stations.points, axis=2).argmin(axis=1)]
        along = step * normals[:, ::-1] * [-1, 1]
        starts[0, at_hull], ends[0, at_hull] = (waterline.nearest(foot + way * along) + near - foot for way in (-1, 1))
        starts[1, at_hull] = ends[1, at_hull] = near

        spans = (ends - starts).swapaxes(0, 1)
        too_short = np.linalg.norm(spans[at_hull, 0], axis=1) < _SHORTEST_SPAN * step  # round the end of a plate
        spans[at_hull[too_short], 0] = along[too_short]
        spans[at_hull, 1] = spans[at_hull, 0, ::-1] * [1, -1] / np.linalg.norm(spans[at_hull, 0], axis=1, keepdims=True)
        return Stencil(starts, ends, at_hull, self.wetted.nearest_rim(near), np.linalg.inv(spans))

    # The places at which flows are evaluated.

    @cached_property
    def block(self) -> slice:
        """The first block of the wetted panels."""
        return slice(len(self.hull.panels) // self.surface.blocks)

    @cached_property
    def level_places(self) -> list[Floats]:
        """On the still water: the nodes, the rim, the points, and the two ends of their steps."""
        starts, ends = (each.reshape(-1, 2) for each in (self.stencil.starts, self.stencil.ends))
        rim = self.wetted.rim.middles[:, :2]
        return [self.surface.all_nodes, rim, self.points.water, starts, ends]

    @cached_property
    def level_receivers(self) -> tuple[Receivers, Integers, Integers]:
        """With the block and the receiver of each of the `level_places`."""
        return self._folded(np.vstack(self.level_places))

    @cached_property
    def hull_receivers(self) -> tuple[Receivers, Integers, Integers]:
        """The same for the centres of the panels, and then the middles of their sides."""
        return self._folded(np.vstack([self.hull.panels.centers, self.wetted.sides.middles]))

    def _folded(self, places: Floats) -> tuple[Receivers, Integers, Integers]:
        distinct, blocks, receivers = folded(places, self.hull.mirrors, _SAME_PLACE * self.hull.waterline_side)
        return Receivers.of_hull(self.setup, distinct), blocks, receivers

    @cached_property
    def point_receivers(self) -> Receivers:
        return Receivers.of_hull(self.setup, self.points.water)

    @cached_property
    def sheet(self) -> SourceSheet:
        return SourceSheet.of(self.setup, self.surface.panels, self.points.water)

    @property
    def radius(self) -> float:
        """Of the circle that holds the hull, m."""
        return layout_of(self.setup).radius

    # The motions. Each array has a first axis for them.

    @cached_property
    def panel_body(self) -> Integers:
        return self.body_at(self.hull.panels.centers[:, :2])

    @cached_property
    def on_panels(self) -> Floats:
        """(J, 3, panels) displacements along the panels' own axes, of which the last is the normal."""
        moved = self.motions.displacement(self.hull.panels.centers, self.panel_body)
        return np.einsum("jpi,api->jap", moved, self.wetted.axes)

    @cached_property
    def modes(self) -> Complexes:
        """(J, panels) nⱼ dS. They are real, but have the type of the flows that they multiply."""
        return (self.on_panels[:, 2] * self.hull.panels.areas).astype(np.complex64)

    @cached_property
    def edge_modes(self) -> Complexes:
        """(J, places) the same for the areas of the sharp edges."""
        edges = self.wetted.sharp_edges
        return (self.on_panels[:, 2, edges.panel] * edges.areas).astype(np.complex64)

    @cached_property
    def on_rim(self) -> Floats:
        """(J, rim, 3) displacements."""
        rim = self.wetted.rim
        return self.motions.displacement(rim.middles, self.panel_body[rim.panel])

    @cached_property
    def rim_modes(self) -> Floats:
        """(J, rim) normal displacements."""
        return np.sum(self.on_rim * self.wetted.rim_normals, axis=2)

    @cached_property
    def wetting_modes(self) -> Complexes:
        """(J, rim) nⱼ dS for each metre that the water rises."""
        return (self.rim_modes * self.wetted.rim_widths).astype(np.complex64)

    @cached_property
    def on_points(self) -> Floats:
        """(J, P, 3) displacements."""
        return self.motions.displacement(np.pad(self.points.places, [(0, 0), (0, 1)]), self.points.body)

    @cached_property
    def second_rise(self) -> Floats:
        return self.motions.second_rise(np.pad(self.points.places, [(0, 0), (0, 1)]), self.points.body)

    @cached_property
    def second_velocity(self) -> Floats:
        panels = self.hull.panels
        return self.motions.second_velocity(panels.centers, panels.normals, self.panel_body).astype(np.float32)

    @cached_property
    def turned_loads(self) -> Floats:
        return self.motions.turned_loads(self.hull.panels.centers, self._areas, self.panel_body).astype(np.float32)

    @cached_property
    def second_buoyancy(self) -> Floats:
        return self.motions.second_buoyancy(self.hull.panels.centers, self._areas, self.panel_body)

    @property
    def _areas(self) -> Floats:
        return self.hull.panels.normals * self.hull.panels.areas[:, None]
