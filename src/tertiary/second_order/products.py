"""The quadratic terms of second-order theory, each as the product of two first-order flows.

A product of two real signals, Re(A e^(−iω₁t)) Re(B e^(−iω₂t)), is half the real part of AB at the sum frequency and
half that of AB* at the difference. The functions here give AB, as the mean over both orders of the two flows. For a
difference the second flow is `negated`.

With φ the first-order potential, η its elevation, u + h the hull's displacement, w = ∇φ − u_t and ζ = η − u_z:

    ζ₂ = −(½|∇φ|² + η φ_tz)/g + u·∇η − h_z − φ₂_t/g − u₂_z                  the relative elevation
    φ₂_tt + g φ₂_z = Q = −∂|∇φ|²/∂t + φ_t ∂(φ_tt + g φ_z)/∂z / g            on z = 0
    ∂φ₂/∂n = n·u₂_t + div_s((u·n) w) + n·(h_t − α_t × u)                    on the hull
    Fⱼ = ρ ∫ (½|∇φ|² + u·∇φ_t + g h_z + φ₂_t) nⱼ dS − ½ρg ∮ ζ² nⱼ dl / cos(flare), and the turn of the first-order load

These follow from Taylor's expansion of the exact conditions about the mean surfaces. The second derivatives of φ in the
body condition have been gathered into a divergence along the hull by Stokes' theorem.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes
from tertiary.second_order.first_order import Flows
from tertiary.second_order.model import Model


@dataclass(frozen=True, eq=False)
class Level:
    """The level parts (points, 4, ...) of flows on the still water, as `Flows` has them."""

    omega: float
    gravity: float
    parts: Complexes

    @property
    def deep_k(self) -> float:
        return self.omega**2 / self.gravity

    def nearest(self, nodes: int) -> "Level":
        return replace(self, parts=self.parts[..., :nodes])


@dataclass(frozen=True, eq=False)
class GroupWave:
    """One frequency's flow for each of some points. Its directions are mixed as in that point's highest waves."""

    model: Model
    omega: float
    flows: Flows
    """With a row for each of the points."""
    at_point: Complexes
    """(points, 4) the level parts of each flow at its own point."""
    moved: Complexes
    """(points, 3) u there."""

    def negated(self) -> "GroupWave":
        """The same real flow, written with the opposite frequency."""
        on_hull = replace(self.flows, surface=self.flows.surface[..., :0])  # differences need no free surface
        flows = Flows(*(getattr(on_hull, field.name).conj() for field in fields(Flows)))
        return GroupWave(self.model, -self.omega, flows, self.at_point.conj(), self.moved.conj())

    @property
    def rates(self) -> Complexes:
        return -1j * self.omega * self.flows.motions

    @cached_property
    def _on_panels(self) -> Complexes:
        modes = self.model.on_panels.astype(np.complex64)
        return np.tensordot(self.flows.motions, modes, axes=1)

    @property
    def outward(self) -> Complexes:
        """(points, panels) u·n."""
        return self._on_panels[:, 2]

    @cached_property
    def slip(self) -> Complexes:
        """(points, 2, panels) w, along the panels' tangents."""
        return self.flows.velocity[:, :2] + 1j * self.omega * self._on_panels[:, :2]

    @cached_property
    def round_edges(self) -> Complexes:
        """(points, places) w across the sharp edges."""
        return self.slip.reshape(len(self.slip), -1) @ self.model.wetted.sharp_edges.across.T

    @cached_property
    def rim_outward(self) -> Complexes:
        return self.flows.motions @ self.model.rim_modes


def surface_forcing(a: Level, b: Level) -> Complexes:
    """Q, in m²/s³. On the still water φ_z = Kφ."""
    (first, first_x, first_y, first_z), (second, second_x, second_y, second_z) = (
        each.parts.swapaxes(0, 1) for each in (a, b)
    )
    omega = a.omega + b.omega
    forcing = first * (a.deep_k * b.deep_k * second - a.omega / (2 * omega) * second_z)
    forcing += first_x * second_x
    forcing += first_y * second_y
    forcing -= b.omega / (2 * omega) * first_z * second
    forcing *= 1j * omega
    return forcing


def local_elevation(a: GroupWave, b: GroupWave, second_rise: Complexes) -> Complexes:
    """The terms of ζ₂ that hold no second-order flow. `second_rise` (J, J, points) is h_z."""
    g = a.model.gravity

    def ordered(one: GroupWave, other: GroupWave) -> Complexes:
        potentials = one.at_point[:, 0] * other.at_point[:, 0]
        speeds = np.sum(one.at_point[:, 1:3] * other.at_point[:, 1:3], axis=1)
        speeds += (one.omega * other.omega / g) ** 2 * potentials
        lifted = one.omega * other.omega**3 / g**2 * potentials  # η φ_tz
        carried = 1j * other.omega / g * np.sum(one.moved[:, :2] * other.at_point[:, 1:3], axis=1)
        tilted = np.einsum("pk,pl,klp->p", one.flows.motions, other.flows.motions, second_rise)
        return -(speeds / 2 + lifted) / g + carried - tilted

    return (ordered(a, b) + ordered(b, a)) / 2


def hull_flux(a: GroupWave, b: GroupWave) -> Complexes:
    """(points, 2, panels) (u·n) w, in m²/s."""
    flux = a.outward[:, None] * b.slip
    flux += b.outward[:, None] * a.slip
    flux /= 2
    return flux


def rim_flux(a: GroupWave, b: GroupWave) -> Complexes:
    """(points, rim) what that carries out through each side of the rim, in m³/s. There w_z = ζ_t."""
    both = a.omega * b.rim_outward * a.flows.rim_rise + b.omega * a.rim_outward * b.flows.rim_rise
    return -0.5j * both * a.model.wetted.rim_widths


def motions_and_rates(a: GroupWave, b: GroupWave) -> Complexes:
    """(points, J, J) each motion times the rate of each."""
    return (a.flows.motions[:, :, None] * b.rates[:, None] + b.flows.motions[:, :, None] * a.rates[:, None]) / 2


def loads(a: GroupWave, b: GroupWave) -> Complexes:
    """(points, J) the terms of Fⱼ that hold no second-order flow, less the rate of the quadratic angular momentum."""
    model, one, other = a.model, a.flows, b.flows
    squares = one.velocity * other.velocity
    speeds = (squares[:, 0] + squares[:, 1] + squares[:, 2]) @ model.modes.T
    speeds += (a.round_edges * b.round_edges) @ model.edge_modes.T
    wetting = (one.rim_rise * other.rim_rise) @ model.wetting_modes.T
    carried = np.einsum("pk,pkl->pl", one.motions, other.moved_loads)
    carried += np.einsum("pk,pkl->pl", other.motions, one.moved_loads)

    pairs = one.motions[:, :, None] * other.motions[:, None]
    buoyancy = np.tensordot((pairs + pairs.swapaxes(1, 2)) / 2, model.second_buoyancy)
    momentum = np.tensordot(motions_and_rates(a, b), model.motions.second_momentum)
    pressure = speeds / 2 + model.gravity * (buoyancy - wetting / 2)
    return model.density * pressure + carried / 2 + 1j * (a.omega + b.omega) * momentum
