"""Linear run-up with a mesh for each frequency, against one fine mesh for all of them.

    python benchmarks/mesh_levels.py [HULL ...] [--depth METRES]

A HULL is one of the names below, or the mesh file of a ship.

Each row gives the error of the significant relative run-up in JONSWAP seas from five directions: at the highest
station, and the largest at any station, as a share of that highest value. The fine mesh is that of the shortest wave,
refined.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import tertiary
from tertiary.bem.response import response_rows
from tertiary.coupling.sector import unit_vectors
from tertiary.hull import assemble
from tertiary.solver.flow import flows_of
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel

GRAVITY, DENSITY = 9.81, 1025
DIRECTIONS = np.radians([90, 110, 135, 160, 180])
FREQUENCIES = 14
REFINEMENT = 1.4


def five_faces(length, beam, draught, **options):
    """A box as a mesh file that has one panel for each face."""
    x, y, z = length / 2, beam / 2, -draught
    plan = [(-x, -y), (x, -y), (x, y), (-x, y)]
    faces = [[(*a, 0), (*a, z), (*b, z), (*b, 0)] for a, b in zip(plan, plan[1:] + plan[:1], strict=True)]
    faces.append([(*corner, z) for corner in reversed(plan)])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "box.gdf"
        corners = "\n".join(" ".join(map(str, corner)) for face in faces for corner in face)
        path.write_text(f"box\n1 {GRAVITY}\n0 0\n5\n{corners}\n")
        return tertiary.read_hull(path, **options)


# Each has its maker, that of the fine mesh, and the peak periods (s).
SHIP, BARGE = partial(tertiary.box_hull, 280, 50, 16), partial(tertiary.box_hull, 100, 30, 6)
RAKED = partial(tertiary.barge_hull, 180, 40, 12, 8, bilge_radius=1.5, bow_rake=(22, 9), stern_rake=(12, 6))
HULLS = {
    "ship": (SHIP, SHIP, (6, 10, 14)),
    "raked": (RAKED, RAKED, (8, 10, 14)),
    "barge": (BARGE, BARGE, (6, 8, 12)),
    "five-faces": (partial(five_faces, 100, 30, 6), BARGE, (6, 8, 12)),
}


def vessel_of(hull, depth):
    radii = (0.35 * hull.beam, 0.25 * hull.length, 0.25 * hull.length)
    centre = (hull.center_of_buoyancy[0], 0, 0)
    motion = tertiary.Motion(center_of_mass=centre, radii_of_gyration=radii, roll_damping=0.05)
    water = {"water_depth": depth, "density": DENSITY, "gravity": GRAVITY}
    assembly = assemble([tertiary.Body("hull", hull, motion)], wavelength=hull.wavelength, **water)
    return Vessel.build(assembly, None, Settings(water_depth=depth))


def relative_raos(vessel, setup, omegas):
    """Fixed and afloat, each (frequencies, directions, stations)."""
    fixed, afloat = [], []
    for omega in omegas:
        rows = [response_rows(setup, omega)]
        (flow,) = flows_of(setup, vessel.in_modes, np.array([omega]), rows, DENSITY, np.complex64)
        held = flow.of_plane_waves(DIRECTIONS)
        incident = np.exp(1j * flow.wavenumber * unit_vectors(DIRECTIONS) @ setup.points.T)
        fixed.append(incident + flow.diffracted_elevation(held))
        forces = held.forces @ vessel.in_modes.T
        (motions,) = vessel.equation.motions(np.array([omega]), flow.radiation[None], forces[None])
        afloat.append(fixed[-1] + motions @ (flow.radiated_elevation - vessel.rise))
    return np.abs([fixed, afloat])


def significant(raos, omegas, period):
    """In proportion. The frequencies are in equal ratios, so each stands for a band as wide as itself."""
    relative = omegas * period / (2 * np.pi)
    peakedness = 3.3 ** np.exp(-((relative - 1) ** 2) / (2 * np.where(relative < 1, 0.07, 0.09) ** 2))
    variance = relative**-4 * np.exp(-1.25 / relative**4) * peakedness
    return np.sqrt(np.tensordot(variance, raos**2, axes=1))


def compare(name, depth):
    from_file = partial(tertiary.read_hull, name)
    make, make_fine, periods = HULLS.get(name, (from_file, from_file, (8, 10, 14)))
    omegas = 2 * np.pi * np.geomspace(0.75 / max(periods), 1.8 / min(periods), FREQUENCIES)
    shortest = 2 * np.pi * GRAVITY / omegas[-1] ** 2
    vessel = vessel_of(make(wavelength=shortest, water_depth=depth), depth)
    fine = make_fine(wavelength=shortest, water_depth=depth, refinement=REFINEMENT)
    ours, reference = (relative_raos(vessel, setup, omegas) for setup in (vessel.setup, vessel.setup.on(fine)))
    panels = [vessel.setup.shape_at(omega)[1] for omega in omegas]
    for state, own, exact in zip(("fixed", "afloat"), ours, reference, strict=True):
        found, wanted = (np.array([significant(raos, omegas, each) for each in periods]) for raos in (own, exact))
        highest = wanted.max(axis=2)
        at_highest = found.max(axis=2) / highest - 1
        anywhere = np.abs(found - wanted).max(axis=2) / highest
        cells = [f"{Path(name).name}, {state}", f"{min(panels):,} to {max(panels):,}", f"{len(fine.panels):,}"]
        cells += [f"{at_highest.min():+.1%} to {at_highest.max():+.1%}", f"{anywhere.max():.1%}"]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("hulls", nargs="*", metavar="HULL", help=", ".join(HULLS))
    parser.add_argument("--depth", type=float, default=np.inf, metavar="METRES")
    asked = parser.parse_args()
    print("| hull | panels | fine mesh | highest station | any station |\n|---|---|---|---|---|")
    for chosen in asked.hulls or HULLS:
        compare(chosen, asked.depth)
