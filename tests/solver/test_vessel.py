"""The body that is solved is the one that the user meant."""

import capytaine
import numpy as np
import pytest
import small
from hull.shapes import box, codes, deck, read, revolved, turned

import tertiary
from tertiary.cases.load import load_case
from tertiary.errors import InputError
from tertiary.hull import Panels, assemble, body_dynamics, hull_from_body, rigid_dynamics
from tertiary.runs.plan import plan_case

AFLOAT = tertiary.Motion(**small.AFLOAT, roll_damping=0.05)
BARGE = box(100, 30, 6, counts=(8, 4, 2))
TWINS = np.concatenate([turned(BARGE, 0, (0, y, 0)) for y in (-17, 17)])


def body_of(corners, pivot=(0, 0, 0), center=(0, 0, 0), only=None, name="barge"):
    dofs = capytaine.rigid_body_dofs(only=only, rotation_center=pivot)
    return capytaine.FloatingBody(Panels.from_corners(corners).to_capytaine(), dofs, center_of_mass=center, name=name)


def in_water(hull, depth, motion=None):
    return assemble([tertiary.Body("hull", hull, motion)], wavelength=small.WAVELENGTH, water_depth=depth)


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


def test_hull_on_the_sea_bed_may_not_slide_whichever_depth_it_was_made_for():
    sliding = tertiary.Motion(center_of_mass=(0, 0, 0), locked=["heave", "roll", "pitch", "yaw"])
    for hull in small.barge(), small.barge(water_depth=6):
        with pytest.raises(InputError, match="stands on the sea bed"):
            small.solve(hull, motion=sliding, water_depth=6)


def test_fixed_hull_made_for_deep_water_stands_on_the_sea_bed():
    hull, expected = in_water(small.barge(), 6).hull, small.barge(water_depth=6)
    assert hull.bottom_mounted
    assert hull.panels.areas.sum() == pytest.approx(expected.panels.areas.sum()) == 2 * (100 + 30) * 6


def test_body_on_the_sea_bed_may_be_hinged_but_may_not_heave():
    flap, floater = body_of(BARGE, (0, 0, -6), only=["Roll"]), body_of(BARGE)
    for body in flap, floater:
        body.inertia_matrix = body.hydrostatic_stiffness = body.add_dofs_labels_to_matrix(1e7 * np.eye(len(body.dofs)))
    assert dynamics_of(flap, 6).dofs == ("Roll",)
    with pytest.raises(InputError, match="stands on the sea bed"):
        dynamics_of(floater, 6)


@pytest.mark.parametrize(("depth", "expected"), [(6.001, {"small_clearance"}), (6.05, {"small_clearance"}), (7, set())])
def test_hull_just_off_the_sea_bed_gets_a_notice(depth, expected):
    hull = small.barge(water_depth=depth)
    assert codes(in_water(hull, depth, AFLOAT)) == expected


def test_separate_hulls_that_move_as_one_get_a_notice(tmp_path):
    for dynamics in rigid_dynamics(read(tmp_path, TWINS), AFLOAT, 1025, 9.81), dynamics_of(body_of(TWINS)):
        (notice,) = dynamics.notices
        assert notice.code == "separate_parts"
        assert "2 separate parts" in notice.message
        assert "tertiary.Body" in notice.message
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


@pytest.mark.parametrize(
    "loading",
    [
        {"radii_of_gyration": (0.35, 0.25, 0.26)},
        {"radii_of_gyration": (10_000, 27_000, 28_000)},
        {"radii_of_gyration": None, "inertia": 18_450 * np.diag([100, 729, 784])},
        {"center_of_mass": (0, 0, -1500)},
    ],
)
def test_loading_in_other_units_gets_a_notice(loading):
    dynamics = rigid_dynamics(small.barge(), tertiary.Motion(**small.AFLOAT | loading), 1025, 9.81)
    assert codes(dynamics) == {"unusual_loading"}


def test_inertia_in_tonnes_gets_a_notice_in_a_group_and_about_any_pivot():
    far = body_of(turned(BARGE, 0, (0, 60, 0)), center=(0, 60, 0), name="far")
    body = body_of(BARGE, pivot=(40, 0, -6))
    matrix, modes = dynamics_of(body).inertia, np.eye(6)
    modes[3:, :3] = np.cross(np.eye(3), (-40, 0, 6))
    body.inertia_matrix = body.add_dofs_labels_to_matrix(matrix)
    assert not dynamics_of(far + body).notices
    matrix = 18_450 * modes @ np.diag([1000, 1000, 1000, 100, 729, 784]) @ modes.T
    body.inertia_matrix = body.add_dofs_labels_to_matrix(matrix)
    (notice,) = dynamics_of(far + body).notices
    assert notice.message.startswith("barge: The radius of gyration")
    assert "0.316 m against 8.83 m in Roll" in notice.message  # √(100 / 1000) and √((30² + 6²) / 12)


def test_capytaines_own_estimates_are_kept_and_told_of():
    body = body_of(box(100, 30, 6, counts=(8, 8, 2)), pivot=(0, 0, -3), center=(0, 0, 8))
    body.hydrostatic_stiffness = body.compute_hydrostatic_stiffness(rho=1025)
    dynamics = dynamics_of(body)
    np.testing.assert_array_equal(dynamics.stiffness, body.hydrostatic_stiffness)
    (notice,) = dynamics.notices
    assert notice.code == "approximate_matrix"
    assert "In Roll it is 13% below" in notice.message  # B² / (12 T 8²) over a GM of 1.5 m
    body.hydrostatic_stiffness = 0.8 * body.hydrostatic_stiffness  # the user's own
    assert not dynamics_of(body).notices

    body = body_of(BARGE, center=(0, 0, 4))
    body.inertia_matrix = body.compute_rigid_body_inertia(rho=1025)
    assert codes(dynamics_of(body)) == {"approximate_matrix"}


def test_rigid_motions_given_face_by_face_have_the_same_matrices():
    body = body_of(BARGE, pivot=(20, -5, -4), center=(0, 0, 3))
    expected = dynamics_of(body)
    sampled = {name: dof.evaluate_motion(body.mesh) for name, dof in body.dofs.items()}
    dynamics = dynamics_of(capytaine.FloatingBody(body.mesh, sampled, center_of_mass=(0, 0, 3)))
    np.testing.assert_allclose(dynamics.inertia, expected.inertia, atol=1)
    np.testing.assert_allclose(dynamics.stiffness, expected.stiffness, atol=1)


@pytest.mark.parametrize("rigid", [[], ["Heave", "Roll"]])
def test_flexible_body_has_exact_rigid_terms(rigid):
    body = body_of(BARGE, pivot=(0, 0, -4), center=(0, 0, 3), only=rigid)
    body.dofs["Bend"] = np.sign(body.mesh.faces_centers[:, :1]) * [0, 0, 1]
    body.inertia_matrix = body.add_dofs_labels_to_matrix(np.diag([*[18.45e6, 3e9][: len(rigid)], 1e7]))
    waterplane, roll = 3000, 18_000 * (30**2 / 72 - 6)
    expected = np.diag([*[waterplane, roll][: len(rigid)], waterplane])
    np.testing.assert_allclose(dynamics_of(body).stiffness / (1025 * 9.81), expected, atol=1e-6)


def test_millimetres_are_blamed_in_python_too():
    with pytest.raises(InputError, match="If it is in millimetres"):
        small.solve(body_of(1000 * BARGE))
    with pytest.raises(InputError, match="in metres"):
        tertiary.box_hull(100_000, 30_000, 6000, wavelength=100)
    wide = np.concatenate([BARGE, turned(BARGE, 0, (0, 2000, 0))])
    assert hull_from_body(body_of(wide), wavelength=100).beam == 2030


def test_oversized_mesh_is_refused_before_capytaine_works_on_it(monkeypatch):
    mesh = Panels.from_corners(BARGE).to_capytaine()
    monkeypatch.setattr("tertiary.hull.wetted.MAX_PANELS", 10)
    monkeypatch.setattr("tertiary.hull.size_limits.MAX_PANELS", 10)
    monkeypatch.setattr(type(mesh), "faces_centers", property(lambda _: pytest.fail("a slow loop over the faces")))
    with pytest.raises(InputError, match="the limit is 10"):
        hull_from_body(mesh, wavelength=100)


@pytest.mark.parametrize(
    "make",
    [
        lambda: tertiary.box_hull(1e300, 1e300, 1e300, wavelength=100, panel_size=1e299),
        lambda: tertiary.box_hull(1e-200, 1e-200, 1e-200, wavelength=100),
        lambda: tertiary.Motion(**small.AFLOAT, mass=1e308),
        lambda: tertiary.Motion(center_of_mass=(0, 0, 0), radii_of_gyration=(1e200, 27, 28)),
        lambda: small.solve(small.barge(), gauges={"far": (1e200, 0)}),
    ],
)
def test_numbers_that_would_overflow_are_refused(make):
    with pytest.raises(InputError, match=r"e[+-]\d00|e\+308"):
        make()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("beam = 30", "beam = 0.0001", r"\[hull\]: .*too thin"),
        ("panel_size = 12", "panel_size = 0.001", r"\[hull\]: .*the limit is 40,000"),
        ("[hull]", "[water]\ndepth = 6\n[hull]", r"\[motion\]: .*stands on the sea bed"),
    ],
)
def test_case_file_is_refused_at_the_section_to_blame(tmp_path, old, new, expected):
    case = load_case(small.write_case(tmp_path, small.CASE.replace(old, new) + small.MOTION))
    with pytest.raises(InputError, match=expected):
        plan_case(case)
