"""Regular waves and spectra, turned into components."""

from typing import TypeAlias

from tertiary.sea.binning import discretize_together
from tertiary.sea.discrete import Sea
from tertiary.sea.reading import read_spectrum
from tertiary.sea.spectra import Jonswap, TabulatedSpectrum, WhiteNoise
from tertiary.sea.waves import RegularWave, WaveComponents

Wave: TypeAlias = RegularWave | WaveComponents | Jonswap | WhiteNoise | TabulatedSpectrum

__all__ = [
    "Jonswap",
    "RegularWave",
    "Sea",
    "TabulatedSpectrum",
    "Wave",
    "WaveComponents",
    "WhiteNoise",
    "discretize_together",
    "read_spectrum",
]
