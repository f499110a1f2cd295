import math
import pickle

import numpy as np
import pytest
from scipy.special import gammaln

from tertiary.errors import ParameterError
from tertiary.sea import Jonswap, RegularWave, TabulatedSpectrum, WaveComponents, WhiteNoise


def moment(sea, order):
    return sea.shares[0] @ np.exp(1j * order * np.radians(sea.rays_deg - sea.direction_deg))


@pytest.mark.parametrize("n", [0.1, 1, 2, 4, 10, 100, 1e3, 1e6])
def test_cos_n_has_its_closed_form_moments(n):
    sea = Jonswap(3, 7, direction_deg=37, spreading_n=n).discretize()
    first = math.exp(2 * gammaln(n / 2 + 1) - gammaln(n / 2 + 0.5) - gammaln(n / 2 + 1.5))
    assert 1 - moment(sea, 1) == pytest.approx(1 - first, rel=1e-3)
    assert 1 - moment(sea, 2) == pytest.approx(2 / (n + 2), rel=1e-3)
    assert np.abs(sea.rays_deg - 37).max() <= 90


@pytest.mark.parametrize("s", [0.05, 0.5, 1, 3, 10, 75, 1e4])
def test_cos_2s_has_its_closed_form_moments(s):
    sea = WhiteNoise(1, (0.1, 0.2), -100, spreading_s=s).discretize()
    assert 1 - moment(sea, 1) == pytest.approx(1 / (s + 1), rel=1e-3)
    assert 1 - moment(sea, 2) == pytest.approx(1 - s * (s - 1) / ((s + 1) * (s + 2)), rel=1e-3)
    assert len(np.unique(sea.rays_deg % 360)) == len(sea.rays_deg) <= 72


@pytest.mark.parametrize("spread", [0, 0.01, 3, 17, 30, 60, 81.03])
def test_a_buoys_spread_comes_back(spread):
    sea = TabulatedSpectrum([0.1, 0.2, 0.3], [0, 1, 0], spreading_deg=spread).discretize()
    assert sea.spreading_deg == pytest.approx(spread, rel=1e-3)
    assert sea.long_crested == (spread == 0)


def test_spreading_keeps_the_bins_and_turns_with_the_sea():
    plain, spread, turned = (
        Jonswap(3, 7, direction_deg=direction, spreading_n=n).discretize()
        for direction, n in ((90, None), (90, 10), (-12.5, 10))
    )
    assert np.array_equal(plain.amplitude, spread.amplitude)
    assert plain.rays_deg.tolist() == [90]
    assert np.array_equal(spread.rays_deg - 90, turned.rays_deg + 12.5)
    assert np.array_equal(spread.rays_deg - 90, 90 - spread.rays_deg[::-1])
    assert spread.shares == pytest.approx(turned.shares[:, ::-1], rel=1e-12)
    assert plain.description == {"kind": "jonswap", "hs": 3, "tp": 7, "gamma": 3.3, "direction_deg": 90}
    assert spread.description == plain.description | {"spreading_n": 10}


def test_the_variance_is_of_the_whole_sea_whatever_the_band():
    sea = pickle.loads(pickle.dumps(Jonswap(3, 7, band_hz=(0.01, 0.2), spreading_s=8).discretize()))
    assert sea.variance(np.array([0, 0.1, 1e200])).sum() == pytest.approx(9 / 16)
    assert sea.variance(sea.bin_edges_hz) == pytest.approx(sea.amplitude[:, None] ** 2 / 2 * sea.shares)
    assert sea.shares.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("key", ["spreading_n", "spreading_s"])
def test_the_narrowest_spreading_is_long_crested(key):
    assert np.ptp(Jonswap(3, 7, **{key: 1e10}).discretize().rays_deg) < 0.01
    assert Jonswap(3, 7, **{key: 1e308}).discretize().long_crested


@pytest.mark.parametrize(
    ("given", "key", "cause"),
    [
        ({"spreading_n": 2, "spreading_deg": 30}, "spreading_deg", "spreading_n and spreading_deg are given together"),
        ({"spreading_n": -2}, "spreading_n", "greater than 0"),
        ({"spreading_s": 0}, "spreading_s", "Leave it out for a long-crested sea"),
        ({"spreading_s": math.inf}, "spreading_s", "finite"),
        ({"spreading_deg": -1}, "spreading_deg", "from 0 to 81.03"),
        ({"spreading_deg": 90}, "spreading_deg", "from 0 to 81.03"),
        ({"spreading_n": "10"}, "spreading_n", "must be a number"),
    ],
)
def test_a_bad_spreading_is_refused_by_its_key(given, key, cause):
    with pytest.raises(ParameterError, match=cause) as caught:
        Jonswap(3, 7, **given)
    assert caught.value.key == key


@pytest.mark.parametrize(
    ("direction", "hinted"),
    [(angle, True) for angle in (1.57, 1.5708, -math.pi / 2, 3.14, 0.785, 0.79, 4.71, 6.28, math.radians(20))]
    + [(angle, False) for angle in (0, 0.001, 0.5, 1, 1.5, 2.5, 3, 5.5, 7.854, 22.5, 90)],
)
def test_radians_get_a_hint(direction, hinted):
    for wave in (RegularWave(7, 1, direction), WaveComponents([0.1], [1], direction), Jonswap(3, 7, 3.3, direction)):
        assert [notice.code for notice in wave.discretize().notices] == ["direction_in_radians"] * hinted
