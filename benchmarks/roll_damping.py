"""The estimated roll damping against two sets of measurements, in about a minute. It rewrites their tables.

    python benchmarks/roll_damping.py FOLDER

FOLDER holds two files:

- ikeda_sections.csv: Ikeda's (1978) forced-roll tests of sections, digitised by Alexandersson (MIT licence).
- floating_section.csv: first harmonics fitted to the records of a section afloat in a flume, by Sundsdal, Greco,
  Hanssen and Lugni (NTNU, 2025; CC0). Motions are per metre of wave amplitude, and roll is in radians.
"""

import csv
import sys
import warnings
from collections import defaultdict
from pathlib import Path

import numpy as np
from markdown_tables import percent, publish

import tertiary
from tertiary.hull.eddies import eddy_coefficient
from tertiary.hull.sections import Sections
from tertiary.theory import wavenumber

# The flume's section. Its springs and dampers are those on its span.
WATER_DEPTH, DENSITY = 1.0, 1000.0
BEAM, DRAUGHT, BILGE, SPAN = 0.4, 0.2, 0.0512, 0.586
KG, ROLL_RADIUS = 0.106, 0.144
SWAY_SPRING, RAIL_DAMPING = 60.0, 8.7
MODEL_LENGTH = 16.0  # of the hull that stands for it: five of the longest waves
SHORTEST_PERIOD = 0.8  # in shorter waves the section hardly moves


def grouped_rows(path, *keys):
    groups = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            groups[tuple(row[key] for key in keys)].append(row)
    return groups


def mean(rows, column):
    """Of the runs that have it: a missing record is written as zero."""
    return np.mean([float(row[column]) for row in rows if float(row[column])] or [np.nan])


def section_of(rows):
    """A rectangle's area follows from its bilge radius. That of a ship's section is as listed."""
    beam, draught = mean(rows, "beam"), mean(rows, "T")
    if rows[0]["R"]:
        area = beam * draught - (2 - np.pi / 2) * float(rows[0]["R"]) ** 2
    else:
        area = beam * draught * mean(rows, "sigma")
    one = np.ones(1)
    return Sections(x=one, step=1.0, half_beam=beam / 2 * one, middle=0 * one, draught=draught * one, area=area * one)


def forced_roll(folder):
    table = []
    for (name,), rows in grouped_rows(folder / "ikeda_sections.csv", "model").items():
        section, measured = section_of(rows), mean(rows, "C_r")
        estimate = eddy_coefficient(section, axis_depth=0).item()
        bilge = f"{float(rows[0]['R']) / mean(rows, 'T'):.2f}" if rows[0]["R"] else f"σ = {mean(rows, 'sigma'):.2f}"
        shape = [name, f"{2 * section.half_beam_ratio.item():.2f}", bilge]
        table.append([*shape, f"{measured:.3g}", f"{estimate:.3g}", f"{estimate / measured:.2f}"])
    publish(["section", "beam / draught", "bilge radius / draught", "C_r: measured", "estimated", "ratio"], table)


def afloat(hull, held, period, amplitude, roll_damping):
    """Heave (m/m) and roll (rad/m)."""
    spans = MODEL_LENGTH / SPAN
    motion = tertiary.Motion(
        kg=KG,
        radii_of_gyration=(ROLL_RADIUS, MODEL_LENGTH / 4, MODEL_LENGTH / 4),
        roll_damping=roll_damping,
        stiffness=spans * np.array([0, SWAY_SPRING, 0, 0, 0, 0]),
        damping=spans * np.array([0, RAIL_DAMPING, RAIL_DAMPING, 0, 0, 0]),
        locked=["Surge", "Pitch", "Yaw", *([] if held == "none" else [held])],
    )
    wave = tertiary.RegularWave(period, height=2 * amplitude, direction_deg=90)
    water = {"water_depth": WATER_DEPTH, "density": DENSITY}
    result = tertiary.solve(hull, wave, motion=motion, upwave=2, crest="local", fields="none", **water)
    return [result.motion_rao_linear.sel(dof=dof).item() for dof in ("Heave", "Roll")]


def floating_section(folder):
    wavelength = 2 * np.pi / wavenumber(2 * np.pi / SHORTEST_PERIOD, WATER_DEPTH)
    hull = tertiary.barge_hull(
        MODEL_LENGTH, BEAM, 2 * DRAUGHT, DRAUGHT, bilge_radius=BILGE, wavelength=wavelength, water_depth=WATER_DEPTH
    )
    table = []
    for (held, period), rows in grouped_rows(folder / "floating_section.csv", "held", "period_s").items():
        if float(period) < SHORTEST_PERIOD:
            continue
        rows = [row for row in rows if float(row["amplitude_m"]) < 1.1 * float(rows[0]["amplitude_m"])]
        wave = (float(period), mean(rows, "amplitude_m"))
        heave, roll = afloat(hull, held, *wave, "estimate")
        line = [held.lower(), period]
        if held == "Heave":
            line += [""] * 3
        else:
            line += [f"{mean(rows, 'heave'):.2f}", f"{heave:.2f}", percent(heave, mean(rows, "heave"), 0)]
        if held == "Roll":
            line += [""] * 6
        else:
            measured = mean(rows, "roll")
            with_others = [afloat(hull, held, *wave, fraction)[1] for fraction in (0, 0.05)]
            growth = percent(1 + np.mean([float(row["roll_growth"]) for row in rows]), 1, 0)
            line += [
                f"{measured:.1f}",
                growth,
                f"{roll:.1f}",
                *(percent(each, measured, 0) for each in (roll, *with_others)),
            ]
        table.append(line)
    heave_heads = ["heave, m/m: flume", "model", "off by"]
    roll_heads = ["roll, rad/m: flume", "its growth in two periods", "model", "off by"]
    roll_heads += ["with no damping", "with 5 % of critical"]
    publish(["held", "period, s", *heave_heads, *roll_heads], table)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    forced_roll(Path(sys.argv[1]))
    floating_section(Path(sys.argv[1]))
