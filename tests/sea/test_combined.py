import dataclasses
import itertools
import json
import pickle

import numpy as np
import pytest

from tertiary.errors import ParameterError
from tertiary.sea import CombinedSea, Jonswap, OchiHubble, RegularWave, TabulatedSpectrum, Torsethaugen, WhiteNoise

WIND = Jonswap(2, 6.5, direction_deg=100, spreading_n=4)
SWELL = Jonswap(1.5, 12, direction_deg=217, spreading_n=20)
EVERYTHING = np.array([0, 1e9])


def table(hs, **options):
    return TabulatedSpectrum([0, 0.08, 0.1, 0.2, 0.4], hs**2 * np.array([0.01, 0.02, 1, 0.2, 0]), **options)


def ochi_hubble(hs, **options):
    return OchiHubble(swell_hs=hs, swell_tp=14, swell_shape=3, wind_hs=hs / 6, wind_tp=5, wind_shape=1, **options)


@pytest.mark.parametrize(
    "make",
    [
        lambda hs: Jonswap(hs, 7),
        lambda hs: Jonswap(hs, 7, 1, -90, spreading_n=10),
        lambda hs: Jonswap(hs, 9, 20, 350, spreading_s=0.3),
        lambda hs: Jonswap(hs, 7, band_hz=(0.09, 0.24), components=9, spreading_deg=4),
        lambda hs: WhiteNoise(hs, (0.1, 0.3), 45),
        lambda hs: table(hs, components=12),
        table,
        ochi_hubble,
    ],
)
def test_a_split_sea_equals_the_whole(make):
    whole, split = make(2.5).discretize(), CombinedSea([make(2), make(1.5)]).discretize()
    for name in ("bin_edges_hz", "amplitude", "rays_deg", "shares", "hs", "direction_deg", "peak_period"):
        assert getattr(split, name) == pytest.approx(getattr(whole, name), rel=1e-8), name
    assert split.variance(EVERYTHING) == pytest.approx(whole.variance(EVERYTHING))
    assert (split.band_hz, split.notices) == (whole.band_hz, whole.notices)


def test_a_sea_split_by_frequency_equals_the_whole():
    whole = WhiteNoise(2.5, (0.1, 0.35)).discretize()
    split = CombinedSea([WhiteNoise(2, (0.1, 0.26)), WhiteNoise(1.5, (0.26, 0.35))]).discretize()
    assert split.amplitude == pytest.approx(whole.amplitude)
    assert split.peak_period == pytest.approx(whole.peak_period, rel=1e-3)


def test_the_order_of_the_parts_changes_nothing():
    first, *others = (
        CombinedSea(parts).discretize() for parts in itertools.permutations([WIND, SWELL, Torsethaugen(1, 9, -80)])
    )
    for other in others:
        for name in ("amplitude", "rays_deg", "shares", "direction_deg", "description"):
            assert np.array_equal(getattr(first, name), getattr(other, name))


def test_each_direction_keeps_the_energy_of_its_part():
    parts = [Jonswap(2, 6.5, direction_deg=-90), Jonswap(1.5, 12, direction_deg=30), Jonswap(1, 9, direction_deg=270)]
    sea = pickle.loads(pickle.dumps(CombinedSea(parts).discretize()))
    assert dict(zip(sea.rays_deg % 360, 16 * sea.variance(EVERYTHING)[0], strict=True)) == pytest.approx(
        {270: 5, 30: 2.25}
    )
    assert sea.direction_deg == pytest.approx(np.angle(-5j + 2.25 * np.exp(1j * np.pi / 6), deg=True) % 360)
    assert sea.variance(sea.bin_edges_hz) == pytest.approx(sea.amplitude[:, None] ** 2 / 2 * sea.shares)
    assert json.loads(json.dumps(sea.description)) == sea.description


@pytest.mark.parametrize("spreading", [None, 6])
def test_opposite_seas_have_a_mean(spreading):
    parts = [Jonswap(2, 7, direction_deg=direction, spreading_n=spreading) for direction in (270, 90)]
    assert CombinedSea(parts).direction_deg == CombinedSea(parts[::-1]).direction_deg == 90


def test_the_band_covers_a_small_wind_sea_but_no_ripple():
    swell = Jonswap(5, 15, 6)
    sea = CombinedSea([swell, Jonswap(0.6, 4, direction_deg=90)]).discretize()
    assert sea.variance(sea.bin_edges_hz)[:, 1].sum() > 0.9 * 0.6**2 / 16
    assert sea.peak_period == 15
    rippled = CombinedSea([swell, Jonswap(0.01, 1)]).discretize()
    assert np.array_equal(rippled.frequency_hz, swell.discretize().frequency_hz)


def test_a_parts_band_bounds_that_part_alone():
    cut = Jonswap(2, 7, direction_deg=10, band_hz=(0.1, 0.15))
    sea = CombinedSea([Jonswap(2, 7), cut]).discretize()
    below, inside, above = sea.variance(np.array([0, 0.1, 0.15, 9]))
    assert (below[1], above[1], inside[1], sea.band_hz) == (0, 0, pytest.approx(inside[0]), None)
    assert sea.hs == pytest.approx(4 * np.sqrt(0.25 + inside[1]))
    assert "part 2" in sea.notices[0].message


def test_descriptions_tell_seas_apart():
    changes = [{}, {"spreading_n": 5}, {"spreading_n": None, "spreading_s": 4}, {"band_hz": (0.1, 1)}, {"tp": 6}]
    seas = [CombinedSea([dataclasses.replace(WIND, **change), SWELL]) for change in changes]
    seas.append(dataclasses.replace(seas[0], components=30))
    assert len({json.dumps(sea.discretize().description) for sea in seas}) == len(set(seas)) == 6


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ([], "1 to 12 parts"),
        ([WIND] * 13, "1 to 12 parts"),
        (WIND, "a list of spectra"),
        ([WIND, RegularWave(7, 1)], "part 2 is made of regular waves"),
        ([CombinedSea([WIND]), SWELL], "part 1 is itself a combined sea"),
        ([WIND, 3], "part 2 must be a spectrum"),
        ([Jonswap(1, 7, components=5), Jonswap(1, 7, components=9)], "share their bins"),
    ],
)
def test_bad_parts_are_refused(parts, cause):
    with pytest.raises(ParameterError, match=cause):
        CombinedSea(parts)
