"""Local systems of coordinates, as finite-element decks define them."""

from typing import NamedTuple

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError


class LocalAxes(NamedTuple):
    """Right-handed Cartesian axes."""

    origin: Floats
    directions: Floats
    """(3, 3) a row for each of x, y and z."""

    def to_global(self, points: Floats) -> Floats:
        return self.origin + points @ self.directions


GLOBAL = LocalAxes(np.zeros(3), np.eye(3))


def axes_through(origin: Floats, on_axis: Floats, in_plane: Floats, axis: int, name: str) -> LocalAxes:
    """From a point on the given axis (0 for x, 2 for z), and one in the plane of that axis and the next (y, or x)."""
    first, towards = on_axis - origin, in_plane - origin
    third = np.cross(first, towards)
    if not np.linalg.norm(third) > 1e-9 * np.linalg.norm(first) * np.linalg.norm(towards):
        raise InputError(f"the points that define {name} lie on one line, so they give no axes. Correct them.")
    directions = np.roll([first, np.cross(third, first), third], axis, axis=0)
    return LocalAxes(origin, directions / np.linalg.norm(directions, axis=1, keepdims=True))


def from_cylindrical(points: Floats) -> Floats:
    """From the radius, the angle from x in degrees, and z."""
    radius, angle, z = points.T
    return np.transpose([radius * np.cos(np.radians(angle)), radius * np.sin(np.radians(angle)), z])


def from_spherical(radius: Floats, azimuth: Floats, elevation: Floats) -> Floats:
    """From angles in degrees: from x in the plane z = 0, and up from that plane."""
    up = np.radians(elevation)
    return from_cylindrical(np.transpose([radius * np.cos(up), azimuth, radius * np.sin(up)]))
