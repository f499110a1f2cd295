"""The viscous roll damping from a hull's sections."""

import numpy as np
import pytest
from hull.shapes import box, codes, read, revolved, turned

from tertiary import InputError, Motion, barge_hull, box_hull
from tertiary.hull import rigid_dynamics
from tertiary.hull.sections import Sections

DENSITY = 1000
LENGTH, BEAM, DRAUGHT = 0.8, 0.28, 0.112  # Ikeda's rectangles
KEELS = {"length": LENGTH, "width": 0.01}


def rectangle(radius=0.0, scale=1.0):
    sides = scale * np.array([LENGTH, BEAM, 2 * DRAUGHT, DRAUGHT])
    return barge_hull(*sides, bilge_radius=scale * radius, wavelength=10 * scale)


def estimated(hull, height=0.0, **options):
    motion = {"center_of_mass": (*hull.center_of_buoyancy[:2], height), "radii_of_gyration": [hull.beam / 3] * 3}
    return rigid_dynamics(hull, Motion(roll_damping="estimate", **motion, **options), DENSITY, 9.81)


def quadratic(hull, amplitude=0.2, **options):
    return estimated(hull, **options).rolls[0].estimate.quadratic(amplitude)


# C_r as measured by Ikeda, Himeno and Tanaka (1978), in Alexandersson's digitisation.
@pytest.mark.parametrize(("radius", "measured"), [(0, 7.04), (0.01, 2.72), (0.02, 0.943), (0.03, 0.802)])
def test_eddies_against_ikedas_rectangles(radius, measured):
    coefficient = quadratic(rectangle(radius)) / (DENSITY / 2 * DRAUGHT**4 * LENGTH)
    assert 0.5 < coefficient / measured < 1.25


def test_a_rounder_bilge_never_gives_more():
    dampings = [quadratic(rectangle(radius)) for radius in np.linspace(0, 0.05, 11)]
    assert np.all(np.diff(dampings) < 0)


def test_sections_of_a_hemisphere_are_half_discs(tmp_path):
    angles = np.linspace(0, np.pi / 2, 13)
    sections = Sections.of(read(tmp_path, revolved(np.c_[np.cos(angles), -np.sin(angles)], 48)).panels)
    np.testing.assert_allclose(sections.area, np.pi / 2 * (1 - sections.x**2), atol=0.012)


def test_it_scales_by_froude_and_does_not_hang_on_the_mesh_or_its_place(tmp_path):
    model = quadratic(rectangle(), bilge_keels=KEELS)
    keels = {key: 100 * value for key, value in KEELS.items()}
    from_file = read(tmp_path, 100 * box(LENGTH, BEAM, DRAUGHT) + np.array([40, 7, 0]))
    for ship in (rectangle(scale=100), from_file):
        assert quadratic(ship, bilge_keels=keels) == pytest.approx(100**5 * model, rel=1e-6)


def test_bilge_keels_add_at_least_the_drag_of_two_plates():
    hull, amplitude = rectangle(0.03), 0.2
    arm = np.hypot(BEAM / 2 - 0.3 * 0.03, DRAUGHT - 0.3 * 0.03)
    drag_coefficient = 22.5 * KEELS["width"] / (np.pi * arm * amplitude) + 2.4
    plates = DENSITY * drag_coefficient * KEELS["width"] * LENGTH * arm**3
    gain = quadratic(hull, bilge_keels=KEELS) - quadratic(hull)
    assert plates < gain < 4 * plates
    half = quadratic(hull, bilge_keels=KEELS | {"length": LENGTH / 2}) - quadratic(hull)
    assert half == pytest.approx(gain / 2)


def test_a_high_or_low_centre_of_mass_gets_no_credit():
    at_waterline = quadratic(rectangle())
    assert quadratic(rectangle(), height=0.001) == at_waterline
    assert quadratic(rectangle(), height=-0.05) <= at_waterline


def test_the_linearised_damping_takes_the_same_power_in_a_sea():
    roll, omega, rms = estimated(rectangle(0.03), bilge_keels=KEELS).rolls[0], 5.0, 0.1
    amplitudes = rms * np.sqrt(-2 * np.log((np.arange(400) + 0.5) / 400))  # Rayleigh's quantiles
    dampings = [roll.in_regular_wave(omega, amplitude) for amplitude in amplitudes]
    assert roll.in_sea(rms, omega * rms) == pytest.approx(np.average(dampings, weights=amplitudes**2), rel=0.01)


@pytest.mark.parametrize(
    ("corners", "cause"),
    [
        (revolved([(5, 0), (5, -2), (0, -2)]), "is 10 m along x and 10 m along y"),
        (np.concatenate([turned(box(40, 4), 0, (0, y, 0)) for y in (-6, 6)]), "catamaran"),
        (box(6, 20), "length along x"),
        (turned(box(40, 6), 15), "at an angle"),
    ],
)
def test_a_hull_that_it_does_not_suit_is_refused(tmp_path, corners, cause):
    with pytest.raises(InputError, match=cause):
        estimated(read(tmp_path, corners))


@pytest.mark.parametrize("keels", [{"length": 2, "width": 0.01}, {"length": 0.5, "width": 10}, {"length": 0.5}])
def test_keels_that_do_not_fit_are_refused(keels):
    with pytest.raises(InputError, match="bilge_keels"):
        estimated(rectangle(), bilge_keels=keels)


def test_it_warns_only_outside_the_range_that_was_measured():
    assert not codes(estimated(rectangle()))
    assert codes(estimated(box_hull(90, 27, 3.5, wavelength=100))) == {"roll_estimate_range"}
