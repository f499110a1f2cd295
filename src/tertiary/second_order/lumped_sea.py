"""A sea as the second-order solve takes it: a few frequencies, each in a few directions.

The frequencies of a spectrum are whole multiples of one step, so that N of them have only 2N − 1 sums.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tertiary.arrays import Floats, Integers
from tertiary.sea import Sea
from tertiary.sea.discrete import bounds_hz

_ENERGY_BELOW, _ENERGY_ABOVE = 0.003, 0.015  # the shares that are lumped into the first and the last frequency
_SUMS_BELOW, _SUMS_ABOVE = 0.003, 0.001  # the shares of the pairs whose scattered potential is only estimated
_STEPS_TO_LOWEST = 5  # from zero; for a JONSWAP spectrum the step is then about an eighth of the peak frequency
_FEWEST_STEPS, _MOST_STEPS = 6, 26  # across the band
_STEP_RATIO = 2**0.25  # steps are whole powers of this in rad/s, so that similar seas share their flows
_MOST_KEPT_AS_GIVEN = 8  # components of a list; more are lumped like a spectrum
_SEARCH_HZ = np.geomspace(1e-2, 1e2, 2001)  # times the peak frequency
_SECTOR_DEG = 15.0
_FAINT_SECTOR = 2e-3  # of the sea's energy
_NARROWEST_BAND = 0.01  # of its lowest frequency
_TRACE = 1e-12  # of the sea's energy: given to what has none, so that it still has a direction
_TIE = 1e-9  # relative: values this close are equal, whatever their rounding

# Decimals that are kept, so that rounding does not set apart two seas that differ only in height.
_SHARE_DECIMALS, _DEGREE_DECIMALS, _SUM_DECIMALS = 5, 3, 12


@dataclass(frozen=True, eq=False)
class LumpedSea:
    omega: Floats
    """(N,) rad/s, ascending."""
    step: float
    """Between them, where each stands for a band of a spectrum; otherwise 0."""
    central: float
    """The frequency (rad/s) below which lies half of the energy."""
    strong_sums: tuple[float, float]
    """The range of sum frequencies that holds nearly all of a high wave's second order."""
    directions: Floats
    """(D,) of travel, rad."""
    widths: Floats
    """(D,) the standard deviation (rad) of the rays that each direction stands for."""
    shares: Floats
    """(N, D) of each frequency's energy."""

    @classmethod
    def of(cls, sea: Sea, refinement: float = 1.0) -> "LumpedSea":
        frequency_hz, energy = _energy_by_ray(sea)
        given, below = 2 * np.pi * frequency_hz, np.cumsum(energy.sum(axis=1)) / energy.sum()
        low, central, high = given[np.searchsorted(below, [_ENERGY_BELOW, 0.5, 1 - _ENERGY_ABOVE])]
        omega, step = given, 0.0
        if sea.is_spectrum or (len(given) > _MOST_KEPT_AS_GIVEN and high > low):
            span = max(high - low, _NARROWEST_BAND * low)
            step = np.clip(low / _STEPS_TO_LOWEST, span / _MOST_STEPS, span / _FEWEST_STEPS) / refinement
            step = _STEP_RATIO ** round(math.log(step, _STEP_RATIO))
            omega = step * np.arange(max(round(low / step), 1), round(high / step) + 1)

        directions, widths, sectors = _sectors(sea.rays_deg, energy.sum(axis=0), _SECTOR_DEG / refinement)
        lumped = lumping(omega, given) @ energy @ sectors
        lumped += _TRACE * lumped.sum(axis=0)
        shares = np.round(lumped / lumped.sum(axis=1, keepdims=True), _SHARE_DECIMALS)
        strong_sums = _strong_sums(omega, lumped.sum(axis=1), refinement) if step else (0.0, math.inf)
        return cls(omega, step if sea.is_spectrum else 0.0, float(central), strong_sums, directions, widths, shares)

    @cached_property
    def sums(self) -> Floats:
        """The distinct sum frequencies, ascending."""
        return np.unique(np.round(np.add.outer(self.omega, self.omega), _SUM_DECIMALS))

    @cached_property
    def sum_of(self) -> Integers:
        """(N, N) each pair's place in `sums`."""
        return np.abs(np.add.outer(self.omega, self.omega)[..., None] - self.sums).argmin(axis=2)


def lumping(nodes: Floats, omega: Floats) -> Floats:
    """(nodes, omega): each frequency is shared between the two nearest nodes, which keeps the mean frequency."""
    return np.array([np.interp(omega, nodes, unit) for unit in np.eye(len(nodes))])


def _energy_by_ray(sea: Sea) -> tuple[Floats, Floats]:
    """Frequencies (Hz), and their variance in each ray."""
    if sea.variance is None:
        return sea.frequency_hz, sea.amplitude[:, None] ** 2 / 2 * sea.shares
    edges = np.unique(np.clip(_SEARCH_HZ / sea.peak_period, *bounds_hz(sea.band_hz)))
    return (edges[1:] + edges[:-1]) / 2, sea.variance(edges)


def _strong_sums(omega: Floats, energy: Floats, refinement: float) -> tuple[float, float]:
    """For evenly spaced frequencies. In the mean wave group, a pair counts as the product of its two energies."""
    below = np.cumsum(np.convolve(energy, energy)) / energy.sum() ** 2
    first, last = np.searchsorted(below, [_SUMS_BELOW / refinement**2, 1 - _SUMS_ABOVE / refinement**2])
    step = omega[1] - omega[0]
    return float(2 * omega[0] + (first - 0.5) * step), float(2 * omega[0] + (last + 0.5) * step)


def _sectors(rays_deg: Floats, energy: Floats, width_deg: float) -> tuple[Floats, Floats, Floats]:
    """The directions and widths (rad) of sectors, and a matrix (rays, sectors) that adds the rays into them."""
    energy = energy / energy.sum() + _TRACE
    strongest = rays_deg[np.argmax(energy > (1 - _TIE) * energy.max())]
    offsets = (rays_deg - strongest + 180) % 360 - 180
    numbers = np.round(offsets / width_deg * (1 - _TIE))
    kept = np.array([number for number in np.unique(numbers) if energy[numbers == number].sum() > _FAINT_SECTOR])
    members = np.eye(len(kept))[np.abs(numbers[:, None] - kept).argmin(axis=1)]
    weights = members.T * energy / (members.T @ energy)[:, None]
    means = weights @ offsets
    widths = np.sqrt(np.sum(weights * (offsets - means[:, None]) ** 2, axis=1))
    directions, widths = np.radians(np.round([strongest + means, widths], _DEGREE_DECIMALS))
    return directions, widths, members
