"""What second-order forcing at one sum frequency does at the points, and to the loads, on the hull held still.

By reciprocity each output is the forcing integrated against one assisting field, which is a row of the adjoint. The
outputs are the potential at each of the P points, and then ∫ φ nⱼ dS for each of the J motions.
"""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.second_order.first_order import turned
from tertiary.second_order.free_surface import reach, taper
from tertiary.second_order.model import Model
from tertiary.theory.second_order import Pair, Wave, solve_pair


@dataclass(frozen=True, eq=False)
class Assisting:
    hull: Complexes
    """(outputs, panels) for a unit normal velocity on each panel."""
    surface: Complexes
    """(outputs, the nearest nodes) for a unit of Q at each node, where φ_tt + g φ_z = Q. The taper is in it."""

    @classmethod
    def solve(cls, model: Model, omega: float) -> "Assisting":
        surface, wavelength = model.surface, model.wavelength(omega)
        nodes, triangles = surface.within(reach(wavelength, model.refinement))
        sheet = model.sheet
        sheet_radius = np.hypot(*sheet.panels.centers[:triangles, :2].T).max()
        flow = model.panel_flow(omega, max(sheet_radius, model.radius) + sheet.receivers.radius)
        on_hull, on_triangles = flow.outputs(model.point_receivers, sheet, triangles)

        # A sheet of sources of density σ on the still water gives φ_z − Kφ = −σ just below it.
        on_nodes = on_triangles.reshape(-1, triangles) @ surface.to_triangles[:triangles, :nodes]
        on_nodes *= -taper(surface.distance[:nodes], wavelength, model.refinement) / model.gravity
        return cls(on_hull, on_nodes.reshape(len(on_hull), -1, nodes).swapaxes(1, 2).reshape(len(on_hull), -1))

    @staticmethod
    def shape(model: Model, omega: float) -> tuple[int, int]:
        """Of `as_rows`."""
        nodes, _ = model.surface.within(reach(model.wavelength(omega), model.refinement))
        return len(model.points) + len(model.motions), len(model.hull.panels) + nodes * model.surface.blocks

    @classmethod
    def from_rows(cls, model: Model, rows: Complexes) -> "Assisting":
        return cls(*np.split(rows, [len(model.hull.panels)], axis=1))

    def as_rows(self) -> Complexes:
        return np.hstack([self.hull, self.surface], dtype=np.complex64)


def bound_pairs(model: Model, first: float, second: float, directions: Floats) -> Pair:
    """(D, D) for incident waves of two frequencies (rad/s) in every two of the directions."""
    one = Wave.from_frequency(first, directions[:, None], model.depth, model.gravity)
    return solve_pair(one, Wave.from_frequency(second, directions, model.depth, model.gravity))


def scattered_bound_waves(model: Model, rows: Complexes, first: float, second: float, directions: Floats) -> Complexes:
    """(outputs, D × D) what the hull makes of the incident bound wave of each pair of directions.

    `rows` are the `Assisting.hull` of the sum frequency. The bound wave's potential is −i F Z(z) exp(iK·x), where
    K = k₁ + k₂ and Z = cosh K(z + h) / cosh Kh. The loads hold its own pressure too.
    """
    panels, pair = model.hull.panels, bound_pairs(model, first, second, directions)
    units = np.column_stack([np.cos(directions), np.sin(directions)])
    vectors = [model.wavenumber(omega) * units for omega in (first, second)]
    phases = [turned(vector @ panels.centers[:, :2].T) for vector in vectors]
    outward = [(vector @ panels.normals[:, :2].T).astype(np.float32) for vector in vectors]

    # A block's heights serve all its mirror images.
    k = np.sqrt(pair.k_squared).astype(np.float32)[..., None, None]
    z = panels.centers[model.block, 2].astype(np.float32)
    rising, falling = np.exp(k * z), np.zeros(1, np.float32)
    strength = -1j * pair.potential
    if np.isfinite(model.depth):
        falling = np.exp(-k * (z + np.float32(2 * model.depth)))
        strength = strength / (1 + np.exp(-2 * np.sqrt(pair.k_squared) * model.depth))
    shape = (len(directions), len(directions), model.surface.blocks, -1)
    wave = (phases[0][:, None] * phases[1]).reshape(shape)
    slope = np.empty_like(wave)
    slope.real = k * (rising - falling) * panels.normals[model.block, 2].astype(np.float32)
    slope.imag = (rising + falling) * (outward[0][:, None] + outward[1]).reshape(shape)
    slope *= wave

    outputs = -(rows @ slope.reshape(strength.size, -1).T)
    if len(model.motions):
        wave *= rising + falling
        outputs[len(model.points) :] += model.modes @ wave.reshape(strength.size, -1).T
    return outputs * strength.ravel().astype(np.complex64)
