"""Draw the manual's two sketches, axes.png and pieces.png: python docs/make_sketches.py"""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from tertiary import Jonswap
from tertiary.plots.style import BLUE, GREY, VERMILION

FOLDER = Path(__file__).parent
HULL, WATER = "#D9D9D9", "#DCEBF5"


def arrow(ax, start, end, colour="black", style="-|>"):
    ax.annotate("", end, start, arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0})


def towards(degrees):
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])


def draw_plan(ax):
    ax.fill([-45, 35, 45, 45, 35, -45], [-14, -14, -9, 9, 14, 14], facecolor=HULL, edgecolor="black")
    arrow(ax, (0, 0), (28, 0))
    arrow(ax, (0, 0), (0, 25))
    ax.text(27, -2, "x, bow", ha="center", va="top")
    ax.text(-2, 24, "y, port", ha="right", va="center")

    for direction, start, label, place in (
        (0, (-72, 0), "0°\nfollowing", (-61, -3)),
        (90, (0, -41), "90°\nbeam", (12, -25)),
        (180, (72, 0), "180°\nhead", (61, -3)),
    ):
        arrow(ax, start, start + 22 * towards(direction), BLUE)
        ax.text(*place, label, color=BLUE, ha="center", va="top")
    ax.text(-30, -33, "direction_deg:\nwhere waves travel", color=BLUE, ha="center", va="center")

    heading = 55
    north, radius = 46 * towards(heading), 24
    arrow(ax, (0, 0), north, GREY)
    ax.text(*(north + np.array([2, 2])), "north", color=GREY)
    ax.plot(*(radius * towards(np.linspace(heading, 10))), color=GREY, linewidth=1)
    arrow(ax, radius * towards(11), radius * towards(0), GREY)
    ax.text(19, 18, "heading_deg", color=GREY)
    ax.set(xlim=(-75, 75), ylim=(-45, 45), title="From above")


def draw_section(ax):
    half_beam, draught, freeboard, sinkage, roll, crest = 12, 4.5, 6.5, 1.2, np.radians(6), 2.4
    y = np.linspace(-25, 17)
    surface = crest * np.cos((y + half_beam) / 7) * np.where(y > 0, 0.3, 1)
    ax.fill_between(y, -9, surface, color=WATER)
    ax.plot(y, surface, color=BLUE)

    def moved(*points):
        y, z = np.transpose(points)
        return y * np.cos(roll) - z * np.sin(roll), y * np.sin(roll) + z * np.cos(roll) - sinkage

    outline = [(-half_beam, -draught), (half_beam, -draught), (half_beam, freeboard), (-half_beam, freeboard)]
    ax.fill(*moved(*outline), facecolor=HULL, edgecolor="black", zorder=3)
    ax.plot(*moved((-half_beam, 0), (half_beam, 0)), color="black", linestyle=":", zorder=4)
    ax.text(5, -2.3, "waterline at rest", ha="center", va="center", rotation=np.degrees(roll), zorder=4)
    ax.axhline(0, color=GREY, linestyle="--", linewidth=0.8, zorder=2)
    ax.text(-25, -0.4, "still water,\nz = 0", color=GREY, va="top")

    def measure(inboard, low, high, label, colour="black"):
        bottom, top = np.transpose(moved((inboard - half_beam, low), (inboard - half_beam, high)))
        arrow(ax, bottom, top, colour, "<|-|>")
        ax.text(*((bottom + top) / 2 + (0.5, 0)), label, color=colour, va="center", zorder=4)

    runup = crest + sinkage + half_beam * np.sin(roll)
    ax.plot(*moved((-half_beam, runup), (1.8 - half_beam, runup)), color=VERMILION, linewidth=0.8, zorder=4)
    measure(1, 0, runup, "relative\nrun-up", VERMILION)
    measure(1, runup, freeboard, "margin", VERMILION)
    measure(14, 0, freeboard, "freeboard")
    arrow(ax, (-13, 0), (-13, crest), BLUE, "<|-|>")
    ax.text(-13, crest + 0.5, "absolute run-up", color=BLUE, ha="right")
    ax.set(xlim=(-25.5, 17), ylim=(-12, 13.5), title="In section, rolling towards a crest")


def draw_frequencies(ax, sea):
    """The bins are the solver's own. The cells are drawn three times too wide, so that they show."""
    edges = sea.bin_edges_hz
    cells = edges[0] * 0.9 * 1.045 ** np.arange(36)
    for bounds, style in (
        (cells, {"color": WATER, "edgecolor": BLUE, "linewidth": 0.4}),
        (edges, {"fill": False, "edgecolor": VERMILION}),
    ):
        density = sea.variance(bounds).sum(axis=1) / np.diff(bounds)
        ax.bar(bounds[:-1], density, np.diff(bounds), align="edge", **style)
    top = ax.get_ylim()[1]
    pointer = {"arrowstyle": "-", "linewidth": 0.8}
    for text, target, place, colour in (
        ("a bin, whose energy makes\na component of the lens", (0.148, 0.3 * top), (0.18, 0.7 * top), VERMILION),
        ("a cell of the statistics;\nthey go on past the bins", (0.27, 0.02 * top), (0.225, 0.25 * top), BLUE),
    ):
        ax.annotate(text, target, place, color=colour, arrowprops=pointer | {"color": colour})
    ax.set(xlabel="frequency, Hz", ylabel="density", yticks=[], xlim=(0.07, 0.36), title="In frequency")
    ax.spines[["top", "right"]].set_visible(False)


def draw_directions(ax, sea):
    """The sectors and the lens's directions are a sketch."""
    shares = sea.shares[0] / sea.shares[0].max()
    ax.vlines(np.radians(sea.rays_deg), 0, np.sqrt(shares), color=BLUE, linewidth=0.7)
    for edge in (-120, -60, 60, 120):
        ax.plot([np.radians(edge)] * 2, [0, 1.25], color=GREY, linestyle="--", linewidth=0.8)
    ax.plot(np.radians([-54, -37, -19, 0, 19, 37, 54, -75, -100, 75, 100]), [1.12] * 11, "o", color=VERMILION)
    pointer = {"arrowstyle": "-", "linewidth": 0.8}
    for text, target, place, colour in (
        ("a ray of the\nlinear solve", (-0.44, 0.8), (-0.3, 1.45), BLUE),
        ("a direction\nof the lens", (0.65, 1.12), (0.5, 1.55), VERMILION),
    ):
        ax.annotate(text, target, place, color=colour, arrowprops=pointer | {"color": colour})
    ax.text(np.pi, 0.75, "one of\nfour sectors", color=GREY, ha="center", va="center")
    ax.set(ylim=(0, 1.25), xticks=[], yticks=[], title="In direction")
    ax.spines["polar"].set_color(HULL)


figure, (plan, section) = plt.subplots(1, 2, figsize=(10, 3.5), layout="constrained")
draw_plan(plan)
draw_section(section)
for each in (plan, section):
    each.set_aspect("equal")
    each.axis("off")
figure.savefig(FOLDER / "axes.png", dpi=100)

storm = Jonswap(hs=3, tp=8, spreading_s=4).discretize()
figure = plt.figure(figsize=(10, 3.3), layout="constrained")
draw_frequencies(figure.add_subplot(1, 2, 1), storm)
draw_directions(figure.add_subplot(1, 2, 2, projection="polar"), storm)
figure.savefig(FOLDER / "pieces.png", dpi=100)
