"""A checked hull, ready for the boundary-element solve."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import Notice
from tertiary.hull.hydrostatics import displaced_volume
from tertiary.hull.panels import Mirror, Panels, read_only
from tertiary.hull.size_limits import shortest_panelled
from tertiary.hull.subdivision import PANELS_PER_WAVELENGTH
from tertiary.hull.waterline import Waterline


@dataclass(frozen=True, eq=False)
class Hull:
    """The wetted surface with its lid and waterline, in the user's axes and in metres.

    With m mirrors, `panels` and `lid` are each 2^m equal consecutive blocks. Block b is, panel for panel, the image
    of block 0 in the mirrors whose bit is set in b.
    """

    panels: Panels
    """The whole wetted surface, with nothing on the free surface or the sea bed."""
    lid: Panels
    """Panels across the inside of the hull, normals down, that remove irregular frequencies."""
    waterline: Waterline
    mirrors: tuple[Mirror, ...] = ()
    notices: tuple[Notice, ...] = ()
    """What was repaired or subdivided, and what is too coarse."""
    name: str = "hull"
    bottom_mounted: bool = False
    """Whether it stands on the sea bed."""
    parts: int = 1
    """How many solids it consists of that nothing joins, under water or above."""
    rounding: float = 1e-6
    """Over its draught: how far its vertices may be from the level that was meant."""
    wavelength: float = math.inf
    """Of the waves that these panels were made for, m."""
    remesh: Callable[[float], "Hull"] | None = field(default=None, repr=False)
    """Makes the same shape with the panels for another wavelength. None for a mesh that must stay as it is."""

    def for_waves(self, wavelength: float) -> "Hull":
        """The same hull with the panels that waves of this length (m) need, unless its mesh must stay as it is."""
        if self.remesh is None or wavelength == self.wavelength:
            return self
        remeshed = self.remesh(wavelength)
        return remeshed if self.mirrors else remeshed.without_symmetry()

    @cached_property
    def shortest_panelled(self) -> float:
        """To waves shorter than this (m) the hull is a still wall, and needs no panels.

        A mesh that must stay as it is serves all the waves that it resolves.
        """
        limit = shortest_panelled(self.waterline.shape, self.draught)
        if self.remesh is not None:
            return limit
        return min(limit, PANELS_PER_WAVELENGTH * self.waterline_side)

    @cached_property
    def waterline_side(self) -> float:
        """The longest side of a panel that touches the surface, m."""
        at_surface = self.panels.corners[..., 2].max(axis=1) >= -1e-6 * self.draught
        return float(self.panels.sides[at_surface].max())

    @property
    def bed_tolerance(self) -> float:
        """A vertex this close to the sea bed (m) is on it."""
        return self.rounding * self.draught

    @property
    def draught(self) -> float:
        """Depth of the lowest point, m."""
        return float(-self.panels.vertices[:, 2].min())

    @property
    def length(self) -> float:
        """Extent of the wetted surface along x, m."""
        return float(np.ptp(self.panels.vertices[:, 0]))

    @property
    def beam(self) -> float:
        """Extent of the wetted surface along y, m."""
        return float(np.ptp(self.panels.vertices[:, 1]))

    @cached_property
    def volume(self) -> float:
        """Displaced volume, m³."""
        return displaced_volume(self.panels)[0]

    @cached_property
    def center_of_buoyancy(self) -> Floats:
        """(3,), m"""
        center = displaced_volume(self.panels)[1]
        for mirror in self.mirrors:
            center[mirror.axis] = mirror.position
        return read_only(center)

    def without_symmetry(self) -> "Hull":
        """The same panels, to be solved as a whole."""
        return replace(self, mirrors=())


def recipe(make: Callable[..., Hull], *arguments: Any, **options: Any) -> Callable[[float], Hull]:
    """A `Hull.remesh` that calls `make` with these and a `wavelength`. Unlike a lambda, it can go to a worker."""
    return partial(_made_for, partial(make, *arguments, **options))


def _made_for(make: Callable[..., Hull], wavelength: float) -> Hull:
    return make(wavelength=wavelength)
