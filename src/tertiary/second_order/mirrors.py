"""Mirror images of points and directions, in the order of the hull's blocks."""

from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.hull.panels import Mirror


def images_of(points: Floats, mirrors: Sequence[Mirror]) -> Floats:
    """With a first axis for the blocks."""
    images = points[np.newaxis]
    for mirror in mirrors:
        images = np.concatenate([images, mirror.reflect(images)])
    return images


def directions_of(vectors: Floats, mirrors: Sequence[Mirror]) -> Floats:
    return images_of(vectors, [Mirror(mirror.axis, 0.0) for mirror in mirrors])


def folded(points: Floats, mirrors: Sequence[Mirror], tolerance: float) -> tuple[Floats, Integers, Integers]:
    """Distinct places in the first block; and for each of the points, its block and its place among them."""
    points, blocks = points.copy(), np.zeros(len(points), np.int64)
    for bit, mirror in enumerate(mirrors):
        beyond = points[:, mirror.axis] < mirror.position
        points[beyond] = mirror.reflect(points[beyond])
        blocks += beyond << bit
    _, first, places = np.unique(np.round(points / tolerance), axis=0, return_index=True, return_inverse=True)
    return points[first], blocks, places.ravel()
