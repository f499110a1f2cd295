"""The roll damping of bilge keels, by Ikeda's method (section 2.2.5.1 of ITTC procedure 7.5-02-07-04.5, 2011).

A keel of width w, at r from the roll's axis, meets the water at the speed f r φ̇. The couple −b φ̇ |φ̇| on a metre of
hull has two parts, which depend on the amplitude φₐ through the Keulegan–Carpenter number K = π f r φₐ / w:

    the drag on both keels          b = ρ r³ f² w C_D                          C_D = 22.5 / K + 2.4
    their pressure on the hull      b = ½ ρ r² f² d² (B₀ C_p⁺ − A₀ C_p⁻)       C_p⁺ = 1.2, C_p⁻ = C_p⁺ − C_D

Here f = 1 + 0.3 exp(−160 (1 − σ)) for a section of fullness σ, and the suction reaches 0.3 w K + 1.95 w behind a keel.
The section is taken as a rectangle of draught d with round bilges. A₀ and B₀ are the moments, over d², of the suction
behind a keel and of the pressure before it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tertiary.arrays import Floats
from tertiary.checks import positive_number
from tertiary.errors import InputError
from tertiary.hull.sections import Sections

_FRONT_PRESSURE = 1.2
_LEAST_MEASURED_KC = 4.0  # below it C_D is held at its value there, where the formula would rise without limit
_BILGE_INSET = 1 - np.sqrt(0.5)  # of the middle of the bilge from the side and the bottom, over its radius


@dataclass(frozen=True)
class BilgeKeels:
    """One on each side, centred amidships. In metres."""

    length: float
    width: float

    @classmethod
    def of(cls, given: Any) -> "BilgeKeels":
        """From a mapping with the two keys."""
        try:
            keels = given if isinstance(given, cls) else cls(**dict(given))
        except (TypeError, ValueError):
            raise InputError(f'`bilge_keels` must be like {{"length": 50, "width": 0.5}}, not {given!r:.60}.') from None
        return cls(positive_number("bilge_keels' length", keels.length), positive_number("their width", keels.width))

    def cover(self, sections: Sections) -> Floats:
        """The share of each strip's length that has keels."""
        from_amidships = np.abs(sections.x - (sections.x[0] + sections.x[-1]) / 2)
        return np.clip((self.length / 2 - from_amidships) / sections.step + 0.5, 0, 1)

    def couples(self, sections: Sections, axis_depth: float, amplitude: float) -> tuple[Floats, Floats]:
        """b / ρ (m⁴) at each section: of the drag on the keels, and of their pressure on the hull."""
        draught, inset = sections.draught, _BILGE_INSET * sections.bilge_radius
        arm = np.hypot(sections.half_beam - inset, draught - axis_depth - inset)
        speed_up = 1 + 0.3 * np.exp(-160 * (1 - np.minimum(sections.fullness, 1)))
        sweep = np.pi * speed_up * arm * amplitude
        drag = 22.5 / np.maximum(sweep / self.width, _LEAST_MEASURED_KC) + 2.4
        suction_length = 0.3 * sweep + 1.95 * self.width
        before, behind = _pressure_moments(sections, axis_depth, suction_length)
        pressure = np.maximum(before * _FRONT_PRESSURE + behind * (drag - _FRONT_PRESSURE), 0)
        speed_squared = (speed_up * arm) ** 2
        return speed_squared * arm * self.width * drag, speed_squared * draught**2 * pressure / 2


def _pressure_moments(sections: Sections, axis_depth: float, suction_length: Floats) -> tuple[Floats, Floats]:
    """B₀ and A₀, with the procedure's m₁ to m₈. All lengths are over the draught."""
    ratio = sections.half_beam_ratio
    bilge, axis = sections.bilge_radius / sections.draught, axis_depth / sections.draught  # m₁, m₂
    side, bottom = 1 - bilge - axis, ratio - bilge  # m₃, m₄: the levers at the two ends of the bilge

    # The pressure falls evenly from the keel to zero, at the centre line and at the waterline.
    to_center, to_waterline = ratio - 0.215 * bilge, 1 - 0.215 * bilge
    shared = 0.414 * ratio + 0.0651 * bilge**2
    m5 = (shared - (0.382 * ratio + 0.0106) * bilge) / (to_center * to_waterline)
    m6 = (shared - (0.382 + 0.0106 * ratio) * bilge) / (to_center * to_waterline)
    on_bottom = bottom**3 / (3 * to_center)
    on_side = (1 - bilge) ** 2 * (2 * side - axis) / (6 * to_waterline)
    before = on_bottom + on_side + bilge * (side * m5 + bottom * m6)

    # The suction is even, over a length that starts on the bilge and may reach the flat beyond it.
    reach = suction_length / sections.draught
    on_flat = np.clip(reach - np.pi / 4 * bilge, 0, np.maximum(side + bottom, 0) / 2)  # m₇
    angle = np.minimum(reach / np.maximum(bilge, 1e-9), np.pi / 4)
    m8 = on_flat + np.sqrt(2) * (1 - np.cos(angle)) * bilge
    return before, (side + bottom) * m8 - on_flat**2
