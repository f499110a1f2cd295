"""A short-crested wave in the scaling of Kimmoun, Branger & Kharif (1999): k = g = 1."""

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import Notice, TertiaryWarning
from tertiary.theory.dispersion import depth_profile
from tertiary.theory.wall import arguments
from tertiary.theory.wall.recursion import Solution, solve_series

BREAKING_STEEPNESS = 0.6
LARGEST_LAST_TERM = 0.05


class ShortCrestedWave:
    """A regular wave and its reflection at the wall y = 0, as a perturbation series about a mean level of zero.

    Lengths are in units of 1/k and times of 1/√(gk). The pattern travels along +x, with a crest at x = y = t = 0.

    Parameters
    ----------
    steepness
        k times half the height from trough to crest at the wall. Each wave train has about half of it.
    theta
        The angle in radians from the wall's normal to the waves; 0 gives a standing wave.
    depth
        k times the mean depth.
    capillarity
        T k² / ρg, with T the surface tension.
    order
        The highest power of the steepness to keep, from 1 to 25.

    Attributes
    ----------
    omega
        The angular frequency.
    order
        The order reached, which is below the one asked for if a small divisor stopped the series.
    small_divisor
        That divisor's `order`, mode `p`, `q` and `detuning`, or None.
    truncation_error
        A bound on the last term of the elevation, over the steepness.
    bernoulli_constant
        The value of η + ∂φ/∂t + ½|∇φ|² − capillarity × curvature on the surface.
    notices
        The limits that this wave meets. Each is also given as a `TertiaryWarning`.

    References
    ----------
    Kimmoun, Branger and Kharif (1999), On short-crested waves: experimental and analytical investigations.
    """

    def __init__(
        self, steepness: float, theta: float, depth: float = math.inf, capillarity: float = 0, order: int = 7
    ) -> None:
        self.steepness = arguments.one_number(checks.not_negative, "steepness", steepness)
        self.theta = arguments.angle("theta", theta)
        self.depth = arguments.depth("depth", depth)
        self.capillarity = arguments.one_number(checks.not_negative, "capillarity", capillarity)
        solution = solve_series(self.steepness, self.theta, self.depth, self.capillarity, arguments.order(order))
        self._solution = solution
        self.omega = solution.omega
        self.order = solution.order
        self.small_divisor = solution.small_divisor
        self.truncation_error = solution.truncation_error
        self.bernoulli_constant = solution.bernoulli_constant
        self.notices = series_notices(solution, self.steepness, self.depth)
        for notice in self.notices:
            warnings.warn(notice.message, TertiaryWarning, stacklevel=2)

    def __repr__(self) -> str:
        return (
            f"ShortCrestedWave(steepness={self.steepness:g}, theta={self.theta:g}, depth={self.depth:g}, "
            f"capillarity={self.capillarity:g}, order={self.order})"
        )

    def elevation(self, x: ArrayLike, y: ArrayLike, t: ArrayLike = 0) -> Floats:
        """η at `x` along the wall, `y` from it and time `t`. The arguments broadcast."""
        along, across = self._phases(x, y, t)
        amplitudes = self._solution.elevation
        result = np.zeros(np.broadcast_shapes(along.shape, across.shape))
        for p, q in np.argwhere(amplitudes):
            result += amplitudes[p, q] * np.cos(p * along) * np.cos(q * across)
        return result[()]

    def potential(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike = 0) -> Floats:
        """φ at the height `z` above the mean level. It has no meaning outside the water."""
        along, across = self._phases(x, y, t)
        amplitudes = self._solution.potential
        result = np.zeros(np.broadcast_shapes(along.shape, across.shape, np.shape(z)))
        for p, q in np.argwhere(amplitudes):
            profile, _ = depth_profile(self._solution.wavenumber[p, q], z, self.depth)
            result += amplitudes[p, q] * np.sin(p * along) * np.cos(q * across) * profile
        return result[()]

    def velocity(self, x: ArrayLike, y: ArrayLike, z: ArrayLike, t: ArrayLike = 0) -> Floats:
        """∇φ, with the components (u, v, w) on the first axis."""
        along, across = self._phases(x, y, t)
        amplitudes, m, n = self._solution.potential, math.sin(self.theta), math.cos(self.theta)
        result = np.zeros((3, *np.broadcast_shapes(along.shape, across.shape, np.shape(z))))
        for p, q in np.argwhere(amplitudes):
            profile, slope = depth_profile(self._solution.wavenumber[p, q], z, self.depth)
            sine, cosine = amplitudes[p, q] * np.sin(p * along), amplitudes[p, q] * np.cos(p * along)
            result[0] += m * p * cosine * np.cos(q * across) * profile
            result[1] -= n * q * sine * np.sin(q * across) * profile
            result[2] += sine * np.cos(q * across) * slope
        return result

    def _phases(self, x: ArrayLike, y: ArrayLike, t: ArrayLike) -> tuple[Floats, Floats]:
        along = math.sin(self.theta) * checks.finite("x", x) - self.omega * checks.finite("t", t)
        return along, math.cos(self.theta) * checks.finite("y", y)


def series_notices(solution: Solution, steepness: float, depth: float) -> tuple[Notice, ...]:
    """The limits of the series that a solution meets."""
    notices = []
    if divisor := solution.small_divisor:
        remedy = "Lower the steepness or change the angle"
        if divisor.p == divisor.q:
            remedy = "Lower the steepness: the water is too shallow, or surface tension too strong, for this one"
        message = (
            f"Small divisor at order {divisor.order}: the harmonic cos {divisor.p}X cos {divisor.q}Y is almost a free "
            f"wave (detuning {divisor.detuning:.2g}), so the series stops at order {solution.order}. {remedy}."
        )
        notices.append(Notice("small_divisor", message))
    if solution.order >= 3 and solution.truncation_error > LARGEST_LAST_TERM:
        message = (
            f"The series has not settled: its term of order {solution.order} is {solution.truncation_error:.0%} of the "
            "steepness. Lower the steepness, or compare with other orders."
        )
        notices.append(Notice("series_not_settled", message))
    if steepness > (limit := BREAKING_STEEPNESS * math.tanh(depth)):
        message = (
            f"The steepness at the wall is {steepness:.3g}, and the wave breaks near {limit:.2g}. "
            "The series knows no breaking: use it for lower waves."
        )
        notices.append(Notice("breaking", message))
    return tuple(notices)
