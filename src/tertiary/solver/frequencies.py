"""The frequencies at which the hull is solved: the sea's own, and those that its statistics need besides."""

import math
from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Floats
from tertiary.bem.green import SHALLOWEST_KH
from tertiary.hull import Hull
from tertiary.hull.subdivision import PANELS_PER_WAVELENGTH
from tertiary.sea import Sea
from tertiary.sea.binning import GRID_RATIO
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency, wavenumber

FEWEST_PANELS_PER_WAVELENGTH = 4
_PANEL_BUDGET = 2500
_MOST_STEPS = 60  # of `GRID_RATIO`, above the bins
_FAINT_BELOW = 1e-5  # of the sea's variance
_FAINT_ABOVE = 1e-9, 0.005  # for a floating hull, whose relative run-up may be all in the tail; for a fixed one


def breadth_of(hull: Hull) -> float:
    """Near the beam (m) of a ship or a barge, in any axes."""
    return float(3 * hull.waterline.shape.area / hull.waterline.shape.length)


def still_wavenumber(hull: Hull) -> float:
    """From here up (rad/m) the hull hardly moves and is nearly a wall: waves are short against breadth and draught."""
    breadth = breadth_of(hull)
    return max(4 / breadth, min(1.2 / hull.draught, 8 / breadth))


def waterline_side(hull: Hull) -> float:
    """The longest side of a panel that touches the surface, m."""
    panels = hull.panels
    return float(panels.sides[panels.corners[..., 2].max(axis=1) >= -1e-6 * hull.draught].max())


def share_below(sea: Sea, frequency_hz: Floats) -> Floats:
    """Of a spectrum's variance, at ascending frequencies."""
    assert sea.variance is not None
    parts = np.cumsum(sea.variance(np.concatenate([[1e-4], frequency_hz, [1e4]])).sum(axis=1))
    return parts[:-1] / parts[-1]


def lowest_hz(sea: Sea) -> float:
    """Below it a spectrum is too faint to matter, even at a resonance."""
    assert sea.bin_edges_hz is not None
    steps = sea.bin_edges_hz[1] / GRID_RATIO ** np.arange(_MOST_STEPS, 0, -1.0)
    return float(steps[max(np.searchsorted(share_below(sea, steps), _FAINT_BELOW) - 1, 0)])


def steps_above(sea: Sea, vessel: Vessel, wider: float = 1.0) -> Floats:
    """Frequencies (rad/s) above the bins, up to where the response has settled. A given band has none."""
    if sea.variance is None or sea.band_hz is not None:
        return np.empty(0)
    water = vessel.setup.water_depth, vessel.setup.gravity
    steps = sea.omega[-1] * GRID_RATIO ** np.arange(_MOST_STEPS + 1)
    faint = _FAINT_ABOVE[0 if vessel.moves else 1]
    left = 1 - share_below(sea, steps / (2 * np.pi))
    settled = (wavenumber(steps, *water) >= still_wavenumber(vessel.hull)) | (left < faint)
    last = int(settled.argmax()) if settled.any() else _MOST_STEPS
    return steps[1 : last + round(math.log(wider, GRID_RATIO)) + 1]


def wavelength_to_mesh_for(seas: Sequence[Sea], vessel: Vessel) -> float:
    """A mesh for waves this long (m) resolves the steps above the bins, as far as a modest number of panels can."""
    highest = max(steps_above(sea, vessel).max(initial=0) for sea in seas)
    if not highest:
        return math.inf
    shortest = 2 * np.pi / float(wavenumber(highest, vessel.setup.water_depth, vessel.setup.gravity))
    side = waterline_side(vessel.hull)
    wanted = max(shortest / FEWEST_PANELS_PER_WAVELENGTH, side * math.sqrt(len(vessel.hull.panels) / _PANEL_BUDGET))
    return PANELS_PER_WAVELENGTH * wanted if wanted < side else math.inf


def needed(sea: Sea, vessel: Vessel, wider: float = 1.0) -> Floats:
    """Ascending, in rad/s, and close enough to interpolate between. They stop where the mesh does.

    `wider` is a factor on the highest of them, for a study of convergence.
    """
    if sea.bin_edges_hz is None:
        return sea.omega
    hull, water = vessel.hull, (vessel.setup.water_depth, vessel.setup.gravity)
    radius, above = hull.waterline.diameter / 2, steps_above(sea, vessel, wider)
    finest = 2 * np.pi / (FEWEST_PANELS_PER_WAVELENGTH * waterline_side(hull)) * wider**2
    above = above[wavenumber(above, *water) <= finest * (1 + 1e-6)]
    # Where the hull is small in the waves, every second step is enough.
    skipped = (wavenumber(above, *water) * radius < 3.5) & (np.arange(len(above))[::-1] % 2 == 1)
    omega = np.concatenate([sea.omega, above[~skipped]])

    low, high = 2 * np.pi * np.array([lowest_hz(sea), sea.bin_edges_hz[-1]])
    if sea.band_hz is not None:
        low = max(low, 2 * np.pi * sea.band_hz[0])
    if math.isfinite(water[0]):
        low = max(low, 1.01 * float(angular_frequency(SHALLOWEST_KH / water[0], *water)))
    below = [low * GRID_RATIO] * int(omega[0] > low * (1.15 if sea.band_hz else 1.3))
    omega = np.concatenate([below, omega, [high / GRID_RATIO**0.5] * int(high > 1.1 * omega[-1])])

    ratio, turn = omega[1:] / omega[:-1], np.diff(wavenumber(omega, *water)) * radius
    parts = np.ceil(np.maximum(np.minimum(np.log(ratio) / math.log(1.16), turn), np.log(ratio) / math.log(1.3)) - 1e-9)
    between = [low * each ** (np.arange(1, n) / n) for low, each, n in zip(omega, ratio, parts, strict=False)]
    return np.sort(np.concatenate([omega, *between]))
