"""The user's own Capytaine bodies."""

import capytaine
import numpy as np
import pytest
from hull.shapes import assert_sound, box, codes, deck, flipped, positive, revolved, turned

from tertiary.errors import InputError
from tertiary.hull import Motion, Panels, body_dynamics, hull_from_body, rigid_dynamics
from tertiary.hull.cutting import tidy_triangles

DENSITY, GRAVITY = 1025, 9.81
MASS = 144 * DENSITY
CENTER = (0, 0, -0.5)
BOX = box()


def mesh(corners):
    return Panels.from_corners(tidy_triangles(corners)).to_capytaine()


def rigid_body(corners=BOX, center=CENTER, **options):
    dofs = capytaine.rigid_body_dofs(rotation_center=center)
    return capytaine.FloatingBody(mesh(corners), dofs, center_of_mass=center, **options)


def hull_of(body, **options):
    return hull_from_body(body, **{"wavelength": 50, **options})


def dynamics_of(body):
    return body_dynamics(body, hull_of(body), DENSITY, GRAVITY)


def test_body_keeps_its_panels_and_gets_a_lid():
    body = rigid_body(name="pontoon")
    hull = hull_of(body)
    assert_sound(hull)
    assert (hull.name, len(hull.panels), len(hull.mirrors), hull.notices) == ("pontoon", 64, 2, ())
    assert hull.volume == pytest.approx(144)
    dynamics_of(body)
    assert body.lid_mesh is None
    assert not hasattr(body, "hydrostatic_stiffness")


def test_coarse_body_gets_a_notice_and_no_new_panels():
    hull = hull_of(rigid_body(), wavelength=4)
    assert (len(hull.panels), codes(hull)) == (64, {"coarse_mesh"})


def test_bare_and_symmetric_meshes():
    half = capytaine.ReflectionSymmetricMesh(mesh(positive(BOX, 1)), plane="xOz")
    quarter = capytaine.ReflectionSymmetricMesh(mesh(positive(BOX, 0, 1)), plane="xOz")
    solid = capytaine.mesh_parallelepiped((12, 6, 4), resolution=(6, 4, 3))
    for given in (half, capytaine.ReflectionSymmetricMesh(quarter, plane="yOz"), solid):
        assert hull_of(given).volume == pytest.approx(144)
    wedges = capytaine.RotationSymmetricMesh(mesh(revolved([(2, 0), (2, -3), (0, -3)], 12)[::12]), n=12)
    assert hull_of(wedges).volume == pytest.approx(36)


@pytest.mark.parametrize("level", [0, -0.05])
def test_own_lid_is_kept(level):
    hull = hull_of(rigid_body(lid_mesh=mesh(deck(11, 5, level, (3, 2)))))
    assert (len(hull.lid), hull.lid.areas.sum()) == (6, pytest.approx(55))
    np.testing.assert_allclose(hull.lid.normals[:, 2], -1)
    np.testing.assert_allclose(hull.lid.centers[:, 2], level)


def test_own_lid_is_taken_off_a_moonpool():
    ring, disc = revolved([(5, 0), (5, -2), (2, -2), (2, 0)]), revolved([(5, 0), (2, 0), (0, 0)])
    hull = hull_of(rigid_body(ring, lid_mesh=mesh(disc)))
    assert codes(hull) == {"lid_trimmed"}
    assert hull.lid.areas.sum() == pytest.approx(hull.waterline.shape.area)


def test_own_lid_panels_that_overhang_the_water_go():
    hull = hull_of(rigid_body(lid_mesh=mesh(deck(13, 5, 0, (4, 2)))))
    assert codes(hull) == {"lid_trimmed"}
    assert np.abs(hull.lid.vertices[:, 0]).max() <= 6


def test_refusals():
    with pytest.raises(InputError, match="not str"):
        hull_of("hull.gdf")
    with pytest.raises(InputError, match=r"pontoon.*wholly dry"):
        hull_of(rigid_body(turned(BOX, 0, (0, 0, 3)), name="pontoon"))


def test_body_without_dofs_is_fixed():
    assert dynamics_of(capytaine.FloatingBody(mesh(BOX))) is None


@pytest.mark.parametrize(
    ("corners", "top"),
    [
        (BOX, 0),
        (flipped(BOX), 0),
        (box(counts=(1, 1, 1)), 0),
        (np.concatenate([box(top=2, counts=(6, 4, 4)), deck(level=2)]), 2),
    ],
)
def test_missing_matrices_are_exact_on_any_mesh(corners, top):
    dynamics = dynamics_of(rigid_body(corners))
    heights = 6**2 / 24 - 0.5, 12**2 / 24 - 0.5  # GM = B² / 12 T − BG
    x, y, z = 12**2 / 12, 6**2 / 12, (2 + top) ** 2 / 12 + ((top - 2) / 2 - CENTER[2]) ** 2
    np.testing.assert_allclose(dynamics.stiffness / (MASS * GRAVITY), np.diag([0, 0, 1 / 2, *heights, 0]), atol=1e-12)
    np.testing.assert_allclose(dynamics.inertia / MASS, np.diag([1, 1, 1, y + z, x + z, x + y]), atol=1e-12)
    assert dynamics.mass == pytest.approx(MASS)
    assert dynamics.metacentric_heights == pytest.approx(heights)
    assert not dynamics.notices


@pytest.mark.parametrize("seed", range(4))
def test_missing_matrices_describe_one_body_wherever_it_turns(seed):
    random = np.random.default_rng(seed)
    corners, center = turned(BOX, 25, (3, -2, 0)), (3.1, -2.1, -0.7)
    options = {"center_of_mass": center, "mass": MASS * random.uniform(0.9, 1.1)}
    plain = dynamics_of(rigid_body(corners, center, mass=options["mass"]))
    body = capytaine.FloatingBody(mesh(corners), **options)
    for index, axis in enumerate(np.linalg.qr(random.normal(size=(3, 3)))[0]):
        body.add_rotation_dof(rotation_center=random.normal(size=3) * 5, direction=axis, name=f"turn {index}")
        body.add_translation_dof(direction=axis, name=f"shift {index}")
    other, points = dynamics_of(body), corners[::7, 0]
    shares = np.linalg.lstsq(*(one.displacement(points).reshape(6, -1).T for one in (plain, other)))[0]
    np.testing.assert_allclose(other.inertia, shares.T @ plain.inertia @ shares, atol=1e-8 * MASS)
    np.testing.assert_allclose(other.stiffness, shares.T @ plain.stiffness @ shares, atol=1e-8 * MASS)


def test_hinge_carries_the_net_buoyancy():
    dofs = capytaine.rigid_body_dofs(only=["Roll"], rotation_center=(0, 0, -2))
    dynamics = dynamics_of(capytaine.FloatingBody(mesh(BOX), dofs, center_of_mass=CENTER, mass=MASS / 2))
    waterplane, buoyancy, weight = DENSITY * 12 * 6**3 / 12, MASS * 1, MASS / 2 * 1.5
    assert dynamics.stiffness.item() == pytest.approx(GRAVITY * (waterplane + buoyancy - weight))


def test_own_matrices_are_read_by_their_labels():
    body = rigid_body()
    motion = Motion(center_of_mass=CENTER, radii_of_gyration=(2, 3, 4), stiffness=[1, 2, 0, 0, 0, 3])
    expected = rigid_dynamics(hull_of(body), motion, DENSITY, GRAVITY)
    stiffness = expected.stiffness + np.eye(6, k=2)
    body.inertia_matrix = body.add_dofs_labels_to_matrix(expected.inertia).isel(radiating_dof=slice(None, None, -1))
    body.hydrostatic_stiffness = body.add_dofs_labels_to_matrix(stiffness).T
    dynamics = dynamics_of(body)
    np.testing.assert_array_equal(dynamics.inertia, expected.inertia)
    np.testing.assert_array_equal(dynamics.stiffness, stiffness)
    np.testing.assert_allclose(dynamics.rigid_modes, np.eye(6))


def test_dofs_move_the_hull_as_in_capytaine():
    body = capytaine.FloatingBody(mesh(BOX), center_of_mass=CENTER)
    body.add_translation_dof(name="Heave")
    body.add_rotation_dof(name="Pitch", rotation_center=(1, 0, -1))
    body.add_rotation_dof(name="Roll", rotation_center=(0, 2, 0))
    centers = body.mesh.faces_centers
    body.dofs["Bend"] = centers[:, :1] ** 2 * [0, 0, 1]
    with pytest.raises(InputError, match=r"no `inertia_matrix`.*not rigid"):
        dynamics_of(body)
    body.inertia_matrix = body.hydrostatic_stiffness = body.add_dofs_labels_to_matrix(MASS * np.eye(4))
    dynamics = dynamics_of(body)
    assert dynamics.dofs == ("Heave", "Pitch", "Roll", "Bend")
    assert dynamics.rotational.tolist() == [False, True, True, False]
    expected = [body.dofs[name].evaluate_motion(body.mesh) for name in dynamics.dofs[:3]] + [body.dofs["Bend"]]
    np.testing.assert_allclose(dynamics.displacement(centers), expected, atol=1e-12)


def test_two_bodies_move_apart():
    port = rigid_body(turned(BOX, 0, (0, 8, 0)), (0, 8, -0.5), name="port", lid_mesh=mesh(turned(deck(), 0, (0, 8, 0))))
    group = port + rigid_body(name="starboard")
    hull, dynamics = hull_of(group), dynamics_of(group)
    assert np.sum(hull.lid.centers[:, 1] > 4) == 24
    assert np.any(hull.lid.centers[:, 1] < 4)
    assert (len(dynamics.dofs), dynamics.mass, dynamics.notices) == (12, pytest.approx(2 * MASS), ())
    heave = dynamics.displacement([[0, 11, 0], [0, -3, 0]])[dynamics.dofs.index("port__Heave")]
    np.testing.assert_allclose(heave, [[0, 0, 1], [0, 0, 0]])


def test_unstable_body_is_refused():
    with pytest.raises(InputError, match=r"unstable in Roll: GM is -0\.5 m"):
        dynamics_of(rigid_body(center=(0, 0, 1)))


def test_body_out_of_equilibrium():
    heavy = dynamics_of(rigid_body(mass=1.2 * MASS))
    assert heavy.inertia[2, 2] == pytest.approx(1.2 * MASS)
    assert codes(heavy) == codes(dynamics_of(rigid_body(center=(1, 0, -0.5)))) == {"out_of_equilibrium"}


def test_matrices_for_fresh_water_get_a_notice():
    body = rigid_body()
    body.inertia_matrix = body.compute_rigid_body_inertia()
    body.hydrostatic_stiffness = body.compute_hydrostatic_stiffness()
    assert codes(dynamics_of(body)) == {"density_mismatch"}


def test_incomplete_dynamics_are_refused():
    body = capytaine.FloatingBody(mesh(BOX), capytaine.rigid_body_dofs(rotation_center=CENTER))
    with pytest.raises(InputError, match="`center_of_mass`"):
        dynamics_of(body)
    body.inertia_matrix = np.eye(3)
    with pytest.raises(InputError, match="`inertia_matrix` needs a finite number"):
        dynamics_of(body)
