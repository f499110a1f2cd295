import capytaine as cpt
import numpy as np
import pytest
import shapely
from scipy.special import hankel1
from small import barge

from tertiary.bem.setup import Setup
from tertiary.hull import hull_from_body


def spar_on_a_wide_base():
    profile = [(0, -12), (7, -12), (14, -12), (14, -8), (14, -4), (9.5, -4), (5, -4), (5, -2), (5, 0)]
    mesh = cpt.RotationSymmetricMesh.from_profile_points(np.array([(r, 0, z) for r, z in profile], float), n=24)
    return hull_from_body(mesh.merged(), wavelength=60, water_depth=np.inf)


def catamaran():
    halves = [cpt.mesh_parallelepiped((40, 6, 8), center=(0, y, 0), resolution=(12, 2, 4)) for y in (-10, 10)]
    return hull_from_body((halves[0] + halves[1]).immersed_part(), wavelength=60, water_depth=np.inf)


@pytest.mark.parametrize("make", [barge, spar_on_a_wide_base, catamaran])
@pytest.mark.parametrize("k", [0.01, 0.1])
def test_they_radiate_the_wave_of_the_panels(make, k):
    hull = make()
    sources = Setup(hull, np.inf, 9.81, np.empty((0, 2)), np.empty((0, len(hull.panels)))).sources
    centers, areas, omega = hull.panels.centers, hull.panels.areas, np.sqrt(9.81 * k)
    density = np.exp(1j * k * centers[:, 1]) * hull.panels.normals[:, 1]
    strengths = sources.strengths(centers, areas, omega, k, np.inf) @ density

    def error_at(points):
        def waves(origins):
            return hankel1(0, k * np.linalg.norm(points[:, None] - origins[:, :2], axis=2))

        exact = omega / (2 * 9.81) * waves(centers) @ (density * areas * k * np.exp(k * centers[:, 2]))
        return np.sqrt(np.mean(np.abs(waves(sources.positions) @ strengths - exact) ** 2) / np.mean(np.abs(exact) ** 2))

    def ring(distance):
        return shapely.get_coordinates(hull.waterline.shape.buffer(distance).segmentize(3))

    assert error_at(ring(200)) < 0.003
    assert error_at(ring(4)) < 0.03
