"""Capytaine's Green function, evaluated on our panels."""

import logging
import math
import threading
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from filelock import FileLock

from tertiary.arrays import Complexes, Floats, Integers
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


@dataclass(frozen=True, eq=False)
class GreenFunction:
    """The flow of a unit source density on some of `panels`, at points (..., 3). Results are shaped (sources, ...)."""

    panels: Panels
    wavenumber: float
    water_depth: float

    def influence(self, sources: slice | Integers, points: Floats, normals: Floats) -> tuple[Complexes, Complexes]:
        """Potential and normal velocity, Capytaine's S and K, at points off the sources."""
        potential, velocity = self._evaluate(sources, points, normals, diagonal_term_in_double_layer=False)
        return potential, velocity.reshape(potential.shape)

    def field(self, sources: slice, points: Floats, normals: Floats) -> tuple[Complexes, Complexes]:
        """Potential and its gradient. The first points must be the sources' centres: they get the jump across them."""
        potential, gradient = self._evaluate(sources, points, normals, early_dot_product=False)
        return potential, gradient.reshape(*potential.shape, 3)

    def _evaluate(
        self, sources: slice | Integers, points: Floats, normals: Floats, **options: bool
    ) -> tuple[Complexes, Complexes]:
        from capytaine.green_functions.abstract_green_function import GreenFunctionEvaluationError

        # Only these attributes of a mesh are read, and a real `capytaine.Mesh` would compute them again in Python.
        panels = self.panels
        centers, areas = panels.centers[sources], panels.areas[sources]
        receivers = SimpleNamespace(
            nb_faces=points.size // 3, faces_centers=points.reshape(-1, 3), faces_normals=normals.reshape(-1, 3)
        )
        mesh = SimpleNamespace(
            nb_faces=len(areas),
            vertices=panels.vertices,
            faces=panels.faces[sources],
            faces_centers=centers,
            faces_normals=panels.normals[sources],
            faces_areas=areas,
            faces_radiuses=panels.radii[sources],
            quadrature_points=(centers[:, np.newaxis], areas[:, np.newaxis]),
        )
        try:
            matrices = _green_function().evaluate(
                receivers, mesh, wavenumber=self.wavenumber, water_depth=self.water_depth, **options
            )
        except GreenFunctionEvaluationError as error:
            raise TertiaryError(
                f"Capytaine could not evaluate its Green function at k = {self.wavenumber:.4g} rad/m: {error}"
            ) from None
        potential, derivative = (matrix.T.astype(np.complex64, order="C") for matrix in matrices)
        return potential.reshape(len(areas), *points.shape[:-1]), derivative
