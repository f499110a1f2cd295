import numpy as np
import pytest
from hull.shapes import assert_sound

from tertiary.errors import InputError
from tertiary.hull import box_hull


@pytest.mark.parametrize("seed", range(8))
def test_any_box_is_closed_and_resolves_its_waves(seed):
    length, beam, draught, wavelength = 10 ** np.random.default_rng(seed).uniform([1, 1, 0, 1.3], [2, 2, 1.3, 3])
    hull = box_hull(length, beam, draught, wavelength=wavelength)
    assert_sound(hull)
    assert (hull.length, hull.beam, hull.draught) == pytest.approx((length, beam, draught))
    assert hull.volume == pytest.approx(length * beam * draught)
    assert hull.center_of_buoyancy == pytest.approx([0, 0, -draught / 2])
    # Sides may widen only as far as the wave has died down.
    top = hull.panels.corners[..., 2].max(axis=1)
    assert np.all(hull.panels.sides.max(axis=1) <= (wavelength - np.pi * top) / 7)
    assert hull.waterline_side <= wavelength / 8 * (1 + 1e-5)


def test_panels_shrink_towards_edges_and_waterline():
    vertices = box_hull(100, 30, 6, wavelength=40).panels.vertices
    for axis in range(3):
        steps = np.diff(np.unique(vertices[:, axis]))
        assert max(steps[0], steps[-1]) < 0.6 * steps.max()


def test_lid_stays_clear_of_the_waterline():
    """A lid that reaches the waterline lowers the run-up there by about 1 %."""
    hull = box_hull(100, 30, 6, wavelength=40)
    assert hull.waterline.contains(hull.lid.vertices, margin=0.5).all()


def test_froude_scaling_gives_the_same_mesh():
    full, model = (box_hull(100 * s, 30 * s, 6 * s, wavelength=35 * s) for s in (1, 1 / 60))
    np.testing.assert_allclose(60 * model.panels.corners, full.panels.corners, atol=1e-9)
    np.testing.assert_allclose(60 * model.lid.corners, full.lid.corners, atol=1e-9)


def test_box_on_the_sea_bed():
    hull = box_hull(10, 6, 4, wavelength=30, water_depth=4)
    assert hull.bottom_mounted
    assert (hull.volume, hull.panels.areas.sum()) == pytest.approx((240, 128))


def test_panel_size_and_refinement():
    assert box_hull(10, 6, 2, wavelength=30, panel_size=0.5).panels.sides.max() <= 0.5
    coarse, fine = (len(box_hull(10, 6, 2, wavelength=9, refinement=factor).panels) for factor in (1, 2))
    assert 3 < fine / coarse < 4.5


def test_panels_too_large_for_the_waves_get_a_notice():
    assert not box_hull(100, 30, 6, wavelength=20).notices
    (notice,) = box_hull(100, 30, 6, wavelength=20, panel_size=10).notices
    assert notice.code == "coarse_mesh"
    assert "`panel_size`" in notice.message


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"beam": 0}, "beam must be greater than 0"),
        ({"length": "100"}, "length must be a number"),
        ({"water_depth": 5}, "more than the water's depth"),
        ({"length": 100_000, "beam": 30_000, "draught": 6000}, "in metres"),
        ({"panel_size": 0.2}, "limit is 40,000"),
        ({"panel_size": 1e-12}, "limit is 40,000"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(InputError, match=message):
        box_hull(**{"length": 100, "beam": 30, "draught": 6, "wavelength": 50, **change})
