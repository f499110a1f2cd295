"""The extent and fineness of the grid."""

import math

import numpy as np

from tertiary.arrays import Floats
from tertiary.coupling.grid import Grid
from tertiary.errors import InputError
from tertiary.sea import Sea
from tertiary.solver.frame import WaveFrame
from tertiary.solver.settings import Settings
from tertiary.theory.dispersion import group_velocity, wavenumber

MAX_GRID_POINTS = 20_000_000
UPWAVE_WAVELENGTHS = 10
_DOWNWAVE_WAVELENGTHS = 2
_POINTS_PER_SHORTEST, _POINTS_PER_PEAK = 6, 12


def wavelength(period: float, settings: Settings) -> float:
    return float(2 * np.pi / wavenumber(2 * np.pi / period, settings.water_depth, settings.gravity))


def shortest_wavelength(sea: Sea, settings: Settings) -> float:
    return wavelength(1 / sea.frequency_hz[-1], settings)


def upwave_distance(sea: Sea, settings: Settings) -> float:
    """As given; or c_g t / 2, how far the first reflection gets in a train of duration t; or ten peak wavelengths."""
    if settings.upwave is not None:
        return float(settings.upwave)
    if settings.duration is not None:
        speed = group_velocity(2 * np.pi / sea.peak_period, settings.water_depth, settings.gravity)
        return float(speed * settings.duration / 2)
    return UPWAVE_WAVELENGTHS * wavelength(sea.peak_period, settings)


def fresnel_width(sea: Sea, settings: Settings) -> float:
    """√(λ · upwave): how far sideways a change of the envelope spreads on its way to the hull."""
    return math.sqrt(wavelength(sea.peak_period, settings) * upwave_distance(sea, settings))


def choose_grid(frame: WaveFrame, panels: Floats, gauges: dict[str, Floats], sea: Sea, settings: Settings) -> Grid:
    """The grid for a hull with these panel corners and gauges, all in wave axes.

    Refuses one that does not hold them.
    """
    peak, shortest = wavelength(sea.peak_period, settings), shortest_wavelength(sea, settings)
    upwave = upwave_distance(sea, settings)
    if settings.points_per_wavelength is None:
        step = min(shortest / _POINTS_PER_SHORTEST, peak / _POINTS_PER_PEAK)
    else:
        step = shortest / settings.points_per_wavelength

    front = -frame.half_extent[0]
    reach = float(np.abs(panels[:, 1]).max())
    half_width = settings.half_width or max(
        [reach + max(1.5 * fresnel_width(sea, settings), 0.4 * upwave, 2 * peak)]
        + [abs(y) + peak for _, y in gauges.values()]
    )
    heading = f"waves towards {sea.direction_deg:g}°"
    if half_width <= reach:
        raise InputError(
            f"The domain does not hold the hull: `half_width` is {half_width:g} m, and across {heading} the hull "
            f"reaches {reach:.4g} m from its centre. Increase `half_width`, or leave it out."
        )
    if upwave < (jut := front - panels[:, 0].min()):
        raise InputError(
            f"The domain does not hold the hull: `upwave` is {upwave:g} m, and under water the hull juts {jut:.4g} m "
            f"into {heading}. Increase `upwave`."
        )
    for name, (x, y) in gauges.items():
        if abs(y) > half_width or x < front - upwave:
            key, needed = ("half_width", abs(y)) if abs(y) > half_width else ("upwave", front - x)
            raise InputError(
                f"Gauge {name!r} is outside the domain in {heading}. Move it, or set `{key}` to more than {needed:.4g} "
                "m."
            )

    step = min(step, upwave)
    end = max([panels[:, 0].max() + _DOWNWAVE_WAVELENGTHS * peak] + [x + 3 * step for x, _ in gauges.values()])
    count = (end - front + upwave) / step * 2 * half_width / step
    if count > MAX_GRID_POINTS:
        raise InputError(
            f"The grid would have {count:.3g} points ({end - front + upwave:.4g} by {2 * half_width:.4g} m in steps of "
            f"{step:.3g} m), and the limit is {MAX_GRID_POINTS:,}. Reduce `upwave` (or `duration`) or `half_width`, "
            "bring far gauges nearer, or leave out the shortest waves with `band_hz`."
        )
    return Grid.covering(front=front, upwave=upwave, end=end, half_width=float(half_width), step=step)
