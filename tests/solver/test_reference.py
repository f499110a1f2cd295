"""Quick rows of the reference results (computed by a plain implementation), with default numerics."""

import numpy as np
import pytest
from small import AFLOAT, solve

import tertiary

TANK_GAUGES = {"centre": (-0.8005, 0), "off": (-0.8005, 0.8)}
BARGE_GAUGES = {"centre": (0, -15), "off": (25, -15)}


def box(size, period):
    return tertiary.box_hull(*size, wavelength=9.81 * period**2 / (2 * np.pi))


def assert_rows(result, linear, tertiary_rao, lag):
    assert result.converged
    np.testing.assert_allclose(result.rao_linear[0], linear, rtol=0.03)
    np.testing.assert_allclose(result.rao[0], tertiary_rao, rtol=0.03)
    np.testing.assert_allclose(result.lag_deg[0], lag, atol=5)


@pytest.mark.parametrize(
    ("steepness", "upwave", "rao", "lag"),
    [
        (0.02, 10, [2.108, 2.454], [18.6, 15.5]),
        (0.03, 10, [2.523, 2.563], [47.2, 39.0]),
    ],
)
def test_basin_box(steepness, upwave, rao, lag):
    wave = tertiary.RegularWave(1, steepness=steepness)
    result = solve(box((1.601, 3.333, 0.185), 1), wave, gauges=TANK_GAUGES, upwave=upwave, half_width=upwave)
    assert_rows(result, [1.875, 2.315], rao, lag)


@pytest.mark.parametrize(("upwave", "rao", "lag"), [(10, 3.296, [91.6, 74.7]), (20, 3.913, [137.4, 116.9])])
def test_a_strong_focus_is_a_little_above_the_reference(upwave, rao, lag):
    """The reference is known to be low here: by 1.4 % for Capytaine's table at the surface, and by up to 4 % for its
    slope at the waterline. Meshes of 430 to 3,200 panels give the same value as this one within 0.8 %."""
    wave = tertiary.RegularWave(1, steepness=0.04)
    result = solve(box((1.601, 3.333, 0.185), 1), wave, gauges=TANK_GAUGES, upwave=upwave, half_width=upwave)
    assert 1.014 < result.rao[0, 0] / rao < 1.054
    np.testing.assert_allclose(result.lag_deg[0], lag, atol=5)


def test_fixed_barge():
    wave = tertiary.RegularWave(7, steepness=0.03, direction_deg=90)
    result = solve(box((100, 30, 6), 7), wave, gauges=BARGE_GAUGES, upwave=600, half_width=600)
    assert_rows(result, [2.252, 2.029], [2.564, 2.151], [22.1, 21.7])


def test_floating_barge():
    wave, motion = tertiary.RegularWave(6, steepness=0.03, direction_deg=90), tertiary.Motion(**AFLOAT)
    result = solve(box((100, 30, 6), 6), wave, gauges=BARGE_GAUGES, motion=motion, upwave=500, half_width=500)
    assert_rows(result, [1.894, 2.212], [2.576, 2.431], [47.5, 40.5])
    moving = result.sel(dof=["Sway", "Heave", "Roll"])
    np.testing.assert_allclose(moving.motion_rao_linear[0], [0.357, 0.288, 0.0170], rtol=0.03)
    np.testing.assert_allclose(moving.motion_rao[0], [0.411, 0.338, 0.0190], rtol=0.03)


def test_the_discrete_rule_overstates_five_components():
    hull, wave = box((1.601, 3.333, 0.185), 1 / 1.56), tertiary.WhiteNoise(0.0417, band_hz=(0.3, 1.7), components=5)
    found = [
        solve(hull, wave, gauges=TANK_GAUGES, upwave=15, self_interaction=rule).rao.values[-1, 0]
        for rule in ("discrete", None)
    ]
    # The ratio alone: the plain implementation's slope at the waterline lowers both by nearly 4 %, and Capytaine's
    # table at the surface weakens its lens.
    assert found[0] / found[1] == pytest.approx(3.893 / 3.598, rel=0.004)
