"""The quick ways of drawing give what the plain ones do."""

import io
from xml.etree import ElementTree

import pytest
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from tertiary.plots.style import add_scale, finish
from tertiary.report.drawing import report_style
from tertiary.report.rulers import use_rulers


def labels_drawn(quick, top=3.3):
    image = io.BytesIO()
    with report_style():
        figure = Figure()
        ax = figure.add_axes((0.15, 0.15, 0.6, 0.7))
        ax.plot([-2, 47], [0, top])
        add_scale(ax, ScalarMappable(Normalize(100, 900)), "scale")
        finish(ax, "title", "x (m)", "y (m)", legend=False)
        if quick:
            use_rulers(figure)
        figure.savefig(image, format="svg")
    texts = ElementTree.fromstring(image.getvalue()).findall(".//{*}text")
    return {text.text: (float(text.get("x", "nan")), float(text.get("y", "nan"))) for text in texts}


def test_a_ruler_puts_each_number_where_matplotlib_does():
    plain, quick = labels_drawn(quick=False), labels_drawn(quick=True)
    assert quick.keys() == plain.keys()
    numbers = [text for text in plain if text[0].isdigit()]
    assert len(numbers) > 12
    for text in numbers:
        assert quick[text] == pytest.approx(plain[text], abs=0.01)


def test_a_ruler_keeps_the_power_of_ten():
    assert "y (m) × 1e−9" in labels_drawn(quick=True, top=3e-9)
