"""How the answer depends on the user's choices, in about a minute. It rewrites its tables in README.md here.

python benchmarks/sensitivity.py [components upwave band]
"""

import itertools
import sys
import warnings

import numpy as np
from markdown_tables import publish

import tertiary

BOX, BARGE = (1.601, 3.333, 0.185), (100, 30, 6)
CENTRE = {"centre": (-0.8005, 0)}


def solve(size, wave, **options):
    shortest = 9.81 / (2 * np.pi * wave.discretize().frequency_hz[-1] ** 2)
    return tertiary.solve(tertiary.box_hull(*size, wavelength=shortest), wave, fields="none", **options)


def components():
    """RAOs at the five frequencies that are the centre of a bin for 5, 15 and 45 components alike."""
    hull, hertz, rows = tertiary.box_hull(*BOX, wavelength=0.55), [0.44, 0.72, 1.0, 1.28, 1.56], []
    for rule, count in itertools.product(("discrete", "continuous"), (5, 15, 45)):
        sea = tertiary.WhiteNoise(0.0417, band_hz=(0.3, 1.7), components=count)
        result = tertiary.solve(hull, sea, gauges=CENTRE, upwave=15, self_interaction=rule, fields="none")
        found = result.sel(frequency=hertz, method="nearest").isel(gauge=0)
        rows.append([rule, count, *(f"{rao:.3f}" for rao in found.rao.values)])
    rows.append(["linear", "", *(f"{rao:.3f}" for rao in found.rao_linear.values)])
    publish(["rule", "components", *(f"{frequency:.2f} Hz" for frequency in hertz)], rows)


def upwave():
    wave, distances = tertiary.RegularWave(1, steepness=0.03), (2.5, 5, 10, 20, 40)
    results = [solve(BOX, wave, gauges=CENTRE, upwave=metres) for metres in distances]
    rows = [["linear RAO", *(f"{result.rao_linear.item():.2f}" for result in results)]]
    publish(["`upwave`, m", *distances], [*rows, ["RAO", *(f"{result.rao.item():.2f}" for result in results)]])


def band():
    rows = []
    for top in (0.24, 0.3, 0.36):
        band = {"direction_deg": 90, "band_hz": (0.09, top), "components": round((top - 0.09) / 0.015)}
        plain, spread = (solve(BARGE, tertiary.Jonswap(3, 7, **band, spreading_n=n), upwave=600) for n in (None, 10))
        ratios = (result.significant_height / result.significant_height_linear for result in (plain, spread))
        figures = (100 * plain.energy_left_out, plain.significant_height_linear, *ratios)
        rows.append([f"{top:.2f}", *(f"{figure.item():.2f}" for figure in figures)])
    publish(
        ["top of the band, Hz", "energy left out, %", "linear height, m", "ratio, long-crested", "ratio, cos¹⁰"], rows
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    studies = {study.__name__: study for study in (components, upwave, band)}
    for chosen in sys.argv[1:] or studies:
        studies[chosen]()
