"""Finding a mesh's vertical planes of symmetry."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from tertiary.hull.cutting import clip
from tertiary.hull.panels import Mirror, Panels
from tertiary.hull.topology import diameter

# Over the hull's size: how far a corner may be from its partner's image.
TOLERANCE = 2e-5


def _is_own_image(panels: Panels, mirror: Mirror, tolerance: float) -> bool:
    middles = (panels.corners.min(axis=1) + panels.corners.max(axis=1)) / 2
    _, partners = KDTree(middles).query(mirror.reflect(middles), k=2, distance_upper_bound=2 * tolerance)
    if np.any(partners[:, 0] == len(panels)):
        return False
    images = mirror.reflect(panels.corners)
    matched = np.zeros(len(panels), dtype=bool)
    # The two triangles of a rectangle have the same middle.
    for partner in partners.T % len(panels):
        distances = np.abs(images[:, :, None] - panels.corners[partner, None]).max(axis=3)
        matched |= np.maximum(distances.min(axis=1), distances.min(axis=2)).max(axis=1) <= tolerance
    return bool(matched.all())


def _half(panels: Panels, mirror: Mirror, tolerance: float, may_cut: bool) -> Panels | None:
    """The panels on the high side of the mirror, if the others are their images."""
    if len(panels) == 0:
        return panels
    if not _is_own_image(panels, mirror, tolerance):
        return None
    corners = panels.corners.copy()
    across = corners[..., mirror.axis]
    across[np.abs(across - mirror.position) <= tolerance] = mirror.position
    straddles = (across.min(axis=1) < mirror.position) & (across.max(axis=1) > mirror.position)
    half = Panels.from_corners(clip(corners, mirror.axis, mirror.position, 1)[0])
    flattened = np.all(across == mirror.position, axis=1)  # the faces of a very thin plate
    if (straddles.any() and not may_cut) or flattened.any() or not np.all(half.areas > 0):
        return None
    return half


def split_by_symmetry(meshes: Sequence[Panels], *, may_cut: bool) -> tuple[list[Panels], tuple[Mirror, ...]]:
    """The mirrors that all the meshes share, and the part of each on the high side of them.

    With `may_cut`, a panel that lies across a mirror is cut in two. Without, it rules that mirror out.
    """
    vertices = meshes[0].vertices
    tolerance = TOLERANCE * diameter(vertices)
    sectors, mirrors = list(meshes), []
    for axis in (0, 1):
        middle = float(vertices[:, axis].min() + vertices[:, axis].max()) / 2
        mirror = Mirror(axis, 0.0 if abs(middle) < tolerance / 4 else middle)
        halves = [half for mesh in sectors if (half := _half(mesh, mirror, tolerance, may_cut)) is not None]
        if len(halves) == len(sectors):
            sectors = halves
            mirrors.append(mirror)
    return sectors, tuple(mirrors)
