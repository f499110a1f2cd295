"""Quadratic roll damping, linearised for each wave and sea."""

from dataclasses import replace

import numpy as np
import pytest
from small import solve

import tertiary

pytestmark = pytest.mark.filterwarnings("ignore::tertiary.TertiaryWarning")

QUADRATIC = 4e8  # N m s²
LOADED = tertiary.Motion(center_of_mass=(0, 0, 3), radii_of_gyration=(7, 12, 13), roll_damping_quadratic=QUADRATIC)
ONLY_ROLLS = replace(LOADED, locked=["surge", "sway", "heave", "pitch", "yaw"])
SEA = tertiary.Jonswap(2, 9, direction_deg=90, band_hz=(0.07, 0.19), components=8)
NEAR = {"upwave": 200, "half_width": 150}


@pytest.fixture(scope="module")
def barge():
    return tertiary.box_hull(40, 16, 3, wavelength=50, panel_size=5)


def test_a_regular_wave_takes_the_damping_that_its_own_roll_calls_for(barge):
    wave = tertiary.RegularWave(8, height=3, direction_deg=90)
    result = solve(barge, wave, motion=LOADED, **NEAR)
    roll = result.sel(dof="Roll")
    assert roll.motion_maximum.item() != pytest.approx(roll.motion_maximum_linear.item(), rel=0.003)
    for twin in ("", "_linear"):
        damping = roll[f"added_damping{twin}"].item()
        wanted = 8 / (3 * np.pi) * QUADRATIC * (2 * np.pi / 8) * roll[f"motion_maximum{twin}"].item()
        assert damping == pytest.approx(wanted, rel=1e-5)
        as_linear = replace(LOADED, roll_damping_quadratic=0, damping=[0, 0, 0, damping, 0, 0])
        same = solve(barge, wave, motion=as_linear, **NEAR)
        np.testing.assert_allclose(result[f"design_runup{twin}"], same[f"design_runup{twin}"], rtol=5e-4)


def simulated_rms(coefficients, natural_omega, sea, storms=60, duration=900.0, step=0.25):
    """Runge–Kutta on I φ̈ + B φ̇ + b φ̇ |φ̇| + C φ = M(t), with I and B as they are at resonance."""
    roll = coefficients.squeeze()
    at_resonance = roll[["added_mass", "radiation_damping"]].interp(omega=natural_omega)
    inertia = roll.inertia_matrix.item() + at_resonance.added_mass.item()
    damping, stiffness = at_resonance.radiation_damping.item(), roll.hydrostatic_stiffness.item()

    fine = replace(sea, components=100).discretize()
    couples = fine.amplitude * np.interp(fine.omega, roll.omega, np.abs(roll.excitation_force_linear))
    phases = np.exp(2j * np.pi * np.random.default_rng(18).random((len(couples), storms)))
    couple = (np.exp(-1j * np.arange(0, duration, step / 2)[:, None] * fine.omega) @ (couples[:, None] * phases)).real

    def rate(state, driving):
        angle, speed = state
        return np.array([speed, (driving - stiffness * angle - (damping + QUADRATIC * abs(speed)) * speed) / inertia])

    state, angles = np.zeros((2, storms)), []
    for start, middle, end in zip(couple[::2], couple[1::2], couple[2::2], strict=False):
        first = rate(state, start)
        second = rate(state + step / 2 * first, middle)
        third = rate(state + step / 2 * second, middle)
        state = state + step / 6 * (first + 2 * second + 2 * third + rate(state + step * third, end))
        angles.append(state[0])
    return np.std(angles[len(angles) // 10 :])


def test_the_roll_in_a_sea_is_that_of_a_simulation_in_time(barge):
    seas = [replace(SEA, hs=hs) for hs in (0.5, 3)]
    coefficients = tertiary.capytaine_dataset(barge, seas[0], motion=ONLY_ROLLS, **NEAR)
    for sea in seas:
        roll = solve(barge, sea, motion=ONLY_ROLLS, **NEAR).sel(dof="Roll")
        simulated = simulated_rms(coefficients, 2 * np.pi / roll.natural_period.item(), sea)
        assert roll.motion_rms_linear.item() == pytest.approx(simulated, rel=0.05)
        wanted = np.sqrt(8 / np.pi) * QUADRATIC * roll.motion_velocity_rms.item()
        assert roll.added_damping.item() == pytest.approx(wanted, rel=1e-5)


@pytest.mark.parametrize(
    ("whole", "half"),
    [
        ({}, {"roll_damping_quadratic": QUADRATIC / 2}),
        ({"roll_damping_quadratic": 0, "roll_damping": 0.1}, {"roll_damping_quadratic": 0, "roll_damping": 0.05}),
    ],
)
def test_the_margin_with_half_the_damping_is_that_of_a_run_with_half(barge, whole, half):
    given, halved = (solve(barge, SEA, motion=replace(LOADED, **each), freeboard=4, **NEAR) for each in (whole, half))
    assert halved.least_margin < given.least_margin - 0.1
    assert given.half_damping_least_margin.item() == pytest.approx(halved.least_margin.item(), abs=0.01)


def test_head_seas_need_no_solve_with_half_the_damping(barge):
    head_on = tertiary.RegularWave(8, height=2, direction_deg=180)
    assert solve(barge, head_on, motion=LOADED, freeboard=4, **NEAR).half_damping_least_margin.isnull()
