"""Linear theory against exact solutions and other programs, in about a minute. It rewrites their tables in
README.md here.

    python benchmarks/linear.py [SAMPLES]

SAMPLES is the folder that the tests know as TERTIARY_SAMPLES. Without it the other programs are left out.
"""

import sys
import warnings
from pathlib import Path

import capytaine as cpt
import numpy as np
from markdown_tables import percent, publish, span
from scipy.special import h1vp, hankel1
from tank_runs import FOLDER, stored

import tertiary
from tertiary.cases.load import load_case
from tertiary.theory import wavenumber

VANISHING = 1e-7  # steepness


def harmonic(result, modulus, phase):
    return (result[modulus] * np.exp(1j * np.radians(result[phase]))).values[0]


def exact_block(length, beam, k, points, count=300):
    """The RAO at points on the weather face of a block on the sea bed, with waves along x.

    The elevation solves Helmholtz's equation in the plan, so on the walls η/2 − ∮ η ∂G/∂n ds = exp(ikx), with
    G = (i/4) H₀(kr). The same integral cancels the incident wave inside, which removes the irregular frequencies
    (Schenck 1968). The `count` elements of a wall crowd towards its corners.
    """
    corners = (np.array([-1, -1, 1, 1, -1]) * length + 1j * np.array([-1, 1, 1, -1, -1]) * beam) / 2
    shares = (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2
    ends = corners[:-1, None] + np.diff(corners)[:, None] * shares
    start, step = ends[:, :-1].ravel(), np.diff(ends).ravel()
    middle, inside = start + step / 2, np.random.default_rng(0).uniform(-0.4, 0.4, (20, 2)) @ [length, 1j * beam]
    targets = np.concatenate([middle, inside])
    apart = targets[:, None] - middle
    distance = np.where(apart == 0, 1, abs(apart))
    # The angle that an element subtends is the integral of the kernel's singular part.
    angle = np.angle((apart - step / 2) / (apart + step / 2)) * (apart != 0)
    layer = 0.25j * k * distance * hankel1(1, k * distance) * angle
    eta = np.linalg.lstsq(np.eye(*layer.shape) / 2 - layer, np.exp(1j * k * targets.real))[0]
    return np.interp([y for _, y in points], middle[:count].imag, abs(eta[:count]))


def blocks():
    rows, tank = [], stored()
    for name in ("steepness", "depth-0.3", "depth-0.2", "face-1.6", "face-4.8", "face-9.6"):
        case = load_case(FOLDER / f"{name}.toml")
        box, depth = case.hull.box, case.water.depth
        k = wavenumber(2 * np.pi, depth)
        exact = exact_block(box.length, box.beam, k, case.gauges.values())
        hull = tertiary.box_hull(box.length, box.beam, depth, wavelength=2 * np.pi / k, water_depth=depth)
        wave = tertiary.RegularWave(1, steepness=VANISHING)
        model = tertiary.solve(hull, wave, gauges=case.gauges, water_depth=depth, fields="none").rao_linear.values[0]
        own = {
            row["gauge"]: float(row["rao_linear"]) for row in tank if row["case"] == name and row["refinement"] == "1"
        }
        offs = (", ".join(map(percent, values, exact)) for values in (model, [own[gauge] for gauge in case.gauges]))
        rows.append([f"{box.length:g} × {box.beam:g}", depth, ", ".join(f"{rao:.3f}" for rao in exact), *offs])
    publish(["block, m", "depth, m", "exact RAO", "model off by", "tank off by"], rows)


def cylinder():
    radius, depth, period = 10.0, 15.0, 6.0
    mesh = cpt.mesh_vertical_cylinder(length=depth, radius=radius, center=(0, 0, -depth / 2), resolution=(0, 64, 14))
    angle = np.radians([90, 112.5, 135, 157.5, 180])
    gauges = {f"{a:.2f}": radius * np.array([np.cos(a), np.sin(a)]) for a in angle}
    result = tertiary.solve(mesh, tertiary.RegularWave(period, steepness=VANISHING), gauges=gauges, water_depth=depth)
    ka, m = wavenumber(2 * np.pi / period, depth) * radius, np.arange(25)[:, None]
    exact = np.sum(np.where(m, 2, 1) * 1j ** (m + 1) * 2 / (np.pi * ka * h1vp(m, ka)) * np.cos(m * angle), axis=0)
    what = f"run-up on the weather half of a cylinder on the sea bed, ka = {ka:.2f}"
    return [[what, "MacCamy and Fuchs' series", span(result.rao_linear.values[0] / abs(exact))]]


def cube(folder):
    lines = (folder / "FS.tec").read_text().splitlines()
    start = next(number for number, line in enumerate(lines) if "SUR LI" in line) + 1
    x, y, _, first, second, _ = np.loadtxt(lines[start : start + 2500]).T
    far = np.flatnonzero(np.hypot(x, y) > 8)[::3]
    hull = tertiary.read_hull(folder / "L12.dat", wavelength=70, water_depth=10, subdivide=False)
    wave = tertiary.RegularWave(2 * np.pi / 0.8, steepness=VANISHING)
    result = tertiary.solve(hull, wave, gauges={str(i): (x[i], y[i]) for i in far}, water_depth=10)
    theirs = np.exp(1j * result.wavenumber.item() * x[far]) + 1j * (first + 1j * second)[far]
    what = f"wave height at {len(far)} points round a cube in 10 m of water"
    return [[what, "Aquaplus, from Nemoh's verification files", span(result.rao_linear.values[0] / abs(theirs))]]


def fpso(folder):
    table, mass, center = np.loadtxt(folder / "fpso.4"), 1025 * 97960.9, np.array([0.7886, 0, -1])
    inertia = mass * (np.diag([16.3, 54, 54]) ** 2 - center @ center * np.eye(3) + np.outer(center, center))
    hull, rows = tertiary.read_hull(folder / "fpso_low.gdf", wavelength=140, subdivide=False), []
    for period in (15.32, 9.49):
        theirs = table[(np.abs(table[:, 0] - period) < 0.005) & (table[:, 1] == 120), 3]
        wave = tertiary.RegularWave(period, steepness=VANISHING, direction_deg=120)
        result = tertiary.solve(hull, wave, motion=tertiary.Motion(mass=mass, center_of_mass=center, inertia=inertia))
        motions = harmonic(result, "motion_rao_linear", "motion_phase_linear_deg")
        motions[:3] += np.cross(motions[3:], -center)  # WAMIT's are of the origin
        what = f"an FPSO's six motions at 120° and {period} s"
        rows.append([what, "WAMIT, from the MSS toolbox", span(abs(motions) / theirs)])
    return rows


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    blocks()
    if sys.argv[1:]:
        samples = Path(sys.argv[1]) / "linear"
        rows = cylinder() + cube(samples / "aquaplus_cube") + fpso(samples / "wamit_fpso")
        publish(["what", "against", "model off by"], rows)
