"""What is taken from Capytaine: its integrals over panels, and its deep-water Green function on the free surface."""

import contextlib
import logging
import math
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.files.lock import waiting_for
from tertiary.hull import Panels
from tertiary.machine import import_capytaine
from tertiary.threads import call_openmp

SHALLOWEST_KH = 0.1
"""The Green function is tested down to this."""

NEAR_RADII = 7.0
"""Beyond this many of its radii, Capytaine takes a panel for a point source."""

_TABLES = "tabulation_float64_*.npz"
_LOCK = "tertiary.lock"


def prepare_green_function(announce: Callable[[str], None]) -> None:
    """Do what is done once on a machine, announcing the wait. Call it before starting workers."""
    from tertiary.bem import loops

    if not _tabulated.cache_info().currsize:
        folder = _table_folder()
        if not any(folder.glob(_TABLES)):
            announce(
                "Capytaine is building its Green-function table. This takes about 25 s, "
                + (
                    "once on each machine."
                    if _is_writable(folder)
                    else f"in every run, as {folder} is read-only. Set CAPYTAINE_CACHE_DIR to a folder of your own."
                )
            )
        _tabulated()
    loops.prepare(announce)


def _table_folder() -> Path:
    return Path(import_capytaine().tools.cache_on_disk.cache_directory())


def _is_writable(folder: Path) -> bool:
    """Found by trying. On Windows, `os.access` ignores permissions, and a lock that cannot be made waits for ever."""
    try:
        (folder / _LOCK).open("a").close()
    except OSError:
        return False
    return os.access(folder, os.W_OK)


@contextlib.contextmanager
def _unannounced() -> Iterator[None]:
    log = logging.getLogger("capytaine.green_functions.delhommeau")
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was_disabled


@cache
def _tabulated() -> Any:
    capytaine = import_capytaine()
    folder = _table_folder()
    writable = _is_writable(folder)
    with _unannounced(), contextlib.ExitStack() as held:
        if writable:  # Capytaine writes its table in place: another process must not read it half-written
            held.enter_context(waiting_for(folder / _LOCK))
        if any(folder.glob(_TABLES)):
            with contextlib.suppress(OSError, zipfile.BadZipFile, zlib.error):
                return capytaine.Delhommeau(tabulation_cache_dir=str(folder))
        if writable:
            with contextlib.suppress(OSError):
                _remove_damaged_tables(folder)
                return capytaine.Delhommeau(tabulation_cache_dir=str(folder))
        return capytaine.Delhommeau(tabulation_cache_dir=None)


def _remove_damaged_tables(folder: Path) -> None:
    for table in folder.glob(_TABLES):
        try:
            with zipfile.ZipFile(table) as archive:
                whole = archive.testzip() is None
        except (zipfile.BadZipFile, zlib.error):
            whole = False
        if not whole:
            table.unlink()


# Only these attributes of a mesh are read, and a real `capytaine.Mesh` would compute them again in Python.
def _as_receivers(points: Floats, normals: Floats) -> SimpleNamespace:
    return SimpleNamespace(nb_faces=len(points), faces_centers=points, faces_normals=normals)


def _as_sources(corners: Floats, centers: Floats, normals: Floats, areas: Floats, radii: Floats) -> SimpleNamespace:
    return SimpleNamespace(
        nb_faces=len(areas),
        vertices=corners.reshape(-1, 3),
        faces=np.arange(4 * len(areas)).reshape(-1, 4),
        faces_centers=centers,
        faces_normals=normals,
        faces_areas=areas,
        faces_radiuses=radii,
        quadrature_points=(centers[:, np.newaxis], areas[:, np.newaxis]),
    )


def rankine(panels: Panels, sources: slice | Integers, points: Floats, normals: Floats) -> Floats:
    """−1/(4π r) integrated over some panels, and its derivative along `normals`, shaped (2, sources, points).

    On a panel itself the derivative is the principal value, without the jump.
    """
    import_capytaine()
    from capytaine.green_functions import Delhommeau_float64

    corners, centers, areas = panels.corners[sources], panels.centers[sources], panels.areas[sources]
    faces = np.arange(1, 4 * len(areas) + 1).reshape(-1, 4)
    mesh = (corners.reshape(-1, 3), faces, centers, panels.normals[sources], areas, panels.radii[sources])
    potential = np.zeros((len(points), len(areas)), complex, order="F")
    velocity = np.zeros((1, *potential.shape), complex, order="F")
    quadrature = (centers[:, np.newaxis], areas[:, np.newaxis])
    integrate = Delhommeau_float64.matrices.add_rankine_term_only
    call_openmp(integrate, points, normals, *mesh, *quadrature, True, potential, velocity)
    return np.stack([potential.T.real, velocity[0].T.real])


def _on_the_surface(distances: Floats, areas: Floats, wavenumber: float) -> tuple[Complexes, Complexes]:
    """Deep-water potential and downward velocity on z = 0, per area of level panels at the origin.

    Their corners are so close together that the Rankine terms are those of a point, or nothing at the origin.
    """
    count, size = len(areas), 1e-9 / wavenumber
    corners = size * np.tile([[-1.0, -1, 0], [-1, 1, 0], [1, 1, 0], [1, -1, 0]], (count, 1, 1))
    down = np.array([0.0, 0.0, -1.0])
    potential, velocity = call_openmp(
        _tabulated().evaluate,
        _as_receivers(distances[:, None] * [1.0, 0.0, 0.0], np.tile(down, (len(distances), 1))),
        _as_sources(corners, np.zeros((count, 3)), np.tile(down, (count, 1)), areas, np.full(count, size)),
        wavenumber=wavenumber,
        water_depth=math.inf,
        diagonal_term_in_double_layer=False,
    )
    return potential / areas, velocity / areas


def surface_wave_part(distances: Floats, wavenumber: float) -> Floats:
    """Capytaine's value of `wave_part.deep` between points on z = 0, in 1/m."""
    potential, _ = _on_the_surface(distances, np.ones(1), wavenumber)
    return -4 * np.pi * potential[:, 0].real - 2 / distances


def lid_on_itself(areas: Floats, wavenumber: float) -> Complexes:
    """Capytaine's downward velocity on each panel of a lid from the deep-water wave part of its own unit density."""
    _, velocity = _on_the_surface(np.zeros(1), areas, wavenumber)
    return velocity[0] * areas
