"""The domain of a spread sea: a coarse grid for each fan of directions, and a small, fine map round the hull."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tertiary.arrays import Complexes, Floats
from tertiary.coupling.grid import Grid
from tertiary.coupling.sector import Sector
from tertiary.coupling.spread_field import SpreadField
from tertiary.solver.directions import Fan, fans_of, lens_weights, narrowest_spread
from tertiary.solver.domain import MAP_WAVELENGTHS, UPWAVE_WAVELENGTHS, Domain, EnvelopeOnMap, GridExtent, LensWaves
from tertiary.solver.frequencies import breadth_of
from tertiary.solver.outgoing import SourceWaves

_FANNED_OUT = 2.2  # hull diameters by which the reflections have spread sideways where the lens ends
_NARROWEST_SETTLED = math.radians(5.5)  # a sea that is spread less behaves as a long-crested one

# The envelopes need not carry the waves, so a sector's grid is coarser than the map. It must still show the hull.
_LEAST_COARSENING = 2.0
_STEPS_PER_DIAMETER, _STEPS_PER_BREADTH = 14, 4

_SIDE_FRESNEL_WIDTHS = 0.6  # of water beside a fan's beam, and again of absorbing layer
_FEWEST_ABSORBING_STEPS = 6


class SpreadDomain(Domain):
    has_one_direction = False
    unsettled_because = "This sea is nearly long-crested for the hull. "
    component_keys = "`components`, `directions`"

    @cached_property
    def lens_wavelength(self) -> float:
        """That of the steep waves. A swell may hold the peak, and be ten times as long."""
        return float(2 * np.pi / (lens_weights(self.sea, self.wavenumber) @ self.wavenumber))

    @cached_property
    def _spread(self) -> float:
        return narrowest_spread(self.sea, self.wavenumber)

    @property
    def _diameter(self) -> float:
        return self.vessel.main_waterline.diameter

    @property
    def automatic_upwave(self) -> float:
        """As far as the reflections need to fan out of the incident waves' path."""
        beam = max(self._diameter, self.lens_wavelength)
        fanned_out = _FANNED_OUT * beam / max(self._spread, _NARROWEST_SETTLED)
        return max(UPWAVE_WAVELENGTHS * self.lens_wavelength, fanned_out)

    @property
    def upwave_settles(self) -> bool:
        return self._spread >= _NARROWEST_SETTLED

    @property
    def _margin(self) -> float:
        """The peak wavelength, unless that is a long swell's or is small against the hull."""
        return max(min(self.peak_wavelength, 2 * self.lens_wavelength), self._diameter / 4)

    def grids(self, gauges: dict[str, Floats]) -> tuple[Grid, tuple[Sector, ...]]:
        fans = fans_of(self.sea, self.wavenumber, self._diameter, self.settings.directions)
        sectors = tuple(self._sector(fan, gauges) for fan in fans)
        all_round = MAP_WAVELENGTHS * self._margin
        extent = GridExtent(upwave=all_round + self.jut(self.frame), beside=all_round, margin=self._margin)
        return self.grid(self.frame, extent, self.step, {}), sectors

    def _sector(self, fan: Fan, gauges: dict[str, Floats]) -> Sector:
        shows_hull = min(self._diameter / _STEPS_PER_DIAMETER, breadth_of(self.vessel.hull) / _STEPS_PER_BREADTH)
        step = self.step * max(_LEAST_COARSENING, shows_hull / self.automatic_step)
        fringe = _SIDE_FRESNEL_WIDTHS * self.fresnel_width
        extent = GridExtent(
            upwave=self.upwave,
            beside=max(self.upwave * math.sin(fan.reach) + fringe, MAP_WAVELENGTHS * self._margin),
            margin=self._margin,
            half_width=self.settings.half_width,
            absorbing=max(fringe, _FEWEST_ABSORBING_STEPS * step),
        )
        frame = self.frame_towards(fan.heading_deg)
        return frame.sector(self.grid(frame, extent, step, gauges), fan.angle, fan.share)

    def lens_waves(self, sources: SourceWaves) -> LensWaves:
        field = SpreadField(
            sources.sectors,
            sources.footprints,
            sources.map,
            self.frame.waterplane,
            sources.positions,
            sources.clearance,
            sources.wavenumber,
            self.upwave,
            sources.dtype,
        )
        weights = np.sqrt(sources.map.share)[..., None]
        return lambda strengths: field(strengths * weights)

    def envelope_on_map(self, sources: SourceWaves, stride: int) -> EnvelopeOnMap:
        points = sources.map_points(stride)
        samplings = [sector.sampling(points.reshape(-1, 2)) for sector in sources.sectors]
        # The map is small against a sector's grid, so keep only the nodes that it reads.
        nodes = [np.unique(sampling.indices) for sampling in samplings]
        samplings = [sampling[:, used] for sampling, used in zip(samplings, nodes, strict=True)]

        def on_map(frequency: int, envelopes: list[Complexes]) -> Complexes:
            parts = []
            for sector, used, sampling, envelope in zip(sources.sectors, nodes, samplings, envelopes, strict=True):
                change = envelope.reshape(-1, *sector.angle.shape)[used, frequency] - 1
                parts.append(1 + (sampling @ change).T)  # off a sector's grid, the envelope is 1
            return np.concatenate(parts).reshape(-1, *points.shape[:2])

        return on_map

    def values_beyond_map(self, sectors: Sequence[Sector]) -> float:
        frequencies = len(self.sea.omega)
        nodes = np.array([sector.grid.nx * sector.grid.ny for sector in sectors])
        components = np.array([sector.angle.size for sector in sectors])

        envelopes = nodes @ components
        in_one_march = 2 * np.max(nodes * components)  # its forcing, and the new envelope
        outgoing = 3 * frequencies * nodes.sum()  # energy, and two components of direction
        between_sectors = 20 * len(sectors) * nodes.sum()  # the sparse matrices from each grid to the others

        grid, (along, across) = sectors[0].grid, self.frame.half_extent
        round_the_hull = (2 * along / grid.dx + 8) * (2 * across / grid.dy + 4)
        earlier_iterates = 20 * components.sum() * round_the_hull  # that the acceleration keeps
        return float(envelopes + in_one_march + outgoing + between_sectors + earlier_iterates)
