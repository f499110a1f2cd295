"""Hulls, waves and cases that solve in a fraction of a second."""

import csv
import warnings

import numpy as np

import tertiary
from tertiary.results.waves import notices_of

WAVELENGTH = 9.81 * 7**2 / (2 * np.pi)
BEAM_WAVE = tertiary.RegularWave(period=7, steepness=0.03, direction_deg=90)
VANISHING = 1e-7  # steepness
AFLOAT = {"center_of_mass": (0, 0, 0), "radii_of_gyration": (10, 27, 28)}

CASE = """
[hull]
box = { length = 100, beam = 30, draught = 6 }
panel_size = 12

[gauges]
side = [0, -15]

[[waves]]
name = "swell"
kind = "regular"
period = 7
steepness = 0.03
direction_deg = 90

[domain]
upwave = 300
"""

STORM = """
[[waves]]
name = "storm"
kind = "jonswap"
hs = 3.0
tp = 9.0
band_hz = [0.08, 0.16]
components = 4
direction_deg = 90
"""

MOTION = """
[motion]
center_of_mass = [0, 0, 0]
radii_of_gyration = [10, 27, 28]
roll_damping = 0.05
"""


def barge(**options):
    return tertiary.box_hull(100, 30, 6, **{"wavelength": WAVELENGTH, "panel_size": 12, **options})


def solve(body, wave=BEAM_WAVE, **options):
    """`tertiary.solve`, with its warnings left in the result."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        return tertiary.solve(body, wave, **{"fields": "none", **options})


def codes(result):
    return {notice.code for notice in notices_of(result)}


def harmonic(result, modulus, phase):
    return result[modulus].values * np.exp(1j * np.radians(result[phase].values))


def write_case(folder, text=CASE, name="case.toml"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
