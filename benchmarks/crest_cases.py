"""The hulls and waves for which crest/ holds reference values. The tests use them too."""

import csv
import warnings
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

import tertiary
from tertiary.hull.meshing import meshed_hull
from tertiary.hull.panels import grid_panels
from tertiary.hull.wetted import wetted_surface
from tertiary.theory import wavenumber

FOLDER = Path(__file__).parent / "crest"
GYRATION_PER_RADIUS = 0.6


def solve(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tertiary.TertiaryWarning)
        return tertiary.solve(*arguments, **{"crest": "diffraction", "fields": "none", **options})


def disc(radius, draught, depth, wavelength, facets=64):
    angles = np.linspace(0, 2 * np.pi, facets + 1)[:, None]
    radii, heights = radius * np.array([1, 1, 0.75, 0.5, 0.25, 0]), -draught * np.array([0, 1, 1, 1, 1, 1])
    points = np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), heights), axis=-1)
    surface = wetted_surface(grid_panels(points.round(10)).corners, depth)
    return meshed_hull(surface, "disc", wavelength=wavelength, water_depth=depth)


@dataclass
class Reference:
    """The rows of one hull in one wave."""

    rows: list

    def __getitem__(self, key):
        return float(self.rows[0][key])

    def column(self, key):
        return np.array([float(row[key]) for row in self.rows])


class Disc(Reference):
    @property
    def name(self):
        return self.rows[0]["hull"]

    @property
    def is_sea(self):
        return "hs_m" in self.rows[0]

    @property
    def floats(self):
        return bool(self.rows[0]["pitch_damping"])

    @property
    def period(self):
        return self["tp_s" if self.is_sea else "period_s"]

    def solve(self, **options):
        radius, depth, motion = self["radius_m"], self["depth_m"], None
        if self.is_sea:
            wave = tertiary.Jonswap(hs=self["hs_m"], tp=self.period, band_hz=(self["low_hz"], self["high_hz"]))
        else:
            wave = tertiary.RegularWave(period=self.period, height=self["height_m"])
        if self.floats:
            damping = self["pitch_damping"] * np.array([0, 0, 0, 1, 1, 0])
            radii = [GYRATION_PER_RADIUS * radius] * 3
            motion = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=radii, damping=damping)
        shortest = 2 * np.pi / wavenumber(2 * np.pi * (self["high_hz"] if self.is_sea else 1 / self.period), depth)
        angles = np.radians(self.column("angle_deg"))
        gauges = {str(number): radius * np.array([-np.cos(at), np.sin(at)]) for number, at in enumerate(angles)}
        hull = disc(radius, self["draught_m"], depth, float(shortest))
        # Only linear theory is compared, so one pass of the tertiary iteration is enough.
        return solve(hull, wave, gauges=gauges, motion=motion, water_depth=depth, max_iterations=1, **options)

    def errors(self, **options):
        """At each angle, over the highest crest."""
        exact = self.column("crest_m")
        return (self.solve(**options).design_runup_linear.values - exact) / exact.max()


class TankBarge(Reference):
    def solve(self, **options):
        length, depth = self["length_m"], self["depth_m"]
        wavelength = float(2 * np.pi / wavenumber(2 * np.pi / self["period_s"], depth))
        hull = tertiary.box_hull(length, self["beam_m"], self["draught_m"], wavelength=wavelength, water_depth=depth)
        wave = tertiary.RegularWave(period=self["period_s"], steepness=self["steepness"])
        gauges = {str(y): (-length / 2, y) for y in self.column("y_m")}
        return solve(hull, wave, gauges=gauges, water_depth=depth, upwave=self["upwave_m"], **options)

    def errors(self, **options):
        """Of the RAO and of the crest, at each gauge."""
        result = self.solve(**options)
        crest = result.design_runup.values / (result.wave_height.item() / 2)
        return result.rao.values.ravel() / self.column("rao") - 1, crest / self.column("crest_over_amplitude") - 1


def _read(name, kind, place):
    """Rows that agree in all the columns before `place` belong together."""
    with (FOLDER / name).open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    shared = list(rows[0])[: list(rows[0]).index(place)]
    return [kind(list(own)) for _, own in groupby(rows, lambda row: [row[key] for key in shared])]


REGULAR, SEAS = (_read(name, Disc, "angle_deg") for name in ("regular.csv", "seas.csv"))
TANK_BARGES = _read("tank_barges.csv", TankBarge, "y_m")

RESONANT_SEA = Disc([REGULAR[-1].rows[0] | {"hs_m": 2.8, "tp_s": 13, "low_hz": 0.04615, "high_hz": 0.16923}])
RESONANT_CREST = 2.88
"""m, on the weather side: the fractile of a simulated random sea. The mean wave group has 2.58 m."""


def forristall_crest(level, hs, tp, depth):
    """The crest (m) in a spread sea that is as rare as this linear `level`, and the Ursell number.

    Forristall (2000), Wave crest distributions: observations and second-order theory. The chance that a crest exceeds
    c is exp(−(c / α Hs)^β), in place of Rayleigh's exp(−8 (c / Hs)²). The mean period is JONSWAP's.
    """
    period = 0.834 * tp
    steepness = 2 * np.pi * hs / (9.81 * period**2)
    ursell = hs / (wavenumber(2 * np.pi / period, depth) ** 2 * depth**3)
    alpha = 0.3536 + 0.2568 * steepness + 0.0800 * ursell
    beta = 2 - 1.7912 * steepness - 0.5302 * ursell + 0.284 * ursell**2
    return alpha * hs * (8 * (level / hs) ** 2) ** (1 / beta), ursell


def over_forristall(hs, tp, depth, spreading_n=10, **options):
    """The crests on the side of a tiny fixed box and 11 m from it, over Forristall's; and the Ursell number."""
    hull = tertiary.box_hull(2, 2, 1, wavelength=20, water_depth=depth, panel_size=1)
    wave = tertiary.Jonswap(hs=hs, tp=tp, spreading_n=spreading_n)
    gauges = {"side": (0, -1), "off": (0, -12)}
    result = solve(hull, wave, gauges=gauges, water_depth=depth, upwave=100, max_iterations=1, **options)
    crest, ursell = forristall_crest(result.fractile_level_linear.values, hs, tp, depth)
    return result.design_runup_linear.values / crest, ursell
