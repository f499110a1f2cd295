"""A quick way to draw an axis.

Matplotlib makes three lines and two texts for every tick, which is over a third of the cost of a small picture. A
`Ruler` takes the same places and labels from the axis, and draws them with one line and one text.
"""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from tertiary.arrays import Floats
from tertiary.plots.style import GRID

# Distances from the edge of the axes, in points.
_TICK_LENGTH, _TICK_LABEL_GAP = 3.5, 7.0
_TITLE_GAP = {"bottom": 20.0, "left": 36.0, "right": 37.0}
_TICK_LABEL: dict[str, dict[str, Any]] = {
    "bottom": {"ha": "center", "va": "top"},
    "left": {"ha": "right", "va": "center_baseline"},
    "right": {"ha": "left", "va": "center_baseline"},
}
_TITLE: dict[str, dict[str, Any]] = {
    "bottom": {"ha": "center", "va": "top"},
    "left": {"ha": "center", "va": "bottom", "rotation": 90, "rotation_mode": "anchor"},
    "right": {"ha": "center", "va": "top", "rotation": 90, "rotation_mode": "anchor"},
}
_BELOW_THE_DATA = 0.5  # matplotlib's own z-order for an axis


def use_rulers(figure: Figure) -> None:
    """Replace each straight axis of a finished picture, those of its colour bars too."""
    for ax in (each for main in figure.axes for each in (main, *main.child_axes)):
        if isinstance(ax, Axes) and ax.name == "rectilinear":
            for axis in (ax.xaxis, ax.yaxis):
                axis.set_visible(False)
                ax.add_artist(Ruler(axis))


class Ruler(Artist):
    """The grid lines, ticks, tick labels and title of one axis."""

    def __init__(self, axis: Axis) -> None:
        super().__init__()
        self.set_zorder(_BELOW_THE_DATA)
        self._axis = axis
        self._side = "bottom" if isinstance(axis, XAxis) else str(axis.get_label_position())

    def draw(self, renderer: RendererBase) -> None:
        axis, settings = self._axis, self._axis.get_tick_params()
        values = np.asarray(axis.get_majorticklocs(), dtype=float)
        labels = np.array(axis.get_major_formatter().format_ticks(list(values)), dtype=str)
        shares = self._shares_of_length(values)
        in_view = (shares > -1e-9) & (shares < 1 + 1e-9)
        shares, labels = shares[in_view], labels[in_view]

        box = axis.axes.bbox
        if settings.get("gridOn"):
            self._lines(renderer, shares, -(box.height if self._side == "bottom" else box.width), GRID)
        self._lines(renderer, shares, _TICK_LENGTH, "black")
        if settings.get(f"label{self._side}", True):
            self._texts(renderer, shares, list(labels), _TICK_LABEL_GAP, size="small", **_TICK_LABEL[self._side])
        # Very small or large values share a power of ten, which the formatter leaves out of their labels.
        factor = axis.get_major_formatter().get_offset()
        title = f"{axis.get_label_text()} × {factor}" if factor else axis.get_label_text()
        self._texts(renderer, np.array([0.5]), [title], _TITLE_GAP[self._side], **_TITLE[self._side])

    def _shares_of_length(self, values: Floats) -> Floats:
        scale = self._axis.get_transform()
        start, end = scale.transform(np.array(self._axis.get_view_interval()))
        return np.asarray((scale.transform(values) - start) / (end - start))

    def _places(self, shares: Floats, outwards: float) -> tuple[Floats, Floats]:
        """x and y in points, at these shares of the axis's length and a distance outside it."""
        box = self._axis.axes.bbox
        if self._side == "bottom":
            return box.x0 + shares * box.width, np.full_like(shares, box.y0 - outwards)
        x = box.x0 - outwards if self._side == "left" else box.x1 + outwards
        return np.full_like(shares, x), box.y0 + shares * box.height

    def _lines(self, renderer: RendererBase, shares: Floats, length: float, colour: str) -> None:
        """One line, broken by NaN between its strokes."""
        starts, ends = self._places(shares, 0), self._places(shares, length)
        x, y = np.stack([starts, ends, np.full_like(starts, np.nan)], axis=-1).reshape(2, -1)
        Line2D(x, y, color=colour, linewidth=0.8, transform=IdentityTransform()).draw(renderer)

    def _texts(self, renderer: RendererBase, shares: Floats, labels: list[str], gap: float, **style: Any) -> None:
        text = Text(figure=self.figure, transform=IdentityTransform(), parse_math=False, **style)
        for label, x, y in zip(labels, *self._places(shares, gap), strict=True):
            text.set_text(label)
            text.set_position((x, y))
            text.draw(renderer)
