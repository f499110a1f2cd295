"""A hull from the user's own Capytaine body or mesh."""

import math
from typing import Any

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice, naming
from tertiary.hull.cutting import tidy_triangles
from tertiary.hull.hull import Hull
from tertiary.hull.lid import LID_PANELS_PER_WAVELENGTH, lid_sector
from tertiary.hull.panels import NO_PANELS, Panels
from tertiary.hull.repair import counted, without_slivers
from tertiary.hull.size_limits import LARGEST_HULL, check_panel_count, check_resolution
from tertiary.hull.subdivision import coarseness_notices
from tertiary.hull.symmetry import split_by_symmetry
from tertiary.hull.waterline import Waterline
from tertiary.hull.wetted import wetted_surface

# Over a lid panel's area: more than this on the water is not just a waterline drawn with other facets.
LID_OVERHANG = 0.05
TOO_MANY_PANELS = "Use a coarser mesh, or leave out the shortest waves with `band_hz`."
# Over the hull's diameter: a narrower panel of a lid is a line, and a vertex nearer the surface is in it.
_SLIVER, _IN_THE_SURFACE = 1e-9, 1e-7


def mesh_corners(mesh: Any) -> Floats:
    """(F, 4, 3) of a Capytaine mesh, in the order of its faces."""
    # A symmetric mesh's own `faces` do not index its `vertices`, and `merged()` may drop faces.
    if hasattr(mesh, "half"):
        return np.concatenate([mesh_corners(mesh.half), mesh_corners(mesh.other_half)])
    if hasattr(mesh, "all_wedges"):
        return np.concatenate([mesh_corners(wedge) for wedge in mesh.all_wedges])
    return tidy_triangles(np.asarray(mesh.vertices, dtype=float)[np.asarray(mesh.faces, dtype=int).reshape(-1, 4)])


def _own_lid(mesh: Any, waterline: Waterline) -> tuple[Panels, list[Notice]]:
    """The body's lid, normals down, without any panels on real water."""
    if mesh is None:
        return NO_PANELS, []
    corners = without_slivers(mesh_corners(mesh), _SLIVER * waterline.diameter)
    corners[..., 2][np.abs(corners[..., 2]) < _IN_THE_SURFACE * waterline.diameter] = 0
    lid = Panels.from_corners(corners)
    plans = shapely.convex_hull(shapely.multipoints(lid.corners[..., :2]))
    overhang = shapely.area(shapely.difference(plans, waterline.shape))
    misplaced = (lid.centers[:, 2] > 0) | (overhang >= LID_OVERHANG * shapely.area(plans))
    notices = counted(
        "lid_trimmed", np.sum(misplaced), "Lid panels above the surface or outside the waterline were removed ({})."
    )
    return lid.flipped(lid.normals[:, 2] > 0).take(~misplaced), notices


def _check_unit(corners: Floats, wavelength: float) -> None:
    """Refuse a mesh that is evidently not in metres. A group of bodies may well be wide, but its panels are not."""
    if len(corners) == 0:
        return
    extent, diagonal = np.ptp(corners, axis=(0, 1)), np.median(np.linalg.norm(corners[:, 2] - corners[:, 0], axis=1))
    if extent.max() > LARGEST_HULL and diagonal > wavelength:
        raise InputError(
            f"the mesh measures {' x '.join(f'{side:.6g}' for side in extent)} m, and its panels are longer than the "
            f"shortest wave, {wavelength:.3g} m. If it is in millimetres, multiply its vertices by 0.001."
        )


def hull_from_body(body: Any, *, wavelength: float, water_depth: float = math.inf) -> Hull:
    """The hull of a Capytaine `FloatingBody`, `Multibody` or mesh, which is left as it is.

    The mesh is clipped and checked but not subdivided: a notice says if it is too coarse for the shortest
    `wavelength` (m). The body's own lid is kept, and a waterplane without one gets one.
    """
    check_resolution(wavelength, water_depth, None, 1.0)
    mesh = getattr(body, "mesh", body)
    if not hasattr(type(mesh), "faces_centers"):
        raise InputError(f"Expected a Capytaine FloatingBody, Multibody or mesh, not {type(body).__name__}.")
    name = str(getattr(body, "name", None) or "body")
    with naming(name):
        corners = mesh_corners(mesh)
        _check_unit(corners, wavelength)
        surface = wetted_surface(corners, water_depth)
        own_lid, trimmed = _own_lid(getattr(body, "lid_mesh", None), surface.waterline)
        count = len(surface.panels) + len(own_lid)
        check_panel_count(count, TOO_MANY_PANELS)
        (sector, own_sector), mirrors = split_by_symmetry([surface.panels, own_lid], may_cut=False)
        bare = [
            polygon
            for polygon in shapely.get_parts(surface.waterline.shape)
            if not shapely.contains_xy(polygon, *own_lid.centers[:, :2].T).any()
        ]
        # Waves too short for the hull's own panels are not helped by a finer lid.
        size = max(wavelength / LID_PANELS_PER_WAVELENGTH, float(np.median(np.sqrt(sector.areas))))
        lid = Panels.join([own_sector, lid_sector(bare, size, 1.0, mirrors, count, TOO_MANY_PANELS)])
    coarse = coarseness_notices(surface.panels, wavelength, "Use a finer mesh, or narrow `band_hz`.")
    return Hull(
        panels=sector.with_images(mirrors),
        lid=lid.with_images(mirrors),
        waterline=surface.waterline,
        mirrors=mirrors,
        notices=(*surface.notices, *trimmed, *coarse),
        name=name,
        bottom_mounted=surface.bottom_mounted,
        parts=surface.parts,
        rounding=surface.rounding,
    )
