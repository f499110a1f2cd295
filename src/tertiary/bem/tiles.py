"""The boundary-element matrices in pieces, so that they are never held whole in double precision.

The Green function is reciprocal, so in deep water one evaluation serves both directions of a distant pair of panels.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from tertiary.arrays import Complexes, Floats
from tertiary.bem.green import GreenFunction

WIDTH = 64
_NEAR = 7.01  # radii; beyond 7, Capytaine takes a panel for a point source


@dataclass(frozen=True)
class Tile:
    """Capytaine's S and K, shaped (sources, blocks, receivers). The sources are in the first block."""

    sources: slice
    receivers: slice
    potential: Complexes
    velocity: Complexes


def tiles(green: GreenFunction, blocks: int) -> Iterator[Tile]:
    """Every entry once. The panels are `blocks` mirror images, and it is quickest if neighbours follow each other."""
    panels = green.panels
    centers, normals = (array.reshape(blocks, -1, 3) for array in (panels.centers, panels.normals))
    size = centers.shape[1]
    for start in range(0, size, WIDTH):
        end = min(start + WIDTH, size)
        strip, onward, rest, count = slice(start, end), slice(start, size), slice(end, size), end - start
        potential, gradient = green.field(strip, centers[:, onward], normals[:, onward])
        yield Tile(strip, onward, potential, np.einsum("sbrd,brd->sbr", gradient, normals[:, onward].astype("f4")))
        if end == size:
            return

        if math.isinf(green.water_depth):
            distance = cdist(centers[0, strip], centers[:, rest].reshape(-1, 3)).reshape(count, blocks, -1)
            back = _reversed(green, strip, rest, distance, potential[:, :, count:], gradient[:, :, count:])
            reach = _NEAR * np.maximum(panels.radii[strip, None], panels.radii[rest])
            direct = np.flatnonzero(np.any(distance.min(axis=1) < reach, axis=0))
        else:
            back, direct = np.empty((2, size - end, blocks, count), np.complex64), np.arange(size - end)
        if len(direct):
            back[0, direct], back[1, direct] = green.influence(end + direct, centers[:, strip], normals[:, strip])
        yield Tile(rest, strip, *back)


def _reversed(
    green: GreenFunction, strip: slice, rest: slice, distance: Floats, potential: Complexes, gradient: Complexes
) -> Complexes:
    """S and K on `strip` of point sources at `rest`, from the potential (m) and its gradient the other way round.

    In deep water G = −1/(4π|x − ξ|) + g(horizontal distance, z + ζ). So ∇_ξ G is ∇_x G with its horizontal part
    reversed, less twice the vertical slope of the first term.
    """
    panels = green.panels
    heights, areas, normals = panels.centers[:, 2], panels.areas, panels.normals[strip]
    velocity = np.einsum("sbrd,sd->sbr", gradient, (normals * (-1, -1, 1)).astype("f4"))
    rise = (normals[:, 2] * areas[strip])[:, None] * (heights[rest] - heights[strip, None])
    with np.errstate(divide="ignore", invalid="ignore"):  # panels that coincide are near, and are not taken from here
        velocity.real -= rise[:, None] / (2 * np.pi * distance * distance * distance)
    shares = (areas[rest] / areas[strip, None]).astype("f4")[:, None]
    return np.stack([(potential * shares).T, (velocity * shares).T])
