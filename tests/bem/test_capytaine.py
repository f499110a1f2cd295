"""Our Green function and solves against Capytaine's."""

from dataclasses import replace

import capytaine as cpt
import numpy as np
import pytest
from small import barge

import tertiary
from tertiary.bem.green import green_function
from tertiary.bem.near_pairs import NearPairs
from tertiary.bem.response import HullResponse, response_rows
from tertiary.bem.setup import Setup
from tertiary.hull import Panels
from tertiary.hull.panels import NO_PANELS

SQUARE = Panels.from_corners(np.array([[[-1.0, -1, -5], [1, -1, -5], [1, 1, -5], [-1, 1, -5]]]))
GREEN = cpt.Delhommeau()


def as_mesh(panels):
    return cpt.Mesh(panels.vertices, panels.faces, auto_clean=False, auto_check=False)


def test_the_rankine_integral_of_a_square_has_its_closed_form():
    deep = Panels(SQUARE.vertices - [0, 0, 1e9], SQUARE.faces)  # its image is out of reach
    up = np.tile([0, 0, 1.0], (3, 1))
    potential, velocity = 4 * NearPairs.between(deep, 1, deep.centers + up * [[0], [1], [-1]], up, np.inf).values.T
    assert potential[0] == pytest.approx(8 * np.arcsinh(1))
    np.testing.assert_allclose(velocity, [0, -4 * np.pi / 6, 4 * np.pi / 6], atol=1e-6)  # it is one face of a cube


@pytest.mark.parametrize("depth", [np.inf, 12])
def test_the_green_function_of_any_panels_is_capytaines(depth):
    random = np.random.default_rng(0)
    turns = np.linalg.qr(random.normal(size=(20, 3, 3)))[0]
    corners = (SQUARE.corners[0] - SQUARE.centers) * [1, 0.4, 1] @ turns + random.uniform(-8, -3, (20, 1, 3))
    corners[::2, 3] = corners[::2, 2]
    panels, points, normals = Panels.from_corners(corners), random.uniform(-9, -1, (30, 3)), random.normal(size=(30, 3))
    setup, k = Setup(barge(), depth, 9.81, np.empty((0, 2))), float(tertiary.theory.wavenumber(1.2, depth))
    potential, gradient = GREEN.evaluate(
        points,
        panels.to_capytaine(),
        wavenumber=k,
        water_depth=depth,
        early_dot_product=False,
        diagonal_term_in_double_layer=False,
    )
    found = green_function(setup, 1.2, panels, points, normals)
    np.testing.assert_allclose(found[0].T, potential, atol=0.003 * np.abs(potential).max())
    velocity = np.einsum("xps,px->ps", gradient, normals)
    np.testing.assert_allclose(found[1].T, velocity, atol=0.003 * np.abs(velocity).max())


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("depth", "omega", "tolerance"), [(np.inf, 0.3, 1e-3), (np.inf, 0.9, 1e-3), (20, 0.7, 0.02)])
def test_a_response_is_that_of_capytaines_matrices(symmetric, depth, omega, tolerance):
    hull = barge(water_depth=depth) if symmetric else barge(water_depth=depth).without_symmetry()
    if np.isinf(depth):  # between points on z = 0, Capytaine's table is not exact
        hull = replace(hull, lid=NO_PANELS)
    setup = Setup(hull, depth, 9.81, np.array([[70.0, -40], [3000, 500]]))
    k = float(tertiary.theory.wavenumber(omega, depth))
    mesh, count = as_mesh(Panels.join([hull.panels, hull.lid])), len(hull.panels)
    potential, velocity = GREEN.evaluate(mesh, mesh, wavenumber=k, water_depth=depth)
    points = np.pad(setup.points, [(0, 0), (0, 1)])
    at_points, _ = GREEN.evaluate(
        points, mesh, wavenumber=k, water_depth=depth, early_dot_product=False, diagonal_term_in_double_layer=False
    )
    centers, normals = hull.panels.centers, hull.panels.normals
    flow = np.exp(k * centers @ [0.6j, 0.8j, 1]) * (normals @ [0.6j, 0.8j, 1])
    density = np.linalg.solve(velocity, np.pad(flow, (0, len(hull.lid))))

    response = HullResponse.from_rows(setup, response_rows(setup, omega))
    elevation, forces = (
        1j * omega / 9.81 * at_points @ density,
        setup.modes * hull.panels.areas @ potential[:count] @ density,
    )
    np.testing.assert_allclose(response.elevation @ flow, elevation, atol=tolerance * np.abs(elevation).max())
    for modes in (slice(3), slice(3, 6)):
        np.testing.assert_allclose(
            (response.potential @ flow)[modes], forces[modes], atol=tolerance * np.abs(forces[modes]).max()
        )
