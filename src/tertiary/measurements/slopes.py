"""Elevation from measured slopes."""

import numpy as np
from numpy.typing import ArrayLike

from tertiary import checks
from tertiary.arrays import Floats
from tertiary.errors import InputError


def elevation_from_slopes(slope_x: ArrayLike, slope_y: ArrayLike, dx: float, dy: float) -> Floats:
    """The surface that best fits noisy slopes.

    Noise makes the integral of the slopes depend on the path. Kimmoun, Branger and Kharif correct the slopes again and
    again until it no longer does. This finds the smallest such correction at once, by least squares and a cosine
    transform.

    Parameters
    ----------
    slope_x, slope_y
        ∂η/∂x and ∂η/∂y. The last two axes are (y, x), as in an image; any before them count frames.
    dx, dy
        The steps of the grid.

    Returns
    -------
    ndarray
        The elevation, of mean zero and in the unit of `dx` and `dy`.

    References
    ----------
    Kimmoun, Branger and Kharif (1999), On short-crested waves: experimental and analytical investigations, section 3.4.
    """
    from scipy.fft import dctn, idctn

    slope_x, slope_y = checks.finite("slope_x", slope_x), checks.finite("slope_y", slope_y)
    if slope_x.shape != slope_y.shape or slope_x.ndim < 2 or min(slope_x.shape[-2:]) < 3:
        raise InputError(
            f"The slopes must have one shape, (..., y, x), of at least 3 by 3, not {slope_x.shape} and {slope_y.shape}."
        )
    # The least-squares surface solves ∇²η = ∇·slope, with no flux through the edges.
    divergence = np.zeros_like(slope_x)
    eigenvalues = []
    for slope, step, axis in [(slope_x, checks.positive("dx", dx), -1), (slope_y, checks.positive("dy", dy), -2)]:
        slope = np.moveaxis(slope, axis, -1)
        # The trapezoidal rule alone loses 3 % of a wave of ten pixels; its end correction wins that back.
        between = (slope[..., 1:] + slope[..., :-1]) / 2 - np.diff(np.gradient(slope, axis=-1, edge_order=2)) / 12
        divergence += np.moveaxis(np.diff(between, prepend=0, append=0), -1, axis) / step
        # On N points, the second difference of the cosine mode m is −(2 sin(πm / 2N) / step)² times that mode.
        half_angles = np.pi / 2 * np.arange(slope.shape[-1]) / slope.shape[-1]
        eigenvalues.append(-((2 * np.sin(half_angles) / step) ** 2))
    laplacian = eigenvalues[0] + eigenvalues[1][:, None]
    laplacian[0, 0] = np.inf  # slopes say nothing of the mean level
    return idctn(dctn(divergence, axes=(-2, -1)) / laplacian, axes=(-2, -1))
