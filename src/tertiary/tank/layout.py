"""The tank for one wave: its zones, cells, time step and length of record.

Its axes are along and across the waves, from the middle of the block. From upwave to downwave lie a zone that makes
linear waves, a fade into the nonlinear equations, open water with the block, and a zone that absorbs.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.fft import next_fast_len

from tertiary.arrays import Floats
from tertiary.sea import Sea
from tertiary.tank.cells import REACH, Axis, Cells
from tertiary.theory.dispersion import group_velocity, wavenumber

RAMP_PERIODS = 5
FADE_WAVELENGTHS = 2
CORNER_WAVELENGTHS = 0.3
REGULAR_PERIODS, SEA_PERIODS = 10, 500
"""How many periods at the end of a record are analysed."""

_CELLS_PER_PEAK, _CELLS_PER_SHORTEST = 16, 6.5
_CELLS_PER_DRAUGHT = 1.0  # beside a shallow box the surface bends over about a draught
_DEEP_WAVELENGTHS = 1.0  # of the longest wave under the keel; deeper water, or infinite, is cut there
_STEPS_PER_PEAK, _STEPS_PER_SHORTEST = 20, 15
_FADE_SHARE = 13 / 35  # ∫μ² over the fade, as a share of its length
_ZONE_WAVELENGTHS, _ZONE_POWER = 2, 3
_MARGIN = 0.8  # of open water beside the block, in √(λ · upwave)
_ABSORPTION = 5.5  # e-foldings of a wave that crosses a zone once
_ROUND_TRIPS_REGULAR, _ROUND_TRIPS_SEA, _LEAST_SETTLING_PERIODS = 3, 1.5, 15


@dataclass(frozen=True)
class Block:
    """A fixed box: `length` along the waves, its weather `face` across them, and the water's `depth`, in m."""

    length: float
    face: float
    depth: float
    gravity: float = 9.81
    heading_deg: float = 0.0
    """The direction of the tank's length, in the hull's axes."""
    draught: float = math.inf
    """Infinite for a box that stands on the sea bed."""


@dataclass(frozen=True, eq=False)
class Basin:
    block: Block
    sea: Sea
    upwave: float
    cells: Cells
    wavelength: float
    """At the peak, m."""
    zone: float
    """The width of the zones at the edges, m."""
    damping: float
    """The rate of relaxation at their outer edge, 1/s."""
    steps_per_period: int
    settling_periods: int
    linear_settling_periods: int
    analysed_periods: int
    arrival: float
    """When the waves at the face reach half their height, s."""

    @property
    def is_half(self) -> bool:
        """Whether the tank ends at the block's centreline, about which long-crested waves are symmetric."""
        return self.sea.long_crested

    @property
    def time_step(self) -> float:
        return self.sea.peak_period / self.steps_per_period

    @property
    def steps(self) -> int:
        return (self.settling_periods + self.analysed_periods) * self.steps_per_period

    @property
    def analysed_steps(self) -> int:
        return self.analysed_periods * self.steps_per_period

    @property
    def linear(self) -> "Basin":
        """For the linear run: a regular wave is then steady soon after it arrives."""
        return replace(self, settling_periods=self.linear_settling_periods)

    def nonlinearity(self, x: Floats, y: Floats | None = None) -> Floats:
        """μ at points that broadcast; with no `y`, along the tank with no block."""
        block, along = self.block, self.cells.along
        fade = FADE_WAVELENGTHS * self.wavelength
        start = -block.length / 2 - self.upwave - (1 - _FADE_SHARE) * fade
        mu = _smooth_step((x - start) / fade) * _smooth_step((along.end - x) / self.zone)
        if y is None:
            return mu
        if not self.is_half:  # the sides hold linear waves
            mu = mu * _smooth_step((self.cells.across.end - np.abs(y)) / self.zone)
        # The flow round a sharp corner is infinitely fast, so no series in the steepness holds there.
        to_corner = np.hypot(np.abs(x) - block.length / 2, np.abs(y) - block.face / 2)
        return mu * _smooth_step(to_corner / (CORNER_WAVELENGTHS * self.wavelength))

    def relaxation(self, to_edge: Floats) -> Floats:
        """The rate in 1/s at which the water is drawn towards given waves, `to_edge` metres from the tank's edge."""
        return self.damping * np.maximum(1 - to_edge / self.zone, 0) ** _ZONE_POWER


def lay_out(
    block: Block, sea: Sea, upwave: float, gauges: Floats, refinement: float = 1.0, periods: int | None = None
) -> Basin:
    """A tank that holds `gauges` (G, 2). It allocates nothing.

    `periods` is the length of a regular wave's run after it arrives, or of a sea's analysed record.
    """
    peak_hz = 1 / sea.peak_period
    highest_hz = peak_hz if sea.bin_edges_hz is None else max(peak_hz, float(sea.bin_edges_hz[-1]))
    energy = np.cumsum(sea.amplitude**2)
    long_hz = min(peak_hz, float(sea.frequency_hz[np.searchsorted(energy, 0.02 * energy[-1])]))
    omega = 2 * np.pi * np.array([long_hz, peak_hz, highest_hz])
    deep_enough = block.draught + _DEEP_WAVELENGTHS * 2 * np.pi * block.gravity / omega[0] ** 2
    block = replace(block, depth=min(block.depth, deep_enough))
    longest, peak, shortest = (2 * np.pi / wavenumber(omega, block.depth, block.gravity)).tolist()
    fastest, speed, slowest = group_velocity(omega, block.depth, block.gravity).tolist()

    size = min(peak / _CELLS_PER_PEAK, shortest / _CELLS_PER_SHORTEST, block.draught / _CELLS_PER_DRAUGHT) / refinement
    zone = max(_ZONE_WAVELENGTHS * peak, 1.3 * longest)
    front = block.length / 2 + upwave + (1 - _FADE_SHARE) * FADE_WAVELENGTHS * peak
    back = max(block.length / 2, float(gauges[:, 0].max(initial=0))) + peak / 2
    margin = max(_MARGIN * math.sqrt(peak * upwave), 1.5 * peak)
    side = max(block.face / 2 + margin, float(np.abs(gauges[:, 1]).max(initial=0)) + peak)
    along = _axis(block.length, front + zone, back + zone, size)
    across = _axis(block.face, 0 if sea.long_crested else side + zone, side + zone, size)

    travel = front - block.length / 2 + zone / 2
    arrival, round_trip = travel / speed + RAMP_PERIODS * sea.peak_period / 2, 2 * upwave / speed
    crossing = (block.face / 2 + block.length) / speed  # for the waves from the corners to reach every wall
    if sea.is_spectrum:
        settling = linear = (arrival + max(_ROUND_TRIPS_SEA * round_trip, travel / slowest, crossing)) * peak_hz
        analysed = periods or SEA_PERIODS
    else:
        linear = (arrival + crossing) * peak_hz + _LEAST_SETTLING_PERIODS
        settling = max((arrival + _ROUND_TRIPS_REGULAR * round_trip) * peak_hz, linear + REGULAR_PERIODS)
        if periods:
            settling = arrival * peak_hz + periods - REGULAR_PERIODS
        analysed = REGULAR_PERIODS
    steps = math.ceil(max(_STEPS_PER_PEAK, _STEPS_PER_SHORTEST * highest_hz / peak_hz) * max(refinement, 0.8))
    # In shallow water, and round a small block, the shortest wave of the cells can be the one that limits the step.
    top_wavenumber = math.hypot(2.6 / along.size, 2.6 / across.size)
    steps = max(steps, math.ceil(math.sqrt(block.gravity * top_wavenumber) * sea.peak_period / 1.8))
    damping = (_ZONE_POWER + 1) * _ABSORPTION * fastest / zone
    cells = Cells(along, across)
    lengths = math.ceil(settling), math.ceil(linear), analysed
    return Basin(block, sea, upwave, cells, peak, zone, damping, steps, *lengths, arrival)


def _axis(solid: float, before: float, after: float, largest: float) -> Axis:
    """Cells from −`before` to at least `after`, with the block's walls between cells. 0 starts at the centreline."""
    if before == 0:
        inside = max(math.ceil(solid / 2 / largest - 0.3), REACH)
        size = solid / 2 / inside
        return Axis(next_fast_len(math.ceil(after / size), real=True), size, 0.0, range(inside))
    inside = max(math.ceil(solid / largest - 0.3), REACH)
    if before == after:
        inside += inside % 2
    size = solid / inside
    ahead, behind = (math.ceil((reach - solid / 2) / size) for reach in (before, after))
    if before == after:
        ahead = behind = next_fast_len(ahead + inside // 2, real=True) - inside // 2
    count = next_fast_len(ahead + inside + behind, real=True)
    return Axis(count, size, -solid / 2 - ahead * size, range(ahead, ahead + inside))


def _smooth_step(share: Floats) -> Floats:
    share = np.clip(share, 0, 1)
    return share**2 * (3 - 2 * share)
