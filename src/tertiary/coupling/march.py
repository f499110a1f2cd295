"""The parabolic equations of the envelopes, marched along the waves."""

import numpy as np
from scipy import fft

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Grid

_ABSORPTION = 12  # at the edge, in e-foldings over the layer's width


def march(
    grid: Grid,
    wavenumber: Floats,
    incident: Floats,
    forcing: Floats,
    start: Complexes | None = None,
    angle: Floats | float = 0.0,
) -> Complexes:
    """Solve ∂aₙ/∂s = (i/2kₙ) ∂²aₙ/∂n² + i (forcingₙ + Σₘ incident[m, n] (|aₘ|² − 1)) aₙ.

    s runs along component n, at its `angle` (rad) from x, and n across it. The grid's sides are no-flow walls, which
    need an angle of 0, or else they absorb a − 1.

    Strang splitting: half a phase turn, diffraction of the lateral modes, half a turn. Both parts conserve ∫|a|² dy.
    `forcing` (nx, ny, N) and `incident` (N, N) are in rad/m; `start` (ny, N) is 1 by default.
    Returns a, shaped (nx, ny, N), in the precision of `forcing`.
    """
    from tertiary.coupling import loops

    real = forcing.dtype
    complex_ = np.result_type(real, np.complex64)
    angle = np.broadcast_to(angle, wavenumber.shape)
    diffraction = _diffraction(grid, wavenumber, angle).astype(complex_)
    kept = _kept(grid, angle).astype(real)
    half_step = (grid.dx / 2 / np.cos(angle)).astype(real)
    incident = incident.astype(real)
    envelope = np.empty(forcing.shape, complex_)
    excess = np.empty(forcing.shape[1:], real)

    # Carrying a − 1 keeps round-off in proportion to the disturbance, and leaves open water exactly at 1.
    change = np.zeros(forcing.shape[1:], complex_) if start is None else (start - 1).astype(complex_)
    for i in range(len(forcing)):
        if i > 0 and grid.absorbing:
            modes = fft.fft(change, axis=0, overwrite_x=True)
            modes *= diffraction
            change = fft.ifft(modes, axis=0, overwrite_x=True)
        elif i > 0:
            modes = fft.dct(change.view(real), axis=0, overwrite_x=True).view(complex_)
            modes *= diffraction
            change = fft.idct(modes.view(real), axis=0, overwrite_x=True).view(complex_)
        loops.excess_energy(change.view(real), excess)
        loops.turn(change.view(real), excess @ incident, forcing[i], half_step, kept, i > 0, envelope[i].view(real))
    return envelope


def _diffraction(grid: Grid, k: Floats, angle: Floats) -> Complexes:
    """exp(i p Δx) for each mode exp(i (p x + q y)), (ny, N).

    In a component's own axes a mode has wavenumbers u across and −u²/2k along, so the answer is the same in any frame.
    """
    lateral = fft.fftfreq(grid.ny, grid.dy / (2 * np.pi)) if grid.absorbing else np.arange(grid.ny) * np.pi
    q = lateral[:, None] / (1 if grid.absorbing else 2 * grid.half_width)
    cos, sin = np.cos(angle), np.sin(angle)
    u = 2 * q / (cos + np.sqrt(cos**2 - 2 * sin * q / k + 0j))
    p = -u * (sin + cos * u / (2 * k))
    return np.exp(grid.dx * (1j * p.real - np.abs(p.imag)))  # a mode that would travel backwards dies out


def _kept(grid: Grid, angle: Floats) -> Floats:
    """The share of a − 1 that outlasts a step, (ny, N)."""
    if not grid.absorbing:
        return np.ones((grid.ny, len(angle)))
    depth = np.maximum(1 - (grid.half_width - np.abs(grid.y)) / grid.absorbing, 0)
    crossing = grid.dx / grid.absorbing * np.maximum(np.abs(np.tan(angle)), 0.3)
    return np.exp(-_ABSORPTION * np.outer(depth**2, crossing))
