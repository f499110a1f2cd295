"""What `bem/green.py` assumes of Capytaine, much of it internal, and its table in a folder that is not ours."""

import shutil
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version

import capytaine as cpt
import numpy as np
import pytest
from small import barge, solve

import tertiary
from tertiary.bem import green
from tertiary.bem.response import HullResponse, response_rows
from tertiary.bem.setup import Setup
from tertiary.bem.wave_part import deep
from tertiary.hull import Panels

SQUARE = Panels.from_corners(np.array([[[-1.0, -1, -5], [1, -1, -5], [1, 1, -5], [-1, 1, -5]]]))


@contextmanager
def relying_on(internal):
    try:
        yield
    except Exception as error:
        pytest.fail(f"In Capytaine {version('capytaine')}, {internal} has changed. Adapt bem/green.py. {error!r}")


def as_mesh(panels):
    return cpt.Mesh(panels.vertices, panels.faces, auto_clean=False, auto_check=False)


def test_the_version_is_the_tested_one():
    assert version("capytaine").startswith("3.0."), (
        "Check the tests of this file, then move the bound in pyproject.toml."
    )


def test_the_rankine_integrals_and_where_they_become_a_points():
    with relying_on("`Delhommeau_float64.matrices.add_rankine_term_only`"):
        heights = np.array([0, 1, 0.999 * green.NEAR_RADII * 2**0.5, 1.001 * green.NEAR_RADII * 2**0.5])
        up = np.tile([0, 0, 1.0], (4, 1))
        potential, velocity = green.rankine(SQUARE, slice(1), SQUARE.centers + heights[:, None] * up, up)[:, 0]
        assert potential[0] == pytest.approx(-2 * np.arcsinh(1) / np.pi)
        np.testing.assert_allclose(velocity[:2], [0, 1 / 6], atol=1e-9)  # the square is one face of a cube
        as_point = -np.pi * potential[2:] * heights[2:]
        assert as_point[0] < 0.999
        assert as_point[1] == pytest.approx(1)


def test_the_terms_on_the_free_surface():
    with relying_on("the part of a mesh that `Delhommeau.evaluate` reads"):
        lid, k = Panels.from_corners(SQUARE.corners * [1, 1, 0]).flipped(), 0.3
        points = np.array([[20.0, 0, 0], [0, 31, 0]])
        theirs, _ = green._tabulated().evaluate(points, as_mesh(lid), wavenumber=k, early_dot_product=False)
        found = green.surface_wave_part(np.array([20.0, 31]), k)
        np.testing.assert_allclose(found, -np.pi * theirs[:, 0].real - [2 / 20, 2 / 31], rtol=1e-6)
    with relying_on("the error of the table on z = 0, which docs/boundary-elements.md gives,"):
        np.testing.assert_allclose((found - deep(np.array([20.0, 31]), np.zeros(1), k)[0, :, 0]) / k, 0.0116, atol=1e-3)


def test_the_name_and_place_of_the_table():
    with relying_on("`cache_directory` or the table's name"):
        green.prepare_green_function(print)
        assert any(green._table_folder().glob(green._TABLES))


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize(("depth", "omega", "tolerance"), [(np.inf, 0.3, 1e-3), (np.inf, 1.1, 1e-3), (20, 0.7, 0.02)])
def test_a_response_is_that_of_capytaines_matrices(symmetric, depth, omega, tolerance):
    hull = barge(water_depth=depth) if symmetric else barge(water_depth=depth).without_symmetry()
    setup = Setup(hull, depth, 9.81, np.array([[70.0, -40], [3000, 500]]), np.empty((0, len(hull.panels))))
    k = float(tertiary.theory.wavenumber(omega, depth))
    mesh, count = as_mesh(Panels.join([hull.panels, hull.lid])), len(hull.panels)
    potential, velocity = green._tabulated().evaluate(mesh, mesh, wavenumber=k, water_depth=depth)
    points = np.pad(setup.points, [(0, 0), (0, 1)])
    at_points, _ = green._tabulated().evaluate(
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


@pytest.fixture
def shared_folder(tmp_path, monkeypatch):
    """A copy of the table in a read-only folder. The lock's name is taken, as permissions do not bind root."""
    green.prepare_green_function(print)
    built, folder = green._tabulated(), tmp_path / "shared"
    folder.mkdir()
    for table in green._table_folder().glob(green._TABLES):
        shutil.copy(table, folder)
    (folder / green._LOCK).mkdir()
    tables = {name: value for name, value in vars(built).items() if name.startswith("tabulated_")}
    builds = []
    monkeypatch.setattr(cpt.Delhommeau, "_create_tabulation", lambda self, *_: builds.append(vars(self).update(tables)))
    monkeypatch.setattr(green, "_table_folder", lambda: folder)
    monkeypatch.setattr(green, "_tabulated", cache(green._tabulated.__wrapped__))
    yield folder, builds
    folder.chmod(0o755)


@pytest.mark.parametrize("table", ["whole", "damaged", "missing"])
def test_a_read_only_folder_of_tables_is_left_alone_and_stops_nothing(shared_folder, table):
    folder, builds = shared_folder
    for path in folder.glob(green._TABLES):
        if table == "damaged":
            path.write_bytes(path.read_bytes()[:1000])
        elif table == "missing":
            path.unlink()
    folder.chmod(0o555)
    before, said = {path: path.stat().st_size for path in folder.iterdir()}, []
    green.prepare_green_function(said.append)
    assert solve(barge(), upwave=100, cache=False).converged
    assert len(builds) == (table != "whole")
    assert any("CAPYTAINE_CACHE_DIR" in text for text in said) == (table == "missing")
    assert {path: path.stat().st_size for path in folder.iterdir()} == before


def test_a_damaged_table_of_our_own_is_replaced(shared_folder):
    folder, builds = shared_folder
    (folder / green._LOCK).rmdir()
    for path in folder.glob(green._TABLES):
        path.write_bytes(path.read_bytes()[:1000])
    green.prepare_green_function(print)
    green._tabulated.cache_clear()
    green.prepare_green_function(print)
    assert len(builds) == 1
