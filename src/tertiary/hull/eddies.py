"""The roll damping of the eddies that a bare hull sheds, by Ikeda's method.

Ikeda, Himeno and Tanaka (1978), On eddy making component of roll damping force on naked hull; also section 2.2.4 of
ITTC procedure 7.5-02-07-04.5 (2011). For a section of draught d, half-beam H₀ d and area 2 σ H₀ d², which rolls about
an axis OG below the waterline, the couple on a metre of hull is −½ ρ d⁴ C_r φ̇ |φ̇|, with

    C_r = [(1 − f₁ R/d)(1 − OG/d − f₁ R/d) + f₂ (H₀ − f₁ R/d)²] C_p (r_max / d)²
    C_p = ½ (0.87 exp(−γ) − 4 exp(−0.187 γ) + 3)
    γ   = √π f₃ v_max / (2 d √(H₀ (σ − OG/d)))

R is the bilge radius. γ is the largest speed of the water along the section over its mean. r_max and v_max are the
largest radius, and the speed there for a unit of φ̇, on the Lewis form that has the section's H₀ and σ.
"""

import numpy as np

from tertiary.arrays import Floats
from tertiary.hull.sections import Sections

# 1 − σ of Ikeda's three sharpest rectangles: from their bilge radii, and as his table lists it where that is more.
_DEFICIT_BY_RADIUS = (0.0, 0.00137, 0.00547)
_DEFICIT_AS_LISTED = (0.0, 0.003, 0.00547)
_LEAST_FULLNESS_BELOW_AXIS = 0.05  # keeps γ finite where the axis is near a section's keel or under it


def eddy_coefficient(sections: Sections, axis_depth: float) -> Floats:
    """C_r of each section, for an axis `axis_depth` metres below the waterline."""
    ratio, fullness = sections.half_beam_ratio, np.minimum(sections.fullness, 1)
    axis = axis_depth / sections.draught
    radius, speed = _lewis_extremes(ratio, fullness)

    f1 = (1 + np.tanh(20 * (fullness - 0.7))) / 2
    f2 = (1 - np.cos(np.pi * fullness)) / 2 - 1.5 * (1 - np.exp(-5 * (1 - fullness))) * np.sin(np.pi * fullness) ** 2
    f3 = _sharp_corner_factor(fullness)
    below_axis = np.maximum(fullness - axis, _LEAST_FULLNESS_BELOW_AXIS)
    gamma = np.sqrt(np.pi) * f3 * speed / (2 * np.sqrt(ratio * below_axis))
    pressure = (0.87 * np.exp(-gamma) - 4 * np.exp(-0.187 * gamma) + 3) / 2

    bilge = f1 * sections.bilge_radius / sections.draught
    levers = (1 - bilge) * (1 - axis - bilge) + f2 * (ratio - bilge) ** 2
    return np.asarray(np.maximum(levers, 0) * np.maximum(pressure, 0) * radius**2)


def _sharp_corner_factor(fullness: Floats) -> Floats:
    """f₃ = 1 + 4 exp(−1.65e5 (1 − σ)²), which hangs on the third decimal of σ.

    Ikeda lists σ = 0.997 for a rectangle whose bilge radius gives 0.9986. With the first, his formula meets his
    measurement; with the second it gives twice as much. So σ is read here as his table has it, which only lowers f₃.
    """
    deficit = 1 - fullness
    deficit = np.maximum(deficit, np.interp(deficit, _DEFICIT_BY_RADIUS, _DEFICIT_AS_LISTED))
    return np.asarray(1 + 4 * np.exp(-1.65e5 * deficit**2))


def _lewis_coefficients(ratio: Floats, fullness: Floats) -> tuple[Floats, Floats]:
    """a₁ and a₃ of the Lewis form y = M [(1 + a₁) sin ψ − a₃ sin 3ψ], depth = M [(1 − a₁) cos ψ + a₃ cos 3ψ]."""
    flatness = (ratio - 1) / (ratio + 1)
    c = 3 + 4 * fullness / np.pi + (1 - 4 * fullness / np.pi) * flatness**2
    a3 = (3 - c + np.sqrt(9 - 2 * c)) / c
    return (1 + a3) * flatness, a3


def _lewis_extremes(ratio: Floats, fullness: Floats) -> tuple[Floats, Floats]:
    """r_max and v_max over the draught. The eddy leaves the keel (ψ = 0) or the bilge, whichever is further out."""
    a1, a3 = _lewis_coefficients(ratio, fullness)
    scale = ratio / (1 + a1 + a3)  # M / d

    def radius_at(psi: Floats) -> Floats:
        across = (1 + a1) * np.sin(psi) - a3 * np.sin(3 * psi)
        down = (1 - a1) * np.cos(psi) + a3 * np.cos(3 * psi)
        return np.asarray(scale * np.hypot(across, down))

    # An ellipse has a₃ = 0, and its largest radius at the keel or at the waterline.
    turning = a1 * (1 + a3) / (4 * np.minimum(a3, -1e-12))
    keel, bilge = np.zeros_like(ratio), np.arccos(np.clip(turning, -1, 1)) / 2
    psi = np.where(radius_at(bilge) > radius_at(keel), bilge, keel)

    def series(wave: np.ufunc, sign: int) -> Floats:
        first = (6 + sign * 3 * a1) * a3**2 + (a1**2 + sign * 3 * a1) * a3 + a1**2
        return np.asarray(-2 * a3 * wave(5 * psi) + a1 * (1 - a3) * wave(3 * psi) + first * wave(psi))

    stretch = 1 + a1**2 + 9 * a3**2 + 2 * a1 * (1 - 3 * a3) * np.cos(2 * psi) - 6 * a3 * np.cos(4 * psi)
    flow = 2 * scale * np.hypot(series(np.cos, -1), series(np.sin, 1)) / np.maximum(stretch, 1e-9)
    return radius_at(psi), radius_at(psi) + flow
