"""One frequency's response: everything an iteration needs, as a linear map of the normal velocity on the hull."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgWarning, hadamard, lu_factor, lu_solve
from scipy.spatial import KDTree

from tertiary.arrays import Complexes, Floats, Integers
from tertiary.bem.green import GreenFunction, felt_depth
from tertiary.bem.setup import Setup
from tertiary.bem.tiles import WIDTH, tiles
from tertiary.errors import InputError
from tertiary.hull import Hull, Panels
from tertiary.theory.dispersion import wavenumber


@dataclass(frozen=True, eq=False)
class Response:
    """Rows that multiply the normal velocity (m/s) of the scattered flow on each panel.

    It serves every wave direction.
    """

    strengths: Complexes
    """Strengths of the equivalent sources, m."""
    elevation: Complexes
    """The whole scattered elevation at the setup's points, m."""
    potential: Complexes
    """∫ φ nⱼ dS over the hull, for each of the setup's modes."""

    @classmethod
    def from_rows(cls, setup: Setup, rows: Complexes) -> "Response":
        sources = len(setup.sources.positions)
        return cls(*np.split(rows, [sources, sources + len(setup.points)]))


def _mirror_images(setup: Setup) -> tuple[Floats, Integers]:
    """The distinct images of the points, and for each block of panels, which image each point has."""
    images = setup.points[np.newaxis]
    for mirror in setup.hull.mirrors:
        images = np.concatenate([images, mirror.reflect(images)])
    flat = images.reshape(-1, 2)
    rounded = np.round(flat / setup.hull.waterline.diameter, 10) + 0.0
    _, first, which = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
    return np.pad(flat[first], [(0, 0), (0, 1)]), which.reshape(images.shape[:2])


def _arranged(hull: Hull, blocks: int) -> tuple[Panels, Integers]:
    """Hull and lid in blocks of mirror images, with neighbours together; and where a block has its wetted panels."""
    vertices = np.concatenate([hull.panels.vertices, hull.lid.vertices])
    parts = (hull.panels.faces, hull.lid.faces + len(hull.panels.vertices))
    faces = np.hstack([part.reshape(blocks, len(part) // blocks, 4) for part in parts])
    order = KDTree(vertices[faces[0]].mean(axis=1)).indices
    return Panels(vertices, faces[:, order].reshape(-1, 4)), np.argsort(order)[: len(hull.panels) // blocks]


def response_rows(setup: Setup, omega: float) -> Complexes:
    """Factorise the boundary-element matrix at `omega` and solve the adjoint problem of each output.

    The method is Capytaine's indirect one, lid included. With m mirrors the system splits into 2^m, one for each
    combination of even and odd, whatever the direction of the waves. Single precision leaves errors near 1e-6.
    """
    hull = setup.hull
    k = float(wavenumber(omega, setup.water_depth, setup.gravity))
    blocks = 2 ** len(hull.mirrors)
    signs = hadamard(blocks).astype(np.float32)
    panels, wetted = _arranged(hull, blocks)
    size = len(panels) // blocks
    green = GreenFunction(panels, k, felt_depth(hull, k, setup.water_depth))

    outputs = np.zeros((setup.response_shape[0], blocks, size), np.complex64)
    output = Response.from_rows(setup, outputs)
    strengths = setup.sources.strengths(panels.centers, panels.areas, omega, k, setup.water_depth)
    output.strengths[:] = strengths.reshape(-1, blocks, size)
    images, image_of = _mirror_images(setup)
    for start in range(0, size, 4 * WIDTH):
        columns = slice(start, min(start + 4 * WIDTH, size))
        potential, _ = green.influence(columns, images, np.zeros_like(images))
        output.elevation[:, :, columns] = 1j * omega / setup.gravity * potential[:, image_of].T

    weights = np.zeros((len(setup.modes), blocks, size), np.float32)
    weights[:, :, wetted] = (setup.modes * hull.panels.areas).reshape(len(weights), blocks, -1)
    # Block b acts on block a as block 0 acts on block a xor b.
    weights = np.stack([weights[:, np.arange(blocks) ^ b] for b in range(blocks)], axis=1)
    matrices = np.empty((blocks, size, size), np.complex64)  # each holds its system's transpose
    for tile in tiles(green, blocks):
        matrices[:, tile.sources, tile.receivers] = _combine(signs, tile.velocity).swapaxes(0, 1)
        # einsum, as BLAS's threads would spin against those of the Green function.
        for whole, part in ((output.potential.real, tile.potential.real), (output.potential.imag, tile.potential.imag)):
            whole[:, :, tile.sources] += np.einsum("mbar,sar->mbs", weights[..., tile.receivers], part.copy())

    outputs = _combine(signs, outputs)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LinAlgWarning)  # a singular matrix is reported below, in the user's terms
        for block in range(blocks):
            factors = lu_factor(matrices[block].T, overwrite_a=True, check_finite=False)
            outputs[:, block] = lu_solve(factors, outputs[:, block].T, trans=1, check_finite=False).T
    rows = _combine(signs / blocks, outputs[:, :, wetted]).reshape(setup.response_shape)
    if not np.isfinite(rows).all():
        raise InputError(
            f"{hull.name}: the boundary-element system at {omega / (2 * np.pi):.4g} Hz has no solution. "
            "Look for panels that overlap or cross each other."
        )
    return rows


def _combine(signs: Floats, parts: Complexes) -> Complexes:
    """Sums and differences over the middle axis, between blocks of panels and classes of symmetry."""
    if len(signs) == 1:
        return parts
    return (signs @ np.ascontiguousarray(parts).view(np.float32)).view(np.complex64)


def peak_bytes(setup: Setup) -> int:
    """The memory that `response_rows` needs."""
    hull = setup.hull
    panels = len(hull.panels) + len(hull.lid)
    fit = 64 * len(setup.sources.checks) * panels
    return (
        max(fit, 8 * panels**2 // 2 ** len(hull.mirrors) + 400 * WIDTH * panels) + 40 * setup.response_shape[0] * panels
    )
