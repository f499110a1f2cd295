import numpy as np
import pytest
from hull.shapes import box, codes, read, revolved, turned

from tertiary.errors import InputError
from tertiary.hull import Motion, box_hull, rigid_dynamics

BARGE = box_hull(100, 30, 6, wavelength=200)
DENSITY, GRAVITY = 1025, 9.81
MASS = DENSITY * 18000


def floating(hull=BARGE, **motion):
    motion = {"center_of_mass": (0, 0, 0), "radii_of_gyration": (10, 27, 28), **motion}
    return rigid_dynamics(hull, Motion(**motion), DENSITY, GRAVITY)


def test_box_against_closed_forms():
    dynamics = floating(center_of_mass=(0, 0, 2))
    heights = 30**2 / 72 - 5, 100**2 / 72 - 5  # GM = B² / 12 T − BG
    assert dynamics.metacentric_heights == pytest.approx(heights)
    expected = GRAVITY * MASS * np.diag([0, 0, 1 / 6, *heights, 0])
    np.testing.assert_allclose(dynamics.stiffness, expected, atol=1e-3)
    np.testing.assert_allclose(dynamics.inertia, MASS * np.diag([1, 1, 1, 10**2, 27**2, 28**2]))
    assert not dynamics.notices


def test_hemisphere_has_its_metacentre_at_its_centre(tmp_path):
    angles = np.linspace(0, np.pi / 2, 17)
    hull = read(tmp_path, revolved(np.c_[np.cos(angles), -np.sin(angles)], 64))
    assert hull.volume == pytest.approx(2 * np.pi / 3, rel=5e-3)
    assert hull.center_of_buoyancy == pytest.approx([0, 0, -3 / 8], abs=1e-3)
    assert floating(hull, center_of_mass=(0, 0, -0.3)).metacentric_heights == pytest.approx((0.3, 0.3), abs=2e-3)


def test_every_coupling_term_against_capytaine(tmp_path):
    import capytaine

    corners = box(counts=(24, 16, 2))
    corners[..., 1] *= 1 + 0.04 * corners[..., 0]
    hull, center = read(tmp_path, turned(corners, 25, (3, -2, 0))), (4, -1, -0.5)
    dofs = capytaine.rigid_body_dofs(rotation_center=center)
    body = capytaine.FloatingBody(hull.panels.to_capytaine(), dofs, center_of_mass=center)
    expected = body.compute_hydrostatic_stiffness(rho=DENSITY, g=GRAVITY).values
    # Capytaine's one-point quadrature leaves out each panel's own second moment, about 0.3 % here.
    np.testing.assert_allclose(floating(hull, center_of_mass=center).stiffness, expected, rtol=5e-3, atol=1e-3)


def test_displacement_of_points():
    moved = floating(center_of_mass=(0, 0, 1)).displacement([[50, -15, 0]])[:, 0]
    np.testing.assert_allclose(moved, [*np.eye(3), [0, 1, -15], [-1, 0, -50], [15, 50, 0]])


def test_locks_moorings_and_damping():
    dynamics = floating(locked=["surge", "ROLL"], stiffness=[1, 2e5, 0, 0, 0, 0], damping=range(6), roll_damping=0.05)
    assert dynamics.dofs == ("Sway", "Heave", "Pitch", "Yaw")
    assert dynamics.stiffness[0, 0] == 2e5
    assert np.diag(dynamics.damping).tolist() == [1, 2, 4, 5]
    assert dynamics.rolls == ()


def test_three_ways_to_give_inertia():
    matrix = floating().inertia
    for inertia in (matrix, matrix[3:, 3:]):
        np.testing.assert_allclose(floating(radii_of_gyration=None, inertia=inertia).inertia, matrix)


def test_unstable_hull_is_refused_unless_held():
    assert floating(center_of_mass=(0, 0, 9.4)).metacentric_heights[0] == pytest.approx(0.1)
    with pytest.raises(InputError, match=r"unstable in Roll: GM is -0\.1 m"):
        floating(center_of_mass=(0, 0, 9.6))
    assert "Roll" not in floating(center_of_mass=(0, 0, 9.6), locked=["Roll"]).dofs
    assert floating(center_of_mass=(0, 0, 9.6), stiffness=[0, 0, 0, 1e8, 0, 0]).stiffness[3, 3] > 0
    with pytest.raises(InputError, match=r"unstable in Sway.*`stiffness`"):
        floating(stiffness=[0, -1e5, 0, 0, 0, 0])


def test_instability_about_a_slanting_axis_is_found(tmp_path):
    hull = read(tmp_path, turned(box(), 45))
    with pytest.raises(InputError, match=r"unstable.*GM is -0\.5 m"):
        floating(hull, center_of_mass=(0, 0, 1))


def test_notices_of_a_hull_out_of_equilibrium():
    (heavy,) = floating(mass=1.1 * MASS).notices
    assert "0.6 m deeper" in heavy.message
    lopsided = floating(center_of_mass=(0, 0.5, 0))
    assert codes(lopsided) == {"out_of_equilibrium"}
    assert f"heel about {np.degrees(np.arctan(0.5 / 9.5)):.1f}°" in lopsided.notices[0].message


def test_hull_on_the_sea_bed_cannot_float():
    with pytest.raises(InputError, match="sea bed"):
        floating(box_hull(100, 30, 6, wavelength=200, water_depth=6))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"center_of_mass": (0, 0)}, "three numbers"),
        ({"center_of_mass": (0, 0, np.nan)}, "three numbers"),
        ({"mass": 0}, "greater than 0"),
        ({"radii_of_gyration": (1, -1, 1)}, "positive"),
        ({"radii_of_gyration": None}, "Give `radii_of_gyration` or `inertia`"),
        ({"inertia": np.eye(3)}, "not both"),
        ({"radii_of_gyration": None, "inertia": -np.eye(3)}, "positive definite"),
        ({"radii_of_gyration": None, "inertia": np.eye(6), "mass": 2}, "Leave `mass` out"),
        ({"roll_damping": 5}, "fraction of critical"),
        ({"damping": [0, 0, -1, 0, 0, 0]}, "feed energy"),
        ({"stiffness": [[1, 2], [3]]}, "6 x 6"),
        ({"locked": ["rol"]}, "Did you mean Roll"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        floating(**change)
