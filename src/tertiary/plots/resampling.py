"""A field between the nodes of its grid, for drawing only."""

import numpy as np
import shapely
from scipy import ndimage

from tertiary.arrays import Complexes, Floats
from tertiary.plots.outline import pairs

Window = tuple[float, float, float, float]

_PIXELS = 360
_SPARE_NODES = 4
_MIRROR_PASSES = 12


def resample(values: np.ndarray, along: Floats, across: Floats, rings: list[Complexes], window: Window) -> np.ndarray:
    """Cubic splines through `values` (along, across), at the pixels of `window` (left, right, bottom, top).

    A standing wave's fringes are only three or four nodes apart, so its complex elevation is what must be given here.
    """
    steps = np.array([along[1] - along[0], across[1] - across[0]])
    rows, columns = (
        np.flatnonzero((axis >= low - _SPARE_NODES * step) & (axis <= high + _SPARE_NODES * step))
        for axis, low, high, step in zip((along, across), window[::2], window[1::2], steps, strict=True)
    )
    corner = np.array([along[rows[0]], across[columns[0]]])
    values = _continued_into_hull(values[np.ix_(rows, columns)], corner, steps, rings)
    sizes = np.subtract(window[1::2], window[::2])
    shape = np.maximum(np.ceil(_PIXELS * sizes / sizes.max()).astype(int), values.shape)
    # The splines are a product of two axes' own, so each axis is one small matrix.
    weights = [
        _spline_weights((low + (np.arange(count) + 0.5) * size / count - start) / step, nodes)
        for low, size, count, start, step, nodes in zip(
            window[::2], sizes, shape, corner, steps, values.shape, strict=True
        )
    ]
    return weights[0] @ ndimage.spline_filter(values, output=values.dtype, mode="mirror") @ weights[1].T


def _spline_weights(places: Floats, nodes: int) -> Floats:
    """(places, nodes): the cubic B-splines, with the nodes mirrored at both ends."""
    near = np.floor(places).astype(int)[:, None] + np.arange(-1, 3)
    distance = np.abs(places[:, None] - near)
    weight = (np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6
    matrix = np.zeros((len(places), nodes))
    np.add.at(matrix, (np.arange(len(places))[:, None], nodes - 1 - np.abs(nodes - 1 - np.abs(near))), weight)
    return matrix


def _continued_into_hull(values: np.ndarray, corner: Floats, steps: Floats, rings: list[Complexes]) -> np.ndarray:
    """Give each node in the hull the value at its mirror image, as at a wall, so that the splines reach the side."""
    dry = np.isnan(values)
    values = values.astype(np.result_type(values.dtype, float))
    if not dry.any():
        return values
    values = values[tuple(ndimage.distance_transform_edt(dry, return_distances=False, return_indices=True))]
    inside = corner + np.argwhere(dry) * steps
    outline = shapely.MultiLineString([pairs(ring) for ring in rings]).simplify(steps.min() / 100)
    nearest = shapely.get_coordinates(shapely.shortest_line(outline, shapely.points(inside)))[::2]
    images = ((2 * nearest - inside - corner) / steps).T
    for _ in range(_MIRROR_PASSES):
        values[dry] = ndimage.map_coordinates(values, images, mode="mirror")
    return values
