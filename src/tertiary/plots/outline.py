"""The waterline as a shape. Points in plan are complex numbers, x + iy."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.plots.style import plain

_GAP_COLOUR = "#3C8DBC"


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


def name_bodies(ax: Axes, wave: xr.Dataset, points: Complexes) -> None:
    """Write the names of several bodies along them. `points` are the stations, in the picture's axes."""
    bodies = wave["waterline_body"].values
    names = list(dict.fromkeys(bodies))
    if len(names) == 1:
        return
    for name in names:
        own = points[bodies == name]
        middle = middle_of(own)
        # Squaring doubles each angle, so the two ends of the long axis add up.
        turn = np.angle(np.sum((own - middle) ** 2), deg=True) / 2
        if turn < -80:  # upright names all read from below
            turn += 180
        place = {"ha": "center", "va": "center", "rotation": turn, "clip_on": True}
        ax.text(middle.real, middle.imag, plain(name, 18), **place, size="small", parse_math=False, usetex=False)


def middle_of(points: Complexes) -> complex:
    """Of the rectangle round them."""
    return complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2


def draw_gaps(ax: Axes, wave: xr.Dataset, *, along_waves: bool = False) -> None:
    """Hatch the water between bodies that lie close. A result has NaN between the outlines of its gaps."""
    if "gap_outline_x" not in wave:
        return
    corners = wave["gap_outline_x"].values + 1j * wave["gap_outline_y"].values
    if along_waves:
        corners = in_wave_axes(wave, corners)
    pieces = [piece[np.isfinite(piece)] for piece in np.split(corners, np.flatnonzero(np.isnan(corners)))]
    if outlines := [Path(pairs(np.append(piece, piece[0])), closed=True) for piece in pieces if len(piece)]:
        damping = wave["gap_damping"].item()
        label = f"gap, damping {damping:g}" if damping else "gap, undamped"
        path = Path.make_compound_path(*outlines)
        ax.add_patch(PathPatch(path, facecolor="#E3F1FA", edgecolor=_GAP_COLOUR, hatch="/////", lw=0, label=label))
