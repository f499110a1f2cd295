"""Pictures as SVG. Margins are fixed, because a layout engine would draw each picture twice."""

import base64
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from tertiary.report.page import Picture

_WIDTH = 5.0  # inches, half the page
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


@contextmanager
def report_style() -> Iterator[None]:
    """The same look whatever the user's matplotlibrc holds."""
    defaults: dict[Any, Any] = {key: mpl.rcParamsDefault[key] for key in mpl.rcParamsDefault if key != "backend"}
    with mpl.rc_context(defaults | _STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        yield


def chart(
    description: str, draw: Callable[[Axes], object], *, scale: bool = False, height: float = 3.2, wide: bool = False
) -> Picture:
    """Half a page wide, or a whole one. `scale` leaves room for a colour bar."""
    width = _WIDTH * (1 + wide)
    figure = Figure((width, height))
    draw(_add_axes(figure, 0.72, width - (0.95 if scale else 0.15)))
    return Picture(_source(figure), description, wide)


def polar_chart(description: str, draw: Callable[[Axes], object]) -> Picture:
    """With room on its right for a legend or a colour bar."""
    figure = Figure((_WIDTH, 4))
    draw(figure.add_axes((0.5 / _WIDTH, 0.56 / 4, 2.85 / _WIDTH, 2.85 / 4), projection="polar"))
    return Picture(_source(figure), description)


def pair(description: str, draw: Callable[[tuple[Axes, Axes]], object]) -> Picture:
    """Two maps across the page, and a colour bar."""
    figure = Figure((2 * _WIDTH, 4.92))
    left, right = _add_axes(figure, 0.72, 4.82), _add_axes(figure, 4.97, 9.07)
    draw((left, right))
    figure.set_figheight(0.82 + 4.1 * min(1, left.get_data_ratio()))
    for ax, start in ((left, 0.72), (right, 4.97)):
        ax.set_position(_box(figure, start, start + 4.1))
    return Picture(_source(figure), description, wide=True)


def _box(figure: Figure, left: float, right: float) -> tuple[float, float, float, float]:
    width, height = figure.get_size_inches()
    return left / width, 0.5 / height, (right - left) / width, 1 - 0.82 / height


def _add_axes(figure: Figure, left: float, right: float) -> Axes:
    """Ticks are most of the cost of a picture: keep them few, and place the labels without measuring them."""
    ax = figure.add_axes(_box(figure, left, right))
    ax.locator_params(nbins=6, steps=[1, 2, 5, 10])
    ax.xaxis.set_label_coords(0.5, 0, ax.transAxes + ScaledTranslation(0, -0.28, figure.dpi_scale_trans))
    ax.yaxis.set_label_coords(0, 0.5, ax.transAxes + ScaledTranslation(-0.5, 0, figure.dpi_scale_trans))
    return ax


def _source(figure: Figure) -> str:
    image = io.BytesIO()
    FigureCanvasSVG(figure).print_svg(image, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
