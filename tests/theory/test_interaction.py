import math

import numpy as np
import pytest
from scipy.optimize import brentq

from tertiary import InputError
from tertiary.theory import angular_frequency, interaction_function, self_interaction_function, wavenumber

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("omega", [0.3, 6.0])
def test_equal_frequencies_in_deep_water(omega):
    values = interaction_function(omega, omega, np.radians([0, 45, 90, 135, 180]))
    assert values == pytest.approx([-2, -1.2379, -0.0469, 0.9747, 2], abs=5e-5)
    zero = brentq(lambda beta: interaction_function(omega, omega, beta), 1, 2)
    assert math.degrees(zero) == pytest.approx(92.03, abs=0.005)


def test_unequal_frequencies_in_deep_water():
    assert interaction_function([4, 5], [5, 4], 0) == pytest.approx(-1.6, rel=1e-13)


def test_parallel_and_opposed_waves_follow_longuet_higgins_and_phillips():
    """δω₁ = ±A₂² ω₂ k₁ min(k₁, k₂), for frequencies up to a thousandfold apart."""
    omega1, omega2 = 10 ** np.random.default_rng(4).uniform(-1.5, 1.5, (2, 300))
    expected = 2 * np.minimum(omega1 / omega2, omega2 / omega1)
    assert interaction_function(omega1, omega2, 0) == pytest.approx(-expected, rel=1e-6)
    assert interaction_function(omega1, omega2, math.pi) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("kh", "expected"), [(math.inf, 0.02346), (1.0, -0.02415)])
def test_right_angles_are_not_quite_neutral(kh, expected):
    omega = angular_frequency(1.0, kh)
    speed_ratio = 0.5 if math.isinf(kh) else 0.5 + kh / math.sinh(2 * kh)
    assert -speed_ratio * interaction_function(omega, omega, math.pi / 2, kh) == pytest.approx(expected, abs=5e-6)


def test_every_depth_gives_a_finite_value_that_tends_to_the_deep_one():
    omega1 = angular_frequency(1.0)
    omega2, beta = omega1 * np.array([[0.5], [1.0], [1.7]]), np.linspace(0, math.pi, 13)
    depth = np.geomspace(0.05, 1e12, 40)[:, None, None]
    values = interaction_function(omega1, omega2, beta, depth)
    assert np.isfinite(values).all()
    assert values[-1] == pytest.approx(interaction_function(omega1, omega2, beta), abs=1e-10)


def test_it_is_even_in_the_angle_and_follows_froude_scaling():
    omega1, omega2, beta, depth, scale = np.random.default_rng(5).uniform(0.5, 6, (5, 200))
    scaled = interaction_function(omega1 / np.sqrt(scale), omega2 / np.sqrt(scale), -beta, depth * scale)
    assert scaled == pytest.approx(interaction_function(omega1, omega2, beta, depth), rel=1e-9)
    on_the_moon = interaction_function(omega1, omega2, beta, depth / 6, g=9.81 / 6)
    assert on_the_moon == pytest.approx(scaled, rel=1e-9)


@pytest.mark.parametrize("kh", [0.3, 1.0, 4.0, math.inf])
def test_the_two_limits_of_equal_waves(kh):
    omega = angular_frequency(1.0, kh)
    turning = interaction_function(omega, omega, [1e-7, 1e-12], kh)
    assert turning == pytest.approx(interaction_function(omega, omega, 0, kh), rel=1e-6)
    detuning = interaction_function(omega, omega * (1 + np.array([1e-7, -1e-9, 1e-13])), 0, kh)
    assert detuning == pytest.approx(self_interaction_function(omega, "continuous", kh), rel=1e-5)


def test_self_interaction():
    assert self_interaction_function(1.0, "discrete") == pytest.approx(-1)
    assert self_interaction_function(1.0, "continuous") == pytest.approx(-2)
    kh = 3 * wavenumber(1.0, 3.0)
    stokes = (8 + math.cosh(4 * kh)) / (16 * math.sinh(kh) ** 4)
    assert self_interaction_function(1.0, "discrete", 3.0) == pytest.approx(-stokes / (0.5 + kh / math.sinh(2 * kh)))


def test_side_bands_turn_stable_at_benjamin_and_feirs_depth():
    """A carrier shifts its side bands by more than itself only above kh = 1.363."""

    def excess(kh):
        omega = angular_frequency(1.0, kh)
        return self_interaction_function(omega, "continuous", kh) - self_interaction_function(omega, "discrete", kh)

    assert brentq(excess, 1, 2) == pytest.approx(1.363, abs=5e-4)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (interaction_function, (0, 1, 0), "omega1 must be positive"),
        (interaction_function, (1, -1, 0), "omega2 must be positive"),
        (interaction_function, (1, 1, math.inf), "beta must be finite"),
        (interaction_function, ([1, 2], [1, 2, 3], 0), r"do not broadcast together: omega1 \(2,\), omega2 \(3,\)"),
        (self_interaction_function, (1, "stokes"), "rule must be one of 'discrete', 'continuous'"),
    ],
)
def test_bad_input(function, arguments, message):
    with pytest.raises(InputError, match=message):
        function(*arguments)
