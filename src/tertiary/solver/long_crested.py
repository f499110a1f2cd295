"""The domain of waves from one direction: a channel, whose one grid both carries the waves and marches them."""

from collections.abc import Sequence

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Grid
from tertiary.coupling.outgoing import OutgoingWave
from tertiary.coupling.sector import Sector
from tertiary.solver.domain import UPWAVE_WAVELENGTHS, Domain, EnvelopeOnMap, GridExtent, LensWaves
from tertiary.solver.outgoing import SourceWaves

# The channel's walls stand this far from the hull, whichever is most, so that what they reflect does not reach it.
_FRESNEL_WIDTHS = 1.5
_SHARE_OF_UPWAVE = 0.4
_WAVELENGTHS = 2


class LongCrestedDomain(Domain):
    has_one_direction = True
    unsettled_because = ""
    component_keys = "`components`"

    @property
    def lens_wavelength(self) -> float:
        return self.peak_wavelength

    @property
    def automatic_upwave(self) -> float:
        return UPWAVE_WAVELENGTHS * self.lens_wavelength

    @property
    def upwave_settles(self) -> bool:
        """Never: the reflection stays in the path of the incident waves, however far it goes."""
        return False

    def grids(self, gauges: dict[str, Floats]) -> tuple[Grid, tuple[Sector, ...]]:
        peak, shares = self.peak_wavelength, self.sea.shares
        beside = max(_FRESNEL_WIDTHS * self.fresnel_width, _SHARE_OF_UPWAVE * self.upwave, _WAVELENGTHS * peak)
        extent = GridExtent(self.upwave, beside, margin=peak, half_width=self.settings.half_width)
        grid = self.grid(self.frame, extent, self.step, gauges)
        return grid, (self.frame.sector(grid, np.zeros_like(shares), shares),)

    def lens_waves(self, sources: SourceWaves) -> LensWaves:
        grid = sources.map.grid
        before_lens = grid.x < self.front(self.frame) - self.upwave - grid.dx / 2

        def in_lens(strengths: Complexes) -> list[OutgoingWave]:
            wave = sources.on_map(strengths)
            wave.energy[:, before_lens] = 0
            return [wave]

        return in_lens

    def envelope_on_map(self, sources: SourceWaves, stride: int) -> EnvelopeOnMap:
        return lambda frequency, envelopes: envelopes[0][None, ::stride, ::stride, frequency]

    def values_beyond_map(self, sectors: Sequence[Sector]) -> float:
        return 0
