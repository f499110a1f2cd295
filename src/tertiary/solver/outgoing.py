"""The waves that the hull sends out, from the strengths (F, D, M) of its equivalent sources."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from tertiary.arrays import Complexes, Floats
from tertiary.bem.setup import Setup
from tertiary.coupling.footprint import Footprint
from tertiary.coupling.outgoing import DirectSum, SourceField
from tertiary.coupling.sector import Sector
from tertiary.solver.still_wall import mirror_turn


class SourceWaves:
    """The sources on a problem's grids. `map` is the grid that carries the waves, with all the components."""

    def __init__(
        self, setup: Setup, map: Sector, sectors: Sequence[Sector], wavenumber: Floats, dtype: np.dtype
    ) -> None:
        self.map, self.sectors, self.dtype = map, sectors, dtype
        self.positions = map.locate(setup.sources.positions)
        self.clearance = setup.sources.clearance
        self._setup = setup
        highest = 2 * np.pi / setup.hull.shortest_panelled
        self._is_short = wavenumber > highest * (1 + 1e-9)
        self.wavenumber = np.minimum(wavenumber, highest)
        """A still wall has no sources, and its short waves would only make the tables long."""

    def _footprint_on(self, sector: Sector) -> Footprint:
        return Footprint.on(sector.grid, shapely.transform(self._setup.hull.waterline.shape, sector.locate))

    @cached_property
    def footprint(self) -> Footprint:
        """On the map."""
        return self._footprint_on(self.map)

    @cached_property
    def footprints(self) -> list[Footprint]:
        """On each sector's grid."""
        return [self.footprint if each.grid is self.map.grid else self._footprint_on(each) for each in self.sectors]

    @cached_property
    def on_map(self) -> SourceField:
        return SourceField(self.map.grid, self.footprint, self.positions, self.clearance, self.wavenumber, self.dtype)

    def map_points(self, stride: int) -> Floats:
        """(nx, ny, 2): every `stride`-th node of the map, in the hull's axes."""
        return self.map.nodes.reshape(*self.map.grid.shape, 2)[::stride, ::stride]

    @cached_property
    def _at_points(self) -> DirectSum:
        points = self.map.locate(self._setup.points)
        return DirectSum(points, self.footprint, self.positions, self.clearance, self.wavenumber, self.dtype)

    def turn_at_points(self, strengths: Complexes, direction: Floats, share: Floats) -> Floats:
        """(F, points) rad, from the mean of the incident `direction` (F, D) to the mean of the outgoing one."""
        incident = np.angle(np.sum(share * np.exp(1j * (direction - self.map.heading)), axis=1))
        _, outgoing = self._at_points(strengths * np.sqrt(share)[..., None])
        turn = outgoing - incident[:, None]
        if self._is_short.any():
            turn[self._is_short] = mirror_turn(self._setup, incident[self._is_short] + self.map.heading)
        return turn
