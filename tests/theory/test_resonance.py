import math

import numpy as np
import pytest
from scipy.optimize import brentq

from tertiary import InputError
from tertiary.theory import (
    ThirdOrderSea,
    beat_length,
    bragg_resonance,
    harmonic_resonance_angle,
    instability_curve,
    instability_detuning,
    quartet_detuning,
)

pytestmark = pytest.mark.filterwarnings("error")

# sin φ in deep water: Madsen & Fuhrman (2012), eqs. 4.15 to 4.17.
DEEP_CURVES = {
    "3a": lambda r: -6 - 3 * r + 8 * r**0.5 + 2 / r**0.5,
    "3b": lambda r: -6 - 3 / r + 8 / r**0.5 + 2 * r**0.5,
    "3c": lambda r: -2 + 2 / r**0.5,
}


@pytest.mark.parametrize("term", DEEP_CURVES)
def test_harmonic_resonance_in_deep_water(term):
    ratio = np.append(np.geomspace(0.1, 10, 60), [0.5, 1, 2])
    sine = DEEP_CURVES[term](ratio)
    expected = np.where(abs(sine) <= 1, sine, np.nan)
    assert np.sin(harmonic_resonance_angle(ratio, term)) == pytest.approx(expected, abs=1e-12, nan_ok=True)


def test_the_resonance_of_the_papers_flume():
    assert math.degrees(harmonic_resonance_angle(0.74, "3b", kh=2.0)) == pytest.approx(70.07, abs=0.005)
    assert math.degrees(harmonic_resonance_angle(0.74, "3b")) == pytest.approx(75.07, abs=0.005)


@pytest.mark.parametrize(("term", "waves"), [("3a", (0, 0, 2)), ("3b", (2, 2, 0)), ("3c", (0, 1, 2))])
def test_harmonic_resonance_in_finite_depth_is_a_quartet(term, waves):
    angle = harmonic_resonance_angle(1.5, term, kh=1.0)
    kx, ky = 1.5 * math.sin(angle), 1.5 * math.cos(angle)
    vectors = np.array([(kx, ky), (kx, -ky), (1, 0)])
    assert quartet_detuning(*vectors[list(waves)], 1.0) == pytest.approx(0, abs=1e-13)


def test_with_amplitude_dispersion_the_beat_is_endless_at_the_resonant_angle():
    angle = harmonic_resonance_angle(0.74, "3b", 2.0, short_crested_steepness=0.0222, plane_steepness=0.06)
    assert math.degrees(angle) == pytest.approx(71, abs=0.5)  # 2012, section 4.3
    turn = math.pi / 2 - angle
    amplitude = [0.015, 0.015, 0.03]
    sea = ThirdOrderSea.from_wavenumbers([1.48, 1.48, 2], amplitude, [turn, -turn, 0], 1.0, method="hamiltonian")
    assert beat_length(sea.omega[0], sea.omega[2], angle, 0.015, 0.03, water_depth=1.0) > 1e9


def test_a_free_wave_that_does_not_propagate_has_no_beat():
    assert math.isnan(beat_length(5.0, 3.0, 0.2, 0.001, 0.001))


def test_class_one_without_steepness_is_phillips_figure_of_eight():
    p = np.linspace(-1.2, 1.2, 13)
    q = instability_curve(p, 0.0)
    assert np.hypot(1 + p, q) ** 0.5 + np.hypot(1 - p, q) ** 0.5 == pytest.approx(2, abs=1e-13)
    assert np.isnan(instability_curve([1.26, -1.26], 0.0)).all()


def test_class_one_starts_at_the_fastest_side_band_of_benjamin_and_feir():
    assert brentq(lambda p: instability_detuning(p, 0, 1e-3), 1e-4, 0.1) == pytest.approx(2e-3, rel=2e-3)


@pytest.mark.parametrize(("steepness", "p", "q"), [(0.1, 0.1785, 1.6448), (0.2, 0.3419, 1.5471), (0.3, 0.4931, 1.3800)])
def test_the_curves_of_steep_carriers(steepness, p, q):
    """The settings of figures 8 and 10 of 2006. The values are from a separate program, not from the figures."""
    kh = 2 * math.pi
    assert brentq(lambda p: instability_detuning(p, 0, steepness, "I", kh), 0.05, 0.9) == pytest.approx(p, abs=5e-5)
    assert instability_curve(0.5, steepness, "II", kh) == pytest.approx(q, abs=5e-5)


def test_class_two_is_symmetric_about_the_crescent_waves():
    offset = np.linspace(0, 1.5, 7)
    assert instability_curve(0.5 + offset, 0.2, "II", 2.0) == pytest.approx(
        instability_curve(0.5 - offset, 0.2, "II", 2)
    )
    assert instability_curve(0.5, 0.0, "II") == pytest.approx(math.sqrt(45) / 4)


@pytest.mark.parametrize(
    ("kind", "printed", "shifts"),
    [("reflection", (0.227, -0.546), (0.98626, 0.98917)), ("transmission", (0.598, 2.195), (1.00997, 1.01805))],
)
def test_bragg_resonance(kind, printed, shifts):
    """Madsen & Fuhrman (2006), section 6, prints the linear values. The shifts are from a separate program."""
    linear = np.array(bragg_resonance(2.642, 1.0, kind))
    assert linear / 2.642 == pytest.approx(printed, abs=5e-4)
    steep, _ = bragg_resonance(2.642, 1.0, kind, steepness=0.05, scattered_ratio=[0, 0.5])
    assert steep / linear[0] == pytest.approx(shifts, abs=5e-6)


@pytest.mark.parametrize("kind", ["reflection", "transmission"])
def test_the_scattered_wave_has_twice_the_frequency_at_any_depth(kind):
    incident, scattered = bragg_resonance(np.geomspace(0.01, 1e4, 20), 1.0, kind)
    assert scattered * np.tanh(scattered) == pytest.approx(4 * incident * np.tanh(incident), rel=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: harmonic_resonance_angle(1.2, "3d"), "term must be one of"),
        (lambda: harmonic_resonance_angle([1, 2], "3a", plane_steepness=[0, 0, 0]), "do not broadcast"),
        (lambda: beat_length(5.0, 2.0, 1.0, 0.01, 0.01), "below twice plane_omega"),
        (lambda: instability_curve(0.5, -0.1), "steepness must be finite and not negative"),
        (lambda: instability_curve([0.5, 1], [0, 0.1, 0.2]), "do not broadcast"),
        (lambda: instability_curve(0.5, 0.1, kh=0), "kh must be positive"),
        (lambda: bragg_resonance(1.0, 1.0, "refraction"), "kind must be one of"),
        (lambda: bragg_resonance([1, 2], 1.0, steepness=[0, 0, 0]), "do not broadcast"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
