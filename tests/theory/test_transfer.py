import itertools
import math

import numpy as np
import pytest
from scipy.optimize import brentq

from tertiary import InputError
from tertiary.theory import (
    angular_frequency,
    first_harmonic_transfer,
    pair_transfer,
    quartet_detuning,
    triplet_transfer,
)

pytestmark = pytest.mark.filterwarnings("error")

K1, K2, K3 = np.random.default_rng(7).uniform(-2, 2, (3, 50, 2))
UNIT = (1.0, 0.0)


@pytest.mark.parametrize("kh", [0.05, 0.3, 1.0, 3.0, 1e3, 1e200, math.inf])
def test_one_wave_has_the_coefficients_of_stokes(kh):
    """Gao, Sun & Liang, eq. 6.6."""
    s, omega = math.tanh(kh), angular_frequency(1.0, kh)
    second = ((3 - s**2) / (4 * s**3), omega * 3 * (1 - s**4) / (8 * s**4), omega * (3 + s**4) / (8 * s**4))
    assert pair_transfer(UNIT, UNIT, 1, kh) == pytest.approx(second, rel=1e-11)
    potential = omega * (s**2 - 1) * (13 * s**2 - 9) * (1 + 3 * s**2) / (64 * s**7)
    third = (3 * (8 + (1 - s**2) ** 3) / (64 * s**6), potential, potential + omega * (9 - 6 * s**2) / (8 * s**3))
    assert triplet_transfer(UNIT, UNIT, UNIT, (1, 1), kh) == pytest.approx(third, rel=1e-11)
    surface = (s**2 - 3) * (2 * s**4 + s**2 + 3) / (32 * s**7)
    own = (-((3 - s**2) ** 2) / (32 * s**6), omega * (surface - (3 - 4 * s**2) / (8 * s**3)), omega * surface)
    assert np.array(first_harmonic_transfer(UNIT, UNIT, kh, method="hamiltonian")) / 2 == pytest.approx(own, rel=1e-10)


@pytest.mark.parametrize("depth", [0.7, math.inf])
@pytest.mark.parametrize("method", ["perturbation", "hamiltonian"])
def test_a_term_does_not_depend_on_how_its_phase_is_written(method, depth):
    expected = np.array(triplet_transfer(K1, K2, K3, (1, -1), depth, method=method))
    for (s1, k1), (s2, k2), (s3, k3) in itertools.permutations([(1, K1), (1, K2), (-1, K3)]):
        transfer = np.array(triplet_transfer(k1, k2, k3, (s1 * s2, s1 * s3), depth, method=method))
        assert transfer * [[1], [s1], [s1]] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("signs", [(1, 1), (1, -1)])
@pytest.mark.parametrize("method", ["perturbation", "pole_removal", "hamiltonian"])
def test_great_depth_is_infinite_depth(method, signs):
    deep = np.array(triplet_transfer(K1, K1, K3, signs, method=method))
    assert np.array(triplet_transfer(K1, K1, K3, signs, 1e9, method=method)) == pytest.approx(deep, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("depth", [0.7, 3.0, math.inf])
def test_the_hamiltonian_solution_keeps_the_variance(depth):
    """Gao, Sun & Liang, eq. 6.5: the first harmonics lose what the second-order waves hold."""
    lost = sum(first_harmonic_transfer(*pair, depth, method="hamiltonian").elevation for pair in ((K1, K2), (K2, K1)))
    held = sum(pair_transfer(K1, K2, sign, depth).elevation ** 2 for sign in (1, -1))
    assert lost == pytest.approx(-2 * held, rel=1e-9)


def crossing_pair(rho, degrees):
    """The wavevectors of Madsen & Fuhrman (2006), section 3.5, for κ = 1."""
    rho, angle = np.asarray(rho)[..., None], math.radians(degrees)
    return (1 + rho) * [math.sin(angle), math.cos(angle)], (1 - rho) * [math.sin(angle), -math.cos(angle)]


def doubled_term(rho, degrees, depth, method):
    first, second = crossing_pair(rho, degrees)
    return np.array(triplet_transfer(first, first, second, (1, -1), depth, method=method))


def pole(degrees, depth, low, high):
    def detuning(rho):
        first, second = crossing_pair(rho, degrees)
        return quartet_detuning(first, first, second, depth)

    return brentq(detuning, low, high, xtol=1e-15)


def test_perpendicular_waves_resonate_at_longuet_higgins_frequency_ratio():
    rho = pole(45, math.inf, 0.1, 0.9)
    assert math.sqrt((1 + rho) / (1 - rho)) == pytest.approx(1.736, abs=5e-4)


# The first is figure 1(c) of the 2006 paper. At 87° the longer wave, doubled, has two poles.
@pytest.mark.parametrize(
    ("degrees", "depth", "bracket"),
    [(40, 1.2, (0.1, 0.9)), (45, math.inf, (0.1, 0.9)), (87, math.inf, (-0.2, -0.01)), (87, math.inf, (-0.38, -0.2))],
)
@pytest.mark.parametrize("method", ["pole_removal", "hamiltonian"])
def test_the_remedies_pass_smoothly_through_a_pole(method, degrees, depth, bracket):
    at = pole(degrees, depth, *bracket)
    assert abs(doubled_term(at + 1e-9, degrees, depth, "perturbation")[0]) > 1e4
    offsets = at * np.array([-1e-2, -2e-3, -9e-4, -1e-6, 0, 1e-9, 5e-4, 1.1e-3, 5e-3, 1e-2])
    for values in doubled_term(at + offsets, degrees, depth, method):
        cubic = np.polynomial.Polynomial.fit(offsets, values, 3)
        assert values == pytest.approx(cubic(offsets), rel=1e-4)


def test_pole_removal_takes_away_a_simple_pole_and_nothing_else():
    """Madsen & Fuhrman (2006), eq. 77."""
    at, rho = pole(40, 1.2, 0.1, 0.9), np.linspace(0.05, 0.9, 12)
    residue = 1e-8 * doubled_term(at + 1e-8, 40, 1.2, "perturbation")
    removed = doubled_term(rho, 40, 1.2, "perturbation") - doubled_term(rho, 40, 1.2, "pole_removal")
    assert removed == pytest.approx(residue[:, None] / (rho - at), rel=1e-5)
    untouched = np.array(triplet_transfer(K1, K2, K3, (1, -1), 1.2, method="pole_removal"))
    assert np.array_equal(untouched, triplet_transfer(K1, K2, K3, (1, -1), 1.2))


def test_a_wave_minus_itself_binds_nothing():
    assert pair_transfer(UNIT, UNIT, -1, 1.0) == (0, 0, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pair_transfer(1.0, UNIT), r"k1 must be a wavevector with \(kx, ky\)"),
        (lambda: pair_transfer(UNIT, (0, 0)), "The length of k2 must be positive"),
        (lambda: pair_transfer(UNIT, UNIT, 0), "sign must be one of 1, -1"),
        (lambda: pair_transfer(K1, K2[:3]), "do not broadcast"),
        (lambda: pair_transfer(UNIT, UNIT, 1, [1, 2]), "water_depth must be one number"),
        (lambda: triplet_transfer(UNIT, UNIT, UNIT, -1), "signs must be one of"),
        (lambda: triplet_transfer(UNIT, UNIT, UNIT, method="zakharov"), "method must be one of"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
