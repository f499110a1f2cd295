"""A hull's mass, its centre and its inertia, from whatever the user knows of them, and whether they are believable."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from tertiary.arrays import Floats
from tertiary.errors import InputError, Notice
from tertiary.hull.barge_form import BargeHull
from tertiary.hull.flotation import afloat, capacity_tonnes, check_load
from tertiary.hull.hull import Hull
from tertiary.hull.hydrostatics import Waterplane, displaced_volume, metacentric_heights, solid_gyration
from tertiary.hull.motion import RIGID_MOTIONS, Motion, is_positive
from tertiary.hull.panels import Panels
from tertiary.hull.topology import diameter
from tertiary.hull.weights import KG_PER_TONNE, total_of

MASS_TOLERANCE = 0.02
TILT_TOLERANCE_DEG = 0.5
# Over the hull's size: a smaller offset of the centre of mass is the rounding of the input, however small GM is.
_ROUNDED_OFFSET = 1e-4
# A mass over the displacement. Beyond these it is in another unit: no mooring carries that much.
POSSIBLE_MASS = (0.01, 100.0)
# Listed weights are all that is aboard, so they must balance the buoyancy this closely.
WEIGHTS_TOLERANCE = 0.1
# How far a barge may float from its stated draught, at either end, over its freeboard.
FREEBOARD_TOLERANCE = 0.02
# A radius of gyration over that of the displaced water. Tonnes for kilograms make it 32 times too small.
USUAL_GYRATION = (0.2, 10.0)
# Over the hull's diameter: how far the centre of mass may be above or below that of buoyancy.
USUAL_OFFSET = 3.0
# Of the whole wetted surface, to give a quadratic roll damping. Ikeda's sharp rectangle needs 0.7, and a b that was
# converted from degrees by mistake 57 times its own.
MOST_DRAG_COEFFICIENT = 20.0


@dataclass(frozen=True, eq=False)
class Loading:
    center: Floats
    """(3,) of mass, m."""
    matrix: Floats
    """(6, 6) the mass and the inertia about that centre."""

    @classmethod
    def of(cls, hull: Hull, motion: Motion, density: float) -> "Loading":
        if motion.weights:
            return _from_weights(hull, motion, density)
        center = _center_of_mass(hull, motion)
        if motion.inertia is not None and np.shape(motion.inertia) == (6, 6):
            return cls(center, np.array(motion.inertia, dtype=float))
        mass, inertia = motion.mass or density * hull.volume, np.zeros((3, 3))
        if motion.inertia is not None:
            inertia = np.array(motion.inertia, dtype=float)
        elif motion.radii_of_gyration is not None:
            inertia = mass * np.diag(np.square(motion.radii_of_gyration))
        return cls(center, _mass_matrix(mass, inertia))

    @property
    def mass(self) -> float:
        return float(self.matrix[2, 2])


def _mass_matrix(mass: float, inertia: Floats) -> Floats:
    matrix = mass * np.eye(6)
    matrix[3:, 3:] = inertia
    return matrix


def _center_of_mass(hull: Hull, motion: Motion) -> Floats:
    if motion.center_of_mass is not None:
        return np.array(motion.center_of_mass, dtype=float)
    x, y, _ = hull.center_of_buoyancy
    if motion.kg is not None:
        return np.array([x, y, motion.kg + keel_level(hull)])
    assert motion.gm is not None
    metacentre = metacentric_heights(hull.panels, np.array([x, y, 0.0]))[0]  # above the still water
    if motion.gm > metacentre - keel_level(hull):
        raise InputError(
            f"`gm` is {motion.gm:g} m, but the metacentre is only {metacentre - keel_level(hull):.4g} m above the "
            "keel, so the centre of mass would be under the hull. Give GM in roll, about x, in metres."
        )
    return np.array([x, y, metacentre - motion.gm])


def keel_level(hull: Hull) -> float:
    """The z (m) of the keel: amidships on a barge, and otherwise at its lowest."""
    return -hull.barge.draught if isinstance(hull, BargeHull) else -hull.draught


def _from_weights(hull: Hull, motion: Motion, density: float) -> Loading:
    mass, center, inertia = total_of(motion.weights)
    if isinstance(hull, BargeHull):
        check_load(hull.barge, motion.weights, density)
        center, inertia = hull.barge.in_water(center), hull.barge.axes @ inertia @ hull.barge.axes.T
    else:
        west, south, east, north = hull.waterline.shape.bounds
        center = center + np.array([(west + east) / 2, (south + north) / 2, keel_level(hull)])
    displacement = density * hull.volume
    if abs(mass / displacement - 1) > WEIGHTS_TOLERANCE:
        remedy = "leave `draught` out, to have it found" if isinstance(hull, BargeHull) else "correct the draught"
        raise InputError(
            f"the weights total {mass / KG_PER_TONNE:,.6g} t, and {hull.name} displaces "
            f"{displacement / KG_PER_TONNE:,.5g} t at this draught, so it would "
            f"{'sink deeper' if mass > displacement else 'rise'}. List all that is aboard, with the empty hull and "
            f"the ballast, or {remedy}."
        )
    turning = [axis for axis in range(3) if RIGID_MOTIONS[3 + axis] not in motion.locked]
    if turning and not is_positive(inertia[np.ix_(turning, turning)], strictly=True):
        raise InputError("the weights lie on one line, so the hull has no inertia about it. Give each a `size`.")
    return Loading(center, _mass_matrix(mass, inertia))


def check_unit_of_mass(mass: float, displacement: float) -> None:
    """Refuse a mass (kg) that is evidently in another unit."""
    if POSSIBLE_MASS[0] <= mass / displacement <= POSSIBLE_MASS[1]:
        return
    if mass < displacement:
        remedy = f"That looks like tonnes: give it in kg, as {mass * KG_PER_TONNE:.10g}"
    else:
        remedy = "Give it in kg"
    raise InputError(
        f"the mass is {mass:.10g} kg, and the hull displaces {displacement / KG_PER_TONNE:,.5g} t. "
        f"{remedy}, or leave `mass` out to take the displacement."
    )


def check_stays_afloat(hull: Hull, mass: float, density: float) -> None:
    """Refuse a mass (kg) that would sink a barge. Other hulls do not know their decks."""
    if isinstance(hull, BargeHull) and mass / KG_PER_TONNE >= (capacity := capacity_tonnes(hull.barge, density)):
        raise InputError(
            f"the mass is {mass / KG_PER_TONNE:,.6g} t, and {hull.name} displaces {capacity:,.5g} t down to its deck, "
            "so it would sink. Correct `mass`, or leave it out to take the displacement."
        )


def heel_of(hull: Hull, center: Floats) -> float:
    """The small angle (rad) by which a stable hull would lean to port, if its centre of mass is off its middle."""
    transverse = metacentric_heights(hull.panels, center)[0]
    return math.atan((center[1] - hull.center_of_buoyancy[1]) / transverse) if transverse > 0 else 0.0


def balance_notices(hull: Hull, motion: Motion, loading: Loading, density: float) -> tuple[Notice, ...]:
    """Tell of a hull that would not float as it is meshed, with a remedy in the keys that were given."""
    if not motion.weights:
        return equilibrium_notices(hull.panels, loading.mass, loading.center, density)
    if isinstance(hull, BargeHull):
        messages = [*_misstated_draught(hull, motion, density), *_heel(hull, loading)]
        return tuple(Notice("out_of_equilibrium", message) for message in messages)
    return equilibrium_notices(hull.panels, loading.mass, loading.center, density, ("the weights", "the weights"))


def _misstated_draught(hull: BargeHull, motion: Motion, density: float) -> Iterator[str]:
    stated, floating = hull.barge, afloat(hull.barge, motion.weights, density)
    trim = math.tan(floating.trim) * stated.length
    at_an_end = abs(floating.draught - stated.draught) + abs(floating.trim - stated.trim) * stated.length / 2
    if at_an_end > FREEBOARD_TOLERANCE * (stated.depth - stated.draught):
        yield (
            f"With these weights the barge floats at a draught of {floating.draught:.3g} m and trims {abs(trim):.2g} m "
            f"by the {'bow' if trim > 0 else 'stern'}, but it is solved at the stated {stated.draught:g} m. So its "
            f"freeboard is out by up to {at_an_end:.2g} m. Leave `draught` out, to have it found with the trim."
        )


def _heel(hull: Hull, loading: Loading) -> Iterator[str]:
    heel_deg = math.degrees(heel_of(hull, loading.center))
    if abs(heel_deg) > TILT_TOLERANCE_DEG:
        yield (
            f"The weights heel the barge by {abs(heel_deg):.1f}° to {'port' if heel_deg > 0 else 'starboard'}. It is "
            "solved upright. The freeboard from its depth allows for the heel, but a stated freeboard and the heights "
            "of points stand as they are. Centre the load, or add ballast on the other side."
        )


def equilibrium_notices(
    panels: Panels,
    mass: float | None,
    center: Floats | None,
    density: float,
    keys: tuple[str, str] = ("`mass`", "`center_of_mass`"),
) -> tuple[Notice, ...]:
    """Tell of a weight that buoyancy does not balance, in size or in line. None stands for what is not known.

    `keys` are what gave the mass and its centre.
    """
    notices = []
    volume, buoyancy = displaced_volume(panels)
    displacement = density * volume
    if mass is not None and abs(mass / displacement - 1) > MASS_TOLERANCE:
        area = Waterplane.of(panels, buoyancy).area
        if area > 1e-9 * panels.areas.sum():
            sinkage = (mass - displacement) / (density * area)
            outcome = f"float about {abs(sinkage):.2g} m {'deeper' if sinkage > 0 else 'higher'}"
        else:
            outcome = "sink" if mass > displacement else "rise"
        notices.append(
            f"The mass is {mass:.5g} kg but the hull displaces {displacement:.5g} kg: unless moorings carry the "
            f"difference, it would {outcome}. Check {keys[0]} and the draught."
        )
    if center is not None:
        offsets = np.abs(center - buoyancy)[[1, 0]]
        tilts = np.degrees(np.arctan2(offsets, np.abs(metacentric_heights(panels, center))))
        tilts[offsets < _ROUNDED_OFFSET * diameter(panels.vertices)] = 0
        if tilts.max() > TILT_TOLERANCE_DEG:
            notices.append(
                f"The centre of mass (x = {center[0]:.4g}, y = {center[1]:.4g} m) is not above the centre of buoyancy "
                f"(x = {buoyancy[0]:.4g}, y = {buoyancy[1]:.4g} m): a free hull would heel about {tilts[0]:.1f}° and "
                f"trim about {tilts[1]:.1f}°. Move {keys[1]}, or mesh the hull as it floats."
            )
    return tuple(Notice("out_of_equilibrium", message) for message in notices)


def loading_notices(surface: Panels, center: Floats, motions: Mapping[str, Floats], inertias: Floats) -> list[Notice]:
    """Tell of a mass that is placed or spread as no vessel's is.

    `motions` (6,) are rigid, about the centre of mass, and `inertias` holds the inertia of each over the mass.
    """
    buoyancy, size = displaced_volume(surface)[1], diameter(surface.vertices)
    messages = []
    if abs(center[2] - buoyancy[2]) > USUAL_OFFSET * size:
        messages.append(
            f"The centre of mass is at z = {center[2]:.4g} m, far from a hull {size:.3g} m across. Give it in metres, "
            "up from the still water."
        )
    gyration, odd = solid_gyration(surface, buoyancy), []
    for (name, mode), inertia in zip(motions.items(), inertias, strict=True):
        if turn := np.linalg.norm(mode[3:]):
            radius = np.sqrt(max(inertia - mode[:3] @ mode[:3], 0)) / turn
            usual = np.sqrt(mode[3:] @ gyration @ mode[3:]) / turn
            if not USUAL_GYRATION[0] <= radius / usual <= USUAL_GYRATION[1]:
                odd.append(f"{radius:.3g} m against {usual:.3g} m in {name}")
    if odd:
        messages.append(
            f"The radius of gyration is far from that of the displaced water: {', '.join(odd)}. Give radii in metres, "
            "not as fractions of the beam or length, and inertia in kg m², not in tonnes."
        )
    return [Notice("unusual_loading", message) for message in messages]


def quadratic_damping_notices(surface: Panels, quadratic: float, density: float) -> list[Notice]:
    """Tell of a b (N m s²) that no flow round this hull could give.

    If every panel, at r from the roll's axis in the waterline, met the water flat on with the drag coefficient C, then
    b = ½ ρ C ∫ r³ dS.
    """
    axis = [displaced_volume(surface)[1][1], 0.0]
    arms = np.linalg.norm(surface.centers[:, 1:] - axis, axis=1)
    flat_on = density / 2 * surface.areas @ arms**3
    if quadratic <= MOST_DRAG_COEFFICIENT * flat_on:
        return []
    message = (
        f"`roll_damping_quadratic` is {quadratic:.3g} N m s², or {quadratic / flat_on:,.0f} times the drag of the "
        "whole wetted surface moving flat on. Too much damping is the unsafe side. Give it for a roll in radians, at "
        "this hull's scale."
    )
    return [Notice("unusual_loading", message)]
