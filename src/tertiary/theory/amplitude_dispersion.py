"""The third-order dispersion relation of a sea (Madsen & Fuhrman 2012, eqs. 3.70 to 3.73).

    ωₙ = ω₁ₙ (1 + Σₘ aₘ² kₘ² Ωₙₘ) + kₙ·U,      ω₁ₙ² = g kₙ tanh kₙh

The components of a sea lie along the last axis.
"""

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError
from tertiary.theory.dispersion import group_velocity
from tertiary.theory.interaction import mutual_frequency_shift, stokes_frequency_shift
from tertiary.theory.second_order import Wave

_TOLERANCE = 1e-12
_MAX_ITERATIONS = 200


def relative_shift(waves: Wave, amplitude: Floats) -> Floats:
    """δω/ω of each component, from itself and from all the others."""
    shifts = mutual_frequency_shift(waves[..., :, None], waves[..., None, :])
    own = np.eye(shifts.shape[-1], dtype=bool)
    shifts = np.where(own, stokes_frequency_shift(waves)[..., None], shifts)
    return np.sum(shifts * amplitude[..., None, :] ** 2, axis=-1)


def intrinsic_frequency(waves: Wave, amplitude: Floats) -> Floats:
    """The frequency in rad/s of each component, seen from the current."""
    return waves.omega * (1 + relative_shift(waves, amplitude))


def wave_flux(waves: Wave, amplitude: Floats) -> Floats:
    """The mean volume flux (x, y) in m²/s that a flat list of waves carries between trough and crest."""
    return np.array([waves.kx, waves.ky]) @ (waves.g * amplitude**2 / (2 * waves.omega))


def mean_current(waves: Wave, amplitude: Floats, current: Floats | None) -> Floats:
    """`current` in m/s or, for None, the return current that cancels the waves' flux."""
    return -wave_flux(waves, amplitude) / waves.water_depth if current is None else current


def doppler_shift(waves: Wave, current: Floats) -> Floats:
    return waves.kx * current[0] + waves.ky * current[1]


def solve_wavenumbers(linear: Wave, amplitude: Floats, current: Floats | None) -> Wave:
    """The waves whose total frequencies are those of the flat list `linear`."""
    waves = linear
    for _ in range(_MAX_ITERATIONS):
        shift = waves.omega * relative_shift(waves, amplitude)
        shift = shift + doppler_shift(waves, mean_current(waves, amplitude, current))
        # Newton's step, taking the shift as proportional to k: it is so for a current, and for the drift of long waves.
        slope = group_velocity(waves.omega, waves.water_depth, waves.g) + shift / waves.k
        if not (slope > 0).all():
            raise InputError(
                f"The component of {linear.omega[np.argmin(slope)]:.4g} rad/s cannot travel against the current and "
                "the other waves. Leave it out, or weaken them."
            )
        step = (linear.omega - waves.omega - shift) / (slope * waves.k)
        k = waves.k * (1 + np.clip(step, -0.5, 1.0))
        waves = Wave.from_wavenumber(k, waves.direction, waves.water_depth, waves.g)
        if np.abs(step).max() < _TOLERANCE:
            return waves
        if (k < 1e-3 * linear.k).any():
            break
    raise InputError(
        f"The third-order dispersion relation gives no wavenumber for {linear.omega[np.argmax(np.abs(step))]:.4g} "
        "rad/s: the waves are too high for their length or for the depth. Lower the amplitudes."
    )
