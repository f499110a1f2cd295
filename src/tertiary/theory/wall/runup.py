"""Crest and trough at a long vertical wall, in metres, from the incident wave's height, period and angle."""

import math
import warnings
from dataclasses import dataclass

import numpy as np

from tertiary import checks
from tertiary.errors import InputError, Notice, TertiaryWarning
from tertiary.theory.dispersion import angular_frequency, group_velocity, wavenumber
from tertiary.theory.wall import arguments
from tertiary.theory.wall.recursion import Solution, solve_series
from tertiary.theory.wall.short_crested import BREAKING_STEEPNESS, series_notices

MACH_STEM_ANGLE = math.radians(60)  # Kimmoun, Branger & Kharif (1999), section 4.2
DIVERGED = 0.5  # a last term this large, against the steepness, leaves no figure worth giving


@dataclass(frozen=True)
class WallRunup:
    """The water at a wall, as `wall_runup` gives it.

    Parameters
    ----------
    crest, trough
        In metres above the mean level, so the trough is negative.
    wavelength
        That of each wave train (m).
    steepness, depth, capillarity
        The arguments of the same wave as a `ShortCrestedWave`.
    order, notices
        The order reached and the limits met, as for a `ShortCrestedWave`.
    """

    crest: float
    trough: float
    wavelength: float
    steepness: float
    depth: float
    capillarity: float
    order: int
    notices: tuple[Notice, ...]


def wall_runup(
    height: float,
    period: float,
    angle: float = 0.0,
    water_depth: float = math.inf,
    *,
    order: int = 7,
    kinematic_surface_tension: float = 0.0,
    g: float = 9.81,
) -> WallRunup:
    """Crest and trough of a regular wave that a long wall reflects whole.

    The height from trough to crest at the wall is taken as twice the incident one.

    Parameters
    ----------
    height, period
        Of the incident wave, in m and s.
    angle
        In radians from the wall's normal: 0 is head on.
    water_depth, g
        The depth (m), which may be `math.inf`, and gravity (m/s²).
    order
        The highest power of the steepness to keep, from 1 to 25.
    kinematic_surface_tension
        T/ρ in m³/s², which is 74e-6 for clean water.

    Returns
    -------
    WallRunup
        The crest, the trough and the nonlinear wavelength.

    References
    ----------
    Kimmoun, Branger and Kharif (1999), On short-crested waves: experimental and analytical investigations.
    """
    height, omega, tension, g = _checked_wave(height, period, kinematic_surface_tension, g)
    angle, water_depth = arguments.angle("angle", angle), arguments.depth("water_depth", water_depth)
    k, solution = _solve_wavenumber(height, omega, angle, water_depth, tension, g, arguments.order(order))

    notices = series_notices(solution, k * height, k * water_depth)
    if angle > MACH_STEM_ANGLE + 1e-9:
        message = (
            f"The waves meet the wall at {math.degrees(angle):.0f}° from its normal. Beyond 60° a Mach stem grows "
            "along a real wall, which this solution leaves out: take the result as a guide only."
        )
        notices += (Notice("mach_stem", message),)
    for notice in notices:
        warnings.warn(notice.message, TertiaryWarning, stacklevel=2)

    harmonics = solution.elevation.sum(axis=1) / k
    return WallRunup(
        crest=float(harmonics.sum()),
        trough=float(harmonics[::2].sum() - harmonics[1::2].sum()),
        wavelength=2 * math.pi / k,
        steepness=k * height,
        depth=k * water_depth,
        capillarity=tension * k**2 / g,
        order=solution.order,
        notices=notices,
    )


def deep_water_wavelength(
    height: float, period: float, *, kinematic_surface_tension: float = 0.0, g: float = 9.81
) -> float:
    """The wavelength of one wave train in deep water, before it meets the wall.

    It solves ω² = gk (1 + a²k²) + (T/ρ) k³, with a half the height.

    Parameters
    ----------
    height, period, kinematic_surface_tension, g
        As for `wall_runup`.

    Returns
    -------
    float
        The wavelength in metres.

    References
    ----------
    Kimmoun, Branger and Kharif (1999), On short-crested waves: experimental and analytical investigations, eq. 32.
    """
    height, omega, tension, g = _checked_wave(height, period, kinematic_surface_tension, g)
    linear_k = omega**2 / g
    # The one real root of cubic × s³ + s = 1, in a form that keeps its digits as the cubic term vanishes.
    root = math.sqrt(3 * (height**2 / 4 + tension / g)) * linear_k
    shrinking = 2 * math.sinh(math.asinh(1.5 * root) / 3) / root if root else 1.0
    return 2 * math.pi / (shrinking * linear_k)


def _checked_wave(height: float, period: float, tension: float, g: float) -> tuple[float, float, float, float]:
    return (
        arguments.one_number(checks.not_negative, "height", height),
        2 * math.pi / arguments.one_number(checks.positive, "period", period),
        arguments.one_number(checks.not_negative, "kinematic_surface_tension", tension),
        arguments.one_number(checks.positive, "g", g),
    )


def _solve_wavenumber(
    height: float, omega: float, angle: float, water_depth: float, tension: float, g: float, order: int
) -> tuple[float, Solution]:
    """The wavenumber at which the series has the frequency `omega`, by secants on log ω against log k."""
    from scipy.optimize import brentq

    gravity_k = float(wavenumber(omega, water_depth, g))
    k = gravity_k * brentq(
        lambda share: angular_frequency(share * gravity_k, water_depth, g + tension * (share * gravity_k) ** 2) - omega,
        0,
        2,
    )
    limit = BREAKING_STEEPNESS * math.tanh(k * water_depth) / k
    slope, previous = float(group_velocity(omega, water_depth, g)) * gravity_k / omega, None
    attempts = 30 if height < 2 * limit else 0  # far past breaking, any root would be an accident of the truncation
    for _ in range(attempts):
        solution = solve_series(k * height, angle, k * water_depth, tension * k**2 / g, order)
        if solution.small_divisor and solution.small_divisor.order < order:
            order, previous = solution.small_divisor.order, None  # never back up, or the iteration could cycle
        if not solution.omega > 0:
            break
        misfit = math.log(solution.omega * math.sqrt(g * k) / omega)
        if abs(misfit) < 1e-12:
            if solution.order > 1 and solution.truncation_error > DIVERGED:
                break
            return k, solution
        if previous:
            slope = max((misfit - previous[1]) / math.log(k / previous[0]), 0.1)
        previous = k, misfit
        k *= math.exp(np.clip(-misfit / slope, -0.2, 0.2))
    raise InputError(
        f"The series diverges for a wave of height {height:g} m and period {2 * math.pi / omega:g} s at this wall: "
        f"the wave is too steep, or the water too shallow. Such waves break at an incident height near {limit:.3g} m. "
        "Lower the height."
    )
