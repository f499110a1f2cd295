"""How long a box must be to stand for an endless quay, in about three minutes. It rewrites the table.

    python benchmarks/quay.py

A barge floats beside the middle of a box on the sea bed, whose face is at y = 0. The endless quay is exact, by images:
a second barge mirrors the first in that plane, and a second wave the first. The comparison is of the linear significant
run-up relative to the barge, at the highest gauge on each of its sides.
"""

import warnings

import numpy as np
from markdown_tables import publish, span

import tertiary
from tertiary.theory import wavenumber

WATER_DEPTH, GAP, GAP_DAMPING, QUAY_WIDTH = 10.0, 3.0, 0.05, 20.0
LENGTH, BEAM, DRAUGHT = 60.0, 18.0, 3.0
MOTION = tertiary.Motion(kg=4, radii_of_gyration=(6, 16, 17), roll_damping=0.03)
QUAY_LENGTHS = LENGTH * np.array([1, 1.5, 2, 3])
SIDES = {"outboard": -GAP - BEAM, "inboard": -GAP}
ALONG = LENGTH * np.array([-0.4, -0.2, 0, 0.2, 0.4])

BAND_HZ = (0.07, 0.22)
FREQUENCIES_HZ = np.linspace(*BAND_HZ, 300)
WAVELENGTH = 2 * np.pi / wavenumber(2 * np.pi * BAND_HZ[1], WATER_DEPTH)
DIRECTIONS_DEG = np.arange(10, 180, 10)  # all towards the quay
PEAK_PERIODS, SPREADING_N = (6.0, 9.0), 10
MEAN_DIRECTIONS_DEG = {"square on": 90, "at 45°": 45}


def barge(name, y):
    hull = tertiary.box_hull(LENGTH, BEAM, DRAUGHT, wavelength=WAVELENGTH, water_depth=WATER_DEPTH)
    return tertiary.Body(name, hull, MOTION, position=(0, y))


def quay(length):
    hull = tertiary.box_hull(length, QUAY_WIDTH, WATER_DEPTH, wavelength=WAVELENGTH, water_depth=WATER_DEPTH)
    return tertiary.Body("quay", hull, position=(0, QUAY_WIDTH / 2))


def transfer(bodies, directions_deg):
    """The complex relative elevation (direction, frequency, gauge) in unit waves."""
    waves = [tertiary.WhiteNoise(1e-6, BAND_HZ, direction_deg=float(each), components=20) for each in directions_deg]
    gauges = {f"{side} {x:g}": (x, y) for side, y in SIDES.items() for x in ALONG}
    water = {"water_depth": WATER_DEPTH, "gap_damping": GAP_DAMPING}
    result = tertiary.solve(bodies, waves, gauges=gauges, upwave=300, crest="local", fields="none", **water)
    return np.array([on_common_frequencies(tertiary.select_wave(result, name)) for name in result.wave.values])


def on_common_frequencies(wave):
    """Each wave has fine frequencies of its own, which crowd round its resonances."""
    harmonic = wave.fine_relative_rao_linear * np.exp(1j * np.radians(wave.fine_relative_phase_linear_deg))
    by_gauge = harmonic.transpose("gauge", ...).values
    return np.column_stack([np.interp(FREQUENCIES_HZ, wave.fine_frequency.values, own) for own in by_gauge])


def jonswap_shape(over_peak, gamma=3.3):
    width = np.where(over_peak < 1, 0.07, 0.09)
    return over_peak**-5 * np.exp(-1.25 / over_peak**4) * gamma ** np.exp(-((over_peak - 1) ** 2) / (2 * width**2))


def significant(harmonic, tp, mean_direction_deg):
    """(side,) in proportion to the significant run-up at that side's highest gauge."""
    spreading = np.maximum(np.cos(np.radians(DIRECTIONS_DEG - mean_direction_deg)), 0) ** SPREADING_N
    spectrum = jonswap_shape(FREQUENCIES_HZ * tp)
    variance = np.einsum("d,f,dfg->g", spreading, spectrum, np.abs(harmonic) ** 2)
    return np.sqrt(variance).reshape(len(SIDES), -1).max(axis=1)


def main():
    middle = -GAP - BEAM / 2
    mirrored = [barge("barge", middle), barge("image", -middle)]
    endless = transfer(mirrored, DIRECTIONS_DEG) + transfer(mirrored, -DIRECTIONS_DEG)
    rows = []
    for length in QUAY_LENGTHS:
        finite = transfer([barge("barge", middle), quay(length)], DIRECTIONS_DEG)
        row = [f"{length:g}", f"{length / LENGTH:g}"]
        for direction in MEAN_DIRECTIONS_DEG.values():
            ratios = [significant(finite, tp, direction) / significant(endless, tp, direction) for tp in PEAK_PERIODS]
            row += [span(side, 0) for side in np.transpose(ratios)]
        rows.append(row)
    heads = [f"{sea}: {side}" for sea in MEAN_DIRECTIONS_DEG for side in SIDES]
    publish(["quay's length, m", "in barge lengths", *heads], rows)


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    main()
