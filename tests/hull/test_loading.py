"""A loading as engineers have it."""

import numpy as np
import pytest
from hull.shapes import box, read

from tertiary import InputError, Motion, Weight, box_hull
from tertiary.hull import body_dynamics, hull_from_body, rigid_dynamics

BOX = box_hull(100, 30, 6, wavelength=200)
TONNES = 1.025 * 100 * 30 * 6
RADII = {"radii_of_gyration": (10, 27, 28)}
KM = 6 / 2 + 30**2 / (12 * 6)


def floating(hull=BOX, **motion):
    return rigid_dynamics(hull, Motion(**motion), 1025, 9.81)


@pytest.mark.parametrize("height", [{"kg": 8}, {"gm": KM - 8}])
def test_kg_and_gm_put_the_mass_over_the_centre_of_buoyancy(tmp_path, height):
    dynamics = floating(read(tmp_path, box(100, 30, 6) + np.array([50, 4, 0])), **height, **RADII)
    assert dynamics.center == pytest.approx([50, 4, 2])
    assert dynamics.metacentric_heights[0] == pytest.approx(KM - 8)
    assert not dynamics.notices


def test_the_inertia_of_weights_is_that_of_their_grains():
    weights = [
        Weight(tonnes=0.75 * TONNES, center=(-2, 1, 3), size=(90, 28, 6)),
        Weight(tonnes=0.25 * TONNES, center=(6, -3, 15), size=(20, 36, 18)),
    ]
    # Two Gauss points along each side give a block's second moments exactly.
    unit = (np.indices((2, 2, 2)).reshape(3, -1).T - 0.5) / np.sqrt(3)
    grains = np.concatenate([weight.center + unit * weight.size for weight in weights])
    masses = np.repeat([1000 * weight.tonnes / 8 for weight in weights], 8)
    arms = grains - (0, 0, 6)
    tensor = sum(mass * (arm @ arm * np.eye(3) - np.outer(arm, arm)) for mass, arm in zip(masses, arms, strict=True))
    dynamics = floating(weights=weights)
    assert dynamics.center == pytest.approx([0, 0, 0], abs=1e-9)
    assert dynamics.mass == pytest.approx(1000 * TONNES)
    np.testing.assert_allclose(dynamics.inertia[3:, 3:], tensor)


@pytest.mark.parametrize(
    "motion",
    [
        {"mass": TONNES, **RADII},
        {"mass": TONNES / 2, **RADII},
        {"mass": TONNES, "inertia": TONNES * np.diag([100, 700, 700])},
        {"inertia": TONNES * np.diag([1, 1, 1, 100, 700, 700])},
    ],
)
def test_a_mass_in_tonnes_is_refused(motion):
    with pytest.raises(InputError, match=r"displaces 18,450 t\. That looks like tonnes"):
        floating(kg=6, **motion)


def test_a_capytaine_body_in_tonnes_is_refused():
    import capytaine

    mesh = capytaine.mesh_parallelepiped((10, 4, 2), missing_sides=["top"], center=(0, 0, -1))
    body = capytaine.FloatingBody(
        mesh, capytaine.rigid_body_dofs(rotation_center=(0, 0, -1)), center_of_mass=(0, 0, -1), mass=82
    )
    with pytest.raises(InputError, match="looks like tonnes"):
        body_dynamics(body, hull_from_body(body, wavelength=50), 1025, 9.81)


@pytest.mark.parametrize(
    ("motion", "message"),
    [
        ({"kg": 6, "gm": 3, **RADII}, "`gm` and `kg` are both given"),
        ({"kg": 6, "center_of_mass": (0, 0, 0), **RADII}, "both given"),
        (RADII, "centre of mass is missing"),
        ({"kg": -2, **RADII}, "below the keel"),
        ({"kg": 1000 * TONNES, **RADII}, "A mass in kilograms is `mass`"),
        ({"kg": 20, **RADII}, "would capsize. Lower `kg`"),
        ({"gm": -1, **RADII}, "would capsize. Raise `gm`"),
        ({"gm": 140, **RADII}, "under the hull"),
        ({"kg": 6, "mass": 1e6 * TONNES, **RADII}, "Give it in kg"),
        ({"kg": 6, "weights": [Weight(tonnes=TONNES, center=(0, 0, 3))]}, "Remove `kg`"),
        ({"weights": [Weight(tonnes=1000 * TONNES, center=(0, 0, 3))]}, "sink deeper"),
        ({"weights": [{"mass": 1}]}, "must be a list such as"),
        ({"kg": 6, "roll_damping": "guess", **RADII}, '"estimate", or a number'),
        ({"kg": 6, "roll_damping": "estimate", "roll_damping_quadratic": 1e9, **RADII}, "twice"),
        ({"kg": 6, "roll_damping_quadratic": -1, **RADII}, "feed energy"),
        ({"kg": 6, "bilge_keels": {"length": 50, "width": 0.5}, **RADII}, "count only in"),
    ],
)
def test_a_bad_loading_is_refused(motion, message):
    with pytest.raises(InputError, match=message):
        floating(**motion)


@pytest.mark.parametrize(("factor", "codes"), [(1, []), (180 / np.pi, ["unusual_loading"])])
def test_a_quadratic_damping_converted_from_degrees_by_mistake_is_warned_of(factor, codes):
    estimate = floating(kg=6, roll_damping="estimate", **RADII).rolls[0].estimate.quadratic(0)
    dynamics = floating(kg=6, roll_damping_quadratic=factor * estimate, **RADII)
    assert [notice.code for notice in dynamics.notices] == codes
