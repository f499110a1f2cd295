import math
import subprocess
import sys

import numpy as np
import pytest

from tertiary import InputError, theory
from tertiary.theory import angular_frequency, depth_profile, group_velocity, wall, wavenumber

pytestmark = pytest.mark.filterwarnings("error")


def test_wavenumber_solves_the_dispersion_relation_at_any_depth():
    omega, depth = 10 ** np.random.default_rng(1).uniform([[-3], [-3]], [[2], [6]], (2, 2000))
    k = wavenumber(omega, depth, g=9.8)
    assert 9.8 * k * np.tanh(k * depth) == pytest.approx(omega**2, rel=1e-14, abs=0)
    assert angular_frequency(k, depth, g=9.8) == pytest.approx(omega, rel=1e-14, abs=0)


def test_limits():
    assert wavenumber(2.0) == 4 / 9.81
    assert wavenumber(0.0, [5.0, math.inf]).tolist() == [0, 0]
    assert group_velocity(2.0) == pytest.approx(9.81 / 4, rel=1e-15)
    assert group_velocity(1e-5, 3.0) == pytest.approx(math.sqrt(9.81 * 3), rel=1e-9)


@pytest.mark.parametrize("depth", [0.5, 10.0, 1e5, math.inf])
def test_group_velocity_is_the_slope_of_the_dispersion_relation(depth):
    omega = np.geomspace(0.1, 10, 9)
    slope = 2e-5 * omega / (wavenumber(omega * (1 + 1e-5), depth) - wavenumber(omega * (1 - 1e-5), depth))
    assert group_velocity(omega, depth) == pytest.approx(slope, rel=1e-8)


def test_depth_profile():
    z = np.linspace(-4, 0.5, 10)
    profile, slope = depth_profile(0.7, z, 4.0)
    assert profile == pytest.approx(np.cosh(0.7 * (z + 4)) / math.cosh(2.8), rel=1e-13)
    assert slope == pytest.approx(0.7 * np.sinh(0.7 * (z + 4)) / math.cosh(2.8), rel=1e-13)
    for depth in (1e6, math.inf):
        assert np.array(depth_profile(3.0, z, depth)) == pytest.approx(np.exp(3 * z) * [[1], [3]], rel=1e-13)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1.0,), "omega must be finite and not negative, not -1"),
        (([1.0, math.nan],), "omega must be finite"),
        (("fast",), "omega must be a real number"),
        ((1j,), "omega must be a real number"),
        ((1.0, -1), "math.inf for deep water"),
        ((1.0, 5.0, 0), "g must be positive"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        wavenumber(*arguments)


def test_the_package_offers_the_walls_names():
    assert set(wall.__all__) <= set(theory.__all__) <= set(vars(theory))


def test_the_package_needs_only_numpy_and_scipy():
    script = (
        "import sys; before = set(sys.modules); import tertiary.theory;"
        "print(*{name.partition('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    allowed = {"numpy", "scipy", "tertiary", "lazy_loader"}  # the last is what keeps the rest of tertiary out
    assert {name for name in loaded if not name.startswith(("_", "cython"))} <= allowed
