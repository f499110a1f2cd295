"""Cutting panels by a plane. Everything here works on corners (F, 4, 3)."""

import numpy as np

from tertiary.arrays import Floats, Integers


def rolled(corners: Floats, first: Integers) -> Floats:
    """The same panels, each starting from its corner number `first`."""
    order = (np.arange(4) + np.reshape(first, (-1, 1))) % 4
    return corners[np.arange(len(corners))[:, None], order]


def tidy_triangles(corners: Floats) -> Floats:
    """The same panels, with the repeated corner of each triangle last."""
    repeats = np.all(corners == np.roll(corners, -1, axis=1), axis=2)
    return rolled(corners, np.where(repeats.any(axis=1) & ~repeats[:, 2], repeats.argmax(axis=1) + 2, 0))


def clip(corners: Floats, axis: int, level: float, side: int) -> tuple[Floats, Integers]:
    """The parts of the panels where side * (x[axis] - level) > 0, and the panel that each came from.

    Panels in the plane go. The pieces do not depend on how the corners are numbered, so symmetry survives.
    """
    heights = side * (corners[..., axis] - level)
    reaches = heights.max(axis=1) > 0
    crosses = reaches & (heights.min(axis=1) < 0)
    whole = np.flatnonzero(reaches & ~crosses)
    pieces, origins = [], whole.tolist()
    for index in np.flatnonzero(crosses).tolist():
        for piece in _cut(corners[index].tolist(), heights[index].tolist(), axis, level):
            pieces.append(piece + piece[-1:] * (4 - len(piece)))
            origins.append(index)
    order = np.argsort(origins, kind="stable")
    return np.concatenate([corners[whole], np.reshape(pieces, (-1, 4, 3))])[order], np.array(origins, dtype=int)[order]


def _cut(points: list[list[float]], heights: list[float], axis: int, level: float) -> list[list[list[float]]]:
    count = 3 if points[2] == points[3] else 4
    outline, kept = [], []
    for here in range(count):
        there = (here + 1) % count
        if heights[here] >= 0:
            outline.append(points[here])
            kept.append(heights[here] > 0)
        if heights[here] * heights[there] < 0:
            # Always from the kept end, so that the two panels on this side get the very same point.
            start, end = (here, there) if heights[here] > 0 else (there, here)
            share = heights[start] / (heights[start] - heights[end])
            crossing = [a + share * (b - a) for a, b in zip(points[start], points[end], strict=True)]
            crossing[axis] = level
            outline.append(crossing)
            kept.append(False)
    if len(outline) <= 4:
        return [outline]
    start = next(index for index in range(len(kept)) if not kept[index] and kept[(index + 1) % len(kept)])
    outline, kept = outline[start:] + outline[:start], kept[start:] + kept[:start]
    if kept[1:4] == [True, True, True]:
        return [[outline[0], outline[1], outline[3], outline[4]], outline[1:4]]
    return [outline[:4], [*outline[3:], outline[0]]]
