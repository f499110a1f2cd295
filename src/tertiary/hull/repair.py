"""Repairs that cannot change what the user meant: duplicates, slivers, twisted panels, normals."""

import numpy as np
import shapely

from tertiary._arrays import Booleans, Floats
from tertiary.errors import Notice
from tertiary.hull.cutting import rolled
from tertiary.hull.panels import Panels
from tertiary.hull.topology import Sides, diameter, patches

# Rays go in a direction, and from a point of the panel, that no regular mesh lines up with.
RAY = np.array([np.cos(0.6180339887), np.sin(0.6180339887), 0])
ACROSS_RAY = np.array([[-RAY[1], RAY[0], 0], [0, 0, 1]]).T
RAY_ORIGIN_WEIGHTS = np.array([0.2718281828, 0.3141592654, 0.4140125518])
RAYS_AT_ONCE = 2000


def counted(code: str, count: int | np.integer | np.bool, message: str) -> list[Notice]:
    """A notice whose message has {} for the count, or none if there is nothing to count."""
    return [Notice(code, message.format(f"{count:,}"))] if count else []


def without_slivers(corners: Floats, tolerance: float) -> Floats:
    """The panels that are wider than `tolerance`."""
    spans = np.linalg.norm(corners[:, :, None] - corners[:, None], axis=3).max(axis=(1, 2), initial=0)
    doubled_areas = np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1)
    return corners[doubled_areas > tolerance * spans]


def _bends_back(corners: Floats) -> Booleans:
    """(F, 4) the corners that turn against the panel's sharpest turn."""
    steps = np.roll(corners, -1, axis=1) - corners
    turns = np.cross(np.roll(steps, 1, axis=1), steps)
    reference = turns[np.arange(len(turns)), np.linalg.norm(turns, axis=2).argmax(axis=1)]
    return np.einsum("fci,fi->fc", turns, reference) < -0.01 * np.sum(reference**2, axis=1)[:, None]


def convex_panels(corners: Floats) -> tuple[Floats, list[Notice]]:
    """Untwist quadrilaterals whose sides cross, and halve those with a dent."""
    corners = corners.copy()
    twisted = np.flatnonzero(_bends_back(corners).sum(axis=1) == 2)
    first_way = corners[twisted][:, [0, 1, 3, 2]]
    works = np.asarray(~_bends_back(first_way).any(axis=1))
    corners[twisted] = np.where(works[:, None, None], first_way, corners[twisted][:, [0, 2, 1, 3]])
    dents = _bends_back(corners)
    dented = dents.any(axis=1)
    from_dent = rolled(corners[dented], dents[dented].argmax(axis=1))
    corners[dented] = from_dent[:, [0, 1, 2, 2]]
    notices = counted("twisted_panels", len(twisted), "Panels whose sides crossed had their corners put in order ({}).")
    return np.concatenate([corners, from_dent[:, [0, 2, 3, 3]]]), notices


def without_duplicates(panels: Panels) -> tuple[Panels, list[Notice]]:
    """One of each repeated panel, or none where two solids meet face to face."""
    keys = np.sort(np.where(panels.is_triangle[:, None] & (np.arange(4) == 3), -1, panels.faces), axis=1)
    _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
    if len(first) == len(panels):
        return panels, []

    def unpaired_sides(choice: Panels) -> int:
        sides, wet = Sides.of(choice), choice.vertices[:, 2] < 0
        return int(np.sum((sides.uses != 2) & (wet[sides.start] | wet[sides.end])))

    kept = panels.take(np.sort(first))
    singles = panels.take(np.sort(first[counts == 1]))
    if len(singles) > len(kept) / 2 and unpaired_sides(singles) < unpaired_sides(kept):
        kept = singles
    return kept, counted("duplicate_panels", len(panels) - len(kept), "Panels that repeat others were removed ({}).")


def _inside(panels: Panels, points: Floats) -> tuple[Booleans, Booleans]:
    """Which points are inside the hull, by the crossings of a level ray, and for which the opposite ray agrees.

    A level ray never meets the open waterplane, a footprint on the sea bed or a lid.
    """
    triangles, vectors = panels.halves.reshape(-1, 3, 3), panels.half_vectors.reshape(-1, 3)
    seen = np.abs(vectors @ RAY) > 1e-12 * np.linalg.norm(vectors, axis=1)
    triangles, vectors = triangles[seen], vectors[seen]
    shadows = shapely.STRtree(shapely.polygons(triangles @ ACROSS_RAY))
    ahead, behind = np.zeros((2, len(points)), dtype=int)
    for start in range(0, len(points), RAYS_AT_ONCE):
        ray, hit = shadows.query(shapely.points(points[start : start + RAYS_AT_ONCE] @ ACROSS_RAY), "intersects")
        ray += start
        forward = np.sum((triangles[hit, 0] - points[ray]) * vectors[hit], axis=1) * (vectors[hit] @ RAY) > 0
        ahead += np.bincount(ray[forward], minlength=len(points))
        behind += np.bincount(ray[~forward], minlength=len(points))
    return ahead % 2 == 1, (ahead + behind) % 2 == 0


def oriented(panels: Panels) -> tuple[Panels, list[Notice]]:
    """Turn every normal into the water, and remove level patches inside the hull: lids below the surface, decks.

    Rays from both faces of some panels of each patch vote on which face is wet.
    """
    patch, facing = patches(panels)
    by_patch = np.argsort(patch, kind="stable")
    sizes = np.bincount(patch)[patch[by_patch]]
    voters = by_patch[np.arange(len(panels)) % (sizes // 40 + 1) == 0]
    half = np.linalg.norm(panels.half_vectors[voters], axis=2).argmax(axis=1)
    vectors = panels.half_vectors[voters, half]
    offsets = 1e-8 * diameter(panels.vertices) * vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    origins = RAY_ORIGIN_WEIGHTS @ panels.halves[voters, half]
    inside, sure = (found.reshape(2, -1) for found in _inside(panels, np.r_[origins + offsets, origins - offsets]))

    def tally(votes: Floats) -> Floats:
        return np.bincount(patch[voters], votes * panels.areas[voters] * sure.all(axis=0), patch.max() + 1)[patch]

    outward = tally(facing[voters] * (inside[1].astype(int) - inside[0]))
    as_given = np.bincount(patch, facing * panels.areas)[patch]
    inward = np.where(outward != 0, outward, as_given) * facing < 0
    sloping = np.bincount(patch, np.abs(panels.normals[:, 2]) < 1 - 1e-6)[patch] > 0
    internal = ~sloping & (tally(np.where(inside.all(axis=0), 1, -1)) > 0)
    notices = [
        *counted(
            "inward_normals", np.sum(inward & ~internal), "Normals that pointed into the hull were reversed ({})."
        ),
        *counted(
            "internal_panels", np.sum(internal), "Level panels inside the hull, such as a lid, were removed ({})."
        ),
    ]
    return panels.flipped(inward).take(~internal), notices
