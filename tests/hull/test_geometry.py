"""Panels, waterlines and the searches that they rest on."""

import numpy as np
import pytest
import shapely
from hull.shapes import revolved
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tertiary.errors import InputError
from tertiary.hull import Panels, Waterline, graphs
from tertiary.hull.cutting import tidy_triangles

RECTANGLE = Waterline(shapely.box(-6, -3, 6, 3))


def test_panels_agree_with_capytaine():
    panels = Panels.from_corners(tidy_triangles(revolved([(3, 0), (2.5, -1), (1, -2), (0, -2.2)], 7)))
    mesh = panels.to_capytaine()
    np.testing.assert_allclose(panels.centers, mesh.faces_centers, atol=1e-12)
    np.testing.assert_allclose(panels.normals, mesh.faces_normals, atol=1e-12)
    np.testing.assert_allclose(panels.areas, mesh.faces_areas)
    np.testing.assert_allclose(panels.radii, mesh.faces_radiuses)


def test_stations_hold_corners_and_middles():
    stations = RECTANGLE.stations(1.7)
    normals = dict(zip(map(tuple, stations.points.round(9)), stations.normals, strict=True))
    assert normals[0, -3] == pytest.approx([0, -1])
    assert normals[-6, 0] == pytest.approx([-1, 0])
    assert normals[6, 3] == pytest.approx([0.5**0.5] * 2)
    assert np.diff(stations.distance, append=36).max() <= 1.7


def test_normals_in_a_moonpool_point_into_its_water():
    centre = shapely.Point(0, 0)
    stations = Waterline(centre.buffer(5).difference(centre.buffer(2))).stations(0.5)
    outward = np.sum(stations.normals * stations.points, axis=1)
    np.testing.assert_allclose(outward, np.where(stations.ring == 0, 5, -2), rtol=0.01)


def test_a_point_typed_on_the_waterline_is_not_inside():
    assert RECTANGLE.contains([[0, 3], [0, 2.999], [0, 2.9], [0, 3.1]]).tolist() == [False, False, True, False]
    assert RECTANGLE.contains([0, 3.1], margin=-0.2)
    assert RECTANGLE.nearest([[1, 2], [9, 9]]).tolist() == [[1, 3], [6, 3]]


def test_too_many_stations_are_refused():
    with pytest.raises(InputError, match="larger spacing"):
        RECTANGLE.stations(1e-9)


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("most", [0, 500_000])
def test_neighbours_agree_with_scipy(dimensions, most, monkeypatch):
    monkeypatch.setattr(graphs, "MOST_CANDIDATES", most)
    points, targets = np.random.default_rng(0).random((2, 400, dimensions))
    distances, numbers = graphs.neighbours(points, targets, 3, 0.08)
    expected = KDTree(points).query(targets, k=3, distance_upper_bound=0.08)
    np.testing.assert_allclose(distances, expected[0])
    np.testing.assert_array_equal(numbers, expected[1])


@pytest.mark.parametrize("links", [0, 200, 450, 2000])
def test_components_agree_with_scipy(links):
    first, second = np.random.default_rng(links).integers(500, size=(2, links))
    labels = connected_components(coo_array((np.ones(links), (first, second)), shape=(500, 500)), directed=False)[1]
    lowest = np.unique(labels, return_index=True)[1]
    np.testing.assert_array_equal(graphs.components(500, first, second), lowest[labels])
