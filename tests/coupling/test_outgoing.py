import numpy as np
import pytest
import shapely
import shapely.affinity
from scipy.special import hankel1

from tertiary.coupling.footprint import Footprint
from tertiary.coupling.grid import Grid
from tertiary.coupling.outgoing import SourceField

GRID = Grid(start=-6.0, dx=0.125, nx=72, half_width=4.0, ny=60)
SHAPE = shapely.affinity.rotate(shapely.box(-0.7, -1.3, 0.7, 1.3), 25)


@pytest.mark.parametrize("seed", range(3))
def test_the_convolution_equals_the_direct_sum(seed):
    random = np.random.default_rng(seed)
    k = np.array([2.0, 2 * np.pi])  # down to eight points per wavelength
    positions = shapely.get_coordinates(
        shapely.line_interpolate_point(SHAPE.exterior, random.random(40), normalized=True)
    )
    strengths = random.normal(size=(2, 40)) + 1j * random.normal(size=(2, 40))
    elevation = {}
    wave = SourceField(GRID, Footprint.on(GRID, SHAPE), positions, 0.02, k)(strengths[:, None], elevation.__setitem__)

    x, y = np.meshgrid(GRID.x, GRID.y, indexing="ij")
    offset = np.stack([x, y], axis=-1)[:, :, None] - positions
    distance = np.linalg.norm(offset, axis=-1)
    outside = ~shapely.contains_xy(SHAPE.buffer(0.03), x, y)
    for n in range(2):
        exact = hankel1(0, k[n] * distance) @ strengths[n]
        assert np.abs(elevation[n][0] - exact)[outside].max() < 3e-3 * np.abs(exact[outside]).max()
        slope = np.einsum("ijm,ijmd,m->dij", -hankel1(1, k[n] * distance) / distance, offset, strengths[n])
        flux = (exact.conj() * slope).imag
        error = np.angle(np.exp(1j * (wave.beta[n] - np.arctan2(flux[1], flux[0]))))
        assert np.average(np.abs(error)[outside], weights=np.abs(exact[outside]) ** 2) < 0.01
    assert np.all(wave.energy[:, shapely.contains_xy(SHAPE.buffer(-0.1), x, y)] == 0)


def test_the_dry_share_of_the_cells_adds_up_to_the_waterplane():
    ring = shapely.Point(0.3, 0.1).buffer(2).difference(shapely.Point(0, 0).buffer(1))
    for shape in (SHAPE, ring):
        assert np.sum(1 - Footprint.on(GRID, shape).wet) * GRID.dx * GRID.dy == pytest.approx(shape.area)
