"""Panels, waterlines and the searches that they rest on."""

import numpy as np
import pytest
import shapely
from hull.shapes import revolved

from tertiary.errors import InputError
from tertiary.hull import Panels, Waterline
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.topology import lowest_linked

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


def test_linked_items_take_the_number_of_the_lowest():
    first, second = np.array([[5, 3, 4, 3], [3, 1, 6, 1]])
    assert lowest_linked(7, first, second).tolist() == [0, 1, 2, 1, 4, 1, 4]
