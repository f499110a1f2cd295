"""`ThirdOrderSea` against the exact equations and another program, with no use of the papers' tables."""

import math

import numpy as np
import pytest
import raschii

from tertiary.theory import ThirdOrderSea

pytestmark = pytest.mark.filterwarnings("error")

X, Y, T = np.random.default_rng(6).uniform(-5, 5, (3, 60))

# Wavenumbers in rad/m and directions in degrees.
SEAS = {
    "one wave": ([1.0], [20]),
    "standing": ([1.0, 1.0], [0, 180]),
    "short-crested": ([1.0, 1.0], [35, -35]),
    "collinear": ([0.7, 1.2], [0, 0]),
    "a term without a wavevector": ([0.6, 1.2], [0, 0]),
    "three at 120 degrees": ([1.0, 1.0, 1.0], [0, 120, 240]),
    "four in all directions": ([0.6, 0.9, 1.1, 1.5], [10, 75, 200, -60]),
}


def build(name, steepness, depth, **options):
    k, degrees = SEAS[name]
    amplitude, phase = steepness * np.linspace(1, 0.6, len(k)), np.arange(len(k)) + 0.3
    return ThirdOrderSea.from_wavenumbers(k, amplitude, np.radians(degrees), depth, phase, **options)


def derivative(function, step=2e-3):
    """At zero, to sixth order in the step."""
    offsets = step * np.array([-3, -2, -1, 1, 2, 3])[:, None]
    return np.array([-1, 9, -45, 45, -9, 1]) @ function(offsets) / (60 * step)


def residuals(sea, order=3):
    """The rms errors in the kinematic and dynamic conditions, and in the surface potential."""
    eta = sea.elevation(X, Y, T, order)
    u, v, w = sea.velocity(X, Y, eta, T, order)
    rise = derivative(lambda dt: sea.elevation(X + u * dt, Y + v * dt, T + dt, order))
    phi_t = derivative(lambda dt: sea.potential(X, Y, eta, T + dt, order))
    pressure = phi_t + (u**2 + v**2 + w**2) / 2 + 9.81 * eta - sea.bernoulli_constant
    surface = sea.potential(X, Y, eta, T, order) - sea.surface_potential(X, Y, T, order)
    return np.sqrt(np.mean(np.square([rise - w, pressure, surface]), axis=1))


def powers(name, depth, order=3, steepness=0.004, **options):
    high, low = (residuals(build(name, s, depth, **options), order) for s in (steepness, steepness / 2))
    return np.log2(high / low)


@pytest.mark.parametrize("depth", [0.9, 2.5, math.inf])
@pytest.mark.parametrize("name", SEAS)
def test_the_residual_falls_as_steepness_to_the_fourth(name, depth):
    assert powers(name, depth) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("options", [{"current": (0.4, -0.7)}, {"zero_flux": True}])
def test_also_on_a_current(options):
    assert powers("four in all directions", 1.5, **options) == pytest.approx(4, abs=0.1)


def test_also_in_shallow_water():
    assert powers("short-crested", 0.2, steepness=2e-4) == pytest.approx(4, abs=0.1)


@pytest.mark.parametrize("order", [1, 2])
def test_lower_orders_leave_larger_residuals(order):
    assert powers("four in all directions", 1.5, order) == pytest.approx(order + 1, abs=0.1)


@pytest.mark.parametrize("depth", [1.0, math.inf])
def test_the_hamiltonian_solution_lacks_only_the_forcing_between_waves(depth):
    assert powers("one wave", depth, method="hamiltonian") == pytest.approx(4, abs=0.1)
    assert powers("four in all directions", depth, method="hamiltonian") == pytest.approx([3, 3, 4], abs=0.15)


@pytest.mark.parametrize("method", ["perturbation", "hamiltonian"])
def test_the_velocity_is_a_potential_flow_over_the_bed(method):
    sea, z = build("four in all directions", 0.01, 1.5, current=(0.2, 0.1), method=method), -0.4
    shifts = [lambda d: (X + d, Y, z), lambda d: (X, Y + d, z), lambda d: (X, Y, z + d)]
    gradient = [derivative(lambda d, shift=shift: sea.potential(*shift(d), T)) for shift in shifts]
    assert np.array(sea.velocity(X, Y, z, T)) == pytest.approx(np.array(gradient), abs=1e-11)
    divergence = sum(derivative(lambda d, axis=axis: sea.velocity(*shifts[axis](d), T)[axis]) for axis in range(3))
    assert divergence == pytest.approx(0, abs=1e-11)
    assert sea.velocity(X, Y, -1.5, T)[2] == pytest.approx(0, abs=1e-16)


@pytest.mark.parametrize("options", [{}, {"current": (0.02, -0.01)}, {"zero_flux": True}])
def test_the_volume_flux_is_the_integral_of_the_velocity(options):
    sea = ThirdOrderSea.from_wavenumbers([1.0, 2.0], [0.01, 0.004], [0, math.pi / 2], 1.2, **options)
    grid = 2 * math.pi * np.arange(12) / 12
    x, y = grid[:, None, None], grid[:, None] / 2
    nodes, weights = np.polynomial.legendre.leggauss(10)
    column = sea.elevation(x, y, 0) + 1.2
    u, v, _ = sea.velocity(x, y, column * (nodes + 1) / 2 - 1.2, 0)
    assert sea.volume_flux == pytest.approx([np.mean(part * column / 2 @ weights) for part in (u, v)], abs=1e-7)
    assert np.mean(column) == pytest.approx(1.2, abs=1e-15)


@pytest.mark.parametrize("method", ["perturbation", "pole_removal", "hamiltonian"])
@pytest.mark.parametrize("kh", [0.6, 1.5, 8.0])
def test_one_wave_is_stokes_wave(kh, method):
    """raschii has Fenton's fifth-order wave of the same height, so the two differ from the fourth order on."""

    def errors(amplitude):
        sea = ThirdOrderSea.from_wavenumbers(1.0, amplitude, 0.0, kh, method=method)
        height = sea.elevation(0, 0, 0) - sea.elevation(math.pi, 0, 0)
        stokes = raschii.StokesWave(height, kh, 2 * math.pi, N=5)
        u, _, w = sea.velocity(X, 0, -0.1, 0.3)
        return np.array(
            [
                abs(sea.elevation(X, 0, 0.3) + kh - stokes.surface_elevation(X, 0.3)).max(),
                abs(np.column_stack([u, w]) - stokes.velocity(X, np.full_like(X, kh - 0.1), 0.3)).max(),
                abs(sea.omega[0] / stokes.c - 1),
            ]
        )

    high, low = errors(0.01), errors(0.005)
    assert np.log2(high / low) == pytest.approx(4, abs=0.15)
    assert high.max() < (1e-5 if kh < 1 else 1e-7)
