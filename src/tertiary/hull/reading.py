"""A hull from a mesh file."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Floats
from tertiary.checks import positive_number
from tertiary.errors import InputError, Notice, naming
from tertiary.hull.formats import read_mesh_file
from tertiary.hull.formats.mesh_file import LARGEST_COORDINATE, MeshFile
from tertiary.hull.hull import Hull
from tertiary.hull.meshing import meshed_hull, size_rule
from tertiary.hull.size_limits import LARGEST_HULL, MAX_PANELS, check_panel_count, check_resolution
from tertiary.hull.subdivision import paired_triangles
from tertiary.hull.wetted import SNAP, wetted_surface

# m. Shorter than a basin model, and longer than a ship whose metres are taken for millimetres.
SMALLEST_HULL = 0.5
# What the file does not settle, and may be the true cause when its panels make no hull.
DOUBTS = {"up_axis", "solid_cells", "panels_left_out", "free_surface_level"}


@contextmanager
def _mentioning_doubts(mesh: MeshFile) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        doubts = [notice.message for notice in mesh.notices if notice.code in DOUBTS]
        raise InputError(" ".join([str(error), *doubts])) from None


def _without_false_unit(mesh: MeshFile) -> MeshFile:
    """A remark's unit is not believed if nothing afloat could be that small."""
    size = np.ptp(mesh.corners, axis=(0, 1)).max()
    if not (mesh.unit and mesh.unit.is_remark and size * mesh.unit.metres < SMALLEST_HULL):
        return mesh
    message = (
        f"The file has {mesh.unit.evidence}, but was read in metres: it would be only {size:.4g} {mesh.unit.name} "
        f"across. If it is, set `scale` = {mesh.unit.metres:g}."
    )
    return MeshFile(mesh.corners, (*mesh.notices, Notice("unit_length", message)))


def _placed(mesh: MeshFile, scale: float, translate: ArrayLike) -> Floats:
    """Scaled and then moved. Refuses a mesh that is evidently not in metres."""
    try:
        shift = np.array(translate, dtype=float)
    except (TypeError, ValueError):
        shift = np.empty(0)
    if shift.shape != (3,) or not np.all(np.abs(shift) < LARGEST_COORDINATE):
        raise InputError(f"`translate` must be three numbers, [x, y, z] in metres, not {translate!r}.")
    extent = np.ptp(mesh.corners, axis=(0, 1)) * scale
    corners = mesh.corners * scale + shift
    is_dry = corners[..., 2].min() >= 0
    dry = " It is also wholly dry: lower it to its draught with `translate`, in metres." if is_dry else ""
    if mesh.unit and scale == 1:
        raise InputError(
            f"the file has {mesh.unit.evidence}, so it is in {mesh.unit.name}. Set `scale` = {mesh.unit.metres:g} or, "
            f"if it is in metres after all, correct that in the file.{dry}"
        )
    if extent.max() > LARGEST_HULL:
        raise InputError(
            f"the mesh measures {' x '.join(f'{side:.6g}' for side in extent)} m, and the limit is {LARGEST_HULL} m. "
            f"If it is in millimetres, set `scale` = 0.001.{dry}"
        )
    return corners


def _check_wet_count(corners: Floats, water_depth: float) -> None:
    """Refuse, before any slow step, more wetted panels than joining and repair could bring within the limit."""
    z = corners[..., 2]
    margin = SNAP * abs(z.min())
    count = np.sum((z.min(axis=1) < -margin) & (z.max(axis=1) > margin - water_depth))
    if count > 2 * MAX_PANELS:
        check_panel_count(count, "Export a coarser mesh.")


def read_hull(
    path: str | os.PathLike[str],
    *,
    wavelength: float,
    water_depth: float = math.inf,
    file_format: str | None = None,
    scale: float = 1.0,
    translate: ArrayLike = (0, 0, 0),
    subdivide: bool = True,
    panel_size: float | None = None,
    refinement: float = 1.0,
) -> Hull:
    """Read a mesh, scale it, move it, clip it at the waterline, repair and check it, and give it a lid.

    Parameters
    ----------
    path
        The mesh file. Its z is up, and z = 0 is the still water once the mesh is scaled and moved.
    wavelength
        That of the shortest wave that the hull will meet (m).
    water_depth
        The depth (m) in which the hull will be solved.
    file_format
        The file's format, such as "gdf" or "stl". By default it is told from the content.
    scale
        Multiplies the coordinates to give metres: 0.001 for millimetres.
    translate
        Moves the mesh by (x, y, z) in metres, after `scale`.
    subdivide
        Whether to split the panels that are too large for the shortest wave.
    panel_size
        The longest side of a panel (m). Without it, each frequency is solved on a mesh of its own.
    refinement
        A value above 1 divides every side of every panel at least that much.

    Returns
    -------
    Hull
        A hull for `solve`. It has a `length`, `beam`, `draught`, `volume` and `center_of_buoyancy`, its `panels`, and
        `notices` of what was repaired or is doubtful.
    """
    check_resolution(wavelength, water_depth, panel_size, refinement)
    positive_number("scale", scale)
    if panel_size is not None and not subdivide:
        raise InputError("`panel_size` has no effect with `subdivide` = false. Leave out one of them.")
    path = Path(path)
    with naming(path):
        mesh = _without_false_unit(read_mesh_file(path, file_format))
        corners = _placed(mesh, scale, translate)
        _check_wet_count(corners, water_depth)
        rule = size_rule(corners, wavelength, subdivide, panel_size)
        with _mentioning_doubts(mesh):
            surface = wetted_surface(paired_triangles(corners, rule), water_depth)
        hull = meshed_hull(
            surface,
            path.name,
            wavelength=wavelength,
            water_depth=water_depth,
            panel_size=panel_size,
            refinement=refinement,
            subdivide=subdivide,
        )
    of_the_file = [notice for notice in mesh.notices if scale == 1 or notice.code != "unit_length"]
    return replace(hull, notices=(*of_the_file, *hull.notices))
