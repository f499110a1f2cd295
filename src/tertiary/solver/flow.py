"""The hull's linear answer at one frequency, to any number of incident waves of unit amplitude at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from tertiary.arrays import Complexes, Floats
from tertiary.bem.response import HullResponse
from tertiary.bem.setup import Setup
from tertiary.coupling.sector import unit_vectors
from tertiary.theory.dispersion import depth_profile, wavenumber


def turned(phase: Floats, dtype: DTypeLike = np.complex64) -> Complexes:
    """exp(i phase). In single precision this is many times quicker than the complex exponential."""
    wave = np.empty(phase.shape, dtype)
    phase = phase.astype(wave.real.dtype)
    wave.real, wave.imag = np.cos(phase), np.sin(phase)
    return wave


@dataclass(frozen=True)
class Diffraction:
    """The flow round the hull held still, for each of D waves."""

    velocity: Complexes
    """(D, panels) normal velocity of the scattered flow."""
    forces: Complexes
    """(D, the setup's modes) Froude–Krylov plus diffraction."""


class Flow:
    """`in_modes` (motions, the setup's modes) gives each free motion as a sum of the setup's modes."""

    def __init__(
        self, setup: Setup, in_modes: Floats, omega: float, rows: Complexes, density: float, dtype: DTypeLike
    ) -> None:
        self._setup, self._density, self._dtype = setup, density, np.dtype(dtype)
        self._response, panels = HullResponse.from_rows(setup, rows), setup.hull.panels
        self.omega, self.wavenumber = omega, float(wavenumber(omega, setup.water_depth, setup.gravity))
        # The incident potential is −(ig/ω) η Z(z).
        profile, slope = depth_profile(self.wavenumber, panels.centers[:, 2], setup.water_depth)
        self._sideways = (1j * setup.gravity / omega * profile).astype(dtype)
        self._upwards = (1j * setup.gravity / omega * slope * panels.normals[:, 2]).astype(dtype)
        self._froude_krylov = (-density * setup.gravity * setup.modes * panels.areas * profile).T.astype(dtype)

        moving = HullResponse.from_rows(setup, rows @ (in_modes @ setup.modes).T.astype(dtype))
        self.radiation: Complexes = -density * in_modes @ moving.potential
        """(motions, motions) A + iB/ω"""
        self.radiated_elevation: Complexes = -1j * omega * moving.elevation.T
        """(motions, points)"""
        self.radiated_strengths: Complexes = -1j * omega * moving.strengths.T
        """(motions, sources)"""

    def diffraction(self, elevation: Complexes, slope: Complexes) -> Diffraction:
        """For incident waves with this `elevation` (D, panels) above each panel, and this `slope` along its normal."""
        velocity = (self._sideways * slope + self._upwards * elevation).astype(self._dtype, copy=False)
        scattered = -1j * self.omega * self._density * velocity @ self._response.potential.T
        return Diffraction(velocity, elevation.astype(self._dtype, copy=False) @ self._froude_krylov + scattered)

    def of_plane_waves(self, direction: Floats) -> Diffraction:
        """For linear waves that travel in each `direction` (rad), with a crest at the origin."""
        panels, vectors = self._setup.hull.panels, self.wavenumber * unit_vectors(direction)
        elevation = turned(vectors @ panels.centers[:, :2].T, self._dtype)
        return self.diffraction(elevation, (1j * vectors @ panels.normals[:, :2].T).astype(self._dtype) * elevation)

    def diffracted_elevation(self, held: Diffraction) -> Complexes:
        """(D, points)"""
        return held.velocity @ self._response.elevation.T

    def diffracted_strengths(self, held: Diffraction) -> Complexes:
        """(D, sources)"""
        return held.velocity @ self._response.strengths.T
