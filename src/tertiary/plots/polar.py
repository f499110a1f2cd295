"""Pictures over direction, with the hull at the centre. An angle is where the waves travel, in the hull's axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from tertiary.design.places import Places
from tertiary.errors import InputError
from tertiary.plots.outline import middle_of, pairs

_HOLE = 0.24  # of the radius, left to the hull


def polar_or_new(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.subplots(layout="constrained", subplot_kw={"projection": "polar"})[1]
    if ax.name != "polar":
        raise InputError('`ax` must be polar, as from `plt.subplots(subplot_kw={"projection": "polar"})`.')
    return ax


def finish_polar(ax: Axes, places: Places, title: str, radius: float, unit: str, clear_deg: float) -> Axes:
    """The radius is labelled along the direction `clear_deg`."""
    ax.set_ylim(0, radius)
    ax.set_rorigin(-radius * _HOLE / (1 - _HOLE))  # type: ignore[attr-defined]
    ax.set_rlabel_position(clear_deg)  # type: ignore[attr-defined]
    rings = [each for each in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, radius) if 0 < each <= radius]
    labels = [*(f"{each:g}" for each in rings[:-1]), f"{rings[-1]:g} {unit}"]
    ax.set_yticks(rings, labels, ha="center", va="center")
    angles = range(0, 360, 45)
    ax.set_xticks(np.radians(angles), [f"{angle}°" + {0: "\n+x", 90: ", +y"}.get(angle, "") for angle in angles])
    ax.tick_params(axis="x", pad=2)
    ax.grid(True, color="#D0D0D0", linewidth=0.6)
    ax.set_xlabel("direction that the waves travel towards")
    ax.set_title(title, fontsize="medium", parse_math=False, usetex=False, y=1.0, pad=24)
    _draw_hull(ax, places)
    return ax


def _draw_hull(ax: Axes, places: Places) -> None:
    if not len(places.stations):  # of a wave that a batch has not solved
        return
    points, ring = (places.x + 1j * places.y)[places.stations], places.ring
    points = points - middle_of(points)
    rings = [points[ring == number] for number in np.unique(ring)]
    path = Path.make_compound_path(*(Path(pairs(np.append(own, own[0])), closed=True) for own in rings))
    place = Affine2D().scale(0.45 * _HOLE / np.abs(points).max()).translate(0.5, 0.5) + ax.transAxes
    ax.add_artist(PathPatch(path, facecolor="#D9DCE0", edgecolor="#222222", lw=0.8, transform=place, clip_on=False))
