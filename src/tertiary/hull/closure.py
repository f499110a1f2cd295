"""Whether wetted panels enclose a volume with the free surface and the sea bed, and what is wrong if not."""

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.panels import Panels
from tertiary.hull.topology import Sides, diameter, lowest_linked, rims

# Missing area over wetted area.
LEAK_NOTICED = 2e-4
LEAK_REFUSED = 5e-3
# Over the hull's size: the widest gap in a waterline that counts as rounding.
WATERLINE_GAP = 1e-3
# Over the hull's size: a vertex this close to a plane of symmetry is in it.
_IN_PLANE = 1e-4


def _shape_of(rings: list[Floats]) -> shapely.Polygon | shapely.MultiPolygon:
    """The area inside an odd number of rings. Rings keep their order and first vertices, which move with the hull."""
    areas = np.array([shapely.Polygon(ring) for ring in rings], dtype=object)
    outer, inner = shapely.STRtree(areas).query(areas, "contains_properly")
    nesting = np.bincount(inner, minlength=len(rings))
    direct = nesting[inner] == nesting[outer] + 1
    polygons = [
        shapely.Polygon(ring, [rings[hole] for hole in np.sort(inner[direct & (outer == i)])])
        for i, ring in enumerate(rings)
        if nesting[i] % 2 == 0
    ]
    shape = polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


def _leak(panels: Panels, caps: list[tuple[Floats, float]]) -> float:
    """A lower bound on the missing area, over the wetted area.

    On a closed surface, ∮ n dA is zero and ∮ x ⊗ n dA is the volume times the identity. The second finds holes
    that face each other. `caps` are the rings, with their levels, that close the surface.
    """
    fans = [
        np.insert(np.stack([np.broadcast_to(ring[0], ring.shape), ring, np.roll(ring, -1, axis=0)], 1), 2, level, 2)
        for ring, level in caps
    ]
    triangles = np.concatenate([panels.halves.reshape(-1, 3, 3), *fans])
    vectors = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    moments = (triangles.mean(axis=1) - panels.vertices.mean(axis=0)).T @ vectors
    moments -= np.median(np.linalg.eigvalsh(moments + moments.T)) / 2 * np.eye(3)
    missing = max(np.linalg.norm(vectors.sum(axis=0)), 2 * np.linalg.norm(moments, 2) / diameter(panels.vertices))
    return float(missing / panels.areas.sum())


def _opening(panels: Panels, water_depth: float) -> Floats:
    """The ends (N, 2, 3) of the sides round the largest opening under water."""
    sides = Sides.of(panels)
    ends = panels.vertices[np.c_[sides.start, sides.end]]
    free = (sides.uses % 2 == 1) & ~np.all(ends[..., 2] == 0, axis=1) & ~np.all(ends[..., 2] == -water_depth, axis=1)
    if not free.any():
        return ends[free]
    ends, loop = ends[free], lowest_linked(len(panels.vertices), sides.start[free], sides.end[free])[sides.start[free]]
    # A seam between patches that do not share vertices encloses no area. An opening at the surface closes along it.
    highest_last = np.argsort(ends[:, 0, 2], kind="stable")
    origins = np.zeros((loop.max() + 1, 3))
    origins[loop[highest_last]] = ends[highest_last, 0]
    areas = np.zeros_like(origins)
    np.add.at(areas, loop, np.cross(ends[:, 0] - origins[loop], ends[:, 1] - origins[loop]))
    return ends[loop == loop[np.linalg.norm(areas, axis=1)[loop].argmax()]]


def place(point: Floats) -> str:
    """A point, as messages give it."""
    return "(" + ", ".join(f"{value + 0.0:.4g}" for value in np.round(point, 6)) + ") m"


def _half_hull_planes(panels: Panels) -> list[str]:
    """The vertical planes, at the mesh's extremes, in which it is open from the keel up."""
    sides, tolerance = Sides.of(panels), _IN_PLANE * diameter(panels.vertices)
    ends = panels.vertices[np.c_[sides.start, sides.end]][sides.uses == 1]
    planes = []
    for axis, letter in enumerate("xy"):
        for position in (panels.vertices[:, axis].min(), panels.vertices[:, axis].max()):
            on_plane = np.abs(panels.vertices[:, axis] - position) < tolerance
            rim = ends[np.all(np.abs(ends[..., axis] - position) < tolerance, axis=1)]
            walled = on_plane[panels.faces].all(axis=1).any()
            if len(rim) > 1 and not walled and np.ptp(rim[..., 2]) > tolerance:
                planes.append(f"{letter} = {round(position, 6) + 0.0:.4g}")
    return planes


def _open_mesh(panels: Panels, water_depth: float, loose_ends: Floats, leak: float) -> InputError:
    if planes := _half_hull_planes(panels):
        return InputError(
            f"the mesh is open along {' and '.join(planes)} m, like part of a symmetric hull. Set the file's symmetry "
            "flag (ISX and ISY in a GDF file), or export the whole hull."
        )
    sides = Sides.of(panels)
    if np.any(branching := sides.uses == 3):
        junction = panels.vertices[[sides.start[branching][0], sides.end[branching][0]]].mean(axis=0)
        return InputError(
            f"three panels share a side near {place(junction)}, as at a bulkhead or a plate with no thickness. Export "
            "the outer skin alone, and give any plate in the water two faces with a gap between them."
        )
    remedy = "Close the surface, or export the hull again."
    if len(loose_ends):
        return InputError(
            f"the waterline is not closed: it breaks off at {place(loose_ends[0])}. {remedy} A wall "
            "needs two faces with a gap between them."
        )
    opening = _opening(panels, water_depth)
    if len(opening) and np.ptp(opening[..., 2]) == 0 and opening[0, 0, 2] == panels.vertices[:, 2].min():
        return InputError(
            f"the mesh has no bottom, or a hole in it, near {place(opening.mean(axis=(0, 1)))}. Close it or, if the "
            f"hull stands on the sea bed, set the water's depth to {-opening[0, 0, 2]:.6g} m."
        )
    where = f", the largest opening being near {place(opening.mean(axis=(0, 1)))}" if len(opening) else ""
    return InputError(
        f"the mesh is not closed under water: at least {100 * leak:.2g} % of its area is missing or overlaps{where}. "
        + remedy
    )


def closed_waterplane(panels: Panels, water_depth: float) -> tuple[shapely.Geometry, bool, list[Notice]]:
    """The waterplane, and whether the hull stands on the sea bed. Refuses a surface that is not closed."""
    gap = WATERLINE_GAP * diameter(panels.vertices)
    rings, loose_ends = rims(panels, 0.0, gap)
    feet, _ = rims(panels, -water_depth, gap)
    leak = _leak(panels, [(ring, 0.0) for ring in rings] + [(ring, -water_depth) for ring in feet])
    if len(loose_ends) or leak > LEAK_REFUSED:
        raise _open_mesh(panels, water_depth, loose_ends, leak)
    shape = _shape_of(rings)
    if shape.area == 0:
        raise InputError("the hull touches the surface but has no waterplane. Raise it with `translate`.")
    notices = []
    if leak > LEAK_NOTICED:
        opening = _opening(panels, water_depth)
        where = f", perhaps near {place(opening.mean(axis=(0, 1)))}" if len(opening) else ""
        message = f"The mesh has gaps or overlaps of at least {100 * leak:.2g} % of its wetted area{where}."
        notices.append(Notice("leaky_mesh", f"{message} Results near them are less accurate: close the surface."))
    return shape, bool(feet), notices
