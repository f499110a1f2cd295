import math

import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.measurements import biorthogonal_decomposition, elevation_from_slopes
from tertiary.theory.wall import ShortCrestedWave


@pytest.fixture(scope="module", params=[(0.35, 35, 0.05), (0.2, 45, 0)])
def filmed(request):
    """A short-crested wave, and its surface as recovered from slopes with noise of a tenth of their r.m.s."""
    steepness, theta, capillarity = request.param
    wave = ShortCrestedWave(steepness, math.radians(theta), capillarity=capillarity, order=5)
    t, y, x = np.ix_(1.1 * np.arange(27), 0.25 * np.arange(70), 0.3 * np.arange(90))
    slopes = np.array([wave.elevation(x + a, y + b, t) - wave.elevation(x - a, y - b, t) for a, b in 1e-5 * np.eye(2)])
    slopes /= 2e-5
    slopes += 0.1 * slopes.std() * np.random.default_rng(0).normal(size=slopes.shape)
    return wave, wave.elevation(x, y, t), elevation_from_slopes(*slopes, dx=0.3, dy=0.25)


def test_noisy_slopes_give_the_elevation_within_four_percent(filmed):
    _, true, recovered = filmed
    assert np.std(recovered - (true - true.mean(axis=(1, 2), keepdims=True))) < 0.04 * true.std()
    assert np.abs(recovered - true).max() < 0.04 * np.ptp(true)


def test_noisy_slopes_give_the_celerity_within_one_percent(filmed):
    wave, _, recovered = filmed
    celerity = biorthogonal_decomposition(recovered[:, 0], dx=0.3, dt=1.1).celerity()
    assert celerity == pytest.approx(wave.omega / math.sin(wave.theta), rel=0.01)


def test_the_section_across_the_pattern_stands_still(filmed):
    modes = biorthogonal_decomposition(filmed[2][:, :, 7], dx=0.25, dt=1.1)
    with pytest.raises(InputError, match="no travelling wave"):
        modes.celerity()


def test_clean_slopes_of_a_tilted_wave_of_ten_pixels():
    y, x = np.ix_(0.5 * np.arange(31), 0.63 * np.arange(44))
    phase = x - 0.7 * y + 1
    true = np.sin(phase) + 0.1 * x - 0.02 * y**2
    recovered = elevation_from_slopes(np.cos(phase) + 0.1, -0.7 * np.cos(phase) - 0.04 * y, 0.63, 0.5)
    assert recovered == pytest.approx(true - true.mean(), abs=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_celerity_has_a_sign_and_needs_no_whole_number_of_waves(seed):
    random = np.random.default_rng(seed)
    waves, periods, sense = *random.uniform(1.1, 9, 2), (-1) ** seed
    t, x = np.ix_(np.arange(50) / 50, np.arange(64) / 64)
    section = 3 + x + np.cos(2 * np.pi * (waves * x - sense * periods * t + random.random()))
    modes = biorthogonal_decomposition(section, 1 / 64, 1 / 50)
    assert modes.celerity() == pytest.approx(sense * periods / waves, rel=1e-4)
    assert modes.mean + (modes.chronos.T * modes.weights) @ modes.topos == pytest.approx(section)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: elevation_from_slopes(np.ones((4, 5)), np.ones((5, 4)), 1, 1), "one shape"),
        (lambda: elevation_from_slopes(np.full((4, 4), np.nan), np.ones((4, 4)), 1, 1), "slope_x"),
        (lambda: elevation_from_slopes(np.ones((4, 4)), np.ones((4, 4)), 1, 0), "dy"),
        (lambda: biorthogonal_decomposition(np.ones(20), 1, 1), "shape"),
        (lambda: biorthogonal_decomposition(np.ones((9, 9)), 1, 1).celerity(), "no travelling wave"),
        (lambda: biorthogonal_decomposition(np.random.default_rng(0).random((60, 60)), 1, 1).celerity(), "regular"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
