"""Mirror images of points and directions, in the order of the hull's blocks."""

from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Floats
from tertiary.hull.panels import Mirror


def images_of(points: Floats, mirrors: Sequence[Mirror]) -> Floats:
    """With a first axis for the blocks."""
    images = points[np.newaxis]
    for mirror in mirrors:
        images = np.concatenate([images, mirror.reflect(images)])
    return images


def directions_of(vectors: Floats, mirrors: Sequence[Mirror]) -> Floats:
    return images_of(vectors, [Mirror(mirror.axis, 0.0) for mirror in mirrors])
