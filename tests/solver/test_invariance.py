"""What must not change the answer, and how the answer must scale."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import pytest
from small import AFLOAT, BEAM_WAVE, barge, solve

import tertiary

GAUGES = np.array([[0.0, -15.0], [30.0, -15.0], [-50.0, 3.0], [20.0, -90.0]])
OBLIQUE = replace(BEAM_WAVE, direction_deg=70)


def named(points):
    return {str(number): point for number, point in enumerate(points)}


def assert_same(one, other, tolerance=1e-3):
    assert np.abs(one.rao / one.rao_linear - 1).max() > 0.02
    np.testing.assert_allclose(one.rao_linear, other.rao_linear, rtol=tolerance)
    np.testing.assert_allclose(one.rao, other.rao, rtol=tolerance)
    np.testing.assert_allclose(one.lag_deg, other.lag_deg, atol=np.degrees(tolerance))


def capytaine_barge(turn, shift):
    """The same panels and lid, turned by the matrix `turn` and moved."""
    hull = barge()

    def mesh(panels):
        vertices = panels.vertices.copy()
        vertices[:, :2] = vertices[:, :2] @ turn.T + shift
        return cpt.Mesh(vertices, panels.faces)

    return cpt.FloatingBody(mesh(hull.panels), lid_mesh=mesh(hull.lid))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("wave", [BEAM_WAVE, OBLIQUE])
def test_turning_and_moving_hull_and_waves_together(seed, wave):
    random = np.random.default_rng(seed)
    angle, shift = random.uniform(0, 2 * np.pi), random.uniform(-500, 500, 2)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    turned = replace(wave, direction_deg=wave.direction_deg + np.degrees(angle) - 180 * 2)
    moved = solve(capytaine_barge(turn, shift), turned, gauges=named(GAUGES @ turn.T + shift), upwave=400)
    assert_same(solve(barge(), wave, gauges=named(GAUGES), upwave=400), moved)


@pytest.mark.parametrize("depth", [np.inf, 30])
def test_froude_scaling(depth):
    def at_scale(scale):
        hull = tertiary.box_hull(100 * scale, 30 * scale, 6 * scale, wavelength=120 * scale)
        motion = tertiary.Motion(
            center_of_mass=(0, 0, -scale), radii_of_gyration=np.array([10, 27, 28]) * scale, roll_damping=0.05
        )
        band = np.array([0.1, 0.16]) / np.sqrt(scale)
        wave = tertiary.Jonswap(3 * scale, 8 * np.sqrt(scale), direction_deg=80, band_hz=band, components=2)
        return solve(hull, wave, gauges=named(GAUGES * scale), motion=motion, water_depth=depth * scale)

    assert_same(at_scale(1), at_scale(1 / 60), 1e-4)


def test_a_mirror_image_of_the_waves_gives_the_mirror_image_of_the_run_up():
    mirrored = solve(barge(), replace(OBLIQUE, direction_deg=110), gauges=named(GAUGES * [-1, 1]))
    assert_same(solve(barge(), OBLIQUE, gauges=named(GAUGES)), mirrored)


def test_using_the_hulls_symmetry_in_oblique_waves_changes_nothing():
    options = {"gauges": named(GAUGES), "motion": tertiary.Motion(**AFLOAT)}
    halved, whole = (solve(hull, OBLIQUE, **options) for hull in (barge(), barge().without_symmetry()))
    assert_same(halved, whole, 1e-4)
    np.testing.assert_allclose(halved.motion_rao, whole.motion_rao, rtol=1e-3)


def test_finite_depth_tends_to_deep_water():
    wave = tertiary.RegularWave(7, height=2.3, direction_deg=90)
    deep, *finite = (solve(barge(), wave, upwave=400, water_depth=h).rao.item() for h in (np.inf, 30, 60, 140, 1000))
    errors = np.array(finite) / deep - 1
    assert abs(errors[0]) > 0.005
    assert abs(errors[1]) < 0.002
    assert abs(errors[2]) < 0.002
    assert abs(errors[3]) < 5e-4


def test_the_correction_vanishes_as_steepness_squared():
    results = [solve(barge(), replace(BEAM_WAVE, steepness=s), tolerance=1e-10) for s in (0.001, 0.002)]
    for correction in (lambda r: r.rao - r.rao_linear, lambda r: r.lag_deg, lambda r: (r.force - r.force_linear)[:, 1]):
        assert correction(results[1]).item() / correction(results[0]).item() == pytest.approx(4, rel=0.01)


def test_the_answer_does_not_jump_as_the_waves_turn_off_square():
    square, *turned = (
        solve(barge(), replace(BEAM_WAVE, direction_deg=d), gauges=named(GAUGES[:1])) for d in (90, 90.3, 91)
    )
    for result in turned:
        assert_same(square, result, 5e-3)


def test_the_answer_converges_with_the_grid():
    wave = replace(BEAM_WAVE, steepness=0.05)
    coarse, fine = (solve(barge(), wave, upwave=400, points_per_wavelength=count) for count in (12, 36))
    assert_same(coarse, fine, 5e-3)


def test_single_precision_is_enough_for_the_default_tolerance():
    assert_same(solve(barge()), solve(barge(), tolerance=1e-9), 1e-4)


def test_a_hull_with_every_motion_locked_is_the_fixed_one():
    locked = tertiary.Motion(**AFLOAT, locked=["surge", "sway", "heave", "roll", "pitch", "yaw"])
    held = solve(barge(), OBLIQUE, gauges=named(GAUGES), motion=locked)
    assert_same(solve(barge(), OBLIQUE, gauges=named(GAUGES)), held, 1e-9)
    assert np.all(held.motion_rao == 0)
    np.testing.assert_array_equal(held.relative_rao, held.rao)


def test_stiff_moorings_hold_the_hull_as_locks_do():
    moored = solve(barge(), motion=tertiary.Motion(**AFLOAT, stiffness=[1e15] * 3 + [1e18] * 3))
    assert_same(solve(barge()), moored)


def test_a_free_barge_follows_long_waves():
    motion = tertiary.Motion(**AFLOAT)
    results = [solve(barge(), tertiary.RegularWave(T, 1, 60), motion=motion) for T in (20, 40, 80)]
    relative = [result.waterline_relative_rao.max().item() for result in results]
    assert relative[0] > 3 * relative[1] > 9 * relative[2]
    assert relative[2] < 0.005
    np.testing.assert_allclose(results[2].waterline_rao, 1, atol=0.01)


def test_roll_damping_as_a_fraction_acts_as_the_same_damping_in_a_matrix():
    """At resonance a lone roll motion is excitation over damping, and critical damping is 2C/ω."""
    alone = {**AFLOAT, "locked": ["surge", "sway", "heave", "pitch", "yaw"]}
    stiffness = 1025 * 9.81 * 18000 * 9.5  # ρ g V GM

    def roll(period, **damping):
        wave = tertiary.RegularWave(period, 0.01, 90)
        return solve(barge(), wave, motion=tertiary.Motion(**alone, **damping)).motion_rao_linear.sel(dof="Roll").item()

    far_off = solve(barge(), tertiary.RegularWave(14, 0.01, 90), motion=tertiary.Motion(**alone))
    natural = far_off.natural_period.sel(dof="Roll").item()
    assert roll(natural) > max(roll(0.97 * natural), roll(1.03 * natural))
    matrix = [0, 0, 0, 0.2 * 2 * stiffness * natural / (2 * np.pi), 0, 0]
    assert roll(natural, roll_damping=0.2) == pytest.approx(roll(natural, damping=matrix), rel=0.02)
    assert roll(natural, roll_damping=0.2) < 0.3 * roll(natural)
