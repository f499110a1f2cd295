"""The waterline as a shape. Points in plan are complex numbers, x + iy."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from tertiary.arrays import Complexes, Floats, Integers


def stations(wave: xr.Dataset) -> Complexes:
    return wave["waterline_x"].values + 1j * wave["waterline_y"].values


def closed_rings(wave: xr.Dataset) -> list[Integers]:
    """The stations of each ring, the first repeated at the end."""
    ring = wave["waterline_ring"].values
    return [np.append(own, own[0]) for own in (np.flatnonzero(ring == number) for number in np.unique(ring))]


def heading(wave: xr.Dataset) -> complex:
    return complex(np.exp(1j * np.radians(wave["direction_deg"].item())))


def in_wave_axes(wave: xr.Dataset, points: Complexes) -> Complexes:
    return (points - complex(wave["origin_x"].item(), wave["origin_y"].item())) / heading(wave)


def pairs(points: Complexes) -> Floats:
    return np.column_stack([points.real, points.imag])


def draw_hull(ax: Axes, rings: list[Complexes], face: str, edge: str) -> None:
    """A moonpool's ring runs the other way round, so it stays open."""
    path = Path.make_compound_path(*(Path(pairs(ring), closed=True) for ring in rings))
    ax.add_patch(PathPatch(path, facecolor=face, edgecolor=edge, linewidth=0.8, zorder=2))
