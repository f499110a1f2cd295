"""Which face of each panel is wet, and which panels have no wet face."""

import numpy as np
import shapely

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.errors import InputError, Notice
from tertiary.hull.closure import place
from tertiary.hull.panels import Panels
from tertiary.hull.repair import counted
from tertiary.hull.topology import diameter, patches

# Rays go in a direction, and from a point of the panel, that no regular mesh lines up with.
RAY = np.array([np.cos(0.6180339887), np.sin(0.6180339887), 0])
ACROSS_RAY = np.array([[-RAY[1], RAY[0], 0], [0, 0, 1]]).T
RAY_ORIGIN_WEIGHTS = np.array([0.2718281828, 0.3141592654, 0.4140125518])
RAYS_AT_ONCE = 2000
# Buried area over wetted area.
OVERLAP_NOTICED = 2e-3
OVERLAP_REFUSED = 0.03
_VOTERS_PER_PATCH = 40
_PANELS_TRIED_FOR_OVERLAP = 1000
_OFF_THE_PANEL = 1e-8  # of the hull's size, for a point just in front of a panel or just behind
_SAME_VOLUME = 1e-3  # relative


def _windings(panels: Panels, chosen: Integers) -> tuple[Integers, Integers]:
    """(2, N) how often the surface encloses a point just in front of each chosen panel, and one just behind.

    The two results come from opposite level rays, and differ if those pass through an opening. A level ray never meets
    the open waterplane, a footprint on the sea bed or a lid.
    """
    half = np.linalg.norm(panels.half_vectors[chosen], axis=2).argmax(axis=1)
    normals = panels.half_vectors[chosen, half]
    offsets = _OFF_THE_PANEL * diameter(panels.vertices) * normals / np.linalg.norm(normals, axis=1, keepdims=True)
    origins = RAY_ORIGIN_WEIGHTS @ panels.halves[chosen, half]
    points = np.r_[origins + offsets, origins - offsets]

    triangles, vectors = panels.halves.reshape(-1, 3, 3), panels.half_vectors.reshape(-1, 3)
    seen = np.abs(vectors @ RAY) > 1e-12 * np.linalg.norm(vectors, axis=1)
    triangles, vectors = triangles[seen], vectors[seen]
    shadows = shapely.STRtree(shapely.polygons(triangles @ ACROSS_RAY))
    ahead, behind = np.zeros((2, len(points)), dtype=int)
    for start in range(0, len(points), RAYS_AT_ONCE):
        ray, hit = shadows.query(shapely.points(points[start : start + RAYS_AT_ONCE] @ ACROSS_RAY), "intersects")
        ray += start
        leaving = np.sign(vectors[hit] @ RAY).astype(int)
        forward = np.sum((triangles[hit, 0] - points[ray]) * vectors[hit], axis=1) * leaving > 0
        np.add.at(ahead, ray[forward], leaving[forward])
        np.subtract.at(behind, ray[~forward], leaving[~forward])
    return ahead.reshape(2, -1), behind.reshape(2, -1)


def _cavities(panels: Panels, patch: Integers) -> Booleans:
    """The patches that face a space which the sea cannot reach: a tank, or the inner skin of an open boat.

    Gauss' theorem gives such a patch the same negative volume along each axis. A moonpool's wall has none along z.
    """
    points = panels.halves.mean(axis=2) - np.r_[panels.vertices[:, :2].mean(axis=0), 0]
    flux = np.sum(points * panels.half_vectors, axis=1)
    volumes = np.array([np.bincount(patch, along) for along in flux.T])
    return np.asarray(np.ptp(volumes, axis=0) < -_SAME_VOLUME * volumes.max(axis=0))[patch]


def oriented(panels: Panels) -> tuple[Panels, list[Notice]]:
    """Turn every normal into the water, and remove what is inside the hull: lids below the surface, decks, tanks.

    Rays from both faces of some panels of each patch vote on which face is wet.
    """
    patch, facing = patches(panels)
    by_patch = np.argsort(patch, kind="stable")
    sizes = np.bincount(patch)[patch[by_patch]]
    voters = by_patch[np.arange(len(panels)) % (sizes // _VOTERS_PER_PATCH + 1) == 0]
    inside, opposite = (winding % 2 for winding in _windings(panels, voters))
    weights = panels.areas[voters] * np.all(inside == opposite, axis=0)

    def tally(votes: Floats) -> Floats:
        return np.bincount(patch[voters], votes * weights, patch.max() + 1)[patch]

    outward = tally(facing[voters] * (inside[1] - inside[0]))
    as_given = np.bincount(patch, facing * panels.areas)[patch]
    inward = np.where(outward != 0, outward, as_given) * facing < 0
    panels = panels.flipped(inward)
    sloping = np.bincount(patch, np.abs(panels.normals[:, 2]) < 1 - 1e-6)[patch] > 0
    internal = (~sloping & (tally(np.where(inside.all(axis=0), 1, -1)) > 0)) | _cavities(panels, patch)
    internal &= ~internal.all()
    notices = [
        *counted(
            "inward_normals", np.sum(inward & ~internal), "Normals that pointed into the hull were reversed ({})."
        ),
        *counted(
            "internal_panels", np.sum(internal), "Panels inside the hull, such as a lid or a tank, were removed ({})."
        ),
    ]
    return panels.take(~internal), notices


def overlap_notices(panels: Panels) -> list[Notice]:
    """Tell of separate parts that run into each other, or refuse them: what is buried would count as wetted."""
    if np.ptp(patches(panels)[0]) == 0:
        return []
    chosen = np.arange(0, len(panels), len(panels) // _PANELS_TRIED_FOR_OVERLAP + 1)
    ahead, behind = _windings(panels, chosen)
    buried = chosen[np.all(ahead == behind, axis=0) & ((ahead[0] != 0) | (ahead[1] != 1))]
    share = panels.areas[buried].sum() / panels.areas[chosen].sum()
    if share < OVERLAP_NOTICED:
        return []
    message = (
        f"parts of the mesh overlap: about {100 * share:.2g} % of its area is buried in another part or lies on it, as "
        f"near {place(panels.centers[buried[0]])}. Join the parts into one surface (a Boolean union)."
    )
    if share > OVERLAP_REFUSED:
        raise InputError(message)
    return [Notice("overlapping_parts", f"P{message[1:]} Until then, displacement and forces are less accurate.")]
