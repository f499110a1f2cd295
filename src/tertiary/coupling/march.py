"""The parabolic equations of the envelopes, marched along the waves."""

import numpy as np
from scipy.fft import dct, idct

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Grid


def march(
    grid: Grid, wavenumber: Floats, incident: Floats, forcing: Floats, start: Complexes | None = None
) -> Complexes:
    """Solve ∂aₙ/∂x = (i/2kₙ) ∂²aₙ/∂y² + i (forcingₙ + Σₘ incident[m, n] (|aₘ|² − 1)) aₙ between no-flow walls.

    Strang splitting: half a phase turn, diffraction of the cosine modes, half a turn. Both parts conserve ∫|a|² dy.
    `forcing` (nx, ny, N) and `incident` (N, N) are in rad/m; `start` (ny, N) is 1 by default.
    Returns a, shaped (nx, ny, N), in the precision of `forcing`.
    """
    real = forcing.dtype
    complex_ = np.result_type(real, np.complex64)
    lateral = np.pi * np.arange(grid.ny) / (2 * grid.half_width)
    diffraction = np.exp(-0.5j * grid.dx * lateral[:, None] ** 2 / wavenumber).astype(complex_)
    incident = incident.astype(real)
    envelope = np.empty(forcing.shape, complex_)
    turn = np.empty(forcing.shape[1:], complex_)

    # Transforming a − 1 keeps round-off in proportion to the disturbance, and leaves open water exactly at 1.
    a = np.ones_like(turn) if start is None else start.astype(complex_)
    for i in range(len(forcing)):
        if i > 0:
            a -= 1
            modes = dct(a.view(real), axis=0, overwrite_x=True).view(complex_)
            modes *= diffraction
            a = idct(modes.view(real), axis=0, overwrite_x=True).view(complex_)
            a += 1
        excess = np.abs(a)
        excess *= excess
        excess -= 1
        phase = excess @ incident
        phase += forcing[i]
        phase *= grid.dx / 2
        turn.real, turn.imag = np.cos(phase), np.sin(phase)
        # A turn leaves |a| alone, so the one that ends this step also begins the next.
        envelope[i] = a * turn if i > 0 else a
        np.multiply(envelope[i], turn, out=a)
    return envelope
