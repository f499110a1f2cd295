"""Each frequency has a mesh of its own, and the response does not show where they change."""

import numpy as np
import pytest
from bem.plan_equation import block_rao
from small import barge, solve

import tertiary
from tertiary.bem.response import response_rows
from tertiary.bem.setup import Setup
from tertiary.coupling.sector import unit_vectors
from tertiary.solver.flow import flows_of
from tertiary.theory.dispersion import angular_frequency

DIRECTIONS = np.radians([90, 135, 180])
NO_GAUGES = np.empty((0, 2))


def setup_of(hull, depth=np.inf, gauges=NO_GAUGES):
    return Setup(hull, depth, 9.81, np.array(gauges, float))


def omega_of(wavelength, depth=np.inf):
    return float(angular_frequency(2 * np.pi / wavelength, depth, 9.81))


def elevation(setup, wavelength, directions=DIRECTIONS):
    """(directions, points), round the hull held still."""
    omega = omega_of(wavelength, setup.water_depth)
    (flow,) = flows_of(setup, np.zeros((0, 6)), np.array([omega]), [response_rows(setup, omega)], 1025, np.complex64)
    incident = np.exp(1j * flow.wavenumber * unit_vectors(directions) @ setup.points.T)
    return incident + flow.diffracted_elevation(flow.of_plane_waves(directions))


def test_a_ships_long_waves_get_few_panels_and_every_wave_enough():
    setup = setup_of(tertiary.box_hull(280, 50, 16, wavelength=15))
    wavelengths = np.geomspace(14, 600, 12)
    levels = [setup.at(omega_of(each)) for each in wavelengths]
    assert all(level.hull.waterline_side < each / 7.9 for level, each in zip(levels, wavelengths, strict=True))
    assert len(levels[-1].hull.panels) < len(levels[0].hull.panels) / 3
    assert all(level.places is setup.places for level in levels)


def test_a_given_mesh_serves_every_frequency():
    setup = setup_of(barge(panel_size=12))
    assert all(setup.at(omega) is setup for omega in (0.2, 1.0, 2.0))


def test_the_response_does_not_jump_where_the_mesh_changes():
    setup = setup_of(tertiary.box_hull(100, 30, 6, wavelength=20))
    change = 20 * 1.3**2
    assert setup.at(omega_of(0.9999 * change)) is not setup.at(omega_of(1.0001 * change))
    before, after = (elevation(setup, factor * change) for factor in (0.9999, 1.0001))
    assert np.abs(after - before).max() < 0.015 * np.abs(before).max()


def five_faces(folder, length, beam, draught, **options):
    plan = [(1, -1), (1, 1), (-1, 1), (-1, -1)]
    lines = [f"v {x * length / 2} {y * beam / 2} {z}" for z in (-draught, 0) for x, y in plan]
    lines += [f"f {a} {b} {b + 4} {a + 4}" for a, b in ((1, 2), (2, 3), (3, 4), (4, 1))] + ["f 4 3 2 1"]
    (folder / "box.obj").write_text("\n".join(lines) + "\n")
    return tertiary.read_hull(folder / "box.obj", **options)


def test_five_faces_in_deep_water_are_a_finely_meshed_box(tmp_path):
    """One tall row of panels at the waterline left this 9 % too low."""
    setup = setup_of(five_faces(tmp_path, 100, 30, 6, wavelength=60))
    fine = setup.on(tertiary.box_hull(100, 30, 6, wavelength=60, refinement=1.6))
    found, wanted = (np.abs(elevation(each, 60)) for each in (setup, fine))
    assert np.abs(found - wanted).max() < 0.015 * wanted.max()


@pytest.mark.parametrize(("refinement", "error"), [(1, 0.015), (2, 0.003)])
def test_a_deep_box_in_deep_water_tends_to_the_exact_block(refinement, error):
    """A constant in Capytaine's table of the Green function left this too low on any mesh."""
    gauges = -0.8 + np.array([0, 0.8j])
    hull = tertiary.box_hull(1.6, 3.2, 1.0, wavelength=1.56, refinement=refinement)
    setup = setup_of(hull, gauges=np.c_[gauges.real, gauges.imag])
    found = np.abs(elevation(setup, 1.56, np.zeros(1))[0, -2:])
    np.testing.assert_allclose(found, block_rao(1.6, 3.2, 2 * np.pi / 1.56, gauges), rtol=error)


def test_there_is_no_step_between_deep_and_finite_water():
    deep, finite = (
        elevation(setup_of(tertiary.box_hull(100, 30, 6, wavelength=60, water_depth=depth), depth), 60)
        for depth in (np.inf, 500)
    )
    np.testing.assert_allclose(finite, deep, atol=2e-3)


@pytest.fixture(scope="module")
def at_the_join():
    """The flows on panels and at the still wall, on either side of the wavelength at which one takes over."""
    hull = tertiary.box_hull(60, 20, 8, wavelength=0.1)
    setup = setup_of(hull, gauges=[(0, -12), (5, -20), (0, 30)])
    on_panels, at_wall = (hull.shortest_panelled * factor for factor in (1.0001, 0.9999))
    assert [setup.is_short(omega_of(each)) for each in (on_panels, at_wall)] == [False, True]
    directions = np.radians([90, 60, 15])
    return setup, directions, elevation(setup, on_panels, directions), elevation(setup, at_wall, directions)


def test_the_still_wall_meets_the_panels_along_the_waterline(at_the_join):
    setup, directions, on_panels, at_wall = at_the_join
    facing = unit_vectors(directions) @ setup.stations.normals.T < -1e-6
    for own, panels, wall in zip(facing, on_panels[:, :-3], at_wall[:, :-3], strict=True):
        assert np.linalg.norm(wall[own]) == pytest.approx(np.linalg.norm(panels[own]), rel=0.02)
        assert np.linalg.norm((wall - panels)[own]) < 0.08 * np.linalg.norm(panels[own])
        assert np.abs(wall).max() == pytest.approx(np.abs(panels).max(), rel=0.08)


def test_the_still_wall_has_the_standing_wave_and_the_shadow(at_the_join):
    _, _, on_panels, at_wall = at_the_join
    np.testing.assert_allclose(np.abs(at_wall[:, -3:]), np.abs(on_panels[:, -3:]), atol=0.3)


def significant_runup(hull, period):
    """Relative to the floating hull, at three gauges on the weather side of a sea from abaft the beam."""
    radii = (0.35 * hull.beam, 0.25 * hull.length, 0.25 * hull.length)
    afloat = tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=radii, roll_damping=0.05)
    gauges = {str(share): (share * hull.length, -hull.beam / 2) for share in (-0.4, 0, 0.3)}
    sea = tertiary.Jonswap(0.1, period, direction_deg=80, band_hz=(0.8 / period, 1.6 / period), components=4)
    result = solve(hull, sea, motion=afloat, gauges=gauges, upwave=50, fields="none")
    return result.relative_significant_height_linear.values


def test_a_ships_significant_runup_is_that_of_one_fine_mesh():
    levels, fine = (tertiary.box_hull(250, 44, 14, panel_size=size) for size in (None, 3.5))
    np.testing.assert_allclose(significant_runup(levels, 11), significant_runup(fine, 11), rtol=0.015)


def test_five_faces_roll_as_a_finely_meshed_box(tmp_path):
    faces, fine = five_faces(tmp_path, 100, 30, 6, wavelength=60), tertiary.box_hull(100, 30, 6, refinement=1.5)
    np.testing.assert_allclose(significant_runup(faces, 9), significant_runup(fine, 9), rtol=0.015)
