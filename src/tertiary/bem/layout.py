"""A setup's panels and points as the solve takes them, with all that holds for every frequency."""

import threading
from dataclasses import dataclass

import numpy as np
from scipy.linalg import hadamard
from scipy.spatial import KDTree

from tertiary.arrays import Floats, Integers
from tertiary.bem.near_pairs import NearPairs
from tertiary.bem.setup import Setup
from tertiary.hull import Hull, Panels

_KEPT = 3  # layouts in a process
_ON_THE_SURFACE = 1e-8  # m, as in Capytaine
_RING = 16  # radii of the hull


@dataclass(frozen=True, eq=False)
class Ring:
    """Images of the setup's points that lie about as far from the hull, and so share tables."""

    members: Integers
    pairs: NearPairs
    nearest: float
    farthest: float
    """Bounds on their horizontal distance from any panel, m."""


@dataclass(frozen=True, eq=False)
class PanelLayout:
    """Coordinates are about the middle of the hull, through which its mirrors pass."""

    panels: Panels
    """Hull and lid in blocks of mirror images, with neighbours together and each block's lid last."""
    origin: Floats
    radius: float
    """Of the circle that holds the panels, m."""
    signs: Floats
    """(classes, blocks) of each block in each class of symmetry."""
    wetted: Integers
    """Where a block has the hull's panels, in their order."""
    lid: Integers
    """Where it has the lid's."""
    surface: Integers
    """Where a block has panels on z = 0."""
    weights: Floats
    """(classes, modes, size) normal displacement times area."""
    pairs: NearPairs
    points: Floats
    image_of: Integers
    """(blocks, points) which of the distinct images a point has in each block."""
    rings: tuple[Ring, ...]

    @property
    def size(self) -> int:
        """Panels in a block."""
        return len(self.panels) // len(self.signs)


_kept: dict[str, PanelLayout] = {}
_one_at_a_time = threading.Lock()


def layout_of(setup: Setup) -> PanelLayout:
    """The last few are kept, by content: a worker gets a new copy of the setup with every frequency."""
    with _one_at_a_time:
        layout = _kept.pop(setup.digest, None) or _lay_out(setup)
        _kept[setup.digest] = layout
        for digest in list(_kept)[:-_KEPT]:
            del _kept[digest]
        return layout


def _arranged(hull: Hull, blocks: int, origin: Floats) -> tuple[Panels, Integers]:
    """The layout's panels, and where in a block each panel of the hull's and then of the lid's first block is."""
    vertices = np.concatenate([hull.panels.vertices, hull.lid.vertices]) - origin
    vertices[len(hull.panels.vertices) :, 2] *= np.abs(hull.lid.vertices[:, 2]) > _ON_THE_SURFACE
    parts = (hull.panels.faces, hull.lid.faces + len(hull.panels.vertices))
    faces = np.hstack([part.reshape(blocks, len(part) // blocks, 4) for part in parts])
    order, wetted = KDTree(vertices[faces[0]].mean(axis=1)).indices, len(hull.panels) // blocks
    order = order[np.argsort(order >= wetted, kind="stable")]
    return Panels(vertices, faces[:, order].reshape(-1, 4)), np.argsort(order)


def _mirror_images(setup: Setup) -> tuple[Floats, Integers]:
    images = setup.points[np.newaxis]
    for mirror in setup.hull.mirrors:
        images = np.concatenate([images, mirror.reflect(images)])
    flat = images.reshape(-1, 2)
    rounded = np.round(flat / setup.hull.waterline.diameter, 10) + 0.0
    _, first, which = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
    return np.pad(flat[first], [(0, 0), (0, 1)]), which.reshape(images.shape[:2])


def _lay_out(setup: Setup) -> PanelLayout:
    hull, depth, origin = setup.hull, setup.water_depth, setup.center.copy()
    for mirror in hull.mirrors:
        origin[mirror.axis] = mirror.position
    blocks = 2 ** len(hull.mirrors)
    signs = hadamard(blocks).astype(np.float32)
    panels, places = _arranged(hull, blocks, origin)
    wetted, lid = np.split(places, [len(hull.panels) // blocks])
    size, radius = len(panels) // blocks, float(np.hypot(*panels.vertices[:, :2].T).max())
    weights = np.zeros((blocks, len(setup.modes), size), np.float32)
    by_block = (setup.modes * hull.panels.areas).reshape(len(setup.modes), blocks, -1)
    weights[:, :, wetted] = np.einsum("cb,mbs->cms", signs, by_block)

    images, image_of = _mirror_images(setup)
    images -= origin
    away = np.hypot(*images[:, :2].T)
    ring_of, rings = away // (_RING * radius), []
    for ring in np.unique(ring_of):
        members = np.flatnonzero(ring_of == ring)
        pairs = NearPairs.between(panels, size, images[members], np.zeros((len(members), 3)), depth)
        rings.append(Ring(members, pairs, max(away[members].min() - radius, 0), away[members].max() + radius))
    return PanelLayout(
        panels=panels,
        origin=origin,
        radius=radius,
        signs=signs,
        wetted=wetted,
        lid=lid,
        surface=np.flatnonzero(panels.centers[:size, 2] == 0),
        weights=weights,
        pairs=NearPairs.between(panels, size, panels.centers, panels.normals, depth),
        points=setup.points - origin[:2],
        image_of=image_of,
        rings=tuple(rings),
    )
