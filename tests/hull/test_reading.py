"""Clipping, repairs, lids and subdivision."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import shapely
from hull.shapes import assert_sound, box, codes, deck, flipped, polygon_area, read, revolved, stl, turned

from tertiary.errors import InputError
from tertiary.hull import read_hull

MESHES = Path(__file__).parents[2] / "meshes"
BOX = box()
RING = revolved([(5, 0), (5, -2), (2, -2), (2, 0)])
COLUMN = revolved([(2, 0), (2, -3), (0, -3)])
RING_VOLUME = 2 * (polygon_area(5) - polygon_area(2))


def both(*parts):
    return np.concatenate(parts)


def some(corners, change):
    return np.where((np.arange(len(corners)) % 3 == 0)[:, None, None], change(corners), corners)


@pytest.mark.parametrize(
    ("corners", "code"),
    [
        (both(BOX, deck()), "lid_removed"),
        (both(BOX, flipped(deck(counts=(5, 3)))), "lid_removed"),
        (both(BOX, deck(11, 5, -0.1)), "internal_panels"),
        (both(BOX, deck(level=-1)), "internal_panels"),
        (both(BOX, BOX), "duplicate_panels"),
        (both(BOX, np.roll(BOX[:5], 1, axis=1), flipped(BOX[20:22])), "duplicate_panels"),
        (flipped(BOX), "inward_normals"),
        (some(BOX, flipped), "inward_normals"),
        (some(BOX, lambda corners: corners[:, [0, 1, 3, 2]]), "twisted_panels"),
        (both(box(top=2), deck(level=2)), "clipped"),
    ],
)
def test_repairs_give_the_clean_hull(tmp_path, corners, code):
    hull = read(tmp_path, corners)
    assert_sound(hull)
    assert (hull.volume, hull.panels.areas.sum()) == pytest.approx((144, 144))
    assert code in codes(hull)


def test_rounding_and_panels_without_area_pass_silently(tmp_path):
    noisy = BOX + np.random.default_rng(1).uniform(-5e-6, 5e-6, BOX.shape)
    hull = read(tmp_path, both(noisy, BOX[:3, [0, 0, 1, 1]]))
    assert (len(hull.panels), len(hull.mirrors), hull.notices) == (64, 2, ())


def test_solids_that_meet_face_to_face_become_one(tmp_path):
    hull = read(tmp_path, both(BOX, turned(BOX, 0, (12, 0, 0))))
    assert (hull.volume, hull.panels.areas.sum(), hull.waterline.shape.length) == pytest.approx((288, 264, 60))


def test_solids_that_overlap_are_refused(tmp_path):
    with pytest.raises(InputError, match="overlap"):
        read(tmp_path, both(BOX, turned(BOX, 0, (7.3, 1.1, 0))))


def test_the_same_hull_meshed_twice_is_refused(tmp_path):
    with pytest.raises(InputError, match="overlap"):
        read(tmp_path, both(BOX, box(counts=(5, 3, 3))))


def test_inner_skin_of_a_closed_tank_is_not_wetted(tmp_path):
    tank = both(box(4, 2, 1.5, top=-0.5), deck(4, 2, -0.5))
    hull = read(tmp_path, both(BOX, flipped(tank)))
    assert (hull.volume, hull.panels.areas.sum()) == pytest.approx((144, 144))
    assert "internal_panels" in codes(hull)


def test_inner_skin_of_an_open_boat_holds_no_water(tmp_path):
    hull = read(tmp_path, both(box(top=1), flipped(box(11, 5, 1.5, top=1))))
    assert (hull.volume, hull.waterline.shape.area) == pytest.approx((144, 72))
    assert codes(hull) == {"clipped", "internal_panels"}


def test_moonpool_wall_with_its_own_vertices_stays(tmp_path):
    wall = turned(revolved([(2, -2), (2, 0)], 96), 1)
    hull = read(tmp_path, both(revolved([(5, 0), (5, -2), (2, -2)], 96), wall))
    assert (len(hull.waterline.shape.interiors), hull.notices) == (1, ())


def test_bulkhead_is_named(tmp_path):
    with pytest.raises(InputError, match=r"three panels share a side near \(2, .*bulkhead"):
        read(tmp_path, both(BOX, turned(BOX[:8], 0, (-4, 0, 0))))


def test_small_overlap_gets_a_notice(tmp_path):
    skeg = both(box(2, 0.5, 2.5, top=-1.9), deck(2, 0.5, -1.9))
    assert codes(read(tmp_path, both(BOX, skeg))) == {"overlapping_parts"}


def test_patches_need_not_share_vertices(tmp_path):
    hull = read(tmp_path, both(BOX[:40], deck(level=-2, counts=(5, 7))))
    assert hull.volume == pytest.approx(144)
    assert codes(hull) == {"inward_normals"}


def test_rim_just_below_the_surface_is_raised(tmp_path):
    hull = read(tmp_path, box(top=-0.01))
    assert (hull.volume, codes(hull)) == (pytest.approx(144), {"rim_raised"})


@pytest.mark.parametrize("seed", range(6))
def test_heeled_and_trimmed_box_keeps_its_volume(tmp_path, seed):
    """A wall-sided hull tilted about the middle of its waterplane gains on one side what it loses on the other."""
    from scipy.spatial.transform import Rotation

    rotation = Rotation.from_euler("xyz", np.random.default_rng(seed).uniform(-1, 1, 3) * [12, 6, 180], degrees=True)
    corners = both(box(top=2.3, counts=(6, 4, 5)), deck(level=2.3)) @ rotation.as_matrix().T
    hull = read(tmp_path, stl(corners) if seed % 2 else corners, wavelength=12, subdivide=True)
    assert_sound(hull)
    assert hull.volume == pytest.approx(144, rel=1e-3)
    assert codes(hull) == {"clipped", "subdivided"}


@pytest.mark.parametrize(
    ("corners", "options", "message"),
    [
        (BOX * 1000, {}, r"`scale` = 0\.001"),
        (turned(BOX, 0, (0, 0, 2)), {}, r"wholly dry.*`translate`"),
        (turned(BOX, 0, (0, 0, -5)), {}, r"under water.*`translate`"),
        (deck(), {}, "flat"),
        (BOX[:40], {}, r"no bottom.*depth to 2 m"),
        (np.delete(BOX, 50, axis=0), {}, r"hole in it, near \("),
        (np.delete(BOX, 1, axis=0), {}, "waterline is not closed"),
        (BOX, {"translate": (1, 2)}, "`translate` must be three numbers"),
        (BOX, {"scale": -1}, "scale must be greater than 0"),
        (BOX, {"wavelength": float("nan")}, "wavelength must be finite"),
        (BOX, {"panel_size": 1}, "no effect"),
        (BOX, {"panel_size": 1e-3, "subdivide": True}, "limit is 40,000"),
        (BOX, {"refinement": 1e6, "subdivide": True}, "limit is 40,000"),
    ],
)
def test_refusals(tmp_path, corners, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, corners, **options)


def test_too_many_panels_are_refused_before_any_repair(tmp_path, monkeypatch):
    from tertiary.hull import wetted

    monkeypatch.setattr(wetted, "welded", None)
    with pytest.raises(InputError, match="limit is 40,000"):
        wetted.wetted_surface(box(counts=(300, 300, 2)), np.inf)


def test_scale_comes_before_translate(tmp_path):
    hull = read(tmp_path, turned(BOX, 0, (0, 0, 2)) * 1000, scale=0.001, translate=(10, 0, -1.5))
    assert hull.volume == pytest.approx(108)
    assert hull.center_of_buoyancy == pytest.approx([10, 0, -0.75])


@pytest.mark.parametrize(("corners", "depth"), [(BOX, 2), (BOX[:40], 2), (BOX, 1.5)])
def test_hull_on_the_sea_bed_has_no_bottom(tmp_path, corners, depth):
    hull = read(tmp_path, corners, water_depth=depth)
    assert hull.bottom_mounted
    assert (hull.volume, hull.panels.areas.sum()) == pytest.approx((72 * depth, 36 * depth))
    assert ("through_sea_bed" in codes(hull)) == (depth < 2)


@pytest.mark.parametrize("wavelength", [5, 100])
@pytest.mark.parametrize("change", [lambda c: c, flipped, lambda c: both(c, revolved([(0, 0), (2, 0), (5, 0)]))])
def test_moonpool_gets_no_lid(tmp_path, wavelength, change):
    hull = read(tmp_path, change(RING), wavelength=wavelength)
    assert_sound(hull)
    assert hull.volume == pytest.approx(RING_VOLUME)
    assert np.hypot(*hull.lid.centers[:, :2].T).min() > 2


def test_column_in_a_moonpool_gets_its_own_lid(tmp_path):
    hull = read(tmp_path, both(RING, flipped(COLUMN) / 2))
    assert_sound(hull)
    assert hull.volume == pytest.approx(RING_VOLUME + 1.5 * polygon_area(1))
    assert hull.waterline.contains([[0, 0], [1.5, 0], [3, 0], [6, 0]]).tolist() == [True, False, True, False]


def test_water_between_columns_gets_no_lid(tmp_path):
    places = np.array([(6, 5, 0), (-6, 5, 0), (6, -5, 0), (-6, -5, 0)])
    hull = read(tmp_path, both(*(COLUMN + place for place in places)))
    assert_sound(hull)
    assert (len(shapely.get_parts(hull.waterline.shape)), len(hull.mirrors)) == (4, 2)
    assert np.linalg.norm(hull.lid.centers[:, None] - places, axis=2).min(axis=1).max() < 2


def test_top_of_a_submerged_pontoon_is_wetted(tmp_path):
    hull = read(tmp_path, revolved([(2, 0), (2, -1), (5, -1), (5, -3), (0, -3)]))
    assert hull.volume == pytest.approx(polygon_area(2) + 2 * polygon_area(5))
    assert hull.waterline.shape.area == pytest.approx(polygon_area(2))
    assert not hull.notices


@pytest.mark.parametrize(("degrees", "scale"), [(0, 1), (90, 1), (37, 1), (-113, 40), (0, 0.02)])
def test_panels_and_lid_move_with_the_hull(tmp_path, degrees, scale):
    home = read(tmp_path, BOX, wavelength=7, subdivide=True)
    shift = scale * np.array([31.7, -8.1, 0])
    moved = read(tmp_path, turned(scale * BOX, degrees, shift), wavelength=7 * scale, subdivide=True)
    for before, after in ((home.panels, moved.panels), (home.lid, moved.lid)):
        assert len(after) == len(before)
        distances = np.linalg.norm(turned(scale * before.centers, degrees, shift)[:, None] - after.centers, axis=2)
        assert distances.min(axis=1).max() < 1e-6 * scale


def test_subdivision_keeps_the_shape_and_says_so(tmp_path):
    hull = read(tmp_path, box(counts=(1, 1, 1)), wavelength=3, subdivide=True)
    assert_sound(hull)
    assert (hull.volume, hull.panels.areas.sum()) == pytest.approx((144, 144))
    assert hull.panels.sides[hull.panels.corners[..., 2].max(axis=1) == 0, :].min(axis=1).max() <= 0.5
    assert codes(hull) == {"subdivided"}
    assert f"from 5 to {len(hull.panels):,} " in hull.notices[0].message


@pytest.mark.parametrize("wavelength", [3, 4, 6, 8, 11])
def test_subdivided_triangles_are_never_still_too_coarse(tmp_path, wavelength):
    bowl = revolved([(6, 0), (5, -1.3), (3, -2.9), (0, -3.5)], 9)
    assert codes(read(tmp_path, stl(bowl), wavelength=wavelength, subdivide=True)) == {"subdivided"}


def test_coarse_mesh_left_alone_gets_a_notice(tmp_path):
    hull = read(tmp_path, BOX, wavelength=3)
    assert (len(hull.panels), codes(hull)) == (64, {"coarse_mesh"})


def test_twelve_triangles_from_cad_keep_their_symmetry(tmp_path):
    hull = read(tmp_path, stl(both(box(top=1, counts=(1, 1, 1)), deck(level=1, counts=(1, 1)))), subdivide=True)
    assert (hull.volume, len(hull.mirrors)) == (pytest.approx(144), 2)


def test_panel_size_and_refinement(tmp_path):
    assert read(tmp_path, BOX, subdivide=True, panel_size=0.4).panels.sides.max() <= 0.4 + 1e-9
    assert len(read(tmp_path, BOX, refinement=2).panels) == 4 * 64


def test_symmetry_is_found_only_where_it_is(tmp_path):
    tapered = BOX.copy()
    tapered[..., 1] *= 1 + 0.001 * tapered[..., 0]
    assert [mirror.axis for mirror in read(tmp_path, tapered).mirrors] == [1]
    assert read(tmp_path, turned(BOX, 1)).mirrors == ()


def test_shipped_barge():
    assert (MESHES / "barge.gdf").read_text() == runpy.run_path(MESHES / "make_barge.py")["barge_gdf"]()
    hull = read_hull(MESHES / "barge.gdf", wavelength=20)
    assert_sound(hull)
    assert (len(hull.panels), hull.volume, len(hull.mirrors), hull.notices) == (2040, pytest.approx(18000), 2, ())
