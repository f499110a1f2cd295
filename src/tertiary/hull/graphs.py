"""Near neighbours and connected components. Importing SciPy's takes longer than preparing a usual mesh."""

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.hull.panels import positions_in_groups

# A direction that no regular mesh lines up with.
SWEEP = np.array([0.7390851332, 0.5671432904, 0.3183098862])
# Above this many pairs, a tree is worth its import, and bounds the memory.
MOST_CANDIDATES = 500_000


def neighbours(points: Floats, targets: Floats, count: int, reach: float) -> tuple[Floats, Integers]:
    """Distances and numbers (T, count) of the points within `reach` of each target, nearest first.

    Where there are too few, the distance is infinite and the number is `len(points)`.
    """
    direction = SWEEP[: points.shape[1]] / np.linalg.norm(SWEEP[: points.shape[1]])
    order = np.argsort(points @ direction, kind="stable")
    first, last = np.searchsorted((points @ direction)[order], targets @ direction + [[-reach], [reach]])
    if np.sum(last - first) > MOST_CANDIDATES:
        from scipy.spatial import KDTree

        distances, numbers = KDTree(points).query(targets, k=range(1, count + 1), distance_upper_bound=reach)
        return distances, numbers
    target, place = positions_in_groups(last - first)
    point = order[first[target] + place]
    distance = np.linalg.norm(points[point] - targets[target], axis=1)
    ranked = np.lexsort((distance, target))
    kept = (place < count) & (distance[ranked] < reach)
    distances, numbers = np.full((len(targets), count), np.inf), np.full((len(targets), count), len(points))
    distances[target[kept], place[kept]] = distance[ranked[kept]]
    numbers[target[kept], place[kept]] = point[ranked[kept]]
    return distances, numbers


def components(count: int, first: Integers, second: Integers) -> Integers:
    """For each of `count` items, the lowest item that the pairs (first, second) link it to."""
    labels = np.arange(count)
    while (apart := labels[first] != labels[second]).any():
        first, second = labels[first[apart]], labels[second[apart]]
        np.minimum.at(labels, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(labels[labels], labels):
            labels = labels[labels]
    return labels
