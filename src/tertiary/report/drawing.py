"""Pictures as SVG. Margins are fixed, because a layout engine would draw each picture twice."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from tertiary.report.page import Picture
from tertiary.report.rulers import use_rulers

# Lengths are in inches.
_HALF_PAGE = 5.0
_LEFT, _BELOW, _ABOVE = 0.72, 0.5, 0.32  # room for the labels and the title
_RIGHT, _RIGHT_WITH_SCALE = 0.15, 0.95
_MAP_SIDE, _BETWEEN_MAPS = 4.1, 0.15
_POLAR_HEIGHT, _POLAR_SIDE, _POLAR_LEFT, _POLAR_BELOW = 4.0, 2.85, 0.5, 0.56
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",  # the browser sets the text, so any script that it has a font for is drawn
    "svg.hashsalt": "tertiary",
    "font.size": 9.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titley": 1.0,
    "axes.edgecolor": "#666666",
    "axes.formatter.useoffset": False,
    "xtick.labelsize": "small",
    "ytick.labelsize": "small",
}
_SETTINGS = {key: mpl.rcParamsDefault[key] for key in mpl.rcParamsDefault if key != "backend"} | _STYLE


@contextmanager
def report_style() -> Iterator[None]:
    """The same look whatever the user's matplotlibrc holds."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcParams.update({key: value for key, value in _SETTINGS.items() if mpl.rcParams[key] != value})
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        yield


def chart(
    description: str, draw: Callable[[Axes], object], *, scale: bool = False, height: float = 3.2, wide: bool = False
) -> Picture:
    """Half a page wide, or a whole one. `scale` leaves room for a colour bar."""
    width = 2 * _HALF_PAGE if wide else _HALF_PAGE

    def fill(figure: Figure) -> None:
        draw(_add_axes(figure, _LEFT, width - (_RIGHT_WITH_SCALE if scale else _RIGHT)))

    return Picture(partial(_svg, fill, width, height), description, wide)


def polar_chart(description: str, draw: Callable[[Axes], object]) -> Picture:
    """With room on its right for a legend or a colour bar."""

    def fill(figure: Figure) -> None:
        left, width = _POLAR_LEFT / _HALF_PAGE, _POLAR_SIDE / _HALF_PAGE
        bottom, height = _POLAR_BELOW / _POLAR_HEIGHT, _POLAR_SIDE / _POLAR_HEIGHT
        draw(figure.add_axes((left, bottom, width, height), projection="polar"))

    return Picture(partial(_svg, fill, _HALF_PAGE, _POLAR_HEIGHT), description)


def pair(description: str, draw: Callable[[tuple[Axes, Axes]], object]) -> Picture:
    """Two maps across the page, and a colour bar. The picture is as tall as the maps turn out to be."""

    def fill(figure: Figure) -> None:
        starts = _LEFT, _LEFT + _MAP_SIDE + _BETWEEN_MAPS
        left, right = (_add_axes(figure, start, start + _MAP_SIDE) for start in starts)
        draw((left, right))
        figure.set_figheight(_BELOW + _MAP_SIDE * min(1, left.get_data_ratio()) + _ABOVE)
        for ax, start in zip((left, right), starts, strict=True):
            ax.set_position(_box(figure, start, start + _MAP_SIDE))

    return Picture(partial(_svg, fill, 2 * _HALF_PAGE, _BELOW + _MAP_SIDE + _ABOVE), description, wide=True)


def _box(figure: Figure, left: float, right: float) -> tuple[float, float, float, float]:
    width, height = figure.get_size_inches()
    return left / width, _BELOW / height, (right - left) / width, 1 - (_BELOW + _ABOVE) / height


def _add_axes(figure: Figure, left: float, right: float) -> Axes:
    ax = figure.add_axes(_box(figure, left, right))
    ax.locator_params(nbins=6, steps=[1, 2, 5, 10])
    return ax


def _svg(fill: Callable[[Figure], None], width: float, height: float) -> str:
    """The picture as the source of an <img>."""
    image = io.BytesIO()
    with report_style():
        figure = Figure((width, height))
        fill(figure)
        use_rulers(figure)
        FigureCanvasSVG(figure).print_svg(image, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
