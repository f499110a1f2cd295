"""The bi-orthogonal decomposition of a section η(x, t): Kimmoun, Branger & Kharif (1999), section 5.2."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.measurements.sinusoid import dominant_frequency, fit_harmonics

_FEWEST_SAMPLES = 8
_WEAKEST_SECOND_MODE = 0.3
_SINUSOIDAL_SHARE = 0.75


@dataclass(frozen=True, eq=False)
class Decomposition:
    """η(xᵢ, tⱼ) = mean[i] + Σₖ weights[k] topos[k, i] chronos[k, j], with falling weights and orthonormal modes.

    A travelling wave has two leading weights that are nearly equal. A standing wave has one.

    Parameters
    ----------
    weights
        The weight of each mode.
    topos, chronos
        The modes in space and in time, one in each row.
    mean
        The mean elevation at each x.
    dx, dt
        The steps in space and time.
    """

    weights: Floats
    topos: Floats
    chronos: Floats
    mean: Floats
    dx: float
    dt: float

    def celerity(self) -> float:
        """The speed along +x of the wave in the two leading modes, in units of `dx` over `dt`.

        It is the shift between the two topos, a quarter of a wavelength, over that between the two chronos, a quarter
        of a period. Both come from fitted sinusoids, so the section need not hold a whole number of waves.
        """
        if not self.weights[1] > _WEAKEST_SECOND_MODE * self.weights[0]:
            raise InputError(
                f"The section has no travelling wave: its leading weights are {self.weights[0]:.3g} and "
                f"{self.weights[1]:.3g}. Take a section along the waves, of at least a wavelength and a period."
            )
        wavenumber, turn_in_space = _rotation("topos", self.topos[:2].T, self.dx)
        frequency, turn_in_time = _rotation("chronos", self.chronos[:2].T, self.dt)
        return turn_in_space * turn_in_time * frequency / wavenumber


def biorthogonal_decomposition(elevation: ArrayLike, dx: float, dt: float) -> Decomposition:
    """Decompose a section of the surface into modes in space and time, about its mean at each x.

    Parameters
    ----------
    elevation
        An array of shape (time, x).
    dx, dt
        Its steps in space and time.

    Returns
    -------
    Decomposition
        The modes, with falling weights.

    References
    ----------
    Kimmoun, Branger and Kharif (1999), On short-crested waves: experimental and analytical investigations, section 5.2.
    """
    elevation = checks.finite("elevation", elevation)
    if elevation.ndim != 2 or min(elevation.shape) < _FEWEST_SAMPLES:
        raise InputError(
            f"elevation must have the shape (time, x), at least {_FEWEST_SAMPLES} each way, not {elevation.shape}."
        )
    dx, dt = float(checks.positive("dx", dx)), float(checks.positive("dt", dt))
    mean = elevation.mean(axis=0)
    chronos, weights, topos = np.linalg.svd(elevation - mean, full_matrices=False)
    return Decomposition(weights, topos, chronos.T, mean, dx, dt)


def _rotation(name: str, pair: Floats, step: float) -> tuple[float, float]:
    """The frequency in cycles at which a pair of modes goes round, and the sense, ±1."""
    frequency = dominant_frequency(pair, step)
    (first, second), misfit = fit_harmonics(step * np.arange(len(pair)), pair, frequency)
    if (share := 1 - misfit.mean()) < _SINUSOIDAL_SHARE:
        raise InputError(
            f"The two leading {name} are not one regular wave: a sinusoid explains {share:.0%} of them. "
            "A celerity needs a section with one dominant wave."
        )
    return frequency, float(np.sign((first.conjugate() * second).imag))
