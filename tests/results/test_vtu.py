import meshio
import numpy as np
import pytest
from small import WAVELENGTH, barge, solve

import tertiary
from tertiary.results.vtu import write_hull, write_surface

OBLIQUE = tertiary.RegularWave(period=7, steepness=0.02, direction_deg=120)


@pytest.fixture(scope="module")
def result():
    return solve(barge(), OBLIQUE, upwave=300, fields="all")


def surface(result, folder):
    write_surface(result, folder / "surface.vtu")
    return meshio.read(folder / "surface.vtu")


def test_the_hull_has_its_wetted_area_in_quadrilaterals_and_triangles(result, tmp_path):
    faces = result["hull_faces"].values
    split = np.vstack([faces[1:], faces[0, [0, 1, 2, 2]], faces[0, [0, 2, 3, 3]]])
    write_hull(result.drop_vars("hull_faces").assign(hull_faces=(("panel", "corner"), split)), tmp_path / "hull.vtu")
    mesh = meshio.read(tmp_path / "hull.vtu")
    corners = [mesh.points[block.data] for block in mesh.cells]
    area = sum(np.linalg.norm(np.cross(c, np.roll(c, -1, axis=1)).sum(axis=1), axis=1).sum() / 2 for c in corners)
    assert area == pytest.approx(100 * 30 + 260 * 6)
    assert len(mesh.cells_dict["triangle"]) == 2


def test_the_surface_is_in_the_hulls_axes_with_a_hole_for_the_hull(result, tmp_path):
    mesh = surface(result, tmp_path)
    x, y, _ = mesh.points.T
    assert not ((abs(x) < 48) & (abs(y) < 13)).any()
    assert ((abs(x) < 60) & (abs(y) < 25)).any()
    assert all(np.isfinite(values).all() for values in mesh.point_data.values())
    assert mesh.point_data["height_ratio"].max() == pytest.approx(result["height_ratio"].max())

    # Far upwave, the snapshot is the incident wave and little else.
    along = x * np.cos(np.radians(120)) + y * np.sin(np.radians(120))
    difference = (mesh.point_data["snapshot_linear"] - np.cos(2 * np.pi * along / WAVELENGTH))[along < -250]
    assert np.sqrt(np.mean(difference**2)) < 0.2


def test_an_unconverged_wave_has_linear_fields_alone(tmp_path):
    mesh = surface(solve(barge(), OBLIQUE, upwave=300, fields="peak", max_iterations=1), tmp_path)
    assert "height_ratio_linear" in mesh.point_data
    assert all("linear" in name for name in mesh.point_data)
