"""The linear waves that the tank's zones make."""

import math
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.compiled import compiled
from tertiary.tank.cells import Cells, Field
from tertiary.tank.layout import RAMP_PERIODS, Basin
from tertiary.theory.dispersion import wavenumber

_GOLDEN = (math.sqrt(5) - 1) / 2
_CROSS_STEPS = 24  # wavenumbers across the tank, in one peak wavenumber: directions at the peak move by about 1°


@dataclass(frozen=True, eq=False)
class Components:
    """η = Re Σ amplitude · exp(i (along · x + across · y − ωt)), in SI units."""

    omega: Floats
    amplitude: Complexes
    along: Floats
    across: Floats

    def at_origin(self, time: Floats) -> Floats:
        return np.array([(self.amplitude @ np.exp(-1j * self.omega * instant)).real for instant in time])


def draw_components(layout: Basin, seed: int) -> Components:
    """A regular wave as it is. A spectrum gets random phases, and repeats itself after the analysed record.

    Each frequency has one direction, and neighbouring frequencies share out the spreading evenly. So there are no
    standing patterns, and every point has the sea's variance.
    """
    sea, block = layout.sea, layout.block
    if sea.bin_edges_hz is None:
        omega = sea.omega
        k = wavenumber(omega, block.depth, block.gravity)
        return Components(omega, sea.amplitude.astype(complex), k, np.zeros_like(k))
    spacing = 1 / (layout.analysed_periods * sea.peak_period)
    low, high = sea.bin_edges_hz[[0, -1]]
    harmonics = np.arange(max(1, round(low / spacing)), round(high / spacing) + 1)
    edges = np.clip((np.append(harmonics, harmonics[-1] + 1) - 0.5) * spacing, low, high)
    variance = _variance_between(layout, edges)
    random = np.random.default_rng(seed)
    amplitude = np.sqrt(2 * variance.sum(axis=1)) * np.exp(2j * np.pi * random.random(len(harmonics)))
    shares = (random.random() + _GOLDEN * harmonics) % 1 * variance.sum(axis=1)
    ray = np.minimum(np.sum(np.cumsum(variance, axis=1) < shares[:, None], axis=1), len(sea.rays_deg) - 1)
    angle = np.zeros(len(ray)) if sea.long_crested else np.radians(sea.rays_deg[ray] - block.heading_deg)
    omega = 2 * np.pi * spacing * harmonics
    k = wavenumber(omega, block.depth, block.gravity)
    # Components that share a wavenumber across the tank are summed along it first, which is what makes this cheap.
    unit = 2 * np.pi / layout.wavelength / _CROSS_STEPS
    across = unit * np.clip(np.round(k * np.sin(angle) / unit), -(k // unit), k // unit)
    return Components(omega, amplitude, np.copysign(np.sqrt(np.maximum(k**2 - across**2, 0)), np.cos(angle)), across)


def _variance_between(layout: Basin, edges: Floats) -> Floats:
    """m², as (bins, rays)."""
    sea = layout.sea
    assert sea.variance is not None
    return np.maximum(sea.variance(edges).reshape(len(edges) - 1, -1), 0)


class IncidentWaves:
    """The components on some cells, growing from calm water."""

    def __init__(self, layout: Basin, cells: Cells, components: Components) -> None:
        self._components, self._ramp = components, RAMP_PERIODS * layout.sea.peak_period
        self._potential = -1j * layout.block.gravity / components.omega
        distinct, self._groups = np.unique(components.across, return_inverse=True)
        along, across = np.outer(components.along, cells.along.centres), np.outer(cells.across.centres, distinct)
        self._along = np.stack([np.cos(along), np.sin(along)], axis=1).astype(np.float32)
        self._across = np.hstack([np.cos(across), -np.sin(across)]).astype(np.float32)

    def __call__(self, time: float) -> Field:
        """The state (η, ψ)."""
        ramp = math.sin(math.pi / 2 * min(time / self._ramp, 1)) ** 2
        elevation = ramp * self._components.amplitude * np.exp(-1j * self._components.omega * time)
        factors = np.array([elevation, elevation * self._potential], dtype=np.complex64)
        sums = np.zeros((2, self._across.shape[1], self._along.shape[2]), dtype=np.float32)
        _sum_groups(factors, self._along, self._groups, sums)
        return self._across @ sums


@compiled
def _sum_groups(factors: np.ndarray, along: Field, groups: np.ndarray, sums: Field) -> None:
    """The real parts of each group's sum go in the first half of `sums`, and the imaginary parts in the second."""
    count = sums.shape[1] // 2
    for component in range(len(groups)):
        cosine, sine = along[component, 0], along[component, 1]
        for field in range(2):
            factor = factors[field, component]
            real, imaginary = sums[field, groups[component]], sums[field, count + groups[component]]
            for cell in range(len(cosine)):
                real[cell] += factor.real * cosine[cell] - factor.imag * sine[cell]
                imaginary[cell] += factor.real * sine[cell] + factor.imag * cosine[cell]
