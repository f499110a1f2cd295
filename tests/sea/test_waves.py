import dataclasses
import json
import math
import pickle

import numpy as np
import pytest

from tertiary.errors import InputError
from tertiary.sea import (
    Jonswap,
    OchiHubble,
    RegularWave,
    TabulatedSpectrum,
    Torsethaugen,
    Wave,
    WaveComponents,
    WhiteNoise,
    discretize_together,
)

WAVES = [
    RegularWave(7, 2.3, 90),
    WaveComponents(np.array([0.2, 0.1]), [0.5, 1]),
    Jonswap(np.float32(3), np.int64(7), band_hz=[0.1, 0.24]),
    WhiteNoise(0.04, (0.3, 1.7)),
    Torsethaugen(3, 12, spreading_n=4),
    OchiHubble(3, 9),
    TabulatedSpectrum([0.1, 0.2, 0.3], [0, 5, 0], components=9),
]


@pytest.mark.parametrize("wave", WAVES, ids=lambda wave: type(wave).__name__)
def test_waves_are_frozen_values(wave):
    assert isinstance(wave, Wave)
    assert {pickle.loads(pickle.dumps(wave))} == {wave}
    with pytest.raises(dataclasses.FrozenInstanceError):
        wave.direction_deg = 1
    sea = dataclasses.replace(wave, direction_deg=45).discretize()
    assert sea.direction_deg == 45
    assert json.loads(json.dumps(sea.description)) == sea.description
    assert np.array_equal(pickle.loads(pickle.dumps(sea)).omega, 2 * np.pi * sea.frequency_hz)
    assert 4 * math.sqrt(np.sum(sea.amplitude**2) / 2 / (1 - sea.energy_left_out)) == pytest.approx(sea.hs)


def test_steepness_is_height_over_the_linear_wavelength():
    deep = RegularWave(7, steepness=0.03).discretize()
    assert 2 * deep.amplitude == pytest.approx([0.03 * 9.81 * 7**2 / (2 * math.pi)])
    k = 2 * math.pi * 0.03 / (2 * RegularWave(7, steepness=0.03).discretize(5, g=9.8).amplitude[0])
    assert 9.8 * k * math.tanh(5 * k) == pytest.approx((2 * math.pi / 7) ** 2)
    assert not deep.is_spectrum


def test_components_are_sorted_and_peak_at_the_strongest():
    sea = WaveComponents([0.3, 0.1, 0.2], [0, 1, 2]).discretize()
    assert sea.frequency_hz.tolist() == [0.1, 0.2, 0.3]
    assert sea.amplitude.tolist() == [1, 2, 0]
    assert sea.peak_period == 5


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: RegularWave(-7, 1), "period must be greater than 0"),
        (lambda: RegularWave(math.nan, 1), "finite"),
        (lambda: RegularWave(True, 1), "must be a number"),
        (lambda: RegularWave("7", 1), "must be a number"),
        (lambda: RegularWave(7), "needs height"),
        (lambda: RegularWave(7, 1, steepness=0.03), "both given"),
        (lambda: RegularWave(7, steepness=3), "0.03 for 3 %"),
        (lambda: RegularWave(7, 2300), "metres"),
        (lambda: RegularWave(7, 1, 900), "direction_deg"),
        (lambda: RegularWave(7, 1).discretize(-1), "water_depth"),
        (lambda: WaveComponents([0.1, 0.1], [1, 1]), "two components"),
        (lambda: WaveComponents([0.1, 0.2], [1]), "one amplitude for each"),
        (lambda: WaveComponents([0, 0.2], [1, 1]), "greater than 0"),
        (lambda: WaveComponents([0.1], [0]), "greater than 0"),
        (lambda: WaveComponents([[0.1], 0.2], [1, 1]), "list of numbers"),
        (lambda: WaveComponents(np.linspace(0.1, 1, 401), np.ones(401)), "limit is 400"),
        (lambda: Jonswap(3, 7, gamma=33), "gamma"),
        (lambda: Jonswap(3, 7, components=401), "1 to 400"),
        (lambda: Jonswap(3, 7, components=2.5), "whole number"),
        (lambda: Jonswap(3, 7, band_hz=(0.3, 0.1)), "lower first"),
        (lambda: Jonswap(3, 7, band_hz=(5, 15)), "less than 1 % of the spectrum's energy"),
        (lambda: WhiteNoise(1, None), "band_hz"),
        (lambda: TabulatedSpectrum([0.1, 0.2], [1, math.nan]), "item 2 is nan"),
        (lambda: TabulatedSpectrum([0.1, 0.2], [0, 0]), "no energy"),
        (lambda: TabulatedSpectrum([0.1, 0.1], [1, 2]), "twice"),
        (lambda: discretize_together([7]), "not a wave"),
    ],
)
def test_bad_waves_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
