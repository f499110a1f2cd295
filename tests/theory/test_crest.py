import math

import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.theory import group_velocity, pair_elevation, wavenumber
from tertiary.theory.crest import regular_crest, sea_crest
from tertiary.theory.wall import wall_runup

pytestmark = pytest.mark.filterwarnings("error")


def random_waves(shape, seed=0):
    random = np.random.default_rng(seed)
    incident, outgoing = random.uniform(0.1, 1, (2, *shape)) * np.exp(2j * np.pi * random.random((2, *shape)))
    return incident, outgoing, random.uniform(-np.pi, np.pi, shape)


@pytest.mark.parametrize("depth", [12, 30, math.inf])
@pytest.mark.parametrize("angle", [0, 20, 45, 60])
def test_a_perfect_reflector_gives_the_wall_solution_at_second_order(angle, depth):
    amplitude, beta = 0.8 * np.exp(1.234j), math.pi - 2 * math.radians(angle)
    expected = wall_runup(1.6, 7, math.radians(angle), depth, order=2).crest
    assert regular_crest(2 * math.pi / 7, amplitude, amplitude, beta, depth) == pytest.approx(expected, rel=1e-11)
    in_a_sea = sea_crest([2 * math.pi / 7], [[0.1]], [[0.1]], [[-beta]], [1.6], depth)
    assert in_a_sea == pytest.approx([expected], rel=1e-11)


@pytest.mark.parametrize("depth", [10, math.inf])
def test_one_wave_gives_the_stokes_crest(depth):
    k = wavenumber(1.0, depth)
    tanh = math.tanh(k * depth)
    expected = 0.7 + 0.7**2 * k * (3 - tanh**2) / (4 * tanh**3)
    assert regular_crest(1.0, [0.7j, 0], [0, -0.7], [np.nan, 2], depth) == pytest.approx([expected] * 2)


def test_the_crest_is_the_top_of_the_whole_period():
    incident, outgoing, beta = random_waves((60,))
    own, (plus, minus) = pair_elevation(1, 1, 0, 9)[0], pair_elevation(1, 1, beta, 9)
    phase = np.linspace(0, 2 * np.pi, 8000)[:, None]
    (a, one), (b, two) = ((abs(wave), np.angle(wave) - phase) for wave in (incident, outgoing))
    series = a * np.cos(one) + b * np.cos(two) + own * (a**2 * np.cos(2 * one) + b**2 * np.cos(2 * two))
    series += 2 * a * b * (plus * np.cos(one + two) + minus * np.cos(one - two))
    assert regular_crest(1, incident, outgoing, beta, 9) == pytest.approx(series.max(axis=0), abs=1e-6)


@pytest.mark.parametrize("depth", [15, math.inf])
def test_one_component_is_a_regular_wave_and_empty_ones_change_nothing(depth):
    incident, outgoing, beta = random_waves((3, 40))
    incident[[0, 2]] = outgoing[[0, 2]] = 0
    maximum = 1.7 * abs(incident + outgoing)[1]
    expected = regular_crest(0.9, 1.7 * incident[1], 1.7 * outgoing[1], beta[1], depth)
    assert sea_crest([0.9], incident[1:2], outgoing[1:2], beta[1:2], maximum, depth) == pytest.approx(expected)
    assert sea_crest([0.5, 0.9, 2], incident, outgoing, beta, maximum, depth) == pytest.approx(expected)


def test_a_long_crested_group_in_deep_water():
    # Sums have (k₁ + k₂)/4 and differences −|k₁ − k₂|/4, which leaves half the smaller wavenumber.
    omega, amplitude = np.array([0.7, 0.9, 1.2]), np.array([1, 2j, -0.5])
    share, k = abs(amplitude) ** 2 / np.sum(abs(amplitude) ** 2), omega**2 / 9.81
    expected = 3 + 9 * share @ np.minimum.outer(k, k) @ share / 2
    assert sea_crest(omega, amplitude[:, None], 0, 0, [3]) == pytest.approx([expected])


def test_fixed_components_keep_their_amplitudes():
    omega, amplitude = np.array([0.7, 0.9, 1.2]), np.array([1, 2j, -0.5])
    size, k = abs(amplitude), omega**2 / 9.81
    expected = 3.5 + size @ np.minimum.outer(k, k) @ size / 2
    assert sea_crest(omega, amplitude[:, None], 0, 0, [3.5], gaussian=False) == pytest.approx([expected])


def test_a_narrow_spectrum_carries_the_set_down_of_the_radiation_stress():
    depth, k, speed = 12, wavenumber(0.8, 12), group_velocity(0.8, 12)
    set_down = -9.81 * (2 * speed * k / 0.8 - 0.5) / (2 * (9.81 * depth - speed**2))
    for count in (1, 7):
        omega = 0.8 + 1e-5 * np.arange(count)
        crest = sea_crest(omega, np.ones((count, 1)), 0, 0, [1], depth, self_interaction="continuous")
        assert crest == pytest.approx(regular_crest(0.8, 1, 0, 0, depth) + set_down, abs=1e-5)


def test_the_group_gives_the_mean_crest_of_a_random_sea_at_a_wall():
    random, omega, beta, maximum = np.random.default_rng(3), np.linspace(0.65, 1.5, 17), 2.5, 5.6
    spectrum = omega**-5 * np.exp(-1.25 * (0.9 / omega) ** 4) * 3.3 ** np.exp(-((omega / 0.9 - 1) ** 2) / 0.0128)
    variance = 1.5**2 * spectrum / spectrum.sum()
    # Gaussian amplitudes at the wall, conditioned on a linear crest of that height at t = 0.
    cosines, sines = random.normal(size=(2, 4000, 17)) * np.sqrt(variance)
    cosines += np.outer(maximum - cosines.sum(axis=1), variance / variance.sum())
    sines -= np.outer(sines @ omega, omega * variance / (omega**2 @ variance))
    plus, minus = (np.add(*(pair_elevation(omega[:, None], omega, b)[i] for b in (0, beta))) / 2 for i in (0, 1))
    second = np.sum(cosines @ (plus + minus) * cosines + sines @ (minus - plus) * sines, axis=1)
    amplitude = np.sqrt(variance / 2)[:, None]
    assert sea_crest(omega, amplitude, amplitude, beta, [maximum]) == pytest.approx(maximum + second.mean(), rel=0.01)


def test_mirroring_reordering_and_froude_scaling_change_nothing():
    omega, (incident, outgoing, beta), maximum = np.linspace(0.6, 1.4, 40), random_waves((40, 70)), np.full(70, 2.0)
    crest = sea_crest(omega, incident, outgoing, beta, maximum, 25)
    flipped = (values[::-1, ::-1] for values in (1j * incident, 1j * outgoing, -beta))
    assert sea_crest(omega[::-1] / 3, *flipped, 9 * maximum, 225)[::-1] == pytest.approx(9 * crest)


def test_calm_water_gives_zero_and_unknown_input_gives_nan():
    np.testing.assert_equal(regular_crest(1, [0, np.nan, 1], [0, 1, 1], [0, 1, np.nan]), [0, np.nan, np.nan])
    waves = [[0, np.nan, 1]] * 2
    np.testing.assert_equal(sea_crest([1, 2], waves, waves, 1, [0, 1, np.nan]), [0, np.nan, np.nan])
    assert regular_crest(1, [], [], []).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: regular_crest(-1, 1, 1, 1), "omega"),
        (lambda: regular_crest([1, 2], 1, 1, 1), "one frequency"),
        (lambda: regular_crest(1, [1, 2], [1, 2, 3], 1), "one shape"),
        (lambda: regular_crest(1, 1, 1, 1, 0), "water_depth"),
        (lambda: sea_crest([1, 2], np.ones((3, 2)), 1, 1, [1, 1, 1]), r"\(N, P\)"),
        (lambda: sea_crest([1], [[1]], 1, 1, [-1]), "linear_maximum"),
        (lambda: sea_crest([1], [[1]], 1, 1, [1], self_interaction="half"), "discrete"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
