"""The free surface in time: Hamilton's equations to third order in the elevation η and the surface potential ψ.

With ζ = μη, w = Gψ and v = G(ζw) (Craig and Sulem 1993, J. Comput. Phys. 108, where μ = 1), in SI units:

    ∂η/∂t = w − ∇·(ζ∇ψ) − v + G(ζv + ½ζ²Δψ) + ½Δ(ζ²w)
    ∂ψ/∂t = −gη − μ (½|∇ψ|² − ½w² + wv + ζwΔψ)

Gradients are written with Δ, as in |∇ψ|² = ½Δψ² − ψΔψ, so that the equations on the cells keep an energy too.
"""

import math

import numpy as np

from tertiary.arrays import Floats
from tertiary.tank.cells import Cells, Field
from tertiary.tank.laplacian import Laplacian
from tertiary.tank.vertical_velocity import VerticalVelocity

BREAKING_SLOPE = 0.45
_FULLY_BREAKING_SLOPE = 0.6
_MOST_DIFFUSION = 0.2  # of a cell's area in one step; 0.25 is the limit of stability


class Surface:
    """The equations on some cells. A state is (η, ψ) stacked. `nonlinearity` is μ, or None for linear waves."""

    def __init__(
        self, cells: Cells, depth: float, gravity: float, nonlinearity: Floats | None, draught: float = math.inf
    ) -> None:
        self.cells, self.gravity = cells, gravity
        self.laplacian, self.vertical_velocity = Laplacian(cells), VerticalVelocity(cells, depth, draught)
        self.wet = cells.wet.astype(np.float32)
        self.nonlinearity = None if nonlinearity is None else (nonlinearity * self.wet).astype(np.float32)

    def rates(self, state: Field) -> Field:
        eta, psi = state
        delta, mu = self.laplacian, self.nonlinearity
        rates = np.empty_like(state)
        w = self.vertical_velocity(psi)
        rates[0], rates[1] = w, -self.gravity * eta
        if mu is not None:
            zeta = mu * eta
            zeta_w, delta_psi = zeta * w, delta(psi)
            v, zeta_delta_psi = self.vertical_velocity(zeta_w), zeta * delta_psi
            rates[0] += 0.5 * (delta(zeta * (zeta_w - psi)) - zeta_delta_psi + psi * delta(zeta)) - v
            v_more = v + 0.5 * zeta_delta_psi
            rates[0] += self.vertical_velocity(zeta * v_more)
            rates[1] += mu * (0.5 * psi * delta_psi - 0.25 * delta(psi * psi) + w * (0.5 * w - v - zeta_delta_psi))
        rates[0] *= self.wet
        return rates

    def advanced(self, state: Field, step: float) -> Field:
        """The state `step` seconds later, by the classical Runge–Kutta method."""
        first = self.rates(state)
        second = self.rates(state + step / 2 * first)
        third = self.rates(state + step / 2 * second)
        fourth = self.rates(state + step * third)
        return state + step / 6 * (first + fourth + 2 * (second + third))

    def energy(self, state: Field) -> float:
        """Kinetic and potential, over the water's density, in m⁵/s²."""
        eta, psi = state.astype(float)
        density = psi * self.rates(state)[0] + self.gravity * eta**2
        return float(density.sum() / 2 * self.cells.along.size * self.cells.across.size)

    def smooth(self, state: Field, eigenvalue: float) -> None:
        """Filter on Δ⁴: it removes the wave with this eigenvalue of −Δ, and leaves far longer waves alone."""
        scale = eigenvalue**-2
        for field in state:
            field -= scale * self.laplacian(self.laplacian(scale * self.laplacian(self.laplacian(field))))

    def break_waves(self, state: Field, diffusion: float) -> bool:
        """Diffuse η and ψ by up to `diffusion` (m²) where the surface is too steep, and say whether it was anywhere.

        This stands in for breaking and keeps steep seas finite. It is not calibrated.
        """
        if self.nonlinearity is None:
            return False
        eta = state[0]
        slope_squared = self.nonlinearity**2 * (0.5 * self.laplacian(eta * eta) - eta * self.laplacian(eta))
        if not slope_squared.max() > BREAKING_SLOPE**2:
            return False
        excess = (np.sqrt(np.maximum(slope_squared, 0)) - BREAKING_SLOPE) / (_FULLY_BREAKING_SLOPE - BREAKING_SLOPE)
        strength = np.clip(excess, 0, 1)
        for axis, fields, local, wet in (
            (self.cells.along, state, strength, self.wet),
            (self.cells.across, state.transpose(0, 2, 1), strength.T, self.wet.T),
        ):
            share = np.maximum(local[:, 1:], local[:, :-1]) * wet[:, 1:] * wet[:, :-1]
            flux = min(diffusion / axis.size**2, _MOST_DIFFUSION) * share * np.diff(fields)
            fields[..., :-1] += flux
            fields[..., 1:] -= flux
        return True
