"""How steep the waves are at each point, and whether they break."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats
from tertiary.sea import Sea

BREAKING_SLOPE = 0.45
"""k a at which a progressive wave begins to break: Stokes's highest wave has 0.443."""
BREAKING_STEEPNESS = 0.6
"""k a beyond which no standing wave lasts."""
_TELLING_SHARE = 0.05  # of a sea's waves
_CALM = np.finfo(float).tiny ** 0.5  # stands for a variance of 0 in a divisor


@dataclass(frozen=True)
class Breaking:
    steepness: Floats
    """k × local amplitude. For a spectrum: half the significant height, at the mean wavenumber."""
    share: Floats
    """Of a spectrum's waves, those whose slope passes `BREAKING_SLOPE`; NaN for other waves."""

    @classmethod
    def of(cls, sea: Sea, wavenumber: Floats, rao: Floats) -> "Breaking":
        """From the RAO (F, P). By Rayleigh's law, exp(−s² / Σ k² a²) of the waves have a slope above s."""
        amplitudes = rao * sea.amplitude[:, None]
        if not sea.is_spectrum:
            return cls(wavenumber @ amplitudes, np.full(rao.shape[1], np.nan))
        squares = np.maximum(np.sum(amplitudes**2, axis=0), _CALM)
        mean_wavenumber = wavenumber @ amplitudes**2 / squares
        slope_squares = np.maximum(wavenumber**2 @ amplitudes**2, _CALM)
        return cls(mean_wavenumber * np.sqrt(2 * squares), np.exp(-(BREAKING_SLOPE**2) / slope_squares))

    @property
    def too_steep(self) -> Booleans:
        return self.steepness > BREAKING_STEEPNESS

    @property
    def breaks(self) -> Booleans:
        regular = np.isnan(self.share)
        return self.too_steep | (self.share > _TELLING_SHARE) | (regular & (self.steepness > BREAKING_SLOPE))
