"""The solved crest against closed forms, symmetries and the balance of momentum."""

import math

import numpy as np
import pytest
from scipy.special import hankel1
from small import harmonic, solve

import tertiary
from tertiary.second_order import products
from tertiary.second_order.lumped_sea import LumpedSea
from tertiary.second_order.shared_solves import SharedSolves
from tertiary.second_order.transfer import MixedSea
from tertiary.solver.arguments import problems_of
from tertiary.solver.crest_mesh import models_for
from tertiary.theory import wall_runup, wavenumber

# The `_linear` twins are plain second-order theory, so one pass on a short grid is enough.
QUICK = {"crest": "diffraction", "max_iterations": 1, "upwave": 60}
RAISED = {"center_of_mass": (0, 0, 3), "radii_of_gyration": (7, 12, 13), "roll_damping": 0.08}


def barge():
    return tertiary.box_hull(40, 20, 4)


def second_order_part(result, where=""):
    return (result[f"{where}design_runup_linear"] - result[f"{where}fractile_level_linear"]).values


def test_a_long_wall_gives_the_standing_waves_crest():
    depth, period, height = 12, 7, 1.5
    wall = tertiary.box_hull(400, 10, depth, water_depth=depth)
    gauges = {str(x): (x, -5) for x in range(-60, 61, 10)}  # the mean removes the ripple from the wall's ends
    result = solve(wall, tertiary.RegularWave(period, height, 90), gauges=gauges, water_depth=depth, **QUICK)
    exact = wall_runup(height, period, 0, depth, order=2).crest
    assert set(result.design_method.values) == {"diffraction"}
    assert exact > 1.1 * height
    assert result.design_runup_linear.values.mean() == pytest.approx(exact, rel=0.01)


def test_a_vanishing_floating_hull_has_no_relative_wave():
    wave, gauges, depth = tertiary.RegularWave(12, 8, 30), {"side": (0, -0.5)}, 25
    hull = tertiary.box_hull(1.5, 1, 0.25, water_depth=depth)
    afloat = tertiary.Motion(center_of_mass=(0, 0, 0.05), radii_of_gyration=(0.3, 0.4, 0.45))
    held, free = (solve(hull, wave, gauges=gauges, motion=each, water_depth=depth, **QUICK) for each in (None, afloat))
    assert np.abs(free.waterline_design_runup_linear).max() < 0.05 * second_order_part(held).item()


def test_turning_the_hull_and_the_sea_together_changes_nothing():
    def crests(turn_deg):
        cos, sin = math.cos(math.radians(turn_deg)), math.sin(math.radians(turn_deg))
        places = {"side": (5, -10), "end": (-20, 3)}
        gauges = {name: (7 + cos * x - sin * y, sin * x + cos * y) for name, (x, y) in places.items()}
        hull, motion = barge(), tertiary.Motion(**RAISED)
        body = tertiary.Body("barge", hull, motion, (7, 0), turn_deg, points={"overhang": (10, -13, 4)})
        result = solve(body, tertiary.RegularWave(9, 3, 60 + turn_deg), gauges=gauges, **QUICK)
        return np.append(second_order_part(result), second_order_part(result, "point_"))

    straight = crests(0)
    np.testing.assert_allclose(crests(35), straight, atol=0.03 * np.abs(straight).max())


def drift_from_the_pressure(wave, motion):
    """The mean force (N) in x and y for a unit amplitude, by the very loads that drive the second-order motions."""
    (problem,) = problems_of(barge(), wave, motion=motion, **QUICK)
    sea = LumpedSea.of(problem.sea)
    (model,) = models_for(problem, sea, np.array([0]))
    mixed = MixedSea(SharedSolves(model, sea), sea.shares, problem.vessel.equation.compliance)
    flow = mixed.group_wave(0, slice(1))
    return products.loads(flow, flow.negated())[0, :2].real / 2


def drift_from_the_far_field(wave, motion):
    """The momentum that the incident wave loses, less what the scattered one carries off (Maruo 1960), in deep water.

    With η = Σ bₘ iᵐ Hₘ(kr) exp(imθ) and f = Σ bₘ exp(imθ), it is −(ρg/k) [Re f(β) e_β + mean(|f|² e_θ)].
    """
    k, heading, radius, count = float(wavenumber(2 * np.pi / wave.period)), math.radians(wave.direction_deg), 300, 32
    angles = 2 * np.pi * np.arange(count) / count
    units, along = np.column_stack([np.cos(angles), np.sin(angles)]), np.array([np.cos(heading), np.sin(heading)])
    gauges = {str(number): radius * unit for number, unit in enumerate(units)}
    result = solve(
        barge(), wave, gauges=gauges, motion=motion, crest="local", max_iterations=1, upwave=320, half_width=330
    )
    scattered = harmonic(result, "rao_linear", "phase_linear_deg").ravel() - np.exp(1j * k * radius * units @ along)
    orders = np.fft.fftfreq(count, 1 / count)
    modes = np.fft.fft(scattered) / count / (1j**orders * hankel1(orders, k * radius))
    forwards, around = modes @ np.exp(1j * orders * heading), np.fft.ifft(modes) * count
    return -1025 * 9.81 / k * (forwards.real * along + np.abs(around) ** 2 @ units / count)


@pytest.mark.parametrize("period", [5.5, 7, 9])
def test_the_mean_drift_force_is_the_same_from_the_near_and_the_far_field(period):
    wave, motion = tertiary.RegularWave(period, 1, 55), tertiary.Motion(**RAISED)
    near, far = drift_from_the_pressure(wave, motion), drift_from_the_far_field(wave, motion)
    on_a_wall = 1025 * 9.81 / 2 * 40  # as long as the barge. Long waves leave a small sum of terms of this size
    np.testing.assert_allclose(near, far, atol=0.02 * on_a_wall)


def test_the_crest_amidships_of_a_sharp_cornered_barge_settles_with_the_mesh():
    wave, options = tertiary.RegularWave(8, 3, 90), {"gauges": {"side": (0, -10)}, "motion": tertiary.Motion(**RAISED)}
    usual, finer = (solve(barge(), wave, crest_refinement=factor, **options, **QUICK) for factor in (1, 2))
    assert abs(second_order_part(finer).item()) > 0.05 * finer.design_runup_linear.item()
    assert usual.design_runup_linear.item() == pytest.approx(finer.design_runup_linear.item(), rel=0.01)
