"""Meshes from other programs, against the figures published with them."""

import numpy as np
import pytest
import shapely
from hull.shapes import assert_sound, codes, polygon_area

from tertiary.errors import InputError
from tertiary.hull import Motion, read_hull, rigid_dynamics


@pytest.fixture
def sample(samples):
    def read(name, **options):
        hull = read_hull(samples / "meshes" / name, **{"wavelength": 200, "subdivide": False, **options})
        assert_sound(hull)
        return hull

    return read


def size(hull):
    return hull.length, hull.beam, hull.draught


def test_half_barge_is_mirrored(sample):
    hull = sample("barge_100x30x4.gdf", subdivide=False)
    assert (len(hull.panels), hull.volume) == (2140, pytest.approx(12000))
    assert not hull.notices


def test_coarse_med_barge_is_subdivided(sample):
    hull = sample("barge.med", wavelength=10, subdivide=True)
    assert size(hull) == pytest.approx((30, 6, 2.5))
    assert hull.volume == pytest.approx(444.2, abs=0.05)
    assert codes(hull) == {"subdivided"}


def test_turned_cube_is_clipped(sample):
    hull = sample("r_cube.GDF")
    assert hull.volume == pytest.approx(250, rel=1e-4)
    assert hull.waterline.shape.area == pytest.approx(100, rel=1e-4)
    assert codes(hull) == {"clipped"}


def test_cylinder_loses_its_own_lid(sample):
    hull = sample("cyl.gdf")
    assert size(hull) == pytest.approx((0.7, 0.7, 0.63), rel=1e-4)
    assert [(notice.code, "336" in notice.message) for notice in hull.notices] == [("lid_removed", True)]


def test_semisubmersible_has_no_lid_between_its_columns(sample):
    hull = sample("deepcwind.pnl")
    assert len(hull.panels) == 2958
    columns = shapely.get_parts(hull.waterline.shape)
    assert np.sort(shapely.area(columns))[-3:] == pytest.approx([np.pi * 6**2] * 3, rel=0.03)
    assert len(columns) == 7  # four columns and three braces
    assert all(shapely.contains_xy(column, *hull.lid.centers[:, :2].T).any() for column in columns)


def test_boat_loses_its_superstructure(sample):
    hull = sample("boat_200.mar", wavelength=10)
    assert hull.volume == pytest.approx(933.8, abs=0.05)
    assert codes(hull) == {"clipped", "coarse_mesh"}
    finer = sample("boat_200.mar", wavelength=10, subdivide=True)
    assert finer.volume == pytest.approx(933.8, abs=0.05)
    assert codes(finer) == {"clipped", "subdivided"}


def test_ring_has_water_inside(sample):
    hull = sample("rm3_float.stl", wavelength=20, subdivide=True)
    assert hull.waterline.diameter == pytest.approx(20, rel=1e-3)
    assert len(hull.waterline.shape.interiors) == 1
    assert not hull.waterline.contains([0, 0])
    assert not shapely.intersects_xy(shapely.polygons(hull.lid.corners[..., :2]), 0, 0).any()


def test_gmsh_needs_no_format(sample):
    hull = sample("cylinder4.msh")
    assert size(hull) == pytest.approx((2, 2, 0.5))
    assert hull.volume == pytest.approx(0.5 * polygon_area(1, 16))


def test_hydrostar_quarter_is_mirrored(sample):
    assert size(sample("Ship.hst")) == pytest.approx((226, 43, 11.5), rel=1e-3)


def test_millimetres_then_dry_then_afloat(sample):
    with pytest.raises(InputError, match=r"coque\.gdf.*`scale` = 0\.001.*`translate`"):
        sample("coque.gdf")
    with pytest.raises(InputError, match=r"wholly dry.*`translate`"):
        sample("coque.gdf", scale=0.001)
    for draught in (5, 9.5):
        assert size(sample("coque.gdf", scale=0.001, translate=(0, 0, -draught))) == pytest.approx((34, 34, draught))


def test_higher_order_geometry_is_refused(sample):
    with pytest.raises(InputError, match=r"fpso_higher_order\.gdf.*higher-order"):
        sample("fpso_higher_order.gdf")


@pytest.mark.parametrize("name", ["Rotated_cube.dat", "L12.dat"])
def test_nemoh_under_dat(sample, name):
    hull = sample(f"../linear/aquaplus_cube/{name}")
    assert (len(hull.panels), hull.volume) == (560, pytest.approx(250))


def test_fpso_has_wamits_hydrostatics(sample):
    hull = sample("../linear/wamit_fpso/fpso_low.gdf")
    assert size(hull) == pytest.approx((200, 44, 12), rel=1e-3)
    assert hull.volume == pytest.approx(97960.9, rel=5e-4)
    dynamics = rigid_dynamics(hull, Motion(center_of_mass=(0.7886, 0, -1), radii_of_gyration=(16, 54, 54)), 1, 1)
    assert np.diag(dynamics.stiffness)[2:4] == pytest.approx([8316.7, 0.77917e6], rel=2e-3)
    assert not dynamics.notices
