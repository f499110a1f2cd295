"""How the tertiary effect falls with spreading, and how far the automatic numerics are from refined ones.

    python benchmarks/spread_seas.py

The hull is the fixed 100 x 30 x 6 m barge in a beam JONSWAP sea of Hs 3 m and Tp 7 s, from 0.09 to 0.24 Hz.
"""

import warnings
from dataclasses import replace

import numpy as np

import tertiary

HULL = tertiary.box_hull(100, 30, 6, wavelength=20)
STORM = tertiary.Jonswap(3, 7, direction_deg=90, band_hz=(0.09, 0.24))
FREE = replace(STORM, band_hz=None)
SEAS = {
    "cos¹⁰⁰": replace(STORM, spreading_n=100),
    "cos¹⁰": replace(STORM, spreading_n=10),
    "cos², 30° off the beam": replace(STORM, spreading_n=2, direction_deg=60),
    "cos¹⁰ and a swell from the far quarter": tertiary.CombinedSea(
        [replace(FREE, spreading_n=10), tertiary.Jonswap(2, 10, direction_deg=215, spreading_n=20)],
        band_hz=(0.07, 0.24),
    ),
    "a short wind sea (1.4 m, 4.5 s, cos⁴) on a narrow swell (3 m, 12 s)": tertiary.CombinedSea(
        [tertiary.Jonswap(1.4, 4.5, direction_deg=100, spreading_n=4), replace(FREE, tp=12, spreading_n=100)],
        band_hz=(0.06, 0.33),
    ),
}


def solve(wave, **options):
    return tertiary.solve(HULL, wave, gauges={"side": (0, -15)}, fields="none", **options)


def by_spreading():
    powers = (None, 100, 30, 10, 4)
    print("| `upwave` |", " | ".join(f"n = {n}" if n else "long-crested" for n in powers), "|")
    for upwave in (600, 1200):
        results = (solve(replace(STORM, spreading_n=n), upwave=upwave) for n in powers)
        ratios = [(each.significant_height / each.significant_height_linear).item() for each in results]
        print(f"| {upwave} m |", " | ".join(f"{ratio:.3f}" for ratio in ratios), "|", flush=True)


def refinements():
    """The largest change of the most probable maximum at any station that is not in the lee."""
    print("| sea | directions | `upwave` | directions doubled | grid 1.5 times finer | twice as wide | 3 × `upwave` |")
    for name, sea in SEAS.items():
        base = solve(sea)
        variants = (
            {"directions": 2 * base.directions.item() - 1},
            {"points_per_wavelength": 1.5 * base.points_per_wavelength.item()},
            {"half_width": 2 * base.half_width.item()},
            {"upwave": 3 * base.upwave.item()},
        )
        exposed = ~base.waterline_lee.values
        changes = [np.abs(solve(sea, **each).waterline_maximum / base.waterline_maximum - 1) for each in variants]
        cells = " | ".join(f"{100 * change.values[exposed].max():.1f} %" for change in changes)
        print(f"| {name} | {base.directions.item()} | {base.upwave.item():.0f} m | {cells} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    by_spreading()
    refinements()
