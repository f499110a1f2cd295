"""Damping of the water between two bodies, and the warning of its resonance."""

import json
import math
import re

import numpy as np
import pytest
from scipy.special import hankel1

import tertiary
from tertiary.bem.setup import Setup
from tertiary.hull import assemble
from tertiary.solver.gap_frequencies import piston_frequency
from tertiary.theory import group_velocity, wavenumber

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

DEPTH, GRAVITY = 25.0, 9.81
LENGTH, BEAM, DRAUGHT, WIDTH = 30.0, 10.0, 4.0, 3.0
AFLOAT = tertiary.Motion(center_of_mass=(0, 0, -1), radii_of_gyration=(3, 8, 8))


def pair(motion=None, **mesh):
    """Two like boxes, with the gap along the x axis."""
    box, y = tertiary.box_hull(LENGTH, BEAM, DRAUGHT, water_depth=DEPTH, **mesh), (BEAM + WIDTH) / 2
    return [tertiary.Body("near", box, motion, position=(0, -y)), tertiary.Body("far", box, position=(0, y))]


def solved(bodies, wave, gauges, damping):
    options = {"water_depth": DEPTH, "fields": "none", "upwave": 100, "gap_damping": damping}
    named = {f"at_{number}": point for number, point in enumerate(gauges)}
    return tertiary.solve(bodies, wave, gauges=named, **options)


def ripples(omegas):
    return tertiary.WaveComponents(np.array(omegas) / (2 * math.pi), [1e-5] * len(omegas), direction_deg=70)


def power_lost_and_missing(bodies, omega, damping):
    """Both over ρg and the incident amplitude squared, from gauges alone: in the gap, and on a circle far away."""
    angles, radius = np.linspace(0, 2 * math.pi, 32, endpoint=False), 90
    nodes, weights = np.polynomial.legendre.leggauss(8)
    across = WIDTH / 2 * np.array([-1, 1]) / math.sqrt(3)
    in_gap = [(LENGTH / 2 * x, y) for x in nodes for y in across]
    circle = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    result = solved(bodies, ripples([omega]), [*circle, *in_gap], damping)
    elevation = (result.rao_linear * np.exp(1j * np.radians(result.phase_linear_deg))).values[0]

    areas = np.repeat(weights, 2) * LENGTH * WIDTH / 4
    lost = omega * damping / 2 * np.sum(areas * np.abs(elevation[len(angles) :]) ** 2)

    # Each order m comes in as ½ iᵐ exp(−imβ) H⁽²⁾ₘ, and a wave Hₘ of unit size carries the power 2 ρ g c_g / k.
    k, beta, orders = wavenumber(omega, DEPTH), math.radians(70), np.fft.fftfreq(len(angles), 1 / len(angles))
    scattered = elevation[: len(angles)] - np.exp(1j * k * radius * np.cos(angles - beta))
    outgoing = (
        np.fft.fft(scattered) / len(angles) / hankel1(orders, k * radius) + (1j * np.exp(-1j * beta)) ** orders / 2
    )
    return lost, 2 * group_velocity(omega, DEPTH) / k * np.sum(1 / 4 - np.abs(outgoing) ** 2)


@pytest.mark.parametrize(("motion", "panel_size"), [(None, 1.0), (AFLOAT, 0.7)])
def test_the_power_lost_in_the_gap_is_missing_from_the_far_field(motion, panel_size):
    lost, missing = power_lost_and_missing(pair(motion, wavelength=40, panel_size=panel_size), 1.2, 0.2)
    assert lost > 0
    assert missing == pytest.approx(lost, rel=0.03)


def test_the_peak_lies_near_the_piston_frequency_and_falls_as_the_damping_grows():
    bodies, omegas = pair(wavelength=40), np.linspace(1.1, 1.4, 7)
    raos = np.array([solved(bodies, ripples(omegas), [(0, 0)], each).rao_linear[:, 0] for each in (0, 0.02, 0.1, 0.3)])
    assert np.all(np.diff(raos.max(axis=1)) < 0)
    setup = Setup(assemble(bodies, wavelength=40, water_depth=DEPTH).hull, DEPTH, GRAVITY, np.empty((0, 2)))
    (gap,) = setup.places.gaps
    assert omegas[raos[0].argmax()] == pytest.approx(piston_frequency(gap, setup.hull, GRAVITY), rel=0.08)


def notices(result):
    return {notice["code"]: notice["message"] for notice in json.loads(result.warnings.item())}


@pytest.mark.parametrize(("damping", "other"), [(0, "0.05"), (0.1, "0.05")])
def test_a_resonance_that_sets_the_run_up_is_named_with_its_period_and_its_hold_on_it(damping, other):
    bodies, wave = pair(wavelength=40), tertiary.RegularWave(5.0, height=0.1, direction_deg=90)
    result, expected = (solved(bodies, wave, [(0, WIDTH / 2)], each) for each in (damping, float(other)))
    message = notices(result)["gap_resonance"]
    assert "about 5 s" in message
    assert "lee_maximum" not in notices(result)
    assert "in_gap" in result.design_flags.item()
    foretold = float(re.search(rf"about ([\d.]+) m with {other}", message)[1])
    assert foretold == pytest.approx(expected.design_runup.item(), rel=0.05)


def test_long_waves_leave_the_gap_quiet():
    result = solved(pair(wavelength=40), tertiary.RegularWave(12.0, height=0.1), [(0, 0)], 0)
    assert "gap_resonance" not in notices(result)


def test_a_few_components_do_not_hide_the_peak_from_a_sea():
    """Its significant height against the sum over many regular waves."""
    bodies, band = pair(wavelength=40), (0.15, 0.25)
    sea = tertiary.Jonswap(hs=0.01, tp=5.5, direction_deg=70, band_hz=band, components=3)
    result = solved(bodies, sea, [(0, 0)], 0)
    frequency = result.fine_frequency.values[::3]
    each = solved(bodies, ripples(2 * math.pi * frequency), [(0, 0)], 0).rao_linear.values[:, 0]
    np.testing.assert_allclose(result.fine_rao_linear.values[::3, 0], each, atol=0.02 * each.max())


def test_a_sea_on_a_floating_pair_is_warned_of_too():
    sea = tertiary.Jonswap(hs=0.1, tp=5, direction_deg=270, band_hz=(0.14, 0.24), components=3)
    message = notices(solved(pair(AFLOAT, wavelength=40), sea, [(0, -WIDTH / 2)], 0.1))["gap_resonance"]
    assert 4.2 <= float(re.search(r"about ([\d.]+) s", message)[1]) <= 7
