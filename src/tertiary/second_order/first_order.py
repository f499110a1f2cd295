"""The first-order flows of one frequency, wherever the second-order forcing needs them.

They form a basis: a wave of unit amplitude from each of D directions on the hull held still, and then a unit of each of
the J motions in calm water. Every quantity here is linear in the flow, so any sum of the rows is a flow too.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.second_order.model import Model
from tertiary.theory.dispersion import depth_profile


@dataclass(frozen=True, eq=False)
class Flows:
    """Each array has a first axis for the flows. The hull's are empty if it is fixed.

    On the still water a flow is given as its four `level` parts: φ, ∂φ/∂x, ∂φ/∂y, and ∂(φ_z − Kφ)/∂z with K = ω²/g.
    """

    waves: Complexes
    """(D,) the incident amplitude from each direction, at the origin."""
    motions: Complexes
    """(J,)"""
    surface: Complexes
    """(4, nodes) level parts of the whole flow."""
    points: Complexes
    """(4, P) the same at the points."""
    velocity: Complexes
    """(3, panels) the mean over each panel, along its own axes."""
    rim_rise: Complexes
    """(rim,) the elevation relative to the hull."""
    loads: Complexes
    """(J,) of the pressure, without the hydrostatic part."""
    moved_loads: Complexes
    """(J, J) what the load on each motion l gains when motion k carries the hull through this flow's pressure."""

    @staticmethod
    def shapes(model: Model, directions: int) -> list[tuple[int, ...]]:
        """Of the arrays, without their first axis."""
        count, nodes = len(model.motions), len(model.surface.all_nodes)
        panels, rim = (len(model.hull.panels), len(model.wetted.rim.panel)) if count else (0, 0)
        return [
            (directions,),
            (count,),
            (4, nodes),
            (4, len(model.points)),
            (3, panels),
            (rim,),
            (count,),
            (count, count),
        ]

    @classmethod
    def from_rows(cls, rows: Complexes, shapes: list[tuple[int, ...]]) -> "Flows":
        parts = np.split(rows, np.cumsum([np.prod(shape) for shape in shapes])[:-1], axis=1)
        return cls(*(part.reshape(len(rows), *shape) for part, shape in zip(parts, shapes, strict=True)))

    def as_rows(self) -> Complexes:
        parts: list[Any] = [getattr(self, field.name) for field in fields(self)]
        return np.hstack([part.reshape(len(part), -1) for part in parts], dtype=np.complex64)


def incident_level(model: Model, omega: float, directions: Floats, places: Floats) -> Complexes:
    """(D, 4, places) the level parts of waves of unit amplitude, whose potential is −(ig/ω) η."""
    k, deep_k = model.wavenumber(omega), omega**2 / model.gravity
    vectors = k * np.column_stack([np.cos(directions), np.sin(directions)])
    factors = np.column_stack([np.ones(len(vectors)), 1j * vectors, np.full(len(vectors), k**2 - deep_k**2)])
    factors *= -1j * model.gravity / omega
    return factors.astype(np.complex64)[:, :, None] * turned(vectors @ places.T)[:, None]


def turned(phase: Floats) -> Complexes:
    """exp(i phase), in single precision."""
    phase = (phase % (2 * np.pi)).astype(np.float32)
    return np.cos(phase) + 1j * np.sin(phase)


def solve_flows(model: Model, omega: float, directions: Floats) -> Flows:
    """The basis, for waves that travel in the `directions` (rad)."""
    return _Basis(model, omega, directions).flows()


class _Basis:
    def __init__(self, model: Model, omega: float, directions: Floats) -> None:
        self.model, self.omega, self.directions = model, omega, directions
        self.deep_k = omega**2 / model.gravity
        rows = np.eye(len(directions) + len(model.motions), dtype=np.float32)
        self.waves, self.motions = np.split(rows, [len(directions)], axis=1)

        self.flow = model.panel_flow(omega, model.radius + model.level_receivers[0].radius)
        self.incident_potential, self.incident_velocity = self._incident_on_hull()
        self.hull_velocity = -1j * omega * self.motions @ model.on_panels[:, 2]
        self.densities = self.flow.densities(self.hull_velocity - self.incident_velocity[:, 2])

    def flows(self) -> Flows:
        model, count = self.model, len(self.motions)
        receivers, blocks, places = model.level_receivers
        level = self.flow.potential(self.densities, receivers)[:, blocks, places]
        ends = np.cumsum([len(each) for each in model.level_places])[:-1]
        on_nodes, on_rim, at_points, at_starts, at_ends = np.split(level, ends, axis=1)

        rim_incident = self._incident(model.wetted.rim.middles[:, :2])
        rim_potential = on_rim + rim_incident[:, 0]
        outward = self._outward_slope(rim_potential, rim_incident)
        surface = self._on_surface(on_nodes, outward)
        points = self._at_points(at_points, (at_ends - at_starts).reshape(count, 2, -1), outward)
        if not len(model.motions):
            nothing = np.empty((count, 0))
            return Flows(self.waves, self.motions, surface, points, nothing, nothing, nothing, nothing)

        rim_rise = 1j * self.omega / model.gravity * rim_potential - self.motions @ model.on_rim[..., 2]
        potential, velocity = self._on_hull()
        return Flows(self.waves, self.motions, surface, points, velocity, rim_rise, *self._loads(potential, velocity))

    def _incident(self, places: Floats) -> Complexes:
        """Level parts, with zeros for the motions."""
        parts = incident_level(self.model, self.omega, self.directions, places)
        return np.pad(parts, [(0, len(self.model.motions)), (0, 0), (0, 0)])

    def _incident_on_hull(self) -> tuple[Complexes, Complexes]:
        model, centers = self.model, self.model.hull.panels.centers
        potential, along_x, along_y, _ = self._incident(centers[:, :2]).swapaxes(0, 1)
        profile, slope = depth_profile(model.wavenumber(self.omega), centers[:, 2], model.depth)
        x, y, z = (model.wetted.axes * np.column_stack([profile, profile, slope])).transpose(2, 0, 1).astype(np.float32)
        return potential * profile, along_x[:, None] * x + along_y[:, None] * y + potential[:, None] * z

    def _outward_slope(self, potential: Complexes, incident: Complexes) -> Complexes:
        """(flows, rim): the scattered potential's level slope away from the hull, from n·∇φ = n·u_t and φ_z = Kφ."""
        wetted = self.model.wetted
        x, y, z = wetted.rim_normals.T
        velocity = -1j * self.omega * self.motions @ self.model.rim_modes
        return (velocity - z * self.deep_k * potential - x * incident[:, 1] - y * incident[:, 2]) / wetted.rim_steepness

    def _on_surface(self, scattered: Complexes, outward: Complexes) -> Complexes:
        """By Laplace's equation, φ_zz is minus the level Laplacian."""
        model, derivatives = self.model, self.model.derivatives
        laplacian = scattered @ derivatives.laplacian.T + outward[:, model.rim_of_edges] @ derivatives.of_edge_slope.T
        slopes = [scattered @ operator.T for operator in derivatives.gradient]
        parts = np.stack([scattered, *slopes, -laplacian - self.deep_k**2 * scattered], axis=1)
        return parts + self._incident(model.surface.all_nodes)

    def _at_points(self, scattered: Complexes, differences: Complexes, outward: Complexes) -> Complexes:
        """The last level part is that of a propagating wave: it is used only where the forcing is not integrated."""
        model, stencil = self.model, self.model.stencil
        differences[:, 1, stencil.at_hull] = outward[:, stencil.rim]
        slopes = np.einsum("pij,fjp->ifp", stencil.to_gradient, differences)
        bending = model.wavenumber(self.omega) ** 2 - self.deep_k**2
        return np.stack([scattered, *slopes, bending * scattered], axis=1) + self._incident(model.points.water)

    def _on_hull(self) -> tuple[Complexes, Complexes]:
        """The potential at the panels' centres, and their mean velocities.

        The sources' own velocity at a centre is wrong wherever the hull bends, however small the panels.
        """
        receivers, blocks, places = self.model.hull_receivers
        scattered = self.flow.potential(self.densities, receivers)[:, blocks, places]
        at_centers, on_sides = np.split(scattered, [len(self.model.hull.panels)], axis=1)
        velocity = self.incident_velocity.copy()
        velocity[:, :2] += (on_sides @ self.model.wetted.gradient.T).reshape(len(velocity), 2, -1)
        velocity[:, 2] = self.hull_velocity
        return at_centers + self.incident_potential, velocity

    def _loads(self, potential: Complexes, velocity: Complexes) -> tuple[Complexes, Complexes]:
        """ρ ∫ φ_t nⱼ dS; and ρ ∫ u·∇φ_t nⱼ dS, with the first-order pressure −ρ (φ_t + g u_z) on the turned normals."""
        model, rate = self.model, -1j * self.omega
        rise = self.motions @ np.einsum("jap,ap->jp", model.on_panels, model.wetted.axes[..., 2])
        head = (rate * potential + model.gravity * rise).astype(np.complex64)
        carried = [np.sum(moved.astype(np.float32) * velocity, axis=1) @ model.modes.T for moved in model.on_panels]
        moved_loads = rate * np.stack(carried, axis=1) + np.tensordot(head, model.turned_loads, axes=(1, 2))
        return model.density * rate * potential @ model.modes.T, model.density * moved_loads
