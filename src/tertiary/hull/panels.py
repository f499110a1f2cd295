"""Flat panels and their geometry."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Floats, Integers


def read_only(values: ArrayLike, dtype: type = float) -> Floats:
    """A copy that cannot be written to."""
    array: Floats = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


@dataclass(frozen=True)
class Mirror:
    """The vertical plane of symmetry x[axis] = position."""

    axis: int
    position: float

    def reflect(self, points: Floats) -> Floats:
        """The mirror images of points, whose last axis holds the coordinates."""
        images = np.array(points, dtype=float)
        images[..., self.axis] = 2 * self.position - images[..., self.axis]
        return images


@dataclass(frozen=True, eq=False)
class Panels:
    """Quadrilaterals, anticlockwise seen from the water. A triangle repeats its last vertex.

    Centres, normals, areas and radii follow Capytaine's definitions. Lengths are in metres.
    """

    vertices: Floats
    faces: Integers

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", read_only(np.reshape(self.vertices, (-1, 3))))
        object.__setattr__(self, "faces", read_only(np.reshape(self.faces, (-1, 4)), np.int64))

    def __reduce__(self) -> tuple[Any, ...]:
        return Panels, (self.vertices, self.faces)

    def __len__(self) -> int:
        return len(self.faces)

    def __repr__(self) -> str:
        return f"Panels({len(self)} faces)"

    @classmethod
    def from_corners(cls, corners: ArrayLike) -> "Panels":
        """Panels from their corners (F, 4, 3). Equal corners become one vertex, numbered in order of appearance."""
        points = np.reshape(np.asarray(corners, dtype=float), (-1, 3)) + 0.0  # no negative zeros
        keys = np.ascontiguousarray(points).view(np.dtype((np.void, 24))).ravel()
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        return cls(points[np.sort(first)], np.argsort(np.argsort(first))[inverse])

    @classmethod
    def join(cls, parts: Sequence["Panels"]) -> "Panels":
        """All the parts' panels, in order."""
        return cls.from_corners(np.concatenate([np.empty((0, 4, 3)), *(part.corners for part in parts)]))

    @cached_property
    def corners(self) -> Floats:
        """(F, 4, 3)"""
        return read_only(self.vertices[self.faces])

    @cached_property
    def is_triangle(self) -> Booleans:
        """(F,)"""
        return read_only(self.faces[:, 2] == self.faces[:, 3], bool)

    @cached_property
    def sides(self) -> Floats:
        """(F, 4) lengths of the sides, each from its corner to the next."""
        return read_only(np.linalg.norm(np.roll(self.corners, -1, axis=1) - self.corners, axis=2))

    @cached_property
    def halves(self) -> Floats:
        """(F, 2, 3, 3) corners of the two triangles on the first diagonal."""
        return read_only(self.corners[:, [[0, 1, 2], [0, 2, 3]]])

    @cached_property
    def half_vectors(self) -> Floats:
        """(F, 2, 3) area times normal of the two triangles."""
        first, second, third = np.moveaxis(self.halves, 2, 0)
        return read_only(np.cross(second - first, third - first) / 2)

    @cached_property
    def areas(self) -> Floats:
        """(F,)"""
        return read_only(np.linalg.norm(self.half_vectors, axis=2).sum(axis=1))

    @cached_property
    def centers(self) -> Floats:
        """(F, 3)"""
        weights = np.linalg.norm(self.half_vectors, axis=2) / self.areas[:, None]
        centers = np.einsum("fh,fhi->fi", weights, self.halves.mean(axis=2))
        # Round-off must not move a centre off its panel's plane, least of all a lid's above the free surface.
        return read_only(np.clip(centers, self.corners.min(axis=1), self.corners.max(axis=1)))

    @cached_property
    def normals(self) -> Floats:
        """(F, 3) unit normals, into the water."""
        vectors = self.half_vectors.sum(axis=1)
        return read_only(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))

    @cached_property
    def radii(self) -> Floats:
        """(F,) distance from the centre to the first corner."""
        return read_only(np.linalg.norm(self.corners[:, 0] - self.centers, axis=1))

    def take(self, which: Booleans | Integers) -> "Panels":
        """The chosen panels."""
        used, faces = np.unique(self.faces[which], return_inverse=True)
        return Panels(self.vertices[used], faces)

    def flipped(self, which: Booleans | bool = True) -> "Panels":
        """With the chosen normals reversed. The first corner and diagonal stay, and so centres and radii."""
        reverse = np.where(self.is_triangle[:, None], self.faces[:, [0, 2, 1, 1]], self.faces[:, [0, 3, 2, 1]])
        return Panels(self.vertices, np.where(np.reshape(which, (-1, 1)), reverse, self.faces))

    def with_images(self, mirrors: Sequence[Mirror]) -> "Panels":
        """2^m blocks: block b is these panels reflected in the mirrors whose bit is set in b."""
        whole = self
        for mirror in mirrors:
            whole = Panels.join([whole, Panels(mirror.reflect(whole.vertices), whole.faces).flipped()])
        return whole

    def to_capytaine(self) -> Any:
        """The same panels, in the same order, as a `capytaine.Mesh`."""
        import capytaine

        # Lists, because Capytaine may take an array's first column for vertex counts.
        faces = [face[:3] if face[2] == face[3] else face for face in self.faces.tolist()]
        return capytaine.Mesh(self.vertices, faces, auto_clean=False, auto_check=False)


NO_PANELS = Panels(np.empty((0, 3)), np.empty((0, 4)))


def grid_panels(points: Floats) -> Panels:
    """The cells of a grid of points (I, J, 3), with normals along the first direction crossed with the second."""
    return Panels.from_corners(np.stack([points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]], axis=2))


def parts_needed(ratio: ArrayLike) -> Integers:
    """The next whole number, at least 1. Round-off does not tip it, so that a scaled hull gets the same mesh."""
    return np.maximum(np.ceil(np.minimum(ratio, 1e9) * (1 - 1e-6)), 1).astype(np.int64)


def positions_in_groups(counts: Integers) -> tuple[Integers, Integers]:
    """For groups of the given sizes laid end to end: each item's group, and its place in that group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
