"""The tank's equations, against closed forms, the `theory` package and conservation laws."""

import numpy as np
import pytest

from tertiary import theory
from tertiary.tank.cells import Axis, Cells, Probes
from tertiary.tank.laplacian import Laplacian
from tertiary.tank.surface import Surface
from tertiary.tank.vertical_velocity import VerticalVelocity, symbol

G = 9.81
WINDOW, CELLS = 2.0, 64  # m, and the cells in it


def omega_of(k, depth):
    return np.sqrt(G * abs(k) * np.tanh(abs(k) * depth))


def open_water(depth, waves, seconds, step=0.02):
    """Spectra in time of a window in a flume so long that its ends are not felt. `waves` are (amplitude, k)."""
    windows = 2 * int(seconds * np.sqrt(G * depth) / WINDOW + 3)
    cells = Cells(Axis(windows * CELLS, WINDOW / CELLS), Axis(1, 1.0))
    x = cells.along.centres[None]
    calm_ends = np.clip(np.minimum(x, cells.along.end - x) / WINDOW, 0, 1) ** 2
    state = sum(a * np.array([np.cos(k * x), G / omega_of(k, depth) * np.sin(k * x)]) for a, k in waves)
    state = (state * calm_ends).astype("f4")
    surface, spectra = Surface(cells, depth, G, np.ones(cells.shape)), []
    for _ in range(round(seconds / step)):
        state = surface.advanced(state, step)
        spectra.append(2 / CELLS * np.fft.fft(state[0, 0, windows // 2 * CELLS :][:CELLS]))
    return step * np.arange(len(spectra)), np.array(spectra)


def travelling(time, signal):
    """The frequency and amplitude of the strongest wave in a signal."""
    taper = np.hanning(len(time))
    phase = np.unwrap(np.angle(signal))
    omega = -np.polyfit(time, phase, 1, w=taper)[0]
    return omega, amplitude_at(time, signal, omega)


def amplitude_at(time, signal, omega):
    return abs(np.average(signal * np.exp(1j * omega * time), weights=np.hanning(len(time))))


@pytest.mark.parametrize("depth", [0.5, 0.2])
def test_a_lone_wave_has_stokes_speed_and_second_harmonic(depth):
    k = 2 * np.pi
    time, spectra = open_water(depth, [(0.05 / k, k)], 8)
    omega, amplitude = travelling(time, spectra[:, 2])
    tanh = np.tanh(k * depth)
    shift = (k * amplitude) ** 2 * (9 - 10 * tanh**2 + 9 * tanh**4) / (16 * tanh**4)
    assert omega / omega_of(k, depth) - 1 == pytest.approx(shift, rel=0.03)
    second = k * amplitude**2 * (3 - tanh**2) / (4 * tanh**3)
    assert amplitude_at(time, spectra[:, 4], 2 * omega) == pytest.approx(second, rel=0.03)


@pytest.mark.parametrize(("depth", "other"), [(0.5, -2), (0.5, 1), (0.25, -2), (0.25, 5)])
def test_one_wave_changes_the_speed_of_another_as_the_theory_says(depth, other):
    k, k_other = 3 * np.pi, other * np.pi
    small = (1e-3 / k, k)
    time, alone = open_water(depth, [small], 6)
    _, both = open_water(depth, [small, (0.04 / max(k, abs(k_other)), k_other)], 6)
    omega = omega_of(k, depth)
    factor = theory.interaction_function(omega, omega_of(k_other, depth), np.pi * (other < 0), depth)
    slowing = travelling(time, both[:, other])[1] ** 2 * k**2 * abs(k_other) * factor
    shift = travelling(time, both[:, 3])[0] - travelling(time, alone[:, 3])[0]
    assert shift == pytest.approx(-theory.group_velocity(omega, depth) * slowing, rel=0.03)


def test_a_closed_basin_with_a_block_keeps_its_energy_and_its_water():
    cells = Cells(Axis(48, 0.06, 0, range(20, 30)), Axis(36, 0.07, 0, range(12, 20)))
    x, y = cells.along.centres[None], cells.across.centres[:, None]
    to_corner = np.hypot(np.abs(x - 1.5) - 0.3, np.abs(y - 1.12) - 0.28)
    surface = Surface(cells, 0.5, G, np.clip(to_corner / 0.4, 0, 1) ** 2)
    linear_surface = Surface(cells, 0.5, G, None)
    hump = 0.06 * np.exp(-((x - 0.5) ** 2 + (y - 0.9) ** 2) / 0.09) * cells.wet
    state = np.array([hump, 0 * hump], dtype="f4")
    start, energies, linear = surface.energy(state), [], []
    for _ in range(150):
        state = surface.advanced(state, 0.015)
        energies.append(surface.energy(state) / start)
        linear.append(linear_surface.energy(state) / start)
    assert np.ptp(energies) < 2e-4
    assert np.ptp(linear) > 5e-3  # so the nonlinear terms took part
    assert state[0].sum() == pytest.approx(hump.sum(), rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_the_vertical_velocity_is_the_function_of_the_laplacian(seed):
    random = np.random.default_rng(seed)
    first, depth = seed % 2 * 5, random.choice([0.1, 0.6, 30])
    along = Axis(22, random.uniform(0.05, 0.1), 0, range(7, random.integers(11, 16)))
    cells = Cells(along, Axis(16, random.uniform(0.05, 0.1), 0, range(first, first + random.integers(4, 7))))
    units = np.eye(cells.count, dtype="f4")[cells.wet.ravel()].reshape(-1, *cells.shape)
    laplacian = Laplacian(cells)
    matrix = np.array([laplacian(unit)[cells.wet] for unit in units], dtype=float)
    values, vectors = np.linalg.eigh(-matrix)
    potential = (random.normal(size=cells.shape) * cells.wet).astype("f4")
    exact = vectors @ (symbol(np.maximum(values, 0), depth) * (potential[cells.wet] @ vectors))
    found = VerticalVelocity(cells, depth)(potential)[cells.wet]
    assert np.linalg.norm(found - exact) < 1e-3 * np.linalg.norm(exact)


@pytest.mark.parametrize("seed", range(3))
def test_water_under_the_keel_keeps_the_energy_and_the_water_and_adds_less_as_the_gap_closes(seed):
    random = np.random.default_rng(seed)
    first, depth = seed % 2 * 5, random.uniform(0.3, 1)
    cells = Cells(Axis(24, 0.08, 0, range(8, 14)), Axis(18, random.uniform(0.06, 0.1), 0, range(first, first + 6)))
    one, other = (random.normal(size=(2, *cells.shape)) * cells.wet).astype("f4")
    block, deep, shallow = (VerticalVelocity(cells, depth, draught) for draught in (np.inf, 0.9 * depth, 0.1))

    def product(left, operator, right):
        return np.sum(left * operator(right), dtype=float)

    scale = product(one, shallow, one)
    assert product(one, shallow, other) == pytest.approx(product(other, shallow, one), abs=1e-5 * scale)
    assert product(cells.wet, shallow, one) == pytest.approx(0, abs=1e-4 * scale)
    # By Dirichlet's principle, more water to move in can only add to the kinetic energy of a given surface potential.
    slope = (cells.along.centres * cells.wet).astype("f4")
    assert product(slope, block, slope) < product(slope, deep, slope) < product(slope, shallow, slope)


def test_probes_read_a_wave_on_the_walls_and_between_cells():
    cells = Cells(Axis(40, 0.1, -2, range(15, 25)), Axis(40, 0.1, -2, range(15, 25)))
    x, y = cells.along.centres[None], cells.across.centres[:, None]
    field = (np.sin(np.pi * x) * np.sin(np.pi * y) * cells.wet).astype("f4")  # flat at the walls, ±0.5
    points = np.array([[-0.5, 0.23], [0.5, -0.4], [0.31, 0.5], [-0.2, -0.5], [-1.07, 0.66], [-0.58, 0.1]])
    np.testing.assert_allclose(Probes(cells, points)(field), np.sin(np.pi * points).prod(axis=1), atol=1e-4)
