import math
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest

from tertiary import InputError, TertiaryWarning
from tertiary.sea import Jonswap
from tertiary.theory import ThirdOrderSea, angular_frequency, excess_kurtosis, group_velocity, skewness

pytestmark = pytest.mark.filterwarnings("error")


@dataclass
class OwnSpectrum:
    k: list
    variance: list
    direction_deg: list | float = 0.0

    def discretize(self, water_depth, g):
        omega, amplitude = angular_frequency(self.k, water_depth, g), np.sqrt(2 * np.array(self.variance))
        return SimpleNamespace(omega=omega, amplitude=amplitude, direction_deg=self.direction_deg)


@pytest.mark.parametrize("rule", ["continuous", "discrete"])
def test_a_narrow_spectrum_in_deep_water(rule):
    spectrum, steepness = OwnSpectrum([0.5], [0.04]), 0.1
    assert skewness(spectrum, order=2, rule=rule) == pytest.approx(3 * steepness, rel=1e-5)
    assert skewness(spectrum, rule=rule) == pytest.approx(3 * steepness + 9 * steepness**3, rel=1e-5)
    assert excess_kurtosis(spectrum, rule=rule) == pytest.approx(18 * steepness**2, rel=1e-5)


@pytest.mark.parametrize("kh", [0.8, 2.0])
def test_a_narrow_spectrum_in_finite_depth_has_its_set_down(kh):
    speed, omega, tanh = group_velocity(angular_frequency(1.0, kh), kh), angular_frequency(1.0, kh), math.tanh(kh)
    harmonic = (3 - tanh**2) / (4 * tanh**3)
    set_down = -9.81 * (2 * speed / omega - 0.5) / (2 * (9.81 * kh - speed**2))
    spectrum = OwnSpectrum([1.0], [1e-4])
    assert skewness(spectrum, kh, order=2) == pytest.approx(0.06 * (harmonic + set_down), rel=1e-6)
    assert skewness(spectrum, kh, order=2, rule="discrete") == pytest.approx(0.06 * harmonic)


@pytest.mark.parametrize("depth", [1.2, math.inf])
def test_they_are_the_moments_of_the_sea_over_gaussian_amplitudes(depth):
    """Gauss–Laguerre over the two Rayleigh amplitudes, and a grid over the two phases, are exact for these powers."""
    k, degrees, variance = np.array([0.8, 1.3]), np.array([0.0, 55.0]), np.array([2e-6, 1e-6])
    vectors = k[:, None] * np.column_stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    x, y = np.linalg.solve(vectors, np.indices((13, 13)).reshape(2, -1) * 2 * math.pi / 13)
    nodes, weights = np.polynomial.laguerre.laggauss(3)
    moments = np.zeros(3)
    for index in map(list, np.ndindex(3, 3)):
        amplitude = np.sqrt(2 * variance * nodes[index])
        sea = ThirdOrderSea.from_wavenumbers(k, amplitude, np.radians(degrees), depth, method="hamiltonian")
        moments += weights[index].prod() * np.mean(sea.elevation(x, y, 0)[:, None] ** [2, 3, 4], axis=0)

    spectrum, m0 = OwnSpectrum(k, variance, degrees), variance.sum()
    leading, full = (skewness(spectrum, depth, order=order, rule="discrete") for order in (2, 3))
    assert moments[0] == pytest.approx(m0, rel=1e-8, abs=0)
    assert moments[1] / m0**1.5 - leading == pytest.approx(full - leading, rel=1e-3)
    assert moments[2] / m0**2 - 3 == pytest.approx(excess_kurtosis(spectrum, depth, rule="discrete"), rel=1e-3)


@pytest.mark.parametrize("moment", [skewness, excess_kurtosis])
def test_a_spectrums_moments_settle_with_the_number_of_bins(moment):
    coarse, fine = (moment(Jonswap(hs=3, tp=9, components=count), water_depth=30) for count in (20, 40))
    assert coarse == pytest.approx(fine, rel=0.01)


def test_warnings():
    with pytest.warns(TertiaryWarning, match="Ursell number") as caught:
        skewness(Jonswap(hs=3, tp=14), water_depth=6, order=2)
    assert caught[0].filename == __file__
    with pytest.warns(TertiaryWarning, match="leaves out"):
        skewness(Jonswap(hs=3, tp=9, band_hz=(0.1, 0.13)), order=2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: skewness([1.0, 2.0]), "must have a discretize method"),
        (lambda: skewness(OwnSpectrum([1.0], [0.0])), "no energy"),
        (lambda: skewness(OwnSpectrum([1.0], [1e-4]), order=1), "order must be one of 2, 3"),
        (lambda: excess_kurtosis(OwnSpectrum(np.arange(1, 502), [1e-12])), "limit of 500"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
