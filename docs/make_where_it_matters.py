"""Draw where the tertiary effect matters, in about two minutes: python docs/make_where_it_matters.py"""

import json
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import tertiary
from tertiary.theory import wavenumber

PEAK_PERIOD, UPWAVE = 7.0, 750.0
HEIGHTS = (0.75, 1.5, 2.25, 3.0)
SPREADINGS = {None: "long-crested\n(basin)", 100: "cos¹⁰⁰\n(swell)", 10: "cos¹⁰\n(storm)", 2: "cos²\n(wind sea)"}
MOTIONS = {
    "Fixed": None,
    "Floating": tertiary.Motion(kg=6, radii_of_gyration=(10, 27, 28), roll_damping="estimate"),
}
DARKEST_GAIN = 40  # per cent
WAVELENGTH = 2 * np.pi / float(wavenumber(2 * np.pi / PEAK_PERIOD))


def gain(result):
    """Per cent that tertiary interactions add to the highest first-harmonic run-up round the waterline."""
    return 100 * (result.worst_runup.item() / result.worst_runup_linear.item() - 1)


def breaks(result):
    return any(warning["code"] == "breaking" for warning in json.loads(result.warnings.item()))


def draw(ax, hull, motion):
    seas = [tertiary.Jonswap(hs, PEAK_PERIOD, direction_deg=90, spreading_n=n) for hs in HEIGHTS for n in SPREADINGS]
    solved = tertiary.solve(hull, seas, motion=motion, upwave=UPWAVE, crest="local", fields="none")
    results = [tertiary.select_wave(solved, name) for name in solved.wave.values]
    gains = np.reshape([gain(result) for result in results], (len(HEIGHTS), len(SPREADINGS)))
    print(gains.round(1))
    ax.imshow(gains, cmap="Oranges", vmin=0, vmax=DARKEST_GAIN, origin="lower", aspect="auto")
    for ((row, column), percent), result in zip(np.ndenumerate(gains), results, strict=True):
        label = f"{round(percent):+d} %\nbreaking" if breaks(result) else f"{round(percent):+d} %"
        ax.text(column, row, label, ha="center", va="center", color="white" if percent > DARKEST_GAIN / 2 else "black")
    ax.set_xticks(range(len(SPREADINGS)), SPREADINGS.values())
    ax.set_yticks(range(len(HEIGHTS)), [f"{100 * hs / WAVELENGTH:.0f} %\nHs {hs:g} m" for hs in HEIGHTS])


warnings.simplefilter("ignore", tertiary.TertiaryWarning)
barge = tertiary.box_hull(100, 30, 6, wavelength=WAVELENGTH)
figure, axes = plt.subplots(1, 2, figsize=(10, 3.8), sharey=True, layout="constrained")
for each, (title, motion) in zip(axes, MOTIONS.items(), strict=True):
    draw(each, barge, motion)
    each.set_title(title)
axes[0].set_ylabel("steepness, Hs / peak wavelength")
figure.suptitle(
    f"Run-up that tertiary interactions add on a 100 x 30 x 6 m barge, in beam seas of Tp {PEAK_PERIOD:g} s"
)
figure.savefig(Path(__file__).with_name("where-it-matters.png"), dpi=100)
