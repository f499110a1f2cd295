"""Capytaine's Green function, evaluated on our panels."""

import logging
import math
import threading
import zipfile
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from filelock import FileLock

from tertiary._arrays import Complexes, Floats
from tertiary.errors import TertiaryError
from tertiary.hull import Hull, Panels

SHALLOWEST_KH = 0.1
"""Capytaine's finite-depth Green function holds above this."""

_TABLES = "tabulation_float64_*.npz"
_ONE_FIT_AT_A_TIME = threading.Lock()  # threads would share its random generator


def prepare_green_function(announce: Callable[[str], None]) -> None:
    """Load Capytaine's table, announcing the wait if it has first to be built. Call it before starting workers."""
    if not any(_table_folder().glob(_TABLES)):
        announce("Capytaine is building its Green-function table. This takes about 25 s, once on each machine.")
    _green_function()


def _table_folder() -> Path:
    from capytaine.tools.cache_on_disk import cache_directory

    return Path(cache_directory())


@cache
def _green_function() -> Any:
    import capytaine
    from capytaine.tools import prony_decomposition

    class Repeatable(capytaine.Delhommeau):
        """Capytaine's fit of the finite-depth term draws random numbers. Seeded, a run repeats to the last digit."""

        def find_best_exponential_decomposition(self, *arguments: Any, **options: Any) -> Any:
            with _ONE_FIT_AT_A_TIME:
                theirs, prony_decomposition.RNG = prony_decomposition.RNG, np.random.default_rng(0)
                try:
                    return super().find_best_exponential_decomposition(*arguments, **options)
                finally:
                    prony_decomposition.RNG = theirs

    def load() -> Any:
        return Repeatable(tabulation_cache_dir=str(folder))

    folder = _table_folder()
    log = logging.getLogger("capytaine.green_functions.delhommeau")
    was_disabled, log.disabled = log.disabled, True  # it would announce the table a second time
    try:
        # Capytaine writes its table in place: another process must not read it half-written.
        with FileLock(folder / "tertiary.lock"):
            try:
                return load()
            except (zipfile.BadZipFile, zlib.error):
                _remove_damaged_tables(folder)
                return load()
    finally:
        log.disabled = was_disabled


def _remove_damaged_tables(folder: Path) -> None:
    for table in folder.glob(_TABLES):
        try:
            with zipfile.ZipFile(table) as archive:
                whole = archive.testzip() is None
        except (zipfile.BadZipFile, zlib.error):
            whole = False
        if not whole:
            table.unlink()


def felt_depth(hull: Hull, wavenumber: float, water_depth: float) -> float:
    """The depth for the Green function: infinite, and so much quicker, where the sea bed is too far to feel."""
    return math.inf if wavenumber * water_depth >= 12 and water_depth >= 8 * hull.draught else water_depth


def influence(
    points: Floats, normals: Floats, sources: Panels, wavenumber: float, water_depth: float
) -> tuple[Complexes, Complexes]:
    """Potential and normal velocity at `points` of a unit source density on each panel: Capytaine's S and K.

    The first points must be the centres of `sources`, in order: they get the jump of velocity across their own panel.
    """
    from capytaine.green_functions.abstract_green_function import GreenFunctionEvaluationError

    # Only these attributes of a mesh are read, and a real `capytaine.Mesh` would compute them again in Python.
    receivers = SimpleNamespace(faces_centers=points, faces_normals=normals, nb_faces=len(points))
    mesh = SimpleNamespace(
        nb_faces=len(sources),
        vertices=sources.vertices,
        faces=sources.faces,
        faces_centers=sources.centers,
        faces_normals=sources.normals,
        faces_areas=sources.areas,
        faces_radiuses=sources.radii,
        quadrature_points=(sources.centers[:, np.newaxis], sources.areas[:, np.newaxis]),
    )
    try:
        return _green_function().evaluate(receivers, mesh, wavenumber=wavenumber, water_depth=water_depth)
    except GreenFunctionEvaluationError as error:
        raise TertiaryError(
            f"Capytaine could not evaluate its Green function at k = {wavenumber:.4g} rad/m: {error}"
        ) from None
