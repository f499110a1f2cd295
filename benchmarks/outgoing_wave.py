"""The outgoing wave on the grid: our FFT convolution against cylindrical harmonics (Graf's addition theorem).

    OMP_NUM_THREADS=1 python benchmarks/outgoing_wave.py

The harmonics are spared the nodes within 1.25 radii of the hull, where they do not hold and a direct sum is needed.
"""

import timeit

import numpy as np
from scipy.special import hankel1, jv

import tertiary


def harmonics(k, positions, strengths, points):
    """A function for one pass: elevation and direction, with the Hankel functions by upward recurrence."""
    source, place = positions @ [1, 1j], points @ [1, 1j]
    top = int(k * np.abs(source).max()) + 20
    orders = np.arange(-top, top + 1)
    series = (jv(orders[:, None], k * np.abs(source)) * np.exp(-1j * orders[:, None] * np.angle(source))) @ strengths
    kr, turn = k * np.abs(place), place / np.abs(place)
    first, second, step = hankel1(0, kr), hankel1(1, kr), 2 / kr
    # The gradient comes from the neighbouring orders.
    coefficients = np.stack([np.roll(np.pad(series, 1), shift) for shift in (0, 1, -1)])
    basis = np.empty((2 * top + 3, 2048), complex)

    def one_pass():
        sums = np.empty((3, len(place)), complex)
        for start in range(0, len(place), 2048):
            part = slice(start, start + 2048)
            this, following, power = first[part], second[part], np.ones_like(turn[part])
            rows = basis[:, : len(this)]
            for m in range(top + 2):
                np.multiply(this, power, out=rows[top + 1 + m])
                np.multiply(this, (-1) ** m * power.conj(), out=rows[top + 1 - m])
                this, following, power = following, (m + 1) * step[part] * following - this, power * turn[part]
            sums[:, part] = coefficients @ rows
        eta, above, below = sums
        return eta, np.arctan2((eta.conj() * 1j * (above + below)).imag, (eta.conj() * (below - above)).imag)

    return one_pass


def compare(name, size, wave, **options):
    hull = tertiary.box_hull(*size, wavelength=9.81 * wave.period**2 / (2 * np.pi))
    coupled = tertiary.CoupledSolve(hull, wave, cache=False, **options)._coupled
    problem, field, strengths = coupled.problem, coupled.scatterer.field, coupled.scatterer.solution(None).strengths
    positions = problem.frame.locate(problem.vessel.setup.sources.positions)
    nodes = problem.grid.points(*np.indices(problem.grid.shape))
    far = np.linalg.norm(nodes, axis=-1) > 1.25 * np.linalg.norm(positions, axis=1).max()
    theirs = harmonics(problem.wavenumber[0], positions, strengths[0], nodes[far])
    (elevation, beta), found = theirs(), field(strengths)
    error = np.abs(found.elevation[0][far] - elevation).max()
    turned = np.degrees(np.median(np.abs(np.angle(np.exp(1j * (found.beta[0][far] - beta))))))
    slow, quick = (min(timeit.repeat(work, number=3, repeat=5)) / 3 for work in (theirs, lambda: field(strengths)))
    print(
        f"| {name} | {far.size} | {slow / quick:.1f} | {1e3 * slow:.1f} ms over {1e3 * quick:.1f} ms | "
        f"{error:.0e} m/m, {turned:.0e}° |"
    )


if __name__ == "__main__":
    basin = tertiary.RegularWave(0.6, steepness=0.01)
    compare("basin box, 0.6 s", (1.601, 3.333, 0.185), basin, upwave=10, half_width=10, points_per_wavelength=6)
    ship = tertiary.RegularWave(5, steepness=0.01, direction_deg=90)
    compare("300 x 50 m hull, 5 s", (300, 50, 15), ship, upwave=1200, points_per_wavelength=6)
