"""One frequency's response: everything an iteration needs, as a linear map of the normal velocity on the hull."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgWarning, hadamard, lu_factor, lu_solve

from tertiary._arrays import Complexes, Floats, Integers
from tertiary.bem.green import felt_depth, influence
from tertiary.bem.setup import Setup
from tertiary.errors import InputError
from tertiary.hull import Panels
from tertiary.theory.dispersion import wavenumber

_ENTRIES_AT_ONCE = 1 << 21  # of Capytaine's double-precision matrices, which are never held whole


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
    return flat[first], which.reshape(images.shape[:2])


def response_rows(setup: Setup, omega: float) -> Complexes:
    """Factorise the boundary-element matrix at `omega` and solve the adjoint problem of each output.

    The method is Capytaine's indirect one, lid included. With m mirrors the system splits into 2^m, one for each
    combination of even and odd, whatever the direction of the waves. Single precision leaves errors near 1e-6.
    """
    hull = setup.hull
    k = float(wavenumber(omega, setup.water_depth, setup.gravity))
    depth = felt_depth(hull, k, setup.water_depth)
    blocks = 2 ** len(hull.mirrors)
    signs = hadamard(blocks).astype(np.float32)
    wetted, covered = len(hull.panels) // blocks, len(hull.lid) // blocks
    size = wetted + covered
    order = np.hstack(
        [
            np.arange(len(hull.panels)).reshape(blocks, -1),
            len(hull.panels) + np.arange(len(hull.lid)).reshape(blocks, covered),
        ]
    )
    panels = Panels(
        np.concatenate([hull.panels.vertices, hull.lid.vertices]),
        np.concatenate([hull.panels.faces, hull.lid.faces + len(hull.panels.vertices)])[order.ravel()],
    )

    images, image_of = _mirror_images(setup)
    receivers = np.concatenate([panels.centers, np.pad(images, [(0, 0), (0, 1)])])
    normals = np.pad(panels.normals, [(0, len(images)), (0, 0)])
    weights = np.pad((setup.modes * hull.panels.areas).reshape(-1, blocks, wetted), [(0, 0), (0, 0), (0, covered)])
    # Block b acts on block a as block 0 acts on block a xor b.
    weights = np.stack([weights[:, np.arange(blocks) ^ b].reshape(len(weights), -1) for b in range(blocks)])

    outputs = np.empty((setup.response_shape[0], blocks, size), np.complex64)
    output = Response.from_rows(setup, outputs)
    strengths = setup.sources.strengths(panels.centers, panels.areas, omega, k, setup.water_depth)
    output.strengths[:] = strengths.reshape(-1, blocks, size)
    matrices = np.empty((blocks, size, size), np.complex64)  # each holds its system's transpose
    width = max(1, _ENTRIES_AT_ONCE // len(receivers))
    for start in range(0, size, width):
        columns = slice(start, min(start + width, size))
        points, facing = (np.roll(array, -start, axis=0) for array in (receivers, normals))
        potential, velocity = influence(points, facing, panels.take(np.arange(size)[columns]), k, depth)
        potential, velocity = (np.roll(array.T.astype(np.complex64), start, axis=1) for array in (potential, velocity))
        matrices[:, columns] = _combine(signs, velocity[:, : len(panels)].reshape(-1, blocks, size)).swapaxes(0, 1)
        output.elevation[:, :, columns] = 1j * omega / setup.gravity * potential[:, len(panels) + image_of].T
        output.potential[:, :, columns] = np.einsum(
            "bmi,ci->mbc", weights.astype(np.float32), potential[:, : len(panels)]
        )

    outputs = _combine(signs, outputs)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", LinAlgWarning)  # a singular matrix is reported below, in the user's terms
        for block in range(blocks):
            factors = lu_factor(matrices[block].T, overwrite_a=True, check_finite=False)
            outputs[:, block] = lu_solve(factors, outputs[:, block].T, trans=1, check_finite=False).T
    rows = _combine(signs / blocks, outputs[:, :, :wetted]).reshape(setup.response_shape)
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
        max(fit, 8 * panels**2 // 2 ** len(hull.mirrors) + 96 * _ENTRIES_AT_ONCE)
        + 40 * setup.response_shape[0] * panels
    )
