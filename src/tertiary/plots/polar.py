"""Pictures over direction, with the hull at the centre. An angle is where the waves travel, in the hull's axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from tertiary.errors import InputError
from tertiary.plots.outline import pairs
from tertiary.results.outcomes import Outcome

_HOLE = 0.24  # of the radius, left to the hull


def polar_or_new(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.subplots(layout="constrained", subplot_kw={"projection": "polar"})[1]
    if ax.name != "polar":
        raise InputError('`ax` must be polar, as from `plt.subplots(subplot_kw={"projection": "polar"})`.')
    return ax


def finish_polar(ax: Axes, wave: Outcome, title: str, radius: float, unit: str, clear_deg: float) -> Axes:
    """The radius is labelled along the direction `clear_deg`."""
    ax.set_ylim(0, radius)
    ax.set_rorigin(-radius * _HOLE / (1 - _HOLE))  # type: ignore[attr-defined]
    ax.set_rlabel_position(clear_deg)  # type: ignore[attr-defined]
    rings = [each for each in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, radius) if 0 < each <= radius]
    ax.set_yticks(
        rings, [f"{each:g}" + f" {unit}" * bool(each == rings[-1]) for each in rings], ha="center", va="center"
    )
    angles = range(0, 360, 45)
    ax.set_xticks(np.radians(angles), [f"{angle}°" + {0: "\n+x", 90: ", +y"}.get(angle, "") for angle in angles])
    ax.tick_params(axis="x", pad=2)
    ax.grid(True, color="#D0D0D0", linewidth=0.6)
    ax.set_xlabel("direction that the waves travel towards")
    ax.set_title(title, fontsize="medium", parse_math=False, usetex=False, y=1.0, pad=24)
    _draw_hull(ax, wave)
    return ax


def _draw_hull(ax: Axes, wave: Outcome) -> None:
    if "waterline_x" not in wave.values:
        return
    points, ring = wave["waterline_x"] + 1j * wave["waterline_y"], wave["waterline_ring"]
    points = points - complex(points.real.min() + points.real.max(), points.imag.min() + points.imag.max()) / 2
    rings = [points[ring == number] for number in np.unique(ring)]
    path = Path.make_compound_path(*(Path(pairs(np.append(own, own[0])), closed=True) for own in rings))
    place = Affine2D().scale(0.45 * _HOLE / np.abs(points).max()).translate(0.5, 0.5) + ax.transAxes
    ax.add_artist(PathPatch(path, facecolor="#D9DCE0", edgecolor="#222222", lw=0.8, transform=place, clip_on=False))
