import itertools

import numpy as np
import pytest
from scipy.integrate import quad

from tertiary.errors import InputError
from tertiary.sea import Jonswap, RegularWave, TabulatedSpectrum, WhiteNoise, discretize_together


def codes(sea):
    return [notice.code for notice in sea.notices]


@pytest.mark.parametrize("gamma", [1, 3.3, 7, 20])
def test_jonswap_bins_hold_the_integral_of_the_textbook_formula(gamma):
    def shape(f, peak=1 / 7):
        width = 0.07 if f < peak else 0.09
        return f**-5 * np.exp(-1.25 * (peak / f) ** 4) * gamma ** np.exp(-((f / peak - 1) ** 2) / (2 * width**2))

    area = quad(shape, 0.02, 1 / 7)[0] + quad(shape, 1 / 7, np.inf)[0]
    sea = Jonswap(3, 7, gamma, band_hz=(0.1, 0.24)).discretize()
    shares = np.array([quad(shape, *edges)[0] for edges in itertools.pairwise(np.linspace(0.1, 0.24, 18))]) / area
    assert sea.amplitude**2 / 2 == pytest.approx((3 / 4) ** 2 * shares, rel=1e-6)
    assert sea.energy_left_out == pytest.approx(1 - shares.sum(), rel=1e-6)


def test_white_noise_has_equal_components_at_the_bin_centres():
    sea = WhiteNoise(0.0417, (0.3, 1.7)).discretize()
    assert sea.frequency_hz[[0, 8, 16]] == pytest.approx([0.3412, 1.0, 1.6588], abs=5e-5)
    assert sea.amplitude == pytest.approx(np.full(17, 0.0417 / np.sqrt(8 * 17)))
    assert (sea.peak_period, sea.notices, sea.is_spectrum) == (1, (), True)


@pytest.mark.parametrize("seed", range(10))
def test_binning_a_table_conserves_energy(seed):
    random = np.random.default_rng(seed)
    frequency = np.sort(random.uniform(0.05, 0.5, 30))
    density = random.uniform(0, 5, 30) * (random.random(30) < 0.5)
    sea = TabulatedSpectrum(frequency[::-1], density[::-1], band_hz=(0, 0.6), components=10 + 9 * seed).discretize()
    assert np.sum(sea.amplitude**2) / 2 == pytest.approx(np.trapezoid(density, frequency), rel=1e-12)
    assert sea.amplitude[-1] == 0
    assert TabulatedSpectrum(frequency, density, components=9).discretize().energy_left_out == pytest.approx(0.041)


def test_a_triangle_is_split_exactly():
    sea = TabulatedSpectrum([0.1, 0.2, 0.3], [0, 10, 0], band_hz=(0.1, 0.3), components=4).discretize()
    assert sea.amplitude**2 / 2 == pytest.approx([1 / 8, 3 / 8, 3 / 8, 1 / 8])
    assert (sea.hs, sea.peak_period) == pytest.approx((4, 5))


def test_default_jonswap_has_17_bins_and_no_notice():
    sea = Jonswap(3, 7).discretize()
    assert sea.frequency_hz.size == 17
    assert 0.035 < sea.energy_left_out < 0.042
    assert not any(Jonswap(3, 7, gamma).discretize().notices for gamma in (1, 3.3, 7))


def test_seas_share_frequencies_but_keep_to_their_own_bands():
    waves = [Jonswap(2, tp) for tp in (6, 7.3, 9, 14)]
    *seas, regular = discretize_together([*waves, RegularWave(7, 1)])
    assert regular.kind == "regular"
    assert np.unique(np.concatenate([sea.frequency_hz for sea in seas])).size == 30
    for wave, sea in zip(waves, seas, strict=True):
        assert sea.frequency_hz.size in (17, 18)
        assert sea.frequency_hz[-1] < 2.2 / wave.tp
        assert sea.energy_left_out < 0.042


def test_a_count_alone_spans_the_union_and_warns_of_a_coarse_peak():
    short, long, other = discretize_together([Jonswap(2, tp, components=n) for tp, n in ((5, 17), (16, 17), (7, 20))])
    assert np.array_equal(short.frequency_hz, long.frequency_hz)
    assert (codes(short), codes(long)) == ([], ["coarse_bins"])
    assert np.array_equal(other.frequency_hz, Jonswap(2, 7, components=20).discretize().frequency_hz)


@pytest.mark.parametrize("scale", [1 / 60, 3.7, 49])
def test_the_common_grid_froude_scales(scale):
    periods = (6, 11 / 1.071**3, 11)
    full = discretize_together([Jonswap(2, tp) for tp in periods])
    scaled = discretize_together([Jonswap(2 * scale, tp * scale**0.5) for tp in periods])
    for one, other in zip(full, scaled, strict=True):
        assert other.frequency_hz * scale**0.5 == pytest.approx(one.frequency_hz, rel=1e-12)
        assert other.amplitude / scale == pytest.approx(one.amplitude, rel=1e-9)


def test_energy_left_out_is_reported_with_the_hs_kept():
    sea = Jonswap(3, 7, band_hz=(0.1, 0.24)).discretize()
    assert codes(sea) == ["energy_left_out"]
    assert f"{4 * np.sqrt(np.sum(sea.amplitude**2) / 2):.3g} m out of 3 m" in sea.notices[0].message


@pytest.mark.parametrize("band", [(4, 10), (0.6, 1.5)], ids=["seconds", "rad/s"])
def test_a_band_in_the_wrong_unit_is_refused(band):
    with pytest.raises(InputError, match=r"less than 1 % .* Give the band in hertz"):
        Jonswap(3, 7, band_hz=band)


def test_a_noise_floor_does_not_drag_the_grid_to_zero():
    frequency = np.linspace(0, 0.5, 101)
    sea = TabulatedSpectrum(frequency, 0.04 + 10 * np.exp(-(((frequency - 0.12) / 0.02) ** 2))).discretize()
    assert sea.frequency_hz[0] > 0.05
    assert sea.energy_left_out < 0.05
