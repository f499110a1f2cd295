"""A hull's viscous roll damping at rest, from its sections: eddies, bilge keels and friction, by Ikeda's method.

Too much damping is the unsafe side, so wherever the method is in doubt this takes the lower value:

- The sections were measured about an axis in the waterline. A higher centre of mass is given no credit, and with a
  lower one each section takes the lesser of the two axes.
- Sections much flatter than the midship one, as on a rake, leave the water as the hull rolls, and are left out.
- Where there are bilge keels, their pressure on the hull and that of the bare hull's eddies act on the same plating.
  The larger counts, and not their sum.
- A small bilge radius takes away much of a sharp corner's damping: see `eddies`.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.bilge_keels import BilgeKeels
from tertiary.hull.eddies import eddy_coefficient
from tertiary.hull.hull import Hull
from tertiary.hull.sections import Sections

VISCOSITY = 1.14e-6
"""m²/s, of fresh water at 15 °C. Sea water's is 4 % more."""
MEASURED_BEAM_OVER_DRAUGHT = (0.96, 2.5)
"""Of the sections that Ikeda measured."""
USUAL_KEEL_WIDTH = 0.06
"""Over the beam: the widest keels for which the method is meant (Kawahara, Maekawa and Ikeda 2011)."""

# What a hull must be, for its sections to stand for it.
_LEAST_LENGTH_OVER_BEAM = 1.25
_SLENDER_LENGTH_OVER_BEAM = 2.5
_MOST_SKEW = 0.05  # how far the middles of the sections may stray sideways, over the beam
_MOST_FULLNESS = 1.02  # a fuller section is wider under water than at the waterline
_LEAST_WATERPLANE_SHARE = 0.8  # of the area between the sides; less leaves a tunnel or a well
_WIDEST_KEEL = 0.25  # over the beam
_FLATTEST = 2.0  # beam over draught of a section that counts, over that of the midship section


@dataclass(frozen=True, eq=False)
class RollEstimate:
    sections: Sections
    counted_length: Floats
    """Of each strip, m. Zero for those that are left out."""
    axis_depths: tuple[float, ...]
    """Below the waterline (m), of the axes whose least damping is taken."""
    eddies: Floats
    """b / ρ (m⁴) of each bare section."""
    keels: BilgeKeels | None
    density: float
    friction: float
    """The linear damping of the skin's friction over √ω, in N m s^(3/2)."""
    notices: tuple[Notice, ...]

    def quadratic(self, amplitude: float) -> float:
        """The b (N m s²) of the couple −b φ̇ |φ̇|, in a roll of this amplitude (rad)."""
        by_section = self.eddies
        if self.keels is not None:
            couples = [self.keels.couples(self.sections, depth, amplitude) for depth in self.axis_depths]
            drag, pressure = np.min(couples, axis=0)
            gain = drag + np.maximum(pressure - self.eddies, 0)
            by_section = by_section + self.keels.cover(self.sections) * gain
        return self.density * float(by_section @ self.counted_length)


def estimate_roll_damping(hull: Hull, center_z: float, keels: BilgeKeels | None, density: float) -> RollEstimate:
    """For a centre of mass `center_z` metres above the still water. Refuses a hull that the method does not suit."""
    sections = Sections.of(hull.panels)
    _check_hull(hull, sections)
    if keels is not None:
        _check_keels(hull, keels)
    axis_depths = (0.0,) if center_z >= 0 else (0.0, -center_z)
    coefficient = np.min([eddy_coefficient(sections, depth) for depth in axis_depths], axis=0)
    ratio = sections.half_beam_ratio
    counted = (ratio <= _FLATTEST * ratio[sections.largest]) & (sections.fullness <= _MOST_FULLNESS)
    return RollEstimate(
        sections=sections,
        counted_length=np.where(counted, sections.step, 0.0),
        axis_depths=axis_depths,
        eddies=sections.draught**4 * coefficient / 2,
        keels=keels,
        density=density,
        friction=_friction(hull, max(axis_depths), density),
        notices=_range_notices(hull, sections, keels),
    )


def _friction(hull: Hull, axis_depth: float, density: float) -> float:
    """Kato's (1957) laminar friction, B = 0.787 ρ S r² √(ω ν), over √ω.

    S is the wetted area, and r = [(0.887 + 0.145 C_B) S / L − 2 OG] / π the radius of the equivalent cylinder.
    """
    area = float(hull.panels.areas.sum())
    block_coefficient = hull.volume / (hull.length * hull.beam * hull.draught)
    radius = max((0.887 + 0.145 * block_coefficient) * area / hull.length - 2 * axis_depth, 0) / np.pi
    return float(0.787 * density * area * radius**2 * np.sqrt(VISCOSITY))


def _check_hull(hull: Hull, sections: Sections) -> None:
    if cause := unsuitability(hull, sections):
        raise InputError(
            f'roll_damping = "estimate" is for a single ship-like hull with its length along x, and {hull.name} '
            f"{cause}. Give `roll_damping` as a fraction of critical, or `roll_damping_quadratic`, from a model test "
            "or a like vessel."
        )


def unsuitability(hull: Hull, sections: Sections) -> str | None:
    """Why the method does not suit the hull, in words that follow its name. None if it does."""
    waterplane = hull.waterline.shape
    if (count := len(shapely.get_parts(waterplane))) > 1:
        return f"has {count} separate waterplanes, as a catamaran or a semi-submersible has"
    if hull.length < _LEAST_LENGTH_OVER_BEAM * hull.beam:
        return f"is {hull.length:.4g} m along x and {hull.beam:.4g} m along y"
    if len(sections.x) == 0 or sections.fullness[sections.largest] > _MOST_FULLNESS:
        return "is wider under water than at the waterline"
    if np.ptp(sections.middle) > _MOST_SKEW * hull.beam:
        return "is lopsided, or lies at an angle to x"
    if waterplane.area < _LEAST_WATERPLANE_SHARE * 2 * sections.half_beam.sum() * sections.step:
        return "has much open water between its sides"
    return None


def _check_keels(hull: Hull, keels: BilgeKeels) -> None:
    if keels.length > hull.length * (1 + 1e-6):
        raise InputError(
            f"`bilge_keels` are {keels.length:g} m long, and the hull is {hull.length:.4g} m long in the water. Give "
            "the length of one keel, in metres."
        )
    if keels.width > _WIDEST_KEEL * hull.beam:
        raise InputError(
            f"`bilge_keels` are {keels.width:g} m wide, on a hull whose beam is {hull.beam:.4g} m. Give their width "
            "out from the bilge, in metres."
        )


def _range_notices(hull: Hull, sections: Sections, keels: BilgeKeels | None) -> tuple[Notice, ...]:
    doubts = []
    beam_over_draught = 2 * sections.half_beam_ratio[sections.largest]
    low, high = MEASURED_BEAM_OVER_DRAUGHT
    if not low <= round(beam_over_draught, 2) <= high:
        doubts.append(
            f"the beam is {beam_over_draught:.2g} draughts, and the sections measured had {low:.1f} to {high:g}"
        )
    if hull.length < _SLENDER_LENGTH_OVER_BEAM * hull.beam:
        doubts.append(
            f"the hull is only {hull.length / hull.beam:.2g} beams long, and the method has no flow round the ends"
        )
    if keels is not None and keels.width > USUAL_KEEL_WIDTH * hull.beam:
        doubts.append(f"the bilge keels are wider than {100 * USUAL_KEEL_WIDTH:g} % of the beam")
    if not doubts:
        return ()
    message = (
        f"The roll damping is estimated outside the range of Ikeda's measurements: {'; '.join(doubts)}. It is good to "
        "a factor of two at best, and too much is the unsafe side. Check the margin with half the damping, or give a "
        "measured `roll_damping_quadratic`."
    )
    return (Notice("roll_estimate_range", message),)
