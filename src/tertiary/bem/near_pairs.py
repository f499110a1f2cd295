"""The Rankine part of the Green function where a panel is too near to be a point. It holds for every frequency."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.hull import Panels
from tertiary.threads import for_each

_STRIP = 128  # sources in a call of the compiled loop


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
        """From the first `count` panels to `points`."""
        from tertiary.bem.panel_integrals import count_near, integrate_near

        receivers = np.ascontiguousarray(np.vstack([points.T, normals.T]), float)
        centers, radii, areas = (np.array(each[:count]) for each in (panels.centers, panels.radii, panels.areas))
        starts = np.zeros(count + 1, np.int64)
        count_near(centers, radii, receivers, starts[1:])
        starts = np.cumsum(starts)
        indices, values = np.empty(starts[-1], np.uint32), np.empty((starts[-1], 2), np.float32)
        shapes, images = (centers, radii, areas, *_flattened(panels, count)), _images(depth)

        def integrate(start: int) -> None:
            strip = [each[start : start + _STRIP] for each in shapes]
            integrate_near(*strip, receivers, images, starts[start:], indices, values)  # type: ignore[call-arg]

        for_each(integrate, range(0, count, _STRIP))
        sources = np.column_stack([centers, areas]).astype(np.float32)
        return cls(sources, receivers.astype(np.float32), starts, indices, values)

    @classmethod
    def of_point_sources(cls, sources: Floats, points: Floats, normals: Floats) -> "NearPairs":
        """Unit sources at the places (S, 3). No pair is near."""
        return cls(
            np.column_stack([sources, np.ones(len(sources))]).astype(np.float32),
            np.ascontiguousarray(np.vstack([points.T, normals.T]), np.float32),
            np.zeros(len(sources) + 1, np.int64),
            np.empty(0, np.uint32),
            np.empty((0, 2), np.float32),
        )


def _images(depth: float) -> Floats:
    """The source and its images, as `integrate_near` takes them."""
    images: list[tuple[float, float, float]] = [(1, 0, 0), (-1, 0, 0)]
    if math.isfinite(depth):
        images.append((-1, -2 * depth, 0))
        # The tables hold the next images as points. Where panels are large beside the depth, that needs putting right.
        images += [(sign, depths * depth, 1) for sign, depths in ((1, 2), (1, -2), (-1, -4), (-1, 2))]
    return np.array(images, float)


def _flattened(panels: Panels, count: int) -> tuple[Floats, Floats]:
    """Each panel's own axes (S, 3, 3), whose last is its normal, and its outline (S, 4, 5) in them."""
    corners, normals = panels.corners[:count] - panels.centers[:count, None], panels.normals[:count]
    diagonal = corners[:, 2] - corners[:, 0]
    across = np.cross(normals, diagonal)
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    axes = np.stack([np.cross(across, normals), across, normals], axis=1)
    flat = corners @ axes[:, :2].swapaxes(1, 2)
    sides = np.roll(flat, -1, axis=1) - flat
    lengths = np.linalg.norm(sides, axis=2, keepdims=True)
    outward = sides[..., ::-1] * [1, -1] / np.where(lengths > 0, lengths, 1)
    return axes, np.concatenate([flat, outward, lengths], axis=2)
