import math

import numpy as np
import pytest

from tertiary.theory import angular_frequency, group_velocity, pair_elevation, wavenumber

pytestmark = pytest.mark.filterwarnings("error")

KH = np.geomspace(0.05, 30, 15)


def test_one_wave_has_stokes_second_harmonic_and_set_down():
    omega = angular_frequency(1.0, KH)
    harmonic, level = pair_elevation(omega, omega, 0.0, KH)
    assert harmonic == pytest.approx((3 - np.tanh(KH) ** 2) / (4 * np.tanh(KH) ** 3), rel=1e-11)
    assert level == pytest.approx(-1 / (2 * np.sinh(2 * KH)), rel=1e-11, abs=1e-15)


@pytest.mark.parametrize("depth", [1e9, math.inf])
def test_collinear_waves_in_deep_water(depth):
    """Longuet-Higgins (1963): (k₁ + k₂) / 4 and −|k₁ − k₂| / 4."""
    omega1, omega2 = np.random.default_rng(2).uniform(0.2, 5, (2, 100))
    k1, k2 = wavenumber(omega1), wavenumber(omega2)
    total, difference = pair_elevation(omega1, omega2, 0.0, depth)
    assert total == pytest.approx((k1 + k2) / 4, rel=1e-10)
    assert difference == pytest.approx(-abs(k1 - k2) / 4, rel=1e-9)


@pytest.mark.parametrize("gap", [1e-7, 1e-10, 1e-13])
def test_a_long_group_has_the_set_down_of_radiation_stress(gap):
    """Longuet-Higgins & Stewart (1962): −g a² (2n − ½) / 2(gh − c_g²)."""
    kh = np.array([0.3, 1.0, 3.0])
    omega = angular_frequency(1.0, kh)
    speed = group_velocity(omega, kh)
    expected = -9.81 * (2 * speed / omega - 0.5) / (2 * (9.81 * kh - speed**2))
    assert pair_elevation(omega, omega * (1 + gap), 0.0, kh)[1] == pytest.approx(expected, rel=1e-5)


def test_a_standing_wave():
    """Miche (1944): the steady part is k (tanh kh + coth kh) / 4, and the uniform part does not move the surface."""
    omega = angular_frequency(1.0, KH)
    uniform, steady = pair_elevation(omega, omega, math.pi, KH)
    assert uniform == pytest.approx(0, abs=1e-12)
    assert steady == pytest.approx((np.tanh(KH) + 1 / np.tanh(KH)) / 4, rel=1e-12)


def test_the_order_of_the_two_waves_and_the_side_of_the_angle_do_not_matter():
    omega1, omega2, beta, depth = np.random.default_rng(3).uniform(0.3, 7, (4, 200))
    exchanged = np.array(pair_elevation(omega2, omega1, -beta, depth))
    assert np.array(pair_elevation(omega1, omega2, beta, depth)) == pytest.approx(exchanged, rel=1e-10)
