"""The frequencies at which the hull is solved: the sea's own, and those that its statistics need besides.

A spectrum's bins hold most of its variance, but a floating hull's relative run-up may lie in the tail above them, and a
resonance below them. So a few frequencies are added on both sides, and more in between wherever the response would
change too much to be interpolated.
"""

import math

import numpy as np

from tertiary.arrays import Floats
from tertiary.bem.green import SHALLOWEST_KH
from tertiary.hull import Hull
from tertiary.hull.size_limits import breadth_of as breadth_of_waterplane
from tertiary.sea import Sea
from tertiary.sea.binning import GRID_RATIO
from tertiary.solver.gap_frequencies import parts_for_gaps
from tertiary.solver.vessel import Vessel
from tertiary.theory.dispersion import angular_frequency, wavenumber

FEWEST_PANELS_PER_WAVELENGTH = 4
"""On a mesh that must stay as it is, no frequency is added beyond this."""

_MOST_STEPS = 60  # of `GRID_RATIO`, beyond the bins on either side
_NO_VARIANCE_BEYOND_HZ = 1e-4, 1e4

# Shares of the sea's variance that are too faint to matter.
_FAINT_BELOW = 1e-5  # even at a resonance
_FAINT_ABOVE_AFLOAT = 1e-9  # a hull that rides the longer waves has its relative run-up all in the tail
_FAINT_ABOVE_FIXED = 0.005

# A hull is still once k · breadth is 4 and the waves no longer reach under it, or once k · breadth is 8 in any case.
_STILL_K_BREADTH, _STILL_K_DRAUGHT, _SURELY_STILL_K_BREADTH = 4, 1.2, 8

_SMALL_K_RADIUS = 3.5  # below this the response changes slowly, and every second step above the bins is enough

# Ratios of neighbouring frequencies. Between the two, the waves' phase across the hull's radius may change by a radian.
_CLOSEST, _WIDEST = 1.16, 1.3
# How far the response is extrapolated beyond the outermost frequencies, as a ratio.
_REACH_DOWN, _REACH_DOWN_IN_A_BAND, _REACH_UP = 1.3, 1.15, 1.1
_REACH_WITH_A_GAP = 1.01
_ABOVE_SHALLOWEST = 1.01  # keeps the lowest frequency clear of the Green function's limit


def breadth_of(hull: Hull) -> float:
    """Near the beam (m) of a ship or a barge, in any axes."""
    return breadth_of_waterplane(hull.waterline.shape)


def still_wavenumber(hull: Hull) -> float:
    """From here up (rad/m) the hull hardly moves and is nearly a wall: waves are short against breadth and draught."""
    breadth = breadth_of(hull)
    return max(_STILL_K_BREADTH / breadth, min(_STILL_K_DRAUGHT / hull.draught, _SURELY_STILL_K_BREADTH / breadth))


def share_below(sea: Sea, frequency_hz: Floats) -> Floats:
    """Of a spectrum's variance, at ascending frequencies."""
    assert sea.variance is not None
    lowest, highest = _NO_VARIANCE_BEYOND_HZ
    parts = np.cumsum(sea.variance(np.concatenate([[lowest], frequency_hz, [highest]])).sum(axis=1))
    return parts[:-1] / parts[-1]


def lowest_hz(sea: Sea) -> float:
    """Below it a spectrum is too faint to matter, even at a resonance."""
    assert sea.bin_edges_hz is not None
    steps = sea.bin_edges_hz[1] / GRID_RATIO ** np.arange(_MOST_STEPS, 0, -1.0)
    first_that_matters = np.searchsorted(share_below(sea, steps), _FAINT_BELOW)
    return float(steps[max(first_that_matters - 1, 0)])


def needed(sea: Sea, vessel: Vessel, wider: float = 1.0, gap_damping: float = 0.0) -> Floats:
    """Ascending, in rad/s, and close enough to interpolate between.

    `wider` is a factor on the highest of them, for a study of convergence.
    """
    if sea.bin_edges_hz is None:
        return sea.omega
    omega = np.concatenate([sea.omega, _above_the_bins(sea, vessel, wider)])
    return _filled_in(_with_ends(omega, sea, vessel), vessel, gap_damping)


def steps_above(sea: Sea, vessel: Vessel, wider: float = 1.0) -> Floats:
    """Frequencies (rad/s) above the bins, up to where the response has settled. A given band has none."""
    if sea.variance is None or sea.band_hz is not None:
        return np.empty(0)
    steps = sea.omega[-1] * GRID_RATIO ** np.arange(_MOST_STEPS + 1)
    share_above = 1 - share_below(sea, steps / (2 * np.pi))
    faint = share_above < (_FAINT_ABOVE_AFLOAT if vessel.moves else _FAINT_ABOVE_FIXED)
    settled = faint | (_wavenumber(steps, vessel) >= still_wavenumber(vessel.hull))
    last = int(settled.argmax()) if settled.any() else _MOST_STEPS
    return steps[1 : last + round(math.log(wider, GRID_RATIO)) + 1]


def _wavenumber(omega: Floats, vessel: Vessel) -> Floats:
    return wavenumber(omega, vessel.setup.water_depth, vessel.setup.gravity)


def _above_the_bins(sea: Sea, vessel: Vessel, wider: float) -> Floats:
    """Those of `steps_above` that the hull has panels for, and that are needed."""
    hull, steps = vessel.hull, steps_above(sea, vessel, wider)
    shortest = hull.shortest_panelled
    if hull.remesh is None:
        shortest = max(shortest, FEWEST_PANELS_PER_WAVELENGTH * hull.waterline_side / wider**2)
    steps = steps[2 * np.pi / _wavenumber(steps, vessel) >= shortest * (1 - 1e-6)]

    small = _wavenumber(steps, vessel) * hull.waterline.diameter / 2 < _SMALL_K_RADIUS
    odd_from_the_top = np.arange(len(steps))[::-1] % 2 == 1
    return steps[~(small & odd_from_the_top)]


def _with_ends(omega: Floats, sea: Sea, vessel: Vessel) -> Floats:
    """With one more frequency at either end, if the spectrum goes on beyond the reach of extrapolation."""
    assert sea.bin_edges_hz is not None
    low, high = 2 * np.pi * lowest_hz(sea), 2 * np.pi * sea.bin_edges_hz[-1]
    if sea.band_hz is not None:
        low = max(low, 2 * np.pi * sea.band_hz[0])
    depth, gravity = vessel.setup.water_depth, vessel.setup.gravity
    if math.isfinite(depth):
        low = max(low, _ABOVE_SHALLOWEST * float(angular_frequency(SHALLOWEST_KH / depth, depth, gravity)))

    if vessel.gaps:  # a resonance cannot be extrapolated at all
        ends = np.array([low, high])[[omega[0] > _REACH_WITH_A_GAP * low, high > _REACH_WITH_A_GAP * omega[-1]]]
        return np.union1d(omega, ends)
    if omega[0] > low * (_REACH_DOWN_IN_A_BAND if sea.band_hz else _REACH_DOWN):
        omega = np.append(low * GRID_RATIO, omega)
    if high > _REACH_UP * omega[-1]:
        omega = np.append(omega, high / GRID_RATIO**0.5)
    return omega


def _filled_in(omega: Floats, vessel: Vessel, gap_damping: float) -> Floats:
    """With each gap that is too wide divided into equal ratios."""
    ratios = omega[1:] / omega[:-1]
    radians = np.diff(_wavenumber(omega, vessel)) * vessel.hull.waterline.diameter / 2
    fewest, most = np.log(ratios) / math.log(_WIDEST), np.log(ratios) / math.log(_CLOSEST)
    parts = np.ceil(np.clip(radians, fewest, most) - 1e-9)
    parts = np.maximum(parts, parts_for_gaps(omega, vessel.setup, gap_damping))
    between = [low * ratio ** (np.arange(1, n) / n) for low, ratio, n in zip(omega, ratios, parts, strict=False)]
    return np.sort(np.concatenate([omega, *between]))
