"""The figures of docs/validation.md, as Markdown rows, with default numerics. A few minutes.

    python benchmarks/validation.py [reference components upwave band]

reference-runup.csv holds what a plain implementation of the same model computed. None of it is measured.
"""

import csv
import itertools
import sys
import warnings
from pathlib import Path

import numpy as np

import tertiary

TANK, BARGE = (1.601, 3.333, 0.185), (100, 30, 6)
CENTRE = {"centre": (-0.8005, 0)}
AFLOAT = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=(10, 27, 28))


def solve(size, wave, **options):
    shortest = 9.81 / (2 * np.pi * wave.discretize().frequency_hz[-1] ** 2)
    return tertiary.solve(tertiary.box_hull(*size, wavelength=shortest), wave, fields="none", **options)


def white(components):
    return tertiary.WhiteNoise(0.0417, band_hz=(0.3, 1.7), components=components)


def solve_rows(rows):
    first, (kind, detail) = rows[0], rows[0]["wave"].split()
    period, direction = round(1 / float(first["frequency_hz"]), 2), float(first["direction_deg"])
    return solve(
        TANK if first["case"] == "tank" else BARGE,
        white(17) if kind == "white" else tertiary.RegularWave(period, None, direction, float(detail)),
        gauges={row["x_m"] + " " + row["y_m"]: (float(row["x_m"]), float(row["y_m"])) for row in rows},
        motion=AFLOAT if "floating" in first["case"] else None,
        upwave=float(first["upwave_m"]),
        half_width=float(first["half_width_m"]),
        self_interaction=detail if kind == "white" else None,
    )


def reference():
    with Path(__file__).with_name("reference-runup.csv").open() as file:
        table = list(csv.DictReader(file))
    missed = 0
    for (case, wave, upwave), group in itertools.groupby(
        table, lambda row: (row["case"], row["wave"], row["upwave_m"])
    ):
        rows = list(group)
        result = solve_rows(rows)
        linear, rao, lag = (np.array([float(row[name]) for row in rows]) for name in ("rao_linear", "rao", "lag_deg"))
        errors = np.array(
            [
                100 * (result.rao_linear.values.ravel() / linear - 1),
                100 * (result.rao.values.ravel() / rao - 1),
                (result.lag_deg.values.ravel() - lag + 180) % 360 - 180,
            ]
        )
        missed += np.count_nonzero(~np.all(np.abs(errors.T) <= (3, 3, 5), axis=1))
        cells = (", ".join(f"{e:+.1f}" for e in (row if len(row) < 3 else [max(row, key=abs)])) for row in errors)
        print(f"| {case} | {wave} | {upwave} | {' | '.join(cells)} |", flush=True)
        if "dof" in result.dims:
            moving = result.sel(dof=["Sway", "Heave", "Roll"])
            print(
                "sway, heave, roll:", moving.motion_rao_linear.values[0].round(4), moving.motion_rao.values[0].round(4)
            )
    print(f"{len(table) - missed} of {len(table)} rows are within their tolerance.")


def components():
    """RAOs at the five frequencies that are the centre of a bin for 5, 15 and 45 components alike."""
    hull, hertz = tertiary.box_hull(*TANK, wavelength=0.55), [0.44, 0.72, 1.0, 1.28, 1.56]
    for rule, count in itertools.product(("discrete", "continuous"), (5, 15, 45)):
        result = tertiary.solve(hull, white(count), gauges=CENTRE, upwave=15, self_interaction=rule, fields="none")
        found = result.sel(frequency=hertz, method="nearest").isel(gauge=0)
        print(f"| {rule} | {count} | {' | '.join(f'{rao:.3f}' for rao in found.rao.values)} |", flush=True)
    print(f"| linear | | {' | '.join(f'{rao:.3f}' for rao in found.rao_linear.values)} |")


def upwave():
    wave = tertiary.RegularWave(1, steepness=0.03)
    cells = (f"{solve(TANK, wave, gauges=CENTRE, upwave=metres).rao.item():.2f}" for metres in (2.5, 5, 10, 20, 40))
    print(f"| RAO | {' | '.join(cells)} |")


def band():
    for top in (0.24, 0.3, 0.36, 0.45):
        sea = tertiary.Jonswap(3, 7, direction_deg=90, band_hz=(0.09, top), components=round((top - 0.09) / 0.015))
        result = solve(BARGE, sea, upwave=600)
        figures = (100 * result.energy_left_out, result.maximum_linear, result.maximum, result.rao[-1])
        print(f"| {top} | {' | '.join(f'{figure.item():.2f}' for figure in figures)} |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    studies = {study.__name__: study for study in (reference, components, upwave, band)}
    for chosen in sys.argv[1:] or studies:
        studies[chosen]()
