"""Regular waves and spectra, turned into components."""

from typing import TypeAlias

from tertiary.sea.binning import discretize_together
from tertiary.sea.combined import CombinedSea
from tertiary.sea.discrete import Sea
from tertiary.sea.reading import read_spectrum
from tertiary.sea.spectra import Jonswap, TabulatedSpectrum, WhiteNoise
from tertiary.sea.two_peaked import OchiHubble, Torsethaugen
from tertiary.sea.waves import RegularWave, WaveComponents

Wave: TypeAlias = (
    RegularWave | WaveComponents | Jonswap | WhiteNoise | TabulatedSpectrum | Torsethaugen | OchiHubble | CombinedSea
)

__all__ = [
    "CombinedSea",
    "Jonswap",
    "OchiHubble",
    "RegularWave",
    "Sea",
    "TabulatedSpectrum",
    "Torsethaugen",
    "Wave",
    "WaveComponents",
    "WhiteNoise",
    "discretize_together",
    "read_spectrum",
]
