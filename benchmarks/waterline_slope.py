"""A second, plain implementation of the model, to check ours and to show what the slope at the waterline does.

    python benchmarks/waterline_slope.py

It shares only the panels and the interaction function with the package: Capytaine's own matrices, a direct sum over
the panels at every node, linear interpolation, and a relaxation of ½. The basin box, 1 s, 20 m upwave and half-width.
"""

import logging
import warnings

import capytaine as cpt
import numpy as np
from scipy import fft, linalg, special
from scipy.interpolate import RegularGridInterpolator

import tertiary

G, OMEGA, FRONT, SIDE, UPWAVE = 9.81, 2 * np.pi, -0.8005, 3.333 / 2, 20.0
K = OMEGA**2 / G
WAVELENGTH = 2 * np.pi / K
GAUGES = np.array([[FRONT, 0, 0], [FRONT, 0.8, 0]])
STEEPNESS = (0.04, 0.05, 0.06)
HULL = tertiary.box_hull(1.601, 3.333, 0.185, wavelength=WAVELENGTH, refinement=1.5)


class Plain:
    """`offset` is how far, in steps, the hull's face lies beyond a row of nodes."""

    def __init__(self, points_per_wavelength, offset):
        hull, lid = (cpt.Mesh(part.vertices, part.faces) for part in (HULL.panels, HULL.lid))
        self.mesh = mesh = cpt.FloatingBody(hull, lid_mesh=lid).mesh_including_lid
        green = cpt.Delhommeau()
        self.factors = linalg.lu_factor(green.evaluate(mesh, mesh, wavenumber=K)[1])
        self.at_gauges = 1j * OMEGA / G * green.evaluate(GAUGES, mesh, wavenumber=K)[0]
        steps = np.ceil(UPWAVE * points_per_wavelength / WAVELENGTH)
        self.dx, self.dy = UPWAVE / (steps + offset), UPWAVE / steps
        self.x = FRONT - UPWAVE + self.dx * np.arange((UPWAVE + 2) / self.dx + 2)
        self.y = self.dy * (np.arange(2 * steps) + 0.5) - UPWAVE
        columns, self.column = np.unique(mesh.faces_centers[:, :2].round(9), axis=0, return_inverse=True)
        self.hankel = np.empty((3, len(self.x), int(steps), len(columns)), np.complex64)
        across = self.y[int(steps) :, None] - columns[:, 1]  # one side, as the other is its mirror image
        for i, x in enumerate(self.x):
            r = np.hypot(x - columns[:, 0], across) + 1e-9
            radial = -(special.j1(K * r) + 1j * special.y1(K * r)) / r
            wave = special.j0(K * r) + 1j * special.y0(K * r)
            self.hankel[:, i] = wave, radial * (x - columns[:, 0]), radial * across

    def scatter(self, a, shift, one_sided):
        def at(field, points):
            return RegularGridInterpolator((self.x, self.y), field)(points[:, :2])

        centers, normals = self.mesh.faces_centers, self.mesh.faces_normals
        slope_x, slope_y = np.gradient(a, self.dx, self.dy)
        outward = np.outer(normals[:, 0] * one_sided, (self.dx, 0, 0))
        slope = 2 * at(slope_x, centers + outward) - at(slope_x, centers + 2 * outward)
        value = at(a, centers)
        gradient = np.stack([1j * (K + shift) * value + slope, at(slope_y, centers), K * value], axis=1)
        wave = -1j * G / OMEGA * np.exp(K * centers[:, 2] + 1j * (K + shift) * centers[:, 0])
        sources = linalg.lu_solve(self.factors, -wave * np.sum(gradient * normals, axis=1) * (centers[:, 2] < -1e-9))
        return sources, at(a, GAUGES) * np.exp(1j * (K + shift) * FRONT) + self.at_gauges @ sources

    def solve(self, steepness, face_is_wet, one_sided):
        scale = K**3 * (steepness * WAVELENGTH / 2) ** 2
        dry = (np.abs(self.x[:, None]) < -FRONT + (-1e-6 if face_is_wet else 1e-6)) & (np.abs(self.y) < SIDE)
        diffraction = np.exp(-0.5j * self.dx * (np.pi * np.arange(len(self.y)) / (2 * UPWAVE)) ** 2 / K)
        weights = OMEGA / (2 * G) * self.mesh.faces_areas * K * np.exp(K * self.mesh.faces_centers[:, 2])
        a = np.ones(dry.shape, complex)
        linear = self.scatter(a, 0, one_sided)[1]
        for _ in range(200):
            sources, elevation = self.scatter(a, -scale, one_sided)
            strengths = np.zeros(self.hankel.shape[-1], np.complex64)
            np.add.at(strengths, self.column, sources * weights)
            eta, eta_x, eta_y = self.hankel @ strengths
            beta = np.arctan2((eta.conj() * eta_y).imag, (eta.conj() * eta_x).imag)
            forcing = np.abs(eta) ** 2 * tertiary.theory.interaction_function(OMEGA, OMEGA, np.abs(beta))
            forcing = np.hstack([forcing[:, ::-1], forcing]) * ~dry
            new = np.ones_like(a)
            for i in range(1, len(a)):
                row = new[i - 1] * np.exp(0.5j * self.dx * scale * (forcing[i - 1] + 1 - np.abs(new[i - 1]) ** 2))
                row = fft.idct(fft.dct(row) * diffraction)
                new[i] = row * np.exp(0.5j * self.dx * scale * (forcing[i] + 1 - np.abs(row) ** 2))
            if np.abs(new - a).max() < 1e-3:
                return np.abs(elevation), np.angle(elevation[0] / linear[0], deg=True)
            a += (new - a) / 2
        raise RuntimeError("no convergence")


def show(name, count, answers):
    cells = (f"{rao[0]:.3f}, {rao[1]:.3f}, {lag:.0f}°" for rao, lag in answers)
    print(f"| {name} | {count} | {' | '.join(cells)} |", flush=True)


def package(steepness, count):
    wave, gauges = tertiary.RegularWave(1, steepness=steepness), {"centre": GAUGES[0, :2], "off": GAUGES[1, :2]}
    result = tertiary.solve(HULL, wave, gauges=gauges, upwave=UPWAVE, half_width=UPWAVE, points_per_wavelength=count)
    return result.rao.values[0], result.lag_deg.values[0, 0]


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", tertiary.TertiaryWarning)
    for count in (12, 24):
        plain = Plain(count, 0.5)
        show("central difference, face between nodes", count, (plain.solve(s, True, False) for s in STEEPNESS))
        del plain
        plain = Plain(count, 0)
        for name, wet, one_sided in (
            ("central difference, face on dry nodes", False, False),
            ("central difference, face on wet nodes", True, False),
            ("slope on the wet side", True, True),
        ):
            show(name, count, (plain.solve(s, wet, one_sided) for s in STEEPNESS))
        del plain
        show("this package", count, (package(s, count) for s in STEEPNESS))
