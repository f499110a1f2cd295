import numpy as np
import pytest
from scipy.integrate import quad

from tertiary.errors import ParameterError
from tertiary.sea import Jonswap, OchiHubble, Torsethaugen

EDGES = np.linspace(0.02, 0.6, 1161)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
SIX = {"swell_hs": 3, "swell_tp": 14, "swell_shape": 1, "wind_hs": 4, "wind_tp": 7, "wind_shape": 1}


def density(spectrum):
    return spectrum.discretize().variance(EDGES).sum(axis=1) / np.diff(EDGES)


def torsethaugen_system(hs, tp, gamma):
    def shape(x):
        return x**-4 * np.exp(-(x**-4)) * gamma ** np.exp(-((x - 1) ** 2) / (2 * np.where(x < 1, 0.07, 0.09) ** 2))

    area = quad(shape, 0.2, 1)[0] + quad(shape, 1, np.inf)[0]
    return hs**2 * tp / 16 * shape(CENTRES * tp) / area


@pytest.mark.parametrize(
    ("tp", "systems"),
    [(10, [(6.768, 10, 2.375), (4.265, 15.2, 1)]), (16, [(6.511, 16, 4.132), (4.649, 11.015, 1)])],
)
def test_torsethaugen_has_the_systems_of_its_formulas(tp, systems):
    # At Hs 8 m a developed sea has 13.2 s, so the first is ruled by the wind and the second by the swell.
    expected = sum(torsethaugen_system(*system) for system in systems)
    assert density(Torsethaugen(8, tp)) == pytest.approx(expected, rel=0.003, abs=0.01)


def test_torsethaugen_is_continuous_through_the_developed_sea():
    below, above = (density(Torsethaugen(8, 13.2 + step)) for step in (-1e-4, 1e-4))
    assert below == pytest.approx(above, rel=1e-3, abs=1e-3)


def test_ochi_hubble_with_unit_shapes_is_two_pierson_moskowitz_spectra():
    assert density(OchiHubble(**SIX)) == pytest.approx(density(Jonswap(3, 14, 1)) + density(Jonswap(4, 7, 1)))


def test_ochi_hubble_peaks_where_the_family_or_the_user_says():
    assert 1 / CENTRES[density(OchiHubble(4)).argmax()] == pytest.approx(2 * np.pi / 0.7 * np.exp(0.184), rel=0.01)
    assert 1 / CENTRES[density(OchiHubble(4, 8)).argmax()] == pytest.approx(8, rel=0.003)


def test_every_two_peaked_sea_holds_its_hs():
    for hs, tp in np.random.default_rng(0).uniform([0.5, 3], [18, 28], (10, 2)):
        for spectrum in (Torsethaugen(hs, tp, spreading_n=4), OchiHubble(hs, tp)):
            sea = spectrum.discretize()
            assert 4 * np.sqrt(sea.variance(np.array([0, 1e9])).sum()) == pytest.approx(hs)
            assert sea.energy_left_out < 0.05
            assert "energy_left_out" not in [notice.code for notice in sea.notices]


def test_a_basin_sea_is_told_that_the_families_do_not_scale():
    for spectrum in (Torsethaugen(0.05, 1), OchiHubble(0.05, 1)):
        assert spectrum.discretize().notices[0].code == "full_scale_spectrum"


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "needs hs"),
        ({"hs": 3, **SIX}, "hs is given beside"),
        ({"swell_hs": 3}, "lacks swell_tp"),
        ({"hs": 300}, "30"),
    ],
)
def test_ochi_hubble_refuses_a_mixed_or_partial_set(given, cause):
    with pytest.raises(ParameterError, match=cause):
        OchiHubble(**given)
