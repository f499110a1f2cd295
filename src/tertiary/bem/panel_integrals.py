"""Compiled integrals of 1/r over flat panels. Import this only where one is about to run: Numba is slow to load.

For a point at height h above the plane of a polygon with normal n (Hess and Smith 1964; Newman 1986),

    ∫ dS / r = Σ dᵢ Lᵢ − h Ω,      ∇ ∫ dS / r = −Σ νᵢ Lᵢ − n Ω,      Lᵢ = ln[(rᵢ + rᵢ₊₁ + sᵢ) / (rᵢ + rᵢ₊₁ − sᵢ)].

Side i has the length sᵢ and the outward normal νᵢ in the plane, and lies dᵢ beyond the point's foot. rᵢ is the distance
to corner i. Ω is the solid angle of the polygon, with the sign of h.
"""

import math

import numpy as np

from tertiary.arrays import Booleans, Floats, Integers
from tertiary.compiled import compiled

NEAR_RADII = 7.0001
"""Beyond this many of its radii a panel acts as a point source, as in Capytaine. The excess over 7 keeps round-off
from deciding on a regular mesh."""
_IN_PLANE = 1e-6  # radii; a point this near a panel's plane gets the principal value, without the jump


@compiled
def _over_polygon(outline: Floats, x: float, y: float, h: float) -> tuple[float, float, float, float]:
    """∫ dS / r and its gradient, in the panel's own axes.

    `outline` (4, 5) has, for each side, its first corner, its outward normal and its length.
    """
    total = slope_x = slope_y = 0.0
    turn_real, turn_imaginary = 1.0, 0.0
    ax, ay = outline[0, 0] - x, outline[0, 1] - y
    ra = math.sqrt(ax * ax + ay * ay + h * h)
    for i in range(4):
        bx, by = outline[(i + 1) % 4, 0] - x, outline[(i + 1) % 4, 1] - y
        rb = math.sqrt(bx * bx + by * by + h * h)
        normal_x, normal_y, length = outline[i, 2], outline[i, 3], outline[i, 4]
        if length > 0:
            logarithm = math.log((ra + rb + length) / max(ra + rb - length, 1e-14 * length))
            total += (ax * normal_x + ay * normal_y) * logarithm
            slope_x -= normal_x * logarithm
            slope_y -= normal_y * logarithm
            # Half the solid angle of the triangle between the side and the foot is the argument of this number
            # (Van Oosterom and Strackee 1983). Multiplying the numbers adds the angles.
            real, imaginary = ra * rb + ax * bx + ay * by + h * h + abs(h) * (ra + rb), ax * by - ay * bx
            turn_real, turn_imaginary = (
                turn_real * real - turn_imaginary * imaginary,
                turn_real * imaginary + turn_imaginary * real,
            )
        ax, ay, ra = bx, by, rb
    solid_angle = 2 * math.atan2(turn_imaginary, turn_real) if h != 0 else 0.0
    return total - abs(h) * solid_angle, slope_x, slope_y, -solid_angle if h > 0 else solid_angle


@compiled
def _mark_near(center: Floats, radius: float, receivers: Floats, near: Booleans) -> None:
    x, y, z, reach = receivers[0], receivers[1], receivers[2], (NEAR_RADII * radius) ** 2
    cx, cy, cz = center
    for i in range(len(x)):
        near[i] = (x[i] - cx) ** 2 + (y[i] - cy) ** 2 + (z[i] - cz) ** 2 < reach


@compiled
def count_near(centers: Floats, radii: Floats, receivers: Floats, counts: Integers) -> None:
    """How many of the `receivers` (6, R) are near each panel. No image is nearer than the panel itself."""
    near = np.empty(receivers.shape[1], np.bool_)
    for j in range(len(centers)):
        _mark_near(centers[j], radii[j], receivers, near)
        counts[j] = near.sum()


@compiled
def integrate_near(
    centers: Floats,
    radii: Floats,
    areas: Floats,
    axes: Floats,
    outlines: Floats,
    receivers: Floats,
    images: Floats,
    starts: Integers,
    indices: Integers,
    values: Floats,
) -> None:
    """List the near pairs, with the means over the panel of the Rankine terms and of their normal derivative.

    An image of the source acts on a point as the source acts on the point's image, whose height is sign × z + shift.
    Each row of `images` has that sign and shift, and then 1 if the wave tables hold that image as a point, or else 0.
    """
    x, y, z = receivers[0], receivers[1], receivers[2]
    near = np.empty(len(x), np.bool_)
    for j in range(len(centers)):
        pair, reach, turn = starts[j], (NEAR_RADII * radii[j]) ** 2, axes[j]
        cx, cy, cz = centers[j]
        _mark_near(centers[j], radii[j], receivers, near)
        for i in range(len(x)):
            if not near[i]:
                continue
            potential = velocity = 0.0
            for image in range(len(images)):
                sign, shift, in_tables = images[image, 0], images[image, 1], images[image, 2]
                dx, dy, dz = x[i] - cx, y[i] - cy, sign * z[i] + shift - cz
                nx, ny, nz = receivers[3, i], receivers[4, i], sign * receivers[5, i]
                square, as_point = dx * dx + dy * dy + dz * dz, 1 - in_tables
                if square < reach:
                    u = turn[0, 0] * dx + turn[0, 1] * dy + turn[0, 2] * dz
                    v = turn[1, 0] * dx + turn[1, 1] * dy + turn[1, 2] * dz
                    h = turn[2, 0] * dx + turn[2, 1] * dy + turn[2, 2] * dz
                    total, along_u, along_v, along_h = _over_polygon(
                        outlines[j], u, v, h if abs(h) > _IN_PLANE * radii[j] else 0.0
                    )
                    potential += total / areas[j]
                    velocity += along_u * (turn[0, 0] * nx + turn[0, 1] * ny + turn[0, 2] * nz) / areas[j]
                    velocity += along_v * (turn[1, 0] * nx + turn[1, 1] * ny + turn[1, 2] * nz) / areas[j]
                    velocity += along_h * (turn[2, 0] * nx + turn[2, 1] * ny + turn[2, 2] * nz) / areas[j]
                    as_point -= 1
                if as_point != 0:
                    inverse = 1 / math.sqrt(square)
                    potential += as_point * inverse
                    velocity -= as_point * (dx * nx + dy * ny + dz * nz) * inverse**3
            indices[pair], values[pair, 0], values[pair, 1] = i, potential, velocity
            pair += 1
