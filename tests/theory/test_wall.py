import math

import numpy as np
import pytest

from tertiary.errors import InputError, TertiaryWarning
from tertiary.theory.wall import ShortCrestedWave

# theta in degrees, depth, capillarity
SETTINGS = [(30, math.inf, 0), (0, math.inf, 0), (0, 1.0, 0), (50, 1.2, 0), (65, 2.0, 0.05), (30, math.inf, 2.92)]


def surface_residual(wave, size=48):
    """The largest error in the exact kinematic and dynamic conditions (eqs. 2 and 3), with spectral derivatives."""
    m, n = math.sin(wave.theta), math.cos(wave.theta)
    phase = np.arange(size) * 2 * np.pi / size
    t, y = -phase[:, None] / wave.omega, phase / n
    modes = 1j * np.fft.fftfreq(size, 1 / size)

    def along(values):
        return np.fft.ifft(modes[:, None] * np.fft.fft(values, axis=0), axis=0).real

    def across(values):
        return n * np.fft.ifft(modes * np.fft.fft(values, axis=1), axis=1).real

    eta = wave.elevation(0, y, t)
    u, v, w = wave.velocity(0, y, eta, t)
    eta_x, eta_y, eta_t = m * along(eta), across(eta), -wave.omega * along(eta)
    phi_t = -wave.omega * along(wave.potential(0, y, eta, t)) - w * eta_t
    stretch = np.sqrt(1 + eta_x**2 + eta_y**2)
    curvature = m * along(eta_x / stretch) + across(eta_y / stretch)
    kinematic = eta_t + u * eta_x + v * eta_y - w
    dynamic = eta + phi_t + (u**2 + v**2 + w**2) / 2 - wave.capillarity * curvature - wave.bernoulli_constant
    return max(np.abs(kinematic).max(), np.abs(dynamic).max())


@pytest.mark.parametrize("order", [1, 2, 3, 4, 5, 7, 9])
@pytest.mark.parametrize(("theta", "depth", "capillarity"), SETTINGS)
def test_the_residual_falls_as_steepness_to_the_order_plus_one(theta, depth, capillarity, order):
    steepness = 0.0007 * order**2
    low, high = (
        surface_residual(ShortCrestedWave(share * steepness, math.radians(theta), depth, capillarity, order))
        for share in (0.7, 1)
    )
    assert math.log(low / high) / math.log(0.7) == pytest.approx(order + 1, abs=0.3)


def test_orders_above_nine_keep_gaining():
    residuals = [surface_residual(ShortCrestedWave(0.2, 0.5, order=order), 64) for order in (9, 13, 17)]
    assert residuals[2] < residuals[1] / 10 < residuals[0] / 100


def test_the_unforced_resonances_of_a_deep_standing_wave_are_no_small_divisors():
    wave = ShortCrestedWave(0.4, 0, order=13)
    assert (wave.order, wave.notices) == (13, ())


@pytest.mark.parametrize(("theta", "depth", "capillarity"), SETTINGS)
def test_steepness_and_mean_level_are_as_defined(theta, depth, capillarity):
    wave = ShortCrestedWave(0.15, math.radians(theta), depth, capillarity)
    assert wave.elevation(0, 0) - wave.elevation(0, 0, math.pi / wave.omega) == pytest.approx(0.3, abs=1e-14)
    phase = np.arange(16) * np.pi / 8
    assert wave.elevation(0, phase / math.cos(wave.theta), phase[:, None] / wave.omega).mean() == pytest.approx(0)


def test_the_flow_is_harmonic_and_crosses_neither_wall_nor_bed():
    wave, step = ShortCrestedWave(0.2, 0.9, 1.3), 1e-5
    point = np.array([0.3, 0.7, -0.4])
    gradient = [(wave.potential(*point + d) - wave.potential(*point - d)) / (2 * step) for d in step * np.eye(3)]
    assert wave.velocity(*point) == pytest.approx(gradient, abs=1e-9)
    outflow = sum((wave.velocity(*point + d) - wave.velocity(*point - d)) @ d for d in step * np.eye(3)) / step**2
    assert outflow == pytest.approx(0, abs=1e-8)
    assert wave.velocity(0.3, 0, -0.4)[1] == 0
    assert wave.velocity(0.3, 0.7, -1.3)[2] == pytest.approx(0, abs=1e-15)


def frequency_correction(theta, depth=math.inf):
    return (ShortCrestedWave(0.01, theta, depth, order=3).omega - math.sqrt(math.tanh(depth))) / 0.01**2


@pytest.mark.parametrize("theta", [0, 10, 21.97, 45, 75])
def test_the_deep_water_frequency_is_the_closed_form(theta):
    # Kimmoun, Branger & Kharif (1999), eqs. 50 to 52, for gravity waves in deep water.
    m = math.sin(math.radians(theta))
    expected = (2 * m**5 + 4 * m**4 - 10 * m**3 + 4 * m**2 + 5 * m - 2) / (8 * (2 - m))
    assert frequency_correction(math.radians(theta)) == pytest.approx(expected, abs=1e-10)


def test_the_frequency_in_finite_depth_is_that_for_zero_mean_level():
    # Their eq. 50 gives 0.1348662 here, for a mean level of eq. 46; moving that level to zero gives this.
    assert frequency_correction(math.radians(30), 1) == pytest.approx(0.1514522, abs=1e-7)


@pytest.mark.parametrize(("theta", "d", "kappa"), [(30, 1, 0), (50, 0.7, 0.1), (20, 2.5, 2.92)])
def test_the_second_order_elevation_is_that_of_appendix_b(theta, d, kappa):
    # Kimmoun, Branger & Kharif (1999), eqs. 44, 45 and 47.
    m, c = math.sin(math.radians(theta)), 1 + kappa
    w, wm = c * math.tanh(d), c * math.tanh(m * d)
    a20 = (-3 * wm * w**2 + 2 * m * (wm**2 + c**2) * w + (2 * m**2 - 1) * c**2 * wm) * m * c
    a20 /= 8 * ((wm**2 + c**2) * w - m * wm * c * (1 + 4 * kappa * m**2)) * w
    a22 = -(3 * c**2 - w**2) * c / (8 * w * (3 * kappa * c - w**2))
    a02 = ((2 * m**2 - 1) * c**2 / w - w) / (-8 - 32 * kappa + 32 * kappa * m**2)
    x, y = np.random.default_rng(1).uniform(0, 6, (2, 9))
    wave = ShortCrestedWave(0.02, math.radians(theta), d, kappa, order=2)
    second = (wave.elevation(x / m, y / math.cos(wave.theta)) - 0.02 * np.cos(x) * np.cos(y)) / 0.02**2
    assert second == pytest.approx((a20 + a22 * np.cos(2 * y)) * np.cos(2 * x) + a02 * np.cos(2 * y), abs=1e-10)


def test_great_depth_is_deep_water():
    for theta in (0, 0.6):
        deep, finite = ShortCrestedWave(0.3, theta), ShortCrestedWave(0.3, theta, 1e6)
        assert finite.omega == pytest.approx(deep.omega, abs=1e-13)
        assert finite.potential(1, 2, -1, 3) == pytest.approx(deep.potential(1, 2, -1, 3), abs=1e-13)


def test_a_flat_sea_is_harmless():
    wave = ShortCrestedWave(0, 0.5)
    assert (wave.omega, wave.elevation(1, 2), wave.potential(1, 2, 0)) == (1, 0, 0)


@pytest.mark.parametrize("offset", [0, 1e-9, 1e-5])
@pytest.mark.parametrize(
    ("theta", "capillarity", "order", "mode"),
    [
        (math.acos(math.sqrt(3 / 8)), 0, 6, (2, 6)),  # 4 sin²θ + 36 cos²θ = 2⁴
        (0.5, 0.5, 2, (2, 2)),  # Wilton's ripples
        (math.pi / 2, 0, 3, (1, 3)),
    ],
)
def test_a_small_divisor_is_reported_and_stops_the_series(theta, capillarity, order, mode, offset):
    with pytest.warns(TertiaryWarning, match=f"Small divisor at order {order}"):
        wave = ShortCrestedWave(0.1, theta - offset, capillarity=capillarity * (1 + offset))
    assert (wave.order, wave.small_divisor.p, wave.small_divisor.q) == (order - 1, *mode)
    assert [notice.code for notice in wave.notices] == ["small_divisor"]
    assert wave.elevation(0, 0) == pytest.approx(0.1, rel=0.06)


def test_the_frequency_outlives_the_small_divisor_along_the_wall():
    with pytest.warns(TertiaryWarning, match="Small divisor"):
        assert frequency_correction(math.pi / 2) == pytest.approx(3 / 8)


@pytest.mark.filterwarnings("ignore::tertiary.errors.TertiaryWarning")
def test_a_result_without_a_notice_meets_the_surface_conditions():
    random = np.random.default_rng(5)
    quiet = 0
    for _ in range(40):
        theta, depth = random.uniform(0, 1.5), 10 ** random.uniform(-0.5, 1)
        wave = ShortCrestedWave(random.uniform(0, 0.25), theta, depth, random.choice([0, 10 ** random.uniform(-2, 0)]))
        if not wave.notices:
            quiet += 1
            assert surface_residual(wave, 32) < 0.1 * wave.steepness
    assert quiet > 15


@pytest.mark.parametrize(("arguments", "code"), [((0.65, 0.5), "breaking"), ((0.2, 0, 0.62), "series_not_settled")])
def test_waves_past_the_series_are_flagged(arguments, code):
    with pytest.warns(TertiaryWarning):
        wave = ShortCrestedWave(*arguments)
    assert code in [notice.code for notice in wave.notices]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"steepness": -0.1}, "steepness"),
        ({"steepness": [0.1, 0.2]}, "one number"),
        ({"theta": 30}, "radians"),
        ({"theta": math.nan}, "theta"),
        ({"depth": 0}, "^depth"),
        ({"capillarity": -1}, "capillarity"),
        ({"order": 0}, "order"),
        ({"order": 2.5}, "order"),
        ({"order": 500}, "order"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        ShortCrestedWave(**{"steepness": 0.1, "theta": 0.5} | arguments)
