"""A barge from its particulars against a finer mesh that was made in another way, in about three minutes.

    python benchmarks/barge.py

The other mesh is lofted through stations, whole up to its deck, and cut at the still water as a user's file would be.
"""

import tempfile
import warnings
from pathlib import Path

import numpy as np

import tertiary
from tertiary.theory import wavenumber

LENGTH, BEAM, DEPTH, DRAUGHT, BILGE = 91.4, 27.4, 6.1, 3.5, 0.5
BOW, STERN = (12, 4.5), (8, 3)
BOW_AT_WATERLINE = LENGTH / 2 - BOW[0] * (1 - DRAUGHT / BOW[1])
GAUGES = {"side": (0, -BEAM / 2), "shoulder": (30, -BEAM / 2), "bow": (BOW_AT_WATERLINE, 0), "stern": (-LENGTH / 2, 0)}
AFLOAT = tertiary.Motion(kg=10, radii_of_gyration=(12, 25, 26), roll_damping=0.05)
PEAK_PERIODS, DIRECTIONS_DEG = (6, 8.5, 12), (90, 135, 180, 0)
BAND_HZ = (0.055, 0.25)
BILGE_FACETS, LOFT_PANEL = 6, 1.3


def station(x):
    """(N, 3) the section at x, from the starboard deck edge round the keel to the port one."""
    keel = np.interp(x, [-LENGTH / 2, STERN[0] - LENGTH / 2, LENGTH / 2 - BOW[0], LENGTH / 2], [STERN[1], 0, 0, BOW[1]])
    angle = np.linspace(0, np.pi / 2, BILGE_FACETS + 1)
    y = np.r_[0, BEAM / 2 - BILGE + BILGE * np.sin(angle), BEAM / 2]
    z = np.r_[keel, keel + BILGE - BILGE * np.cos(angle), DEPTH] - DRAUGHT
    return np.column_stack(np.broadcast_arrays(x, np.r_[-y[:0:-1], y], np.r_[z[:0:-1], z]))


def lofted_file(folder):
    stations = np.array([station(x) for x in (-LENGTH / 2, STERN[0] - LENGTH / 2, LENGTH / 2 - BOW[0], LENGTH / 2)])
    up_to_deck = [np.c_[end[:, :2], np.full(len(end), DEPTH - DRAUGHT)] for end in stations[[0, -1]]]
    grid = np.concatenate([[up_to_deck[0]], stations, [up_to_deck[1]]])
    quads = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2).reshape(-1, 4, 3)
    has_area = np.linalg.norm(np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1]), axis=1) > 1e-9
    path = Path(folder, "lofted.gdf")
    np.savetxt(path, quads[has_area].reshape(-1, 3), header=f"loft\n1 9.81\n0 0\n{has_area.sum()}", comments="")
    return path


def significant_heights(hull, motion):
    """(sea, gauge): of the linear elevation, relative to the hull if it floats."""
    seas = [
        tertiary.Jonswap(hs=1e-3, tp=tp, direction_deg=direction, band_hz=BAND_HZ, components=14)
        for tp in PEAK_PERIODS
        for direction in DIRECTIONS_DEG
    ]
    result = tertiary.solve(hull, seas, motion=motion, gauges=GAUGES, crest="local", upwave=200, fields="none")
    name = "significant_height_linear" if motion is None else "relative_significant_height_linear"
    return result[name].transpose("wave", "gauge").values


def main():
    wavelength = 2 * np.pi / wavenumber(2 * np.pi * BAND_HZ[1])
    shape = {"bilge_radius": BILGE, "bow_rake": BOW, "stern_rake": STERN}
    ours = tertiary.barge_hull(LENGTH, BEAM, DEPTH, DRAUGHT, wavelength=wavelength, **shape)
    with tempfile.TemporaryDirectory() as folder:
        lofted = tertiary.read_hull(lofted_file(folder), wavelength=wavelength, panel_size=LOFT_PANEL)
    print(f"Panels: {len(ours.panels):,} against {len(lofted.panels):,}.")
    print(f"Volume: {100 * (ours.volume / lofted.volume - 1):+.3f} %.")
    for label, motion in (("fixed", None), ("floating", AFLOAT)):
        heights, reference = (significant_heights(hull, motion) for hull in (ours, lofted))
        off = 100 * (heights - reference) / reference.max(axis=1, keepdims=True)
        print(f"\n{label}: significant run-up off the lofted mesh's, in % of that sea's highest")
        for gauge, own in zip(GAUGES, off.T, strict=True):
            print(f"  {gauge:<9} {own.min():+.1f} to {own.max():+.1f}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    main()
