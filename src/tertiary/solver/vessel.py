"""A hull with its dynamics and gauges: what all the waves of a case share."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tertiary.arrays import Booleans, Floats
from tertiary.bem.setup import Setup
from tertiary.errors import InputError, Notice
from tertiary.hull import Dynamics, Hull, plates, sea_bed
from tertiary.hull.size_limits import LENGTHS
from tertiary.solver.settings import Settings

MAX_GAUGES = 2000
_ON_HULL = 0.05  # of the hull's diameter: a gauge this near still moves with it


@dataclass(frozen=True, eq=False)
class Vessel:
    setup: Setup
    dynamics: Dynamics | None
    """None for a fixed hull."""
    gauges: dict[str, int] | None
    """Each gauge's row in `setup.points`; None leaves the choice to the wave."""
    reported_dofs: tuple[str, ...]
    """The free motions, and the locked ones, which are reported as zero."""

    @classmethod
    def build(
        cls,
        hull: Hull,
        dynamics: Dynamics | None,
        gauges: Mapping[str, ArrayLike] | None,
        settings: Settings,
        reported_dofs: tuple[str, ...] | None = None,
    ) -> "Vessel":
        check_hull(hull, settings)
        hull = sea_bed.in_water(hull, dynamics, settings.water_depth)
        unresolved = (
            *plates.plate_notices(hull),
            *sea_bed.clearance_notices(hull, settings.water_depth),
            *sea_bed.depth_notices(hull, settings.water_depth),
        )
        hull = replace(hull, notices=tuple(dict.fromkeys(hull.notices + unresolved)))
        flexible = np.empty((0, len(hull.panels)))
        if dynamics is not None and dynamics.sampled_modes is not None:
            flexible = np.sum(dynamics.displacement(hull.panels.centers) * hull.panels.normals, axis=2)
        points = _checked_gauges(hull, gauges) if gauges is not None else np.empty((0, 2))
        setup = Setup(hull, settings.water_depth, settings.gravity, points, flexible)
        rows = {name: len(setup.stations.points) + row for row, name in enumerate(gauges)} if gauges else None
        return cls(setup, dynamics, rows, reported_dofs or (dynamics.dofs if dynamics else ()))

    @property
    def hull(self) -> Hull:
        return self.setup.hull

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.hull.notices + (self.dynamics.notices if self.dynamics else ())

    @property
    def moves(self) -> bool:
        return self.dynamics is not None and bool(self.dynamics.dofs)

    @cached_property
    def gaps(self) -> Floats:
        """From each of the setup's points to the waterline, m."""
        return np.linalg.norm(self.hull.waterline.nearest(self.setup.points) - self.setup.points, axis=1)

    @property
    def on_hull(self) -> Booleans:
        return self.gaps <= _ON_HULL * self.hull.waterline.diameter

    @cached_property
    def normals(self) -> Floats:
        """(points, 2) of the waterline, at the station nearest to each of the setup's points."""
        stations = self.setup.stations
        nearest = np.linalg.norm(self.setup.gauges[:, None] - stations.points, axis=2).argmin(axis=1)
        return np.concatenate([stations.normals, stations.normals[nearest]])

    @property
    def center(self) -> Floats:
        """The point that motions and moments are about."""
        return self.dynamics.center if self.dynamics else np.zeros(3)


def check_hull(hull: Hull, settings: Settings) -> None:
    """Refuse a hull that cannot be solved in this water, whatever its motions and gauges."""
    plates.check_thickness(hull)
    sea_bed.check_draught(hull, settings.water_depth)


def _checked_gauges(hull: Hull, gauges: Mapping[str, ArrayLike]) -> Floats:
    if not isinstance(gauges, Mapping) or not all(isinstance(name, str) for name in gauges):
        raise InputError('`gauges` must map names to points, as in {"side": (0, -15)}.')
    if len(gauges) > MAX_GAUGES:
        raise InputError(
            f"There are {len(gauges):,} gauges, and the limit is {MAX_GAUGES:,}. Use the fields for a map."
        )
    points = np.empty((len(gauges), 2))
    for row, (name, place) in enumerate(gauges.items()):
        try:
            point = np.asarray(place, dtype=float)
        except (TypeError, ValueError):
            point = np.empty(0)
        if point.shape != (2,) or not np.all(np.abs(point) < LENGTHS[1]):
            raise InputError(
                f"Gauge {name!r} must be two finite numbers, x and y in metres near the hull, not {place!r}."
            )
        points[row] = point
    for name, point, inside in zip(gauges, points, hull.waterline.contains(points), strict=True):
        if inside:
            x, y = hull.waterline.nearest(point)
            raise InputError(
                f"Gauge {name!r} at [{point[0]:g}, {point[1]:g}] is inside the hull, where there is no water. Move it "
                f"into the water or onto the waterline, whose nearest point is [{x:.6g}, {y:.6g}]."
            )
    return hull.waterline.surfaced(points)
