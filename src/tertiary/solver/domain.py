"""The extent and fineness of the grids."""

import math

import numpy as np

from tertiary.arrays import Floats
from tertiary.coupling.grid import Grid
from tertiary.coupling.sector import Sector
from tertiary.errors import InputError
from tertiary.hull import Hull
from tertiary.sea import Sea
from tertiary.solver.directions import fans_of, lens_weights, narrowest_spread
from tertiary.solver.frame import WaveFrame
from tertiary.solver.frequencies import breadth_of
from tertiary.solver.settings import Settings
from tertiary.theory.dispersion import group_velocity, wavenumber

MAX_GRID_POINTS = 20_000_000
UPWAVE_WAVELENGTHS = 10
_FANNED_OUT = 2.2  # hull diameters by which the reflections have spread sideways where the lens ends
_NARROWEST_SETTLED = math.radians(5.5)
_MAP_WAVELENGTHS = 2  # of water behind the hull; in a spread sea, all round it
_POINTS_PER_SHORTEST, _POINTS_PER_PEAK = 6, 12
_LENS_COARSENING = 2.0  # the envelopes of a spread sea need not carry its waves, but must show the hull:
_STEPS_PER_DIAMETER, _STEPS_PER_BREADTH = 14, 4


def wavelength(period: float, settings: Settings) -> float:
    return float(2 * np.pi / wavenumber(2 * np.pi / period, settings.water_depth, settings.gravity))


def shortest_wavelength(sea: Sea, settings: Settings) -> float:
    return wavelength(1 / sea.frequency_hz[-1], settings)


def _wavenumbers(sea: Sea, settings: Settings) -> Floats:
    return wavenumber(sea.omega, settings.water_depth, settings.gravity)


def lens_wavelength(sea: Sea, settings: Settings) -> float:
    """The wavelength that sizes the domain. In a spread sea it is that of the steep waves, which make the lens: a
    swell may hold the peak, and be ten times as long."""
    if sea.long_crested:
        return wavelength(sea.peak_period, settings)
    k = _wavenumbers(sea, settings)
    return float(2 * np.pi / (lens_weights(sea, k) @ k))


def upwave_distance(sea: Sea, settings: Settings, hull: Hull) -> float:
    """As given; or c_g t / 2, how far the first reflection gets in a train of duration t; or ten wavelengths,
    and in a spread sea as much more as the answer needs to settle."""
    if settings.upwave is not None:
        return float(settings.upwave)
    if settings.duration is not None:
        speed = group_velocity(2 * np.pi / sea.peak_period, settings.water_depth, settings.gravity)
        return float(speed * settings.duration / 2)
    least = UPWAVE_WAVELENGTHS * lens_wavelength(sea, settings)
    if sea.long_crested:
        return least
    size = max(hull.waterline.diameter, lens_wavelength(sea, settings))
    return max(least, _FANNED_OUT * size / max(narrowest_spread(sea, _wavenumbers(sea, settings)), _NARROWEST_SETTLED))


def upwave_settles(sea: Sea, settings: Settings) -> bool:
    """Whether the automatic `upwave` is as good as any longer one."""
    return not sea.long_crested and narrowest_spread(sea, _wavenumbers(sea, settings)) >= _NARROWEST_SETTLED


def fresnel_width(sea: Sea, settings: Settings, hull: Hull) -> float:
    """√(λ · upwave): how far sideways a change of the envelope spreads on its way to the hull."""
    return math.sqrt(lens_wavelength(sea, settings) * upwave_distance(sea, settings, hull))


def choose_grids(
    frame: WaveFrame, hull: Hull, gauges: dict[str, Floats], sea: Sea, settings: Settings
) -> tuple[Grid, tuple[Sector, ...]]:
    """The grid that carries the waves, in `frame`, and the sectors in which the envelopes are marched.

    A long-crested sea has one grid for both. `gauges` are in the hull's axes.
    """
    peak, shortest = wavelength(sea.peak_period, settings), shortest_wavelength(sea, settings)
    upwave, fresnel = upwave_distance(sea, settings, hull), fresnel_width(sea, settings, hull)
    automatic = min(shortest / _POINTS_PER_SHORTEST, peak / _POINTS_PER_PEAK)
    step = automatic if settings.points_per_wavelength is None else shortest / settings.points_per_wavelength

    if sea.long_crested:
        room = max(1.5 * fresnel, 0.4 * upwave, 2 * peak)
        grid = _grid(frame, hull, gauges, peak, step, upwave, room, settings.half_width)
        return grid, (frame.sector(grid, np.zeros_like(sea.shares), sea.shares),)

    waterline, sectors = hull.waterline, []
    coarsest = min(waterline.diameter / _STEPS_PER_DIAMETER, breadth_of(hull) / _STEPS_PER_BREADTH)
    lens_step = step * max(_LENS_COARSENING, coarsest / automatic)
    scale = max(min(peak, 2 * lens_wavelength(sea, settings)), waterline.diameter / 4)
    for fan in fans_of(sea, _wavenumbers(sea, settings), waterline.diameter, settings.directions):
        own, layer = WaveFrame.facing(fan.heading_deg, waterline), max(0.6 * fresnel, 6 * lens_step)
        room = max(upwave * math.sin(fan.reach) + 0.6 * fresnel, _MAP_WAVELENGTHS * scale)
        grid = _grid(own, hull, gauges, scale, lens_step, upwave, room, settings.half_width, layer)
        sectors.append(own.sector(grid, fan.angle, fan.share))
    margin = _MAP_WAVELENGTHS * scale
    return _grid(frame, hull, {}, scale, step, margin + _jut(frame, hull), margin, None), tuple(sectors)


def _jut(frame: WaveFrame, hull: Hull) -> float:
    return float(-frame.half_extent[0] - frame.locate(hull.panels.vertices)[:, 0].min())


def _grid(
    frame: WaveFrame,
    hull: Hull,
    gauges: dict[str, Floats],
    scale: float,
    step: float,
    upwave: float,
    room: float,
    half_width: float | None,
    absorbing: float = 0.0,
) -> Grid:
    """With `room` (m) on each side of the hull, unless there is a `half_width`, and then the `absorbing` layer.

    `scale` is the wavelength that sets the margins. Refuses a grid that does not hold the hull and the gauges.
    """
    panels, front = frame.locate(hull.panels.vertices), -frame.half_extent[0]
    places = {name: frame.locate(point[None])[0] for name, point in gauges.items()}
    reach = float(np.abs(panels[:, 1]).max())
    half_width = half_width or max([reach + room] + [abs(y) + scale for _, y in places.values()])
    heading = f"waves towards {frame.direction_deg:.4g}°"
    if half_width <= reach:
        raise InputError(
            f"The domain does not hold the hull: `half_width` is {half_width:g} m, and across {heading} the hull "
            f"reaches {reach:.4g} m from its centre. Increase `half_width`, or leave it out."
        )
    if upwave < (jut := _jut(frame, hull)):
        raise InputError(
            f"The domain does not hold the hull: `upwave` is {upwave:g} m, and under water the hull juts {jut:.4g} m "
            f"into {heading}. Increase `upwave`."
        )
    for name, (x, y) in places.items():
        if abs(y) > half_width or (x < front - upwave and not absorbing):
            key, needed = ("half_width", abs(y)) if abs(y) > half_width else ("upwave", front - x)
            raise InputError(
                f"Gauge {name!r} is outside the domain in {heading}. Move it, or set `{key}` to more than {needed:.4g} "
                "m."
            )

    step, half_width = min(step, upwave), float(half_width + absorbing)
    end = max([panels[:, 0].max() + _MAP_WAVELENGTHS * scale] + [x + 3 * step for x, _ in places.values()])
    count = (end - front + upwave) / step * 2 * half_width / step
    if count > MAX_GRID_POINTS:
        raise InputError(
            f"The grid would have {count:.3g} points ({end - front + upwave:.4g} by {2 * half_width:.4g} m in steps of "
            f"{step:.3g} m), and the limit is {MAX_GRID_POINTS:,}. Reduce `upwave` (or `duration`) or `half_width`, "
            "bring far gauges nearer, or leave out the shortest waves with `band_hz`."
        )
    return Grid.covering(front=front, upwave=upwave, end=end, half_width=half_width, step=step, absorbing=absorbing)
