import capytaine as cpt
import numpy as np
import pytest

import tertiary
from tertiary.bem.green import GreenFunction, _green_function
from tertiary.bem.response import _arranged
from tertiary.bem.tiles import WIDTH, tiles
from tertiary.hull import Panels


@pytest.mark.parametrize("depth", [np.inf, 30.0])
@pytest.mark.parametrize("symmetric", [True, False])
def test_the_tiles_make_up_capytaines_own_matrices(symmetric, depth):
    hull = tertiary.box_hull(100, 30, 6, wavelength=76, panel_size=6)
    blocks = 4 if symmetric else 1
    panels, _ = _arranged(hull if symmetric else hull.without_symmetry(), blocks)
    x, y, z = panels.vertices.T
    # Flared and rounded, so that normals point every way.
    panels = Panels(np.column_stack([x * (1 + z / 40), y * (1 + z / 15), z * (1 - (x / 80) ** 2)]), panels.faces)
    size = len(panels) // blocks
    assert size > 2 * WIDTH

    found = np.zeros((2, size, blocks, size), complex)
    for tile in tiles(GreenFunction(panels, 0.08, depth), blocks):
        found[:, tile.sources, :, tile.receivers] += tile.potential, tile.velocity

    mesh = cpt.Mesh(panels.vertices, panels.faces, auto_clean=False, auto_check=False)
    theirs = _green_function().evaluate(mesh, mesh, wavenumber=0.08, water_depth=depth)
    for ours, whole in zip(found, theirs, strict=True):
        np.testing.assert_allclose(ours.reshape(size, -1).T, whole[:, :size], rtol=1e-5, atol=1e-7)
