"""Exact integrals over the volume and the waterplane that flat panels enclose."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.hull.panels import Panels


def _quadrature(panels: Panels, origin: Floats) -> tuple[Floats, Floats]:
    """Midpoints of the triangles' sides and their shares of area times normal: exact for quadratics."""
    points = (panels.halves + np.roll(panels.halves, 1, axis=2)) / 2 - origin
    return points.reshape(-1, 3), np.repeat(panels.half_vectors.reshape(-1, 3), 3, axis=0) / 3


def displaced_volume(panels: Panels) -> tuple[float, Floats]:
    """Volume (m³) and its centroid (m), by Gauss' theorem.

    The fields are horizontal, so that the missing waterplane and any footprint on the sea bed add nothing.
    """
    origin = panels.areas @ panels.centers / panels.areas.sum()
    points, vectors = _quadrature(panels, origin)
    flux = np.einsum("pi,pi->p", points[:, :2], vectors[:, :2])
    volume = float(flux.sum()) / 2
    return volume, origin + flux @ points / [3, 3, 2] / volume


@dataclass(frozen=True)
class Waterplane:
    """Area (m²) and its first (m³) and second (m⁴) moments about a point."""

    area: float
    x: float
    y: float
    xx: float
    xy: float
    yy: float

    @classmethod
    def of(cls, panels: Panels, origin: Floats) -> "Waterplane":
        """For a floating hull, whose wetted surface projects onto its waterplane."""
        points, vectors = _quadrature(panels, origin)
        x, y, weights = points[:, 0], points[:, 1], -vectors[:, 2]
        return cls(*(float(np.sum(weights * term)) for term in (1, x, y, x * x, x * y, y * y)))


def restoring_matrix(panels: Panels, center_of_mass: Floats) -> Floats:
    """The 6 x 6 stiffness of buoyancy and weight over ρg, for rotations about the centre of mass.

    The weight has no moment about that point, so the mass does not appear.
    """
    volume, buoyancy = displaced_volume(panels)
    x, y, z = volume * (buoyancy - center_of_mass)
    plane = Waterplane.of(panels, center_of_mass)
    matrix = np.zeros((6, 6))
    matrix[2:5, 2:] = [
        [plane.area, plane.y, -plane.x, 0],
        [plane.y, plane.yy + z, -plane.xy, -x],
        [-plane.x, -plane.xy, plane.xx + z, -y],
    ]
    return matrix


def metacentric_matrix(panels: Panels, center_of_mass: Floats) -> Floats:
    """(2, 2) in m. GM about a level axis u, at constant displacement, is uᵀ M u."""
    volume, _ = displaced_volume(panels)
    matrix = restoring_matrix(panels, center_of_mass)
    return (matrix[3:5, 3:5] - np.outer(matrix[2, 3:5], matrix[2, 3:5]) / matrix[2, 2]) / volume


def metacentric_heights(panels: Panels, center_of_mass: Floats) -> tuple[float, float]:
    """GM (m) for heel about x and for trim about y, at constant displacement."""
    transverse, longitudinal = np.diag(metacentric_matrix(panels, center_of_mass))
    return float(transverse), float(longitudinal)
