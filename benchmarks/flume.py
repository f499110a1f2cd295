"""The model against records measured in a flume, in under a minute. It rewrites their table in benchmarks/README.md.

    python benchmarks/flume.py FOLDER

The records are by Sundsdal, Greco, Hanssen and Lugni (NTNU, 2025; CC0), from the repository
KRSundsdal1/2D-ship-cross-section-in-regular-waves at commit 2465cee. FOLDER holds a CSV file for each run, whose name
starts with its number: 2PPH with the section, and 1PPH without. The columns are Time [s], WM_Position [m], WP_1 [m]
and so on, and Fy [N].
"""

import sys
import warnings
from itertools import pairwise
from pathlib import Path

import capytaine as cpt
import numpy as np
from markdown_tables import percent, publish

import tertiary
from tertiary.files.table import read_table
from tertiary.measurements import Records, read_records, regular_rao
from tertiary.measurements.reader import MAX_BYTES
from tertiary.theory import group_velocity, interaction_function, self_interaction_function, wavenumber

PERIODS = {"11": 0.802, "12": 0.733, "13": 0.678, "14": 0.634}
DEPTH, DENSITY = 1.0, 1000.0
BEAM, DRAUGHT, BILGE, SPAN, SECTION_AT = 0.4, 0.2, 0.0512, 0.586, 7.0
PROBES = {"WP_2": 4.95, "WP_3": 5.2, "WP_4": 5.5}
EITHER_SIDE = ["WP_4", "WP_6"]  # 1.5 m before and behind the section's place
# Seconds after the waves reach the section. The reflection has passed the probes, and has not yet come back.
WINDOW = 5, 11
MODEL_LENGTH = 12.0


def read_run(folder, number):
    """The probes and the sway force, with the paddle in place of the incident wave: each run has its own clock."""
    (path,) = folder.glob(f"{number}*.csv")
    records, table = read_records(path, incident="WM_Position"), read_table(path, max_bytes=MAX_BYTES)
    force = {name: table.column(index) for index, name in enumerate(table.names) if name == "Fy"}
    return Records(records.time, records.incident, records.gauges | force, source=str(path))


def arrival(records, period):
    """When the waves at the section reach half their height: the paddle's start, and the way at the group velocity."""
    start = records.time[np.argmax(np.abs(records.incident) > np.percentile(np.abs(records.incident), 95) / 2)]
    return start + (SECTION_AT - BEAM / 2) / group_velocity(2 * np.pi / period, DEPTH)


def analyse(records, period):
    """By gauge, in the window: the first harmonic of each period, and the rate in °/s at which it falls behind."""
    start, end = arrival(records, period) + np.array(WINDOW)
    estimate = regular_rao(records.between(start, end), window=1.01 * period).squeeze("frequency")
    phase = estimate.window_phase_deg.swap_dims(window="time")
    harmonic = estimate.incident_height_m / 2 * estimate.window_rao * np.exp(1j * np.radians(estimate.window_phase_deg))
    return harmonic, phase.polyfit("time", 1).polyfit_coefficients.sel(degree=1)


def reflected_amplitude(harmonic, period, passes=5):
    """By least squares on three probes in each period. Each wave's length depends on both amplitudes, so it repeats."""
    omega, amplitudes = 2 * np.pi / period, np.zeros(2)
    k = wavenumber(omega, DEPTH)
    own, other = self_interaction_function(omega, "discrete", DEPTH), interaction_function(omega, omega, np.pi, DEPTH)
    for _ in range(passes):
        both = k + k**3 * (own * amplitudes**2 + other * amplitudes[::-1] ** 2)
        basis = np.exp(1j * np.outer(list(PROBES.values()), both * [1, -1]))
        amplitudes = np.abs(np.linalg.lstsq(basis, harmonic.sel(gauge=list(PROBES)).values.T)[0]).mean(axis=1)
    return amplitudes[1]


def model_lag_rate(period, reflected):
    """In °/s. The reflection adds k³P²F to the wavenumber, over a distance `upwave` that grows as c_g t / 2."""
    omega = 2 * np.pi / period
    slowing = wavenumber(omega, DEPTH) ** 3 * reflected**2 * interaction_function(omega, omega, np.pi, DEPTH)
    return np.degrees(slowing * group_velocity(omega, DEPTH) / 2)


def long_section(size=0.07):
    """The section drawn out along y, with the waves along x."""
    arc = BEAM / 2 - BILGE + 1j * (BILGE - DRAUGHT) + BILGE * np.exp(-0.5j * np.pi * np.linspace(0, 1, 4))
    side = np.concatenate([np.linspace(BEAM / 2, arc[0], 5)[:-1], arc, np.linspace(arc[-1], -1j * DRAUGHT, 3)[1:]])
    outline = np.concatenate([side, -side[-2::-1].conj()])
    ys = np.linspace(-MODEL_LENGTH / 2, MODEL_LENGTH / 2, 2 * round(MODEL_LENGTH / size / 2) + 1)
    vertices = [(point.real, y, point.imag) for y in ys for point in outline] + [(0, ys[0], 0), (0, ys[-1], 0)]
    index = np.arange(len(ys) * len(outline)).reshape(len(ys), -1)
    faces = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1).reshape(-1, 4).tolist()
    for row, middle in ((index[0, ::-1], index.size), (index[-1], index.size + 1)):
        faces += [[first, second, middle] for first, second in pairwise(row)]
    return cpt.Mesh(np.array(vertices), faces)


def model_force(hull, period):
    """The linear sway force in N on the section's span, for each metre of incident amplitude."""
    wave = tertiary.RegularWave(period, steepness=1e-7)
    result = tertiary.solve(hull, wave, water_depth=DEPTH, density=DENSITY, upwave=2, crest="local", fields="none")
    return result.force_linear.sel(force_dof="Surge").item() * SPAN / MODEL_LENGTH


def main(folder):
    hull, rows, drifts, plainer = long_section(), [], [], []
    for code, period in PERIODS.items():
        force = model_force(hull, period)
        for height in "12":
            harmonic, rate = analyse(read_run(folder, f"2{code}{height}"), period)
            empty, drift = analyse(read_run(folder, f"1{code}{height}"), period)
            incident = abs(empty.sel(gauge=EITHER_SIDE)).mean().item()
            reflected = reflected_amplitude(harmonic, period)
            measured, model = rate.sel(gauge="Fy").item(), model_lag_rate(period, reflected)
            sway = abs(harmonic.sel(gauge="Fy")).mean().item()
            steepness = wavenumber(2 * np.pi / period, DEPTH) * incident / np.pi
            waves = [period, f"{100 * steepness:.1f} %", f"{reflected / incident:.2f}"]
            lags = [f"{measured:.2f}", f"{model:.2f}", percent(model, measured, 0)]
            rows.append([*waves, *lags, f"{sway:.1f}", f"{force * incident:.1f}", percent(force * incident, sway)])
            plainer.append(100 * (model_lag_rate(period, reflected_amplitude(harmonic, period, 1)) / measured - 1))
            drifts.append(drift.sel(gauge=EITHER_SIDE).mean().item())
    lag, sway = (f"{what}: flume" for what in ("lag rate, °/s", "sway force, N"))
    publish(["period, s", "H/λ", "P/A", lag, "model", "off by", sway, "model", "off by"], rows)
    print(f"With no section, the phase drifts by {min(drifts):+.2f} to {max(drifts):+.2f} °/s.")
    print(f"With linear wavelengths in the fit for P, the rate is off by {min(plainer):+.0f} to {max(plainer):+.0f} %.")


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    main(Path(sys.argv[1]))
