"""A sea's energy over frequency and direction."""

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, PowerNorm

from tertiary.arrays import Floats
from tertiary.design.outcome import outcomes_of
from tertiary.errors import InputError
from tertiary.plots.choice import one_wave, require_result
from tertiary.plots.polar import finish_polar, polar_or_new
from tertiary.plots.style import add_scale, plain

_SECTOR, _SPOKES = 5, 45  # degrees
_WIDEST_RAY = 45.0  # a wider gap between rays holds no waves
_COLOURS = ListedColormap(np.vstack([[1, 1, 1, 1], colormaps["YlGnBu"](np.linspace(0.05, 1, 31))]))


def plot_sea(result: xr.Dataset, ax: Axes | None = None, *, wave: str | None = None) -> Axes:
    """The directional spectrum of a spread sea, with the hull at the centre.

    It covers the frequencies of the tertiary solve.

    Parameters
    ----------
    result
        What `solve`, `run_case` or `open_result` returned.
    ax
        Polar axes. By default a new pyplot figure is made.
    wave
        The wave's name. The default is the worst spread sea.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    require_result(result)
    if wave is None and "wave" in result.dims:
        spread = np.array([each.sea.is_spread for each in outcomes_of(result)])
        if spread.any():
            result = result.isel(wave=spread)
    own = one_wave(result, wave)
    (outcome,) = outcomes_of(own)
    if not (outcome.sea.is_spread and outcome.is_sea_state):
        raise InputError(
            f"The wave {outcome.name!r} is no spread sea, so it has no directional spectrum. `plot_spectra` draws a "
            "long-crested one."
        )
    ax = polar_or_new(ax)
    frequency, width = own["frequency"].values, own["bin_width"].values
    angles = np.arange(0, 361, _SECTOR) - _SECTOR / 2
    variance = own["directional_amplitude"].values ** 2 / 2 @ _sector_shares(own["ray_direction_deg"].values, angles)
    density = variance / width[:, None] / _SECTOR
    edges = np.append(0, np.cumsum(width))
    edges += np.mean(frequency - edges[1:] + width / 2)
    norm = PowerNorm(0.5, 0, density.max())  # weak systems show beside a sharp swell
    mesh = ax.pcolormesh(np.radians(angles), edges, density, cmap=_COLOURS, norm=norm, rasterized=True, zorder=0)
    add_scale(ax, mesh, "spectral density (m²/Hz/°)", gap=0.2)
    clear_deg = _clearest_direction(variance.sum(axis=0))
    return finish_polar(ax, outcome.places, plain(outcome.name, 44), 1.05 * edges[-1], "Hz", clear_deg)


def _clearest_direction(by_sector: Floats) -> float:
    """Midway between the two spokes where the sea is weakest, so that labels there hide nothing."""
    count = len(by_sector)
    smoothed = np.convolve(np.tile(by_sector, 3), np.hanning(count // 3 + 1), "same")[count : 2 * count]
    return (smoothed.argmin() * _SECTOR // _SPOKES + 0.5) * _SPOKES


def _sector_shares(rays: Floats, edges: Floats) -> Floats:
    """(rays, sectors): each ray reaches half way to its neighbours."""
    gaps = np.diff(rays, prepend=rays[-1] - 360, append=rays[0] + 360)
    before, after = (
        np.where(own > _WIDEST_RAY, other, own) for own, other in ((gaps[:-1], gaps[1:]), (gaps[1:], gaps[:-1]))
    )
    before, after = (np.where(each > _WIDEST_RAY, _SECTOR, each) / 2 for each in (before, after))
    start, width = ((rays - before - edges[0]) % 360 + edges[0])[:, None], (before + after)[:, None]
    return sum(np.diff(np.clip((edges + turn - start) / width, 0, 1), axis=1) for turn in (0, 360))  # type: ignore[return-value]
