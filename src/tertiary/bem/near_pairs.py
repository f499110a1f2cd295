"""The Rankine part of the Green function where a panel is too near to be a point. It holds for every frequency."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from tertiary.arrays import Floats, Integers
from tertiary.bem.green import NEAR_RADII, rankine
from tertiary.hull import Panels

_STRIP = 32


@dataclass(frozen=True, eq=False)
class NearPairs:
    """Sources and receivers, with a sparse matrix of their near pairs. In single precision, for `loops.influence`."""

    sources: Floats
    """(S, 4) centres and areas."""
    receivers: Floats
    """(6, R) points and normals."""
    starts: Integers
    """(S + 1,) where each source's pairs begin."""
    indices: Integers
    """The receiver of each pair."""
    values: Floats
    """(pairs, 2) what stands for 1/r + 1/r₁ + 1/r₂ and its normal derivative: their means over the panel."""

    @classmethod
    def between(cls, panels: Panels, count: int, points: Floats, normals: Floats, depth: float) -> "NearPairs":
        """From the first `count` panels to `points`. It is quickest if neighbouring panels follow each other."""
        counts, indices, values = [np.zeros(1, np.int64)], [], []
        for start in range(0, count, _STRIP):
            strip = slice(start, min(start + _STRIP, count))
            centers, reach = panels.centers[strip], 1.001 * NEAR_RADII * panels.radii[strip, None]
            middle = centers.mean(axis=0, keepdims=True)
            around = np.flatnonzero(cdist(middle, points)[0] < (cdist(centers, middle) + reach).max())
            near = cdist(centers, points[around]) < reach  # no image is nearer than the source itself
            used = near.any(axis=0)
            around, near = around[used], near[:, used]
            counts.append(near.sum(axis=1))
            if len(around):
                indices.append(around[np.nonzero(near)[1]].astype(np.uint32))
                values.append(_means(panels, strip, points[around], normals[around], depth)[:, near].T.astype("f4"))
        return cls(
            np.column_stack([panels.centers[:count], panels.areas[:count]]).astype(np.float32),
            np.vstack([points.T, normals.T]).astype(np.float32, order="C"),
            np.cumsum(np.concatenate(counts)),
            np.concatenate([np.empty(0, np.uint32), *indices]),
            np.ascontiguousarray(np.concatenate([np.empty((0, 2), np.float32), *values])),
        )


def _means(panels: Panels, strip: slice, points: Floats, normals: Floats, depth: float) -> Floats:
    """(2, sources, points). An image of the source acts on a point as the source acts on the point's image."""

    def moved(sign: int, shift: float) -> tuple[Floats, Floats]:
        return points * [1, 1, sign] + [0, 0, shift], normals * [1, 1, sign]

    def mean(places: Floats, directions: Floats) -> Floats:
        return rankine(panels, strip, places, directions) * (-4 * np.pi / panels.areas[strip, None])

    total = mean(points, normals) + mean(*moved(-1, 0))
    if math.isinf(depth):
        return total
    total += mean(*moved(-1, -2 * depth))
    # The tables hold the next images as points. Where panels are large beside the depth, that needs putting right.
    centers, reach = panels.centers[strip], NEAR_RADII * panels.radii[strip, None]
    for sign, shift in ((1, 2), (1, -2), (-1, -4), (-1, 2)):
        places, directions = moved(sign, shift * depth)
        distance = cdist(centers, places)
        if (distance < reach).any():
            along = np.sum(places * directions, axis=1) - centers @ directions.T
            total += mean(places, directions) - [1 / distance, -along / distance**3]
    return total
