"""The body that is solved is the one that the user meant."""

import capytaine
import numpy as np
import pytest
import small
from hull.shapes import box, codes, deck, read, revolved, turned

import tertiary
from tertiary.errors import InputError
from tertiary.hull import Panels, body_dynamics, hull_from_body, rigid_dynamics
from tertiary.solver.settings import Settings
from tertiary.solver.vessel import Vessel

AFLOAT = tertiary.Motion(**small.AFLOAT, roll_damping=0.05)
BARGE = box(100, 30, 6, counts=(8, 4, 2))
TWINS = np.concatenate([turned(BARGE, 0, (0, y, 0)) for y in (-17, 17)])


def body_of(corners, pivot=(0, 0, 0), center=(0, 0, 0), only=None, name="barge"):
    dofs = capytaine.rigid_body_dofs(only=only, rotation_center=pivot)
    return capytaine.FloatingBody(Panels.from_corners(corners).to_capytaine(), dofs, center_of_mass=center, name=name)


def dynamics_of(body, depth=np.inf):
    return body_dynamics(body, hull_from_body(body, wavelength=200, water_depth=depth), 1025, 9.81)


def test_barge_moves_as_its_closed_form_matrices_say_wherever_it_turns():
    x, y, z = 100**2 / 12, 30**2 / 12, 6**2 / 12 + 6**2
    motion = tertiary.Motion(center_of_mass=(0, 0, 3), radii_of_gyration=np.sqrt([y + z, x + z, x + y]))
    wave = tertiary.RegularWave(period=9, height=0.1, direction_deg=70)
    expected = small.solve(body_of(BARGE), wave, motion=motion, upwave=100).relative_rao_linear
    for pivot in (0, 0, 3), (20, -5, -4):
        result = small.solve(body_of(BARGE, pivot, (0, 0, 3)), wave, upwave=100)
        np.testing.assert_allclose(result.relative_rao_linear, expected, rtol=1e-4)


def test_hull_made_for_deep_water_cannot_float_on_the_sea_bed(tmp_path):
    cone = read(tmp_path, revolved([(30, 0), (0, -6)]))
    for hull, depth in (small.barge(), 6), (read(tmp_path, BARGE), 6.001), (cone, 6):
        with pytest.raises(InputError, match="stands on the sea bed, so it cannot float"):
            small.solve(hull, motion=AFLOAT, water_depth=depth)


def test_fixed_hull_made_for_deep_water_stands_on_the_sea_bed():
    hull, expected = Vessel.build(small.barge(), None, None, Settings(water_depth=6)).hull, small.barge(water_depth=6)
    assert hull.bottom_mounted
    np.testing.assert_array_equal(hull.panels.corners, expected.panels.corners)


def test_body_on_the_sea_bed_may_be_hinged_but_may_not_heave():
    flap, floater = body_of(BARGE, (0, 0, -6), only=["Roll"]), body_of(BARGE)
    for body in flap, floater:
        body.inertia_matrix = body.hydrostatic_stiffness = body.add_dofs_labels_to_matrix(1e7 * np.eye(len(body.dofs)))
    assert dynamics_of(flap, 6).dofs == ("Roll",)
    with pytest.raises(InputError, match="stands on the sea bed"):
        dynamics_of(floater, 6)


@pytest.mark.parametrize(("depth", "expected"), [(6.001, {"small_clearance"}), (6.05, {"small_clearance"}), (7, set())])
def test_hull_just_off_the_sea_bed_gets_a_notice(depth, expected):
    hull = small.barge()
    assert (
        codes(Vessel.build(hull, rigid_dynamics(hull, AFLOAT, 1025, 9.81), None, Settings(water_depth=depth)))
        == expected
    )


def test_separate_hulls_that_move_as_one_get_a_notice(tmp_path):
    for dynamics in rigid_dynamics(read(tmp_path, TWINS), AFLOAT, 1025, 9.81), dynamics_of(body_of(TWINS)):
        (notice,) = dynamics.notices
        assert notice.code == "separate_parts"
        assert "2 separate parts" in notice.message
        assert "Multibody" in notice.message
    first, second = (body_of(turned(BARGE, 0, (0, y, 0)), (0, y, 0), (0, y, 0), name=str(y)) for y in (-17, 17))
    assert not dynamics_of(first + second).notices
    far = body_of(turned(BARGE, 0, (0, 60, 0)), center=(0, 60, 0), name="far")
    assert codes(dynamics_of(body_of(TWINS) + far)) == {"separate_parts"}


def test_parts_are_counted_as_solids(tmp_path):
    tall = [turned(box(100, 30, 6, top=4, counts=(8, 4, 3)), 0, (0, y, 0)) for y in (-17, 17)]
    walls = BARGE[np.ptp(BARGE[..., 2], axis=1) > 0]
    ring, float_inside = revolved([(9, 0), (9, -2), (5, -2), (5, 0)]), revolved([(4, 0), (4, -2), (0, -2)])
    meshes = [
        ([*tall, deck(50, 50, 4)], 1),  # a catamaran, whose deck shares no vertex with its hulls
        ([walls, deck(100, 30, -6, (3, 3))[:, ::-1]], 1),
        (tall, 2),
        ([turned(TWINS, 40)], 2),
        ([ring, float_inside], 2),
        ([TWINS, turned(BARGE, 0, (110, 0, 0))], 3),
    ]
    assert [read(tmp_path, np.concatenate(pieces)).parts for pieces, _ in meshes] == [count for _, count in meshes]
