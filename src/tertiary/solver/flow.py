"""The hull's linear answer at one frequency, to any number of incident waves of unit amplitude at once."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from tertiary.arrays import Complexes, Floats
from tertiary.bem.gap_damping import damped
from tertiary.bem.response import HullResponse
from tertiary.bem.setup import Setup
from tertiary.coupling.sector import unit_vectors
from tertiary.solver.still_wall import StillWall
from tertiary.theory.dispersion import depth_profile, wavenumber

_LARGEST_ROUNDED_PHASE = 1e3  # rad. A hull in a map's coordinates has far more, which single precision would blur


def turned(phase: Floats, dtype: DTypeLike = np.complex64) -> Complexes:
    """exp(i phase). In single precision this is many times quicker than the complex exponential."""
    wave = np.empty(phase.shape, dtype)
    if phase.size and np.abs(phase[..., 0]).max() > _LARGEST_ROUNDED_PHASE:
        phase = np.remainder(phase, 2 * np.pi)
    phase = phase.astype(wave.real.dtype)
    wave.real, wave.imag = np.cos(phase), np.sin(phase)
    return wave


@dataclass(frozen=True, eq=False)
class Probes:
    """The places at which a hull feels the incident waves, seen from above. Flows on one mesh share them."""

    centers: Floats
    """(N, 2)"""
    normals: Floats
    """(N, 2) the horizontal part of the hull's unit normal."""


@dataclass(frozen=True)
class Diffraction:
    """The flow round the hull held still, for each of D waves."""

    at_probes: Complexes
    """(D, N) what fixes the scattered flow: on panels, its normal velocity."""
    forces: Complexes
    """(D, the setup's modes) Froude–Krylov plus diffraction."""


class Flow(ABC):
    """`flows_of` makes them."""

    radiation: Complexes
    """(motions, motions) A + iB/ω"""
    radiated_elevation: Complexes
    """(motions, points)"""
    radiated_strengths: Complexes
    """(motions, sources)"""

    def __init__(self, setup: Setup, probes: Probes, omega: float, dtype: DTypeLike) -> None:
        self._setup, self._dtype = setup, np.dtype(dtype)
        self.probes, self.omega = probes, omega
        self.wavenumber = float(wavenumber(omega, setup.water_depth, setup.gravity))

    @abstractmethod
    def diffraction(self, direction: Floats, elevation: Complexes, slope: Complexes) -> Diffraction:
        """For incident waves that travel in each `direction` (rad).

        They have this `elevation` (D, N) at the probes, and this `slope` along the probes' normals.
        """

    @abstractmethod
    def diffracted_elevation(self, held: Diffraction) -> Complexes:
        """(D, points)"""

    @abstractmethod
    def diffracted_strengths(self, held: Diffraction) -> Complexes:
        """(D, sources)"""

    def of_plane_waves(self, direction: Floats) -> Diffraction:
        """For linear waves that travel in each `direction` (rad), with a crest at the origin."""
        vectors = self.wavenumber * unit_vectors(direction)
        elevation = turned(vectors @ self.probes.centers.T, self._dtype)
        slope = (1j * vectors @ self.probes.normals.T).astype(self._dtype) * elevation
        return self.diffraction(direction, elevation, slope)


class PanelFlow(Flow):
    """From the `rows` of a response on the setup's own mesh.

    `in_modes` (motions, the setup's modes) gives each free motion as a sum of the setup's modes.
    """

    def __init__(
        self,
        setup: Setup,
        probes: Probes,
        omega: float,
        dtype: DTypeLike,
        rows: Complexes,
        in_modes: Floats,
        density: float,
    ) -> None:
        super().__init__(setup, probes, omega, dtype)
        self._density, self._response, panels = density, HullResponse.from_rows(setup, rows), setup.panels
        modes = np.pad(setup.modes, [(0, 0), (0, len(setup.patches))])
        # The incident potential is −(ig/ω) η Z(z). The scattered flow cancels its normal velocity.
        profile, slope = depth_profile(self.wavenumber, panels.centers[:, 2], setup.water_depth)
        self._sideways = (1j * setup.gravity / omega * profile).astype(dtype)
        self._upwards = (1j * setup.gravity / omega * slope * panels.normals[:, 2]).astype(dtype)
        self._froude_krylov = (-density * setup.gravity * modes * panels.areas * profile).T.astype(dtype)

        moving = HullResponse.from_rows(setup, rows @ (in_modes @ modes).T.astype(dtype))
        self.radiation = -density * in_modes @ moving.potential
        self.radiated_elevation = -1j * omega * moving.elevation.T
        self.radiated_strengths = -1j * omega * moving.strengths.T

    def diffraction(self, direction: Floats, elevation: Complexes, slope: Complexes) -> Diffraction:
        velocity = (self._sideways * slope + self._upwards * elevation).astype(self._dtype, copy=False)
        scattered = -1j * self.omega * self._density * (velocity @ self._response.potential.T)
        return Diffraction(velocity, elevation.astype(self._dtype, copy=False) @ self._froude_krylov + scattered)

    def diffracted_elevation(self, held: Diffraction) -> Complexes:
        return held.at_probes @ self._response.elevation.T

    def diffracted_strengths(self, held: Diffraction) -> Complexes:
        return held.at_probes @ self._response.strengths.T


class WallFlow(Flow):
    """Waves far shorter than the hull. They do not move it, and their reflection makes no lens.

    There is a probe for each of the setup's points, on the wall beside it.
    """

    def __init__(
        self, setup: Setup, probes: Probes, omega: float, dtype: DTypeLike, wall: StillWall, radiation: Complexes
    ) -> None:
        super().__init__(setup, probes, omega, dtype)
        self._wall, self.radiation = wall, radiation
        self.radiated_elevation = np.zeros((len(radiation), len(setup.points)), dtype)
        self.radiated_strengths = np.zeros((len(radiation), len(setup.sources.positions)), dtype)

    def diffraction(self, direction: Floats, elevation: Complexes, slope: Complexes) -> Diffraction:
        heading = unit_vectors(direction)
        to_points = turned(self.wavenumber * heading @ (self._setup.points - self.probes.centers).T, self._dtype)
        diffracted = elevation * to_points * (self._wall.total_over_incident(self.wavenumber, heading) - 1)
        return Diffraction(
            diffracted.astype(self._dtype), np.zeros((len(heading), len(self._setup.modes)), self._dtype)
        )

    def diffracted_elevation(self, held: Diffraction) -> Complexes:
        return held.at_probes

    def diffracted_strengths(self, held: Diffraction) -> Complexes:
        return np.zeros((len(held.at_probes), len(self._setup.sources.positions)), self._dtype)


def flows_of(
    setup: Setup,
    in_modes: Floats,
    omegas: Floats,
    rows: Sequence[Complexes],
    density: float,
    dtype: DTypeLike,
    gap_damping: float = 0.0,
) -> list[Flow]:
    """One for each of the ascending `omegas` (rad/s), from its `response_rows`."""
    flows: list[Flow] = []
    on_level: dict[Setup, Probes] = {}
    for omega, response in zip(omegas, rows, strict=True):
        if setup.is_short(omega):
            break
        level = setup.at(omega)
        panels = level.panels
        probes = on_level.setdefault(level, Probes(panels.centers[:, :2], panels.normals[:, :2]))
        flows.append(PanelFlow(level, probes, omega, dtype, damped(level, response, gap_damping), in_modes, density))

    if len(flows) < len(omegas):
        wall = StillWall(setup)
        probes = Probes(wall.feet, wall.normals)
        # The added mass has settled by then. It goes on unchanged, so that it can be interpolated across the join.
        radiation = flows[-1].radiation if flows else np.zeros((len(in_modes), len(in_modes)), complex)
        flows += [WallFlow(setup, probes, omega, dtype, wall, radiation) for omega in omegas[len(flows) :]]
    return flows
