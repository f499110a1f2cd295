"""Exact integrals over the volume and the waterplane that flat panels enclose."""

from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.hull.panels import Panels

# A rule on a triangle that is exact for cubics: the shares of the corners in each point, and the points' weights.
_RULE_POINTS = np.array([[1 / 3, 1 / 3, 1 / 3], [0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]])
_RULE_WEIGHTS = np.array([-27, 25, 25, 25]) / 48
# How far a closed surface may miss Gauss' theorem: ∮ n dA over its area, and ∮ x ⊗ n dA over its volume.
_OPEN_AREA, _OPEN_VOLUME = 1e-3, 1e-2


def _quadrature(panels: Panels, origin: Floats) -> tuple[Floats, Floats]:
    """Points about `origin`, and their shares of area times normal."""
    points = _RULE_POINTS @ (panels.halves - origin)
    return points.reshape(-1, 3), (panels.half_vectors[:, :, None] * _RULE_WEIGHTS[:, None]).reshape(-1, 3)


def _level_flux(panels: Panels, origin: Floats) -> tuple[Floats, Floats]:
    """Points, and their shares of the flux of the field (x, y, 0).

    By Gauss' theorem, the flux of f (x, y, 0) is (n + 2) ∫ f dV, where f is of degree n in x and y. The field is level,
    so that the missing waterplane and any footprint on the sea bed add nothing.
    """
    points, vectors = _quadrature(panels, origin)
    return points, np.einsum("pi,pi->p", points[:, :2], vectors[:, :2])


def displaced_volume(panels: Panels) -> tuple[float, Floats]:
    """Volume (m³) and its centroid (m)."""
    origin = panels.areas @ panels.centers / panels.areas.sum()
    points, flux = _level_flux(panels, origin)
    volume = float(flux.sum()) / 2
    return volume, origin + flux @ points / [3, 3, 2] / volume


def solid_gyration(panels: Panels, origin: Floats) -> Floats:
    """(3, 3) the inertia tensor about `origin` of the uniform solid that the panels enclose, over its mass. In m²."""
    points, flux = _level_flux(panels, origin)
    degrees = np.add.outer([1, 1, 0], [1, 1, 0])
    moments = (flux * points.T) @ points / (degrees + 2) / (flux.sum() / 2)
    return np.asarray(np.trace(moments) * np.eye(3) - moments)


def encloses_volume(panels: Panels) -> bool:
    """Whether the panels are closed but for level openings, as the integrals over the volume need."""
    points, vectors = _quadrature(panels, panels.vertices.mean(axis=0))
    moments = points.T @ vectors[:, :2]
    volume = np.trace(moments) / 2
    open_area = np.abs(vectors[:, :2].sum(axis=0)).max()
    open_volume = np.abs(moments - volume * np.eye(3, 2)).max()
    return bool(open_area < _OPEN_AREA * panels.areas.sum() and open_volume < _OPEN_VOLUME * volume)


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

    With x and y from that point, A the waterplane and V the volume, whose centre is at (x_B, y_B, z_B):

        C₃₃ = A     C₃₄ = ∫ y dA              C₃₅ = −∫ x dA
                    C₄₄ = ∫ y² dA + V z_B     C₄₅ = −∫ x y dA           C₄₆ = −V x_B
                                              C₅₅ = ∫ x² dA + V z_B     C₅₆ = −V y_B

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
    if matrix[2, 2] < 1e-9 * panels.areas.sum():  # one body of a group may be wholly under water
        return matrix[3:5, 3:5] / volume
    return (matrix[3:5, 3:5] - np.outer(matrix[2, 3:5], matrix[2, 3:5]) / matrix[2, 2]) / volume


def metacentric_heights(panels: Panels, center_of_mass: Floats) -> tuple[float, float]:
    """GM (m) for heel about x and for trim about y, at constant displacement."""
    transverse, longitudinal = np.diag(metacentric_matrix(panels, center_of_mass))
    return float(transverse), float(longitudinal)
