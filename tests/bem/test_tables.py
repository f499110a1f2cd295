"""The Green function as the compiled loop interpolates it, against direct evaluations."""

import numpy as np
import pytest
from scipy import integrate, special

from tertiary.bem import harmonics
from tertiary.bem.green import SHALLOWEST_KH
from tertiary.bem.near_pairs import NearPairs
from tertiary.bem.tables import WaveAtHull, WaveTables


def johns_series(k, h, distance, z, zeta):
    """The real part of −4πG, with its derivatives in distance and z, summed until it has converged."""
    deep_k, whole = k * np.tanh(k * h), np.pi * np.arange(1, 10 + 7 * h / distance)
    low, high = whole - np.pi / 2, whole
    for _ in range(45):
        middle = (low + high) / 2
        below = middle * np.tan(middle) < -deep_k * h
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    m = low / h
    local = 4 * (m**2 + deep_k**2) / (h * (m**2 + deep_k**2) - deep_k) * np.cos(m * (zeta + h))
    wave = -4 * np.pi * k * np.cosh(k * (zeta + h)) / (2 * k * h + np.sinh(2 * k * h))
    y0, y1, k0, k1 = (
        special.y0(k * distance),
        special.y1(k * distance),
        special.k0(m * distance),
        special.k1(m * distance),
    )
    return np.array(
        [
            wave * np.cosh(k * (z + h)) * y0 + local @ (np.cos(m * (z + h)) * k0),
            -wave * np.cosh(k * (z + h)) * k * y1 - local @ (np.cos(m * (z + h)) * m * k1),
            wave * k * np.sinh(k * (z + h)) * y0 - local @ (m * np.sin(m * (z + h)) * k0),
        ]
    )


def principal_value(k, h, distance, z, zeta):
    """The same value from its integral over wavenumber (Wehausen and Laitone 13.18), on a path under the pole."""
    deep_k = k * np.tanh(k * h)

    def integrand(mu):
        heights = [z + zeta, -z - zeta - 4 * h, z - zeta - 2 * h, zeta - z - 2 * h]
        shape = np.exp(mu * np.array(heights)).sum() / (mu - deep_k - (mu + deep_k) * np.exp(-2 * mu * h))
        return (mu + deep_k) * shape * special.jv(0, mu * distance)

    def on_the_arc(angle):
        return (integrand(k + k * np.exp(1j * angle)) * 1j * k * np.exp(1j * angle)).real

    total = integrate.quad(on_the_arc, -np.pi, 0)[0]
    total += integrate.quad(integrand, 2 * k, 2 * k - 25 / (z + zeta), limit=500)[0]
    return total + 1 / np.hypot(distance, z - zeta) + 1 / np.hypot(distance, z + zeta + 2 * h)


def interpolated(tables, distance, z, zeta):
    sources = np.array([[0, 0, zeta, -4 * np.pi]], np.float32)
    receivers = np.array([[distance, 0, z, 1, 0, 0], [distance, 0, z, 0, 0, 1]], np.float32).T.copy()
    none_near = np.zeros(2, np.int64), np.empty(0, np.uint32), np.empty((0, 2), np.float32)
    potential, velocity = tables.influence(NearPairs(sources, receivers, *none_near), slice(0, 1))[0]
    return np.array([potential[0], *velocity])


def error(found, exact, k, distance, z, zeta):
    """Over the size of the function there: that of its Rankine term, or of its wave."""
    r, wave = np.hypot(distance, z - zeta), np.abs(exact[:2] / [1, k]).max()
    return np.abs((found - exact) / [1 / r + wave, 1 / r**2 + k * wave, 1 / r**2 + k * wave]).max()


@pytest.mark.parametrize("kh", [SHALLOWEST_KH, 0.124, 0.4, 1, 3, 8, 20])
def test_it_is_johns_series_at_the_surface_at_the_bed_and_between(kh):
    h, random = 7.0, np.random.default_rng(0)
    k, farthest = kh / h, max(3 * h, 12 * h / kh)
    tables = WaveTables.covering(WaveAtHull(k, h, h, farthest / 2), 0, farthest)
    heights = -h * np.array([0, 0.002, 0.03, 0.5, 0.97, 0.998, 1])
    for z in heights:
        for zeta in heights:
            for distance in np.exp(random.uniform(np.log([0.005 * h, 0.4 * h]), np.log([0.4 * h, farthest]))):
                place = distance, z, zeta
                assert error(interpolated(tables, *place), johns_series(k, h, *place), k, *place) < 1e-3


@pytest.mark.parametrize("kh", [SHALLOWEST_KH, 1, 20])
@pytest.mark.parametrize("place", [(0, -0.05, -0.1), (0, -0.99, -0.9), (0.2, -0.02, -0.03), (0.6, -0.1, -1)])
def test_it_is_the_integral_over_wavenumber(kh, place):
    tables = WaveTables.covering(WaveAtHull(kh, 1, 1, 1), 0, 1)
    assert interpolated(tables, *place)[0] == pytest.approx(principal_value(kh, 1, *place), rel=1e-3)


def test_deep_water_is_the_limit_of_the_series():
    random = np.random.default_rng(1)
    tables = WaveTables.covering(WaveAtHull(1, np.inf, 5, 20), 0, 40)
    for distance, *depths in np.exp(random.uniform(np.log([0.1, 1e-3, 1e-3]), np.log([40, 5, 5]), (30, 3))):
        place = distance, -depths[0], -depths[1]
        assert error(interpolated(tables, *place), johns_series(1, 300, *place), 1, *place) < 1e-3


def test_a_table_of_far_distances_alone_has_the_same_values():
    tables = WaveTables.covering(WaveAtHull(2, 1, 1, 1), 300, 330)
    for distance in (300, 311.3, 330):
        place = distance, 0, -0.2
        assert error(interpolated(tables, *place), johns_series(2, 1, *place), 2, *place) < 1e-3


def test_a_hull_hundreds_of_wavelengths_long_has_a_table_of_bounded_size():
    tables = WaveTables.covering(WaveAtHull(1, np.inf, 50, 600), 0, 1500)
    assert tables.by_sum.nbytes < 40e6
    place = 1234.5, -0.1, -0.3
    assert error(interpolated(tables, *place), johns_series(1, 300, *place), 1, *place) < 3e-3


@pytest.mark.parametrize("k", [0.01, 1, 60])
def test_the_standing_waves_add_up_to_a_bessel_function_of_the_distance(k):
    random = np.random.default_rng(2)
    points, normals = random.uniform(-0.7, 0.7, (40, 2)), random.normal(size=(40, 2))
    points[0] = 0
    waves, slopes = harmonics.standing_waves(points, normals, k, harmonics.highest_order(k))
    offset = points[:, None] - points
    distance = np.linalg.norm(offset, axis=2) + 1e-30
    np.testing.assert_allclose(waves.T @ waves, special.j0(k * distance), atol=1e-6)
    along = np.einsum("ijx,ix->ij", offset, normals) / distance
    np.testing.assert_allclose(slopes.T @ waves, -k * special.j1(k * distance) * along, atol=1e-6 * k)
