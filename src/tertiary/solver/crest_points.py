"""The points at which the second order is solved, and the way from them to all the others."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.design.doubts import MOST_FLARE_DEG
from tertiary.second_order.lumped_sea import LumpedSea
from tertiary.solver.vessel import Vessel

_STATIONS_PER_WAVELENGTH = 6  # at twice the sea's central frequency
_FEWEST_STATIONS, _MOST_STATIONS = 48, 160
_FARTHEST = 10  # from the hull, in central wavelengths
_CORNER_REACH = 0.01  # in central wavelengths
_MOST_OF_A_SIDE = 0.25  # of the way from a corner to the middle of the longest side


@dataclass(frozen=True, eq=False)
class CrestPoints:
    """Rows of the setup's points.

    At a sharp corner the theory's velocity has no bound, and would draw the water down by as much as the mesh allows.
    Real water separates there. A point at a corner therefore takes the second order of the stations beside it.

    Under a strong flare, as on a rake, the second order does not settle with the mesh, but falls as it is refined.
    There it may raise the crest, but not lower it.
    """

    vessel: Vessel
    solved: Integers
    at_corner: Booleans
    """For all the points, like the next."""
    at_flare: Booleans

    @classmethod
    def of(cls, vessel: Vessel, components: LumpedSea, refinement: float) -> "CrestPoints":
        """Enough of the stations to interpolate between, and the gauges and hull points that are within reach."""
        setup, rings = vessel.setup, vessel.setup.stations.ring
        wavelength, count = setup.wavelength(components.central), len(rings)
        shape = vessel.assembly.local_shape(setup.points)
        to_corner = shape.corner_distance
        halves_of_sides = [to_corner[:count][rings == ring].max() for ring in np.unique(rings)]
        reach = min(_CORNER_REACH * wavelength, _MOST_OF_A_SIDE * min(halves_of_sides))
        at_corner = (to_corner < reach) & (vessel.distances < reach)
        at_flare = (np.abs(shape.flare_deg) > MOST_FLARE_DEG) & (vessel.distances < reach)

        wanted = _STATIONS_PER_WAVELENGTH * setup.hull.waterline.shape.length / setup.wavelength(2 * components.central)
        wanted = refinement * np.clip(wanted, _FEWEST_STATIONS, _MOST_STATIONS) if components.step else _MOST_STATIONS
        stations = np.flatnonzero(~at_corner[:count])
        stretches = np.split(stations, np.flatnonzero((np.diff(stations) > 1) | (np.diff(rings[stations]) > 0)) + 1)
        kept = [_thinned(stretch, max(int(count / wanted), 1)) for stretch in stretches]

        moves = np.array([body.moves for body in vessel.bodies])[vessel.body]
        others = (vessel.distances <= _FARTHEST * wavelength) & (vessel.on_hull | ~moves) & ~at_corner
        return cls(vessel, np.concatenate([*kept, count + np.flatnonzero(others[count:])]), at_corner, at_flare)

    def everywhere(self, values: Floats) -> Floats:
        """The crest's second-order part (m), from its `values` at the solved points.

        It is linear along the waterline, and NaN at a gauge that is left out.
        """
        setup = self.vessel.setup
        stations, filled = setup.stations, np.full(len(setup.points), np.nan)
        filled[self.solved] = values
        along = stations.distance
        for ring in np.unique(stations.ring):
            own = np.flatnonzero(stations.ring == ring)
            known = np.intersect1d(own, self.solved)
            length = along[own[-1]] + np.linalg.norm(stations.points[own[-1]] - stations.points[own[0]])
            filled[own] = np.interp(along[own], along[known], filled[known], period=length)
        for row in len(along) + np.flatnonzero(self.at_corner[len(along) :]):
            filled[row] = filled[np.linalg.norm(stations.points - setup.points[row], axis=1).argmin()]
        return np.where(self.at_flare, np.maximum(filled, 0), filled)


def _thinned(rows: Integers, stride: int) -> Integers:
    """With both ends and the middle, and the same seen from either end."""
    from_ends = np.minimum(np.arange(len(rows)), np.arange(len(rows))[::-1])
    return rows[(from_ends % stride == 0) | (from_ends == from_ends.max())]
