"""The perturbation series of a short-crested wave, order by order: Kimmoun, Branger & Kharif (1999), section 2.

With k = g = 1, X = x sin θ − ωt and Y = y cos θ:

    η = Σ a[R, p, q] cos pX cos qY ε^R,    φ = Σ b[R, p, q] sin pX cos qY cosh α(z + d) / cosh αd ε^R

The forcing of order R is what the lower orders leave in the exact surface conditions. It is a trigonometric polynomial
of degree R, so forming it on a small grid and projecting it on the modes is exact.
"""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.theory.wall.series import binomial, product

SMALL_DETUNING = 0.1
_EXACT_DETUNING = 1e-11
_ROUNDING = 1e-6  # of a forcing that cancels, against the largest of its order


@dataclass(frozen=True)
class SmallDivisor:
    """The mode cos pX cos qY is almost a free wave, and spoils the series from `order` on.

    `detuning` is the square of its natural frequency over that of its forced frequency, less one.
    """

    order: int
    p: int
    q: int
    detuning: float


@dataclass(frozen=True)
class Solution:
    """The series summed at one steepness. Amplitudes are indexed by [p, q]."""

    order: int
    omega: float
    bernoulli_constant: float
    elevation: Floats
    potential: Floats
    wavenumber: Floats
    truncation_error: float
    small_divisor: SmallDivisor | None


def solve_series(steepness: float, theta: float, depth: float, capillarity: float, order: int) -> Solution:
    """Sum the series to `order`, or to the last order before a small divisor."""
    recursion = _Recursion(theta, depth, capillarity, order)
    small_divisor = None
    for current in range(2, order + 1):
        unsolvable = recursion.advance(current)
        recursion.settle_free_modes(current, ~unsolvable)
        small_divisor = recursion.small_divisor(current, steepness, unsolvable)
        if small_divisor:
            break
    last = small_divisor.order - 1 if small_divisor else order
    powers = steepness ** np.arange(last + 1.0)
    return Solution(
        order=last,
        # The frequency term found along with a small divisor depends on the lower orders only, so it is sound.
        omega=float(powers @ recursion.omega[: last + 1] if small_divisor else powers[:-1] @ recursion.omega[:last]),
        bernoulli_constant=float(powers @ recursion.bernoulli[: last + 1]),
        elevation=np.tensordot(powers, recursion.a[: last + 1], 1)[: last + 1, : last + 1],
        potential=np.tensordot(powers, recursion.b[: last + 1], 1)[: last + 1, : last + 1],
        wavenumber=recursion.alpha[: last + 1, : last + 1],
        truncation_error=float(np.abs(recursion.a[last]).sum() * powers[last - 1]),
        small_divisor=small_divisor,
    )


class _Recursion:
    """The coefficients found so far. The expansion parameter ε is the steepness itself (their eq. 14)."""

    def __init__(self, theta: float, depth: float, capillarity: float, order: int) -> None:
        size = order + 3  # a free mode is fixed two orders above its own
        self.m, self.n, self.capillarity = math.sin(theta), math.cos(theta), capillarity
        self.p, self.q = np.meshgrid(np.arange(size), np.arange(size), indexing="ij")
        self.alpha = np.hypot(self.m * self.p, self.n * self.q)
        self.tanh = np.ones_like(self.alpha) if math.isinf(depth) else np.tanh(self.alpha * depth)
        self.restoring = 1 + capillarity * self.alpha**2

        phases = np.outer((np.arange(size) + 0.5) * np.pi / size, np.arange(size))
        self.cos, self.sin = np.cos(phases), np.sin(phases)
        self.projection = np.where(self.p == 0, 1, 2) * np.where(self.q == 0, 1, 2) / size**2

        self.a, self.b = np.zeros((2, size, size, size))
        self.omega, self.bernoulli = np.zeros((2, size))
        self.omega[0] = math.sqrt(self.restoring[1, 1] * self.tanh[1, 1])
        self.a[1, 1, 1], self.b[1, 1, 1] = 1, self.omega[0] / self.tanh[1, 1]

        self.forced = self.omega[0] * self.p
        self.divisor = self.restoring * self.alpha * self.tanh - self.forced**2
        self.harmonics = (self.p > 0) & ((self.p != 1) | (self.q != 1))
        self.detuning = np.where(self.harmonics, self.divisor / np.where(self.p > 0, self.forced, 1) ** 2, np.inf)
        self.resonant = np.abs(self.detuning) < _EXACT_DETUNING

    def advance(self, order: int) -> Booleans:
        """Solve one order (their eq. 25). Gives the modes that have no solution: forced at exact resonance."""
        kinematic, dynamic = self._forcing(order)
        divisor = np.where(self.harmonics & ~self.resonant, self.divisor, np.inf)
        solvability = self._solvability(kinematic, dynamic)
        a = solvability / divisor
        b = (self.restoring * kinematic + self.forced * dynamic) / divisor
        a[0, 1:] = dynamic[0, 1:] / self.restoring[0, 1:]
        b[self.resonant] = -dynamic[self.resonant] / self.forced[self.resonant]
        self.bernoulli[order] = -dynamic[0, 0]  # keeps the mean level at zero
        if order % 2:
            omega, tanh = self.omega[0], self.tanh[1, 1]
            self.omega[order - 1] = -solvability[1, 1] / (2 * omega)
            a[1, 1] = -a.sum()  # crest to trough stays twice the steepness
            b[1, 1] = (kinematic[1, 1] + self.omega[order - 1] + omega * a[1, 1]) / tanh
        self.a[order], self.b[order] = a, b
        return self.resonant & (np.abs(solvability) > _ROUNDING * np.abs(solvability).max())

    def settle_free_modes(self, order: int, unforced: Booleans) -> None:
        """Fix the amplitude of each resonant mode that nothing forces, as in a standing wave on deep water.

        It must be such that the mode is not forced two orders higher either. That forcing is linear in the amplitude.
        """
        for p, q in np.argwhere(self.resonant & unforced & self._modes(order)):
            forcing = []
            for _ in range(2):
                self.advance(order + 1)
                forcing.append(self._solvability(*self._forcing(order + 2))[p, q])
                self._add_free_wave(order, p, q, 1.0)
            slope = forcing[1] - forcing[0]
            self._add_free_wave(order, p, q, -2 - (forcing[0] / slope if slope else 0))

    def small_divisor(self, order: int, steepness: float, unsolvable: Booleans) -> SmallDivisor | None:
        """The nearly resonant mode, if any, whose term is over half the largest of the order below."""
        growth = np.abs(self.a[order]) * steepness / np.abs(self.a[order - 1]).max()
        divided = (np.abs(self.detuning) < SMALL_DETUNING) & ~self.resonant
        growth = np.where(unsolvable, np.inf, growth * divided)
        p, q = np.unravel_index(growth.argmax(), growth.shape)
        return SmallDivisor(order, int(p), int(q), float(self.detuning[p, q])) if growth[p, q] > 0.5 else None

    def _add_free_wave(self, order: int, p: int, q: int, amplitude: float) -> None:
        # An odd mode adds to the height, which the first harmonic gives back.
        for mode, share in [((p, q), amplitude), ((1, 1), -amplitude * (order % 2))]:
            self.a[order][mode] += share
            self.b[order][mode] += share * self.restoring[mode] / self.forced[mode]

    def _solvability(self, kinematic: Floats, dynamic: Floats) -> Floats:
        return self.alpha * self.tanh * dynamic + self.forced * kinematic

    def _modes(self, order: int) -> Booleans:
        return (self.p <= order) & (self.q <= order) & ((self.p - order) % 2 == 0) & ((self.q - order) % 2 == 0)

    def _forcing(self, order: int) -> tuple[Floats, Floats]:
        """The right-hand sides A and B of their eqs. 16 and 18, mode by mode, less the unknown frequency term."""
        self.a[order:], self.b[order:], self.omega[order - 1 :] = 0, 0, 0
        a, b, omega = self.a[: order + 1], self.b[: order + 1], self.omega[: order + 1, None, None]
        cos, sin, m, n = self.cos, self.sin, self.m, self.n

        eta = cos @ a @ cos.T
        eta_phase, eta_y = sin @ (-self.p * a) @ cos.T, cos @ (-n * self.q * a) @ sin.T
        phi_phase = self._at_surface(eta, cos, self.p * b, cos, derivative=0)
        v = self._at_surface(eta, sin, -n * self.q * b, sin, derivative=0)
        w = self._at_surface(eta, sin, b, cos, derivative=1)
        u, eta_x = m * phi_phase, m * eta_phase

        kinematic = product(u, eta_x) + product(v, eta_y) - w - product(omega, eta_phase)
        dynamic = product(omega, phi_phase) - (product(u, u) + product(v, v) + product(w, w)) / 2
        if self.capillarity:
            dynamic += self.capillarity * self._curvature(a, eta_x, eta_y)
        weights = self.projection * self._modes(order)
        return weights * (sin.T @ kinematic[order] @ cos), weights * (cos.T @ dynamic[order] @ cos)

    def _at_surface(self, eta: Floats, along: Floats, amplitudes: Floats, across: Floats, derivative: int) -> Floats:
        """A vertical derivative of a harmonic function on z = η, by Horner's rule on its Taylor series about z = 0."""
        result = np.zeros_like(eta)
        for term in reversed(range(len(eta) - 1)):
            result = product(eta, result) / (term + 1)
            count = term + derivative
            result += along @ (amplitudes * self.alpha**count * self.tanh ** (count % 2)) @ across.T
        return result

    def _curvature(self, a: Floats, eta_x: Floats, eta_y: Floats) -> Floats:
        """τ of their eq. 2."""
        kx, ky = self.m * self.p, self.n * self.q
        eta_xx, eta_yy = self.cos @ (-(kx**2) * a) @ self.cos.T, self.cos @ (-(ky**2) * a) @ self.cos.T
        eta_xy = self.sin @ (kx * ky * a) @ self.sin.T
        xx, yy, xy = product(eta_x, eta_x), product(eta_y, eta_y), product(eta_x, eta_y)
        numerator = eta_xx + eta_yy + product(eta_xx, yy) + product(eta_yy, xx) - 2 * product(eta_xy, xy)
        return product(numerator, binomial(xx + yy, -1.5))
