"""Walls and fins that are thin beside their panels."""

import numpy as np
import pytest
import shapely
import small
from hull.shapes import box, read, revolved, sheet, turned
from scipy.special import eval_chebyu, jv

import tertiary
from tertiary.errors import InputError
from tertiary.hull import Waterline, box_hull
from tertiary.hull.plates import plate_notices
from tertiary.solver.frame import sheltered
from tertiary.theory.dispersion import wavenumber

WAVE = tertiary.RegularWave(period=8, height=1e-5, direction_deg=90)


def exact_wall_rao(ka):
    """At the middle of the weather face of a wall of half-length a on the sea bed, by Galerkin's method.

    The scattered wave on a face is Σ cₙ √(1 − x²) Uₙ(x). Its normal derivative is taken in Fourier space, where the
    part that does not depend on k is diagonal.
    """
    n, step = np.arange(0, 12, 2), 0.02
    q = np.arange(step / 2, 60, step)
    transforms = (np.pi * (n + 1) * (-1) ** (n // 2))[:, None] * jv(n[:, None] + 1, q) / q
    wave_part = (transforms * (-1j * np.sqrt(ka**2 - q**2 + 0j) - q)) @ transforms.T * step / np.pi
    series = np.linalg.solve(wave_part + np.diag(np.pi * (n + 1) / 2), 1j * ka * np.pi / 2 * (n == 0))
    return abs(1 - series @ eval_chebyu(n, 0))


@pytest.mark.parametrize("thickness", [0.1, 0.003])
def test_wall_is_as_accurate_as_its_notice_says_and_has_a_lee(thickness):
    hull = box_hull(100, thickness, 20, wavelength=88, water_depth=20, panel_size=8)
    gauges = {"front": (0, -0.3 * thickness), "back": (0, 1)}
    result = small.solve(hull, WAVE, water_depth=20, upwave=100, gauges=gauges)
    exact = exact_wall_rao(50 * wavenumber(2 * np.pi / 8, 20, 9.81))
    assert exact == pytest.approx(2.39, abs=0.005)
    assert result.rao_linear.sel(gauge="front").item() == pytest.approx(exact, rel=0.1)
    assert result.lee.values.tolist() == [False, True]
    assert "thin_hull" in small.codes(result)


def test_plates_need_few_panels(tmp_path):
    boxes = [box_hull(100, beam, 6, wavelength=100, panel_size=8) for beam in (1, 0.1, 0.02)]
    meshes = [
        turned(box(100, 0.1, 6, counts=(10, 1, 2)), 30),
        box(100, 0.003, 6, counts=(10, 1, 2)),
        revolved([(50, 0), (50, -5), (49.9, -5), (49.9, 0)]),
    ]
    for hull in [*boxes, *(read(tmp_path, corners) for corners in meshes)]:
        assert 0 < len(hull.panels) + len(hull.lid) < 400
        assert hull.volume == pytest.approx(hull.waterline.shape.area * hull.draught)
    assert len(box_hull(100, 0.1, 6, wavelength=100).panels) < 3500


@pytest.mark.parametrize("direction", [60, 90, 135])
def test_fin_of_a_stout_hull_shelters_its_back(direction):
    waterline = Waterline(shapely.box(-50, -15, 0, 15).union(shapely.box(0, -0.01, 50, 0.01)))
    assert waterline.thickness == pytest.approx(0.02, rel=0.01)
    (lee,) = sheltered(waterline, np.array([[30, -0.01], [30, 0.01]]), np.radians([direction]))
    assert lee.tolist() == [False, True]


def test_fine_bow_and_slender_pile_are_no_plates():
    ship = shapely.Polygon([(-50, 0), (0, -5), (50, 0), (0, 5)]).union(shapely.Point(0, 9).buffer(0.05))
    assert Waterline(ship).thickness == np.inf


def test_plate_with_no_thickness_to_speak_of_is_refused():
    with pytest.raises(InputError, match="1e-06 m thick is too thin"):
        small.solve(box_hull(100, 1e-6, 6, wavelength=100, panel_size=8), WAVE)


def test_single_sheet_is_refused_as_a_plate(tmp_path):
    wall = sheet(np.linspace(-50, 50, 9)[:, None], 0, np.linspace(-6, 0, 3))
    for corners in wall, turned(wall, 30, (5, 5, 0)), np.concatenate([wall, wall[:, ::-1]]):
        with pytest.raises(InputError, match="plate with no thickness"):
            read(tmp_path, corners)


@pytest.mark.parametrize(("thickness", "thin"), [(0.02, True), (0.3, True), (3, False)])
def test_heave_plate_gets_a_notice(tmp_path, thickness, thin):
    spar = revolved([(5, 0), (5, -5), (20, -5), (20, -5 - thickness), (5, -5 - thickness), (0, -5 - thickness)])
    notices = plate_notices(read(tmp_path, spar))
    assert [f"under water is a plate {thickness:g} m thick" in notice.message for notice in notices] == [True] * thin
